"""Users' tables of BASESIMP systems."""

from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from basesimp.adapters.files.reading import TABLE_LIMIT, read_text
from basesimp.adapters.files.tables import column_name, csv_text, rows_of
from basesimp.adapters.files.writing import PathLike, write_whole
from basesimp.description.systems import (
    BASEMENT_RANGES,
    OPTIONAL_COLUMNS,
    RANGE_COLUMNS,
    REQUIRED_COLUMNS,
    TERMS,
    System,
    SystemTable,
    builtin_systems,
)
from basesimp.errors import InputError, located, quoted, suggestion
from basesimp.units import to_number

_NUMERIC = {*TERMS, *RANGE_COLUMNS, "floor_insulation_extent", "esp_r_number"}
_KNOWN = (*REQUIRED_COLUMNS, *OPTIONAL_COLUMNS)


def read_systems(*paths: PathLike) -> SystemTable:
    """Read the systems in some tables, and add them to the built-in ones.

    Args:
        *paths: CSV files with a row for each system, as `write_system` writes them.
    """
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


def write_system(system: System, path: PathLike) -> Path:
    """Add the system's row to a table, in place of any row with its name.

    Args:
        system: Such as the one that `fit` finds.
        path: A CSV file, which need not exist yet.
    """
    return write_whole(path, _text_of([*other_rows(path, system.name), _row_of(system)]))


def systems_text(systems: Iterable[System]) -> str:
    """Write a table of these systems, with their credit and their numbers in ESP-r."""
    return _text_of(
        [
            _row_of(one) | {"source": one.source, "esp_r_number": one.esp_r_number or ""}
            for one in systems
        ]
    )


def _row_of(system: System) -> dict[str, Any]:
    layout = asdict(system.layout)
    layout["floor_insulation_extent"] = layout["floor_insulation_extent"] or ""
    row = {"name": system.name} | {k: int(v) if type(v) is bool else v for k, v in layout.items()}
    row["corner_placement"] = system.corner_placement
    row["uninsulated_twin"] = system.twin.name if system.twin else ""
    limits = (end for name in BASEMENT_RANGES for end in system.ranges[name])
    row |= system.coefficients | dict(zip(RANGE_COLUMNS, limits, strict=True))
    return row | {"note": system.note}


def _text_of(rows: list[dict[str, Any]]) -> str:
    header = [column for column in dict.fromkeys(key for row in rows for key in row) if column]
    return csv_text([header, *([row.get(column, "") for column in header] for row in rows)])


def other_rows(path: PathLike, name: str) -> list[dict[str, Any]]:
    """Read the table's rows, where it exists, but for that of the system `name`."""
    if not Path(path).exists() or not Path(path).stat().st_size:
        return []
    with located(f"{path}: cannot take the row"):
        records = [record for _, record in _records(read_text(Path(path), TABLE_LIMIT))]
    # As numbers, so that a minus sign is not taken for the start of a formula.
    return [
        {
            c: float(text) if c in _NUMERIC and to_number(text) is not None else text
            for c, text in record.items()
        }
        for record in records
        if record["name"].upper() != name.upper()
    ]
