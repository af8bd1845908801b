"""How long a plan's contours are, by their distance from the nearest exposed edge.

A section whose every x stands for the contour at that distance has the plan's true floor area and
true edge length. It forces the isotherms to follow the contours, which raises the loss a little.
"""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Self

import numpy as np
import shapely

from basesimp.description.site_plan import TOUCHING, Side, SitePlan, lines_of
from basesimp.year import Floats

from .mesh import SweptLengths, centres

# In m. It keeps a cell that stands for no ground from making the equations singular.
_LEAST_LENGTH = 1e-9
# A floor with no exposed edge lies this far (m) inside a section that has no length.
_FAR_INSIDE = 2000.0
_RAYS = 300


@dataclass(frozen=True, eq=False)
class ContourLengths:
    """The plan has `area` m², all within `reach` m of an exposed edge.

    `area_within` gives the floor's area within some distances of the edges, and `outside` the
    length of the contours at some distances from them.
    """

    area: float
    reach: float
    area_within: Callable[[Floats], Floats]
    outside: Callable[[Floats], Floats]

    @classmethod
    def of_edge(cls, area: float, exposed: float, corners: float) -> Self:
        """A floor behind `exposed` m of edge that turns through `corners` right angles."""
        if exposed < TOUCHING:
            return cls(area, _FAR_INSIDE, np.zeros_like, np.zeros_like)
        corners = min(corners, exposed**2 / (4 * area))
        reach = 2 * area / (exposed + math.sqrt(max(exposed**2 - 4 * corners * area, 0)))
        return cls(
            area,
            reach,
            lambda distance: distance * (exposed - corners * distance),
            lambda distance: exposed + corners * math.pi / 2 * distance,
        )

    @classmethod
    def of_plan(cls, plan: SitePlan, foundations: Collection[int]) -> Self:
        """Measure the contours of some foundations on a site, taken as one floor."""
        floor = shapely.union_all([plan.floors[index] for index in foundations])
        if not (exposed := exposed_sides(plan, foundations)):
            return cls.of_edge(floor.area, 0.0, 0.0)
        edges = shapely.line_merge(lines_of(exposed))

        def area_within(distances: Floats) -> Floats:
            near = shapely.buffer(edges, distances)
            return np.asarray(shapely.area(shapely.intersection(floor, near)))

        # The last thousandth of the floor is counted in the innermost cell.
        low, high = 0.0, 2 * float(shapely.minimum_bounding_radius(floor))
        while high - low > 1e-4 * high:
            middle = (low + high) / 2
            is_short = area_within(np.array([middle]))[0] < 0.999 * floor.area
            low, high = (middle, high) if is_short else (low, middle)
        return cls(floor.area, high, area_within, _open_contours(plan, exposed))

    def along(self, x: Floats) -> SweptLengths:
        """Find the swept lengths at cell edges `x`, with one at 0 and the first at −`reach`."""
        middles, widths = centres(x), np.diff(x)
        inside = int(np.count_nonzero(middles < 0))
        areas = np.concatenate([[self.area], self.area_within(-x[1:inside]), [0]])
        means = np.concatenate([-np.diff(areas) / widths[:inside], self.outside(middles[inside:])])
        means = np.maximum(means, _LEAST_LENGTH)
        return SweptLengths(np.interp(x, middles, means), means)


def exposed_sides(plan: SitePlan, foundations: Collection[int]) -> list[Side]:
    return [side for side in plan.sides if side.is_exposed and side.foundation in foundations]


def corner_count(length: float, width: float, exposed: float) -> float:
    """The exposed corners of a rectangle of which only the exposed length is known.

    A detached house has four, an end of a terrace about two, and a house within one has none.
    """
    return 4 * max(0.0, exposed / (length + width) - 1)


def _open_contours(plan: SitePlan, exposed: list[Side]) -> Callable[[Floats], Floats]:
    """Make a function from distances outside the plan to their contours' lengths.

    Rays leave the exposed sides at right angles, and fan out around their outer corners. A ray ends
    where another part of the site is nearer than its own start.
    """
    starts, ends = (np.array([getattr(s, end) for s in exposed], float) for end in ("start", "end"))
    lengths = np.array([side.length for side in exposed])
    normals = np.arctan2(*(ends - starts).T[::-1]) - math.pi / 2
    rays = []
    for start, end, length, normal in zip(starts, ends, lengths, normals, strict=True):
        count = math.ceil(_RAYS * length / lengths.sum() - 1e-6)
        for share in (np.arange(count) + 0.5) / count:
            rays.append((*(start + share * (end - start)), normal, length / count, 0.0))
        for following in normals[np.hypot(*(starts - end).T) <= 2 * TOUCHING][:1]:
            turn = (following - normal + math.pi) % (2 * math.pi) - math.pi
            count = math.ceil(turn / 0.1 - 1e-6)
            rays += [
                (*end, normal + (n + 0.5) * turn / count, 0, turn / count) for n in range(count)
            ]
    x, y, direction, width, spread = np.array(rays).T
    outer = lines_of([side for side in plan.sides if side.neighbour is None])

    def contours(distances: Floats) -> Floats:
        out = distances[:, None]
        points = shapely.points(x + out * np.cos(direction), y + out * np.sin(direction))
        is_open = shapely.distance(points, outer) >= (1 - 1e-6) * out - TOUCHING
        return np.asarray((is_open * (width + spread * out)).sum(axis=1))

    return contours
