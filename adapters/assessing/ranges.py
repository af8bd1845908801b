"""The annual loss at both ends of each thing that a case leaves unsaid."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

from basesimp.adapters.engines import SECTION, engine_named
from basesimp.description.case import Case
from basesimp.description.ground_base import water_depth
from basesimp.description.site import annual_mean
from basesimp.description.systems import BASEMENT_RANGES
from basesimp.dynamics.assessment import Assumption, Setting
from basesimp.dynamics.model import Model
from basesimp.dynamics.ports import air_of, quantity_of
from basesimp.errors import InputError
from basesimp.year import DAY

# In W/mK: from HOT2000's normal soil to the one that ISO 13370 takes where the soil is unknown.
CONDUCTIVITIES = (0.85, 2.0)
# In m. The shallow end is the Ohio study's: 1 m under the floor. At the deep end there is no water.
_WATER_TABLES, _UNDER_THE_FLOOR = (3.0, 100.0), 1.0
_ROUGH: dict[str, Any] = {"resolution": "coarse", "time_step": 5 * DAY, "probes": ()}


def with_setting(case: Case, key: str, value: Setting) -> Case:
    """The case as if this had been typed in it."""
    table, name = key.split(".")
    keys: dict[str, Any] = {name: value} | (
        {"adiabatic_depth": None} if name == "water_table" else {}
    )
    return replace(case, **{table: replace(getattr(case, table), **keys)})


class WhatIf:
    """A model's annual loss in GJ with one key changed, in proportion to a quick stand-in's.

    The correlations are their own stand-in, and the steady state of `2d` is that of the solvers.
    Only snow and the like need the field itself, on a coarse grid and a slow clock.
    """

    def __init__(self, case: Case, model: Model) -> None:
        self.engine, self.model = engine_named(case.engine), model
        self.case = self.engine.prepared(case)
        self.has_soil = not all(one.shape_factors for one in case.foundations)
        self._quick = self.engine.stand_in
        if not self.engine.is_linear and _has_seasons(self.case):
            self._quick = self.engine

    @cached_property
    def annual(self) -> float:
        """The model's own loss, with its rooms' air at the case's temperatures."""
        model = self.model
        if "floor" in map(quantity_of, model.linear.columns):
            model = self.engine.with_air_ports(model)
            # The solutions know the case as it was solved, and its past may have changed since.
            years = {air_of(room): year for room, year in self.case.temperatures.items()}
            sources = {k: v for k, v in self.model.schedules.items() if k in model.schedules}
            model = replace(model, schedules={**model.schedules, **sources, **years})
        return model.annual_loss().total

    def at(self, key: str, value: Setting) -> float:
        changed = self._estimate(with_setting(self.case, key, value))
        if self._quick is self.engine and self.engine.is_linear:
            return changed
        # Where gains and losses nearly cancel, a ratio means nothing, but a difference still does.
        if self._unchanged and 0.5 < (ratio := self.annual / self._unchanged) < 2:
            return changed * ratio
        return changed + self.annual - self._unchanged

    @cached_property
    def _unchanged(self) -> float:
        return self._estimate(self.case)

    def _estimate(self, case: Case) -> float:
        if not self._quick.is_linear:
            case = replace(case, solver=replace(case.solver, **_ROUGH))
        return self._quick.estimate(case).annual.total


def _has_seasons(case: Case) -> bool:
    """Whether `2d` would miss what the case says of its soil or surface."""
    return any(not key.startswith("solver.") for key in SECTION.ignored(case))


def water_table_of(what_if: WhatIf) -> float:
    """The depth that the engine took, in m. Of several grounds, this is the deepest."""
    case = what_if.case
    if not what_if.engine.has_grid:
        return float(case.soil.water_table)
    return max(water_depth(case, index) for index in range(len(case.foundations)))


def assumptions(what_if: WhatIf, guessed: Collection[str] = ()) -> tuple[Assumption, ...]:
    """Find how far each unstated key can move the year's loss, with the largest first.

    A key is left out if the engine cannot run an end of its range.
    """
    found = []
    for key, value, ends in _unstated(what_if, guessed):
        try:
            low, high = (what_if.annual if end == value else what_if.at(key, end) for end in ends)
        except InputError:
            continue
        found.append(Assumption(key, value, ends, (low, high)))
    return tuple(sorted(found, key=lambda one: -abs(one.annual[1] - one.annual[0])))


def _unstated(
    what_if: WhatIf, guessed: Collection[str]
) -> Iterator[tuple[str, Setting, tuple[Setting, Setting]]]:
    """Each key with the value that was taken and its plausible ends."""
    case, soil = what_if.case, what_if.case.soil
    if "ground" not in case.climate.stated:
        yield "climate.ground", case.climate.ground.method, ("stations", "air")
    if not what_if.has_soil:
        return
    is_unknown = (soil.kind or "unknown").strip().lower() == "unknown"
    if "soil.conductivity" in guessed or (is_unknown and "conductivity" not in soil.stated):
        yield "soil.conductivity", annual_mean(soil.conductivity), CONDUCTIVITIES
    if "soil.water_table" in guessed or not ("water_table" in soil.stated or soil.adiabatic_depth):
        is_fitted = not what_if.engine.has_grid
        shallow, deep = BASEMENT_RANGES["water_table"] if is_fitted else _WATER_TABLES
        floors = [one.depth or 0.0 for one in case.foundations]
        lowest = max(*floors, *(layer.from_depth for layer in soil.layers), 0.0)
        shallow, taken = max(shallow, lowest + _UNDER_THE_FLOOR), water_table_of(what_if)
        yield "soil.water_table", taken, (min(shallow, taken), max(deep, taken))
    elif leaves_groundwater_open(case) and what_if.engine.has_grid:
        yield "soil.groundwater", "flowing", ("still", "flowing")


def leaves_groundwater_open(case: Case) -> bool:
    """Tell whether the case states a water table, but not whether its water flows.

    A water table with a temperature of its own is taken to flow.
    """
    soil = case.soil
    has_chosen = soil.groundwater is not None or soil.water_table_temperature is not None
    return "water_table" in soil.stated and not has_chosen
