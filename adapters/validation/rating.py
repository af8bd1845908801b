"""`basesimp rate` against ISO 13370 and a table of F-factors.

The hand formulas are set beside the tables of the UK's Approved Document L (2002), and the solved
U-values beside those formulas. The F-factors are those of Washington Administrative Code
51-11C-61061, for a 6 in slab whose underside is at grade, on soil of 1.30 W/mK. That table does not
state its plan, films or covering. Ours are the [rated F-factors](rating.md#f-factors), under our
standard wall, with edge insulation that laps the wall by 0.1 m. This comparison is not blind: the
heating season's definition and the lap were both chosen after earlier comparisons with the table.
The steady F-factor is about 40 % above it.

For basements the formulas share the loss differently between floor and wall, so those two are
checked for sign alone, and their sum against 15 %. [Ratings](rating.md#beside-iso-13370) has the
cause.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.stats import spearmanr

from basesimp.adapters.studies.rating import FoundationRating, rate
from basesimp.correlations import iso13370
from basesimp.description.case import Case
from basesimp.description.construction import (
    Construction,
    FloorInsulation,
    Insulation,
    Layer,
    Skirt,
    WallInsulation,
)
from basesimp.description.foundation import Foundation
from basesimp.description.site import Soil
from basesimp.solver.geometry.mesh import section_mesh
from basesimp.solver.rating.figures import Grid, grading_of, steady_figures
from basesimp.tables import DATA as CORE_DATA
from basesimp.tables import table_rows
from basesimp.units import FOOT, R_VALUE

from .check import DATA, Check, london, typical

_SLAB = 0.5 * FOOT


def checks() -> Iterator[Check]:
    rows = table_rows(DATA / "iso13370-tables.csv")
    errors = [
        _tabulated(r["table"], float(r["x"]), float(r["y"])) - float(r["published"]) for r in rows
    ]
    labels = ("rating", f"ISO 13370's formulas, {len(rows)} tabulated values", "worst difference")
    yield Check.near(labels, max(errors, key=abs), 0, 0.01)
    yield from _u_values()
    yield from _f_factors()
    changes = [
        _change_of_psi(typical(name))
        for name in ("SCN_1", "SCB_25", "SCB_9", "BCIN_1", "BCEN_2", "BCNN_2")
    ]
    labels = ("rating", "six systems", "worst change of ψ on doubling the grid, W/mK")
    yield Check.near(labels, max(changes, key=abs), 0, 0.005)


def _tabulated(table: str, x: float, y: float) -> float:
    """Compute an entry of a table by ISO 13370, for its soil of 1.5 W/mK and wall of 0.3 m."""
    thickness = iso13370.floor_thickness(1.5, x if table == "C1" else 0.0, 0.3)
    if table in ("C2", "C3"):
        return iso13370.edge_psi(1.5, thickness, y * (2 if table == "C3" else 1), x)
    return iso13370.floor_u_value(1.5, 2 / y, thickness, x if table == "C5" else 0.0)


def _rated(foundation: Foundation, soil: float) -> FoundationRating:
    case = Case(foundations=(foundation,), climate=london(), soil=Soil(soil))
    return rate(case, corner=False).foundations[0]


def _u_values() -> Iterator[Check]:
    found: dict[str, list[float]] = {}
    for width, rsi, soil in ((6.0, 0.0, 2.0), (6.0, 2.5, 1.5), (12.0, 0.0, 1.5), (20.0, 1.0, 2.0)):
        sheet = FloorInsulation(rsi)
        slab = Foundation(
            construction=Construction(wall="none", below_floor_insulation=sheet),
            length=1.5 * width,
            width=width,
        )
        built = Construction(
            wall="concrete", below_floor_insulation=sheet, interior_insulation=WallInsulation(rsi)
        )
        one, other = (
            _rated(f, soil)
            for f in (slab, replace(slab, construction=built, height=2.5, depth=2.0))
        )
        hand, buried = other.iso13370, 2.0 * other.perimeter / other.area
        walls = (other.wall_u_value or 0.0, hand.wall_u_value or 0.0)
        ratios = {
            "slabs": one.u_value / one.iso13370.u_value,
            "basement floors": other.u_value / hand.u_value,
            "buried walls": walls[0] / walls[1],
            "basements, floor and wall together": (other.u_value + buried * walls[0])
            / (hand.u_value + buried * walls[1]),
        }
        for name, ratio in ratios.items():
            found.setdefault(name, []).append(100 * (ratio - 1))
    for name, apart in found.items():
        labels = ("rating", f"plain {name}", "solved U-value against the formula at worst, %")
        worst, each = max(apart, key=abs), ", ".join(f"{a:+.1f}" for a in apart)
        if sign := {"basement floors": -1, "buried walls": 1}.get(name):
            yield Check(*labels, worst, 0, None, all(sign * a > 0 for a in apart), each)
        else:
            yield Check.near(labels, worst, 0, 10 if name == "slabs" else 15, each)


def _f_factors() -> Iterator[Check]:
    rows = table_rows(CORE_DATA / "f-factors.csv")
    ours = [
        _rated(_tabled_slab(r["insulation"], float(r["R_ip"]) * R_VALUE), 1.3).f_factor_rated
        for r in rows
    ]
    theirs = [float(row["F_W_mK"]) for row in rows]
    apart, case = 100 * (np.divide(ours, theirs) - 1), f"{len(rows)} F-factors"
    median, worst = float(np.median(np.abs(apart))), float(np.abs(apart).max())
    aims = "met" if median < 8 and worst < 15 else "**missed**"
    note = f"from {apart.min():+.0f} to {apart.max():+.0f}; "
    note += f"our aim of 8 %, and 15 % at worst, is {aims}"
    yield Check.near(("rating", case, "median difference, %"), median, 0, 15, note)
    yield Check.near(("rating", case, "rank correlation"), spearmanr(ours, theirs)[0], 1, 0.05)


def _tabled_slab(kind: str, rsi: float) -> Foundation:
    built = Construction(
        wall="none",
        floor=(Layer(_SLAB, material="concrete"),),
        slab_above_grade=_SLAB,
        insulation_lap=0.1,
    )
    reach = FOOT * float(kind[0]) if kind[0].isdigit() else 0.0
    if "horizontal" in kind:
        built = replace(built, below_floor_insulation=FloorInsulation(rsi, width=reach))
    elif "vertical" in kind:
        built = replace(
            built, thermal_break=Insulation(rsi), vertical_skirt=Skirt(rsi, length=reach - _SLAB)
        )
    elif "full" in kind:
        edge = Insulation(10 * R_VALUE)
        built = replace(built, below_floor_insulation=FloorInsulation(rsi), thermal_break=edge)
    return Foundation(construction=built, length=45 * FOOT, width=30 * FOOT)


def _change_of_psi(foundation: Foundation) -> float:
    rating = rate(Case(foundations=(foundation,), climate=london()), corner=False)
    (junction,) = rating.junctions
    doubled = grading_of(junction).refined(2)
    built = Grid(section_mesh(junction.section(), doubled))
    return steady_figures(junction, built, doubled).psi - rating.foundations[0].psi
