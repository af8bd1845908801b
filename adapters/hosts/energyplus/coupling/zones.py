"""A room of the case, matched with the surfaces of its zone."""

from dataclasses import dataclass

from basesimp.description.case import Case
from basesimp.dynamics.model import Model
from basesimp.errors import listed, quoted
from basesimp.notices import Notice

from ..model.contact import Contact
from ..model.faces import SAME_LEVEL, Face

# IDFs are often drawn to inside dimensions and cases to outside ones.
_SIZE_TOLERANCE = 0.15


@dataclass(frozen=True, eq=False)
class CoupledZone:
    """A room of the case, with the zone and the faces that it is coupled to.

    `upper_walls` face outdoors, but are the top of a wall that the case counts too.
    """

    room: str
    zone: str
    prefix: str
    faces: list[Face]
    upper_walls: list[Face]


def matched_zone(
    case: Case, model: Model, contact: Contact, room: str, zone: str, prefix: str
) -> tuple[CoupledZone, list[str]]:
    """Match a room to its zone's faces, and warn where the two disagree in size."""
    own = case.foundations_in(room)
    summaries, faces = [model.foundations[index] for index in own], contact.zones[zone]
    has_wall, floor = any(one.wall_area for one in summaries), min(face.bottom for face in faces)
    foundations = [case.foundations[index] for index in own]
    heights = [one.height for one in foundations] + [s.height for f in foundations for s in f.sides]
    top = floor + max(height or 0.0 for height in heights) + SAME_LEVEL
    outdoors = [
        f for f in contact.faces if (f.zone, f.kind, f.boundary) == (zone, "WALL", "OUTDOORS")
    ]
    upper = [w for w in outdoors if has_wall and floor + SAME_LEVEL < w.bottom and w.top <= top]
    if case.rooms and max(face.top for face in faces) >= top - 2 * SAME_LEVEL:
        upper = []
    coupled, warnings = CoupledZone(room, zone, prefix, faces, upper), list[str]()
    if not all(one.floor_area for one in summaries):
        return coupled, ["shape factors have no size, so it was not compared with the zone's"]
    follows = "zone's" if case.rooms and model.areas else "case's"
    for part in ("floor", "wall"):
        drawn = sum(face.gross_area for face in faces + upper if face.kind == part.upper())
        described = sum(getattr(one, f"{part}_area") for one in summaries)
        if case.rooms:
            described = model.areas.get(f"{room}.{part}", described)
        if abs(drawn - described) > _SIZE_TOLERANCE * max(drawn, described):
            text = (
                f"the case has {described:.1f} m² of {part}, but the zone has {drawn:.1f} m²; "
                f"the loss follows the {follows} size"
            )
            warnings.append(Notice(f"{part} size", text, f"zone {quoted(zone)}"))
    kept = [wall.name for wall in outdoors if wall not in upper and wall.bottom < top - 0.3]
    if has_wall and kept and not any(one.sides for one in foundations):
        text = (
            f"{listed(kept)} face outdoors from the floor up, or rise above the case's wall. They "
            "are kept as they are, and the floor's edge there is taken as buried; give the case "
            "sides"
        )
        warnings.append(Notice("outdoor walls", text, f"zone {quoted(zone)}"))
    return coupled, warnings
