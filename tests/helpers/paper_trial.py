"""The BASESIMP paper's test of its correlations, against our solver. Benchmarks use it too."""

from dataclasses import replace

import numpy as np

from basesimp import Case, Climate, Foundation, Soil, builtin_systems
from basesimp.adapters import fit, read_case, run
from basesimp.solver.linear.engine import solved_shape_factors
from tests.helpers.support import BASEMENT, EXAMPLES, SLAB, case_of

# As cold as the paper's Edmonton: a mean of 2.5 °C, and some 5,700 degree-days.
COLD = Climate.from_monthly(2.5 - 15.5 * np.cos(2 * np.pi * np.arange(12) / 12))
SHIPPED = ("ICF_1", "ICF_2", "FPSS_1")
# As in the paper, a system is compared with a similar one whose insulation lies elsewhere.
SIMILAR = [
    ("NEW_BCIN_1", "NEW_BCEN_2"),
    ("NEW_BCIN_1", "ICF_1"),
    ("NEW_BCEN_2", "ICF_1"),
    ("ICF_1", "ICF_2"),
    ("NEW_SCB_25", "FPSS_1"),
]


def shipped():
    """Each system with the construction that it was fitted to."""
    folder = EXAMPLES / "systems"
    cases = {name: read_case(folder / f"{name}.toml") for name in SHIPPED}
    return {builtin_systems()[n]: case.foundations[0].construction for n, case in cases.items()}


def refitted(points):
    """The same for new fits to three of NRCan's constructions, over the default ranges."""
    found = {}
    for name in ("BCIN_1", "BCEN_2", "SCB_25"):
        foundation = replace(SLAB if name[0] == "S" else BASEMENT, system=name)
        system = fit(case_of(foundation), f"NEW_{name}", points=points).system
        found[system] = builtin_systems()[name].layout.construction(1.0)
    return found


def random_point(system, random):
    while True:
        at = {name: random.uniform(*span) for name, span in system.ranges.items()}
        if system.layout.is_slab or at["height"] >= at["depth"] + 0.1:
            return at | {"length": at["width"] * random.uniform(1, 2)}


def heating_loads(system, construction, at):
    """October–April GJ by the correlations, and by the solver's shape factors."""
    sizes = ("length", "width") + (() if system.layout.is_slab else ("height", "depth"))
    plan, soil = (
        {name: at[name] for name in sizes},
        Soil(at["soil_conductivity"], at["water_table"]),
    )
    by_row = Foundation(system=system.name, rsi=at["rsi"], **plan)
    table = replace(builtin_systems(), by_name=builtin_systems().by_name | {system.name: system})
    case = Case(foundations=(by_row,), climate=COLD, soil=soil, systems=table)
    described = Foundation(construction=construction.with_rsi(at["rsi"]), **plan)
    solved = Foundation(shape_factors=solved_shape_factors(replace(case, foundations=(described,))))
    cases = (case, replace(case, foundations=(solved,)))
    return np.array([run(case).heating_season.total for case in cases])


def load_errors(constructions, count=228):
    random, systems = np.random.default_rng(1997), list(constructions)
    chosen = [systems[n % len(systems)] for n in range(count)]
    loads = [heating_loads(s, constructions[s], random_point(s, random)) for s in chosen]
    return np.abs(np.diff(loads)).ravel()


def saving_errors(constructions):
    """The worst on a 12 × 8 m house in three soils: from RSI 1.5 to 3.5, and within `SIMILAR`."""
    thicker, moved = [], []
    for conductivity in (0.85, 1.275, 1.9):
        at = {"length": 12.0, "width": 8.0, "height": 2.5, "depth": 1.75, "water_table": 8.0}
        at["soil_conductivity"] = conductivity
        errors = {
            system.name: np.diff(
                [heating_loads(system, built, at | {"rsi": r}) for r in (1.5, 3.5)]
            )
            for system, built in constructions.items()
        }
        thicker += [np.abs(low - high) for low, high in errors.values()]
        moved += [np.abs(errors[first] - errors[second]) for first, second in SIMILAR]
    return np.max(thicker), np.max(moved)
