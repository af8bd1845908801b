"""Ordinary cases at the edges of what is usual: each must be right, or say that it is not."""

import sys
from dataclasses import replace

import numpy as np
import pytest

from basesimp import (
    Climate,
    Construction,
    FloorInsulation,
    Footing,
    Foundation,
    Insulation,
    Skirt,
    Soil,
    SolverOptions,
    WallInsulation,
)
from basesimp.adapters import run
from basesimp.adapters.engines import estimate
from basesimp.adapters.formats.summary import result_as_dict
from tests.helpers.support import BASEMENT, BASESIMP, LONDON, SIZE, case_of, execute

MOORE = Climate.from_monthly(LONDON, "moore")
PLAIN_SLAB = Foundation(system="SCN_1", length=12.0, width=8.0)
ARCTIC = [-24, -26, -24, -18, -6, 1, 4, 4, 0, -10, -20, -23]
COOL_COAST = [8.9, 9.2, 9.4, 10, 11.4, 12.8, 13.5, 13.9, 13.3, 11.9, 10.1, 8.5]


def loss(*foundations, **settings):
    return estimate(case_of(*foundations, **{"climate": MOORE} | settings)).annual.total


def basement(**pieces):
    return Foundation(construction=Construction(wall="concrete", **pieces), **SIZE)


def slab(length, width, **more):
    return replace(PLAIN_SLAB, length=length, width=width, **more)


@pytest.mark.parametrize("engine", ["2d", pytest.param("3d", marks=pytest.mark.slow)])
def test_the_whole_floor_counts_whatever_is_exposed(engine):
    assert loss(slab(12, 5, exposed_perimeter=10), engine=engine) == pytest.approx(4.73, rel=0.03)
    half = slab(6, 8, exposed_perimeter=20)
    assert loss(half, half, engine=engine) == pytest.approx(13.3, rel=0.05)
    assert loss(slab(8, 6, exposed_perimeter=0), engine=engine) == pytest.approx(1.5, rel=0.01)


def test_five_unlike_pieces_have_no_jump_and_a_warning():
    def built(rsi):
        return basement(
            interior_insulation=WallInsulation(0.88),
            exterior_insulation=WallInsulation(1.76, from_depth=0.0),
            below_floor_insulation=FloorInsulation(3.5, width=0.6),
            above_floor_insulation=FloorInsulation(rsi),
            thermal_break=Insulation(2.1),
        )

    assert loss(built(3.49)) == pytest.approx(loss(built(3.5)), rel=0.002)
    assert loss(built(3.5)) == pytest.approx(18.6, rel=0.2)
    assert "within 30 % of the 2d engine's" in "".join(run(case_of(built(3.5))).warnings)


def test_a_little_more_insulation_lowers_the_loss():
    inside = {"interior_insulation": WallInsulation(2.5)}
    less, more = (
        basement(**inside, below_floor_insulation=FloorInsulation(r)) for r in (0.29, 0.31)
    )
    assert loss(more, engine="2d") < loss(less, engine="2d")
    inside = {"interior_insulation": WallInsulation(3.5)}
    both = basement(**inside, exterior_insulation=WallInsulation(0.5, from_depth=0.0))
    assert loss(both) < loss(basement(**inside))


def test_insulation_ends_at_a_thickened_edge():
    built = Construction(
        wall="none",
        footing=Footing(0.5, 0.4),
        below_floor_insulation=FloorInsulation(2.0),
        slab_above_grade=0.15,
    )
    found = loss(Foundation(construction=built, length=12, width=8), engine="2d")
    assert found == pytest.approx(16.0, rel=0.05)


def test_a_tenth_of_a_kelvin_in_a_mild_climate():
    air = np.array([2.6, 3.6, 7.1, 11.6, 16.1, 19.6, 21.6, 21.1, 17.1, 12.6, 7.6, 3.6])
    mild, colder = (loss(PLAIN_SLAB, climate=Climate.from_monthly(air - d)) for d in (0, 0.1))
    assert 0.975 < mild / colder < 0.995


@pytest.mark.parametrize("air", [ARCTIC, COOL_COAST])
def test_the_ground_stays_near_the_air_and_moore_warns(air):
    ground = Climate.from_monthly(air).ground
    assert min(air) < ground.mean - ground.amplitude < ground.mean + ground.amplitude < max(air) + 3
    result = run(case_of(PLAIN_SLAB, climate=Climate.from_monthly(air, "moore")))
    assert "use --ground stations" in "".join(result.warnings)


def test_a_southern_heating_season():
    air = [22, 21, 19, 15, 12, 9, 8, 10, 12, 15, 18, 20]
    result = run(case_of(PLAIN_SLAB, climate=Climate.from_monthly(air)))
    assert result_as_dict(result)["heating_season_months"] == [4, 5, 6, 7, 8, 9, 10]
    assert result.heating_season.total == pytest.approx(result.monthly.total[3:10].sum())


def test_a_very_deep_basement_is_called_meaningless():
    deep = Foundation(system="BCNN_2", length=60, width=40, height=16.3, depth=16)
    assert "meaningless" in "".join(run(case_of(deep, soil=Soil(water_table=25))).warnings)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_a_grid_beyond_the_memory_is_refused_before_it_is_built(tmp_path):
    stairs = [[14.5 - n // 2 / 2, (n + 1) // 2 / 2] for n in range(58)]
    outline = [[0, 0], *stairs, [0, 14.5]]
    text = f'[foundation]\nsystem = "SCN_1"\noutline = {outline}\n[climate]\nair = 10'
    (tmp_path / "many.toml").write_text(text + '\n[solver]\nresolution = "fine"')
    command = f"ulimit -v 4000000; '{BASESIMP}' run many.toml --engine 3d 2>&1; echo $?"
    printed = execute("sh", "-c", command, cwd=tmp_path)
    assert "GB is free; use a coarser" in printed
    assert printed.endswith("2\n")


@pytest.mark.slow
def test_the_field_floor_loses_what_its_film_passes():
    year = run(case_of(BASEMENT, engine="field")).hourly
    # The floor's inside face ends at 0.2 m of concrete and 0.05 m of insulation.
    film = 8 * 11.5 * 7.5 * (20 - year["T_floor"])
    np.testing.assert_allclose(year["Q_floor"], film, rtol=0.002)


def test_ignored_sizes_draw_a_warning():
    assert "height is not used" in "".join(run(case_of(slab(12, 8, height=1.0))).warnings)
    built = Construction(wall="none", vertical_skirt=Skirt(2.0, length=1.2))
    skirted = Foundation(construction=built, length=12, width=8)
    assert "skirt's length" in "".join(run(case_of(skirted)).warnings)


def test_the_far_field_grows_with_the_plan():
    settings = {"engine": "2d", "soil": Soil(water_table=100)}
    far = loss(slab(100, 100), solver=SolverOptions(far_field=600), **settings)
    assert loss(slab(100, 100), **settings) == pytest.approx(far, rel=0.005)
