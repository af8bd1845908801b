"""A result as plain data and as tables of text, for the terminal, JSON and reports."""

import calendar
from collections.abc import Iterator
from dataclasses import asdict, astuple
from typing import Any

import numpy as np

from basesimp.description.period import Period
from basesimp.dynamics.ports import PROBE, is_probe
from basesimp.dynamics.result import Losses, PeriodResult, Result, YearResult
from basesimp.year import MONTHS, Floats, monthly_means

from .site_text import assessment_as_dict, frost_lines
from .units import SI, Units


def result_as_dict(result: Result) -> dict[str, Any]:
    summary = {
        "name": result.name,
        "engine": result.engine,
        "foundations": [
            {"name": f.name, "system": f.system, "shape_factors": asdict(f.shape_factors)}
            for f in result.foundations
        ],
        "ground": asdict(result.ground),
        "annual_GJ": _losses(result.annual),
        "heating_season_GJ": _losses(result.heating_season),
        "heating_season_months": [month + 1 for month in result.ground.heating_months],
        "monthly_GJ": _losses(result.monthly),
        "peak_W": result.peak,
        "peak_gain_W": result.peak_gain,
        "warnings": list(result.warnings),
    }
    if result.assessment:
        summary |= assessment_as_dict(result.assessment)
    if result.rooms:
        summary["rooms"] = [
            {
                "name": room.name,
                "annual_GJ": _losses(room.annual),
                "monthly_GJ": _losses(room.monthly),
                "monthly_C": room.monthly_temperatures.tolist(),
            }
            for room in result.rooms
        ]
    if floors := result.heated_floors:
        summary["heated_floors"] = {"supplied_GJ": floors.supplied, "lost_share": floors.lost_share}
    if result.period:
        summary["years"] = [
            {"year": one.year, "days": _whole_if_it_is(one.days), "annual_GJ": _losses(one.annual)}
            | {"peak_W": float(hourly["Q_total"].max()), **_frost_extremes(hourly)}
            for one, hourly in _with_hours(result.period)
        ]
    summary |= field_results(result)
    if (probes := probe_means(result)) or "frost_depth" in result.hourly:
        summary["monthly_probes_C"] = probes
    return summary


def probe_means(result: Result) -> dict[str, list[float]]:
    """Each probe's twelve monthly means in °C, by its name."""
    probes = filter(is_probe, result.hourly)
    return {n.removeprefix(PROBE): monthly_means(result.hourly[n]).tolist() for n in probes}


def _whole_if_it_is(days: float) -> float:
    return int(days) if days.is_integer() else days


def field_results(result: Result) -> dict[str, Any]:
    """What only a stepped field gives."""
    if "frost_depth" not in result.hourly:
        return {}
    by_surface = {surface: gj.tolist() for surface, gj in result.monthly_by_surface.items()}
    return {"monthly_GJ_by_surface": by_surface, **_frost_extremes(result.hourly)}


def _frost_extremes(hourly: dict[str, Floats]) -> dict[str, float]:
    if "frost_depth" not in hourly:
        return {}
    return {
        "deepest_frost_m": float(hourly["frost_depth"].max()),
        "lowest_under_footing_C": float(hourly["T_under_footing"].min()),
    }


def _with_hours(period: PeriodResult) -> Iterator[tuple[YearResult, dict[str, Floats]]]:
    end = 0
    for year in period.years:
        start, end = end, end + round(24 * year.days)
        yield year, {name: values[start:end] for name, values in period.hourly.items()}


def loss_table(result: Result, units: Units = SI) -> tuple[list[str], list[list[str]]]:
    """The header, and as text a row for each month, the year and the heating season."""
    monthly = result.monthly
    columns = {
        "Above grade": monthly.above_grade,
        "Below grade": monthly.below_grade,
        "Total": monthly.total,
    }
    titles = {"wall": "Wall below grade", "floor": "Floor"}
    columns |= {titles[surface]: gj for surface, gj in result.monthly_by_surface.items()}
    periods = {month: [index] for index, month in enumerate(MONTHS)}
    periods |= {"Year": list(range(12)), season_in_words(result): result.ground.heating_months}
    return [f"Heat loss, {units.name('GJ')}", *columns], [
        [period, *(units.number(gj[months].sum(), "GJ", 2) for gj in columns.values())]
        for period, months in periods.items()
    ]


def year_table(period: PeriodResult, units: Units = SI) -> tuple[list[str], list[list[str]]]:
    """The header, and as text a row for each year of the period."""
    header = [f"The period, {units.name('GJ')}", "Days", "Above grade", "Below grade", "Total"]
    header.append(f"Peak, {units.name('W')}")
    if "frost_depth" in period.hourly:
        header += [f"Frost, {units.name('m')}", f"Footing, {units.name('°C')}"]
    return header, [
        [
            f"Year {one.year}",
            f"{one.days:.4g}",
            *(units.number(gj, "GJ", 2) for gj in _losses(one.annual).values()),
            units.number(hourly["Q_total"].max(), "W", 0),
            *map(units.number, _frost_extremes(hourly).values(), ("m", "°C"), (2, 1)),
        ]
        for one, hourly in _with_hours(period)
    ]


def period_in_words(period: Period) -> str:
    """What the period's years are, and that the other figures are not of them."""
    weather = "a record" if period.weather else "typical years"
    age = period.building_age
    start = "on settled ground" if age is None else f"from an age of {age:g} years"
    return f"The period follows {weather}, {start}. All else is the settled, typical year."


def room_table(result: Result, units: Units = SI) -> tuple[list[str], list[list[str]]]:
    """The header, and as text a row for each room."""
    year, means = f"A year, {units.name('GJ')}", f"Monthly means, {units.name('°C')}"
    return [year, "Above grade", "Below grade", "Total", means], [
        [
            room.name,
            *(units.number(gj, "GJ", 2) for gj in _losses(room.annual).values()),
            _span(room.monthly_temperatures.tolist(), units),
        ]
        for room in result.rooms
    ]


def factor_table(result: Result, units: Units = SI) -> tuple[list[str], list[list[str]]]:
    """The header, and as text a row for each foundation."""
    header = [f"{part}, {units.name('W/K')}" for part in ("Above", "Below", "Variable")]
    return ["Shape factors", *header, "Phase, rad"], [
        [
            " ".join(filter(None, (f.name or f.room, f.system)))
            or (f"Foundation {number}" if len(result.foundations) > 1 else "Foundation"),
            *(units.number(value, "W/K", 2) for value in astuple(f.shape_factors)[:3]),
            f"{f.shape_factors.phase:.2f}",
        ]
        for number, f in enumerate(result.foundations, 1)
    ]


def extremes(result: Result, units: Units = SI) -> dict[str, str]:
    """The year's extremes as text, by their titles."""
    lines = frost_lines(result.assessment, units) if result.assessment else {}
    for title, watts in (("Peak loss", result.peak), ("Peak gain", result.peak_gain)):
        lines[title] = units.text(watts, "W", 0) if watts > 0 else "none"
    if floors := result.heated_floors:
        lines["Put into the floors"] = units.text(floors.supplied, "GJ", 2)
        lines["Of that, lost downwards"] = f"{floors.lost_share:.1%}"
    if field := field_results(result):
        lines["Deepest frost in the section"] = units.text(field["deepest_frost_m"], "m", 2)
        lines["Lowest under the footing, far from a corner"] = units.text(
            field["lowest_under_footing_C"], "°C", 1
        )
    for name, means in probe_means(result).items():
        lines[f"Probe {name}, monthly means"] = f"{_span(means, units)} {units.name('°C')}"
    return lines


def season_in_words(result: Result) -> str:
    first, *_, last = (calendar.month_name[month + 1] for month in result.ground.heating_months)
    return f"{first}–{last}"


def _span(temperatures: list[float], units: Units) -> str:
    return " to ".join(units.number(pick(temperatures), "°C", 1) for pick in (min, max))


def _losses(losses: Losses[Any]) -> dict[str, Any]:
    parts = ("above_grade", "below_grade", "total")
    return {part: np.asarray(getattr(losses, part)).tolist() for part in parts}
