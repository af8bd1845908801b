"""Named soils, the unstated base, groundwater, monthly ground temperatures and the peak gain."""

import json
import pickle
from dataclasses import replace

import numpy as np
import pytest
from shapely import box

from basesimp import (
    Climate,
    Construction,
    Foundation,
    GroundTemperature,
    InputError,
    Insulation,
    Soil,
    SolverOptions,
)
from basesimp.adapters import build_model, read_case, run
from basesimp.adapters.engines import estimate
from basesimp.adapters.validation.layouts import chequered, site
from tests.helpers.support import BASEMENT, DAY, FAULTS, LONDON, case_of

SITE = FAULTS / "site"


def loss(*foundations, **settings):
    return estimate(case_of(*foundations, **{"engine": "2d"} | settings)).annual.total


def slab(length, width, rsi=1.8):
    built = Construction(wall="none", thermal_break=Insulation(rsi))
    return Foundation(construction=built, length=length, width=width)


def printed(cli, *words):
    return json.loads(cli("run", *words, "--json")[1])


@pytest.mark.parametrize(
    ("kind", "conductivity", "capacity"),
    [
        *(("clay", 1.5, 3e6), ("Sand", 2.0, 2e6), ("rock", 3.5, 2e6), ("moist", 1.275, 2.682e6)),
        ("wet sand", 1.3865 * 1.730735, 1.3865 / 0.0322 * 67066),
        ("Clay, dry", 0.2889 * 1.730735, 0.2889 / 0.012 * 67066),
    ],
)
def test_named_soils_are_their_sources(kind, conductivity, capacity):
    soil = Soil(kind=kind)
    found = soil.conductivity, soil.density * soil.specific_heat
    assert found == pytest.approx((conductivity, capacity), rel=1e-3)


def test_a_typed_property_wins_even_at_the_default():
    assert Soil(0.85, kind="rock").conductivity == 0.85
    assert replace(Soil(kind="rock"), kind="clay").conductivity == 1.5
    assert pickle.loads(pickle.dumps(Soil(kind="rock"))) == Soil(kind="rock")
    assert loss(soil=Soil(kind="clay"), engine="basesimp") == loss(
        soil=Soil(1.5), engine="basesimp"
    )
    assert run(case_of(soil=Soil(kind="clay"))).warnings == ()
    with pytest.raises(InputError, match="did you mean 'gravel'"):
        Soil(kind="grvel")


@pytest.mark.parametrize("size", [(6, 6), (16, 16), (20, 20), (28, 18), (60, 40), (200, 150)])
@pytest.mark.parametrize("rsi", [0, 1.8])
def test_an_unstated_base_is_near_a_deep_one(size, rsi):
    deep = loss(slab(*size, rsi), soil=Soil(water_table=100))
    assert loss(slab(*size, rsi)) == pytest.approx(deep, rel=0.08)


def test_houses_and_stated_water_tables_keep_their_base(cli):
    assert Soil().water_table == 8
    assert loss(BASEMENT) == loss(BASEMENT, soil=Soil(water_table=8.0))
    warehouse = read_case(SITE / "warehouse-slab.toml")
    assert estimate(warehouse).annual.total == pytest.approx(200, rel=0.03)
    stated = replace(warehouse, soil=Soil(water_table=8.0))
    assert estimate(stated).annual.total == pytest.approx(390, rel=0.01)


def test_rooms_share_the_base_of_their_building_and_a_deep_floor_clears_it():
    rooms = replace(site(slab(1, 1), chequered(60, 40, 3, 2)), engine="2d")
    assert run(rooms).assessment.water_table == pytest.approx(2 * box(0, 0, 60, 40).area / 200)
    deep = replace(BASEMENT, height=9.5, depth=9.0)
    assert run(case_of(deep, engine="2d")).assessment.water_table == 14


@pytest.mark.parametrize("engine", ["2d", pytest.param("3d", marks=pytest.mark.slow), "field"])
def test_still_water_is_saturated_soil(engine):
    case = replace(
        read_case(SITE / "wet-site.toml", engine=engine),
        solver=SolverOptions("coarse", time_step=DAY),
    )
    still = replace(case, soil=replace(case.soil, groundwater="still"))
    # A trial that solved the water's flow too found 19.5 GJ at a Darcy velocity of 1e-7 m/s.
    assert build_model(still).annual_loss().total == pytest.approx(19.5, rel=0.07)


def test_an_open_choice_of_groundwater_is_warned_of_with_both_figures(cli):
    found = printed(cli, SITE / "wet-site.toml")
    assert found["annual_GJ"]["total"] == pytest.approx(32.0, abs=0.05)
    assert ["32.0 GJ" in w and "20.0 GJ" in w for w in found["warnings"]] == [True]
    case = read_case(SITE / "wet-site.toml")
    assert "Still water gives" in run(replace(case, engine="basesimp")).warnings[-1]
    for soil in (Soil(water_table=3, groundwater="flowing"), Soil(water_table=8)):
        assert run(replace(case, soil=soil)).warnings == ()


def test_twelve_ground_temperatures(cli, tmp_path):
    found = printed(cli, SITE / "monthly-ground.toml")
    assert [found["ground"][key] for key in ("mean", "amplitude")] == pytest.approx(
        [9.7, 9.3], abs=0.1
    )
    assert found["warnings"] == []
    edges = 2 * np.pi * np.cumsum([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]) / 365
    exact = GroundTemperature.from_monthly(8 - 11 * np.diff(np.sin(edges - 3.5)) / np.diff(edges))
    assert (exact.mean, exact.amplitude, exact.phase % (2 * np.pi)) == pytest.approx((8, 11, 3.5))
    text, path = (SITE / "monthly-ground.toml").read_text(), tmp_path / "case.toml"
    for old, new, said in [
        ("[2, 1, ", "[1, ", "has 11 values"),
        ("[2, 1, ", '["50 °F", 1, ', "misses Jan by"),
        ("ground = [", "ground = 5 # ", "a table of mean, amplitude"),
    ]:
        path.write_text(text.replace(old, new), encoding="utf-8")
        assert said in cli("run", path)[2]


def test_the_largest_gain(cli):
    found = printed(cli, SITE / "tropical-peak.toml")
    assert (round(found["peak_W"]), round(found["peak_gain_W"])) == (-255, 295)
    assert "Peak gain: 295 W" in cli("run", SITE / "tropical-peak.toml")[1]
    assert run(case_of(climate=Climate.from_monthly(LONDON))).peak_gain == 0


@pytest.mark.slow
def test_frost_to_design_by(cli):
    found = printed(cli, SITE / "frost-depth.toml")
    # The modified Berggren formula gives 2.0 m.
    assert found["design_frost_depth_m"] == pytest.approx(2.0, rel=0.2)
    assert found["deepest_frost_m"] == pytest.approx(1.25, abs=0.01)
    assert found["lowest_under_footing_C"] == pytest.approx(11.6, abs=0.05)
    assert found["lowest_under_corner_C"] < found["lowest_under_footing_C"] - 3
    text = cli("run", SITE / "frost-depth.toml")[1]
    assert text.index("Frost depth in bare ground") < text.index("Deepest frost")
