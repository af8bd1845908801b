"""All that one solve of a ground gives. It holds for any weather and any indoor temperature."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from basesimp.dynamics.model import Keep, Model, solve_anew
from basesimp.dynamics.ports import Ports

from ..numerics.admittance import Admittance, Reduced
from ..numerics.sources import SHIFTS
from .problem import Problem


@dataclass(frozen=True, eq=False)
class Solution:
    problem: Problem
    reduced: Reduced
    ports: Ports = "air"

    @property
    def admittance(self) -> Admittance:
        """The admittance of all the problem's ground, with terminals owned by foundations."""
        by_air, by_surface, _ = self.reduced
        return by_air if self.ports == "air" else by_surface or by_air


def solutions_of(model: Model) -> list[Solution]:
    return [one for one in model.solutions if isinstance(one, Solution)]


def solve(
    problem: Problem,
    ports: Ports = "air",
    shifts: Sequence[float] | None = SHIFTS,
    progress: Callable[[float], None] = lambda done: None,
    keep: Keep = solve_anew,
) -> Solution:
    """Solve a problem, or reuse a kept solve. With `shifts` of None, every mode is kept."""

    def on_the_grid() -> Reduced:
        from .grid_solve import reduce

        return reduce(problem, shifts, progress)

    inputs = problem.geometry, problem.wiring, problem.probes, shifts
    return Solution(problem, keep(Reduced, inputs, on_the_grid), ports)
