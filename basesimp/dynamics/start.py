"""How a model starts, whatever drives it from then on."""

import math
from dataclasses import dataclass

import numpy as np

from ..errors import BUILDING_AGES, HISTORY_OFFSETS, SETTLED_AGE, InputError, check_range
from ..year import YEAR, Floats
from .linear_model import LinearModel
from .periodic import PeriodicSolution
from .waves import wave_at


@dataclass(frozen=True)
class Start:
    """A building that has stood through `building_age` typical years, on ground undisturbed before.

    All that time, its indoor temperatures were `indoor_history_offset` K above the case's.
    """

    building_age: float = SETTLED_AGE
    indoor_history_offset: float = 0.0

    def __post_init__(self) -> None:
        check_range("building_age", self.building_age, "years", *BUILDING_AGES)
        check_range("indoor_history_offset", self.indoor_history_offset, "K", *HISTORY_OFFSETS)

    @property
    def is_settled(self) -> bool:
        return self.building_age >= SETTLED_AGE

    @property
    def age(self) -> float:
        """The building's age in s, which is infinite on settled ground."""
        return math.inf if self.is_settled else self.building_age * YEAR

    def offsets(self, year: PeriodicSolution, time: float) -> Floats:
        """How far each state is from the settled one at `time`, in s from 1 January 00:00.

        The building was put up at t₀ = time − age, and what its states lacked then has faded:

            offset = history + exp(−rate·age)·(undisturbed(t₀) − settled(t₀) − history)
        """
        history = self.indoor_history_offset * year.history_gains
        if self.is_settled:
            return history
        if year.undisturbed is None:
            raise InputError("this model has no building_age; use the 2d, 3d or field engine")
        built = (time - self.age) % YEAR
        lacking = year.undisturbed_sines @ wave_at(built) - year.states_at(built) - history
        return np.asarray(history + np.exp(-year.linear.rates * self.age) * lacking)

    def states(self, year: PeriodicSolution, time: float) -> Floats:
        """The states at `time`, in s from 1 January 00:00."""
        return year.states_at(time % YEAR) + self.offsets(year, time)


def transient_integrals(linear: LinearModel, offsets: Floats, times: Floats) -> Floats:
    """What offsets of the starting states add to each output, integrated up to each of `times`.

    The result has a row for each output, in J for a heat flow. `times` are in s from the start.
    """
    faded = -np.expm1(-np.outer(linear.rates, times))
    return np.asarray(linear.weights * (offsets / linear.rates) @ faded)
