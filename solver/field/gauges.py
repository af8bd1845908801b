"""What is read from the field: the frost depth and temperatures at points."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from basesimp.description.case import Probe
from basesimp.year import Floats, Indices

from ..geometry.mesh import Mesh, centres
from ..numerics.points import stencil
from .conduction import Conduction, SoilCells


@dataclass(frozen=True, eq=False)
class Gauges:
    """Each point's temperature is a weighted sum of three cells'. The probes come first, and
    then the points under the footing. `top` (m below grade), `height` and `below` are by cell.
    """

    probes: int
    point_cells: Indices
    point_weights: Floats
    top: Floats
    height: Floats
    below: Indices

    @classmethod
    def of(
        cls, mesh: Mesh, cells: SoilCells, probes: Sequence[Probe], base: tuple[float, float, float]
    ) -> Self:
        """Place gauges at the probes and under the footing.

        `base` is the underside of the wall or footing: from x, to x, and its y.
        """
        numbers, (x, y) = cells.network.numbers, mesh.axes
        left, right, level = base
        along = [left, *(position for position in centres(x) if left < position < right), right]
        points = [*probes, *(Probe("footing", position, -level) for position in along)]
        stencils = (stencil(mesh, cells.network, one, (one.x, -one.depth)) for one in points)
        places, weights = zip(*stencils, strict=True)
        solid = numbers >= 0
        under = np.pad(numbers, ((0, 0), (1, 0)), constant_values=-1)[:, :-1]
        return cls(
            len(probes),
            numbers.ravel()[np.array(places)],
            np.array(weights),
            np.broadcast_to(-y[1:], solid.shape)[solid],
            np.broadcast_to(np.diff(y), solid.shape)[solid],
            np.where(under >= 0, under, numbers)[solid],
        )

    def read(self, conduction: Conduction, fields: Floats) -> Floats:
        """Read the frost depth (m), the coldest point under the footing and each probe (°C).

        Each row of cell temperatures gives a row of readings.
        """
        points = np.vecdot(fields[:, self.point_cells], self.point_weights)
        footing = points[:, self.probes :].min(axis=1)
        return np.column_stack(
            [self.frost_depth(conduction, fields), footing, points[:, : self.probes]]
        )

    def frost_depth(self, conduction: Conduction, fields: Floats) -> Floats:
        """Find the frost's depth: to the ice's end with latent heat, else to the 0 °C isotherm."""
        cells = np.flatnonzero((fields.min(axis=0) < 0) & (conduction.cells.layer >= 0))
        is_cold, height, below = fields[:, cells] < 0, self.height[cells], self.below[cells]
        own = np.where(is_cold, fields[:, cells], -1.0)
        if conduction.enthalpy:
            reach = height * np.minimum(own / -conduction.enthalpy.interval, 1)
        else:
            share = own / (own - np.maximum(fields[:, below], 0))
            reach = (height + share * (height + self.height[below]) * (below != cells)) / 2
        return np.asarray((self.top[cells] + reach).max(axis=1, where=is_cold, initial=0.0))
