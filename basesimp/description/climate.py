"""Outdoor air through the year, and the ground surface temperature that follows from it."""

import cmath
import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from ..errors import (
    AMPLITUDES,
    ANGLES,
    LIKELY_FAHRENHEIT,
    TEMPERATURES,
    InputError,
    check_choice,
    check_range,
    check_temperature,
)
from ..year import (
    HEATING_SEASON,
    HOUR,
    HOUR_ENDS,
    HOURS,
    MONTH_DAYS,
    OMEGA,
    Floats,
    monthly_means,
    smooth_hourly,
)
from .unstated import UnstatedWord

DEGREE_DAY_BASE = 18.2
_MID_JANUARY = math.pi / 12
KIVA = "kiva"
GROUND_REFLECTANCE = 0.2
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
# In K. Moore's amplitude is absurd when it is this far above that of the stations.
_ABSURD = 5.0
HOURLY_FIELDS = ("sun", "diffuse", "beam", "sky", "wind", "snow_depth")


@dataclass(frozen=True)
class GroundTemperature:
    """The ground surface: mean − amplitude·cos(ωt − phase).

    Args:
        mean: From −90 to 90 °C.
        amplitude: From 0 to 90 K.
        phase: From −2π to 2π rad. At 0, the ground is coldest on 1 January.
        method: How it was found, for results to say.
        film: In W/m²K. With it, this is a sol-air temperature that acts on the ground through that
            film. The water table then stays at the outdoor air's mean.
    """

    mean: float
    amplitude: float
    phase: float
    method: str = "given"
    film: float | None = None

    def __post_init__(self) -> None:
        check_temperature("mean", self.mean)
        check_range("amplitude", self.amplitude, "K", *AMPLITUDES)
        check_range("phase", self.phase, "rad", *ANGLES)
        check_range("film", self.film, "W/m²K", 0.1, 1e6)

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
        """In °C, at `times` in s from 1 January 00:00."""
        return self.mean - self.amplitude * np.cos(OMEGA * times - self.phase)

    @property
    def is_stated(self) -> bool:
        """Whether it was given as it is, and not derived from the air."""
        return self.method not in GROUND_METHODS

    @property
    def heating_months(self) -> list[int]:
        """From 0 for January: October to April, or April to October where July is the colder."""
        is_southern = self.amplitude > 0.01 and math.cos(self.phase - _MID_JANUARY) < 0
        return [(month + 6) % 12 if is_southern else month for month in HEATING_SEASON]

    @property
    def swing(self) -> complex:
        """The departure from the mean is Re(swing·exp(iωt))."""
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
    monthly_air: ArrayLike, degree_days: float, method: str | None = None
) -> GroundTemperature:
    """The ground surface from twelve monthly air means (°C) and heating degree-days (K·d).

    `air` takes the mean and first harmonic of the air. `stations`, the default, corrects them by a
    fit to measured soil. `moore` does so as HOT2000 and ESP-r do (Moore 1986), and alone uses the
    degree-days.
    """
    check_choice("ground", method := method or UnstatedWord("stations"), GROUND_METHODS)
    if method == KIVA:
        raise InputError(f'ground = "{KIVA}" needs the sun, sky and wind of a weather file')
    if method == "stations":
        return replace(station_ground(monthly_air), method=method)
    mean, amplitude, phase, _ = air_harmonic(monthly_air)
    if method == "moore":
        mean += 9.189e-4 * degree_days - 1.438
        amplitude = max(amplitude + 1.97e-3 * degree_days - 7.875, 0.0)
        phase += 2.128e-5 * degree_days - 0.0756
    return GroundTemperature(mean, amplitude, phase, method)


@dataclass(frozen=True, eq=False)
class Climate:
    """A year of weather. Build one with `from_hourly` or `from_monthly`.

    `air` holds 8,760 temperatures (°C), stamped at the end of each hour and linear between.
    `hourly` may add `sun`, `diffuse` and `sky` (W/m² of all sunlight, diffuse sunlight and
    long-wave radiation on the horizontal), `beam` (W/m² normal to the sun), `wind` (m/s at 10 m)
    and `snow_depth` (m). `reflectance` is the share of the sun that the ground throws back.
    """

    air: Floats
    ground: GroundTemperature
    degree_days: float
    station: str = ""
    hourly: dict[str, Floats] = field(default_factory=dict)
    reflectance: float = GROUND_REFLECTANCE

    @cached_property
    def mean_air(self) -> float:
        return float(self.air.mean())

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        if (warmest := monthly_means(self.air).max()) > LIKELY_FAHRENHEIT:
            return (
                f"the warmest month is at {warmest:.0f} °C, which looks like Fahrenheit; "
                f'if so, write each as "{warmest:.0f} °F", or that unit in the header of its file',
            )
        if self.ground.method != "moore":
            return ()
        found, likely = self.ground.amplitude, station_ground(monthly_means(self.air)).amplitude
        if likely / 2 <= found <= likely + _ABSURD:
            return ()
        return (
            f"Moore's fit swings the ground surface by {found:.1f} K in this climate, where "
            f"measured soils suggest {likely:.1f} K; use --ground stations",
        )

    @classmethod
    def from_hourly(
        cls,
        air: ArrayLike,
        ground: GroundTemperature | str | None = None,
        degree_days: float | None = None,
        station: str = "",
    ) -> Self:
        """Degree-days default to those of each day's (max + min)/2, base 18.2 °C."""
        hourly = np.asarray(air, dtype=float)
        if hourly.shape != (HOURS,):
            raise InputError(f"air has {hourly.size} values; a year needs {HOURS}")
        check_temperature("air", hourly)
        check_range("degree_days", degree_days, "K·d", 0, 30_000)
        if degree_days is None:
            days = hourly.reshape(-1, 24)
            midrange = (days.max(axis=1) + days.min(axis=1)) / 2
            degree_days = float(np.maximum(DEGREE_DAY_BASE - midrange, 0).sum())
        if not isinstance(ground, GroundTemperature):
            ground = ground_temperature(monthly_means(hourly), degree_days, ground)
        return cls(hourly, ground, degree_days, station)

    @classmethod
    def from_monthly(
        cls,
        monthly_air: ArrayLike,
        ground: GroundTemperature | str | None = None,
        degree_days: float | None = None,
    ) -> Self:
        """Degree-days default to those of the twelve means, which run a few per cent low."""
        means = np.asarray(monthly_air, dtype=float)
        if means.shape != (12,):
            raise InputError(f"monthly_air has {means.size} values; give 12, January first")
        check_temperature("monthly_air", means)
        if degree_days is None:
            degree_days = float(np.maximum(DEGREE_DAY_BASE - means, 0) @ MONTH_DAYS)
        return cls.from_hourly(smooth_hourly(means), ground, degree_days)
