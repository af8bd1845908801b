"""The one RSI at which a system's piece of insulation is no better than a construction's.

A piece that covers part of a span counts by its mean conductance over all of it, as if the concrete
led heat freely to the bare part. That equivalent rises smoothly with the piece's RSI and its size.
"""

from itertools import pairwise
from typing import NamedTuple

from ..description.construction import (
    Construction,
    FloorInsulation,
    Insulation,
    Skirt,
    WallInsulation,
)
from .equations import Parameters

# In m²K/W: the films and the concrete, which are all that a bare part has.
_BARE = 0.2
# A bare wall loses about this many times more above grade, so a metre there counts as much longer.
_ABOVE_GRADE = 5.0
_OTHER_SIDE = {
    "interior_insulation": "exterior_insulation",
    "above_floor_insulation": "below_floor_insulation",
}
_OTHER_SIDE |= {second: first for first, second in _OTHER_SIDE.items()}


class Stretch(NamedTuple):
    """A stretch, from and to in m along the wall, floor or skirt, and the RSI there."""

    start: float
    end: float
    rsi: float


def stretch_of(piece: Insulation, sizes: Parameters[float]) -> Stretch:
    if isinstance(piece, WallInsulation):
        span = piece.span(sizes.depth - sizes.height, sizes.depth, sizes.depth)
        start, end = (depth * (_ABOVE_GRADE if depth < 0 else 1) for depth in span)
        return Stretch(start, end, piece.rsi)
    if isinstance(piece, FloorInsulation):
        middle = max(sizes.width / 2, 1.0)
        return Stretch(piece.inset, min(piece.inset + (piece.width or middle), middle), piece.rsi)
    return Stretch(0.0, piece.length if isinstance(piece, Skirt) else 1.0, piece.rsi)


class Piece(NamedTuple):
    """A system's sheet in its `place`. `behind` is the other side's place, if that has none."""

    place: str
    sheet: Insulation
    behind: str


def pieces_of(standard: Construction) -> dict[str, Piece]:
    """List a system's pieces by their places."""
    sheets = standard.insulation
    others = {place: _OTHER_SIDE.get(place, "") for place in sheets}
    return {
        place: Piece(place, sheet, "" if others[place] in sheets else others[place])
        for place, sheet in sheets.items()
    }


class Coverage:
    """Where a construction's sheets lie, at one size."""

    def __init__(self, construction: Construction, sizes: Parameters[float]) -> None:
        self._sizes = sizes
        self._stretches = {
            place: [stretch_of(sheet, sizes) for sheet in construction.sheets(place)]
            for place in construction.insulation
        }

    def equivalent_rsi(self, piece: Piece) -> float:
        """Find the even RSI in m²K/W that the construction has over a piece's stretch.

        What the construction has `behind` it counts too, up to as much again.
        """
        own = self._stretches.get(piece.place)
        if not own:
            return 0.0
        start, end, _ = stretch_of(piece.sheet, self._sizes)
        if end <= start:
            return 0.0
        behind = self._stretches.get(piece.behind, [])
        inner = {cut for stretch in own + behind for cut in stretch[:2] if start < cut < end}
        conductance = 0.0
        for low, high in pairwise([start, *sorted(inner), end]):
            first = _rsi_at(low, own)
            rsi = first + min(_rsi_at(low, behind), first)
            if not inner:
                return rsi
            conductance += (high - low) / (_BARE + rsi)
        return max((end - start) / conductance - _BARE, 0.0)


def _rsi_at(spot: float, stretches: list[Stretch]) -> float:
    return sum([rsi for start, end, rsi in stretches if start <= spot < end])
