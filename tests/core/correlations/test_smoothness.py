"""More insulation never raises the loss, and a small change gives a small change, in
every engine.
"""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from basesimp import (
    Case,
    Climate,
    Construction,
    FloorInsulation,
    Foundation,
    Insulation,
    Skirt,
    Soil,
    StoreyAbove,
    WallInsulation,
)
from basesimp.adapters.engines import estimate
from tests.helpers.support import LONDON

# The values at which a system or a rule of the correlations changes are tried often.
RSIS = st.floats(0.02, 8) | st.sampled_from([0.299, 1.499, 3.499, 4.999])
SHEETS = {
    f"{side}_floor_insulation": st.builds(
        FloorInsulation, RSIS, width=st.none() | st.floats(0.2, 4), inset=st.floats(0, 0.4)
    )
    for side in ("above", "below")
}
SHEETS["thermal_break"] = st.builds(Insulation, RSIS)
SKIRTS = {
    f"{way}_skirt": st.builds(Skirt, RSIS, length=st.floats(0.2, 1.5))
    for way in ("vertical", "horizontal")
}
WALLS = {
    "interior_insulation": st.builds(WallInsulation, RSIS, to_depth=st.none() | st.floats(0, 2.3)),
    "exterior_insulation": st.builds(
        WallInsulation,
        RSIS,
        from_depth=st.none() | st.floats(-0.5, 0.2),
        to_depth=st.none() | st.floats(0.3, 2.3),
    ),
}


@st.composite
def cases(draw):
    wall = draw(st.sampled_from(["none", "concrete", "concrete", "wood"]))
    pieces = draw(
        st.fixed_dictionaries({}, optional=SHEETS | (SKIRTS if wall == "none" else WALLS))
    )
    assume(pieces)
    storey = StoreyAbove(draw(st.sampled_from(["brick", "non_brick"])))
    sizes = {} if wall == "none" else {"height": 2.5, "depth": draw(st.floats(0.7, 2.3))}
    built = Construction(wall=wall, storey_above=storey, **pieces)
    foundation = Foundation(construction=built, length=12.0, width=draw(st.floats(5, 11)), **sizes)
    soil = Soil(draw(st.floats(0.85, 1.9)), draw(st.floats(5, 15)))
    return Case(
        foundations=(foundation,), climate=Climate.from_monthly(LONDON), soil=soil, indoor=25.0
    )


def with_foundation(case, **changes):
    return replace(case, foundations=(replace(case.foundations[0], **changes),))


def improved(case, step):
    """The case with each size of each piece made better by `step`, one at a time."""
    built = case.foundations[0].construction
    for place, piece in built.insulation.items():
        for key, sign in {
            "rsi": 1,
            "width": 1,
            "length": 1,
            "to_depth": 1,
            "from_depth": -1,
        }.items():
            if getattr(piece, key, None) is not None:
                better = replace(piece, **{key: getattr(piece, key) + sign * step})
                yield with_foundation(case, construction=replace(built, **{place: better}))


def nudged(case, step):
    foundation, soil = case.foundations[0], case.soil
    yield from improved(case, step)
    for key in foundation.given("length", "width", "height", "depth"):
        yield with_foundation(case, **{key: getattr(foundation, key) + step})
    yield replace(case, soil=Soil(soil.conductivity + step, soil.water_table + step))
    yield replace(case, climate=Climate.from_monthly(np.add(LONDON, step)))


@pytest.mark.parametrize(
    ("engine", "examples", "changes"),
    [("basesimp", 250, 30), ("2d", 10, 30), ("3d", 3, 2)],
)
@pytest.mark.slow
def test_constructions(engine, examples, changes):
    """At most `changes` changes of each kind are tried on an example."""
    random = np.random.default_rng(1)

    def losses(cases):
        cases = list(cases)
        return [estimate(cases[n]).annual.total for n in random.permutation(len(cases))[:changes]]

    @settings(max_examples=examples)
    @given(cases(), st.floats(0.01, 1))
    def check(case, step):
        case = replace(case, engine=engine)
        loss = estimate(case).annual.total
        assert max(losses(improved(case, step))) <= 1.005 * loss
        if not np.allclose(losses(nudged(case, 0.002)), loss, rtol=0.01, atol=0):
            # A sheet that nearly closes a gap is steep. Unlike a jump, that shrinks with the step.
            path = [
                [estimate(one).annual.total for one in nudged(case, step)]
                for step in np.linspace(0, 0.002, 11).tolist()
            ]
            assert np.abs(np.diff(path, axis=0)).max() <= 0.005 * loss

    check()


@given(st.floats(-25, 28), st.floats(0, 25), st.floats(-3, 3))
def test_the_ground_follows_any_climate_smoothly(mean, amplitude, phase):
    air = mean - amplitude * np.cos(2 * np.pi * (np.arange(12) + 0.5) / 12 - phase)
    first, second = (Climate.from_monthly(air + change).ground for change in (0, 0.01))
    assert abs(first.swing - second.swing) + abs(first.mean - second.mean) < 0.05
    assert amplitude / 2 - 1e-9 <= first.amplitude <= 1.1 * amplitude + 1e-9


def test_a_saving_that_shrinks_between_two_fits_does_not_raise_the_loss():
    """By the fits alone, RSI 1 more on one of these pieces raises the loss by 1.2 %."""
    built = Construction(
        wall="none",
        above_floor_insulation=FloorInsulation(6.0),
        thermal_break=Insulation(6.0),
        vertical_skirt=Skirt(3.0, length=1.0),
        storey_above=StoreyAbove("brick"),
    )
    case = Case(
        foundations=(Foundation(construction=built, length=12.0, width=5.0),),
        climate=Climate.from_monthly(LONDON),
        soil=Soil(1.9, 5.0),
        indoor=25.0,
    )
    losses = [estimate(other).annual.total for other in improved(case, 1.0)]
    assert max(losses) <= 1.005 * estimate(case).annual.total
