"""A year's heat loss."""

from dataclasses import dataclass
from typing import Generic

from .climate import GroundTemperature
from .foundation import ShapeFactors, Value
from .year import HEATING_SEASON, Floats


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
    """`system` is empty where none was used. The areas (m²) are those that face the room."""

    name: str
    system: str
    shape_factors: ShapeFactors[float]
    floor_area: float = 0.0
    wall_area: float = 0.0


@dataclass(frozen=True, eq=False)
class Result:
    """`hourly` holds the FMU's variables at the end of each of the 8,760 hours."""

    name: str
    engine: str
    foundations: tuple[FoundationSummary, ...]
    ground: GroundTemperature
    monthly: Losses[Floats]
    hourly: dict[str, Floats]
    warnings: tuple[str, ...]

    @property
    def annual(self) -> Losses[float]:
        return self._sum_over(list(range(12)))

    @property
    def heating_season(self) -> Losses[float]:
        """October to April."""
        return self._sum_over(HEATING_SEASON)

    @property
    def peak(self) -> float:
        """The highest hourly loss, in W."""
        return float(self.hourly["Q_total"].max())

    def _sum_over(self, months: list[int]) -> Losses[float]:
        above, below = self.monthly.above_grade, self.monthly.below_grade
        return Losses(float(above[months].sum()), float(below[months].sum()))
