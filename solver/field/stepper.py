"""Steps the field on its own clock, whatever steps the host takes."""

import math
from typing import Any, Protocol

import numpy as np

from basesimp.dynamics.ports import AIR_DEPARTURES, DEPARTURES, OUTDOOR_AIR, SNOW, air_of
from basesimp.dynamics.stepper import Steppable, Stepper
from basesimp.errors import check_range
from basesimp.year import YEAR, Floats

from .correction import FieldYear
from .departures import Departures

_LONGEST_STEP = 1000 * YEAR
# The linear model's inputs whose means over a tick the field takes.
_FOLLOWED = (air_of(""), OUTDOOR_AIR.name, *(port.name for port in DEPARTURES))


class SteppableField(Steppable, Protocol):
    @property
    def field_year(self) -> FieldYear: ...

    def with_history(self, offset: float) -> "SteppableField": ...


class FieldStepper(Stepper):
    """A stepper that advances the field beside the linear model.

    The field is always solved up to the next tick, with the inputs' means over the last one.
    """

    def __init__(
        self,
        model: SteppableField,
        time: float,
        indoor_history_offset: float,
        outdoor_input: bool,
        **options: Any,
    ) -> None:
        super().__init__(model, time, indoor_history_offset, outdoor_input, **options)
        history = model.with_history(indoor_history_offset)
        self._field, self._clock = history.field_year, history.field_year.time_step
        self._schedule = self._field.corrections[0].schedule
        self._departures = Departures(model.driven.boundaries, self._clock)
        if self.feed.departures(self.inputs) == AIR_DEPARTURES:
            self._departures.follow_air_from(self._year.climate, time)
        self._tick = math.floor(time / self._clock)
        fields, self._last = self._field.started(self._tick, self._start.age)
        typical = self._schedule.conditions(self._tick)
        self._fields, self._next = self._field.stepped(fields, self._tick, typical)
        # K·s of each of `_FOLLOWED` since the last tick.
        self._integrals, past = np.zeros(len(_FOLLOWED)), history.driven.typical
        for place, lags in enumerate((past.indoor, past.weather)):
            before, now = (lags.sample(t).integrals[-1] for t in (self._tick * self._clock, time))
            self._integrals[place] = now - before

    def _advance(self, duration: float) -> None:
        check_range("the step size", duration, "s", 0, _LONGEST_STEP)
        now, end = self.time, self.time + duration
        total = self._field.names.index("Q_total")
        columns = [self._linear.columns[name] for name in _FOLLOWED]
        while now < end:
            tick_end = (self._tick + 1) * self._clock
            until = min(end, tick_end)
            self._integrals += self._input_values(now, until - now)[columns] * (until - now)
            self._energies += self._added((now + until) / 2)[total] * (until - now)
            if (now := until) == tick_end:
                self._solve_ahead()
        super()._advance(duration)

    def _solve_ahead(self) -> None:
        means, snow = self._integrals / self._clock, self.inputs.get(SNOW.name)
        self._tick += 1
        conditions = self._schedule.conditions(
            self._tick,
            means.item(0),
            means.item(1) if OUTDOOR_AIR.name in self.inputs else None,
            # To the millimetre, so that factorisations can be used again.
            None if snow is None else round(snow, 3),
            self._departures.step(means[2:]),
        )
        self._last, self._integrals = self._next, np.zeros(len(_FOLLOWED))
        self._fields, self._next = self._field.stepped(self._fields, self._tick, conditions)

    def _added(self, time: float) -> Floats:
        """What the field adds to each output at a time between its two ticks."""
        return np.asarray(
            self._last + (time / self._clock - self._tick) * (self._next - self._last)
        )

    def outputs(self) -> dict[str, float]:
        values = super().outputs()
        for name, added in zip(self._field.names, self._added(self.time).tolist(), strict=True):
            values[name] = values.get(name, 0.0) + added
        return values

    def save(self) -> dict[str, Any]:
        return super().save() | {
            "tick": self._tick,
            "integrals": dict(zip(_FOLLOWED, self._integrals.tolist(), strict=True)),
            "between": [self._last.tolist(), self._next.tolist()],
            "parts": [[values.tolist() for values in state] for state in self._fields],
            "departures": self._departures.states.tolist(),
        }

    def restore(self, state: dict[str, Any]) -> None:
        super().restore(state)
        self._tick = state["tick"]
        self._integrals = np.array([state["integrals"][name] for name in _FOLLOWED])
        self._last, self._next = np.array(state["between"])
        self._fields = [(np.array(field), np.array(lags)) for field, lags in state["parts"]]
        self._departures.states = np.array(state["departures"])
