"""`basesimp fit`."""

import json
import re
from dataclasses import asdict, astuple
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from basesimp import adapters
from basesimp.adapters.files.writing import CSV_TYPES, PICTURE_TYPES, check_output
from basesimp.adapters.formats.case_file import load_case
from basesimp.adapters.formats.overrides import Overrides
from basesimp.adapters.formats.systems_csv import other_rows, write_system
from basesimp.description.ranges import POSSIBLE
from basesimp.errors import InputError, located, quoted

from . import options
from .options import option
from .terminal import progress_bar, say, show, show_table, warn

if TYPE_CHECKING:
    from basesimp.adapters.studies.fitting import Fit


@options.with_overrides
def command(
    overrides: Overrides,
    case_file: Path = options.CASE_FILE,
    name: str = option("--name NAME", "Of the new system.", "--name MY_WALL", ...),
    output: Path = option(
        "-o --output FILE", "A table of systems. Its other rows are kept.", "-o mine.csv", ...
    ),
    ranges: list[str] | None = option(
        "--range NAME=LOW:HIGH",
        "For height, depth, width, rsi, soil_conductivity or water_table.",
        "--range soil_conductivity=0.5:2.5",
    ),
    points: int = option("--points N", "Sections to solve.", "--points 300", 1080),
    picture: Path | None = option(
        "--plot FILE", "The parity plot; by default beside the table.", "--plot fit.svg"
    ),
    keep_poor: bool = option(
        "--keep-poor", "Write even a poor fit, marked as such.", "--keep-poor", False
    ),
    as_json: bool = options.JSON,
    jobs: int | None = options.JOBS,
    scheduler: str | None = options.SCHEDULER,
) -> None:
    """Derive a new system from the case's construction. A poor fit ends with exit status 1."""
    picture = picture or output.parent / f"{output.stem}-{name}.png"
    # Before the sweep, so that a bad output wastes no time.
    check_output(picture, *PICTURE_TYPES)
    check_output(output, *CSV_TYPES)
    other_rows(output, name)
    limits = dict(map(_range, ranges or ()))
    settings: Any = {"ranges": limits, "points": points, "jobs": jobs, "scheduler": scheduler}
    with progress_bar(f"Reading {case_file}") as progress:
        case = load_case(case_file, overrides, needs_weather=False)
        with located(case_file):
            found = adapters.fit(case, name, progress=progress, **settings)
        progress(f"Drawing {picture}", 0)
        written = [adapters.plot_fit(found, picture)]
    if found.is_good or keep_poor:
        written.insert(0, write_system(found.system, output))
    if as_json:
        print(json.dumps(_as_dict(found), indent=2))
    else:
        _show_errors(found)
        show(f"\nWrote {' and '.join(map(str, written))}.")
        warn(found.warnings)
    if not found.is_good:
        say(f"error: the fit is poor: {'; '.join(found.faults)}.")
        say("Narrow a --range, or run the construction itself with --engine 2d.")
        raise typer.Exit(1)


def _as_dict(found: "Fit") -> dict[str, object]:
    return {
        "name": found.system.name,
        "ranges": found.system.ranges,
        "errors": {factor: asdict(errors) for factor, errors in found.errors.items()},
        "good": found.is_good,
        "faults": found.faults,
        "warnings": found.warnings,
    }


def _show_errors(found: "Fit") -> None:
    show(f"Errors at {found.solved.phase.size} points that the fit did not use\n")
    rows = []
    for factor, errors in found.errors.items():
        absolute, relative = astuple(errors)[:3], astuple(errors)[3:]
        rows.append(
            [factor, *(f"{e:.3f}" for e in absolute), *(f"{100 * e:.1f}" for e in relative)]
        )
    show_table(("W/K or rad", "Mean", "Max", "RMS", "Mean, %", "Max, %", "RMS, %"), rows)


def _range(text: str) -> tuple[str, tuple[float, float]]:
    if not (parts := re.fullmatch(r"\s*([\w-]+)\s*=([^:]+):([^:]+)", text)):
        raise InputError(f"--range is {quoted(text)}; write it as in rsi=2:6")
    name = parts[1].lower().replace("-", "_")
    unit = POSSIBLE[name].unit if name in POSSIBLE else ""
    low, high = (options.si_value(end, unit, f"--range {name}") for end in parts.group(2, 3))
    return name, (low, high)
