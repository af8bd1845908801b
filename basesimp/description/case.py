"""Everything that a calculation needs."""

import pkgutil
from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Literal, Self

from ..errors import (
    LIKELY_FAHRENHEIT,
    InputError,
    check_choice,
    check_range,
    located,
    quoted,
    suggestion,
)
from ..notices import Notice
from ..year import DAY, HOUR, yearly_mean
from .climate import Climate
from .foundation import Foundation
from .period import Period
from .room import OUTDOORS, Room, is_outdoors, neighbours
from .schedule import Temperatures, check_temperatures
from .site import Films, Soil, Surface
from .systems import SystemTable, builtin_systems

MAX_FOUNDATIONS = 100
MAX_FOUNDATIONS_IN_ROOMS = 500
MAX_PROBES = 1000


def check_foundation_count(count: int, has_rooms: bool = False) -> None:
    if count > (limit := MAX_FOUNDATIONS_IN_ROOMS if has_rooms else MAX_FOUNDATIONS):
        raise InputError(f"there are {count} foundations; the limit is {limit}")


@dataclass(frozen=True)
class Probe:
    """A thermometer in the first foundation's section, for the solver engines.

    In `3d` it lies on the normal through the middle of edge 1.

    Args:
        name: Letters, digits and _. Its output is `T_probe_<name>`.
        x: Outwards from the wall's outer face, from −1000 to 1000 m.
        depth: Below grade, from −30 to 1000 m.
    """

    name: str
    x: float
    depth: float

    def __post_init__(self) -> None:
        if not (self.name.isascii() and self.name.isidentifier()):
            raise InputError(f"name is {quoted(self.name)}; use letters, digits and _")
        check_range("x", self.x, "m", -1000, 1000)
        check_range("depth", self.depth, "m", -30, 1000)


@dataclass(frozen=True)
class SolverOptions:
    """How finely the solver engines work.

    Args:
        resolution: Of the grid: `coarse`, `normal` or `fine`.
        far_field: The soil modelled beyond the wall, from 0.1 to 1000 m. By default it grows with
            the plan.
        corners: In `2d` and `field`, true follows the plan, `basecalc` uses the published corner
            factors, and false gives a straight section.
        time_step: The `field` engine's clock, from 60 s to five days; three hours by default. It
            divides an hour, or is whole hours that divide five days.
        probes: Up to 1000 thermometers in the ground.
    """

    resolution: Literal["coarse", "normal", "fine"] = "normal"
    far_field: float | None = None
    corners: bool | Literal["basecalc"] = True
    time_step: float = 3 * HOUR
    probes: tuple[Probe, ...] = ()

    def __post_init__(self) -> None:
        check_choice("resolution", self.resolution, ("coarse", "normal", "fine"))
        if isinstance(self.corners, str):
            check_choice("corners", self.corners, ("basecalc",))
        check_range("far_field", self.far_field, "m", 0.1, 1000)
        check_range("time_step", self.time_step, "s", 60, 5 * DAY)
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


@dataclass(frozen=True, kw_only=True, eq=False)
class Case:
    """Foundations in one soil and climate. Every value here is SI.

    Without `rooms` they share the `indoor` temperature, do not warm each other, and their losses
    add up. With rooms, their outlines lie on one site plan and share one ground.

    Args:
        foundations: From 1 to 100, or to 500 with rooms.
        climate: The year's weather and the ground surface's temperature.
        name: The title of results and reports.
        engine: `basesimp`, `2d`, `3d` or `field`.
        indoor: From −90 to 90 °C: one value, 12 from January, or 8,760.
        soil: The ground and its water table.
        films: The heat transfer at the surfaces.
        surface: What lies on the ground, and what it exchanges heat with.
        solver: How finely the solver engines work.
        systems: The table in which a foundation's `system` is looked up.
        notes: Assumptions made in reading the case. They head the result's warnings.
        rooms: Spaces with a temperature of their own.
        inputs: `by_room`, or `one` for a host's `T_basement` to drive all the rooms whose
            temperature is set.
        units: `si` or `ip`, in which results are shown.
        period: The years or the record that `run` follows, and the building's age.
    """

    foundations: tuple[Foundation, ...]
    climate: Climate
    name: str = ""
    engine: str = "basesimp"
    indoor: Temperatures = 20.0
    soil: Soil = field(default_factory=Soil)
    films: Films = field(default_factory=Films)
    surface: Surface = field(default_factory=Surface)
    solver: SolverOptions = field(default_factory=SolverOptions)
    systems: SystemTable = field(default_factory=builtin_systems, repr=False)
    notes: tuple[str, ...] = ()
    rooms: tuple[Room, ...] = ()
    inputs: Literal["by_room", "one"] = "by_room"
    units: Literal["si", "ip"] = "si"
    period: Period = field(default_factory=Period)

    def __post_init__(self) -> None:
        check_temperatures("indoor.temperature", self.indoor)
        check_foundation_count(len(self.foundations), bool(self.rooms))
        if not self.foundations:
            raise InputError("there is no foundation; give at least one")
        check_choice("inputs", self.inputs, ("by_room", "one"))
        check_choice("units", self.units, ("si", "ip"))
        self._check_rooms()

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
        return warnings

    def as_one_room(self, temperature: Temperatures) -> Self:
        """Without rooms: all the foundations are under this temperature, in °C."""
        foundations = tuple(replace(foundation, room="") for foundation in self.foundations)
        return replace(self, rooms=(), foundations=foundations, indoor=temperature)

    def label(self, index: int) -> str:
        """How messages name a foundation."""
        if name := self.foundations[index].name:
            return f"foundation {quoted(name)}"
        return "foundation" if len(self.foundations) == 1 else f"foundation {index + 1}"

    def unhonoured_keys(self) -> list[str]:
        """A warning for each key that is set but that the case's engine does not follow."""
        # This is the one place where the core reaches up. It stays for the programs that call it.
        engine_named = pkgutil.resolve_name("basesimp.adapters.engines:engine_named")
        return list(engine_named(self.engine).unhonoured_keys(self))
