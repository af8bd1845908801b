"""EnergyPlus weather files, as they are, zipped, or converted for Modelica."""

import io
import math
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from basesimp.adapters.files.reading import TABLE_LIMIT, decode, number, read_bytes
from basesimp.adapters.files.tables import Row, rows_of
from basesimp.adapters.files.writing import PathLike
from basesimp.errors import InputError, located, quoted
from basesimp.units import to_number
from basesimp.year import HOUR, HOURS, MONTH_DAYS, MONTH_FIRST_HOUR, YEAR, Floats

from ..series.hours import Stretch, bridged, check_length
from ..series.stamps import time_since_1970

LONGEST_GAP = 12
WEATHER_TYPES = (".epw", ".mos", ".zip")
# A .mos row has the time in place of this many of an EPW row's first fields.
_TIME_FIELDS = 6
# The hours of twelve months of 31 days.
_HOURS_BEYOND_A_YEAR = 12 * 31 * 24


@dataclass(frozen=True)
class _Field:
    """Values from `missing` up are the format's code for none. `scale` converts to SI."""

    column: int
    title: str
    lowest: float
    missing: float
    scale: float = 1.0


# Columns, limits and codes: EnergyPlus Auxiliary Programs, "EPW data dictionary".
_FIELDS = {
    "air": _Field(6, "dry-bulb temperature", -90, 90),
    "sky": _Field(12, "horizontal infrared radiation", 0, 9999),
    "sun": _Field(13, "global horizontal radiation", 0, 9999),
    "beam": _Field(14, "direct normal radiation", 0, 9999),
    "diffuse": _Field(15, "diffuse horizontal radiation", 0, 9999),
    "wind": _Field(21, "wind speed", 0, 99),
    "snow_depth": _Field(30, "snow depth", 0, 999, 0.01),
}
_FIRST_HOURS = MONTH_FIRST_HOUR.tolist()
_DAYS = MONTH_DAYS.tolist()


@dataclass(frozen=True, eq=False)
class Weather:
    """8,760 values of each field, at the end of each hour, in °C, W/m², m/s and m.

    `latitude` is in degrees north.
    """

    station: str
    hourly: dict[str, Floats]
    warnings: tuple[str, ...]
    latitude: float = 0.0


def read_epw(path: PathLike, extra_fields: tuple[str, ...] = ()) -> Weather:
    """`air`, and any of `sky`, `sun`, `beam`, `diffuse`, `wind` and `snow_depth`.

    Rows are placed by month, day and hour, whatever their year or order. 29 February is dropped.
    Of several rows in an hour the last counts. Gaps of up to 12 hours are bridged. `path` may
    also be a `.zip` that holds one EPW file, or a `.mos` file of the Modelica building libraries.
    """
    fields = {name: _FIELDS[name] for name in ("air", *extra_fields)}
    with located(path):
        text, last_column = _text_of(Path(path)), max(field.column for field in fields.values())
        if Path(path).suffix.lower() == ".mos":
            place, by_hour = _place_in(text), _modelica_rows(text)
        else:
            place, rows = _split_header(rows_of(text))
            by_hour = _rows_by_hour(rows, last_column)
        hourly, warnings = {}, []
        for name, field in fields.items():
            values = _values(by_hour, field)
            if missing := int(np.isnan(values).sum()):
                values = bridged(values, field.title, LONGEST_GAP)
                warnings.append(f"{Path(path).name}: bridged {missing} h without {field.title}")
            hourly[name] = values * field.scale
    warnings += _without_snow_flags(Path(path), hourly)
    return Weather(place.station, hourly, tuple(warnings), place.latitude)


def _without_snow_flags(path: Path, hourly: dict[str, Floats]) -> list[str]:
    """Takes away a snow depth that is only a flag, and returns a warning if it does."""
    snow = hourly.get("snow_depth", np.empty(0))
    if not (known := set(snow[~np.isnan(snow)])) or not known <= {0, 0.01}:
        return []
    hourly["snow_depth"] = np.zeros(snow.size)
    return [
        f"{path.name}: snow depth is never more than 1, so it is a flag or unrecorded, "
        "and no snow is applied; give surface.snow_depth by month"
    ]


def read_dated_epw(
    path: Path, extra_fields: tuple[str, ...], next_year: int | None, notes: list[str]
) -> dict[str, Stretch]:
    """The hours of an EPW file of any length, by field, with NaN where it has no value.

    A typical year mixes its years. It counts as `next_year`, or else as the year of its first row.
    """
    fields = {name: _FIELDS[name] for name in ("air", *extra_fields)}
    with located(path):
        rows = list(_split_header(rows_of(_text_of(path)))[1])
        last_column = max(field.column for field in fields.values())
        years, months, days, hours = np.array([_date_of(row, last_column) for row in rows], float).T
        in_the_year = (31 * months + days) * 24 + hours
        if (
            np.ptp(years)
            and np.unique(in_the_year).size == np.count_nonzero(np.diff(in_the_year)) + 1
        ):
            years = _one_years_dates(path, years, in_the_year, next_year, notes)
        times = time_since_1970(years, months, days, HOUR * (hours - 1))
        if times is None:
            raise InputError(
                "has a year that cannot be read, or a 29 February in a year that has none"
            )
        places = (times // HOUR - (first := int(times.min() // HOUR))).astype(int)
        check_length(count := int(places.max()) + 1)
        by_hour = _by_place(zip(places.tolist(), rows, strict=True), "give each hour once")
        hourly = {name: _values(by_hour, f, count) * f.scale for name, f in fields.items()}
    notes += _without_snow_flags(path, hourly)
    return {name: Stretch(first, values) for name, values in hourly.items()}


def _one_years_dates(
    path: Path, years: Floats, in_the_year: Floats, next_year: int | None, notes: list[str]
) -> Floats:
    """The year of each row, in a file that has no date twice but names more than one year."""
    if np.ptp(years * _HOURS_BEYOND_A_YEAR + in_the_year) < _HOURS_BEYOND_A_YEAR:
        return years
    named, counts = np.unique(years, return_counts=True)
    if counts.max() > 0.9 * years.size:
        # Some files give their last midnight to the next year.
        return np.full(years.size, named[counts.argmax()])
    year = next_year or int(years[0])
    notes.append(f"{path.name}: mixes its years, as a typical year does, and is taken as {year}")
    return np.full(years.size, float(year))


def title_of(field: str) -> str:
    """How messages name a field."""
    return _FIELDS[field].title


class Place(NamedTuple):
    """What the LOCATION line says. `latitude` is in degrees north, and `elevation` in m."""

    station: str = ""
    region: str = ""
    country: str = ""
    latitude: float = 0.0
    elevation: float = 0.0


def place_of(path: Path) -> Place:
    """Read from the file's first lines alone, unless it is packed."""
    with located(path):
        if path.suffix.lower() == ".zip" or not path.is_file():
            return _place_in(_text_of(path))
        with path.open("rb") as file:
            return _place_in(decode(file.read(4096)).replace("\r", "\n"))


def _text_of(path: Path) -> str:
    data = read_bytes(path, TABLE_LIMIT)
    if data.startswith(b"PK"):
        data = _unpacked(data)
    return decode(data).replace("\r\n", "\n").replace("\r", "\n")


def _unpacked(data: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # macOS adds a hidden twin of each file.
            names = [n for n in archive.namelist() if re.search(r"(^|/)[^./][^/]*\.epw$", n, re.I)]
            if len(names) != 1:
                raise InputError(f"holds {len(names)} EPW files; it must hold exactly one")
            with archive.open(names[0]) as member:
                content = member.read(TABLE_LIMIT + 1)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"cannot be unpacked: {error}") from None
    if len(content) > TABLE_LIMIT:
        raise InputError("unpacks to more than the limit for a weather file")
    return content


def _place_in(text: str) -> Place:
    found = re.search(r'^[#"\s]*LOCATION.*', text[:4096], re.I | re.M)
    cells = next(rows_of(found[0].lstrip("#\n ")))[1] if found else [""]
    return _place(cells) or Place()


def _modelica_rows(text: str) -> dict[int, Row]:
    """As an EPW file's rows. The first number is the time in s, and rows between hours are left."""
    by_hour: dict[int, Row] = {}
    for line, content in enumerate(text.split("\n"), 1):
        cells = re.split(r"[\s,;]+", content.strip())
        if content.lstrip().startswith(("#", "double", "float")) or cells == [""]:
            continue
        if len(cells) != 30:
            raise InputError(f"line {line}: has {len(cells)} fields; a weather table has 30")
        time = number(f"line {line}: the time", cells[0])
        if time % HOUR == 0:
            index = (int(time / HOUR) - 1) % HOURS
            if index in by_hour and time % YEAR:
                raise InputError(f"line {line}: repeats an hour of the year; give one year only")
            by_hour[index] = line, [*[""] * _TIME_FIELDS, *cells[1:]]
    return by_hour


def _place(cells: list[str]) -> Place | None:
    if cells[0].strip().upper() != "LOCATION":
        return None
    fields = [cell.strip() for cell in cells] + [""] * 9
    station, region, country = fields[1:4]
    latitude, elevation = (to_number(fields[column]) or 0.0 for column in (6, 9))
    return Place(station, region, country, latitude, elevation)


def _split_header(rows: Iterator[Row]) -> tuple[Place, Iterator[Row]]:
    place = Place()
    for line, cells in rows:
        place = _place(cells) or place
        if len(cells) > 6 and cells[0].strip().isdigit():
            return place, chain([(line, cells)], rows)
    raise InputError("has no weather rows (year, month, day, hour, minute, flags, dry bulb, …)")


def _date_of(row: Row, last_column: int) -> tuple[int, int, int, int]:
    """The row's year, month, day and hour. A year that cannot be read is −1."""
    line, cells = row
    # The cell after the last one used shows that its digits are all there.
    if len(cells) <= last_column + 1:
        raise InputError(f"line {line}: has {len(cells)} fields of 35; is the file cut short?")
    try:
        month, day, hour = int(cells[1]), int(cells[2]), int(cells[3])
    except ValueError:
        month = day = hour = 0
    if not (1 <= month <= 12 and 1 <= day <= _DAYS[month - 1] + (month == 2) and 1 <= hour <= 24):
        raise InputError(
            f"line {line}: month, day and hour are {quoted(cells[1:4])}; "
            "they must be a date and an hour from 1 to 24"
        )
    year = cells[0].strip()
    return int(year) if year.isdecimal() and len(year) <= 4 else -1, month, day, hour


def _rows_by_hour(rows: Iterator[Row], last_column: int) -> dict[int, Row]:
    """By the hour of a 365-day year."""
    dated = ((_date_of(row, last_column), row) for row in rows)
    placed = (
        (_FIRST_HOURS[month - 1] + 24 * (day - 1) + hour - 1, row)
        for (_, month, day, hour), row in dated
        if (month, day) != (2, 29)
    )
    return _by_place(placed, "give one year only")


def _by_place(placed: Iterable[tuple[int, Row]], advice: str) -> dict[int, Row]:
    """Pick each hour's row. Of several in an hour, each with its own minute, the last counts."""
    by_hour: dict[int, Row] = {}
    previous = -1
    for index, (line, cells) in placed:
        if index in by_hour and (index != previous or cells[4] == by_hour[index][1][4]):
            raise InputError(f"line {line}: repeats the time of line {by_hour[index][0]}; {advice}")
        by_hour[index], previous = (line, cells), index
    return by_hour


def _values(by_hour: dict[int, Row], field: _Field, count: int = HOURS) -> Floats:
    values = [math.nan] * count
    for index, (line, cells) in by_hour.items():
        if text := cells[field.column].strip():
            value = number(f"line {line}: {field.title}", text)
            # Some converters write their missing code with a minus sign.
            if field.lowest <= value < field.missing:
                values[index] = value
    return np.array(values)
