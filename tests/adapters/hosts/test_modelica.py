import re

import numpy as np
import pytest
import rumoca

from basesimp import Period
from basesimp.adapters import export
from tests.helpers.host_cases import COARSE
from tests.helpers.support import AWKWARD_NAME, DAY, EXAMPLES, HOUR, SETBACK, YEAR, case_of

ROOM = (EXAMPLES / "Room.mo").read_text(encoding="utf-8")


def simulate(component, room, duration):
    model = rumoca.Session().loads(component.read_text(encoding="utf-8") + room, model="Room")
    return model.simulate(t=(0, duration), dt=HOUR)


def room_in_python(model, start, duration, step=900.0):
    """The room of examples/Room.mo on the Python stepper: its hourly temperature, and the loss."""
    capacity, heater, radiator = 2e6, 200.0, 23.0
    stepper, room, rooms = model.stepper(start), 20.0, []
    conductance, outputs = model.response.instant_conductance, stepper.outputs()
    for _ in range(int(duration / step)):
        ground, before = outputs["T_equivalent"], outputs["E_total"]
        gains = 2 * capacity / step * room + heater * radiator + conductance * ground
        middle = gains / (2 * capacity / step + heater + conductance)
        stepper.inputs["T_basement"] = middle
        stepper.step(step)
        outputs = stepper.outputs()
        lost = outputs["E_total"] - before
        room += (heater * (radiator - middle) * step - lost) / capacity
        rooms.append(room)
    per_hour = int(HOUR / step)
    return np.array(rooms[per_hour - 1 :: per_hour]), outputs["E_total"]


@pytest.mark.parametrize(
    ("engine", "indoor", "start", "duration"),
    [("basesimp", 20.0, 0, YEAR), ("2d", 20.0, 0, 60 * DAY), ("2d", SETBACK, 300.4 * DAY, 5 * DAY)],
)
@pytest.mark.slow
def test_with_a_room_it_matches_the_python_stepper(engine, indoor, start, duration, tmp_path):
    case = case_of(engine=engine, name=AWKWARD_NAME, indoor=indoor)
    exported = export(case, tmp_path / "a b" / "Basement.mo")
    room = ROOM.replace("Basement basement;", f"Basement basement(calendar_offset = {start});")
    result = simulate(exported.path, room, duration)
    rooms, energy = room_in_python(exported.model, start, duration)
    assert result["basement.E_total"][-1] == pytest.approx(energy, rel=0.005)
    drop = 23 - (np.asarray(result["air.T"])[1:] - 273.15)
    assert np.sqrt(np.mean((drop - (23 - rooms)) ** 2)) < 0.005 * drop.mean()


@pytest.mark.slow
def test_a_young_building_under_the_hosts_air(tmp_path):
    case = case_of(engine="2d", solver=COARSE, period=Period(building_age=0.1))
    exported = export(case, tmp_path / "Basement.mo", outdoor_input=True)
    room = ROOM.replace("Basement basement;", "Basement basement(T_outdoor = 283.15);")
    result, stepper = simulate(exported.path, room, DAY), exported.model.stepper(outdoor_input=True)
    stepper.inputs["T_outdoor"] = 10.0
    assert result["basement.Q_total"][0] == pytest.approx(stepper.outputs()["Q_total"], rel=1e-4)
    stepper.step(DAY)
    surface = stepper.outputs()["T_ground_surface"] + 273.15
    assert result["basement.T_ground_surface"][-1] == pytest.approx(surface, abs=1e-3)


def test_it_gives_the_areas_of_its_surfaces_and_states_its_site(tmp_path):
    exported = export(case_of(engine="2d", solver=COARSE), tmp_path / "a.mo", ports="surfaces")
    text = exported.path.read_text(encoding="utf-8")
    areas = dict(re.findall(r'Real (\w+)_area\(unit = "m2"\) = ([\d.]+)', text))
    # The plan is 12 × 8 m outside a wall that is 2.5 m high, and 0.25 m thick with its insulation.
    assert float(areas["floor"]) == pytest.approx(11.5 * 7.5)
    assert float(areas["wall"]) == pytest.approx(2 * (11.5 + 7.5) * 2.5)
    assert "0.85 W/mK" in text.partition("<h4>The site</h4>")[2]


def test_outdoor_input_and_a_name_that_modelica_reserves(tmp_path):
    exported = export(case_of(), tmp_path / "model.mo", outdoor_input=True)
    room = ROOM.replace("Basement basement;", "model_foundation basement(T_outdoor = 263.15);")
    result = simulate(exported.path, room, HOUR)
    above = exported.model.foundations[0].shape_factors.above_grade
    assert result["basement.Q_above_grade"][0] == pytest.approx(30 * above)
