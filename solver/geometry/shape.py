"""The walls, floor and insulation of one construction, as rectangles in its section."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product
from typing import NamedTuple

from basesimp.description.construction import (
    Construction,
    FloorInsulation,
    Insulation,
    Layer,
    sheet_thickness,
    storey_thickness,
)
from basesimp.description.materials import MATERIALS, Material

from .section import INF, VOID, Region

BRICK_THICKNESS = 0.09
BASEMENT_SKIRT_DEPTH = 0.3
# In m. A sheet that is thinner is not drawn.
_THINNEST = 0.0005
_SAME = 1e-6

Span = tuple[float, float]


class _Strip(NamedTuple):
    """A stretch of one sheet, and its distance from the face that it lies on: from and to."""

    along: Span
    near: float
    far: float
    material: Material


def drawn_thickness(sheet: Insulation) -> float:
    thickness = sheet.thickness or sheet_thickness(sheet.rsi)
    return thickness if thickness >= _THINNEST else 0.0


def is_level(region: Region) -> bool:
    return region.x[1] - region.x[0] > region.y[1] - region.y[0]


def _shared_corner(first: Region, second: Region) -> Iterator[tuple[float, float]]:
    """The point at which two rectangles touch, if they touch at no other."""
    for own, other in product((0, 1), repeat=2):
        x, y = first.x[own], first.y[other]
        if abs(x - second.x[1 - own]) < _SAME and abs(y - second.y[1 - other]) < _SAME:
            yield x, y


def _piled(sheets: list[Insulation], spans: list[Span]) -> Iterator[_Strip]:
    """Cut sheets into strips. Where they overlap, each lies on the one before it."""
    for low, high in pairwise(sorted({end for span in spans for end in span})):
        near = 0.0
        for sheet, (start, end) in zip(sheets, spans, strict=True):
            if start <= low < end and (thickness := drawn_thickness(sheet)):
                material = replace(MATERIALS["insulation"], conductivity=thickness / sheet.rsi)
                yield _Strip((low, high), near, near + thickness, material)
                near += thickness


def _stack(layers: tuple[Layer, ...], start: float) -> Iterator[tuple[Span, Material]]:
    """Each layer's span, going down from `start`."""
    for layer in layers:
        yield (start - layer.thickness, start), layer.properties
        start -= layer.thickness


class Shape:
    """The levels and faces of one construction, and the regions that it paints."""

    def __init__(self, construction: Construction, height: float, depth: float) -> None:
        self.construction = construction
        storey, raised = construction.storey_above, construction.slab_above_grade
        self.floor_top = -depth if raised is None else raised
        self.foot = self.floor_top - sum(layer.thickness for layer in construction.floor_layers)
        below = construction.wall_below_floor
        if below is None:
            below = 0.0 if construction.is_slab else max(self.floor_top, 0.0)
        self.wall_foot = self.foot - below
        self.wall_thickness = sum(layer.thickness for layer in construction.wall_layers)
        self.wall_top = self.floor_top if construction.is_slab else height - depth
        self.top = max(self.wall_top, 0) + storey.height
        # Brick bears on at most half of a wall, and overhangs a thin one outwards.
        self.bearing = BRICK_THICKNESS if storey.veneer == "brick" else 0.0
        if not construction.is_slab:
            self.bearing = min(self.bearing, self.wall_thickness / 2)
        self.storey_face = -max(
            self.bearing + storey_thickness(storey) - storey.overhang, self.wall_thickness
        )
        self.inside_face = self.storey_face if construction.is_slab else -self.wall_thickness

    @property
    def footing(self) -> tuple[Span, Span]:
        """The footing's x and y, or without one the line that the wall or slab's edge rests on."""
        if not (footing := self.construction.footing):
            return (self.inside_face, 0.0), (self.wall_foot, self.wall_foot)
        outer = 0.0 if self.construction.is_slab else (footing.width - self.wall_thickness) / 2
        return (outer - footing.width, outer), (self.wall_foot - footing.thickness, self.wall_foot)

    def regions(self) -> Iterator[Region]:
        yield from self._structure()
        yield from self._storey_above()
        sheets = [*self._floor_insulation(), *self._wall_insulation(), *self._skirts()]
        yield from (self._joined(sheet, sheets) for sheet in sheets)
        # A footing bears on the soil, so sheets of insulation end at it.
        if self.construction.footing:
            yield Region(*self.footing, MATERIALS["concrete"])
        for block in self.construction.blocks:
            yield Region(block.x, (-block.depth[1], -block.depth[0]), block.properties)

    def _joined(self, sheet: Region, sheets: list[Region]) -> Region:
        """Extend an upright sheet across the end of a level one that it meets only at a corner."""
        (left, right), (bottom, top) = self.footing
        for other in (other for other in sheets if is_level(other) and not is_level(sheet)):
            for x, y in _shared_corner(sheet, other):
                # A footing parts the two, where it takes the place of either's end.
                if not (self.construction.footing and left <= x <= right and bottom <= y <= top):
                    sheet = replace(sheet, y=(min(*sheet.y, *other.y), max(*sheet.y, *other.y)))
        return sheet

    def _structure(self) -> Iterator[Region]:
        construction = self.construction
        for y, material in _stack(construction.floor_layers, self.floor_top):
            yield Region((-INF, -self.wall_thickness), y, material)
        for x, material in _stack(construction.wall_layers[::-1], 0.0):
            yield Region(x, (self.wall_foot, self.wall_top), material)

    def _storey_above(self) -> Iterator[Region]:
        storey, y = self.construction.storey_above, (self.wall_top, INF)
        outer = storey.overhang - self.bearing
        if storey.veneer == "none":
            yield Region((self.storey_face, outer), y, VOID)
        elif storey.layers:
            for x, material in _stack(storey.layers[:0:-1], outer):
                yield Region(x, y, material)
                outer = x[0]
            # The inner layer fills what is left of the foundation's top, at its own resistance.
            inner = storey.layers[0]
            conductivity = (outer - self.storey_face) / inner.resistance
            yield Region(
                (self.storey_face, outer), y, replace(inner.properties, conductivity=conductivity)
            )
        else:
            conductivity = (outer - self.storey_face) / storey.rsi
            framed = replace(MATERIALS["insulation"], name="framed wall", conductivity=conductivity)
            yield Region((self.storey_face, outer), y, framed)
        if self.bearing:
            yield Region((-self.bearing, BRICK_THICKNESS - self.bearing), y, MATERIALS["brick"])

    def spans(self, place: str) -> list[Span]:
        """How far each sheet under an insulation key runs: in x for a level one, and else in y."""
        spans = []
        for sheet in self.construction.sheets(place):
            if isinstance(sheet, FloorInsulation):
                edge = self.inside_face if place.startswith("above") else -self.wall_thickness
                spans.append((edge - sheet.inset - (sheet.width or INF), edge - sheet.inset))
            elif place == "thermal_break":
                lap = self.construction.insulation_lap if self.construction.is_slab else 0.0
                spans.append((self.foot, self.floor_top + lap))
            elif place == "vertical_skirt":
                spans.append((self.wall_foot - sheet.length, self.wall_foot))
            elif place == "horizontal_skirt":
                spans.append((0.0, sheet.length))
            else:
                foot = self.floor_top if place == "interior_insulation" else self.wall_foot
                top, bottom = sheet.span(-self.wall_top, -self.floor_top, -foot)
                is_lapped = place == "exterior_insulation" and bottom > top == -self.wall_top
                spans.append(
                    (-bottom, self.construction.insulation_lap - top if is_lapped else -top)
                )
        return spans

    def thickness(self, place: str) -> float:
        """Find the greatest thickness in m of the sheets under an insulation key."""
        return max((strip.far for strip in self._strips(place)), default=0.0)

    def _strips(self, place: str) -> Iterator[_Strip]:
        return _piled(self.construction.sheets(place), self.spans(place))

    def _upright(self, place: str, face: float, outwards: bool) -> Iterator[Region]:
        for y, near, far, material in self._strips(place):
            x = (face + near, face + far) if outwards else (face - far, face - near)
            yield Region(x, y, material)

    def _floor_insulation(self) -> Iterator[Region]:
        for x, near, far, material in self._strips("above_floor_insulation"):
            yield Region(x, (self.floor_top + near, self.floor_top + far), material)
        for x, near, far, material in self._strips("below_floor_insulation"):
            yield Region(x, (self.foot - far, self.foot - near), material)
        yield from self._upright("thermal_break", -self.wall_thickness, self.construction.is_slab)

    def _wall_insulation(self) -> Iterator[Region]:
        yield from self._upright("interior_insulation", self.inside_face, outwards=False)
        yield from self._upright("exterior_insulation", 0.0, outwards=True)

    def _skirts(self) -> Iterator[Region]:
        yield from self._upright("vertical_skirt", self.footing[0][1], outwards=True)
        usual = min(self.foot, 0) if self.construction.is_slab else -BASEMENT_SKIRT_DEPTH
        skirts = self.construction.sheets("horizontal_skirt")
        tops = [usual if skirt.depth is None else -skirt.depth for skirt in skirts]
        for top in dict.fromkeys(tops):
            own = [skirt for skirt, level in zip(skirts, tops, strict=True) if level == top]
            for x, near, far, material in _piled(own, [(0.0, skirt.length) for skirt in own]):
                yield Region(x, (top - far, top - near), material)
