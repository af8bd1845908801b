"""The figures that codes and simple tools ask for, for each foundation of a case."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from basesimp.adapters.engines import engine_named
from basesimp.adapters.formats.units import Units
from basesimp.adapters.notebook import shows_progress
from basesimp.description.case import Case
from basesimp.description.period import ONLY_RUN_FOLLOWS
from basesimp.description.site import Soil
from basesimp.description.site_plan import detached
from basesimp.display import html_table, one_line
from basesimp.dynamics.model import Progress
from basesimp.errors import InputError, listed, located
from basesimp.notices import merged, placed
from basesimp.solver.geometry.grid import GRADINGS
from basesimp.solver.linear.drawn_foundation import drawn_kinds
from basesimp.solver.rating.by_hand import by_hand
from basesimp.solver.rating.f_factors import rated_f_factor, site_f_factors
from basesimp.solver.rating.figures import (
    coldest_spot,
    corner_drop,
    figures_of,
    grading_of,
)
from basesimp.solver.rating.junction import Junction

from .plain_floors import PlainFloor, plain_floors

# ISO 13370 takes this where the soil is not known.
UNKNOWN_SOIL = "sand"
# By key: the title, the SI unit, and the decimals in it.
_FIGURES = {
    "f_factor_rated": ("Rated F-factor", "W/mK", 3),
    "f_factor": ("This site's F-factor in the heating season", "W/mK", 3),
    "f_factor_steady": ("This site's steady F-factor", "W/mK", 3),
    "u_value": ("Floor U-value", "W/m²K", 3),
    "wall_u_value": ("Buried wall U-value", "W/m²K", 3),
    "psi": ("ψ by inside dimensions", "W/mK", 3),
    "psi_outside": ("ψ by outside dimensions", "W/mK", 3),
    "f_rsi": ("fRsi in the section", "", 2),
    "f_rsi_corner": ("fRsi at a corner", "", 2),
    "steady": ("Steady coefficient", "W/K", 1),
    "periodic_internal": ("Internal periodic coefficient", "W/K", 1),
    "lead_months": ("Its lead", "months", 2),
    "periodic_external": ("External periodic coefficient", "W/K", 1),
    "lag_months": ("Its lag", "months", 2),
    "area": ("Floor area inside", "m²", 1),
    "perimeter": ("Exposed perimeter inside", "m", 1),
}


@dataclass(frozen=True)
class GroundFigures:
    """What ISO 13370 gives: U-values in W/m²K, coefficients in W/K and shifts in months.

    None stands for a wall that a slab lacks, or for a formula that we do not have.
    """

    u_value: float
    wall_u_value: float | None
    steady: float
    periodic_internal: float | None
    periodic_external: float
    lead_months: float | None
    lag_months: float | None


@dataclass(frozen=True)
class FormulaFigures(GroundFigures):
    """The formulas' figures, with each ψ (W/mK) that brings their sum to the solved loss."""

    psi: float
    psi_outside: float


@dataclass(frozen=True)
class FoundationRating(GroundFigures):
    """One foundation's figures. The F-factors and ψ are in W/mK, and `f_rsi` runs from 0 to 1.

    `area` (m²) and the exposed `perimeter` (m) are by inside dimensions. `iso13370` has the hand
    formulas' figures. `f_factor_rated` belongs to the construction, and the other two F-factors to
    the case's own plan, soil and climate.
    """

    name: str
    area: float
    perimeter: float
    f_factor: float
    f_factor_steady: float
    psi: float
    psi_outside: float
    f_rsi: float
    f_rsi_corner: float | None
    iso13370: FormulaFigures
    plain_floor: PlainFloor
    f_factor_rated: float = math.nan


@dataclass(frozen=True)
class Rating:
    """The ratings of a case's foundations.

    `junctions` are in the soil of the U-values. `ground_by_room` has twelve °C for each room.
    """

    name: str
    foundations: tuple[FoundationRating, ...]
    warnings: tuple[str, ...]
    junctions: tuple[Junction, ...] = field(repr=False, compare=False)
    ground_by_room: Mapping[str, tuple[float, ...]] = field(default_factory=dict)
    case: Case | None = field(default=None, repr=False, compare=False)

    def __repr__(self) -> str:
        factors = listed([f"{one.f_factor_rated:.3f}" for one in self.foundations])
        return one_line("Rating", self.name, f"a rated F-factor of {factors} W/mK", self.warnings)

    def _repr_html_(self) -> str:
        units = Units.named(self.case.units if self.case else "si")
        return "".join(
            html_table(
                one.name or self.name or "Foundation",
                *figure_table(one, units),
                units.warnings(self.warnings if one is self.foundations[-1] else ()),
            )
            for one in self.foundations
        )

    def as_dict(self) -> dict[str, Any]:
        """Give what `rate --json` prints."""
        foundations = [asdict(foundation) for foundation in self.foundations]
        found = {"name": self.name, "foundations": foundations, "warnings": list(self.warnings)}
        rooms = {"ground_by_room": dict(self.ground_by_room)} if self.ground_by_room else {}
        return found | rooms


def figure_table(rating: FoundationRating, units: Units) -> tuple[list[str], list[list[str]]]:
    rows = []
    for key, (title, unit, decimals) in _FIGURES.items():
        solved, formula = getattr(rating, key), getattr(rating.iso13370, key, None)
        if solved is None:
            continue
        cells = [units.number(solved, unit, decimals), "", ""]
        if formula is not None:
            apart = f"{formula - solved:+z.2f}"
            if key.startswith("psi"):
                apart = units.number(formula - solved, unit, decimals)
            elif unit != "months":
                apart = f"{formula / solved - 1:+z.0%}" if solved else ""
            cells[1:] = units.number(formula, unit, decimals), apart
        rows.append([", ".join(filter(None, (title, units.name(unit)))), *cells])
    return ["", "Solved", "ISO 13370", "Difference"], rows


@shows_progress
def rate(case: Case, *, corner: bool = True, progress: Progress | None = None) -> Rating:
    """Rate each kind of side of each foundation that has an exposed edge, on its own.

    The solver does so whatever the case's engine, which gives only the monthly ground temperatures.
    Where the case states no soil, all but the site's F-factors and those temperatures take that of
    ISO 13370. Without `corner`, the one 3-D solve is left out.
    """
    case = engine_named(case.engine).settled(case)
    measured, warnings = detached(case), list(case.warnings)
    if case.period.is_given:
        warnings.append(ONLY_RUN_FOLLOWS)
    on_site = [
        Junction(part) for n in range(len(case.foundations)) for part in drawn_kinds(measured, n)
    ]
    if not any(junction.part.foundation.exposed_share for junction in on_site):
        raise InputError("no foundation has an exposed edge to rate")
    if is_unknown := not ("conductivity" in case.soil.stated or case.soil.kind):
        warnings.append(
            f"the case states no soil. U, ψ, fRsi and the ISO 13370 figures take the standard's "
            f"{Soil(kind=UNKNOWN_SOIL).conductivity} W/mK; the site's F-factors and the ground "
            f"temperatures take {case.soil.conductivity:g} W/mK, as run does"
        )
    floors, of_the_run = plain_floors(case, on_site)
    ratings, junctions = [], []
    for number, (site, floor) in enumerate(zip(on_site, floors, strict=True)):
        if progress:
            progress(f"Rating {site.part.label}", number / len(on_site))
        foundation, notes = site.part.foundation, list(site.part.notes)
        if foundation.exposed_share:
            junctions.append(
                site.in_soil(replace(case.soil, kind=UNKNOWN_SOIL)) if is_unknown else site
            )
            with located(site.part.label):
                ratings.append(_rated(junctions[-1], site, floor, corner, notes))
            if unused := foundation.given("pony_wall", "openings", "floor_heating"):
                notes.append(f"the section is rated without its {' and '.join(unused)}")
        else:
            notes.append("it has no exposed edge, so it is not rated")
        warnings += placed(site.part.label, notes)
    by_room = {
        j.part.room: f.monthly_ground for j, f in zip(on_site, floors, strict=True) if case.rooms
    }
    said = tuple(map(str, merged([*warnings, *of_the_run])))
    return Rating(case.name, tuple(ratings), said, tuple(junctions), by_room, case)


def _rated(
    junction: Junction, site: Junction, floor: PlainFloor, corner: bool, notes: list[str]
) -> FoundationRating:
    steady, to_ground, periodic = figures = figures_of(junction)
    f_factors = site_f_factors(site, figures if site is junction else figures_of(site))
    f_rsi = coldest_spot(junction, grading_of(junction)).f_rsi
    # The section stands for all the plan, of which only a share may be of its kind.
    share = junction.part.kind.share
    return FoundationRating(
        steady.u_value,
        steady.wall_u_value,
        share * junction.perimeter * to_ground,
        *periodic.times(share),
        name=junction.part.title,
        area=share * junction.area,
        perimeter=share * junction.perimeter,
        f_factor=f_factors.in_season,
        f_factor_steady=f_factors.steady,
        f_factor_rated=rated_f_factor(junction),
        psi=steady.psi,
        psi_outside=steady.psi_outside,
        f_rsi=f_rsi,
        f_rsi_corner=f_rsi - corner_drop(junction, GRADINGS["normal"]) if corner else None,
        iso13370=_by_formula(junction, junction.perimeter * to_ground, notes),
        plain_floor=floor,
    )


def _by_formula(junction: Junction, solved: float, notes: list[str]) -> FormulaFigures:
    """`solved` is the whole plan's W/K, but for its walls above grade."""
    inside, outside = (
        by_hand(junction, face) for face in (junction.inside_face, junction.outside_face)
    )
    notes += inside.notes
    # By outside dimensions the walls reach down to the floor's underside.
    length = junction.plan_at(junction.outside_face)[1]
    deeper = (outside.wall_u_value or junction.storey_u_value) * junction.floor_thickness
    psi, share = (solved - inside.steady) / junction.perimeter, junction.part.kind.share
    return FormulaFigures(
        inside.u_value,
        inside.wall_u_value,
        share * inside.steady,
        *inside.periodic.times(share),
        psi=psi,
        psi_outside=(solved - outside.steady) / length - deeper,
    )
