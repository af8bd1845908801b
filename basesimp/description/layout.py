"""A construction in the words of the system table, and the way from one to the other."""

from dataclasses import dataclass, fields
from typing import Any

from ..errors import check_choice, check_range
from .construction import (
    Construction,
    FloorInsulation,
    Insulation,
    Skirt,
    StoreyAbove,
    WallInsulation,
)

WALL_EXTENTS = {
    "none": "",
    "full": "over its full height",
    "to_0.2_above_floor": "from the top to 0.2 m above the floor",
    "to_0.6_below_grade": "from the top to 0.6 m below grade",
    "overlap": "from the top to `overlap` below grade",
    "below_grade": "below grade",
}
WORDS = {
    "kind": ("basement", "slab"),
    "wall": ("concrete", "wood", ""),
    "floor": ("concrete", "wood"),
    "interior_insulation": tuple(WALL_EXTENTS),
    "exterior_insulation": tuple(WALL_EXTENTS),
    "floor_insulation": ("none", "above", "below"),
    "skirt": ("none", "vertical", "horizontal", "both"),
    "veneer": ("any", "brick", "non_brick"),
}
# Insulation under a slab-on-grade starts this far from the edge unless it is `under_footing`.
SLAB_EDGE_INSET = 0.25


@dataclass(frozen=True)
class Layout:
    """The construction columns of a system. `floor_insulation_extent` is m; None is all of it."""

    kind: str
    wall: str
    floor: str
    interior_insulation: str
    exterior_insulation: str
    floor_insulation: str
    floor_insulation_extent: float | None
    under_footing: bool
    thermal_break: bool
    skirt: str
    veneer: str

    def __post_init__(self) -> None:
        for name, choices in WORDS.items():
            check_choice(name, getattr(self, name), choices)
        check_range("floor_insulation_extent", self.floor_insulation_extent, "m", 0.01, 1000)

    @property
    def is_slab(self) -> bool:
        return self.kind == "slab"

    @property
    def is_insulated(self) -> bool:
        places = (self.interior_insulation, self.exterior_insulation, self.floor_insulation)
        return self.thermal_break or set(places) | {self.skirt} != {"none"}

    def in_words(self) -> str:
        """Describe it, as in 'concrete basement; wall insulated inside over its full height'."""
        if self.is_slab or self.wall == self.floor:
            parts = [f"{self.floor} {self.kind}"]
        else:
            parts = [f"basement with {self.wall} walls and a {self.floor} floor"]
        sides = {"inside": self.interior_insulation, "outside": self.exterior_insulation}
        if wall := [f"{side} {WALL_EXTENTS[to]}" for side, to in sides.items() if to != "none"]:
            parts.append("wall insulated " + " and ".join(wall))
        if self.floor_insulation != "none":
            width = self.floor_insulation_extent
            extent = "the whole floor" if width is None else f"a {width:g} m strip at the edge"
            footing = ", footing included" if self.under_footing else ""
            parts.append(f"insulation {self.floor_insulation} {extent}{footing}")
        if self.thermal_break:
            parts.append("thermal break at the floor's edge")
        if self.skirt != "none":
            parts.append(self.skirt.replace("both", "vertical and horizontal") + " skirt")
        if not self.is_insulated:
            parts.append("no insulation")
        if self.veneer != "any":
            parts.append(("brick" if self.veneer == "brick" else "no brick") + " standing on it")
        return "; ".join(parts)

    def construction(self, rsi: float, overlap: float = 0.0) -> Construction:
        """The construction with standard sizes, and the same RSI (m²K/W) in every piece."""
        on_wall = {
            "none": None,
            "full": WallInsulation(rsi),
            "to_0.2_above_floor": WallInsulation(rsi, floor_gap=0.2),
            "to_0.6_below_grade": WallInsulation(rsi, to_depth=0.6),
            "overlap": WallInsulation(rsi, to_depth=overlap),
            "below_grade": WallInsulation(rsi, from_depth=0.0),
        }
        parts: dict[str, Any] = {
            "wall": "none" if self.is_slab else self.wall,
            "floor": self.floor,
            "storey_above": StoreyAbove("brick" if self.veneer == "brick" else "non_brick"),
            "interior_insulation": on_wall[self.interior_insulation],
            "exterior_insulation": on_wall[self.exterior_insulation],
        }
        if self.floor_insulation != "none":
            clear = self.is_slab and self.floor_insulation == "below" and not self.under_footing
            parts[f"{self.floor_insulation}_floor_insulation"] = FloorInsulation(
                rsi, width=self.floor_insulation_extent, inset=SLAB_EDGE_INSET if clear else 0.0
            )
        if self.thermal_break:
            parts["thermal_break"] = Insulation(rsi)
        for direction in ("vertical", "horizontal"):
            if self.skirt in (direction, "both"):
                parts[f"{direction}_skirt"] = Skirt(rsi)
        return Construction(**parts)


LAYOUT_COLUMNS = tuple(column.name for column in fields(Layout))
