"""A network's response, reduced to a few modes a port by rational Krylov projection.

The temperature fields that the ports produce at a range of real frequencies span nearly all that
they ever produce. Projected onto those fields the system stays symmetric and positive definite, so
its decay rates are real and positive. Projection squares the error of a field, so it can be rough.

Two more kinds of field are known exactly. A uniform one makes the ground pass no heat when all its
boundaries are alike, and that of the surface's annual swing makes the typical year exact.
"""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import sparse

from basesimp.year import OMEGA, Complexes, Floats, Indices

from ..geometry.drawing import GROUND, HEATED_LAYER
from .admittance import Admittance, Terminal, selection
from .memory import BYTES_A_CELL_IN_A_THREAD
from .projection import Projection
from .sources import BOUNDARY_KINDS, Sources
from .sparse_solver import Field, Loads, Solver
from .terminals import Terminals
from .threads import in_threads

# The relative residual of the ground's annual swing. Very little of it reaches an inner room.
_HARMONIC_TOLERANCE = 1e-8
_CELLS_AT_ONCE = 4096


class Reduction:
    """A basis of fields, with an admittance for each of `stages`.

    Each stage has all the patterns of the one before it, and may add more after them. With `shifts`
    of None every mode of the grid is kept, which suits small grids. `known` has a column for each
    further field that the basis is to hold.
    """

    # Each cell's answer to 1 K of the ground surface's annual swing.
    swing: Complexes

    def __init__(
        self,
        solver: Solver,
        terminals: Terminals,
        stages: Sequence[Sources],
        shifts: Sequence[float] | None,
        progress: Callable[[float], None],
        known: Floats | None = None,
    ) -> None:
        self._solver, self._terminals, network = solver, terminals, solver.network
        self._is_heated = selection(terminals.keys, [HEATED_LAYER]) > 0
        self._films = selection(terminals.keys, BOUNDARY_KINDS) * terminals.drives.sum(axis=0).A1
        exact = [np.ones(network.size), *(() if known is None else known.T)]
        tasks: list[Callable[[], None]] = []
        if shifts is None:
            self._basis, self._stages = np.eye(network.size), np.zeros(network.size, np.intp)
            is_steady = np.zeros(network.size, bool)
        else:
            (loads, own_stages), spare = self._loads(stages, shifts), len(exact) + 2
            self._basis, tasks = solver.planned(loads, spare)
            self._stages = np.pad(own_stages, (0, spare))
            is_steady = np.pad(loads.shifts == 0, (0, spare), constant_values=True)
        tasks.insert(0, self._solve_swing)
        progress(0.0)
        if solver.is_iterative:
            finished = in_threads(tasks, BYTES_A_CELL_IN_A_THREAD * network.size)
        else:
            finished = (task() for task in tasks)
        for done, _ in enumerate(finished, 1):
            progress(done / (len(tasks) + 1))
        if shifts is not None:
            self._basis[:, -spare:] = np.column_stack([*exact, self.swing.real, self.swing.imag])
        self._projection = Projection.of(
            self._basis, is_steady, solver.conductance, network.capacity, terminals.drives.tocsr()
        )

    def admittance(self, stage: int) -> Admittance:
        rates, coupling = self._projection.modes(self._stages <= stage)
        return Admittance(self._terminals.keys, rates, coupling, self._films, self._terminals.areas)

    def fields(self, shift: complex, patterns: Floats, points: sparse.csr_matrix) -> Field:
        """A row for each pattern, with its temperatures from the whole basis in single precision.

        `points` has a row of the cells' weights for each temperature. A real shift gives real ones.
        """
        mixtures = np.ascontiguousarray(self._projection.mixtures(shift, patterns))
        precision = np.complex64 if np.iscomplexobj(mixtures) else np.float32
        cells = np.unique(points.indices)
        # In pairs of real numbers and a few cells at once, so that the basis is never copied.
        values = np.empty((cells.size, len(patterns)), precision)
        for start in range(0, cells.size, _CELLS_AT_ONCE):
            own = slice(start, start + _CELLS_AT_ONCE)
            values[own] = (self._basis[cells[own]] @ mixtures.view(float)).view(mixtures.dtype)
        return np.asarray(points[:, cells].astype(np.float32) @ values).T

    def _loads(self, stages: Sequence[Sources], shifts: Sequence[float]) -> tuple[Loads, Indices]:
        """List each pattern that drives anything, at each shift, and its first stage."""
        new = [stages[0], *map(Sources.beyond, stages[1:], stages)]
        rows = [
            (shift, stage, pattern)
            for shift in shifts
            for stage, sources in enumerate(new)
            for pattern in sources.at(shift)
            if pattern @ (self._films + self._is_heated)
        ]
        own_shifts, own_stages, patterns = map(np.array, zip(*rows, strict=True))
        drives = self._terminals.drives @ sparse.csc_matrix(patterns.T)
        films = np.where(patterns @ self._is_heated, np.inf, patterns**2 @ self._films)
        return Loads(drives, own_shifts.astype(float), films), own_stages

    def _solve_swing(self) -> None:
        surface = self._terminals.drives[:, self._terminals.keys.index(Terminal(GROUND))]
        solve = self._solver.shifted(1j * OMEGA, _HARMONIC_TOLERANCE)
        self.swing = solve(surface.toarray().ravel())
