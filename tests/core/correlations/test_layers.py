"""One construction, typed as layers and as insulation keys."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from basesimp import (
    Construction,
    FloorInsulation,
    Foundation,
    InputError,
    Insulation,
    Layer,
    StoreyAbove,
    WallInsulation,
)
from basesimp.adapters import read_case
from basesimp.adapters.engines import estimate
from tests.helpers.support import FAULTS, case_of

THICKNESS = st.sampled_from([0.0, 0.025, 0.05, 0.065, 0.1])


def layers(before, concrete, after):
    sizes = ((before, "insulation"), (concrete, "concrete"), (after, "insulation"))
    return tuple(Layer(size, material=name) for size, name in sizes if size)


def sheet(kind, thickness):
    return kind(thickness / 0.035, thickness) if thickness else None


@given(
    THICKNESS, THICKNESS, THICKNESS, THICKNESS, st.floats(6, 14), st.floats(1, 2.2), st.booleans()
)
def test_layers_equal_keys(inside, outside, above, below, width, depth, is_slab):
    """The room is the same. A plan is measured outside layers, and a depth to their top."""
    if is_slab:
        # A slab's edge lies under the wall, where only its layers run on.
        inside = outside = above = 0.0
    layered = Construction(
        wall="none" if is_slab else layers(inside, 0.2, outside), floor=layers(above, 0.1, below)
    )
    keyed = Construction(
        wall="none" if is_slab else "concrete",
        interior_insulation=sheet(WallInsulation, inside),
        thermal_break=sheet(Insulation, inside),
        exterior_insulation=sheet(WallInsulation, outside),
        above_floor_insulation=sheet(FloorInsulation, above),
        below_floor_insulation=sheet(FloorInsulation, below),
    )
    if not is_slab:
        # The wall above stands on all of a wall's layers, so it must cover the sheets too.
        above_all = StoreyAbove(overhang=outside, thickness=inside + 0.2 + outside)
        keyed = replace(keyed, storey_above=above_all)

    def foundation(built, wider, lower):
        sizes = {} if is_slab else {"height": 2.4 + lower, "depth": depth + lower}
        return Foundation(construction=built, length=14 + wider, width=width + wider, **sizes)

    pair = foundation(layered, 2 * outside, 0.0), foundation(keyed, 0.0, above)
    for engine, tolerance in (("2d", 0.03), ("basesimp", 0.1)):
        first, second = (estimate(case_of(one, engine=engine)).annual.total for one in pair)
        assert first == pytest.approx(second, rel=tolerance)


def test_an_insulated_form_wall():
    loss = estimate(read_case(FAULTS / "cases" / "layered-wall.toml")).annual.total
    assert loss == pytest.approx(16.7, rel=0.1)


@pytest.mark.parametrize("engine", ["basesimp", "2d"])
def test_a_layer_by_its_resistance_and_several_sheets(engine):
    def loss(**parts):
        built = Construction(wall="none", **parts)
        return estimate(
            case_of(Foundation(construction=built, length=12, width=8), engine=engine)
        ).annual.total

    slab, carpet = (
        Layer(0.1, material="concrete"),
        Layer(0.035, material="insulation", conductivity=0.1),
    )
    assert loss(floor=(Layer(rsi=0.35), slab)) == pytest.approx(loss(floor=(carpet, slab)))
    whole = loss(below_floor_insulation=FloorInsulation(3.0, 0.1))
    halves = FloorInsulation(1.0, 0.05), FloorInsulation(2.0, 0.05)
    strips = FloorInsulation(3.0, 0.1, width=1.2), FloorInsulation(3.0, 0.1, inset=1.2)
    for sheets in (halves, strips):
        assert loss(below_floor_insulation=sheets) == pytest.approx(whole, rel=0.01)


def test_a_layer_needs_one_of_the_two():
    with pytest.raises(InputError, match="thickness, or its rsi"):
        Layer(material="wood")
    with pytest.raises(InputError, match="not both"):
        Layer(0.1, rsi=1.0, conductivity=0.5)
