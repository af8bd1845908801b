"""A cross-section as rectangles painted over each other.

x runs outwards from the outer face of the wall and y upwards from grade, both in m.
"""

import math
from dataclasses import dataclass, replace

from basesimp.description.materials import Material

INF = math.inf


@dataclass(frozen=True)
class Boundary:
    """A kind of surface, and the resistance (m²K/W) between it and the temperature beyond.

    `owner` tells the same kind of surface in different foundations apart.
    """

    name: str
    resistance: float = 0.0
    owner: int = 0


@dataclass(frozen=True)
class Space:
    """Air or water, at a known temperature. A boundary of None is adiabatic.

    Faces that look up, and lie no higher than `base_level`, take `base`. The others take `sides`.
    """

    sides: Boundary | None
    base: Boundary | None
    base_level: float = INF


VOID = Space(None, None)
Fill = Material | Space


@dataclass(frozen=True)
class Region:
    """A rectangle of one fill. The grid is refined towards the edges of a `detailed` one."""

    x: tuple[float, float]
    y: tuple[float, float]
    fill: Fill
    detailed: bool = True


@dataclass(frozen=True)
class Section:
    """A vertical section through a foundation and its ground, drawn as regions.

    Later regions cover earlier ones. The outer edges `x` and `y` are adiabatic. `base` is the
    underside of the wall or footing: from x, to x, and its y. `levels` are more horizontal grid
    lines, and `joints` the x at which one room's floor meets another's. `floor` is the y of the
    floor's underside and top, and `heated_level` that of its heated layer. `grade` is the y of the
    ground's surface.
    """

    x: tuple[float, float]
    y: tuple[float, float]
    regions: tuple[Region, ...]
    base: tuple[float, float, float] = (0.0, 0.0, 0.0)
    levels: tuple[float, ...] = ()
    joints: tuple[float, ...] = ()
    floor: tuple[float, float] = (0.0, 0.0)
    heated_level: float | None = None
    refines_levels: bool = True
    grade: float = 0.0

    def raised(self, by: float) -> "Section":
        """Add `by` m to every y."""

        def moved(region: Region) -> Region:
            fill = region.fill
            if isinstance(fill, Space):
                fill = replace(fill, base_level=fill.base_level + by)
            return replace(region, y=(region.y[0] + by, region.y[1] + by), fill=fill)

        return replace(
            self,
            y=(self.y[0] + by, self.y[1] + by),
            regions=tuple(map(moved, self.regions)),
            base=(*self.base[:2], self.base[2] + by),
            floor=(self.floor[0] + by, self.floor[1] + by),
            heated_level=None if self.heated_level is None else self.heated_level + by,
            grade=self.grade + by,
        )

    def region_at(self, x: float, y: float) -> Region:
        covering = (r for r in self.regions[::-1] if r.x[0] <= x < r.x[1] and r.y[0] <= y < r.y[1])
        return next(covering, Region(self.x, self.y, VOID))

    def floor_face(self, x: float) -> float:
        """The y of the floor's top at this x, with any sheet that lies on it."""
        y = self.floor[1]
        while isinstance((region := self.region_at(x, y + 1e-6)).fill, Material):
            if region.y[1] - region.y[0] > region.x[1] - region.x[0]:
                break
            y = region.y[1]
        return y

    def lines(self, axis: str) -> dict[float, bool]:
        """Where regions end along `x` or `y`, and whether the grid is refined there."""
        heated = () if self.heated_level is None else (self.heated_level,)
        lines = dict.fromkeys((*self.levels, *heated) if axis == "y" else (), False)
        refines = self.refines_levels or axis == "x"
        for region in self.regions:
            for position in filter(math.isfinite, getattr(region, axis)):
                lines[position] = lines.get(position, False) or (region.detailed and refines)
        return lines
