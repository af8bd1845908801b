"""Each zone's monthly temperatures in the years before the run, from which the ground starts."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from basesimp.description.case import Case
from basesimp.dynamics.model import Model
from basesimp.dynamics.ports import HEATING, in_room, quantity_of, room_of
from basesimp.errors import FLUXES, TEMPERATURES, InputError, listed, quoted
from basesimp.year import Floats, monthly_means, yearly_mean

from ..coupling.reporting import TITLES
from ..notes import decision

# In °C, as a mean over the year.
_TOO_HOT = 40.0


class History(NamedTuple):
    """By zone: twelve temperatures (°C), and the heating that keeps them (W) where it is known."""

    temperatures: dict[str, Floats]
    heating: dict[str, Floats]


def with_history(case: Case, model: Model, history: History) -> tuple[Case, Model]:
    """Give the case and its model this past. It needs no new solve."""
    schedules = dict(model.schedules)
    years = {
        room: tuple(year.clip(*TEMPERATURES).round(2).tolist())
        for room, year in history.temperatures.items()
    }
    fluxes = {
        room: tuple((watts / area).clip(*FLUXES).round(2).tolist())
        for room, watts in history.heating.items()
        if (area := model.areas.get(in_room(room, "floor")))
    }
    for port in model.periodic.host_inputs:
        room = room_of(port.name)
        if port.flow and room in years:
            schedules[port.name] = years[room]
        elif quantity_of(port.name).startswith(HEATING) and room in fluxes:
            schedules[port.name] = np.array(fluxes[room]) * model.areas[port.name]
    foundations = tuple(
        replace(one, floor_heating=replace(one.floor_heating, flux=fluxes[case.room_of(index)]))
        if one.floor_heating and case.room_of(index) in fluxes
        else one
        for index, one in enumerate(case.foundations)
    )
    rooms = tuple(replace(r, temperature=years.get(r.name, r.temperature)) for r in case.rooms)
    case = replace(case, rooms=rooms, foundations=foundations, indoor=years.get("", case.indoor))
    return case, replace(model, schedules=schedules)


def overheated(case: Case) -> list[str]:
    """A note for the zones that are too hot to be real. The ground passes their heat on."""
    means = {room: yearly_mean(year) for room, year in case.temperatures.items()}
    if not (hot := [f"{room} ({mean:.0f} °C)" for room, mean in means.items() if mean > _TOO_HOT]):
        return []
    text = (
        f"The model overheats {listed(hot)} all year. The ground carries that heat to the zones "
        "beside, and lowers their heating. Check the gains, cooling and ventilation there."
    )
    return [decision(text)]


def measured_history(
    case: Case, model: Model, outputs: Mapping[str, Floats], prefixes: Mapping[str, str]
) -> History:
    """Find the rooms' past from a first run's outputs.

    Their air is that which, behind the case's films, gives the run's surface temperatures.
    `prefixes` has the start of each coupled room's output names.
    """
    temperatures, losses, surfaces = {}, {}, dict[str, Floats]()
    for room, prefix in prefixes.items():
        names = [name for name in ("wall", "floor") if in_room(room, name) in model.areas]
        keys = [f"{prefix} {TITLES[f'T_{name}'][0]}".upper() for name in names]
        if not names or not set(keys) <= set(outputs):
            raise InputError(
                f"has no surface temperatures for {quoted(room or prefix)}; give the results of "
                "the same model, coupled by 2d or 3d through EMS"
            )
        surfaces |= {in_room(room, n): outputs[key] for n, key in zip(names, keys, strict=True)}
        losses[room] = outputs[f"{prefix} {TITLES['Q_total'][0]}".upper()]
        films = np.array([getattr(case.films, n) * model.areas[in_room(room, n)] for n in names])
        temperatures[room] = (films @ [outputs[key] for key in keys] + losses[room]) / films.sum()
    # A floor's heating is what makes up the difference from its loss without any.
    sources = {name: 0.0 for name in model.areas if quantity_of(name) == HEATING}
    plain = replace(model, schedules={**model.schedules, **sources, **surfaces})
    year, linear, heating = plain.run().hourly if sources else {}, model.linear, {}
    for room in (room for room in losses if in_room(room, HEATING) in sources):
        total = in_room(room, "Q_total")
        share = linear.steady[linear.rows[total], linear.columns[in_room(room, HEATING)]]
        heating[room] = (losses[room] - monthly_means(year[total])) / share
    return History(temperatures, heating)
