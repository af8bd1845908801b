"""The repeating 365-day year. Time is in seconds from 1 January 00:00."""

import math
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]
Value = TypeVar("Value", float, Floats)

HOUR = 3600.0
DAY = 24 * HOUR
DAYS = 365
HOURS = 24 * DAYS
YEAR = HOURS * HOUR
OMEGA = 2 * math.pi / YEAR

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
MONTH_DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTH_HOURS = 24 * MONTH_DAYS
MONTH_FIRST_HOUR = np.cumsum(MONTH_HOURS) - MONTH_HOURS
HOUR_ENDS: Floats = HOUR * np.arange(1.0, HOURS + 1)

# October to April, as in the BASESIMP paper.
HEATING_SEASON = [9, 10, 11, 0, 1, 2, 3]


def monthly_sums(hourly: Floats) -> Floats:
    """Twelve sums along the last axis, which has one value an hour."""
    return np.add.reduceat(hourly, MONTH_FIRST_HOUR, axis=-1)


def monthly_means(hourly: Floats) -> Floats:
    """Twelve means along the last axis, which has one value an hour."""
    return np.asarray(monthly_sums(hourly) / MONTH_HOURS)


def held_hourly(values: ArrayLike) -> Floats:
    """One value an hour from one constant, twelve monthly values or 8,760 hourly ones."""
    array = np.asarray(values, dtype=float)
    if array.size == 12:
        return np.repeat(array, MONTH_HOURS)
    return np.broadcast_to(array, HOURS)


def yearly_mean(values: ArrayLike) -> float:
    """Average one constant, twelve monthly values or 8,760 hourly ones over the year."""
    return values if isinstance(values, float) else float(held_hourly(values).mean())


def smooth_hourly(monthly: ArrayLike) -> Floats:
    """Hourly values, straight from mid-month to mid-month, that keep the twelve means."""
    middles = HOUR * (MONTH_FIRST_HOUR + MONTH_HOURS / 2)
    hats = np.array([np.interp(HOUR_ENDS, middles, unit, period=YEAR) for unit in np.eye(12)])
    return np.asarray(np.linalg.solve(monthly_means(hats).T, np.asarray(monthly, float)) @ hats)


def hour_means(stamped: Floats) -> Floats:
    """Each hour's mean of values that are stamped at the hours' ends and linear between."""
    return (stamped + np.roll(stamped, 1, axis=-1)) / 2


def date_label(time: float) -> str:
    """A time such as '15 Jan 04:00'."""
    minutes = round(time / 60) % (HOURS * 60)
    month = int(np.searchsorted(MONTH_FIRST_HOUR, minutes // 60, side="right")) - 1
    day, minute = divmod(minutes - 60 * int(MONTH_FIRST_HOUR[month]), 24 * 60)
    return f"{day + 1} {MONTHS[month]} {minute // 60:02}:{minute % 60:02}"
