"""The rooms of a case, gathered into one model."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from ..description.case import Case
from ..description.climate import spell_of
from ..description.schedule import Fluxes, Temperatures
from ..description.sol_air import sol_air_excess
from ..notices import merged
from .boundaries import Boundaries
from .floating import gains_of, rooms_with_gains, with_floating_rooms
from .ground_model import GroundModel
from .linear_model import LinearModel
from .model import Model
from .ports import (
    LOSSES,
    SUN,
    in_room,
    of_the_host,
    of_the_site,
    room_of,
    standard_port,
)
from .result import FoundationSummary


def case_model(
    case: Case,
    linear: LinearModel,
    foundations: Iterable[FoundationSummary],
    warnings: Iterable[str],
    heating: Mapping[str, Fluxes] | None = None,
) -> Model:
    """Build a case's `Model` from `linear`, which has each room's own ports.

    Floating rooms are solved for here, and the losses of the others are added up. `heating` is the
    year of each heated floor's input, in W.
    """
    schedules: dict[str, Temperatures] = dict(heating or {})
    if case.has_floating_rooms:
        linear = with_floating_rooms(case, linear)
        schedules |= {gains_of(name): watts for name, watts in rooms_with_gains(case).items()}
    years = case.temperatures
    order = {room: place for place, room in enumerate(years)}
    own = sorted(of_the_host(linear.inputs), key=lambda port: order[room_of(port.name)])
    linear = linear.with_inputs([*own, *of_the_site(linear.inputs)])
    if SUN.name in linear.columns:
        schedules[SUN.name] = sol_air_excess(case.surface, case.films, spell_of(case.climate))
    if case.rooms:
        schedules |= {p.name: years[room_of(p.name)] for p in own if p.unit == "degC"}
        kept = [room.name for room in case.rooms if not room.floats]
        sums = {standard_port(q): {in_room(room, q): 1.0 for room in kept} for q in LOSSES}
        by_room = sorted(linear.rows, key=lambda name: order.get(room_of(name), len(order)))
        linear = linear.only(by_room).with_sums(sums)
    ground = GroundModel(_in_kelvin(linear), Boundaries.of(case))
    return Model(
        case.name,
        case.engine,
        tuple(foundations),
        ground.response,
        case.climate,
        case.indoor,
        merged([*case.warnings, *warnings]),
        schedules=schedules,
        building_age=case.period.age,
        ground=ground,
    )


def _in_kelvin(linear: LinearModel) -> LinearModel:
    """The model with each state scaled like a temperature, as a host's solver expects it."""
    temperatures = [port.unit != "W" for port in linear.inputs]
    sizes = np.abs(linear.drives[:, temperatures]).max(axis=1, initial=0.0)
    sizes[sizes == 0] = 1.0
    return replace(linear, drives=linear.drives / sizes[:, None], weights=linear.weights * sizes)
