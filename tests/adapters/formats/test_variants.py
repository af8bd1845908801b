"""A variant equals the case whose file was edited, and a written case reads back equal."""

import pickle
import shutil
import tomllib
from dataclasses import replace
from datetime import datetime

import numpy as np
import pandas
import pytest

from basesimp import (
    Climate,
    Construction,
    Footing,
    Foundation,
    FoundationSide,
    InputError,
    Period,
    Record,
    Room,
    Soil,
    WallInsulation,
)
from basesimp.adapters import (
    Overrides,
    convert,
    read_case,
    read_epw,
    read_systems,
    run,
    with_values,
    write_system,
)
from basesimp.description.systems import builtin_systems
from tests.helpers.support import AWKWARD_NAME, CHICAGO, EXAMPLES, LONDON, SIZE, case_of
from tests.helpers.support import WEATHER as WEATHER_FILES

R_20 = 3.52220  # m²K/W, by NIST's factor of 0.1761102.
INSULATION = "foundation.construction.interior_insulation"
WEATHER = {"climate": {"monthly_air": LONDON}}


def walled(insulation=2.0, **more):
    built = {"wall": "concrete", "interior_insulation": insulation}
    return {"foundation": SIZE | {"construction": built}} | WEATHER | more


def two_rooms(garage_depth=0.05):
    slab = {"system": "SCN_1", "length": 6, "width": 6}
    foundations = [
        slab | {"name": "No. 1", "room": "house"},
        slab | {"name": "Garage", "room": "cold", "depth": garage_depth},
    ]
    return {"foundation": foundations, "room": [{"name": "house"}, {"name": "cold"}]} | WEATHER


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.name)
def test_a_dict_reads_as_its_file_does(path, monkeypatch):
    monkeypatch.chdir(EXAMPLES)
    assert read_case(tomllib.loads(path.read_text(encoding="utf-8"))) == read_case(path)


def test_a_dict_may_hold_our_classes_and_is_left_as_it_was():
    made = case_of(soil=Soil(1.5))
    tables = {"Foundation": list(made.foundations), "soil": made.soil, "climate": made.climate}
    assert read_case(tables, engine="2d") == replace(made, engine="2d")
    assert list(tables) == ["Foundation", "soil", "climate"]


@pytest.mark.parametrize("given", [None, 3, [{}]])
def test_what_is_no_case_is_refused(given):
    with pytest.raises(InputError, match="path or a dict"):
        read_case(given)
    with pytest.raises(InputError, match="read_case makes a Case"):
        with_values(given, {})


def test_a_number_for_an_insulation_keeps_its_other_keys():
    case = read_case(walled({"rsi": 2.0, "to_depth": 0.6}))
    sheet = with_values(case, {INSULATION: "R-20"}).foundations[0].construction.interior_insulation
    assert (sheet.rsi, sheet.to_depth) == (pytest.approx(R_20, abs=1e-5), 0.6)
    assert with_values(case, {INSULATION: {"rsi": 3}}) == read_case(walled(3))
    assert with_values(case, {INSULATION: WallInsulation(3)}) == read_case(walled(3))
    assert with_values(case, {f"{INSULATION}.to_depth": None}) == read_case(walled(2))
    assert case == read_case(walled({"rsi": 2.0, "to_depth": 0.6}))


def test_one_of_several_sheets_must_be_named():
    case = read_case(walled([1.0, 2.0]))
    assert with_values(case, {f"{INSULATION}.2": 3}) == read_case(walled([1.0, 3.0]))
    with pytest.raises(InputError, match="has 2 sheets"):
        with_values(case, {INSULATION: 3})


@pytest.mark.parametrize("which", [".Garage", ".garage", ".2", "[2]", ".cold"])
def test_a_foundation_is_found_by_name_number_or_room(which):
    changed = with_values(read_case(two_rooms()), {f"foundation{which}.depth": 0.1})
    assert changed == read_case(two_rooms(0.1))


def test_a_name_may_have_a_dot():
    changed = with_values(read_case(two_rooms()), {"foundation.No. 1.width": 4})
    assert [one.width for one in changed.foundations] == [4, 6]


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("foundation.depth", "No. 1, Garage; say which"),
        ("foundation.garag.depth", "did you mean 'Garage'"),
        ("foundation.3.depth", "there is no foundation.3"),
        ("foundation.0.depth", "counted from 1"),
        ("soil.conductivty", "did you mean 'conductivity'"),
        ("soil.water_table.depth", "has no parts"),
        ("soil.layers.1.density", "is not given"),
        ("climate.monthly_air.13", "there is no"),
        ("", "give a path"),
        ("soil.density", "must be a number from"),
    ],
)
def test_a_wrong_path_or_value_is_explained(path, message):
    with pytest.raises(InputError, match=message):
        with_values(read_case(two_rooms()), {path: 0.1})


def test_a_key_replaces_its_rivals():
    case = read_case(walled(soil={"water_table": 6}))
    changed = with_values(
        case, {"foundation.area": 100, "foundation.perimeter": 40, "soil.adiabatic_depth": 15}
    )
    assert changed.foundations[0].rectangle == pytest.approx((10, 10))
    assert changed.soil == Soil(adiabatic_depth=15)
    with pytest.raises(InputError, match="no water"):
        with_values(case, {"soil.water_table": 5, "soil.adiabatic_depth": 15})


def test_plain_numbers_are_si_in_an_inch_pound_case():
    case = read_case(walled(units="ip") | {"climate": {"air": 50}})
    changed = with_values(case, {"foundation.length": 5, "indoor.temperature": "68 F"})
    assert (changed.foundations[0].length, changed.indoor) == (5, pytest.approx(20))
    assert changed.notes == ('foundation.length is taken as 5 m; write "5 m" or "5 ft"',)
    assert changed.foundations[0].width == pytest.approx(8 * 0.3048)


@pytest.mark.parametrize(
    "values",
    [
        {"climate.ground": "moore"},
        {"climate.ground": "kiva", "soil.conductivity": 2.0},
        {"engine": "2d", "surface.wall_absorptance": 0.7},
        {"engine": "field", "surface.boundary": "weather", "climate.reflectance": 0.5},
    ],
    ids=str,
)
def test_the_weather_file_is_read_again_for_what_a_new_key_needs(values):
    tables = walled() | {"climate": {"weather": CHICAGO}}
    case = pickle.loads(pickle.dumps(read_case(tables)))
    for path, value in values.items():
        table, _, name = path.partition(".")
        tables[table] = tables.get(table, {}) | {name: value} if name else value
        case = with_values(case, {path: value})
    assert case == read_case(tables)
    assert case.climate.station


def test_a_variant_needs_no_file_that_it_does_not_change(tmp_path):
    copy = shutil.copy(CHICAGO, tmp_path)
    case = read_case(walled(), weather=copy, ground="kiva")
    (tmp_path / CHICAGO.name).unlink()
    expected = read_case(walled(soil={"conductivity": 2}), weather=CHICAGO, ground="kiva")
    assert with_values(case, {"soil.conductivity": 2}) == expected
    assert expected.climate.ground != case.climate.ground


def test_the_notes_of_replaced_weather_go_with_it():
    case = read_case(walled(notes=["mine"]) | {"climate": {"ground": [10.0] * 12}})
    assert len(case.notes) == 2
    assert with_values(case, {"soil.conductivity": 2}).notes == case.notes
    assert with_values(case, {"climate.weather": CHICAGO}).notes == ("mine",)


def reads_back(case, path):
    convert(case, path)
    return read_case(path) == case


@pytest.mark.parametrize("units", ["si", "ip"])
@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.name)
def test_a_written_case_reads_back_equal(path, units, tmp_path):
    assert reads_back(replace(read_case(path), units=units), tmp_path / "new" / "case.toml")


def test_an_inch_pound_case_is_written_in_its_own_figures(tmp_path):
    convert(read_case(walled(20, units="ip") | {"climate": {"air": 50}}), tmp_path / "case.toml")
    written = tomllib.loads((tmp_path / "case.toml").read_text(encoding="utf-8"))
    assert written["foundation"]["length"] == 12
    assert written["foundation"]["construction"]["interior_insulation"] == {"rsi": 20}


def test_a_written_case_names_its_weather_file_while_that_gives_its_weather(tmp_path):
    case = read_case(walled(), weather=shutil.copy(CHICAGO, tmp_path / "a.epw"), ground="kiva")
    target = tmp_path / "cases" / "case.toml"
    assert reads_back(case, target)
    assert 'weather = "../a.epw"' in target.read_text(encoding="utf-8")
    (tmp_path / "a.epw").unlink()
    assert reads_back(case, target)


def test_weather_that_was_made_in_python_stands_in_the_file(tmp_path):
    hourly = read_epw(CHICAGO, ("sun",)).hourly
    climate = Climate(hourly["air"] + 3, "air", None, "", {"sun": hourly["sun"]}, 0.4)
    record = Record(datetime(2020, 2, 28), np.linspace(-5, 5, 72), {"sun": np.ones(72)})
    case = case_of(name=AWKWARD_NAME, climate=climate, period=Period(record), indoor=[19] * 8760)
    assert reads_back(case, tmp_path / "case.toml")
    assert with_values(case, {"period.years": 2}).period == Period(years=2)
    assert with_values(case, {"climate.ground": "moore"}).climate == replace(
        climate, ground="moore"
    )


def test_own_systems_are_written_beside_the_case(tmp_path):
    mine = replace(builtin_systems()["BCIN_1"], name="MINE")
    systems = read_systems(write_system(mine, tmp_path / "mine.csv"))
    case = case_of(Foundation(system="MINE", rsi=2.0, **SIZE), systems=systems)
    assert with_values(case, {"soil.conductivity": 2}).systems is systems
    assert reads_back(case, tmp_path / "out" / "case.toml")
    assert reads_back(case, tmp_path / "out" / "case.toml")
    other = read_systems(write_system(replace(mine, name="OTHER"), tmp_path / "mine.csv"))
    with pytest.raises(InputError, match="has other systems"):
        convert(replace(case, systems=other), tmp_path / "out" / "case.toml")


def test_a_piece_that_one_side_lacks(tmp_path):
    built = Construction(wall="concrete", interior_insulation=2, footing=Footing())

    def without(name):
        side = FoundationSide(length=8, construction={name: None})
        return case_of(Foundation(construction=built, sides=[side], **SIZE))

    assert reads_back(without("interior_insulation"), tmp_path / "case.toml")
    with pytest.raises(InputError, match="cannot take footing away"):
        convert(without("footing"), tmp_path / "case.toml")


def test_a_case_as_shape_factors(tmp_path):
    case = case_of()
    convert(case, tmp_path / "case.bsm")
    again = run(read_case(tmp_path / "case.bsm", weather=CHICAGO))
    assert again.annual.total == pytest.approx(run(case).annual.total)
    with pytest.raises(InputError, match="with_values"):
        convert(case, tmp_path / "case.toml", Overrides(engine="2d"))


@pytest.mark.parametrize("units", ["si", "ip"])
def test_keywords_reach_the_classes_in_a_dict(units):
    foundation = Foundation(system="BCIN_1", rsi=2.0, room="a", **SIZE)
    tables = {"foundation": foundation, "room": [Room("a", 15)], "units": units}
    tables["climate"] = Climate.from_monthly(LONDON)
    case = read_case(tables, weather=CHICAGO, ground="air", indoor=22, system="BCEN_2", rsi=5)
    assert case.foundations == (replace(foundation, system="BCEN_2", rsi=5),)
    assert case.temperatures == {"a": 22}
    assert case.climate == Climate.from_hourly(read_epw(CHICAGO).hourly["air"], "air")


def test_other_weather_takes_its_own_degree_days():
    tables = walled() | {"climate": {"air": LONDON, "ground": "moore", "degree_days": 4200}}
    changed = with_values(read_case(tables), {"climate.weather": CHICAGO})
    assert changed.climate == Climate.from_hourly(read_epw(CHICAGO).hourly["air"], "moore")


def test_a_number_that_looks_inch_pound_is_warned_of_until_it_is_changed():
    case = with_values(read_case(walled()), {INSULATION: 20})
    assert 'or "R-20"' in case.notes[0]
    assert with_values(case, {"soil.conductivity": 2}).notes == case.notes
    assert with_values(case, {INSULATION: "20 RSI"}).notes == ()
    assert read_case(walled(20)).notes
    assert with_values(read_case(walled(20)), {f"{INSULATION}.rsi": 3}).notes == ()


def test_an_imports_note_goes_with_the_value_that_it_explains():
    house = pickle.loads(pickle.dumps(read_case(EXAMPLES / "house.h2k", weather=CHICAGO)))
    changed = with_values(house, {"indoor": 15, "soil.conductivity": 2.5})
    gone = sorted(note.split()[0] for note in set(house.notes) - set(changed.notes))
    assert gone == ["SoilCondition", "indoors"]


def test_a_weather_file_that_has_changed_is_never_taken_or_missed_in_silence(tmp_path):
    case = read_case(walled(), weather=shutil.copy(CHICAGO, site := tmp_path / "site.epw"))
    shutil.copy(next(path for path in sorted(WEATHER_FILES.glob("*.epw")) if path != CHICAGO), site)
    assert with_values(case, {"soil.conductivity": 2}).climate == case.climate
    for values in ({"climate.weather": site}, {"climate.ground": "stations"}):
        changed = with_values(case, values)
        assert changed.climate.mean_air == read_case(walled(), weather=site).climate.mean_air
        assert "has changed since" in str(changed.notes)


def test_a_series_whose_dates_would_be_lost_is_refused():
    def series(start, count, step):
        return pandas.Series(15.0, pandas.date_range(start, periods=count, freq=step))

    case = read_case(walled())
    assert with_values(case, {"indoor": series("2023-01-01", 8760, "h")}).indoor[0] == 15
    for path, values in {
        "indoor": series("2023-07-01", 8760, "h"),
        "climate.monthly_air": series("2023-07-01", 12, "MS"),
        "period.weather": {"start": datetime(2023, 1, 1), "air": series("2023-01-01", 365, "D")},
    }.items():
        with pytest.raises(InputError, match="has dates"):
            with_values(case, {path: values})


@pytest.mark.parametrize(("name", "value"), [("sun", 3.6e5), ("sun", -999), ("sky", 12.0)])
def test_hourly_weather_in_another_unit_is_refused(name, value):
    with pytest.raises(InputError, match=f"{name} is .* W/m²"):
        with_values(read_case(walled()), {"climate.hourly": {name: [value] * 8760}})
