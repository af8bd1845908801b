"""What warms and cools each zone, as far as the model's own objects say."""

from dataclasses import dataclass, field

import numpy as np

from basesimp.errors import InputError
from basesimp.year import Floats

from .air_flows import AIR, AirFlows, air_flows, design_flow
from .idf_file import Document, Entry, named, number_of, objects, text_of
from .layers import layers_of
from .set_points import SetPoints, radiant_systems, thermostats
from .weeks import WEEKS, WeekReader, first_number

_GAINS = (
    *("Lights", "ElectricEquipment", "GasEquipment", "HotWaterEquipment", "SteamEquipment"),
    "OtherEquipment",
)
# The fields with the shares of a gain that reach the surfaces, and that do not warm the zone.
_RADIATED = ("fraction_radiant", "fraction_visible")
_ELSEWHERE = ("fraction_lost", "fraction_latent", "return_air_fraction")
# Ordinary values, in W and m²K/W. They shape only the years before the start.
_PER_PERSON, _FILMS = 75.0, 0.2
_RADIATED_BY_PEOPLE = 0.3
# Two still faces, as ISO 6946 gives them for heat that flows downwards.
_INSIDE_FILMS = 0.34
# In K for each W/m² of sun on an opaque face: its absorptance over its film, less the sky's
# cooling.
_SOL_AIR = 0.02
_GLAZING = "WindowMaterial:SimpleGlazingSystem"


@dataclass(eq=False)
class ZoneLoads:
    """What heats and cools one zone.

    Gains are in W and in the shape of `WEEKS`, and conductances in W/K. `gains` warm the air, and
    `radiant_gains` the surfaces. `envelope` and `neighbours` lead through surfaces to outdoor air
    and to other zones. `sunlit` has each sunlit face's normal, with the W that it lets in for each
    W/m². `surface` is the m² of all the zone's faces.
    """

    surface: float
    thermostat: SetPoints
    radiant: SetPoints
    air: AirFlows
    gains: Floats
    radiant_gains: Floats
    sunlit: list[tuple[Floats, float]] = field(default_factory=list)
    envelope: float = 0.0
    neighbours: dict[str, float] = field(default_factory=dict)

    @property
    def floats(self) -> bool:
        """Whether no thermostat heats the zone."""
        return bool(np.isinf(self.thermostat.heating).all())

    def pass_heat_to(self, zone: str, conductance: float) -> None:
        self.neighbours[zone] = self.neighbours.get(zone, 0.0) + conductance


def zone_loads(reader: WeekReader, outdoors: Floats) -> dict[str, ZoneLoads]:
    """Find each zone's loads. `outdoors` is the air's °C, in the shape of `WEEKS`."""
    people, document = _people(reader), reader.document
    parts = thermostats(reader), radiant_systems(reader), air_flows(reader, people, outdoors)
    zones = {
        zone: ZoneLoads(
            sum(face.gross_area for face in faces),
            parts[0][zone],
            parts[1][zone],
            parts[2][zone],
            (1 - _RADIATED_BY_PEOPLE) * _PER_PERSON * people[zone],
            _RADIATED_BY_PEOPLE * _PER_PERSON * people[zone],
        )
        for zone, faces in reader.faces.items()
    }
    _add_envelope(reader, zones)
    for entry in objects(document, "InternalMass"):
        for zone, _ in reader.zones_of(entry):
            zones[zone].surface += number_of(entry, "surface_area")
    for entry in objects(document, *_GAINS):
        radiated, elsewhere = (
            sum(number_of(entry, key) for key in keys) for keys in (_RADIATED, _ELSEWHERE)
        )
        for zone, area in reader.zones_of(entry):
            watts = _by_method(entry, "_level", "_floor_area", area)
            watts = watts or first_number(entry, "_per_person") * people[zone].max()
            hourly = watts * reader.hourly(entry, "schedule_name", 0.5)
            zones[zone].gains += (1 - radiated - elsewhere) * hourly
            zones[zone].radiant_gains += radiated * hourly
    for entry in objects(document, "ZoneMixing", "ZoneCrossMixing"):
        key = next((key for key in entry.data if key.startswith("source_zone")), "")
        source = reader.spelling.get(text_of(entry, key))
        for zone, area in reader.zones_of(entry):
            flow = design_flow(reader, entry, zone, area, people[zone].max())
            flow *= reader.hourly(entry, "schedule_name", 1.0).mean()
            zones[zone].pass_heat_to(source or zone, AIR * flow)
    return zones


def _people(reader: WeekReader) -> dict[str, Floats]:
    people = {zone: np.zeros(WEEKS) for zone in reader.faces}
    for entry in objects(reader.document, "People"):
        for zone, area in reader.zones_of(entry):
            count = _by_method(entry, "number_of_people", "people_per_", area)
            count = count or area / (first_number(entry, "floor_area_per_person") or np.inf)
            people[zone] += count * reader.hourly(entry, "number_of_people_schedule_name", 0.5)
    return people


def _add_envelope(reader: WeekReader, zones: dict[str, ZoneLoads]) -> None:
    document, faces = reader.document, [face for own in reader.faces.values() for face in own]
    homes = {face.name.upper(): face.zone for face in faces}
    for face in faces:
        films = _FILMS if face.boundary == "OUTDOORS" else _INSIDE_FILMS
        loads = zones[face.zone]
        conductance = face.area * _u_value(document, face.construction, films)
        if face.boundary == "OUTDOORS":
            loads.envelope += conductance
            loads.sunlit.append((face.normal, _SOL_AIR * conductance))
            for construction, area in face.openings:
                u_value, solar_gain = _glazing(document, construction)
                loads.envelope += area * u_value
                loads.sunlit.append((face.normal, area * solar_gain))
        elif face.boundary in ("SURFACE", "ZONE"):
            partner = homes.get(face.boundary_object) if face.boundary == "SURFACE" else None
            other = partner or reader.spelling.get(face.boundary_object, face.zone)
            loads.pass_heat_to(other, conductance)
            # A face that names a zone has no partner there to count the other direction.
            if not partner:
                zones[other].pass_heat_to(face.zone, conductance)


def _u_value(document: Document, construction: str, films: float = _FILMS) -> float:
    try:
        return 1 / (films + sum(one.resistance for one in layers_of(document, construction)))
    except InputError:
        return 1 / films


def _glazing(document: Document, construction: str) -> tuple[float, float]:
    """The U-value and the solar heat gain coefficient. Layered glass is taken as double."""
    outer = text_of(named(document, construction, "Construction"), "outside_layer")
    if named(document, outer, "Material", "Material:NoMass"):
        return _u_value(document, construction), 0.0
    simple = named(document, outer, _GLAZING)
    return number_of(simple, "u_factor", 2.8), number_of(simple, "solar_heat_gain_coefficient", 0.6)


def _by_method(entry: Entry, whole: str, per_area: str, area: float) -> float:
    return first_number(entry, whole) or first_number(entry, per_area) * area
