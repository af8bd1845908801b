"""A foundation's construction, as a case file's table."""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from basesimp.description.construction import StoreyAbove

from ..model.faces import Face
from ..model.idf_file import Document
from ..model.layers import Finish, HostLayer, layers_of, layers_over_source

Table = dict[str, Any]
# In m.
THINNEST_BLOCK = 0.002


class Deepest(NamedTuple):
    """How deep the foundations reach, in m.

    `foot` is the wall's or floor's underside below grade. `block` is the bottom of Kiva's lowest
    block, which EnergyPlus counts from the wall's top when it places the base of the ground.
    """

    foot: float
    block: float


@dataclass
class Details:
    """How one stretch of a foundation's edge is built.

    `keys` go in the foundation's table and `built` in its construction. Lengths are in m.

    `finish` is that of the concrete above grade. Kiva's wall goes on `below_floor` past the floor's
    underside, and its `lowest_block` ends that far below the wall's top.
    """

    keys: Table = field(default_factory=dict)
    built: Table = field(default_factory=dict)
    notes: list[str] = field(default_factory=list, compare=False)
    finish: Finish = field(default=Finish(), compare=False)
    below_floor: float = field(default=0.0, compare=False)
    lowest_block: float = field(default=-math.inf, compare=False)

    @property
    def foot(self) -> float:
        """The depth below grade of the wall's or the floor's underside."""
        return self.depth + thickness_of(self.built["floor"]) + self.below_floor

    @property
    def depth(self) -> float:
        """The depth of the floor's top below grade, which is negative above it."""
        return float(self.keys.get("depth", 0.0) - self.built.get("slab_above_grade", 0.0))

    @property
    def above_grade(self) -> float:
        """The height of the wall or the slab's edge that is in the open air."""
        return float(max(self.keys.get("height", 0.0) - self.depth, 0.0))

    def set_depth(self, depth: float) -> None:
        self.keys.pop("depth", None)
        self.built.pop("slab_above_grade", None)
        if depth < 0:
            self.built["slab_above_grade"] = -depth
        else:
            self.keys["depth"] = depth + 0.0

    @property
    def is_slab(self) -> bool:
        return bool(self.built["wall"] == "none")

    @property
    def wall_thickness(self) -> float:
        if self.is_slab:
            return float(self.built.get("storey_above", {}).get("thickness", StoreyAbove.thickness))
        return thickness_of(self.built["wall"])

    def drawn(self, layer: HostLayer) -> Table:
        """The layer's table, with a note where it does not keep the layer as it is."""
        table, name = layer_table(layer), layer.material or "a layer"
        resistance = table["thickness"] / table["conductivity"]
        changes = []
        if not layer.thickness:
            changes.append(f"{name} has no thickness, and is drawn {table['thickness']:g} m thick")
        if resistance > 1.01 * layer.resistance:
            changes.append(f"{name} is given a conductivity of only {table['conductivity']:g} W/mK")
        self.notes += [change for change in changes if change not in self.notes]
        return table

    def add_block(
        self, layer: HostLayer, x: tuple[float, float], depth: tuple[float, float]
    ) -> None:
        if round(min(x[1] - x[0], depth[1] - depth[0]), 4) >= THINNEST_BLOCK:
            properties = {k: v for k, v in self.drawn(layer).items() if k != "thickness"}
            spans = {
                "x": [round(v, 4) + 0.0 for v in x],
                "depth": [round(v, 4) + 0.0 for v in depth],
            }
            self.built.setdefault("blocks", []).append(spans | properties)

    def add_outside(self, sheet: Table, depth: float) -> None:
        """Add upright insulation on the outer face, from the top to `depth` below grade."""
        if self.is_slab:
            self.built["thermal_break"] = sheet
        else:
            self.built["exterior_insulation"] = sheet | {"to_depth": depth}
        if depth - self.foot >= 0.01:
            self.built["vertical_skirt"] = sheet | {"length": round(depth - self.foot, 3)}


def source_depth(document: Document, floor: Face) -> float:
    """Find the heat source's depth in m below the floor's top, or 0 where there is none."""
    over = layers_of(document, floor.construction)[
        : layers_over_source(document, floor.construction)
    ]
    return thickness_of([layer_table(layer) for layer in over])


def layer_table(layer: HostLayer) -> Table:
    """Turn a host's layer into a case's table.

    A layer without mass gets 1 cm. Resistance and heat capacity are kept at any thickness.
    """
    thickness = round(min(max(layer.thickness or 0.01, 0.001), 3), 4)
    return {
        "thickness": thickness,
        "conductivity": float(f"{min(thickness / layer.resistance, 500):.5g}"),
        "density": round(min(max(layer.capacity / thickness / 1000, 1), 20_000), 1),
        "specific_heat": 1000.0,
    }


def thickness_of(layers: list[Table]) -> float:
    return round(float(sum(layer["thickness"] for layer in layers)), 4)
