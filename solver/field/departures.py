"""How far the ground's surface and its base have left the typical year, on the field's clock."""

import numpy as np

from basesimp.description.climate import Climate
from basesimp.dynamics.boundaries import Boundaries
from basesimp.year import Floats


class Departures:
    """The rule of `Boundaries`, in steps of `step` s through which the inputs are held."""

    def __init__(self, boundaries: Boundaries, step: float) -> None:
        self._boundaries, self._rule = boundaries, boundaries.departures()
        decay = self._rule.rates * step
        self._gain = -np.expm1(-decay)
        self._mean_gain = 1 - self._gain / decay
        self.states = np.zeros(decay.size)

    def follow_air_from(self, climate: Climate, time: float) -> None:
        """Starts the rule as the typical year's air leaves it at `time`, in s from 1 January."""
        self.states = self._boundaries.sheltered_start(self._rule, climate, time)

    def step(self, means: Floats) -> tuple[float, float]:
        """The surface's and the base's mean departure over one step, in K.

        `means` has the mean of each of `DEPARTURES` over that step.
        """
        rule = self._rule
        lacking = rule.drives @ means - self.states
        surface, base = (
            rule.weights @ (self.states + self._mean_gain * lacking) + rule.direct @ means
        )
        self.states = self.states + self._gain * lacking
        return float(surface), float(base)
