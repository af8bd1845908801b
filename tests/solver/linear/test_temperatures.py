"""The pictures' temperatures come from the one solution, and agree with a solve of their own."""

from dataclasses import replace

import numpy as np
import pytest

from basesimp import FloorHeating, SolverOptions, Surface
from basesimp.adapters import build_model, read_case
from basesimp.adapters.engines import engine_named
from basesimp.solver.geometry.drawing import GROUND, OUTDOOR, ROOM, STOREY, WATER
from basesimp.solver.numerics.network import assemble
from basesimp.solver.numerics.sparse_solver import Solver
from basesimp.year import HOUR_ENDS, OMEGA, held_hourly
from tests.helpers.support import BASEMENT, DAY, EXAMPLES, case_of


def mean_and_swing(year):
    hourly = held_hourly(year)
    return np.array([hourly.mean(), 2 * np.mean(hourly * np.exp(-1j * OMEGA * HOUR_ENDS))])


@pytest.mark.parametrize("engine", ["2d", pytest.param("3d", marks=pytest.mark.slow)])
@pytest.mark.parametrize("boundary", ["sine", "air"])
def test_against_a_direct_solve(engine, boundary):
    indoor = (15, 15, 17, 19, 21, 23, 24, 24, 22, 20, 18, 16)
    settings = {"surface": Surface(boundary), "solver": SolverOptions("coarse")}
    case, time = case_of(engine=engine, indoor=indoor, **settings), 40 * DAY
    model, ground = build_model(case), case.climate.ground
    problem, air = model.solutions[0].problem, mean_and_swing(case.climate.air)
    network = assemble(problem.mesh)
    drives = np.outer(mean_and_swing(indoor), network.drive(*ROOM, STOREY))
    drives += np.outer(air, network.drive(OUTDOOR)) + np.outer(
        [ground.mean, 0], network.drive(WATER)
    )
    drives += np.outer(
        air if boundary == "air" else [ground.mean, ground.swing], network.drive(GROUND)
    )
    steady = Solver(network).shifted(0)(drives[0].real)
    swing = Solver(network).shifted(1j * OMEGA)(drives[1])
    direct = network.on_mesh(steady + (swing * np.exp(1j * OMEGA * time)).real)
    (snapshot,) = engine_named(engine).snapshots(case, model, [0], [time])[0][0]
    # This is a tenth of the usual step between isotherms.
    np.testing.assert_allclose(snapshot.values[1:-1], direct.flat[problem.cut(0).places], atol=0.2)


def test_a_heated_floor_and_each_rooms_own_temperature_show():
    case = case_of(replace(BASEMENT, floor_heating=FloorHeating(40.0)), engine="2d")
    (heated,) = engine_named("2d").snapshots(case, build_model(case), [0], [0.0])[0][0]
    # Nearly all of 40 W/m² rises through a film of 8 W/m²K and 0.05 m of concrete.
    assert np.nanmax(heated.values) == pytest.approx(20 + 38 * (1 / 8 + 0.05 / 1.73), abs=0.4)
    case = read_case(EXAMPLES / "house_and_garage.toml", engine="2d")
    rooms = engine_named("2d").snapshots(case, build_model(case), [0, 1], [15 * DAY])
    assert [np.nanmax(rooms[n][0][0].values) > 18 for n in (0, 1)] == [True, False]
