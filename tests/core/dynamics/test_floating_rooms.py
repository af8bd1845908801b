from dataclasses import replace

import numpy as np
import pytest

from basesimp import InputError, Room
from basesimp.adapters import build_model, run
from basesimp.adapters.engines import estimate
from tests.helpers.support import BARE, BASEMENT, SETBACK, case_of

CELLAR = Room("cellar", "floating", under="house", ceiling_rsi=2.0, air_changes=0.5, gains=150.0)
CEILING, VENTILATION = 96 / 2.34, 0.33 * 0.5 * 96 * 2.5
ENGINES = ["basesimp", "2d", pytest.param("3d", marks=pytest.mark.slow)]


def floating(engine):
    rooms = Room("house", SETBACK), CELLAR
    return case_of(replace(BASEMENT, room="cellar"), rooms=rooms, engine=engine)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.slow
def test_the_balance_holds_in_every_hour_and_by_hand_for_the_year(engine):
    case = floating(engine)
    result = run(case)
    year, factors = result.hourly, result.foundations[0].shape_factors
    from_above = CEILING * (SETBACK - year["cellar.T_air"])
    np.testing.assert_allclose(year["Q_total"], from_above, atol=1e-6)
    np.testing.assert_allclose(year["cellar.Q_total"], from_above + 150, atol=1e-6)
    paths = [CEILING, factors.above_grade + VENTILATION, factors.below_grade_average]
    ends = [SETBACK.mean(), case.climate.air.mean(), case.climate.ground.mean]
    mean = (np.dot(paths, ends) + 150) / sum(paths)
    assert result.annual.total == pytest.approx(CEILING * (ends[0] - mean) * 0.031536, rel=1e-4)
    assert vars(estimate(case).annual) == pytest.approx(vars(result.annual))


@pytest.mark.slow
def test_it_equals_the_same_ground_with_the_balance_solved_step_by_step():
    case = floating("2d")
    year = run(case).hourly["cellar.T_air"]
    model = build_model(case_of(BASEMENT, engine="2d", indoor=year))
    ground, instant, found = model.stepper(), model.instant_conductances[""], []
    for minute in range(5 * 24 * 60):
        now, air = ground.outputs(), ground.inputs["T_basement"]
        left = CEILING * (SETBACK[minute // 60] - air) + 150 - now["Q_total"]
        left -= VENTILATION * (air - now["T_outdoor"])
        ground.inputs["T_basement"] += left / (CEILING + VENTILATION + instant)
        found.append(ground.inputs["T_basement"])
        ground.step(60)
    np.testing.assert_allclose(found[59::60][24:], year[24:120], atol=0.03)


def test_a_crawl_space_beside_a_basement_on_one_ground():
    def box(x0, x1):
        return {"outline": ((x0, 0), (x1, 0), (x1, 8), (x0, 8)), "length": None, "width": None}

    foundations = (
        replace(BARE, room="house", **box(0, 6)),
        replace(BARE, room="cellar", **box(6, 18)),
    )
    model = build_model(case_of(*foundations, rooms=(Room("house"), CELLAR), engine="2d"))
    result = model.run()
    assert [port.name for port in model.periodic.host_inputs] == ["house.T_air", "cellar.Q_gains"]
    assert result.annual == result.rooms[0].annual
    assert 3 < result.rooms[1].monthly_temperatures.min() < 15


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Room("a", "floating"), "needs links.* or under"),
        (lambda: Room("a", 15.0, air_changes=2), "air_changes is used only with"),
        (lambda: case_of(rooms=(replace(CELLAR, under="cellar"),)), "must name another room"),
        (lambda: build_model(floating("2d"), ports="filmless"), "needs its films"),
    ],
)
def test_errors(make, message):
    with pytest.raises(InputError, match=message):
        make()
