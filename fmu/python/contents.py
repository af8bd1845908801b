"""What an FMU carries, and the model that a host's parameter values make of it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from basesimp.correlations.engine import correlation_model, system_and_parameters
from basesimp.description.case import Case
from basesimp.description.climate import with_ground_held
from basesimp.description.foundation import Foundation
from basesimp.description.ground_temperature import GroundTemperature
from basesimp.description.ranges import POSSIBLE

# A later FMU may hold this module's model, and the files of this one may be gone by then.
from basesimp.dynamics import one_input  # noqa: F401
from basesimp.dynamics.boundaries import Boundaries
from basesimp.dynamics.model import Model
from basesimp.errors import InputError

from ..variables import FOLLOWS_AIR, NO_CHANGE, Variable


@dataclass(frozen=True, eq=False)
class Contents:
    """What a Python FMU holds. `case` is there only where the host may change the geometry."""

    model: Model
    variables: tuple[Variable, ...]
    case: Case | None = None

    def model_with(self, values: Mapping[str, Any]) -> Model:
        model = self.model
        changed = {v.name for v in self.variables if values.get(v.name, v.start) != v.start}
        if self.case and changed & {"system", *POSSIBLE}:
            model = correlation_model(_case_with(self.case, values, changed))
        if changed & {"ground_mean", "ground_amplitude", "ground_phase"}:
            ground = _ground_with(model.climate.ground, values)
            model = replace(model, climate=replace(with_ground_held(model.climate), ground=ground))
        return model


def _ground_with(ground: GroundTemperature, values: Mapping[str, Any]) -> GroundTemperature:
    """The ground with the host's sine. One that the host has really changed counts as stated."""
    sine = {key: values[f"ground_{key}"] for key in ("mean", "amplitude", "phase")}
    is_changed = any(abs(value - getattr(ground, key)) >= NO_CHANGE for key, value in sine.items())
    return replace(ground, **sine, method="given" if is_changed else ground.method)


def boundaries_with(model: Model, values: Mapping[str, Any]) -> Boundaries:
    """The model's boundaries under the host's `follows_air`, where the FMU has that parameter."""
    if (choice := values.get("follows_air")) is None:
        return model.driven.boundaries
    if choice not in FOLLOWS_AIR.values():
        raise InputError(f"follows_air is {choice:g}; it must be 1, 0 or -1")
    return replace(model.driven.boundaries, follows_air=None if choice < 0 else bool(choice))


def geometry_of(case: Case) -> dict[str, float | str]:
    """Start values of the geometry parameters, or nothing where the case cannot have them."""
    foundation, *others = case.foundations
    has_own_inputs = len(case.rooms) > 1 or (case.rooms and case.inputs != "one")
    if others or has_own_inputs or foundation.shape_factors or foundation.sides:
        return {}
    system, parameters = system_and_parameters(foundation, case)
    # A named system cannot have the raised floor of the construction beside it.
    if parameters.depth < 0:
        return {}
    geometry: dict[str, float | str] = {"system": system.name}
    geometry |= vars(parameters)
    # As the user gave them, so that setting one of the two means what it seems to.
    if foundation.length and foundation.width:
        geometry |= {"length": foundation.length, "width": foundation.width}
    if foundation.pony_wall:
        geometry["height"] = parameters.height + foundation.pony_wall.height
    return geometry


def _case_with(case: Case, values: Mapping[str, Any], changed: set[str]) -> Case:
    original = case.foundations[0]
    sizes, kind = ["length", "width", "height", "depth"], ["system", "rsi", "overlap"]
    # A described construction holds until the host asks for another system or RSI.
    is_named = original.system is not None or changed.intersection(kind)
    construction = None if is_named else original.construction
    if construction and construction.slab_above_grade is not None:
        construction = replace(construction, slab_above_grade=None)
    is_slab = (construction or case.systems[values["system"]].layout).is_slab
    if is_slab and "height" not in changed:
        sizes.remove("height")
    foundation = Foundation(
        name=original.name,
        exposed_perimeter=2 * (values["length"] + values["width"]) * original.exposed_share,
        pony_wall=original.pony_wall,
        openings=original.openings,
        construction=construction,
        **{key: values[key] for key in (sizes if construction else sizes + kind)},
    )
    soil = replace(
        case.soil,
        conductivity=values["soil_conductivity"],
        water_table=values["water_table"],
        layers=(),
    )
    case = case.as_one_room(*case.temperatures.values())
    return replace(
        case, foundations=(foundation,), soil=soil, climate=with_ground_held(case.climate), notes=()
    )
