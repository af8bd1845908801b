"""The building in its ground, as the faces that a report's 3-D view turns and colours."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import shapely

from basesimp.adapters.engines import SECTION, engine_named
from basesimp.adapters.formats.units import Units
from basesimp.description.case import Case
from basesimp.description.site_plan import Side, SitePlan, detached, site_plan
from basesimp.dynamics.model import Model
from basesimp.solver.geometry.alignment import aligned
from basesimp.solver.geometry.tiles import tiles_of
from basesimp.solver.linear.drawn_foundation import DrawnFoundation
from basesimp.solver.linear.floor_maps import (
    FloorMap,
    nearest_sides,
    solid_floor_map,
    swept_floor_map,
)
from basesimp.solver.linear.problem import SolidProblem, drawn_plan
from basesimp.solver.linear.sided_plan import level_sides
from basesimp.solver.linear.solution import solutions_of
from basesimp.year import date_label

# In m: the ground that is shown around each building.
_APRON = 2.0


class Building(NamedTuple):
    """A plan that is turned to the axes, and how each of its sides is built."""

    plan: SitePlan
    parts: list[DrawnFoundation]


def plans_of(case: Case) -> list[SitePlan]:
    """The site plan, and then that of each foundation which is not on it."""
    site = site_plan(case)
    alone = (n for n in range(len(case.foundations)) if not (site and n in site.floors))
    return [
        *([site] if site else []),
        *(drawn_plan(DrawnFoundation.of(case, index)) for index in alone),
    ]


def scene_of(case: Case, model: Model, time: float, units: Units) -> dict[str, Any]:
    """Gather the tiles, walls and ground that the view's script draws.

    The correlations have no field, so their floor is that of `2d`.
    """
    engine = engine_named(case.engine)
    source = "" if engine.has_grid else f", by the {SECTION.name} engine"
    case = (engine := engine if engine.has_grid else SECTION).prepared(case)
    held = engine.settled(case, model := engine.solved(case, model))
    states = engine.snapshots(case, model, range(len(case.foundations)), [time])
    solids = {
        p.index: s
        for s in solutions_of(model)
        if isinstance(s.problem, SolidProblem)
        for p in s.problem.parts
    }
    measured, left = detached(case), 0.0
    scene: dict[str, list[Any]] = {
        "tiles": [],
        "temperature": [],
        "flux": [],
        "walls": [],
        "ground": [],
    }
    for plan in plans_of(case):
        own = {index: DrawnFoundation.of(measured, index) for index in plan.floors}
        building = _turned(plan, own, case)
        low, _, high, _ = shapely.total_bounds(list(building.plan.floors.values()))
        shift, left = left - low, left + high - low + 2.5 * _APRON
        exposed = [
            pair
            for pair in zip(building.plan.sides, building.parts, strict=True)
            if pair[0].is_exposed
        ]
        for index, floor in building.plan.floors.items():
            tiles = tiles_of(floor, len(plan.floors))
            distances, nearest = nearest_sides(tiles, [side for side, _ in exposed])
            if index in solids:
                found = solid_floor_map(held, solids[index], own[index], distances, time)
            else:
                grades = np.array([exposed[n][1].kind.grade if exposed else 0.0 for n in nearest])
                maps = [
                    swept_floor_map(held, k, s[0], distances)
                    for k, s in zip(own[index].kinds, states[index], strict=True)
                ]
                found = _by_grade(maps, own[index].kinds, grades)
            scene["tiles"] += [
                _points(shapely.get_coordinates(tile.exterior)[:-1], own[index].level, shift)
                for tile in tiles
            ]
            scene["temperature"] += _numbers(units.value(found.temperatures, "°C"))
            scene["flux"] += _numbers(units.value(found.fluxes, "W/m²"))
        for kind, corners, levels in _faces(exposed):
            scene[kind].append(_points(corners, levels, shift))
    names = {"temperature": units.name("°C"), "flux": units.name("W/m²")}
    return scene | {"units": names, "date": date_label(time)[:-6] + source}


def _turned(plan: SitePlan, parts: dict[int, DrawnFoundation], case: Case) -> Building:
    stretches = list(level_sides(plan, parts, case.foundations))
    numbered = tuple(replace(side, variant=n) for n, (side, *_) in enumerate(stretches))
    turned = aligned(SitePlan(plan.floors, numbered))
    return Building(turned, [stretches[side.variant or 0][1] for side in turned.sides])


def _by_grade(maps: Sequence[FloorMap], kinds: Sequence[DrawnFoundation], grades: Any) -> FloorMap:
    """Give each tile the map of the section whose grade is nearest that of its nearest side."""
    chosen = np.abs(np.subtract.outer([part.kind.grade for part in kinds], grades)).argmin(axis=0)
    return FloorMap(*np.array(maps)[chosen, :, np.arange(chosen.size)].T)


def _faces(exposed: Sequence[tuple[Side, DrawnFoundation]]) -> Iterator[tuple[str, Any, Any]]:
    """Each side's wall, and the ground beside it with a piece for the corner that follows."""
    outwards = {side.start: _outwards(side) for side, _ in exposed}
    for side, part in exposed:
        start, end, out = np.array(side.start), np.array(side.end), _outwards(side)
        grade, pony = part.kind.grade, part.foundation.pony_wall
        top = grade + part.shape.wall_top + (pony.height if pony else 0.0)
        foot = grade + part.shape.wall_foot
        yield "walls", [start, end, end, start], [foot, foot, top, top]
        yield "ground", [start, end, end + out, start + out], grade
        following = outwards.get(side.end, out)
        if out[0] * following[1] - out[1] * following[0] > _APRON**2 / 2:
            yield "ground", [end, end + out, end + out + following, end + following], grade


def _outwards(side: Side) -> Any:
    along = np.subtract(side.end, side.start) / side.length
    return _APRON * np.array([along[1], -along[0]])


def _points(corners: Any, levels: Any, shift: float) -> list[list[float]]:
    x, y = np.transpose(corners)
    return list(np.column_stack(np.broadcast_arrays(x + shift, y, levels)).round(3).tolist())


def _numbers(values: Any) -> list[float | None]:
    return [None if np.isnan(value) else value for value in np.round(values, 2).tolist()]
