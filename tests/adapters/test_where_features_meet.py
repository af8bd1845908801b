"""Faults that lay where two features meet, each with its right result."""

import copy
import pickle
import re
import subprocess
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pytest

from basesimp import (
    Climate,
    Construction,
    Foundation,
    FoundationSide,
    GroundTemperature,
    InputError,
    Insulation,
    Soil,
    SolverOptions,
    Surface,
)
from basesimp.adapters import convert, export, read_case, read_epw, run, store, with_values
from tests.helpers.support import (
    BASESIMP,
    CHICAGO,
    DAY,
    EXAMPLES,
    LONDON,
    SIZE,
    SLAB,
    case_of,
    chicago,
    running,
)

WALL = {"wall": "concrete", "interior_insulation": 2.5}
QUICK_FIELD = {"engine": "field", "solver": SolverOptions("coarse", time_step=DAY)}


def case_with(foundation, rooms=(), **more):
    tables = {"foundation": foundation, "room": rooms, "climate": {"monthly_air": LONDON}}
    return read_case(tables | more)


def year_in_the_fmu(path, **parameters):
    with running(path, **parameters) as fmu:
        for _ in range(365):
            fmu.step(DAY)
        return fmu["E_total"] / 1e9


@pytest.mark.slow
def test_a_layered_storey_reaches_the_fmu(tmp_path):
    layers = [
        {"thickness": 0.14, "material": "insulation"},
        {"thickness": 0.02, "material": "wood"},
    ]
    case = case_with(SIZE | {"construction": WALL | {"storey_above": {"layers": layers}}})
    found = year_in_the_fmu(export(case, tmp_path / "a.fmu").path)
    assert found == pytest.approx(run(case).annual.total, rel=1e-3)


def test_a_stated_default_that_changes_the_result_changes_the_soil():
    usual, stated = Soil(), Soil(water_table=8.0)
    assert usual.water_table == stated.water_table == 8
    assert len({usual, stated}) == len({repr(usual), repr(stated)}) == 2
    assert replace(usual, conductivity=2) == Soil(2) != replace(stated, conductivity=2)


@pytest.mark.parametrize("method", [None, "moore", "air"])
def test_a_derived_ground_follows_other_air(method):
    air = chicago().air
    warmer = replace(Climate.from_hourly(air, method), air=air + 3)
    assert warmer == Climate.from_hourly(air + 3, method)
    assert warmer.ground.mean > Climate.from_hourly(air, method).ground.mean + 2


def test_a_stated_ground_stays_under_other_air():
    ground, air = GroundTemperature(9, 8, 0.4), chicago().air
    assert replace(Climate.from_hourly(air, ground), air=air + 3).ground == ground


def test_a_derived_ground_that_is_passed_on_purpose_stays():
    old = Climate.from_hourly(chicago().air, "moore")
    held = replace(old, air=old.air + 3, ground=old.ground)
    assert (held.ground, held.mean_air) == (old.ground, pytest.approx(old.mean_air + 3))
    assert replace(old, air=old.air + 3, degree_days=old.degree_days).degree_days == old.degree_days


def test_our_classes_are_dataclasses_like_any_other():
    @dataclass(frozen=True)
    class Labelled(Soil):
        labels: list = field(default_factory=list)

    soil = Soil(1.5, density=1600)
    assert Soil(**vars(soil)) == copy.deepcopy(soil) == pickle.loads(pickle.dumps(soil)) == soil
    assert replace(Labelled(1.5, labels=["wet"]), density=1600).labels == ["wet"]


def test_kivas_ground_follows_a_replaced_soil():
    case = read_case(EXAMPLES / "basement.toml", weather=CHICAGO, ground="kiva")
    tables = {"foundation": case.foundations, "soil": Soil(3.0)}
    expected = read_case(tables, weather=CHICAGO, ground="kiva").climate.ground
    assert replace(case, soil=Soil(3.0)).climate.ground == expected != case.climate.ground


def test_replace_takes_and_refuses_what_a_file_does():
    built = replace(Construction(wall="concrete"), interior_insulation=3.5, thermal_break="RSI 1")
    assert (built.interior_insulation.rsi, built.thermal_break) == (3.5, Insulation(1.0))
    with pytest.raises(InputError, match="from_hourly"):
        replace(case_of(), climate=read_epw(CHICAGO))


def test_sides_keep_a_named_soil_under_the_correlations():
    sided = Foundation(construction=WALL, sides=[FoundationSide(length=8, depth=1)], **SIZE)
    named = Soil(kind="sand")
    by_name, by_figure = (case_of(sided, soil=soil) for soil in (named, Soil(named.conductivity)))
    assert run(by_name).annual.total == pytest.approx(run(by_figure).annual.total)


@pytest.mark.slow
def test_a_field_fmu_keeps_kivas_film_when_its_ground_is_moved(tmp_path):
    case = read_case({"foundation": SLAB} | QUICK_FIELD, weather=CHICAGO, ground="kiva")
    path = export(case, tmp_path / "a.fmu").path
    moved = year_in_the_fmu(path, ground_phase=case.climate.ground.phase + 1e-9)
    assert moved == pytest.approx(year_in_the_fmu(path), rel=1e-4)


@pytest.mark.slow
def test_the_store_knows_the_grounds_reflectance(monkeypatch):
    tables = {"foundation": SIZE | {"system": "BCNN_2"}, "surface": Surface(wall_absorptance=0.9)}
    case = read_case(tables | QUICK_FIELD, weather=CHICAGO)
    snowy = replace(case, climate=replace(case.climate, reflectance=0.8))
    dark, bright = run(case).annual.total, run(snowy).annual.total
    monkeypatch.setenv("BASESIMP_CACHE", "off")
    assert bright == pytest.approx(run(snowy).annual.total)
    assert bright < dark


def test_a_batch_knows_all_of_our_code(monkeypatch):
    read, read_bytes = [], Path.read_bytes
    monkeypatch.setattr(Path, "read_bytes", lambda path: read.append(path.name) or read_bytes(path))
    store._digest_of.cache_clear()
    store.package_digest()
    assert {"year.py", "kernel.c", "grid_solve.py", "case_file.py", "systems.csv"} <= set(read)


def with_a_cellar(**cellar):
    rooms = [{"name": "house"}, {"name": "cellar", "temperature": "floating"}]
    rooms[1] |= {"under": "house", "ceiling_rsi": 0.5} | cellar
    return case_with(SIZE | {"room": "cellar", "system": "BCIN_1", "rsi": 2.0}, rooms)


def in_the_sun():
    tables = {"foundation": SIZE | {"system": "BCNN_2"}, "surface": {"wall_absorptance": 0.9}}
    return read_case(tables, engine="2d", weather=CHICAGO)


def on_a_heated_floor():
    return case_with(SIZE | {"construction": WALL, "floor_heating": {"flux": 5}}, engine="2d")


@pytest.mark.parametrize(
    ("make", "key"),
    [
        (lambda: with_a_cellar(gains=400), "room.gains"),
        (in_the_sun, "surface.wall_absorptance"),
        (on_a_heated_floor, "foundation.floor_heating"),
    ],
)
def test_what_a_bsm_file_cannot_hold_is_named_with_both_figures(make, key, tmp_path):
    case = make()
    (warning,) = (one for one in convert(case, tmp_path / "a.bsm") if "cannot hold" in one)
    written = with_values(read_case(tmp_path / "a.bsm"), {"climate.air": case.climate.air})
    figures = [float(gj) for gj in re.findall(r"(-?[\d.]+) GJ", warning)]
    assert key in warning
    assert figures == pytest.approx([run(one).annual.total for one in (written, case)], abs=0.06)


def test_a_bsm_file_that_holds_its_case_has_no_such_warning(tmp_path):
    for case in (with_a_cellar(), case_with(SIZE | {"construction": WALL}, engine="2d")):
        assert "cannot hold" not in str(convert(case, tmp_path / "a.bsm"))


def test_one_input_for_rooms_of_unlike_temperature_is_warned_of(tmp_path):
    slabs = [{"room": name, "system": "SCN_1", "length": 9, "width": 6} for name in "ab"]
    case = case_with(slabs, [{"name": "a"}, {"name": "b", "temperature": 12}], inputs="one")
    written = export(case, tmp_path / "a.fmu", runtime="native")
    (warning,) = (one for one in written.model.warnings if "--inputs by-room" in one)
    figures = [float(gj) for gj in re.findall(r"([\d.]+) GJ", warning)]
    expected = [year_in_the_fmu(written.path, T_basement=20.0), run(case).annual.total]
    assert figures == pytest.approx(expected, abs=0.06)
    alike = export(with_values(case, {"room.b.temperature": 20}), tmp_path / "a.fmu")
    assert "by-room" not in str(alike.model.warnings)


def test_two_floating_rooms_in_2d_are_advised_3d():
    rooms = [
        {"name": "house"},
        {"name": "crawl", "temperature": "floating", "under": "house", "ceiling_rsi": 0.3},
        {"name": "shed", "temperature": "floating", "links": [{"to": "outdoors", "ua": 300}]},
    ]
    square = np.array([[0, 0], [6, 0], [6, 8], [0, 8]])
    foundations = [
        {"room": room, "outline": square + shift, "height": 1.2, "depth": 0.9, "construction": WALL}
        for room, shift in (("crawl", [0, 0]), ("shed", [6, 0]))
    ]
    warnings = run(case_with(foundations, rooms, engine="2d")).warnings
    assert any("sideways" in one and "--engine 3d" in one for one in warnings)


def test_a_link_that_is_typed_in_both_rooms_counts_twice_with_a_warning():
    def result(there, back):
        links = {
            "crawl": {"house": 50, "garage": there},
            "garage": {"outdoors": 100, "crawl": back},
        }
        rooms = [
            {"name": name, "temperature": "floating"}
            | {"links": [{"to": to, "ua": ua} for to, ua in own.items() if ua]}
            for name, own in links.items()
        ]
        slabs = [{"room": name, "system": "SCN_1", "length": 9, "width": 6} for name in links]
        return run(case_with(slabs, [{"name": "house"}, *rooms]))

    twice, once = result(40, 40), result(80, 0)
    assert twice.annual.total == pytest.approx(once.annual.total)
    (warning,) = set(twice.warnings) - set(once.warnings)
    assert "'crawl' and 'garage'" in warning


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("words", [["run"], ["run", "--json"], ["--help"], ["systems"]], ids=str)
def test_a_full_disk_on_standard_output_gets_one_message(words):
    case = [EXAMPLES / "basement.toml"] if "run" in words else []
    with Path("/dev/full").open("w") as full:
        done = subprocess.run([BASESIMP, *words, *case], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2
    assert done.stderr.decode().splitlines() == [
        "error: the output cannot be written: No space left on device"
    ]
