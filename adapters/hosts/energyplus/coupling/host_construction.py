"""The construction of a coupled surface: its own layers, with some soil and a resistance behind.

EnergyPlus then solves sun, long-wave exchange, convection and the fast conduction itself.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from basesimp.adapters.engines import engine_named
from basesimp.description.case import Case
from basesimp.description.site import Soil, annual_mean
from basesimp.year import Complexes, Floats

from ..model.faces import Face, as_detailed
from ..model.idf_file import Document, first, named, number_of, objects, text_of
from ..model.layers import (
    HEAT_SOURCE,
    LAYER_FIELDS,
    MATERIALS,
    HostLayer,
    conduction,
    heat_source,
    layers_of,
    layers_over_source,
)

# Soil is added until the layers' sum of √(resistance·capacity) is this, in √s. A day's swing has
# then died away. More would only strain EnergyPlus's conduction transfer functions.
_DEPTH_IN_TIME = 450.0
# In s. Those functions fail to converge for a construction much slower than this.
_SLOWEST = 1.5e5
# In m²K/W.
_LEAST_RESISTANCE, _OUTSIDE_FILM = 0.01, 0.05
# EnergyPlus takes a layer without mass as still air. Under this resistance (m²K/W), that is so
# quick beside the soil that those functions lose their precision and fail.
_THINNEST_AIR = 0.15
ALGORITHM = "SurfaceProperty:HeatTransferAlgorithm"
_TRANSFER_FUNCTIONS = "ConductionTransferFunction"
_ABSORPTANCES = {"thermal_absorptance": 0.9, "solar_absorptance": 0.7, "visible_absorptance": 0.7}


@dataclass(frozen=True, eq=False)
class HostConstruction:
    """The construction that a coupled face gets in EnergyPlus.

    `layers` run from the inside out. `over_source` of them lie above a heat source.
    """

    face: Face
    layers: list[HostLayer]
    over_source: int
    is_rebuilt: bool
    # A window, a door or an air leak needs a base surface that faces outdoors.
    faces_air: bool

    def behind(self, resistance: float) -> "HostConstruction":
        """Add a light layer at the back, which brings the whole to `resistance` (m²K/W)."""
        layers = list(self.layers)
        missing = max(resistance - sum(layer.resistance for layer in layers), _LEAST_RESISTANCE)
        # What is taken off the back here is left to the correction.
        while _time_constant(layers, missing) > _SLOWEST and len(layers) > self.over_source:
            last = layers.pop()
            if last.capacity and (last.thickness > 0.04 or not layers):
                sizes = (last.resistance, last.capacity, last.thickness)
                layers.append(HostLayer(*(0.75 * size for size in sizes)))  # type: ignore[arg-type]
                missing += 0.25 * last.resistance
            else:
                missing += last.resistance
        layers.append(HostLayer(float(f"{missing:.5g}")))
        return replace(self, layers=[_not_too_quick(layer) for layer in layers])

    def conductances(self, frequencies: Floats) -> tuple[Complexes, Complexes]:
        """Find the W/K into the face for its own temperature, and out for that at its back."""
        film = [HostLayer(_OUTSIDE_FILM)] if self.faces_air else []
        inside, through = conduction([*self.layers, *film], frequencies)
        return self.face.area * inside, self.face.area * through


def _not_too_quick(layer: HostLayer) -> HostLayer:
    """Give a thin layer without mass the mass of a millimetre of board."""
    if layer.capacity or layer.resistance >= _THINNEST_AIR:
        return layer
    return HostLayer(layer.resistance, capacity=1000.0, thickness=0.001)


def _time_constant(layers: list[HostLayer], behind: float) -> float:
    """Estimate the layers' time constant in s, with both faces held.

    Each layer adds its capacity times the resistance of its two ways out, in parallel.
    """
    resistances = np.array([layer.resistance for layer in layers])
    inwards, whole = resistances.cumsum() - resistances / 2, resistances.sum() + behind
    return float([layer.capacity for layer in layers] @ (inwards * (whole - inwards) / whole))


def case_columns(case: Case, room: str, surface: str) -> list[list[HostLayer]]:
    """The layers of the `wall` or the `floor` in each of the room's foundations, largest first."""
    return [
        [HostLayer(size / own.conductivity, size * own.heat_capacity, size) for size, own in column]
        for column in engine_named(case.engine).layers(case, room, surface)
    ]


def with_soil(layers: list[HostLayer], soil: Soil) -> list[HostLayer]:
    conductivity, capacity = annual_mean(soil.conductivity), soil.density * soil.specific_heat
    reached = sum(math.sqrt(layer.resistance * layer.capacity) for layer in layers)
    thickness = round((_DEPTH_IN_TIME - reached) * math.sqrt(conductivity / capacity), 2)
    if thickness < 0.03:
        return layers
    return [*layers, HostLayer(thickness / conductivity, thickness * capacity, thickness)]


def host_construction(
    document: Document, face: Face, columns: list[list[HostLayer]], soil: Soil
) -> HostConstruction:
    """Build a face's layers: its own as far as the case has the same, and then the case's."""
    own, over = (
        layers_of(document, face.construction),
        layers_over_source(document, face.construction),
    )

    def shared(column: list[HostLayer]) -> int:
        return int(np.cumprod([*map(HostLayer.is_like, own, column), False]).sum())

    column = max(columns, key=shared)
    layers = [*own[: shared(column)], *column[shared(column) :]]
    is_rebuilt = shared(column) < len(own)
    if over and shared(column) < over:
        layers, is_rebuilt = own, False
    layers = with_soil(layers, soil)
    while len(layers) >= len(LAYER_FIELDS):
        layers[-2:] = [_joined(layers[-2:])]
    leaks = objects(document, "AirflowNetwork:MultiZone:Surface")
    is_leaky = any(text_of(leak, "surface_name") == face.name.upper() for leak in leaks)
    return HostConstruction(
        face, layers, min(over, len(layers)), is_rebuilt, bool(face.openings) or is_leaky
    )


def _joined(layers: Sequence[HostLayer]) -> HostLayer:
    keys = ("resistance", "capacity", "thickness")
    resistance, capacity, thickness = (sum(getattr(one, key) for one in layers) for key in keys)
    return HostLayer(resistance, capacity, thickness)


def write_construction(document: Document, built: HostConstruction, name: str, ground: str) -> None:
    """Gives the face a new construction, `name`, and the other-side coefficients `ground`."""
    face = as_detailed(document, built.face)
    if not named(document, name, "Construction"):
        _add_construction(document, built, name)
    # Sun that the model schedules on a surface applies only while it has the named construction.
    for sun in objects(document, "SurfaceProperty:SolarIncidentInside"):
        if (text_of(sun, "surface_name"), text_of(sun, "construction_name")) == (
            face.name.upper(),
            face.construction.upper(),
        ):
            sun.construction_name = name
    face.entry.construction_name = name
    set_boundary(face, "Outdoors" if built.faces_air else "OtherSideCoefficients", ground)


def _add_construction(document: Document, built: HostConstruction, name: str) -> None:
    face = built.face
    finish = named(document, layers_of(document, face.construction)[0].material, *MATERIALS)
    absorptances = {key: number_of(finish, key, usual) for key, usual in _ABSORPTANCES.items()}
    materials = []
    for number, layer in enumerate(built.layers, 1):
        if number == len(built.layers):
            # Where the back faces outdoors, it must follow the air alone.
            absorptances = dict.fromkeys(_ABSORPTANCES, 1e-4)
        materials.append(
            layer.material or add_material(document, f"{name} {number}", layer, absorptances)
        )
    document.add("Construction", name, **dict(zip(LAYER_FIELDS, materials[::-1], strict=False)))
    if has_other_algorithms(document):
        # Only transfer functions take the correction. A construction's choice overrules the rest.
        fields = {"algorithm": _TRANSFER_FUNCTIONS, "construction_name": name}
        document.add(f"{ALGORITHM}:Construction", name, **fields)
    if source := heat_source(document, face.construction):
        behind = len(built.layers) - built.over_source
        moved = behind - int(number_of(source, "thermal_source_present_after_layer_number"))
        places = {
            k: max(int(v) + moved, 1) for k, v in source.data.items() if k.endswith("_number")
        }
        document.add(HEAT_SOURCE, name, **{**source.data, **places, "construction_name": name})


def has_other_algorithms(document: Document) -> bool:
    choices = objects(document, *(k for k in list(document.keys()) if k.startswith(ALGORITHM)))
    choices.append(first(document, "HeatBalanceAlgorithm"))
    return any(
        text_of(one, "algorithm") not in ("", _TRANSFER_FUNCTIONS.upper()) for one in choices
    )


def set_boundary(face: Face, boundary: str, coefficients: str = "") -> None:
    entry, is_outdoors = face.entry, boundary == "Outdoors"
    entry.outside_boundary_condition = boundary
    entry.outside_boundary_condition_object = "" if is_outdoors else coefficients
    if not is_outdoors:
        entry.sun_exposure, entry.wind_exposure = "NoSun", "NoWind"


def add_material(
    document: Document, name: str, layer: HostLayer, absorptances: dict[str, float]
) -> str:
    if not layer.capacity:
        fields = {"thermal_resistance": max(layer.resistance, 0.001)}
    else:
        fields = {
            "thickness": layer.thickness,
            "conductivity": layer.thickness / layer.resistance,
            "density": layer.capacity / layer.thickness / 1000,
            "specific_heat": 1000,
        }
    rounded = {key: float(f"{value:.6g}") for key, value in fields.items()}
    kind = "Material" if layer.capacity else "Material:NoMass"
    document.add(kind, name, roughness="MediumRough", **rounded, **absorptances)
    return name
