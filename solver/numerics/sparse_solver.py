"""Solutions of (K + s·C)·T = b: by sparse LU in 2-D, and by algebraic multigrid in 3-D."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse import linalg

from basesimp.year import Floats

from .conjugate_gradients import Field, solve_block, solve_field
from .kernel import LANES, Kernel, kernels
from .multigrid import hierarchy
from .network import Network

__all__ = ["TIGHT", "Field", "Loads", "Solver"]

TIGHT = 1e-11
# The error's energy in a field of the basis, over the response that the field gives. Projection
# leaves less. The steady fields also part each room's loss by surface, which it does not mend.
_STEADY_ERROR, _SHIFTED_ERROR = 1e-7, 1e-3
# A shifted field is taken as 0 below this share of its peak, so the projection can skip it there.
_FADED = 1e-6


class Loads(NamedTuple):
    """Fields to solve for, each with a column of `drives` and a shift (1/s). Like shifts adjoin.

    `films` holds the W/K that each would draw if the cells stayed at 0, or ∞ for a heat source.
    """

    drives: sparse.csc_matrix
    shifts: Floats
    films: Floats


class Solver:
    """A solver for a network's fields. `kernel` is one of `kernels()`, by default the fastest."""

    def __init__(self, network: Network, kernel: Kernel | None = None) -> None:
        self.network = network
        self.conductance = network.matrix()
        self.is_iterative = network.numbers.ndim == 3
        if self.is_iterative:
            kernel = kernel or next(iter(kernels().values()))
            self.operator = kernel(hierarchy(self.conductance, network.capacity))

    def shifted(self, shift: complex, tolerance: float = TIGHT) -> Callable[[Field], Field]:
        """Make a function from b to T, where (K + shift·C)·T = b.

        `shift` (1/s) is 0 for the steady state, and iω for a sine. `tolerance` bounds the
        relative residual of an iterative solve.
        """
        matrix = self._matrix(shift)
        if self.is_iterative:
            operator = self.operator(np.full(LANES, abs(shift), float))
            return partial(solve_field, matrix, operator, tolerance=tolerance)
        # The matrix is diagonally dominant, so it needs no pivoting.
        factors = linalg.splu(
            # It is symmetric, so its transpose is itself in the column form that splu takes.
            matrix.T,
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            options={"SymmetricMode": True},
        )
        return lambda drive: factors.solve(drive.astype(matrix.dtype))

    def planned(self, loads: Loads, spare: int = 0) -> tuple[Field, list[Callable[[], None]]]:
        """An array with a column for each load and `spare` more, and tasks that fill the first.

        In 3-D these fields are only as good as a basis for projection needs.
        """
        count = loads.shifts.size
        if self.is_iterative:
            starts, precision, fill = list(range(0, count, LANES)), "f", self._fill_block
        else:
            starts = np.flatnonzero(np.diff(loads.shifts, prepend=np.inf)).tolist()
            precision, fill = "d", self._fill_directly
        fields = np.empty((self.network.size, count + spare), precision)
        return fields, [
            partial(fill, loads, own, fields) for own in map(slice, starts, [*starts[1:], count])
        ]

    def _fill_directly(self, loads: Loads, own: slice, fields: Field) -> None:
        fields[:, own] = self.shifted(loads.shifts[own.start])(loads.drives[:, own].toarray())

    def _fill_block(self, loads: Loads, own: slice, fields: Field) -> None:
        count, drives = own.stop - own.start, loads.drives[:, own].tocoo()
        shifts, films = (np.pad(values[own], (0, LANES - count), "edge") for values in loads[1:])
        errors = np.where(shifts == 0, _STEADY_ERROR, _SHIFTED_ERROR)
        operator = self.operator(shifts)
        residual = operator.block()
        residual[drives.row, drives.col] = drives.data

        def allowed(energies: Floats) -> Floats:
            # A room's response is what its film would pass, less the field's energy.
            return np.asarray(errors * np.minimum(energies, np.abs(films - energies)))

        block = solve_block(operator, residual, allowed)
        peaks = np.abs(block[drives.row]).max(axis=0)
        operator.store(block, np.where(shifts == 0, 0, _FADED * peaks), fields[:, own])

    def _matrix(self, shift: complex) -> Any:
        if not shift:
            return self.conductance
        return (self.conductance + sparse.diags(shift * self.network.capacity)).tocsr()
