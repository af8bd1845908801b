"""Preconditioned conjugate gradients: a block of rough fields, or one field to a tight residual."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from basesimp.errors import InputError
from basesimp.year import Floats

from .kernel import LANES, Block, Operator

Field = NDArray[Any]
_MOST_ITERATIONS = 500
# The share of its error's energy that a step is taken to leave is at least the first of these,
# since the first steps flatter the rest. The second stands for a solve that has stalled.
_LEAST_LEFT, _MOST_LEFT = 0.1, 0.99


def solve_block(operator: Operator, residual: Block, allowed: Callable[[Floats], Floats]) -> Block:
    """The fields that answer the drives in `residual`, which is overwritten.

    Each step adds to a field's energy, drive·field, just what it takes from its error's. The error
    that is left is the sum of the steps to come, which are taken to shrink as the last one did.
    The solve ends when that is at most `allowed`(energy) in every column.
    """
    field, direction, work = (operator.block() for _ in range(3))
    energy, gain, alignment = np.zeros((3, LANES))
    for _ in range(_MOST_ITERATIONS):
        operator.cycle(residual, work)
        before, alignment = alignment, operator.dot(residual, work)
        operator.add(work, _ratio(alignment, before), direction, direction)
        operator.multiply(direction, work)
        step = _ratio(alignment, operator.dot(direction, work))
        operator.add(field, step, direction, field)
        left = np.clip(_ratio(step * alignment, gain), _LEAST_LEFT, _MOST_LEFT)
        gain = step * alignment
        energy = energy + gain
        if not np.isfinite(energy).all():
            break
        if (np.abs(gain) * left / (1 - left) <= allowed(energy)).all():
            return field
        operator.add(residual, -step, work, residual)
    raise _no_convergence()


def solve_field(matrix: Any, operator: Operator, drive: Field, tolerance: float) -> Field:
    """Solve in double precision, until the residual is at most `tolerance` of the drive.

    The matrix may be complex, since it is symmetric. `operator` is that of the shift's modulus,
    whose cycle then treats the real and imaginary parts alike.
    """
    residual, given, cycled = drive.astype(matrix.dtype), operator.block(), operator.block()
    field, direction = np.zeros_like(residual), np.zeros_like(residual)
    goal, alignment = tolerance * np.linalg.norm(residual), 1.0
    parts = residual.view(float).reshape(residual.size, -1)
    for _ in range(_MOST_ITERATIONS):
        if (size := np.linalg.norm(residual)) <= goal:
            return field
        # Scaled, so that no residual is too small for single precision.
        given[:, : parts.shape[1]] = parts / size
        operator.cycle(given, cycled)
        guess = np.ascontiguousarray(cycled[:, : parts.shape[1]], float).view(matrix.dtype).ravel()
        before, alignment = alignment, residual @ guess
        direction *= alignment / before
        direction += guess
        heat = matrix @ direction
        step = alignment / (direction @ heat)
        field += step * direction
        residual -= step * heat
    raise _no_convergence()


def _ratio(top: Floats, bottom: Floats) -> Floats:
    """Divide column by column, with 0 in a column that is empty or already exact."""
    return np.asarray(np.divide(top, bottom, out=np.zeros(LANES), where=bottom != 0))


def _no_convergence() -> InputError:
    return InputError(
        "the 3-D solve did not converge; look for extreme conductivities or thicknesses"
    )
