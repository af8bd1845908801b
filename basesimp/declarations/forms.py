"""The forms that a key's value may take. Each reads a value from a file or from Python alike."""

import numbers
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError, check_range, quoted, suggestion
from ..units import DIMENSIONS, number_and_unit, to_number
from ..year import Floats

# How well a value fits a form. Of several forms, the best fit reads it or says what is wrong.
NO_FIT, POOR_FIT, FAIR_FIT, GOOD_FIT = 0.0, 0.5, 1.0, 2.0


class Range(NamedTuple):
    """The lowest and highest value of a number, in its SI unit.

    `unusual` has the value from which a plain number looks like another unit, and that unit.
    """

    low: float = -np.inf
    high: float = np.inf
    unit: str = ""
    unusual: tuple[float, str] | None = None

    def check(self, place: str, value: Any) -> None:
        check_range(place, value, self.unit, self.low, self.high)


class Source:
    """Where values come from. This one is Python, which has SI numbers and no files."""

    is_inch_pound = False

    def note_unusual(self, place: str, value: float, likely_unit: str) -> None:
        """Hear of a plain number that looks like another unit."""

    def has_file(self, name: str) -> bool:
        return False

    def read_year(self, place: str, file: str, column: str | None, quantity: str) -> Floats:
        """Read a year of values from a CSV file."""
        raise InputError(
            f"{place} is {quoted(file)}; give numbers, or name a file in read_case or with_values"
        )


PYTHON = Source()


class Form:
    """One form of value. `wanted` says in a message what it is."""

    wanted = ""

    def fit(self, value: Any, source: Source) -> float:
        raise NotImplementedError

    def read(self, value: Any, place: str, source: Source) -> Any:
        """Check the value and return it in SI. `place` is its dotted key, for messages."""
        if not self.fit(value, source):
            raise self.refusal(value, place)
        return value

    def refusal(self, value: Any, place: str) -> InputError:
        is_plain = isinstance(value, str | numbers.Number | list | dict | None)
        found = quoted(value) if is_plain else f"of type {type(value).__name__}"
        return InputError(f"{place} is {found}; it must be {self.wanted}")

    def options(self) -> Iterator["Form"]:
        """List the single forms that this one stands for."""
        yield self


@dataclass
class Instance(Form):
    """A value of one of Python's types, taken as it is."""

    kind: Any
    wanted: str = ""

    def fit(self, value: Any, source: Source) -> float:
        return GOOD_FIT * isinstance(value, self.kind)


class Flag(Form):
    wanted = "true or false"

    def fit(self, value: Any, source: Source) -> float:
        return GOOD_FIT * isinstance(value, bool | np.bool_)

    def read(self, value: Any, place: str, source: Source) -> bool:
        return bool(super().read(value, place, source))


class FileName(Form):
    wanted = "a file's name in quotes"

    def fit(self, value: Any, source: Source) -> float:
        if not isinstance(value, str):
            return GOOD_FIT * hasattr(value, "__fspath__")
        # A file's name may start with a number, as a quantity does.
        is_likely = re.search(r"\.[a-z]{3}$", value, re.I) or source.has_file(value)
        return 1.5 if is_likely else FAIR_FIT

    def read(self, value: Any, place: str, source: Source) -> str:
        return str(super().read(value, place, source))


@dataclass
class Words(Form):
    """One of a few choices, in any letter case, and with its words in any order."""

    choices: tuple[str, ...]

    def __post_init__(self) -> None:
        self.wanted = ", ".join(f'"{choice}"' for choice in self.choices)
        self._by_words = {_words(choice): choice for choice in self.choices}

    def fit(self, value: Any, source: Source) -> float:
        if not isinstance(value, str):
            return NO_FIT
        return GOOD_FIT if _words(value) in self._by_words else POOR_FIT

    def read(self, value: Any, place: str, source: Source) -> str:
        if not (isinstance(value, str) and (found := self._by_words.get(_words(value)))):
            raise InputError(f"{place} is {quoted(value)}; {suggestion(str(value), self.choices)}")
        return found


def _words(text: str) -> tuple[str, ...]:
    return tuple(sorted(re.findall(r"[^\s,_-]+", text.lower())))


@dataclass
class Number(Form):
    """A number in its range, or text that gives one with its unit."""

    range: Range
    is_whole: bool = False

    def __post_init__(self) -> None:
        self.dimension = DIMENSIONS.get(self.range.unit)
        self.wanted = "a whole number" if self.is_whole else "a number"
        if self.dimension:
            self.wanted += ", or one with its unit in quotes"

    def fit(self, value: Any, source: Source) -> float:
        if not isinstance(value, str):
            return GOOD_FIT * _is_number(value)
        if to_number(value) is not None:
            return GOOD_FIT
        if self.dimension and (found := number_and_unit(value)):
            return GOOD_FIT if self.dimension.unit_spelt(found[1]) else 1.25
        return POOR_FIT / 2

    def read(self, value: Any, place: str, source: Source) -> float:
        number = self.in_si(value, place, source)
        self.range.check(place, number)
        if self.is_whole and not number.is_integer():
            raise self.refusal(value, place)
        return int(number) if self.is_whole else number

    def in_si(self, value: Any, place: str, source: Source) -> float:
        """Convert the value to an SI number, whatever its size."""
        if isinstance(value, str) and self.dimension and (found := number_and_unit(value)):
            if not (unit := self.dimension.unit_spelt(found[1])):
                raise InputError(f"{place} is {quoted(value)}, but it is {self.dimension.wanted}")
            return self.dimension.to_si(found[0], unit)
        if (number := _plain_number(value)) is None:
            raise self.refusal(value, place)
        if self.dimension and source.is_inch_pound:
            return self.dimension.to_si(number, self.dimension.inch_pound)
        if self.range.unusual and number >= self.range.unusual[0]:
            source.note_unusual(place, number, self.range.unusual[1])
        return number


def _is_number(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim == 0 and value.dtype.kind in "fiu"
    return isinstance(value, float | numbers.Real) and not isinstance(value, bool)


def _plain_number(value: Any) -> float | None:
    if isinstance(value, str):
        # 1,200 could be 1.2 or 1200.
        return None if re.fullmatch(r"\s*[1-9]\d{0,2},\d{3}\s*", value) else to_number(value)
    try:
        return float(value) if _is_number(value) else None
    except OverflowError:
        return np.inf


@dataclass
class ListOf(Form):
    """A list, whose length is one of any `counts`. One table may stand for a list of one.

    With `keeps_arrays`, an array of numbers stays an array.
    """

    item: Form
    counts: tuple[int, ...] = ()
    advice: str = ""
    keeps_arrays: bool = False
    wanted = "a list in [ ]"

    def fit(self, value: Any, source: Source) -> float:
        if isinstance(value, Mapping) or hasattr(value, "stated"):
            return min(self.item.fit(value, source), FAIR_FIT)
        is_list = isinstance(value, Iterable) and not isinstance(value, str | bytes)
        return GOOD_FIT * (is_list and getattr(value, "ndim", 1) > 0)

    def read(self, value: Any, place: str, source: Source) -> Sequence[Any] | Floats:
        if (fit := self.fit(value, source)) < GOOD_FIT:
            if not fit:
                raise self.refusal(value, place)
            return (self.item.read(value, place, source),)
        items = np.asarray(value) if hasattr(value, "__array__") else list(value)
        if self.counts and len(items) not in self.counts:
            advice = self.advice or f"a list of {self.counts[0]}"
            raise InputError(f"{place} has {len(items)} values; give {advice}")
        self._check_dates(getattr(value, "index", None), place)
        if isinstance(items, np.ndarray):
            if self.keeps_arrays and items.ndim == 1 and items.dtype.kind in "fiu":
                return self._array(items.astype(float, copy=False), place, source)
            items = items.tolist()
        return tuple(self.item.read(one, f"{place}[{n}]", source) for n, one in enumerate(items, 1))

    def _check_dates(self, dates: Any, place: str) -> None:
        """Refuse a pandas series whose values would move in time, as only their order is read."""
        if not hasattr(dates, "day_of_year") or len(dates) < 2:
            return
        if len(dates) == 12 and self.counts:
            is_in_place = list(dates.month) == list(range(1, 13))
        else:
            is_hourly = np.median(np.diff(dates.hour) % 24) == 1
            is_in_place = is_hourly and (dates.day_of_year[0] == 1 or not self.counts)
        if not is_in_place:
            wanted = "months or hours from 1 January" if self.counts else "hours"
            raise InputError(
                f"{place} has dates that are not {wanted}; save it with to_csv, and name that file"
            )

    def _array(self, values: Floats, place: str, source: Source) -> Floats:
        assert isinstance(self.item, Number)
        if (dimension := self.item.dimension) and source.is_inch_pound:
            values = dimension.to_si(values, dimension.inch_pound)
        self.item.range.check(place, values)
        return values


@dataclass
class Converted(Form):
    """A value that is read in one form, and then kept as what `convert` makes of it."""

    form: Form
    convert: Callable[[Any, str, Source], Any]

    def fit(self, value: Any, source: Source) -> float:
        return self.form.fit(value, source)

    def read(self, value: Any, place: str, source: Source) -> Any:
        return self.convert(self.form.read(value, place, source), place, source)

    def options(self) -> Iterator[Form]:
        return self.form.options()


@dataclass
class OneOf(Form):
    """Several forms. The one that a value fits best reads it, so that its own message is given."""

    forms: Sequence[Form]

    def __post_init__(self) -> None:
        *others, last = dict.fromkeys(one.wanted for one in self.options() if one.wanted)
        self.wanted = f"{', '.join(others)}, or {last}" if others else last

    def fit(self, value: Any, source: Source) -> float:
        return max(form.fit(value, source) for form in self.forms)

    def read(self, value: Any, place: str, source: Source) -> Any:
        fits = [form.fit(value, source) for form in self.forms]
        if not max(fits):
            raise self.refusal(value, place)
        return self.forms[fits.index(max(fits))].read(value, place, source)

    def options(self) -> Iterator[Form]:
        return (option for form in self.forms for option in form.options())
