"""Which keys the forms show, and which of them an error is about."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from basesimp.adapters.files.toml_file import Document
from basesimp.adapters.formats.case_keys import CASE_FILE, foundation_tables
from basesimp.adapters.formats.json_schema import explanation
from basesimp.declarations.forms import FileName, Instance, Words
from basesimp.declarations.keys import Key, keys_along, table_in
from basesimp.units import DIMENSIONS

from .values import Address, value_at

TABS = ("Plan", "Sides", "Construction", "Site")
# With the second key that its form has, and that key's label.
_SHEETS = {
    "interior_insulation": ("Inside the wall", "to_depth", "down to"),
    "exterior_insulation": ("Outside the wall", "to_depth", "down to"),
    "below_floor_insulation": ("Under the floor", "width", "strip width"),
    "above_floor_insulation": ("On the floor", "width", "strip width"),
    "thermal_break": ("Thermal break", "thickness", "thickness"),
    "vertical_skirt": ("Vertical skirt", "length", "length"),
    "horizontal_skirt": ("Horizontal skirt", "length", "length"),
}


@dataclass(frozen=True)
class Field:
    """One input of a form. A wide one has a row to itself."""

    title: str
    address: Address
    is_wide: bool = False

    @property
    def key(self) -> str:
        """The field's dotted key, as a case file and its schema name it."""
        return ".".join(step for step in self.address if isinstance(step, str))

    @property
    def explanation(self) -> str:
        return f"{self.key}: {explanation(self._declared)}"

    @property
    def choices(self) -> list[str]:
        forms = self._declared.form.options()
        return [word for form in forms if isinstance(form, Words) for word in form.choices]

    @property
    def takes_only_text(self) -> bool:
        return isinstance(self._declared.form, Instance | FileName)

    def label(self, is_inch_pound: bool) -> str:
        key = self._declared
        if (table := table_in(key.form)) and table.shorthand:
            key = table.keys[table.shorthand]
        if not (dimension := DIMENSIONS.get(key.declared.range.unit)):
            return self.title
        unit = dimension.inch_pound if is_inch_pound else next(iter(dimension.units))
        return f"{self.title}, {'RSI' if unit == 'm²·K/W' else unit}"

    @property
    def _declared(self) -> Key:
        return keys_along(CASE_FILE, self.key.split("."))[-1]


@dataclass(frozen=True)
class Group:
    """Fields under one heading. `side` is the address of the side that they describe, if any."""

    tab: str
    heading: str
    fields: tuple[Field, ...]
    side: Address = ()


def groups_of(document: Document, index: int) -> list[Group]:
    """List the groups of fields for the foundation at `index`, and for the site."""
    at: Address = ("foundation", index)
    return [
        Group("Plan", "", tuple(_plan(document, at))),
        *_sides(document, at),
        *_construction(document, at),
        *_site(document),
    ]


def foundation_names(document: Document) -> list[str]:
    tables = enumerate(foundation_tables(document), 1)
    return [f"{n}: {table.get('name') or table.get('room') or 'foundation'}" for n, table in tables]


def new_side(document: Document, index: int) -> tuple[Address, Document]:
    """The address and table of one more side, on an edge that no side has yet."""
    at: Address = ("foundation", index)
    sides = _side_addresses(document, at)
    edges = [value_at(document, (*side, "edges")) for side in sides]
    taken = [number for own in edges if isinstance(own, list) for number in own]
    free = next(number for number in range(1, len(taken) + 2) if number not in taken)
    table: Document = {"edges": [free]} if _has_edges(document, at) else {"length": 1}
    return (*at, "sides", len(sides)), table


def blamed(fields: Iterable[Field], error: str, document: Document, good: Document) -> Field | None:
    """The field that an error belongs to, of those that differ from the last `good` document.

    One that the message names comes first. A single change is to blame even if it is not named,
    unless the document differs in other ways too.
    """
    changed = [f for f in fields if value_at(document, f.address) != value_at(good, f.address)]
    words = set(re.findall(r"\w+", error))
    named = [field for field in changed if field.address[-1] in words]
    if named:
        return max(named, key=lambda field: len(words & set(field.key.split("."))))
    return changed[0] if len(changed) == 1 else None


def _plan(document: Document, at: Address) -> Iterator[Field]:
    yield Field("Name of the case", ("name",), is_wide=True)
    yield Field("Length", (*at, "length"))
    yield Field("Width", (*at, "width"))
    yield Field("Or area", (*at, "area"))
    yield Field("and perimeter", (*at, "perimeter"))
    yield Field("Or corners [[x, y], …]", (*at, "outline"), is_wide=True)
    yield Field("Wall height", (*at, "height"))
    yield Field("Floor depth", (*at, "depth"))
    yield Field("Exposed perimeter", (*at, "exposed_perimeter"))
    yield Field("Windows, doors", (*at, "openings"))
    yield Field("Unexposed edges [1, …]", (*at, "unexposed_edges"), is_wide=True)


def _sides(document: Document, at: Address) -> Iterator[Group]:
    has_edges = _has_edges(document, at)
    for number, side in enumerate(_side_addresses(document, at), 1):
        fields = [
            Field("Edges", (*side, "edges")) if has_edges else Field("Length", (*side, "length")),
            Field("Floor depth", (*side, "depth")),
            Field("Framed height", (*side, "pony_wall", "height")),
            Field("Framed wall", (*side, "pony_wall", "rsi")),
        ]
        for place in ("interior_insulation", "exterior_insulation"):
            fields.append(_sheet(document, (*side, "construction", place))[0])
        yield Group("Sides", f"Side {number}", tuple(fields), side)


def _construction(document: Document, at: Address) -> Iterator[Group]:
    built = (*at, "construction")
    if value_at(document, (*at, "system")) is not None:
        fields = Field("System", (*at, "system")), Field("Insulation", (*at, "rsi"))
        yield Group("Construction", "", (*fields, Field("Overlap", (*at, "overlap"))))
        if value_at(document, built) is None:
            return
    fields = Field("Wall", (*built, "wall")), Field("Floor", (*built, "floor"))
    yield Group("Construction", "", fields)
    sheets = [field for place in _SHEETS for field in _sheet(document, (*built, place))]
    yield Group("Construction", "Insulation", tuple(sheets))


def _sheet(document: Document, at: Address) -> list[Field]:
    title, key, other = _SHEETS[str(at[-1])]
    if isinstance(value_at(document, at), list):
        return [Field(title, at, is_wide=True)]
    return [Field(title, (*at, "rsi")), Field(other, (*at, key))]


def _site(document: Document) -> Iterator[Group]:
    soil = (
        Field("Kind of soil", ("soil", "kind")),
        Field("Conductivity", ("soil", "conductivity")),
        Field("Water table", ("soil", "water_table")),
        Field("Groundwater", ("soil", "groundwater")),
    )
    yield Group("Site", "Soil", soil)
    climate = (
        Field("Weather file", ("climate", "weather"), is_wide=True),
        Field("Or monthly means", ("climate", "monthly_air"), is_wide=True),
        Field("Ground surface", ("climate", "ground")),
        Field("Indoors", ("indoor", "temperature")),
    )
    yield Group("Site", "Climate", climate)
    yield Group("Site", "For the report and the FMU", (Field("Engine", ("engine",)),))


def _has_edges(document: Document, at: Address) -> bool:
    outline, exposed = (value_at(document, (*at, key)) for key in ("outline", "exposed_perimeter"))
    return outline is not None and exposed is None


def _side_addresses(document: Document, at: Address) -> list[Address]:
    sides = value_at(document, (*at, "sides"))
    count = len(sides) if isinstance(sides, list) else int(isinstance(sides, dict))
    return [(*at, "sides", place) for place in range(count)]
