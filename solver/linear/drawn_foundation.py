"""One foundation of a case, with the construction and sizes that the solver draws."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from basesimp.correlations.engine import system_and_parameters, unused_keys, wall_notes
from basesimp.description.case import Case
from basesimp.description.construction import Construction
from basesimp.description.foundation import Foundation
from basesimp.description.ground_base import drawn_soil
from basesimp.description.materials import Material
from basesimp.description.sides import Kind, kinds_of, without_sides
from basesimp.description.systems import NRCAN
from basesimp.errors import InputError, located

from ..geometry.drawing import FLOOR, draw, layers_behind
from ..geometry.grid import GRADINGS
from ..geometry.mesh import section_mesh
from ..geometry.section import Section
from ..geometry.shape import Shape


@dataclass(frozen=True, eq=False)
class DrawnFoundation:
    """A foundation with the construction and sizes that the solver draws.

    `system` is empty for a described construction. `height` and `depth` are in m. A foundation with
    sides has a part for each `kind` of them, beside that of its own values.
    """

    case: Case
    index: int
    kind: Kind
    system: str
    construction: Construction
    height: float
    depth: float
    notes: tuple[str, ...]

    @classmethod
    def of(cls, case: Case, index: int, kind: Kind | None = None) -> Self:
        """Prepare a foundation to be drawn, expanding a named system with standard sizes."""
        kind = kind or Kind(without_sides(case.foundations[index]))
        foundation, name = kind.foundation, ""
        with located(case.label(index)):
            if foundation.shape_factors:
                raise InputError(
                    "only shape factors are given, so there is no construction to solve or draw; "
                    "run it with the basesimp engine and no picture, or name a --system"
                )
            if construction := foundation.construction:
                notes = wall_notes(foundation, construction.is_slab)
            else:
                system, parameters = system_and_parameters(foundation, case)
                construction = system.layout.construction(parameters.rsi, parameters.overlap)
                name, notes = system.name, unused_keys(foundation, system, parameters)
                if system.source != NRCAN:
                    notes.append(f"{name} is drawn from its table row, with standard sizes")
            height, depth = foundation.height_and_depth(construction.is_slab)
            base = drawn_soil(case, index).water_table
        if depth - kind.grade >= base:
            notes.append("the floor is in the water table, which is taken to hold its temperature")
        return cls(case, index, kind, name, construction, height, depth, tuple(notes))

    @property
    def foundation(self) -> Foundation:
        return self.kind.foundation

    @cached_property
    def kinds(self) -> list["DrawnFoundation"]:
        """A part for each kind of the foundation's sides."""
        if not (foundation := self.case.foundations[self.index]).sides:
            return [self]
        with located(self.label):
            kinds = kinds_of(foundation, self.case.systems)
        return [DrawnFoundation.of(self.case, self.index, kind) for kind in kinds]

    @property
    def label(self) -> str:
        return self.case.label(self.index)

    @property
    def title(self) -> str:
        """How a reader knows it: by its name or its room's, and by its side."""
        own = self.foundation.name or self.room
        if not own and len(self.case.foundations) > 1:
            own = f"Foundation {self.index + 1}"
        return ", ".join(filter(None, (own, self.kind.name)))

    @property
    def room(self) -> str:
        return self.case.room_of(self.index)

    @property
    def level(self) -> float:
        """The height of the floor's top above the site's grade, in m."""
        raised = self.construction.slab_above_grade
        return self.kind.grade + (-self.depth if raised is None else raised)

    @property
    def shape(self) -> Shape:
        return Shape(self.construction, self.height, self.depth)

    def section(self, width: float | None = None) -> Section:
        """Draw the section across `width` m, by default the foundation's own."""
        width = width or self.foundation.rectangle[1]
        with located(self.label):
            sizes = width, self.height, self.depth
            section = draw(self.construction, *sizes, self.case, self.index, self.kind.grade)
            if self.construction.blocks:
                _check_blocks(section)
        return section

    def site_section(self, width: float | None = None) -> Section:
        """Draw the section with its y counted from the site's grade, not its own."""
        return self.section(width).raised(self.kind.grade)


def drawn_kinds(case: Case, index: int) -> list[DrawnFoundation]:
    """List a drawn part for each kind of a foundation's exposed sides."""
    return DrawnFoundation.of(case, index).kinds


def room_layers(case: Case, room: str, surface: str) -> list[list[tuple[float, Material]]]:
    """The layers of the `wall` or the `floor` in each of the room's foundations, largest first."""
    parts = [part for n in case.foundations_in(room) for part in drawn_kinds(case, n)]
    parts = [part for part in parts if surface == "floor" or not part.construction.is_slab]
    parts.sort(key=lambda part: -part.kind.share * part.foundation.floor_area)
    return [layers_behind(part.section(), surface, part.height) for part in parts]


def _check_blocks(section: Section) -> None:
    from scipy.sparse.csgraph import connected_components

    from ..numerics.network import assemble

    network = assemble(section_mesh(section, GRADINGS["coarse"]))
    if not network.faces.named(FLOOR).any():
        raise InputError("the blocks fill the room")
    count, labels = connected_components(network.matrix(), directed=False)
    if len(set(labels[network.faces.cell])) < count:
        raise InputError("a block touches nothing that has a temperature")
