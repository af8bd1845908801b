"""From a CSV file to one of its columns: as a typical year, or as a dated record."""

import re
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from basesimp.adapters.files.reading import TABLE_LIMIT, read_text
from basesimp.adapters.files.tables import Row, rows_of
from basesimp.errors import InputError, check_range, located, quoted
from basesimp.units import DIMENSIONS, to_number
from basesimp.year import HOUR, HOURS, MONTH_FIRST_HOUR, Floats, Indices

from .columns import Quantity, named_column, only_column, plain_name, stated_unit, unit_in
from .hours import Stretch, by_hour, dated_hours, runs_evenly, times_by_count
from .stamps import Column, is_stamp, stamps_of

# Two years of minutes.
_MOST_ROWS = 2 * 60 * HOURS
_FAULTS = {"#n/a", "#div/0!", "#value!", "#ref!", "#num!", "#name?", "#null!"}
_NO_VALUE = {"", "na", "n/a", "nan", "null", "none", "-", "--", "---", *_FAULTS}
_SUMMARY = re.compile(
    r"(?:grand )?(?:totals?|sum|average|avg|mean|annual|year|min|max)\w*\b[ \w]*:?"
)
_WITH_UNIT = re.compile(r"(.*?\d) ?[°º]? ?([CF])")


def read_series(path: Path, quantity: Quantity, column: str | None, notes: list[str]) -> Floats:
    """Read 8,760 values from 1 January, in °C or W/m². What was assumed is added to `notes`."""
    own: list[str] = []
    with located(path):
        times, values, lines, first_line, first_column = _samples(path, quantity, column, own)
        if times is not None and not runs_evenly(times):
            if lines.size not in (HOURS, HOURS + 24):
                raise InputError("its times do not run in order; sort the rows by time")
            own.append(
                "its times do not run in order, so the rows are taken as hours from 1 January"
            )
            times = None
        if times is None:
            times = _untimed(first_column, lines, first_line, own)
        hourly = by_hour(times, values, quantity.name, own)
    notes += [f"{path.name}: {note}" for note in own]
    return hourly


def read_dated(path: Path, quantity: Quantity, column: str | None, notes: list[str]) -> Stretch:
    """The hours that a table with dates covers, in °C or W/m², with NaN where it has no value."""
    own: list[str] = []
    with located(path):
        times, values, lines, *_ = _samples(path, quantity, column, own, is_dated=True)
        if times is None:
            raise InputError("has no dates with their years; add a column such as 2024-07-31 13:00")
        stretch = dated_hours(times, values, lines)
    notes += [f"{path.name}: {note}" for note in own]
    return stretch


class _Samples(NamedTuple):
    """Each row's time, value and line. `first_column` is empty where it holds the values."""

    times: Floats | None
    values: Floats
    lines: Indices
    first_line: int
    first_column: Column


def _samples(
    path: Path, quantity: Quantity, column: str | None, notes: list[str], is_dated: bool = False
) -> _Samples:
    text = read_text(path, TABLE_LIMIT)
    numbered = islice(rows_of(text, ("sep=",)), None if is_dated else _MOST_ROWS)
    header, rows = _split([(line, _trimmed(cells)) for line, cells in numbered])
    while len(rows) > 2 and _SUMMARY.fullmatch(rows[-1][1][0].lower()):
        line, cells = rows.pop()
        notes.append(f"line {line}, {quoted(cells[0])}, is left out")
    first_line = header[-1][0] + 1 if header else 1
    if _is_one_column_with_decimal_commas(header, rows):
        rows = [(line, [".".join(cells)]) for line, cells in rows]
    width = max(len(cells) for _, cells in [*header[-1:], *rows[:50], rows[len(rows) // 2]])
    if wide := next((row for row in rows if len(row[1]) > width), None):
        raise InputError(f"line {wide[0]}: has more cells than the rows above: {quoted(wide[1])}")
    columns = list(zip(*([*cells, *[""] * (width - len(cells))] for _, cells in rows), strict=True))
    titles = _titles(header, width)
    names = [plain_name(" ".join(titles[n])) for n in range(width)]
    stamps = stamps_of(names, columns, is_dated)
    chosen = _chosen(titles, columns, stamps.columns, quantity, column, notes)
    unit = stated_unit(titles[chosen], quantity) or _unit_in_title(header, quantity)
    lines = np.array([line for line, _ in rows])
    values = _values(columns[chosen], lines, quantity, unit, notes)
    return _Samples(stamps.times, values, lines, first_line, columns[0] if chosen else ())


def _trimmed(cells: list[str]) -> list[str]:
    stripped = [cell.strip() for cell in cells]
    while not stripped[-1]:
        stripped.pop()
    return stripped


def _is_value(cell: str) -> bool:
    return to_number(cell) is not None or bool(_WITH_UNIT.fullmatch(cell))


def _is_comment(cells: list[str]) -> bool:
    return cells[0].startswith("#") and cells[0].lower() not in ("#", *_FAULTS)


def _split(rows: list[Row]) -> tuple[list[Row], list[Row]]:
    """Part the header from the values, whose rows have words only where the middle row has them."""

    def words(cells: list[str]) -> set[int]:
        plain = (cell.lower() in _NO_VALUE or _is_value(cell) or is_stamp(cell) for cell in cells)
        return {place for place, is_plain in enumerate(plain) if not is_plain}

    usual = rows[len(rows) // 2][1] if rows else []
    if len(usual) == 1 and " " in usual[0] and to_number(usual[0].split()[-1]) is not None:
        raise InputError(f"has rows such as {quoted(usual[0])}; part its columns by commas or tabs")
    for index, (_, cells) in enumerate(rows[:500]):
        is_stamped = len(cells) == len(usual) and any(
            is_stamp(own) and is_stamp(other) for own, other in zip(cells, usual, strict=True)
        )
        is_like = is_stamped or words(cells) <= words(usual)
        has_data = any(_is_value(cell) or is_stamp(cell) for cell in cells)
        if has_data and not _is_comment(cells) and is_like and len(rows) - index > 1:
            # A header may start with #, as loggers and NumPy write it.
            header = [row for row in rows[:index] if not _is_comment(row[1])] or rows[:index]
            return header, [row for row in rows[index:] if not _is_comment(row[1])]
    raise InputError("has no rows of numbers; give a year of them, one to a row")


def _titles(header: list[Row], width: int) -> dict[int, list[str]]:
    """The cells above each column: those of the last full row, and of a row of units under it."""
    full = [index for index, (_, cells) in enumerate(header) if len(cells) >= width]
    start = full[-1] if full else max(len(header) - 1, 0)
    is_units = header and all(len(cell) <= 10 for cell in header[start][1][-1:])
    if is_units and start - 1 in full and _has_unit(header[start][1]):
        start -= 1
    rows = [cells for _, cells in header[start:]]
    return {n: [cells[n] for cells in rows if n < len(cells) and cells[n]] for n in range(width)}


def _has_unit(cells: list[str]) -> bool:
    marks = r"[(\[]?(?:[°º]? ?[cfk]|deg\w* ?[cf]|celsius|fahrenheit|kelvin|%\w*|k?w/.*|btu.*)[)\]]?"
    return any(re.fullmatch(marks, plain_name(cell)) for cell in cells)


def _unit_in_title(header: list[Row], quantity: Quantity) -> str:
    """Find a unit above the titles, as in a line that says "Unit: °F"."""
    if quantity.unit != "°C":
        return ""
    short = (plain_name(" ".join(cells)) for _, cells in header[:-1] if len(cells) <= 2)
    return next((unit_in(text) for text in short if re.search("°|deg|fahrenheit", text)), "")


def _is_one_column_with_decimal_commas(header: list[Row], rows: list[Row]) -> bool:
    if (header and len(header[-1][1]) > 1) or max(len(cells) for _, cells in rows) != 2:
        return False
    whole = all(re.fullmatch(r"[-−]?\d+(,\d+)?", ",".join(cells)) for _, cells in rows)
    return whole and not _counts([cells[0] for _, cells in rows[:23]])


def _counts(column: Column) -> float:
    """The step by which a column counts its first rows, or 0 where it could be a temperature."""
    values = np.array([to_number(cell) for cell in column[:23]], dtype=float).clip(-1e15, 1e15)
    steps = np.diff(values)
    is_even = values.size == 23 and abs(steps[0]) >= 1 and (steps == steps[0]).all()
    return float(steps[0]) if is_even else 0.0


def _chosen(
    titles: dict[int, list[str]],
    columns: list[tuple[str, ...]],
    timing: set[int],
    quantity: Quantity,
    wanted: str | None,
    notes: list[str],
) -> int:
    if wanted is not None:
        return named_column(titles, wanted)
    names = {
        n: plain_name(" ".join(titles[n]))
        for n, column in enumerate(columns)
        if n not in timing
        and any(map(_is_value, column[:: len(column) // 50 + 1]))
        and not (len(columns) > 1 and _counts(column))
    }
    chosen = only_column(names, quantity)
    if len(names) > 1 or re.search(quantity.elsewhere, names[chosen]):
        notes.append(
            f"the column {quoted(' '.join(titles[chosen]))} is read as the {quantity.name}"
        )
    return chosen


def _values(
    column: Column, lines: np.ndarray, quantity: Quantity, unit: str, notes: list[str]
) -> Floats:
    """Read a column's values in SI, with NaN where a cell says that it has none."""
    values, units = np.full(len(column), np.nan), np.full(len(column), unit, dtype="U12")
    for index, cell in enumerate(column):
        if quantity.unit == "°C" and (marked := _WITH_UNIT.fullmatch(cell)):
            cell, units[index] = marked[1], f"°{marked[2]}"
        if (value := to_number(cell)) is not None:
            values[index] = value
        elif cell.lower() not in _NO_VALUE:
            raise InputError(
                f"line {lines[index]}: the {quantity.name} is {quoted(cell)}; it must be a number"
            )
    dimension = DIMENSIONS[quantity.unit]
    for other in sorted(set(units.tolist()) - {"", quantity.unit}):
        values[units == other] = dimension.to_si(values[units == other], other)
        notes.append(f"converted from {other} to {quantity.unit}")
    low, high = quantity.limits
    for index in np.flatnonzero((values < low) | (values > high))[:1]:
        name = f"line {lines[index]}: the {quantity.name}"
        check_range(name, values[index], quantity.unit, low, high)
    return values


def _untimed(first_column: Column, lines: np.ndarray, first_line: int, notes: list[str]) -> Floats:
    """Time the rows in order from 1 January. In a single column, a blank line may be a gap."""
    if _counts(first_column) < 0:
        raise InputError(f"line {lines[0]}: the rows must run forwards from 1 January")
    if lines.size == len(MONTH_FIRST_HOUR):
        notes.append("it has no times, so its twelve rows are taken as the months from January")
        return np.asarray(HOUR * MONTH_FIRST_HOUR, float)
    for places in (np.arange(lines.size), lines - lines[0], lines - first_line):
        if (times := times_by_count(int(places[-1]) + 1)) is not None:
            if (step := times[1] - times[0]) != HOUR:
                notes.append(f"it has no times, so its rows are taken as {step / 60:g} min apart")
            if (
                first_column
                and not _is_value(first_column[0])
                and re.search(r"\d", first_column[0])
            ):
                notes.append(
                    f"{quoted(first_column[0])} cannot be read as a time, so the rows are taken "
                    "from 1 January; write times as 2024-07-31 13:00"
                )
            return np.asarray(times[places])
    raise InputError(
        f"has {lines.size} rows of values, from line {lines[0]} to {lines[-1]}; "
        f"give {HOURS}, one an hour, or add a column of dates and times"
    )
