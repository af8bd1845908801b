import numpy as np
import pytest

from basesimp.adapters.validation.layouts import chequered, site
from basesimp.solver.geometry.drawing import ROOM
from basesimp.solver.linear.grid_solve import network_of
from basesimp.solver.linear.problem import problems_of
from basesimp.solver.numerics.reduction import Reduction
from basesimp.solver.numerics.sharing import shared
from basesimp.solver.numerics.sources import SHIFTS, Sources
from basesimp.solver.numerics.sparse_solver import Solver
from basesimp.solver.numerics.terminals import Terminals
from basesimp.year import OMEGA
from tests.helpers.support import BASEMENT, SLAB


@pytest.mark.parametrize("built", [SLAB, BASEMENT])
def test_the_projected_sectors_follow_all_their_modes(built):
    (problem,) = problems_of(site(built, chequered(27.7, 18.5, 4, 3)), 2)
    network = network_of(problem, problem.mesh)
    terminals = Terminals.of(problem.mesh, network, {})
    each = np.eye(len(terminals.keys))
    reduction = Reduction(Solver(network), terminals, [Sources(each, each[:0])], SHIFTS, float)
    sectors = reduction.admittance(0), problem.sectors.sectors, problem.wiring
    exact, whole, apart = (
        shared(*sectors, shifts, False, most)
        for shifts, most in ((None, 0), (SHIFTS, 999), (SHIFTS, 0))
    )
    assert whole.rates.size < apart.rates.size < exact.rates.size
    rooms = np.array([exact.selecting(ROOM, own) for own in problem.wiring.rooms]).T

    def responses(model, shift):
        coupling = model.coupling @ rooms
        flows = np.diag(model.instant @ rooms) - coupling.T / (model.rates + shift) @ coupling
        return np.append(np.diag(flows), flows.sum(axis=1))

    for model in (whole, apart):
        assert model.rates.min() > 0
        np.testing.assert_allclose(responses(model, 0), responses(exact, 0), rtol=1e-6)
        for shift in 1j * OMEGA * np.array([1, 12, 52, 365, 8760]):
            np.testing.assert_allclose(responses(model, shift), responses(exact, shift), rtol=0.003)
