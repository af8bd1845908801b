"""One construction over a range of sizes, RSI values and soils: the data for a new system."""

from collections.abc import Mapping
from dataclasses import astuple, dataclass, replace
from typing import Self

import numpy as np

from basesimp.correlations.engine import system_and_parameters
from basesimp.correlations.equations import Parameters
from basesimp.correlations.factors import LOWEST_FITTED_RSI
from basesimp.correlations.matching import layout_of
from basesimp.description.case import Case
from basesimp.description.foundation import Foundation
from basesimp.description.layout import Layout
from basesimp.description.ranges import POSSIBLE
from basesimp.description.systems import (
    BASEMENT_RANGES,
    LEAST_ABOVE_GRADE,
    SLAB_RANGES,
    Ranges,
    System,
)
from basesimp.errors import InputError, check_choice, check_range, located
from basesimp.units import amount
from basesimp.year import Floats

from ..linear.drawn_foundation import DrawnFoundation
from ..linear.engine import solved_shape_factors

# Length is not a variable of the correlations. It varies so that their corners fit every plan.
_LONGEST_ASPECT = 2.0


@dataclass(frozen=True, eq=False)
class FitDesign:
    """The ranges over which a construction is solved, to fit a system to it.

    `case` holds one described construction. `nearest` is the system that is most like it.
    """

    case: Case
    layout: Layout
    nearest: System
    ranges: Ranges

    @classmethod
    def of(cls, case: Case, ranges: Mapping[str, tuple[float, float]]) -> Self:
        """Design a fit for a case. Ranges that are not given are those of NRCan's systems."""
        if len(case.foundations) != 1 or case.foundations[0].pony_wall:
            raise InputError("a fit needs exactly one foundation, without a pony wall")
        foundation = case.foundations[0]
        construction = DrawnFoundation.of(case, 0).construction
        nearest, parameters = system_and_parameters(foundation, case)
        layout = layout_of(construction, parameters.height, parameters.depth)
        swept = dict(SLAB_RANGES if layout.is_slab else BASEMENT_RANGES)
        fixed = {"height", "depth"} if layout.is_slab else set()
        fixed |= set() if layout.is_insulated else {"rsi"}
        if layout.is_insulated:
            swept["rsi"] = (LOWEST_FITTED_RSI, swept["rsi"][1])
        for name, (low, high) in ranges.items():
            check_choice("the range's name", name, [key for key in swept if key not in fixed])
            POSSIBLE[name].check(name, (low, high))
            check_range(f"the top of {name}", high, "", low)
            swept[name] = (float(low), float(high))
        if layout.is_slab:
            swept["depth"] = (parameters.depth, parameters.depth)
        _check_together(swept, layout)
        plain = Foundation(construction=construction, length=1, width=1, depth=foundation.depth)
        solver = replace(case.solver, corners=True)
        case = replace(case, foundations=(plain,), rooms=(), solver=solver)
        return cls(case, layout, nearest, swept)

    def points(self, count: int) -> Parameters[Floats]:
        """Scatter points evenly, the same ones every time. RSI is even in its logarithm."""
        from scipy.stats import qmc

        aspect, *shares = qmc.Halton(7, seed=0).random(count).T
        share = dict(zip(self.ranges, shares, strict=True))
        parameters = {
            name: low + share[name] * (high - low) for name, (low, high) in self.ranges.items()
        }
        if self.layout.is_insulated:
            low, high = self.ranges["rsi"]
            parameters["rsi"] = low * (high / low) ** share["rsi"]
        if not self.layout.is_slab:
            low, high = self.ranges["height"]
            lowest = np.maximum(low, parameters["depth"] + LEAST_ABOVE_GRADE)
            parameters["height"] = lowest + share["height"] * (high - lowest)
        length = parameters["width"] * (1 + aspect * (_LONGEST_ASPECT - 1))
        return Parameters(length=length, overlap=0 * length, **parameters)

    def case_at(self, parameters: Parameters[float]) -> Case:
        foundation = self.case.foundations[0]
        sizes = {"length": parameters.length, "width": parameters.width}
        if not self.layout.is_slab:
            sizes |= {"height": parameters.height, "depth": parameters.depth}
        built = foundation.construction and foundation.construction.with_rsi(parameters.rsi)
        return replace(
            self.case,
            foundations=(replace(foundation, construction=built, **sizes),),  # type: ignore[arg-type]
            soil=replace(
                self.case.soil,
                conductivity=parameters.soil_conductivity,
                water_table=parameters.water_table,
            ),
        )

    def solve(self, points: Floats) -> Floats:
        """Solve for a row of the four shape factors for each row of `Parameters`."""
        rows = []
        for values in points.tolist():
            parameters = Parameters(*values)
            with located(
                "at " + ", ".join(f"{n} {getattr(parameters, n):.3g}" for n in self.ranges)
            ):
                rows.append(astuple(solved_shape_factors(self.case_at(parameters))))
        return np.array(rows)


def _check_together(ranges: Ranges, layout: Layout) -> None:
    if layout.is_insulated and ranges["rsi"][0] < LOWEST_FITTED_RSI:
        raise InputError(
            f"rsi must start at {LOWEST_FITTED_RSI} or above; below it, BASESIMP does not use the "
            "coefficients but tends to an uninsulated system"
        )
    deepest = ranges["depth"][1]
    if not layout.is_slab and deepest + LEAST_ABOVE_GRADE > ranges["height"][1] + 1e-9:
        raise InputError(
            f"the range of height must reach {amount(deepest + LEAST_ABOVE_GRADE, 'm')}"
        )
    if deepest >= ranges["water_table"][0]:
        raise InputError(
            f"the range of water_table must start below the floor, at {amount(deepest, 'm')}"
        )
