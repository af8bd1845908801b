"""The typical year's sines. Each is a row of the factors of 1, cos ωt and sin ωt."""

import math

import numpy as np

from ..description.climate import Climate
from ..description.ground_temperature import GroundTemperature
from ..year import HOUR, HOUR_ENDS, HOURS, OMEGA, YEAR, Floats, Indices
from .ports import AIR_DEPARTURES, SURFACE_DEPARTURE


def wave_at(time: float, duration: float = 0.0) -> Floats:
    """Find the means of 1, cos ωt and sin ωt over `duration` s from `time`."""
    half = OMEGA * duration / 2
    angle, size = OMEGA * (time % YEAR) + half, math.sin(half) / half if half else 1.0
    return np.array([1.0, size * math.cos(angle), size * math.sin(angle)])


def waves_until(ends: Floats, duration: float = 0.0) -> Floats:
    """A row like `wave_at`'s for the `duration` s before each of `ends`."""
    angles, size = OMEGA * (ends - duration / 2), np.sinc(duration / YEAR)
    return np.column_stack([np.ones(ends.size), size * np.cos(angles), size * np.sin(angles)])


_HOURLY_FIT = waves_until(HOUR_ENDS) * [1, 2, 2] / HOURS


def sine_of(hourly: Floats) -> Floats:
    """The mean and first harmonic of a year's values at the hours' ends."""
    return np.asarray(hourly @ _HOURLY_FIT)


def ground_sine(ground: GroundTemperature) -> Floats:
    return np.array([ground.mean, ground.swing.real, -ground.swing.imag])


def wave_sines(climate: Climate) -> Floats:
    """The sine of each port of `WAVES`, by row."""
    sines = ground_sine(climate.ground), sine_of(climate.air)
    return np.vstack([[[mean, 0, 0], [0, -cos, -sin], [0, sin, -cos]] for mean, cos, sin in sines])


def usual_sines(climate: Climate) -> dict[str, Floats]:
    """The sine from which each port of `DEPARTURES` is measured, by its name."""
    air, thaw = (port.name for port in AIR_DEPARTURES)
    return {
        air: sine_of(climate.air),
        thaw: sine_of(np.maximum(climate.air, 0)),
        SURFACE_DEPARTURE.name: ground_sine(climate.ground),
    }


def air_departures(climate: Climate, air: Floats, typical: Indices) -> Floats:
    """A column for each of `AIR_DEPARTURES`, from the actual air at the end of some hours.

    `typical` has the hour of the typical year that each corresponds to.
    """
    sines = usual_sines(climate)
    usual = (
        waves_until(HOUR * (typical + 1.0)) @ np.array([sines[p.name] for p in AIR_DEPARTURES]).T
    )
    return np.asarray(np.column_stack([air, np.maximum(air, 0)]) - usual)


def lagged_sines(rates: Floats, sines: Floats) -> Floats:
    """The sine that each lag settles on when it is driven by its row of `sines`."""
    swings = (sines[:, 1] - 1j * sines[:, 2]) * rates / (rates + 1j * OMEGA)
    return np.column_stack([sines[:, 0], swings.real, -swings.imag])
