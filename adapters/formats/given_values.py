"""Values that come from Python or the command line, made into those of a document."""

from collections.abc import Iterator, Mapping
from dataclasses import is_dataclass
from pathlib import Path
from typing import Any

from basesimp.adapters.files.toml_file import Document, parse_toml, with_lower_keys
from basesimp.declarations.forms import FAIR_FIT, PYTHON, Form, Number
from basesimp.description.climate import Climate
from basesimp.errors import InputError
from basesimp.notices import note_on

from .case_keys import CASE_FILE, has_inch_pound_units
from .documents import FileSource, file_in, leaves, number_in, plain, without_numbers
from .key_paths import Changes
from .weather.climate_table import ClimateTable


class Typed(str):
    """A value from the command line. It is read as TOML where its key takes that, else as text."""

    def as_toml(self) -> Any:
        try:
            return parse_toml(f"value = {self}")["value"] if self.isprintable() else str(self)
        except InputError:
            return str(self)


def as_document(tables: Mapping[str, Any]) -> Document:
    """Copy a dict of a case's tables. Any that is one of our classes becomes what it states."""
    lowered = with_lower_keys(tables)
    document = {name: _table_for(own) for name, own in lowered.items() if own is not None}
    given = GivenValues(document, Path(), is_typed=True)
    for leaf in list(leaves(CASE_FILE, [document], 0, PYTHON)):
        if is_dataclass(leaf.value):
            leaf.holder[leaf.slot] = given.prepared(leaf.form, plain(leaf.value), "")
    return document


def _table_for(value: Any) -> Any:
    return ClimateTable.of(value) if isinstance(value, Climate) else value


class GivenValues:
    """Writes values into a document. Their plain numbers are SI, and their files are in `here`.

    A document that `is_typed` has plain numbers in its own units. One made from a case has SI.
    """

    def __init__(self, document: Document, here: Path, is_typed: bool = False) -> None:
        self._here, self._notes = here, dict[str, str]()
        self._is_inch_pound = has_inch_pound_units(document)
        self._names_units = is_typed and self._is_inch_pound
        # Reading a file that does not give its units finds the doubtful numbers anyway.
        self._doubts_numbers = "units" in document or not is_typed
        self._changes = Changes(CASE_FILE, document, self.prepared)
        self.set = self._changes.set

    @property
    def document(self) -> Document:
        """The changed document, with a note for each plain number that may not be meant as SI."""
        document = self._changes.document
        if self._notes and isinstance(notes := document.get("notes", []), list):
            return document | {"notes": [*notes, *self._notes.values()]}
        return document

    def prepared(self, form: Form, value: Any, place: str) -> Any:
        """Turn a value of this form into what the document should hold."""
        if isinstance(value, Typed):
            parsed = value.as_toml()
            value = parsed if form.fit(parsed, PYTHON) >= FAIR_FIT else str(value) or None
        value = _table_for(value)
        holder = [with_lower_keys(plain(value) if self._names_units else value)]
        for leaf in leaves(form, holder, 0, files := FileSource(self._here)):
            if leaf.names_a_file(files):
                leaf.holder[leaf.slot] = str(file_in(self._here.absolute(), str(leaf.value)))
            elif number := number_in(leaf):
                self._weigh(in_si := number.in_si(leaf.value, place, PYTHON), number, place)
                if self._names_units:
                    leaf.holder[leaf.slot] = f"{in_si!r} {number.range.unit}"
        return holder[0]

    def _weigh(self, value: float, number: Number, place: str) -> None:
        assert number.dimension
        unit, other, unusual = number.range.unit, number.dimension.inch_pound, number.range.unusual
        looks_odd = self._doubts_numbers and unusual and value >= unusual[0]
        if looks_odd or (self._is_inch_pound and unit != other and (value or unit == "°C")):
            other = "in" if unusual and unusual[1] == "inches" else other
            written = f"R-{value:g}" if other == "R" else f"{value:g} {other}"
            text = f'{place} is taken as {value:g} {unit}; write "{value:g} {unit}" or "{written}"'
            self._notes.setdefault(place, note_on(text, without_numbers(place)))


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
