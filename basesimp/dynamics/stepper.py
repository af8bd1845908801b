"""Steps a model through time, exactly, whatever the step size."""

from dataclasses import replace
from typing import Any, Protocol

import numpy as np

from ..errors import InputError, check_range
from ..year import YEAR, Floats
from .boundaries import NEEDS_A_SINE
from .driven import Driven
from .feed import Feed, Sines
from .lags import PeriodicLags, Sample
from .periodic import PeriodicSolution
from .ports import (
    AIR_DEPARTURES,
    DEPARTURES,
    LIMITS,
    OUTDOOR_AIR,
    SNOW,
    SURFACE_DEPARTURE,
    SURFACE_TEMPERATURE,
    Port,
    in_room,
)
from .start import Start
from .waves import wave_at

# Some 30,000 years. Beyond it, seconds lose their precision.
MAX_TIME = 1e12
# Inputs that a host may leave to the case. Only the field engine follows the snow.
_OPTIONAL = (OUTDOOR_AIR, SNOW)


class Steppable(Protocol):
    @property
    def building_age(self) -> float: ...

    @property
    def driven(self) -> Driven: ...


class Stepper:
    """A model's state as a host steps it through time, made by `Model.stepper`.

    Set `inputs`, call `step`, read `outputs`. Inputs and outputs carry the names of the FMU's
    variables, in °C, W and J. Inputs are held over a step. `time` is in s from 1 January 00:00.
    """

    def __init__(
        self,
        model: Steppable,
        time: float,
        indoor_history_offset: float,
        outdoor_input: bool,
        *,
        building_age: float | None = None,
        ground_input: bool = False,
        follows_air: bool | None = None,
    ) -> None:
        check_range("time", time, "s", -MAX_TIME, MAX_TIME)
        age = model.building_age if building_age is None else building_age
        self._start = Start(age, indoor_history_offset)
        year = self._year = model.driven.by(DEPARTURES)
        linear = self._linear = year.linear
        self._held = [port.name for port in year.host_inputs]
        boundaries = model.driven.boundaries
        if follows_air is not None:
            boundaries = replace(boundaries, follows_air=follows_air)
        self.feed = Feed(year, boundaries.follows(year.climate.ground))
        takes_surface = boundaries.is_sine and SURFACE_TEMPERATURE.name in linear.rows
        optional = (*_OPTIONAL, SURFACE_TEMPERATURE) if takes_surface else _OPTIONAL
        self._ports: dict[str, Port] = {p.name: p for p in (*year.host_inputs, *optional)}
        self.time = float(time)
        indoor, weather = year.indoor.sample(time), year.weather.sample(time % YEAR)
        self._states = self._start.states(year, time)
        self.inputs = dict(zip(self._held, indoor.inputs.tolist(), strict=True))
        if outdoor_input:
            self.inputs[OUTDOOR_AIR.name] = weather.inputs.item(-1)
        if ground_input and not takes_surface:
            raise InputError(NEEDS_A_SINE)
        if ground_input:
            usual = year.usual[linear.columns[SURFACE_DEPARTURE.name]]
            self.inputs[SURFACE_TEMPERATURE.name] = float(usual @ wave_at(time))
        if self.feed.departures(self.inputs) == AIR_DEPARTURES:
            self._states += boundaries.sheltered_start(linear, year.climate, time)
        self._sampled = year.weather, self.time, weather
        conductances = model.driven.instant_conductances.items()
        self._constants = {in_room(room, "G_instant"): g for room, g in conductances}
        totals = list(year.energies.values())
        self._energies = np.zeros(len(totals))
        self._steady_totals = linear.steady[totals]
        self._storage = linear.weights[totals] / linear.rates

    def step(self, duration: float) -> None:
        """Advance by `duration` seconds, which may be any positive number."""
        if not 0 < duration <= MAX_TIME:
            raise InputError(f"the step size is {duration:g}; it must be a positive number of s")
        self._check_inputs()
        self._advance(duration)

    def _advance(self, duration: float) -> None:
        linear, start, (carried, before) = self._linear, self.time % YEAR, self._carried()
        after, (held, sines) = carried.sample(start + duration), self._held_and_sines()
        # The carried weather and the sines each cause a periodic part of a state, which is known.
        known = before.states + sines.states @ wave_at(start)
        change = -np.expm1(-linear.rates * duration) * (linear.drives @ held - self._states + known)
        change += after.states + sines.states @ wave_at(start + duration) - known
        means = held + sines.inputs @ wave_at(start, duration)
        means[self._columns_of(before)] = (after.integrals - before.integrals) / duration
        # The integral of a lag is that of its drive, less Δx/rate.
        self._energies += self._steady_totals @ means * duration - self._storage @ change
        self._states = self._states + change
        self.time += duration
        if start + duration == self.time % YEAR:
            self._sampled = carried, self.time, after

    def _carried(self) -> tuple[PeriodicLags, Sample]:
        """The weather that the host does not give, and its present values."""
        year = self._year
        carried = year.sunshine if OUTDOOR_AIR.name in self.inputs else year.weather
        if self._sampled[:2] != (carried, self.time):
            self._sampled = carried, self.time, carried.sample(self.time % YEAR)
        return carried, self._sampled[2]

    def _columns_of(self, carried: Sample) -> slice:
        return slice(len(self._held), len(self._held) + carried.inputs.size)

    def _held_and_sines(self) -> tuple[Floats, Sines]:
        held, given = np.zeros(len(self._linear.inputs)), self.feed.held(self.inputs)
        held[list(given)] = list(given.values())
        return held, self.feed.sines(self.inputs)

    def _input_values(self, time: float, duration: float = 0.0) -> Floats:
        """The model's inputs without the carried weather, over `duration` s from `time`."""
        held, sines = self._held_and_sines()
        return held + sines.inputs @ wave_at(time, duration)

    def outputs(self) -> dict[str, float]:
        """The values now, with the present inputs: W, J, °C and W/K."""
        self._check_inputs()
        linear, inputs, carried = self._linear, self._input_values(self.time), self._carried()[1]
        inputs[self._columns_of(carried)] = carried.inputs
        rows = linear.weights @ self._states + linear.direct @ inputs
        values = dict(zip(linear.rows, rows.tolist(), strict=True))
        values.update(zip(self._year.energies, self._energies.tolist(), strict=True))
        values[OUTDOOR_AIR.name] = inputs.item(linear.columns[OUTDOOR_AIR.name])
        return values | self._constants

    def save(self) -> dict[str, Any]:
        """The whole state, as plain numbers that JSON can hold."""
        return {
            "time": self.time,
            "inputs": dict(self.inputs),
            "energy": self._energies.item()
            if self._energies.size == 1
            else self._energies.tolist(),
            **in_groups(self._year, self._states),
        }

    def restore(self, state: dict[str, Any]) -> None:
        """Go back to what `save` returned for the same model."""
        self.time, self.inputs = state["time"], dict(state["inputs"])
        self._energies = np.array(state["energy"], dtype=float, ndmin=1)
        self._states = from_groups(self._year, state)

    def _check_inputs(self) -> None:
        for name, value in self.inputs.items():
            if (port := self._ports.get(name)) is None:
                raise InputError(f"{name} is not an input; use {', '.join(self._ports)}")
            check_range(name, value, port.unit.replace("degC", "°C"), *LIMITS[port.unit])
        for name in self._held:
            if name not in self.inputs:
                raise InputError(f"the input {name} has no value")


def in_groups(year: PeriodicSolution, states: Floats) -> dict[str, list[float]]:
    """The states under the keys of a saved state. Those beyond the response's are `ground`."""
    parts = np.split(states, np.cumsum(list(year.state_groups.values())))
    return {k: part.tolist() for k, part in zip([*year.state_groups, "ground"], parts, strict=True)}


def from_groups(year: PeriodicSolution, state: dict[str, Any]) -> Floats:
    states = np.concatenate([state.get(name, []) for name in (*year.state_groups, "ground")])
    if states.size != year.linear.rates.size:
        raise InputError("the state was saved from another model, or by another version")
    return states
