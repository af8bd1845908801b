"""Cell-centred finite volumes as a network of conductances. One assembly for 2-D and 3-D."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from basesimp.description.materials import Material
from basesimp.year import Floats, Indices

from ..geometry.cells import Cells
from ..geometry.mesh import Mesh
from ..geometry.section import Boundary, Space


@dataclass(frozen=True, eq=False)
class Connections:
    """Faces between two cells: their areas (m²), and each cell's distance (m) from the face.

    Where a wide cell meets several narrow ones of one material, their links have the same number
    in `joint`.
    """

    first: Indices
    second: Indices
    area: Floats
    first_half: Floats
    second_half: Floats
    joint: Indices

    def conductances(self, first: Floats, second: Floats) -> Floats:
        """The two half cells in series, in W/K, from the conductivity of each."""
        return self.area / (self.first_half / first + self.second_half / second)


@dataclass(frozen=True, eq=False)
class Faces:
    """Faces between a cell and a boundary. `kind` indexes `names`; `x` is the section's.

    `owner` is that of the face's boundary, and `column` the face's place in the flattened plan.
    """

    names: tuple[str, ...]
    cell: Indices
    area: Floats
    half: Floats
    kind: Indices
    resistance: Floats
    x: Floats
    owner: Indices
    column: Indices

    def named(self, *names: str) -> NDArray[np.bool_]:
        return np.array([name in names for name in self.names], dtype=bool)[self.kind]

    def conductances(self, conductivity: Floats, resistance: Floats) -> Floats:
        """The half cell and the film in series, in W/K."""
        return self.area / (self.half / conductivity[self.cell] + resistance)


@dataclass(frozen=True, eq=False)
class Network:
    """The cells as a thermal network: C·dT/dt + K·T = Σ g·T_boundary.

    `numbers` gives each cell of the mesh its place in the arrays, or −1 where it is not solid.
    Cells that are merged have the same place.
    """

    numbers: Indices
    conductivity: Floats
    volume: Floats
    capacity: Floats
    links: Connections
    faces: Faces

    @property
    def size(self) -> int:
        return self.capacity.size

    def face_conductances(self) -> Floats:
        return self.faces.conductances(self.conductivity, self.faces.resistance)

    def by_cell(self, face_values: Floats) -> Floats:
        return np.bincount(self.faces.cell, face_values, self.size).astype(float, copy=False)

    def drive(self, *names: str) -> Floats:
        """The right-hand side when these boundaries are at 1 and the others at 0."""
        return self.by_cell(self.face_conductances() * self.faces.named(*names))

    def diagonal(self, link_conductances: Floats, face_conductances: Floats) -> Floats:
        total = self.by_cell(face_conductances)
        for end in (self.links.first, self.links.second):
            total += np.bincount(end, link_conductances, self.size)
        return total

    def matrix(self) -> sparse.csr_matrix:
        """Assemble K, which is symmetric and positive definite.

        Each joint passes one flow, spread evenly over its area, between the mean temperatures of
        its two sides. Separate flows would let a wide cell short-circuit the narrow ones beside it.
        """
        links = self.links
        between = links.conductances(
            *(self.conductivity[end] for end in (links.first, links.second))
        )
        shares = links.area / np.bincount(links.joint, links.area)[links.joint]
        resistances = np.bincount(links.joint, shares**2 / between)
        weights = shares / np.sqrt(resistances)[links.joint]
        ends = np.tile(links.joint, 2), np.append(links.first, links.second)
        shape = resistances.size, self.size
        drops = sparse.csr_matrix((np.append(weights, -weights), ends), shape)
        matrix = drops.T.tocsr() @ drops + sparse.diags(self.by_cell(self.face_conductances()))
        matrix.sort_indices()
        return matrix

    def on_mesh(self, values: Floats) -> Floats:
        """Arrange cell values in the mesh's shape, with NaN where it is not solid."""
        return np.append(values, np.nan)[self.numbers]


def assemble(mesh: Mesh, cells: Cells | None = None) -> Network:
    """Build a mesh's network. Without `cells`, every solid cell has a temperature of its own."""
    cells = cells or Cells.of(mesh)
    materials = [fill if isinstance(fill, Material) else None for fill in mesh.fills]
    kinds = mesh.kinds[tuple(cells.low)]
    conductivity = np.array([m.conductivity if m else 0.0 for m in materials])[kinds]
    heat_capacity = np.array([m.heat_capacity if m else 0.0 for m in materials])[kinds]
    measures = _Measures(mesh, cells)
    volume = measures.volume(cells.low, cells.high)
    links, faces = _links(cells, measures, conductivity), _faces(mesh, cells, measures)
    return Network(cells.numbers, conductivity, volume, heat_capacity * volume, links, faces)


class _Measures:
    """The sizes of boxes between grid lines. A swept section's are those of its whole contours."""

    def __init__(self, mesh: Mesh, cells: Cells) -> None:
        self._axes, self._extents = mesh.axes, list(mesh.axes)
        self._contour_lengths = [np.ones(edges.size) for edges in mesh.axes]
        if sweep := mesh.sweep:
            self._extents[0] = np.append(0, np.cumsum(np.diff(mesh.axes[0]) * sweep.means))
            self._contour_lengths[0] = sweep.at_edges
        self._nodes = [cells.nodes(mesh, axis) for axis in range(len(mesh.axes))]

    def volume(self, low: Indices, high: Indices) -> Floats:
        return np.asarray(np.prod(self._spans(low, high), axis=0))

    def area(self, axis: int, line: Indices, low: Indices, high: Indices) -> Floats:
        """Find the areas of faces across `axis`, at its grid lines `line`."""
        spans = self._spans(low, high)
        spans[axis] = self._contour_lengths[axis][line]
        return np.asarray(np.prod(spans, axis=0))

    def half(self, axis: int, line: Indices, cell: Indices) -> Floats:
        """The distance from each cell's node to a grid line."""
        return np.asarray(np.abs(self._axes[axis][line] - self._nodes[axis][cell]))

    def _spans(self, low: Indices, high: Indices) -> list[Floats]:
        return [own[b] - own[a] for own, a, b in zip(self._extents, low, high, strict=True)]


def _sides(axis: int) -> tuple[tuple[slice, ...], tuple[slice, ...]]:
    """The cells before and after each inner grid line of an axis."""
    whole = (slice(None),) * axis
    return (*whole, slice(None, -1)), (*whole, slice(1, None))


def _links(cells: Cells, measures: _Measures, conductivity: Floats) -> Connections:
    materials = np.unique(conductivity, return_inverse=True)[1]
    numbers, solid = cells.numbers, cells.numbers >= 0
    starts = [np.ones(numbers.shape, bool) for _ in numbers.shape]
    for axis, own in enumerate(starts):
        lower, upper = _sides(axis)
        own[upper] = numbers[lower] != numbers[upper]
    parts, joints = [], 0
    for axis in range(numbers.ndim):
        lower, upper = _sides(axis)
        # Two boxes may share many of the mesh's faces. The one in the lowest corner stands for all.
        chosen = starts[axis][upper] & solid[lower] & solid[upper]
        for own in starts[:axis] + starts[axis + 1 :]:
            chosen &= own[lower] | own[upper]
        first, second = numbers[lower][chosen], numbers[upper][chosen]
        low = np.maximum(cells.low.take(first, 1), cells.low.take(second, 1))
        high = np.minimum(cells.high.take(first, 1), cells.high.take(second, 1))
        line, joint = low[axis], joints + _joints(first, second, materials)
        halves = (measures.half(axis, line, cell) for cell in (first, second))
        parts.append([first, second, measures.area(axis, line, low, high), *halves, joint])
        joints = joint.max(initial=joints - 1) + 1
    return Connections(*_joined(parts))


def _joints(first: Indices, second: Indices, materials: Indices) -> Indices:
    """Number the links from 0, alike where they share a side of a cell and both materials."""
    count, kinds = materials.size, materials.max(initial=0) + 1
    touching = np.ones(first.size), (first, count + second)
    _, sides = connected_components(sparse.csr_matrix(touching, (2 * count, 2 * count)), False)
    keys = (sides[first].astype(np.intp) * kinds + materials[first]) * kinds + materials[second]
    return np.unique(keys, return_inverse=True)[1]


def _faces(mesh: Mesh, cells: Cells, measures: _Measures) -> Faces:
    boundaries, sides, bases, base_levels = _Boundaries.of(mesh)
    solid, parts = cells.numbers >= 0, []
    for axis in range(solid.ndim):
        lower, upper = _sides(axis)
        step = np.eye(solid.ndim, dtype=np.intp)[:, [axis]]
        for own, other in ((lower, upper), (upper, lower)):
            before = np.array(np.nonzero(solid[own] & ~solid[other]))
            place, beyond = (before, before + step) if own is lower else (before + step, before)
            line, neighbour = before[axis] + 1, mesh.kinds[tuple(beyond)]
            kind, cell = sides[neighbour], cells.numbers[tuple(place)]
            if axis == solid.ndim - 1 and own is lower:
                is_base = mesh.axes[-1][line] <= base_levels[neighbour] + 1e-3
                kind = np.where(is_base, bases[neighbour], kind)
            area = measures.area(axis, line, place, place + 1)
            column = np.ravel_multi_index(tuple(place[:-1]), solid.shape[:-1])
            by_face = cell, area, measures.half(axis, line, cell), kind, np.asarray(column)
            parts.append([values[kind >= 0] for values in by_face])
    cell, area, half, kind, column = _joined(parts)
    resistance = np.array([boundary.resistance for boundary in boundaries])[kind]
    owner = np.array([boundary.owner for boundary in boundaries])[kind]
    names, x = tuple(boundary.name for boundary in boundaries), mesh.section_x.ravel()[column]
    return Faces(names, cell, area, half, kind, resistance, x, owner, column)


class _Boundaries(NamedTuple):
    """The boundaries of a mesh's fills, with an entry for each fill in each array.

    `sides` and `bases` index `distinct`, and hold −1 where the fill is solid or adiabatic.
    """

    distinct: list[Boundary]
    sides: Indices
    bases: Indices
    base_levels: Floats

    @classmethod
    def of(cls, mesh: Mesh) -> "_Boundaries":
        spaces = [fill if isinstance(fill, Space) else Space(None, None) for fill in mesh.fills]
        distinct = list(dict.fromkeys(b for s in spaces for b in (s.sides, s.base) if b))

        def numbered(chosen: Iterable[Boundary | None]) -> Indices:
            return np.array([distinct.index(boundary) if boundary else -1 for boundary in chosen])

        sides, bases = numbered(s.sides for s in spaces), numbered(s.base for s in spaces)
        return cls(distinct, sides, bases, np.array([space.base_level for space in spaces]))


def _joined(parts: list[list[NDArray[Any]]]) -> list[NDArray[Any]]:
    return [np.concatenate(column) for column in zip(*parts, strict=True)]
