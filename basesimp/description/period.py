"""The time that a run covers beyond its settled typical year, and the weather in that time."""

from datetime import datetime
from typing import Annotated, Any, Self

import numpy as np

from ..declarations import Range, Table, key
from ..declarations.forms import ListOf, Number
from ..errors import BUILDING_AGES, SETTLED_AGE, InputError, check_choice, check_range
from ..year import Floats
from .climate import HOURLY_FIELDS, check_hours
from .ranges import TEMPERATURE
from .schedule import WeatherFields

MOST_YEARS = 1000
ONLY_RUN_FOLLOWS = "these figures are of the settled, typical year; only run follows [period]"


class Record(Table):
    """Actual weather, hour by hour and with no gaps."""

    _advice = "; read_case and with_values read a Record from files"

    start: datetime = key("When its first hour begins, in local standard time.")
    air: Floats = key(
        "The outdoor air at the end of each hour.",
        TEMPERATURE,
        takes=Annotated[Floats, lambda own: ListOf(Number(own), keeps_arrays=True)],
    )
    hourly: WeatherFields = key(
        "Any fields of `Climate.hourly`, for the same hours. The others are the typical year's.",
        default_factory=dict,
    )

    def _derived(self, original: Self | None) -> dict[str, Any]:
        return {"air": np.asarray(self.air, dtype=float)}

    def _check(self) -> None:
        if self.start.minute or self.start.second:
            raise InputError(f"start is {self.start}; give a datetime on a whole hour")
        if not self.air.size:
            raise InputError("air must be a list with one value for each hour")
        check_hours(self.hourly, self.air.size)
        for name, values in self.hourly.items():
            check_choice("a key of hourly", name, HOURLY_FIELDS)
            check_range(name, values, "", 0)


class Period(Table):
    """What `run` follows after the typical year. With an age alone, it is one typical year."""

    weather: Record | None = key("A record of actual weather, of any length.", default=None)
    years: int | None = key(
        "In place of a record, the typical year this many times.",
        Range(1, MOST_YEARS),
        default=None,
        instead_of=["weather"],
    )
    building_age: float | None = key(
        "How long the building has stood at the start. By default its ground has settled.",
        Range(*BUILDING_AGES, "years"),
        default=None,
        needs="grid",
    )

    def _check(self) -> None:
        if self.weather is not None and self.years is not None:
            raise InputError("give weather or years, not both")

    @property
    def age(self) -> float:
        """`building_age` as a number of years, which for a settled ground is the most."""
        return SETTLED_AGE if self.building_age is None else float(self.building_age)

    @property
    def is_given(self) -> bool:
        return bool(self.stated)
