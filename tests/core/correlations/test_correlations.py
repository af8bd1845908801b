import csv
from dataclasses import astuple

import numpy as np
import pytest

from basesimp import (
    Construction,
    Foundation,
    InputError,
    PonyWall,
    ShapeFactors,
    Soil,
    WallInsulation,
    builtin_systems,
    corner_factors,
    nearest_system,
    shape_factors,
)
from basesimp.adapters import run
from basesimp.correlations.build_up import built_up
from basesimp.correlations.equations import Parameters
from tests.helpers.support import BASEMENT, SIZE, case_of

NRCAN = [system for system in builtin_systems() if system.source == "NRCan"]


@pytest.mark.slow
def test_esp_r_shape_factors(reference_data):
    with (reference_data / "esp-r" / "shape-factors.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 870
    assert len({row["system"] for row in rows}) == len(NRCAN) == 145
    for row in rows:
        system = row.pop("system")
        *inputs, _, _, _, _ = row
        expected = [float(value) for value in list(row.values())[-4:]]
        numbers = shape_factors(system, **{key: float(row[key]) for key in inputs})
        arrays = shape_factors(system, **{key: [float(row[key])] for key in inputs})
        np.testing.assert_allclose(astuple(numbers), expected, rtol=1e-6)
        np.testing.assert_allclose(np.ravel(astuple(arrays)), expected, rtol=1e-6)


def test_esp_r_values_above_and_below_rsi_1_5():
    factors = shape_factors(
        "BCIN_1",
        height=[2.27, 2.16],
        depth=[0.89, 2.03],
        length=[13.0, 13.3],
        width=[9.9, 3.3],
        rsi=[5.22, 0.66],
        soil_conductivity=[1.32, 1.65],
        water_table=[11.5, 5.0],
    )
    esp_r = [[15.353452, 67.637129, 26.182903, 2.733085], [6.6338026, 79.045489, 37.371186, 2.9006]]
    np.testing.assert_allclose(np.transpose(astuple(factors)), esp_r, rtol=1e-6)


def test_corner_factor_from_the_printed_table():
    # Table 1 of the corner paper, no insulation, average, at k = 1, W = 2, D = 1 and V = 10.
    printed = 0.784 - 0.0627 + 0.0159 + 0.184 - 0.028 - 0.000588 - 0.00323 + 0.0123 - 0.0188
    printed += -0.0448 + 0.0116 + 0.0186 + 0.0302
    average, _ = corner_factors(
        "none", rsi=0.0, soil_conductivity=1.0, width=2.0, depth=1.0, water_table=10.0
    )
    assert average == pytest.approx(printed, abs=1e-3)


@pytest.mark.parametrize("system", list(builtin_systems()), ids=lambda system: system.name)
def test_properties_inside_the_fitted_range(system):
    random = np.random.default_rng(1)

    def draw(low, high):
        """A fifth of the draws lie on the range's ends."""
        margin = (high - low) / 8
        return random.uniform(low - margin, high + margin, 500).clip(low, high)

    at = {name: draw(*limits) for name, limits in system.ranges.items()}
    if system.layout.is_slab:
        at |= {"height": 2.5, "depth": 0.05}
    else:
        at["depth"] = np.minimum(at["depth"], at["height"] - 0.1)
    if system.layout.interior_insulation == "overlap":
        at["overlap"] = draw(0, 1) * at["depth"]
    width = at.pop("width")
    length = width + draw(0, 15)
    factors = np.array(astuple(shape_factors(system, length=length, width=width, **at)))
    assert np.isfinite(factors).all()
    assert (factors > 0).all()
    swapped = astuple(shape_factors(system, length=width, width=length, **at))
    np.testing.assert_array_equal(swapped, factors)
    share = draw(0, 1)
    part = astuple(shape_factors(system, length=length, width=width, exposed_share=share, **at))
    np.testing.assert_allclose(part[:3], share * factors[:3], rtol=1e-14)


def test_arrays_broadcast_across_chunks():
    rsi = np.linspace(0, 9, 40_000)[:, None]
    factors = shape_factors("BCCN_1", **SIZE, rsi=rsi, overlap=[0.1, 1.0])
    assert factors.phase.shape == (40_000, 2)
    for row, column in ((500, 0), (39_000, 1)):
        one = shape_factors("BCCN_1", **SIZE, rsi=rsi[row, 0], overlap=[0.1, 1.0][column])
        assert factors.below_grade_average[row, column] == pytest.approx(one.below_grade_average)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"rsi": -1}, "rsi is -1"),
        ({"width": [8, np.nan]}, "width is nan"),
        ({"water_table": 1.5}, "below the water table"),
        ({"height": 1.0}, "must reach grade"),
    ],
)
def test_impossible_values(change, message):
    with pytest.raises(InputError, match=message):
        shape_factors("BCIN_1", **SIZE | {"rsi": 2.0} | change)


def test_systems_by_number_and_in_any_case():
    assert builtin_systems()[28] is builtin_systems()["scn_1"]
    with pytest.raises(InputError, match="did you mean 'BCIN_1'"):
        builtin_systems()["BCIN1"]


@pytest.mark.parametrize("system", NRCAN, ids=lambda system: system.name)
def test_each_system_is_the_nearest_to_its_own_construction(system):
    match = nearest_system(system.layout.construction(2.5, overlap=0.3), height=2.5, depth=1.8)
    assert match.system is system
    assert match.rsi == pytest.approx(2.5 if system.layout.is_insulated else 0)


@pytest.mark.parametrize("system", list(builtin_systems()), ids=lambda system: system.name)
def test_pieces_of_equal_rsi_build_up_to_the_nearest_system_itself(system):
    built = system.layout.construction(2.5, overlap=0.3)
    depth = 0.05 if built.is_slab else 2.0
    match = nearest_system(built, height=2.5, depth=depth)
    at = Parameters(12.0, 8.0, 2.5, depth, 2.5, match.overlap, 0.85, 8.0)
    ours, named = built_up(built, at, (1.0, 1.0)).factors, shape_factors(match.system, **vars(at))
    totals = [factors.above_grade + factors.below_grade_average for factors in (ours, named)]
    # For these two, a lesser layout's correlations give the lower loss.
    is_undercut = system.name in ("BCCB_8", "BBIB_1")
    assert totals[0] == pytest.approx(totals[1], rel=0.06 if is_undercut else 0.01)


def test_a_construction_says_which_system_stands_in():
    described = Construction(wall="concrete", interior_insulation=WallInsulation(2.72))
    result = run(case_of(Foundation(construction=described, **SIZE)))
    assert vars(result.annual) == pytest.approx(vars(run(case_of(BASEMENT)).annual))
    assert "it is taken as BCIN_1" in result.warnings[0]


def test_plans_and_sums():
    whole = run(case_of(BASEMENT)).annual.total
    common = {"system": "BCIN_1", "rsi": 2.72, "height": 2.5, "depth": 2.0}
    by_area = Foundation(area=96.0, perimeter=40.0, exposed_perimeter=10.0, **common)
    outline = ((0.0, 0.0), (12.0, 0.0), (12.0, 8.0), (0.0, 8.0))
    by_outline = Foundation(outline=outline, unexposed_edges=(2,), **common)
    given = Foundation(shape_factors=shape_factors("BCIN_1", rsi=2.72, **SIZE))
    for foundation, share in ((by_area, 0.25), (by_outline, 0.8), (given, 1)):
        total = run(case_of(BASEMENT, foundation)).annual.total
        assert total == pytest.approx((1 + share) * whole)


def test_equations_2_to_5():
    case = case_of(Foundation(shape_factors=ShapeFactors(10.0, 50.0, 15.0, 2.8)))
    ground, hourly = case.climate.ground, run(case).hourly
    angle = 2 * np.pi * np.arange(1, 8761) / 8760
    harmonic = 15 * ground.amplitude * np.sin(angle + 2.8 - np.pi / 2 - ground.phase)
    np.testing.assert_allclose(hourly["Q_below_grade"], 50 * (20 - ground.mean) + harmonic)
    np.testing.assert_allclose(hourly["Q_above_grade"], 10 * (20 - case.climate.air), atol=1e-9)


def test_a_pony_wall_shortens_the_concrete_and_adds_its_own_loss():
    size = SIZE | {"depth": 1.2}
    pony = Foundation(system="BCNN_2", pony_wall=PonyWall(1.0, 2.0), **size)
    short = shape_factors("BCNN_2", **size | {"height": 1.5})
    above = run(case_of(pony)).foundations[0].shape_factors.above_grade
    assert above == pytest.approx(short.above_grade + 40 / (2 + 1 / 8 + 1 / 25))


def test_warnings_name_the_range_and_the_ignored_keys():
    warnings = " ".join(run(case_of(soil=Soil(2.5, density=1800.0))).warnings)
    assert "soil_conductivity 2.5 is outside 0.85–1.9 W/mK; use --engine 2d" in warnings
    assert "ignores soil.density" in warnings
