import os
import resource
from dataclasses import replace

import numpy as np
import pytest
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

from basesimp import Block, Construction, Foundation, InputError, Layer, Soil
from basesimp.adapters.studies.parallel import parallel_map
from basesimp.adapters.validation.layouts import office, site
from basesimp.solver.geometry.drawing import GROUND, ROOM
from basesimp.solver.geometry.grid import Grading
from basesimp.solver.linear.grid_solve import cells_of, reduce
from basesimp.solver.linear.problem import problems_of
from basesimp.solver.numerics.conjugate_gradients import solve_block
from basesimp.solver.numerics.kernel import LANES, kernels
from basesimp.solver.numerics.network import assemble
from basesimp.solver.numerics.projection import Projection
from basesimp.solver.numerics.sources import SHIFTS
from basesimp.solver.numerics.sparse_solver import Loads, Solver
from basesimp.solver.numerics.threads import core_count
from basesimp.year import OMEGA
from tests.helpers.support import BASEMENT, SIZE, SLAB, case_of, python

# Small enough for a direct solve, which is the reference here.
SMALL = Grading(0.1, 1.2)
FOAM = {"conductivity": 0.02, "density": 30, "specific_heat": 1400}
STEEL = {"conductivity": 50, "density": 7800, "specific_heat": 500}


def basement(**parts):
    return case_of(Foundation(construction=Construction(wall="concrete", **parts), **SIZE))


def block_in(outer, inner):
    return basement(
        blocks=(Block((0, 0.5), (0.2, 1.2), **outer), Block((0.1, 0.3), (0.5, 0.8), **inner))
    )


CASES = {
    "basement": lambda: case_of(BASEMENT),
    "five rooms": lambda: site(SLAB, office()),
    "a deep base": lambda: site(SLAB, office(120, 80), soil=Soil(water_table=100)),
    "steel in foam": lambda: block_in(FOAM, STEEL),
    "the extremes": lambda: block_in(FOAM | {"conductivity": 1e-6}, STEEL | {"conductivity": 500}),
    "a foil": lambda: basement(
        floor=(Layer(0.05, **FOAM), Layer(0.001, **STEEL), Layer(0.1, **FOAM))
    ),
}


def laid(name):
    (problem,) = problems_of(CASES[name](), 3, SMALL)
    mesh = problem.mesh
    return problem, assemble(mesh, cells_of(problem, mesh))


def directly(network, shift, drives):
    matrix = (network.matrix() + sparse.diags(shift * network.capacity)).tocsc()
    return splu(matrix, "MMD_AT_PLUS_A", 0).solve(drives.astype(matrix.dtype))


@pytest.mark.parametrize("name", CASES)
def test_each_rooms_response_is_that_of_a_direct_solve(name):
    problem, network = laid(name)
    model = reduce(problem, SHIFTS, lambda done: None).by_air.times(1 / problem.mesh.copies)
    faces, rooms = network.faces, problem.wiring.rooms
    inside = network.face_conductances() * faces.named(*ROOM)
    drives = np.array([network.by_cell(inside * np.isin(faces.owner, own)) for own in rooms]).T
    patterns = np.array([model.selecting(ROOM, own) for own in rooms]).T
    coupling = model.coupling @ patterns
    assert model.rates.min() > 0
    for shift in (0, 1j * OMEGA, 12j * OMEGA, 365j * OMEGA):
        exact = np.diag(drives.sum(axis=0)) - drives.T @ directly(network, shift, drives)
        ours = np.diag(model.instant @ patterns) - coupling.T / (model.rates + shift) @ coupling
        np.testing.assert_allclose(np.diag(ours), np.diag(exact), rtol=0.003)
        np.testing.assert_allclose(ours.sum(axis=1), exact.sum(axis=1), rtol=0.003)
    swing = directly(network, 1j * OMEGA, network.drive(GROUND))
    np.testing.assert_allclose(model.harmonic @ patterns, -drives.T @ swing, rtol=0.003)


def test_the_compiled_kernel_is_installed():
    assert "any" in kernels()


@pytest.mark.parametrize("kernel", kernels())
def test_every_kernel_solves_whole_and_partial_blocks(kernel):
    _, network = laid("steel in foam")
    solver, room = Solver(network, kernels()[kernel]), network.drive(*ROOM)
    shifts = np.repeat([0, 1e-7, 1e-5, 1e-3], 5)[1:]
    drives = sparse.csc_matrix(np.outer(room, np.ones(shifts.size)))
    fields, tasks = solver.planned(Loads(drives, shifts, np.full(shifts.size, room.sum())))
    for task in tasks:
        task()
    exact = {shift: directly(network, shift, room) for shift in set(shifts)}
    for shift, field in zip(shifts, fields.T, strict=True):
        error = field - exact[shift]
        energy = error @ (solver.conductance @ error + shift * network.capacity * error)
        assert energy < (1e-3 if shift else 1e-6) * room @ (1 - exact[shift])
    annual = solver.shifted(1j * OMEGA)(room)
    np.testing.assert_allclose(annual, directly(network, 1j * OMEGA, room), atol=1e-6)


def test_a_solve_that_cannot_reach_its_goal_is_an_error():
    _, network = laid("basement")
    operator = Solver(network).operator(np.zeros(LANES))
    (residual := operator.block())[:, 0] = network.drive(*ROOM)
    with pytest.raises(InputError, match="did not converge"):
        solve_block(operator, residual, lambda energies: -energies)


@pytest.mark.parametrize("size", [1, 2, 9])
def test_repeated_and_empty_fields_leave_the_modes_as_they_are(size):
    random = np.random.default_rng(size)
    root, drives = random.normal(size=(size, size)), random.normal(size=(size, 3))
    conductance, capacity = root @ root.T + np.eye(size), random.uniform(1, 9, size)
    fields = np.hstack([np.zeros((size, 1)), random.normal(size=(size, 2 * size))])
    projection = Projection.of(
        fields,
        np.zeros(fields.shape[1], bool),
        sparse.csr_matrix(conductance),
        capacity,
        sparse.csr_matrix(drives),
    )
    rates, coupling = projection.modes()
    np.testing.assert_allclose(rates, linalg.eigvalsh(conductance, np.diag(capacity)))
    steady = drives.T @ np.linalg.solve(conductance, drives)
    np.testing.assert_allclose(coupling.T / rates @ coupling, steady)


def test_the_result_does_not_depend_on_the_number_of_threads(monkeypatch):
    (problem,) = problems_of(case_of(replace(SLAB, length=9.0)), 3, SMALL)
    models = []
    for threads in ("1", "8"):
        monkeypatch.setenv("OMP_NUM_THREADS", threads)
        models.append(reduce(problem, SHIFTS, lambda done: None).by_air)
    np.testing.assert_array_equal(*(model.rates for model in models))


@pytest.mark.slow
def test_the_workers_of_a_study_divide_the_cores(monkeypatch):
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    assert (cores := core_count()) == len(os.sched_getaffinity(0))
    assert max(parallel_map(lambda _: core_count(), range(2), 2)) <= max(cores // 2, 1)


def test_rooms_whose_fields_do_not_fit_are_refused():
    """The mesh alone fits, so this is found only when its cells are counted."""
    code = """
from basesimp import InputError
from basesimp.adapters import run
from basesimp.adapters.validation.check import typical
from basesimp.adapters.validation.layouts import chequered, site
try:
    run(site(typical("SCN_1"), chequered(60, 40, 12, 8), engine="3d"))
except InputError as error:
    print(error)
"""
    limit = (2 * 10**9, 2 * 10**9)
    output = python("-c", code, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, limit))
    assert "cells and need about" in output
