"""One self-contained HTML page for a case or for a comparison."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from basesimp.adapters.assessing import assessed, result_of
from basesimp.adapters.engines import engine_named
from basesimp.adapters.files.writing import PAGE_TYPES, PathLike, check_output
from basesimp.adapters.formats.site_text import Table, assumed_table, site_lines
from basesimp.adapters.formats.summary import (
    extremes,
    factor_table,
    loss_table,
    period_in_words,
    room_table,
    season_in_words,
    year_table,
)
from basesimp.adapters.formats.units import Units
from basesimp.adapters.studies.comparison import Alternative, Comparison
from basesimp.description.case import Case
from basesimp.dynamics.assessment import Assumption
from basesimp.dynamics.model import Model
from basesimp.dynamics.result import Result
from basesimp.errors import InputError
from basesimp.year import DAY

from .charts import draw_comparison, draw_months, draw_years
from .inputs import condition_table, material_table, size_table
from .page import image, packed, write_page
from .pictures import draw_isotherms, draw_part
from .plan_drawing import draw_plan
from .scene import plans_of, scene_of
from .sections import shown_sections

# Noon on 1 February and 1 August.
_SEASONS = (31.5 * DAY, 212.5 * DAY)
# Beyond this many foundations, their pictures would bury the page.
_MOST_DRAWN = 8
_TITLES = {
    "soil.conductivity": "The soil's conductivity",
    "soil.water_table": "The water table's depth",
    "soil.groundwater": "Whether the groundwater flows",
    "climate.ground": "The ground surface's temperature",
}


def write_report(
    case: Case,
    model: Model,
    path: PathLike,
    times: Sequence[float] = (),
    units: str | None = None,
    *,
    result: Result | None = None,
) -> Path:
    """Write a case's report as an HTML page.

    Isotherms are drawn at `times` (s from 1 January), by default in February and August. `units` is
    `si` or `ip`, and by default the case's. The `result` of `run` spares a second run.
    """
    check_output(path, *PAGE_TYPES)
    shown, result = (
        Units.named(units or case.units),
        result or result_of(case, assessed(case, model)),
    )
    chapter = _chapter("", case, model, result, times or _SEASONS, shown)
    return write_page(
        path, "report.html.j2", title=case.name or "Foundation", chapters=[chapter], overview={}
    )


def write_comparison(comparison: Comparison, path: PathLike, units: str | None = None) -> Path:
    """Write the savings, then each alternative's report. `units` is as in `write_report`."""
    check_output(path, *PAGE_TYPES)
    first, *others = alternatives = comparison.alternatives
    shown = Units.named(units or first.case.units)
    overview = {
        "baseline": first.label,
        "answers": [_saving(one, shown) for one in others],
        "savings": comparison.table(shown),
        "ranges": _by_title(comparison.range_table(shown), 1),
        "chart": image(draw_comparison, alternatives, shown),
        "warnings": shown.warnings(comparison.warnings),
    }
    chapters = [
        _chapter(one.label, one.case, one.model, one.result, _SEASONS[:1], shown)
        for one in alternatives
    ]
    return write_page(
        path, "report.html.j2", title="Comparison", chapters=chapters, overview=overview
    )


def _by_title(table: Table, column: int) -> Table:
    """Put words before each key in a column, for a reader who does not know the case file."""
    header, rows = table
    return header, [
        [
            f"{_TITLES[cell]} ({cell})" if n == column and cell in _TITLES else cell
            for n, cell in enumerate(row)
        ]
        for row in rows
    ]


def _saving(one: Alternative, units: Units) -> tuple[str, str, str]:
    saving = units.text(one.annual_saving, "GJ", 1)
    return (
        f"{one.label} saves",
        f"{saving} a year",
        _range(one.saving_ranges, one.annual_saving, units),
    )


def _range(assumed: Sequence[Assumption], found: float, units: Units) -> str:
    """Word the widest range that any one unstated key gives the year's loss."""
    if not assumed:
        return ""
    ends = [found, *(gj for one in assumed for gj in one.annual)]
    return f"It could be {units.number(min(ends), 'GJ', 1)} to {units.text(max(ends), 'GJ', 1)}"


def _chapter(
    label: str, case: Case, model: Model, result: Result, times: Sequence[float], units: Units
) -> dict[str, Any]:
    engine, assessment = engine_named(case.engine), result.assessment
    assert assessment
    year, season = (units.text(gj.total, "GJ", 1) for gj in (result.annual, result.heating_season))
    answers = [
        ("Heat lost in a year", year, _range(assessment.assumed, result.annual.total, units))
    ]
    answers.append((season_in_words(result), season, ""))
    answers += [(title, text, "") for title, text in extremes(result, units).items()]
    taken = engine.prepared(case)
    return {
        "label": label,
        "method": engine.in_words,
        "answers": answers,
        "rooms": room_table(result, units) if result.rooms else None,
        "period": period_in_words(taken.period) if result.period else "",
        "years": result.period and year_table(result.period, units),
        "years_chart": result.period
        and image(draw_years, result.period, result.annual.total, units),
        "site": site_lines(assessment, units),
        "assumed": _by_title(assumed_table(assessment, units), 0),
        "warnings": units.warnings(result.warnings),
        "months": image(draw_months, result, units),
        "losses": loss_table(result, units),
        "factors": factor_table(result, units),
        "conditions": condition_table(taken, engine.has_grid, units),
        **_drawings(taken, model, times, units),
    }


def _drawings(case: Case, model: Model, times: Sequence[float], units: Units) -> dict[str, Any]:
    """Draw the plans, sections and view. A case that cannot be drawn has only a `remark`."""
    try:
        plans = [image(draw_plan, case, plan, units) for plan in plans_of(case)[:_MOST_DRAWN]]
        sections, scene = (
            list(_sections(case, model, times, units)),
            scene_of(case, model, times[0], units),
        )
    except InputError as error:
        return {"plans": [], "sections": [], "view": None, "remark": f"No drawing of {error}."}
    is_cut_short = len(case.foundations) > _MOST_DRAWN
    remark = f"Only the first {_MOST_DRAWN} foundations are described." if is_cut_short else ""
    return {
        "plans": plans,
        "sections": sections,
        "view": (packed(scene), scene["date"]),
        "remark": remark,
    }


def _sections(
    case: Case, model: Model, times: Sequence[float], units: Units
) -> Iterator[dict[str, Any]]:
    caption, drawn = (
        engine_named(case.engine).isotherm_caption,
        range(len(case.foundations))[:_MOST_DRAWN],
    )
    for part, states in shown_sections(case, model, drawn, times):
        pictures = [("The section, to scale", image(draw_part, part, units))]
        pictures += [
            (caption.capitalize(), image(draw_isotherms, part.section(), state, states, units))
            for state in states
        ]
        yield {
            "title": part.title or "The foundation",
            "pictures": pictures,
            "sizes": size_table(part, units),
            "materials": material_table(part.shape, units),
        }
