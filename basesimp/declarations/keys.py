"""The one declaration of a key: its meaning, unit, range and default.

Checks, conversions, errors, the JSON Schema, the editor and the reference all read it.
"""

import dataclasses
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import MISSING, dataclass
from functools import cache, cached_property
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, NamedTuple, TypeVar, Union, get_args, get_origin

from ..errors import InputError, listed, located, quoted, suggestion
from .forms import (
    FAIR_FIT,
    GOOD_FIT,
    NO_FIT,
    Flag,
    Form,
    Instance,
    ListOf,
    Number,
    OneOf,
    Range,
    Source,
    Words,
)

# What an engine needs in order to honour a key: a grid of the ground, a section through it, the
# surfaces of rooms, or steps through the seasons.
Feature = Literal["grid", "section", "surfaces", "seasons"]


class Declaration(NamedTuple):
    meaning: str
    range: Range
    takes: Any
    is_assumed: bool
    needs: Feature | None
    instead_of: Sequence[str]
    outdates: Sequence[str]
    is_load: bool


def key(
    meaning: str,
    range: Range = Range(),
    *,
    default: Any = MISSING,
    default_factory: Any = MISSING,
    takes: Any = None,
    is_assumed: bool = False,
    needs: Feature | None = None,
    instead_of: Sequence[str] = (),
    outdates: Sequence[str] = (),
    is_load: bool = False,
    **field_options: Any,
) -> Any:
    """Declare a field of a `Table`. Its annotation gives the forms that it takes.

    Args:
        meaning: Whole sentences for the reference, without the range and the default.
        range: Of each number in it.
        default: Its value when it is left out. Without one, it must be given.
        default_factory: What makes its default.
        takes: The type of what may be given, where that differs from what the field holds.
        is_assumed: Leaving it out means more than its default, so stating the default counts.
        needs: The feature of an engine without which it is ignored, with a warning.
        instead_of: The keys that it replaces, which `with_values` takes out.
        outdates: The keys whose values belong to its old value, which go too.
        is_load: It acts on the solved ground, so that changing it needs no new solve.
        field_options: Those of `dataclasses.field`.
    """
    if isinstance(default, float):
        # A default is told by its identity, so it must be an object that no caller has.
        default = float(repr(default))
    declared = Declaration(meaning, range, takes, is_assumed, needs, instead_of, outdates, is_load)
    return dataclasses.field(
        default=default,
        default_factory=default_factory,
        metadata={"key": declared},
        **field_options,
    )


class Key:
    """A declared key of one class, with its name and its form."""

    def __init__(self, field: dataclasses.Field[Any]) -> None:
        self.name, self.field = field.name, field
        self.declared: Declaration = field.metadata["key"]
        self.is_required = field.default is MISSING and field.default_factory is MISSING

    @cached_property
    def form(self) -> Form:
        return form_of(self.declared.takes or self.field.type, self.declared.range)

    @cached_property
    def default(self) -> Any:
        if self.field.default_factory is not MISSING:
            return self.field.default_factory()
        return None if self.is_required else self.field.default

    @property
    def explanation(self) -> str:
        """The key's meaning, range and default, as the reference gives them."""
        (low, high, unit, _), parts = self.declared.range, [self.declared.meaning]
        if abs(high) < float("inf"):
            parts.append(f"From {low:g} to {high:g} {unit}".strip() + ".")
        lists = (one for one in self.form.options() if isinstance(one, ListOf))
        parts += [f"Give {one.advice}." for one in lists if one.advice]
        if isinstance(default := self.field.default, float) and low <= default:
            parts.append(f"The default is {default:g} {unit}".strip() + ".")
        return " ".join(parts).replace(" -", " −").replace("e+0", "e").replace("e-0", "e−")


def keys_of(kind: Any) -> dict[str, Key]:
    """List the declared keys of a class by their names."""
    return _keys_of(kind)


@cache
def _keys_of(kind: Any) -> dict[str, Key]:
    return {one.name: Key(one) for one in dataclasses.fields(kind) if "key" in one.metadata}


@dataclass
class TableOf(Form):
    """A table with the keys of a class. A partial one gives a dict of only some of them."""

    kind: Any
    is_partial: bool = False

    def __post_init__(self) -> None:
        self.keys = keys_of(self.kind)
        self.shorthand: str | None = getattr(self.kind, "_shorthand", None)
        self.wanted = f"a table of {listed(list(self.keys))}"

    def fit(self, value: Any, source: Source) -> float:
        if isinstance(value, Mapping):
            return FAIR_FIT + (1 + sum(name in self.keys for name in value)) / (1 + len(value))
        if isinstance(value, self.kind) or (hasattr(value, "stated") and self._extends(value)):
            return GOOD_FIT
        is_short = self.shorthand and self.keys[self.shorthand].form.fit(value, source)
        return FAIR_FIT if is_short else NO_FIT

    def _extends(self, value: Any) -> bool:
        """Say whether the value is of a base class, as plain insulation is to a wall's."""
        return issubclass(self.kind, type(value))

    def read(self, value: Any, place: str, source: Source) -> Any:
        if not self.fit(value, source):
            hint = getattr(self.kind, "_advice", "")
            raise InputError(f"{self.refusal(value, place)}{hint}")
        if not isinstance(value, Mapping):
            if isinstance(value, self.kind) and hasattr(value, "stated"):
                return dict(value.stated) if self.is_partial else value
            if dataclasses.is_dataclass(value):
                value, source = getattr(value, "stated", vars(value)), Source()
            else:
                value = {self.shorthand: value}
        values = self.read_keys(value, f"{place}." if place else "", source)
        if self.is_partial:
            return values
        if not place:
            return self.kind(**values)
        with located(place):
            return self.kind(**values)

    def read_keys(self, table: Mapping[str, Any], prefix: str, source: Source) -> dict[str, Any]:
        """Read each key that the table gives. None stands for a key that is left out."""
        values = {}
        for name, value in table.items():
            key, place = self.key_named(name, prefix), f"{prefix}{name}"
            values[name] = None if value is None else key.form.read(value, place, source)
        required = (name for name, key in self.keys.items() if key.is_required)
        missing = [prefix + name for name in required if name not in values]
        if missing and not self.is_partial:
            raise InputError(f"{' and '.join(missing)} must be given")
        return values

    def key_named(self, name: str, prefix: str) -> Key:
        if name not in self.keys:
            hint = suggestion(str(name), self.keys)
            raise InputError(f"{quoted(f'{prefix}{name}')} is unknown; {hint}")
        return self.keys[name]


def form_of(hint: Any, range: Range) -> Form:
    """Make the form that a type stands for. An `Annotated` one names the maker of its form."""
    origin, arguments = get_origin(hint), get_args(hint)
    if origin is Annotated:
        make: Callable[[Range], Form] = arguments[1]
        return make(range)
    if origin in (Union, UnionType):
        forms = [form_of(option, range) for option in arguments if option is not NoneType]
        return OneOf(forms) if len(forms) > 1 else forms[0]
    if origin is tuple:
        counts = () if arguments[-1] is ... else (len(arguments),)
        return ListOf(form_of(arguments[0], range), counts)
    if origin is Literal:
        return Words(arguments)
    if dataclasses.is_dataclass(kind := origin or hint) and keys_of(kind):
        return TableOf(kind)
    if hint in (float, int) or isinstance(hint, TypeVar):
        return Number(range, is_whole=hint is int)
    if hint is bool:
        return Flag()
    return Instance(kind, "text in quotes" if kind is str else f"a {kind.__name__}")


def one_of(choices: Iterable[str]) -> Any:
    """Make the type of a key that takes one of these words."""
    return Annotated[str, lambda _: Words(tuple(choices))]


def table_in(form: Form, name: str = "") -> TableOf | None:
    """Find the table that a form takes, alone or in a list. One with a key `name` comes first."""
    inner = (table_in(one.item) if isinstance(one, ListOf) else one for one in form.options())
    tables = [one for one in inner if isinstance(one, TableOf)]
    return max(tables, key=lambda table: name in table.keys, default=None)


def keys_along(form: Form, names: Iterable[str]) -> list[Key]:
    """Find the key that each name of a dotted path leads to."""
    keys: list[Key] = []
    for name in names:
        prefix = "".join(f"{one.name}." for one in keys)
        if not (table := table_in(keys[-1].form if keys else form, name)):
            raise InputError(f"{quoted(prefix + name)} is unknown; {prefix[:-1]} has no keys")
        keys.append(table.key_named(name, prefix))
    return keys
