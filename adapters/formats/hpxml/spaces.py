"""The spaces of a home, and the heat paths of those that are not heated. Values are inch-pound."""

import math
from collections import defaultdict
from collections.abc import Iterator

from basesimp.adapters.files.toml_file import Document
from basesimp.description.room import OUTDOORS

from .elements import Defaults, Node
from .walls import INSIDE_FILM, wall_of

HOUSE = "conditioned space"
_HEATED = {HOUSE, "basement - conditioned", "crawlspace - conditioned"}
_ALIASES = dict.fromkeys(("living space", "other housing unit", "other heated space"), HOUSE)
_SURFACES = ("Floor", "FrameFloor", "Wall", "RimJoist", "Roof")
# An hour. The first is OpenStudio-HPXML's, and the second ISO 13789's for a space without openings.
_CLOSED_AIR_CHANGES, _GARAGE_AIR_CHANGES = 0.1, 0.5
# A vented crawl space's leakage area over its floor's, and ASHRAE 62.2's weather factor of a
# middling US site.
_VENTS, _WEATHER_FACTOR = 1 / 150, 0.55
# In ft.
_STOREY = 8.2


def space_of(node: Node, side: str = "InteriorAdjacentTo") -> str:
    name = node.text(side).lower()
    return _ALIASES.get(name, name)


def is_heated(space: str) -> bool:
    return space in _HEATED


def openings_by_wall(enclosure: Node) -> dict[str, list[Node]]:
    found = defaultdict(list)
    for kind in ("Window", "Door"):
        for opening in enclosure[f"{kind}s"].each(kind):
            found[opening.attribute("AttachedToWall", "idref")].append(opening)
    return found


def floating_rooms(
    enclosure: Node, foundations: list[Document], defaults: Defaults
) -> Iterator[Document]:
    """A room for each unheated space that has a foundation. Two such rooms are linked once."""
    names = list(dict.fromkeys(f["room"] for f in foundations if not is_heated(f["room"])))
    links: dict[str, dict[str, float]] = {name: defaultdict(float) for name in names}
    for own, other, conductance in _paths(enclosure, names, defaults) if names else ():
        if not (other in names or is_heated(other)):
            if other not in ("outside", "ground"):
                defaults.note(f"the temperature of the space called {other}", "that outdoors")
            other = OUTDOORS
        links[own][other] += conductance
    for name in names:
        own_floors = [one for one in foundations if one["room"] == name]
        height = max(one.get("height", 0.0) for one in own_floors) or _STOREY
        yield {
            "name": name,
            "temperature": "floating",
            "links": [{"to": to, "ua": round(ua, 4)} for to, ua in links[name].items()],
            "air_changes": _air_changes(name, height, enclosure, defaults),
            "volume": height * sum(one["area"] for one in own_floors),
        }


def _paths(
    enclosure: Node, names: list[str], defaults: Defaults
) -> Iterator[tuple[str, str, float]]:
    """Yield each conductance from one of these spaces to another space, in Btu/h·°F.

    A wall's gross area holds its openings.
    """
    openings = openings_by_wall(enclosure)
    for kind in (*_SURFACES, "FoundationWall"):
        for node in enclosure[f"{kind}s"].each(kind):
            spaces = space_of(node), space_of(node, "ExteriorAdjacentTo") or "outside"
            own, other = spaces if spaces[0] in names else spaces[::-1]
            if own not in names or own == other:
                continue
            holes = openings.get(node.attribute("SystemIdentifier", "id"), ())
            conductance = sum(map(_opening_conductance, holes))
            if other != "ground":
                area, resistance = _area_and_resistance(node, kind, defaults)
                conductance += max(area - sum(h.required("Area") for h in holes), 0) / resistance
            if conductance:
                yield own, other, conductance


def _area_and_resistance(node: Node, kind: str, defaults: Defaults) -> tuple[float, float]:
    if kind == "FoundationWall":
        # Between two spaces, its depth below grade is the part that touches soil.
        length, keys, resistance = wall_of(node, defaults)
        return length * (keys["height"] - keys["depth"]), resistance + INSIDE_FILM
    insulation = node["Insulation"]
    if not (resistance := insulation.number("AssemblyEffectiveRValue") or 0.0):
        defaults.note(f"the AssemblyEffectiveRValue of a {kind}", "its nominal R-value and 3")
        resistance = 3 + sum(one.number("NominalRValue") or 0 for one in insulation.each("Layer"))
    return node.required("Area"), resistance


def _opening_conductance(opening: Node) -> float:
    resistance = opening.number("RValue")
    return opening.required("Area") * (
        1 / resistance if resistance else opening.number("UFactor") or 0.5
    )


def _air_changes(name: str, height: float, enclosure: Node, defaults: Defaults) -> float:
    if name != "crawlspace - vented":
        usual = _GARAGE_AIR_CHANGES if name == "garage" else _CLOSED_AIR_CHANGES
        defaults.note(f"the air of the {name}", f"changed {usual:g} times an hour")
        return usual
    rates = (one["VentilationRate"] for one in enclosure["Foundations"].each("Foundation"))
    if rate := next((rate for rate in rates if rate), None):
        if rate.text("UnitofMeasure").startswith("ACH"):
            return rate.required("Value")
        leakage = rate.required("Value")
    else:
        defaults.note(
            "a vented crawl space's VentilationRate", "1/150 of its floor in leakage area"
        )
        leakage = _VENTS
    defaults.note("the weather factor of ASHRAE 62.2", f"{_WEATHER_FACTOR}")
    normalised = 1000 * leakage * math.pow(height / _STOREY, 0.4)
    return round(normalised * _WEATHER_FACTOR * _STOREY / height, 3)
