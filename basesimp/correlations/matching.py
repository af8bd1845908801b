"""The NRCan system that is nearest to a described construction."""

import math
from dataclasses import dataclass
from functools import lru_cache

from ..description.construction import Construction, FloorInsulation, WallInsulation
from ..description.layout import SLAB_EDGE_INSET, WALL_EXTENTS, Layout
from ..description.systems import NRCAN, System, builtin_systems
from .layers import without_layers

# A piece with less RSI than this (m²K/W) is a finish, such as drywall or a carpet.
_FINISH_BELOW = 0.3


@dataclass(frozen=True)
class Match:
    """A system with the one RSI (m²K/W) and the overlap (m) that stand in for the construction."""

    system: System
    rsi: float
    overlap: float


def nearest_system(construction: Construction, height: float, depth: float) -> Match:
    """Match first on where the insulation lies, then on materials and details.

    The RSI is the mean over the pieces that the system has, weighted by the metres of section that
    each covers. Floor insulation counts for its outer metre, where its heat leaves.

    Args:
        construction: What is built.
        height: From the floor to the top of the wall, from 0 to 30 m.
        depth: Of the floor below grade, in m, and for a basement at most `height`.

    Returns:
        The `system`, with the `rsi` (m²K/W) and `overlap` (m) to give it.
    """
    construction = without_layers(construction)
    layout = layout_of(construction, height, depth)
    system = _nearest(layout)
    if not system.layout.is_insulated:
        return Match(system, 0.0, 0.0)
    kept = places_of(system.layout)
    pieces = main_pieces(construction, height, depth)
    weights = {}
    for place in [place for place in pieces if place in kept] or list(pieces):
        piece = construction.insulation[place]
        if isinstance(piece, WallInsulation):
            top, bottom = piece.span(depth - height, depth, depth)
            weights[place] = max(bottom - top, 0.01)
        elif isinstance(piece, FloorInsulation):
            weights[place] = min(piece.width or 1.0, 1.0)
        else:
            weights[place] = getattr(piece, "length", 0.1)
    rsi = sum(pieces[place] * weight for place, weight in weights.items()) / sum(weights.values())
    inside = construction.insulation.get("interior_insulation")
    overlap = 0.0
    if isinstance(inside, WallInsulation) and system.layout.interior_insulation == "overlap":
        overlap = max(inside.span(depth - height, depth, depth)[1], 0.0)
    return Match(system, rsi, overlap)


@lru_cache(maxsize=1024)
def places_of(layout: Layout) -> frozenset[str]:
    """The insulation keys that the layout has a piece under."""
    return frozenset(layout.construction(1.0).insulation)


def main_pieces(construction: Construction, height: float, depth: float) -> dict[str, float]:
    """Give the RSI of each main piece. Finishes count only where there is nothing better."""
    absent = construction.off_the_wall(height, depth)
    pieces = {p: piece.rsi for p, piece in construction.insulation.items() if p not in absent}
    least = min(_FINISH_BELOW, max(pieces.values(), default=0.0))
    return {place: rsi for place, rsi in pieces.items() if rsi >= least}


def layout_of(construction: Construction, height: float, depth: float) -> Layout:
    """The construction in the table's words."""
    pieces = {
        place: construction.insulation[place] for place in main_pieces(construction, height, depth)
    }
    inside, outside = (
        _wall_extent(pieces.get(f"{side}_insulation"), height, depth)
        for side in ("interior", "exterior")
    )
    if outside == "below_grade" and inside not in ("none", "below_grade"):
        inside = "overlap"
    sheets = {
        side: sheet
        for side in ("above", "below")
        if isinstance(sheet := pieces.get(f"{side}_floor_insulation"), FloorInsulation)
    }
    side = max(sheets, key=lambda side: sheets[side].rsi, default="none")
    skirts = [way for way in ("vertical", "horizontal") if f"{way}_skirt" in pieces]
    slab, (wall, floor, veneer) = construction.is_slab, materials_of(construction)
    return Layout(
        kind="slab" if slab else "basement",
        wall=wall,
        floor=floor,
        interior_insulation=inside,
        exterior_insulation=outside,
        floor_insulation=side,
        floor_insulation_extent=sheets[side].width if sheets else None,
        under_footing=slab and side == "below" and sheets[side].inset < SLAB_EDGE_INSET / 2,
        thermal_break="thermal_break" in pieces,
        skirt="both" if len(skirts) == 2 else next(iter(skirts), "none"),
        veneer=veneer,
    )


def materials_of(construction: Construction) -> tuple[str, str, str]:
    """The wall, the floor and the veneer, in the table's words."""
    plain = without_layers(construction)
    return (
        "" if plain.is_slab else str(plain.wall),
        "wood" if plain.floor == "wood" else "concrete",
        "brick" if construction.storey_above.veneer == "brick" else "non_brick",
    )


def _wall_extent(piece: object, height: float, depth: float) -> str:
    if not isinstance(piece, WallInsulation):
        return "none"
    top = depth - height
    spans = {
        "full": (top, depth),
        "to_0.2_above_floor": (top, depth - 0.2),
        "to_0.6_below_grade": (top, min(0.6, depth)),
        "below_grade": (0.0, depth),
    }
    span = piece.span(top, depth, depth)
    return min(spans, key=lambda word: math.dist(spans[word], span))


# The share of a typical wall's top, middle and foot that each extent covers.
_COVER = dict(
    zip(
        WALL_EXTENTS,
        [(0, 0, 0), (1, 1, 1), (1, 1, 0.8), (1, 1, 0), (1, 0.5, 0), (0, 1, 1)],
        strict=True,
    )
)


def _mismatch(wanted: Layout, offered: Layout) -> float:
    """Score how unlike two layouts are, by rough weights for each difference's effect on loss."""

    def cover(layout: Layout) -> tuple[list[float], list[float], list[float]]:
        """How much of each band has any insulation, how many sheets, and each side's own."""
        inside, outside = _COVER[layout.interior_insulation], _COVER[layout.exterior_insulation]
        bands = list(zip(inside, outside, strict=True))
        return [max(band) for band in bands], [sum(band) for band in bands], [*inside, *outside]

    def floor_cover(layout: Layout) -> float:
        width = min(layout.floor_insulation_extent or 3.0, 3.0)
        return 0.0 if layout.floor_insulation == "none" else math.sqrt(width / 3)

    def is_bare(layout: Layout) -> bool:
        """Tell whether a basement's wall, or all of a slab, has no insulation.

        No other piece may stand in for a wall's insulation, since the wall would get its RSI.
        """
        return not (layout.is_insulated if layout.is_slab else any(cover(layout)[0]))

    def apart(first: list[float], second: list[float]) -> float:
        return sum(abs(a - b) for a, b in zip(first, second, strict=True))

    covered, sheets, sides = map(apart, cover(wanted), cover(offered))
    # Without a break, heat bypasses such insulation through the floor's edge. In NRCan's own rows
    # (BCIB_2 and BCIB_5 against BCIN_1) the break saves more than a strip under the floor.
    bypassed = (wanted.interior_insulation, wanted.exterior_insulation) == ("full", "none")
    return (
        1000 * (wanted.kind != offered.kind)
        + 7 * covered
        + 100 * (is_bare(wanted) != is_bare(offered))
        + 3 * sheets
        + 1.5 * sides
        + 10 * abs(floor_cover(wanted) - floor_cover(offered))
        + 2 * (wanted.floor_insulation != offered.floor_insulation)
        + 6 * (wanted.wall != offered.wall)
        + 2 * (wanted.floor != offered.floor)
        + 3 * (wanted.skirt != offered.skirt)
        + 1 * (wanted.skirt == "both" and offered.skirt != "vertical")
        + (7 if bypassed else 1.2) * (wanted.thermal_break != offered.thermal_break)
        + 0.8 * (wanted.under_footing != offered.under_footing)
        + 0.5 * (wanted.veneer != offered.veneer.replace("any", "non_brick"))
    )


@lru_cache(maxsize=1024)
def _nearest(layout: Layout) -> System:
    # Only NRCan's rows compete, so that adding systems never changes a stored case's result.
    candidates = (system for system in builtin_systems() if system.source == NRCAN)
    return min(candidates, key=lambda system: _mismatch(layout, system.layout))
