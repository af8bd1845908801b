"""Sides with their own grade and construction, in every engine."""

from dataclasses import replace

import numpy as np
import pytest

from basesimp import (
    Construction,
    FloorHeating,
    FloorInsulation,
    Foundation,
    FoundationSide,
    InputError,
    PonyWall,
    Soil,
    SolverOptions,
    WallInsulation,
)
from basesimp.adapters import build_model, export, rate, read_case
from basesimp.adapters.engines import estimate
from basesimp.adapters.reports.sections import shown_sections
from tests.helpers.support import DAY, EXAMPLES, SIZE, case_of, running

QUICK = SolverOptions("coarse", time_step=DAY)
INSIDE = Construction(wall="concrete", interior_insulation=WallInsulation(2.3))
PLAN = {"outline": ((0, 0), (12, 0), (12, 8), (0, 8)), "height": 2.5, "depth": 2.1}
DEEP = Foundation(construction=INSIDE, **PLAN)
OPEN = FoundationSide(edges=(1,), depth=0.1)
SLOPES = FoundationSide(edges=(2,), depth=(0.1, 2.1)), FoundationSide(edges=(4,), depth=(2.1, 0.1))
FRAMED = PonyWall(2.2, 3.3)
WALKOUTS = {
    "sloping": replace(DEEP, sides=(OPEN, *SLOPES)),
    "bare, between retaining walls": replace(
        DEEP, construction=Construction(wall="concrete"), sides=(OPEN,)
    ),
    "framed": replace(
        DEEP,
        construction=Construction(wall="concrete", exterior_insulation=WallInsulation(1.8)),
        sides=tuple(replace(side, pony_wall=FRAMED) for side in (OPEN, *SLOPES)),
    ),
}
ENGINES = ["basesimp", "2d", pytest.param("3d", marks=pytest.mark.slow), "field"]


def annual(foundation, engine, **settings):
    return estimate(case_of(foundation, engine=engine, **{"solver": QUICK} | settings)).annual


@pytest.mark.parametrize("engine", ENGINES)
def test_a_side_that_repeats_the_foundation_or_nearly_does(engine):
    plain = annual(DEEP, engine).total
    same = {"height": 2.5, "construction": {"interior_insulation": WallInsulation(2.3)}}
    for depth in (2.1, (2.1, 2.1), 2.0999):
        sided = replace(DEEP, sides=(FoundationSide(edges=(1, 2), depth=depth, **same),))
        assert annual(sided, engine).total == pytest.approx(plain, rel=0.005)


@pytest.mark.parametrize("engine", ENGINES)
def test_one_side_all_round_is_the_foundation_typed_so(engine):
    changes = {"exterior_insulation": WallInsulation(1.0)}
    side = FoundationSide(edges=(1, 2, 3, 4), depth=1.0, construction=changes)
    typed = replace(DEEP, depth=1.0, construction=replace(INSIDE, **changes))
    # The water table keeps its level, so it is nearer to the lower grade.
    found = annual(replace(DEEP, sides=(side,)), engine, soil=Soil(water_table=6.0))
    wanted = annual(typed, engine, soil=Soil(water_table=4.9))
    assert vars(found) == pytest.approx(vars(wanted), rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("name", WALKOUTS)
def test_walkouts(name):
    walkout, losses = WALKOUTS[name], {}
    shallow = replace(walkout, sides=(), depth=0.1, pony_wall=walkout.sides[0].pony_wall)
    for engine in ("2d", "3d"):
        found = [
            annual(f, engine, solver=SolverOptions()).total
            for f in (replace(walkout, sides=()), walkout, shallow)
        ]
        assert min(found) < found[1] < max(found)
        losses[engine] = found[1]
    assert losses["2d"] == pytest.approx(losses["3d"], rel=0.07)


@pytest.mark.parametrize("engine", ENGINES[:3])
def test_lengths_turning_and_the_order_of_corners_do_not_matter(engine):
    walkout = WALKOUTS["sloping"]
    depths = ((12, 0.1), (8, (0.1, 2.1)), (12, None), (8, (2.1, 0.1)))
    lengths = tuple(FoundationSide(length=length, depth=depth) for length, depth in depths)
    turn = np.array([[0.8, 0.6], [-0.6, 0.8]])
    clockwise = tuple(map(tuple, (np.array([(12, 0), (0, 0), (0, 8), (12, 8)]) @ turn).tolist()))
    wanted = annual(walkout, engine).total
    for twin in (
        Foundation(construction=INSIDE, sides=lengths, **SIZE | {"depth": 2.1}),
        replace(walkout, outline=clockwise),
    ):
        assert annual(twin, engine).total == pytest.approx(wanted, rel=0.005)


@pytest.mark.slow
def test_in_3d_the_grade_stays_level_away_from_a_sloping_side():
    case = case_of(WALKOUTS["sloping"], engine="3d", solver=QUICK)
    for part, (state,) in shown_sections(case, build_model(case), [0], [30 * DAY]):
        is_soil = ~np.isnan(state.values[(state.x > 0.5) & (state.x < 12)])
        tops = {state.y[column].max() for column in is_soil}
        assert len(tops) == 1, part.title
        assert abs(tops.pop()) < 0.2


def test_a_heated_floor_gets_its_heat_once():
    heated = replace(WALKOUTS["sloping"], floor_heating=FloorHeating(10.0))
    supplied = build_model(case_of(heated, engine="2d", solver=QUICK)).run().heated_floors.supplied
    assert supplied == pytest.approx(10 * 11.5 * 7.5 * 365 * DAY / 1e9, rel=0.005)


@pytest.mark.parametrize("engine", ENGINES[1:])
def test_every_kind_is_pictured_and_rated(engine):
    case = case_of(replace(DEEP, sides=(OPEN,)), engine=engine, solver=QUICK)
    shown = list(shown_sections(case, build_model(case), [0], [30 * DAY]))
    assert [part.title for part, _ in shown] == ["the other sides", "side 1"]
    for part, (state,) in shown:
        # Far out, the top of the soil is at the section's own grade and near the air's frost.
        column = state.values[-2]
        top = np.flatnonzero(~np.isnan(column))[-1]
        assert (-0.3 < state.y[top] < 0, column[top] < 3) == (True, True), part.title
    if engine == "2d":
        deep, shallow = rate(case, corner=False).foundations
        assert shallow.perimeter / deep.perimeter == pytest.approx(12 / 28)
        assert shallow.f_factor > deep.f_factor


@pytest.mark.parametrize(
    ("side", "message"),
    [
        ({"edges": (5,)}, "an edge of sides is 5"),
        ({"edges": (1, 1)}, "edge 1 is in two sides"),
        ({"length": 3.0}, "needs its edges"),
        ({"edges": (1,), "depth": (1.0, 3.0)}, r"sides\[1\]: depth is 3 m, more than"),
        ({"edges": (1,), "pony_wall": PonyWall(2.0, 3.0)}, "must reach grade"),
        ({"edges": (1,), "construction": {"floor": "wood"}}, "the whole foundation's"),
        (
            {"edges": (1,), "construction": {"below_floor_insulation": FloorInsulation(2)}},
            "only a strip",
        ),
    ],
)
def test_bad_sides(side, message):
    with pytest.raises(InputError, match=message):
        annual(replace(DEEP, sides=(FoundationSide(**side),)), "2d")


@pytest.mark.slow
def test_the_example_exports(tmp_path):
    case = read_case(EXAMPLES / "walkout_house.toml")
    written = export(case, tmp_path / "house.fmu")
    year = written.model.run().hourly
    with running(written.path) as instance:
        for name in ("house.Q_total", "garage.T_air"):
            assert instance[name] == pytest.approx(year[name][-1])
    flat = estimate(replace(case, engine="2d")).annual.total
    assert written.model.annual_loss().total == pytest.approx(flat, rel=0.15)
