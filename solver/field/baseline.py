"""The linear model, stepped with the field's own method and clock.

Backward Euler on a clock of hours blurs a setback. This baseline is blurred in the same way, so
the field's flow less the baseline's is what seasons, snow and frost change, nearly free of that
error. The engine adds that difference to the linear model's exact response.
"""

import numpy as np

from basesimp.dynamics.linear_model import LinearModel
from basesimp.year import Floats

from .conditions import SOURCES, Conditions, Schedule


class Baseline:
    """The linear model on the field's clock, to subtract from the field's flows.

    `flows` has an output for each of `ROOM`, and takes the inputs `SOURCES`.
    """

    def __init__(self, flows: LinearModel) -> None:
        self._flows = flows.with_inputs(SOURCES)

    def periodic_states(self, schedule: Schedule) -> Floats:
        """The states at the end of each step of a typical year."""
        gain = self._gain(schedule.step)
        spectrum = np.fft.rfft(schedule.sources, axis=0) @ self._flows.drives.T
        delay = np.exp(-2j * np.pi * np.fft.rfftfreq(schedule.count))[:, None]
        return np.fft.irfft(gain / (1 - (1 - gain) * delay) * spectrum, schedule.count, axis=0)

    def step(self, state: Floats, conditions: Conditions, duration: float) -> tuple[Floats, Floats]:
        """The state and the flows (W) after a step of `duration` s."""
        sources = np.array(conditions.sources)
        state = state + self._gain(duration) * (self._flows.drives @ sources - state)
        return state, self.flows(state, sources)

    def flows(self, states: Floats, sources: Floats) -> Floats:
        return states @ self._flows.weights.T + sources @ self._flows.direct.T

    def _gain(self, duration: float) -> Floats:
        return 1 - 1 / (1 + self._flows.rates * duration)
