"""How deep the solver's ground is, where the case leaves that open."""

from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from .case import Case
from .plan import Outline
from .sides import mean_grade
from .site import Soil, SoilLayer, annual_mean
from .soil_kinds import SATURATED

# In m. An unstated base lies at least this far below the floor.
_UNDER_THE_FLOOR = 5.0
# Under still water the base lies this many breadths further down, where it no longer matters.
_BREADTHS_UNDER_STILL_WATER = 4.0
_LEAST_UNDER_STILL_WATER, _DEEPEST = 30.0, 1000.0


def drawn_soil(case: Case, index: int) -> Soil:
    """The soil under a foundation, down to a `water_table` that is the base of its ground.

    An unstated base lies as deep as the plan is broad. Still water is a last, saturated layer.
    """
    base = water_depth(case, index)
    soil = replace(case.soil, water_table=base, adiabatic_depth=None)
    if soil.groundwater != "still" or base >= _DEEPEST:
        return replace(soil, groundwater="flowing")
    above = annual_mean(soil.layers[-1].conductivity if soil.layers else soil.conductivity)
    conductivity = max(SATURATED.conductivity, above)
    saturated = SoilLayer(base, conductivity, SATURATED.density, SATURATED.specific_heat)
    base += max(_BREADTHS_UNDER_STILL_WATER * breadth(case, index), _LEAST_UNDER_STILL_WATER)
    layers = (*soil.layers, saturated)
    return replace(soil, water_table=min(base, _DEEPEST), layers=layers, groundwater="flowing")


def base_lag(case: Case) -> float:
    """The time in s that the base takes to follow the surface: depth²/diffusivity.

    For layers that is the column's resistance times its heat capacity. The deepest ground counts.
    """
    drawn = [n for n, one in enumerate(case.foundations) if not one.shape_factors]
    # The foundations of a site plan share one base, so one of them stands for all.
    grounds = {(_sharing_ground(case, n)[0] if case.rooms else n): n for n in drawn}
    soil = case.soil
    if grounds:
        soil = drawn_soil(case, max(grounds.values(), key=lambda n: water_depth(case, n)))
    layers = [SoilLayer(0.0, soil.conductivity), *soil.layers]
    depths = [*(layer.from_depth for layer in layers), soil.water_table]
    resistance = capacity = 0.0
    for layer, (top, bottom) in zip(layers, pairwise(depths), strict=True):
        heat = (layer.density or soil.density) * (layer.specific_heat or soil.specific_heat)
        resistance += (bottom - top) / annual_mean(layer.conductivity)
        capacity += (bottom - top) * heat
    return resistance * capacity


def water_depth(case: Case, index: int) -> float:
    """Find the m below grade of the case's water table or adiabatic base, or the solver's own."""
    if case.soil.adiabatic_depth:
        return case.soil.adiabatic_depth
    depth = case.soil.water_table
    if "water_table" in case.soil.stated:
        return depth
    sharing = [case.foundations[n] for n in _sharing_ground(case, index)]
    floor = max(one.depth or 0.0 for one in sharing)
    grade = min(mean_grade(one, case.systems) for one in sharing)
    below_grade = max(depth, breadth(case, index))
    return round(max(below_grade - grade, floor + _UNDER_THE_FLOOR), 2)


def breadth(case: Case, index: int) -> float:
    """Find 2·area/perimeter in m, with the whole outer edge of all that share this ground."""
    sharing = [case.foundations[n] for n in _sharing_ground(case, index)]
    if len(sharing) == 1:
        return 2 * sharing[0].floor_area / sharing[0].whole_perimeter
    return _broadest(tuple((one.outline, one.courtyards) for one in sharing))


def _sharing_ground(case: Case, index: int) -> list[int]:
    if not (case.rooms and case.foundations[index].outline):
        return [index]
    return [n for n, foundation in enumerate(case.foundations) if foundation.outline]


@lru_cache(maxsize=4)
def _broadest(outlines: tuple[tuple[Outline, tuple[Outline, ...]], ...]) -> float:
    from .site_plan import buildings

    return float(max(2 * building.area / building.length for building in buildings(outlines)))
