"""`basesimp compare`."""

import json
from dataclasses import replace
from itertools import product
from pathlib import Path

from basesimp import adapters
from basesimp.adapters.files.writing import PAGE_TYPES
from basesimp.adapters.formats.case_file import load_case
from basesimp.adapters.formats.overrides import Overrides
from basesimp.adapters.formats.site_text import site_lines
from basesimp.adapters.formats.units import Units
from basesimp.errors import InputError, listed

from . import options
from .options import argument, option
from .terminal import progress_bar, show, show_lines, show_table, warn


@options.with_overrides
def command(
    overrides: Overrides,
    case_files: list[Path] = argument(
        "CASE...", "The first is the baseline.", "now.toml better.toml"
    ),
    engine: list[str] | None = option(
        "--engine NAME", "An engine, or several.", "--engine 2d --engine 3d"
    ),
    system: list[str] | None = option(
        "--system NAME", "A system, or several.", "--system BCIN_1 --system BCEN_2"
    ),
    as_json: bool = options.JSON,
    report: Path | None = options.REPORT,
    units: str | None = options.UNITS,
) -> None:
    """Cases, engines or systems side by side, with what each saves against the first."""
    options.check_outputs(overrides, case_files, (report, PAGE_TYPES))
    cases, labels = [], []
    with progress_bar("Reading the cases") as progress:
        for path, one_system, one_engine in product(case_files, _each(system), _each(engine)):
            cases.append(load_case(path, replace(overrides, engine=one_engine, system=one_system)))
            labels.append(f"{path} ({', '.join(filter(None, (one_system, cases[-1].engine)))})")
        if len(cases) < 2:
            raise InputError("there is one case; give another, or --engine or --system twice")
        shown = Units.named(units or cases[0].units)
        comparison = adapters.compare(cases, labels, progress)
        if report:
            progress(f"Drawing {report}", 0)
            adapters.write_comparison(comparison, report, units)
    if as_json:
        print(json.dumps(comparison.as_dict(), indent=2))
        return
    show_table(*comparison.table(shown))
    if (ranges := comparison.range_table(shown))[1]:
        show()
        show_table(*ranges, left=3)
    sites: dict[tuple[tuple[str, str], ...], list[str]] = {}
    for one in comparison.alternatives:
        assert one.result.assessment
        sites.setdefault(tuple(site_lines(one.result.assessment, shown).items()), []).append(
            one.label
        )
    for site, labels in sites.items():
        show(f"\nThe site of {listed(labels) if len(sites) > 1 else 'every case'}")
        show_lines(dict(site))
    warn(shown.warnings(comparison.warnings))
    for one in comparison.alternatives:
        warn(f"{one.label}: {warning}" for warning in shown.warnings(one.result.warnings))


def _each(given: list[str] | None) -> list[str | None]:
    """Names may be repeated as options or joined by commas."""
    return [name for text in given or () for name in text.split(",")] or [None]
