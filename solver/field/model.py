"""The field engine's model: the linear one, and what the stepped field adds to it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from basesimp.description.case import Case
from basesimp.description.timeline import Timeline
from basesimp.dynamics.model import GIGAJOULE, NOT_EXPORTED, Keep, Model, Progress, solve_anew
from basesimp.dynamics.period_run import Hours
from basesimp.dynamics.ports import DEPARTURES, LOSSES
from basesimp.dynamics.result import Losses
from basesimp.dynamics.start import Start
from basesimp.dynamics.waves import air_departures
from basesimp.year import HOUR, HOURS, YEAR, Floats, held_hourly, hour_means

from .conditions import Schedule, Surroundings, step_means
from .correction import FieldCorrection, FieldSection, FieldYear
from .departures import Departures
from .stepper import FieldStepper

# Progress is reported after this many ticks.
_TICKS_AT_ONCE = 256


@dataclass(frozen=True, eq=False)
class FieldModel(Model):
    """The `field` engine's model: a linear response, and a stepped field that corrects it.

    `response` is that of the `2d` engine with annual mean properties. The field ticks every
    `time_step` s. What it adds is linear between its ticks. To set the snow yourself, add
    `snow_depth` (m) to a stepper's inputs.
    """

    surroundings: Surroundings
    time_step: float
    sections: tuple[FieldSection, ...]
    probes: tuple[str, ...]
    keep: Keep = field(default=solve_anew, repr=False, metadata=NOT_EXPORTED)
    is_linear = False
    _stepper_class = FieldStepper

    @cached_property
    def field_year(self) -> FieldYear:
        settings = self.surroundings, self.climate, self.indoor, self.time_step, self.keep
        corrections = [FieldCorrection(section, *settings) for section in self.sections]
        return FieldYear(corrections, self.response.linear, self.probes)

    def with_history(self, offset: float) -> Self:
        """The model whose typical year is `offset` K warmer indoors."""
        return replace(self, indoor=held_hourly(self.indoor) + offset) if offset else self

    def annual_loss(self) -> Losses[float]:
        year, linear = self.field_year, super().annual_loss()
        added = dict(zip(year.names, year.at_ticks.mean(axis=0) * YEAR / GIGAJOULE, strict=True))
        above, below = (float(added[name]) for name in LOSSES)
        return Losses(linear.above_grade + above, linear.below_grade + below)

    def _typical_hours(self) -> Hours:
        at_ticks = self.field_year.at_ticks
        rows = np.vstack([at_ticks[-1], at_ticks])
        return self._with_additions(super()._typical_hours(), rows, slice(0, HOURS))

    def _period_hours(self, case: Case, progress: Progress | None) -> Iterator[Hours]:
        timeline = Timeline(case.period)
        rows = self._period_rows(timeline, progress)
        linear = super()._period_hours(case, None)
        for (_, span), hours in zip(timeline.calendar_years(), linear, strict=True):
            yield self._with_additions(hours, rows, span)

    def _period_rows(self, timeline: Timeline, progress: Progress | None) -> Floats:
        """Step the period, for a row like `FieldYear.at_ticks` at its start and each step."""
        year, step = self.field_year, self.time_step
        schedule = Schedule(self.surroundings, self.climate, self.indoor, step, timeline)
        rule, means = (
            Departures(self.driven.boundaries, step),
            np.zeros((schedule.count, len(DEPARTURES))),
        )
        if (record := timeline.period.weather) and self.driven.follows_air:
            rule.follow_air_from(self.climate, timeline.start)
            hourly = air_departures(self.climate, record.air, timeline.typical_hours)
            means[:, :-1] = np.transpose([step_means(own, step) for own in hour_means(hourly.T)])
        first = round(timeline.start / step)
        rows = np.empty((schedule.count + 1, len(year.names)))
        states, rows[0] = year.started(first, Start(timeline.period.age).age)
        for tick in range(schedule.count):
            conditions = schedule.conditions(tick, departures=rule.step(means[tick]))
            states, rows[tick + 1] = year.stepped(states, first + tick, conditions)
            if progress and tick % _TICKS_AT_ONCE == 0:
                progress("Stepping the field through the period", tick / schedule.count)
        return rows

    def _with_additions(self, hours: Hours, rows: Floats, span: slice) -> Hours:
        """The linear model's hours in `span`, plus the field's `rows` for its ticks from 0."""
        per_hour = max(round(HOUR / self.time_step), 1)
        times = HOUR / per_hour * np.arange(span.start * per_hour, span.stop * per_hour + 1)
        ticks = self.time_step * np.arange(len(rows))
        for name, at_ticks in zip(self.field_year.names, rows.T, strict=True):
            added = np.interp(times, ticks, at_ticks)
            means = ((added[:-1] + added[1:]) / 2).reshape(-1, per_hour).mean(axis=1)
            hours.ends[name] = hours.ends.get(name, 0) + added[per_hour::per_hour]
            hours.means[name] = hours.means.get(name, 0) + means
        return hours
