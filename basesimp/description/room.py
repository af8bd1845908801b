"""A space with one air temperature, over one or more foundations."""

from typing import Literal

from ..declarations import Range, Table, key
from ..errors import HEAT_FLOWS, InputError, quoted
from .ranges import RSI, TEMPERATURE
from .schedule import Temperatures

OUTDOORS = "outdoors"


class Link(Table):
    """A path for heat from a floating room."""

    to: str = key("The name of another room, or `outdoors`.")
    ua: float = key("The conductance, films included.", Range(0, 1e7, "W/K"))


class Room(Table):
    """A space with one air temperature. All that follows `temperature` is for a floating room."""

    name: str = key("One line of text, by which foundations and ports name it.")
    temperature: Literal["floating"] | Temperatures | None = key(
        "A `floating` room finds its own. By default it is the case's indoor temperature.",
        TEMPERATURE,
        default=None,
    )
    under: str = key("The name of the room above.", default="")
    ceiling_rsi: float | None = key(
        "Of the ceiling to that room, without films.", RSI, default=None
    )
    air_changes: float = key(
        "How often outdoor air replaces its volume.", Range(0, 10_000, "an hour"), default=0.0
    )
    gains: float = key("Heat released in it.", Range(*HEAT_FLOWS, "W"), default=0.0)
    volume: float | None = key(
        "By default it is that of its foundations.", Range(0, 1e8, "m³"), default=None
    )
    links: tuple[Link, ...] = key("Conductances to other rooms and to outdoors.", default=())

    def _check(self) -> None:
        if not self.name.strip() or not self.name.isprintable():
            raise InputError(f"name is {quoted(self.name)}; give one line of text")
        if not self.floats:
            for name in (name for name in self.stated if name not in ("name", "temperature")):
                raise InputError(f'{name} is used only with temperature = "floating"')
            return
        if bool(self.under) != (self.ceiling_rsi is not None):
            raise InputError("give both under, the room above it, and ceiling_rsi; or use links")
        if not (self.under or self.links or self.air_changes):
            raise InputError(
                'a floating room needs links, such as [{ to = "outdoors", ua = 90 }], or under and '
                "ceiling_rsi"
            )

    @property
    def floats(self) -> bool:
        return isinstance(self.temperature, str)


def neighbours(room: Room) -> list[str]:
    """The names of the rooms that it says it touches."""
    linked = (link.to for link in room.links if not is_outdoors(link))
    return [room.under, *linked] if room.under else list(linked)


def is_outdoors(link: Link) -> bool:
    return link.to.strip().lower() == OUTDOORS
