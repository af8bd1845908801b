"""The cells that are solved for: boxes of a mesh's own cells, merged far from every detail.

A tensor grid carries each detail's fine lines across the whole ground. Merging them where they
resolve nothing makes the number of cells follow the length of the edges.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce
from itertools import product
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from basesimp.description.materials import Material
from basesimp.year import Flags, Floats, Indices

from .grid import GRADINGS, JOINT_COARSENESS, Grading, nodes
from .mesh import Mesh, centres
from .section import Fill, Space

# Boxes widen with distance at this share of the grading's growth. Merging then moves a room's loss
# by 0.1 % or less, which is well under the error of the grid itself. A coarse grid has few cells to
# spare, so its boxes widen no faster than the normal grid's.
_SHARE, _FASTEST_GROWTH = 0.6, GRADINGS["normal"].growth

Widths = NDArray[np.float32]


@dataclass(frozen=True, eq=False)
class Cells:
    """Boxes of one material each, which fill the solid part of a mesh.

    `numbers` gives each cell of the mesh its box, or −1 where it is not solid. `low` and `high`
    have a row for each axis, with the grid lines between which each box lies.
    """

    numbers: Indices
    low: Indices
    high: Indices

    @property
    def count(self) -> int:
        return int(self.low.shape[1])

    @classmethod
    def of(cls, mesh: Mesh) -> Self:
        """Each solid cell of the mesh on its own."""
        solid = _is_solid(mesh)[mesh.kinds]
        low = np.array(np.nonzero(solid))
        return cls(np.where(solid, solid.cumsum().reshape(solid.shape) - 1, -1), low, low + 1)

    @classmethod
    def merged(cls, mesh: Mesh, grading: Grading, levels: Iterable[float] = ()) -> Self:
        """Merge the mesh's solid cells into boxes.

        Along each axis, a box may be the wider the further it is from the nearest change of
        material or boundary along that axis. No box crosses the heights in `levels`. Boxes that are
        near each other in space are near each other in number.
        """
        changes = _changes(mesh, levels)
        has_film = np.array(list(map(_has_film_below, mesh.fills)))[mesh.kinds]
        axes = [
            _Axis(mesh.axes[axis], axis, own, _allowed_widths(mesh, axis, own, has_film, grading))
            for axis, own in enumerate(changes)
        ]
        low, high = _halved(axes, mesh.kinds.shape)
        is_solid = _is_solid(mesh)[mesh.kinds[tuple(low)]]
        low, high = low[:, is_solid], high[:, is_solid]
        return cls(_numbered(low, high, mesh.kinds.shape), low, high)

    def nodes(self, mesh: Mesh, axis: int) -> Floats:
        """Where each box's temperature is taken along an axis: at the mean of its parts' nodes."""
        edges, low, high = mesh.axes[axis], self.low[axis], self.high[axis]
        own = nodes(edges)
        moments = np.append(0, np.cumsum(own * np.diff(edges)))
        means = (moments[high] - moments[low]) / (edges[high] - edges[low])
        return np.asarray(np.where(high - low == 1, own[low], means))

    def interpolation(self, mesh: Mesh, places: Indices) -> sparse.csr_matrix:
        """Build the matrix from the boxes' °C to those at `places` in the flattened mesh.

        Within a box they slope as between its neighbours of the same material, so that a picture
        has no steps. A place that is not solid has an empty row.
        """
        rows = np.flatnonzero(self.numbers.flat[places] >= 0)
        own, likes = self.numbers.flat[places[rows]], _likes(mesh)[mesh.kinds[tuple(self.low)]]
        place = np.array(np.unravel_index(places[rows], self.numbers.shape))
        entries = [(np.ones(rows.size), own)]
        for axis, edges in enumerate(mesh.axes):
            sides, middles = [], self.nodes(mesh, axis)
            for index in (self.low[axis, own] - 1, self.high[axis, own]):
                beside = place.copy()
                beside[axis] = np.clip(index, 0, edges.size - 2)
                other = self.numbers[tuple(beside)]
                sides.append(np.where((other >= 0) & (likes[other] == likes[own]), other, own))
            before, after = sides
            offsets = nodes(edges)[place[axis]] - middles[own]
            weights = offsets / np.where(before == after, np.inf, middles[after] - middles[before])
            entries += [(weights, after), (-weights, before)]
        values, columns = (np.concatenate(parts) for parts in zip(*entries, strict=True))
        matrix = sparse.csr_matrix(
            (values, (np.tile(rows, len(entries)), columns)), (places.size, self.count)
        )
        matrix.eliminate_zeros()
        return matrix


def _is_solid(mesh: Mesh) -> Flags:
    return np.array([isinstance(fill, Material) for fill in mesh.fills])


def _has_film_below(fill: Fill) -> bool:
    return isinstance(fill, Space) and fill.base is not None and fill.base.resistance > 0


def _likes(mesh: Mesh) -> NDArray[np.int32]:
    """A number for each fill, which is the same for those that heat cannot tell apart."""
    likes: dict[object, int] = {}
    traits = (
        (fill.conductivity, fill.heat_capacity) if isinstance(fill, Material) else fill
        for fill in mesh.fills
    )
    return np.array([likes.setdefault(own, len(likes)) for own in traits], np.int32)


def _changes(mesh: Mesh, levels: Iterable[float]) -> list[Flags]:
    """Mark, along each axis, the cells that differ from the one before them."""
    kinds = _likes(mesh)[mesh.kinds]
    changes = [
        np.diff(kinds, axis=axis, prepend=kinds.take([0], axis)) != 0 for axis in range(kinds.ndim)
    ]
    for level in levels:
        changes[-1][..., np.abs(mesh.axes[-1][:-1] - level).argmin()] = True
    return changes


def _allowed_widths(
    mesh: Mesh, axis: int, changes: Flags, has_film: Flags, grading: Grading
) -> Widths:
    """Find the widest box that each cell allows along `axis`.

    Distances run between cells' middles, along the axes.
    """
    is_joint = changes & has_film & np.roll(has_film, 1, axis)
    widths = np.full(changes.shape, np.inf, np.float32)
    for marked, coarseness in ((is_joint, JOINT_COARSENESS), (changes & ~is_joint, 1)):
        widths[marked | np.roll(marked, -1, axis)] = coarseness * grading.smallest
    growth = _SHARE * min(grading.growth, _FASTEST_GROWTH)
    for along, edges in enumerate(mesh.axes):
        planes = np.moveaxis(widths, along, 0)
        steps = list(enumerate((growth * np.diff(centres(edges))).tolist()))
        for before, step in steps:
            np.minimum(planes[before + 1], planes[before] + step, out=planes[before + 1])
        for before, step in reversed(steps):
            np.minimum(planes[before], planes[before + 1] + step, out=planes[before])
    return widths


class _Axis:
    """Which boxes must be cut across one axis, and where."""

    def __init__(self, edges: Floats, axis: int, changes: Flags, allowed: Widths) -> None:
        self._edges, self._axis, self._allowed = edges, axis, allowed
        # Sums from the origin count the changes in any box by its corners alone.
        self._sums = np.pad(changes, (1, 0)).astype(np.int32)
        for along in range(changes.ndim):
            np.cumsum(self._sums, along, out=self._sums)

    def excess(self, low: Indices, high: Indices) -> Floats:
        """The width of each box that must be cut, and 0 for the others."""
        widths = self._edges[high[self._axis]] - self._edges[low[self._axis]]
        widths[high[self._axis] - low[self._axis] == 1] = 0
        doubted = np.flatnonzero(widths)
        corners = _at_corners(self._allowed, low[:, doubted], high[:, doubted] - 1)
        doubted = doubted[widths[doubted] <= reduce(np.minimum, corners)]
        inner = low[:, doubted]
        inner[self._axis] += 1
        sums = _at_corners(self._sums, inner, high[:, doubted])
        signs = map(math.prod, product((-1, 1), repeat=len(low)))
        widths[doubted[sum(sign * own for sign, own in zip(signs, sums, strict=True)) == 0]] = 0
        return np.asarray(widths)

    def cuts(self, low: Indices, high: Indices) -> Indices:
        """The line at which to cut each span: near its middle, and between wide cells.

        It depends on the span alone, so the faces of neighbouring boxes nest in each other.
        """
        edges, widths = self._edges, np.diff(self._edges)
        spans, which = np.unique(low * edges.size + high, return_inverse=True)
        starts, ends = (edges[lines, None] for lines in np.divmod(spans, edges.size))
        balance = (edges[1:-1] - starts) * (ends - edges[1:-1])
        return np.asarray(1 + (balance * np.minimum(widths[1:], widths[:-1])).argmax(axis=1))[which]


def _at_corners(values: NDArray[Any], first: Indices, last: Indices) -> list[NDArray[Any]]:
    strides = np.array(values.strides)[:, None] // values.itemsize
    ends = zip(first * strides, last * strides, strict=True)
    return [values.ravel()[sum(corner)] for corner in product(*ends)]


def _halved(axes: list[_Axis], shape: tuple[int, ...]) -> tuple[Indices, Indices]:
    """The whole mesh, cut again and again across the widest axis that needs it."""
    low, high = np.zeros((len(shape), 1), np.intp), np.array(shape)[:, None]
    # Each box owns as many places in the final order as it has cells, from this one on.
    place, finished = np.zeros(1, np.intp), []
    while place.size:
        excess = np.array([axis.excess(low, high) for axis in axes])
        is_cut = excess.any(axis=0)
        finished.append((low[:, ~is_cut], high[:, ~is_cut], place[~is_cut]))
        low, high, place = low[:, is_cut], high[:, is_cut], place[is_cut]
        across, first_high, second_low = excess[:, is_cut].argmax(axis=0), high.copy(), low.copy()
        for number, axis in enumerate(axes):
            if (own := np.flatnonzero(across == number)).size:
                lines = axis.cuts(low[number, own], high[number, own])
                first_high[number, own] = second_low[number, own] = lines
        place = np.append(place, place + (first_high - low).prod(axis=0))
        low, high = np.hstack([low, second_low]), np.hstack([first_high, high])
    low, high, place = (np.hstack(parts) for parts in zip(*finished, strict=True))
    order = np.argsort(place)
    return low[:, order], high[:, order]


def _numbered(low: Indices, high: Indices, shape: tuple[int, ...]) -> Indices:
    """Give each cell of the mesh its box's number, or −1.

    Each box's number is marked at its corners, with signs that make running sums fill it.
    """
    marks, numbers = np.zeros(np.add(shape, 1), np.intp), np.arange(1, low.shape[1] + 1)
    corners, signs = product(*zip(low, high, strict=True)), product((1, -1), repeat=len(shape))
    for corner, sign in zip(corners, signs, strict=True):
        np.add.at(
            marks.ravel(), np.ravel_multi_index(corner, marks.shape), math.prod(sign) * numbers
        )
    for axis in range(len(shape)):
        np.cumsum(marks, axis, out=marks)
    return marks[(slice(-1),) * len(shape)] - 1
