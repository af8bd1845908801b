"""The foundations of a case, laid on the grids that will be solved."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import shapely

from basesimp.description.case import Case, Probe
from basesimp.description.foundation import Foundation
from basesimp.description.site_plan import TOUCHING, SitePlan, detached, site_plan
from basesimp.errors import InputError
from basesimp.notices import Notice
from basesimp.year import Floats, Indices

from ..geometry.alignment import aligned, is_slanted
from ..geometry.contour_lengths import ContourLengths, corner_count
from ..geometry.drawing import FLOOR, GROUND, HEATED_LAYER, OUTDOOR, ROOM, STOREY, WATER
from ..geometry.floor_sectors import Sectors
from ..geometry.grid import GRADINGS, Grading, frost_levels
from ..geometry.mesh import Cut, Mesh, SweptLengths, cell_count, section_mesh
from ..geometry.section import Section
from ..geometry.solid import Solid
from ..geometry.tiles import tiles_of
from ..numerics.admittance import Terminal
from ..numerics.sources import SHIFTS, STEADY, Wiring
from .drawn_foundation import DrawnFoundation
from .section_groups import missed_paths, section_groups
from .sided_plan import with_variants

_ANY_WIDTH = 2000.0


@dataclass(frozen=True, eq=False)
class _OnOneGrid:
    parts: tuple[DrawnFoundation, ...]
    notes: tuple[str, ...] = field(default=(), kw_only=True)
    sectors: Sectors | None = field(default=None, kw_only=True)
    probes: tuple[Probe, ...] = field(default=(), kw_only=True)

    @cached_property
    def rooms(self) -> dict[str, list[int]]:
        """The foundations of each room."""
        rooms: dict[str, list[int]] = {}
        for part in self.parts:
            rooms.setdefault(part.room, []).append(part.index)
        return rooms

    @cached_property
    def wiring(self) -> Wiring:
        """What drives each terminal. `flows` explains why outdoor air drives a storey's stub."""
        follows_air = self.parts[0].case.surface.coupling == "air"
        outdoor = (OUTDOOR, STOREY, GROUND) if follows_air else (OUTDOOR, STOREY)
        heated = [part.index for part in self.parts if part.foundation.floor_heating]
        return Wiring(list(self.rooms.values()), heated, outdoor, bool(self.probes))

    def field_count(self, shifts: Sequence[float] = SHIFTS) -> int:
        """How many fields the reduction will solve for, before the mesh is built."""
        keys = [Terminal(kind) for kind in (OUTDOOR, GROUND, WATER)]
        keys += [Terminal(HEATED_LAYER, index) for index in self.wiring.heated]
        for part in self.parts:
            has_wall = (
                any(not kind.construction.is_slab for kind in part.kinds)
                and part.foundation.exposed_length > 0
            )
            keys += [Terminal(kind, part.index) for kind in (ROOM if has_wall else [FLOOR])]
        return self.wiring.sources(keys, shifts != STEADY).basis_size(shifts)


@dataclass(frozen=True, eq=False)
class SweptProblem(_OnOneGrid):
    """One section swept along its plan's contours. Several foundations share it by `sectors`."""

    section: Section
    mesh: Mesh

    @property
    def geometry(self) -> object:
        """The mesh, sectors and heated levels: with `wiring`, all that the solve depends on."""
        return self.mesh, self.sectors, self.heated_levels

    @property
    def axes(self) -> tuple[Floats, ...]:
        return self.mesh.axes

    @property
    def heated_levels(self) -> Mapping[int, float]:
        """The y of the heated layer under each owner of a floor: a foundation, or else a band."""
        if (level := self.section.heated_level) is None:
            return {}
        owners = range(len(self.sectors.limits) + 1) if self.sectors else [self.parts[0].index]
        return dict.fromkeys(owners, level)

    @property
    def kinds(self) -> list[DrawnFoundation]:
        """The kinds of side that it solves."""
        return list(self.parts)

    def point_of(self, probe: Probe) -> tuple[float, ...]:
        """Where the probe lies, in the mesh's coordinates."""
        return probe.x, -probe.depth

    def cut(self, index: int, part: DrawnFoundation | None = None) -> Cut:
        return Cut(np.arange(cell_count(*self.axes)).reshape(self.mesh.kinds.shape), self.axes[0])


@dataclass(frozen=True, eq=False)
class SolidProblem(_OnOneGrid):
    """Foundations in one ground of three dimensions. The mesh is built only when it is needed."""

    geometry: Solid

    @property
    def mesh(self) -> Mesh:
        return self.geometry.mesh()

    @property
    def axes(self) -> tuple[Floats, ...]:
        return self.geometry.axes

    @property
    def heated_levels(self) -> Mapping[int, float]:
        levels = {index: section.heated_level for index, section in self.geometry.sections.items()}
        return {index: level for index, level in levels.items() if level is not None}

    @property
    def kinds(self) -> list[DrawnFoundation]:
        return [kind for part in self.parts for kind in part.kinds]

    def cut(self, index: int, part: DrawnFoundation | None = None) -> Cut:
        """Cut through a wall of the foundation, or through one that is like `part`."""
        is_varied = part and len(part.kinds) > 1
        return self.geometry.cut(index, part.site_section() if part and is_varied else None)

    @property
    def section(self) -> Section:
        """The first foundation's own section."""
        return self.geometry.sections[self.parts[0].index]

    def point_of(self, probe: Probe) -> tuple[float, ...]:
        """Where the probe lies in the mesh: off the middle of the first exposed edge."""
        return self.geometry.off_the_edge(0, probe.x, probe.depth)

    def under_tiles(self, index: int) -> Indices:
        """The place in the flattened mesh of the floor's top cell under each of its tiles."""
        solid = self.geometry
        tiles = tiles_of(solid.plan.floors[index], len(self.parts))
        return solid.floor_cells(shapely.get_coordinates(shapely.point_on_surface(tiles)), index)


Problem = SweptProblem | SolidProblem


def problems_of(case: Case, dimensions: int, grading: Grading | None = None) -> list[Problem]:
    """Divide a case into problems. Each foundation is in one, or in 2-D one per kind of side."""
    plan, grading = site_plan(case), grading or GRADINGS[case.solver.resolution]
    measured = detached(case, plan) if plan else case
    parts = {index: DrawnFoundation.of(measured, index) for index in range(len(case.foundations))}

    def lay(group: list[DrawnFoundation], plan: SitePlan | None) -> list[Problem]:
        if dimensions == 3:
            return [_solid(group, plan, grading, case.foundations)]
        first, *others = group
        # The others have no edge, or one of the same kind.
        others = [part.kinds[0] for part in others]
        return [_swept([kind, *others], plan, grading) for kind in first.kinds]

    problems: list[Problem] = []
    if plan:
        groups = section_groups(plan, parts) if dimensions == 2 else [list(plan.floors)]
        problems = [one for group in groups for one in lay([parts[n] for n in group], plan)]
        if dimensions == 2:
            notes = (*problems[0].notes, *missed_paths(plan, parts, groups))
            problems[0] = replace(problems[0], notes=notes)
    for index, part in parts.items():
        if not plan or index not in plan.floors:
            problems += lay([part], _own_plan(part))
    return problems


def with_probes(problems: list[Problem], probes: tuple[Probe, ...]) -> list[Problem]:
    """The problems, with the probes in the first one that holds the first foundation."""
    holder = next(one for one in problems if any(part.index == 0 for part in one.parts))
    if not probes:
        return problems
    notes, first = holder.notes, next(part for part in holder.parts if part.index == 0)
    if first.case.foundations[0].sides:
        text = (
            "a probe's temperature depends on its side. In 2d it lies in the foundation's own "
            "section, or else that of side 1, and in 3d off the first exposed edge"
        )
        notes = (*notes, Notice("probes", text, first.label))
    return [replace(one, probes=probes, notes=notes) if one is holder else one for one in problems]


def _own_plan(part: DrawnFoundation) -> SitePlan | None:
    foundation = part.foundation
    is_drawn = foundation.outline and (
        foundation.exposed_perimeter is None or foundation.exposed_share == 1
    )
    return SitePlan.of({part.index: foundation}) if is_drawn else None


def drawn_plan(part: DrawnFoundation) -> SitePlan:
    """Lay out a foundation on its own: its outline, or else its rectangle."""
    sizes = *part.foundation.rectangle, part.foundation.exposed_length
    return _own_plan(part) or SitePlan.of_rectangle(part.index, *sizes)


def _undrawn_notes(part: DrawnFoundation, plan: SitePlan | None) -> list[str]:
    if plan or not part.foundation.outline:
        return []
    text = (
        "exposed_perimeter does not say which edges are exposed, so the outline is taken as a "
        "rectangle of its area and perimeter; give unexposed_edges instead"
    )
    return [Notice("undrawn outline", text, part.label)]


def _swept(
    parts: Sequence[DrawnFoundation], plan: SitePlan | None, grading: Grading
) -> SweptProblem:
    first, case, indices = parts[0], parts[0].case, [part.index for part in parts]
    foundation, notes = first.foundation, _undrawn_notes(first, plan)
    if len(parts) > 1 and case.solver.corners is not True:
        raise InputError(
            f"{first.label} shares its section with others, which needs solver.corners = true"
        )
    if not case.solver.corners:
        contours = straight_contours(first)
    elif plan:
        contours = ContourLengths.of_plan(plan, indices)
    else:
        corners = corner_count(*foundation.rectangle, foundation.exposed_length)
        contours = ContourLengths.of_edge(foundation.floor_area, foundation.exposed_length, corners)
    section, sectors = first.section(2 * contours.reach), None
    if plan and len(parts) > 1:
        sectors = Sectors.of(plan, indices, contours.reach)
        heated = [part for part in parts if part.foundation.floor_heating]
        levels = [part.section(2 * contours.reach).heated_level for part in heated]
        if len(set(levels)) > 1:
            notes.append(f"the 2d engine takes each floor_heating.depth from {heated[0].label}")
        joints = tuple(-limit for limit in sectors.limits)
        section = replace(section, joints=joints, heated_level=next(iter(levels), None))
    if case.soil.freezing:
        section = replace(section, levels=frost_levels(grading))
    mesh = section_mesh(section, grading)
    sweep = SweptLengths(*(first.kind.share * metres for metres in contours.along(mesh.axes[0])))
    mesh = replace(mesh, sweep=sweep)
    return SweptProblem(tuple(parts), section, mesh, sectors=sectors, notes=tuple(notes))


def straight_contours(part: DrawnFoundation) -> ContourLengths:
    """The section without corners, along all the exposed edge. No floor is left out."""
    foundation, exposed = part.foundation, part.foundation.exposed_length
    if exposed < TOUCHING:
        return ContourLengths.of_edge(foundation.floor_area, 0.0, 0.0)
    return ContourLengths.of_edge(
        max(foundation.floor_area, exposed * foundation.rectangle[1] / 2), exposed, 0
    )


def _solid(
    parts: Sequence[DrawnFoundation],
    plan: SitePlan | None,
    grading: Grading,
    typed: tuple[Foundation, ...],
) -> SolidProblem:
    first = parts[0]
    notes = _undrawn_notes(first, plan)
    # A narrow room on a wide site has no wall on its far side to run into.
    width = _ANY_WIDTH if len(parts) > 1 else None
    by_index = {part.index: part for part in parts}
    plan, variants = with_variants(plan or drawn_plan(first), by_index, typed, width)
    sections = {index: part.section(width) for index, part in by_index.items()}
    solid = Solid(aligned(plan), sections, grading, variants)
    for side in solid.plan.sides:
        if is_slanted(side) and (side.neighbour is None or solid.is_step(side)):
            raise InputError(
                f"{first.case.label(side.foundation)}: the outer edges of the plan are not all at "
                "right angles, as the 3d engine needs; use --engine 2d"
            )
    return SolidProblem(tuple(parts), solid, notes=tuple(notes))


def shown_places(problem: Problem) -> Indices:
    """The cells of the flattened mesh that any picture shows."""
    is_shown = np.zeros(cell_count(*problem.axes), bool)
    for part in problem.kinds:
        is_shown[problem.cut(part.index, part).places] = True
    if isinstance(problem, SolidProblem):
        for index in problem.geometry.sections:
            is_shown[problem.under_tiles(index)] = True
    return np.flatnonzero(is_shown)
