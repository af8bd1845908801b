"""The `2d` engine against BASESIMP, in annual loss, over NRCan's 145 systems.

Each is 12 × 8 m, in London's monthly climate at 20 °C, with the water table at 8 m. The two were
derived independently: BASECALC's materials, films and details are not published, and ours are
handbook values. The causes given for the larger differences are likely ones, not proven.

Nine systems in ten must agree within 18 %. The correlations use BASECALC's corner factors, while
`2d` follows the plan and lies a few per cent above `3d`. That widens the differences, since `2d` is
mostly the higher already.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from basesimp.adapters.engines import estimate
from basesimp.correlations.caveats import BUILD_UP_SPREAD, KNOWN_DIFFERENCES
from basesimp.description.case import Case
from basesimp.description.construction import (
    INSULATION_PLACES,
    WALL_PLACES,
    Construction,
    FloorInsulation,
    Insulation,
    Skirt,
    WallInsulation,
)
from basesimp.description.foundation import Foundation
from basesimp.description.site import Soil
from basesimp.description.systems import NRCAN, System, builtin_systems

from .check import Check, london, typical

# Soil conductivity, RSI and depth: HOT2000's three soils, each with another basement.
_SETTINGS = ((0.85, 2.72, 2.0), (1.275, 2.5, 1.75), (1.9, 3.5, 1.2))
# In %. A system that is further than this from the solver warns of it.
_FAR = 15


def checks() -> Iterator[Check]:
    worst: dict[str, float] = {}
    for conductivity, rsi, depth in _SETTINGS:
        differences = differences_at(conductivity, rsi, depth)
        for system, difference in differences.items():
            worst[system.name] = max(worst.get(system.name, 0.0), difference, key=abs)
        median, ninth = np.percentile(np.abs(list(differences.values())), [50, 90])
        name = f"soil {conductivity} W/mK, RSI {rsi}, depth {depth} m"
        yield Check.near(("systems", name, "median difference, %"), median, 0, 8)
        outliers: dict[str, list[str]] = {}
        for system, difference in differences.items():
            if abs(difference) > _FAR:
                entry = f"{system.name} {difference:+.0f} %"
                outliers.setdefault(_likely_cause(system), []).append(entry)
        note = " ".join(f"{', '.join(names)}: {cause}." for cause, names in outliers.items())
        note = note and f"Over 15 %: {note}"
        yield Check.near(("systems", name, "nine in ten within, %"), ninth, 0, 18, note)

    stale = max(
        abs(percent - KNOWN_DIFFERENCES[name]) if name in KNOWN_DIFFERENCES else abs(percent) - _FAR
        for name, percent in worst.items()
    )
    labels = (
        "systems",
        f"{len(KNOWN_DIFFERENCES)} systems that warn",
        "worst error of a warning, points",
    )
    yield Check.near(labels, stale, 0, 1)
    errors = np.abs(_built_up_differences())
    labels = ("systems", f"{errors.size} constructions of unlike RSI", "nine in ten within, %")
    note = f"median {np.median(errors):.0f}, worst {errors.max():.0f}"
    yield Check.near(labels, np.percentile(errors, 90), 0, BUILD_UP_SPREAD, note)


def differences_at(conductivity: float, rsi: float, depth: float) -> dict[System, float]:
    """Find the % by which the `2d` engine's loss exceeds the correlations', for each system."""
    systems = (system for system in builtin_systems() if system.source == NRCAN)
    return {s: _difference(typical(s.name, rsi, depth), conductivity) for s in systems}


def _difference(foundation: Foundation, conductivity: float) -> float:
    case = Case(foundations=(foundation,), climate=london(), soil=Soil(conductivity))
    return 100 * (
        estimate(replace(case, engine="2d")).annual.total / estimate(case).annual.total - 1
    )


def _built_up_differences() -> list[float]:
    """Find the % by which `2d` exceeds the correlations for random constructions.

    Each has two to five pieces, of RSI 0.5 to 5.
    """
    random, differences = np.random.default_rng(0), []
    for number in range(200):
        is_slab = number % 3 == 0
        places = [
            p for p in INSULATION_PLACES if not (p in WALL_PLACES if is_slab else "skirt" in p)
        ]
        pieces: dict[str, Any] = {}
        for place in random.choice(places, random.integers(2, 6), replace=False):
            kinds = {"interior": WallInsulation, "exterior": WallInsulation, "thermal": Insulation}
            kind = Skirt if "skirt" in place else kinds.get(place.split("_")[0], FloorInsulation)
            pieces[place] = kind(random.uniform(0.5, 5))
        built = Construction(wall="none" if is_slab else "concrete", **pieces)
        plain = typical("SCN_1" if is_slab else "BCNN_2")
        differences.append(_difference(replace(plain, system=None, construction=built), 1.275))
    return differences


def _likely_cause(system: System) -> str:
    layout = system.layout
    if layout.is_slab:
        return "the loss escapes at the slab's edge, whose details are not published"
    if layout.exterior_insulation == "to_0.6_below_grade":
        return "NRCan's coefficients act as if the insulation went deeper than described"
    if layout.exterior_insulation == "below_grade":
        return "bare concrete above grade dominates, and its film and conductivity are assumed"
    if layout.wall == "wood":
        return "the thickness and conductivity of the wood are assumed"
    return "the bridge at the foot of the wall depends on details that are not published"
