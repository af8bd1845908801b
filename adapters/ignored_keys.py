"""Which keys of a case an engine follows, and the warnings for those that it does not."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from basesimp.description.case import Case, SolverOptions
from basesimp.description.period import Period
from basesimp.description.site import Films, Soil, Surface
from basesimp.description.unstated import is_stated

_TABLES = {
    "soil": Soil,
    "films": Films,
    "surface": Surface,
    "solver": SolverOptions,
    "period": Period,
}
# By table and key.
DEFAULTS = {
    (table, key.name): key.default for table, kind in _TABLES.items() for key in fields(kind)
}
_GIVEN_GROUND = "with this surface, climate.ground sets only the water table's mean"


@dataclass(frozen=True, kw_only=True)
class Abilities:
    """`honours` holds dotted keys of the tables `soil`, `films`, `surface`, `solver` and `period`.

    `boundaries` are the values of `surface.boundary` that the engine follows. An engine that
    `has_surfaces` takes surface ports and heated floors.
    """

    name: str
    honours: frozenset[str]
    boundaries: tuple[str, ...] = ("sine",)
    has_surfaces: bool = False
    follows_months: bool = False

    def follows(self, case: Case, table: str, key: str) -> bool:
        if (table, key) == ("surface", "boundary"):
            return case.surface.boundary in self.boundaries
        if (table, key) == ("soil", "groundwater") and case.soil.groundwater == "flowing":
            return True
        return f"{table}.{key}" in self.honours

    def ignored(self, case: Case) -> list[tuple[str, str]]:
        """The table and key of each value that is set but not followed."""
        return [
            (table, key)
            for (table, key), default in DEFAULTS.items()
            if (hasattr(value := getattr(getattr(case, table), key), "shape") or value != default)
            and is_stated(value)
            and not self.follows(case, table, key)
        ]


def without_ignored(case: Case, engine: Abilities, warnings: list[str]) -> Case:
    """The case for this engine, with a default for each ignored key and `warnings` in its notes."""
    defaults: dict[str, dict[str, Any]] = {}
    for table, key in engine.ignored(case):
        defaults.setdefault(table, {})[key] = DEFAULTS[table, key]
    tables = {name: replace(getattr(case, name), **keys) for name, keys in defaults.items()}
    if not engine.has_surfaces:
        tables["foundations"] = tuple(replace(f, floor_heating=None) for f in case.foundations)
    return replace(case, engine=engine.name, notes=(*case.notes, *warnings), **tables)


def key_warnings(case: Case, engine: Abilities, engines: Iterable[Abilities]) -> list[str]:
    """A warning for each key that is set but not followed. It names one of `engines` that would."""
    warnings = []
    for table, key in engine.ignored(case):
        other = next(one for one in engines if one.follows(case, table, key))
        warnings.append(
            f"the {engine.name} engine ignores {table}.{key}; use --engine {other.name}"
        )
    if not engine.has_surfaces and any(f.floor_heating for f in case.foundations):
        warnings.append(f"the {engine.name} engine ignores floor_heating; use --engine 2d")
    if "surface.paving" in engine.honours:
        warnings += _surface_warnings(case)
    elif case.surface.boundary in engine.boundaries[1:] and case.climate.ground.method == "given":
        warnings.append(_GIVEN_GROUND)
    surface = case.surface
    if surface.wall_absorptance is None and surface.wall_emissivity != Surface.wall_emissivity:
        warnings.append("surface.wall_emissivity is used only with surface.wall_absorptance")
    meets_air = surface.coupling != "sine" and surface.boundary in engine.boundaries
    if surface.follows_air is not None and meets_air:
        warnings.append('surface.follows_air is used only with boundary = "sine"')
    if case.soil.neighbour_distance and case.solver.far_field != SolverOptions.far_field:
        warnings.append("solver.far_field is not used, as the soil ends halfway to the neighbour")
    if (
        case.rooms
        and all(r.temperature is not None for r in case.rooms)
        and np.any(case.indoor != Case.indoor)
    ):
        warnings.append("indoor.temperature is not used, as every room has its own")
    seasonal = [case.soil.conductivity]
    if "soil.layers" in engine.honours:
        seasonal += [case.films.outside, *(layer.conductivity for layer in case.soil.layers)]
    if not engine.follows_months and any(isinstance(value, tuple) for value in seasonal):
        warnings.append(
            f"the {engine.name} engine takes the annual mean of monthly soil conductivities "
            "and films; use --engine field"
        )
    return warnings


def _surface_warnings(case: Case) -> list[str]:
    """What the ground surface's boundary leaves unused, or was chosen by."""
    surface, warnings = case.surface, []
    if surface.coupling != "weather":
        warnings += [
            f'surface.{key} is used only with boundary = "weather"'
            for key in ("absorptance", "emissivity", "evaporation")
            if getattr(surface, key) != getattr(Surface, key)
        ]
    if surface.snow_conductivity != Surface.snow_conductivity and surface.snow_depth == 0:
        warnings.append("surface.snow_conductivity is used only with snow")
    if surface.coupling != "sine" and surface.boundary is None:
        warnings.append(
            'snow or paving sets surface.boundary = "air"; give that in any case that you '
            "compare with this one"
        )
    if surface.coupling != "sine" and case.climate.ground.method == "given":
        warnings.append(_GIVEN_GROUND)
    return warnings
