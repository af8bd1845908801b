"""The ground surface's temperature as a sine, and the ways to find it from the outdoor air."""

import cmath
import math
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from ..declarations import Range, Table, key
from ..errors import AMPLITUDES, ANGLES, TEMPERATURES, InputError, check_temperature
from ..year import HEATING_SEASON, HOUR, HOUR_ENDS, MONTH_DAYS, OMEGA, Floats, monthly_means
from .ranges import FILM, TEMPERATURE

_MID_JANUARY = math.pi / 12
KIVA = "kiva"
GROUND_METHODS = ("stations", "moore", "air", KIVA)


class StationFit(NamedTuple):
    """The ground surface from the air's harmonic and its mean frost F, in K below 0 °C:

    mean      = air mean + warmer
    amplitude = gain·air amplitude − sheltered·F
    phase     = air phase + lag + later·F
    """

    warmer: float
    gain: float
    sheltered: float
    lag: float
    later: float


# By least squares on soil at 5 cm under 77 US stations. The `ground` validation suite repeats it.
STATIONS = StationFit(2.089, 1.077, 1.571, 0.008, 0.032)
# The fit is held at the stations' most frost (K), and near their least ratio of the amplitudes.
_MOST_FROST, _LEAST_AMPLITUDE_SHARE = 3.5, 0.5


class GroundTemperature(Table):
    """The ground surface: mean − amplitude·cos(ωt − phase)."""

    mean: float = key("The year's mean.", TEMPERATURE)
    amplitude: float = key("Half the year's swing.", Range(*AMPLITUDES, "K"))
    phase: float = key("At 0, the ground is coldest on 1 January.", Range(*ANGLES, "rad"))
    method: str = key("How it was found, for results to say.", default="given")
    film: float | None = key(
        "With it, this is a sol-air temperature that acts on the ground through that film. The "
        "water table then stays at the outdoor air's mean.",
        FILM,
        default=None,
    )

    @classmethod
    def from_monthly(cls, means: ArrayLike) -> Self:
        """The sine whose twelve means, from January, are nearest to these (°C) by least squares."""
        if (given := np.asarray(means, dtype=float)).shape != (12,):
            raise InputError(f"ground has {given.size} values; give 12, January first")
        check_temperature("ground", given)
        waves = monthly_means(np.exp(1j * OMEGA * (HOUR_ENDS - HOUR / 2)))
        terms, weights = np.column_stack([np.ones(12), -waves.real, -waves.imag]), MONTH_DAYS**0.5
        mean, cos, sin = np.linalg.lstsq(weights[:, None] * terms, weights * given)[0].tolist()
        return cls(mean, *cmath.polar(complex(cos, sin)))

    def at(self, times: Floats) -> Floats:
        """Find the surface's °C at `times`, in s from 1 January 00:00."""
        return self.mean - self.amplitude * np.cos(OMEGA * times - self.phase)

    @property
    def is_stated(self) -> bool:
        """Whether the sine was given as it is, and not derived from the air."""
        return self.method not in GROUND_METHODS

    @property
    def heating_months(self) -> list[int]:
        """The heating season's months, from 0 for January.

        They are October to April, or April to October where July is the colder.
        """
        is_southern = self.amplitude > 0.01 and math.cos(self.phase - _MID_JANUARY) < 0
        return [(month + 6) % 12 if is_southern else month for month in HEATING_SEASON]

    @property
    def swing(self) -> complex:
        """The complex amplitude: the departure from the mean is Re(swing·exp(iωt))."""
        return -cmath.rect(self.amplitude, -self.phase)


def air_harmonic(monthly_air: ArrayLike) -> tuple[float, float, float, float]:
    """The mean (°C), amplitude (K) and phase (rad) of twelve means, and their mean frost (K)."""
    air = np.asarray(monthly_air, dtype=float)
    angles = 2 * np.pi * (np.arange(12) + 0.5) / 12
    amplitude, phase = cmath.polar(-(air @ np.exp(1j * angles)) / 6)
    return float(air.mean()), amplitude, phase, float(np.maximum(-air, 0).mean())


def station_ground(monthly_air: ArrayLike, fit: StationFit = STATIONS) -> GroundTemperature:
    _, amplitude, phase, frost = air_harmonic(monthly_air)
    mean = float(np.average(np.asarray(monthly_air), weights=MONTH_DAYS))
    frost = min(frost, _MOST_FROST)
    swing = max(fit.gain * amplitude - fit.sheltered * frost, _LEAST_AMPLITUDE_SHARE * amplitude)
    warmer = min(mean + fit.warmer, TEMPERATURES[1])
    return GroundTemperature(
        warmer, min(swing, AMPLITUDES[1]), phase + fit.lag + fit.later * frost, "stations"
    )


def ground_temperature(
    monthly_air: ArrayLike, degree_days: float, method: str
) -> GroundTemperature:
    """The ground surface from twelve monthly air means (°C) and heating degree-days (K·d).

    `air` takes the mean and first harmonic of the air. `stations`, the default, corrects them by a
    fit to measured soil. `moore` does so as HOT2000 and ESP-r do (Moore 1986), and alone uses the
    degree-days.
    """
    if method == "stations":
        return station_ground(monthly_air)
    mean, amplitude, phase, _ = air_harmonic(monthly_air)
    if method == "moore":
        mean += 9.189e-4 * degree_days - 1.438
        amplitude = max(amplitude + 1.97e-3 * degree_days - 7.875, 0.0)
        phase += 2.128e-5 * degree_days - 0.0756
    return GroundTemperature(mean, amplitude, phase, method)
