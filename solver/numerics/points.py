"""The temperature at a point of a mesh, as a weighted sum of its cells' temperatures."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from basesimp.description.case import Probe
from basesimp.errors import InputError
from basesimp.units import amount

from ..geometry.grid import nodes
from ..geometry.mesh import Mesh
from .network import Network

# A point this close (m) to a cell is in it.
_ON_FACE = 1e-4


def stencil(
    mesh: Mesh, network: Network, probe: Probe, point: Sequence[float]
) -> tuple[list[int], list[float]]:
    """Find the places in the flattened mesh, and their weights, that give a point's temperature.

    They are the point's own cell, and one on each axis. The temperature runs straight from the
    cell's node to that of the nearer face along each axis. `point` is where the probe lies, in the
    mesh's coordinates.
    """
    numbers, conductivity = network.numbers, network.conductivity
    holding = [
        np.flatnonzero((edges[:-1] - _ON_FACE <= position) & (position <= edges[1:] + _ON_FACE))
        for edges, position in zip(mesh.axes, point, strict=True)
    ]
    own = next((place for place in product(*holding) if numbers[place] >= 0), None)
    if own is None:
        raise InputError(
            f"probe {probe.name}, at x {amount(probe.x, 'm')} and depth "
            f"{amount(probe.depth, 'm')}, is in the air, "
            "below the water table or beyond the section. x counts outwards from the wall's outer "
            "face, and depth down from grade"
        )
    places, weights = [own] * (1 + len(own)), [1.0] + [0.0] * len(own)
    for axis, edges in enumerate(mesh.axes):
        middles, index = nodes(edges), own[axis]
        offset = point[axis] - middles[index]
        # Beside a boundary the far face serves, by extrapolation.
        for side in (1, -1) if offset > 0 else (-1, 1):
            other = (*own[:axis], index + side, *own[axis + 1 :])
            if 0 <= index + side < middles.size and numbers[other] >= 0:
                both = conductivity[[numbers[own], numbers[other]]]
                halves = np.abs(middles[[index, index + side]] - edges[max(index, index + side)])
                weight = offset * side / both[0] / (halves / both).sum()
                places[axis + 1], weights[axis + 1] = other, weight
                weights[0] -= weight
                break
    return [int(np.ravel_multi_index(place, numbers.shape)) for place in places], weights
