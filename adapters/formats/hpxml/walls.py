"""A foundation wall as the keys of a side. All values are in inch-pound units."""

from typing import NamedTuple

from basesimp.adapters.files.toml_file import Document
from basesimp.description.materials import MATERIALS
from basesimp.errors import InputError, check_choice, located
from basesimp.units import FOOT, R_VALUE

from .elements import Defaults, Node

INCH = 1 / 12
# By a wall's type: a material, or for blocks OpenStudio-HPXML's Btu·in/h·ft²·°F and lb/ft³.
_WALLS: dict[str, str | tuple[float, float]] = {
    "solid concrete": "concrete",
    "double brick": "brick",
    "wood": "wood",
    "concrete block": (5.0, 45.0),
    "concrete block solid core": (8.5, 115.0),
    "concrete block foam core": (1.8, 67.0),
    "concrete block perlite core": (2.0, 67.0),
    "concrete block vermiculite core": (2.1, 67.0),
}
# In h·ft²·°F/Btu. A wall's assembly R-value holds this inside film, and no outside one.
INSIDE_FILM = 0.68
_SHEATHING = 0.5


class Wall(NamedTuple):
    """A foundation wall.

    `keys` has its `height`, `depth` and `construction`. `resistance` has one film.
    """

    length: float
    keys: Document
    resistance: float


def wall_of(node: Node, defaults: Defaults) -> Wall:
    height = node.required("Height")
    if (length := node.number("Length")) is None:
        length = node.required("Area") / height if height else 0.0
    if (depth := node.required("DepthBelowGrade")) > height:
        raise InputError(f"line {node.element.sourceline}: {node.label} is deeper than it is high")
    layers = [*_finish(node, defaults), _structure(node, defaults)]
    bare, insulation = sum(map(_r_value, layers)) + INSIDE_FILM, node["Insulation"]
    sheets: dict[str, list[Document]] = {}
    if (assembly := insulation.number("AssemblyEffectiveRValue")) is not None:
        if assembly > bare:
            defaults.note("the insulation within a wall's AssemblyEffectiveRValue", "put outside")
            sheets["exterior_insulation"] = [{"rsi": round(assembly - bare, 4)}]
    else:
        for layer in (one for one in insulation.each("Layer") if one.number("NominalRValue")):
            side = "exterior" if "exterior" in layer.text("InstallationType") else "interior"
            sheet = _sheet(layer, node, height, depth, defaults)
            sheets.setdefault(f"{side}_insulation", []).extend(sheet)
    added = sum(sheet["rsi"] for own in sheets.values() for sheet in own)
    built = {"wall": layers} | {
        key: own[0] if len(own) == 1 else own for key, own in sheets.items()
    }
    return Wall(length, {"height": height, "depth": depth, "construction": built}, bare + added)


def _structure(node: Node, defaults: Defaults) -> Document:
    if not (kind := node.text("Type").lower()):
        defaults.note("FoundationWall Type", kind := "solid concrete")
    with located(node.label):
        check_choice("Type", kind, _WALLS)
    # A wooden wall is open framing, so only its sheathing counts.
    inches = (
        _SHEATHING
        if kind == "wood"
        else defaults.number(node, "Thickness", 8, "in", "FoundationWall")
    )
    if isinstance(found := _WALLS[kind], str):
        return {"thickness": inches * INCH, "material": found}
    properties = {"conductivity": found[0] * INCH, "density": found[1]}
    return {"thickness": inches * INCH, "material": "concrete", **properties}


def _finish(node: Node, defaults: Defaults) -> list[Document]:
    finish = node["InteriorFinish"]
    kind = finish.text("Type").lower()
    if not kind and node.text("InteriorAdjacentTo") == "basement - conditioned":
        defaults.note("a conditioned basement's InteriorFinish", kind := "gypsum board")
    if kind in ("", "none", "not present"):
        return []
    inches = defaults.number(finish, "Thickness", 0.5, "in", "InteriorFinish")
    material = "wood" if kind == "wood" else "gypsum"
    return [{"thickness": inches * INCH, "material": material}] if inches else []


def _sheet(
    layer: Node, wall: Node, height: float, depth: float, defaults: Defaults
) -> list[Document]:
    """Turn a layer into a sheet. HPXML counts from the wall's top, and a case from grade."""
    distances = []
    for end, default in (("Top", 0.0), ("Bottom", height)):
        name = f"DistanceTo{end}OfInsulation"
        # Version 3 has them on the wall, or in the layer's extension.
        holder = next((one for one in (layer, layer["extension"], wall) if one.text(name)), layer)
        distances.append(defaults.number(holder, name, default, "ft", "FoundationWall"))
    top, bottom = distances
    sheet = {"rsi": layer.required("NominalRValue")}
    if top > 0:
        sheet["from_depth"] = round(top - height + depth, 6)
    if bottom < height:
        sheet["to_depth"] = round(bottom - height + depth, 6)
    return [sheet] if top < min(bottom, height) else []


def _r_value(layer: Document) -> float:
    usual = MATERIALS[layer["material"]].conductivity * R_VALUE / FOOT
    return float(layer["thickness"] / layer.get("conductivity", usual))
