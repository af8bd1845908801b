"""A made-up model, with a heat flow among its three inputs, in every runtime."""

import numpy as np
import pytest
import rumoca
from fmpy.validation import validate_fmu
from scipy.io import loadmat
from scipy.signal import lsim

from basesimp import InputError, LinearModel, Model, Port
from basesimp.adapters import export, read_case, run
from basesimp.adapters.hosts.modelica import modelica_component
from basesimp.fmu.native.packing import native_fmu
from basesimp.fmu.python.packing import python_fmu
from tests.helpers.support import CHICAGO, DAY, EXAMPLES, SETBACK, chicago, running

HELD = {"T_north": 23.0, 'Süd "2".T_air': 11.0, "Q_pipes": 400.0}
OUTPUTS = ("Q_above_grade", "Q_below_grade", "T_screed")
STEP, STEPS = 600.0, 72


def made_up(**changes):
    random = np.random.default_rng(1)
    units = {"Q": "W", "T": "degC", "S": "degC", "g": "K"}
    names = (*HELD, "T_outdoor", "ground_mean", "ground_cos", "ground_sin")
    parts = {
        "inputs": tuple(Port(name, units[name[0]]) for name in names),
        "outputs": tuple(Port(name, units[name[0]]) for name in OUTPUTS),
        "rates": np.geomspace(1e-7, 1e-3, 5),
        "drives": random.normal(size=(5, 7)) * [1, 1, 0.02, 1, 0, 0, 0],
        "weights": random.normal(size=(3, 5)) * [[30], [30], [0.1]],
        "direct": random.normal(size=(3, 7)) * [[30], [30], [0.1]] * [1, 1, 0.02, 1, 1, 1, 1],
    }
    return LinearModel(**parts | changes)


@pytest.fixture(scope="module")
def model():
    schedules = {"Q_pipes": 30 * SETBACK}
    return Model("", "made-up", (), made_up(), chicago(), SETBACK, (), schedules=schedules)


@pytest.fixture(scope="module")
def expected(model):
    """By scipy, on a clock so fine that the ground's wave is straight between its ticks."""
    space, ground = model.state_space(), model.climate.ground
    time = np.arange(0, STEP * STEPS + 1, 10.0)
    angle = 2 * np.pi * time / (365 * DAY) - ground.phase
    values = HELD | {
        "T_outdoor": np.interp(time, space.t, np.append(chicago().air[-1], chicago().air)),
        "ground_mean": ground.mean,
        "ground_cos": ground.amplitude * np.cos(angle),
        "ground_sin": ground.amplitude * np.sin(angle),
    }
    inputs = np.column_stack([np.broadcast_to(values[name], time.size) for name in space.inputs])
    outputs = lsim((space.A, space.B, space.C, space.D), inputs, time, space.x0)[1][60::60]
    return {name: outputs[:, space.outputs.index(name)] for name in (*OUTPUTS, "Q_total")}


def assert_same(rows, expected, tolerance=1e-9):
    for name, values in expected.items():
        atol = tolerance * np.abs(values).max()
        np.testing.assert_allclose([row[name] for row in rows], values, rtol=0, atol=atol)


def test_python(model, expected):
    stepper, rows = model.stepper(), []
    stepper.inputs |= HELD
    for _ in range(STEPS):
        stepper.step(STEP)
        rows.append(stepper.outputs())
    assert_same(rows, expected)


@pytest.mark.parametrize("runtime", ["python", 1, 2, 3])
def test_fmus(model, expected, runtime, tmp_path):
    (path := tmp_path / "a.fmu").write_bytes(
        python_fmu(model, "a", {})
        if runtime == "python"
        else native_fmu(model, "a", runtime, {}, [])
    )
    assert validate_fmu(str(path)) == []
    rows = []
    with running(path) as instance:
        for _ in range(STEPS):
            instance.step(STEP, **HELD)
            rows.append({name: instance[name] for name in expected})
    assert_same(rows, expected)
    stepper = model.stepper(200.3 * DAY, indoor_history_offset=2.0)
    with running(path, 200.3 * DAY, indoor_history_offset=2.0) as instance:
        instance.step(1000 * DAY, **stepper.inputs)
        stepper.step(1000 * DAY)
        outputs = stepper.outputs()
        assert {name: instance[name] for name in outputs} == pytest.approx(outputs, rel=1e-9)


@pytest.mark.slow
def test_modelica(model, expected):
    host = "model Host\n Ground g(T_north = 296.15, Sud_2_port = 284.15, Q_pipes = 400);\nend Host;"
    loaded = rumoca.Session().loads(modelica_component(model, "Ground", False) + host, model="Host")
    result = loaded.simulate(t=(0, STEP * STEPS), dt=STEP)
    zero = {name: 273.15 * name.startswith("T_") for name in expected}
    rows = [{n: result[f"g.{n}"][k + 1] - zero[n] for n in expected} for k in range(STEPS)]
    assert_same(rows, expected, 1e-4)


@pytest.mark.parametrize("suffix", [".npz", ".mat"])
@pytest.mark.parametrize("engine", ["basesimp", "2d"])
def test_lsim_on_the_exported_file_reproduces_run(cli, engine, suffix, tmp_path):
    path, options = tmp_path / f"model{suffix}", ("--engine", engine, "--weather", CHICAGO)
    assert cli("export", EXAMPLES / "basement.toml", "-o", path, *options)[0] == 0
    file = np.load(path) if suffix == ".npz" else loadmat(path)
    names = [str(np.squeeze(name)) for name in file["outputs"].ravel()]
    assert [str(np.squeeze(unit)) for unit in file["input_units"].ravel()] == [
        *["degC"] * 3,
        "K",
        "K",
    ]
    assert "0.85 W/mK" in str(file["site"])
    matrices = file["A"], file["B"].reshape(-1, 5), file["C"].reshape(len(names), -1), file["D"]
    outputs = lsim(matrices, file["u"], file["t"].ravel(), file["x0"].ravel())[1]
    result = run(read_case(EXAMPLES / "basement.toml", engine=engine, weather=CHICAGO))
    for name in set(names) & set(result.hourly):
        np.testing.assert_allclose(outputs[1:, names.index(name)], result.hourly[name], atol=1e-6)


def test_the_field_has_no_matrices(tmp_path):
    with pytest.raises(InputError, match="use --engine 2d"):
        export(read_case(EXAMPLES / "ottawa.toml"), tmp_path / "a.npz")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"rates": -np.ones(5)}, "each must be positive"),
        ({"weights": np.ones((2, 5))}, r"give \(3, 5\) finite values"),
        ({"outputs": (Port("T_north", "degC"),) * 3}, "two ports are named T_north"),
        ({"outputs": tuple(Port(name, "W") for name in "abc")}, "no output Q_above_grade"),
        ({"drives": np.ones((5, 7))}, "ground_mean drives a state"),
    ],
)
def test_a_model_that_cannot_be_stepped_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        Model("", "", (), made_up(**changes), chicago(), 20.0, ())
