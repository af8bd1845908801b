"""A HOT2000 file's XML, and its attributes as checked numbers."""

import contextlib
from pathlib import Path

from basesimp.adapters.files.reading import XML_LIMIT, number, read_bytes
from basesimp.adapters.files.xml import Element, xml_of
from basesimp.errors import InputError, check_range

_END = b"</HouseFile>"


def read_xml(path: Path) -> Element:
    data = read_bytes(path, XML_LIMIT)
    # Most of a file is codes, costs and results after the house. A batch is quicker without them.
    inputs, end_of_house, rest = data.rpartition(b"</House>")
    if b"<ProgramInformation" in inputs and rest.rstrip().endswith(_END):
        with contextlib.suppress(InputError):
            return xml_of(inputs + end_of_house + _END)
    return xml_of(data)


def child(element: Element | None, *tags: str) -> Element | None:
    """The first element down this path, or None where a step is absent."""
    for tag in tags:
        if element is None:
            break
        element = next(element.iterchildren(tag), None)
    return element


def text_of(element: Element | None) -> str:
    return "" if element is None else (element.text or "").strip()


def attribute(element: Element | None, name: str) -> str:
    return "" if element is None else str(element.get(name, "")).strip()


def flag(element: Element | None, name: str, default: bool = False) -> bool:
    word = attribute(element, name).lower()
    if word not in ("", "true", "false", "1", "0"):
        raise InputError(f"{_place(element, name)} must be true or false")
    return word in ("true", "1") if word else default


def quantity(element: Element | None, name: str, default: float | None = None) -> float:
    """Read an attribute as a number of at least 0. Without a `default` it must be there."""
    return signed(element, name, default, lowest=0)


def signed(
    element: Element | None, name: str, default: float | None = None, lowest: float = -1e6
) -> float:
    if not (text := attribute(element, name)):
        if default is None:
            raise InputError(f"{_place(element, name)} is missing")
        return default
    try:
        value = number(name, text)
        check_range(name, value, "", lowest, 1e6)
    except InputError as error:
        raise InputError(f"{_place(element, '')}{error}") from None
    return value


def _place(element: Element | None, name: str) -> str:
    return name if element is None else f"line {element.sourceline}: {element.tag} {name}"
