"""Floors as a model draws them, made into outlines that touch but do not overlap.

EnergyPlus takes a floor's polygon as its inside face, and a case is measured outside the wall. So
each exposed side moves outwards by the thickness of what stands on it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from basesimp.description.construction import Construction
from basesimp.description.foundation import Foundation
from basesimp.description.plan import Outline, edges_of
from basesimp.description.site_plan import TOUCHING, Side, SitePlan, lines_of

# In m: corners this close are one, and a gap this narrow between two floors is a wall.
_SAME_CORNER, _WIDEST_GAP = 0.03, 0.5
_SQUARE = {"cap_style": "flat", "join_style": "mitre"}


class Footprint(NamedTuple):
    """A floor as seen from above, with its walls.

    `party_walls` are the lines of the zone's walls that face neither soil nor outdoor air.
    """

    floor: shapely.Geometry
    wall_thickness: float
    party_walls: shapely.Geometry


class Drawn(NamedTuple):
    """One foundation's plan. `exposed` is the m of exposed edge before it was moved outwards."""

    outline: Outline
    courtyards: tuple[Outline, ...]
    unexposed_edges: tuple[int, ...]
    exposed: float


def overlap_share(footprints: Sequence[Footprint]) -> float:
    floors = [footprint.floor for footprint in footprints]
    return float(1 - shapely.union_all(floors).area / shapely.area(floors).sum())


def drawn_plans(footprints: Sequence[Footprint]) -> list[list[Drawn]]:
    """Draw a plan for each separate piece of each footprint.

    Earlier footprints keep what two of them claim.
    """
    floors = _without_gaps(_snapped([footprint.floor for footprint in footprints]))
    pieces = [(n, piece) for n, floor in enumerate(floors) for piece in _polygons(floor)]
    any_slab = Construction(wall="none")
    rings = (_rings(piece) for _, piece in pieces)
    plan = SitePlan.of(
        {
            n: Foundation(construction=any_slab, outline=outline, courtyards=tuple(holes))
            for n, (outline, *holes) in enumerate(rings)
        }
    )
    owners = [footprints[number] for number, _ in pieces]
    outer = [side for side in plan.sides if side.neighbour is None]
    sheltered = [s for s in outer if _lies_along(s, owners[s.foundation].party_walls, 0.1)]
    exposed = [side for side in outer if side not in sheltered]
    grown = _grown([piece for _, piece in pieces], exposed, [o.wall_thickness for o in owners])
    plans: list[list[Drawn]] = [[] for _ in footprints]
    for index, ((number, _), floor) in enumerate(zip(pieces, grown, strict=True)):
        outline, *holes = _rings(max(_polygons(floor), key=lambda piece: piece.area))
        shelter = lines_of([side for side in sheltered if side.foundation == index])
        edges = enumerate(edges_of(outline, *holes), 1)
        unexposed = (n for n, edge in edges if _lies_along(Side(*edge, index), shelter, TOUCHING))
        length = sum(side.length for side in exposed if side.foundation == index)
        plans[number].append(Drawn(outline, tuple(holes), tuple(unexposed), length))
    return plans


def _snapped(floors: list[shapely.Geometry]) -> list[shapely.Geometry]:
    placed: list[shapely.Geometry] = []
    for floor in floors:
        near = shapely.GeometryCollection([p for p in placed if p.dwithin(floor, _SAME_CORNER)])
        snapped = shapely.snap(floor, near, _SAME_CORNER).buffer(0)
        placed.append(snapped.difference(shapely.union_all(near)))
    return placed


def _without_gaps(floors: list[shapely.Geometry]) -> list[shapely.Geometry]:
    """Close the gaps between floors. Each in turn takes what is left of those beside it."""
    whole = shapely.union_all(floors)
    closed = whole.buffer(_WIDEST_GAP / 2, **_SQUARE).buffer(-_WIDEST_GAP / 2, **_SQUARE)
    gaps, filled = closed.difference(whole), []
    for floor in floors:
        taken = gaps.intersection(floor.buffer(_WIDEST_GAP, **_SQUARE))
        filled.append(shapely.union_all([floor, taken]))
        gaps = gaps.difference(taken)
    return filled


def _grown(
    floors: list[shapely.Geometry], exposed: list[Side], thicknesses: list[float]
) -> list[shapely.Geometry]:
    paths: list[tuple[int, list[ArrayLike]]] = [
        (side.foundation, [side.start, side.end]) for side in exposed
    ]
    starts = np.array([side.start for side in exposed]).reshape(-1, 2)
    for side in exposed:
        for place in np.flatnonzero(np.hypot(*(starts - side.end).T) <= 2 * TOUCHING):
            following, reach = exposed[place], thicknesses[side.foundation]
            back = np.subtract(side.start, side.end) * min(reach / side.length, 1)
            on = np.subtract(following.end, following.start) * min(reach / following.length, 1)
            paths.append((side.foundation, [side.end + back, side.end, side.end + on]))
    grown, taken = list(floors), shapely.union_all(floors)
    for index, path in paths:
        strip = shapely.LineString(path).buffer(thicknesses[index], **_SQUARE)
        grown[index] = grown[index].union(strip.difference(taken))
        taken = taken.union(strip)
    return grown


def _polygons(floor: shapely.Geometry) -> list[shapely.Polygon]:
    """Split a floor into polygons, without the cracks, spikes and crumbs that rounding leaves."""
    for distance in (0.002, -2 * TOUCHING - 0.002, 2 * TOUCHING):
        floor = floor.buffer(distance, **_SQUARE)
    parts = shapely.get_parts(floor.simplify(0.004))
    return [part for part in parts if part.area > 0.1]


def _rings(polygon: shapely.Polygon) -> list[Outline]:
    rings = []
    for ring in (polygon.exterior, *polygon.interiors):
        points = np.array(ring.coords)[:-1].round(3) + 0.0
        apart = np.hypot(*(points - np.roll(points, 1, axis=0)).T) > 1.2 * TOUCHING
        rings.append(tuple((x, y) for x, y in points[apart].tolist()))
    return rings


def _lies_along(side: Side, lines: shapely.Geometry, distance: float) -> bool:
    beside = shapely.LineString([side.start, side.end]).intersection(lines.buffer(distance))
    return bool(beside.length > side.length / 2)
