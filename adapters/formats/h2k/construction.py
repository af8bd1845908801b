"""A HOT2000 foundation's construction. The label says where insulation may lie, and the file's
own RSI values say what is really there.
"""

from functools import lru_cache
from typing import Any

from basesimp.adapters.files.toml_file import Document
from basesimp.adapters.files.xml import Element
from basesimp.declarations import Table
from basesimp.description.construction import INSULATION_PLACES, WALL_PLACES
from basesimp.description.systems import builtin_systems
from basesimp.errors import quoted

from .layers import HeatFlow, layer_rsi
from .xml_file import attribute, child, flag, quantity, text_of

_SKIRTS = ("vertical_skirt", "horizontal_skirt")


def construction_table(
    element: Element, wall_flow: HeatFlow | None, floor_flow: HeatFlow, notes: list[str]
) -> Document:
    """Build a HOT2000 foundation's construction table. A slab has no `wall_flow`."""
    is_slab = wall_flow is None
    (label, overlap), wall = _configuration(element), child(element, "Wall")
    if not (labelled := _labelled(label, overlap, is_slab)):
        notes.append(f"the configuration {quoted(label)} is unknown, so plain concrete is assumed")
        labelled = {"wall": "none" if is_slab else "concrete"}
    floor, layers = child(element, "Floor", "Construction"), child(wall, "Construction")
    on_floor = layer_rsi(child(floor, "AddedToSlab"), floor_flow, notes)
    side = "above" if "above_floor_insulation" in labelled else "below"
    found = {f"{side}_floor_insulation": on_floor}
    if wall_flow is None:
        edge = child(wall, "RValues")
        found["thermal_break"] = quantity(edge, "thermalBreak", 0.0)
        skirts = [skirt for skirt in _SKIRTS if skirt in labelled] or _SKIRTS[:1]
        found |= dict.fromkeys(skirts, quantity(edge, "skirt", 0.0))
    else:
        for face in ("Interior", "Exterior"):
            added = child(layers, f"{face}AddedInsulation")
            found[f"{face.lower()}_insulation"] = layer_rsi(added, wall_flow, notes)
        if "thermal_break" in labelled and (best := max(found.values())):
            found["thermal_break"] = best
            notes.append(f"{label}'s thermal break has no RSI of its own and is given {best:.2f}")
    table = {key: value for key, value in labelled.items() if key not in INSULATION_PLACES}
    for place, rsi in found.items():
        if rsi:
            table[place] = labelled.get(place, {}) | {"rsi": rsi}
            if place not in labelled:
                notes.append(f"{label} has no {place}, but the file gives it an RSI; it is added")
    if empty := [place for place in INSULATION_PLACES if place in labelled and place not in table]:
        notes.append(f"labelled {label}, but with no RSI for {', '.join(empty)}")
    if flag(floor, "hasIntegralFooting"):
        table["footing"] = {}
    if flag(floor, "heatedFloor"):
        notes.append("floor heating is left out, so the real loss is higher")
    return table


def labelled_system(element: Element, construction: Document) -> Document:
    """The keys that make the correlations take a basement as HOT2000 does: by its label.

    Its one RSI is that of the wall, and the mean of the two where both sides are fully covered.
    A wall that is bare, or insulated where the label has nothing, is left to the construction.
    So is a patchy wall that has just the label's pieces: it then gets the same correlations,
    without their jump at RSI 1.5, which patches often fall under.
    """
    label, overlap = _configuration(element)
    labelled = _labelled(label, overlap, False) or {}
    found = {place: construction[place]["rsi"] for place in WALL_PLACES if place in construction}
    is_patchy = any(
        len(layer) > 1
        for layer in element.iterfind("Wall/Construction/*/Composite")
        if layer.getparent().tag != "PonyWallType"
    )
    is_as_labelled = all(
        (place in labelled) == (place in construction) for place in INSULATION_PLACES
    )
    if (is_patchy and is_as_labelled) or not found or not found.keys() <= labelled.keys():
        return {}
    layout = builtin_systems()[label].layout
    is_double = layout.interior_insulation == layout.exterior_insulation == "full"
    table = {"system": label.upper(), "rsi": sum(found.values()) / (2 if is_double else len(found))}
    return table | ({"overlap": overlap} if layout.interior_insulation == "overlap" else {})


def _configuration(element: Element) -> tuple[str, float]:
    """The label, and the overlap in m."""
    configuration = child(element, "Configuration")
    label = text_of(configuration)
    if kind := attribute(configuration, "type"):
        label = f"{kind}_{attribute(configuration, 'subtype')}"
    return label, quantity(configuration, "overlap", 0.0)


@lru_cache(maxsize=256)
def _labelled(label: str, overlap: float, is_slab: bool) -> Document | None:
    """The construction table of the system with this name, at RSI 1."""
    system = builtin_systems().by_name.get(label.upper())
    if system is None or system.layout.is_slab != is_slab:
        return None
    return _as_table(system.layout.construction(1.0, overlap))


def _as_table(part: Any) -> Document:
    """Turn a class of the core into its table, with the keys that were stated."""
    return {n: _as_table(one) if isinstance(one, Table) else one for n, one in part.stated.items()}
