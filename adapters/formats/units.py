"""How results and warnings are shown, in SI or in inch-pound units."""

import re
from collections.abc import Iterable
from typing import NamedTuple, Self

from basesimp.errors import check_choice
from basesimp.notices import Notice, as_notice
from basesimp.units import BTU, DIMENSIONS, FOOT, R_VALUE
from basesimp.year import Value

_MORE_DECIMALS = {"W/m²K": 1, "kg/m³": 1, "J/kgK": 3}
# For each SI unit of a result: the inch-pound one, its size, and how many more decimals it needs.
_INCH_POUND = {
    unit: (one.inch_pound, one.units[one.inch_pound], _MORE_DECIMALS.get(unit, 0))
    for unit, one in DIMENSIONS.items()
    if unit not in ("s", "J")
} | {
    "GJ": ("MMBtu", BTU / 1e3, 0),
    "m²K/W": ("h·ft²·°F/Btu", R_VALUE, 0),
    "mm": ("in", 1000 * FOOT / 12, 2),
}
# In a sentence: a number, a range or a rectangle, with its SI unit. Quotes hold a user's own words.
_FIGURES = r"-?\d[\d,]*(?:\.\d+)?(?:(?:–| × )\d+(?:\.\d+)?)?"
_UNITS = "|".join(map(re.escape, _INCH_POUND))
_IN_A_SENTENCE = re.compile(
    rf"(?<!\w)'[^']*'|RSI ({_FIGURES})|(?<![\w.])({_FIGURES}) ({_UNITS})(?![\w/·]| \()"
)


class Units(NamedTuple):
    """How results are shown. Each method takes an SI value and the name of its SI unit."""

    is_inch_pound: bool = False

    @classmethod
    def named(cls, name: str) -> Self:
        check_choice("units", name.lower(), ("si", "ip"))
        return cls(name.lower() == "ip")

    def name(self, unit: str) -> str:
        return _INCH_POUND[unit][0] if self.is_inch_pound and unit in _INCH_POUND else unit

    def value(self, value: Value, unit: str) -> Value:
        if not (self.is_inch_pound and unit in _INCH_POUND):
            return value
        return value / _INCH_POUND[unit][1] + (32 if unit == "°C" else 0)

    def number(self, value: float, unit: str, decimals: int) -> str:
        if self.is_inch_pound and unit in _INCH_POUND:
            decimals += _INCH_POUND[unit][2]
        return f"{self.value(value, unit):z,.{decimals}f}"

    def text(self, value: float, unit: str, decimals: int) -> str:
        return f"{self.number(value, unit, decimals)} {self.name(unit)}"

    def warnings(self, warnings: Iterable[str]) -> list[str]:
        """In inch-pound, each SI quantity is followed by its equal in brackets."""
        if not self.is_inch_pound:
            return list(warnings)
        return [
            Notice(one.kind, _IN_A_SENTENCE.sub(self._with_its_equal, one.text), one.place)
            for one in map(as_notice, warnings)
        ]

    def _with_its_equal(self, found: re.Match[str]) -> str:
        rsi, figures, unit = found.groups("")

        def converted(number: re.Match[str]) -> str:
            value = self.value(float(number[0].replace(",", "")), unit or "m²K/W")
            return f"{float(f'{value:.3g}'):,g}"

        equal = re.sub(r"-?[\d,.]+", converted, rsi or figures)
        if not equal:
            return found[0]
        return f"{found[0]} (R-{equal})" if rsi else f"{found[0]} ({equal} {self.name(unit)})"


SI = Units()
