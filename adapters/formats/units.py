"""Inch-pound units: in case files, such as "8 ft", "R-10" and "68 °F", and in results."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import NamedTuple, Self

from basesimp.description.foundation import Value
from basesimp.errors import InputError, check_choice, quoted
from basesimp.notices import Notice, as_notice

# Exact by definition, with the international table Btu.
FOOT, POUND, BTU, RANKINE = 0.3048, 0.45359237, 1055.05585262, 5 / 9
BTU_AN_HOUR = BTU / 3600
R_VALUE = FOOT**2 * RANKINE / BTU_AN_HOUR


class Dimension(NamedTuple):
    """`units` has the size of each in SI. `keys` are those of a case file that take them.

    `inch_pound` is the unit of a plain number in a file with `units = "ip"`.
    """

    name: str
    units: dict[str, float]
    inch_pound: str
    keys: str

    def to_si(self, number: Value, unit: str) -> Value:
        zero = _ZEROS.get(unit, 0.0) if self.name == "a temperature" else 0.0
        return (number + zero) * self.units[unit]

    def unit_spelt(self, text: str) -> str | None:
        """The one of its units that the text is, however that is written."""
        return next((unit for unit in self.units if _spelt(unit) == _spelt(text)), None)


_DIMENSIONS = (
    Dimension(
        "a length",
        {"m": 1, "cm": 0.01, "mm": 0.001, "ft": FOOT, "in": FOOT / 12},
        "ft",
        "length width height depth thickness perimeter exposed_perimeter overlap outline "
        "courtyards "
        "x from_depth to_depth floor_gap inset slab_above_grade water_table neighbour_distance "
        "far_field snow_depth wall_below_floor adiabatic_depth insulation_lap overhang",
    ),
    Dimension("an area", {"m²": 1, "ft²": FOOT**2}, "ft²", "area openings"),
    Dimension("a volume", {"m³": 1, "ft³": FOOT**3}, "ft³", "volume"),
    Dimension(
        "a thermal resistance",
        {"m²·K/W": 1, "RSI": 1, "h·ft²·°F/Btu": R_VALUE, "R": R_VALUE},
        "R",
        "rsi ceiling_rsi",
    ),
    Dimension(
        "a temperature",
        {"°C": 1, "°F": RANKINE, "K": 1},
        "°F",
        "temperature monthly_air air ground mean water_table_temperature sol_air",
    ),
    Dimension(
        "a temperature difference",
        {"K": 1, "°C": 1, "°F": RANKINE},
        "°F",
        "amplitude interval cos sin",
    ),
    Dimension(
        "a conductivity",
        {"W/m·K": 1, "Btu/h·ft·°F": FOOT / R_VALUE, "Btu·in/h·ft²·°F": FOOT / 12 / R_VALUE},
        "Btu/h·ft·°F",
        "conductivity snow_conductivity",
    ),
    Dimension("a density", {"kg/m³": 1, "lb/ft³": POUND / FOOT**3}, "lb/ft³", "density"),
    Dimension(
        "a specific heat",
        {"J/kg·K": 1, "kJ/kg·K": 1e3, "Btu/lb·°F": BTU / POUND / RANKINE},
        "Btu/lb·°F",
        "specific_heat",
    ),
    Dimension(
        "a film coefficient",
        {"W/m²·K": 1, "Btu/h·ft²·°F": 1 / R_VALUE},
        "Btu/h·ft²·°F",
        "films.wall films.floor films.outside film convection",
    ),
    Dimension("a heat flow", {"W": 1, "kW": 1e3, "Btu/h": BTU_AN_HOUR}, "Btu/h", "gains"),
    Dimension(
        "a heat flux",
        {"W/m²": 1, "kW/m²": 1e3, "W/ft²": FOOT**-2, "Btu/h·ft²": BTU_AN_HOUR / FOOT**2},
        "Btu/h·ft²",
        "flux flux.mean flux.cos flux.sin",
    ),
    Dimension(
        "a conductance",
        {"W/K": 1, "Btu/h·°F": BTU_AN_HOUR / RANKINE},
        "Btu/h·°F",
        "above_grade below_grade_average below_grade_variable ua",
    ),
    Dimension("a duration", {"s": 1, "min": 60, "h": 3600}, "s", "time_step"),
    Dimension("a number of degree-days", {"K·d": 1, "°F·d": RANKINE}, "°F·d", "degree_days"),
    Dimension("an energy", {"kWh": 3.6e6, "Wh": 3600, "MJ": 1e6, "Btu": BTU}, "Btu", ""),
)
# The keys whose numbers are the same in both systems of units.
PLAIN_KEYS = frozenset(
    {"absorptance", "wall_absorptance", "emissivity", "evaporation", "water_content"}
    | {"wall_emissivity", "wind_share", "roughness_factor"}
    | {"phase", "shift_days", "air_changes", "edges", "unexposed_edges", "system", "version"}
)
_BY_KEY = {key: dimension for dimension in _DIMENSIONS for key in dimension.keys.split()}
# What is added to a temperature, in its own unit, to count from 0 °C.
_ZEROS = {"°F": -32.0, "K": -273.15}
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


@lru_cache(maxsize=1024)
def dimension_of(key: str) -> Dimension | None:
    """Of a dotted key, by its last two names or else its last."""
    names = re.sub(r"\[\d+\]", "", key).split(".")
    return _BY_KEY.get(".".join(names[-2:])) or _BY_KEY.get(names[-1])


def dimension_with(unit: str) -> Dimension | None:
    return next((one for one in _DIMENSIONS if one.unit_spelt(unit)), None)


def in_si(text: str, key: str, shown_as: str = "") -> float | None:
    """The SI value of a quantity under this dotted key. None where the text is no quantity.

    A message names it `shown_as`, or else by the key.
    """
    dimension, text = dimension_of(key), text.strip()
    if found := _FEET_AND_INCHES.fullmatch(text):
        number, unit = str(int(found[1]) + float(found[2]) / 12), "ft"
    elif found := _R_VALUE.fullmatch(text):
        unit, number = found.groups()
    elif found := _QUANTITY.fullmatch(text):
        number, unit = found.groups()
    if not (found and dimension) or re.fullmatch(_NUMBER, text, re.I):
        return None
    if known := dimension.unit_spelt(unit):
        return dimension.to_si(float(number.replace("−", "-").replace(",", ".")), known)
    raise InputError(f"{shown_as or key} is {quoted(text)}, but it is {wanted(dimension)}")


def wanted(dimension: Dimension) -> str:
    """For a message: what kind of quantity it is, and the units that would do."""
    *others, last = ("R-10" if known == "R" else known for known in dimension.units)
    return f"{dimension.name}; use {', '.join(others)} or {last}"


@lru_cache(maxsize=256)
def _spelt(unit: str) -> str:
    unit = unit.lower().replace("²", "2").replace("³", "3")
    for pattern, plain in _SPELLINGS:
        unit = re.sub(pattern, plain, unit)
    # All that follows the first stroke divides, and in any order.
    above, stroke, below = unit.partition("/")
    return above + stroke + "".join(sorted(below.replace("/", "")))


# For each SI unit of a result: the inch-pound one, its size, and how many more decimals it needs.
_INCH_POUND = {
    "GJ": ("MMBtu", BTU / 1e3, 0),
    "W": ("Btu/h", BTU_AN_HOUR, 0),
    "W/K": ("Btu/h·°F", BTU_AN_HOUR / RANKINE, 0),
    "W/mK": ("Btu/h·ft·°F", FOOT / R_VALUE, 0),
    "W/m²K": ("Btu/h·ft²·°F", 1 / R_VALUE, 1),
    "m²K/W": ("h·ft²·°F/Btu", R_VALUE, 0),
    "°C": ("°F", RANKINE, 0),
    "K": ("°F", RANKINE, 0),
    "m": ("ft", FOOT, 0),
    "mm": ("in", 1000 * FOOT / 12, 2),
    "m³": ("ft³", FOOT**3, 0),
    "W/m²": ("Btu/h·ft²", BTU_AN_HOUR / FOOT**2, 0),
    "K·d": ("°F·d", RANKINE, 0),
    "m²": ("ft²", FOOT**2, 0),
    "kg/m³": ("lb/ft³", POUND / FOOT**3, 1),
    "J/kgK": ("Btu/lb·°F", BTU / POUND / RANKINE, 3),
}
# In a sentence: a number, a range or a rectangle, with its SI unit. Quotes hold a user's own words.
_FIGURES = r"-?\d[\d,]*(?:\.\d+)?(?:(?:–| × )\d+(?:\.\d+)?)?"
_UNITS = "|".join(map(re.escape, _INCH_POUND))
_IN_A_SENTENCE = re.compile(
    rf"(?<!\w)'[^']*'|RSI ({_FIGURES})|(?<![\w.])({_FIGURES}) ({_UNITS})(?![\w/·]| \()"
)
_OUT_OF_RANGE = re.compile(
    rf"is ({_NUMBER}); it must be a number (?:from|of at least) ({_NUMBER})(?: to ({_NUMBER}))? "
    rf"({_UNITS})(?:, not in kelvin or Fahrenheit)?$"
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

    @contextmanager
    def in_errors(self) -> Iterator[None]:
        """In inch-pound, a range is restated, and any other SI quantity gets its equal."""
        try:
            yield
        except InputError as error:
            if not self.is_inch_pound:
                raise
            restated = _OUT_OF_RANGE.sub(self._range_restated, str(error))
            raise InputError(_IN_A_SENTENCE.sub(self._with_its_equal, restated)) from None

    def _range_restated(self, found: re.Match[str]) -> str:
        *numbers, unit = found.groups()
        given, low, *high = (f"{self.value(float(n), unit):.5g}" for n in numbers if n)
        wanted = f"from {low} to {high[0]}" if high else f"of at least {low}"
        return f"is {given}; it must be a number {wanted} {self.name(unit)}"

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
