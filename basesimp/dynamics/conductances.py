"""A foundation's steady and annual response, as paths that store no heat."""

import cmath
from typing import NamedTuple, Self

import numpy as np

from ..description.foundation import ShapeFactors
from .linear_model import LinearModel
from .ports import CLIMATE_INPUTS, LOSSES, in_room, standard_port


class Conductances(NamedTuple):
    """A room's W/K to outdoor air, to the ground's mean, and from its surface's complex swing."""

    above_grade: float
    below_grade: float = 0.0
    harmonic: complex = 0.0

    @classmethod
    def of(cls, *factors: ShapeFactors[float]) -> Self:
        """Sum the conductances of foundations side by side."""
        return cls(
            sum(one.above_grade for one in factors),
            sum(one.below_grade_average for one in factors),
            sum(cmath.rect(one.below_grade_variable, one.phase) for one in factors),
        )

    def plus(self, other: "Conductances", factor: float = 1.0) -> "Conductances":
        return Conductances(
            self.above_grade + factor * other.above_grade,
            self.below_grade + factor * other.below_grade,
            self.harmonic + factor * other.harmonic,
        )

    @property
    def shape_factors(self) -> ShapeFactors[float]:
        variable, phase = cmath.polar(self.harmonic)
        return ShapeFactors(self.above_grade, self.below_grade, variable, phase % cmath.tau)

    def linear(self, room: str, temperature: str) -> LinearModel:
        """Model a room's losses from the input `temperature` (BASESIMP paper, equations 2–5)."""
        above, below, harmonic = self
        direct = [[above, -above, 0, 0, 0], [below, 0, -below, -harmonic.real, harmonic.imag]]
        inputs = (standard_port(temperature), *CLIMATE_INPUTS)
        outputs = tuple(standard_port(in_room(room, loss)) for loss in LOSSES)
        no_modes = np.empty(0), np.empty((0, len(inputs))), np.empty((2, 0))
        return LinearModel(inputs, outputs, *no_modes, np.array(direct, dtype=float))
