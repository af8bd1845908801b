"""A foundation seen from above: rectangles and outlines, in m."""

import math

import numpy as np

from ..errors import InputError
from ..units import amount
from ..year import Floats

Point = tuple[float, float]
Edge = tuple[Point, Point]
Outline = tuple[Point, ...]

MAX_CORNERS = 400
# Edges that come closer than this (m) meet.
_MEETING = 1e-6


def rectangle_with(area: float, perimeter: float) -> tuple[float, float]:
    """Length and width of the rectangle that has this area (m²) and perimeter (m)."""
    shortest = 4 * math.sqrt(area)
    # The margin admits a square whose figures were rounded.
    if perimeter < 0.998 * shortest:
        raise InputError(
            f"no rectangle has an area of {amount(area, 'm²')} and a perimeter of "
            f"{amount(perimeter, 'm')}; the perimeter must be at least {amount(shortest, 'm')}"
        )
    spread = math.sqrt(max(perimeter**2 / 16 - area, 0))
    return perimeter / 4 + spread, perimeter / 4 - spread


def edges_of(*outlines: Outline) -> list[Edge]:
    """List the outlines' edges. Edge n runs from corner n to the next, or back to the first."""
    return [edge for ring in outlines for edge in zip(ring, ring[1:] + ring[:1], strict=True)]


def signed_area(outline: Outline) -> float:
    """Find an outline's area in m², which is positive where the corners run anticlockwise."""
    x, y = (np.array(outline, dtype=float) - outline[0]).T
    return float(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def check_outline(outline: Outline, courtyards: tuple[Outline, ...] = ()) -> None:
    """Require closed figures whose edges do not meet, with each courtyard inside the outline."""
    rings = {"outline": outline} | {f"courtyard {n}": ring for n, ring in enumerate(courtyards, 1)}
    for name, ring in rings.items():
        if not 3 <= len(ring) <= MAX_CORNERS:
            raise InputError(f"{name} has {len(ring)} corners; give 3 to {MAX_CORNERS}")
    if (count := sum(map(len, rings.values()))) > MAX_CORNERS:
        raise InputError(f"the plan has {count} corners in all; the limit is {MAX_CORNERS}")
    edges = edges_of(*rings.values())
    for number, edge in enumerate(edges, 1):
        if math.dist(*edge) < 0.01:
            raise InputError(f"outline edge {number} has no length; list each corner once")
    _check_edges_apart(edges, [len(ring) for ring in rings.values()])
    for name, ring in list(rings.items())[1:]:
        if [other for other in rings if other != name and _holds(rings[other], ring[0])] != [
            "outline"
        ]:
            raise InputError(f"{name} must lie inside the outline, and outside other courtyards")


def _check_edges_apart(edges: list[Edge], ring_sizes: list[int]) -> None:
    """Refuse edges that cross or touch.

    In each array, the row is an edge and the column another edge, or one of its two ends.
    """
    starts, ends = (np.array(points, dtype=float) for points in zip(*edges, strict=True))
    along = (ends - starts)[:, None]

    def side_and_distance(points: Floats) -> tuple[Floats, Floats]:
        offset = points[None] - starts[:, None]
        share = np.clip((offset * along).sum(2) / (along**2).sum(2), 0, 1)
        side = np.sign(along[..., 0] * offset[..., 1] - along[..., 1] * offset[..., 0])
        return side, np.linalg.norm(offset - share[..., None] * along, axis=2)

    (start_side, distance), (end_side, _) = side_and_distance(starts), side_and_distance(ends)
    straddles = start_side * end_side < 0
    rings = np.split(np.arange(len(edges)), np.cumsum(ring_sizes)[:-1])
    own, following = np.arange(len(edges)), np.concatenate([np.roll(ring, -1) for ring in rings])
    distance[own, own] = distance[own, following] = np.inf
    meet = (straddles & straddles.T) | (distance < _MEETING)
    if meet.any():
        first, second = np.argwhere(meet | meet.T)[0] + 1
        raise InputError(
            f"outline edges {first} and {second} meet; list the corners in order around it"
        )


def _holds(ring: Outline, point: Point) -> bool:
    """Tell whether a point is in a ring, so that a ray from it crosses an odd number of edges."""
    x, y = point
    crossings = (
        (y0 > y) != (y1 > y) and x < x0 + (y - y0) * (x1 - x0) / (y1 - y0)
        for (x0, y0), (x1, y1) in edges_of(ring)
    )
    return sum(crossings) % 2 == 1
