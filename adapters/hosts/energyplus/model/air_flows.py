"""The outdoor air that leaks, is let or is blown into each zone, hour by hour."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from basesimp.year import Floats

from .idf_file import Entry, named, number_of, objects, text_of
from .weeks import WEEKS, WeekReader, first_number

# In J/m³K.
AIR = 1200.0
# Ordinary values, in K and m/s. They shape only the years before the start.
_COLDER_OUTSIDE, _WIND = 10.0, 3.0
# In °C. Vents that open only above this are there to cool the zone.
_ALWAYS_OPEN = 0.0
# Fans are taken to run while this share of the most people are in.
_OCCUPIED = 0.1


@dataclass(eq=False)
class AirFlows:
    """A zone's flows of outdoor air, in W/K and in the shape of `WEEKS`.

    `airing` flows only above `airing_from` °C indoors.
    """

    always: Floats = field(default_factory=lambda: np.zeros(WEEKS))
    airing: Floats = field(default_factory=lambda: np.zeros(WEEKS))
    airing_from: Floats = field(default_factory=lambda: np.full(WEEKS, _ALWAYS_OPEN))


def air_flows(
    reader: WeekReader, people: Mapping[str, Floats], outdoors: Floats
) -> dict[str, AirFlows]:
    """Find each zone's air flows. `people` has the number in each, and `outdoors` the °C."""
    zones: dict[str, AirFlows] = defaultdict(AirFlows)
    for entry in reader.starting("ZoneInfiltration:", "ZoneVentilation:"):
        key = next((key for key in entry.data if key.endswith("fraction_schedule_name")), "")
        share = reader.hourly(entry, key or "schedule_name", 1.0)
        low, high, least = (
            reader.hourly(entry, f"{limit}_schedule_name", number_of(entry, limit, usual))
            for limit, usual in (
                ("minimum_outdoor_temperature", -100.0),
                ("maximum_outdoor_temperature", 100.0),
                ("minimum_indoor_temperature", -100.0),
            )
        )
        share = np.where((low <= outdoors) & (outdoors <= high), share, 0.0)
        for zone, area in reader.zones_of(entry):
            flow = (
                AIR * share * _uncontrolled(reader, entry, zone, area, np.max(people.get(zone, 0)))
            )
            own, is_airing = zones[zone], least > _ALWAYS_OPEN
            own.always += np.where(is_airing, 0.0, flow)
            own.airing += np.where(is_airing, flow, 0.0)
            own.airing_from = np.maximum(own.airing_from, least)
    for zone, flow in _supplied(reader, people):
        zones[zone].always += AIR * flow
    return zones


def design_flow(reader: WeekReader, entry: Entry, zone: str, area: float, people: float) -> float:
    """Find an object's design air flow in m³/s, by whichever of its fields it fills."""
    outer = sum(face.gross_area for face in reader.faces[zone] if face.boundary == "OUTDOORS")
    return (
        number_of(entry, "design_flow_rate")
        or first_number(entry, "_floor_area") * area
        or first_number(entry, "_exterior_surface_area") * outer
        or first_number(entry, "per_person") * people
        or first_number(entry, "air_changes_per_hour") * _volume(reader, zone, area) / 3600
    )


def _uncontrolled(reader: WeekReader, entry: Entry, zone: str, area: float, people: float) -> float:
    """Estimate an infiltration or ventilation object's flow in m³/s, in ordinary weather."""
    stack, wind = (number_of(entry, f"{force}_coefficient") for force in ("stack", "wind"))
    match entry.obj_type.split(":")[1]:
        case "EffectiveLeakageArea":
            speed = (stack * _COLDER_OUTSIDE + wind * _WIND**2) ** 0.5 / 1000
            return float(speed * number_of(entry, "effective_air_leakage_area"))
        case "FlowCoefficient":
            power = number_of(entry, "pressure_exponent", 0.67)
            sheltered = number_of(entry, "shelter_factor") * _WIND
            drive = np.hypot(stack * _COLDER_OUTSIDE**power, wind * sheltered ** (2 * power))
            return float(drive * number_of(entry, "flow_coefficient"))
        case "WindandStackOpenArea":
            return (
                number_of(entry, "opening_area")
                * number_of(entry, "opening_effectiveness", 0.3)
                * _WIND
            )
    factor = (
        number_of(entry, "constant_term_coefficient", 1)
        + number_of(entry, "temperature_term_coefficient") * _COLDER_OUTSIDE
        + number_of(entry, "velocity_term_coefficient") * _WIND
        + number_of(entry, "velocity_squared_term_coefficient") * _WIND**2
    )
    return factor * design_flow(reader, entry, zone, area, people)


def _supplied(reader: WeekReader, people: Mapping[str, Floats]) -> Iterator[tuple[str, Floats]]:
    """The m³/s of outdoor air that a zone's system is designed for, while people are in."""
    document, everyone = reader.document, sum(people.values(), np.zeros(WEEKS))
    is_running = everyone >= _OCCUPIED * everyone.max()
    served = {}
    if objects(document, "AirLoopHVAC:OutdoorAirSystem"):
        served = {
            pair: one for one in objects(document, "Sizing:Zone") for pair in reader.zones_of(one)
        }
    for unit in objects(document, "ZoneHVAC:IdealLoadsAirSystem"):
        inlet = text_of(unit, "zone_supply_air_node_name")
        for link in objects(document, "ZoneHVAC:EquipmentConnections"):
            if text_of(link, "zone_air_inlet_node_or_nodelist_name") == inlet:
                served |= dict.fromkeys(reader.zones_of(link), unit)
    for (zone, area), user in served.items():
        name = text_of(user, "design_specification_outdoor_air_object_name")
        if design := named(document, name, "DesignSpecification:OutdoorAir"):
            flows = {
                "FLOW/PERSON": number_of(design, "outdoor_air_flow_per_person", 0.00944)
                * np.max(people.get(zone, 0)),
                "FLOW/AREA": number_of(design, "outdoor_air_flow_per_zone_floor_area") * area,
                "FLOW/ZONE": number_of(design, "outdoor_air_flow_per_zone"),
                "AIRCHANGES/HOUR": number_of(design, "outdoor_air_flow_air_changes_per_hour")
                * _volume(reader, zone, area)
                / 3600,
            }
            flows |= {"SUM": sum(flows.values()), "MAXIMUM": max(flows.values())}
            flow = flows.get(text_of(design, "outdoor_air_method"), flows["FLOW/PERSON"])
            yield zone, np.where(is_running, flow, 0.0)


def _volume(reader: WeekReader, zone: str, area: float) -> float:
    own = reader.faces[zone]
    return area * (max(face.top for face in own) - min(face.bottom for face in own))
