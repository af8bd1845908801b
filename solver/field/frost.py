"""Frost figures that are safe to design by: in open ground, and under an outside corner.

The default ground surface allows for snow, and a section has no corner, so both understate frost.
"""

from dataclasses import replace
from functools import cache, partial

import numpy as np

from basesimp.description.case import Case
from basesimp.description.climate import Climate
from basesimp.description.site import Soil, Surface
from basesimp.dynamics.assessment import DesignFrost
from basesimp.dynamics.model import Keep
from basesimp.year import DAY

from ..geometry.drawing import GROUND, WATER, soil_regions
from ..geometry.grid import Grading
from ..geometry.mesh import section_mesh
from ..geometry.section import INF, Boundary, Region, Section, Space
from ..linear.drawn_foundation import drawn_kinds
from ..numerics.network import assemble
from .conditions import Schedule, Surroundings
from .conduction import Conduction
from .corner import coldest_under_corner
from .engine import cells_of, without_rooms
from .gauges import Gauges
from .periodic import periodic_year

# In m: the depth of the default base, and even rows where a freezing front needs them.
_COLUMN = float(Soil().water_table)
_FINE_ROWS = tuple(np.arange(-0.1, -5, -0.05).round(2).tolist())
_GRADING = Grading(0.02, 0.3)


def design_frost(case: Case, keep: Keep) -> DesignFrost:
    case = without_rooms(case)
    # Paving is cleared of snow, and that is where frost goes deepest.
    snow = 0.0 if case.surface.paving else case.surface.snow_depth
    surface = Surface("air", snow, case.surface.snow_conductivity)
    soil, climate = case.soil, case.climate
    around = Surroundings(soil, case.films, surface)
    inputs = "open ground", around, climate
    depth = keep(float, inputs, partial(open_ground_frost, around, climate))
    exposed = [index for index, one in enumerate(case.foundations) if one.exposed_share]
    bare = replace(case, surface=Surface("air"))
    corners = (coldest_under_corner(part, keep) for n in exposed for part in drawn_kinds(bare, n))
    return DesignFrost(depth, min(corners, default=None), snow == "weather" or bool(np.any(snow)))


def open_ground_frost(surroundings: Surroundings, climate: Climate) -> float:
    """The year's deepest frost in m, far from the building and in shade.

    As in Berggren's formula, the deep ground is at the air's mean. No groundwater warms it.
    """
    soil = replace(
        surroundings.soil,
        water_table=surroundings.soil.adiabatic_depth or surroundings.soil.water_table,
        water_table_temperature=climate.mean_air,
        groundwater=None,
        adiabatic_depth=None,
    )
    regions = (
        *soil_regions(soil),
        Region((-INF, INF), (0, INF), Space(None, Boundary(GROUND))),
        Region((-INF, INF), (-INF, -_COLUMN), Space(Boundary(WATER), None), detailed=False),
    )
    column = Section((0, 0.01), (-_COLUMN - 0.1, 0.1), regions, levels=_FINE_ROWS)
    mesh = section_mesh(column, _GRADING)
    cells = cells_of(mesh, assemble(mesh))
    schedule_for = cache(partial(Schedule, replace(surroundings, soil=soil), climate, 0.0))
    gauges = Gauges.of(mesh, cells, (), (0, 0.01, -1))
    year = periodic_year(Conduction(cells, soil.freezing), gauges, schedule_for, DAY)
    return float(year.readings[:, 0].max())
