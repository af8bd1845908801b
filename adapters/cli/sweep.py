"""`basesimp sweep`."""

import re
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from basesimp.adapters.files.writing import CSV_TYPES, PICTURE_TYPES, write_whole
from basesimp.adapters.formats.case_file import load_case
from basesimp.adapters.formats.given_values import Typed
from basesimp.adapters.formats.overrides import Overrides
from basesimp.adapters.formats.units import Units
from basesimp.description.case import Case
from basesimp.errors import InputError, located

from . import options
from .options import option
from .terminal import progress_bar, say, show

if TYPE_CHECKING:
    from basesimp.adapters.studies.sweeps import SweepTable

# Quoted text at the start of a value, or any one character.
_TOKEN = re.compile(r"""(?<![\w"'])(?<!\d )(?:"[^"]*"|'[^']*')|.""", re.S)


@options.with_overrides
def command(
    overrides: Overrides,
    case_file: Path = options.CASE_FILE,
    varied: list[str] = option(
        "--vary KEY=A,B,C",
        "A key, as for --set, and its values. Every combination is run, the last key fastest.",
        "--vary soil.conductivity=1,1.5,2",
        ...,
    ),
    csv: Path = option("--csv FILE", "One row a variant.", "--csv sweep.csv", ...),
    picture: Path | None = option(
        "--plot FILE", "Draw the annual loss against the last key.", "--plot sweep.png"
    ),
    units: str | None = option(
        "--units si|ip", "The units of the plot; by default the case's.", "--units ip"
    ),
    jobs: int | None = options.JOBS,
    scheduler: str | None = options.SCHEDULER,
) -> None:
    """Annual heat loss for every combination of some keys' values."""
    from basesimp.adapters.studies.rows import csv_line
    from basesimp.adapters.studies.sweeps import sweep_table

    given = options.assignments("--vary", varied, "soil.conductivity=1,1.5,2")
    values = {key: _split(text) for key, text in given.items()}
    inputs = replace(overrides, values={**overrides.values, "": list(values.values())})
    options.check_outputs(inputs, [case_file], (csv, CSV_TYPES), (picture, PICTURE_TYPES))
    with progress_bar(f"Reading {case_file}") as progress:
        case = _first_case(case_file, overrides, values)
        shown = Units.named(units or case.units)
        with located(case_file):
            table = _as_written(
                sweep_table(case, values, jobs, scheduler, progress, str(case_file))
            )
        columns = table.columns()
        write_whole(
            csv, b"".join(map(csv_line, [list(columns), *zip(*columns.values(), strict=True)]))
        )
        if picture:
            from basesimp.adapters.reports.sweep_plot import plot_sweep

            progress(f"Drawing {picture}", 0)
            plot_sweep(table, case.name, picture, shown)
    errors = [row.message for row in table.rows if row.status != "ok"]
    written = " and ".join(str(path) for path in (csv, picture) if path)
    show(f"Wrote {written}: {len(table.rows) - len(errors)} ok and {len(errors)} with an error.")
    if len(errors) == len(table.rows):
        raise InputError(f"every variant fails. The first: {errors[0]}")
    if errors:
        say(f"warning: the first error is: {errors[0]}")
    if warned := [row.message for row in table.rows if row.status == "ok" and row.message]:
        say(f"warning: {len(warned)} of the rows have warnings. The first has: {warned[0]}")


def _split(text: str) -> list[Typed]:
    """Split at the commas that stand outside brackets and quotes."""
    parts, depth = [""], 0
    for token in _TOKEN.findall(text):
        depth += (token in ("[", "{")) - (token in ("]", "}"))
        if token == "," and depth <= 0:
            parts.append("")
        else:
            parts[-1] += token
    return [Typed(part.strip()) for part in parts]


def _first_case(path: Path, overrides: Overrides, values: dict[str, list[Typed]]) -> Case:
    """Read the case. One that lacks a varied key, such as its weather, takes its first value."""
    try:
        return load_case(path, overrides)
    except InputError as error:
        first = {key: own[0] for key, own in values.items()}
        try:
            return load_case(path, replace(overrides, values={**overrides.values, **first}))
        except InputError:
            raise error from None


def _as_written(table: "SweepTable") -> "SweepTable":
    """Round the losses, and turn each value that was typed as a number into that number."""

    def cell(value: Typed) -> Any:
        number = value.as_toml()
        return number if type(number) in (int, float) else str(value)

    values = {key: list(map(cell, own)) for key, own in table.values.items()}
    return replace(table, values=values, rows=[row.rounded() for row in table.rows])
