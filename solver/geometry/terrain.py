"""Ground that is not level: the air over it, and the banks between columns of unlike grade."""

import numpy as np

from basesimp.description.materials import Material
from basesimp.year import Flags, Floats, Indices

from .drawing import GROUND, Earth
from .mesh import fills_of
from .section import Fill, Section, Space


def _is_outdoors(fill: Fill) -> bool:
    return isinstance(fill, Space) and fill.base is not None and fill.base.name == GROUND


def open_to_the_sky(painted: Indices, section: Section, x: Floats, heights: Floats) -> None:
    """Paint outdoor air above a low section, since higher ground beside it may face that air."""
    outdoors = [_is_outdoors(fill) for fill in fills_of(section)].index(True)
    painted[np.outer((x > 0) & (x < section.x[1]), heights > section.y[1])] = outdoors


def cover_banks(kinds: Indices, fills: list[Fill]) -> None:
    """Make upright faces of soil into ground surface, as the slope that they stand for is.

    Air that also touches a wall stays air. It is only a sliver, as cells are finest there.
    """
    is_air = np.array([_is_outdoors(fill) for fill in fills])[kinds]
    is_soil = np.array([isinstance(fill, Earth) for fill in fills])[kinds]
    is_built = np.array([isinstance(fill, Material) for fill in fills])[kinds] & ~is_soil
    air = next(fill for fill in fills if _is_outdoors(fill))
    assert isinstance(air, Space)
    kinds[is_air & _beside(is_soil) & ~_beside(is_built)] = len(fills)
    fills.append(Space(air.base, air.base))


def _beside(cells: Flags) -> Flags:
    """Whether a cell has one of these next to it, on the same level."""
    around = np.pad(cells, ((1, 1), (1, 1), (0, 0)))
    return around[:-2, 1:-1] | around[2:, 1:-1] | around[1:-1, :-2] | around[1:-1, 2:]


def unlikeness(section: Section, other: Section | None) -> float:
    """Score how two sections differ: 1 for each part that one lacks, and for each m of grade."""
    if other is None:
        return 0.0
    materials = (
        {r.fill for r in one.regions if isinstance(r.fill, Material)} for one in (section, other)
    )
    grades = (next(r.y[0] for r in one.regions if _is_outdoors(r.fill)) for one in (section, other))
    return round(len(next(materials) ^ next(materials)) + abs(next(grades) - next(grades)), 6)
