"""Records of actual weather, in memory and as files."""

from datetime import datetime, timedelta
from functools import cache

from basesimp import Record
from tests.helpers.support import CHICAGO


def record_of(air, year=2021):
    return Record(datetime(year, 1, 1), air)


@cache
def _lines(source):
    lines = source.read_text(encoding="latin-1").splitlines()
    rows = [line.split(",") for line in lines[8:] if line]
    return lines[:8], {tuple(map(int, row[1:4])): row for row in rows}


def write_epw(path, first, last=None, warmer=0.0, source=CHICAGO, without=lambda hour: False):
    """The days from `first` up to `last`, or else that year. 29 February is like the 28th."""
    start = datetime(first, 1, 1) if isinstance(first, int) else first
    end = datetime(last, 1, 1) if isinstance(last, int) else last or datetime(start.year + 1, 1, 1)
    header, typical = _lines(source)
    lines = list(header)
    for count in range((end - start).days * 24):
        if not without(hour := start + timedelta(hours=count)):
            row = list(
                typical.get((hour.month, hour.day, hour.hour + 1)) or typical[2, 28, hour.hour + 1]
            )
            row[0], row[2], row[6] = str(hour.year), str(hour.day), f"{float(row[6]) + warmer:.1f}"
            lines.append(",".join(row))
    path.write_text("\n".join(lines) + "\n", encoding="latin-1")
    return path
