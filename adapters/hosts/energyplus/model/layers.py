"""A construction's layers from the inside out, and how they conduct in one dimension."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from basesimp.errors import InputError, check_range, located, quoted
from basesimp.year import Complexes, Floats

from .idf_file import Document, Entry, named, number_of, objects, text_of, title_of

F_FACTOR, C_FACTOR = "Construction:FfactorGroundFloor", "Construction:CfactorUndergroundWall"
HEAT_SOURCE = "ConstructionProperty:InternalHeatSource"
MATERIALS = ("Material", "Material:NoMass", "Material:AirGap")
LAYER_FIELDS = ("outside_layer", *(f"layer_{number}" for number in range(2, 11)))


@dataclass(frozen=True)
class HostLayer:
    """A layer in m²K/W, J/m²K and m. `material` names the model's own object, if it has one."""

    resistance: float
    capacity: float = 0.0
    thickness: float = 0.0
    material: str = ""

    def is_like(self, other: "HostLayer") -> bool:
        return math.isclose(self.resistance, other.resistance, rel_tol=0.02) and math.isclose(
            self.capacity, other.capacity, rel_tol=0.02, abs_tol=3000
        )


# The concrete that EnergyPlus itself puts in an F-factor floor or a C-factor wall.
FACTOR_CONCRETE = HostLayer(0.15 / 1.95, 0.15 * 2240 * 900, 0.15)


class Finish(NamedTuple):
    """The shares of sun and of long-wave radiation that a face absorbs, by default EnergyPlus's."""

    absorptance: float = 0.7
    emissivity: float = 0.9


def material_layer(document: Document, name: str) -> HostLayer:
    if (entry := named(document, name, *MATERIALS)) is None:
        raise InputError(f"the material {quoted(name)} is missing, or is not a plain opaque one")
    with located(title_of(entry)):
        if entry.obj_type != "Material":
            check_range("its resistance", rsi := number_of(entry, "thermal_resistance"), "", 1e-6)
            return HostLayer(rsi, material=entry.name)
        keys = ("thickness", "conductivity", "density", "specific_heat")
        thickness, conductivity, density, specific_heat = values = [
            number_of(entry, k) for k in keys
        ]
        check_range("each property", values, "", 1e-9, 1e9)
    capacity = thickness * density * specific_heat
    return HostLayer(thickness / conductivity, capacity, thickness, entry.name)


def layers_of(document: Document, construction: str) -> list[HostLayer]:
    if named(document, construction, F_FACTOR, C_FACTOR):
        return [FACTOR_CONCRETE]
    entry = named(document, construction, "Construction")
    names = [name for field in LAYER_FIELDS if entry and (name := text_of(entry, field))]
    if not names:
        raise InputError(f"the construction {quoted(construction)} is missing, or has no layers")
    return [material_layer(document, name) for name in reversed(names)]


def finish_of(document: Document, construction: str) -> Finish:
    """Read the finish of a construction's outside layer."""
    outside = named(document, layers_of(document, construction)[-1].material, *MATERIALS)
    return Finish(
        number_of(outside, "solar_absorptance", Finish().absorptance),
        number_of(outside, "thermal_absorptance", Finish().emissivity),
    )


def heat_source(document: Document, construction: str) -> Entry | None:
    sources = objects(document, HEAT_SOURCE)
    key = construction.strip().upper()
    return next((one for one in sources if text_of(one, "construction_name") == key), None)


def layers_over_source(document: Document, construction: str) -> int:
    """How many layers lie between the room and the construction's heat source: 0 without one."""
    if (source := heat_source(document, construction)) is None:
        return 0
    behind = int(number_of(source, "thermal_source_present_after_layer_number", 1))
    return max(len(layers_of(document, construction)) - behind, 1)


class LayerAdmittance(NamedTuple):
    """The W/m² into the inside face for 1 K there, and out of it for 1 K at the back."""

    inside: Complexes
    through: Complexes


def conduction(layers: Sequence[HostLayer], frequencies: Floats) -> LayerAdmittance:
    """Find the admittance at each angular frequency (rad/s), by ISO 13786's transfer matrices."""
    temperature: Complexes = np.zeros(frequencies.size, complex)
    flux: Complexes = np.ones(frequencies.size, complex)
    for layer in reversed(layers):
        depth = np.sqrt(1j * frequencies * layer.resistance * layer.capacity)
        cosh, sinhc = np.cosh(depth), np.sinc(1j * depth / np.pi)
        temperature, flux = (
            cosh * temperature + layer.resistance * sinhc * flux,
            1j * frequencies * layer.capacity * sinhc * temperature + cosh * flux,
        )
    return LayerAdmittance(np.asarray(flux / temperature), np.asarray(1 / temperature))


def share_from_source(layers: Sequence[HostLayer], over: int, frequencies: Floats) -> Complexes:
    """The share of the heat put in under `over` layers that reaches an inside face held still."""
    whole, behind = (conduction(part, frequencies).through for part in (layers, layers[over:]))
    return np.asarray(whole / behind)
