"""One foundation's field, and what it adds to the linear model's outputs."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from basesimp.description.climate import Climate
from basesimp.description.schedule import Temperatures
from basesimp.dynamics.linear_model import LinearModel
from basesimp.dynamics.model import Keep
from basesimp.dynamics.ports import LOSSES, PROBE
from basesimp.dynamics.waves import wave_at, wave_sines
from basesimp.year import DAY, YEAR, Floats

from ..geometry.drawing import ROOM
from .baseline import Baseline
from .conditions import Conditions, Schedule, Surroundings
from .conduction import Conduction, SoilCells
from .gauges import Gauges
from .open_ground import OpenGround
from .periodic import CHECKPOINT, PeriodicYear, field_at, periodic_year

# After this many of the slowest mode's time constants, nothing is left of a building's start.
_FADED = 12
# A building's past is stepped on each of these clocks, up to this long before the start. In s.
_PAST_CLOCKS = ((CHECKPOINT, YEAR), (DAY, 4 * CHECKPOINT))
# The field's temperatures and the baseline's lags.
State = tuple[Floats, Floats]


@dataclass(frozen=True, eq=False)
class FieldSection:
    """One foundation's section, ready to be stepped.

    The field's flows through `ROOM` differ from the baseline's. `to_outputs` turns that difference
    into additions to the model's outputs. `undisturbed` has the sine of each of the baseline's
    states on the ground before the building stood, as a factor of each of `WAVES`.
    """

    cells: SoilCells
    gauges: Gauges
    linear_flows: LinearModel
    undisturbed: Floats
    open_ground: OpenGround
    to_outputs: Floats


class FieldCorrection:
    """What a section adds in its periodic year. `additions` and `readings` have a row a step."""

    def __init__(
        self,
        section: FieldSection,
        surroundings: Surroundings,
        climate: Climate,
        indoor: Temperatures,
        step: float,
        keep: Keep,
    ) -> None:
        schedule_for = cache(lambda clock: Schedule(surroundings, climate, indoor, clock))
        self._section, self._schedule_for, self.schedule = section, schedule_for, schedule_for(step)
        self._climate, self._freezing = climate, surroundings.soil.freezing
        self.conduction = Conduction(section.cells, self._freezing)
        self.year: PeriodicYear = keep(
            PeriodicYear,
            (section.cells, section.gauges, surroundings, climate, indoor, step),
            lambda: periodic_year(self.conduction, section.gauges, schedule_for, step),
        )
        self._baseline = Baseline(section.linear_flows)
        self._lags = self._baseline.periodic_states(self.schedule)
        linear = self._baseline.flows(self._lags, self.schedule.sources)
        self.additions = self._to_outputs(self.year.flows[:, : len(ROOM)] - linear)
        self.readings = self.year.readings

    def state_at(self, tick: int, age: float = math.inf) -> State:
        """The state `tick` steps after 1 January 00:00, under a building that is `age` s old."""
        if self.has_settled(age):
            index = (tick - 1) % self.schedule.count
            return field_at(self.conduction, self.schedule, self.year, index + 1), self._lags[index]
        step = self.schedule.step
        end = tick * step
        time = end - round(age / step) * step
        state = self._undisturbed(time)
        while time < end:
            # A slow clock blurs the field and the baseline alike, so it serves for the far past.
            clocks = (c for c, lead in _PAST_CLOCKS if time % c == 0 and time + lead < end)
            clock = next((c for c in clocks if c % step == 0), step)
            conditions = self._schedule_for(clock).conditions(round(time / clock))
            state, time = self._stepped(state, conditions, time, clock)[0], time + clock
        return state

    def has_settled(self, age: float) -> bool:
        """Whether the field is periodic under a building that is `age` s old."""
        return bool(age * self._section.linear_flows.rates.min() > _FADED)

    def _undisturbed(self, time: float) -> State:
        sines = wave_sines(self._climate)
        return self._open_ground(time), self._section.undisturbed @ sines @ wave_at(time)

    @cached_property
    def _open_ground(self) -> Callable[[float], Floats]:
        return self._section.open_ground.year(
            self._freezing, self._schedule_for, self.schedule.step
        )

    def step(
        self, state: State, index: int, conditions: Conditions
    ) -> tuple[State, Floats, Floats]:
        """The state after step `index`, with its additions and readings."""
        step = self.schedule.step
        state, extra = self._stepped(state, conditions, index * step, step)
        return state, self._to_outputs(extra), self.read(state)

    def read(self, state: State) -> Floats:
        return np.asarray(self._section.gauges.read(self.conduction, state[0][None])[0])

    def _stepped(
        self, state: State, conditions: Conditions, time: float, duration: float
    ) -> tuple[State, Floats]:
        """The next state, and the field's flows less the baseline's."""
        field, flows = self.conduction.step(state[0], conditions, time, duration)
        lags, linear = self._baseline.step(state[1], conditions, duration)
        return (field, lags), flows[: len(ROOM)] - linear

    def _to_outputs(self, extra: Floats) -> Floats:
        return np.asarray(extra @ self._section.to_outputs.T)


class FieldYear:
    """All of a case's sections in their periodic year.

    `at_ticks` has a row for the end of each step and a column for each of `names`: what the field
    adds to each linear output, and then its own readings.
    """

    def __init__(
        self, corrections: list[FieldCorrection], linear: LinearModel, probes: tuple[str, ...]
    ) -> None:
        self.corrections, self.time_step = corrections, corrections[0].schedule.step
        self._conductance = sum(linear.at_once(loss, "T_basement") for loss in LOSSES)
        readings = ("frost_depth", "T_under_footing", *(PROBE + name for name in probes))
        self.names = (*linear.rows, "Q_total", "T_equivalent", *readings)
        self.at_ticks = self.combined(
            [one.additions for one in corrections], [one.readings for one in corrections]
        )

    def stepped(
        self, states: list[State], index: int, conditions: Conditions
    ) -> tuple[list[State], Floats]:
        """Each section's state after step `index`, and a row like those of `at_ticks`."""
        pairs = zip(self.corrections, states, strict=True)
        steps = [correction.step(state, index, conditions) for correction, state in pairs]
        after, additions, readings = map(list, zip(*steps, strict=True))
        return after, self.combined(additions, readings)

    def started(self, tick: int, age: float) -> tuple[list[State], Floats]:
        """Each section's state at `tick` under a building `age` s old, and the row there."""
        step = self.time_step
        if all(one.has_settled(age) for one in self.corrections):
            states = [one.state_at(tick) for one in self.corrections]
            return states, self.at_ticks[(tick - 1) % len(self.at_ticks)]
        if age >= step:
            before = [one.state_at(tick - 1, age - step) for one in self.corrections]
            return self.stepped(before, tick - 1, self.corrections[0].schedule.conditions(tick - 1))
        # No heat has flowed yet, so the field has nothing to add.
        states = [one.state_at(tick, 0.0) for one in self.corrections]
        readings = [one.read(state) for one, state in zip(self.corrections, states, strict=True)]
        return states, self.combined([0 * one.additions[0] for one in self.corrections], readings)

    def combined(self, additions: list[Floats], readings: list[Floats]) -> Floats:
        """Combine the sections' additions, which are summed, and their readings.

        The frost is the deepest and the footing the coldest of any section, and the probes are in
        the first.
        """
        added = np.sum(additions, axis=0)
        total = added[..., : len(LOSSES)].sum(axis=-1, keepdims=True)
        equivalent = -total / self._conductance if self._conductance else 0 * total
        frost = np.max([values[..., :1] for values in readings], axis=0)
        footing = np.min([values[..., 1:2] for values in readings], axis=0)
        return np.concatenate([added, total, equivalent, frost, footing, readings[0][..., 2:]], -1)
