"""A foundation's details, from its Foundation:Kiva object."""

from dataclasses import replace

from ..model.idf_file import Document, Entry, number_of, text_of
from ..model.layers import Finish, HostLayer, finish_of, layers_of, material_layer
from ..notes import decision
from .details import THINNEST_BLOCK, Details, layer_table, thickness_of

# Kiva's wall where the model gives none.
_KIVA_WALL = HostLayer(0.3 / 1.95, 0.3 * 2400 * 900, 0.3)
_KIVA_FINISH = Finish(0.9, 0.9)


def from_kiva(details: Details, document: Document, kiva: Entry | None) -> None:
    """Add what a `Foundation:Kiva` object says to the details.

    Kiva measures outwards from the wall's inside face, and down from the wall's top.

    A surface that names no `kiva` gets all of its defaults.
    """
    built, above = details.built, number_of(kiva, "wall_height_above_grade", 0.2)
    floor_top = round(details.keys.get("height", 0.0) - above, 3)
    details.set_depth(floor_top)
    underside = floor_top + thickness_of(built["floor"])
    details.below_floor = number_of(kiva, "wall_depth_below_slab")
    foot = details.foot
    if details.is_slab:
        width = _add_footing_wall(details, document, kiva, (floor_top, foot))
    else:
        width, built["wall_below_floor"] = details.wall_thickness, details.below_floor
    wall_blocks = len(built.get("blocks", ()))
    # The top of Kiva's wall passes no heat.
    built["storey_above"] = {"veneer": "none", "thickness": min(max(width, 0.02), 1)}
    for block in map(dict, (kiva.data.get("blocks") if kiva else None) or ()):
        layer = _material(document, str(block.get("custom_block_material_name", "")))
        x0, top, height = (
            float(block.get(f"custom_block_{key}") or 0)
            for key in ("x_position", "z_position", "depth")
        )
        x = x0 - width, x0 - width + layer_table(layer)["thickness"]
        if not height and (height := details.keys.get("height", 0.0)):
            text = f"the block of {layer.material} has no depth, so it is as high as the wall"
            details.notes.append(decision(f"{text}, though EnergyPlus 25.2 leaves it out"))
        details.add_block(layer, x, (top - above, top - above + height))
    _add_insulation(details, document, kiva, width, above, underside)
    if footing := text_of(kiva, "footing_material_name"):
        layer = _material(document, footing)
        x = (-width - layer.thickness) / 2, (layer.thickness - width) / 2
        details.add_block(layer, x, (foot, foot + number_of(kiva, "footing_depth", 0.3)))
    if blocks := built.get("blocks", [])[wall_blocks:]:
        details.lowest_block = above + max(block["depth"][1] for block in blocks)
    source = kiva.name if kiva else "Kiva's default foundation"
    details.notes.append(f"its grade, footing wall and insulation are those of {source}")


def _material(document: Document, name: str) -> HostLayer:
    return _thick_enough(material_layer(document, name))


def _thick_enough(layer: HostLayer) -> HostLayer:
    """Thicken a layer that is too thin to draw, and keep its resistance.

    Kiva refuses layers without mass, so models use thin ones.
    """
    return (
        replace(layer, thickness=max(layer.thickness, THINNEST_BLOCK)) if layer.thickness else layer
    )


def _add_footing_wall(
    details: Details, document: Document, kiva: Entry | None, depths: tuple[float, float]
) -> float:
    """The wall at the edge of a slab. Returns its thickness in m."""
    layers, details.finish = [_KIVA_WALL], _KIVA_FINISH
    if name := text_of(kiva, "footing_wall_construction_name"):
        layers = [_thick_enough(layer) for layer in layers_of(document, name)]
        details.finish = finish_of(document, name)
    width = thickness_of([layer_table(layer) for layer in layers])
    x = -width
    for layer in layers:
        inner, x = x, x + layer_table(layer)["thickness"]
        details.add_block(layer, (inner, x), depths)
    return width


def _add_insulation(
    details: Details,
    document: Document,
    kiva: Entry | None,
    width: float,
    above: float,
    underside: float,
) -> None:
    for side, way in ((s, w) for s in ("interior", "exterior") for w in ("horizontal", "vertical")):
        key = f"{side}_{way}_insulation"
        if not text_of(kiva, f"{key}_material_name"):
            continue
        layer = _material(document, text_of(kiva, f"{key}_material_name"))
        thickness, depth = layer_table(layer)["thickness"], number_of(kiva, f"{key}_depth")
        across, down = thickness, (-above, depth - above)
        if way == "horizontal":
            # These two count from the slab's underside and from grade.
            top = underside + depth if side == "interior" else depth
            across, down = number_of(kiva, f"{key}_width"), (top, top + thickness)
        x = (-width - across, -width) if side == "interior" else (0.0, across)
        details.add_block(layer, x, down)
