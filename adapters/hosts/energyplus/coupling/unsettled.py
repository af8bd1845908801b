"""Run periods that start from unsettled ground: under a new building, or as Kiva starts it.

Such a ground differs from the settled one by a little in each of its modes, and each difference
fades. In EnergyPlus the flow that they cause becomes a few terms that shrink each day.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from basesimp.dynamics.linear_model import LinearModel
from basesimp.dynamics.start import transient_integrals
from basesimp.errors import InputError
from basesimp.year import DAY, HOUR, MONTH_FIRST_HOUR, YEAR, Floats

from ..model.idf_file import Document, number_of, objects, title_of
from .erl import Erl, Terms

# The days on which the terms are fitted, from the first to the fiftieth year.
_DAYS = np.unique(np.geomspace(1, 50 * 365, 100).round()) - 1
# The share of each term that is left after a day. Their time constants run from a day to 40 years.
_DAILY_SHARES = np.exp(-1 / np.geomspace(1, 40 * 365, 14))


class Date(NamedTuple):
    month: int
    day: int

    @property
    def time(self) -> float:
        """The midnight that begins the date, in s from 1 January 00:00."""
        return float(HOUR * MONTH_FIRST_HOUR[self.month - 1] + DAY * (self.day - 1))

    @property
    def is_today(self) -> str:
        """The Erl condition that is true on this date."""
        return f"(Month == {self.month}) && (DayOfMonth == {self.day})"


def first_days(document: Document) -> list[Date]:
    """The days on which the model's run periods begin."""
    dates = []
    for period in objects(document, "RunPeriod"):
        month, day = (
            int(number_of(period, f"begin_{key}", 1)) for key in ("month", "day_of_month")
        )
        if not (1 <= month <= 12 and 1 <= day <= 31):
            raise InputError(f"{title_of(period)} begins on day {day} of month {month}")
        dates.append(Date(month, day))
    return list(dict.fromkeys(dates))


@dataclass(frozen=True, eq=False)
class Unsettled:
    """A start from ground that has not settled.

    `offsets` has, for each run period's first day, how far each mode of `ground` starts off.

    `cause` names the start in the estimate, and `change` says what it does to the model.
    """

    ground: LinearModel
    offsets: dict[Date, Floats]
    cause: str
    change: str

    @property
    def first_year(self) -> float:
        """The J that the first run period's first year loses beyond the settled ground's."""
        rows = [self.ground.rows[port.flow] for port in self.ground.inputs if port.flow]
        offsets = next(iter(self.offsets.values()))
        return float(transient_integrals(self.ground, offsets, np.array([YEAR]))[rows].sum())


class StartTransient:
    """Erl variables that are 1 once the warm-up for their date is over, and then shrink daily."""

    def __init__(self, erl: Erl, start: Unsettled | None) -> None:
        self._unsettled, dates = start, start.offsets if start else {}
        self._left = {date: [erl.variable("left") for _ in _DAILY_SHARES] for date in dates}
        self.start, self.after_warm_up, self.daily = list[str](), list[str](), list[str]()
        design_days = objects(erl.document, "SizingPeriod:DesignDay")
        taken = [(number_of(d, "month"), number_of(d, "day_of_month")) for d in design_days]
        for date, states in self._left.items():
            begins = date.is_today
            if date in taken:
                # EnergyPlus numbers its design days before its run periods.
                begins += f" && (CurrentEnvironment > {len(design_days)})"
            for state, share in zip(states, _DAILY_SHARES, strict=True):
                self.start.append(f"SET {state} = 0")
                self.after_warm_up.append(f"SET {state} = {begins}")
                self.daily.append(f"SET {state} = {share:.12g} * {state}")

    def terms(self, outputs: list[tuple[float, str]]) -> Terms:
        """The terms for what the start adds to a weighted sum of the model's outputs."""
        if not (start := self._unsettled):
            return
        factors, names = zip(*outputs, strict=True)
        ground = start.ground.only(names)
        # A later value stands for more days, so its error holds more heat.
        importance = np.sqrt(_DAYS + 1)
        basis = importance[:, None] * _DAILY_SHARES ** _DAYS[:, None]
        for date, offsets in start.offsets.items():
            before, after = (
                transient_integrals(ground, offsets, DAY * d) for d in (_DAYS, _DAYS + 1)
            )
            means = np.array(factors) @ (after - before) / DAY
            sizes = np.linalg.lstsq(basis, importance * means)[0]
            yield from zip(sizes, self._left[date], strict=True)
