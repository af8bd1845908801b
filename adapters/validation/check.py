"""One line of a validation suite, and what the suites share."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from basesimp.description.climate import Climate
from basesimp.description.foundation import Foundation
from basesimp.description.systems import builtin_systems
from basesimp.year import HOURS

DATA = Path(__file__).parent / "data"
# Monthly means of London, Ontario: Environment Canada, CWEC2020.
LONDON_AIR = (-5.5, -3.6, 0.5, 8.2, 14.0, 18.7, 21.4, 20.5, 16.7, 10.2, 5.0, -0.8)
SETBACK = np.tile([16.0] * 6 + [20.0] * 16 + [16.0] * 2, 365)


@dataclass(frozen=True)
class Check:
    """One value of ours beside its reference.

    `tolerance` is the distance from `reference` that passes, in the quantity's unit. It is None for
    a check on the sign alone, which is not counted as a pass.
    """

    suite: str
    case: str
    quantity: str
    value: float
    reference: float
    tolerance: float | None
    passed: bool
    note: str = ""

    @classmethod
    def near(
        cls,
        labels: tuple[str, str, str],
        value: float,
        reference: float,
        tolerance: float,
        note: str = "",
    ) -> "Check":
        passed = bool(abs(value - reference) <= tolerance)
        return cls(*labels, float(value), float(reference), float(tolerance), passed, note)


def rms(values: ArrayLike) -> float:
    return float(np.sqrt(np.mean(np.square(values))))


@cache
def london() -> Climate:
    return Climate.from_monthly(LONDON_AIR)


@cache
def changeable_london() -> Climate:
    """Make London's climate with an irregular swing of about 10 K on the monthly curve."""
    swings = np.convolve(np.random.default_rng(0).normal(size=HOURS), np.hanning(12), "same")
    return Climate.from_hourly(london().air + 2 * swings)


def typical(
    system: str, rsi: float = 2.5, depth: float = 1.75, width: float = 8.0, length: float = 12.0
) -> Foundation:
    """A foundation of this system. A slab keeps its own depth."""
    layout = builtin_systems()[system].layout
    return Foundation(
        system=system,
        length=length,
        width=width,
        height=None if layout.is_slab else 2.5,
        depth=None if layout.is_slab else depth,
        rsi=rsi if layout.is_insulated else None,
        overlap=0.3 if layout.interior_insulation == "overlap" else None,
    )
