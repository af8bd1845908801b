"""Graded grid lines: fine beside every detail, and growing steadily away from it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from basesimp.year import Floats

# Lines closer than this (m) are one line.
_SAME_LINE = 1e-4
# Where two rooms' floors meet, their films blur the step, so cells may be this many times larger.
JOINT_COARSENESS = 8


@dataclass(frozen=True)
class Grading:
    """The cell sizes: about `smallest` + `growth`·d at `d` m from the nearest detail."""

    smallest: float
    growth: float

    def refined(self, factor: float) -> "Grading":
        """Refine the grading to `factor` times as many cells along each axis."""
        return Grading(self.smallest / factor, self.growth / factor)


GRADINGS = {
    "coarse": Grading(0.04, 0.7),
    "normal": Grading(0.02, 0.4),
    "fine": Grading(0.008, 0.22),
}


def frost_levels(grading: Grading) -> tuple[float, ...]:
    """List even levels through the top 2 m of soil, where a freezing front needs them."""
    spacing = 0.375 * grading.growth
    return tuple((-np.arange(3 * spacing, 2.0, spacing)).tolist())


def graded_axis(
    extent: tuple[float, float],
    lines: Iterable[tuple[float, bool]],
    grading: Grading,
    joints: Sequence[float] = (),
) -> Floats:
    """Place cell edges over `extent` that include every line, refined at those marked True.

    `joints` are lines too, with a milder refinement.
    """
    low, high = extent
    lines = sorted([*lines, *((joint, False) for joint in joints)])
    details = [position for position, detailed in lines if detailed] or [low, high]
    smallest = grading.smallest * np.repeat([1, JOINT_COARSENESS], [len(details), len(joints)])
    fixed = [low]
    for position, _ in lines:
        if fixed[-1] + _SAME_LINE < position < high - _SAME_LINE:
            fixed.append(position)
    fixed.append(high)
    distances = np.abs(np.subtract.outer(fixed, [*details, *joints]))
    sizes = (smallest + grading.growth * distances).min(axis=1)
    spans = zip(pairwise(fixed), pairwise(sizes.tolist()), strict=True)
    return np.concatenate(
        [*(_divide(*span, *size, grading.growth) for span, size in spans), [high]]
    )


def node_shares(edges: Floats) -> Floats:
    """Where each cell's temperature is taken, as a share of its width from its lower edge.

    Where cells grow by a ratio q, it is the middle on a logarithmic scale, 1/(1 + √q). The plain
    middle would understate the flow out of every sharp edge by a share that grows with q.
    """
    steps = np.diff(np.log(np.diff(edges)))
    if not steps.size:
        return np.array([0.5])
    before, after = np.append(steps[0], steps), np.append(steps, steps[-1])
    # A thin layer beside a wide cell is no grading, so the milder of the two steps counts.
    growth = np.median([before, after, np.zeros_like(before)], axis=0)
    return np.asarray(1 / (1 + np.exp(growth / 2)))


def nodes(edges: Floats) -> Floats:
    return edges[:-1] + node_shares(edges) * np.diff(edges)


def _divide(start: float, end: float, first: float, last: float, growth: float) -> Floats:
    """Place edges from `start` up to but without `end`, in sizes that grow inwards from both."""
    largest = (first + last + growth * (end - start)) / 2
    # The integral of dx/size counts cells, and inverts in closed form.
    rising, falling = (math.log(largest / size) / growth for size in (first, last))
    total = rising + falling
    count = max(1, math.ceil(total - 0.25))
    marks = np.arange(count) * total / count
    from_start = start + first * np.expm1(growth * marks) / growth
    from_end = end - last * np.expm1(growth * (total - marks)) / growth
    edges = np.where(marks <= rising, from_start, from_end)
    edges[0] = start
    return edges
