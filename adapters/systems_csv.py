"""Users' tables of BASESIMP systems."""

from pathlib import Path

from basesimp.errors import InputError, located, quoted, suggestion
from basesimp.files import PathLike
from basesimp.systems import (
    OPTIONAL_COLUMNS,
    RANGE_COLUMNS,
    REQUIRED_COLUMNS,
    TERMS,
    SystemTable,
    builtin_systems,
)

from .tables import column_name, rows_of
from .text_files import TABLE_LIMIT, read_text, to_number

_NUMERIC = {*TERMS, *RANGE_COLUMNS, "floor_insulation_extent", "esp_r_number"}
_KNOWN = (*REQUIRED_COLUMNS, *OPTIONAL_COLUMNS)


def read_systems(*paths: PathLike) -> SystemTable:
    """The built-in systems and those in these CSV files."""
    table = builtin_systems()
    for path in map(Path, paths):
        with located(path):
            table = table.extended(_records(read_text(path, TABLE_LIMIT)), path.name)
    return table


def _records(text: str) -> list[tuple[int, dict[str, str]]]:
    rows = rows_of(text)
    names = ([column_name(cell) for cell in cells] for _, cells in rows)
    header = next((row for row in names if len(set(row) & set(_KNOWN)) > 1), [])
    if missing := [column for column in REQUIRED_COLUMNS if column not in header]:
        raise InputError(f"the header row lacks the columns {', '.join(missing)}")
    for column in filter(None, header):
        if header.count(column) > 1:
            raise InputError(f"the column {quoted(column)} stands twice")
        if column not in _KNOWN and (hint := suggestion(column, OPTIONAL_COLUMNS)).endswith("?"):
            raise InputError(f"the column {quoted(column)} is unknown; {hint}")
    records = []
    for line, cells in rows:
        if "".join(cells[len(header) :]).strip():
            raise InputError(f"line {line}: has {len(cells)} cells; the header has {len(header)}")
        record = dict.fromkeys(header, "") | dict(zip(header, map(str.strip, cells), strict=False))
        for column in _NUMERIC & record.keys():
            if (value := to_number(record[column])) is not None:
                record[column] = repr(value)
        records.append((line, record))
    if not records:
        raise InputError("has a header but no systems")
    return records
