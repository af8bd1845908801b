from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy import sparse
from scipy.sparse.linalg import splu

from basesimp import (
    Block,
    Construction,
    FloorInsulation,
    Footing,
    Foundation,
    InputError,
    Insulation,
    Layer,
    Skirt,
    Soil,
    SoilLayer,
    SolverOptions,
    StoreyAbove,
    WallInsulation,
)
from basesimp.adapters import build_model, run
from basesimp.adapters.validation.numerics import reduction_error, undisturbed_ground_error
from basesimp.solver.geometry.drawing import GROUND, OUTDOOR, ROOM, STOREY, WATER
from basesimp.solver.geometry.grid import GRADINGS, Grading
from basesimp.solver.linear.engine import solved_estimate, solved_shape_factors
from basesimp.solver.linear.problem import problems_of
from basesimp.solver.numerics.network import assemble
from tests.helpers.support import BASEMENT, DAY, HOUR, SETBACK, SIZE, SLAB, YEAR, case_of

COARSE = SolverOptions("coarse")
BARE_SECTION = SolverOptions("coarse", corners=False)


def test_second_order_convergence_to_the_analytical_wave():
    errors = [undisturbed_ground_error(GRADINGS["normal"].refined(n)) for n in (2, 4, 8)]
    np.testing.assert_allclose(np.log2(np.divide(errors[:-1], errors[1:])), 2, atol=0.25)


def test_a_vast_floor_over_layered_soil_is_one_dimensional():
    soil = Soil(1.0, 3.0, layers=(SoilLayer(1.0, 2.0),))
    slab = Foundation(system="SCN_1", length=1000.0, width=1000.0)
    case = case_of(slab, engine="2d", soil=soil)
    conductance = solved_shape_factors(case).below_grade_average
    resistance = 1 / 8 + 0.1 / 1.73 + 0.85 / 1.0 + 2.0 / 2.0
    assert conductance == pytest.approx(1e6 / resistance, rel=0.01)


@pytest.mark.parametrize(
    ("dimensions", "grading"), [(2, GRADINGS["normal"]), (3, Grading(0.12, 1.5))]
)
@pytest.mark.slow
def test_the_modes_follow_the_whole_grid_in_real_weather(dimensions, grading):
    error, modes = reduction_error(case_of(indoor=SETBACK), dimensions, grading)
    assert modes <= 54
    assert error < 0.005


@pytest.mark.slow
def test_the_periodic_start_matches_five_years_of_plain_time_stepping():
    """Backward Euler on every cell from a uniform start, which shares no code with the modes."""
    case = case_of(engine="2d", indoor=SETBACK, solver=BARE_SECTION, soil=Soil(1.9, 5.0))
    network, ground, july = assemble(problems_of(case, 2)[0].mesh), case.climate.ground, 181 * 24
    room, outdoor = network.drive(*ROOM, STOREY), network.drive(OUTDOOR)
    surface, water, gauge = network.drive(GROUND), network.drive(WATER), network.drive(*ROOM)
    air = np.append(case.climate.air[-1], case.climate.air)
    field, losses = np.full(network.size, ground.mean), []
    for hours, parts in ((range(4 * 8760 + july - 48), 1), (range(july - 48, july + 14 * 24), 30)):
        storage = network.capacity * parts / HOUR
        factors = splu((network.matrix() + sparse.diags(storage)).tocsc())
        for hour in np.mod(hours, 8760):
            wave = np.cos(2 * np.pi * (hour + 0.5) * HOUR / YEAR - ground.phase)
            drive = SETBACK[hour] * room + (ground.mean - ground.amplitude * wave) * surface
            for share in np.arange(1, parts + 1) / parts:
                outside = air[hour] + share * (air[hour + 1] - air[hour])
                field = factors.solve(
                    storage * field + drive + outside * outdoor + ground.mean * water
                )
            losses.append(gauge @ (SETBACK[hour] - field))
    stepper, ours = build_model(case).stepper(181 * DAY), []
    for hour in range(july, july + 14 * 24):
        stepper.inputs["T_basement"] = SETBACK[hour]
        stepper.step(HOUR)
        ours.append(stepper.outputs()["Q_total"])
    expected = np.array(losses[-14 * 24 :])
    assert np.linalg.norm(ours - expected) < 0.01 * np.linalg.norm(expected)


def test_surface_temperatures_follow_from_the_films():
    result = run(case_of(SLAB, engine="2d", solver=SolverOptions(corners=False)))
    # The section's floor runs from the centre line to the framed wall.
    floor_area = 40 * (4 - 0.15)
    drop = result.hourly["Q_total"] / (8 * floor_area)
    np.testing.assert_allclose(result.hourly["T_floor"], 20 - drop, atol=1e-6)


def loss_3d(outline, unexposed=()):
    plan = {"outline": outline, "unexposed_edges": unexposed, "length": None, "width": None}
    case = case_of(replace(BASEMENT, **plan), engine="3d")
    return solved_estimate(case, 3, grading=Grading(0.08, 0.9)).annual.total


def test_an_unexposed_edge_is_a_plane_of_symmetry():
    whole = loss_3d(((0, 0), (12, 0), (12, 8), (0, 8)))
    assert 2 * loss_3d(((0, 0), (6, 0), (6, 8), (0, 8)), (4,)) == pytest.approx(whole, rel=0.005)


def test_an_outline_may_be_turned_and_listed_backwards():
    ell = ((0, 0), (12, 0), (12, 5), (6, 5), (6, 9), (0, 9))
    turned = tuple((-y, x) for x, y in ell[::-1])
    assert loss_3d(turned) == pytest.approx(loss_3d(ell), rel=0.005)
    assert loss_3d(ell) < loss_3d(((0, 0), (12, 0), (12, 9), (0, 9)))


@settings(max_examples=4)
@given(st.floats(1, 4), st.floats(5, 12))
@pytest.mark.slow
def test_no_jump_from_a_basement_to_a_slab(rsi, width):
    construction = Construction(wall="concrete", exterior_insulation=WallInsulation(rsi))

    def loss(depth):
        size = {"length": 12.0, "width": width, "height": depth + 0.3, "depth": depth}
        case = case_of(Foundation(construction=construction, **size), engine="3d", solver=COARSE)
        return solved_estimate(case, 3).annual.total

    losses = [loss(depth) for depth in (0.12, 0.1, 0.06, 0.05, 0.04, 0.01, 0.0)]
    assert np.abs(np.diff(np.log(losses))).max() < 0.02


rsis = st.floats(0.3, 8)
constructions = st.builds(
    Construction,
    wall=st.sampled_from(["concrete", "wood", (Layer(0.3, material="brick"),)]),
    floor=st.sampled_from(["concrete", "wood", "soil"]),
    footing=st.none() | st.builds(Footing, width=st.floats(0.3, 1)),
    storey_above=st.builds(StoreyAbove, st.sampled_from(["brick", "non_brick", "none"])),
    interior_insulation=st.none() | st.builds(WallInsulation, rsis, floor_gap=st.floats(0, 1)),
    exterior_insulation=st.none() | st.builds(WallInsulation, rsis, from_depth=st.floats(-1, 1)),
    above_floor_insulation=st.none() | st.builds(FloorInsulation, rsis, width=st.floats(0.3, 5)),
    below_floor_insulation=st.none() | st.builds(FloorInsulation, rsis),
    thermal_break=st.none() | st.builds(Insulation, rsis),
    vertical_skirt=st.none() | st.builds(Skirt, rsis),
    horizontal_skirt=st.none() | st.builds(Skirt, rsis, length=st.floats(0.3, 2)),
)


@given(constructions, st.floats(0, 2.4))
@pytest.mark.slow
def test_decay_rates_are_positive(construction, depth):
    foundation = Foundation(construction=construction, **SIZE | {"depth": depth})
    model = build_model(case_of(foundation, engine="2d", solver=COARSE))
    assert model.response.basement.rates.min() > 0
    assert 0 < model.run().annual.total < 200


@given(constructions, st.floats(0, 2.4), st.floats(1.05, 3), st.data())
def test_more_insulation_never_raises_the_steady_loss(construction, depth, factor, data):
    assume(construction.insulation)
    place, piece = data.draw(st.sampled_from(list(construction.insulation.items())))
    piece = replace(piece, thickness=0.05)

    def steady_loss(rsi):
        built = replace(construction, **{place: replace(piece, rsi=rsi)})
        foundation = Foundation(construction=built, **SIZE | {"depth": depth})
        case = case_of(foundation, engine="2d", solver=BARE_SECTION)
        factors = solved_shape_factors(case)
        return factors.above_grade + factors.below_grade_average

    assert steady_loss(factor * piece.rsi) <= steady_loss(piece.rsi) * (1 + 1e-6)


def with_blocks(*spans):
    blocks = tuple(Block(x, depth, material="wood") for x, depth in spans)
    return Foundation(construction=Construction(wall="concrete", blocks=blocks), **SIZE)


@pytest.mark.parametrize(
    ("foundation", "message"),
    [
        (replace(BASEMENT, width=0.4), "leaves no room between its walls"),
        (replace(BASEMENT, height=1.0), "the wall must reach grade"),
        (with_blocks(((40, 41), (0, 1))), "block 1 lies outside the section"),
        (with_blocks(((-10, 0), (-5, 2.5))), "the blocks fill the room"),
    ],
)
def test_impossible_geometry(foundation, message):
    with pytest.raises(InputError, match=message):
        run(case_of(foundation, engine="2d"))


def test_a_grid_over_the_limit_is_refused():
    stairs = [point for n in range(1, 25) for point in ((3 * n, 3 * n - 3), (3 * n, 3 * n))]
    foundation = replace(BASEMENT, outline=((0, 0), *stairs, (0, 72)), length=None, width=None)
    with pytest.raises(InputError, match=r"the grid would have [\d,]+ cells"):
        run(case_of(foundation, engine="3d", solver=SolverOptions("fine")))
