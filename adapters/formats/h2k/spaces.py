"""The room over each of a HOT2000 house's foundations. Defaults are HOT2000's own."""

from basesimp.adapters.files.toml_file import Document
from basesimp.adapters.files.xml import Element
from basesimp.errors import InputError, quoted

from .xml_file import attribute, child, flag, quantity, signed

MAIN_FLOOR = "Main floor"
# By the code of a crawl space's ventilation: its name, and air changes an hour. The first two are
# ISO 13789's for an unheated space without openings and with permanent ones.
_VENTILATION = {"3": ("closed", 0.5), "1": ("vented", 3.0), "2": ("open", 1000.0)}
_BASEMENT_AIR_CHANGES = 0.5
# In m²K/W: the films that HOT2000 counts in a floor's RSI, and its RSI for a bare wooden floor.
_FLOOR_FILMS, _BARE_FLOOR = 0.34, 0.59
# In °C. A set point under this does not heat the space, and no house has one over the other.
_LOWEST_SET_POINT, _HIGHEST_SET_POINT = 0.0, 40.0


def main_floor(settings: Element | None, notes: list[str]) -> float:
    """The daytime set point in °C. Sun and gains keep a house above the mean of its set points."""
    day = signed(child(settings, "MainFloors"), "daytimeHeatingSetPoint", 21.0)
    if _LOWEST_SET_POINT < day <= _HIGHEST_SET_POINT:
        return day
    notes.append(f"the main floor's set point of {day:g} °C is not believed; 21 °C is used")
    return 21.0


def room_table(
    element: Element, settings: Element | None, main: float, notes: list[str]
) -> Document:
    """Build a room's table, without its name. `main` is the main floor's temperature."""
    if element.tag == "Slab":
        return {"temperature": main}
    is_crawl_space = element.tag == "Crawlspace"
    own = child(settings, "Crawlspace" if is_crawl_space else "Basement")
    code = attribute(child(element, "VentilationType"), "code") or "3"
    if code not in _VENTILATION:
        raise InputError(f"VentilationType has the code {quoted(code)}; it must be 1, 2 or 3")
    kind, air_changes = (
        _VENTILATION[code] if is_crawl_space else ("unheated", _BASEMENT_AIR_CHANGES)
    )
    if flag(own, "heated", not is_crawl_space) and kind != "open":
        if not is_crawl_space and not flag(own, "separateThermostat"):
            notes.append(f"it has no thermostat, so it takes the main floor's {main:g} °C")
            return {"temperature": main}
        set_point = signed(own, "heatingSetPoint", 15.0 if is_crawl_space else 19.0)
        if _LOWEST_SET_POINT < set_point <= _HIGHEST_SET_POINT:
            notes.append(f"it is kept at its own set point, {set_point:g} °C")
            return {"temperature": set_point}
        notes.append(f"its set point of {set_point:.3g} °C is not believed, so it is not heated")
    ceiling = child(element, "Floor", "Construction", "FloorsAbove")
    rsi = round(max((quantity(ceiling, "rValue", 0.0) or _BARE_FLOOR) - _FLOOR_FILMS, 0.0), 4)
    notes.append(
        f"its temperature floats, under a floor of RSI {rsi:.2f}; {kind}, it is given "
        f"{air_changes:g} air changes an hour"
    )
    return {
        "temperature": "floating",
        "under": MAIN_FLOOR,
        "ceiling_rsi": rsi,
        "air_changes": air_changes,
    }
