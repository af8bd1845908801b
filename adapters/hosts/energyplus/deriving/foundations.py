"""A model's floors and buried walls, as the `[[foundation]]` tables of a case."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely

from basesimp.description.site_plan import TOUCHING
from basesimp.errors import listed, located, quoted

from ..model.contact import Contact
from ..model.faces import SAME_LEVEL, Face
from ..model.layers import Finish
from ..notes import decision, is_decision
from .construction import details_of, unlike_grounds
from .details import Deepest, Details, Table
from .footprints import Drawn, Footprint, drawn_plans, overlap_share
from .perimeters import sheltered_edges, stated_exposure
from .sides import BESIDE, Edged, Wall, along_outline, by_lengths, own_details
from .walls import stretches_of

# Floors that overlap by more than this share, or whose exposed edge differs by this share from the
# one that the model states, are not drawn to their true shape.
_MOST_OVERLAP, _MOST_DISAGREEMENT = 0.02, 0.15
_ROUNDING = 0.02


class Foundations(NamedTuple):
    """The foundations that were derived from a model.

    `finish` is the mean over all the concrete that stands above grade, where there is any.
    """

    tables: list[Table]
    notes: list[str]
    deepest: Deepest
    finish: Finish | None


@dataclass(eq=False)
class _Group:
    """A zone's floors that are built alike, at one level. `elsewhere` is an edge with no wall."""

    floors: list[Face]
    elsewhere: Details
    walls: list[Wall] = field(default_factory=list)

    @property
    def zone(self) -> str:
        return self.floors[0].zone

    @property
    def level(self) -> float:
        return self.floors[0].top

    @property
    def floor(self) -> shapely.Geometry:
        return shapely.union_all([face.footprint for face in self.floors])

    @property
    def usual(self) -> Details:
        """The details of the most wall, where walls stand along half of the edge or more."""
        if 2 * sum(line.length for line, _ in self.walls) < self.floor.length:
            return self.elsewhere
        return _longest(self.walls)


def foundations_of(contact: Contact) -> Foundations:
    groups = sorted(_groups(contact), key=lambda group: -group.usual.depth)
    footprints = [_footprint(group, contact) for group in groups]
    is_overlaid = overlap_share(footprints) > _MOST_OVERLAP
    plans = (
        [drawn_plans([one])[0] for one in footprints] if is_overlaid else drawn_plans(footprints)
    )
    drawn = [sum(piece.exposed for piece in pieces) for pieces in plans]
    stated = [stated_exposure(contact.document, group.floors) for group in groups]
    pairs = [(own, given) for own, given in zip(drawn, stated, strict=True) if given is not None]
    found, claimed = np.sum(pairs, axis=0) if pairs else (0.0, 0.0)
    disagreement = abs(found - claimed) / max(found, claimed, 1.0)
    why = f"have {found:.0f} m of edge where {claimed:.0f} m is stated"
    if is_overlaid or disagreement > _MOST_DISAGREEMENT or not _are_walls_in_place(groups):
        if is_overlaid or disagreement <= _MOST_DISAGREEMENT:
            why = "overlap" if is_overlaid else "are not drawn where their buried walls are"
        lengths = (
            own if given is None else given for own, given in zip(drawn, stated, strict=True)
        )
        buildings = [[_sized(*pair)] for pair in zip(groups, lengths, strict=True)]
        text = (
            f"The floors {why}, so each is taken by its area and exposed length, on its own soil."
        )
        notes = [decision(text)]
    else:
        buildings = _outlined(groups, plans)
        area = sum(footprint.floor.area for footprint in footprints)
        notes = [
            f"The plan has {area:,.0f} m² of floor and {sum(drawn):,.0f} m of exposed edge. The "
            "model's polygons are taken as inside faces."
        ]
        if disagreement > _ROUNDING:
            notes.append(decision(f"The floors {why}. The drawn edge is taken."))
        notes += _unlike_edges(groups, drawn, stated)
    chosen = [pair for own in buildings for pair in zip(own, own_details(own), strict=True)]
    kinds = [(piece.details, piece.length) for one, _ in chosen for piece in one.pieces]
    every = [*dict(chosen).values(), *(kind for kind, _ in kinds)]
    deepest = Deepest(max(one.foot for one in every), max(one.lowest_block for one in every))
    tables = [one.table(own) for one, own in chosen]
    return Foundations(tables, [*notes, *_notes(chosen)], deepest, _mean_finish(kinds))


def _unlike_edges(
    groups: list[_Group], drawn: list[float], stated: list[float | None]
) -> list[str]:
    """Note the floors whose exposed edge is drawn unlike its stated length.

    Single floors can be far from their stated lengths while the sums agree.
    """
    zones = [
        f"{group.zone} ({own:.0f} m, not {given:.0f})"
        for group, own, given in zip(groups, drawn, stated, strict=True)
        if given is not None and abs(own - given) > max(_MOST_DISAGREEMENT * max(own, given), 1.0)
    ]
    text = f"The exposed edge is taken as drawn, and not as stated, in {listed(zones)}."
    return [decision(text)] if zones else []


def _groups(contact: Contact) -> Iterator[_Group]:
    """Group each zone's like floors, by name, so that the model's order does not matter."""
    document, buried = contact.document, [f for f in contact.touching if f.kind == "WALL"]
    for zone, faces in sorted(contact.zones.items()):
        floors = sorted((f for f in faces if f.kind == "FLOOR"), key=lambda f: f.name.upper())
        groups: list[_Group] = []
        for floor in floors:
            with located(f"surface {quoted(floor.name)}"):
                details = details_of(document, floor)
            alike = (g for g in groups if g.elsewhere == details and _is_beside(g.floors[0], floor))
            if group := next(alike, None):
                group.floors.append(floor)
            else:
                groups.append(_Group([floor], details))
        for group in groups:
            floor = group.floors[0]
            walls = [f for f in faces if f.kind == "WALL" and _stands_on(f, group, groups)]
            with located(f"zone {quoted(zone)}"):
                stretches = stretches_of(floor, walls, buried)
                group.walls = [(one.line, details_of(document, floor, one)) for one in stretches]
            unlike = unlike_grounds(document, floor, walls)
            for _, details in group.walls:
                details.notes += unlike
            if group.walls and not _has_open_side(group, contact):
                group.elsewhere = _longest(group.walls)
            yield group


def _is_beside(first: Face, second: Face) -> bool:
    is_other_kiva = (
        first.boundary == "FOUNDATION" and first.boundary_object != second.boundary_object
    )
    return abs(first.top - second.top) <= SAME_LEVEL and not is_other_kiva


def _stands_on(wall: Face, group: _Group, groups: list[_Group]) -> bool:
    """Tell whether a wall stands on this group's floors.

    It stands on the highest floor that is not above it. Of several, it stands on each that it runs
    along.
    """
    floor = group.floors[0]
    if wall.boundary == floor.boundary == "FOUNDATION":
        return wall.boundary_object == floor.boundary_object
    levels = [other.level for other in groups]
    level = max((z for z in levels if z <= wall.bottom + SAME_LEVEL), default=min(levels))
    own = [other for other in groups if abs(other.level - level) <= SAME_LEVEL]
    distances = {other: other.floor.distance(wall.footprint) for other in own}
    return group in own and distances[group] <= min(distances.values()) + BESIDE


def _has_open_side(group: _Group, contact: Contact) -> bool:
    """Tell whether the floors have an edge that is open to the air, as a slab's is.

    Kiva takes any edge without a wall as a slab's. Otherwise an outdoor wall must show it.
    """
    outdoors = (
        wall for wall in _walls_from_the_floor(group, contact) if wall.boundary == "OUTDOORS"
    )
    return group.floors[0].boundary == "FOUNDATION" or any(outdoors)


def _walls_from_the_floor(group: _Group, contact: Contact) -> list[Face]:
    walls = (face for face in contact.faces if face.zone == group.zone and face.kind == "WALL")
    return [wall for wall in walls if wall.bottom <= group.level + SAME_LEVEL]


def _longest(walls: list[Wall]) -> Details:
    def length(details: Details) -> float:
        return round(sum(line.length for line, other in walls if other == details), 2)

    return max((details for _, details in walls), key=length)


def _footprint(group: _Group, contact: Contact) -> Footprint:
    inner = ("ADIABATIC", "SURFACE", "ZONE", "SPACE")
    party = [w.footprint for w in _walls_from_the_floor(group, contact) if w.boundary in inner]
    party += [line for floor in group.floors for line in sheltered_edges(contact.document, floor)]
    return Footprint(group.floor, group.usual.wall_thickness, shapely.MultiLineString(party))


def _are_walls_in_place(groups: list[_Group]) -> bool:
    """Tell whether the walls run along the floors' edges. EnergyPlus asks only for areas."""
    lines = list({line for group in groups for line, _ in group.walls})
    edges = shapely.union_all([group.floor.boundary.buffer(BESIDE) for group in groups])
    placed = shapely.length(shapely.intersection(lines, edges)).sum() if lines else 0.0
    return bool(placed >= (1 - _MOST_DISAGREEMENT) * sum(line.length for line in lines))


def _outlined(groups: list[_Group], plans: list[list[Drawn]]) -> list[list[Edged]]:
    """The foundations of each separate building."""
    drawn = [(group, plan) for group, own in zip(groups, plans, strict=True) for plan in own]
    shapes = np.array([shapely.Polygon(plan.outline, plan.courtyards) for _, plan in drawn])
    shapes = shapely.buffer(shapes, TOUCHING, join_style="mitre")
    wholes, buildings = shapely.get_parts(shapely.union_all(shapes)), defaultdict(list)
    for place, (group, plan) in enumerate(drawn):
        others = np.delete(shapes, place)
        neighbours = shapely.union_all(others[shapely.intersects(others, shapes[place])])
        keys, pieces = along_outline(plan, group.walls, group.elsewhere, neighbours)
        whole = int(shapely.intersects(wholes, shapes[place]).argmax())
        buildings[whole].append(Edged(group.zone, group.level, keys, pieces, group.usual))
    crumbs = [[_sized(group, 0.0)] for group, own in zip(groups, plans, strict=True) if not own]
    return [*buildings.values(), *crumbs]


def _sized(group: _Group, exposed: float) -> Edged:
    """The rectangle whose inside has the floors' area and exposed length."""
    inside, thickness = sum(face.gross_area for face in group.floors), group.usual.wall_thickness
    whole = max(exposed, 4 * math.sqrt(inside))
    share = exposed / whole
    area = inside + exposed * thickness + 4 * share * thickness**2
    perimeter = max(whole + 8 * share * thickness, 4 * math.sqrt(area))
    sizes = {"area": area, "perimeter": perimeter, "exposed_perimeter": share * perimeter}
    growth = share * perimeter / exposed if exposed else 0.0
    pieces = by_lengths(group.walls, group.elsewhere, exposed)
    pieces = [piece._replace(length=growth * piece.length) for piece in pieces]
    plan = {key: round(value, 3) for key, value in sizes.items()}
    return Edged(group.zone, group.level, plan, pieces, group.usual)


def _notes(chosen: list[tuple[Edged, Details]]) -> Iterator[str]:
    zones = defaultdict(list)
    for one, own in chosen:
        kinds = [piece.details for piece in one.pieces]
        notes = [note for details in kinds for note in details.notes]
        if not kinds:
            # Without an edge, no guess about an edge matters.
            notes = [note for note in own.notes if not is_decision(note)]
        depths = [max(details.depth, 0.0) for details in kinds or [own]]
        if (low := min(depths)) < (high := max(depths)):
            notes.append(f"the floor is from {low:g} to {high:g} m below grade, side by side")
        elif high:
            notes.append(f"the floor is {high:g} m below grade")
        if any(details != own and details.depth < 0 for details in kinds):
            notes.append("at an open side, the grade is taken to be level with the floor")
        for note in notes:
            zones[note].append(one.zone)
    for note, names in zones.items():
        text = f"In {listed(list(dict.fromkeys(names)), 3)}: {note}."
        yield decision(text) if is_decision(note) else text


def _mean_finish(kinds: list[tuple[Details, float]]) -> Finish | None:
    areas = [length * details.above_grade for details, length in kinds]
    if not any(areas):
        return None
    mean = np.average([details.finish for details, _ in kinds], axis=0, weights=areas)
    return Finish(*mean.round(4).tolist())
