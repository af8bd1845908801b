"""Warnings with both figures, where another fair reading of the case gives another loss."""

from collections.abc import Sequence

from basesimp.adapters.engines import SECTION
from basesimp.correlations.caveats import DOUBTS
from basesimp.description.case import Case
from basesimp.description.ground_base import breadth
from basesimp.description.timeline import Timeline
from basesimp.dynamics.assessment import Assumption
from basesimp.dynamics.model import Model, first_year_surplus
from basesimp.dynamics.result import Result
from basesimp.errors import InputError
from basesimp.notices import Notice, as_notice
from basesimp.year import HOURS

from .ranges import WhatIf, leaves_groundwater_open, with_setting

_SOLVER_DIFFERS, _GROUNDWATER_MATTERS = 0.15, 0.10
_NEW_BUILDING_MATTERS = 1.5
# In K. A real year seldom leaves the typical one by this much, nor a shorter spell by that.
_ODD_YEAR, _ODD_SPELL = 4.0, 10.0
# In m. Water that is further below the floor than this, and than the plan is broad, matters little.
_FAR_BELOW = 5.0


def solver_warnings(case: Case, what_if: WhatIf) -> list[str]:
    """Warn where the correlations, on a case that they were not made for, differ from `2d`.

    `case` has the keys that they ignore.
    """
    if what_if.engine.has_grid:
        return []
    is_described = any(one.construction for one in case.foundations)
    is_attached = any(not one.shape_factors and one.exposed_share < 1 for one in case.foundations)
    is_doubted = any(as_notice(warning).kind in DOUBTS for warning in what_if.model.warnings)
    is_simplified = bool(what_if.engine.ignored(case))
    if not (is_described or is_attached or is_doubted or is_simplified):
        return []
    if (solved := _by_the_solver(case)) is None or _is_near(
        what_if.annual, solved, _SOLVER_DIFFERS
    ):
        return []
    text = (
        f"the correlations give {what_if.annual:.1f} GJ a year, but the 2d engine gives "
        f"{solved:.1f} GJ; use --engine 2d"
    )
    return [Notice("second opinion", text)]


def period_warnings(case: Case, model: Model, result: Result) -> list[str]:
    """Warn of a record that the ground does not follow, and of a new building's larger loss."""
    warnings = []
    if case.period.weather:
        warnings += [*_distance_warnings(case), *model.driven.warnings_for_actual_air]
    if case.period.building_age is None and model.driven.typical.undisturbed is not None:
        settled = result.annual.total
        first = settled + first_year_surplus(model)
        if settled > 0 and first > _NEW_BUILDING_MATTERS * settled:
            warnings.append(
                f"the ground is taken as settled, which gives {settled:.1f} GJ a year. A new "
                f"building loses about {first:.1f} GJ in its first; set period.building_age"
            )
    return warnings


def _distance_warnings(case: Case) -> list[str]:
    """Warn of a record that is too far from the typical year to be of the same place."""
    timeline, typical = Timeline(case.period), case.climate.air
    found, usual = timeline.weather_in(case.climate).air, typical[timeline.typical_hours]
    if abs(found.mean() - usual.mean()) <= (_ODD_YEAR if found.size >= HOURS else _ODD_SPELL):
        return []
    return [
        f"the record's air averages {found.mean():.1f} °C, but the typical year's "
        f"{usual.mean():.1f} °C on the same dates. If a CSV file is in Fahrenheit, write that unit "
        "in its header. If the record is of another place, its first years start from the wrong "
        "ground"
    ]


def groundwater_warnings(what_if: WhatIf, assumed: Sequence[Assumption]) -> list[str]:
    if not (losses := _still_and_flowing(what_if, assumed)) or _is_near(
        *losses, _GROUNDWATER_MATTERS
    ):
        return []
    still, flowing = losses
    needs = "" if what_if.engine.has_grid else ", with --engine 2d"
    text = (
        f"the groundwater is taken to flow fast enough to hold its temperature, which gives "
        f"{flowing:.1f} GJ a year. Still water gives {still:.1f} GJ, and most sites are nearer to "
        f'that; set soil.groundwater to "flowing" or "still"{needs}'
    )
    return [Notice("groundwater", text)]


def _still_and_flowing(
    what_if: WhatIf, assumed: Sequence[Assumption]
) -> tuple[float, float] | None:
    """Find the year's loss in GJ over still and flowing groundwater, if the case says neither.

    The correlations know only flowing water, so they take the solver's ratio.
    """
    case = what_if.case
    if what_if.engine.has_grid:
        return next((one.annual for one in assumed if one.key == "soil.groundwater"), None)
    is_near = any(
        case.soil.water_table - (one.depth or 0.0) < max(breadth(case, index), _FAR_BELOW)
        for index, one in enumerate(case.foundations)
        if not one.shape_factors
    )
    if not (is_near and leaves_groundwater_open(case)):
        return None
    flowing = _by_the_solver(case)
    still = _by_the_solver(with_setting(case, "soil.groundwater", "still"))
    return (what_if.annual * still / flowing, what_if.annual) if flowing and still else None


def _by_the_solver(case: Case) -> float | None:
    """Find the year's loss in GJ by the `2d` engine, or None where it cannot draw the case."""
    try:
        return SECTION.estimate(case).annual.total
    except InputError:
        return None


def _is_near(first: float, second: float, share: float) -> bool:
    return abs(first - second) <= share * min(abs(first), abs(second))
