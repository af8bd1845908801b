"""The IEA BESTEST ground-coupled slabs (Neymark and Judkoff 2008), by `3d` at its default grid.

Each is written as a case file and run as a user would, but for GC10a, whose edge has a temperature
ramp that no case describes. Steady flows and annual sums pass within 1 % of the analytical value,
or of the mean of TRNSYS, FLUENT and MATLAB, or inside those three models' spread. Peaks are judged
in the same way against the middle of their spread, and lags pass within a day of it. The reference
values are second-hand: steady ones from Kiva's tests, periodic ones from a public ASHRAE 140 run
report.
"""

import cmath
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from basesimp.adapters.engines import build_model
from basesimp.adapters.files.toml_file import Document, toml_text
from basesimp.adapters.formats.case_file import read_case
from basesimp.description.materials import Material
from basesimp.description.site_plan import SitePlan
from basesimp.solver.geometry.grid import GRADINGS
from basesimp.solver.geometry.section import INF, Boundary, Region, Section, Space
from basesimp.solver.geometry.solid import Solid
from basesimp.solver.numerics.network import assemble
from basesimp.solver.numerics.sparse_solver import Solver
from basesimp.tables import table_rows
from basesimp.year import DAY, HOUR, HOUR_ENDS, HOURS, OMEGA

from .check import DATA, Check

# In m and °C: the adiabatic strip around the slab, and the temperatures inside and outside.
_STRIP, _INSIDE, _OUTSIDE = 0.24, 30.0, 10.0
# In W/m²K and m. They stand for a surface that is held, and for soil without end.
_HELD, _ENDLESS = 1e6, 1000.0
_COLDEST = 14 * DAY + 4 * HOUR
# The outdoor temperature's two cycles: times a year, amplitude in K, and coldest time.
_CYCLES = ((1, 6.0, 15 * DAY - DAY / 2), (365, 2.0, 4 * HOUR))


def checks() -> Iterator[Check]:
    rows = table_rows(DATA / "bestest.csv")
    for row in rows:
        name, models = row["case"], [float(row[model]) for model in ("trnsys", "fluent", "matlab")]
        if row["analytical"]:
            exact, flow = float(row["analytical"]), _with_a_ramp(row)
            yield Check.near(("bestest", name, "steady loss, W"), flow, exact, 0.01 * exact)
            continue
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder) / f"{name}.toml").write_text(toml_text(case_tables(row)), "utf-8")
            flows = build_model(read_case(path)).run().hourly["Q_total"]
        if row["quantity"] == "steady_W":
            yield _against(name, "steady loss, W", flows.mean(), models)
            continue
        yield _against(name, "annual loss, kWh", flows.mean() * HOURS / 1000, models)
        yield _against(
            name, "peak, W", flows.max(), [float(row[f"peak_W_{e}"]) for e in ("low", "high")]
        )
        low, high = (float(row[f"peak_lag_h_{end}"]) for end in ("low", "high"))
        lag, note = (HOUR_ENDS[flows.argmax()] - _COLDEST) / HOUR, f"models {low:g}–{high:g}"
        yield Check.near(
            ("bestest", name, "lag, h"), lag, (low + high) / 2, (high - low) / 2 + 24, note
        )


def case_tables(row: dict[str, str]) -> Document:
    """Build a case's tables from its row of the BESTEST table.

    The strip is the adiabatic top of a storey's stub, so the plan is larger by it.
    """
    inside, outside = (
        float(row[f"{side}_film"].replace("fixed", str(_HELD))) for side in ("inside", "outside")
    )
    waves = [0j] * 365
    for order, amplitude, coldest in _CYCLES if row["quantity"] != "steady_W" else ():
        waves[order - 1] = -cmath.rect(amplitude, order * OMEGA * coldest)
    air = {"mean": _OUTSIDE, "cos": [w.real for w in waves], "sin": [w.imag for w in waves]}
    built = {
        "wall": "none",
        "floor": "soil",
        "storey_above": {"veneer": "none", "thickness": _STRIP},
    }
    sizes = {side: float(row[side]) + 2 * _STRIP for side in ("length", "width")}
    return {
        "engine": "3d",
        "foundation": sizes | {"depth": 0.0, "construction": built},
        "soil": {
            "conductivity": float(row["soil_conductivity"]),
            "water_table": float(row["deep_boundary"]),
        },
        "films": {"floor": inside, "outside": outside},
        "surface": {"boundary": "air"},
        "solver": {"far_field": float(row["far_field"]) - _STRIP},
        "climate": {"air": air, "ground": "air"},
        "indoor": {"temperature": _INSIDE},
    }


def _against(case: str, quantity: str, value: float, models: list[float]) -> Check:
    mean, low, high = float(np.mean(models)), min(models), max(models)
    tolerance = max(0.01 * mean, high - mean if value > mean else mean - low)
    note = f"{value / mean - 1:+.2%}; models {low:g}–{high:g}"
    return Check.near(("bestest", case, quantity), value, mean, tolerance, note)


def _with_a_ramp(row: dict[str, str]) -> float:
    length, width = float(row["length"]), float(row["width"])
    regions = (
        Region((-INF, INF), (-INF, 0), Material("soil", float(row["soil_conductivity"]), 1, 1)),
        Region((-INF, INF), (-INF, -_ENDLESS), Space(Boundary("deep"), None), detailed=False),
        Region((-INF, 0), (0, INF), Space(None, Boundary("floor"))),
        Region((0, _STRIP), (0, INF), Space(None, Boundary("strip"))),
        Region((_STRIP, INF), (0, INF), Space(None, Boundary("ground"))),
    )
    section = Section((-width / 2, _ENDLESS), (-_ENDLESS - 0.001, 0.001), regions)
    plan = SitePlan.of_rectangle(0, length, width, 2 * (length + width))
    network = assemble(mesh := Solid(plan, {0: section}, GRADINGS["normal"]).mesh())
    floor, ramp = (
        network.drive("floor"),
        network.faces.named("strip") * (1 - network.faces.x / _STRIP),
    )
    field = Solver(network).shifted(0, 1e-9)(
        floor + network.by_cell(ramp * network.face_conductances())
    )
    return float((_INSIDE - _OUTSIDE) * mesh.copies * floor @ (1 - field))
