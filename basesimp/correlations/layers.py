"""Layers of a wall or floor, as the standard wall or floor with insulation on either side."""

from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from ..description.construction import (
    STANDARD_FLOORS,
    STANDARD_WALLS,
    Construction,
    FloorInsulation,
    Insulation,
    Layer,
    WallInsulation,
)
from ..description.ranges import MAX_RSI

# Layers that conduct less than this (W/mK) are nearer to wood than to concrete.
_WOOD_BELOW = 0.45
# In m²K/W. So little is only rounding.
_NOTHING = 1e-6


class _Split(NamedTuple):
    """The structure's kind, and the m²K/W before it, beyond the standard in it, and after it."""

    kind: str
    before: float
    within: float
    after: float


def _split(layers: tuple[Layer, ...], standards: dict[str, tuple[Layer, ...]]) -> _Split:
    """Split layers around the structure, which is the layer that stores most heat."""
    place = max(
        range(len(layers)), key=lambda n: layers[n].thickness * layers[n].properties.heat_capacity
    )
    kind = "wood" if layers[place].properties.conductivity < _WOOD_BELOW else "concrete"
    before, after = (
        sum(x.resistance for x in side) for side in (layers[:place], layers[place + 1 :])
    )
    return _Split(
        kind, before, max(layers[place].resistance - standards[kind][0].resistance, 0), after
    )


def without_layers(construction: Construction) -> Construction:
    """The same resistances in the only terms that the correlations have."""
    if isinstance(construction.wall, str) and isinstance(construction.floor, str):
        return construction
    return _without_layers(construction)


@lru_cache(maxsize=256)
def _without_layers(construction: Construction) -> Construction:
    keys: dict[str, Any] = {
        "wall": construction.wall or "none",
        "floor": construction.floor or "soil",
    }
    added: dict[str, Insulation] = {}
    if not isinstance(keys["wall"], str):
        keys["wall"], inside, within, outside = _split(construction.wall_layers, STANDARD_WALLS)
        # A wall's layers run on down past the floor's edge.
        added["thermal_break"] = Insulation(min(inside + within, MAX_RSI))
        added["interior_insulation"] = WallInsulation(min(inside + within, MAX_RSI))
        added["exterior_insulation"] = WallInsulation(min(outside, MAX_RSI))
    if not isinstance(keys["floor"], str):
        keys["floor"], above, within, below = _split(construction.floor_layers, STANDARD_FLOORS)
        added["above_floor_insulation"] = FloorInsulation(min(above + within, MAX_RSI))
        added["below_floor_insulation"] = FloorInsulation(min(below, MAX_RSI))
    for place, layer in added.items():
        if layer.rsi > _NOTHING:
            keys[place] = _joined(layer, construction.sheets(place))
    return replace(construction, **keys)


def _joined(layer: Insulation, sheets: list[Insulation]) -> Insulation | tuple[Insulation, ...]:
    """Merge into the layer the sheets that cover all that it does, and keep the others apart."""
    whole = [s for s in sheets if replace(s, rsi=layer.rsi, thickness=None) == layer]
    layer = replace(layer, rsi=min(layer.rsi + sum(sheet.rsi for sheet in whole), MAX_RSI))
    others = [sheet for sheet in sheets if sheet not in whole]
    return (layer, *others) if others else layer
