"""A network as seen in the span of some fields, and its modes there."""

from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse
from scipy.linalg import lapack

from basesimp.year import Flags, Floats, Indices

from .threads import in_threads

# A field adds nothing to the others when this share of its square is all that is new.
_NOTHING_NEW = 1e-11
# Steady fields count this many times over, so they are chosen first and the steady state is kept.
_STEADY_PRIORITY = 3.0
# Cells that are summed at once: few enough to lie close together, and to stay in the cache.
_CHUNK = 2048
# The chunks are summed in this many groups on any machine, so its cores do not change the rounding.
_GROUPS = 8
# LAPACK takes this many columns at once, if it is given room for them.
_LAPACK_BLOCK = 64


@dataclass(frozen=True, eq=False)
class Projection:
    """VᵀCV, VᵀKV and VᵀB, for fields V and the terminals' drives B.

    The fields may be far from orthogonal, and even repeat each other.
    """

    capacity: Floats
    conductance: Floats
    drives: Floats
    is_steady: Flags

    @classmethod
    def of(
        cls,
        fields: NDArray[Any],
        is_steady: Flags,
        conductance: sparse.csr_matrix,
        capacity: Floats,
        drives: sparse.csr_matrix,
    ) -> Self:
        """Project onto `fields` in double precision. A field costs nothing where it is 0."""
        starts, count = np.arange(0, capacity.size, _CHUNK), fields.shape[1]
        tasks = [
            partial(_sums, fields, conductance, capacity, group)
            for group in np.array_split(starts, min(starts.size, _GROUPS))
        ]
        totals = np.zeros((2, count, count))
        for sums in in_threads(tasks, 2 * totals.nbytes):
            totals += sums
        driven, coupling = (
            np.flatnonzero(np.diff(drives.indptr)),
            np.zeros((count, drives.shape[1])),
        )
        for own in np.array_split(driven, 1 + driven.size // _CHUNK):
            coupling += (drives[own].T @ fields[own]).T
        return cls(totals[0], (totals[1] + totals[1].T) / 2, coupling, is_steady)

    def modes(self, among: Flags | None = None) -> tuple[Floats, Floats]:
        """Each mode's rate (1/s), and its coupling to each terminal, from some of the fields."""
        _, _, conductance, drives = self._orthonormal(among)
        # These are the steps of `eigh`, but turning the drives is quicker than turning the modes.
        reflectors, diagonal, beside, factors, _ = lapack.dsytrd(
            conductance, lower=True, lwork=_LAPACK_BLOCK * len(drives), overwrite_a=True
        )
        if factors.size:
            room = _LAPACK_BLOCK * (drives.shape[1] + 2 * _LAPACK_BLOCK)
            drives[1:] = lapack.dormqr("L", "T", reflectors[1:, :-1], factors, drives[1:], room)[0]
        rates, shapes = linalg.eigh_tridiagonal(diagonal, beside)
        return rates, shapes.T @ drives

    def mixtures(self, shift: complex, patterns: Floats) -> NDArray[Any]:
        """How much of each field answers each pattern of the terminals, with a column for each."""
        chosen, factor, lower, drives = self._orthonormal(None)
        shifted = np.tril(lower) + np.tril(lower, -1).T + shift * np.eye(chosen.size)
        mixtures = np.zeros((len(self.drives), len(patterns)), shifted.dtype)
        answers = np.linalg.solve(shifted, drives @ patterns.T)
        mixtures[chosen] = linalg.solve_triangular(factor, answers, lower=True, trans="T")
        return mixtures

    def _orthonormal(self, among: Flags | None) -> tuple[Indices, Floats, Floats, Floats]:
        """The independent fields and their Cholesky factor under C. Then, in the orthonormal basis
        that it gives, the lower triangle of K, and B.
        """
        squares = np.diag(self.capacity)
        usable = np.flatnonzero(squares > 0 if among is None else among & (squares > 0))
        scale = np.where(self.is_steady[usable], _STEADY_PRIORITY, 1) / np.sqrt(squares[usable])
        gram = _part(self.capacity, usable)
        gram *= scale
        gram *= scale[:, None]
        factor, order, rank, _ = lapack.dpstrf(gram, _NOTHING_NEW, lower=True, overwrite_a=True)
        order = order[:rank] - 1
        chosen, factor = usable[order], factor[:rank, :rank]
        factor /= scale[order, None]
        conductance, _ = lapack.dsygst(
            _part(self.conductance, chosen), factor, lower=True, overwrite_a=True
        )
        drives = linalg.solve_triangular(factor, self.drives[chosen], lower=True)
        return chosen, factor, conductance, drives


def _sums(
    fields: NDArray[Any], conductance: sparse.csr_matrix, capacity: Floats, starts: Indices
) -> Floats:
    """The parts of VᵀCV and VᵀKV that come from the chunks of cells that begin at `starts`."""
    stored, conducted = sums = np.zeros((2, fields.shape[1], fields.shape[1]))
    for start in starts.tolist():
        own = slice(start, start + _CHUNK)
        rows = conductance[own]
        touched, places = np.unique(rows.indices, return_inverse=True)
        near = fields[touched]
        present = np.flatnonzero(near.any(axis=0))
        near = near.take(present, axis=1).astype(float)
        first = np.searchsorted(touched, start)
        values, pairs = near[first : first + rows.shape[0]], np.ix_(present, present)
        conducted[pairs] += values.T @ (sparse.csr_matrix((rows.data, places, rows.indptr)) @ near)
        values *= np.sqrt(capacity[own, None])
        stored[pairs] += values.T @ values
    return sums


def _part(symmetric: Floats, chosen: Indices) -> Floats:
    """Take some rows and the same columns, in the order of memory that LAPACK works in."""
    return symmetric.take(chosen, 0).take(chosen, 1).T
