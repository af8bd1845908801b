import shutil
import sys
from dataclasses import replace

import casadi
import fmpy
import numpy as np
import pytest
from fmpy.fmi1 import FMICallException
from fmpy.validation import validate_fmu

from basesimp import FloorHeating, InputError, Period
from basesimp.adapters import export
from basesimp.adapters.validation.layouts import box, site
from tests.helpers.c_programs import build_host
from tests.helpers.host_cases import COARSE, sunny_case
from tests.helpers.support import BASEMENT, DAY, FILES, HOUR, SETBACK, SLAB, YEAR, case_of, execute

ROOMS = site(
    replace(SLAB, floor_heating=FloorHeating(5.0)),
    {"west": box(0, 0, 5, 8), "east": box(5, 0, 12, 8)},
    engine="2d",
    solver=COARSE,
)


@pytest.mark.parametrize("fmi", [2, 3])
@pytest.mark.parametrize("engine", ["basesimp", "2d"])
@pytest.mark.slow
def test_a_year_matches_co_simulation(engine, fmi, tmp_path):
    case = case_of(BASEMENT, engine=engine, solver=COARSE)
    path = export(case, tmp_path / "a.fmu", fmi=fmi, interface="both").path
    assert validate_fmu(str(path)) == []
    settings = {
        "start_values": {"T_basement": 17.0},
        "stop_time": YEAR,
        "output_interval": 6 * HOUR,
    }
    exchange, stepped = (
        fmpy.simulate_fmu(path, fmi_type=kind, **settings)
        for kind in ("ModelExchange", "CoSimulation")
    )
    for name in ("Q_total", "Q_above_grade", "E_total"):
        assert np.abs(exchange[name] - stepped[name]).max() < 1e-3 * np.abs(stepped[name]).max()


@pytest.mark.parametrize("fmi", [2, 3])
@pytest.mark.slow
def test_derivatives_and_declared_dependencies_match_finite_differences(fmi, tmp_path):
    path = export(ROOMS, tmp_path / "a.fmu", fmi=fmi, interface="me", outdoor_input=True).path
    assert validate_fmu(str(path)) == []
    description = fmpy.read_model_description(path)
    fmu = fmpy.instantiate_fmu(fmpy.extract(path, tmp_path / "a"), description, "ModelExchange")
    get, set_ = (
        getattr(fmu, verb + ("Real" if fmi == 2 else "Float64")) for verb in ("get", "set")
    )
    fmu.enterInitializationMode()
    fmu.exitInitializationMode()
    fmu.enterContinuousTimeMode()
    unknowns = [*description.outputs, *description.derivatives]
    references = [unknown.variable.valueReference for unknown in unknowns]
    knowns = [v for v in description.modelVariables if v.causality == "input"]
    for known in knowns + [unknown.variable.derivative for unknown in description.derivatives]:
        reference, before = [known.valueReference], np.array(get(references))
        set_(reference, [get(reference)[0] + 1])
        moved = get(references) - before
        found = fmu.getDirectionalDerivative(references, reference, [1.0])
        np.testing.assert_allclose(found, moved, rtol=1e-6, atol=1e-9)
        declared = np.array([known in unknown.dependencies for unknown in unknowns])
        assert np.abs(moved[~declared]).max() < 1e-9
    fmu.freeInstance()


@pytest.mark.parametrize("feed", [None, "outdoor_input", "ground_input"])
@pytest.mark.parametrize("age", [None, 0.3013, 1000], ids=["correlations", "young", "settled"])
def test_derivatives_by_time_and_parameters_and_of_the_initial_states(age, feed, tmp_path):
    """During initialisation every unknown follows each of them, and afterwards the states stay."""
    case = sunny_case(indoor=SETBACK, period=Period(building_age=age)) if age else case_of()
    # A changed sine would switch the following off, and derivatives hold that choice.
    case = replace(case, surface=replace(case.surface, follows_air=True))
    path = export(case, tmp_path / "a.fmu", interface="me", **{feed: True} if feed else {}).path
    description = fmpy.read_model_description(path)
    fmu = fmpy.instantiate_fmu(fmpy.extract(path, tmp_path / "a"), description, "ModelExchange")
    unknowns = [unknown.variable.valueReference for unknown in description.initialUnknowns]
    start = 40.3 * DAY
    fmu.setupExperiment(startTime=start)
    fmu.enterInitializationMode()

    def compare(known, move, nudge):
        found, ends = fmu.getDirectionalDerivative(unknowns, [known.valueReference], [1.0]), []
        for change in (nudge, -nudge, 0):
            move(change)
            ends.append(np.array(fmu.getReal(unknowns)))
        moved = (ends[0] - ends[1]) / (2 * nudge)
        np.testing.assert_allclose(found, moved, rtol=1e-4, atol=1e-7 * np.abs(moved).max())
        assert np.any(found)

    for known in description.modelVariables:
        is_fixed = known.name in ("overlap", "follows_air") or known.start == "1000.0"
        if known.causality in ("parameter", "input") and not is_fixed:
            reference, value = [known.valueReference], float(known.start)
            nudge = {"s": 0.1, "a": 1e-8}.get(known.unit, 1e-4)
            compare(known, lambda by, r=reference, v=value: fmu.setReal(r, [v + by]), nudge)
    time = next(v for v in description.modelVariables if v.causality == "independent")
    compare(time, lambda by: fmu.setTime(start + by), 0.1)
    fmu.exitInitializationMode()
    fmu.enterContinuousTimeMode()
    compare(time, lambda by: fmu.setTime(start + by), 0.1)
    fmu.freeInstance()


@pytest.mark.parametrize("fmi", [2, 3])
@pytest.mark.slow
def test_pyfmi_integrates_it(fmi, tmp_path, monkeypatch):
    """PyFMI's solver crashes beside the other hosts' libraries, so it gets its own process."""
    pytest.importorskip("pyfmi", reason="pyfmi is not installed; it comes from conda-forge")
    monkeypatch.chdir(tmp_path)
    exported = export(case_of(engine="2d", solver=COARSE), "a.fmu", fmi=fmi, interface="me")
    script = f"""import pyfmi
month = pyfmi.load_fmu("a.fmu").simulate(final_time={31 * DAY}, options=dict(ncp=31 * 24))
open("energy.txt", "w").write(str(month["E_total"][-1]))"""
    execute(sys.executable, "-c", script, cwd=tmp_path)
    expected = exported.model.run().hourly["E_total"][31 * 24 - 1]
    assert float((tmp_path / "energy.txt").read_text()) == pytest.approx(expected, rel=1e-3)


def test_a_parameter_in_the_first_event_mode_starts_it_again(tmp_path):
    exported = export(case_of(engine="2d", solver=COARSE), tmp_path / "a.fmu", interface="me")
    description = fmpy.read_model_description(exported.path)
    folder = fmpy.extract(exported.path, tmp_path / "a")
    fmu = fmpy.instantiate_fmu(folder, description, "ModelExchange")
    fmu.enterInitializationMode()
    fmu.exitInitializationMode()
    fmu.setReal([11, 12], [100 * DAY, -3.0])
    assert fmu.newDiscreteStates()[3]
    expected = exported.model.stepper(100 * DAY, indoor_history_offset=-3.0).outputs()
    assert fmu.getReal([5])[0] == pytest.approx(expected["Q_total"], rel=1e-9)
    fmu.enterContinuousTimeMode()
    fmu.enterEventMode()
    with pytest.raises(FMICallException):
        fmu.setReal([12], [0.0])
    fmu.freeInstance()


@pytest.mark.slow
def test_casadi_finds_the_matrices(tmp_path):
    exported = export(case_of(engine="2d", solver=COARSE), tmp_path / "a.fmu", interface="me")
    dae = casadi.DaeBuilder("a", str(fmpy.extract(exported.path, tmp_path / "a")))
    slopes = dae.create("slopes", ["x", "u"], ["ode"])
    jacobian = slopes.factory("jacobian", ["x", "u"], ["jac:ode:x", "jac:ode:u"])
    a, b = map(np.array, jacobian(np.full(dae.nx(), 15.0), 20.0))
    matrices = exported.model.state_space()
    np.testing.assert_allclose(a[:-1, :-1], matrices.A)
    np.testing.assert_allclose(b[:-1, 0], matrices.B[:, 0])


@pytest.mark.parametrize("fmi", [2, 3])
@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
def test_a_careless_host_under_sanitizers(fmi, tmp_path):
    exported = export(case_of(), tmp_path / "basement.fmu", fmi=fmi, interface="both")
    host = build_host(FILES / "careless_integrator.c", exported.path, tmp_path, sanitized=True)
    assert float(execute(*host, env={})) == pytest.approx(1e9 * exported.model.run().annual.total)


@pytest.mark.parametrize("options", [{"fmi": 1}, {"runtime": "python"}])
def test_where_there_is_no_model_exchange(options, tmp_path):
    with pytest.raises(InputError, match=r"--fmi 2 or 3|--runtime native"):
        export(case_of(), tmp_path / "a.fmu", interface="me", **options)
