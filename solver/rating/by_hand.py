"""A junction by the formulas of ISO 13370."""

from typing import NamedTuple

from basesimp.correlations import iso13370
from basesimp.description.materials import Material
from basesimp.description.site import annual_mean

from ..geometry.shape import is_level
from .junction import Junction


class ByHand(NamedTuple):
    """ISO 13370's U-values in W/m²K and steady W/K. `notes` say what its formulas miss."""

    u_value: float
    wall_u_value: float | None
    steady: float
    periodic: iso13370.Periodic
    notes: list[str]


def by_hand(junction: Junction, face: float) -> ByHand:
    """Apply ISO 13370 to the plan measured to the x of the wall's inside or outside `face`."""
    soil, depth, (area, perimeter) = junction.part.case.soil, junction.depth, junction.plan_at(face)
    k, breadth = annual_mean(soil.conductivity), 2 * area / perimeter
    notes = ["ISO 13370's formulas take the top soil for all of it"] if soil.layers else []
    floor = iso13370.floor_thickness(k, junction.floor.rsi, junction.wall_thickness)
    penetration = iso13370.penetration_depth(k, soil.density * soil.specific_heat)
    u_value, edges = iso13370.floor_u_value(k, breadth, floor, depth), _edge_pieces(junction)
    if not (bands := junction.wall_bands(0.0, depth)):
        if edges:
            # Of several pieces, the standard counts the one that saves most.
            u_value += 2 * min(iso13370.edge_psi(k, floor, *edge) for edge in edges) / breadth
            notes.append("ISO 13370's periodic formulas here leave out the edge insulation")
        periodic = iso13370.periodic_slab(k, penetration, area, perimeter, floor)
        return ByHand(u_value, None, area * u_value, periodic, notes)
    if edges or len(bands) > 1:
        notes.append("ISO 13370's formulas count only what covers a basement's whole wall or floor")
    wall = iso13370.wall_thickness(k, min(band.rsi for band in bands))
    wall_u_value = iso13370.wall_u_value(k, depth, floor, wall)
    periodic = iso13370.periodic_basement(k, penetration, perimeter, depth, floor, wall)
    steady = area * u_value + depth * perimeter * wall_u_value
    return ByHand(u_value, wall_u_value, steady, periodic, notes)


def _edge_pieces(junction: Junction) -> list[tuple[float, float]]:
    """Each piece's extent in m, which is twice the depth of a vertical one, and its RSI."""
    whole = junction.floor.rsi
    pieces = [
        (b.end - b.start, b.rsi - whole) for b in junction.floor_bands if b.rsi > whole + 1e-9
    ]
    for sheet in junction.edge_insulation:
        assert isinstance(sheet.fill, Material)
        (left, right), (bottom, top) = sheet.x, sheet.y
        extent, thickness = (
            (right - left, top - bottom) if is_level(sheet) else (-2 * bottom, right - left)
        )
        pieces.append((extent, thickness / sheet.fill.conductivity))
    return pieces
