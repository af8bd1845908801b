"""One RSI for a layer that HOT2000 gives as sections side by side."""

from collections.abc import Callable

from basesimp.adapters.files.xml import Element
from basesimp.correlations import iso13370
from basesimp.errors import InputError

from .xml_file import child, quantity, text_of

# From a layer's RSI to the heat that its whole path passes, in any unit.
HeatFlow = Callable[[float], float]

# In m²K/W: both air films, and 200 mm of concrete.
FILMS, _CONCRETE = iso13370.WALL_FILM + iso13370.OUTSIDE_FILM, 0.116
# An added wall layer's code for no framing, no insulation and no finish.
_NO_LAYERS = "000000"
# No framing bridges insulation down to this share of its nominal RSI. Steel studs leave about half.
_LEAST_EFFECTIVE_SHARE = 0.25


def through_air(rsi: float) -> float:
    """Give the U-value of a whole wall, whose RSI in HOT2000 has its films in it."""
    return 1 / max(rsi, FILMS)


def through_wall(height: float, depth: float, soil: float) -> HeatFlow:
    """Give a basement wall's heat flow as a function of its RSI, by ISO 13370 below grade."""
    floor = iso13370.floor_thickness(soil, 0.0, 0.2)

    def flow(rsi: float) -> float:
        wall = iso13370.wall_thickness(soil, _CONCRETE + rsi)
        buried = depth * iso13370.wall_u_value(soil, depth, floor, wall)
        return buried + max(height - depth, 0.01) / (FILMS + _CONCRETE + rsi)

    return flow


def through_floor(breadth: float, depth: float, soil: float) -> HeatFlow:
    """Give a floor's U-value as a function of its RSI. `breadth` is 2·area/perimeter, in m."""
    return lambda rsi: iso13370.floor_u_value(
        soil, breadth, iso13370.floor_thickness(soil, rsi, 0.2), depth
    )


def layer_rsi(layer: Element | None, flow: HeatFlow, notes: list[str]) -> float:
    """The even layer that passes as much heat as the sections together.

    A section without a percentage takes the rest.
    """
    if layer is None:
        return 0.0
    composite = child(layer, "Composite")
    sections = [] if composite is None else list(composite.iterchildren("Section"))
    films = FILMS if flow is through_air else 0.0
    values = [_section_rsi(section, films, notes) for section in sections]
    # A stored RSI can outlive a change of code. HOT2000's results then follow the code.
    if any(values) and text_of(child(layer, "Description")) == _NO_LAYERS:
        notes.append(f"the code {_NO_LAYERS} has no layers, so its stored RSI is not used")
        return 0.0
    if len(set(values)) < 2:
        return values[0] if values else quantity(layer, "rValue", 0.0)
    shares = [quantity(section, "percentage", -1.0) for section in sections]
    given = sum(share for share in shares if share >= 0)
    if given > 101 or (given < 99 and min(shares) >= 0):
        raise InputError(f"line {sections[0].sourceline}: the sections cover {given:g} %, not 100")
    shares = [max(100 - given, 0) / shares.count(-1) if share < 0 else share for share in shares]
    wanted = sum(s * flow(value) for s, value in zip(shares, values, strict=True)) / sum(shares)
    low, high = min(values), max(values)
    while high - low > 1e-4:
        middle = (low + high) / 2
        low, high = (middle, high) if flow(middle) > wanted else (low, middle)
    notes.append(f"{len(sections)} sections side by side pass the heat of one at RSI {low:.2f}")
    return round(low, 3)


def _section_rsi(section: Element, films: float, notes: list[str]) -> float:
    """Read a section's effective RSI, or take its nominal one where that is stale.

    `films` is what the effective RSI holds beside the layers.
    """
    effective, nominal = quantity(section, "rsi", 0.0), quantity(section, "nominalRsi", 0.0)
    if effective >= _LEAST_EFFECTIVE_SHARE * nominal:
        return effective
    notes.append(
        f"an effective RSI of {effective:g} is stale, so it is given its nominal one, {nominal:g}"
    )
    return nominal + films
