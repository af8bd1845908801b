"""A foundation's edge as ISO 10211 models it, and the plain floor that its ψ is measured against.

The section holds half of the floor's breadth B = 2·area/exposed perimeter, by inside dimensions,
with 2.5·B of soil outside and below. Its cuts are adiabatic, and there is no water table.
"""

from dataclasses import dataclass, replace
from functools import cached_property

from basesimp.correlations.iso13370 import FLOOR_FILM, OUTSIDE_FILM, WALL_FILM
from basesimp.description.construction import Block, Construction, storey_thickness
from basesimp.description.foundation import Foundation
from basesimp.description.materials import MATERIALS
from basesimp.description.site import Films, Soil, Surface
from basesimp.errors import InputError

from ..geometry.drawing import FLOOR, GROUND, WALL_BELOW, WATER, Earth, draw
from ..geometry.section import INF, VOID, Boundary, Region, Section, Space
from ..geometry.shape import Shape, is_level
from ..linear.drawn_foundation import DrawnFoundation
from .drawn_edge import Band, Crossing, DrawnEdge, joined

# In m²K/W. Surface temperatures are judged behind furniture and in corners (ISO 13788).
MOULD_FILM = 0.25
_SOIL_REACH = 2.5
# In m. The wall above is cut this far from the junction, or at three times its thickness.
_LEAST_WALL = 1.0
_NEAR = 1e-4


@dataclass(frozen=True, eq=False)
class Junction:
    """The junction of a foundation's wall and floor, as it is rated.

    Lengths are in m, resistances in m²K/W without films, and U-values in W/m²K. Every size and
    resistance is read from the drawing, so blocks count as keys and layers do.
    """

    part: DrawnFoundation

    def in_soil(self, soil: Soil) -> "Junction":
        return Junction(replace(self.part, case=replace(self.part.case, soil=soil)))

    def on_plan(self, length: float, width: float) -> "Junction":
        """The same edge all round a rectangle."""
        plan = Foundation(construction=self.part.construction, length=length, width=width)
        return Junction(replace(self.part, kind=self.part.kind._replace(foundation=plan)))

    @cached_property
    def construction(self) -> Construction:
        """The construction as it is rated.

        The wall above is flush with any lining, or the room would touch the cold wall's top.
        """
        built, storey = self.part.construction, self.part.construction.storey_above
        typed = Shape(built, self.part.height, self.part.depth)
        drawn = DrawnEdge(typed)
        rows = drawn.wall_rows(-typed.wall_top, -typed.floor_top)
        above = drawn.wall_at(typed.top - _NEAR)
        if (lined := min((row.start for *_, row in rows), default=0.0)) < above.start - _NEAR:
            storey = replace(storey, thickness=min(storey.overhang - lined - typed.bearing, 1.0))
        thickness = max(storey_thickness(storey), above.end - above.start)
        storey = replace(storey, height=min(max(_LEAST_WALL, 3 * thickness), 3.0))
        top = typed.top + storey.height - built.storey_above.height
        blocks = (_up_to(block, typed.top, top) for block in built.blocks)
        return replace(built, storey_above=storey, blocks=tuple(filter(None, blocks)))

    @cached_property
    def shape(self) -> Shape:
        return Shape(self.construction, self.part.height, self.part.depth)

    @cached_property
    def drawn(self) -> DrawnEdge:
        return DrawnEdge(self.shape)

    @cached_property
    def storey(self) -> Crossing:
        """The wall above, at the cut."""
        return self.drawn.wall_at(self.shape.top - _NEAR)

    @cached_property
    def floor(self) -> Crossing:
        """The floor's layers at its middle, from its underside to its top."""
        return self.drawn.floor_at(self.middle)

    @property
    def middle(self) -> float:
        """The x of the floor's middle."""
        if not self.part.foundation.exposed_share:
            return -self.part.foundation.rectangle[1] / 2
        return self.inside_face - self.breadth / 2 + _NEAR

    @property
    def depth(self) -> float:
        """The depth of the buried wall. A slab has none."""
        return 0.0 if self.construction.is_slab else max(-self.floor.end, 0.0)

    @cached_property
    def inside_face(self) -> float:
        """The x at which the room begins."""
        rows = self.drawn.wall_rows(-self.shape.wall_top, -self.shape.floor_top)
        return min([self.storey.start, *(row.start for *_, row in rows)])

    @cached_property
    def outside_face(self) -> float:
        """The x of the buried wall's outer face, or else of the wall above."""
        rows = self.drawn.wall_rows(0.0, self.depth)
        return max((row.end for *_, row in rows), default=self.storey.end)

    @property
    def wall_thickness(self) -> float:
        return self.outside_face - self.inside_face

    @property
    def floor_thickness(self) -> float:
        return self.floor.end - self.floor.start

    def plan_at(self, x: float) -> tuple[float, float]:
        """The area (m²) and the exposed length of the plan that ends at this x."""
        foundation = self.part.foundation
        perimeter = foundation.exposed_share * (foundation.whole_perimeter + 8 * x)
        return foundation.floor_area + x * (foundation.exposed_length + perimeter) / 2, perimeter

    @property
    def area(self) -> float:
        """The floor's area by inside dimensions."""
        return self.plan_at(self.inside_face)[0]

    @property
    def perimeter(self) -> float:
        """The exposed length by inside dimensions."""
        return self.plan_at(self.inside_face)[1]

    @property
    def breadth(self) -> float:
        if min(self.area, self.perimeter) <= 0:
            raise InputError("the plan leaves no room between its walls")
        return 2 * self.area / self.perimeter

    @cached_property
    def floor_bands(self) -> list[Band]:
        """The floor's bands, from the middle out to the wall."""
        return self.drawn.floor_bands(self.middle, self.inside_face)

    @cached_property
    def edge_insulation(self) -> list[Region]:
        """What lies in the soil outside, and is no part of a buried wall.

        A sheet that goes no deeper than the floor's insulation only closes its end, which is for ψ.
        """
        sheets = self.drawn.sheets_outside(self.shape.wall_foot if self.depth else 0.0)
        if any(is_level(sheet) or sheet.y[0] < self.floor.start - _NEAR for sheet in sheets):
            return sheets
        clipped = (replace(s, y=(max(s.y[0], self.floor.core), s.y[1])) for s in sheets)
        return [sheet for sheet in clipped if sheet.y[0] < min(sheet.y[1], 0.0) - _NEAR]

    @property
    def storey_u_value(self) -> float:
        return 1 / (WALL_FILM + self.storey.rsi + OUTSIDE_FILM) if self.storey.rsi else 0.0

    @property
    def above_grade_conductance(self) -> float:
        """U·height of the walls above grade, in W/mK. It is theirs, and no part of the edge's."""
        shape, floor = self.shape, self.floor.end
        bands = self.wall_bands(-shape.wall_top, -max(floor, 0.0))
        solid = sum((b.end - b.start) / (WALL_FILM + b.rsi + OUTSIDE_FILM) for b in bands)
        return solid + self.storey_u_value * (shape.top - max(shape.wall_top, floor))

    def wall_bands(self, top: float, bottom: float) -> list[Band]:
        """List the wall's bands from one depth to another. A slab has none."""
        rows = [] if self.construction.is_slab else self.drawn.wall_rows(top, bottom)
        return joined([Band(high, low, row.rsi) for high, low, row in rows])

    def section(self, for_mould: bool = False) -> Section:
        """The construction as it is built."""
        case, reach = self.part.case, min(max(_SOIL_REACH * self.breadth, 2.0), 900.0)
        wall, floor = (MOULD_FILM, MOULD_FILM) if for_mould else (WALL_FILM, FLOOR_FILM)
        bottom = self.depth + reach
        layers = tuple(layer for layer in case.soil.layers if layer.from_depth < bottom)
        site = replace(
            case,
            films=Films(1 / wall, 1 / floor, 1 / OUTSIDE_FILM),
            surface=Surface("air"),
            soil=replace(
                case.soil,
                water_table=bottom,
                layers=layers,
                neighbour_distance=None,
                groundwater=None,
                adiabatic_depth=None,
            ),
            solver=replace(case.solver, far_field=reach),
        )
        width, part = self.breadth - 2 * self.inside_face, self.part
        section = draw(self.construction, width, part.height, part.depth, site, part.index)
        water = Space(Boundary(WATER), Boundary(WATER))
        regions = (replace(r, fill=VOID) if r.fill == water else r for r in section.regions)
        return replace(section, regions=tuple(regions), heated_level=None)

    def plain_section(self) -> Section:
        """The floor and the buried wall as even resistances on the soil, with the edge insulation.

        Nothing crosses the wall's top, and a slab lies level with the ground.
        """
        whole, wall, depth = self.section(), (self.inside_face, self.outside_face), self.depth
        soils = [r for r in whole.regions if isinstance(r.fill, Earth) and not r.detailed]
        base = Region((-INF, INF), (-INF, whole.y[0] + 0.1), VOID, False)
        regions = [*soils, *self.edge_insulation, base]
        for band in self.wall_bands(0.0, depth):
            even = replace(MATERIALS["concrete"], conductivity=self.wall_thickness / band.rsi)
            regions.append(Region(wall, (-band.end, -band.start), even))
        for number, (left, right, rsi) in enumerate(self.floor_bands):
            room = Space(Boundary(WALL_BELOW, WALL_FILM), Boundary(FLOOR, FLOOR_FILM + rsi))
            regions.append(Region((left if number else -INF, right), (-depth, INF), room))
        outdoors = Space(None, Boundary(GROUND, OUTSIDE_FILM))
        regions += [Region(wall, (0.0, INF), VOID), Region((wall[1], INF), (0.0, INF), outdoors)]
        return Section(whole.x, (whole.y[0], 0.1), tuple(regions))


def _up_to(block: Block, typed_top: float, top: float) -> Block | None:
    """Extend a block that reaches the top of the wall above to wherever that wall is cut."""
    if -block.depth[1] > top - 0.001:
        return None
    reaches = -block.depth[0] >= typed_top - _NEAR
    return replace(block, depth=(min(-top, block.depth[0]), block.depth[1])) if reaches else block
