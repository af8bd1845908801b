"""Every export under a host's air, a host's ground surface and a building's age."""

from dataclasses import replace

import fmpy
import numpy as np
import pytest
from fmpy.fmi1 import FMICallException
from fmpy.validation import validate_fmu
from scipy.signal import lsim

from basesimp import GroundTemperature, InputError, Period, Probe, Room, SolverOptions, Surface
from basesimp.adapters import export, read_case, run, simulate_fmu
from basesimp.adapters.validation.layouts import box, site
from tests.helpers.host_cases import COARSE, sunny_case
from tests.helpers.records import record_of
from tests.helpers.support import (
    BASEMENT,
    CHICAGO,
    DAY,
    EXAMPLES,
    HOUR,
    SETBACK,
    SLAB,
    YEAR,
    case_of,
    chicago,
    running,
)

RUNTIMES = ("native", "python")
PROBED = SolverOptions("coarse", probes=(Probe("pipe", 1.0, 1.0),))
YOUNG = Period(building_age=0.3)


def floating():
    case = site(SLAB, {"house": box(0, 0, 8, 8), "shed": box(8, 0, 12, 8)}, engine="2d")
    shed = Room("shed", "floating", under="house", ceiling_rsi=1.0)
    return replace(case, rooms=(case.rooms[0], shed), solver=PROBED)


def on_kivas_ground():
    case = read_case(EXAMPLES / "basement.toml", engine="2d", weather=CHICAGO, ground="kiva")
    return replace(case, solver=COARSE, period=YOUNG)


CASES = {
    "correlations": case_of,
    "sunny and young": lambda: sunny_case(indoor=SETBACK, period=YOUNG),
    "floating": floating,
    "floating and young": lambda: replace(floating(), period=YOUNG, inputs="one"),
    "kiva": on_kivas_ground,
    "air": lambda: case_of(engine="2d", solver=PROBED, surface=Surface("air"), period=YOUNG),
}
FEEDS = [{}, {"outdoor_input": True}, {"ground_input": True}]
FEEDS.append(FEEDS[1] | FEEDS[2])


@pytest.mark.parametrize("feed", FEEDS, ids=lambda feed: "+".join(feed) or "carried")
@pytest.mark.parametrize("name", CASES)
def test_both_runtimes_step_as_the_stepper_does(name, feed, tmp_path):
    if name == "air" and "ground_input" in feed:
        with pytest.raises(InputError, match="takes no T_ground_surface"):
            export(CASES[name](), tmp_path / "a.fmu", **feed)
        return
    for runtime in RUNTIMES:
        exported = export(CASES[name](), tmp_path / f"{runtime}.fmu", runtime=runtime, **feed)
        stepper, random = exported.model.stepper(40.3 * DAY, **feed), np.random.default_rng(0)
        with running(exported.path, 40.3 * DAY) as instance:
            for duration in (600, 600, 1234.5, HOUR, 5.5 * HOUR, 2 * DAY, 1.2 * YEAR, 700):
                stepper.inputs = {name: random.uniform(-10, 25) for name in stepper.inputs}
                saved, time = instance.fmu.getFMUState(), instance.time
                instance.step(3 * HOUR, **dict.fromkeys(stepper.inputs, 30.0))
                instance.fmu.setFMUState(saved)
                instance.time = time
                instance.step(duration, **stepper.inputs)
                stepper.step(duration)
                outputs = stepper.outputs()
                found = {name: instance[name] for name in outputs}
                # A floating room's energy is 0 but for rounding.
                assert found == pytest.approx(outputs, rel=1e-7, abs=1e-3)


def two_years_of_days():
    return np.tile(chicago().air.reshape(365, 24).mean(axis=1), 2) + np.repeat([3.0, -2.0], 365)


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["basesimp", "2d", "field"])
def test_every_version_and_run_agree_on_one_record(engine, tmp_path):
    days, age = two_years_of_days(), None if engine == "basesimp" else 0.0
    period = Period(record_of(days.repeat(24)), building_age=age)
    case = case_of(engine=engine, solver=COARSE, period=period)
    exported = export(case, tmp_path / "python.fmu", outdoor_input=True)
    assert any("period.weather stays behind" in text for text in exported.model.warnings)
    options = {"step": DAY, "stop": 2 * YEAR, "inputs": {"T_outdoor": days}}
    python = simulate_fmu(exported.path, **options)
    years = [year.annual.total for year in run(case).period.years]
    assert np.diff(python["E_total"][::365]) / 1e9 == pytest.approx(years, rel=0.003)
    for fmi in (1, 2, 3) if engine != "field" else ():
        path = export(case, tmp_path / "a.fmu", runtime="native", fmi=fmi, outdoor_input=True).path
        assert validate_fmu(str(path)) == []
        native = simulate_fmu(path, **options)
        for name in ("Q_total", "E_total", "T_ground_surface"):
            assert native[name] == pytest.approx(python[name], rel=1e-6, abs=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("fmi", [2, 3])
@pytest.mark.parametrize("source", ["T_outdoor", "T_ground_surface"])
def test_model_exchange_agrees_with_co_simulation(source, fmi, tmp_path):
    feed = {"outdoor_input" if source == "T_outdoor" else "ground_input": True}
    case, days = case_of(engine="2d", solver=PROBED, period=YOUNG), two_years_of_days()[:90]
    path = export(case, tmp_path / "a.fmu", fmi=fmi, interface="both", **feed).path
    assert validate_fmu(str(path)) == []
    # Two rows at one time make a step.
    signal = np.zeros(2 * days.size, dtype=[("time", float), (source, float)])
    signal["time"], signal[source] = DAY * (np.arange(1, 181) // 2), days.repeat(2)
    options = {"stop_time": 89 * DAY, "output_interval": 6 * HOUR, "input": signal}
    found = fmpy.simulate_fmu(path, fmi_type="ModelExchange", **options)[-1]
    stepped = simulate_fmu(path, step=DAY, stop=89 * DAY, inputs={source: days[:89]})
    for name in ("E_total", "T_probe_pipe"):
        assert found[name] == pytest.approx(stepped[name][-1], rel=1e-4)


@pytest.mark.parametrize("feed", FEEDS[1:3], ids=lambda feed: "+".join(feed))
@pytest.mark.parametrize("foundation", [BASEMENT, SLAB], ids=["basement", "slab"])
def test_a_changed_geometry_follows_as_a_new_case_does(foundation, feed, tmp_path):
    changes, name = (
        {"length": 20.0, "rsi": 1.6},
        "T_outdoor" if "outdoor_input" in feed else "T_ground_surface",
    )
    options = {"step": DAY, "inputs": {name: two_years_of_days()[:365]}}
    other = export(case_of(replace(foundation, **changes)), tmp_path / "other.fmu", **feed).path
    expected = simulate_fmu(other, **options)
    for runtime in RUNTIMES:
        path = export(case_of(foundation), tmp_path / "a.fmu", runtime=runtime, **feed).path
        found = simulate_fmu(path, parameters=changes, **options)
        for output, values in expected.outputs.items():
            assert found[output] == pytest.approx(values, rel=1e-8, abs=1e-8)


STATED = replace(chicago(), ground=GroundTemperature(11.0, 11.0, 0.4))
MEAN = chicago().ground.mean


@pytest.mark.parametrize("runtime", RUNTIMES)
@pytest.mark.parametrize(
    ("settings", "values", "follows", "logs"),
    [
        ({}, {}, True, 0),
        ({}, {"ground_mean": MEAN + 1e-7}, True, 0),
        ({}, {"ground_mean": MEAN + 1}, False, 1),
        ({}, {"ground_mean": MEAN + 1, "follows_air": 1}, True, 0),
        ({}, {"follows_air": 0}, False, 0),
        ({"climate": STATED}, {}, False, 1),
        ({"climate": STATED}, {"follows_air": 1}, True, 0),
        ({"surface": Surface(follows_air=False)}, {}, False, 0),
        ({"surface": Surface(follows_air=False)}, {"follows_air": -1}, True, 0),
        ({"surface": Surface(follows_air=True)}, {"ground_mean": MEAN + 1}, True, 0),
    ],
)
def test_a_stated_or_changed_ground_keeps_its_sine(
    runtime, settings, values, follows, logs, tmp_path, capsys
):
    case = case_of(**settings)
    path = export(case, tmp_path / "a.fmu", runtime=runtime, outdoor_input=True).path
    found = simulate_fmu(
        path, step=DAY, stop=30 * DAY, inputs={"T_outdoor": 30.0}, parameters=values
    )
    ground = replace(case.climate.ground, mean=values.get("ground_mean", case.climate.ground.mean))
    departure = found["T_ground_surface"][-1] - ground.at(30 * DAY)
    assert departure > 20 if follows else departure == pytest.approx(0, abs=1e-9)
    assert capsys.readouterr().out.count("keeps that sine") == logs


@pytest.mark.parametrize("runtime", RUNTIMES)
def test_a_half_choice_is_refused(runtime, tmp_path):
    path = export(case_of(), tmp_path / "a.fmu", runtime=runtime, outdoor_input=True).path
    with pytest.raises(FMICallException):
        simulate_fmu(path, stop=HOUR, parameters={"follows_air": 0.5})


@pytest.mark.parametrize("runtime", RUNTIMES)
def test_a_host_sets_the_age(runtime, tmp_path):
    case = case_of(engine="2d", solver=COARSE)
    path = export(case, tmp_path / "a.fmu", runtime=runtime).path
    for age in (0.0, 2.5):
        expected = run(replace(case, period=Period(building_age=age))).period.years[0].annual.total
        found = simulate_fmu(path, step=YEAR, parameters={"building_age": age})["E_total"][-1]
        assert found == pytest.approx(1e9 * expected, rel=1e-8)


@pytest.mark.parametrize("name", ["sunny and young", "kiva"])
def test_the_matrices_take_an_age_and_a_surface(name, tmp_path):
    case = replace(CASES[name](), indoor=20.0)
    exported = export(case, tmp_path / "a.npz", ground_input=True)
    file = np.load(exported.path)
    assert list(file["inputs"][-5:-1]) == ["T_outdoor", "ground_mean", "ground_cos", "ground_sin"]
    assert file["inputs"][-1] == "T_ground_surface"
    inputs, time = file["u"][:721].copy(), file["t"][:721]
    typical = lsim([file[m] for m in "ABCD"], inputs, time, file["x0"])[1]
    total = list(file["outputs"]).index("Q_total")
    assert typical[1:, total] == pytest.approx(run(case).period.hourly["Q_total"][:720], rel=1e-4)
    inputs[:, -1] = -8.0
    stepper = exported.model.stepper(ground_input=True)
    stepper.inputs["T_ground_surface"] = -8.0
    stepper.step(30 * DAY)
    cold = lsim([file[m] for m in "ABCD"], inputs, time, file["x0"])[1]
    assert cold[-1, total] == pytest.approx(stepper.outputs()["Q_total"], rel=1e-4)


def test_the_matrices_say_that_they_do_not_follow_the_air(tmp_path):
    exported = export(case_of(), tmp_path / "a.npz", outdoor_input=True)
    assert "use --ground-input" in exported.model.warnings[-1]
