"""A result's hourly values as a CSV file."""

from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path

import numpy as np

from basesimp.adapters.files.tables import csv_text
from basesimp.adapters.files.writing import CSV_TYPES, PathLike, write_whole
from basesimp.dynamics.result import PeriodResult, Result
from basesimp.year import HOUR_ENDS, HOURS, Floats


def write_hourly_csv(result: Result, path: PathLike) -> Path:
    """Write a row for the end of each hour: `time` in s, then the FMU's variables in °C, W and J.

    A result with a period gives the hours of that, each with its `date` first.

    Args:
        result: A year, as `run` gives it.
        path: A `.csv` or `.txt` file, which is replaced whole.
    """
    rows: Iterator[Sequence[object]]
    if period := result.period:
        rows = chain([["date", "time", *period.hourly]], _dated_rows(period))
    else:
        rows = chain([["time", *result.hourly]], _rows(HOUR_ENDS, result.hourly))
    return write_whole(path, csv_text(rows), *CSV_TYPES)


def _rows(times: Floats, hourly: dict[str, Floats]) -> Iterator[list[object]]:
    for first in range(0, times.size, HOURS):
        table = np.column_stack([own[first : first + HOURS] for own in (times, *hourly.values())])
        yield from ([int(time), *values] for time, *values in table.tolist())


def _dated_rows(period: PeriodResult) -> Iterator[list[object]]:
    dates = (date.replace("T", " ") for date in np.datetime_as_string(period.dates, "m").tolist())
    return (
        [date, *row] for date, row in zip(dates, _rows(period.time, period.hourly), strict=True)
    )
