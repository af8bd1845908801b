"""A document, which is a case's tables as typed: where its values come from, and what they are."""

import dataclasses
import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from basesimp.declarations.forms import PYTHON, FileName, Form, ListOf, Number, Source
from basesimp.declarations.keys import TableOf
from basesimp.errors import InputError, listed, located, quoted
from basesimp.notices import note_on
from basesimp.units import to_number
from basesimp.year import Floats

from .series.columns import FLUX, INDOOR, OUTDOOR
from .series.table import read_series

_QUANTITIES = {"indoor": INDOOR, "outdoor": OUTDOOR, "flux": FLUX}


@dataclass
class FileSource(Source):
    """A document whose files are found from `folder`. `notes` gathers what reading them assumed.

    `doubts` gathers the plain numbers that look inch-pound, by their places.
    """

    folder: Path
    is_inch_pound: bool = False
    notes: list[str] = field(default_factory=list)
    doubts: dict[str, str] = field(default_factory=dict)

    def note_unusual(self, place: str, value: float, likely_unit: str) -> None:
        self.doubts[place] = f"{place} = {value:g} looks like {likely_unit}"

    def has_file(self, name: str) -> bool:
        # Unlike `Path.exists`, this takes any text.
        return os.path.exists(self.folder / name)  # noqa: PTH110

    def read_year(self, place: str, file: str, column: str | None, quantity: str) -> Floats:
        with located(place):
            path = file_in(self.folder, file)
            return read_series(path, _QUANTITIES[quantity], column, self.notes)

    @property
    def advice_on_units(self) -> str:
        text = (
            f"plain numbers are in metres and RSI, but {listed(list(self.doubts.values()), 4)}. "
            'For feet and R-values throughout, put units = "ip" at the top; to say that SI is '
            'meant, put units = "si"'
        )
        return note_on(text, *map(without_numbers, self.doubts))


def without_numbers(place: str) -> str:
    """Turn a place such as `foundation[2].depth` into its dotted key."""
    return re.sub(r"\[\d+\]", "", place)


def file_in(folder: Path, name: str) -> Path:
    """Find a file that a case names, even if the case was written on Windows."""
    if not name.isprintable():
        raise InputError(f"the path is {quoted(name)}; write paths with / or in 'single quotes'")
    return folder / name.replace("\\", "/")


class Leaf(NamedTuple):
    """A single value of a document, `holder[slot]`, and the form in which it will be read."""

    form: Form
    holder: Any
    slot: str | int

    @property
    def value(self) -> Any:
        return self.holder[self.slot]

    @property
    def may_name_a_file(self) -> bool:
        takes_files = any(isinstance(one, FileName) for one in self.form.options())
        return takes_files and isinstance(self.value, str)

    def names_a_file(self, source: Source) -> bool:
        best = max(self.form.options(), key=lambda option: option.fit(self.value, source))
        return isinstance(best, FileName) and bool(best.fit(self.value, source))


def leaves(form: Form, holder: Any, slot: str | int, source: Source) -> Iterator[Leaf]:
    """Walk down from `holder[slot]` as its reader would. Unknown keys are passed over."""
    value = holder[slot]
    match max(form.options(), key=lambda option: option.fit(value, source)), value:
        case TableOf(keys=keys), dict():
            for name in (name for name in value if name in keys):
                yield from leaves(keys[name].form, value, name, source)
        case TableOf(keys=keys, shorthand=str(name)), _:
            yield from leaves(keys[name].form, holder, slot, source)
        case ListOf(item=item), list():
            for place in range(len(value)):
                yield from leaves(item, value, place, source)
        case ListOf(item=item), dict():
            yield from leaves(item, holder, slot, source)
        case _:
            yield Leaf(form, holder, slot)


def number_in(leaf: Leaf) -> Number | None:
    """Find the form of a leaf that is a plain number with a unit, which a file's `units` set."""
    is_plain = not isinstance(leaf.value, str) or to_number(leaf.value) is not None
    numbers = (one for one in leaf.form.options() if isinstance(one, Number) and one.dimension)
    return next((one for one in numbers if is_plain and one.fit(leaf.value, PYTHON)), None)


def plain(value: Any) -> Any:
    """Turn the classes and arrays of a case into the tables and lists of a file."""
    if dataclasses.is_dataclass(value):
        value = getattr(value, "stated", vars(value))
    if isinstance(value, Mapping):
        return {name: plain(own) for name, own in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, str | os.PathLike):
        return str(value)
    return np.asarray(value).tolist() if hasattr(value, "__array__") else value
