"""A junction's figures, from the solver. The room is 1 K warmer than outdoors."""

import cmath
import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from basesimp.correlations.iso13370 import Periodic
from basesimp.description.site_plan import SitePlan
from basesimp.year import OMEGA, Floats

from ..geometry.drawing import FLOOR, GROUND, OUTDOOR, ROOM, STOREY, WALL_BELOW
from ..geometry.grid import GRADINGS, Grading, nodes
from ..geometry.mesh import Mesh, section_mesh
from ..geometry.solid import Solid
from ..numerics.network import assemble
from ..numerics.sparse_solver import Field, Solver
from .junction import Junction

INSIDE, OUTSIDE = (*ROOM, STOREY), (OUTDOOR, GROUND)
_MONTHS_A_RADIAN = 6 / math.pi


class Spot(NamedTuple):
    """The coldest inside surface: its fRsi, and its place in the section in m."""

    f_rsi: float
    x: float
    y: float


class Steady(NamedTuple):
    """A junction's steady figures.

    `conductance` is the whole section's, in W/mK. A slab's `wall_u_value` is None.
    """

    conductance: float
    u_value: float
    wall_u_value: float | None
    psi: float
    psi_outside: float
    cells: int


class Grid:
    """One mesh, solved for the room at 1 and outdoors at 0."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh, self.network = mesh, assemble(mesh)
        self.solver, self._conductances = Solver(self.network), self.network.face_conductances()
        self.steady = self.solver.shifted(0, 1e-8)(self.network.drive(*INSIDE))

    def flow(self, names: tuple[str, ...], field: Field, room: float = 1.0) -> complex:
        """Sum the flow into the faces of these names, in W for each metre of a section."""
        faces = self.network.faces
        return complex((self._conductances * (room - field[faces.cell]))[faces.named(*names)].sum())

    def coldest(self) -> Spot:
        faces = self.network.faces
        flux = self._conductances * (1 - self.steady[faces.cell]) / faces.area
        surface = np.where(faces.named(*INSIDE), 1 - flux * faces.resistance, np.inf)
        place = np.argwhere(self.network.numbers == faces.cell[surface.argmin()])[0]
        x, y = (nodes(self.mesh.axes[axis])[place[axis]] for axis in (0, -1))
        return Spot(float(surface.min()), float(x), float(y))

    def stream_function(self) -> Floats:
        """At each corner of a section's cells: the heat that passes sideways below it, in W/m."""
        network, shape = self.network, self.network.numbers.shape
        links, field = network.links, self.steady
        column, row = np.nonzero(network.numbers >= 0)
        sideways = np.zeros((shape[0] + 1, shape[1] + 1))
        ends = network.conductivity[links.first], network.conductivity[links.second]
        flows = links.conductances(*ends) * (field[links.first] - field[links.second])
        is_level = row[links.first] == row[links.second]
        sideways[column[links.second[is_level]], row[links.first[is_level]] + 1] = flows[is_level]
        stream = np.cumsum(sideways, axis=1)
        # Only the soil and the construction carry heat, so the lines end at their faces.
        is_solid = np.pad(network.numbers >= 0, 1)
        is_inner = is_solid[1:, 1:] & is_solid[:-1, 1:] & is_solid[1:, :-1] & is_solid[:-1, :-1]
        return np.where(is_inner, stream, np.nan)

    @property
    def temperatures(self) -> Floats:
        return self.network.on_mesh(self.steady)


def grading_of(junction: Junction) -> Grading:
    """Grade the mesh much finer at details than for a year's loss: ψ is a small difference."""
    usual = GRADINGS[junction.part.case.solver.resolution]
    return Grading(usual.smallest / 20, 0.75 * usual.growth)


class Figures(NamedTuple):
    """A junction's steady and periodic figures.

    `to_ground` is the section's conductance less that of the walls above grade, in W/mK.
    """

    steady: Steady
    to_ground: float
    periodic: Periodic


def figures_of(junction: Junction) -> Figures:
    grading = grading_of(junction)
    built = Grid(section_mesh(junction.section(), grading))
    steady = steady_figures(junction, built, grading)
    to_ground = steady.conductance - junction.above_grade_conductance
    return Figures(steady, to_ground, periodic_figures(junction, built))


def steady_figures(junction: Junction, built: Grid, grading: Grading) -> Steady:
    """Find the U-values and ψ, which is the section's loss beyond its walls and plain floor."""
    plain, half = Grid(section_mesh(junction.plain_section(), grading)), junction.breadth / 2
    conductance = built.flow(INSIDE, built.steady).real
    floor, wall = (plain.flow((name,), plain.steady).real for name in (FLOOR, WALL_BELOW))
    psi = conductance - junction.above_grade_conductance - floor - wall
    wall_u_value = wall / junction.depth if junction.depth else None
    # By outside dimensions the floor runs on under the wall, and the wall down past the floor.
    longer = floor / half * junction.wall_thickness
    longer += (wall_u_value or junction.storey_u_value) * junction.floor_thickness
    return Steady(conductance, floor / half, wall_u_value, psi, psi - longer, built.network.size)


def periodic_figures(junction: Junction, built: Grid) -> Periodic:
    """Find the periodic coefficients of all the foundation but its walls above grade."""
    solve, above = built.solver.shifted(1j * OMEGA), junction.above_grade_conductance
    internal = built.flow(INSIDE, solve(built.network.drive(*INSIDE))) - above
    external = -built.flow(INSIDE, solve(built.network.drive(*OUTSIDE)), room=0.0) - above
    return Periodic(
        junction.perimeter * abs(internal),
        junction.perimeter * abs(external),
        _MONTHS_A_RADIAN * cmath.phase(internal),
        -_MONTHS_A_RADIAN * cmath.phase(external),
    )


def coldest_spot(junction: Junction, grading: Grading) -> Spot:
    return Grid(section_mesh(junction.section(for_mould=True), grading)).coldest()


def corner_drop(junction: Junction, grading: Grading) -> float:
    """How much lower fRsi is at an outer corner of the square plan that has the same breadth.

    A 3-D grid must be coarse, so it is set beside a section on the same grid.
    """
    section = junction.section(for_mould=True)
    side = 2 * (junction.breadth - junction.inside_face)
    plan, wide = (
        SitePlan.of_rectangle(0, side, side, 4 * side),
        replace(section, x=(-side / 2, section.x[1])),
    )
    corner = Grid(Solid(plan, {0: wide}, grading).mesh()).coldest()
    return coldest_spot(junction, grading).f_rsi - corner.f_rsi
