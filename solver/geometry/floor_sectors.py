"""How one swept section is shared among the foundations of a site plan.

The floor is cut into bands by distance from the exposed edge. A sector is a share of the section's
contours that runs from the wall through one foundation in each band. Heat passes between the
foundations of a sector, but not from one sector to the next.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import shapely

from basesimp.description.site_plan import Side, SitePlan, lines_of
from basesimp.year import Floats

from .contour_lengths import exposed_sides

_MOST_JOINTS = 6
# In m. The flux through a floor falls steeply from its edge, so the bands widen inwards.
_USUAL_LIMITS = 0.6 * 2.0 ** np.arange(7)
# Distances within this share of each other are one contour.
_SAME_CONTOUR = 0.02
_NO_SHARE = 1e-9
# How far (m) to each side of a partition the distance from the edge is compared.
_BESIDE = 0.05


class Sector(NamedTuple):
    """A share of the floor that runs from the exposed edge inwards.

    `owners` holds the foundation at the wall, and then that in each band from the edge in.
    """

    share: float
    owners: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Sectors:
    """A floor of several foundations, divided into sectors and bands.

    `limits` are the distances (m) from the edge at which one band ends and the next begins.
    """

    limits: tuple[float, ...]
    sectors: tuple[Sector, ...]

    @classmethod
    def of(cls, plan: SitePlan, foundations: Sequence[int], reach: float) -> Self:
        floors = np.array([plan.floors[index] for index in foundations])
        if not (exposed := exposed_sides(plan, foundations)):
            shares = shapely.area(floors) / shapely.area(floors).sum()
            return cls(
                (), tuple(Sector(s, (n, n)) for s, n in zip(shares, foundations, strict=True))
            )
        edges = shapely.line_merge(lines_of(exposed))
        shared = [s for s in plan.sides if {s.foundation, s.neighbour} <= set(foundations)]
        limits = _band_limits(shared, edges, reach)
        lengths = np.array([plan.exposed_length(index) for index in foundations])
        sectors = [Sector(own / lengths.sum(), (n,)) for n, own in enumerate(lengths) if own]
        rest = before = floors
        for near in shapely.buffer(edges, [*limits, 1e5]):
            band, rest = shapely.intersection(rest, near), shapely.difference(rest, near)
            sectors, before = _continued(sectors, before, band), band
        named = (Sector(share, tuple(foundations[n] for n in owners)) for share, owners in sectors)
        return cls(limits, tuple(named))


def contour_along(side: Side, edges: shapely.Geometry) -> float | None:
    """The side's distance (m) from the exposed edges, where the sectors cross it at that distance.

    They do not cross a side that runs towards an edge, or one on the ridge between two edges.
    """
    points = np.linspace(side.start, side.end, 5)
    distances = shapely.distance(shapely.points(points), edges)
    across = _BESIDE * (points[-1] - points[0])[::-1] * (1, -1) / side.length
    left, right = shapely.distance(shapely.points(points[2] + [across, -across]), edges)
    is_level = np.ptp(distances) <= _SAME_CONTOUR * distances.mean()
    return float(distances.mean()) if is_level and abs(left - right) > _BESIDE else None


def _band_limits(shared: list[Side], edges: shapely.Geometry, reach: float) -> tuple[float, ...]:
    """The contours along which most partitions run, and more where those leave a band wide."""
    lengths: dict[float, float] = defaultdict(float)
    for side in shared:
        if distance := contour_along(side, edges):
            lengths[round(distance, 3)] += side.length
    limits: list[float] = []

    def add(distance: float, clearance: float) -> None:
        is_apart = all(abs(distance / other - 1) > clearance for other in (*limits, reach))
        if is_apart and distance < reach:
            limits.append(distance)

    for distance in sorted(lengths, key=lambda distance: -lengths[distance]):
        if len(limits) < _MOST_JOINTS and distance > 0.3:
            add(distance, _SAME_CONTOUR)
    for distance in _USUAL_LIMITS.tolist():
        add(distance, 0.3)
    return tuple(sorted(limits))


def _continued(sectors: list[Sector], before: Floats, band: Floats) -> list[Sector]:
    """Carry sectors from one band's pieces into the next's, the nearest pieces first.

    Each foundation gets its true share of the band's area.
    """
    areas = shapely.area(band)
    wanted, ends = areas / areas.sum(), np.array([sector.owners[-1] for sector in sectors])
    givers, takers = np.unique(ends), np.flatnonzero(wanted > _NO_SHARE)
    gaps = shapely.distance(before[givers, None], band[takers]).round(3)
    centres = shapely.distance(*map(shapely.centroid, (before[givers, None], band[takers])))
    order = np.lexsort([key.ravel() for key in (centres, gaps, givers[:, None] != takers)])
    waiting = {n: [sector for sector in sectors if sector.owners[-1] == n] for n in givers.tolist()}
    continued = []
    for row, column in zip(*np.unravel_index(order, gaps.shape), strict=True):
        queue, taker = waiting[givers[row]], int(takers[column])
        while queue and wanted[taker] > _NO_SHARE:
            share, owners = queue.pop()
            taken = min(share, float(wanted[taker]))
            wanted[taker] -= taken
            continued.append(Sector(taken, (*owners, taker)))
            if share - taken > _NO_SHARE:
                queue.append(Sector(share - taken, owners))
    return continued
