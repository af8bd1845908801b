"""Which foundations of a site plan share one section in 2-D, and which paths that leaves out."""

from collections.abc import Mapping

import numpy as np

from basesimp.description.construction import FLOOR_PLACES, whole_floor_rsi
from basesimp.description.site_plan import SitePlan, lines_of
from basesimp.year import held_hourly

from ..geometry.contour_lengths import exposed_sides
from ..geometry.floor_sectors import contour_along
from ..geometry.solid import STEP
from .drawn_foundation import DrawnFoundation

# Rooms that never differ by more than this (K) pass too little heat to warn of.
_ALIKE = 0.5


def section_groups(plan: SitePlan, parts: Mapping[int, DrawnFoundation]) -> list[list[int]]:
    """Groups of touching foundations that are built alike, the most exposed of each first.

    One with no exposed edge needs only the same floor as its neighbour.
    """
    group = {index: [index] for index in plan.floors}
    exposed = {index: plan.exposed_length(index) for index in plan.floors}
    shared = [side for side in plan.sides if side.neighbour is not None]
    for side in sorted(shared, key=lambda side: -side.length):
        first, second = group[side.foundation], group[side.neighbour or 0]
        has_edges = bool(exposed[first[0]] and exposed[second[0]])
        likeness = _build if has_edges else _floor
        if first is not second and likeness(parts[first[0]]) == likeness(parts[second[0]]):
            joined = sorted(first + second, key=lambda index: (-exposed[index], index))
            group |= dict.fromkeys(joined, joined)
    return list({members[0]: members for members in group.values()}.values())


def _build(part: DrawnFoundation) -> object:
    """Say how it is built. Sectors cannot tell kinds of wall apart, so a mix is unique."""
    (first, *others) = part.kinds
    return part.index if others else (first.construction, first.height, first.depth, first.level)


def _floor(part: DrawnFoundation) -> object:
    built = part.construction
    whole = [whole_floor_rsi(built, place) for place in FLOOR_PLACES]
    return built.floor_layers, whole, part.level


def missed_paths(
    plan: SitePlan, parts: Mapping[int, DrawnFoundation], groups: list[list[int]]
) -> list[str]:
    """A warning for each kind of path between foundations that the sections lack."""
    group_of = {index: number for number, group in enumerate(groups) for index in group}
    edges = [lines_of(exposed_sides(plan, group)) for group in groups]
    case = parts[groups[0][0]].case
    years = {room: held_hourly(year) for room, year in case.temperatures.items()}
    # The year of a floating room is only a first guess, which is the same for all of them.
    floating = {room.name for room in case.rooms if room.floats}
    found: dict[str, dict[str, None]] = {}
    for side in plan.sides:
        if side.neighbour is None or side.neighbour < side.foundation:
            continue
        own, other = parts[side.foundation], parts[side.neighbour]
        is_unlike = np.abs(years[own.room] - years[other.room]).max() > _ALIKE or (
            own.room != other.room and not floating.isdisjoint([own.room, other.room])
        )
        if abs(own.level - other.level) >= STEP:
            reason = "leaves out the wall and the soil between floors at unlike depths"
        elif group_of[own.index] != group_of[other.index]:
            reason = "passes no heat through the soil between unlike constructions"
        elif is_unlike and (
            edges[group_of[own.index]].is_empty
            or contour_along(side, edges[group_of[own.index]]) is None
        ):
            reason = "misses heat that passes sideways between rooms of unlike temperature"
        else:
            continue
        found.setdefault(reason, {})[f"{own.label} and {other.label}"] = None
    return [
        f"the 2d engine {reason}, as between {next(iter(pairs))}"
        + (f" ({len(pairs)} such pairs)" if len(pairs) > 1 else "")
        + "; use --engine 3d"
        for reason, pairs in found.items()
    ]
