"""The site that a result rests on, and what each guess about it is worth."""

from dataclasses import dataclass

from ..description.ground_temperature import GroundTemperature
from ..description.site import Soil, Surface

Setting = float | str


@dataclass(frozen=True)
class Assumption:
    """A `key` that the case does not state, and the `value` that was taken for it.

    `range` has its two plausible ends, in SI units or as the names of two choices. `annual` is the
    year's total loss at each end, in GJ.
    """

    key: str
    value: Setting
    range: tuple[Setting, Setting]
    annual: tuple[float, float]


@dataclass(frozen=True)
class DesignFrost:
    """The deepest frost in open ground, in m, and the lowest °C under an outside corner's footing.

    Each errs on the cold side. `corner` is None where no edge is exposed.
    """

    depth: float
    corner: float | None
    is_under_snow: bool


@dataclass(frozen=True, eq=False)
class Assessment:
    """What a result assumes of its site, and how much that matters.

    `soil`, `surface` and `ground` are as the engine took them. `soil` is None for a case of shape
    factors alone, and `water_table` is the depth in m that was used, stated or not. `assumed` has
    the largest first. `in_words` says all of it in sentences, in SI units.
    """

    soil: Soil | None
    water_table: float
    surface: Surface
    ground: GroundTemperature
    assumed: tuple[Assumption, ...]
    frost: DesignFrost | None = None
    in_words: tuple[str, ...] = ()
