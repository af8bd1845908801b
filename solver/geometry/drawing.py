"""A construction and its site, drawn as a section."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import dropwhile, groupby, pairwise

import numpy as np

from basesimp.description.case import Case
from basesimp.description.construction import Construction
from basesimp.description.foundation import FloorHeating
from basesimp.description.ground_base import drawn_soil
from basesimp.description.materials import Material
from basesimp.description.site import Soil, SoilLayer, annual_mean
from basesimp.errors import InputError
from basesimp.units import amount

from .section import INF, VOID, Boundary, Region, Section, Space
from .shape import Shape

# The faces through which heat leaves the room. The storey above has the room's temperature too,
# but the loss through its own wall belongs to the host's model.
WALL_ABOVE, WALL_BELOW = "wall above grade", "wall below grade"
FLOOR, STOREY = "top of the floor", "storey"
WALLS = (WALL_ABOVE, WALL_BELOW)
ROOM = (*WALLS, FLOOR)
HEATED_LAYER = "heated layer"
OUTDOOR, GROUND, PAVED, WATER = "outdoor", "ground", "paved", "water table"

_LEAST_FAR_FIELD = 15.0
# In m. The grid has no row for so little.
_NO_HEIGHT = 2e-4


@dataclass(frozen=True)
class Earth(Material):
    """The site's own soil, whose `layer` is 0 at the top."""

    layer: int


def draw(
    construction: Construction,
    width: float,
    height: float,
    depth: float,
    case: Case,
    owner: int,
    grade: float = 0.0,
) -> Section:
    """Draw half of a foundation `width` m wide, to the far field and down to the water table.

    `owner` is the foundation's index in the case. Where the section's own grade lies `grade` m
    above the site's, the water table and the soil's layers keep their level.
    """
    shape = Shape(construction, height, depth)
    built = list(shape.regions())
    soil = drawn_soil(case, owner)
    reach, bottom = far_field(case, soil.water_table), min(-soil.water_table - grade, -0.1)
    if shape.inside_face - shape.thickness("interior_insulation") < 0.01 - width / 2:
        raise InputError(
            f"the plan is {amount(width, 'm')} wide, which leaves no room between its walls"
        )
    # A section with blocks is checked on its mesh.
    if (
        not construction.blocks
        and _air_begins(built, -width / 2, shape.floor_top) > shape.top - 1e-3
    ):
        raise InputError(
            "what stands on the floor leaves no room for air; widen the plan, "
            "or raise storey_above.height"
        )
    if shape.thickness("exterior_insulation") >= reach:
        raise InputError("the exterior insulation reaches the far field or the neighbour")
    lowest = min(bottom, *(region.y[0] for region in built))
    if case.soil.adiabatic_depth and bottom >= shape.foot:
        raise InputError("soil.adiabatic_depth must lie below the floor's underside")
    (left, right), (level, _) = shape.footing
    base = (max(left, -width / 2), min(right, reach), max(level, bottom))
    regions = (*_site(case, list(soil_regions(soil, grade)), bottom, shape, owner), *built)
    section = Section(
        (-width / 2, reach),
        (lowest - 0.1, shape.top),
        regions,
        base,
        floor=(shape.foot, shape.floor_top),
        heated_level=_heated_level(case.foundations[owner].floor_heating, shape, bottom),
    )
    for number, block in enumerate(construction.blocks, 1):
        if block.x[0] >= reach or block.x[1] <= -width / 2 or -block.depth[1] >= shape.top:
            raise InputError(
                f"block {number} lies outside the section, which has x from {-width / 2:g} to "
                f"{amount(reach, 'm')} and depths from {amount(-shape.top, 'm')}"
            )
    return section


def _air_begins(built: list[Region], x: float, level: float) -> float:
    """The lowest y from `level` up that is free, just outwards of `x`."""
    for bottom, top in sorted(one.y for one in built if one.x[0] <= x + 1e-3 < one.x[1]):
        if bottom <= level + 1e-3:
            level = max(level, top)
    return level


def far_field(case: Case, base: float) -> float:
    """The m of soil beyond the wall. Heat spreads as far as the plan and the base let it."""
    if case.soil.neighbour_distance is not None:
        return case.soil.neighbour_distance / 2
    size = math.sqrt(sum(one.floor_area for one in case.foundations if not one.shape_factors))
    return case.solver.far_field or max(_LEAST_FAR_FIELD, 1.5 * min(base, 2 * size))


def layers_behind(section: Section, surface: str, height: float) -> list[tuple[float, Material]]:
    """The thickness (m) and material of each layer from the room out to the soil or the air.

    A `wall` is crossed halfway up, and a `floor` where about half of its area lies further in.
    """
    if surface == "floor":
        x = 0.3 * section.x[0] + 0.7 * section.base[0]
        cuts = sorted(section.lines("y"), reverse=True)
        regions = [section.region_at(x, (a + b) / 2) for a, b in pairwise(cuts)]
    else:
        y, cuts = section.floor[1] + height / 2, sorted(section.lines("x"))
        regions = [section.region_at((a + b) / 2, y) for a, b in pairwise(cuts)]
    spans = [s for s in zip(np.abs(np.diff(cuts)).tolist(), regions, strict=True) if s[0] > 1e-6]
    behind, layers = dropwhile(lambda span: isinstance(span[1].fill, Space), spans), []
    for region, same in groupby(behind, key=lambda span: span[1]):
        if isinstance(region.fill, Space | Earth):
            break
        layers.append((sum(thickness for thickness, _ in same), region.fill))
    return layers


def _heated_level(heating: FloorHeating | None, shape: Shape, bottom: float) -> float | None:
    if heating is None:
        return None
    if not (depth := heating.depth or (shape.floor_top - shape.foot) / 2):
        raise InputError("a floor of soil has no middle; give floor_heating.depth, in m")
    if shape.floor_top - depth <= bottom + 0.001:
        raise InputError("floor_heating lies in the water table; give a smaller depth")
    return shape.floor_top - depth


def soil_regions(soil: Soil, grade: float = 0.0) -> Iterator[Region]:
    for number, layer in enumerate([SoilLayer(0.0, soil.conductivity), *soil.layers]):
        material = Earth(
            f"soil {number + 1}" if number else "soil",
            annual_mean(layer.conductivity),
            layer.density or soil.density,
            layer.specific_heat or soil.specific_heat,
            number,
        )
        top = min(-layer.from_depth - grade, 0.0) if number else 0.0
        yield Region((-INF, INF), (-INF, top), material, detailed=False)


def _site(
    case: Case, layers: list[Region], bottom: float, shape: Shape, owner: int
) -> Iterator[Region]:
    films, everywhere = case.films, (-INF, INF)
    yield from layers
    if shape.floor_top > 0:
        top = [layer.fill for layer in layers if layer.y[1] == 0][-1]
        yield Region((-INF, 0), (0, shape.floor_top), top)
    outdoor = Boundary(OUTDOOR, 1 / annual_mean(films.outside))
    ground = Boundary(GROUND, 1 / (case.climate.ground.film or INF))
    if case.surface.coupling == "air":
        ground = Boundary(GROUND, outdoor.resistance)
    yield Region((0, INF), (0, INF), Space(outdoor, ground, base_level=0))
    if paving := case.surface.paving:
        extent = (0, paving.width or INF)
        material = Material("paving", paving.conductivity, paving.density, paving.specific_heat)
        yield Region(extent, (-paving.thickness, 0), material)
        yield Region(extent, (0, INF), Space(outdoor, replace(ground, name=PAVED), base_level=0))
    below = VOID if case.soil.adiabatic_depth else Space(Boundary(WATER), Boundary(WATER))
    yield Region(everywhere, (-INF, bottom), below, detailed=False)
    inside, floor = (-INF, 0.0), Boundary(FLOOR, 1 / films.floor, owner)
    storey = Boundary(STOREY, 1 / films.wall, owner)
    if shape.construction.is_slab:
        yield Region(inside, (shape.floor_top, INF), Space(storey, floor))
        return
    buried = max(shape.floor_top, 0.0)
    spans = {WALL_BELOW: (shape.floor_top, buried), WALL_ABOVE: (buried, shape.wall_top)}
    for name, span in spans.items():
        yield Region(inside, span, Space(Boundary(name, 1 / films.wall, owner), floor))
    # A low wall may end at the floor, or under the insulation on it.
    covered = shape.floor_top + shape.thickness("above_floor_insulation")
    is_low = shape.wall_top < covered + _NO_HEIGHT
    yield Region(inside, (shape.wall_top, INF), Space(storey, floor if is_low else None))
