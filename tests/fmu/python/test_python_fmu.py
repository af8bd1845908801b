import zipfile
from dataclasses import replace

import fmpy
import numpy as np
import pytest
from fmpy.fmi1 import FMICallException
from fmpy.validation import validate_fmu

from basesimp import Construction, Foundation, GroundTemperature, Soil, WallInsulation
from basesimp.adapters import export, run
from basesimp.adapters.validation.layouts import box, site
from tests.helpers.support import (
    AWKWARD_NAME,
    BASEMENT,
    DAY,
    HOUR,
    SETBACK,
    SLAB,
    YEAR,
    case_of,
    python,
    running,
)

ENGINES = ["basesimp", "2d"]


@pytest.fixture(scope="module")
def fmu(tmp_path_factory):
    return export(case_of(name=AWKWARD_NAME), tmp_path_factory.mktemp("fmu") / "my café.fmu").path


@pytest.fixture(scope="module", params=ENGINES)
def exported(request, tmp_path_factory):
    case = case_of(engine=request.param, indoor=SETBACK)
    return export(case, tmp_path_factory.mktemp("fmu") / "basement.fmu")


def test_fmpy_validates_it(exported, fmu, tmp_path):
    several = export(case_of(BASEMENT, SLAB), tmp_path / "two.fmu", outdoor_input=True).path
    for path in (exported.path, fmu, several):
        assert validate_fmu(str(path)) == []
    assert "rsi" not in {v.name for v in fmpy.read_model_description(str(several)).modelVariables}


def test_its_page_states_the_site(fmu):
    page = zipfile.ZipFile(fmu).read("documentation/index.html").decode()
    assert "0.85 W/mK" in page.partition("<h2>The site</h2>")[2]


def test_names_stay_text(fmu):
    assert fmpy.read_model_description(str(fmu)).modelName == AWKWARD_NAME.replace("\n", " ")
    assert "&lt;b&gt;&amp;" in zipfile.ZipFile(fmu).read("documentation/index.html").decode()


@pytest.mark.parametrize(("start", "offset"), [(0, 0), (200 * DAY, 0), (0, -45 * DAY)])
@pytest.mark.slow
def test_a_year_in_uneven_steps_equals_run(exported, start, offset):
    result, random = exported.model.run(), np.random.default_rng(2)
    first = int((start + offset) / HOUR)
    with running(exported.path, start, calendar_offset=offset) as instance:
        for hour in np.arange(first, first + 8760) % 8760:
            part = random.integers(1, 3600)
            instance.step(part, T_basement=SETBACK[hour])
            instance.step(HOUR - part)
            for name in ("Q_above_grade", "Q_total"):
                assert abs(instance[name] - result.hourly[name][hour]) < 1e-6 * result.peak
        assert instance["E_total"] == pytest.approx(1e9 * result.annual.total, rel=1e-7)


def test_declared_dependencies_are_the_real_ones(exported, tmp_path):
    case = case_of(engine=exported.model.engine)
    with running(export(case, tmp_path / "o.fmu", outdoor_input=True).path) as instance:
        # Below 0 °C the air does not reach the ground's surface at once.
        instance["T_outdoor"] = 5.0
        for source in ("T_basement", "T_outdoor"):
            before = {
                o.variable.name: instance[o.variable.name] for o in instance.description.outputs
            }
            instance[source] += 1
            for output in instance.description.outputs:
                name = output.variable.name
                moved = abs(instance[name] - before[name]) > 1e-9
                assert moved == (source in [v.name for v in output.dependencies]), (source, name)


def test_save_serialise_and_restore(exported):
    with running(exported.path, ground_mean=7.0) as first, running(exported.path) as second:
        first.step(30 * DAY + 100, T_basement=15.0)
        state = first.fmu.getFMUState()
        first.step(5 * DAY)
        expected = first["Q_total"], first["E_total"]
        first.step(DAY, T_basement=30.0)
        first.fmu.setFMUState(state)
        second.fmu.setFMUState(second.fmu.deserializeFMUState(first.fmu.serializeFMUState(state)))
        for instance in (first, second):
            instance.time = 30 * DAY + 100
            instance.step(5 * DAY)
            assert (instance["Q_total"], instance["E_total"]) == expected


def test_parameters_make_another_foundation(fmu):
    case = case_of(replace(SLAB, length=15.0), soil=Soil(1.5, 6.0))
    case = replace(case, climate=replace(case.climate, ground=GroundTemperature(9.0, 10.0, 0.5)))
    parameters = {"system": "SCB_25", "length": 15.0, "depth": 0.05, "rsi": 2.0}
    parameters |= {"soil_conductivity": 1.5, "water_table": 6.0}
    parameters |= {"ground_mean": 9.0, "ground_amplitude": 10.0, "ground_phase": 0.5}
    with running(fmu, **parameters) as instance:
        assert instance["Q_total"] == pytest.approx(run(case).hourly["Q_total"][-1])
        difference = instance["T_basement"] - instance["T_equivalent"]
        assert instance["Q_total"] == pytest.approx(instance["G_instant"] * difference)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"rsi": -1.0}, "rsi is -1"),
        ({"T_basement": np.nan}, "T_basement is nan"),
        ({"system": "BCIN1"}, "system 'BCIN1' is unknown"),
        ({"water_table": 1.0}, "water_table must exceed depth"),
    ],
)
def test_bad_values_are_logged_by_name(fmu, values, message, caplog):
    with pytest.raises(FMICallException), running(fmu, **values):
        pass
    assert message in caplog.text


@pytest.mark.parametrize(
    ("calls", "message"),
    [
        ("doStep", "cannot step before initialisation"),
        ("getReal", "cannot read an output before initialisation"),
        ("terminate", "cannot terminate before initialisation"),
        ("exit", "cannot end initialisation before"),
        ("enter doStep", "cannot step during initialisation"),
        ("enter exit enter", "cannot begin initialisation while running"),
        ("enter exit setup", "cannot set the start time while running"),
        ("enter exit doStep doStep", "but the FMU is at 3600"),
        ("enter exit terminate doStep", "cannot step after termination"),
        ("setup enter exit doStep", "after the stop time of 1800"),
    ],
)
def test_calls_out_of_order_are_refused(fmu, calls, message, caplog, tmp_path):
    slave = fmpy.instantiate_fmu(fmpy.extract(fmu, tmp_path), fmpy.read_model_description(fmu))
    actions = {
        "setup": lambda: slave.setupExperiment(startTime=0, stopTime=1800),
        "enter": slave.enterInitializationMode,
        "exit": slave.exitInitializationMode,
        "doStep": lambda: slave.doStep(0, HOUR),
        "getReal": lambda: slave.getReal([5]),
        "terminate": slave.terminate,
    }
    *good, bad = calls.split()
    for call in good:
        actions[call]()
    with pytest.raises(FMICallException):
        actions[bad]()
    slave.freeInstance()
    assert message in caplog.text


def test_it_follows_a_clock_that_drifts_from_the_sum_of_its_steps(exported):
    with running(exported.path) as instance:
        for number in range(100):
            instance.advance(600.005 * number, 600)
        stepper = exported.model.stepper()
        stepper.step(60_000)
        assert instance["Q_total"] == pytest.approx(stepper.outputs()["Q_total"], rel=1e-4)


def test_a_state_from_another_fmu_is_refused(fmu, exported, caplog):
    with running(fmu) as first, running(exported.path) as second:
        foreign = first.fmu.serializeFMUState(first.fmu.getFMUState())
        with pytest.raises(FMICallException):
            second.fmu.setFMUState(second.fmu.deserializeFMUState(foreign))
    assert "another FMU" in caplog.text


ALONE = """
import gc, sys
for absent in ("basesimp", "scipy", "jinja2", "msgspec", "typer"):
    sys.modules[absent] = None
import fmpy

def start(path):
    unzipped = fmpy.extract(path, path + ".d")
    fmu = fmpy.instantiate_fmu(unzipped, fmpy.read_model_description(unzipped))
    fmu.setupExperiment(startTime=0)
    fmu.enterInitializationMode()
    fmu.exitInitializationMode()
    return fmu

for _ in range(100):
    print(fmpy.simulate_fmu(sys.argv[1], stop_time={year}, output_interval={year})["E_total"][-1])
    gc.collect()
try:
    fmpy.simulate_fmu(sys.argv[1], start_values=dict(ground_mean=1e9))
except Exception:
    pass
both = [start(path) for path in sys.argv[1:]]
for half in (0, 1):
    for fmu in both:
        fmu.doStep(half * {year} / 2, {year} / 2)
for fmu in both:
    print(fmu.getReal([6])[0])
    fmu.terminate()
    fmu.freeInstance()
print("pythonfmu from", sys.modules["pythonfmu"].__file__)
"""


@pytest.mark.slow
def test_many_instances_and_two_fmus_without_basesimp(tmp_path):
    cases = [case_of(BASEMENT), case_of(SLAB, engine=ENGINES[-1])]
    paths = [export(case, tmp_path / str(n) / "same.fmu").path for n, case in enumerate(cases)]
    *energies, origin = python("-c", ALONE.format(year=YEAR), *paths, cwd=tmp_path).splitlines()
    first, second = (1e9 * run(case).annual.total for case in cases)
    np.testing.assert_allclose(np.array(energies, float), [first] * 101 + [second], rtol=1e-9)
    assert "site-packages" not in origin


ONE_AFTER_ANOTHER = """
import sys, fmpy
for path, values in zip(sys.argv[1:], ({}, {"length": 15.0}, {})):
    # FMPy deletes each FMU's files after its run, and the code that they share stays loaded.
    print(fmpy.simulate_fmu(path, stop_time=3600, start_values=values)["Q_total"][-1])
"""


def test_an_fmu_runs_after_the_files_of_an_earlier_one_are_gone(tmp_path):
    built = Construction(wall="concrete", interior_insulation=WallInsulation(2.0))
    described = Foundation(construction=built, length=12.0, width=8.0, height=2.5, depth=1.75)
    rooms = site(SLAB, {"a": box(0, 0, 6, 8), "b": box(6, 0, 12, 8)}, inputs="one")
    cases = [case_of(BASEMENT, engine="2d"), case_of(described), rooms]
    paths = [export(case, tmp_path / f"{n}.fmu").path for n, case in enumerate(cases)]
    flows = python("-c", ONE_AFTER_ANOTHER, *paths, cwd=tmp_path).splitlines()
    cases[1] = case_of(replace(described, length=15.0))
    assert list(map(float, flows)) == pytest.approx([run(c).hourly["Q_total"][0] for c in cases])
