"""A foundation's edge, sorted into its own construction and the sides that differ from it."""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from basesimp.description.plan import Outline, edges_of

from ..model.faces import SAME_LEVEL
from .details import Details, Table
from .footprints import Drawn
from .walls import are_parallel, direction_of

# In m. Neighbours whose grades are this near stand on level ground.
_SAME_GRADE = 0.35
# In m: how far a wall may be drawn from the floor's edge.
BESIDE = 0.35
# In m. A case holds no floor higher above its grade.
_HIGHEST_FLOOR = 3.0
# What a side says of a key that only the foundation has.
_ABSENT: Table = {"blocks": [], "storey_above": {}, "wall_below_floor": 0.0}

Wall = tuple[shapely.LineString, Details]


class Piece(NamedTuple):
    """A piece of edge, `length` m long. On an outline, `edge` is its number."""

    details: Details
    length: float
    edge: int = 0


@dataclass(frozen=True, eq=False)
class Edged:
    """One foundation, with the z of its floor, the keys of its `plan` and its exposed `pieces`.

    `usual` is how it is built where it has no exposed edge.
    """

    zone: str
    level: float
    plan: Table
    pieces: list[Piece]
    usual: Details

    def grade_of(self, details: Details) -> float:
        return self.level + details.depth

    def table(self, own: Details) -> Table:
        """Build the foundation's table, built as `own`, with a side for each other kind."""
        sides = []
        for details in _distinct([piece.details for piece in self.pieces]):
            pieces = [piece for piece in self.pieces if piece.details == details]
            if details != own:
                place: Table = {"edges": [piece.edge for piece in pieces]}
                if "outline" not in self.plan:
                    place = {"length": round(sum(piece.length for piece in pieces), 3)}
                sides.append(place | _side(details, own))
        table = {"room": self.zone, **self.plan, **own.keys, "construction": own.built}
        return table | {"sides": sides} if sides else table


def along_outline(
    plan: Drawn, walls: Sequence[Wall], elsewhere: Details, neighbours: shapely.Geometry
) -> tuple[Table, list[Piece]]:
    """The plan's keys, with a corner wherever its wall changes, and its exposed pieces."""
    reach = max(one.wall_thickness for one in (elsewhere, *(own for _, own in walls))) + BESIDE
    rings, pieces, unexposed = list[list[list[float]]](), list[Piece](), list[int]()
    drawn_number = number = 0
    for ring in (plan.outline, *plan.courtyards):
        rings.append([])
        for edge in _lines(ring):
            drawn_number += 1
            for line, details in _cut(edge, walls, elsewhere, reach):
                number += 1
                rings[-1].append(shapely.get_coordinates(line)[0].round(4).tolist())
                length = line.difference(neighbours).length
                if drawn_number in plan.unexposed_edges:
                    unexposed.append(number)
                elif length > SAME_LEVEL:
                    pieces.append(Piece(details, length, number))
    table = {"outline": rings[0], "courtyards": rings[1:], "unexposed_edges": unexposed}
    return {key: value for key, value in table.items() if value}, pieces


def by_lengths(walls: Sequence[Wall], elsewhere: Details, exposed: float) -> list[Piece]:
    """The walls take their shares of the `exposed` m, and what they leave is built otherwise."""
    total = sum(line.length for line, _ in walls)
    if exposed - total < SAME_LEVEL:
        pieces = [Piece(details, line.length * exposed / total) for line, details in walls]
    else:
        pieces = [Piece(details, line.length) for line, details in walls]
        pieces.append(Piece(elsewhere, exposed - total))
    return [piece for piece in pieces if piece.length >= 0.01]


def own_details(building: Sequence[Edged]) -> list[Details]:
    """Choose the details of foundations that touch, all at the one grade that a case has."""
    grades = [(one.grade_of(p.details), p) for one in building for p in one.pieces]
    if not grades:
        return [one.usual for one in building]
    # No side can hold a floor above its grade, so the foundation itself must.
    if np.ptp([one.level for one in building]) <= SAME_LEVEL:
        grades = [(grade, piece) for grade, piece in grades if piece.details.depth < 0] or grades

    def commonness(grade: float) -> tuple[float, float]:
        alike = (piece.length for other, piece in grades if abs(other - grade) < 0.001)
        return round(sum(alike), 1), round(grade, 3)

    grade = max((grade for grade, _ in grades), key=commonness)
    return [_at_grade(one, grade) for one in building]


def _at_grade(one: Edged, grade: float) -> Details:
    def preference(details: Details) -> tuple[bool, float, float]:
        length = sum(piece.length for piece in one.pieces if piece.details == details)
        return details.depth < 0, round(length, 1), details.depth

    kinds = sorted(_distinct([piece.details for piece in one.pieces]), key=preference)
    near = [details for details in kinds if abs(one.grade_of(details) - grade) <= _SAME_GRADE]
    if near or (not kinds and abs(one.grade_of(one.usual) - grade) < 0.001):
        return (near or [one.usual])[-1]
    moved = deepcopy(max(kinds, key=lambda details: details.depth, default=one.usual))
    moved.built.pop("blocks", None)
    moved.set_depth(depth := round(max(grade - one.level, -_HIGHEST_FLOOR), 3))
    if not moved.is_slab:
        moved.keys["height"] = max(moved.keys["height"], depth)
    return moved


def _side(details: Details, own: Details) -> Table:
    built, rise = dict(details.built), max(-details.depth, 0.0)
    if rise and "blocks" in built:
        # The grade comes up to the floor, and the blocks stay where they are.
        built["blocks"] = [
            block | {"depth": [round(depth + rise, 4) for depth in block["depth"]]}
            for block in built["blocks"]
        ]
    absent = {key: _ABSENT.get(key, {"rsi": 0.0}) for key in own.built if key not in built}
    changed = {k: v for k, v in (absent | built).items() if v != own.built.get(k)}
    changed.pop("slab_above_grade", None)
    side = {"depth": details.depth + rise}
    if not details.is_slab:
        side["height"] = details.keys["height"]
    return {**side, "construction": changed} if changed else side


def _distinct(kinds: list[Details]) -> list[Details]:
    return [details for place, details in enumerate(kinds) if details not in kinds[:place]]


def _lines(ring: Outline) -> Iterator[shapely.LineString]:
    return (shapely.LineString(edge) for edge in edges_of(ring))


def _cut(
    edge: shapely.LineString, walls: Sequence[Wall], elsewhere: Details, reach: float
) -> Iterator[Wall]:
    """Cut an edge into stretches, each with the details of the wall beside it.

    The edge lies outside the walls, so it runs on past their ends at each corner.
    """
    near = [wall for wall in walls if shapely.dwithin(edge, wall[0], reach)]
    beside = [wall for wall in near if are_parallel(edge, wall[0])]
    start, along = shapely.get_coordinates(edge)[0], direction_of(edge)
    spans = [sorted((shapely.get_coordinates(line) - start) @ along) for line, _ in beside]
    ends, margin = [0.0], reach - BESIDE + SAME_LEVEL
    for distance in sorted(end for span in spans for end in span):
        if max(margin, ends[-1] + SAME_LEVEL) < distance < edge.length - margin:
            ends.append(distance)
    runs: list[tuple[float, Details]] = []
    for low, high in pairwise([*ends, edge.length]):
        middle = (low + high) / 2
        found = [wall for wall, (a, b) in zip(beside, spans, strict=True) if a <= middle <= b]
        if not found and edge.length < 2 * margin:
            found = near
        point = edge.interpolate(middle)
        details = min(found, key=lambda wall: wall[0].distance(point))[1] if found else elsewhere
        if not runs or details != runs[-1][1]:
            runs.append((low, details))
    for (low, details), (high, _) in pairwise([*runs, (edge.length, elsewhere)]):
        yield shapely.LineString([start + low * along, start + high * along]), details
