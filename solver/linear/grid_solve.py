"""A problem's grid, solved and reduced. A stored solution needs nothing from here, nor scipy."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import replace
from itertools import starmap
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from basesimp.description.case import Case
from basesimp.dynamics.ports import PROBE, UNDISTURBED
from basesimp.year import OMEGA

from ..geometry.cells import Cells
from ..geometry.drawing import FLOOR, STOREY, WALLS, WATER
from ..geometry.mesh import MAX_CELLS, Mesh, cell_count
from ..numerics.admittance import Admittance, Reduced, SeasonalFields, Terminal, selection
from ..numerics.memory import check_memory, needed_bytes
from ..numerics.network import Network, assemble
from ..numerics.points import stencil
from ..numerics.reduction import Reduction
from ..numerics.sharing import shared
from ..numerics.sources import SHIFTS, STEADY
from ..numerics.sparse_solver import Solver
from ..numerics.terminals import Terminals
from ..numerics.threads import one_blas_thread
from .problem import Problem, SolidProblem, problems_of, shown_places
from .undisturbed import undisturbed_fields

# A section with fewer fields is solved before BLAS's threads could be found and stilled.
_MANY_FIELDS = 200


class _Size(NamedTuple):
    """The arguments of `needed_bytes`."""

    cells: int
    fields: int
    mesh_cells: int
    shown: int

    @classmethod
    def of(cls, problem: Problem, shifts: Sequence[float] | None) -> Self:
        """Size a problem before its mesh is painted: no `cells` unless too large to merge."""
        mesh_cells, fields = cell_count(*problem.axes), problem.field_count(shifts or ())
        if mesh_cells > MAX_CELLS:
            return cls(mesh_cells, fields, mesh_cells, 0)
        if shifts == STEADY or problem.sectors:
            return cls(0, fields, mesh_cells, 0)
        return cls(0, fields, mesh_cells, shown_places(problem).size * problem.field_count(STEADY))


def reduce(
    problem: Problem, shifts: Sequence[float] | None, progress: Callable[[float], None]
) -> Reduced:
    """Solve a problem on its grid, and reduce it to its dominant modes.

    A steady solve gives only annual sums, so it has no surface ports and no fields.
    """
    size = _Size.of(problem, shifts)
    # The first check needs no mesh, so a grid that is far too large is never painted.
    check_memory(*size)
    is_large = isinstance(problem, SolidProblem) or size.fields > _MANY_FIELDS
    with one_blas_thread() if is_large else nullcontext():
        return _reduced(problem, size, shifts, progress)


def _reduced(
    problem: Problem,
    size: _Size,
    shifts: Sequence[float] | None,
    progress: Callable[[float], None],
) -> Reduced:
    mesh, wiring, is_whole = problem.mesh, problem.wiring, shifts != STEADY
    cells = cells_of(problem, mesh)
    check_memory(*size._replace(cells=cells.count))
    network = network_of(problem, mesh, cells)
    terminals, known = Terminals.of(mesh, network, problem.heated_levels), None
    if is_whole:
        undisturbed = undisturbed_fields(problem, mesh, cells, network)
        stored = sparse.csc_matrix(network.capacity[:, None] * undisturbed)
        terminals = terminals.with_readings([Terminal(port.name) for port in UNDISTURBED], stored)
    if problem.probes:
        names = [Terminal(PROBE + probe.name, 0) for probe in problem.probes]
        terminals = terminals.with_readings(names, _probe_columns(problem, mesh, cells, network))
        # No room's field reaches a distant probe, so its start needs fields of its own.
        known = undisturbed[:, :-1]
    keys = terminals.keys
    needs_parting = is_whole and bool(selection(keys, WALLS).any())
    stages = [wiring.sources(keys), wiring.sources(keys, needs_parting)]
    if problem.sectors:
        each = np.eye(len(keys))[[key.kind != WATER or wiring.is_probed for key in keys]]
        stages = [stages[0]._replace(changing=each, settled=each[:0])]
    # The pictures show the storey above at the room's temperature.
    shown = np.vstack([stages[0].changing, selection(keys, [STOREY])])
    if is_whole:
        stages.append(stages[-1]._replace(settled=np.vstack([stages[-1].settled, shown[-1]])))
    reduction = Reduction(Solver(network), terminals, stages, shifts, progress, known)

    def admittance(parts_surfaces: bool) -> Admittance:
        if sectors := problem.sectors:
            return shared(reduction.admittance(0), sectors.sectors, wiring, shifts, parts_surfaces)
        return reduction.admittance(int(parts_surfaces)).times(mesh.copies)

    by_air, by_surface = admittance(False), admittance(True) if needs_parting else None
    if not is_whole:
        return Reduced(by_air)
    places = shown_places(problem)
    points = cells.interpolation(mesh, places)
    steady = reduction.fields(0, shown, points)
    steady[:, cells.numbers.flat[places] < 0] = np.nan
    swing = (points @ reduction.swing).astype(np.complex64)
    annual = np.vstack([reduction.fields(1j * OMEGA, shown, points), swing])
    return Reduced(by_air, by_surface, SeasonalFields(keys, shown, places, steady, annual))


def _probe_columns(
    problem: Problem, mesh: Mesh, cells: Cells, network: Network
) -> sparse.csc_matrix:
    """A column for each probe, with the weight of each cell in its temperature."""
    stencils = [stencil(mesh, network, one, problem.point_of(one)) for one in problem.probes]
    places, weights = (np.array(parts) for parts in zip(*stencils, strict=True))
    return (sparse.block_diag(weights[:, None]) @ cells.interpolation(mesh, places.ravel())).T


def effort(case: Case, dimensions: int) -> tuple[int, int]:
    """The temperatures that a solve would find, and the most bytes that it would need at once."""
    sizes = []
    for problem in problems_of(case, dimensions):
        size = _Size.of(problem, SHIFTS)
        sizes.append(size._replace(cells=size.cells or cells_of(problem, problem.mesh).count))
    return sum(size.cells * size.fields for size in sizes), max(starmap(needed_bytes, sizes))


def cells_of(problem: Problem, mesh: Mesh) -> Cells:
    """Choose a problem's cells. A section's are few, so only a solid's are merged."""
    if isinstance(problem, SolidProblem):
        return Cells.merged(mesh, problem.geometry.grading, problem.heated_levels.values())
    return Cells.of(mesh)


def network_of(problem: Problem, mesh: Mesh, cells: Cells | None = None) -> Network:
    """Assemble a problem's network.

    Where foundations share a section, each stretch of floor is owned by its band.
    """
    network = assemble(mesh, cells)
    if not problem.sectors:
        return network
    faces = network.faces
    bands = np.searchsorted(problem.sectors.limits, -faces.x) * faces.named(FLOOR)
    return replace(network, faces=replace(faces, owner=bands))
