"""A year's heat loss."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Generic, Self

import numpy as np

from ..description.foundation import Foundation, ShapeFactors
from ..description.ground_temperature import GroundTemperature
from ..description.timeline import Instants
from ..display import counted, html_table, one_line
from ..year import HOURS, MONTHS, Floats, Value
from .assessment import Assessment
from .conductances import Conductances

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class Losses(Generic[Value]):
    """Heat that leaves the room, in GJ."""

    above_grade: Value
    below_grade: Value

    @property
    def total(self) -> Value:
        return self.above_grade + self.below_grade


@dataclass(frozen=True)
class FoundationSummary:
    """One foundation's shape factors, any `system`, and its m² by outside dimensions."""

    name: str
    system: str
    shape_factors: ShapeFactors[float]
    floor_area: float = 0.0
    wall_area: float = 0.0
    room: str = ""

    @classmethod
    def of(
        cls, foundation: Foundation, system: str, factors: ShapeFactors[float], is_slab: bool
    ) -> Self:
        wall_height = 0.0 if is_slab else foundation.height or 0.0
        wall_area = wall_height * foundation.exposed_length
        return cls(
            foundation.name, system, factors, foundation.floor_area, wall_area, foundation.room
        )


def weighted_summary(shares: Sequence[tuple[float, FoundationSummary]]) -> FoundationSummary:
    """Sum up a foundation whose edge has these shares, each built as its own summary's is."""
    if len(shares) == 1:
        return shares[0][1]
    total = Conductances(0.0)
    for share, summary in shares:
        total = total.plus(Conductances.of(summary.shape_factors), share)
    return replace(
        shares[0][1],
        system=" ".join(dict.fromkeys(summary.system for _, summary in shares if summary.system)),
        shape_factors=total.shape_factors,
        wall_area=sum(share * summary.wall_area for share, summary in shares),
    )


@dataclass(frozen=True, eq=False)
class RoomResult:
    """One room's twelve losses (GJ) and mean temperatures (°C), from January.

    The temperatures are those of its air, or of its floor where the ports are `filmless`.
    """

    name: str
    monthly: Losses[Floats]
    monthly_temperatures: Floats

    @property
    def annual(self) -> Losses[float]:
        return Losses(float(self.monthly.above_grade.sum()), float(self.monthly.below_grade.sum()))


@dataclass(frozen=True)
class HeatedFloors:
    """The heat put into the floors: `supplied` is in GJ a year.

    `lost_share`, from 0 to 1, is the part of it that never reaches a room.
    """

    supplied: float
    lost_share: float


@dataclass(frozen=True)
class YearResult:
    """One calendar year of a period: its number, the period's days in it, and their loss.

    Typical years are numbered from 1.
    """

    year: int
    days: float
    annual: Losses[float]


@dataclass(frozen=True, eq=False)
class PeriodResult:
    """A case's period, year by year and hour by hour.

    `hourly` is as in `Result`, for the hours that end at `dates`. `time` has those ends in s from
    1 January 00:00 of the first year.
    """

    years: tuple[YearResult, ...]
    dates: Instants
    time: Floats
    hourly: dict[str, Floats]

    def __repr__(self) -> str:
        return one_line(
            "PeriodResult", "", f"{self.time.size} hours in {counted(self.years, 'year')}"
        )


@dataclass(frozen=True, eq=False)
class Result:
    """A case's heat loss through the year.

    `hourly` holds the FMU's variables at the end of each of the 8,760 hours.
    From the field engine, `monthly_by_surface` has the GJ through the `wall` below grade and
    through the `floor`. A loss is what leaves a room's air, so a heated floor makes it negative.
    `assessment` has the site and what was assumed of it. `Model.run` alone leaves it None.
    All these are of the settled, typical year. `period` has the years of the case's own period.
    """

    name: str
    engine: str
    foundations: tuple[FoundationSummary, ...]
    ground: GroundTemperature
    monthly: Losses[Floats]
    hourly: dict[str, Floats]
    warnings: tuple[str, ...]
    monthly_by_surface: dict[str, Floats]
    rooms: tuple[RoomResult, ...] = ()
    heated_floors: HeatedFloors | None = None
    assessment: Assessment | None = None
    period: PeriodResult | None = None

    @property
    def annual(self) -> Losses[float]:
        return self._sum_over(list(range(12)))

    @property
    def heating_season(self) -> Losses[float]:
        """The loss from October to April, or in a southern climate from April to October."""
        return self._sum_over(self.ground.heating_months)

    @property
    def peak(self) -> float:
        """The highest hourly loss, in W."""
        return float(self.hourly["Q_total"].max())

    @property
    def peak_gain(self) -> float:
        """The highest hourly gain from the ground, in W. It is 0 where the room never gains."""
        return max(-float(self.hourly["Q_total"].min()), 0.0)

    def to_frame(self) -> "pandas.DataFrame":
        """Put the hourly values in a table, by the `time` at the end of each hour.

        A result with a period gives the hours of that. The typical year is dated 2001, and the
        typical years of a period are numbered from 1.
        """
        import pandas

        typical = np.datetime64("2001-01-01T01", "h") + np.arange(HOURS)
        dates = self.period.dates if self.period else typical
        index = pandas.DatetimeIndex(dates.astype("datetime64[s]"), name="time")
        return pandas.DataFrame((self.period or self).hourly, index)

    def __repr__(self) -> str:
        text = f"{self.annual.total:.2f} GJ a year, by the {self.engine} engine"
        return one_line("Result", self.name, text, self.warnings)

    def _repr_html_(self) -> str:
        losses = {month: self._sum_over([number]) for number, month in enumerate(MONTHS)}
        losses |= {"Year": self.annual, "Heating season": self.heating_season}
        losses |= {f"Year in {room.name}": room.annual for room in self.rooms}
        if self.period:
            losses |= {f"Year {y.year}, {y.days:.0f} days": y.annual for y in self.period.years}
        rows = (
            [span, *(f"{gj:z.2f}" for gj in (one.above_grade, one.below_grade, one.total))]
            for span, one in losses.items()
        )
        title = f"{self.name or 'Heat loss'}, by the {self.engine} engine"
        if self.heated_floors:
            title += f", less the {self.heated_floors.supplied:.2f} GJ a year put into the floors"
        return html_table(title, ("GJ", "Above grade", "Below grade", "Total"), rows, self.warnings)

    def _sum_over(self, months: list[int]) -> Losses[float]:
        above, below = self.monthly.above_grade, self.monthly.below_grade
        return Losses(float(above[months].sum()), float(below[months].sum()))
