"""The Modelica component and the Model Exchange FMU in a real OpenModelica."""

import re
from dataclasses import replace

import numpy as np
import pytest

from basesimp import FloorHeating, Period, Probe, Room, SolverOptions
from basesimp.adapters import export, simulate_fmu
from basesimp.adapters.validation.layouts import box, site
from tests.helpers import openmodelica
from tests.helpers.c_programs import AWKWARD_FOLDER
from tests.helpers.host_cases import COARSE, sunny_case
from tests.helpers.openmodelica import literal, omc, results, simulate
from tests.helpers.support import AWKWARD_NAME, BASEMENT, DAY, HOUR, SETBACK, SLAB, YEAR, case_of

pytestmark = [
    pytest.mark.extra,
    pytest.mark.skipif(not openmodelica.IS_INSTALLED, reason=openmodelica.ABSENT),
    pytest.mark.slow,
]
HEATED = replace(BASEMENT, floor_heating=FloorHeating(5.0))
PLAN = {"west": box(0, 0, 5, 8), "Süd-Ost": box(5, 0, 12, 8)}
SOLVED = {"engine": "2d", "solver": COARSE}
SETTINGS = {"numberOfIntervals": 365, "cflags": "-O0"}
# The importer needs these two of the standard library, which conda-forge does not have.
CONNECTORS = """
package Modelica package Blocks package Interfaces
  connector RealInput = input Real;
  connector RealOutput = output Real;
end Interfaces; end Blocks; end Modelica;"""
START = 300.4 * DAY
NEW, YOUNG = Period(building_age=0), Period(building_age=1.3)
PROBED = SolverOptions("coarse", probes=(Probe("pipe", 1.0, 1.0),))


ROOMS, SLABS = site(HEATED, PLAN, **SOLVED), site(SLAB, PLAN, **SOLVED)
FLOATING = Room("Süd-Ost", "floating", under="west", ceiling_rsi=1.0, gains=100.0)
# By the file's name, of which two are Modelica's own: a case and the options of its export.
KINDS = {
    "floor": (lambda: case_of(name=AWKWARD_NAME), {}),
    "sum": (lambda: case_of(HEATED, **SOLVED), {"ports": "filmless", "outdoor_input": True}),
    "Sunny": (lambda: sunny_case(indoor=SETBACK), {}),
    "SunnyFed": (sunny_case, {"outdoor_input": True}),
    "Young": (lambda: sunny_case(indoor=SETBACK, period=YOUNG), {"ground_input": True}),
    "New": (lambda: case_of(engine="2d", solver=PROBED, period=NEW), {"outdoor_input": True}),
    "Fitted": (case_of, {"outdoor_input": True}),
    "Rooms": (lambda: ROOMS, {}),
    "Surfaces": (lambda: SLABS, {"ports": "filmless"}),
    "OneInput": (lambda: SLABS, {"inputs": "one"}),
    "Floating": (lambda: replace(SLABS, rooms=(SLABS.rooms[0], FLOATING)), {}),
}


def held_at(name):
    """What the host gives an input, in °C or W."""
    return 300.0 if "Q_" in name else 5.0 if name in ("T_outdoor", "T_ground_surface") else 18.0


def host_of(path):
    """A model that holds all the component's inputs."""
    text = path.read_text(encoding="utf-8")
    model = re.match(r"model (\w+)", text)[1]
    equations, sources = [], []
    for kind, port in re.findall(r"^  (HeatPort|RealInput) (\w+)", text, re.M):
        value = held_at(port) + (0 if "Q_" in port else 273.15)
        if kind == "HeatPort":
            sources.append(f"Held at_{port}(T = {value});")
            equations.append(f"connect(at_{port}.port, ground.{port});")
        else:
            equations.append(f"ground.{port} = {value};")
    return f"""
    model Host
      model Held
        {model}.HeatPort port;
        parameter Real T(unit = "K");
      equation
        port.T = T;
      end Held;
      {model} ground(calendar_offset = {START});
      {" ".join(sources)}
    equation
      {" ".join(equations)}
    end Host;"""


@pytest.mark.parametrize("name", KINDS)
def test_it_compiles_without_a_warning_and_its_year_equals_the_fmus(name, tmp_path):
    case, how = KINDS[name][0](), KINDS[name][1]
    path = export(case, tmp_path / f"{name}.mo", **how).path
    printed = omc(
        tmp_path,
        'setCommandLineOptions("--unitChecking")',
        f"loadFile({literal(path)})",
        f"loadString({literal(host_of(path))})",
        simulate("Host", ["ground.[QE]_total"], stopTime=YEAR, **SETTINGS),
    )
    assert "The simulation finished successfully" in printed, printed
    assert not re.search("warning|error", printed, re.I), printed
    fmu = export(case, tmp_path / "a.fmu", runtime="native", **how)
    inputs = fmu.model.stepper(**{k: v for k, v in how.items() if k.endswith("_input")}).inputs
    held = {port: held_at(port) for port in inputs}
    year = simulate_fmu(fmu.path, step=DAY, inputs=held, parameters={"calendar_offset": START})
    for quantity in ("Q_total", "E_total"):
        error = np.abs(results(tmp_path, "Host")[f"ground.{quantity}"] - year[quantity]).max()
        assert error < 1e-4 * np.abs(year[quantity]).max(), quantity


def test_the_component_follows_changing_air_as_the_fmu_does(tmp_path):
    """Through frost and thaw, and with the same parameters' effect on whether it follows."""
    case = case_of(**SOLVED)
    path = export(case, tmp_path / "Fed.mo", outdoor_input=True).path
    fmu = export(case, tmp_path / "a.fmu", runtime="native", outdoor_input=True).path
    # In the FMU's units. The component's mean is in kelvin.
    changes = [{"building_age": 0.2}, {"ground_mean": 8.0}, {"ground_mean": 8.0, "follows_air": 1}]
    parts = []
    for n, values in enumerate(changes):
        settings = (f"{k} = {v + 273.15 * (k == 'ground_mean')}" for k, v in values.items())
        parts.append(f"Fed g{n}(T_outdoor = air, {', '.join(settings)}); Held h{n};")
    host = f"""model Host
      model Held Fed.HeatPort port; equation port.T = 293.15; end Held;
      Real air = 275.15 + 12*sin(time/3e5); {" ".join(parts)}
    equation {" ".join(f"connect(h{n}.port, g{n}.port);" for n in range(len(parts)))} end Host;"""
    printed = omc(
        tmp_path,
        f"loadFile({literal(path)})",
        f"loadString({literal(host)})",
        simulate("Host", [".*E_total"], stopTime=100 * DAY, numberOfIntervals=100, cflags="-O0"),
    )
    assert "The simulation finished successfully" in printed, printed
    air = 2 + 12 * np.sin(HOUR * np.arange(0.5, 2400) / 3e5)
    for n, values in enumerate(changes):
        energy = simulate_fmu(fmu, stop=100 * DAY, inputs={"T_outdoor": air}, parameters=values)
        error = results(tmp_path, "Host")[f"g{n}.E_total"] - energy["E_total"][::24]
        assert np.abs(error).max() < 1e-4 * energy["E_total"][-1]


def test_an_imported_fmu_takes_parameters(tmp_path):
    (folder := tmp_path / AWKWARD_FOLDER).mkdir()
    cases = {"solved": case_of(**SOLVED), "fitted": case_of()}
    changes = {
        "solved": {"calendar_offset": 100 * DAY, "indoor_history_offset": -3.0, "ground_mean": 6.0},
        "fitted": {"length": 20.0, "rsi": 1.0},
    }
    paths = {n: export(cases[n], folder / n / f"{n}.fmu", host="openmodelica").path for n in cases}
    parts = [
        f"{name}_me_FMU {name}({', '.join(f'{k} = {v}' for k, v in values.items())});"
        for name, values in changes.items()
    ]
    held = " ".join(f"{name}.T_basement = 18;" for name in cases)
    host = f"model Host {' '.join(parts)} equation {held} end Host;"
    printed = omc(
        folder,
        'setCommandLineOptions("--allowNonStandardModelica=reinitInAlgorithms")',
        f"loadString({literal(CONNECTORS)})",
        *(f"importFMU({literal(path)}, {literal(path.parent)})" for path in paths.values()),
        *(f'loadFile("{name}/{name}_me_FMU.mo")' for name in paths),
        f"loadString({literal(host)})",
        simulate("Host", [".*Q_total"], stopTime=10 * DAY, numberOfIntervals=240, cflags="-O0"),
    )
    assert "The simulation finished successfully" in printed, printed
    for name, case in cases.items():
        stepped = export(case, folder / "stepped.fmu").path
        options = {"inputs": {"T_basement": 18.0}, "parameters": changes[name]}
        expected = simulate_fmu(stepped, stop=10 * DAY, step=HOUR, **options)["Q_total"]
        rows = results(folder, "Host")
        found = np.interp(HOUR * np.arange(expected.size), rows["time"], rows[f"{name}.Q_total"])
        assert np.abs(found - expected).max() < 1e-3 * np.abs(expected).max()
