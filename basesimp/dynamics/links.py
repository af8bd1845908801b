"""The conductances that join floating rooms to other rooms and to outdoor air."""

from collections import defaultdict
from typing import NamedTuple, Self

from ..description.case import Case
from ..description.room import Room, is_outdoors
from ..errors import InputError, quoted

# In m²K/W: a film on each side, for heat that flows downwards (ISO 6946).
_CEILING_FILMS = 2 * 0.17
# In W/K for each m³/h (ISO 13370).
_AIR = 0.33


class Links(NamedTuple):
    """Each floating room's W/K to each other room, and to outdoor air with its ventilation.

    A link between two floating rooms is listed under both.
    """

    rooms: dict[str, dict[str, float]]
    outdoors: dict[str, float]

    @classmethod
    def of(cls, case: Case) -> Self:
        floating = [room for room in case.rooms if room.floats]
        rooms: dict[str, dict[str, float]] = {room.name: defaultdict(float) for room in floating}
        outdoors = {room.name: _ventilation(case, room) for room in floating}
        for room in floating:
            outdoors[room.name] += sum(link.ua for link in room.links if is_outdoors(link))
            others = [(link.to, link.ua) for link in room.links if not is_outdoors(link)]
            if room.under:
                others.append((room.under, _ceiling(case, room)))
            for other, conductance in others:
                rooms[room.name][other] += conductance
                if other in rooms:
                    rooms[other][room.name] += conductance
        links, grounded = cls(rooms, outdoors), case.grounded_rooms
        for group in links.groups():
            if not (links.heaters(group) or any(outdoors[n] or n in grounded for n in group)):
                raise InputError(
                    f"room {quoted(group[0])} floats, but no heat can reach or leave it"
                )
        return links

    def groups(self) -> list[list[str]]:
        """The floating rooms that pass heat to each other."""
        group = {name: [name] for name in self.rooms}
        for name, others in self.rooms.items():
            for other in (other for other in others if other in group and others[other]):
                if group[other] is not group[name]:
                    group |= dict.fromkeys(joined := group[name] + group[other], joined)
        return list({members[0]: members for members in group.values()}.values())

    def heaters(self, group: list[str]) -> dict[str, float]:
        """The W/K to a group from each room whose temperature is set."""
        totals: dict[str, float] = defaultdict(float)
        for other, conductance in (pair for name in group for pair in self.rooms[name].items()):
            if other not in self.rooms and conductance:
                totals[other] += conductance
        return totals


def _ceiling(case: Case, room: Room) -> float:
    own = [case.foundations[index] for index in case.foundations_in(room.name)]
    if not own or any(foundation.shape_factors for foundation in own):
        raise InputError(
            f"room {quoted(room.name)} floats, but has no plan to give its ceiling's area; "
            "give a system or a construction, or use links"
        )
    return sum(one.floor_area for one in own) / ((room.ceiling_rsi or 0.0) + _CEILING_FILMS)


def _ventilation(case: Case, room: Room) -> float:
    if (volume := room.volume) is None and room.air_changes:
        own = [case.foundations[index] for index in case.foundations_in(room.name)]
        volume = sum(
            one.floor_area * (one.height or (one.pony_wall.height if one.pony_wall else 0.0))
            for one in own
            if not one.shape_factors
        )
        if not volume:
            raise InputError(f"room {quoted(room.name)} has no walls, so give its volume")
    return _AIR * room.air_changes * (volume or 0.0)
