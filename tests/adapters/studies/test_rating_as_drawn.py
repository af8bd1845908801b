"""A rating follows the drawing, and not how it was typed, where it stands or what its plan is."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from basesimp import (
    Block,
    Climate,
    Construction,
    FloorInsulation,
    Foundation,
    Insulation,
    Layer,
    Skirt,
    Soil,
    StoreyAbove,
    WallInsulation,
)
from basesimp.adapters import build_model, rate, read_case
from basesimp.year import MONTH_HOURS
from tests.helpers.support import EXAMPLES, FAULTS, case_of

RATINGS = FAULTS / "ratings"
K = 0.035


def rated(case, **keys):
    (own,) = case.foundations
    changed = replace(own, construction=replace(own.construction, **keys))
    return rate(replace(case, foundations=(changed,)), corner=False).foundations[0]


def test_a_wall_that_is_drawn_with_blocks():
    one = rated(read_case(RATINGS / "drawn-wall.toml"))
    assert (one.psi, one.steady) == (pytest.approx(0.112, abs=0.005), pytest.approx(16.1, abs=0.2))


def test_sheets_are_joined_and_may_lap_the_wall():
    raft = read_case(RATINGS / "raft-edge.toml")
    assert rated(raft).psi == pytest.approx(0.192, abs=0.005)
    assert rated(raft, insulation_lap=0.1).psi == pytest.approx(0.120, abs=0.005)


def test_run_has_the_joined_sheets_too():
    raft = read_case(RATINGS / "raft-edge.toml", engine="2d")
    (own,) = raft.foundations
    corner = Block((0, 0.1), (0, 0.2), material="insulation", conductivity=0.1 / 2.9)
    filled = replace(own, construction=replace(own.construction, blocks=(corner,)))
    losses = (
        build_model(replace(raft, foundations=(f,))).annual_loss().total for f in (own, filled)
    )
    assert next(losses) == pytest.approx(next(losses), rel=1e-6)


def test_an_unstated_soil_is_the_standards_but_for_the_site():
    case = read_case(RATINGS / "bare-slab.toml")
    rating = rate(case, corner=False)
    (one,), site = rating.foundations, rated(replace(case, soil=Soil(0.85)))
    assert one.u_value == pytest.approx(0.83, abs=0.01)
    assert "take the standard's 2.0 W/mK" in rating.warnings[0]
    assert (one.f_factor, one.plain_floor) == (site.f_factor, site.plain_floor)


def test_the_rated_f_factor_belongs_to_the_construction():
    case = read_case(RATINGS / "warm-f-factor.toml")
    small = replace(case.foundations[0], length=7.0, width=6.0, exposed_perimeter=9.0)
    cold = Climate.from_monthly(np.linspace(-20, 10, 12))
    one, other = (
        rated(case),
        rated(replace(case, foundations=(small,), climate=cold, soil=Soil(3.0), indoor=15.0)),
    )
    assert one.f_factor_rated == other.f_factor_rated
    assert other.f_factor > 1.5 * one.f_factor


def test_the_formulas_psi_makes_their_sum_right():
    one = rated(read_case(RATINGS / "raft-edge.toml"))
    assert one.area * one.iso13370.u_value + one.perimeter * one.iso13370.psi == pytest.approx(
        one.steady
    )
    # ISO 13370's formula by hand, for 12 × 8 m. The wall reaches down past 0.4 m of floor.
    thickness = 0.3 + 2 * (0.17 + 0.2 / 1.73 + 5.7 + 0.04)
    outside = 96 * 2 / (0.457 * 4.8 + thickness) + 40 * 0.4 / 7.17
    one = rated(read_case(RATINGS / "raft-edge.toml"), thermal_break=None)
    assert outside + 40 * one.iso13370.psi_outside == pytest.approx(one.steady)


def test_ground_temperatures_reproduce_run_room_by_room():
    case = read_case(EXAMPLES / "house_and_garage.toml")
    rating, year = rate(case, corner=False), build_model(case).run()
    assert "exposed_perimeter" not in "".join(rating.warnings)
    for one, room in zip(rating.foundations, year.rooms, strict=True):
        floor = one.plain_floor
        conductance = floor.floor_area / floor.floor_rsi + floor.wall_area / (floor.wall_rsi or 1)
        lost = (
            conductance * (room.monthly_temperatures - floor.monthly_ground) * MONTH_HOURS * 3.6e-6
        )
        assert lost == pytest.approx(
            room.monthly.below_grade if floor.wall_rsi else room.monthly.total
        )
        assert rating.ground_by_room[room.name] == floor.monthly_ground


def sheet(kind, thickness, **more):
    return kind(thickness / K, thickness, **more)


def block(x, depth):
    return Block(x, depth, material="insulation")


def concrete(thickness):
    return Layer(thickness, material="concrete")


def foam(thickness):
    return Layer(thickness, material="insulation")


def slabs(under, edge, wall, strip):
    """A raised slab by keys, by blocks, and by layers."""
    plain = {"wall": "none", "slab_above_grade": 0.1}
    storey = StoreyAbove(thickness=wall, rsi=wall / K)
    outside = {"thermal_break": sheet(Insulation, edge), "vertical_skirt": sheet(Skirt, edge)}
    floor = sheet(FloorInsulation, under, width=strip)
    yield Construction(**plain, **outside, storey_above=storey, below_floor_insulation=floor), {}
    blocks = (
        block((-wall, 0), (-0.4, -0.1)),
        block((0, edge), (-0.1, 0.6)),
        block((-(strip or 9), 0), (0, under)),
    )
    yield Construction(**plain, storey_above=StoreyAbove(thickness=0.05), blocks=blocks), {}
    layered = (
        {"below_floor_insulation": floor} if strip else {"floor": (concrete(0.1), foam(under))}
    )
    skirt = {"vertical_skirt": sheet(Skirt, edge, length=0.6 if strip else 0.6 - under)}
    storey = StoreyAbove(layers=(foam(wall / 2), foam(wall / 2)))
    yield Construction(**plain, **outside | skirt, **layered, storey_above=storey), {}


def basements(outer, inner, above):
    """A lined basement by keys, by blocks, and with its outside sheet and its carpet as layers."""
    sizes, lining = {"height": 2.4, "depth": 1.9}, sheet(WallInsulation, inner)
    storey = StoreyAbove(thickness=0.2 + outer, overhang=outer)
    sheets = {"exterior_insulation": sheet(WallInsulation, outer), "interior_insulation": lining}
    carpet = sheet(FloorInsulation, above)
    yield (
        Construction(wall="concrete", storey_above=storey, above_floor_insulation=carpet, **sheets),
        sizes,
    )
    blocks = (
        block((0, outer), (-0.5, 2.0)),
        block((-0.2 - inner, -0.2), (-0.5, 1.9)),
        block((-9, -0.2), (1.9 - above, 1.9)),
    )
    yield Construction(wall="concrete", storey_above=storey, blocks=blocks), sizes
    layers = {"wall": (concrete(0.2), foam(outer)), "floor": (foam(above), concrete(0.1))}
    wider = {
        "length": 12 + 2 * outer,
        "width": 8 + 2 * outer,
        "height": 2.4 - above,
        "depth": 1.9 - above,
    }
    yield Construction(**layers, interior_insulation=lining), wider


THICKNESS = st.integers(3, 20).map(lambda cm: cm / 100)


@pytest.mark.slow
@settings(max_examples=8)
@given(
    st.builds(slabs, THICKNESS, THICKNESS, st.floats(0.1, 0.4), st.sampled_from([None, 0.6, 1.2]))
    | st.builds(basements, THICKNESS, THICKNESS, st.floats(0.01, 0.05))
)
def test_one_section_typed_in_three_ways_has_one_psi(ways):
    foundations = [
        Foundation(construction=built, **{"length": 12, "width": 8} | sizes)
        for built, sizes in ways
    ]
    first, *others = rate(case_of(*foundations, soil=Soil(2.0)), corner=False).foundations
    for other in others:
        assert (other.psi, other.psi_outside) == pytest.approx(
            (first.psi, first.psi_outside), abs=0.005
        )
        assert other.iso13370.psi == pytest.approx(first.iso13370.psi, abs=0.005)
