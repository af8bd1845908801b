"""The ground as it was before the building stood, laid on the grid that holds the building."""

import numpy as np

from basesimp.year import OMEGA, Floats

from ..geometry.cells import Cells
from ..geometry.drawing import GROUND, PAVED
from ..geometry.grid import nodes
from ..geometry.mesh import Mesh, fills_of, paint
from ..numerics.network import Network, assemble
from ..numerics.sparse_solver import Solver
from .problem import Problem, SolidProblem


def open_ground(problem: Problem) -> Mesh:
    """One square metre of the ground at the far field, on the problem's own levels."""
    section = problem.section
    far, levels = np.array([section.x[1] - 1e-3]), problem.axes[-1]
    return Mesh((np.array([0.0, 1.0]), levels), paint(section, far, levels), fills_of(section), far)


def undisturbed_fields(problem: Problem, mesh: Mesh, cells: Cells, network: Network) -> Floats:
    """Each cell's temperature for 1 K of each of the ports `UNDISTURBED`, by column.

    The structure is as warm as the soil at its own depth was, or above grade as the top soil.
    """
    column = open_ground(problem)
    soil = assemble(column)
    solver, surface = Solver(soil), soil.drive(GROUND, PAVED)
    steady, swing = (solver.shifted(shift)(surface) for shift in (0, 1j * OMEGA))
    levels = cells.nodes(mesh, -1)
    if isinstance(problem, SolidProblem) and problem.geometry.variants:
        levels = levels - _grades(mesh, cells, network)[tuple(cells.low[:-1])]
    profiles = steady, -swing.real, swing.imag, 1 - steady
    heights = nodes(column.axes[-1])[soil.numbers[0] >= 0]
    return np.column_stack([np.interp(levels, heights, values) for values in profiles])


def _grades(mesh: Mesh, cells: Cells, network: Network) -> Floats:
    """The height of the ground's surface in each column, or else in the nearest that has one."""
    from scipy.ndimage import distance_transform_edt

    faces, grades = network.faces, np.full(mesh.kinds.shape[:-1], -np.inf)
    if not (is_ground := faces.named(GROUND, PAVED)).any():
        return np.zeros(grades.shape)
    tops = mesh.axes[-1][cells.high[-1, faces.cell[is_ground]]]
    np.maximum.at(grades.ravel(), faces.column[is_ground], tops)
    nearest = distance_transform_edt(np.isinf(grades), return_distances=False, return_indices=True)
    return np.asarray(grades[tuple(nearest)])
