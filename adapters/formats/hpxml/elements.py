"""HPXML's elements by their local names, so that every version's namespace will do."""

from collections.abc import Iterator

from basesimp.adapters.files.xml import Element
from basesimp.errors import InputError, quoted
from basesimp.units import to_number

_LARGEST = 1e7


class Node:
    """An element with its children by name. One that is absent has none, and is false."""

    __slots__ = ("_children", "element")

    def __init__(self, element: Element) -> None:
        self.element = element
        children = () if element is None else element.iterchildren("*", reversed=True)
        self._children = {child.tag.rpartition("}")[2]: child for child in children}

    def __bool__(self) -> bool:
        return self.element is not None

    def __getitem__(self, name: str) -> "Node":
        child = self._children.get(name)
        return _ABSENT if child is None else Node(child)

    def each(self, name: str) -> Iterator["Node"]:
        if (first := self._children.get(name)) is not None:
            yield from map(Node, self.element.iterchildren(first.tag))

    def attribute(self, child: str, name: str) -> str:
        return str(self._children[child].get(name, "")) if child in self._children else ""

    @property
    def label(self) -> str:
        """The element's name in messages, such as `Slab 'Slab1'`."""
        kind = self.element.tag.rpartition("}")[2]
        return (
            f"{kind} {quoted(name)}" if (name := self.attribute("SystemIdentifier", "id")) else kind
        )

    def text(self, name: str) -> str:
        child = self._children.get(name)
        return "" if child is None else " ".join((child.text or "").split())

    def number(self, name: str, lowest: float = 0.0) -> float | None:
        if not (text := self.text(name)):
            return None
        if (value := to_number(text)) is None or not lowest <= value <= _LARGEST:
            raise InputError(
                f"line {self._children[name].sourceline}: {name} is {quoted(text)}; "
                f"it must be a number of at least {lowest:g}"
            )
        return value

    def required(self, name: str) -> float:
        if (value := self.number(name)) is None:
            raise InputError(f"line {self.element.sourceline}: {self.label} has no {name}")
        return value


_ABSENT = Node(None)


class Defaults:
    """Gathers what was filled in for a file's silence."""

    def __init__(self) -> None:
        self.filled: dict[str, None] = {}

    def number(self, node: Node, name: str, default: float, unit: str, owner: str) -> float:
        if (value := node.number(name)) is not None:
            return value
        self.note(f"{owner} {name}", f"{default:g} {unit}".rstrip())
        return default

    def note(self, what: str, taken: str) -> None:
        self.filled[f"{what} is {taken}"] = None
