"""How the ground's surface and its base follow the weather."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..description.case import Case
from ..description.climate import Climate
from ..description.ground_base import base_lag
from ..description.ground_temperature import GroundTemperature
from ..year import DAY, DAYS, HOURS, YEAR, Floats
from .lags import PeriodicLags
from .linear_model import LinearModel, in_series, one_lag, side_by_side, weighted_sums
from .ports import (
    AIR_DEPARTURES,
    AIR_MEAN,
    AIR_WAVE,
    DEPARTURES,
    GROUND_BASE,
    GROUND_SURFACE,
    GROUND_WAVE,
    OUTDOOR_AIR,
    SURFACE_DEPARTURE,
    SURFACE_TEMPERATURE,
    UNDISTURBED,
    WAVES,
    Port,
)
from .waves import air_departures

# This share of a departure of the air above 0 °C reaches the surface at once. It was fitted to soil
# under 77 US stations. Snow and freezing hold back a departure below 0 °C.
THAWED_SHARE = 0.74
# In s. The rest of a departure passes through this lag, so a lasting change arrives in full.
SHELTERED_LAG = 90 * DAY

NEEDS_A_SINE = (
    'this surface meets the air itself, so it takes no T_ground_surface; use boundary = "sine"'
)
KEEPS_ITS_SINE = (
    "the ground's temperature is stated, so its surface keeps that sine and does not follow the "
    "actual air; set follows_air to make it follow"
)


@dataclass(frozen=True)
class Boundaries:
    """What acts on the ground from above and from below.

    `surface` is the case's `surface.boundary`, and `follows_air` its `surface.follows_air`. Where
    the sine `has_film`, as Kiva's does, the base is at the air's mean in place of the ground's.
    The base follows a departure of the surface after `base_lag` s.
    """

    surface: str = "sine"
    has_film: bool = False
    follows_air: bool | None = None
    base_lag: float = YEAR

    @classmethod
    def of(cls, case: Case) -> Self:
        surface = case.surface
        has_film = bool(case.climate.ground.film)
        return cls(surface.coupling, has_film, surface.follows_air, base_lag(case))

    @property
    def is_sine(self) -> bool:
        return self.surface == "sine"

    @property
    def is_sheltered(self) -> bool:
        """Whether the surface takes the air's departure in part and late, or else in full."""
        return self.is_sine and not self.has_film

    def follows(self, ground: GroundTemperature) -> bool:
        """Whether actual air moves the ground from its typical year.

        A stated ground may already allow for that air. A surface that meets the air itself follows
        it in any case, so there this decides only for the base.
        """
        if self.follows_air is None or not self.is_sine:
            return not ground.is_stated
        return self.follows_air

    def keeps_stated_sine(self, ground: GroundTemperature) -> bool:
        """Whether the surface ignores actual air though nobody asked it to."""
        return self.is_sine and self.follows_air is None and ground.is_stated

    def departures(self) -> LinearModel:
        """How far the surface and the base leave their typical year, from the inputs `DEPARTURES`.

        With the air's departure d and that of its thawed part e, a sheltered surface departs by

            c + z,  where  c = THAWED_SHARE·e  and  dz/dt = (d − c − z) / SHELTERED_LAG

        and any other by d. A host's own surface passes that rule by. The base lags the surface.
        """
        air, thaw = AIR_DEPARTURES
        if self.is_sheltered:
            late = one_lag(GROUND_SURFACE, {air: 1.0, thaw: -THAWED_SHARE}, SHELTERED_LAG)
            at_once = weighted_sums({GROUND_SURFACE: {thaw: THAWED_SHARE, SURFACE_DEPARTURE: 1.0}})
            surface = side_by_side([late, at_once])
        else:
            surface = weighted_sums({GROUND_SURFACE: {air: 1.0, SURFACE_DEPARTURE: 1.0}})
        base = in_series(surface, one_lag(GROUND_BASE, {GROUND_SURFACE: 1.0}, self.base_lag))
        # The base's model has the surface's modes too, after its own.
        weights = np.vstack([np.pad(surface.weights, ((0, 0), (1, 0))), base.weights])
        direct = np.vstack([surface.direct, base.direct])
        both = replace(base, outputs=(GROUND_SURFACE, GROUND_BASE), weights=weights, direct=direct)
        return both.with_inputs(DEPARTURES)

    def held_back(self, climate: Climate) -> Floats:
        """The lag z of `departures` at each midnight of the typical year, in K.

        A surface that follows the air starts from this, since the typical year's air is its past.
        Otherwise that very air would move the first year's loss by 1 %.
        """
        if not self.is_sheltered:
            return np.zeros(DAYS)
        ends = air_departures(climate, climate.air, np.arange(HOURS))
        rates, drives = np.array([1 / SHELTERED_LAG]), np.array([[1.0, -THAWED_SHARE]])
        return PeriodicLags(rates, drives, np.roll(ends, 1, axis=0), ends).hour_start_states[
            ::24, 0
        ]

    def sheltered_start(self, linear: LinearModel, climate: Climate, time: float) -> Floats:
        """What `held_back` adds to a model's states at `time`, in s from 1 January 00:00.

        The air's departure drives z alone, so a pulse of it sets z and leaves the ground as it is.
        """
        held = np.interp(time, DAY * np.arange(DAYS), self.held_back(climate), period=YEAR)
        by_air = linear.with_inputs(AIR_DEPARTURES[:1]).drives[:, 0]
        return np.asarray(linear.rates * by_air * SHELTERED_LAG * held)

    def temperatures(self) -> LinearModel:
        """The ground's surface and base, from the typical sines and the departures."""
        mean, cos, _ = GROUND_WAVE
        typical = {GROUND_SURFACE: {mean: 1.0, cos: -1.0}, GROUND_BASE: {self._base_mean: 1.0}}
        return side_by_side([weighted_sums(typical), self.departures()])

    def undisturbed_states(self, conduction: LinearModel) -> Floats:
        """A model's states before the building stood, with a column for each of `WAVES`."""
        sources = *(AIR_WAVE if self.surface == "air" else GROUND_WAVE), self._base_mean
        wiring = [[wave == source for wave in WAVES] for source in sources]
        return np.asarray(conduction.with_inputs(UNDISTURBED).drives @ wiring)

    def surface_output(self) -> LinearModel:
        """What a host reads as the surface's temperature."""
        source = GROUND_SURFACE if self.is_sine else OUTDOOR_AIR
        return weighted_sums({SURFACE_TEMPERATURE: {source: 1.0}})

    @property
    def _base_mean(self) -> Port:
        return AIR_MEAN if self.has_film else GROUND_WAVE[0]
