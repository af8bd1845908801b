"""A floor's buried walls, as level stretches. Their tops mark the grade, wherever z = 0 lies."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from basesimp.description.sides import SECTION_RISE
from basesimp.year import Floats

from ..model.faces import SAME_LEVEL, Face

# In m. Walls of two storeys that are this near on the plan stand on each other.
_SAME_PLANE = 0.3
_PARALLEL = 0.98


class Stretch(NamedTuple):
    """A `line` on the plan, along which the wall is `height` m high.

    `constructions` are those that stand on each other there, with the tallest first.
    """

    line: shapely.LineString
    height: float
    constructions: tuple[str, ...]


def stretches_of(floor: Face, walls: list[Face], buried: list[Face]) -> list[Stretch]:
    """Cut the floor's own `walls` into stretches of one height.

    The other `buried` walls may carry them on upwards.
    """
    stretches: list[Stretch] = []
    for wall in sorted(walls, key=lambda wall: wall.name.upper()):
        column = [other for other in buried if _shares_a_plane(wall, other)]
        if not any(other in walls and other.top <= wall.bottom + SAME_LEVEL for other in column):
            # Kiva takes a wall's own height, even where it is not drawn at its floor.
            is_kiva = wall.boundary == "FOUNDATION"
            foot = wall.bottom if is_kiva else min(wall.bottom, floor.top)
            above = [other for other in column if other.bottom > wall.bottom + SAME_LEVEL]
            stretches += _level_stretches([wall] if is_kiva else [wall, *above], foot)
    return stretches


def direction_of(line: shapely.LineString) -> Floats:
    start, end = shapely.get_coordinates(line)
    return np.asarray((end - start) / line.length)


def are_parallel(first: shapely.LineString, second: shapely.LineString) -> bool:
    return bool(abs(direction_of(first) @ direction_of(second)) > _PARALLEL)


def _shares_a_plane(wall: Face, other: Face) -> bool:
    if other is wall or wall.normal @ other.normal < _PARALLEL:
        return False
    beside = wall.footprint.buffer(_SAME_PLANE, cap_style="flat")
    return bool(other.footprint.intersection(beside).length > SAME_LEVEL)


def _level_stretches(column: list[Face], foot: float) -> Iterator[Stretch]:
    """Cut a column of walls into stretches of one height, along the first wall.

    A sloping top becomes steps, which keep the wall's area.
    """
    line = column[0].footprint
    start, along = shapely.get_coordinates(line)[0], direction_of(line)
    elevations = [
        np.column_stack([(face.corners[:, :2] - start) @ along, face.corners[:, 2] - foot])
        for face in column
    ]
    shapes = shapely.make_valid([shapely.Polygon(corners) for corners in elevations])
    highest = shapely.total_bounds(shapes)[3]

    def section_at(distance: float) -> tuple[float, tuple[str, ...]]:
        cuts = shapely.intersection(
            shapes, shapely.LineString([(distance, -1), (distance, highest)])
        )
        order = [n for n in np.argsort(-shapely.length(cuts).round(3), kind="stable") if cuts[n]]
        top = max((cuts[n].bounds[3] for n in order), default=0.0)
        return round(top, 3), tuple(dict.fromkeys(column[n].construction for n in order))

    ends = [0.0]
    for distance in sorted(np.concatenate(elevations)[:, 0].tolist()):
        if ends[-1] + SAME_LEVEL < distance < line.length - SAME_LEVEL:
            ends.append(distance)
    for low, high in pairwise([*ends, line.length]):
        quarter = (high - low) / 4
        rise = 2 * abs(section_at(high - quarter)[0] - section_at(low + quarter)[0])
        steps = np.linspace(low, high, max(math.ceil(rise / SECTION_RISE - 0.01), 1) + 1)
        for first, last in pairwise(steps.tolist()):
            height, constructions = section_at((first + last) / 2)
            if height > 0:
                piece = shapely.LineString([start + first * along, start + last * along])
                yield Stretch(piece, height, constructions)
