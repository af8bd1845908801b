"""The `2d` engine against `3d`, in annual loss, on plans of many shapes.

Each row is the worst of a bare and an insulated basement and a bare and an insulated slab, in
London's monthly climate. Neither engine is scaled to the other. A section swept along the plan's
contours cannot let heat spread along them, so `2d` is nearly always the higher. A terrace is 12 × 6
m, and is given once by its unexposed edges and once by its exposed length alone. The round plan is
set beside an axisymmetric solve of the same section. Last, the hourly losses are compared under a
night setback, which tests the heat that the wall and floor store.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from basesimp.adapters.engines import build_model, estimate
from basesimp.description.case import Case
from basesimp.description.foundation import Foundation
from basesimp.solver.geometry.grid import GRADINGS
from basesimp.solver.geometry.mesh import SweptLengths, centres, section_mesh
from basesimp.solver.linear.drawn_foundation import DrawnFoundation
from basesimp.solver.linear.engine import linear_model
from basesimp.solver.linear.problem import SweptProblem
from basesimp.solver.linear.solution import solve
from basesimp.solver.numerics.sources import STEADY

from .check import SETBACK, Check, london, rms, typical
from .layouts import L_PLAN, U_PLAN, box, on_outline, turned

_SYSTEMS = ("BCNN_2", "BCIN_1", "SCN_1", "SCB_25")
_TERRACES = {"mid-terrace": (1, 3), "end of a terrace": (1,), "back to back": (1, 2, 3)}
_RADIUS = 5.0


def checks(systems: Sequence[str] = _SYSTEMS) -> Iterator[Check]:
    outlines = {f"{a} × {b} m": box(0, 0, a, b) for a, b in ((4, 4), (12, 8), (30, 4), (60, 40))}
    plans = {name: (outline, ()) for name, outline in outlines.items()}
    for name, (outline, unexposed) in (
        plans
        | {"L": (L_PLAN, ()), "U": (U_PLAN, ())}
        | {name: (box(0, 0, 12, 6), edges) for name, edges in _TERRACES.items()}
    ).items():
        drawn = [on_outline(typical(s), outline, unexposed_edges=unexposed) for s in systems]
        solid = [_loss(foundation, "3d") for foundation in drawn]
        yield _worst((name, "2d against 3d"), [_loss(f, "2d") for f in drawn], solid, 5)
        if unexposed:
            exposed = drawn[0].exposed_length
            sized = (replace(typical(s, width=6), exposed_perimeter=exposed) for s in systems)
            labels = f"{name}, by its exposed length", "2d against 3d"
            yield _worst(labels, [_loss(f, "2d") for f in sized], solid, 10)
    for engine in ("2d", "3d"):
        straight, slanted = (
            [_loss(on_outline(typical(s), turned(L_PLAN, angle)), engine) for s in _SYSTEMS[1:3]]
            for angle in (0, 37)
        )
        yield _worst((f"L in {engine}", "turned by 37°"), slanted, straight, 0.5)
    polygon = tuple(turned(((_RADIUS, 0),), 360 * n / 64)[0] for n in range(64))
    sided = [on_outline(typical(system), polygon) for system in systems]
    losses: list[Callable[[Foundation], float]] = [lambda f: _loss(f, "2d"), _axisymmetric_loss]
    ours, exact = ([loss(foundation) for foundation in sided] for loss in losses)
    yield _worst(("64 sides", "2d against axisymmetric"), ours, exact, 2)
    yield from map(_under_setback, ("BCNN_2", "BCIN_1", "SCB_25"))


def _loss(foundation: Foundation, engine: str) -> float:
    return estimate(Case(foundations=(foundation,), climate=london(), engine=engine)).annual.total


def _worst(labels: tuple[str, str], ours: list[float], exact: list[float], limit: float) -> Check:
    percent = 100 * (np.divide(ours, exact) - 1)
    note = f"{percent.min():+.1f} to {percent.max():+.1f}"
    return Check.near(
        ("plans", labels[0], f"{labels[1]}, %"), max(percent, key=abs), 0, limit, note
    )


def _axisymmetric_loss(foundation: Foundation) -> float:
    case = Case(foundations=(foundation,), climate=london(), engine="2d")
    part = DrawnFoundation.of(case, 0)
    section = part.section(2 * _RADIUS)
    mesh = section_mesh(section, GRADINGS[case.solver.resolution])
    rings = (2 * math.pi * (_RADIUS + x) for x in (mesh.axes[0], centres(mesh.axes[0])))
    problem = SweptProblem((part,), section, replace(mesh, sweep=SweptLengths(*rings)))
    return linear_model(case, [solve(problem, shifts=STEADY)]).annual_loss().total


def _under_setback(system: str) -> Check:
    case = Case(foundations=(typical(system),), climate=london(), indoor=SETBACK)
    flat, solid = (
        build_model(replace(case, engine=engine)).run().hourly["Q_total"] for engine in ("2d", "3d")
    )
    labels = ("plans", f"{system}, night setback", "hourly RMS difference, % of the RMS swing")
    return Check.near(labels, 100 * rms(flat - solid) / solid.std(), 0, 4)
