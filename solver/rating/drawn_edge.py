"""The plain walls and floor of a section, read from its drawing and not from how it was typed.

Lengths are in m, and resistances in m²K/W without films.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

from basesimp.description.materials import Material

from ..geometry.section import INF, Region, Section
from ..geometry.shape import Shape, is_level

# In W/mK. Whatever conducts no better than this is insulation.
_INSULATING = 0.1
_NEAR = 1e-6


class Band(NamedTuple):
    """A stretch of the wall between two depths, or of the floor between two x, and its RSI."""

    start: float
    end: float
    rsi: float


class Crossing(NamedTuple):
    """The layers along a line through a wall or floor: where they start and end, and their RSI.

    `insulation` is that part of the RSI, and `core` is where the first other layer starts.
    """

    start: float
    end: float
    rsi: float = 0.0
    insulation: float = 0.0
    core: float = 0.0


def is_insulation(region: Region) -> bool:
    fill = region.fill
    return isinstance(fill, Material) and (
        fill.name == "insulation" or fill.conductivity <= _INSULATING
    )


class DrawnEdge:
    """A foundation's drawn edge, from which the layers of its wall and floor are read.

    A wall is crossed without the level sheets that meet it, and a floor without upright ones.
    """

    def __init__(self, shape: Shape) -> None:
        self._shape, self.regions = shape, tuple(shape.regions())
        upright = (r for r in self.regions if not (is_insulation(r) and is_level(r)))
        level = (r for r in self.regions if is_level(r) or not is_insulation(r))
        self._walls, self._floors = (
            Section((-INF, INF), (-INF, INF), tuple(regions)) for regions in (upright, level)
        )

    def wall_at(self, y: float) -> Crossing:
        cuts = sorted(self._walls.lines("x"))
        fills = [self._walls.region_at((a + b) / 2, y) for a, b in pairwise(cuts)]
        return _crossing(cuts, fills, -_NEAR) or Crossing(self._shape.inside_face, 0.0)

    def floor_at(self, x: float) -> Crossing:
        cuts, top = sorted(self._floors.lines("y")), self._shape.floor_top
        fills = [self._floors.region_at(x, (a + b) / 2) for a, b in pairwise(cuts)]
        return _crossing(cuts, fills, top) or Crossing(top, top, core=top)

    def wall_rows(self, top: float, bottom: float) -> list[tuple[float, float, Crossing]]:
        """The wall from one depth down to another: each stretch's depths, and its layers."""
        depths = _between(top, bottom, [-y for y in self._walls.lines("y")])
        return [(high, low, self.wall_at(-(high + low) / 2)) for high, low in pairwise(depths)]

    def floor_bands(self, middle: float, edge: float) -> list[Band]:
        """List the floor's bands from middle to edge, all with the middle's structure."""
        plain = self.floor_at(middle)
        bands = [
            Band(a, b, plain.rsi - plain.insulation + self.floor_at((a + b) / 2).insulation)
            for a, b in pairwise(_between(middle, edge, list(self._floors.lines("x"))))
        ]
        return joined(bands)

    def sheets_outside(self, below: float) -> list[Region]:
        """The insulation beyond the structure. Of upright sheets, only what is under this y."""
        sheets = []
        for region in (r for r in self.regions if is_insulation(r) and r.x[1] > _NEAR):
            top = min(region.y[1], 0.0 if is_level(region) else below)
            if region.y[0] < top - _NEAR:
                # The ground's own surface covers what is above grade.
                y = region.y if top == 0 else (region.y[0], top)
                sheets.append(replace(region, x=(max(region.x[0], 0.0), region.x[1]), y=y))
        return sheets


def joined(bands: Sequence[Band]) -> list[Band]:
    runs = (list(run) for _, run in groupby(bands, key=lambda band: round(band.rsi, 9)))
    return [run[0]._replace(end=run[-1].end) for run in runs]


def _between(low: float, high: float, lines: list[float]) -> list[float]:
    if high - low < _NEAR:
        return []
    inner = sorted({round(line, 9) for line in lines if low + _NEAR < line < high - _NEAR})
    return [low, *inner, high]


def _crossing(cuts: list[float], regions: list[Region], through: float) -> Crossing | None:
    """Measure the unbroken run of materials that reaches the position `through`."""
    spans = [
        span for span in zip(pairwise(cuts), regions, strict=True) if span[0][1] - span[0][0] > 1e-9
    ]
    for is_solid, run in groupby(spans, key=lambda span: isinstance(span[1].fill, Material)):
        layers = list(run)
        start, end = layers[0][0][0], layers[-1][0][1]
        if is_solid and start - 1e-9 <= through <= end + 1e-9:
            rsi = insulation = 0.0
            for (low, high), region in layers:
                assert isinstance(region.fill, Material)
                rsi += (own := (high - low) / region.fill.conductivity)
                insulation += own if is_insulation(region) else 0.0
            core = next((span[0] for span, region in layers if not is_insulation(region)), end)
            return Crossing(start, end, rsi, insulation, core)
    return None
