"""A rating as one HTML page, with what a checker needs to repeat it."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from basesimp.adapters.assessing.ranges import CONDUCTIVITIES
from basesimp.adapters.engines import SECTION
from basesimp.adapters.files.writing import PAGE_TYPES, PathLike, check_output
from basesimp.adapters.formats.site_text import range_in_words
from basesimp.adapters.formats.units import Units
from basesimp.adapters.studies.rating import UNKNOWN_SOIL, FoundationRating, Rating, figure_table
from basesimp.correlations.iso13370 import FLOOR_FILM, OUTSIDE_FILM, WALL_FILM
from basesimp.description.case import Case
from basesimp.description.site import Soil, annual_mean
from basesimp.description.soil_kinds import soil_named
from basesimp.solver.geometry.mesh import section_mesh
from basesimp.solver.geometry.section import Section
from basesimp.solver.linear.temperatures import Snapshot
from basesimp.solver.rating import rated_conditions as rated
from basesimp.solver.rating.figures import (
    INSIDE,
    OUTSIDE,
    Grid,
    Spot,
    coldest_spot,
    figures_of,
    grading_of,
    steady_figures,
)
from basesimp.solver.rating.junction import MOULD_FILM, Junction
from basesimp.year import DAY

from .dimensions import draw_dimensions, length_in_words
from .inputs import material_table, size_table
from .page import image, packed, write_page
from .pictures import draw_isotherms, draw_section
from .plan_drawing import draw_plan
from .rating_text import Table, ground_table, plain_floor_in_words
from .scene import plans_of, scene_of

# In °C. The pictures show this room over outdoor air at 0 °C.
_ROOM = 20.0
_FLOW_LINES, _MOST_PLANS = 20, 8
_MIDWINTER = 31.5 * DAY


def write_rating(rating: Rating, path: PathLike, units: str = "si") -> Path:
    """Write a rating as an HTML page. `units` is `si` or `ip`, for tables and drawings."""
    check_output(path, *PAGE_TYPES)
    shown, pairs = Units.named(units), zip(rating.foundations, rating.junctions, strict=True)
    chapters, title = [_chapter(*pair, shown) for pair in pairs], rating.name or "Foundation"
    return write_page(
        path,
        "rating.html.j2",
        title=title,
        chapters=chapters,
        warnings=shown.warnings(rating.warnings),
        conditions=_rated_conditions(shown),
        **_building(rating.case, shown),
    )


def _rated_conditions(units: Units) -> str:
    length, width = (length_in_words(side, units) for side in (rated.LENGTH, rated.WIDTH))
    soil = units.text(annual_mean(rated.SOIL.conductivity), "W/mK", 2)
    return f"a plan of {length} by {width} and soil of {soil}, in the climate of London, Ontario"


def _building(case: Case | None, units: Units) -> dict[str, Any]:
    """The plans, and the view with the floor of the case's own site in `2d`."""
    if case is None:
        return {"scene": None}
    case = SECTION.prepared(case)
    scene = scene_of(case, SECTION.build(case), _MIDWINTER, units)
    plans = [image(draw_plan, case, plan, units) for plan in plans_of(case)[:_MOST_PLANS]]
    return {"scene": (packed(scene), scene["date"]), "plans": plans}


def _chapter(rating: FoundationRating, junction: Junction, units: Units) -> dict[str, Any]:
    section, grading, part = junction.section(), grading_of(junction), junction.part
    built = Grid(section_mesh(section, grading))
    mould = Grid(section_mesh(junction.section(for_mould=True), grading))
    spot = mould.coldest()
    inside, outside, coldest = (units.text(t, "°C", 1) for t in (_ROOM, 0.0, _ROOM * spot.f_rsi))
    isotherms = (
        f"Isotherms with {inside} inside and {outside} outside. The coldest spot is at {coldest}"
    )
    pictures = [
        ("The section, to scale", image(_draw_junction, junction, units)),
        (isotherms, image(_draw_coldest, section, mould, spot, units)),
        (
            "Heat flow: as much passes between each line and the next",
            image(_draw_flow, section, built, units),
        ),
    ]
    return {
        "name": rating.name,
        "answers": _answers(rating, junction, units),
        "soil": _soil(part.case.soil, units),
        "figures": figure_table(rating, units),
        "pictures": pictures,
        "sizes": size_table(part, units),
        "materials": material_table(junction.shape, units),
        "boundaries": _boundaries(junction, section, units),
        "convergence": _convergence(junction, units),
        "plain_floor": plain_floor_in_words(rating, units),
        "ground": ground_table(rating, units),
    }


def _answers(
    rating: FoundationRating, junction: Junction, units: Units
) -> list[tuple[str, str, str]]:
    """List the main figures. Those that depend on an unstated soil come with their range."""
    soil, ranges = junction.part.case.soil, {"u_value": "", "psi": ""}
    if soil.kind == UNKNOWN_SOIL and "conductivity" not in soil.stated:
        ends = [
            figures_of(junction.in_soil(replace(soil, conductivity=k))).steady
            for k in CONDUCTIVITIES
        ]
        on_soil = range_in_words("soil.conductivity", CONDUCTIVITIES, units)
        for key, unit in (("u_value", "W/m²K"), ("psi", "W/mK")):
            low, high = (units.number(getattr(end, key), unit, 3) for end in ends)
            ranges[key] = f"{low} to {high} on soil of {on_soil}"
    return [
        ("Rated F-factor", units.text(rating.f_factor_rated, "W/mK", 3), ""),
        ("Floor U-value", units.text(rating.u_value, "W/m²K", 3), ranges["u_value"]),
        ("ψ by inside dimensions", units.text(rating.psi, "W/mK", 3), ranges["psi"]),
        (
            "Lowest surface temperature factor, fRsi",
            f"{rating.f_rsi_corner or rating.f_rsi:.2f}",
            "",
        ),
    ]


def _soil(soil: Soil, units: Units) -> str:
    origin = "as given"
    if soil.kind and "conductivity" not in soil.stated:
        named, source = soil_named(soil.kind)
        origin = f"{source}'s value for {named.name}"
    return f"{units.text(annual_mean(soil.conductivity), 'W/mK', 2)}, {origin}"


def _draw_junction(axes: Axes, junction: Junction, units: Units) -> None:
    draw_section(axes, junction.section(), "", units)
    draw_dimensions(axes, junction.shape, units)


def _boundaries(junction: Junction, section: Section, units: Units) -> Table:
    resistances = {
        "Inside the walls": WALL_FILM,
        "On the floor": FLOOR_FILM,
        "Inside, for fRsi": MOULD_FILM,
        "Outside, on the wall and the ground": OUTSIDE_FILM,
    }
    cuts = {
        "Adiabatic cut, from the wall's inside face": junction.breadth / 2,
        "Adiabatic cut, from the wall's outside face": section.x[1],
        "Adiabatic cut, below grade": junction.depth + section.x[1],
        "Adiabatic cut, above grade": section.y[1],
    }
    rows = [[title, units.text(rsi, "m²K/W", 2)] for title, rsi in resistances.items()]
    rows += [[title, units.text(length, "m", 2)] for title, length in cuts.items()]
    above = units.text(junction.above_grade_conductance, "W/mK", 3)
    return ["Boundary", "Resistance or distance"], [
        *rows,
        ["U·height taken off for the walls above grade", above],
    ]


def _convergence(junction: Junction, units: Units) -> Table:
    rows = []
    for title, factor in (
        ("Half the cells each way", 0.5),
        ("As rated", 1),
        ("Twice the cells each way", 2),
    ):
        grading = grading_of(junction).refined(factor)
        built = Grid(section_mesh(junction.section(), grading))
        steady = steady_figures(junction, built, grading)
        lost, found = built.flow(INSIDE, built.steady), -built.flow(OUTSIDE, built.steady, room=0.0)
        flows = (units.number(value, "W/mK", 4) for value in (steady.conductance, steady.psi))
        f_rsi = coldest_spot(junction, grading).f_rsi
        rows.append(
            [title, f"{steady.cells:,}", *flows, f"{f_rsi:.3f}", f"{abs(found / lost - 1):.0e}"]
        )
    unit = units.name("W/mK")
    return ["Grid", "Cells", f"Conductance, {unit}", f"ψ, {unit}", "fRsi", "Imbalance"], rows


def _draw_coldest(axes: Axes, section: Section, grid: Grid, spot: Spot, units: Units) -> None:
    snapshot = Snapshot.of(0, grid.mesh.axes[0], grid.mesh.axes[1], _ROOM * grid.temperatures)
    draw_isotherms(axes, section, snapshot, [snapshot], units)
    axes.plot(spot.x, spot.y, "o", color="black", fillstyle="none", markersize=9)
    axes.set_title(f"fRsi = {spot.f_rsi:.2f}")


def _draw_flow(axes: Axes, section: Section, grid: Grid, units: Units) -> None:
    draw_section(axes, section, "", units)
    stream = grid.stream_function()
    levels = np.linspace(0, np.nanmax(stream), _FLOW_LINES + 1)[1:-1]
    axes.contour(
        *grid.mesh.axes, stream.T, levels, colors="black", linewidths=0.5, linestyles="solid"
    )
