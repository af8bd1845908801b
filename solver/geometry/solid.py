"""Sections run around a right-angled site plan, on a grid of three dimensions."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from basesimp.description.materials import Material
from basesimp.description.site_plan import Side, SitePlan
from basesimp.errors import InputError
from basesimp.year import Flags, Floats, Indices

from .alignment import is_slanted
from .drawing import Earth
from .grid import Grading, graded_axis
from .mesh import Cut, Mesh, centres, check_size, fills_of, paint
from .section import Fill, Section
from .terrain import cover_banks, open_to_the_sky, unlikeness

# A floor this much (m) below its neighbour's has its wall along their shared side.
STEP = 0.2
_FAR = 1e9


@dataclass(frozen=True, eq=False)
class Solid:
    """An aligned plan, and each of its foundations' sections by index.

    Each section runs along its foundation's exposed sides, with square corners. An unexposed side
    is a plane that no heat crosses, as between two like houses. Mirror symmetry is found and used.

    A side with a `variant` has that one of `variants`, whose grade may be its own. Every column of
    ground takes the grade of the nearest exposed side, out to the far field.
    """

    plan: SitePlan
    sections: Mapping[int, Section]
    grading: Grading
    variants: tuple[Section, ...] = ()

    def section_of(self, side: Side) -> Section:
        return (
            self.sections[side.foundation] if side.variant is None else self.variants[side.variant]
        )

    def is_step(self, side: Side) -> bool:
        return side.neighbour is not None and self._level(side.neighbour) - STEP >= self._level(
            side.foundation
        )

    @cached_property
    def walled(self) -> list[Side]:
        """The sides along which a section's edge is drawn."""
        return [side for side in self.plan.sides if side.is_exposed or self.is_step(side)]

    @cached_property
    def axes(self) -> tuple[Floats, ...]:
        sections = [*self.sections.values(), *self.variants]
        extent = min(s.y[0] for s in sections), max(s.y[1] for s in sections)
        levels = {line for section in sections for line in section.lines("y").items()}
        return *map(self._plan_axis, (0, 1)), graded_axis(extent, levels, self.grading)

    def mesh(self) -> Mesh:
        check_size(*self.axes)
        points = np.array(np.meshgrid(*map(centres, self.axes[:2]), indexing="ij"))
        owners, heights = self._owners(points), centres(self.axes[2])
        exposed = [side for side in self.plan.sides if side.is_exposed]
        section_x, nearest = _nearest(exposed, points)
        if self.variants:
            # Square contours leave many stretches equally near, but a column has only one grade.
            nearest = _nearest([_shortened(side) for side in exposed], points, 2)[1]
        is_open = (owners < 0) & ~self._is_sheltered(exposed, points)
        section_x[owners >= 0] *= -1
        owners[is_open] = np.array([side.foundation for side in exposed], int)[nearest[is_open]]
        variants = _variants(exposed, nearest, owners)
        kinds = np.zeros((*owners.shape, heights.size), dtype=np.intp)
        fills: list[Fill] = []
        firsts: dict[int, int] = {}
        steps = [side for side in self.walled if not side.is_exposed]
        drawn = [(index, -1, section) for index, section in self.sections.items()]
        varied = {(s.foundation, s.variant) for s in exposed if s.variant is not None}
        drawn += [(index, variant, self.variants[variant]) for index, variant in sorted(varied)]
        for index, variant, section in drawn:
            own = (owners == index) & (variants == variant)
            tops = np.full(np.count_nonzero(own), np.inf)
            # Above the higher floor, the wall between two rooms belongs to the host.
            if near := [
                s for s in steps if abs(self._level(s.foundation) - self._level(index)) < STEP
            ]:
                distance, which = _nearest(near, points[:, own])
                is_nearer = distance < -section_x[own]
                levels = np.array([self._level(side.neighbour or 0) for side in near])
                tops[is_nearer] = levels[which[is_nearer]]
                section_x[own] = np.where(is_nearer, -distance, section_x[own])
            painted = paint(section, section_x[own], self.axes[2])
            is_solid = np.array([isinstance(fill, Material) for fill in fills_of(section)])
            painted[is_solid[painted] & (heights > tops[:, None])] = 0
            if self.variants:
                open_to_the_sky(painted, section, section_x[own], heights)
            kinds[own] = painted + len(fills)
            firsts.setdefault(index, len(fills))
            fills += fills_of(section)
        for side in steps:
            self._paint_under_neighbour(side, points, owners, kinds, firsts[side.foundation])
        if self.variants:
            cover_banks(kinds, fills)
        return Mesh(self.axes, kinds, tuple(fills), section_x, 2 ** sum(map(self._mirrors, (0, 1))))

    def cut(self, index: int, like: Section | None = None) -> Cut:
        """Cut through the middle of the foundation's longest wall that the mesh holds.

        With `like`, the wall is one whose section is most like that.
        """
        own = [s for s in self.plan.sides if s.foundation == index and not is_slanted(s)]
        held = [
            s for s in own if all(max(s.start[a], s.end[a]) > self.axes[a][0] for a in (0, 1))
        ] or [s for s in self.plan.sides if not is_slanted(s)]
        side = max(
            held, key=lambda s: (s.is_exposed, -unlikeness(self.section_of(s), like), s.length)
        )
        axis, outward = _facing(side)
        middle = (side.start[1 - axis] + side.end[1 - axis]) / 2
        row, across = int(np.abs(centres(self.axes[1 - axis]) - middle).argmin()), np.s_[::outward]
        x = outward * (self.axes[axis][across] - side.start[axis])
        shape = [len(edges) - 1 for edges in self.axes]
        columns = np.arange(shape[0] * shape[1]).reshape(shape[:2])
        shown = columns[across, row] if axis == 0 else columns[row, across]
        return Cut(np.add.outer(shown * shape[2], np.arange(shape[2])), x)

    def floor_cells(self, points: Floats, index: int) -> Indices:
        """Find the cell under the floor's face at each of these points, in the flattened mesh."""
        places = [
            np.searchsorted(edges[1:-1], positions)
            for edges, positions in zip(self.axes, self._mirrored(points).T, strict=False)
        ]
        levels = [self.sections[index].floor_face(x) for x in -self.distances(points)]
        places.append(np.searchsorted(self.axes[2][1:-1], np.array(levels) - 1e-4))
        return np.asarray(np.ravel_multi_index(places, [len(edges) - 1 for edges in self.axes]))

    def off_the_edge(self, index: int, x: float, depth: float) -> tuple[float, ...]:
        """The mesh's point `x` m out from the middle of a foundation's first exposed edge.

        It lies `depth` m below the grade there.
        """
        if not (exposed := self.plan.exposed(index)):
            raise InputError("probes are placed from an exposed edge, and this foundation has none")
        first = min(side.edge for side in exposed)
        side = max((side for side in exposed if side.edge == first), key=lambda side: side.length)
        outwards = np.subtract(side.end, side.start)[::-1] * (1, -1) / side.length
        place = np.add(side.start, side.end) / 2 + x * outwards
        return *self._mirrored(place[None])[0], self.section_of(side).grade - depth

    def _mirrored(self, points: Floats) -> Floats:
        """The plan's points, moved into the part that symmetry leaves."""
        images = [sum(self._span(axis)) for axis in (0, 1)] - points
        return np.where([self._mirrors(0), self._mirrors(1)], np.maximum(points, images), points)

    def distances(self, points: Floats) -> Floats:
        """Find each point's distance from the nearest exposed side, in m."""
        return _nearest([side for side in self.plan.sides if side.is_exposed], points.T)[0]

    def _level(self, index: int) -> float:
        return self.sections[index].floor[1]

    def _span(self, axis: int) -> tuple[float, float]:
        corners = [side.start[axis] for side in self.plan.sides]
        return min(corners), max(corners)

    def _mirrors(self, axis: int) -> bool:
        """Whether each foundation is its own mirror image across the middle of this axis."""

        def keys(sign: int) -> set[object]:
            middle = np.eye(2)[axis] * sum(self._span(axis)) / 2
            scale = np.where(np.arange(2) == axis, sign, 1)
            return {
                (
                    frozenset(map(tuple, ((np.array([s.start, s.end]) - middle) * scale).round(5))),
                    *(s.foundation, s.is_exposed, s.neighbour, s.variant),
                )
                for s in self.plan.sides
            }

        return keys(1) == keys(-1)

    def _plan_axis(self, axis: int) -> Floats:
        reach = max(section.x[1] for section in (*self.sections.values(), *self.variants))
        low, high = self._span(axis)
        start = (low + high) / 2 if self._mirrors(axis) else low - reach
        lines = {(side.start[axis], False) for side in self.plan.sides}
        across = [side for side in self.plan.sides if side.start[axis] == side.end[axis]]
        for side in set(across).intersection(self.walled):
            offsets = self.section_of(side).lines("x").items()
            lines |= {(side.start[axis] + _facing(side)[1] * x, fine) for x, fine in offsets}
        joints = {side.start[axis] for side in across if side.neighbour is not None}
        return graded_axis((start, high + reach), lines, self.grading, sorted(joints))

    def _owners(self, points: Floats) -> Indices:
        """The foundation over each column, or −1.

        A column that a slanted side cuts goes to whichever of its two foundations has so far been
        given too little, which keeps their areas true.
        """
        floors = self.plan.floors
        owners, tree = np.full(points.shape[1:], -1), shapely.STRtree(list(floors.values()))
        columns, found = tree.query(shapely.points(*points.reshape(2, -1)), "intersects")
        owners.flat[columns] = np.array(list(floors))[found]
        if not (slanted := [side for side in self.plan.sides if is_slanted(side)]):
            return owners
        x, y = self.axes[:2]
        boxes = shapely.box(x[:-1, None], y[:-1], x[1:, None], y[1:]).ravel()
        lines = shapely.linestrings([(side.start, side.end) for side in slanted])
        cut = np.unique(shapely.STRtree(boxes).query(lines, "crosses")[1])
        owed = dict.fromkeys(floors, 0.0)
        for column in sorted(cut[owners.flat[cut] >= 0], key=lambda column: -boxes[column].area):
            box = boxes[column]
            sharing = [list(floors)[place] for place in tree.query(box, "intersects")]
            areas = {index: floors[index].intersection(box).area for index in sharing}
            for index, area in areas.items():
                owed[index] += area
            owner = max(
                (i for i, area in areas.items() if area > 0.1 * box.area), key=lambda i: owed[i]
            )
            owners.flat[column] = owner
            owed[owner] -= box.area
        return owners

    def _is_sheltered(self, exposed: list[Side], points: Floats) -> Flags:
        """Whether a column lies behind an unexposed side, where there is no ground to model."""
        sheltering = [s for s in self.plan.sides if not s.is_exposed and s.neighbour is None]
        behind, before = (_nearest(sides, points, 2)[0] for sides in (sheltering, exposed))
        return np.asarray(behind <= before)

    def _paint_under_neighbour(
        self, side: Side, points: Floats, owners: Indices, kinds: Indices, first_fill: int
    ) -> None:
        """Paint a step's footing and outside insulation under the floor beside it."""
        section, under = self.sections[side.foundation], owners == side.neighbour
        painted = paint(section, _nearest([side], points[:, under])[0], self.axes[2])
        is_built = np.array(
            [isinstance(f, Material) and not isinstance(f, Earth) for f in fills_of(section)]
        )
        is_below = centres(self.axes[2]) < self.sections[side.neighbour or 0].floor[0]
        kinds[under] = np.where(is_built[painted] & is_below, painted + first_fill, kinds[under])


def _variants(exposed: list[Side], nearest: Indices, owners: Indices) -> Indices:
    """Each column's place in `variants`, or −1. Under a floor, only its own sides count."""
    if not exposed:
        return np.full(owners.shape, -1)
    by_side = np.array([(s.foundation, -1 if s.variant is None else s.variant) for s in exposed])
    return np.where(by_side[nearest, 0] == owners, by_side[nearest, 1], -1)


def _shortened(side: Side) -> Side:
    """Trim a side at both ends, so that two sides share the ground beyond their corner evenly."""
    trim = 0.001 * np.subtract(side.end, side.start) / side.length
    return replace(side, start=tuple(side.start + trim), end=tuple(side.end - trim))


def _facing(side: Side) -> tuple[int, int]:
    """The axis that the side faces along, and +1 or −1 for its outward direction."""
    if side.start[0] == side.end[0]:
        return 0, 1 if side.end[1] > side.start[1] else -1
    return 1, -1 if side.end[0] > side.start[0] else 1


def _nearest(sides: list[Side], points: Floats, order: float = np.inf) -> tuple[Floats, Indices]:
    """Each point's distance from the nearest side, and that side's place in the list.

    With the default `order` of the norm, the contours turn square corners.
    """
    distance, nearest = np.full(points.shape[1:], _FAR), np.zeros(points.shape[1:], dtype=np.intp)
    for place, side in enumerate(sides):
        spans = zip(points, np.sort([side.start, side.end], axis=0).T, strict=True)
        own = np.linalg.norm([p - np.clip(p, *span) for p, span in spans], order, axis=0)
        nearest[own < distance] = place
        distance = np.minimum(distance, own)
    return distance, nearest
