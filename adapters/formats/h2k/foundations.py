"""HOT2000's basements, slabs, crawl spaces and walkouts as foundation tables."""

import math
from itertools import pairwise

from basesimp.adapters.files.toml_file import Document
from basesimp.adapters.files.xml import Element
from basesimp.description.foundation import PERIMETER_MARGIN
from basesimp.errors import InputError

from .construction import construction_table, labelled_system
from .layers import FILMS, layer_rsi, through_air, through_floor, through_wall
from .xml_file import attribute, child, flag, quantity

KINDS = ("Basement", "Walkout", "Slab", "Crawlspace")
# The solid wall above mean grade that is assumed under a walkout's pony wall, in m.
_WALKOUT_UPSTAND = 0.2
# In m. A plan that is narrower is a slip of the pen, or a strip left over between others.
_SLIVER = 0.3
# In m: HOT2000's default crawl space.
_CRAWL_HEIGHT = 1.07


def foundation_table(element: Element, soil: float, notes: list[str]) -> Document | None:
    """Build a foundation's table, or None for a sliver. `soil` is a conductivity in W/mK."""
    is_slab = element.tag in ("Slab", "Crawlspace")
    table = _walkout(element, notes) if element.tag == "Walkout" else _plan(element, notes)
    area, perimeter = floor_area(table), _perimeter(table)
    if 2 * area < _SLIVER * perimeter or not area:
        notes.append(f"left out as a sliver: {area:g} m² within a perimeter of {perimeter:g} m")
        return None
    if element.tag == "Basement":
        sizes = _required(element, "Wall", "Measurements")
        table |= {name: quantity(sizes, name) for name in ("height", "depth")}
        table |= _pony_wall(element, table, quantity(sizes, "ponyWallHeight", 0.0), notes)
    elif element.tag == "Crawlspace":
        table["pony_wall"] = _crawl_space_wall(element, notes)
    depth = table.get("depth", 0.0)
    wall_flow = None if is_slab else through_wall(table["height"], depth, soil)
    floor_flow = through_floor(2 * area / perimeter, depth, soil)
    table["construction"] = construction_table(element, wall_flow, floor_flow, notes)
    if not is_slab:
        table |= labelled_system(element, table["construction"])
    components = child(element, "Components")
    if components is not None and element.tag != "Slab":
        if openings := round(sum(map(_opening, components.iterchildren("Window", "Door"))), 3):
            table["openings"] = openings
            notes.append(f"{openings:.1f} m² of windows and doors come out of the wall")
        if openings or (not is_slab and child(components, "FloorHeader") is not None):
            notes.append("the loss through windows, doors and a basement's header is not counted")
    return table


def floor_area(table: Document) -> float:
    return float(table.get("area") or table.get("length", 0) * table.get("width", 0))


def _perimeter(table: Document) -> float:
    return float(table.get("perimeter") or 2 * (table.get("length", 0) + table.get("width", 0)))


def _opening(element: Element) -> float:
    """Find a window's or door's area in m². HOT2000 measures windows in mm and doors in m."""
    sizes = child(element, "Measurements")
    area = quantity(sizes, "height", 0.0) * quantity(sizes, "width", 0.0)
    return area * quantity(element, "number", 1.0) / 1e6 if element.tag == "Window" else area


def _crawl_space_wall(element: Element, notes: list[str]) -> Document:
    """The wall and the floor's header over it, as one light wall that stands on the floor."""
    sizes, kind = (
        child(element, "Wall", "Measurements"),
        child(element, "Wall", "Construction", "Type"),
    )
    if not (height := quantity(sizes, "height", 0.0)):
        notes.append(f"its wall has no height, and is given {(height := _CRAWL_HEIGHT)} m")
    if quantity(sizes, "depth", 0.0):
        notes.append("the buried part of its wall is taken as above grade")
    conductance = height * through_air(layer_rsi(kind, through_air, notes))
    if (header := child(element, "Components", "FloorHeader")) is not None:
        rise = quantity(child(header, "Measurements"), "height", 0.0)
        rsi = quantity(child(header, "Construction", "Type"), "rValue", 0.0)
        height, conductance = height + rise, conductance + rise * through_air(rsi)
    return {"height": round(height, 4), "rsi": round(max(height / conductance - FILMS, 0.0), 4)}


def _required(element: Element, *tags: str) -> Element:
    if (found := child(element, *tags)) is None:
        raise InputError(f"line {element.sourceline}: {element.tag} has no {'/'.join(tags)}")
    return found


def _plan(element: Element, notes: list[str]) -> Document:
    sizes = _required(element, "Floor", "Measurements")
    if flag(sizes, "isRectangular", default=not attribute(sizes, "area")):
        table = {name: quantity(sizes, name) for name in ("length", "width")}
        perimeter = 2 * sum(table.values())
    else:
        table = {name: quantity(sizes, name) for name in ("area", "perimeter")}
        perimeter, square = table["perimeter"], 4 * math.sqrt(table["area"])
        if 0.8 * square < perimeter < square:
            table["perimeter"] = square
            notes.append("no rectangle has this area and perimeter; a square of the area is used")
    exposed = perimeter
    if flag(element, "isExposedSurface", True) and attribute(element, "exposedSurfacePerimeter"):
        exposed = quantity(element, "exposedSurfacePerimeter")
    else:
        notes.append("no exposed perimeter is given, so all of it is taken as exposed")
    if exposed > PERIMETER_MARGIN * perimeter:
        notes.append(f"the exposed perimeter of {exposed:g} m is cut to the whole, {perimeter:g} m")
    elif exposed < perimeter:
        table["exposed_perimeter"] = exposed
    return table


def _walkout(element: Element, notes: list[str]) -> Document:
    """Build a walkout's table, whose grade slopes from corner to corner.

    The foundation's own depth is the mean of the corners'.
    """
    sizes = _required(element, "Measurements")
    height, lengths = quantity(sizes, "height"), [quantity(sizes, f"l{n}") for n in "12"]
    corners = [min(quantity(sizes, f"d{corner}"), height) for corner in "1234"]
    table: Document = {"length": lengths[0], "width": lengths[1], "height": height}
    table["depth"] = depth = sum(corners) / 4
    notes.append(
        "the walkout's grade runs straight from corner to corner, with l1 between the first two; "
        f"the correlations of a labelled system take their mean depth, {depth:.2f} m"
    )
    table["sides"] = [
        {"length": length, "depth": list(depths)}
        for length, depths in zip(2 * lengths, pairwise([*corners, corners[0]]), strict=True)
    ]
    if pony := _pony_wall(element, table, height - depth - _WALKOUT_UPSTAND, notes):
        notes.append(f"its pony wall is taken to start {_WALKOUT_UPSTAND} m above the grade")
        for side in table["sides"]:
            tallest = max(height - min(side["depth"]) - _WALKOUT_UPSTAND, 0.0)
            side["pony_wall"] = pony["pony_wall"] | {"height": tallest}
    return table | pony


def _pony_wall(element: Element, wall: Document, height: float, notes: list[str]) -> Document:
    if height <= 0 or not flag(child(element, "Wall"), "hasPonyWall", element.tag != "Walkout"):
        return {}
    above_grade = max(wall["height"] - wall["depth"], 0.0)
    if height > above_grade + 1e-9:
        notes.append(f"the pony wall of {height:g} m is cut to the {above_grade:g} m above grade")
    rsi = layer_rsi(child(element, "Wall", "Construction", "PonyWallType"), through_air, notes)
    if not rsi:
        notes.append("the pony wall has no RSI, so only its air films count")
    return {"pony_wall": {"height": min(height, above_grade), "rsi": round(max(rsi - FILMS, 0), 4)}}
