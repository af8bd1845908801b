"""The hand formulas of ISO 13370, taken at second hand.

Lengths are in m, conductivities in W/mK, resistances in m²K/W without films, and U-values in W/m²K.
An equivalent thickness is that of soil which has the same resistance.
"""

import math
from typing import NamedTuple

from ..year import YEAR

# Surface resistances, from ISO 6946.
FLOOR_FILM, WALL_FILM, OUTSIDE_FILM = 0.17, 0.13, 0.04


class Periodic(NamedTuple):
    """The W of loss for each K of an annual swing indoors and outdoors.

    The loss leads the indoor swing, and lags the outdoor one, by the months given.
    """

    internal: float | None
    external: float
    lead_months: float | None
    lag_months: float | None

    def times(self, share: float) -> "Periodic":
        internal = None if self.internal is None else share * self.internal
        return self._replace(internal=internal, external=share * self.external)


def floor_thickness(conductivity: float, resistance: float, wall_thickness: float) -> float:
    """Find a floor's equivalent thickness, d = w + k·(Rsi + Rf + Rse)."""
    return wall_thickness + conductivity * (FLOOR_FILM + resistance + OUTSIDE_FILM)


def wall_thickness(conductivity: float, resistance: float) -> float:
    """Find a wall's equivalent thickness, dw = k·(Rsi + Rw + Rse)."""
    return conductivity * (WALL_FILM + resistance + OUTSIDE_FILM)


def floor_u_value(conductivity: float, breadth: float, thickness: float, depth: float = 0) -> float:
    """Find the U-value of a slab, or of a basement's floor at `depth`.

    `breadth` is 2·area/exposed perimeter.
    """
    d = thickness + depth / 2
    if d >= breadth:
        return conductivity / (0.457 * breadth + d)
    return 2 * conductivity * math.log1p(math.pi * breadth / d) / (math.pi * breadth + d)


def wall_u_value(conductivity: float, depth: float, floor: float, wall: float) -> float:
    """Find a buried wall's U-value. `floor` and `wall` are their equivalent thicknesses."""
    least = min(floor, wall)
    spread = math.log1p(depth / wall) / depth if depth else 1 / wall
    return 2 * conductivity / math.pi * (1 + 0.5 * least / (least + depth)) * spread


def edge_psi(
    conductivity: float, thickness: float, extent: float, resistance: float, sheet: float = 0.0
) -> float:
    """The negative W/mK of a slab's edge insulation, which is itself `sheet` m thick.

    `extent` is the width of a horizontal piece, or twice the depth of a vertical one.
    """
    added = max(conductivity * resistance - sheet, 0.0)
    spreads = math.log1p(extent / thickness) - math.log1p(extent / (thickness + added))
    return -conductivity / math.pi * spreads


def penetration_depth(conductivity: float, heat_capacity: float) -> float:
    """δ of the annual wave. `heat_capacity` is in J/m³K."""
    return math.sqrt(YEAR * conductivity / (math.pi * heat_capacity))


def periodic_slab(
    conductivity: float, penetration: float, area: float, perimeter: float, thickness: float
) -> Periodic:
    """Find the periodic coefficients of a slab without edge insulation."""
    ratio = penetration / thickness
    return Periodic(
        area * conductivity / thickness * math.sqrt(2 / ((1 + ratio) ** 2 + 1)),
        0.37 * perimeter * conductivity * math.log1p(ratio),
        1.5 - 6 / math.pi * math.atan(1 / (1 + ratio)),
        1.5 - 0.42 * math.log1p(ratio),
    )


def periodic_basement(
    conductivity: float,
    penetration: float,
    perimeter: float,
    depth: float,
    floor: float,
    wall: float,
) -> Periodic:
    """Find a basement's external periodic coefficient.

    No source that we could open gives the others.
    """
    reached = math.exp(-depth / penetration)
    spread = reached * math.log1p(penetration / floor)
    spread += 2 * (1 - reached) * math.log1p(penetration / wall)
    return Periodic(None, 0.37 * perimeter * conductivity * spread, None, None)
