"""The `[period]` table of a case, and the record that its files make."""

from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np

from basesimp.declarations import key
from basesimp.description.climate import Climate
from basesimp.description.period import Period, Record
from basesimp.description.schedule import File, SeriesFile
from basesimp.description.timeline import Instants, typical_hours_of
from basesimp.errors import InputError
from basesimp.year import HOUR, HOURS, Floats, date_label

from ..documents import file_in
from ..series import hours
from ..series.columns import OUTDOOR
from ..series.table import read_dated
from . import epw

_EPW_TYPES = (".epw", ".zip")


class PeriodTable(Period):
    """A period whose record is still in its files."""

    weather: Any = key(
        "A record of actual weather: EPW files of any length in their order, or a CSV file of "
        "outdoor air with dates, at any regular step up to a day. Or a table of the hours.",
        default=None,
        takes=File | SeriesFile | tuple[File | SeriesFile, ...] | Record,
    )

    def _check(self) -> None:
        super()._check()
        if self.weather == ():
            raise InputError("weather is an empty list; name at least one file")

    def found_from(self, folder: Path) -> tuple[SeriesFile, ...] | Record | None:
        """Give `weather` with the whole path of each of its files."""
        if self.weather is None or isinstance(self.weather, Record):
            return self.weather
        named = self.weather if isinstance(self.weather, tuple) else (self.weather,)
        files = [one if isinstance(one, SeriesFile) else SeriesFile(one) for one in named]
        return tuple(SeriesFile(str(file_in(folder, one.file)), one.column) for one in files)


class Readings(NamedTuple):
    """Each field's value in each hour from the `first`, which counts from the start of 1970.

    Short gaps are bridged, and longer ones are NaN. `notes` say what was assumed.
    """

    first: int
    hourly: dict[str, Floats]
    notes: list[str]

    @classmethod
    def of(cls, weather: tuple[SeriesFile, ...] | Record, fields: tuple[str, ...]) -> Self:
        """Read the air and these other fields from files in their order, or take a record's."""
        if isinstance(weather, Record):
            first = int(np.datetime64(weather.start.replace(tzinfo=None), "h").astype(int))
            return cls(first, {"air": weather.air, **weather.hourly}, [])
        files = [(Path(one.file), one.column) for one in weather]
        notes, parts, end = list[str](), list[dict[str, hours.Stretch]](), None
        for number, (path, column) in enumerate(files):
            parts.append(part := _read(path, column, fields, end, notes))
            first, values = part["air"]
            if end is not None and first < end:
                raise InputError(
                    _disorder(files[number - 1][0], parts[-2]["air"], path, part["air"])
                )
            end = first + values.size
        assert end is not None
        start, hourly = parts[0]["air"].first, {}
        hours.check_length(end - start)
        for name in (name for name in ("air", *fields) if any(name in part for part in parts)):
            hourly[name] = np.full(end - start, np.nan)
            for first, values in (part[name] for part in parts if name in part):
                hourly[name][first - start : first - start + values.size] = values
        if np.isnan(hourly["air"]).all():
            raise InputError("the record has no air temperature; every value is missing")
        return cls(start, hourly, notes)

    @property
    def hour_starts(self) -> Instants:
        return np.datetime64(self.first, "h") + np.arange(self.hourly["air"].size)

    def mean_year(self) -> dict[str, Floats]:
        """Average each field over the years, for each hour of a 365-day year."""
        typical, means = typical_hours_of(self.hour_starts), {}
        for name, values in self.hourly.items():
            own, known = typical[~np.isnan(values)], values[~np.isnan(values)]
            if not (counts := np.bincount(own, None, HOURS)).all():
                raise InputError(
                    f"the record has no {epw.title_of(name)} for "
                    f"{date_label(HOUR * counts.argmin())} in any year, so it gives no typical "
                    "year; add climate.weather or climate.monthly_air"
                )
            means[name] = np.bincount(own, known, HOURS) / counts
        return means

    def record(self, climate: Climate) -> tuple[Record, list[str]]:
        """Make the record, with the typical year in its long gaps, and the warnings."""
        starts, filled, notes = self.hour_starts, {}, list(self.notes)
        typical = typical_hours_of(starts)
        for name, year in {"air": climate.air, **climate.hourly}.items():
            if name not in self.hourly:
                continue
            is_missing = np.isnan(self.hourly[name])
            filled[name] = np.where(is_missing, year[typical], self.hourly[name])
            if is_missing.any():
                begins, lengths = _gaps(is_missing)
                longest = _label(self.first + begins[lengths.argmax()])
                notes.append(
                    f"period.weather has no {epw.title_of(name)} for {_in_words(lengths.sum())}, "
                    "where the typical year stands in. The longest gap is "
                    f"{_in_words(lengths.max())} from {longest}"
                )
        start = starts[0].item()
        assert isinstance(start, datetime)
        return Record(start, filled.pop("air"), filled), notes


def _read(
    path: Path, column: str | None, fields: tuple[str, ...], end: int | None, notes: list[str]
) -> dict[str, hours.Stretch]:
    """Read one file's fields and bridge their short gaps. The file before it stops at `end`."""
    if path.suffix.lower() in _EPW_TYPES:
        next_year = None if end is None else np.datetime64(end - 1, "h").item().year + 1
        found, longest = epw.read_dated_epw(path, fields, next_year, notes), epw.LONGEST_GAP
    else:
        if path.suffix.lower() == ".mos":
            raise InputError(f"{path}: a .mos table has no dates; give EPW files or a dated CSV")
        found, longest = {"air": read_dated(path, OUTDOOR, column, notes)}, hours.LONGEST_GAP
    for name, (_, values) in found.items():
        if count := _bridge(values, longest):
            notes.append(f"{path.name}: bridged {count} h without {epw.title_of(name)}")
    return found


def _bridge(values: Floats, longest: int) -> int:
    """Draw straight lines across inner gaps of up to `longest` hours, and count their hours."""
    is_missing, is_short = np.isnan(values), np.zeros(values.size, bool)
    for begin, length in zip(*_gaps(is_missing), strict=True):
        is_short[begin : begin + length] = length <= longest and 0 < begin < values.size - length
    if is_short.any():
        known = np.flatnonzero(~is_missing)
        values[is_short] = np.interp(np.flatnonzero(is_short), known, values[known])
    return int(is_short.sum())


def _gaps(is_missing: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Find where each run of missing hours begins, and its length."""
    begins, ends = np.flatnonzero(np.diff(is_missing, prepend=False, append=False)).reshape(-1, 2).T
    return begins, ends - begins


def _disorder(earlier: Path, before: hours.Stretch, later: Path, after: hours.Stretch) -> str:
    spans = [
        f"{path.name} runs from {_label(one.first)} to {_label(one.first + one.values.size)}"
        for path, one in ((earlier, before), (later, after))
    ]
    if after.first + after.values.size <= before.first:
        return f"the files are out of order: {' and '.join(spans)}; list the earlier one first"
    return f"the files overlap: {' and '.join(spans)}; give each hour once"


def _label(hour: int) -> str:
    return str(np.datetime64(int(hour), "h").astype("datetime64[m]")).replace("T", " ")


def _in_words(count: int) -> str:
    return f"{count} h" if count <= hours.LONGEST_GAP else f"{count / 24:.0f} days"
