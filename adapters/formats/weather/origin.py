"""A case's climate and record as they are read, with the tables that they were read from.

A case that is changed or written again goes back to those tables, so that it names the same files
and reads from them whatever a new key needs.
"""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from basesimp.description.case import Case
from basesimp.description.climate import Climate, origin_of, with_origin
from basesimp.description.period import Record
from basesimp.description.schedule import SeriesFile
from basesimp.description.site import Soil
from basesimp.errors import located

from ..documents import file_in
from .climate_table import ClimateTable
from .period_table import PeriodTable, Readings


class WeatherOrigin(NamedTuple):
    """The `climate` table and the period's `weather`, whose paths are whole.

    `fields` were read beside the air. They are None where nothing was read. `record` is what
    `weather` gave, and `notes` are the warnings of the reading.
    """

    climate: ClimateTable
    weather: tuple[SeriesFile, ...] | Record | None
    fields: tuple[str, ...] | None
    record: Record | None
    notes: tuple[str, ...] = ()


def weather_origin(case: Case, names_files: bool = True) -> WeatherOrigin:
    """Find the tables that give the case's weather. What was made in Python stands in them."""
    origin: WeatherOrigin | None = origin_of(case.climate)
    record = case.period.weather
    if origin and names_files and origin.record == record:
        return origin
    if origin and names_files and origin.climate.has_air:
        return origin._replace(weather=record, record=record)
    return WeatherOrigin(ClimateTable.of(case.climate), record, None, record)


def read_weather(
    table: ClimateTable,
    period: PeriodTable,
    folder: Path,
    fields: tuple[str, ...],
    soil: Soil,
    base: Case | None = None,
) -> tuple[Climate, WeatherOrigin]:
    """Read the climate and the record, with these `fields` beside the air.

    Where the tables are those of the `base` case, its weather is taken and no file is read.
    """
    with located("climate"):
        whole = _found_from(table, folder.absolute())
    with located("period.weather"):
        weather = period.found_from(folder.absolute())
    known = base and weather_origin(base)
    if base and known and _is_untouched(known, table, period) and known.fields in (None, fields):
        return base.climate, known
    with located("period.weather"):
        named = period.found_from(folder)
        readings = named and Readings.of(named, fields if table.has_air else table.needs(fields))
        mean_year = readings.mean_year() if readings and not table.has_air else None
    with located("climate"):
        climate, notes = table.climate(folder, fields, soil, mean_year)
    record, gaps = weather if isinstance(weather, Record) else None, list[str]()
    if readings and not record:
        record, gaps = readings.record(climate)
    if base and known and (known.climate.weather, known.weather) == (whole.weather, weather):
        has_changed = whole.weather and not np.array_equal(climate.air, base.climate.air)
        # A record's gaps are filled from the typical year, which a key may have changed.
        if record and known.record and not gaps:
            has_changed = has_changed or not np.array_equal(record.air, known.record.air)
        if has_changed:
            notes.append("a weather file has changed since the case was read, and is read anew")
    origin = WeatherOrigin(whole, weather, fields, record, (*notes, *gaps))
    return with_origin(climate, origin), origin


def _is_untouched(known: WeatherOrigin, table: ClimateTable, period: PeriodTable) -> bool:
    """Say whether no key of these tables was set. A file that is named again may have changed."""
    if isinstance(period.weather, tuple) and isinstance(known.weather, tuple):
        is_same = list(map(id, period.weather)) == list(map(id, known.weather))
    else:
        is_same = period.weather is known.weather
    return is_same and (table is known.climate if table.weather else table == known.climate)


def _found_from(table: ClimateTable, folder: Path) -> ClimateTable:
    if table.weather is None or (path := str(file_in(folder, table.weather))) == table.weather:
        return table
    return replace(table, weather=path)
