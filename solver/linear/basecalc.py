"""BASECALC's way with corners: a straight section and the published corner factors."""

import math
from dataclasses import replace

import numpy as np

from basesimp.correlations.corners import CORNER_RANGES
from basesimp.correlations.engine import system_and_parameters
from basesimp.correlations.equations import Parameters
from basesimp.correlations.factors import (
    BLEND_RATE,
    LOWEST_FITTED_RSI,
    outside_ranges,
    system_corner_factors,
)
from basesimp.description.systems import System
from basesimp.dynamics.conductances import Conductances
from basesimp.notices import Notice
from basesimp.year import Floats

from ..geometry.contour_lengths import corner_count
from ..numerics.sources import STEADY
from .drawn_foundation import DrawnFoundation
from .problem import problems_of
from .solution import solve


def basecalc_conductances(part: DrawnFoundation) -> tuple[Conductances, list[str]]:
    """Find the conductances with BASECALC's corners, by equations 6–8 of the BASESIMP paper.

    Each exposed corner has a zone as long as the plan is wide. The factors are those of the nearest
    system, and the loss above grade has none. There is a warning outside the corner method's range.
    """
    foundation, case = part.foundation, part.case
    solver = replace(case.solver, corners=False)
    alone = replace(case, foundations=(replace(foundation, room=""),), rooms=(), solver=solver)
    straight = solve(problems_of(alone, 2)[0], shifts=STEADY).admittance.conductances(0)
    system, parameters = system_and_parameters(foundation, case)
    zones = parameters.width * corner_count(*foundation.rectangle, foundation.exposed_length)
    share = zones and zones / foundation.exposed_length
    average, variable = 1 + share * (_published_factors(system, parameters) - 1)
    outside = outside_ranges(parameters, CORNER_RANGES)
    text = f"beyond the corner method's range, {' and '.join(outside)}; use corners = true"
    corrected = straight.above_grade, average * straight.below_grade, variable * straight.harmonic
    return Conductances(*corrected), [Notice("beyond the corner method", text)] if outside else []


def _published_factors(system: System, parameters: Parameters[float]) -> Floats:
    """Find the published corner factors, held at the edge of their range.

    Below RSI 1.5 they move smoothly to the twin's.
    """
    held = replace(
        parameters,
        **{
            name: min(max(getattr(parameters, name), a), b)
            for name, (a, b) in CORNER_RANGES.items()
        },
    )
    if not system.twin or parameters.rsi >= LOWEST_FITTED_RSI:
        return np.array(system_corner_factors(system, held))
    rate = BLEND_RATE[system.layout.kind]
    weight = math.expm1(rate * (LOWEST_FITTED_RSI - parameters.rsi)) / math.expm1(
        rate * LOWEST_FITTED_RSI
    )
    own = np.array(system_corner_factors(system, replace(held, rsi=LOWEST_FITTED_RSI)))
    bare = np.array(system_corner_factors(system.twin, replace(held, rsi=0.0)))
    return np.asarray(own + weight * (bare - own))
