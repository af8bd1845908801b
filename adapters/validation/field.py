"""The `field` engine against the `2d` engine, Neumann's solution and its own energy balance.

With constant properties the engine adds almost nothing to the `2d` response, by design. So the
stepped field is also compared on its own, on a clock of ten minutes.

In Neumann's problem, soil at 5 °C with 25 % water has its surface held at −10 °C. It runs on the
`normal` grid and the default clock, with a freezing interval of 0.01 K. Before the days shown,
the front has crossed only a few cells and lags by 2 % or more.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from basesimp.adapters.engines import build_model
from basesimp.description.case import Case, SolverOptions
from basesimp.description.site import Freezing, Soil, Surface
from basesimp.solver.field.conditions import BOUNDARIES, Conditions
from basesimp.solver.field.conduction import Conduction
from basesimp.solver.field.engine import cells_of, field_model
from basesimp.solver.field.gauges import Gauges
from basesimp.solver.field.periodic import CHECKPOINT
from basesimp.solver.geometry.drawing import GROUND, ROOM, Earth
from basesimp.solver.geometry.grid import GRADINGS, frost_levels
from basesimp.solver.geometry.mesh import section_mesh
from basesimp.solver.geometry.section import INF, Boundary, Region, Section, Space
from basesimp.solver.numerics.network import assemble
from basesimp.year import DAY, HOURS, Floats

from .check import SETBACK, Check, changeable_london, london, rms, typical

_SOIL = Earth("soil", 1.2, 1600.0, 1500.0, 0)
_FREEZING = Freezing(water_content=0.25, conductivity=2.0, specific_heat=1100.0, interval=0.01)
_SURFACE, _INITIAL = -10.0, 5.0


def checks() -> Iterator[Check]:
    yield from _against_2d()
    days = (15, 30, 60, 120)
    for day, front in zip(days, _freezing_fronts(days), strict=True):
        exact = _neumann_front(day * DAY)
        labels = ("field", "Neumann", f"frost depth on day {day}, m")
        yield Check.near(labels, front, exact, 0.02 * exact, f"{front / exact - 1:+.2%}")
    labels = ("field", "a year with freezing", "worst energy imbalance, % of the year's loss")
    yield Check.near(labels, 100 * _imbalance(), 0, 0.1)


def _against_2d() -> Iterator[Check]:
    def percent_off(ours: Floats, exact: Floats) -> float:
        return float(100 * rms(ours - exact) / exact.mean())

    case = Case(foundations=(typical("BCIN_1"),), climate=london(), engine="field", indoor=SETBACK)
    linear = build_model(replace(case, engine="2d")).run().annual.total
    labels = ("field", "constant properties", "annual loss, GJ")
    yield Check.near(labels, build_model(case).run().annual.total, linear, 0.005 * linear)
    hourly = build_model(replace(case, engine="2d")).run().hourly["Q_total"]
    labels = ("field", "constant properties", "hourly RMS difference, %")
    yield Check.near(labels, percent_off(build_model(case).run().hourly["Q_total"], hourly), 0, 0.5)
    for boundary, limit in ((Surface("sine"), 0.5), (Surface("air"), 1.0)):
        steady = replace(
            case,
            climate=changeable_london(),
            indoor=20.0,
            surface=boundary,
            solver=SolverOptions(time_step=600.0),
        )
        flows = field_model(steady).field_year.corrections[0].year.flows[:, : len(ROOM)]
        stepped = flows.sum(axis=1).reshape(HOURS, -1)[:, -1]
        hourly = build_model(replace(steady, engine="2d")).run().hourly["Q_total"]
        name = f"the stepped field alone, boundary `{boundary.boundary}`"
        labels = ("field", name, "hourly RMS difference, %")
        yield Check.near(labels, percent_off(stepped, hourly), 0, limit)


def _neumann_front(time: float) -> float:
    """Find Neumann's frost depth 2λ√(αt), where λ balances conduction and latent heat there."""
    frozen, thawed = _FREEZING.conductivity, _SOIL.conductivity
    cold = frozen / (_SOIL.density * (_FREEZING.specific_heat or 0))
    warm = thawed / _SOIL.heat_capacity

    def balance(root: float) -> float:
        other = root * math.sqrt(cold / warm)
        upwards = -frozen * _SURFACE * math.exp(-(root**2)) / math.erf(root) / math.sqrt(cold)
        from_below = thawed * _INITIAL * math.exp(-(other**2)) / math.erfc(other) / math.sqrt(warm)
        latent = 334e6 * _FREEZING.water_content * root * math.sqrt(math.pi * cold)
        return upwards - from_below - latent

    return float(2 * brentq(balance, 0.01, 3) * math.sqrt(cold * time))


def _freezing_fronts(days: tuple[int, ...]) -> Floats:
    grading, step = GRADINGS["normal"], SolverOptions().time_step
    regions = (
        Region((-INF, INF), (-INF, 0), _SOIL),
        Region((-INF, INF), (0, INF), Space(None, Boundary(GROUND))),
    )
    mesh = section_mesh(
        Section((0, 0.1), (-20, 0.1), regions, levels=frost_levels(grading)), grading
    )
    cells = cells_of(mesh, assemble(mesh))
    ground = Conduction(cells, _FREEZING)
    conditions = Conditions((_SOIL.conductivity,), (0.0,) * 3, (_SURFACE,) * len(BOUNDARIES))
    fields = [np.full(cells.network.size, _INITIAL)]
    for n in range(round(max(days) * DAY / step)):
        fields.append(ground.step(fields[-1], conditions, n * step, step)[0])
    chosen = np.array([fields[round(day * DAY / step)] for day in days])
    return Gauges.of(mesh, cells, (), (0, 0.1, -1)).frost_depth(ground, chosen)


def _imbalance() -> float:
    """Find the energy balance's largest error at any checkpoint, as a share of the year's loss.

    The error is the heat that crossed the boundaries, less the change in stored heat.
    """
    case = Case(
        foundations=(typical("SCN_1"),),
        climate=london(),
        engine="field",
        soil=Soil(freezing=replace(_FREEZING, interval=0.5)),
        surface=Surface("air"),
    )
    correction, step = field_model(case).field_year.corrections[0], case.solver.time_step
    stored = np.diff(
        [correction.conduction.heat(field).sum() for field in correction.year.checkpoints]
    ).cumsum()
    crossed = step * correction.year.flows.reshape(-1, round(CHECKPOINT / step) * len(BOUNDARIES))
    loss = step * correction.year.flows[:, : len(ROOM)].sum()
    return float(np.abs(crossed.sum(axis=1).cumsum() - stored).max() / loss)
