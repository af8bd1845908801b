"""HPXML homes, versions 3 to 5, as documents in inch-pound units.

Defaults are OpenStudio-HPXML's, and each that is used is listed.
"""

import os
from collections import defaultdict
from pathlib import Path

from basesimp.adapters.files.reading import XML_LIMIT, read_bytes
from basesimp.adapters.files.toml_file import Document
from basesimp.adapters.files.xml import xml_of
from basesimp.description.case import check_foundation_count
from basesimp.errors import InputError, quoted
from basesimp.notices import note_on

from .elements import Defaults, Node
from .slabs import foundation_table
from .spaces import floating_rooms, is_heated, openings_by_wall, space_of
from .walls import wall_of

_OLD_NAMESPACES = ("2013/10", "2014/6")
# In ft²/h for each Btu/h·ft·°F: that of soil of unknown type.
_DIFFUSIVITY = 0.0208
# In lb/ft³. HPXML gives only a heat capacity by volume.
_DENSITY = 100.0


def read_hpxml(path: Path, has_indoor: bool) -> Document:
    """Read an HPXML house as a case. With `has_indoor`, the user gives the indoor temperature."""
    details, defaults = _details(path), Defaults()
    enclosure = details["Enclosure"]
    foundations = _foundations(enclosure, defaults)
    floating = list(floating_rooms(enclosure, foundations, defaults))
    named = [one["room"] for one in foundations] + [
        link["to"] for room in floating for link in room["links"]
    ]
    heated = [{"name": name} for name in dict.fromkeys(named) if is_heated(name)]
    control = details["Systems"]["HVAC"]["HVACControl"]
    document = {
        "name": path.stem,
        "units": "ip",
        "inputs": "one" if heated else "by_room",
        "room": [*heated, *floating],
        "foundation": foundations,
        "soil": _soil(details["BuildingSummary"]["Site"], defaults),
        "climate": _climate(details, path),
    }
    notes = [
        "HPXML has no plan, so each slab is a rectangle of its area, with ground of its own; the "
        "loss through a heated space's rim joists, windows and doors is not counted"
    ]
    if not has_indoor:
        set_point = defaults.number(control, "SetpointTempHeatingSeason", 68, "°F", "HVACControl")
        document["indoor"] = {"temperature": set_point}
        text = f"indoors is at the heating set point, {set_point:g} °F; --indoor sets another"
        notes.append(note_on(text, "indoor"))
    notes += [f"filled in: {text}" for text in defaults.filled]
    return document | {"notes": notes}


def _details(path: Path) -> Node:
    root = xml_of(read_bytes(path, XML_LIMIT))
    namespace, _, kind = root.tag.rpartition("}")
    if kind != "HPXML":
        hint = "; give a HOT2000 file the suffix .h2k" if kind == "HouseFile" else ""
        raise InputError(f"is XML of the kind {quoted(kind)}, not HPXML{hint}")
    if namespace.endswith(_OLD_NAMESPACES):
        raise InputError("is HPXML 2 or older; convert it to version 3 or later")
    buildings = list(Node(root).each("Building"))
    if len(buildings) != 1:
        raise InputError(f"has {len(buildings)} Building elements; give a file with just one")
    return buildings[0]["BuildingDetails"]


def _foundations(enclosure: Node, defaults: Defaults) -> list[Document]:
    """Build a foundation's table for each slab.

    Walls and slabs belong together by their space, since references to them are incomplete.
    """
    slabs, walls = defaultdict(list), defaultdict(list)
    for slab in enclosure["Slabs"].each("Slab"):
        if not (space := space_of(slab)):
            raise InputError(
                f"line {slab.element.sourceline}: {slab.label} has no InteriorAdjacentTo"
            )
        slabs[space].append(slab)
    if not slabs:
        raise InputError("the house has no foundation on the ground: it has no Slab")
    check_foundation_count(sum(map(len, slabs.values())))
    for wall in enclosure["FoundationWalls"].each("FoundationWall"):
        if space_of(wall, "ExteriorAdjacentTo") in ("ground", ""):
            if space_of(wall) not in slabs:
                raise InputError(f"{wall.label} has no Slab in its space, {quoted(space_of(wall))}")
            walls[space_of(wall)].append(wall)
    openings, tables = openings_by_wall(enclosure) if walls else {}, []
    for space, own in slabs.items():
        built = [one for one in (wall_of(wall, defaults) for wall in walls[space]) if one.length]
        exposed = sum(slab.required("ExposedPerimeter") for slab in own)
        names = (wall.attribute("SystemIdentifier", "id") for wall in walls[space])
        open_area = sum(one.required("Area") for name in names for one in openings.get(name, ()))
        for slab in own:
            table = {"name": slab.attribute("SystemIdentifier", "id"), "room": space}
            table |= foundation_table(slab, built, exposed, is_heated(space), defaults)
            share = slab.required("ExposedPerimeter") / exposed if exposed else 0.0
            tables.append(table | {"openings": open_area * share} if open_area else table)
    return tables


def _soil(site: Node, defaults: Defaults) -> Document:
    soil = site["Soil"]
    conductivity = soil.number("Conductivity") or site["extension"].number("GroundConductivity")
    if (diffusivity := soil["extension"].number("Diffusivity")) or conductivity:
        if not (conductivity and diffusivity):
            defaults.note("the soil's diffusivity over its conductivity", f"{_DIFFUSIVITY}")
        conductivity = conductivity or (diffusivity or 0) / _DIFFUSIVITY
        capacity = conductivity / diffusivity if diffusivity else 1 / _DIFFUSIVITY
        return {
            "conductivity": conductivity,
            "density": _DENSITY,
            "specific_heat": capacity / _DENSITY,
        }
    kind, moisture = (soil.text(name).lower() for name in ("SoilType", "MoistureType"))
    if kind in ("", "unknown", "other"):
        defaults.note("SoilType", "unknown, which conducts 1 Btu/h·ft·°F")
        return {"kind": "unknown"}
    if kind != "loam" and not moisture:
        defaults.note("MoistureType", moisture := "mixed")
    return {"kind": kind if kind == "loam" else f"{moisture} {kind}"}


def _climate(details: Node, path: Path) -> Document:
    """The weather file that it names, where that lies beside it."""
    named = details["ClimateandRiskZones"]["WeatherStation"]["extension"].text("EPWFilePath")
    name = named.replace("\\", "/").rpartition("/")[2]
    is_there = name.lower().endswith(".epw") and os.path.isfile(path.parent / name)  # noqa: PTH113
    return {"weather": name} if is_there else {}
