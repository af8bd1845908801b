"""The soil that a model's own ground objects state, and the base under it."""

from pathlib import Path
from typing import NamedTuple

from basesimp.adapters.formats.weather.epw import place_of

from ..model.contact import DOMAINS, Contact, domain_of
from ..model.idf_file import Document, Entry, first, number_of, objects, text_of, title_of
from ..model.layers import F_FACTOR
from ..notes import decision, is_decision
from .details import Deepest, Table

KIVA_SETTINGS = "Foundation:Kiva:Settings"
_PROPERTIES = ("conductivity", "density", "specific_heat")
# Each object's fields for those properties, with what EnergyPlus takes for a blank one. For Kiva
# that is not the default that the Input Output Reference gives.
_DOMAIN = {"soil_thermal_conductivity": 1.5, "soil_density": 2800, "soil_specific_heat": 850}
_SOURCES: dict[str, dict[str, float]] = {
    KIVA_SETTINGS: {"soil_conductivity": 0.864, "soil_density": 1510, "soil_specific_heat": 1260},
    **dict.fromkeys(DOMAINS, _DOMAIN),
    "GroundHeatTransfer:Basement:MatlProps": {
        "thermal_conductivity_for_soil": 1.1,
        "density_for_soil": 1500,
        "specific_heat_for_soil": 840,
    },
    "GroundHeatTransfer:Slab:MatlProps": {
        "tcon_soil_k": 1.0,
        "rho_soil_density": 1200,
        "cp_soil_cp": 1200,
    },
}
# In W/mK: the soil for which F-factors are tabulated.
F_FACTOR_SOIL = 1.3
# Kiva's water table lies at this share of the site's elevation. Past this depth (m) it has none.
_KIVA_SHARE, _KIVA_DEEPEST = 0.1022, 40.0
# In m: the least soil that EnergyPlus leaves between a Kiva foundation and the base.
_MARGIN = 1.0


class DerivedSoil(NamedTuple):
    """The case's `[soil]`. `guessed` has the keys in it that nobody typed."""

    table: Table
    guessed: set[str]
    notes: list[str]
    warnings: list[str]


def soil_of(
    contact: Contact, weather: Path, deepest: Deepest, conductivity: float | None
) -> DerivedSoil:
    """Derive the case's soil from the model. A `conductivity` (W/mK) replaces the model's."""
    document, sources = contact.document, _sources(contact)
    soil, origin, is_typed = Table(), "the default, since the model states none", False
    base, notes, guessed = Table(), list[str](), set[str]()
    if sources:
        kind, entry = sources[0]
        soil, is_typed = _properties(kind, entry), bool(text_of(entry, next(iter(_SOURCES[kind]))))
        origin = f"that of the model's {kind}" if is_typed else f"what a blank {kind} stands for"
        if kind == KIVA_SETTINGS:
            base, notes = _kiva_base(document, weather, deepest)
            guessed = {"soil.water_table"} if any(map(is_decision, notes)) else set()
        elif kind in DOMAINS:
            base, notes = _base_under("water_table", _domain_depth(entry), deepest.foot)
    elif objects(document, F_FACTOR):
        soil, origin = {"conductivity": F_FACTOR_SOIL}, "that for which F-factors are tabulated"
    if conductivity is not None:
        soil, origin, is_typed = soil | {"conductivity": conductivity}, "as given", True
    text = f"The soil is {origin}."
    if not is_typed:
        guessed.add("soil.conductivity")
        text = decision(f"{text} Give your site's with --soil-conductivity.")
    if "water_table" in base:
        base["groundwater"] = "flowing"
    elif not base:
        notes = [decision("The model has no water table. Give your site's as soil.water_table.")]
    others = [one for one in sources[1:] if _properties(*one) != _properties(*sources[0])]
    warnings = [
        f"a case has one soil, so that of {title_of(entry) if entry else kind} is not used"
        for kind, entry in others
    ]
    warnings += [
        f"a case has one base under its soil, so the depth of {title_of(entry)} is not used"
        for kind, entry in sources[1:]
        if kind in DOMAINS and _domain_depth(entry) != base.get("water_table")
    ]
    return DerivedSoil(soil | base, guessed, [text, *notes], warnings)


def _sources(contact: Contact) -> list[tuple[str, Entry | None]]:
    """List the soil objects that coupled surfaces use, with the one under the most area first."""
    areas: dict[tuple[str, str], float] = {}
    entries: dict[tuple[str, str], Entry | None] = {}
    for face in (face for faces in contact.zones.values() for face in faces):
        if domain := domain_of(contact.document, face):
            kind, entry = domain.obj_type, domain
        else:
            part = "Slab" if "SLAB" in face.boundary else "Basement"
            kind = f"GroundHeatTransfer:{part}:MatlProps" if "PREPROCESSOR" in face.boundary else ""
            kind = KIVA_SETTINGS if face.boundary == "FOUNDATION" else kind
            entry = first(contact.document, kind) if kind else None
        if kind:
            key = kind, str(domain.name) if domain else ""
            areas[key], entries[key] = areas.get(key, 0.0) + face.area, entry
    order = sorted(areas, key=lambda key: (-round(areas[key], 1), key))
    return [(key[0], entries[key]) for key in order]


def _properties(kind: str, entry: Entry | None) -> Table:
    values = (number_of(entry, key, float(default)) for key, default in _SOURCES[kind].items())
    return dict(zip(_PROPERTIES, values, strict=True))


def _domain_depth(domain: Entry) -> float:
    return number_of(domain, "ground_domain_depth", 10.0)


def _base_under(key: str, depth: float, lowest: float) -> tuple[Table, list[str]]:
    """The base at `depth` (m), or with a note further down where the foundation needs that."""
    if depth >= (least := round(lowest + _MARGIN, 2)):
        return {key: round(depth, 2)}, []
    text = f"The base of the ground is lowered from {depth:.3g} to {least:g} m"
    return {key: least}, [f"{text}, to clear the foundation."]


def _kiva_base(document: Document, weather: Path, deepest: Deepest) -> tuple[Table, list[str]]:
    """Find the base of Kiva's ground, with a decision to confirm where Kiva chooses it.

    Kiva then passes over any depth that is typed.
    """
    settings, place = first(document, KIVA_SETTINGS), first(document, "Site:Location")
    condition, notes = text_of(settings, "deep_ground_boundary_condition"), []
    depth, lowest = number_of(settings, "deep_ground_depth", _KIVA_DEEPEST), deepest.foot
    if condition not in ("GROUNDWATER", "ZEROFLUX"):
        elevation = place_of(weather).elevation
        if text_of(place, "keep_site_location_information") == "YES":
            elevation = number_of(place, "elevation")
        depth, lowest = min(_KIVA_SHARE * elevation, _KIVA_DEEPEST), max(deepest)
        condition = "ZEROFLUX" if _KIVA_SHARE * elevation > _KIVA_DEEPEST else "GROUNDWATER"
        text = f"The base of the ground is Kiva's guess from an elevation of {elevation:g} m."
        notes = [decision(f"{text} Give your site's water table in the case.")]
    key = "adiabatic_depth" if condition == "ZEROFLUX" else "water_table"
    base, lowered = _base_under(key, depth, lowest)
    return base, notes + lowered
