"""How a host's inputs become those of a model that it steps."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from ..year import Floats
from .periodic import PeriodicSolution
from .ports import AIR_DEPARTURES, OUTDOOR_AIR, SURFACE_DEPARTURE, SURFACE_TEMPERATURE, Port
from .waves import lagged_sines


def departures_for(inputs: Collection[str]) -> tuple[Port, ...]:
    """The departures that a host can set through inputs of these names."""
    if SURFACE_TEMPERATURE.name in inputs:
        return (SURFACE_DEPARTURE,)
    return AIR_DEPARTURES if OUTDOOR_AIR.name in inputs else ()


def reached_by(name: str, inputs: Collection[str]) -> list[str]:
    """The model's inputs that one of the host's `inputs` moves."""
    source = SURFACE_TEMPERATURE if SURFACE_TEMPERATURE.name in inputs else OUTDOOR_AIR
    return [name, *(port.name for port in departures_for(inputs) if name == source.name)]


class Sines(NamedTuple):
    """The sine in each of a model's inputs, and the one that they give each state, by row."""

    inputs: Floats
    states: Floats


class Feed:
    """What turns a host's inputs into the model's.

    Over a step, each of the model's inputs is a held value plus a sine, or is carried weather. A
    departure is the host's held temperature less its typical sine. `year` has all `DEPARTURES`.
    """

    def __init__(self, year: PeriodicSolution, follows_air: bool) -> None:
        self.year, self._follows_air = year, follows_air
        self._sines: dict[tuple[Port, ...], Sines] = {}

    def held(self, inputs: Mapping[str, float]) -> dict[int, float]:
        """The held values that the host's `inputs` give, by the model's column."""
        columns = self.year.linear.columns
        held = {columns[name]: value for name, value in inputs.items() if name in columns}
        if (departures := self.departures(inputs)) == AIR_DEPARTURES:
            air = inputs[OUTDOOR_AIR.name]
            held |= {columns[departures[0].name]: air, columns[departures[1].name]: max(air, 0.0)}
        elif departures:
            held[columns[SURFACE_DEPARTURE.name]] = inputs[SURFACE_TEMPERATURE.name]
        return held

    def sines(self, inputs: Collection[str]) -> Sines:
        """The sines while a host gives inputs of these names."""
        if (departures := self.departures(inputs)) not in self._sines:
            year, linear = self.year, self.year.linear
            is_given = np.array([port in departures for port in linear.inputs])
            sines = year.sines - is_given[:, None] * year.usual
            self._sines[departures] = Sines(
                sines, lagged_sines(linear.rates, linear.drives @ sines)
            )
        return self._sines[departures]

    def departures(self, inputs: Collection[str]) -> tuple[Port, ...]:
        """The departures that act while a host gives inputs of these names."""
        if SURFACE_TEMPERATURE.name in self.year.linear.columns:
            # A model that was made by hand has an input of its own by that name.
            inputs = set(inputs) - {SURFACE_TEMPERATURE.name}
        departures = departures_for(inputs)
        return () if departures == AIR_DEPARTURES and not self._follows_air else departures
