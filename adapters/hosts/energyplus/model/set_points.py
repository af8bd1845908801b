"""The temperatures between which a model's thermostats and radiant systems hold each zone."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from basesimp.year import Floats

from .idf_file import Entry, named, number_of, objects, text_of
from .weeks import WEEKS, WeekReader

_ONE = "setpoint_temperature_schedule_name"
# By the number that a control schedule gives it: a thermostat, with its heating and cooling fields.
_THERMOSTATS = {
    1: ("ThermostatSetpoint:SingleHeating", _ONE, ""),
    2: ("ThermostatSetpoint:SingleCooling", "", _ONE),
    3: ("ThermostatSetpoint:SingleHeatingOrCooling", _ONE, _ONE),
    4: ("ThermostatSetpoint:DualSetpoint", f"heating_{_ONE}", f"cooling_{_ONE}"),
}
# The fields that give a radiant system's set point, with {} for heating or cooling.
_RADIANT_FIELDS = (
    "{}_control_temperature_schedule_name",
    "{}_setpoint_temperature_schedule_name",
    "{}_low_control_temperature_schedule_name",
    "{}_high_control_temperature_schedule_name",
)
# In °C, where a schedule cannot be read or a thermostat follows comfort.
_USUAL_HEATING, _USUAL_COOLING = 20.0, 25.0


@dataclass(eq=False)
class SetPoints:
    """A zone's set points in °C, shaped as `WEEKS`, infinite while nothing heats or cools."""

    heating: Floats = field(default_factory=lambda: np.full(WEEKS, -np.inf))
    cooling: Floats = field(default_factory=lambda: np.full(WEEKS, np.inf))

    def narrow(self, other: "SetPoints", when: Floats | bool = True) -> None:
        """Add a second system's set points. The one that starts first holds the zone."""
        self.heating = np.where(when, np.maximum(self.heating, other.heating), self.heating)
        self.cooling = np.where(when, np.minimum(self.cooling, other.cooling), self.cooling)


def thermostats(reader: WeekReader) -> dict[str, SetPoints]:
    """Find each zone's set points, with those of heaters that hang in it and have their own."""
    zones: dict[str, SetPoints] = defaultdict(SetPoints)
    for entry, points, when in _controls(reader):
        for zone, _ in reader.zones_of(entry):
            zones[zone].narrow(points, when)
    return zones


def radiant_systems(reader: WeekReader) -> dict[str, SetPoints]:
    """Find each zone's set points for the radiant systems that lie in its surfaces."""
    zones: dict[str, SetPoints] = defaultdict(SetPoints)
    for entry in reader.starting("ZoneHVAC:LowTemperatureRadiant", "ZoneHVAC:VentilatedSlab"):
        design = named(reader.document, text_of(entry, "design_object"), f"{entry.obj_type}:Design")
        controls = (text_of(one, "temperature_control_type") for one in (entry, design))
        if any("OUTDOOR" in control for control in controls):
            continue
        sides = []
        for side, usual, never in (
            ("heating", _USUAL_HEATING, -np.inf),
            ("cooling", _USUAL_COOLING, np.inf),
        ):
            keys = [(one, key.format(side)) for one in (entry, design) for key in _RADIANT_FIELDS]
            given = [reader.hourly(one, key, usual) for one, key in keys if text_of(one, key)]
            sides.append(np.mean(given, axis=0) if given else np.full(WEEKS, never))
        for zone, _ in reader.zones_of(entry):
            zones[zone].narrow(SetPoints(*sides), _availability(reader, entry))
    return zones


def _controls(reader: WeekReader) -> Iterator[tuple[Entry, SetPoints, Floats | bool]]:
    """Each object that names zones, with its set points and the hours in which they hold."""
    document = reader.document
    for control in objects(document, "ZoneControl:Thermostat"):
        names = [text_of(control, f"control_{place}_name") for place in range(1, 5)]
        for number, (kind, heating, cooling) in _THERMOSTATS.items():
            for source in filter(None, (named(document, name, kind) for name in names)):
                chosen = reader.hourly(control, "control_type_schedule_name", number)
                yield (
                    control,
                    _scheduled(reader, source, heating, cooling),
                    chosen.round() == number,
                )
    for control in objects(document, "ZoneControl:Thermostat:StagedDualSetpoint"):
        keys = "heating_temperature_setpoint_schedule_name"
        base = "cooling_temperature_setpoint_base_schedule_name"
        yield control, _scheduled(reader, control, keys, base), True
    for control in objects(document, "ZoneControl:Thermostat:ThermalComfort"):
        comfort = SetPoints(np.full(WEEKS, _USUAL_HEATING), np.full(WEEKS, _USUAL_COOLING))
        yield (
            control,
            comfort,
            reader.hourly(control, "thermal_comfort_control_type_schedule_name", 1),
        )
    for heater in objects(document, "ZoneHVAC:HighTemperatureRadiant"):
        yield (
            heater,
            _scheduled(reader, heater, f"heating_{_ONE}", ""),
            _availability(reader, heater),
        )
    for entry in reader.starting("HVACTemplate:Zone"):
        name = text_of(entry, "template_thermostat_name")
        if source := named(document, name, "HVACTemplate:Thermostat"):
            sides = (
                reader.hourly(
                    source,
                    f"{side}_setpoint_schedule_name",
                    number_of(source, f"constant_{side}_setpoint", never),
                )
                for side, never in (("heating", -np.inf), ("cooling", np.inf))
            )
            yield entry, SetPoints(*sides), True


def _scheduled(reader: WeekReader, source: Entry, heating: str, cooling: str) -> SetPoints:
    return SetPoints(
        reader.hourly(source, heating, _USUAL_HEATING if text_of(source, heating) else -np.inf),
        reader.hourly(source, cooling, _USUAL_COOLING if text_of(source, cooling) else np.inf),
    )


def _availability(reader: WeekReader, entry: Entry) -> Floats:
    return reader.hourly(entry, "availability_schedule_name", 1.0)
