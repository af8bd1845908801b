"""The keys at the top of a case file, and what a document holds under them."""

from collections.abc import Iterator
from pathlib import Path

from basesimp.adapters.files.toml_file import Document, read_toml
from basesimp.declarations import Range, Table, key
from basesimp.declarations.forms import PYTHON
from basesimp.declarations.keys import TableOf
from basesimp.description import case as meanings
from basesimp.description.case import Case, Settings
from basesimp.description.foundation import Foundation
from basesimp.description.ranges import TEMPERATURE
from basesimp.description.room import Room
from basesimp.description.schedule import File, Temperatures
from basesimp.errors import InputError

from .documents import Leaf, file_in, leaves
from .weather.climate_table import ClimateTable
from .weather.period_table import PeriodTable

FORMAT_VERSION = 1


class Indoor(Table):
    """The rooms that have no temperature of their own."""

    _shorthand = "temperature"

    temperature: Temperatures = key(meanings.INDOOR_MEANING, TEMPERATURE, default=Case.indoor)


class CaseFile(Settings, kw_only=True):
    """The top level of a case file."""

    foundation: tuple[Foundation, ...] = key(meanings.FOUNDATIONS_MEANING)
    version: int = key(
        "Of the format. Later releases read every earlier one.", Range(1, FORMAT_VERSION), default=1
    )
    systems: File | tuple[File, ...] = key("CSV files with more BASESIMP systems.", default=())
    room: tuple[Room, ...] = key(meanings.ROOMS_MEANING, default=(), is_load=True)
    climate: ClimateTable = key(meanings.CLIMATE_MEANING, default=ClimateTable(), is_load=True)
    indoor: Indoor = key(meanings.INDOOR_MEANING, default=Indoor(), is_load=True)
    period: PeriodTable = key(meanings.PERIOD_MEANING, default=PeriodTable(), is_load=True)


CASE_FILE = TableOf(CaseFile)


def has_inch_pound_units(document: Document) -> bool:
    return str(document.get("units")).strip().lower() == "ip"


def file_leaves(document: Document) -> Iterator[Leaf]:
    """Find all the text that reading the document could take for the name of a file."""
    return (leaf for leaf in leaves(CASE_FILE, [document], 0, PYTHON) if leaf.may_name_a_file)


def named_files(case: Path) -> list[Path]:
    """List the files that a case names. One that cannot be read names none."""
    try:
        document = read_toml(case) if case.suffix.lower() == ".toml" else {}
        return [file_in(case.parent, leaf.value) for leaf in file_leaves(document)]
    except InputError:
        return []


def foundation_tables(document: Document) -> list[Document]:
    return tables_in(document, "foundation")


def tables_in(document: Document, name: str) -> list[Document]:
    tables = document.get(name, [])
    return [t for t in (tables if isinstance(tables, list) else [tables]) if isinstance(t, dict)]
