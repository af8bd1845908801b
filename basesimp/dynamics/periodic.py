"""A linear model under a year of inputs that repeats for ever."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..description.climate import Climate
from ..description.schedule import Temperatures
from ..year import HOUR, HOUR_ENDS, HOURS, Floats, held_hourly, yearly_mean
from .lags import PeriodicLags
from .linear_model import LinearModel
from .ports import OUTDOOR_AIR, SUN, WAVES, Port, in_room, of_the_host, quantity_of, room_of
from .waves import usual_sines, wave_sines, waves_until


@dataclass(frozen=True, eq=False)
class PeriodicSolution:
    """A model in the typical year, where every departure is 0.

    `linear` has the host's inputs first and then the site's. `schedules` has the year of each of
    the host's inputs, and the sun's. `state_groups` splits the states, by name and count, for a
    saved state. `undisturbed` is as in `Wired`.
    """

    linear: LinearModel
    climate: Climate
    schedules: Mapping[str, Temperatures]
    state_groups: Mapping[str, int]
    undisturbed: Floats | None = None

    @cached_property
    def host_inputs(self) -> tuple[Port, ...]:
        return tuple(of_the_host(self.linear.inputs))

    @property
    def has_sun(self) -> bool:
        return SUN.name in self.linear.columns

    @cached_property
    def indoor(self) -> PeriodicLags:
        """The part of each state that the host's inputs cause."""
        hourly = np.array([held_hourly(self.schedules[port.name]) for port in self.host_inputs]).T
        drives = self.linear.drives[:, : len(self.host_inputs)]
        return PeriodicLags(self.linear.rates, drives, hourly, hourly)

    @cached_property
    def weather(self) -> PeriodicLags:
        """The part of each state that the sun, where there is one, and outdoor air cause."""
        return self._carried(np.column_stack([self._sun, self.climate.air]))

    @cached_property
    def sunshine(self) -> PeriodicLags:
        """What is left of `weather` when a host gives the outdoor air. It may have no input."""
        return self._carried(self._sun)

    @property
    def _sun(self) -> Floats:
        if not self.has_sun:
            return np.empty((HOURS, 0))
        return held_hourly(self.schedules[SUN.name])[:, None]

    def _carried(self, hour_ends: Floats) -> PeriodicLags:
        first = len(self.host_inputs)
        drives = self.linear.drives[:, first : first + hour_ends.shape[1]]
        return PeriodicLags(self.linear.rates, drives, np.roll(hour_ends, 1, axis=0), hour_ends)

    @cached_property
    def history_gains(self) -> Floats:
        """How far each state moves when all the host's temperatures have always been 1 K higher."""
        columns = [column for column, port in enumerate(self.host_inputs) if port.unit == "degC"]
        return np.asarray(self.linear.drives[:, columns].sum(axis=1))

    @cached_property
    def energies(self) -> dict[str, int]:
        """The row of the `Q_total` that each `E_total` integrates, by the latter's name."""
        return {
            in_room(room_of(name), "E_total"): row
            for name, row in self.linear.rows.items()
            if quantity_of(name) == "Q_total"
        }

    @cached_property
    def sines(self) -> Floats:
        """Each input's sine, by row. It is 0 for all but the inputs of `WAVES`."""
        return self._by_input(
            dict(zip((p.name for p in WAVES), wave_sines(self.climate), strict=True))
        )

    @cached_property
    def usual(self) -> Floats:
        """The sine from which each input is measured, by row. It is 0 for all but a departure."""
        return self._by_input(usual_sines(self.climate))

    def _by_input(self, sines: Mapping[str, Floats]) -> Floats:
        return np.array([sines.get(name, np.zeros(3)) for name in self.linear.columns])

    @cached_property
    def undisturbed_sines(self) -> Floats:
        """Each state's sine on ground where no building stands, by row."""
        assert self.undisturbed is not None
        return np.asarray(self.undisturbed @ wave_sines(self.climate))

    @property
    def undisturbed_terms(self) -> Floats:
        """The terms of `undisturbed_sines`, for a host that may change the ground's sine.

        The columns are the factors of `GROUND_WAVE`, and then those of 1, cos ωt and sin ωt.
        """
        assert self.undisturbed is not None
        of_the_air = self.undisturbed[:, 3:] @ wave_sines(self.climate)[3:]
        return np.hstack([self.undisturbed[:, :3], of_the_air])

    def states_at(self, time: float) -> Floats:
        """The settled states at `time`, in s from 1 January 00:00 of any year."""
        return self.indoor.sample(time).states + self.weather.sample(time).states

    def mean_outputs(self) -> Floats:
        """Each output's mean over the year. Only the inputs' means matter, so no hour is run."""
        means, columns = self.sines[:, 0].copy(), self.linear.columns
        for name in list(columns)[: columns[OUTDOOR_AIR.name]]:
            means[columns[name]] = yearly_mean(self.schedules[name])
        means[columns[OUTDOOR_AIR.name]] = self.climate.mean_air
        return np.asarray(self.linear.steady @ means)

    def hour_end_inputs(self) -> Floats:
        """The inputs at the hours' ends, with a row for each hour and a column for each input."""
        return self.with_sines(np.hstack([self.indoor.ends, self.weather.ends]), HOUR_ENDS)

    def with_sines(self, first: Floats, ends: Floats, duration: float = 0.0) -> Floats:
        """All the inputs, from the columns of the `first` ones that have no sine.

        The sines are means over the `duration` s before each of `ends`.
        """
        return np.hstack([first, waves_until(ends, duration) @ self.sines[first.shape[1] :].T])

    def hourly_outputs(self) -> tuple[Floats, Floats]:
        """Find each output, by row, at the end of each hour and as its mean over that hour."""
        starts = self.indoor.hour_start_states + self.weather.hour_start_states
        means = np.hstack([self.indoor.hour_means, self.weather.hour_means])
        return outputs_by_hour(
            self.linear,
            np.vstack([starts, starts[:1]]),
            self.hour_end_inputs(),
            self.with_sines(means, HOUR_ENDS, HOUR),
        )


def outputs_by_hour(
    linear: LinearModel, states: Floats, end_inputs: Floats, mean_inputs: Floats
) -> tuple[Floats, Floats]:
    """Find each output, by row, at the end of each hour and as its mean over that hour.

    The inputs have a row for each hour. `states` has one for the start, and then one for each hour.
    """
    # By the lag's own equation, the mean of x is that of drives·u, less Δx/(rate·Δt).
    stored = linear.weights / (linear.rates * HOUR) @ np.diff(states, axis=0).T
    return (
        linear.weights @ states[1:].T + linear.direct @ end_inputs.T,
        linear.steady @ mean_inputs.T - stored,
    )
