"""`basesimp rate`."""

import json
from pathlib import Path

from basesimp import adapters
from basesimp.adapters.files.writing import PAGE_TYPES
from basesimp.adapters.formats.case_file import load_case
from basesimp.adapters.formats.overrides import Overrides
from basesimp.adapters.formats.units import Units
from basesimp.errors import located
from basesimp.units import errors_in

from . import options
from .options import option
from .terminal import progress_bar, show, show_table, warn


@options.with_overrides
def command(
    overrides: Overrides,
    case_file: Path = options.CASE_FILE,
    as_json: bool = options.JSON,
    units: str | None = options.UNITS,
    report: Path | None = options.REPORT,
    corner: bool = option(
        "--corner/--no-corner", "Solve a corner in 3-D for its fRsi.", "--no-corner", True
    ),
) -> None:
    """F-factor, U-values, ψ, surface temperature and monthly ground temperatures."""
    from basesimp.adapters.reports import rating_text
    from basesimp.adapters.studies.rating import figure_table

    options.check_outputs(overrides, [case_file], (report, PAGE_TYPES))
    with progress_bar(f"Reading {case_file}") as progress:
        case = load_case(case_file, overrides)
        shown = Units.named(units := units or case.units)
        progress("Solving the sections", 0)
        with located(case_file), errors_in(units or case.units):
            rating = adapters.rate(case, corner=corner, progress=progress)
        if report:
            progress(f"Drawing {report}", 0)
            adapters.write_rating(rating, report, units)
    if as_json:
        print(json.dumps(rating.as_dict(), indent=2))
        return
    for one, junction in zip(rating.foundations, rating.junctions, strict=True):
        show(f"{one.name or rating.name or 'Foundation'}\n")
        show_table(*figure_table(one, shown))
        show(f"\n{rating_text.plain_floor_in_words(one, shown)}:")
        show_table(*rating_text.ground_table(one, shown))
        show(f"\nFor EnergyPlus:\n{rating_text.energyplus_objects(one, junction)}")
    warn(shown.warnings(rating.warnings))
