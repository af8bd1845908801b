"""`basesimp run`."""

import json
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from basesimp import adapters
from basesimp.adapters.assessing import result_of
from basesimp.adapters.engines import engine_named
from basesimp.adapters.files.writing import CSV_TYPES, PAGE_TYPES, PICTURE_TYPES
from basesimp.adapters.formats.case_file import load_case
from basesimp.adapters.formats.overrides import Overrides
from basesimp.adapters.formats.site_text import assumed_table, site_lines
from basesimp.adapters.formats.summary import (
    extremes,
    factor_table,
    loss_table,
    period_in_words,
    result_as_dict,
    room_table,
    year_table,
)
from basesimp.adapters.formats.units import Units
from basesimp.description.case import Case
from basesimp.description.period import Period
from basesimp.dynamics.result import Result
from basesimp.errors import InputError, located, quoted
from basesimp.units import errors_in
from basesimp.year import DAY

from . import options
from .options import option
from .terminal import progress_bar, show, show_lines, show_table, warn


@options.with_overrides
def command(
    overrides: Overrides,
    case_file: Path = options.CASE_FILE,
    as_json: bool = options.JSON,
    csv: Path | None = option("--csv FILE", "Write hourly values.", "--csv hourly.csv"),
    report: Path | None = options.REPORT,
    picture: Path | None = option(
        "--plot FILE",
        "Draw the section, a solver's isotherms and the period's years, as .png, .svg or .pdf.",
        "--plot section.png",
    ),
    dates: list[str] | None = option(
        "--date MM-DD", "A date for isotherms, or several.", "--date 07-15"
    ),
    units: str | None = options.UNITS,
) -> None:
    """Shape factors and a typical year's heat loss, and that of each year of the case's period."""
    outputs = (csv, CSV_TYPES), (picture, PICTURE_TYPES), (report, PAGE_TYPES)
    options.check_outputs(overrides, [case_file], *outputs)
    times = [_noon_of(date) for date in dates or ()]
    with progress_bar(f"Reading {case_file}") as progress:
        case = load_case(case_file, overrides)
        shown = Units.named(units or case.units)
        has_isotherms = engine_named(case.engine).has_grid
        if times and not (has_isotherms and (picture or report)):
            raise InputError("--date needs --plot or --report, and --engine 2d, 3d or field")
        with located(case_file), errors_in(units or case.units):
            model = adapters.assessed(case, adapters.build_model(case, progress), progress)
            result = result_of(case, model, progress)
        if picture:
            progress(f"Drawing {picture}", 0)
            usual = [_noon_of("02-01")] if has_isotherms else []
            adapters.plot(case, model, picture, times or usual, units, period=result.period)
            if picture.suffix.lower() != ".svg":
                result = replace(result, warnings=(*result.warnings, *_undrawn(case)))
        if report:
            progress(f"Drawing {report}", 0)
            adapters.write_report(case, model, report, times, units, result=result)
        if csv:
            progress(f"Writing {csv}", 0)
            adapters.write_hourly_csv(result, csv)
    if as_json:
        print(json.dumps(result_as_dict(result), indent=2))
    else:
        _show(result, engine_named(case.engine).prepared(case).period, shown)
        warn(shown.warnings(result.warnings))


def _undrawn(case: Case) -> list[str]:
    from basesimp.adapters.reports.fonts import undrawn
    from basesimp.adapters.reports.pictures import names_in

    return undrawn(names_in(case))


def _noon_of(date: str) -> float:
    try:
        day = datetime.strptime(f"2001-{date}", "%Y-%m-%d")
    except ValueError:
        raise InputError(
            f"--date is {quoted(date)}; give a month and day of a 365-day year, as in 02-15"
        ) from None
    return (day.timetuple().tm_yday - 0.5) * DAY


def _show(result: Result, period: Period, units: Units) -> None:
    assessment = result.assessment
    assert assessment
    show(f"{result.name or 'Foundation'}, by the {result.engine} engine")
    show_lines(site_lines(assessment, units))
    show()
    # A cold room's loss would hide a warm one's in their sum, so the rooms come first.
    if result.rooms:
        show_table(*room_table(result, units))
        show()
    show_table(*factor_table(result, units))
    show()
    header, rows = loss_table(result, units)
    show_table(header, [*rows[:12], None, *rows[12:]])
    show()
    show_lines(extremes(result, units))
    if result.period:
        show()
        show_table(*year_table(result.period, units))
        show(period_in_words(period))
    if assessment.assumed:
        show()
        show_table(*assumed_table(assessment, units), left=3)
