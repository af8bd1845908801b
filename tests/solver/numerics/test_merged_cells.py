from dataclasses import replace

import numpy as np
import pytest

from basesimp import FloorHeating, SolverOptions
from basesimp.adapters import read_case
from basesimp.adapters.validation.layouts import on_outline
from basesimp.description.materials import MATERIALS
from basesimp.solver.geometry.cells import Cells
from basesimp.solver.geometry.drawing import GROUND, ROOM
from basesimp.solver.geometry.grid import GRADINGS, Grading, graded_axis, nodes
from basesimp.solver.geometry.mesh import Mesh
from basesimp.solver.geometry.section import Boundary, Space
from basesimp.solver.linear.grid_solve import cells_of
from basesimp.solver.linear.problem import problems_of
from basesimp.solver.numerics.network import assemble
from basesimp.solver.numerics.sparse_solver import Solver
from basesimp.solver.numerics.terminals import Terminals
from basesimp.year import OMEGA
from tests.helpers.support import BASEMENT, EXAMPLES, SLAB, case_of


def merged(case, grading=None):
    (problem,) = problems_of(case, 3, grading)
    return (mesh := problem.mesh), cells_of(problem, mesh)


def test_merging_keeps_every_material_and_every_surface():
    mesh, cells = merged(read_case(EXAMPLES / "house_and_garage.toml"))
    whole, fewer = assemble(mesh), assemble(mesh, cells)
    solid = whole.numbers >= 0
    boxes = fewer.numbers[solid]
    np.testing.assert_array_equal(fewer.numbers >= 0, solid)
    np.testing.assert_array_equal(fewer.conductivity[boxes], whole.conductivity)
    np.testing.assert_allclose(fewer.capacity, np.bincount(boxes, whole.capacity))
    areas = (np.bincount(one.faces.kind, one.faces.area) for one in (whole, fewer))
    np.testing.assert_allclose(*areas)


def test_a_house_and_garage_need_under_half_the_cells():
    case = read_case(EXAMPLES / "house_and_garage.toml")
    mesh, cells = merged(replace(case, solver=SolverOptions("normal")))
    assert cells.count < 0.5 * Cells.of(mesh).count


def test_the_cells_follow_the_length_of_the_edge():
    def count(steps):
        stairs = [(3 * n + 3, 3 * y) for n in range(steps) for y in (n, n + 1)]
        outline = ((0, 0), *stairs, (0, 3 * steps))
        return merged(case_of(on_outline(SLAB, outline)), GRADINGS["coarse"])[1].count

    # The mesh itself grows sevenfold.
    assert count(9) < 3 * count(3)


def test_merging_hardly_moves_a_basements_response():
    mesh, cells = merged(case_of(BASEMENT))
    flows = []
    for network in (assemble(mesh), assemble(mesh, cells)):
        solver, room = Solver(network), network.drive(*ROOM)
        fields = [solver.shifted(shift, 1e-7)(room) for shift in (0, 1j * OMEGA, 365j * OMEGA)]
        flows.append([*(room @ (1 - field) for field in fields), network.drive(GROUND) @ fields[1]])
    np.testing.assert_allclose(*flows, rtol=0.003)


@pytest.mark.parametrize("axis", [0, 1, 2])
def test_a_uniform_flow_passes_unlike_boxes_undisturbed(axis):
    """One cell of another heat capacity makes the boxes uneven, and leaves the flow as it was."""
    grading, soil = Grading(0.05, 0.5), MATERIALS["soil"]
    axes = tuple(graded_axis((0, 4), [(at, True)], grading) for at in (1.0, 1.7, 2.6))
    kinds = np.zeros([edges.size - 1 for edges in axes], np.intp)
    kinds[tuple(np.diff(edges).argmin() for edges in axes)] = 1
    np.moveaxis(kinds, axis, 0)[0], np.moveaxis(kinds, axis, 0)[-1] = 2, 3
    ends = [Space(Boundary(name), Boundary(name)) for name in ("cold", "warm")]
    mesh = Mesh(axes, kinds, (soil, replace(soil, density=1), *ends), np.zeros(kinds.shape[:2]))
    cells = Cells.merged(mesh, Grading(0.3, 0.4))
    network, (start, end) = assemble(mesh, cells), axes[axis][[1, -2]]
    assert np.bincount(network.links.joint).max() > 2
    field = Solver(network).shifted(0)(warm := network.drive("warm"))
    assert warm @ (1 - field) == pytest.approx(soil.conductivity * 16 / (end - start), rel=1e-9)
    places = np.flatnonzero(cells.numbers >= 0)
    exact = (nodes(axes[axis])[np.unravel_index(places, kinds.shape)[axis]] - start) / (end - start)
    sloped, stepped = cells.interpolation(mesh, places) @ field, field[cells.numbers.flat[places]]
    assert np.linalg.norm(sloped - exact) < 0.25 * np.linalg.norm(stepped - exact)


def test_a_heated_layer_stays_at_its_depth():
    case = case_of(replace(SLAB, floor_heating=FloorHeating(10.0, depth=1.5)))
    (problem,) = problems_of(case, 3, GRADINGS["coarse"])
    mesh, (level,) = problem.mesh, problem.heated_levels.values()
    cells = cells_of(problem, mesh)
    heated = Terminals.of(mesh, assemble(mesh, cells), problem.heated_levels).drives[:, -1].indices
    bottoms, tops = (mesh.axes[2][lines[2, heated]] for lines in (cells.low, cells.high))
    assert (np.isclose(bottoms, level) | np.isclose(tops, level)).all()
