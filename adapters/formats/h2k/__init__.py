"""HOT2000 house files. Only inputs are read, never the results that they hold."""

from itertools import count
from pathlib import Path
from typing import NamedTuple

from basesimp.adapters.files.toml_file import Document
from basesimp.adapters.files.xml import Element
from basesimp.description.case import check_foundation_count
from basesimp.errors import InputError, located, quoted
from basesimp.notices import note_on

from ..weather.stations import province_code
from .foundations import KINDS, floor_area, foundation_table
from .spaces import MAIN_FLOOR, main_floor, room_table
from .xml_file import attribute, child, quantity, read_xml, text_of

# W/mK, and m at the middle of each range. The first entry is the default.
_SOILS = {"1": 0.85, "2": 1.275, "3": 1.9}
_WATER_LEVELS = {"2": 8.5, "1": 6.0, "3": 12.5}


class _Space(NamedTuple):
    """One of HOT2000's foundations: its tag, and the tables of its room and of itself."""

    kind: str
    room: Document
    foundation: Document


def read_h2k(path: Path, has_indoor: bool) -> Document:
    """Read a HOT2000 house as a case. With `has_indoor`, the user gives the indoor °C."""
    root = read_xml(path)
    if (house := child(root, "House")) is None:
        raise InputError(f"is XML of the kind {quoted(root.tag)}, with no House in it")
    components = child(house, "Components")
    elements = [] if components is None else list(components.iterchildren(*KINDS))
    if not elements:
        raise InputError("the house has no foundation: no basement, slab, crawl space or walkout")
    check_foundation_count(len(elements))
    information, site = child(root, "ProgramInformation"), child(house, "Specifications")
    notes: list[str] = []
    conductivity = _coded(site, "SoilCondition", _SOILS, "W/mK", notes)
    water_table = _coded(site, "WaterLevel", _WATER_LEVELS, "m", notes)
    main = main_floor(settings := child(house, "Temperatures"), notes)
    spaces = _spaces(elements, settings, main, conductivity, notes)
    notes.append("HOT2000's plan sizes are used as they stand, with standard walls and floors")
    radiant = child(house, "HeatingCooling", "RadiantHeating", "Basement")
    if quantity(radiant, "fractionOfArea", 0.0):
        notes.append(
            "the basement's radiant heating is left out, so the real loss is higher; HOT2000 "
            "itself reports a far lower one for such a floor"
        )
    rooms = _rooms(spaces, main)
    indoor = rooms[0]["temperature"]
    if not has_indoor:
        notes.append(note_on(f"indoors is taken as {indoor:g} °C; --indoor sets another", "indoor"))
    for room in (room for room in rooms if room["temperature"] == indoor):
        del room["temperature"]
    weather = child(information, "Weather")
    climate = {"location": _name_of(child(weather, "Location")), "ground": "moore"}
    if region := province_code(_name_of(child(weather, "Region"))):
        climate["region"] = region
    return {
        "name": text_of(child(information, "File", "Identification")) or path.stem,
        "inputs": "one",
        "notes": notes,
        "room": rooms,
        "foundation": [space.foundation for space in spaces],
        "soil": {"conductivity": conductivity, "water_table": water_table},
        "climate": climate,
        "indoor": {"temperature": indoor},
    }


def _name_of(element: Element | None) -> str:
    return text_of(child(element, "English")) or text_of(child(element, "French"))


def _coded(
    site: Element | None, tag: str, meanings: dict[str, float], unit: str, notes: list[str]
) -> float:
    code = attribute(child(site, tag), "code")
    if code and code not in meanings:
        raise InputError(f"{tag} has the code {quoted(code)}; it must be 1, 2 or 3")
    value = meanings[code or next(iter(meanings))]
    key = "soil.water_table" if unit == "m" else "soil.conductivity"
    notes.append(note_on(f"{tag} {code or 'is absent and'} is taken as {value:g} {unit}", key))
    return value


def _spaces(
    elements: list[Element], settings: Element | None, main: float, soil: float, notes: list[str]
) -> list[_Space]:
    spaces, names = [], {MAIN_FLOOR}
    for element in elements:
        label, own = text_of(child(element, "Label")) or element.tag, list[str]()
        with located(f"foundation {quoted(label)}"):
            if table := foundation_table(element, soil, own):
                plain = label if label.isprintable() else element.tag
                options = (f"{plain} {n}" if n > 1 else plain for n in count(1))
                names.add(name := next(option for option in options if option not in names))
                room = {"name": name, **room_table(element, settings, main, own)}
                spaces.append(_Space(element.tag, room, {"name": label, "room": name, **table}))
        notes += [f"foundation {quoted(label)}: {note}" for note in own]
    if not spaces:
        raise InputError(f"the house has no foundation of any size: {notes[-1]}")
    return spaces


def _rooms(spaces: list[_Space], main: float) -> list[Document]:
    """List the rooms. The first sets `indoor`: the largest heated one, crawl spaces last."""
    ranked = sorted(spaces, key=lambda s: (s.kind == "Crawlspace", -floor_area(s.foundation)))
    heated = [space.room for space in ranked if "under" not in space.room]
    floating = [space.room for space in ranked if "under" in space.room]
    return [*heated, {"name": MAIN_FLOOR, "temperature": main}, *floating] if floating else heated
