"""The solver against an analytical solution, against itself on finer grids, and unreduced.

The foundations are 12 × 8 m at RSI 2.5, in London's monthly climate. A converged loss is
extrapolated from the `fine` grid and one with 1.5 times its cells on each axis, at first order,
which overstates the error. The reduction is tried on the monthly curve with an irregular swing of
10 K on top, and with a night setback.
"""

import cmath
from collections.abc import Iterator

import numpy as np

from basesimp.description.case import Case
from basesimp.solver.geometry.drawing import GROUND, OUTDOOR, ROOM, STOREY, WATER
from basesimp.solver.geometry.grid import GRADINGS, Grading, nodes
from basesimp.solver.linear.engine import linear_model, solve_all, solved_estimate
from basesimp.solver.linear.problem import problems_of
from basesimp.solver.numerics.network import assemble
from basesimp.solver.numerics.sparse_solver import Solver
from basesimp.year import OMEGA

from .check import SETBACK, Check, changeable_london, london, rms, typical


def checks() -> Iterator[Check]:
    error = undisturbed_ground_error(GRADINGS["normal"])
    labels = ("numerics", "undisturbed ground", "worst error, % of the surface amplitude")
    yield Check.near(labels, 100 * error, 0, 1)
    for dimensions in (2, 3):
        for system in ("BCIN_1", "SCN_1"):
            case = Case(foundations=(typical(system),), climate=london())
            name = f"{system}, {dimensions}d"
            yield Check.near(
                ("numerics", name, "energy imbalance"), _imbalance(case, dimensions), 0, 1e-8
            )
            yield _convergence(case, dimensions, name)
    for dimensions, grading in ((2, GRADINGS["normal"]), (3, Grading(0.1, 1.2))):
        case = Case(foundations=(typical("BCIN_3"),), climate=changeable_london(), indoor=SETBACK)
        error, modes = reduction_error(case, dimensions, grading)
        labels = (
            "numerics",
            f"BCIN_3, {dimensions}d",
            "RMS error of the modes, % of the mean loss",
        )
        yield Check.near(labels, 100 * error, 0, 0.5, f"{modes} modes")


def undisturbed_ground_error(grading: Grading) -> float:
    """Find the grid's largest error in the annual wave of undisturbed ground.

    Far from the house the annual wave is sinh(κ(L − z))/sinh(κL), with κ² = iωC/k.
    """
    case = Case(foundations=(typical("BCIN_1"),), climate=london(), engine="2d")
    soil, mesh = case.soil, problems_of(case, 2, grading)[0].mesh
    network = assemble(mesh)
    wave = network.on_mesh(Solver(network).shifted(1j * OMEGA)(network.drive(GROUND)))[-1]
    kappa = cmath.sqrt(1j * OMEGA * soil.density * soil.specific_heat / np.mean(soil.conductivity))
    exact = np.sinh(kappa * (soil.water_table + nodes(mesh.axes[1])))
    return float(np.nanmax(abs(wave - exact / cmath.sinh(kappa * soil.water_table))))


def reduction_error(case: Case, dimensions: int, grading: Grading) -> tuple[float, int]:
    """Find the hourly RMS difference from the grid with all its modes, over the mean loss.

    The reduced model's number of modes comes with it.
    """
    reduced = linear_model(case, solve_all(case, dimensions, grading=grading))
    whole = linear_model(case, solve_all(case, dimensions, grading=grading, shifts=None))
    ours, exact = (model.run().hourly["Q_total"] for model in (reduced, whole))
    return rms(ours - exact) / float(exact.mean()), reduced.linear.rates.size


def _imbalance(case: Case, dimensions: int) -> float:
    network = assemble(problems_of(case, dimensions)[0].mesh)
    room = network.drive(*ROOM, STOREY)
    field = Solver(network).shifted(0)(room)
    return float(network.drive(OUTDOOR, GROUND, WATER) @ field / (room @ (1 - field)) - 1)


def _convergence(case: Case, dimensions: int, name: str) -> Check:
    normal, fine, finer = (
        solved_estimate(case, dimensions, grading=grading).annual.total
        for grading in (GRADINGS["normal"], GRADINGS["fine"], GRADINGS["fine"].refined(1.5))
    )
    converged = finer + (finer - fine) / 0.5
    labels = ("numerics", name, "annual loss at `normal`, GJ")
    return Check.near(labels, normal, converged, 0.01 * converged, f"{normal / converged - 1:+.2%}")
