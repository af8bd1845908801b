"""Delimited text, in and out."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from basesimp.errors import InputError

Row = tuple[int, list[str]]


def delimiter_of(text: str) -> str:
    """The mark that most lines hold equally often. A comma may be a decimal one, so it is last."""
    sample = re.sub(r'"[^"\n]*"', "x", text[:50_000])
    lines = [line for line in sample.split("\n") if line.strip()]
    for mark in "\t;|":
        counts = Counter(line.count(mark) for line in lines).most_common(1)
        if counts and counts[0][0]:
            return mark
    return ","


def rows_of(text: str, skipped: tuple[str, ...] = ("#", "sep=")) -> Iterator[Row]:
    """The rows that hold something, with their line numbers, but for those that start so."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter_of(text), skipinitialspace=True)
    try:
        for cells in reader:
            if "".join(cells).strip() and not cells[0].startswith(skipped):
                yield reader.line_num, cells
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}; is a quote left open?") from None


def column_name(cell: str) -> str:
    return re.sub(r"[\s-]+", "_", cell.strip().lower())


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """CSV in which no text can act as a spreadsheet formula."""
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\r\n").writerows(map(_defused, row) for row in rows)
    return buffer.getvalue()


def _defused(cell: object) -> object:
    if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + cell
    return cell
