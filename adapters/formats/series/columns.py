"""Which column of a table holds a quantity, and in which unit."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from basesimp.errors import FLUXES, TEMPERATURES, InputError, quoted, suggestion
from basesimp.units import DIMENSIONS

_INDOORS = r"basement|indoor|cellar|inside|int[ée]rieur|sous.sol"
_OUTDOORS = r"outdoor|outside|exterior|ext[ée]rieur|\b(?:out|ext|oat|tout|text)\b"
_OTHER_THINGS = (
    r"humid|\brh\b|\bhr\b|%|dew|wet.?bulb|co2|ppm|pressure|\b[hk]?pa\b|batt|volt|lux|wind\b|"
    r"\bk?wh?\b|set.?point|signal|serial"
)
_UNITS = {
    "°F": r"[°º˚] ?f\b|\bdeg(?:rees?)?\.? ?f\b|fahrenheit|[(\[]f[)\]]|(?:^| |temp)f$",
    "°C": r"[°º˚] ?c\b|\bdeg(?:rees?)?\.? ?c\b|celsius|[(\[]c[)\]]|(?:^| |temp)c$",
    "K": r"kelvin|[(\[]k[)\]]|(?:^| )k$",
}
# These units are everyday words too, as in "Temp (min)" and "T (in)".
_ALSO_LABELS = {"min", "in", "s", "h", "hr", "hour", "m", "r"}
_OF_HEAT = r"(?:[km]?w|[km]?btuh?|[km]?j|k?cal)\b.*/"


class Quantity(NamedTuple):
    """The patterns match a column's name: one that is the quantity, one that is it elsewhere, one
    that is something else, and one that is the best guess among the rest.
    """

    name: str
    unit: str
    limits: tuple[float, float]
    surely: str
    elsewhere: str = "$^"
    never: str = _OTHER_THINGS
    likely: str = "$^"


INDOOR = Quantity("temperature", "°C", TEMPERATURES, _INDOORS, _OUTDOORS)
OUTDOOR = Quantity(
    "temperature", "°C", TEMPERATURES, _OUTDOORS + "|dry.?bulb", _INDOORS, likely=r"\bair\b"
)
FLUX = Quantity("flux", "W/m²", FLUXES, "flux|w/(?:m|ft)|btu", never="humid|%|temp|°")


def plain_name(cell: str) -> str:
    return re.sub(r"[\s_#-]+", " ", cell.lower().replace("℉", "°f").replace("℃", "°c")).strip()


def unit_in(text: str) -> str:
    """The unit of temperature that a plain name mentions, or ''."""
    return next((unit for unit, pattern in _UNITS.items() if re.search(pattern, text)), "")


def stated_unit(titles: Sequence[str], quantity: Quantity) -> str:
    """The unit that the cells above a column give, or ''. One of another kind is an error.

    Other words in brackets are a label.
    """
    dimension, title = DIMENSIONS[quantity.unit], " ".join(titles).replace("_", " ")
    bracketed = [*re.findall(r"\[(.*?)\]", title), *re.findall(r"\((.*)\)", title)]
    bracketed += re.findall(r"\(([^()]*)\)", title)
    words = title.split()
    endings = [" ".join(words[start:]) for start in range(len(words))]
    for text in (*bracketed, *endings):
        if unit := dimension.unit_spelt(text):
            return unit
    if quantity.unit == "°C" and (unit := unit_in(plain_name(title))):
        return unit
    for text in (*bracketed, *titles[1:], *words[-1:]):
        is_unit = any(other.unit_spelt(text) for other in DIMENSIONS.values())
        is_known = is_unit and text.strip("()[] ").lower() not in _ALSO_LABELS
        if is_known or re.match(_OF_HEAT, text.strip(), re.I):
            raise InputError(
                f"the column {quoted(title)} is in {text}, but it must be {dimension.wanted}"
            )
    return ""


def named_column(titles: Mapping[int, Collection[str]], name: str) -> int:
    """`titles` has the cells above each column. A unit in brackets may be left out."""

    def forms(title: str) -> set[str]:
        return {plain_name(title), plain_name(re.split(r"[(\[]", title)[0])}

    found = [n for n, own in titles.items() if any(plain_name(name) in forms(t) for t in own)]
    if len(found) > 1:
        raise InputError(f"{len(found)} columns are named {quoted(name)}; give the whole name")
    if not found:
        names = [title for own in titles.values() for title in own]
        hint = suggestion(name, names) if names else "it has no header row"
        raise InputError(f"has no column {quoted(name)}; {hint}")
    return found[0]


def only_column(names: Mapping[int, str], quantity: Quantity) -> int:
    """The one column of numbers that can be the quantity. Where two can, it is an error."""
    left = [n for n, name in names.items() if not re.search(quantity.never, name)]
    left = [n for n in left if not re.search(quantity.elsewhere, names[n])] or left
    for pattern in (quantity.surely, rf"^{quantity.name}(?: ?[(\[°].*)?$", quantity.likely):
        # A column that is just called the temperature gives way to any that says where it is.
        if len(left) > 1:
            left = [n for n in left if re.search(pattern, names[n])] or left
    if len(left) != 1:
        listed = ", ".join(quoted(names[n]) for n in (left or names) if names[n])
        raise InputError(
            f"{len(left) or 'no'} columns could be the {quantity.name}"
            + (f" ({listed[:200]})" if listed else "")
            + '; name one, as in { file = "…", column = "…" }'
        )
    return left[0]
