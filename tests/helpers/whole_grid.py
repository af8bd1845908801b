"""Plain time-stepping of every cell of a case's grid, which knows nothing of modes."""

import numpy as np
from scipy import sparse
from scipy.interpolate import RegularGridInterpolator
from scipy.sparse.linalg import splu

from basesimp.description.ground_base import drawn_soil
from basesimp.solver.geometry.drawing import GROUND, OUTDOOR, ROOM, STOREY, WATER
from basesimp.solver.geometry.grid import nodes
from basesimp.solver.linear.grid_solve import cells_of
from basesimp.solver.linear.problem import problems_of
from basesimp.solver.numerics.network import assemble
from tests.helpers.support import YEAR

OMEGA = 2 * np.pi / YEAR


class WholeGrid:
    """Of one foundation at a constant indoor temperature, on one soil over a water table."""

    def __init__(self, case):
        (self.problem,) = problems_of(case, int(case.engine[0]))
        self.case, self.mesh = case, self.problem.mesh
        self.cells = cells_of(self.problem, self.mesh)
        self.network = assemble(self.mesh, self.cells)
        self.room = self.network.drive(*ROOM)
        self._drives = [
            self.network.drive(*kinds) for kinds in ((*ROOM, STOREY), [OUTDOOR], [GROUND], [WATER])
        ]

    def undisturbed(self, time):
        """The textbook wave in a slab of soil whose base is held, laid over the structure too."""
        soil, ground = drawn_soil(self.case, 0), self.case.climate.ground
        depth = np.clip(-self.cells.nodes(self.mesh, -1), 0, soil.water_table)
        decay = np.sqrt(1j * OMEGA * soil.density * soil.specific_heat / soil.conductivity)
        shape = np.sinh(decay * (soil.water_table - depth)) / np.sinh(decay * soil.water_table)
        return ground.mean + (ground.swing * np.exp(1j * OMEGA * time) * shape).real

    def march(self, field, time, step, count, outside=None):
        """The last field, and the J that the room loses in each step, by TR-BDF2.

        `outside` gives the air, the surface and the base at a time. By default they are typical,
        and the air is smooth.
        """
        outside = outside or self.typical
        capacity, conductance = self.network.capacity, self.network.matrix()
        part, share = (2 - np.sqrt(2)) * step, 1 - np.sqrt(0.5)
        solve = splu((sparse.diags(capacity) + share * step * conductance).tocsc(), "MMD_AT_PLUS_A")

        def drive(when):
            return np.array([self.case.indoor, *outside(when)]) @ self._drives

        losses, weight = [], np.sqrt(2) / 4
        for now in time + step * np.arange(count):
            first = drive(now) - conductance @ field
            middle = solve.solve(capacity * field + share * step * (first + drive(now + part)))
            both = first + drive(now + part) - conductance @ middle
            end = solve.solve(capacity * field + step * (weight * both + share * drive(now + step)))
            mean = weight * (field + middle) + share * end
            losses.append(self.mesh.copies * step * self.room @ (self.case.indoor - mean))
            field = end
        return field, np.array(losses)

    def temperature(self, field, probe):
        """Straight between the nodes of the first foundation's section, as the pictures show it."""
        places, x = self.problem.cut(0)
        shown = self.cells.interpolation(self.mesh, places.ravel()) @ field
        section = RegularGridInterpolator(
            (nodes(x), nodes(self.mesh.axes[-1])), shown.reshape(places.shape)
        )
        return section([probe.x, -probe.depth]).item()

    def typical(self, time):
        climate, hours = self.case.climate, 3600.0 * np.arange(1, 8761)
        air = np.interp(time, hours, climate.air, period=YEAR)
        return air, climate.ground.at(time), climate.ground.mean
