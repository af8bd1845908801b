"""One case's row in a batch or a sweep: its annual loss, or its error."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from basesimp.adapters.engines import engine_named
from basesimp.adapters.files.tables import csv_text
from basesimp.description.case import Case, has_heated_floors
from basesimp.description.period import ONLY_RUN_FOLLOWS
from basesimp.dynamics.model import Keep
from basesimp.errors import InputError


class Row(NamedTuple):
    """`status` is `ok` or `error`, and `message` has the warnings or the error."""

    file: str
    status: str
    above_grade_GJ: float | None = None
    below_grade_GJ: float | None = None
    total_GJ: float | None = None
    message: str = ""
    name: str = ""
    engine: str = ""
    systems: str = ""

    def rounded(self) -> "Row":
        """Round the losses to the kJ, as a file has them."""
        return Row(*(round(cell, 6) if isinstance(cell, float) else cell for cell in self))  # type: ignore[arg-type]


def row_of(file: str, read: Callable[[], Case], keep: Keep) -> Row:
    """Estimate the case that `read` gives."""
    try:
        case = read()
        engine = engine_named(case.engine)
        found = engine.estimate(case, keep=keep)
    # Even a fault of ours must cost only its own row.
    except Exception as error:
        message = str(error) if isinstance(error, InputError) else f"internal error: {error!r}"
        return Row(file, "error", message=message)
    above, below = float(found.annual.above_grade), float(found.annual.below_grade)
    systems = " ".join(filter(None, (summary.system for summary in found.foundations)))
    warnings = [*found.warnings, *([ONLY_RUN_FOLLOWS] if case.period.is_given else [])]
    if engine.has_surfaces and has_heated_floors(case):
        warnings.append("the floor's heating is taken off this loss; run gives the heat supplied")
    message = " | ".join(warnings)
    return Row(file, "ok", above, below, above + below, message, case.name, case.engine, systems)


def csv_line(cells: Sequence[object]) -> bytes:
    """Write the cells as exactly one line of CSV."""
    flat = [" ".join(cell.splitlines()) if isinstance(cell, str) else cell for cell in cells]
    return csv_text([flat]).encode("utf-8", "replace")
