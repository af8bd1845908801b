"""Values that come from Python or the command line, made into those of a document."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from basesimp.adapters.files.toml_file import Document, parse_toml, with_lower_keys
from basesimp.declarations.forms import FAIR_FIT, PYTHON, Form
from basesimp.description.climate import Climate
from basesimp.errors import InputError

from .documents import FileSource, file_in, leaves, number_in, plain
from .weather.climate_table import ClimateTable


class Typed(str):
    """A value from the command line. It is read as TOML where its key takes that, else as text."""

    def as_toml(self) -> Any:
        try:
            return parse_toml(f"value = {self}")["value"] if self.isprintable() else str(self)
        except InputError:
            return str(self)


def as_document(tables: Mapping[str, Any]) -> Document:
    """Copy a dict of a case's tables, any of which may be one of the classes of a case."""
    document: Document = with_lower_keys(tables)
    return {name: _table_for(own) for name, own in document.items() if own is not None}


def _table_for(value: Any) -> Any:
    return ClimateTable.of(value) if isinstance(value, Climate) else value


def prepared(form: Form, value: Any, here: Path, names_units: bool = False) -> Any:
    """Make a value of this form fit for a document that has another folder, or other units.

    Its files are found from `here`. With `names_units`, each plain number is given its SI unit.
    """
    if isinstance(value, Typed):
        parsed = value.as_toml()
        value = parsed if form.fit(parsed, PYTHON) >= FAIR_FIT else str(value) or None
    holder = [with_lower_keys(plain(_table_for(value)) if names_units else _table_for(value))]
    source = FileSource(here)
    for leaf in leaves(form, holder, 0, source):
        if leaf.names_a_file(source):
            leaf.holder[leaf.slot] = str(file_in(here.absolute(), str(leaf.value)))
        elif names_units and (number := number_in(leaf)):
            leaf.holder[leaf.slot] = f"{number.in_si(leaf.value, '', PYTHON)!r} {number.range.unit}"
    return holder[0]


def texts_in(value: Any) -> Iterator[str]:
    """Find all the text in a value, any of which may be the name of a file."""
    match plain(value.as_toml() if isinstance(value, Typed) else value):
        case str(text):
            yield text
        case dict(table):
            yield from texts_in(list(table.values()))
        case list(items):
            for item in value if isinstance(value, list) else items:
                yield from texts_in(item)
