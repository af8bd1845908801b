"""Quantities as users write them, such as "8 ft", "R-10" and "68 °F", and as messages show them."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from typing import NamedTuple

from .year import Value

# Exact by definition, with the international table Btu.
FOOT, POUND, BTU, RANKINE = 0.3048, 0.45359237, 1055.05585262, 5 / 9
BTU_AN_HOUR = BTU / 3600
R_VALUE = FOOT**2 * RANKINE / BTU_AN_HOUR
# What is added to a temperature, in its own unit, to count from 0 °C.
_ZEROS = {"°F": -32.0, "K": -273.15}


class Dimension(NamedTuple):
    """A kind of quantity. `units` has the size of each of its units in SI.

    `inch_pound` is the unit of a plain number in a file with `units = "ip"`.
    """

    name: str
    inch_pound: str
    units: dict[str, float]

    def to_si(self, number: Value, unit: str) -> Value:
        return (number + self._zero(unit)) * self.units[unit]

    def from_si(self, value: Value, unit: str) -> Value:
        return value / self.units[unit] - self._zero(unit)

    def _zero(self, unit: str) -> float:
        return _ZEROS.get(unit, 0.0) if self is DIMENSIONS["°C"] else 0.0

    def unit_spelt(self, text: str) -> str | None:
        """Find the one of its units that the text is, however that is written."""
        return next((unit for unit in self.units if _spelt(unit) == _spelt(text)), None)

    @property
    def wanted(self) -> str:
        """The kind of quantity and the units that would do, for a message."""
        *others, last = ("R-10" if known == "R" else known for known in self.units)
        return f"{self.name}; use {', '.join(others)} or {last}"


_RESISTANCES = {"m²·K/W": 1, "RSI": 1, "h·ft²·°F/Btu": R_VALUE, "R": R_VALUE}
_CONDUCTIVITIES = {"Btu/h·ft·°F": FOOT / R_VALUE, "Btu·in/h·ft²·°F": FOOT / 12 / R_VALUE}
_SPECIFIC_HEATS = {"J/kg·K": 1, "kJ/kg·K": 1e3, "Btu/lb·°F": BTU / POUND / RANKINE}
_FLUXES = {"W/m²": 1, "kW/m²": 1e3, "W/ft²": FOOT**-2, "Btu/h·ft²": BTU_AN_HOUR / FOOT**2}
# By the SI unit that a key declares. Any other unit is the same in both systems.
DIMENSIONS = {
    "m": Dimension("a length", "ft", {"m": 1, "cm": 0.01, "mm": 1e-3, "ft": FOOT, "in": FOOT / 12}),
    "m²": Dimension("an area", "ft²", {"m²": 1, "ft²": FOOT**2}),
    "m³": Dimension("a volume", "ft³", {"m³": 1, "ft³": FOOT**3}),
    "m²K/W": Dimension("a thermal resistance", "R", _RESISTANCES),
    "°C": Dimension("a temperature", "°F", {"°C": 1, "°F": RANKINE, "K": 1}),
    "K": Dimension("a temperature difference", "°F", {"K": 1, "°C": 1, "°F": RANKINE}),
    "W/mK": Dimension("a conductivity", "Btu/h·ft·°F", {"W/m·K": 1, **_CONDUCTIVITIES}),
    "kg/m³": Dimension("a density", "lb/ft³", {"kg/m³": 1, "lb/ft³": POUND / FOOT**3}),
    "J/kgK": Dimension("a specific heat", "Btu/lb·°F", _SPECIFIC_HEATS),
    "W/m²K": Dimension(
        "a film coefficient", "Btu/h·ft²·°F", {"W/m²·K": 1, "Btu/h·ft²·°F": 1 / R_VALUE}
    ),
    "W": Dimension("a heat flow", "Btu/h", {"W": 1, "kW": 1e3, "Btu/h": BTU_AN_HOUR}),
    "W/m²": Dimension("a heat flux", "Btu/h·ft²", _FLUXES),
    "W/K": Dimension("a conductance", "Btu/h·°F", {"W/K": 1, "Btu/h·°F": BTU_AN_HOUR / RANKINE}),
    "s": Dimension("a duration", "s", {"s": 1, "min": 60, "h": 3600}),
    "K·d": Dimension("a number of degree-days", "°F·d", {"K·d": 1, "°F·d": RANKINE}),
    "J": Dimension("an energy", "Btu", {"kWh": 3.6e6, "Wh": 3600, "MJ": 1e6, "Btu": BTU}),
}
_NUMBER = r"[-+−]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
_QUANTITY = re.compile(rf"({_NUMBER})\s*([^\d\s.,].*)", re.I)
_R_VALUE = re.compile(r"(RSI|R)[-\s]?(\d+\.?\d*)", re.I)
_FEET_AND_INCHES = re.compile(r"(\d+)\s*(?:ft|['′])[-\s]*(\d+\.?\d*)\s*(?:in|[\"″])")
_SPELLINGS = (
    (r"feet|foot|['′]", "ft"),
    (r"inch(?:es)?|[\"″]", "in"),
    (r"sq\.? ?ft", "ft2"),
    (r"met(?:er|re)s?", "m"),
    (r"hr|hour", "h"),
    (r"btuh", "btu/h"),
    (r"\bsf\b", "ft2"),
    (r"deg|[°º·*().\s^-]", ""),
)


def to_number(text: str) -> float | None:
    """Read a number with a decimal point or a decimal comma. Other text gives None."""
    if "_" in text:
        return None
    try:
        return float(text)
    except ValueError:
        pass
    try:
        return float(text.strip().lstrip("'").replace("−", "-").replace(",", "."))
    except ValueError:
        return None


def number_and_unit(text: str) -> tuple[float, str] | None:
    """Split a quantity into its number and its unit as written. Other text gives None."""
    if found := _FEET_AND_INCHES.fullmatch(text := text.strip()):
        return float(found[1]) + float(found[2]) / 12, "ft"
    if found := _R_VALUE.fullmatch(text):
        return float(found[2]), found[1]
    if (found := _QUANTITY.fullmatch(text)) and to_number(text) is None:
        return float(found[1].replace("−", "-")), found[2]
    return None


@lru_cache(maxsize=256)
def _spelt(unit: str) -> str:
    unit = unit.lower().replace("²", "2").replace("³", "3")
    for pattern, plain in _SPELLINGS:
        unit = re.sub(pattern, plain, unit)
    # All that follows the first stroke divides, and in any order.
    above, stroke, below = unit.partition("/")
    return above + stroke + "".join(sorted(below.replace("/", "")))


_ERROR_UNITS = ContextVar("error_units", default="")


@contextmanager
def errors_in(units: str) -> Iterator[None]:
    """Word the errors that are raised inside in `si` or `ip` units. The outermost choice holds."""
    token = _ERROR_UNITS.set(_ERROR_UNITS.get() or units.lower())
    try:
        yield
    finally:
        _ERROR_UNITS.reset(token)


def shown(unit: str, *values: float) -> tuple[str, list[str]]:
    """Give the name of an SI unit and the figures of these values, in the units of errors."""
    if _ERROR_UNITS.get() != "ip" or not (dimension := DIMENSIONS.get(unit)):
        return unit, [f"{value:g}" for value in values]
    name = dimension.inch_pound.replace("R", "h·ft²·°F/Btu")
    return name, [f"{dimension.from_si(value, name):.5g}" for value in values]


def amount(value: float, unit: str) -> str:
    """Write an SI value with its unit, in the units of errors."""
    name, figures = shown(unit, float(f"{value:.5g}"))
    return f"{figures[0]} {name}"
