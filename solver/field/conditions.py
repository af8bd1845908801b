"""The soil's conductivity and every boundary, step by step through a year or a period."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from basesimp.description.climate import Climate
from basesimp.description.period import Period
from basesimp.description.schedule import Temperatures
from basesimp.description.site import Films, Soil, Surface
from basesimp.description.sol_air import STEFAN_BOLTZMANN, ZERO_CELSIUS, sky_ratio, sol_air_excess
from basesimp.description.timeline import Timeline
from basesimp.dynamics.ports import (
    GROUND_BASE,
    GROUND_SURFACE,
    OUTDOOR_AIR,
    SUN,
    air_of,
    standard_port,
)
from basesimp.dynamics.waves import ground_sine, waves_until
from basesimp.year import HOUR, HOUR_ENDS, Floats, held_hourly, hour_means

from ..geometry.drawing import GROUND, OUTDOOR, PAVED, ROOM, STOREY, WATER

BOUNDARIES = (*ROOM, STOREY, OUTDOOR, GROUND, PAVED, WATER)
# Those whose resistance changes with the weather.
EXPOSED = (OUTDOOR, GROUND, PAVED)

# The inputs of the linear model.
SOURCES = (standard_port(air_of("")), SUN, OUTDOOR_AIR, GROUND_SURFACE, GROUND_BASE)

# Wind at 2 m over grass, as a share of that at 10 m (FAO-56, equation 47).
_NEAR_GROUND = 0.748
_SNOW_ABSORPTANCE = 0.25
# From this depth (m), snow hides the ground from the sun.
_FULL_COVER = 0.05


class Conditions(NamedTuple):
    """What the field meets in one step.

    It has W/mK for each soil layer, m²K/W for each of `EXPOSED`, and °C for each of `BOUNDARIES`.
    `sources` has what the linear model is given meanwhile, for each of `SOURCES`.
    """

    conductivities: tuple[float, ...]
    resistances: tuple[float, ...]
    temperatures: tuple[float, ...]
    sources: tuple[float, ...] = ()


@dataclass(frozen=True, eq=False)
class Surroundings:
    """The parts of a case that the field follows in time."""

    soil: Soil
    films: Films
    surface: Surface


def step_means(hourly: Floats, step: float) -> Floats:
    """The mean over each step of values that are held for an hour. The last one fills its step."""
    if step < HOUR:
        return np.repeat(hourly, round(HOUR / step))
    size = round(step / HOUR)
    groups = np.pad(hourly, (0, -hourly.size % size), "edge").reshape(-1, size)
    # Taken from the first value, so that a constant stays exactly what it was.
    return np.asarray(groups[:, 0] + (groups - groups[:, :1]).mean(axis=1))


class Schedule:
    """A period in steps of `step` seconds. By default it is one typical year.

    A step is solved before the host has given its room temperature, so it takes the mean of the
    step before.
    """

    def __init__(
        self,
        surroundings: Surroundings,
        climate: Climate,
        indoor: Temperatures,
        step: float,
        timeline: Timeline | None = None,
    ) -> None:
        timeline = timeline or Timeline(Period())
        weather, typical = timeline.weather_in(climate), timeline.typical_hours

        def held(year: Temperatures) -> Floats:
            return step_means(held_hourly(year)[typical], step)

        def stamped(hour_ends: Floats) -> Floats:
            if step >= HOUR:
                return step_means(hour_means(hour_ends), step)
            middles = step * (np.arange(self.count) + 0.5)
            ends = HOUR * np.arange(1, typical.size + 1)
            return np.interp(middles, ends, hour_ends, period=ends[-1])

        soil, surface = surroundings.soil, surroundings.surface
        self.step, self.room = step, np.roll(held(indoor), 1)
        self.count = self.room.size
        self.air = stamped(weather.air)
        self.sun = stamped(sol_air_excess(surface, surroundings.films, weather))
        self._surface, self._coupling = surface, surface.coupling
        by_layer = [soil.conductivity, *(layer.conductivity for layer in soil.layers)]
        self._conductivities = np.column_stack([held(values) for values in by_layer])
        self._weather = {name: step_means(own, step) for name, own in weather.hourly.items()}
        self._film = held(surroundings.films.outside)
        self._sine_resistance = 1 / (climate.ground.film or np.inf)
        self._sine = held(waves_until(HOUR_ENDS, HOUR) @ ground_sine(climate.ground))
        self._base = climate.mean_air if climate.ground.film else climate.ground.mean
        water = soil.water_table_temperature
        self._stated_water = None if water is None else held(water)
        snow = surface.snow_depth
        self._snow = self._weather["snow_depth"].round(2) if isinstance(snow, str) else held(snow)
        sol_air = surface.paving.sol_air if surface.paving else None
        self._sol_air = None if sol_air is None else held(sol_air)

    @property
    def sources(self) -> Floats:
        """The `sources` of each step's conditions, by row, where nothing departs from its sine."""
        base = np.full(self.count, self._base)
        return np.column_stack([self.room, self.sun, self.air, self._sine, base])

    def conditions(
        self,
        index: int,
        room: float | None = None,
        air: float | None = None,
        snow: float | None = None,
        departures: tuple[float, float] = (0.0, 0.0),
    ) -> Conditions:
        """Step `index`, with any of the host's own values (°C and m) in place of the case's.

        `departures` are the K by which the ground's surface and its base leave their typical year.
        """
        n = index % self.count
        room = self.room.item(n) if room is None else room
        air = self.air.item(n) if air is None else air
        snow = self._snow.item(n) if snow is None else snow
        wall, sun = 1 / self._film.item(n), self.sun.item(n)
        sine, base = self._sine.item(n) + departures[0], self._base + departures[1]
        water = base if self._stated_water is None else self._stated_water.item(n)
        if self._coupling == "sine":
            film, ground, paved = self._sine_resistance, sine, sine
        else:
            film, ground, paved = self._open_ground(n, air, snow)
        return Conditions(
            tuple(self._conductivities[n].tolist()),
            (wall, film + snow / self._surface.snow_conductivity, film),
            (room, room, room, room, air + sun, ground, paved, water),
            (room, sun, air, sine, base),
        )

    def _open_ground(self, n: int, air: float, snow: float) -> tuple[float, float, float]:
        """The film's resistance, and the sol-air temperatures over soil and over paving.

        With `weather`, convection is 4 + 4·wind (ISO 6946) and long-wave exchange is linearised
        about the air temperature.
        """
        surface, weather = self._surface, self._weather
        sun = weather["sun"].item(n) if "sun" in weather else 0.0
        film, ground, long_wave = self._film.item(n), air, 0.0
        resistance = 1 / film
        if self._coupling == "weather":
            kelvin = air + ZERO_CELSIUS
            emitted = STEFAN_BOLTZMANN * kelvin**4
            film = 4 + 4 * _NEAR_GROUND * weather["wind"].item(n)
            film += 4 * surface.emissivity * emitted / kelvin
            sky = weather["sky"].item(n) * sky_ratio(air, self.air.item(n))
            long_wave = surface.emissivity * (sky - emitted)
            bare = surface.absorptance * (1 - surface.evaporation)
            absorptance = bare + (_SNOW_ABSORPTANCE - bare) * min(snow / _FULL_COVER, 1)
            ground += (absorptance * sun + long_wave) / film
            # To the nearest centimetre of soil, so that factorisations can be used again.
            resistance = round(1 / film, 2)
        if self._sol_air is not None:
            return resistance, ground, self._sol_air.item(n)
        absorbed = surface.paving.absorptance * sun if surface.paving else 0.0
        return resistance, ground, air + (absorbed + long_wave) / film
