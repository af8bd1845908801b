"""Equations 16–19 of Beausoleil-Morrison and Mitalas (1997): the factors of one metre of section.

Each takes its coefficients in the order of `EQUATION_TERMS`.
"""

# A float to a float's power may be complex, so mypy knows no type for these results.
# mypy: disable-error-code=no-any-return

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic

from ..year import Value


@dataclass(frozen=True)
class Parameters(Generic[Value]):
    """What the correlations depend on, in m, m²K/W and W/mK. `length` is the longer side."""

    length: Value
    width: Value
    height: Value
    depth: Value
    rsi: Value
    overlap: Value
    soil_conductivity: Value
    water_table: Value

    def insulated(self, rsi: Value, overlap: Value) -> "Parameters[Value]":
        """Copy with another RSI and overlap. `dataclasses.replace` is as slow as the equations."""
        sizes = self.length, self.width, self.height, self.depth
        return Parameters(*sizes, rsi, overlap, self.soil_conductivity, self.water_table)


def above_grade(terms: Sequence[float], parameters: Parameters[Value]) -> Value:
    """SUMUO, equation 16, in W/mK."""
    a, b, c, d, e, f, g, h, i, j = terms
    exposed = parameters.height - parameters.depth
    wall = (a + b * exposed + c / parameters.soil_conductivity) / parameters.rsi**d
    if i == 0:
        return wall / e + j
    return wall / (e + i * parameters.overlap**f * parameters.rsi**g * exposed**h) + j


def below_grade_average(terms: Sequence[float], parameters: Parameters[Value]) -> Value:
    """SUMUR, equation 17, in W/mK."""
    q, r, u, v, w, x, s, t, y, a, b, c, d, e, f, g, h = terms
    soil, depth, table = parameters.soil_conductivity, parameters.depth, parameters.water_table
    floor = (q + r * parameters.width) * (u + v * soil) * (w + x * depth)
    floor = floor / table ** (s + t * parameters.width + y * depth)
    wall = a * depth**b * soil**c
    wall = wall / (table**d * parameters.rsi ** (e + f * soil + g * depth + h * parameters.overlap))
    return floor + wall


def below_grade_variable(terms: Sequence[float], parameters: Parameters[Value]) -> Value:
    """ATTEN, equation 18, in W/mK."""
    a, b, c, e, f, g, h, i = terms
    soil, depth = parameters.soil_conductivity, parameters.depth
    return (
        a
        + b * soil
        + c * depth
        + (e + f * soil + g * depth) / parameters.rsi ** (h + i * parameters.overlap)
    )


def phase(terms: Sequence[float], parameters: Parameters[Value]) -> Value:
    """PHASE, equation 19, in rad."""
    a, b, c = terms
    return a + b / parameters.rsi**c


EQUATIONS = (above_grade, below_grade_average, below_grade_variable, phase)
