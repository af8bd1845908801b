"""A site plan turned so that its walls follow the grid's axes."""

import math
from dataclasses import replace

import numpy as np
import shapely

from basesimp.description.plan import Point
from basesimp.description.site_plan import TOUCHING, Side, SitePlan
from basesimp.year import Floats


def aligned(plan: SitePlan) -> SitePlan:
    """Align a plan with its longest outer side, and join coordinates that differ by rounding."""
    longest = max((s for s in plan.sides if s.neighbour is None), key=lambda side: side.length)
    angle = math.atan2(longest.end[1] - longest.start[1], longest.end[0] - longest.start[0])
    angle = (angle + math.pi / 4) % (math.pi / 2) - math.pi / 4
    turn = np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])
    points = (np.array([(side.start, side.end) for side in plan.sides]) - longest.start) @ turn
    joined = np.stack([_joined(points[..., axis]) for axis in (0, 1)], axis=-1)
    sides = (
        replace(side, start=_point(start), end=_point(end))
        for side, (start, end) in zip(plan.sides, joined, strict=True)
    )
    floors = {
        index: shapely.transform(floor, lambda corners: (corners - longest.start) @ turn)
        for index, floor in plan.floors.items()
    }
    return SitePlan(floors, tuple(side for side in sides if side.start != side.end))


def is_slanted(side: Side) -> bool:
    return side.start[0] != side.end[0] and side.start[1] != side.end[1]


def _point(values: Floats) -> Point:
    return float(values[0]), float(values[1])


def _joined(values: Floats) -> Floats:
    """Replace each run of values that lie within `TOUCHING` of their neighbours by its mean."""
    distinct = np.unique(values)
    runs = np.cumsum(np.diff(distinct, prepend=distinct[0]) > TOUCHING)
    means = np.bincount(runs, distinct) / np.bincount(runs)
    return np.asarray(means[runs[np.searchsorted(distinct, values)]])
