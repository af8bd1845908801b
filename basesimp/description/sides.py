"""A foundation's sides as kinds of level edge, each a foundation that is the same all round."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from ..errors import InputError, located
from ..units import amount
from .construction import FLOOR_PLACES, WALL_PLACES, Construction, whole_floor_rsi
from .foundation import Foundation, FoundationSide
from .systems import SystemTable

# In m. A sloping side is cut into level stretches whose grades differ by at most this.
SECTION_RISE, SOLID_RISE = 0.6, 0.2
# In m. As the grade rises along a side, a pony wall steps up to stay this far above it.
_UPSTAND = 0.2
# In m. So little is left over only by rounding.
_NO_LENGTH = 0.01


class Kind(NamedTuple):
    """One kind of side: a `share` of the exposed edge that is built as all of `foundation` is.

    Its `grade` lies this far (m) above that of the foundation which has the sides. `name` says in
    words where it is, and is empty where all the edge is of one kind.
    """

    foundation: Foundation
    share: float = 1.0
    grade: float = 0.0
    name: str = ""


def kinds_of(foundation: Foundation, systems: SystemTable) -> list[Kind]:
    """Group a foundation's sides into kinds that are built alike. The shares sum to 1."""
    if not foundation.sides or (exposed := foundation.exposed_length) < _NO_LENGTH:
        return [Kind(without_sides(foundation))]
    found: list[Kind] = []
    for number, side in enumerate(foundation.sides, 1):
        with located(f"sides[{number}]"):
            stretches = level_stretches(foundation, side, systems, SECTION_RISE)
        share = length_of(side, foundation) / exposed / len(stretches)
        for place, kind in enumerate(stretches, 1):
            part = f", part {place} of {len(stretches)}" if len(stretches) > 1 else ""
            found.append(kind._replace(share=share, name=f"side {number}{part}"))
    if (rest := 1 - sum(kind.share for kind in found)) * exposed > _NO_LENGTH:
        found.insert(0, Kind(without_sides(foundation), rest, name="the other sides"))
    kinds = _with_openings(foundation, _joined([kind for kind in found if kind.share]), systems)
    return kinds if len(kinds) > 1 else [kinds[0]._replace(name="")]


def without_sides(foundation: Foundation) -> Foundation:
    return replace(foundation, sides=()) if foundation.sides else foundation


def length_of(side: FoundationSide, foundation: Foundation) -> float:
    """Find a side's exposed length in m."""
    exposed = set(side.edges) - set(foundation.unexposed_edges)
    return side.length or sum(math.dist(*foundation.edges[number - 1]) for number in exposed)


def level_stretches(
    foundation: Foundation, side: FoundationSide, systems: SystemTable, rise: float
) -> list[Kind]:
    """Cut a side, from its start, into level stretches of equal length. A level side is one."""
    plain = _built_as(without_sides(foundation), side, systems)
    own_depth = floor_depth(foundation, systems)
    first, last = depths_of(side, own_depth)
    count = max(math.ceil(abs(last - first) / rise - 1e-9), 1)
    if not is_slab(plain, systems) and max(first, last) > (plain.height or 0.0) + 1e-9:
        raise InputError(f"depth is {amount(max(first, last), 'm')}, more than the wall's height")
    stretches = []
    for place in range(count):
        depth = round(first + (last - first) * (place + 0.5) / count, 9)
        level = plain if abs(depth - own_depth) < 1e-9 else _at_depth(plain, depth)
        if not is_slab(level, systems):
            if first != last or side.pony_wall is None:
                level = _with_stepped_pony_wall(level, min(first, last))
            # This refuses a wall that does not reach the grade.
            level.height_and_depth(is_slab=False)
        stretches.append(Kind(level, grade=depth - own_depth))
    return stretches


def depths_of(side: FoundationSide, own_depth: float) -> tuple[float, float]:
    """Give the floor's depth below grade in m, at the side's start and at its end."""
    depth = own_depth if side.depth is None else side.depth
    return depth if isinstance(depth, tuple) else (depth, depth)


def is_slab(foundation: Foundation, systems: SystemTable) -> bool:
    return (foundation.construction or systems[foundation.system or 0].layout).is_slab


def floor_depth(foundation: Foundation, systems: SystemTable) -> float:
    """Find the floor's depth in m below the foundation's own grade, negative above it."""
    if foundation.construction and foundation.construction.slab_above_grade is not None:
        return -foundation.construction.slab_above_grade
    return foundation.height_and_depth(is_slab(foundation, systems))[1]


def mean_grade(foundation: Foundation, systems: SystemTable) -> float:
    """Find the mean grade along the exposed edge, in m above the foundation's own."""
    if not foundation.sides:
        return 0.0
    return sum(kind.share * kind.grade for kind in kinds_of(foundation, systems))


def _built_as(foundation: Foundation, side: FoundationSide, systems: SystemTable) -> Foundation:
    keys: dict[str, Any] = {"pony_wall": side.pony_wall or foundation.pony_wall}
    if side.height is not None:
        keys["height"] = side.height
    if not side.construction:
        return replace(foundation, **keys)
    own = foundation.construction or systems[foundation.system or 0].layout.construction(
        foundation.rsi or 0.0, foundation.overlap or 0.0
    )
    if (changed := _changed(own, dict(side.construction))) != own:
        keys |= {"construction": changed, "system": None, "rsi": None, "overlap": None}
        keys["depth"] = (
            None if changed.slab_above_grade is not None else floor_depth(foundation, systems)
        )
        if changed.is_slab and side.height is None:
            keys["height"] = None
    return replace(foundation, **keys)


def _changed(own: Construction, changes: dict[str, Any]) -> Construction:
    if changes.get("wall", own.wall) in ("none", ()):
        changes = dict.fromkeys((*WALL_PLACES, "wall_below_floor")) | changes
    changed = replace(own, **changes)
    for place in FLOOR_PLACES:
        if whole_floor_rsi(changed, place) != whole_floor_rsi(own, place):
            raise InputError(
                f"construction.{place} changes what covers the whole floor; a side may change only "
                "a strip with a width"
            )
    return changed


def _at_depth(foundation: Foundation, depth: float) -> Foundation:
    built = foundation.construction
    if built and built.slab_above_grade is not None:
        built = replace(built, slab_above_grade=None)
    return replace(foundation, depth=depth, construction=built)


def _with_stepped_pony_wall(foundation: Foundation, least_depth: float) -> Foundation:
    pony, height = foundation.pony_wall, foundation.height
    if pony is None or height is None:
        return foundation
    upstand = min(max(height - pony.height - least_depth, 0.0), _UPSTAND)
    room = max(height - (foundation.depth or 0.0) - upstand, 0.0)
    if pony.height <= room + 1e-9:
        return foundation
    return replace(foundation, pony_wall=replace(pony, height=room))


def _joined(kinds: list[Kind]) -> list[Kind]:
    total, joined = sum(kind.share for kind in kinds), list[Kind]()
    for kind in kinds:
        like = (n for n, other in enumerate(joined) if other.foundation == kind.foundation)
        if (place := next(like, None)) is None:
            joined.append(kind._replace(share=kind.share / total))
        else:
            joined[place] = joined[place]._replace(share=joined[place].share + kind.share / total)
    return joined


def _with_openings(foundation: Foundation, kinds: list[Kind], systems: SystemTable) -> list[Kind]:
    """Share out the openings, so they take the same share of every kind's wall above grade."""
    if not foundation.openings:
        return kinds
    rises = [kind.foundation.wall_above_grade(is_slab(kind.foundation, systems)) for kind in kinds]
    mean = sum(kind.share * rise for kind, rise in zip(kinds, rises, strict=True)) or 1.0
    areas: Iterator[float] = (min(foundation.openings * rise / mean, 1e6) for rise in rises)
    return [
        kind._replace(foundation=replace(kind.foundation, openings=next(areas))) for kind in kinds
    ]
