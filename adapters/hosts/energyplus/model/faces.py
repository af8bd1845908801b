"""The model's walls, floors and roofs, whichever objects give them, in the building's frame."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from idfkit.geometry import get_surface_coords

from basesimp.errors import InputError, check_range, located, quoted
from basesimp.year import Floats

from .idf_file import Document, Entry, first, named, number_of, objects, text_of, title_of

DETAILED = ("BuildingSurface:Detailed", "Wall:Detailed", "Floor:Detailed", "RoofCeiling:Detailed")
# Rectangles given by one corner and two angles, with the boundary that each implies.
_SIMPLE = {
    **dict.fromkeys(("Wall:Exterior", "Roof"), "OUTDOORS"),
    **dict.fromkeys(("Wall:Underground", "Floor:GroundContact"), "GROUND"),
    **{f"{kind}:Adiabatic": "ADIABATIC" for kind in ("Wall", "Floor", "Ceiling")},
    **{f"{kind}:Interzone": "SURFACE" for kind in ("Wall", "Floor", "Ceiling")},
}
_CORNERS = ("UPPERLEFTCORNER", "LOWERLEFTCORNER", "LOWERRIGHTCORNER", "UPPERRIGHTCORNER")
# Heights this close (m) are the same.
SAME_LEVEL = 0.1


class Opening(NamedTuple):
    """A window or a door, with its area in m²."""

    construction: str
    area: float


@dataclass(frozen=True, eq=False)
class Face:
    """A surface of a zone.

    `kind` is WALL, FLOOR or ROOF. It and `boundary` are in capitals. `corners` are in m, and run
    anticlockwise as seen from outside.
    """

    entry: Entry
    zone: str
    kind: str
    boundary: str
    corners: Floats
    openings: tuple[Opening, ...]

    @property
    def name(self) -> str:
        return str(self.entry.name)

    @property
    def construction(self) -> str:
        return str(self.entry.data.get("construction_name", ""))

    @property
    def boundary_object(self) -> str:
        return text_of(self.entry, "outside_boundary_condition_object")

    @cached_property
    def gross_area(self) -> float:
        return float(np.linalg.norm(_area_vector(self.corners)))

    @property
    def area(self) -> float:
        return self.gross_area - sum(opening.area for opening in self.openings)

    @property
    def bottom(self) -> float:
        return float(self.corners[:, 2].min())

    @property
    def top(self) -> float:
        return float(self.corners[:, 2].max())

    @property
    def level_share(self) -> float:
        """How level the face is: 1 for a level one, and 0 for an upright one."""
        return abs(float(self.normal[2]))

    @property
    def normal(self) -> Floats:
        """The unit vector that points out of the zone."""
        return _area_vector(self.corners) / self.gross_area

    @cached_property
    def footprint(self) -> shapely.Geometry:
        """The face as seen from above: a line for a wall, and an area for the others."""
        points = self.corners[:, :2]
        if self.kind != "WALL":
            return shapely.make_valid(shapely.Polygon(points)).buffer(0)
        distances = np.linalg.norm(points[:, None] - points, axis=2)
        return shapely.LineString(points[list(divmod(int(distances.argmax()), len(points)))])


def faces_of(document: Document) -> list[Face]:
    openings, faces = _openings(document), []
    direction = _direction(document)
    for entry in objects(document, *DETAILED, *_SIMPLE):
        with located(title_of(entry)):
            zone, is_simple = _zone_of(document, entry), entry.obj_type in _SIMPLE
            kind = text_of(entry, "surface_type") or entry.obj_type.split(":")[0].upper()
            kind = kind if kind in ("WALL", "FLOOR") else "ROOF"
            corners = _rectangle(entry, kind) if is_simple else _vertices(entry)[::direction]
            turn, origin = _frame(document, zone, is_simple)
            check_range("a coordinate", corners := corners @ turn + origin, "m", -1e7, 1e7)
        boundary = _SIMPLE.get(entry.obj_type) or text_of(entry, "outside_boundary_condition")
        own = tuple(openings[text_of(entry, "name")])
        faces.append(Face(entry, zone.name, kind, boundary, corners, own))
    return [face for face in faces if face.gross_area > 0]


def typed_corners(document: Document, face: Face) -> Floats:
    """List the face's corners in the order in which the model has them."""
    return face.corners[:: _direction(document)]


def _direction(document: Document) -> int:
    rules = first(document, "GlobalGeometryRules")
    return -1 if text_of(rules, "vertex_entry_direction") == "CLOCKWISE" else 1


def as_detailed(document: Document, face: Face) -> Face:
    """The same face as an object that can take any boundary."""
    if face.entry.obj_type not in _SIMPLE:
        return face
    turn, origin = _frame(document, _zone_of(document, face.entry), is_simple=False)
    rules = first(document, "GlobalGeometryRules")
    start = text_of(rules, "starting_vertex_position") if rules else ""
    corners = np.roll(face.corners, -_CORNERS.index(start) if start in _CORNERS else 0, axis=0)
    if _direction(document) < 0:
        corners = corners[[0, 3, 2, 1]]
    vertices = [
        {f"vertex_{axis}_coordinate": value for axis, value in zip("xyz", corner, strict=True)}
        for corner in ((corners - origin) @ turn.T).round(6).tolist()
    ]
    fields = ("construction_name", "zone_name", "space_name")
    kept = {key: face.entry.data[key] for key in fields if face.entry.data.get(key)}
    document.removeidfobject(face.entry)
    kept |= {"surface_type": face.kind.title(), "outside_boundary_condition": "Ground"}
    return replace(face, entry=document.add(DETAILED[0], face.name, vertices=vertices, **kept))


def _zone_of(document: Document, entry: Entry) -> Entry:
    space = named(document, text_of(entry, "space_name"), "Space")
    name = text_of(entry, "zone_name") or (text_of(space, "zone_name") if space else "")
    if (zone := named(document, name, "Zone")) is None:
        raise InputError(
            f"its zone, {quoted(entry.data.get('zone_name', ''))}, is not in the model"
        )
    return zone


def _frame(document: Document, zone: Entry, is_simple: bool) -> tuple[Floats, Floats]:
    """The rotation and the shift from a surface's own coordinates. North does not matter here."""
    rules = first(document, "GlobalGeometryRules")
    field = "rectangular_surface_coordinate_system" if is_simple else "coordinate_system"
    if rules and text_of(rules, field) in ("WORLD", "ABSOLUTE"):
        return np.eye(3), np.zeros(3)
    angle = math.radians(number_of(zone, "direction_of_relative_north"))
    cos, sin = math.cos(angle), math.sin(angle)
    origin = [number_of(zone, f"{axis}_origin") for axis in "xyz"]
    return np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]]), np.array(origin)


def _vertices(entry: Entry) -> Floats:
    try:
        if (polygon := get_surface_coords(entry)) is not None:
            return np.array([(v.x, v.y, v.z) for v in polygon.vertices], dtype=float)
    except (TypeError, ValueError):
        pass
    raise InputError("needs three or more vertices, each of three numbers")


def _rectangle(entry: Entry, kind: str) -> Floats:
    """Find a rectangular surface's corners, anticlockwise from outside from the upper left."""
    azimuth = math.radians(number_of(entry, "azimuth_angle"))
    tilt = math.radians(number_of(entry, "tilt_angle", {"WALL": 90, "FLOOR": 180}.get(kind, 0)))
    length, height = (
        number_of(entry, "length"),
        number_of(entry, "height", number_of(entry, "width")),
    )
    along = (-math.cos(azimuth), math.sin(azimuth), 0)
    up = (-math.cos(tilt) * math.sin(azimuth), -math.cos(tilt) * math.cos(azimuth), math.sin(tilt))
    start = [number_of(entry, f"starting_{axis}_coordinate") for axis in "xyz"]
    flat = np.array([(0, height), (0, 0), (length, 0), (length, height)])
    return np.asarray((start + flat @ np.array([along, up])).round(9))


def _area_vector(corners: Floats) -> Floats:
    near = corners - corners[0]
    return np.asarray(np.cross(near, np.roll(near, -1, axis=0)).sum(axis=0) / 2)


def _openings(document: Document) -> dict[str, list[Opening]]:
    openings = defaultdict(list)
    for entry in objects(document, "FenestrationSurface:Detailed", "Window", "Door", "GlazedDoor"):
        with located(title_of(entry)):
            area = number_of(entry, "length") * number_of(entry, "height")
            area = area or float(np.linalg.norm(_area_vector(_vertices(entry))))
        opening = Opening(
            text_of(entry, "construction_name"), area * number_of(entry, "multiplier", 1)
        )
        openings[text_of(entry, "building_surface_name")].append(opening)
    return openings
