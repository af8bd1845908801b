"""One basement, slab or crawl-space floor, and the four numbers that sum up its heat loss."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Generic

from ..declarations import Range, Table, key, keys_of
from ..declarations.forms import Converted, Source
from ..declarations.keys import TableOf
from ..declarations.table import documented
from ..errors import ANGLES, FLUXES, InputError, check_range
from ..units import amount
from ..year import Value
from .construction import INSULATION_PLACES, Construction
from .plan import MAX_CORNERS, Edge, Outline, check_outline, edges_of, rectangle_with, signed_area
from .ranges import DEPTH, HEIGHT, LIKE_A_DEPTH_IN_FEET, OVERLAP, RSI, SIZE
from .schedule import Fluxes

# What the correlations were derived with for a slab-on-grade.
SLAB_DEPTH = 0.05
SLAB_HEIGHT = 2.5
# An exposed perimeter may be this many times the whole, which admits one that was rounded up.
PERIMETER_MARGIN = 1.002
_CONDUCTANCE, _COORDINATE = Range(0, 1e7, "W/K"), Range(-1e7, 1e7, "m")


@dataclass(frozen=True)
class ShapeFactors(Generic[Value]):
    """The four factors in equations 3–5 of the BASESIMP paper, with heat loss in W:

    above grade = above_grade·(T_basement − T_outdoor)
    below grade = below_grade_average·(T_basement − ground mean)
        + below_grade_variable·ground amplitude·sin(ωt + phase − π/2 − ground phase)
    """

    above_grade: Value = key("The conductance to outdoor air.", _CONDUCTANCE)
    below_grade_average: Value = key("The conductance to the ground's mean.", _CONDUCTANCE)
    below_grade_variable: Value = key(
        "The loss for each K of the ground's amplitude.", _CONDUCTANCE
    )
    phase: Value = key("π less the lag behind the ground surface.", Range(*ANGLES, "rad"))


# Results have shape factors too, of any size, so only a foundation checks their ranges.
ShapeFactors.__doc__ = documented(ShapeFactors)
FACTORS = tuple(keys_of(ShapeFactors))


class PonyWall(Table):
    """The framed top of a basement wall, or a light wall that stands on a slab."""

    height: float = key("Of the framed part.", HEIGHT)
    rsi: float = key("Its resistance without films.", RSI)


class FloorHeating(Table):
    """Heat put into a layer under all of the floor's inside face."""

    flux: Fluxes = key("Negative for cooling.", Range(*FLUXES, "W/m²"), default=0.0, is_load=True)
    depth: float | None = key(
        "Below the floor's top. By default it is halfway through the floor.",
        Range(0.001, 3, "m", LIKE_A_DEPTH_IN_FEET),
        default=None,
    )


def _as_in_a_file(keys: dict[str, Any], place: str, source: Source) -> dict[str, Any]:
    """Take a piece away from a side with an empty list, as a file does, where Python has None."""
    lists = (*INSULATION_PLACES, "blocks")
    return {name: () if own is None and name in lists else own for name, own in keys.items()}


class FoundationSide(Table, kw_only=True):
    """A part of the edge that is unlike the rest. What is left out is as in the foundation."""

    edges: tuple[int, ...] = key(
        "The numbers of the outline's edges. Edge 1 runs from the first corner to the second.",
        default=(),
        instead_of=["length"],
    )
    length: float | None = key(
        "In place of edges, for a plan without an outline.", Range(0.001, 1e4, "m"), default=None
    )
    depth: float | tuple[float, float] | None = key(
        "Of the floor below the grade at this side. Two depths make the grade slope from an edge's "
        "first corner to its second.",
        DEPTH,
        default=None,
    )
    height: float | None = key("From the floor to the top of the wall.", HEIGHT, default=None)
    construction: Mapping[str, Any] | None = key(
        "Only the keys that differ. The floor is the whole foundation's.",
        default=None,
        takes=Annotated[dict, lambda _: Converted(TableOf(Construction, True), _as_in_a_file)],
    )
    pony_wall: PonyWall | None = key("The framed top of the wall at this side.", default=None)

    def _check(self) -> None:
        if bool(self.edges) == (self.length is not None):
            raise InputError("give edges for an outline, or else a length")
        for name in {"floor", "slab_above_grade"}.intersection(self.construction or ()):
            raise InputError(f"construction.{name} is the whole foundation's, not one side's")


class Foundation(Table, kw_only=True):
    """A basement, slab or crawl-space floor.

    Give one of `system`, `construction` and `shape_factors`. With both a system and a construction,
    the correlations take the first and the solvers the second. The plan is `length` and `width`,
    `area` and `perimeter`, or an `outline`, all measured outside the structural wall.
    """

    name: str = key("How results and messages name it.", default="", is_load=True)
    room: str = key("The name of its room. With one room it may be left out.", default="")
    system: str | int | None = key(
        "The name of a BASESIMP system, such as `BCIN_1`, or its number in ESP-r.", default=None
    )
    construction: Construction | None = key("Its wall, floor and insulation.", default=None)
    shape_factors: ShapeFactors[float] | None = key(
        "In place of a plan and a construction, for the `basesimp` engine only.", default=None
    )
    length: float | None = key("Of a rectangle, outside the wall.", SIZE, default=None)
    width: float | None = key("Of a rectangle, outside the wall.", SIZE, default=None)
    area: float | None = key(
        "Of the plan. With `perimeter`, it gives a rectangle.",
        Range(0.01, 1e6, "m²"),
        default=None,
        instead_of=["length", "width"],
    )
    perimeter: float | None = key(
        "Of the plan.", Range(0.4, 1e4, "m"), default=None, instead_of=["length", "width"]
    )
    outline: Outline | None = key(
        "The plan's corners as x and y. For `3d` its angles must be right angles.",
        _COORDINATE,
        default=None,
        instead_of=["length", "width", "area", "perimeter"],
    )
    courtyards: tuple[Outline, ...] = key(
        "Holes in the outline. Their edges are numbered after its own.", _COORDINATE, default=()
    )
    unexposed_edges: tuple[int, ...] = key(
        "The numbers, from 1, of the outline's edges that no heat crosses.",
        default=(),
        instead_of=["exposed_perimeter"],
    )
    exposed_perimeter: float | None = key(
        "The edge that faces soil and air, by default all of it.", Range(0, unit="m"), default=None
    )
    height: float | None = key(
        "From the floor to the top of the wall. A slab needs none.", HEIGHT, default=None
    )
    depth: float | None = key(
        "From grade down to the floor's top. A slab's default is 0.05 m.", DEPTH, default=None
    )
    rsi: float | None = key("For a system, the resistance of its insulation.", RSI, default=None)
    overlap: float | None = key(
        "For a system, how far inside and outside insulation overlap.", OVERLAP, default=None
    )
    pony_wall: PonyWall | None = key("The framed top of the wall.", default=None)
    floor_heating: FloorHeating | None = key(
        "Heat put into the floor.", default=None, needs="surfaces"
    )
    openings: float | None = key(
        "Windows and doors. They come out of the wall above grade; their own loss is not counted.",
        Range(0, 1e6, "m²"),
        default=None,
    )
    sides: tuple[FoundationSide, ...] = key(
        "Parts of the edge that have a grade or a construction of their own.", default=()
    )

    def _check(self) -> None:
        kinds = self.given("system", "construction", "shape_factors")
        if len(kinds) != 1 and kinds != ["system", "construction"]:
            found = " and ".join(kinds) or "none"
            raise InputError(f"give one of system, construction and shape_factors; found {found}")
        if kinds == ["construction"] and (unused := self.given("rsi", "overlap")):
            raise InputError(
                f"{unused[0]} goes with a system; in a construction each piece has its own"
            )
        if self.construction and self.construction.slab_above_grade is not None and self.depth:
            raise InputError("give depth or slab_above_grade, not both")
        if not self.shape_factors:
            self._check_plan()
        if self.sides:
            self._check_sides()

    def given(self, *keys: str) -> list[str]:
        """List those of `keys` that have a value."""
        return [key for key in keys if getattr(self, key) is not None]

    def _check_plan(self) -> None:
        keys = self.given("length", "width", "area", "perimeter", "outline")
        if keys not in (["length", "width"], ["area", "perimeter"], ["outline"]):
            raise InputError(
                "give length and width, or area and perimeter, or an outline; "
                f"found {' and '.join(keys) or 'none'}"
            )
        if self.outline is not None:
            check_outline(self.outline, self.courtyards)
        elif self.courtyards:
            raise InputError("courtyards need an outline")
        if self.unexposed_edges:
            if self.outline is None or self.exposed_perimeter is not None:
                raise InputError("unexposed_edges needs an outline and no exposed_perimeter")
            check_range("unexposed_edges", self.unexposed_edges, "", 1, len(self.edges))
        for name, side in zip(("length", "width"), self.rectangle, strict=True):
            SIZE.check(name, side)
        if self.exposed_perimeter is not None and not (
            0 <= self.exposed_perimeter <= PERIMETER_MARGIN * self.whole_perimeter
        ):
            check_range("exposed_perimeter", self.exposed_perimeter, "m", 0, self.whole_perimeter)

    def _check_sides(self) -> None:
        if self.shape_factors:
            raise InputError("sides need a system or a construction, not shape_factors")
        if len(self.sides) > MAX_CORNERS:
            raise InputError(f"there are {len(self.sides)} sides; the limit is {MAX_CORNERS}")
        has_edges = self.outline is not None and self.exposed_perimeter is None
        if any(bool(side.edges) != has_edges for side in self.sides):
            raise InputError(
                "each side of an outline needs its edges"
                if has_edges
                else "each side needs a length, since no outline says which edges are exposed"
            )
        numbers = [number for side in self.sides for number in side.edges]
        check_range("an edge of sides", numbers, "", 1, len(self.edges))
        if repeated := [number for number in numbers if numbers.count(number) > 1]:
            raise InputError(f"edge {repeated[0]} is in two sides")
        total = sum(side.length or 0.0 for side in self.sides)
        if total > PERIMETER_MARGIN * self.exposed_length:
            raise InputError(
                f"the sides' lengths sum to {amount(total, 'm')}, but only "
                f"{amount(self.exposed_length, 'm')} is exposed"
            )

    @cached_property
    def edges(self) -> list[Edge]:
        """The outline's edges and then the courtyards'. A plan without an outline has none."""
        return edges_of(self.outline, *self.courtyards) if self.outline else []

    @cached_property
    def floor_area(self) -> float:
        """The floor's area in m², by outside dimensions."""
        if self.outline is None:
            return math.prod(self.rectangle)
        return abs(signed_area(self.outline)) - sum(abs(signed_area(c)) for c in self.courtyards)

    @cached_property
    def rectangle(self) -> tuple[float, float]:
        """Length ≥ width of the rectangle with the plan's area and perimeter.

        A plan that is rounder than any rectangle gives the square of its area.
        """
        if self.outline is not None:
            area = self.floor_area
            return rectangle_with(area, max(self.whole_perimeter, 4 * math.sqrt(area)))
        if self.area is not None and self.perimeter is not None:
            return rectangle_with(self.area, self.perimeter)
        if self.length is None or self.width is None:
            raise InputError("the plan is not known; give length and width")
        return max(self.length, self.width), min(self.length, self.width)

    @property
    def whole_perimeter(self) -> float:
        return sum(math.dist(*edge) for edge in self.edges) or 2 * sum(self.rectangle)

    @property
    def exposed_share(self) -> float:
        """The share of the perimeter that faces soil and air, from 0 to 1."""
        if self.outline is not None and self.unexposed_edges:
            edges = enumerate(self.edges, 1)
            exposed = sum(math.dist(*edge) for n, edge in edges if n not in self.unexposed_edges)
            return exposed / self.whole_perimeter
        if self.exposed_perimeter is None:
            return 1.0
        return min(self.exposed_perimeter / self.whole_perimeter, 1.0)

    @property
    def exposed_length(self) -> float:
        return self.whole_perimeter * self.exposed_share

    def wall_above_grade(self, is_slab: bool) -> float:
        """Find the m of wall above grade that face the room, with any pony wall."""
        height, depth = self.height_and_depth(is_slab)
        solid = 0.0 if is_slab else height - max(depth, 0.0)
        return solid + (self.pony_wall.height if self.pony_wall else 0.0)

    def open_share(self, is_slab: bool) -> float:
        """The share of all the wall above grade, from 0 to 1, that the openings take."""
        if not self.openings:
            return 0.0
        wall = self.wall_above_grade(is_slab) * self.exposed_length
        return self.openings / max(wall, self.openings)

    def height_and_depth(self, is_slab: bool) -> tuple[float, float]:
        """The solid wall's height, below any pony wall, and the floor's depth.

        The depth is negative for a floor that a stem wall holds above grade.
        """
        if is_slab:
            return (
                SLAB_HEIGHT if self.height is None else self.height,
                SLAB_DEPTH if self.depth is None else self.depth,
            )
        framed = self.pony_wall.height if self.pony_wall else 0.0
        if self.construction and (raised := self.construction.slab_above_grade) is not None:
            return max((self.height or 0.0) - framed, 0.0), 0.0 - raised
        if self.height is None or self.depth is None:
            raise InputError("a foundation with walls needs height and depth")
        if (height := self.height - framed) < self.depth - 1e-9:
            wall = "the wall under the pony wall" if self.pony_wall else "height"
            raise InputError(
                f"{wall} is {amount(height, 'm')}, less than depth ({amount(self.depth, 'm')}); "
                "the wall must reach grade"
            )
        return max(height, self.depth), self.depth
