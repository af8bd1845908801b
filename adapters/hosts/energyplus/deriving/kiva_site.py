"""What a model's settings make of Kiva's ground surface."""

from basesimp.description.kiva_surface import KivaSurface

from ..model.faces import Face
from ..model.idf_file import Document, first, named, number_of, objects, text_of
from ..model.layers import MATERIALS, layers_of
from .details import Table
from .soil import KIVA_SETTINGS

# From EnergyPlus's Engineering Reference. Each terrain has the exponent of its wind profile and the
# thickness of its boundary layer in m.
_TERRAINS = {
    "COUNTRY": (0.14, 270.0),
    "SUBURBS": (0.22, 370.0),
    "URBAN": (0.22, 370.0),
    "CITY": (0.33, 460.0),
    "OCEAN": (0.10, 210.0),
}
_ROUGHNESS_FACTORS = {
    "VERYROUGH": 2.17,
    "ROUGH": 1.67,
    "MEDIUMROUGH": 1.52,
    "MEDIUMSMOOTH": 1.13,
    "SMOOTH": 1.11,
    "VERYSMOOTH": 1.0,
}
_ADAPTIVE = "ADAPTIVECONVECTIONALGORITHM"
_SELECTIONS = "SurfaceConvectionAlgorithm:Outside:AdaptiveModelSelections"
_ALGORITHMS = {
    "MOWITT": "mowitt",
    "TARP": "tarp",
    "SIMPLE": "simple",
    "SIMPLECOMBINED": "simple",
    _ADAPTIVE: "adaptive",
}
_EXPONENT, _LAYER = "wind_speed_profile_exponent", "wind_speed_profile_boundary_layer_thickness"
# In m. Kiva's default, at which the far side has no effect.
_FAR_ENOUGH = 40.0
# In m: what EnergyPlus takes for a blank field, though its reference gives 0.03.
_ROUGHNESS = 0.9


def kiva_surface(document: Document, faces: list[Face]) -> tuple[Table, list[str]]:
    """The case's `climate.kiva`, and warnings. It has the convection of the largest of `faces`.

    Floors give the ground's, and walls give their own.
    """
    face = max(faces, key=lambda face: (round(face.area, 1), face.name))
    settings, warnings = first(document, KIVA_SETTINGS), []
    outermost = named(document, layers_of(document, face.construction)[-1].material, *MATERIALS)
    table: Table = {
        "absorptance": number_of(settings, "ground_solar_absorptivity", KivaSurface.absorptance),
        "emissivity": number_of(settings, "ground_thermal_absorptivity", KivaSurface.emissivity),
        # EnergyPlus takes the wind at a height that equals the ground's roughness.
        "wind_share": _wind_share(
            document, number_of(settings, "ground_surface_roughness", _ROUGHNESS)
        ),
        "roughness_factor": _ROUGHNESS_FACTORS.get(
            text_of(outermost, "roughness"), KivaSurface.roughness_factor
        ),
    }
    algorithm, value = _outside_convection(document, face)
    if algorithm == "VALUE":
        table["convection"] = value
    elif algorithm in _ALGORITHMS:
        table["convection"] = _ALGORITHMS[algorithm]
        if algorithm == _ADAPTIVE and first(document, _SELECTIONS):
            warnings.append(f"Kiva's surface is found without the choices in {_SELECTIONS}")
    elif algorithm not in ("", "DOE-2"):
        warnings.append(
            f"the model's outside convection is {algorithm}, but Kiva's surface is found here with "
            "DOE-2's, which can put it 3 K off; give climate.kiva.convection to change that"
        )
    return table, warnings


def kiva_far_field(document: Document) -> Table:
    """The case's `solver.far_field`, where the model brings it in."""
    width = number_of(first(document, KIVA_SETTINGS), "far_field_width", _FAR_ENOUGH)
    return {"far_field": width} if width < _FAR_ENOUGH else {}


def _wind_share(document: Document, height: float) -> float:
    terrain = text_of(first(document, "Building"), "terrain")
    exponent, layer = _TERRAINS.get(terrain, _TERRAINS["SUBURBS"])
    if site := first(document, "Site:HeightVariation"):
        exponent, layer = number_of(site, _EXPONENT, 0.22), number_of(site, _LAYER, 370.0)
    station = first(document, "Site:WeatherStation")
    mast = number_of(station, "wind_sensor_height_above_ground", 10.0)
    aloft = (number_of(station, _LAYER, 270.0) / mast) ** number_of(station, _EXPONENT, 0.14)
    return round(float(aloft * (height / layer) ** exponent), 4)


def _outside_convection(document: Document, face: Face) -> tuple[str, float]:
    """The algorithm's name and any value. The most particular statement wins."""
    kind = "SurfaceProperty:ConvectionCoefficients"
    own = [e for e in objects(document, kind) if text_of(e, "surface_name") == face.name.upper()]
    every = objects(document, f"{kind}:MultipleSurface")
    own += [
        e
        for e in every
        if text_of(e, "surface_type") in ("ALLEXTERIORSURFACES", f"ALLEXTERIOR{face.kind}S")
    ]
    for entry, field in ((e, f"convection_coefficient_{n}") for e in own for n in (1, 2)):
        if text_of(entry, f"{field}_location") == "OUTSIDE":
            return text_of(entry, f"{field}_type"), number_of(entry, field)
    by_zone = text_of(named(document, face.zone, "Zone"), "zone_outside_convection_algorithm")
    usual = text_of(first(document, "SurfaceConvectionAlgorithm:Outside"), "algorithm")
    return by_zone or usual, 0.0
