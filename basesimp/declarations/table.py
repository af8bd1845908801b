"""The base of the classes that describe a case, each of which is a table of a case file."""

import dataclasses
import inspect
import re
from collections.abc import Iterator, Mapping
from typing import Any, Self, dataclass_transform

import numpy as np

from ..errors import InputError
from .forms import PYTHON
from .keys import key, keys_of

# A list with more items than this is only counted in a repr.
_LONGEST_SHOWN = 12


class _Original(dict[str, Any]):
    """A table on its way through `replace`. To an encoder of dataclasses, it is what was stated."""

    def __init__(self, table: "Table") -> None:
        super().__init__(table.stated)
        self.table = table
        # The keys that the caller of `replace` named.
        self.named: list[str] = []


@dataclass_transform(frozen_default=True, field_specifiers=(key,))
class Table:
    """A frozen dataclass whose fields are declared keys. It takes and refuses what a file does.

    `stated` has each key that was given, with its value as given. A key that was given its default
    counts only where leaving it out means an assumption. Equality, the repr and every copy keep
    that record, `dataclasses.replace` too, and what was derived from it is derived again.
    """

    # `stated` is kept apart from the keys, so that `vars` gives only those.
    __slots__ = ("__dict__", "__weakref__", "stated")
    stated: dict[str, Any]

    def __new__(cls, *values: Any, **keywords: Any) -> Self:
        # `replace` passes the keys that it was given, and then the other fields in their order.
        if (replaced := keywords.get("_original")) is not None:
            replaced.named = list(keywords)[: list(keywords).index("_original")]
        return super().__new__(cls)

    def __setstate__(self, state: tuple[dict[str, Any], dict[str, Any]]) -> None:
        if not isinstance(state, tuple):
            raise InputError("this pickle is of an earlier release; read the case from its file")
        vars(self).update(state[0])
        object.__setattr__(self, "stated", state[1]["stated"])

    def __init_subclass__(cls, kw_only: bool = False) -> None:
        fields = (one for one in vars(cls).values() if isinstance(one, dataclasses.Field))
        if not any("key" in one.metadata for one in fields):
            return
        # `replace` passes every field anew, and through this argument the table that had them.
        cls.__annotations__ = {"_original": dataclasses.InitVar[Any]} | inspect.get_annotations(cls)
        cls._original = dataclasses.field(default=None, kw_only=True)  # type: ignore[attr-defined]
        dataclasses.dataclass(cls, frozen=True, eq=False, repr=False, kw_only=kw_only)
        cls._original = property(_Original)  # type: ignore[attr-defined]
        arguments = inspect.signature(cls.__init__).parameters.values()
        public = [one for one in arguments if one.name not in ("self", "_original")]
        cls.__signature__ = inspect.Signature(public)  # type: ignore[attr-defined]
        cls.__doc__ = documented(cls)

    def __post_init__(self, replaced: _Original | None) -> None:
        original: Any = None if replaced is None else replaced.table
        values, stated = vars(self), dict[str, Any]()
        for name, own in keys_of(type(self)).items():
            value = values[name]
            is_named = replaced is not None and own.declared.is_assumed and name in replaced.named
            if original is not None and value is getattr(original, name) and not is_named:
                if name in original.stated:
                    stated[name] = original.stated[name]
            elif value is None:
                if own.is_required and not own.declared.is_assumed:
                    raise InputError(f"{name} must be given")
            elif value is not own.default:
                value = own.form.read(value, name, PYTHON)
                if own.declared.is_assumed or _comparable(value) != _comparable(own.default):
                    stated[name] = value
            values[name] = stated.get(name, own.default)
        object.__setattr__(self, "stated", stated)
        values.update(self._derived(original))
        self._check()

    def _derived(self, original: Self | None) -> dict[str, Any]:
        """Work out the fields that follow from others. `original` is what this one replaces."""
        return {}

    def _check(self) -> None:
        """Enforce the rules between keys."""

    def _identity(self) -> tuple[Any, ...]:
        return tuple(
            (name in self.stated, _comparable(getattr(self, name)))
            for name, own in keys_of(type(self)).items()
            if own.field.compare
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Table) or type(other) is not type(self):
            return NotImplemented
        return self is other or self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        keys = ", ".join(f"{name}={_brief(value)}" for name, value in self.stated.items())
        return f"{type(self).__name__}({keys})"


def documented(kind: Any) -> str:
    """Extend a class's docstring with the explanation of each of its keys."""
    entries = (f"    {name}: {own.explanation}" for name, own in keys_of(kind).items())
    return "\n".join([inspect.cleandoc(kind.__doc__ or ""), "", "Args:", *entries])


def _comparable(value: Any) -> Any:
    """Turn arrays and dicts into values that can be compared and hashed."""
    if isinstance(value, np.ndarray):
        return tuple(value.tolist())
    if isinstance(value, dict):
        return frozenset((name, _comparable(own)) for name, own in value.items())
    return value


def _brief(value: Any) -> str:
    if isinstance(value, tuple | np.ndarray) and len(value) > _LONGEST_SHOWN:
        return f"<{len(value)} values>"
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{name!r}: {_brief(own)}" for name, own in value.items()) + "}"
    return repr(_comparable(value))


def stated_rows(place: str, value: Any, unit: str = "") -> Iterator[tuple[str, str, str]]:
    """List the dotted key, the value and the unit of all that a value states."""
    if isinstance(value, Table):
        for name, own in value.stated.items():
            unit = keys_of(type(value))[name].declared.range.unit
            yield from stated_rows(f"{place}.{name}".lstrip("."), own, unit)
    elif isinstance(value, tuple) and value and isinstance(value[0], Table):
        for number, item in enumerate(value, 1):
            yield from stated_rows(f"{place}.{number}" if value[1:] else place, item)
    elif isinstance(value, str):
        yield place, value, ""
    else:
        yield place, re.sub(r"\d+\.\d+", lambda own: f"{float(own[0]):.6g}", _brief(value)), unit
