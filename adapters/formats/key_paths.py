"""Setting the keys of a document by their dotted paths, such as `foundation.garage.depth`."""

import dataclasses
import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from basesimp.adapters.files.toml_file import Document
from basesimp.declarations.forms import FAIR_FIT, PYTHON, Form, ListOf
from basesimp.declarations.keys import Key, TableOf, table_in
from basesimp.errors import InputError, listed, quoted, suggestion
from basesimp.notices import NoteOnKeys, note_on


class Changes:
    """A document with values written into it. What it was given is never changed.

    Its tables may be dicts or the classes of a case. `prepare` turns a value into what the document
    should hold under a key of that form, at that place.
    """

    def __init__(
        self, root: TableOf, document: Document, prepare: Callable[[Form, Any, str], Any]
    ) -> None:
        self.document = document
        self._root, self._prepare = root, prepare
        self._set_here: set[str] = set()
        self._keys_passed: list[Key] = []

    def set(self, path: str, value: Any) -> list[Key]:
        """Write one value, or with None take its key out, and return the keys along its path."""
        if not isinstance(path, str) or not path.strip(". "):
            raise InputError(f"the key is {quoted(path)}; give a path, such as 'soil.conductivity'")
        self._keys_passed = []
        steps = re.sub(r"\[(\d+)\]", r".\1", path).split(".")
        self.document = self._within(self._root, self.document, steps, value, "")
        if isinstance(notes := self.document.get("notes"), list):
            dotted = ".".join(key.name for key in self._keys_passed)
            self.document["notes"] = [own for note in notes for own in _after(note, dotted)]
        return self._keys_passed

    def _within(self, form: Form, old: Any, steps: list[str], value: Any, place: str) -> Any:
        """Return what `old`, a value of this form, becomes with `value` at the end of `steps`."""
        if not steps:
            return self._replaced(form, old, value, place)
        name = steps[0].strip().lower()
        table = table_in(form, name)
        is_key = table is not None and name in table.keys
        listing = _list_in(form)
        # One table, or one sheet's RSI, may stand for a list of one.
        is_listed = listing and old is not None and listing.fit(old, PYTHON) >= FAIR_FIT
        is_lone_sheet = listing and table and table.shorthand and old is not None
        if listing and (is_listed or is_lone_sheet):
            return self._in_list(listing, old, steps, value, place, is_key)
        if listing and name.isdecimal():
            found = "is not given" if old is None else f"is {quoted(old)}"
            raise InputError(f"{place} {found}, so it has no part {name}; set it as a whole")
        if table is None:
            raise InputError(f"{quoted(_joined(place, *steps))} is unknown; {place} has no parts")
        return self._in_table(table, old, [name, *steps[1:]], value, place)

    def _in_table(self, form: TableOf, old: Any, steps: list[str], value: Any, place: str) -> Any:
        key = form.key_named(name := steps[0], f"{place}." if place else "")
        self._keys_passed.append(key)
        if old is None and value is None:
            self._within(key.form, None, steps[1:], None, _joined(place, name))
            return None
        table = _keys_in(form, old, place)
        new = self._within(key.form, table.get(name), steps[1:], value, _joined(place, name))
        if new is None:
            return {other: own for other, own in table.items() if other != name}
        self._set_here.add(_joined(place, name))
        for other, own in form.keys.items():
            is_rival = other in key.declared.instead_of or name in own.declared.instead_of
            gives_way = is_rival or other in key.declared.outdates
            if gives_way and _joined(place, other) not in self._set_here:
                table.pop(other, None)
        return table | {name: new}

    def _in_list(
        self, form: ListOf, old: Any, steps: list[str], value: Any, place: str, is_key: bool
    ) -> Any:
        items = list(old) if _is_list(old) else [old]
        if is_key and not table_in(form.item):
            raise InputError(f"{place} is held as its values, and has no keys; set it as a whole")
        if is_key and len(items) < 2:
            index, rest, items = 0, steps, items or [None]
        else:
            index, rest = _chosen(items, steps, place, is_key, table_in(form.item))
        inner = place if len(items) == 1 else f"{place}[{index + 1}]"
        new = self._within(form.item, items[index], rest, value, inner)
        items[index : index + 1] = [] if new is None else [new]
        return items if _is_list(old) else next(iter(items), None)

    def _replaced(self, form: Form, old: Any, value: Any, place: str) -> Any:
        """Take the value whole. A number for a sheet of insulation sets its RSI and no more."""
        value = self._prepare(form, value, place)
        table = table_in(form)
        is_whole = value is None or _is_list(value) or _is_table(value)
        if is_whole or not (table and table.shorthand) or old is None:
            return value
        sheets = list(old) if _is_list(old) and _list_in(form) else [old]
        if len(sheets) > 1:
            raise InputError(f"{place} has {len(sheets)} sheets; set {place}.1, or give a list")
        if not (sheets and _is_table(sheets[0])):
            return value
        return _keys_in(table, sheets[0], place) | {table.shorthand: value}


def check_path(root: TableOf, path: str) -> None:
    """Refuse a path that no document has. Past the first list, that depends on the document."""
    form: Form = root
    place = ""
    for step in re.split(r"[.\[]", str(path)):
        table = table_in(form, name := step.strip().lower())
        if table is None or _list_in(form):
            return
        form, place = table.key_named(name, place).form, f"{place}{name}."


def _chosen(
    items: list[Any], steps: list[str], place: str, is_key: bool, table: TableOf | None
) -> tuple[int, list[str]]:
    """Find the item that the first steps name or number, and the steps that are left."""
    for label in ("name", "room"):
        names = [str(_value_of(item, label) or "").strip() for item in items]
        for spelt in (str, str.casefold):
            # A name may have dots of its own.
            for count in range(len(steps), 0, -1):
                wanted = spelt(".".join(steps[:count]).strip())
                found = [n for n, name in enumerate(names) if name and spelt(name) == wanted]
                if len(found) == 1:
                    return found[0], steps[count:]
                if found:
                    raise InputError(
                        f"{place} has {len(found)} of {label} {quoted(wanted)}; give a number, as "
                        f"in {_joined(place, str(found[0] + 1), *steps[count:])}"
                    )
    if (first := steps[0].strip()).isdecimal() and len(first) < 9:
        if 1 <= int(first) <= len(items):
            return int(first) - 1, steps[1:]
        raise InputError(
            f"{place} has {len(items)}, counted from 1, so there is no {place}.{first}"
        )
    labels = [
        str(_value_of(item, "name") or _value_of(item, "room") or number)
        for number, item in enumerate(items, 1)
    ]
    if is_key:
        raise InputError(
            f"{place} has {len(items)}: {listed(labels)}; say which, as in "
            f"{_joined(place, labels[0], *steps)}"
        )
    choices = [*labels, *(table.keys if table and len(items) < 2 else ())]
    raise InputError(f"{quoted(_joined(place, first))} is unknown; {suggestion(first, choices)}")


def _after(note: Any, changed: str) -> list[Any]:
    """Keep a note unless it is only on values that a change of this key has replaced."""
    if not isinstance(note, NoteOnKeys):
        return [note]
    left = [key for key in note.keys if not f"{key}.".startswith(f"{changed}.")]
    left = [key for key in left if not changed.startswith(f"{key}.")]
    return [note_on(note, *left)] if left else []


def _keys_in(form: TableOf, old: Any, place: str) -> Document:
    """Copy what a table states. Where there is none yet, that is nothing."""
    if old is None or isinstance(old, Mapping):
        return dict(old or {})
    if dataclasses.is_dataclass(old):
        return dict(getattr(old, "stated", vars(old)))
    if form.shorthand and form.fit(old, PYTHON) >= FAIR_FIT:
        return {form.shorthand: old}
    found = "a list" if _is_list(old) else quoted(old)
    raise InputError(f"{place} is {found}, which has no keys of its own; set {place} as a whole")


def _value_of(item: Any, name: str) -> Any:
    return item.get(name) if isinstance(item, Mapping) else getattr(item, name, None)


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _is_table(value: Any) -> bool:
    return isinstance(value, Mapping) or dataclasses.is_dataclass(value)


def _list_in(form: Form) -> ListOf | None:
    return next((one for one in form.options() if isinstance(one, ListOf)), None)


def _joined(*parts: str) -> str:
    return ".".join(filter(None, parts))
