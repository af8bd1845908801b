"""What a model attaches to its coupled surfaces, or asks of their ground, that is not followed."""

from collections.abc import Iterator, Sequence

from basesimp.errors import listed

from .contact import domain_of
from .faces import Face
from .idf_file import FMU_IMPORT, Document, Entry, named, objects, text_of, title_of, words_in
from .layers import HEAT_SOURCE, layers_of

_FMU_EXPORT = "ExternalInterface:FunctionalMockupUnitExport"
_PLAIN = "a coupled surface conducts as plain layers, with no moisture or change of phase"
_BEHIND = "the case says what lies behind a coupled surface"
_TYPED = "the ground is solved for the surface as it is typed"
_NO_SUN = "EnergyPlus no longer finds the sun on the back of a coupled surface"
_ONE_SOURCE = "the ground's response is a coupled surface's one heat source"
_DRY = "the soil keeps its typed heat capacity, and does not freeze"
# By the start of a kind of object: why it is not followed where it names a coupled surface, or that
# surface's construction or one of its materials.
_NOT_FOLLOWED = {
    "MaterialProperty:PhaseChange": _PLAIN,
    "MaterialProperty:VariableThermalConductivity": _PLAIN,
    "MaterialProperty:HeatAndMoistureTransfer": _PLAIN,
    "MaterialProperty:MoisturePenetrationDepth": _PLAIN,
    "SurfaceProperties:VaporCoefficients": _PLAIN,
    "MaterialProperty:VariableAbsorptance": "the concrete above grade has one absorptance",
    "SurfaceControl:MovableInsulation": "the ground is solved without it",
    "SurfaceProperty:LocalEnvironment": _BEHIND,
    "SurfaceProperty:ExteriorNaturalVentedCavity": _BEHIND,
    "SolarCollector:": _NO_SUN,
    "Generator:Photovoltaic": _NO_SUN,
    "Generator:PVWatts": _NO_SUN,
    "SurfaceProperty:HeatBalanceSourceTerm": _ONE_SOURCE,
    "IndoorLivingWall": _ONE_SOURCE,
    "EnergyManagementSystem:Actuator": _TYPED,
    "ExternalInterface:Actuator": _TYPED,
    f"{FMU_IMPORT}:To:Actuator": _TYPED,
    f"{_FMU_EXPORT}:To:Actuator": _TYPED,
}
_SENSORS = (
    "EnergyManagementSystem:Sensor",
    f"{FMU_IMPORT}:From:Variable",
    f"{_FMU_EXPORT}:From:Variable",
)
_PARTIAL_VARIABLES = ("CONDUCTION", "OUTSIDE FACE", "HEAT STORAGE")
# EnergyPlus uses each of these even where it is blank.
_DOMAIN_FIELDS = {
    "aspect_ratio": "the plan is taken as it is drawn",
    "perimeter_offset": "the soil reaches as far as heat spreads",
    "soil_moisture_content_volume_fraction": _DRY,
    "soil_moisture_content_volume_fraction_at_saturation": _DRY,
    "undisturbed_ground_temperature_model_name": "the ground follows climate.ground",
    "evapotranspiration_ground_cover_parameter": "the ground follows climate.ground",
}


def unfollowed(
    document: Document, faces: Sequence[Face], starts_as_kiva: bool = False
) -> list[str]:
    """Warn of each object on these coupled faces that the coupling does not follow."""
    names = {text_of(face.entry, "name") for face in faces}
    layers = (layer for face in faces for layer in layers_of(document, face.construction))
    materials = {layer.material.upper() for layer in layers}
    found: dict[str, list[str]] = {}
    for kind in list(document.keys()):
        reason = next((why for start, why in _NOT_FOLLOWED.items() if kind.startswith(start)), "")
        targets = materials if kind.startswith("MaterialProperty") else names
        if kind.endswith("Actuator"):
            targets = names | materials | {face.boundary_object for face in faces} - {""}
        for entry in objects(document, kind) if reason else ():
            if (words_in(entry, "name") | {text_of(entry, "name")}) & targets:
                found.setdefault(reason, []).append(title_of(entry))
    more = [*_on_surfaces(document, faces), *_on_the_ground(document, faces)]
    for reason, title in more if starts_as_kiva else [*more, *_at_kivas_start(document, faces)]:
        found.setdefault(reason, []).append(title)
    return [
        f"not followed, since {reason}: {listed(list(dict.fromkeys(titles)))}"
        for reason, titles in found.items()
    ]


def _on_surfaces(document: Document, faces: Sequence[Face]) -> Iterator[tuple[str, str]]:
    names = {text_of(face.entry, "name") for face in faces}
    walls = {face.construction.upper() for face in faces if face.kind == "WALL"}
    for source in objects(document, HEAT_SOURCE):
        if text_of(source, "construction_name") in walls:
            yield "only a floor's heat source warms the ground", title_of(source)
    for sensor in objects(document, *_SENSORS):
        words = words_in(sensor, "output_variable") | {text_of(sensor, "name")}
        variable = " ".join(words_in(sensor, "output_variable") - names)
        if words & names and any(part in variable for part in _PARTIAL_VARIABLES):
            yield "EnergyPlus now sees only a part of that surface's loss", title_of(sensor)


def _at_kivas_start(document: Document, faces: Sequence[Face]) -> Iterator[tuple[str, str]]:
    for face in faces:
        kiva = named(document, face.boundary_object, "Foundation:Kiva")
        if face.boundary == "FOUNDATION" and text_of(kiva, "initial_indoor_air_temperature"):
            reason = "the ground starts from the rooms' temperatures in the case"
            yield reason, _field_of(kiva, "initial_indoor_air_temperature")


def _on_the_ground(document: Document, faces: Sequence[Face]) -> Iterator[tuple[str, str]]:
    for face in faces:
        if domain := domain_of(document, face):
            yield from ((why, _field_of(domain, field)) for field, why in _DOMAIN_FIELDS.items())
        if "PREPROCESSOR" in face.boundary:
            reason = "only their soil and insulation are read"
            yield reason, "the other fields of the GroundHeatTransfer objects"


def _field_of(entry: Entry, field: str) -> str:
    return f"{field.replace('_', ' ')} of {title_of(entry)}"
