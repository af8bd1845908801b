"""What the native and the Python FMU must do alike."""

import tempfile
from dataclasses import replace

import numpy as np
import pytest
from fmpy.fmi1 import FMICallException
from fmpy.validation import validate_fmu

from basesimp import Construction, Foundation, FoundationSide, Layer, PonyWall, Soil, WallInsulation
from basesimp.adapters import export, run, simulate_fmu
from basesimp.description.systems import builtin_systems
from tests.helpers.c_programs import AWKWARD_FOLDER
from tests.helpers.host_cases import COARSE, sunny_case
from tests.helpers.support import BASEMENT, DAY, HOUR, SIZE, SLAB, YEAR, case_of, running

RUNTIMES = ("native", "python")
OUTPUTS = ("Q_above_grade", "Q_below_grade", "Q_total", "E_total", "T_equivalent", "G_instant")
SPANS = {
    "length": (3, 30),
    "width": (3, 15),
    "height": (1.5, 3.5),
    "depth": (0.0, 2.0),
    "rsi": (0, 5),
    "overlap": (0, 1.5),
    "soil_conductivity": (0.5, 3),
    "water_table": (1.5, 20),
}


def after_a_day(path, values):
    """The outputs, or None where the FMU refuses these values."""
    try:
        with running(path, 40 * DAY, **values) as instance:
            instance.step(DAY)
            return instance.get(OUTPUTS)
    except FMICallException:
        return None


def outputs_in(instance, values):
    instance.fmu.reset()
    for name, value in values.items():
        instance[name] = value
    instance.start(40 * DAY)
    instance.advance(40 * DAY, DAY)
    return instance.get(OUTPUTS)


def random_geometry(random, is_slab):
    spans = SPANS | ({"depth": (0.0, 0.1)} if is_slab else {"depth": (0.3, 1.4)})
    return {name: random.uniform(*span) for name, span in spans.items()} | {"water_table": 6.0}


@pytest.mark.slow
def test_geometry_parameters_agree_over_all_systems(tmp_path):
    random, worst = np.random.default_rng(0), 0.0
    with running(export(case_of(), tmp_path / "python.fmu").path) as python:
        for system in builtin_systems():
            is_slab = system.layout.is_slab
            case = case_of(replace(SLAB if is_slab else BASEMENT, system=system.name))
            with running(export(case, tmp_path / "a.fmu", runtime="native").path) as native:
                for rsi in (random.uniform(0, 1.5), random.uniform(1.5, 6)):
                    values = random_geometry(random, is_slab) | {"rsi": rsi}
                    expected = outputs_in(python, values | {"system": system.name})
                    worst = max(worst, *np.abs(np.divide(outputs_in(native, values), expected) - 1))
    assert worst < 1e-9


FRAMED = {"pony_wall": PonyWall(0.4, 2.0), "openings": 3.0, "exposed_perimeter": 25.0}
DESCRIBED = Construction(wall="concrete", interior_insulation=WallInsulation(2.0))


@pytest.mark.parametrize(
    "foundation",
    [
        replace(BASEMENT, **FRAMED),
        replace(SLAB, **FRAMED),
        replace(BASEMENT, system="BCCN_1", overlap=0.7, exposed_perimeter=0.0),
        replace(BASEMENT, length=None, width=None, area=90.0, perimeter=42.0),
    ],
)
@pytest.mark.slow
def test_they_take_and_refuse_the_same_geometry(foundation, tmp_path):
    case, random = case_of(foundation), np.random.default_rng(1)
    paths = [export(case, tmp_path / f"{name}.fmu", runtime=name).path for name in RUNTIMES]
    trials = [{"water_table": 0.1, "depth": 1.0}, {"height": 0.5}, {"rsi": -1.0}, {"depth": 0.0}]
    trials += [{name: random.uniform(*span)} for name, span in SPANS.items()]
    for values in trials:
        native, python = (after_a_day(path, values) for path in paths)
        assert native == (python and pytest.approx(python, rel=1e-9)), values


def test_native_geometry_equals_a_new_case_and_warns_beyond_the_range(tmp_path, capsys):
    path = export(case_of(), tmp_path / "a.fmu", runtime="native").path
    expected = run(case_of(replace(BASEMENT, width=4.0), soil=Soil(1.5))).annual.total
    with running(path, width=4.0, soil_conductivity=1.5) as instance:
        saved = instance.fmu.getFMUState()
        instance.fmu.reset()
        instance.start(0.0)
        instance.fmu.setFMUState(saved)
        instance.step(YEAR)
        assert instance["E_total"] == pytest.approx(1e9 * expected, rel=1e-9)
    assert "width 4 is outside 5 to 12" in capsys.readouterr().out


def test_a_described_construction_agrees_or_is_refused(tmp_path, capsys):
    case = case_of(Foundation(construction=DESCRIBED, **SIZE))
    paths = [export(case, tmp_path / f"{name}.fmu", runtime=name).path for name in RUNTIMES]
    for values in ({}, {"rsi": 3.0, "length": 15.0}):
        native, python = (after_a_day(path, values) for path in paths)
        assert native == pytest.approx(python, rel=1e-9)
    assert after_a_day(paths[0], {"length": 15.0}) is None
    assert "export with --runtime python" in capsys.readouterr().out


SHEETS = (WallInsulation(1.0), WallInsulation(1.5))
RAISED = {"length": 12.0, "width": 8.0}


@pytest.mark.parametrize(
    "foundation",
    [
        Foundation(construction=replace(DESCRIBED, interior_insulation=SHEETS), **SIZE),
        Foundation(construction=replace(DESCRIBED, wall=(Layer(rsi=0.9),)), **SIZE),
        Foundation(construction=replace(DESCRIBED, slab_above_grade=0.3), height=1.0, **RAISED),
        Foundation(construction=Construction(wall="none", slab_above_grade=0.2), **RAISED),
    ],
)
def test_a_changed_length_leaves_the_rest_of_the_case_as_it_was(foundation, tmp_path):
    soil = Soil(kind="clay", groundwater="still")
    path = export(case_of(foundation, soil=soil), tmp_path / "a.fmu").path
    assert validate_fmu(str(path)) == []
    expected = run(case_of(replace(foundation, length=15.0), soil=soil)).annual.total
    year = simulate_fmu(path, step=YEAR, parameters={"length": 15.0})
    assert year["E_total"][-1] == pytest.approx(1e9 * expected, rel=1e-9)


@pytest.mark.parametrize("runtime", RUNTIMES)
def test_sides_of_their_own_leave_no_geometry_to_set(runtime, tmp_path):
    walkout = replace(BASEMENT, sides=(FoundationSide(length=12.0, depth=0.7),))
    with running(export(case_of(walkout), tmp_path / "a.fmu", runtime=runtime).path) as instance:
        assert not set(SPANS) & set(instance.names)


@pytest.mark.parametrize("runtime", RUNTIMES)
def test_any_folder(runtime, tmp_path, monkeypatch):
    path = export(case_of(), tmp_path / "a.fmu", runtime=runtime).path
    for name in (AWKWARD_FOLDER, "100%20 me@x"):
        (folder := tmp_path / name).mkdir()
        monkeypatch.setattr(tempfile, "tempdir", str(folder))
        loss = simulate_fmu(path, stop=HOUR)["Q_total"][-1]
        assert loss == pytest.approx(run(case_of()).hourly["Q_total"][0])


@pytest.mark.parametrize("outdoor_input", [False, True])
@pytest.mark.parametrize("runtime", RUNTIMES)
def test_sun_on_the_wall_is_carried(runtime, outdoor_input, tmp_path):
    options = {"runtime": runtime, "outdoor_input": outdoor_input}
    exported, random = export(sunny_case(), tmp_path / "a.fmu", **options), np.random.default_rng(3)
    stepper = exported.model.stepper(200.3 * DAY, outdoor_input=outdoor_input)
    assert "sol_air_excess" in exported.model.linear.columns
    with running(exported.path, 200.3 * DAY) as instance:
        assert "sol_air_excess" not in instance.names
        for duration in (600, 1234.5, HOUR, 5.5 * HOUR, 2 * DAY, 2.2 * YEAR, 700, 5 * HOUR):
            stepper.inputs = {name: random.uniform(10, 25) for name in stepper.inputs}
            instance.step(duration, **stepper.inputs)
            stepper.step(duration)
            outputs = stepper.outputs()
            assert {name: instance[name] for name in outputs} == pytest.approx(outputs, rel=1e-9)


def test_the_stepper_gives_every_output_of_the_fmu(tmp_path):
    exported = export(case_of(engine="2d", solver=COARSE), tmp_path / "a.fmu")
    with running(exported.path) as instance:
        assert set(instance.outputs) == set(exported.model.stepper().outputs())
