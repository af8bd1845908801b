"""A floor cut into tiles, for a picture of it from above."""

import math

import numpy as np
import shapely

# In m from each edge. The flux falls steeply there, so the first tiles are narrow.
_FROM_EDGES = np.array([0.25, 0.45, 0.7, 1.1, 1.7, 2.6])
_MOST = 2500


def tiles_of(floor: shapely.Polygon, floors: int) -> list[shapely.Polygon]:
    """Cut a floor, one of this many, into tiles. They move with the floor, wherever it lies."""
    corners, each_way = shapely.get_coordinates(floor), max(math.isqrt(_MOST // floors), 1)
    origin, axes = corners.min(axis=0), []
    for own in (corners - origin).T:
        ends = np.unique(own.round(3))
        lines = np.concatenate(
            [ends, *(np.add.outer(ends, s * _FROM_EDGES).ravel() for s in (1, -1))]
        )
        lines = np.union1d(lines, np.linspace(0, ends[-1], 7)).round(3)
        lines = np.unique(lines[(lines >= 0) & (lines <= ends[-1])])
        axes.append(lines if lines.size <= each_way + 1 else np.linspace(0, ends[-1], each_way + 1))
    x, y = axes[0] + origin[0], axes[1] + origin[1]
    pieces = shapely.intersection(
        shapely.box(x[:-1, None], y[:-1], x[1:, None], y[1:]).ravel(), floor
    )
    parts = shapely.get_parts(pieces)
    return list(parts[shapely.area(parts) > 1e-4])
