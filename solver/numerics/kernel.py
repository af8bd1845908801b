"""What conjugate gradients do to a block of fields: compiled where possible, and else by scipy."""

import ctypes
import hashlib
import platform
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from basesimp.year import Floats

from .multigrid import Level

# A row for each cell, and a column for each of `LANES` fields.
Block = NDArray[Any]
LANES = 16
_CACHE_LINE = 64


class Operator(Protocol):
    """K + s·C with a shift for each column of a block. Only one thread may use it."""

    def block(self) -> Block:
        """Make a new block of zeros. The other methods take only these."""

    def cycle(self, drive: Block, field: Block) -> None:
        """Sets `field` to one multigrid cycle's answer to `drive`."""

    def multiply(self, field: Block, heat: Block) -> None:
        """Sets `heat` to (K + s·C)·`field`."""

    def dot(self, first: Block, second: Block) -> Floats:
        """Find the dot product of each pair of columns."""

    def add(self, first: Block, factors: Floats, second: Block, total: Block) -> None:
        """Sets `total` to `first` + `factors`·`second`."""

    def store(self, block: Block, floors: Floats, columns: NDArray[np.float32]) -> None:
        """Copies the first fields to some columns of a table, with 0 for values under `floors`."""


Operators = Callable[[Floats], Operator]
# From a hierarchy to the function that gives its operator at `LANES` shifts.
Kernel = Callable[[list[Level]], Operators]


@cache
def kernels() -> dict[str, Kernel]:
    """List the kernels that this machine can run, the fastest first."""
    found: dict[str, Kernel] = {}
    if library := _library():
        for variant in ("wide", "any") if library.has_wide_vectors() else ("any",):
            found[variant] = _compiled(library, variant)
    return found | {"scipy": lambda levels: lambda shifts: _ScipyOperator(levels, shifts)}


def _library() -> ctypes.CDLL | None:
    """Load the compiled kernel, if there is one.

    The package's build names each by its target and its source, so a stale one is not found.
    """
    source, system = Path(__file__).with_suffix(".c"), platform.system().lower()
    digest = hashlib.sha256(source.read_bytes()).hexdigest()[:12]
    for path in sorted(source.with_name("built").glob(f"kernel-*-{system}-{digest}.*")):
        # That of another processor does not load.
        with suppress(OSError):
            return ctypes.CDLL(str(path))
    return None


class _CLevel(ctypes.Structure):
    """`Level` in kernel.c."""

    _fields_ = (
        ("size", ctypes.c_int64),
        ("arrays", ctypes.c_void_p * 10),
        ("drive", ctypes.c_void_p),
        ("field", ctypes.c_void_p),
    )


def _compiled(library: ctypes.CDLL, variant: str) -> Kernel:
    def call(name: str, *arguments: Any) -> None:
        library[f"{name}_{variant}"](*map(_c_value, arguments))

    def operators(levels: list[Level]) -> Operators:
        arrays = [_c_arrays(level) for level in levels]
        return lambda shifts: _CompiledOperator(call, arrays, shifts)

    return operators


def _c_value(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return ctypes.c_void_p(value.ctypes.data)
    return ctypes.c_int64(value) if isinstance(value, int) else value


def _c_arrays(level: Level) -> list[NDArray[Any]]:
    """The arrays of `Level` in kernel.c, in its order."""
    matrix, weights, size = level.conductance, level.interpolation, level.capacity.size
    rows = np.repeat(np.arange(size, dtype=np.int32), np.diff(matrix.indptr))
    is_link, starts = matrix.indices != rows, matrix.indptr - np.arange(size + 1)
    middles = np.flatnonzero(~is_link) - np.arange(size)
    arrays = (
        *(starts, matrix.indices[is_link], -matrix.data[is_link]),
        *(weights.indptr, weights.indices, weights.data),
        *(middles, matrix.data[~is_link], matrix @ np.ones(size), level.capacity),
    )
    return [own.astype(np.float32 if own.dtype.kind == "f" else np.int32) for own in arrays]


def _aligned_block(size: int) -> Block:
    """Make a block of zeros in which no row straddles two cache lines."""
    room = np.zeros(size * LANES + _CACHE_LINE, np.float32)
    start = -room.ctypes.data % _CACHE_LINE // room.itemsize
    return room[start : start + size * LANES].reshape(size, LANES)


class _CompiledOperator:
    def __init__(
        self, call: Callable[..., None], arrays: list[list[NDArray[Any]]], shifts: Floats
    ) -> None:
        self._call, self._shifts = call, shifts.astype(np.float32)
        self._size, self._levels = arrays[0][-1].size, (_CLevel * len(arrays))()
        # The levels hold only addresses, so this keeps their memory alive.
        self._kept: list[object] = [arrays]
        for number, (level, own) in enumerate(zip(self._levels, arrays, strict=True)):
            level.size, level.arrays[:] = own[-1].size, [array.ctypes.data for array in own]
            if number:
                self._kept.append(blocks := [_aligned_block(level.size) for _ in range(2)])
                level.drive, level.field = (block.ctypes.data for block in blocks)

    def block(self) -> Block:
        return _aligned_block(self._size)

    def cycle(self, drive: Block, field: Block) -> None:
        self._levels[0].drive, self._levels[0].field = drive.ctypes.data, field.ctypes.data
        self._call("cycle", self._levels, len(self._levels), self._shifts)

    def multiply(self, field: Block, heat: Block) -> None:
        self._call("multiply", self._levels, self._shifts, field, heat)

    def dot(self, first: Block, second: Block) -> Floats:
        self._call("dot", self._size, first, second, sums := np.empty(LANES))
        return sums

    def add(self, first: Block, factors: Floats, second: Block, total: Block) -> None:
        self._call("add", self._size, first, factors.astype(np.float32), second, total)

    def store(self, block: Block, floors: Floats, columns: NDArray[np.float32]) -> None:
        layout = columns.shape[1], columns.strides[0] // columns.itemsize
        self._call("store", self._size, block, floors.astype(np.float32), *layout, columns)


class _ScipyOperator:
    """The kernel's cycle in SciPy: double precision, a column at a time, several times slower."""

    def __init__(self, levels: list[Level], shifts: Floats) -> None:
        self._levels, self._shifts = levels, shifts
        self._matrices = {
            shift: [own.conductance + sparse.diags(shift * own.capacity) for own in levels]
            for shift in set(shifts.tolist())
        }

    def block(self) -> Block:
        return np.zeros((self._levels[0].capacity.size, LANES), order="F")

    def cycle(self, drive: Block, field: Block) -> None:
        for lane, shift in enumerate(self._shifts.tolist()):
            own = drive[:, lane]
            field[:, lane] = self._cycled(self._matrices[shift], 0, own) if own.any() else 0

    def multiply(self, field: Block, heat: Block) -> None:
        for lane, shift in enumerate(self._shifts.tolist()):
            heat[:, lane] = self._matrices[shift][0] @ field[:, lane]

    def dot(self, first: Block, second: Block) -> Floats:
        return np.asarray(np.einsum("ij,ij->j", first, second))

    def add(self, first: Block, factors: Floats, second: Block, total: Block) -> None:
        np.add(first, factors * second, out=total)

    def store(self, block: Block, floors: Floats, columns: NDArray[np.float32]) -> None:
        columns[:] = np.where(np.abs(block) >= floors, block, 0)[:, : columns.shape[1]]

    def _cycled(self, matrices: list[Any], depth: int, drive: Floats) -> Floats:
        from pyamg.relaxation.relaxation import gauss_seidel

        matrix, weights = matrices[depth], self._levels[depth].interpolation
        gauss_seidel(matrix, field := np.zeros_like(drive), drive, sweep="forward")
        if depth + 1 < len(matrices):
            residual = weights.T @ (drive - matrix @ field)
            field += weights @ self._cycled(matrices, depth + 1, residual)
        gauss_seidel(matrix, field, drive, sweep="backward")
        return field
