"""Outlines on one site: which stretches of their edges are exposed, and which are shared."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import shapely

from ..errors import InputError
from ..units import amount
from .case import Case
from .foundation import Foundation, FoundationSide
from .plan import Edge, Outline, Point, edges_of, signed_area

# Edges this close (m) touch.
TOUCHING = 0.01


@dataclass(frozen=True)
class Side:
    """A stretch of a foundation's edge, with the foundation on its left.

    It is exposed, or touches a `neighbour`, or else is a plane that no heat crosses. `edge` is the
    number of the foundation's edge that it lies on, and `variant` that of its section in 3-D where
    it has one of its own.
    """

    start: Point
    end: Point
    foundation: int
    is_exposed: bool = True
    neighbour: int | None = None
    edge: int = 0
    variant: int | None = None

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)


@dataclass(frozen=True, eq=False)
class SitePlan:
    """The foundations in plan. `floors` has each one's polygon, by its index in the case."""

    floors: Mapping[int, shapely.Polygon]
    sides: tuple[Side, ...]

    @classmethod
    def of(cls, foundations: Mapping[int, Foundation]) -> Self:
        """Lay out foundations that have outlines."""
        floors = {n: shapely.Polygon(f.outline, f.courtyards) for n, f in foundations.items()}
        whole = [side for n, foundation in foundations.items() for side in _sides(n, foundation)]
        return cls(floors, tuple(_split_at_neighbours(whole)))

    @classmethod
    def of_rectangle(cls, index: int, length: float, width: float, exposed: float) -> Self:
        """Lay out a rectangle, sheltered on its long sides first, as in a terrace."""
        corners = ((0.0, 0.0), (length, 0.0), (length, width), (0.0, width))
        edges, sheltered, sides = edges_of(corners), 2 * (length + width) - exposed, []
        for number in (1, 3, 2, 4):
            side = Side(*edges[number - 1], index, edge=number)
            margin = max(side.length - sheltered, 0) / 2
            sheltered = max(sheltered - side.length, 0)
            sides += _pieces(side, [(margin, side.length - margin, None)])
        return cls({index: shapely.Polygon(corners)}, tuple(sides))

    def exposed_length(self, index: int) -> float:
        return sum(side.length for side in self.exposed(index))

    def exposed(self, index: int) -> list[Side]:
        return [side for side in self.sides if side.foundation == index and side.is_exposed]


def site_plan(case: Case) -> SitePlan | None:
    """The outlines of a case with rooms. Foundations that overlap are refused."""
    outlined = {index: f for index, f in enumerate(case.foundations) if case.rooms and f.outline}
    if len(outlined) < 2:
        return None
    for index, foundation in outlined.items():
        if foundation.exposed_perimeter is not None:
            raise InputError(
                f"{case.label(index)}: on a site plan the outlines say what is exposed; "
                "give unexposed_edges in place of exposed_perimeter"
            )
    plan = SitePlan.of(outlined)
    indices, cores = list(outlined), shapely.buffer(list(plan.floors.values()), -TOUCHING / 2)
    for first, second in shapely.STRtree(cores).query(cores, "intersects").T.tolist():
        if first < second:
            area = plan.floors[indices[first]].intersection(plan.floors[indices[second]]).area
            raise InputError(
                f"the outlines of {case.label(indices[first])} and {case.label(indices[second])} "
                f"overlap by {amount(area, 'm²')}; they may touch, but not overlap. Buried "
                "storeys on top of each other cannot be described; give the lowest floor alone, "
                "with the whole wall"
            )
    return plan


def detached(case: Case, plan: SitePlan | None = None) -> Case:
    """The case with each foundation's exposed length written in, as the site plan gives it."""
    if not (plan := plan or site_plan(case)):
        return case
    foundations = list(case.foundations)
    for index in plan.floors:
        exposed = min(plan.exposed_length(index), foundations[index].whole_perimeter)
        sides = tuple(_by_length(foundations[index], plan.exposed(index)))
        foundations[index] = replace(
            foundations[index], exposed_perimeter=exposed, unexposed_edges=(), sides=sides
        )
    return replace(case, foundations=tuple(foundations))


def _by_length(foundation: Foundation, exposed: list[Side]) -> Iterator[FoundationSide]:
    """The stretches of the foundation's sides that are exposed, each with its own length."""
    for own in foundation.sides:
        for stretch in (stretch for stretch in exposed if stretch.edge in own.edges):
            depth = own.depth
            if isinstance(depth, tuple):
                shares = sorted(along_edge(foundation, stretch))
                first, last = np.interp(shares, (0, 1), depth).tolist()
                depth = first, last
            yield replace(own, edges=(), length=stretch.length, depth=depth)


def along_edge(foundation: Foundation, stretch: Side) -> tuple[float, float]:
    """Where the stretch starts and ends, as shares of its edge from that edge's first corner."""
    first, last = foundation.edges[stretch.edge - 1]
    length = math.dist(first, last)
    return math.dist(first, stretch.start) / length, math.dist(first, stretch.end) / length


def buildings(outlines: Iterable[tuple[Outline, tuple[Outline, ...]]]) -> list[shapely.Polygon]:
    """Join outlines, with their courtyards, into one polygon where they touch."""
    floors = [shapely.Polygon(*rings) for rings in outlines]
    joined = shapely.union_all(shapely.buffer(floors, TOUCHING, join_style="mitre"))
    return list(shapely.get_parts(joined.buffer(-TOUCHING, join_style="mitre")))


def lines_of(sides: Iterator[Side] | list[Side]) -> shapely.MultiLineString:
    return shapely.MultiLineString([(side.start, side.end) for side in sides])


def _sides(index: int, foundation: Foundation) -> Iterator[Side]:
    rings, number = (foundation.outline or (), *foundation.courtyards), 0
    for place, ring in enumerate(rings):
        has_floor_on_left = (signed_area(ring) > 0) == (place == 0)
        for start, end in edges_of(ring):
            number += 1
            edge: Edge = (start, end) if has_floor_on_left else (end, start)
            yield Side(*edge, index, number not in foundation.unexposed_edges, edge=number)


def _split_at_neighbours(sides: list[Side]) -> Iterator[Side]:
    starts, ends = (np.array([getattr(s, end) for s in sides], float) for end in ("start", "end"))
    owners = np.array([side.foundation for side in sides])
    for side in sides:
        along = np.subtract(side.end, side.start) / side.length
        frame = np.array([along, (along[1], -along[0])]).T
        # A neighbour's side runs the other way, so its end comes first along this one.
        (first, first_off), (last, last_off) = (
            ((p - side.start) @ frame).T for p in (ends, starts)
        )
        low, high = np.maximum(first, 0), np.minimum(last, side.length)
        shared = []
        for other in np.flatnonzero((high - low > TOUCHING) & (owners != side.foundation)):
            span = low[other], high[other]
            offsets = np.interp(
                span, (first[other], last[other]), (first_off[other], last_off[other])
            )
            if np.abs(offsets).max() <= TOUCHING:
                shared.append((float(span[0]), float(span[1]), int(owners[other])))
        yield from _pieces(side, sorted(shared))


def _pieces(side: Side, covered: list[tuple[float, float, int | None]]) -> list[Side]:
    """Split a side into its exposed and its covered pieces.

    `covered` holds stretches, in m from the side's start, that have a neighbour or a shelter.
    """

    def point(distance: float) -> Point:
        share = distance / side.length
        (x0, y0), (x1, y1) = side.start, side.end
        return side.end if share == 1 else (x0 + share * (x1 - x0), y0 + share * (y1 - y0))

    pieces, reached = [], 0.0
    for low, high, neighbour in covered:
        if high - max(low, reached) <= TOUCHING:
            continue
        if low - reached > TOUCHING:
            pieces.append(replace(side, start=point(reached), end=point(low)))
            reached = low
        high = side.length if side.length - high <= TOUCHING else high
        pieces.append(Side(point(reached), point(high), side.foundation, False, neighbour))
        reached = high
    return [*pieces, replace(side, start=point(reached))] if reached < side.length else pieces
