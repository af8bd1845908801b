"""Cases that once failed, and any case within the stated ranges: a result or a clear error."""

import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from basesimp import Construction, Foundation, InputError, Link, Room, ShapeFactors
from basesimp.adapters import build_model, rate, read_case, run
from basesimp.adapters.engines import estimate
from basesimp.adapters.formats.case_file import case_from
from tests.helpers.support import DAY, EXAMPLES, FAULTS, LONDON, YEAR, case_of

CASES = FAULTS / "cases"


def test_a_floor_heated_in_btu():
    assert run(read_case(CASES / "heated-floor.toml")).heated_floors.supplied == pytest.approx(
        34.1, abs=0.05
    )


@pytest.mark.parametrize("engine", ["2d", pytest.param("3d", marks=pytest.mark.slow)])
def test_stem_walls(engine):
    flush = read_case(CASES / "flush-stem-wall.toml", engine=engine)
    (own,) = flush.foundations

    def loss(**keys):
        return estimate(replace(flush, foundations=(replace(own, **keys),))).annual.total

    assert loss() == pytest.approx(loss(height=0.001), rel=0.01)
    barely = replace(own.construction, slab_above_grade=0.001)
    assert loss(construction=barely, depth=None) == pytest.approx(loss(), rel=0.02)
    # A raised floor loses what a raised slab does, but for a little more concrete in the ground.
    raised = estimate(read_case(CASES / "raised-stem-wall.toml", engine=engine)).annual.total
    slab = loss(
        construction=Construction(wall="none", slab_above_grade=0.3), height=None, depth=None
    )
    assert raised == pytest.approx(slab, rel=0.05)


@pytest.mark.parametrize(
    "name", ["flush-stem-wall", "raised-stem-wall", "layer-by-rsi", "two-floor-sheets"]
)
def test_every_command_takes_it(name):
    case = read_case(CASES / f"{name}.toml")
    assert run(replace(case, engine="basesimp")).annual.total > 0
    assert rate(case, corner=False).foundations[0].f_factor > 0


def test_day_first_months():
    year = read_case(CASES / "monthly-day-first.toml").indoor
    typed = np.loadtxt(CASES / "monthly-day-first.csv", delimiter=",", skiprows=1, usecols=1)
    assert year[24 * (np.arange(12) * 30 + 20)].tolist() == typed.tolist()


@pytest.mark.parametrize("engine", ["basesimp", "2d"])
def test_a_garage_alone(engine):
    case = read_case(CASES / "detached-garage.toml", engine=engine)
    assert "it has no links" in run(case).warnings[0]
    linked = replace(case.rooms[0], links=(Link("outdoors", 90.0),), gains=100.0)
    result = run(replace(case, rooms=(linked,)))
    factors, to_air = result.foundations[0].shape_factors, 90 + 0.33 * 2 * 240
    to_air, to_ground = to_air + factors.above_grade, factors.below_grade_average
    drive = to_air * case.climate.mean_air + to_ground * case.climate.ground.mean + 100
    assert result.hourly["garage.T_air"].mean() == pytest.approx(
        drive / (to_air + to_ground), abs=1e-6
    )


def test_a_chain_of_floating_rooms_is_conductances_in_series():
    rooms = (
        Room("house", 20.0),
        Room("porch", "floating", links=(Link("house", 30.0),)),
        Room("garage", "floating", links=(Link("porch", 60.0), Link("outdoors", 90.0))),
    )
    floor = Foundation(room="garage", shape_factors=ShapeFactors(30.0, 0.0, 0.0, 0.0))
    case = case_of(floor, rooms=rooms)
    wanted = (20 - case.climate.mean_air) / (1 / 30 + 1 / 60 + 1 / 120) * YEAR / 1e9
    for found in (run(case).annual, estimate(case).annual):
        assert (found.above_grade, found.below_grade) == pytest.approx((wanted, 0), abs=1e-9)


def test_the_rooms_come_before_their_sum(cli):
    words = "run", EXAMPLES / "house_and_garage.toml", "--engine=2d"
    text = cli(*words)[1]
    assert text.index("garage  ") < text.index("Year")
    assert "annual_GJ" in json.loads(cli(*words, "--json")[1])


def test_storeys_on_top_of_each_other_are_refused():
    plan = {"system": "BCNN_2", "outline": ((0, 0), (9, 0), (9, 8), (0, 8))}
    upper, lower = (Foundation(room=n, height=d, depth=d, **plan) for n, d in (("a", 3), ("b", 6)))
    with pytest.raises(InputError, match="storeys on top of each other"):
        run(case_of(upper, lower, rooms=(Room("a"), Room("b"))))


def value(low, usual, high):
    """Mostly the usual, so that many cases get as far as the solver."""
    return st.sampled_from([usual] * 4 + [low, high])


def table(required=None, **optional):
    return st.fixed_dictionaries(required or {}, optional=optional)


RSI, DEPTH, SIZE = value(0, 2, 100), value(0, 1.5, 30), value(0.1, 9, 1000)
SHEET = table({"rsi": RSI}, thickness=value(0.001, 0.1, 1))
LAYERS = st.lists(
    table(
        {"thickness": value(0.001, 0.15, 3), "material": st.just("concrete")},
        conductivity=value(1e-6, 1, 500),
    )
    | table({"rsi": value(0.001, 1, 100)}),
    max_size=2,
)
ON_FLOOR = table({"rsi": RSI}, width=value(0.01, 1, 1000), inset=value(0, 0.2, 1000))
SKIRT = table({"rsi": RSI}, length=value(0.01, 0.6, 30))
ANYWHERE = {
    "floor": st.sampled_from(["soil", "wood"]) | LAYERS,
    "footing": table(width=value(0.05, 0.5, 5), thickness=value(0.01, 0.2, 5)),
    "storey_above": table(height=value(0.05, 0.3, 3), thickness=value(0.02, 0.2, 1)),
    "above_floor_insulation": ON_FLOOR,
    "below_floor_insulation": st.lists(ON_FLOOR, max_size=2),
    "thermal_break": SHEET,
    "vertical_skirt": SKIRT,
    "horizontal_skirt": SKIRT,
}
WALLED = table(
    {"wall": st.just("concrete") | LAYERS},
    interior_insulation=SHEET,
    exterior_insulation=table({"rsi": RSI}, to_depth=value(-30, 0, 30)),
    wall_below_floor=value(0, 0.5, 10),
    **ANYWHERE,
)
PLAN = {"length": SIZE, "width": SIZE}
EXTRAS = {
    "exposed_perimeter": value(0, 20, 0.4),
    "pony_wall": table({"height": value(0, 0.4, 30), "rsi": RSI}),
    "openings": value(0, 2, 1e6),
    "floor_heating": table({"flux": value(0, 20, 1000)}, depth=value(0.001, 0.05, 3)),
    "sides": table({"length": value(0.001, 0.3, 9), "depth": value(0, [0, 1], 30)}),
}
SLAB = table({"wall": st.just("none")}, slab_above_grade=value(0, 0.2, 3), **ANYWHERE)
SYSTEMS = st.sampled_from(["BCIN_1", "BCCN_1", "SCB_25", "SCN_1"])
HEIGHTS = {"height": value(0, 2.4, 30), "depth": DEPTH}
DOCUMENTS = table(
    {
        "foundation": table(PLAN | HEIGHTS | {"construction": WALLED}, **EXTRAS)
        | table(PLAN | {"construction": SLAB}, **EXTRAS)
        | table(PLAN | HEIGHTS | {"system": SYSTEMS, "rsi": RSI}, overlap=DEPTH, **EXTRAS),
        "soil": table(
            conductivity=value(0.01, 1.5, 20),
            water_table=value(0.1, 6, 1000),
            groundwater=st.just("still"),
            neighbour_distance=value(0.2, 4, 1000),
        ),
        "films": table(wall=value(0.1, 8, 1e6), floor=value(0.1, 8, 1e6)),
    }
)


@pytest.mark.parametrize(
    ("width", "built"),
    [
        (9, {"above_floor_insulation": 2, "storey_above": {"height": 0.05}}),
        (0.3, {"wall": [{"material": "concrete", "thickness": 0.01}]}),
    ],
)
def test_a_drawing_with_no_air_in_it(width, built, tmp_path):
    built = {"wall": "none", "slab_above_grade": 0} | built
    document = {"engine": "2d", "climate": {"monthly_air": list(LONDON)}}
    document["foundation"] = {"length": 9, "width": width, "construction": built}
    with pytest.raises(InputError, match="leaves no room"):
        run(case_from(document, tmp_path))


@pytest.mark.parametrize(
    ("engine", "examples"), [("basesimp", 120), ("2d", 50), ("field", 15), ("3d", 8)]
)
@pytest.mark.slow
def test_no_case_ends_in_a_traceback(engine, examples, tmp_path):
    results = []

    @settings(max_examples=examples)
    @given(DOCUMENTS)
    def check(document):
        document |= {"engine": engine, "climate": {"monthly_air": list(LONDON)}}
        document["solver"] = {"resolution": "coarse", "time_step": 5 * DAY}
        try:
            case = case_from(document, tmp_path)
            result = run(case) if engine in ("basesimp", "2d") else build_model(case).run()
            if engine == "2d" and len(results) % 4 == 0:
                rate(case, corner=False)
        except InputError:
            return
        results.append(result.annual.total)
        assert np.isfinite(result.hourly["Q_total"]).all()

    check()
    assert len(results) > examples / 5
