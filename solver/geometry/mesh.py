"""Sections painted on a grid."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from basesimp.errors import InputError
from basesimp.year import Floats, Indices

from .grid import Grading, graded_axis
from .section import VOID, Fill, Section

MAX_CELLS = 5_000_000


class Cut(NamedTuple):
    """A plane that shows a section: each cell's place in the flattened mesh, and their x edges."""

    places: Indices
    x: Floats


class SweptLengths(NamedTuple):
    """The metres of plan that a section stands for: at each x edge, and on average between them."""

    at_edges: Floats
    means: Floats


@dataclass(frozen=True, eq=False)
class Mesh:
    """A rectilinear grid of the ground, with a fill in each cell.

    `axes` hold the cell edges, the vertical axis last, and `kinds` index `fills` by cell.
    `section_x` is each column's x in its section. The whole ground is `copies` of the mesh. In 2-D,
    a mesh without a `sweep` is one metre long.
    """

    axes: tuple[Floats, ...]
    kinds: Indices
    fills: tuple[Fill, ...]
    section_x: Floats
    copies: int = 1
    sweep: SweptLengths | None = None


def centres(edges: Floats) -> Floats:
    return (edges[:-1] + edges[1:]) / 2


def section_mesh(section: Section, grading: Grading) -> Mesh:
    """One metre of an endless section."""
    x = graded_axis(section.x, section.lines("x").items(), grading, section.joints)
    y = graded_axis(section.y, section.lines("y").items(), grading)
    check_size(x, y)
    return Mesh((x, y), paint(section, centres(x), y), fills_of(section), centres(x))


def cell_count(*axes: Floats) -> int:
    return math.prod(len(axis) - 1 for axis in axes)


def check_size(*axes: Floats) -> None:
    if (cells := cell_count(*axes)) > MAX_CELLS:
        raise InputError(
            f"the grid would have {cells:,} cells; the limit is {MAX_CELLS:,}. "
            "Use a coarser solver.resolution, fewer corners or blocks, or the 2d engine"
        )


def fills_of(section: Section) -> tuple[Fill, ...]:
    return VOID, *(region.fill for region in section.regions)


def paint(section: Section, x: Floats, y_edges: Floats) -> Indices:
    """Each cell's place in `fills_of(section)`, for columns at `x`.

    Cells above the section or beyond its far field stay void.
    """
    y = centres(y_edges)
    kinds = np.zeros((*x.shape, y.size), dtype=np.intp)
    for kind, region in enumerate(section.regions, 1):
        columns = (region.x[0] <= x) & (x < min(region.x[1], section.x[1]))
        kinds[columns, slice(*np.searchsorted(y, region.y))] = kind
    kinds[..., y > section.y[1]] = 0
    return kinds
