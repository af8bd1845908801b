"""When each row of a table was taken: in a 365-day year, or on the calendar."""

import calendar
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from basesimp.errors import InputError, quoted
from basesimp.units import to_number
from basesimp.year import DAY, HOUR, MONTH_DAYS, MONTH_FIRST_HOUR, YEAR, Floats

Column = Sequence[str]
# From each row's year, month, day and s since midnight to its time in s, or None if any is no date.
Calendar = Callable[[Floats | None, Floats, Floats, Floats], Floats | None]

_MONTH_NUMBERS = {name.lower(): number for number, name in enumerate(calendar.month_abbr) if name}
_CLOCK = re.compile(r"(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?\s*(?:([ap])\.?m\b)?", re.I)
_DATE = re.compile(
    r"'?(?:[a-z]{3,9},? (?=\w+[-/. ]\w+[-/., ]+\d{2,4}\b(?!:)))?"
    r"(\d{1,4}|[a-z]{3,9})[-/. ](\d\d?|[a-z]{3,9})"
    r"(?:[-/., ]+(\d{4}|\d\d?)(?![\d:]))?(?:$|[ T,_])",
    re.I,
)
# Dates without separators, as in 20240731, 2024073113, 202407311300 and 20240731:1300.
_COMPACT = re.compile(
    r"((?:1[89]|2\d)\d\d)([01]\d)([0-3]\d)(?:[:T]?([0-2]\d)([0-5]\d)?([0-5]\d)?)?"
)
_PARTS = {
    "year": "year|ann[ée]e|jahr",
    "month": "month|mois|mo|monat",
    "day": "day|jour|dy|doy|tag",
    "hour": "hour|heure|hr|stunde",
    "minute": "minute|min",
}
_TIME_NAME = re.compile(
    r"(?:time|date|elapsed|epoch|unix|year|ann[ée]e|secs?\b|seconds?\b|"
    rf"(?:{'|'.join(_PARTS.values())})s?\b)"
)
_ELAPSED_UNITS = {r"\bs\b|sec": 1.0, "min": 60.0, r"\bh\b|hour|heure|hr": HOUR, "day|jour": DAY}
_ELAPSED_NAME = r"^(?!.*(?:unix|epoch)).*(?:elapsed|\bh\b|hour|heure|hr|min|\bs\b|sec)"


class Stamps(NamedTuple):
    """The rows' `times` and their `columns`. They are NaN on 29 February, and may be None."""

    times: Floats | None
    columns: set[int]


def is_stamp(cell: str) -> bool:
    return to_number(cell) is None and bool(
        _CLOCK.match(cell) or _date_fields(cell) or _COMPACT.fullmatch(cell)
    )


def stamps_of(names: Sequence[str], columns: Sequence[Column], is_dated: bool = False) -> Stamps:
    """Find the rows' times: in dates and clocks, in columns of their parts, or in a running time.

    Times count from 1 January 00:00 of a 365-day year. If the table `is_dated` they count from the
    start of 1970, and one that gives no year has no times.
    """
    if not is_dated and (months := _month_column(names, columns)):
        return months
    calendar_time: Calendar = time_since_1970 if is_dated else _time_of_year
    middle = len(columns[0]) // 2
    texts = [n for n, column in enumerate(columns) if is_stamp(column[middle])]
    texts = [n for n in texts if not _COMPACT.fullmatch(columns[n][middle])]
    named = {
        n: name for n, name in enumerate(names) if _TIME_NAME.match(name) and "temp" not in name
    }
    named = {n: name for n, name in named.items() if to_number(columns[n][middle]) is not None}
    # Weather services give compact dates titles of their own, such as MESS_DATUM.
    named |= {n: names[n] for n, own in enumerate(columns) if _compact_fields(own)}
    parts = {
        part: _numbers(columns[n])
        for part, pattern in _PARTS.items()
        for n, name in named.items()
        if re.fullmatch(rf"(?:{pattern})s?(?: of \w+)?", name)
    }
    dated = next((columns[n] for n in texts if _date_fields(columns[n][middle])), None)
    clocked = next((columns[n] for n in texts if _CLOCK.search(columns[n][middle])), None)
    clock = HOUR * parts.get("hour", np.zeros(len(columns[0]))) + 60 * parts.get("minute", 0)
    if clocked:
        clock = np.array([_clock_time(cell) for cell in clocked])
    running = [n for n in named if np.unique(columns[n]).size > 0.9 * len(columns[n])]
    times = None
    if dated:
        times = _from_dates(dated, clock, is_dated)
    elif "month" in parts and "day" in parts:
        times = calendar_time(parts.get("year"), parts["month"], parts["day"], clock)
    elif compact := next((found for n in named if (found := _compact_fields(columns[n]))), None):
        year, month, day, *own = np.array(compact, dtype=float).T
        times = calendar_time(year, month, day, clock + np.dot((HOUR, 60, 1), own))
    elif is_dated:
        # Elapsed hours or seconds may have the size of a spreadsheet's days or of Unix time.
        serial = [n for n in running if not re.search(_ELAPSED_NAME, names[n])]
        times = _from_serial_time(_numbers(columns[serial[0]]), calendar_time) if serial else None
    elif "day" in parts and "hour" in parts and clock.max() <= DAY:
        times = np.unwrap(DAY * (parts["day"] - parts["day"].min()) + clock, period=YEAR)
    elif clocked or ("hour" in parts and clock.max() <= DAY):
        times = clock + DAY * np.cumsum(np.diff(clock, prepend=clock[0]) < -DAY / 2)
    elif running:
        times = _from_running_time(names[running[0]], _numbers(columns[running[0]]))
    return Stamps(times, {*texts, *named})


def _month_column(names: Sequence[str], columns: Sequence[Column]) -> Stamps | None:
    """Find twelve rows that each name a month, or give its number under a title such as Month."""
    for place, column in enumerate(columns if len(columns[0]) == 12 else ()):
        months = [_MONTH_NUMBERS.get(cell[:3].lower()) for cell in column]
        if re.fullmatch(rf"(?:{_PARTS['month']})s?", names[place]) and None in months:
            months = [int(cell) if cell.isdecimal() else None for cell in column]
        if set(months) == set(_MONTH_NUMBERS.values()):
            times = HOUR * MONTH_FIRST_HOUR[np.array(months) - 1]
            years = {
                n for n, name in enumerate(names) if _TIME_NAME.match(name) and "temp" not in name
            }
            return Stamps(np.unwrap(times, period=YEAR), {place, *years})
    return None


def _numbers(column: Column) -> Floats:
    values = np.array([to_number(cell) for cell in column], dtype=float)
    if not np.isfinite(values).all():
        raise _not_a_time(column[int(np.isfinite(values).argmin())])
    return values


def _not_a_time(cell: str) -> InputError:
    return InputError(f"the time {quoted(cell)} cannot be read; write it as 2024-07-31 13:00")


def _clock_time(cell: str) -> float:
    # Spreadsheets write a date alone for midnight.
    if not (found := _CLOCK.search(cell)):
        if not _date_fields(cell):
            raise _not_a_time(cell)
        return 0.0
    hour = int(found[1]) % 12 + {"a": 0, "p": 12}[found[4].lower()] if found[4] else int(found[1])
    return hour * HOUR + 60 * int(found[2]) + float(found[3] or 0)


def _date_fields(cell: str) -> tuple[int, int, int] | None:
    """A date's numbers as they are written, with −1 for an absent third."""
    if not (found := _DATE.match(cell)):
        return None
    first, second, third = (
        _MONTH_NUMBERS.get(text[:3].lower(), 0) if text.isalpha() else int(text)
        for text in found.groups("-1")
    )
    return (first, second, third) if second else None


def _compact_fields(column: Column) -> list[tuple[str, ...]] | None:
    """Each row's year, month, day, hour, minute and second, if every one is a compact date."""
    rows = []
    for cell in column:
        if not (found := _COMPACT.fullmatch(cell)):
            return None
        rows.append(found.groups("0"))
    return rows


def _from_dates(column: Column, clock: Floats, is_dated: bool) -> Floats | None:
    """Read the dates in the order of day and month that makes them run most evenly."""
    rows = [_date_fields(cell) for cell in column]
    if None in rows:
        raise _not_a_time(column[rows.index(None)])
    fields, readings = np.array(rows, dtype=float).T, []
    if is_dated and fields[2].min() < 0:
        return None
    calendar_time: Calendar = time_since_1970 if is_dated else _time_of_year
    for year, month, day in ((0, 1, 2), (2, 0, 1), (2, 1, 0)):
        if (times := calendar_time(fields[year], fields[month], fields[day], clock)) is not None:
            steps = np.abs(np.diff(times[~np.isnan(times)]))
            uneven = int((steps == 0).sum() + (steps > 1.5 * np.median(steps)).sum())
            # Twelve days also read evenly as the firsts of twelve months.
            is_unlikely = np.median(steps) > 2 * DAY if is_dated else steps.sum() < YEAR / 2
            readings.append(((is_unlikely, uneven), times))
    if not readings:
        raise InputError(f"the dates from {quoted(column[0])} are not all in the calendar")
    return min(readings, key=lambda reading: reading[0])[1]


def time_since_1970(
    years: Floats | None, months: Floats, days: Floats, clock: Floats
) -> Floats | None:
    """Count the s since 1970. A year of two digits is the nearest to 2020."""
    if years is None or not (0 <= years.min() <= years.max() <= 9999):
        return None
    years = np.where(years < 100, 1970 + (years + 30) % 100, years)
    firsts = (12 * (years - 1970) + months.clip(1, 12) - 1).astype(int).astype("datetime64[M]")
    dates = firsts.astype("datetime64[D]") + (days.clip(0, 32) - 1).astype(int)
    if not ((months >= 1) & (months <= 12) & (dates.astype("datetime64[M]") == firsts)).all():
        return None
    return np.asarray(DAY * dates.astype(float) + clock)


def _time_of_year(
    years: Floats | None, months: Floats, days: Floats, clock: Floats
) -> Floats | None:
    """Count the s since 1 January, on past the year's end. Typical years mix their years."""
    places = months.astype(int).clip(1, 12) - 1
    is_leap_day = (months == 2) & (days == 29)
    if not (
        (places == months - 1) & (days >= 1) & (days <= MONTH_DAYS[places] + is_leap_day)
    ).all():
        return None
    times = HOUR * MONTH_FIRST_HOUR[places] + DAY * (days - 1) + clock
    return np.where(is_leap_day, np.nan, np.unwrap(times, period=YEAR))


def _from_serial_time(values: Floats, calendar_time: Calendar) -> Floats | None:
    """Read Unix time or a spreadsheet's day number. Other values give None."""
    start = float(values.min())
    if not (1e8 < start < 1e13 or 20_000 < start <= values.max() < 80_000):
        return None
    seconds = (values - 25_569) * DAY if start < 1e8 else values / (1e3 if start > 1e11 else 1)
    instants = seconds.clip(-1e10, 1e10).round().astype("datetime64[s]")
    days, months = instants.astype("datetime64[D]"), instants.astype("datetime64[M]")
    years, month = np.divmod(months.astype(float), 12)
    clock = (instants - days).astype(float)
    return calendar_time(1970 + years, month + 1, (days - months).astype(float) + 1, clock)


def _from_running_time(name: str, values: Floats) -> Floats | None:
    """Read Unix time, a spreadsheet's day number, or the time since the year began."""
    span, start = float(np.ptp(values)), float(values.min())
    if 1e8 < start < 1e13 or (20_000 < start < 79_000 and span < 1000):
        return _from_serial_time(values, _time_of_year)
    stated = [unit for pattern, unit in _ELAPSED_UNITS.items() if re.search(pattern, name)]
    likely = [unit for unit in _ELAPSED_UNITS.values() if 0.95 < span * unit / YEAR < 1.05]
    if not (units := stated or likely):
        return None
    times = values * units[0]
    if 365.5 * DAY < span * units[0] < 366.1 * DAY:
        leap_day = times.min() + HOUR * MONTH_FIRST_HOUR[2]
        times = np.where(
            times < leap_day, times, np.where(times < leap_day + DAY, np.nan, times - DAY)
        )
    return times
