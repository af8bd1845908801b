"""A foundation's construction: walls, floor and each piece of insulation.

Lengths are in m and RSI in m²K/W. Depths count down from grade.
"""

from dataclasses import replace
from functools import cached_property
from typing import Any, Literal, Self

from ..declarations import Range, Table, key, keys_of
from ..errors import InputError
from ..units import amount
from .materials import Material, Substance
from .ranges import DEPTH, LIKE_AN_R_VALUE, LIKE_INCHES, MAX_RSI, RSI

MAX_SHEETS = 20
_SHEET_THICKNESS = 0.05
# Insulation of low RSI is drawn thin, so that it never conducts better than this (W/mK) and
# vanishes smoothly with its RSI. At full thickness it would conduct better than soil.
_POOREST_INSULATION = 0.1


def sheet_thickness(rsi: float) -> float:
    """Choose a thickness in m for insulation of this RSI, where none is given."""
    return min(_SHEET_THICKNESS, rsi * _POOREST_INSULATION)


class Layer(Substance):
    """One layer of a wall or floor. Its material is given as a `Block`'s is."""

    thickness: float = key(
        "With `rsi`, it is by default that of a sheet of insulation.",
        Range(0.001, 3, "m", LIKE_INCHES),
        default=0.0,
        is_assumed=True,
    )
    rsi: float | None = key(
        "In place of a conductivity. It stores heat as insulation, unless it names a material.",
        Range(0.001, MAX_RSI, "m²K/W", LIKE_AN_R_VALUE),
        default=None,
        instead_of=["conductivity"],
        kw_only=True,
    )

    def _derived(self, original: Self | None) -> dict[str, Any]:
        if "thickness" in self.stated or self.rsi is None:
            return {}
        return {"thickness": max(sheet_thickness(self.rsi), 0.001)}

    def _check(self) -> None:
        if self.rsi is None:
            super()._check()
            if "thickness" not in self.stated:
                raise InputError("give the layer's thickness, or its rsi")
        elif self.conductivity is not None:
            raise InputError("give rsi or conductivity, not both")

    @property
    def properties(self) -> Material:
        if self.rsi is None:
            return super().properties
        return self._substance(min(self.thickness / self.rsi, 500.0)).properties

    @property
    def resistance(self) -> float:
        """The layer's thermal resistance, in m²K/W."""
        return self.thickness / self.properties.conductivity

    def _substance(self, conductivity: float) -> Substance:
        return Substance(
            material=self.material or "insulation",
            conductivity=conductivity,
            density=self.density,
            specific_heat=self.specific_heat,
        )


class Block(Substance):
    """A rectangle of the section, drawn over everything else.

    It has a named `material`, three properties of its own, or a name with some of those changed.
    """

    x: tuple[float, float] = key(
        "From and to, outwards from the structural wall's outer face.", Range(-1000, 1000, "m")
    )
    depth: tuple[float, float] = key("From and to, below grade.", Range(-1000, 1000, "m"))

    def _check(self) -> None:
        super()._check()
        for name, (start, end) in (("x", self.x), ("depth", self.depth)):
            if end - start < 0.001:
                raise InputError(
                    f"{name} runs from {amount(start, 'm')} to {amount(end, 'm')}; "
                    f"it must rise by at least {amount(0.001, 'm')}"
                )


class Footing(Table):
    """A concrete strip under the wall, or under the edge of a slab."""

    width: float = key("Across the strip.", Range(0.05, 5, "m"), default=0.5)
    thickness: float = key("From top to bottom.", Range(0.01, 5, "m", LIKE_INCHES), default=0.15)


class StoreyAbove(Table):
    """The stub of framed wall on the foundation."""

    veneer: Literal["non_brick", "brick", "none"] = key(
        "With `brick`, a veneer stands on the foundation too. With `none`, its top is adiabatic.",
        default="non_brick",
    )
    height: float = key("Of the stub.", Range(0.05, 3, "m", (6, "feet")), default=0.3)
    thickness: float = key(
        "It is drawn at least as thick as the wall.",
        Range(0.02, 1, "m", LIKE_INCHES),
        default=0.15,
        is_assumed=True,
    )
    rsi: float = key("Its resistance.", RSI._replace(low=0.05), default=3.0, is_assumed=True)
    layers: tuple[Layer, ...] = key(
        "In place of `rsi`, from inside to outside.", default=(), instead_of=["rsi"]
    )
    overhang: float = key("Beyond the foundation's outer face.", Range(0, 1, "m"), default=0.0)

    def _check(self) -> None:
        if self.layers and "rsi" in self.stated:
            raise InputError("give layers or rsi, not both")
        if self.veneer != "non_brick" and self.overhang:
            raise InputError('overhang needs veneer = "non_brick"; give any brick as a layer')
        if self.overhang >= (thickness := storey_thickness(self)):
            limit = amount(thickness, "m")
            raise InputError(f"overhang must be less than the wall's thickness, {limit}")

    def __repr__(self) -> str:
        # The usual storey is a default in `Construction`'s signature, whose text is promised.
        keys = ", ".join(f"{name}={getattr(self, name)!r}" for name in keys_of(StoreyAbove))
        return super().__repr__() if self.stated else f"StoreyAbove({keys})"


def storey_thickness(storey: StoreyAbove) -> float:
    """Give the stub's thickness in m. One that is stated beside layers is the least they fill."""
    least = storey.thickness if "thickness" in storey.stated or not storey.layers else 0.0
    return max(sum(layer.thickness for layer in storey.layers), least)


class Insulation(Table):
    """A sheet of insulation. Where one is wanted, its `rsi` alone will do."""

    _shorthand = "rsi"

    rsi: float = key("Its resistance.", RSI)
    thickness: float | None = key(
        "It sets only the room that the sheet takes, by default at most 0.05 m.",
        Range(0.001, 1, "m", LIKE_INCHES),
        default=None,
    )


class WallInsulation(Insulation):
    """`Insulation` on a wall, by default from its top to its foot."""

    from_depth: float | None = key("Its top, below grade.", Range(-30, 30, "m"), default=None)
    to_depth: float | None = key(
        "Its bottom, below grade.", Range(-30, 30, "m", (4, "feet")), default=None
    )
    floor_gap: float | None = key(
        "In place of `to_depth`, how far above the floor it ends.",
        Range(0, 30, "m"),
        default=None,
        instead_of=["to_depth"],
    )

    def _check(self) -> None:
        if self.to_depth is not None and self.floor_gap is not None:
            raise InputError("give to_depth or floor_gap, not both")
        top, bottom = self.from_depth, self.to_depth
        if top is not None and bottom is not None and bottom <= top:
            raise InputError(
                f"to_depth is {amount(bottom, 'm')}; it must exceed from_depth ({amount(top, 'm')})"
            )

    def span(self, wall_top: float, floor: float, wall_foot: float) -> tuple[float, float]:
        """The depths of its top and bottom, given those of the wall."""
        top = wall_top if self.from_depth is None else max(self.from_depth, wall_top)
        bottom = wall_foot if self.to_depth is None else min(self.to_depth, wall_foot)
        if self.floor_gap is not None:
            bottom = floor - self.floor_gap
        return top, max(top, bottom)


class FloorInsulation(Insulation):
    """`Insulation` on or under a floor, by default all of it."""

    width: float | None = key("Of a strip along the edge.", Range(0.01, 1000, "m"), default=None)
    inset: float = key("How far in from the edge it starts.", Range(0, 1000, "m"), default=0.0)


class Skirt(Insulation):
    """`Insulation` in the soil, which runs down or outwards."""

    length: float = key("How far it runs.", Range(0.01, 30, "m"), default=0.6)
    depth: float | None = key(
        "Of a horizontal skirt below grade: by default 0.3 m, or a slab's underside.",
        DEPTH,
        default=None,
    )


OnWall = WallInsulation | tuple[WallInsulation, ...] | None
OnFloor = FloorInsulation | tuple[FloorInsulation, ...] | None
Skirts = Skirt | tuple[Skirt, ...] | None
STANDARD_WALLS = {
    "concrete": (Layer(0.2, material="concrete"),),
    "wood": (Layer(0.05, material="wood"),),
    "none": (),
}
STANDARD_FLOORS = {
    "concrete": (Layer(0.1, material="concrete"),),
    "wood": (Layer(0.1, material="wood"),),
    "soil": (),
}
WALL_PLACES = ("interior_insulation", "exterior_insulation")
FLOOR_PLACES = ("above_floor_insulation", "below_floor_insulation")
INSULATION_PLACES = (
    *WALL_PLACES,
    *FLOOR_PLACES,
    "thermal_break",
    "vertical_skirt",
    "horizontal_skirt",
)


class Construction(Table, kw_only=True):
    """A foundation's wall, floor and insulation.

    Each insulation key takes one sheet or several. Where they overlap, the first is nearest to the
    wall or floor.
    """

    wall: Literal["concrete", "wood", "none"] | tuple[Layer, ...] = key(
        "`concrete`, `wood`, `none` for a slab-on-grade, or layers from inside to outside."
    )
    floor: Literal["concrete", "wood", "soil"] | tuple[Layer, ...] = key(
        "`concrete`, `wood`, `soil` for a bare crawl space, or layers from the top down.",
        default="concrete",
    )
    footing: Footing | None = key("A concrete strip under the wall, if any.", default=None)
    storey_above: StoreyAbove = key("The stub of framed wall on top.", default=StoreyAbove())
    interior_insulation: OnWall = key("On the inside of the wall.", default=None)
    exterior_insulation: OnWall = key("On the outside of the wall.", default=None)
    above_floor_insulation: OnFloor = key("On top of the floor.", default=None)
    below_floor_insulation: OnFloor = key("Under the floor.", default=None)
    thermal_break: Insulation | tuple[Insulation, ...] | None = key(
        "Between a floor and its wall, or on the outer edge of a slab.", default=None
    )
    vertical_skirt: Skirts = key("Down from the foot of the wall or slab.", default=None)
    horizontal_skirt: Skirts = key("Outwards from the wall or slab.", default=None)
    blocks: tuple[Block, ...] = key("Rectangles drawn over all else.", default=())
    slab_above_grade: float | None = key(
        "Raises the floor's top out of the ground. A wall then is a stem wall.",
        Range(0, 3, "m", (2, "inches")),
        default=None,
    )
    wall_below_floor: float | None = key(
        "Carries the wall down past the floor's underside, by default as far as that is raised.",
        Range(0, 10, "m"),
        default=None,
    )
    insulation_lap: float = key(
        "How far a slab's thermal break, or exterior insulation that reaches the wall's top, goes "
        "on up the wall above.",
        Range(0, 1, "m"),
        default=0.0,
    )

    def _check(self) -> None:
        if self.is_slab and any(map(self.sheets, WALL_PLACES)):
            raise InputError(
                "there is no wall to insulate; the edge of a slab takes a thermal_break or a skirt"
            )
        if self.wall_below_floor and self.is_slab:
            raise InputError('wall_below_floor needs a wall, such as wall = "concrete"')
        for place in INSULATION_PLACES:
            if (count := len(self._given(place))) > MAX_SHEETS:
                raise InputError(f"{place} has {count} sheets; the limit is {MAX_SHEETS}")
        if any(skirt.depth is not None for skirt in self._given("vertical_skirt")):
            raise InputError("vertical_skirt takes a length, not a depth")

    @property
    def wall_layers(self) -> tuple[Layer, ...]:
        return STANDARD_WALLS[self.wall] if isinstance(self.wall, str) else self.wall

    @property
    def floor_layers(self) -> tuple[Layer, ...]:
        return STANDARD_FLOORS[self.floor] if isinstance(self.floor, str) else self.floor

    @property
    def is_slab(self) -> bool:
        return not self.wall_layers

    def sheets(self, place: str) -> list[Any]:
        """The sheets under an insulation key, without those of RSI 0."""
        return [sheet for sheet in self._given(place) if sheet.rsi > 0]

    def _given(self, place: str) -> tuple[Any, ...]:
        given = getattr(self, place) or ()
        return given if isinstance(given, tuple) else (given,)

    @cached_property
    def insulation(self) -> dict[str, Insulation]:
        """The pieces that are there, by their key. Of several sheets, it has the best."""
        places = (place for place in INSULATION_PLACES if getattr(self, place))
        sheets = {place: self.sheets(place) for place in places}
        return {place: max(own, key=lambda s: s.rsi) for place, own in sheets.items() if own}

    def off_the_wall(self, height: float, depth: float) -> list[str]:
        """The keys of wall insulation whose depths miss a wall of this height and depth."""
        spans = (
            (place, sheet.span(depth - height, depth, depth))
            for place in WALL_PLACES
            for sheet in self.sheets(place)
        )
        return list(dict.fromkeys(place for place, (top, bottom) in spans if top == bottom))

    def with_rsi(self, rsi: float) -> Self:
        """Scale the insulation so that its best piece has `rsi`, and all keep their ratios."""
        largest = max((piece.rsi for piece in self.insulation.values()), default=1.0)
        scaled: dict[str, Any] = {}
        for place in self.insulation:
            sheets = tuple(replace(s, rsi=rsi * s.rsi / largest) for s in self.sheets(place))
            scaled[place] = sheets if len(sheets) > 1 else sheets[0]
        return replace(self, **scaled)


def whole_floor_rsi(construction: Construction, place: str) -> float:
    """Sum the m²K/W of the sheets above or below the floor that reach its middle."""
    return float(sum(sheet.rsi for sheet in construction.sheets(place) if sheet.width is None))
