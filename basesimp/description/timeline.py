"""A period's hours, laid on the calendar and on the typical year."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..year import HOUR, HOURS, MONTH_DAYS, MONTH_FIRST_HOUR, Indices
from .climate import Climate
from .period import Period
from .sol_air import Spell, sky_ratio

Instants = NDArray[np.datetime64]
_HOUR = np.timedelta64(1, "h")


def typical_hours_of(starts: Instants) -> Indices:
    """The hour of the 365-day year that each of these begins. 29 February repeats the 28th."""
    months, days = starts.astype("datetime64[M]"), starts.astype("datetime64[D]")
    month = months.astype(np.intp) % 12
    day = np.minimum((days - months).astype(np.intp), MONTH_DAYS[month] - 1)
    return np.asarray(MONTH_FIRST_HOUR[month] + 24 * day + (starts - days) // _HOUR, np.intp)


@dataclass(frozen=True, eq=False)
class Timeline:
    period: Period

    @property
    def start(self) -> float:
        """The period's start in the typical year, in s from 1 January 00:00."""
        return HOUR * self.typical_hours.item(0)

    @property
    def _hour_starts(self) -> Instants:
        record = self.period.weather
        assert record
        return np.datetime64(record.start.replace(tzinfo=None), "h") + np.arange(record.air.size)

    @cached_property
    def typical_hours(self) -> Indices:
        """The hour of the typical year that each hour of the period corresponds to."""
        if self.period.weather:
            return typical_hours_of(self._hour_starts)
        return np.tile(np.arange(HOURS), self.period.years or 1)

    def calendar_years(self) -> Iterator[tuple[int, slice]]:
        """Each year's number and its hours. Typical years are numbered from 1."""
        first = self.period.weather.start.year if self.period.weather else 1
        new_years = np.flatnonzero(self.typical_hours[1:] == 0) + 1
        limits = [0, *new_years.tolist(), self.typical_hours.size]
        return enumerate(map(slice, limits, limits[1:]), first)

    def hour_ends(self) -> Instants:
        """The date and time at the end of each hour. A typical year has no 29 February."""
        if self.period.weather:
            return self._hour_starts + 1
        ends = np.arange(1, self.typical_hours.size + 1)
        month = np.searchsorted(MONTH_FIRST_HOUR, ends % HOURS, side="right") - 1
        months = np.datetime64("0001-01") + 12 * (ends // HOURS) + month
        return np.asarray(months.astype("datetime64[h]") + ends % HOURS - MONTH_FIRST_HOUR[month])

    def weather_in(self, climate: Climate, hours: slice = slice(None)) -> Spell:
        """Give the weather in these hours. What a record lacks is taken from the climate."""
        typical = self.typical_hours[hours]
        hourly = {name: values[typical] for name, values in climate.hourly.items()}
        if not self.period.weather:
            return Spell(climate.air[typical], hourly, climate.reflectance)
        air = self.period.weather.air[hours]
        if "sky" in hourly:
            hourly["sky"] = hourly["sky"] * sky_ratio(air, climate.air[typical])
        hourly |= {name: own[hours] for name, own in self.period.weather.hourly.items()}
        return Spell(air, hourly, climate.reflectance)
