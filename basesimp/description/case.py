"""Everything that a calculation needs."""

import pkgutil
import re
from collections import Counter
from dataclasses import replace
from typing import Any, Literal, Self

import numpy as np

from ..declarations import Range, Table, key
from ..declarations.table import stated_rows
from ..display import counted, html_table, one_line
from ..errors import LIKELY_FAHRENHEIT, InputError, check_choice, located, quoted, suggestion
from ..notices import Notice
from ..year import DAY, HOUR, yearly_mean
from .climate import Climate, origin_of, with_origin
from .foundation import Foundation
from .kiva_surface import KivaGround, inertia_of
from .period import Period
from .ranges import TEMPERATURE
from .room import OUTDOORS, Room, is_outdoors, neighbours
from .schedule import Temperatures
from .site import Films, Soil, Surface
from .systems import SystemTable, builtin_systems

MAX_FOUNDATIONS = 100
MAX_FOUNDATIONS_IN_ROOMS = 500
MAX_PROBES = 1000
# Of the table that a notebook shows.
_MOST_ROWS = 60


def check_foundation_count(count: int, has_rooms: bool = False) -> None:
    if count > (limit := MAX_FOUNDATIONS_IN_ROOMS if has_rooms else MAX_FOUNDATIONS):
        raise InputError(f"there are {count} foundations; the limit is {limit}")


class Probe(Table):
    """A thermometer in the first foundation's section, for the solver engines.

    In `3d` it lies on the normal through the middle of edge 1.
    """

    name: str = key("Letters, digits and _. Its output is `T_probe_<name>`.")
    x: float = key("Outwards from the wall's outer face.", Range(-1000, 1000, "m"))
    depth: float = key("Below grade.", Range(-30, 1000, "m"))

    def _check(self) -> None:
        if not (self.name.isascii() and self.name.isidentifier()):
            raise InputError(f"name is {quoted(self.name)}; use letters, digits and _")


class SolverOptions(Table):
    """How finely the solver engines work."""

    resolution: Literal["coarse", "normal", "fine"] = key(
        "Of the grid: `coarse`, `normal` or `fine`.", default="normal", needs="grid"
    )
    far_field: float | None = key(
        "The soil modelled beyond the wall. By default it grows with the plan.",
        Range(0.1, 1000, "m"),
        default=None,
        needs="grid",
    )
    corners: bool | Literal["basecalc"] = key(
        "In `2d` and `field`, true follows the plan, `basecalc` uses the published corner factors, "
        "and false gives a straight section.",
        default=True,
        needs="section",
    )
    time_step: float = key(
        "The `field` engine's clock. It divides an hour, or is whole hours that divide five days.",
        Range(60, 5 * DAY, "s"),
        default=3 * HOUR,
        needs="seasons",
    )
    probes: tuple[Probe, ...] = key(
        f"Up to {MAX_PROBES} thermometers in the ground.", default=(), needs="grid"
    )

    def _check(self) -> None:
        whole = HOUR % self.time_step == 0 or self.time_step % HOUR == 0
        if not whole or 5 * DAY % self.time_step:
            raise InputError(
                f"time_step is {self.time_step:g} s; use a whole fraction of an hour, "
                "or a number of hours that divides five days"
            )
        if len(self.probes) > MAX_PROBES:
            raise InputError(f"there are {len(self.probes)} probes; the limit is {MAX_PROBES}")
        if len({probe.name for probe in self.probes}) < len(self.probes):
            raise InputError("two probes have the same name")


def _check_links(room: Room, names: list[str]) -> None:
    for name in neighbours(room):
        key = "under" if name == room.under else "a link's to"
        if name == room.name:
            raise InputError(f"{key} is {quoted(name)}; it must name another room")
        check_choice(key, name, names if key == "under" else [*names, OUTDOORS])
    if any(is_outdoors(link) and link.to in names for link in room.links):
        raise InputError('a link to "outdoors" could mean the room of that name; rename the room')


def _links_typed_twice(rooms: tuple[Room, ...]) -> list[Notice]:
    """Warn of each pair of rooms that both name the other."""
    named = {room.name: neighbours(room) for room in rooms}
    text = "each has a link to the other, and the two add up; give a shared wall in one room only"
    return [
        Notice("link typed twice", text, f"rooms {quoted(name)} and {quoted(other)}")
        for name, others in named.items()
        for other in dict.fromkeys(others)
        if name < other and name in named[other]
    ]


class Settings(Table, kw_only=True):
    """The keys that a `Case` and a case file have alike."""

    name: str = key("The title of results and reports.", default="", is_load=True)
    engine: str = key(
        "`basesimp` is NRCan's correlations, `2d` and `3d` solve the ground, and `field` adds snow "
        "and frost.",
        default="basesimp",
        takes=Literal["basesimp", "2d", "3d", "field"],
    )
    soil: Soil = key("The ground and its water table.", default_factory=Soil)
    films: Films = key("The heat transfer at the surfaces.", default_factory=Films)
    surface: Surface = key(
        "What lies on the ground, and what it exchanges heat with.", default_factory=Surface
    )
    solver: SolverOptions = key(
        "How finely the solver engines work.", default_factory=SolverOptions
    )
    notes: tuple[str, ...] = key(
        "Lines that head the result's warnings.", default=(), compare=False, is_load=True
    )
    inputs: Literal["by_room", "one"] = key(
        "`by_room`, or `one` for a host's `T_basement` to drive all rooms that do not float.",
        default="by_room",
        is_load=True,
    )
    units: Literal["si", "ip"] = key(
        "`si`, or `ip` for feet, R-values and °F: in results, and in a file's plain numbers.",
        default="si",
        is_load=True,
    )


FOUNDATIONS_MEANING = (
    f"Basements, slabs and crawl-space floors: up to {MAX_FOUNDATIONS}, or to "
    f"{MAX_FOUNDATIONS_IN_ROOMS} with rooms."
)
CLIMATE_MEANING = "The typical year's weather, and the ground surface's temperature."
INDOOR_MEANING = "The temperature of the rooms that have none of their own."
ROOMS_MEANING = "Spaces with a temperature of their own, whose foundations share one ground."
PERIOD_MEANING = "The years or the record that `run` follows, and the building's age."


class Case(Settings, kw_only=True):
    """Foundations in one soil and climate. Every value here is SI.

    Without `rooms` they share the `indoor` temperature, do not warm each other, and their losses
    add up. With rooms, their outlines lie on one site plan and share one ground.
    """

    foundations: tuple[Foundation, ...] = key(FOUNDATIONS_MEANING)
    climate: Climate = key(CLIMATE_MEANING)
    indoor: Temperatures = key(INDOOR_MEANING, TEMPERATURE, default=20.0)
    systems: SystemTable = key("Where a `system` is looked up.", default_factory=builtin_systems)
    rooms: tuple[Room, ...] = key(ROOMS_MEANING, default=())
    period: Period = key(PERIOD_MEANING, default_factory=Period)

    def _derived(self, original: Self | None) -> dict[str, Any]:
        kiva = self.climate.stated.get("ground")
        if isinstance(kiva, KivaGround) and kiva.inertia != (inertia := inertia_of(self.soil)):
            over_this_soil: Any = replace(kiva, inertia=inertia)
            derived = replace(self.climate, ground=over_this_soil)
            self.stated["climate"] = with_origin(derived, origin_of(self.climate))
        return {"climate": self.stated["climate"]}

    def _check(self) -> None:
        check_foundation_count(len(self.foundations), bool(self.rooms))
        if not self.foundations:
            raise InputError("there is no foundation; give at least one")
        self._check_rooms()

    def __repr__(self) -> str:
        rooms = f" in {counted(self.rooms, 'room')}" if self.rooms else ""
        text = f"{counted(self.foundations, 'foundation')}{rooms}, by the {self.engine} engine"
        return one_line("Case", self.name, text)

    def _repr_html_(self) -> str:
        as_in_a_file = {"foundations": "foundation", "rooms": "room"}
        rows = [
            (re.sub(r"^\w+", lambda top: as_in_a_file.get(top[0], top[0]), place), value, unit)
            for place, value, unit in stated_rows("", self)
            if place not in ("name", "notes")
        ]
        if rows[_MOST_ROWS:]:
            rows[_MOST_ROWS:] = [(f"and {len(rows) - _MOST_ROWS} more", "", "")]
        return html_table(self.name or "Case", ("Key", "Value", "Unit"), rows, self.warnings)

    def _check_rooms(self) -> None:
        names = [room.name for room in self.rooms]
        if repeated := [name for name, count in Counter(names).items() if count > 1]:
            raise InputError(f"two rooms are named {quoted(repeated[0])}")
        for index, foundation in enumerate(self.foundations):
            if self.room_of(index) not in (names or [""]):
                hint = (
                    suggestion(foundation.room, names) if names else "add a [[room]] of that name"
                )
                found = (
                    f"{quoted(foundation.room)} is unknown" if foundation.room else "must be given"
                )
                raise InputError(f"{self.label(index)}: room {found}; {hint}")
        for room in (room for room in self.rooms if room.floats):
            with located(f"room {quoted(room.name)}"):
                _check_links(room, names)
        used = {*self.grounded_rooms, *(name for room in self.rooms for name in neighbours(room))}
        used |= {room.name for room in self.rooms if room.links}
        if empty := [name for name in names if name not in used]:
            raise InputError(f"room {quoted(empty[0])} has no foundation; give one that names it")

    def room_of(self, index: int) -> str:
        """The name of a foundation's room. In a case without rooms it is ''."""
        return self.foundations[index].room or (self.rooms[0].name if len(self.rooms) == 1 else "")

    def foundations_in(self, room: str) -> list[int]:
        """The places in `foundations` of those that belong to the room."""
        return [index for index in range(len(self.foundations)) if self.room_of(index) == room]

    @property
    def grounded_rooms(self) -> list[str]:
        """The names of the rooms that have a foundation."""
        used = set(map(self.room_of, range(len(self.foundations))))
        return [room.name for room in self.rooms if room.name in used] or [""]

    @property
    def has_floating_rooms(self) -> bool:
        return any(room.floats for room in self.rooms)

    @property
    def temperatures(self) -> dict[str, Temperatures]:
        """Each room's year in °C, by its name.

        For a floating room it is only a first guess: halfway between indoors and the ground.
        """
        years: dict[str, Temperatures] = {}
        for room in self.rooms:
            if isinstance(own := room.temperature, str):
                own = (yearly_mean(self.indoor) + self.climate.ground.mean) / 2
            years[room.name] = self.indoor if own is None else own
        return years or {"": self.indoor}

    @property
    def warnings(self) -> list[str]:
        """What is doubtful in the case itself, whatever the engine."""
        warnings = [*self.notes, *self.climate.warnings]
        for room, year in self.temperatures.items():
            if (mean := yearly_mean(year)) > LIKELY_FAHRENHEIT:
                place = f"room {quoted(room)}" if room else "indoors"
                text = f'{mean:.0f} °C looks like Fahrenheit; if so, write "{mean:.0f} °F"'
                warnings.append(Notice("Fahrenheit", text, place))
        linked = {name for room in self.rooms for name in neighbours(room)}
        for one in self.rooms:
            if one.floats and not (one.under or one.links or one.name in linked):
                text = "it has no links, so no heat passes its walls and roof above the foundation"
                warnings.append(Notice("no links", text, f"room {quoted(one.name)}"))
        return warnings + _links_typed_twice(self.rooms)

    def as_one_room(self, temperature: Temperatures) -> Self:
        """Copy the case without its rooms, with all foundations under this temperature in °C."""
        foundations = tuple(replace(foundation, room="") for foundation in self.foundations)
        return replace(self, rooms=(), foundations=foundations, indoor=temperature)

    def label(self, index: int) -> str:
        """Name a foundation for a message."""
        if name := self.foundations[index].name:
            return f"foundation {quoted(name)}"
        return "foundation" if len(self.foundations) == 1 else f"foundation {index + 1}"

    def unhonoured_keys(self) -> list[str]:
        """A warning for each key that is set but that the case's engine does not follow."""
        # This is the one place where the core reaches up. It stays for the programs that call it.
        engine_named = pkgutil.resolve_name("basesimp.adapters.engines:engine_named")
        return list(engine_named(self.engine).unhonoured_keys(self))


def check_case(case: object) -> None:
    if not isinstance(case, Case):
        raise InputError(f"the case is of type {type(case).__name__}; read_case makes a Case")


def has_heated_floors(case: Case) -> bool:
    return any(np.any(own.flux) for one in case.foundations if (own := one.floor_heating))
