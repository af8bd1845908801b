"""Each floor's surface temperature and heat flux, tile by tile, for a view of the building."""

import cmath
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from basesimp.description.case import Case
from basesimp.description.materials import Material
from basesimp.description.site_plan import Side, lines_of
from basesimp.year import HOUR_ENDS, OMEGA, Floats, held_hourly

from ..geometry.grid import nodes
from .drawn_foundation import DrawnFoundation
from .problem import SolidProblem
from .solution import Solution
from .temperatures import Snapshot, temperatures_at

# In m. A floor with no exposed edge is this far from one.
_FAR = 1e3


class FloorMap(NamedTuple):
    """The floor's °C and W/m² out of the room, for each tile. Both are NaN under a wall."""

    temperatures: Floats
    fluxes: Floats


def solid_floor_map(
    case: Case, solution: Solution, part: DrawnFoundation, distances: Floats, time: float
) -> FloorMap:
    """Map a floor from the cells under its tiles, at `distances` from the nearest exposed edge."""
    problem = solution.problem
    assert isinstance(problem, SolidProblem)
    places, heights = problem.under_tiles(part.index), problem.axes[-1]
    (values,) = temperatures_at(case, solution, part.index, places, [time])
    return _at_the_face(
        case, part, distances, nodes(heights)[places % (heights.size - 1)], values, time
    )


def swept_floor_map(
    case: Case, part: DrawnFoundation, state: Snapshot, distances: Floats
) -> FloorMap:
    """Map a floor from a section, by each tile's distance from the nearest exposed edge."""
    section = part.section()
    faces = np.array([section.floor_face(x) for x in -distances])
    rows = np.searchsorted(state.y, faces) - 1
    values = [
        np.interp(x, state.x, state.values[:, row]) for x, row in zip(-distances, rows, strict=True)
    ]
    levels = state.y[rows] + part.kind.grade
    return _at_the_face(case, part, distances, levels, np.array(values), state.time)


def nearest_sides(
    tiles: Sequence[shapely.Polygon], sides: Sequence[Side]
) -> tuple[Floats, list[int]]:
    """Each tile's distance (m) from the nearest of the sides, and that side's place."""
    if not sides:
        return np.full(len(tiles), _FAR), [0] * len(tiles)
    tree = shapely.STRtree(shapely.get_parts(lines_of(list(sides))))
    found, distances = tree.query_nearest(
        shapely.point_on_surface(tiles), return_distance=True, all_matches=False
    )
    return distances, found[1].tolist()


def _at_the_face(
    case: Case, part: DrawnFoundation, distances: Floats, levels: Floats, cells: Floats, time: float
) -> FloorMap:
    """Find the °C and flux at the floor's face from the cells at `levels`, a little under it."""
    section, film = part.site_section(), 1 / case.films.floor
    hourly = held_hourly(case.temperatures[part.room])
    swing = 2 * np.mean(hourly * np.exp(-1j * OMEGA * HOUR_ENDS))
    room = hourly.mean() + (swing * cmath.exp(1j * OMEGA * time)).real
    resistances = np.full(distances.size, np.nan)
    for tile, (x, level) in enumerate(zip(-distances, levels, strict=True)):
        face = section.floor_face(x)
        under, over = (section.region_at(x, y).fill for y in (level, face + 1e-6))
        if isinstance(under, Material) and not isinstance(over, Material):
            resistances[tile] = film + max(face - level, 0.0) / under.conductivity
    fluxes = (room - cells) / resistances
    return FloorMap(room - fluxes * film, fluxes)
