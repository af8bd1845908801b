import json

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from basesimp import InputError, Model, Modes, Response
from tests.helpers.support import DAY, HOUR, SETBACK, YEAR, chicago

RESPONSE = Response(
    ("Q_above_grade", "Q_below_grade"),
    Modes(np.array([1e-8, 2e-6, 3e-4]), np.array([[1.0, 2, 3], [-50, -200, -700]])),
    Modes(np.array([4e-7, 1e-4]), np.array([[-2.0, -4], [0, 0]])),
    np.array([[2.0, -2, 0], [1000, 0, -50]]),
    np.array([0, -14 + 5j]),
)


@pytest.fixture(scope="module")
def model():
    return Model("", "2d", (), RESPONSE, chicago(), SETBACK, ())


def test_steps_equal_a_general_ode_solver(model):
    start, ground = 40 * DAY + 1234, model.climate.ground
    stepper = model.stepper(start)
    stepper.inputs["T_basement"] = 25.0
    saved = stepper.save()

    def outdoor(time):
        return np.interp(time, HOUR * np.arange(1, 8761), model.climate.air)

    def loss(time, state):
        below = (
            -ground.amplitude * (-14 + 5j) * np.exp(1j * (2 * np.pi * time / YEAR - ground.phase))
        )
        lagged = np.array([-49, -198, -697, -2, -4]) @ state[:5]
        return lagged + 1002 * 25 - 2 * outdoor(time) - 50 * ground.mean + below.real

    def derivative(time, state):
        inputs = [25.0] * 3 + [outdoor(time)] * 2
        return [
            *(np.array([1e-8, 2e-6, 3e-4, 4e-7, 1e-4]) * (inputs - state[:5])),
            loss(time, state),
        ]

    initial = [*saved["basement"], *saved["outdoor"], 0]
    end = start + 9.5 * HOUR
    final = solve_ivp(derivative, (start, end), initial, rtol=1e-11, max_step=60).y[:, -1]
    for duration in (1.0, 3599.0, 7.25 * HOUR, 1.25 * HOUR):
        stepper.step(duration)
    assert stepper.outputs()["Q_total"] == pytest.approx(loss(end, final), rel=1e-7)
    assert stepper.outputs()["E_total"] == pytest.approx(final[5], rel=1e-7)


@pytest.mark.parametrize("first_hour", [0, 5000, -30])
def test_a_stepped_year_equals_the_periodic_one(model, first_hour):
    result, stepper = model.run(), model.stepper(first_hour * HOUR)
    hours, stepped = (first_hour + np.arange(8760)) % 8760, []
    for hour in hours:
        stepper.inputs["T_basement"] = SETBACK[hour]
        stepper.step(HOUR)
        stepped.append(stepper.outputs()["Q_total"])
    np.testing.assert_allclose(stepped, result.hourly["Q_total"][hours], atol=1e-7)
    assert stepper.outputs()["E_total"] == pytest.approx(1e9 * result.annual.total, rel=1e-10)
    assert model.annual_loss().total == pytest.approx(result.annual.total, rel=1e-10)


def test_one_long_step_equals_many(model):
    once, often = model.stepper(1000.0), model.stepper(1000.0)
    once.step(2.5 * YEAR)
    for _ in range(1000):
        often.step(2.5 * YEAR / 1000)
    assert once.outputs() == pytest.approx(often.outputs(), rel=1e-9)


def test_the_equivalent_temperature_does_not_answer_at_once(model):
    stepper = model.stepper()
    before = stepper.outputs()
    stepper.inputs["T_basement"] += 1
    after = stepper.outputs()
    assert after["T_equivalent"] == pytest.approx(before["T_equivalent"])
    assert after["Q_total"] - before["Q_total"] == pytest.approx(1002)


def test_history_offset_and_outdoor_input(model):
    stepper = model.stepper(indoor_history_offset=2.0, outdoor_input=True)
    plain = model.stepper().outputs()["Q_total"]
    assert stepper.outputs()["Q_total"] == pytest.approx(plain - 2 * 944)
    stepper.inputs |= {"T_basement": 20.0, "T_outdoor": -10.0}
    stepper.step(100 * YEAR)
    assert stepper.outputs()["Q_above_grade"] == pytest.approx(8 * 30)


def test_restore_through_json(model):
    stepper = model.stepper(77.0)
    stepper.step(DAY)
    saved, outputs = json.dumps(stepper.save()), stepper.outputs()
    stepper.inputs["T_basement"] = 5.0
    stepper.step(9 * DAY + 5)
    stepper.restore(json.loads(saved))
    assert stepper.outputs() == outputs


@pytest.mark.parametrize("duration", [0.0, -1.0, np.nan, np.inf])
def test_bad_steps(model, duration):
    with pytest.raises(InputError, match="step size"):
        model.stepper().step(duration)
