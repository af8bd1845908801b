"""The lowest temperature under the footing at an outside corner, from a linear solve in 3-D.

The ground is bare and follows the air. The solve has no latent heat, so it errs on the cold side.
"""

import numpy as np

from basesimp.description.site_plan import SitePlan
from basesimp.dynamics.model import Keep
from basesimp.year import OMEGA, Complexes, held_hourly

from ..geometry.drawing import GROUND, OUTDOOR, ROOM, STOREY
from ..geometry.grid import GRADINGS
from ..geometry.solid import Solid
from ..linear.drawn_foundation import DrawnFoundation
from ..numerics.network import assemble
from ..numerics.sparse_solver import Solver

# In 1/s: the steady state, and the time scales of a year, a month and a few days.
_SHIFTS = (0.0, 2e-7, 2e-6, 2e-5)
_TOLERANCE = 1e-5
_DAYS = 365


def coldest_under_corner(part: DrawnFoundation, keep: Keep) -> float:
    """Find the lowest daily mean °C under an outer corner's footing.

    The plan is the foundation's rectangle, exposed all round.
    """
    case, index = part.case, part.index
    length, width = part.foundation.rectangle
    plan = SitePlan.of_rectangle(index, length, width, 2 * (length + width))
    solid = Solid(plan, {index: part.section()}, GRADINGS["coarse"])
    answers = keep(np.ndarray, ("under a corner", solid), lambda: _answers(solid, index))
    base = case.climate.mean_air
    years = np.array([held_hourly(case.indoor), case.climate.air]) - base
    waves = np.fft.rfft(years.reshape(2, _DAYS, -1).mean(axis=2))
    return base + float(np.fft.irfft(np.einsum("fcs,sf->cf", answers, waves), _DAYS).min())


def _answers(solid: Solid, index: int) -> Complexes:
    """Find the K under the footing for 1 K indoors and outdoors, by harmonic and by cell."""
    mesh, (left, right, level) = solid.mesh(), solid.sections[index].base
    network = assemble(mesh)
    solver, drives = Solver(network), [network.drive(*ROOM, STOREY), network.drive(OUTDOOR, GROUND)]
    solves = (solver.shifted(shift, _TOLERANCE) for shift in _SHIFTS)
    basis = np.linalg.qr(np.array([solve(drive) for solve in solves for drive in drives]).T)[0]
    row = max(int(np.searchsorted(mesh.axes[2], level - 1e-4)) - 1, 0)
    under = network.numbers[(left <= mesh.section_x) & (mesh.section_x <= right), row]
    stiffness = basis.T @ (solver.conductance @ basis)
    capacity = basis.T * network.capacity @ basis
    shifts = 1j * OMEGA * np.arange(_DAYS // 2 + 1)[:, None, None]
    amounts = np.linalg.solve(stiffness + shifts * capacity, basis.T @ np.transpose(drives))
    return np.asarray(basis[np.unique(under[under >= 0])] @ amounts)
