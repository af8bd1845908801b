"""The coefficients of equations 16–19 by least squares, and how well they do."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.optimize import least_squares

from basesimp.correlations.corners import corrected_length
from basesimp.correlations.equations import EQUATIONS, Parameters
from basesimp.correlations.factors import system_corner_factors
from basesimp.description.systems import EQUATION_TERMS, PLACEMENTS, TERMS, System
from basesimp.errors import InputError
from basesimp.year import Floats

Terms = dict[str, float]

# Terms that stay as they are: those of the overlap, which is not swept, and spare scale factors.
_HELD = {"e1": 1.0, "f1": 0.0, "w2": 1.0, "h2": 0.0, "i3": 0.0}
# A slab's height and depth must not count, nor the RSI where there is no insulation.
_HELD_FOR_SLABS = dict.fromkeys(("b1", "h1", "x2", "y2", "b2", "g2", "c3", "g3"), 0.0)
_HELD_WHEN_BARE = dict.fromkeys(("d1", "g1", "e2", "f2", "g2", "h3", "b4", "c4"), 0.0)
# A start for any foundation. In equation 17, its first term is the floor's loss straight down to
# the water table, and its second the loss at the edge. NRCan's rows lie in another minimum.
_TYPICAL = (
    (0.02, 0.7, 0.05, 0.7, 1, 0, 0, 0, 0.1, 0),
    (0, 0.5, 0.2, 0.8, 1, 0.4, 1, 0, 0, 0.45, 0, 0.7, -0.3, 0.1, 0, 0, 0),
    (0.1, 0.2, 0, 0.05, 0.1, 0.2, 0.8, 0),
    (2.4, 0.5, 0.3),
)
# A weak pull towards the start keeps terms that the data cannot tell apart from running away.
_PULL = 1e-3
_MOST_EVALUATIONS = 150
_SCATTERED_STARTS = 4


@dataclass(frozen=True)
class Errors:
    """The six measures of the BASESIMP paper: in W/K, or rad for the phase, and as shares."""

    mean_absolute: float
    max_absolute: float
    rms_absolute: float
    mean_relative: float
    max_relative: float
    rms_relative: float

    @classmethod
    def between(cls, fitted: Floats, solved: Floats) -> Self:
        absolute = np.abs(fitted - solved)
        return cls(
            *(
                float(measure)
                for errors in (absolute, absolute / np.maximum(np.abs(solved), 1e-9))
                for measure in (errors.mean(), errors.max(), np.sqrt(np.mean(errors**2)))
            )
        )


def fitted_system(start: System, parameters: Parameters[Floats], factors: Floats) -> System:
    """Refit `start` with the coefficients and corner placement that best give the factors.

    `factors` has a row for each point. Each of the eight placements is tried.
    """
    held = _HELD | (_HELD_FOR_SLABS if start.layout.is_slab else {})
    if not start.layout.is_insulated:
        held, parameters = (
            held | _HELD_WHEN_BARE,
            replace(parameters, rsi=np.ones_like(parameters.rsi)),
        )

    def fitted(placement: str, guesses: list[Terms]) -> tuple[float, System]:
        system = replace(start, corner_placement=placement, coefficients={})
        corners = system_corner_factors(system, parameters)
        lengths = [
            corrected_length(parameters.length, parameters.width, corner) for corner in corners
        ]
        lengths = [
            2 * (parameters.length + parameters.width),
            *lengths,
            np.ones_like(parameters.length),
        ]
        misfit = 0.0
        for number, length in enumerate(lengths):
            fits = (
                _least_squares(number, g | held, held, parameters, length, factors[:, number])
                for g in guesses
            )
            squares, terms = min(fits, key=lambda fit: fit[0])
            if not np.isfinite(squares):
                raise InputError(f"equation {16 + number} cannot be fitted; narrow the ranges")
            misfit += squares
            system.coefficients.update(terms)
        return misfit, system

    typical = np.concatenate(_TYPICAL)
    scatter = np.random.default_rng(0).lognormal(0, 0.5, (_SCATTERED_STARTS, typical.size))
    guesses = [dict(zip(TERMS, row, strict=True)) for row in (typical, *(scatter * typical))]
    _, first = fitted(start.corner_placement, [start.coefficients, *guesses])
    return min((fitted(name, [first.coefficients]) for name in PLACEMENTS), key=lambda f: f[0])[1]


def _least_squares(
    number: int,
    guess: Terms,
    held: Terms,
    parameters: Parameters[Floats],
    length: Floats,
    wanted: Floats,
) -> tuple[float, Terms]:
    """The sum of squared errors, and the terms as a file will hold them.

    The fit weighs errors halfway between absolute and relative.
    """
    terms = np.array([guess[term] for term in EQUATION_TERMS[number]], dtype=float)
    free = np.array([term not in held for term in EQUATION_TERMS[number]])
    first, typical = terms[free], max(float(np.abs(wanted).mean()), 1e-9)
    weights = 1 / np.sqrt(typical * np.maximum(np.abs(wanted), 0.1 * typical) * wanted.size)

    def residuals(values: Floats) -> Floats:
        terms[free] = values
        errors = weights * (length * EQUATIONS[number](terms.tolist(), parameters) - wanted)
        return np.concatenate([errors, _PULL * (values - first)])

    with np.errstate(all="ignore"):
        try:
            fit = least_squares(residuals, first, x_scale="jac", max_nfev=_MOST_EVALUATIONS)
        except (ValueError, np.linalg.LinAlgError):
            return np.inf, {}
    terms[free] = fit.x
    rounded = (float(f"{term:.7g}") for term in terms)
    squares = float(np.sum((fit.fun[: wanted.size] / weights) ** 2))
    return squares, dict(zip(EQUATION_TERMS[number], rounded, strict=True))
