"""Rooms that share one ground, and heated floors.

A bare slab of 27.7 × 18.5 m is cut into rooms at one temperature, and set beside the uncut slab.
The office has four perimeter zones and a core.

The strip is endless, lies on deep soil, and has a floor whose resistance equals that of a depth d
of soil. Its references are a spectral solution of our own, in W/mK over the soil's conductivity.
`2d` has no path between a strip's left and right halves, and warns of it, so it is tried only on
the core, which is the strip's middle half.

The heated floor has no exposed edge, so its reference is the 1-D answer.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from basesimp.adapters.engines import build_model, estimate
from basesimp.description.case import Case, SolverOptions
from basesimp.description.construction import Construction, FloorInsulation, StoreyAbove
from basesimp.description.foundation import FloorHeating, Foundation
from basesimp.description.room import Room
from basesimp.description.site import Films, Soil
from basesimp.dynamics.linear_model import LinearModel
from basesimp.tables import table_rows
from basesimp.year import OMEGA

from .check import DATA, Check, london, typical
from .layouts import box, chequered, office, site

_SLAB = typical("SCN_1", length=27.7, width=18.5)
_STRIP_WIDTH, _STRIP_LENGTH = 40.0, 10.0


def checks() -> Iterator[Check]:
    yield from _cut_slabs()
    rows = [
        {key: float(text) for key, text in row.items()}
        for row in table_rows(DATA / "strip-rooms.csv")
    ]
    for engine in ("3d", "2d"):
        flows = [_strip_flows(row["d_over_B"], engine) for row in rows]
        for name in flows[0]:
            errors = [
                100 * (ours[name] / row[name] - 1) for ours, row in zip(flows, rows, strict=True)
            ]
            labels = (
                "rooms",
                f"strip in {engine}, d/B of 0.05–2",
                f"{name.replace('_', ' ')}, worst %",
            )
            yield Check.near(labels, max(errors, key=abs), 0, 2)
        yield _reciprocity(engine)
        yield _heated_floor(engine)


def _cut_slabs() -> Iterator[Check]:
    whole = {
        engine: estimate(Case(foundations=(_SLAB,), climate=london(), engine=engine)).annual.total
        for engine in ("2d", "3d")
    }
    cuts = {f"{n * m} rooms": chequered(27.7, 18.5, n, m) for n, m in ((2, 1), (3, 3), (5, 5))}
    for name, outlines in (cuts | {"office": office()}).items():
        losses = {}
        for engine, uncut in whole.items():
            rooms = estimate(site(_SLAB, outlines, engine=engine))
            losses[engine] = [one.shape_factors.below_grade_average for one in rooms.foundations]
            labels = ("rooms", f"{name} in {engine}", "annual loss against the uncut slab's, GJ")
            yield Check.near(labels, rooms.annual.total, uncut, 0.01 * uncut)
        errors = 100 * (np.divide(losses["2d"], losses["3d"]) - 1)
        yield Check.near(
            ("rooms", name, "worst room, 2d against 3d, %"), max(errors, key=abs), 0, 10
        )


def _strip_flows(thickness_ratio: float, engine: str) -> dict[str, float]:
    conductivity, quarter = 20.0, _STRIP_WIDTH / 4
    bare = Construction(wall="none", floor="soil", storey_above=StoreyAbove("none", thickness=0.02))
    slab = Foundation(construction=bare, length=1, width=1, depth=0.0)
    case = site(
        slab,
        {
            name: box(n * quarter, 0, (n + 1) * quarter, _STRIP_LENGTH)
            for n, name in enumerate("abcd")
        },
        engine=engine,
        soil=Soil(conductivity, 1000.0),
        films=Films(floor=conductivity / (thickness_ratio * _STRIP_WIDTH)),
        solver=SolverOptions(far_field=1000.0),
    )
    endless = tuple(replace(one, unexposed_edges=(1, 3)) for one in case.foundations)
    linear = build_model(replace(case, foundations=endless)).linear
    between = _between_rooms(linear, "abcd", 0.0).real / (conductivity * _STRIP_LENGTH)
    flows = {
        "total": between.sum(),
        "core_with_all_warm": between[1:3].sum(),
        "perimeter_with_core_warm": between[::3, 1:3].sum(),
    }
    halves = {"left_left": between[:2, :2].sum(), "left_right": between[2:, :2].sum()}
    return flows | halves if engine == "3d" else flows


def _between_rooms(linear: LinearModel, rooms: str | list[str], frequency: float) -> np.ndarray:
    """Find the W/K out of each room, by row, for the temperature of each, by column."""
    rows = [linear.rows[f"{room}.Q_total"] for room in rooms]
    columns = [linear.columns[f"{room}.T_air"] for room in rooms]
    return np.asarray(linear.transfer(np.array([frequency]))[0][np.ix_(rows, columns)])


def _reciprocity(engine: str) -> Check:
    outlines = {"hall": box(0, 0, 3, 8), "kitchen": box(3, 0, 12, 3), "lounge": box(3, 3, 9, 8)}
    # Reciprocity holds on any grid, so the quickest will do.
    case = site(typical("BCIN_1"), outlines, engine=engine, solver=SolverOptions("coarse"))
    linear, worst = build_model(case).linear, 0.0
    for frequency in (0.0, OMEGA, 365 * OMEGA):
        flows = _between_rooms(linear, list(outlines), frequency)
        worst = max(worst, np.abs(flows - flows.T).max() / np.abs(np.diag(flows)).min())
    labels = ("rooms", f"three unlike rooms in {engine}", "departure from reciprocity")
    return Check.near(labels, worst, 0, 1e-9)


def _heated_floor(engine: str) -> Check:
    built = Construction(wall="none", below_floor_insulation=FloorInsulation(1.0))
    floor = Foundation(
        construction=built,
        length=60,
        width=40,
        exposed_perimeter=0,
        floor_heating=FloorHeating(20.0),
    )
    soil, rooms = Soil(water_table=8.0), (Room("hall"),)
    case = Case(foundations=(floor,), climate=london(), soil=soil, engine=engine, rooms=rooms)
    result = build_model(case).run()
    assert result.heated_floors
    up, down = 1 / 8 + 0.05 / 1.73, 0.05 / 1.73 + 1.0 + (8 - 0.2) / 0.85
    labels = ("rooms", f"heated floor in {engine}", "share lost downwards, %")
    exact = 100 * up / (up + down)
    return Check.near(labels, 100 * result.heated_floors.lost_share, exact, 0.01 * exact)
