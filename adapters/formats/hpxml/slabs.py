"""A slab, with its share of its space's walls, as a foundation. Values are in inch-pound units."""

import math
from collections.abc import Sequence

from basesimp.adapters.files.toml_file import Document

from .elements import Defaults, Node
from .walls import INCH, Wall

# In ft. So little exposed edge is left over only by rounding.
_NO_LENGTH = 0.1


def foundation_table(
    slab: Node, walls: Sequence[Wall], exposed_in_all: float, is_heated: bool, defaults: Defaults
) -> Document:
    """Build the table of the foundation that a slab and its share of the walls make.

    As in OpenStudio-HPXML, each slab has a share of each wall by length. Exposed edge that the
    walls leave over is that of a slab on grade.
    """
    area, exposed = slab.required("Area"), slab.required("ExposedPerimeter")
    table: Document = {"area": area, "perimeter": max(exposed, 4 * math.sqrt(area))}
    if exposed < table["perimeter"]:
        table["exposed_perimeter"] = exposed
    floor, walled = _floor(slab, is_heated, defaults), sum(wall.length for wall in walls)
    kinds = [(w.length * exposed / max(walled, exposed_in_all), w.keys) for w in walls]
    if (rest := exposed - sum(length for length, _ in kinds)) > _NO_LENGTH or not kinds:
        depth = 0.0 if walls else defaults.number(slab, "DepthBelowGrade", 0, "ft", "Slab")
        kinds.append((rest, {"depth": depth, "construction": {"wall": "none"}}))
    # Soil and water count from the foundation's own grade, which is the highest.
    main = max((keys for _, keys in kinds), key=lambda keys: keys["depth"])
    table |= main | {"construction": floor | main["construction"]}
    unset = {key: 0 for key in main["construction"] if key != "wall"}
    sides = [
        {"length": length, **keys, "construction": unset | keys["construction"]}
        for length, keys in kinds
        if keys != main and length > _NO_LENGTH
    ]
    return table | {"sides": sides} if sides else table


def _floor(slab: Node, is_heated: bool, defaults: Defaults) -> Document:
    more, is_crawl_space = slab["extension"], "crawlspace" in slab.text("InteriorAdjacentTo")
    thickness = INCH * defaults.number(slab, "Thickness", 0 if is_crawl_space else 4, "in", "Slab")
    carpet = defaults.number(more, "CarpetFraction", 0.8 if is_heated else 0, "", "Slab")
    carpet *= defaults.number(more, "CarpetRValue", 2 if is_heated else 0, "", "Slab")
    layers: list[Document] = [{"rsi": carpet}] if carpet > 0.01 else []
    if thickness:
        layers.append({"thickness": thickness, "material": "concrete"})
    built: Document = {"floor": layers or "soil"}
    if under := _under_slab(slab):
        built["below_floor_insulation"] = under
    edge = defaults.number(more, "GapInsulationRValue", 5 if under else 0, "", "Slab")
    layer = slab["PerimeterInsulation"]["Layer"]
    if r_value := layer.number("NominalRValue"):
        depth = _size(layer, "InsulationDepth", slab, "PerimeterInsulationDepth")
        edge += r_value if depth else 0.0
        if depth - thickness > _NO_LENGTH:
            built["vertical_skirt"] = {"rsi": r_value, "length": depth - thickness}
    if edge and thickness:
        built["thermal_break"] = edge
    layer = slab["ExteriorHorizontalInsulation"]["Layer"]
    if (r_value := layer.number("NominalRValue")) and (width := layer.required("InsulationWidth")):
        depth = layer.required("InsulationDepthBelowGrade")
        built["horizontal_skirt"] = {"rsi": r_value, "length": width, "depth": depth}
    return built


def _under_slab(slab: Node) -> Document:
    layer = slab["UnderSlabInsulation"]["Layer"]
    if not (r_value := layer.number("NominalRValue")):
        return {}
    spans = layer.text("InsulationSpansEntireSlab") or slab.text(
        "UnderSlabInsulationSpansEntireSlab"
    )
    if spans.lower() in ("true", "1"):
        return {"rsi": r_value}
    width = _size(layer, "InsulationWidth", slab, "UnderSlabInsulationWidth")
    return {"rsi": r_value, "width": width} if width else {}


def _size(layer: Node, name: str, slab: Node, older_name: str) -> float:
    """Read a size of a slab's insulation layer. Version 3 has it on the slab itself."""
    return slab.required(older_name) if slab.text(older_name) else layer.required(name)
