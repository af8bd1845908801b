"""What can be said of a case without following it through time."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from ..description.case import Case
from ..description.foundation import ShapeFactors
from ..year import YEAR, yearly_mean
from .conductances import Conductances
from .model import GIGAJOULE, Model
from .result import FoundationSummary, Losses


@dataclass(frozen=True)
class Estimate:
    """Each foundation's shape factors, and the annual loss of them all in GJ."""

    foundations: tuple[FoundationSummary, ...]
    annual: Losses[float]
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, model: Model) -> Self:
        return cls(model.foundations, model.annual_loss(), model.warnings)

    @property
    def shape_factors(self) -> ShapeFactors[float]:
        """The shape factors of all the foundations together."""
        return Conductances.of(*(one.shape_factors for one in self.foundations)).shape_factors


def annual_loss_of(case: Case, factors: Sequence[ShapeFactors[float]]) -> Losses[float]:
    """Sum the year's GJ from the shape factors of foundations whose rooms do not float."""
    above = below = 0.0
    means = {room: yearly_mean(year) for room, year in case.temperatures.items()}
    for index, own in enumerate(factors):
        above += own.above_grade * (means[case.room_of(index)] - case.climate.mean_air)
        below += own.below_grade_average * (means[case.room_of(index)] - case.climate.ground.mean)
    return Losses(above * YEAR / GIGAJOULE, below * YEAR / GIGAJOULE)
