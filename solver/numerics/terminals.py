"""Where heat enters a network: each foundation's faces and heated layer, and the outdoors."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from basesimp.year import Flags, Floats, Indices

from ..geometry.drawing import FLOOR, GROUND, HEATED_LAYER, OUTDOOR, PAVED, ROOM, STOREY, WATER
from ..geometry.grid import nodes
from ..geometry.mesh import Mesh
from .admittance import Terminal
from .network import Network


@dataclass(frozen=True, eq=False)
class Terminals:
    """The places at which heat enters a network.

    `drives` has a column for each of `keys`: the right-hand side when it alone is at 1. `areas` are
    in m².
    """

    keys: tuple[Terminal, ...]
    drives: sparse.csc_matrix
    areas: Floats

    @classmethod
    def of(cls, mesh: Mesh, network: Network, heated_levels: Mapping[int, float]) -> Self:
        """Find a network's terminals. `heated_levels` has the y of each owner's heated layer."""
        faces, conductances = network.faces, network.face_conductances()
        chosen = {Terminal(OUTDOOR): faces.named(OUTDOOR)}
        chosen[Terminal(GROUND)] = faces.named(GROUND, PAVED)
        chosen[Terminal(WATER)] = faces.named(WATER)
        for kind in (*ROOM, STOREY):
            named = faces.named(kind)
            owners = np.unique(faces.owner[named]).tolist()
            chosen |= {Terminal(kind, n): named & (faces.owner == n) for n in owners}
        columns = {
            key: _column(network, faces.cell[own], conductances[own]) for key, own in chosen.items()
        }
        areas = {key: faces.area[own].sum() for key, own in chosen.items()}
        for owner, level in heated_levels.items():
            if (floor := chosen.get(Terminal(FLOOR, owner))) is not None:
                key = Terminal(HEATED_LAYER, owner)
                columns[key] = _heated_layer(mesh, network, floor, level)
                areas[key] = columns[key].sum()
        drives = sparse.hstack(list(columns.values()), "csc")
        return cls(tuple(columns), drives, np.array(list(areas.values())))

    def with_readings(self, keys: Sequence[Terminal], columns: sparse.spmatrix) -> Self:
        """Add terminals that pass no heat. Each has an area of 1, which counts its copies."""
        drives = sparse.hstack([self.drives, columns], "csc")
        return type(self)((*self.keys, *keys), drives, np.append(self.areas, np.ones(len(keys))))


def _column(network: Network, cells: Indices, values: Floats) -> sparse.csc_matrix:
    return sparse.csc_matrix((values, (cells, np.zeros_like(cells))), (network.size, 1))


def _heated_layer(mesh: Mesh, network: Network, floor: Flags, level: float) -> sparse.csc_matrix:
    """Build the drive of 1 W/m² in the plane at `level`, under the floor's faces.

    The cells above and below the plane share it by the conductances of their halves.
    """
    heights, numbers = mesh.axes[-1], network.numbers.reshape(-1, mesh.axes[-1].size - 1)
    plane = int(np.abs(heights - level).argmin())
    rows = plane + np.array([-1, 0])
    halves = np.abs(nodes(heights)[rows] - heights[plane])
    cells = numbers[network.faces.column[floor]][:, rows]
    conductances = np.where(cells >= 0, network.conductivity[cells], 0) / halves
    shares = conductances / np.maximum(conductances.sum(axis=1, keepdims=True), 1e-300)
    heat = shares * network.faces.area[floor][:, None]
    return _column(network, cells[cells >= 0], heat[cells >= 0])
