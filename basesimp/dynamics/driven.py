"""A ground under its typical year, in each form that a runtime may drive it in."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..description.climate import Climate
from ..description.ground_temperature import KIVA
from ..description.schedule import Temperatures
from ..errors import InputError
from .boundaries import KEEPS_ITS_SINE, NEEDS_A_SINE, Boundaries
from .ground_model import GroundModel, Wired, with_climate_inputs
from .linear_model import LinearModel
from .periodic import PeriodicSolution
from .ports import (
    AIR_MEAN,
    LOSSES,
    SURFACE_DEPARTURE,
    SURFACE_TEMPERATURE,
    WAVES,
    Port,
    air_of,
    in_room,
    quantity_of,
    room_of,
    standard_port,
)

_NOT_AS_MOORE = (
    "a lasting change of the air reaches the ground in full, and Moore's fit would pass less of "
    "it. Under air that is 3 K warmer, the loss settles about 10 % below that of a case made for "
    "that air; --ground stations has no such gap"
)
_KEEPS_ITS_SUN = (
    "Kiva's ground follows the actual air, but keeps the typical year's sun, sky and wind. That "
    "suits other years of one place. A slab made for London, Ontario, loses 14 % too little in "
    "Vancouver's weather, or 26 % by the correlations; make the case for the place itself"
)


@dataclass(frozen=True, eq=False)
class Driven:
    """A ground model under its climate and its rooms' schedules.

    The fields are those of `Model`, and `state_groups` its response's.
    """

    ground: GroundModel
    climate: Climate
    indoor: Temperatures
    schedules: Mapping[str, Temperatures]
    state_groups: Mapping[str, int]
    _years: dict[tuple[Port, ...], PeriodicSolution] = field(default_factory=dict, init=False)

    @property
    def boundaries(self) -> Boundaries:
        return self.ground.boundaries

    @property
    def follows_air(self) -> bool:
        """Whether actual air, from a record or a host, moves the ground from its typical year."""
        return self.boundaries.follows(self.climate.ground)

    @property
    def warnings_for_actual_air(self) -> list[str]:
        """What a user must know when a record or a host gives the air."""
        if self.boundaries.keeps_stated_sine(ground := self.climate.ground):
            return [KEEPS_ITS_SINE]
        caveat = {"moore": _NOT_AS_MOORE, KIVA: _KEEPS_ITS_SUN}.get(ground.method)
        return [caveat] if caveat and self.boundaries.is_sine and self.follows_air else []

    @property
    def typical(self) -> PeriodicSolution:
        """The model with no departure from the typical year."""
        return self.by(())

    def by(self, departures: Sequence[Port]) -> PeriodicSolution:
        """The model with an input for each of these departures."""
        if (key := tuple(departures)) not in self._years:
            if key == (SURFACE_DEPARTURE,) and not self.boundaries.is_sine:
                raise InputError(NEEDS_A_SINE)
            linear, undisturbed = self._wired.taking(key)
            usual = {p.name: self.indoor if p.unit == "degC" else 0.0 for p in linear.inputs}
            settings = self.climate, usual | dict(self.schedules), self.state_groups
            self._years[key] = PeriodicSolution(linear, *settings, undisturbed)
        return self._years[key]

    def as_matrices(self, departures: Sequence[Port] = ()) -> PeriodicSolution:
        """Give the model of `by`, with the inputs that the matrices promise."""
        year = self.by(departures)
        if (linear := with_climate_inputs(year.linear)) is year.linear:
            return year
        if (undisturbed := year.undisturbed) is not None:
            # A lag that stands for the air's mean has always been there.
            added = linear.rates.size - len(undisturbed)
            undisturbed = np.vstack([undisturbed, *[[port == AIR_MEAN for port in WAVES]] * added])
        return replace(year, linear=linear, undisturbed=undisturbed)

    @property
    def instant_conductances(self) -> dict[str, float]:
        return _instant_conductances(self._wired.linear)

    @cached_property
    def _wired(self) -> Wired:
        wired = self.ground.wired
        linear, last = _with_totals(wired.linear), SURFACE_TEMPERATURE.name
        return wired._replace(linear=linear.only(sorted(linear.rows, key=last.__eq__)))


def _with_totals(linear: LinearModel) -> LinearModel:
    """The model with each room's `Q_total` and `T_equivalent`."""
    rooms = [room_of(name) for name in linear.rows if quantity_of(name) == LOSSES[0]]
    linear = linear.with_sums(
        {
            standard_port(in_room(room, "Q_total")): {in_room(room, q): 1.0 for q in LOSSES}
            for room in rooms
            if in_room(room, "Q_total") not in linear.rows
        }
    )
    equivalents = {}
    for room, conductance in _instant_conductances(linear).items():
        equivalents[standard_port(in_room(room, "T_equivalent"))] = (
            {air_of(room): 1.0, in_room(room, "Q_total"): -1 / conductance}
            if conductance
            else {"ground_mean": 1.0}
        )
    return linear.with_sums(equivalents)


def _instant_conductances(linear: LinearModel) -> dict[str, float]:
    rooms = (room_of(name) for name in linear.rows if quantity_of(name) == "Q_total")
    return {
        room: linear.at_once(in_room(room, "Q_total"), air_of(room))
        for room in rooms
        if air_of(room) in linear.columns
    }
