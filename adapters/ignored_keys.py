"""Which keys of a case an engine follows, and the warnings for those that it does not."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from basesimp.declarations import Table, keys_of
from basesimp.declarations.keys import Feature, table_in
from basesimp.description.case import Case
from basesimp.description.climate import with_ground_held

_GIVEN_GROUND = "with this surface, climate.ground sets only the water table's mean"
_TABLES = {name: table_in(key.form) for name, key in keys_of(Case).items()}
_TABLES["foundation"] = _TABLES.pop("foundations")
# What each key of a case's own tables needs of an engine, by the key's dotted name.
_NEEDS = {
    f"{name}.{key.name}": key.declared.needs
    for name, table in _TABLES.items()
    for key in (table.keys.values() if table else ())
}


class Abilities:
    """An engine honours the keys whose declarations need no more than its `features`.

    `boundaries` are the values of `surface.boundary` that it follows.
    """

    name: str
    features: frozenset[Feature] = frozenset()
    boundaries: tuple[str, ...] = ("sine",)

    @property
    def has_grid(self) -> bool:
        """Whether it solves the ground, which then has a memory and temperatures to draw."""
        return "grid" in self.features

    @property
    def is_linear(self) -> bool:
        return "seasons" not in self.features

    @property
    def has_surfaces(self) -> bool:
        """Whether it takes surface ports and heated floors."""
        return "surfaces" in self.features

    def follows(self, key: str, value: object) -> bool:
        if key == "surface.boundary":
            return value in self.boundaries
        is_usual = key == "soil.groundwater" and value == "flowing"
        return is_usual or _NEEDS[key] in (None, *self.features)

    def ignored(self, case: Case) -> dict[str, object]:
        """Find the values that are stated but not followed, by their dotted keys."""
        tables = [(name, one) for name, one in case.stated.items() if isinstance(one, Table)]
        return {
            f"{name}.{key}": value
            for name, table in (*tables, *(("foundation", one) for one in case.foundations))
            for key, value in table.stated.items()
            if not self.follows(f"{name}.{key}", value)
        }


def without_ignored(case: Case, engine: Abilities, warnings: list[str]) -> Case:
    """Leave out each key that this engine ignores, and add the `warnings` to the case's notes."""
    left_out: dict[str, dict[str, Any]] = {}
    for table, _, key in (dotted.partition(".") for dotted in engine.ignored(case)):
        left_out.setdefault(table, {})[key] = None
    changes: dict[str, Any] = (
        {"climate": with_ground_held(case.climate)} if "soil" in left_out else {}
    )
    if keys := left_out.pop("foundation", None):
        changes["foundations"] = tuple(replace(one, **keys) for one in case.foundations)
    changes |= {name: replace(getattr(case, name), **keys) for name, keys in left_out.items()}
    return replace(case, engine=engine.name, notes=(*case.notes, *warnings), **changes)


def key_warnings(case: Case, engine: Abilities, engines: Iterable[Abilities]) -> list[str]:
    """A warning for each key that is set but not followed. It names one of `engines` that would."""
    warnings = []
    for key, value in engine.ignored(case).items():
        other = next(one for one in engines if one.follows(key, value))
        name = key.removeprefix("foundation.")
        warnings.append(f"the {engine.name} engine ignores {name}; use --engine {other.name}")
    if not engine.is_linear:
        warnings += _surface_warnings(case)
    elif case.surface.boundary in engine.boundaries[1:] and case.climate.ground.method == "given":
        warnings.append(_GIVEN_GROUND)
    surface = case.surface
    if surface.wall_absorptance is None and "wall_emissivity" in surface.stated:
        warnings.append("surface.wall_emissivity is used only with surface.wall_absorptance")
    meets_air = surface.coupling != "sine" and surface.boundary in engine.boundaries
    if surface.follows_air is not None and meets_air:
        warnings.append('surface.follows_air is used only with boundary = "sine"')
    if case.soil.kind and "conductivity" in case.soil.stated:
        warnings.append("soil.conductivity is stated, so soil.kind does not set it")
    if case.soil.neighbour_distance and case.solver.far_field:
        warnings.append("solver.far_field is not used, as the soil ends halfway to the neighbour")
    if (
        case.rooms
        and "indoor" in case.stated
        and all("temperature" in r.stated for r in case.rooms)
    ):
        warnings.append("indoor.temperature is not used, as every room has its own")
    seasonal = [case.soil.conductivity]
    if engine.has_grid:
        seasonal += [case.films.outside, *(layer.conductivity for layer in case.soil.layers)]
    if engine.is_linear and any(isinstance(value, tuple) for value in seasonal):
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
            if key in surface.stated
        ]
    if "snow_conductivity" in surface.stated and surface.snow_depth == 0:
        warnings.append("surface.snow_conductivity is used only with snow")
    if surface.coupling != "sine" and surface.boundary is None:
        warnings.append(
            'snow or paving sets surface.boundary = "air"; give that in any case that you '
            "compare with this one"
        )
    if surface.coupling != "sine" and case.climate.ground.method == "given":
        warnings.append(_GIVEN_GROUND)
    return warnings
