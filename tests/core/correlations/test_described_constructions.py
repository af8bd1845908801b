"""The correlations on constructions whose pieces differ in RSI, with the solver as reference."""

from dataclasses import replace

import pytest

from basesimp import Construction, FloorInsulation, Foundation, Insulation, Skirt, WallInsulation
from basesimp.adapters import export, run
from tests.helpers.support import SIZE, case_of, running

INSIDE = Construction(wall="concrete", interior_insulation=WallInsulation(3.5))
ON_SLAB = Construction(wall="none", above_floor_insulation=FloorInsulation(3.5))
BARE = Construction(wall="concrete")


def described(construction, **settings):
    size = {"length": 12.0, "width": 8.0} if construction.is_slab else SIZE
    return case_of(Foundation(construction=construction, **size), **settings)


@pytest.mark.parametrize(
    ("base", "place", "piece"),
    [
        (INSIDE, "below_floor_insulation", FloorInsulation),
        (INSIDE, "above_floor_insulation", FloorInsulation),
        (
            replace(INSIDE, interior_insulation=WallInsulation(0.4)),
            "below_floor_insulation",
            FloorInsulation,
        ),
        (BARE, "below_floor_insulation", FloorInsulation),
        (BARE, "thermal_break", Insulation),
        (ON_SLAB, "vertical_skirt", Skirt),
    ],
)
def test_a_further_piece_saves_about_what_the_solver_finds(base, place, piece):
    def shares(engine):
        built = [
            base,
            *(replace(base, **{place: piece(rsi)}) for rsi in (0.05, 0.29, 0.31, 1, 2.5)),
        ]
        first, *others = (run(described(each, engine=engine)).annual.total for each in built)
        return [1, *(loss / first for loss in others)]

    ours = shares("basesimp")
    assert ours == sorted(ours, reverse=True)
    assert ours == pytest.approx(shares("2d"), abs=0.08)


def test_what_is_left_out_is_said():
    floor_only = replace(BARE, below_floor_insulation=FloorInsulation(1.8))
    assert "which ignores the insulation" in run(described(floor_only)).warnings[0]
    missed = run(described(replace(BARE, exterior_insulation=WallInsulation(2, from_depth=3))))
    assert missed.annual == run(described(BARE)).annual
    assert "cover none of the wall" in missed.warnings[0]


def test_an_fmu_keeps_the_construction_when_its_size_is_set(tmp_path):
    case = described(replace(INSIDE, below_floor_insulation=FloorInsulation(0.9)))
    longer = replace(case, foundations=(replace(case.foundations[0], length=15.0),))
    with running(export(case, tmp_path / "a.fmu").path, length=15.0) as instance:
        assert instance["Q_total"] == pytest.approx(run(longer).hourly["Q_total"][-1])


def test_nothing_exposed_loses_nothing():
    built = replace(INSIDE, below_floor_insulation=FloorInsulation(0.9))
    assert run(case_of(Foundation(construction=built, exposed_perimeter=0, **SIZE))).peak == 0
