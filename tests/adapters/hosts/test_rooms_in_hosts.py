"""Rooms, surface ports and a heated floor, in each runtime that a user can export."""

from dataclasses import replace

import pytest
import rumoca
from fmpy.validation import validate_fmu

from basesimp import FloorHeating, SolverOptions
from basesimp.adapters import export
from basesimp.adapters.validation.layouts import box, site
from tests.helpers.support import BASEMENT, DAY, HOUR, SLAB, running

ROOMS = {"west": box(0, 0, 5, 8), "Süd-Ost": box(5, 0, 12, 8)}
HEATED = replace(BASEMENT, floor_heating=FloorHeating(5.0))
CASE = site(HEATED, ROOMS, engine="2d", solver=SolverOptions("coarse"))


@pytest.mark.parametrize("options", [{}, {"runtime": "native"}, {"runtime": "native", "fmi": 3}])
def test_fmus_with_surface_ports(options, tmp_path):
    exported = export(CASE, tmp_path / "rooms.fmu", ports="surfaces", **options)
    assert validate_fmu(str(exported.path)) == []
    assert any("use --engine 3d" in warning for warning in exported.model.warnings)
    stepper = exported.model.stepper(40 * DAY)
    stepper.inputs |= {"west.T_air": 12.0, "Süd-Ost.Q_absorbed_floor": 900.0, "west.Q_heating": 0}
    with running(exported.path, 40 * DAY) as instance:
        instance.step(5 * HOUR, **stepper.inputs)
        stepper.step(5 * HOUR)
        outputs = stepper.outputs()
        assert {name: instance[name] for name in outputs} == pytest.approx(outputs, rel=1e-9)
    assert outputs["Süd-Ost.T_floor"] > 20 > outputs["west.T_floor"]


@pytest.mark.slow
def test_modelica_has_a_heat_port_on_each_surface(tmp_path):
    slab = replace(SLAB, floor_heating=FloorHeating(5.0))
    case = site(slab, {"Süd-Ost": box(0, 0, 12, 8)}, engine="2d", solver=SolverOptions("coarse"))
    exported = export(case, tmp_path / "Ground.mo", ports="surfaces")
    host = """
    model Floor
      Ground.HeatPort port;
      Ground.RealInput signal;
    equation
      port.T = 294.15;
    end Floor;
    model Host
      Ground g(Sud_Ost_Q_heating = 300);
      Floor floor;
    equation
      connect(floor.port, g.Sud_Ost_floor);
      connect(g.E_total, floor.signal);
    end Host;"""
    source = exported.path.read_text(encoding="utf-8") + host
    result = rumoca.Session().loads(source, model="Host").simulate(t=(0, 10 * DAY), dt=DAY)
    stepper = exported.model.stepper()
    stepper.inputs |= {"Süd-Ost.floor": 21.0, "Süd-Ost.Q_heating": 300.0}
    stepper.step(10 * DAY)
    expected = stepper.outputs()
    flow = -result["floor.port.Q_flow"][-1]
    assert flow == pytest.approx(expected["Süd-Ost.Q_into_floor"], rel=0.005)
    assert result["floor.signal"][-1] == pytest.approx(expected["E_total"], rel=0.005)
