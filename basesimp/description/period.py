"""The time that a run covers beyond its settled typical year, and the weather in that time."""

from dataclasses import dataclass, field
from datetime import datetime

import numpy as np

from ..errors import (
    BUILDING_AGES,
    SETTLED_AGE,
    InputError,
    check_choice,
    check_range,
    check_temperature,
)
from ..year import Floats
from .climate import HOURLY_FIELDS

MOST_YEARS = 1000
ONLY_RUN_FOLLOWS = "these figures are of the settled, typical year; only run follows [period]"


@dataclass(frozen=True, eq=False)
class Record:
    """Actual weather, hour by hour and with no gaps.

    Args:
        start: When its first hour begins, in local standard time.
        air: The outdoor air at the end of each hour, from −90 to 90 °C.
        hourly: Any of the fields of `Climate.hourly`, for the same hours. The others are those of
            the typical year.
    """

    start: datetime
    air: Floats
    hourly: dict[str, Floats] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "air", np.asarray(self.air, dtype=float))
        if not isinstance(self.start, datetime) or self.start.minute or self.start.second:
            raise InputError(f"start is {self.start}; give a datetime on a whole hour")
        if self.air.ndim != 1 or not self.air.size:
            raise InputError("air must be a list with one value for each hour")
        check_temperature("air", self.air)
        for name, values in self.hourly.items():
            check_choice("a key of hourly", name, HOURLY_FIELDS)
            if np.shape(values) != self.air.shape:
                raise InputError(f"{name} has {np.size(values)} values; give {self.air.size}")
            check_range(name, values, "", 0)


@dataclass(frozen=True, eq=False)
class Period:
    """What `run` follows after the typical year. With an age alone, it is one typical year.

    Args:
        weather: A record of actual weather, of any length.
        years: In place of a record, the typical year from 1 to 1000 times.
        building_age: How long the building has stood at the start, from 0 to 1000 years. By
            default its ground has settled.
    """

    weather: Record | None = None
    years: int | None = None
    building_age: float | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.weather, Record | None):
            raise InputError(
                "weather must be a Record; a case file's [period] reads one from files"
            )
        check_period(self.weather is not None, self.years, self.building_age)

    @property
    def age(self) -> float:
        """`building_age` as a number of years, which for a settled ground is the most."""
        return SETTLED_AGE if self.building_age is None else float(self.building_age)

    @property
    def is_given(self) -> bool:
        return not (self.weather is None and self.years is None and self.building_age is None)


def check_period(has_weather: bool, years: int | None, building_age: float | None) -> None:
    if has_weather and years is not None:
        raise InputError("give weather or years, not both")
    check_range("years", years, "", 1, MOST_YEARS)
    if years is not None and not isinstance(years, int | np.integer):
        raise InputError(f"years is {years}; it must be a whole number")
    check_range("building_age", building_age, "years", *BUILDING_AGES)
