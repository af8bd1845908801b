"""Samples at any regular step, as one value for each hour of a year or of a record."""

from typing import NamedTuple

import numpy as np

from basesimp.description.period import MOST_YEARS
from basesimp.errors import InputError
from basesimp.year import DAY, HOUR, HOURS, MONTH_FIRST_HOUR, YEAR, Floats, Indices, date_label

_MOST_MISSING = 0.05 * HOURS
# In hours. A room changes slowly enough to bridge two days.
LONGEST_GAP = 48
# By the number of rows in a year without times: the step in s.
_STEPS = {HOURS * rows: HOUR / rows for rows in (1, 4, 6, 12, 60)} | {365: DAY}


def times_by_count(count: int) -> Floats | None:
    """Give times to rows that have none but fill a year from 1 January. A leap day's are NaN."""
    for rows, step in _STEPS.items():
        if count in (rows, rows + 1 if step <= HOUR else rows):
            return step * np.arange(float(count))
        if count - rows - round(DAY / step) in (0, 1):
            first = round(HOUR * MONTH_FIRST_HOUR[2] / step)
            times = step * np.arange(count - DAY / step)
            return np.insert(times, first, np.full(round(DAY / step), np.nan))
    return None


def runs_evenly(times: Floats) -> bool:
    """Whether nearly all the rows go the same way in time. A clock may go back in autumn."""
    steps = np.diff(times[~np.isnan(times)])
    return bool(steps.size) and max((steps > 0).mean(), (steps < 0).mean()) > 0.99


class Stretch(NamedTuple):
    """Values for each hour from the `first`, which counts from the start of 1970."""

    first: int
    values: Floats


def dated_hours(times: Floats, values: Floats, lines: Indices) -> Stretch:
    """The hours of samples whose `times` are in s since 1970. An hour without one is NaN."""
    steps = np.diff(times)
    # A table may run either way, and a clock may go back by an hour in autumn.
    forwards, usual = steps * np.sign(np.median(steps)), np.median(np.abs(steps))
    if (is_back := forwards < (-HOUR if usual <= HOUR else 1.0)).any() or not usual:
        line = lines[1 + is_back.argmax()]
        raise InputError(f"line {line}: its time repeats or goes back; sort the rows by time")
    times, values, step = _from_their_starts(times, values)
    if step > 1.05 * DAY:
        raise InputError(f"its rows are {step / DAY:.3g} days apart; give at least one a day")
    first = int(times[0] // HOUR)
    count = int(times[-1] // HOUR) - first + max(round(step / HOUR), 1)
    check_length(count)
    used = ~np.isnan(values)
    return Stretch(
        first, _hourly((times[used] // HOUR).astype(int) - first, values[used], step, count)
    )


def check_length(hours: int) -> None:
    if hours > MOST_YEARS * (HOURS + 24):
        raise InputError(f"covers {hours / HOURS:.0f} years; the limit is {MOST_YEARS}")


def _from_their_starts(times: Floats, values: Floats) -> tuple[Floats, Floats, float]:
    """The samples in order, each with the time at which its step begins, and that step in s.

    Each sample stands for the step that follows it. Where the last one alone falls on midnight,
    it stands for the step before it, as in EnergyPlus's outputs.
    """
    order = np.argsort(times, kind="stable")[: np.count_nonzero(~np.isnan(times))]
    times, values = times[order], values[order]
    step = float(np.median(np.diff(times)))
    if step < DAY and times[-1] % DAY == 0 and times[0] % DAY != 0:
        times = times - step
    return times, values, step


def _hourly(hours: Indices, values: Floats, step: float, count: int) -> Floats:
    """The mean of the samples in each of `count` hours from 0. A longer step holds its value."""
    with np.errstate(invalid="ignore"):
        hourly = np.bincount(hours, values, count) / np.bincount(hours, None, count)
    if step > HOUR and hours.size:
        every = np.arange(hourly.size)
        latest = hours[np.searchsorted(hours, every, "right") - 1]
        is_held = (latest <= every) & (every - latest < np.ceil(1.02 * step / HOUR - 0.5))
        hourly = np.where(is_held, hourly[latest], np.nan)
    return hourly


def by_hour(times: Floats, values: Floats, title: str, notes: list[str]) -> Floats:
    """8,760 values from 1 January, from samples whose `times` are in s of a 365-day year."""
    times, values, step = _from_their_starts(times, values)
    days = (times[-1] - times[0] + step) / DAY
    if days < 365 - LONGEST_GAP / 24:
        raise InputError(
            f"covers {days:.0f} days in steps of {step / 60:g} min; a whole year is needed"
        )
    if days > 367:
        notes.append(f"covers {days:.0f} days, and only the first 365 are used")
    used = ~np.isnan(values) & (times < times[0] + YEAR)
    hours, values = (times[used] // HOUR).astype(int), values[used]
    first = hours[0] if hours.size else 0
    order = np.argsort((hours - first) % HOURS, kind="stable")
    hourly = np.roll(_hourly(((hours - first) % HOURS)[order], values[order], step, HOURS), first)
    if missing := int(np.isnan(hourly).sum()):
        notes.append(f"bridged {missing} h without a {title}")
    return bridged(hourly, title, LONGEST_GAP)


def bridged(values: Floats, title: str, longest_gap: int) -> Floats:
    """8,760 values with straight lines across the NaN. The year's ends meet."""
    known = np.flatnonzero(~np.isnan(values))
    if not known.size:
        raise InputError(f"has no {title}; every value is missing")
    gaps = np.diff(known, append=known[0] + HOURS) - 1
    if gaps.max() > longest_gap:
        start = date_label((known[gaps.argmax()] + 1) * HOUR)
        raise InputError(
            f"{title} is missing for {gaps.max()} hours from {start}; a whole year is needed, "
            f"with gaps of at most {longest_gap} hours"
        )
    if gaps.sum() > _MOST_MISSING:
        raise InputError(
            f"{title} is missing for {gaps.sum()} hours; at most {_MOST_MISSING:.0f} are bridged"
        )
    return np.interp(np.arange(HOURS), known, values[known], period=HOURS)
