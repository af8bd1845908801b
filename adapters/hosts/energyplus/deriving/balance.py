"""The zones' past, estimated from a heat balance of each month.

A zone's surfaces are heavy, and keep one temperature through the month. Its air has no mass, and
follows the schedules of one week hour by hour.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from basesimp.description.case import Case
from basesimp.dynamics.model import Model
from basesimp.dynamics.ports import in_room
from basesimp.year import MONTH_FIRST_HOUR, Floats, monthly_means

from ..model.weeks import FIRST_DAY, WEEKS
from ..model.zone_loads import ZoneLoads
from ..seasons import behind_films, room_columns
from .history import History
from .sunshine import Sunshine

# Of a window's rated gain: what passes at slanting angles, and how much of that the floor takes.
_SLANTED, _ON_FLOOR = 0.85, 0.5
# In W/K. It ties a zone that touches nothing to the outdoor air.
_LEAK = 1e-3
# In W/m²K of all a zone's faces. It is h_c·(h_c + h_r)/h_r, for natural convection of 1.5 W/m²K and
# radiation of 5.
_AIR_TO_SURFACES = 2.0
# A heated floor keeps the surfaces as warm as the air, which a large value stands for.
_MIXED = 100.0
# In K: the most that one round may move a temperature at first, and the move at which it ends.
_FIRST_REACH, _SETTLED = 10.0, 0.005


def outdoor_weeks(air: Floats) -> Floats:
    """Pick a week in each month from a year's hourly °C, in the shape of `WEEKS`.

    Each week is moved to its month's mean.
    """
    weeks = air[np.add.outer(MONTH_FIRST_HOUR[:12] + 24 * (FIRST_DAY - 1), range(WEEKS[1]))]
    return np.asarray(weeks + (monthly_means(air) - weeks.mean(axis=1))[:, None])


class _Air:
    """The zones' air. Each array has a layer for each zone, in the shape of `WEEKS`."""

    def __init__(self, zones: Sequence[ZoneLoads], outdoors: Floats) -> None:
        self._outdoors = outdoors
        heating, cooling, floor_heating, floor_cooling = (
            np.array([getattr(getattr(one, system), side) for one in zones])
            for system in ("thermostat", "radiant")
            for side in ("heating", "cooling")
        )
        # By month: whether the radiant system, and not the air's, holds the zone.
        self.floor_heats = np.isfinite(floor_heating) & (floor_heating >= heating)
        self.floor_heats = self.floor_heats.any(axis=2)
        self.floor_cools = (np.isfinite(floor_cooling) & (floor_cooling <= cooling)).any(axis=2)
        low, high = np.maximum(heating, floor_heating), np.minimum(cooling, floor_cooling)
        # A floor is too slow to follow a setback.
        is_radiant = (self.floor_heats | self.floor_cools)[..., None]
        self._low, self._high = (np.where(is_radiant, _levelled(t), t) for t in (low, high))
        surfaces = np.array([one.surface for one in zones])[:, None, None]
        self._link = np.where(is_radiant, _MIXED, _AIR_TO_SURFACES) * surfaces
        self._gains = np.array([one.gains for one in zones])
        self._always, self._airing, self._airing_from = (
            np.array([getattr(one.air, key) for one in zones])
            for key in ("always", "airing", "airing_from")
        )

    def to_surfaces(self, felt: Floats) -> Floats:
        """The W that the air gives to surfaces at these °C, by zone and month."""
        air = np.clip(self._unheated(felt), self._low, np.maximum(self._low, self._high))
        return np.asarray((self._link * (air - felt[..., None])).mean(axis=2))

    def supplied(self, felt: Floats) -> Floats:
        """The W of heating, less cooling, by zone and month."""
        air = np.clip(
            unheated := self._unheated(felt), self._low, np.maximum(self._low, self._high)
        )
        return np.asarray(((self._link + self._always) * (air - unheated)).mean(axis=2))

    def _unheated(self, felt: Floats) -> Floats:
        heat = self._link * felt[..., None] + self._gains + self._always * self._outdoors
        conductance = self._link + self._always
        shut = heat / conductance
        aired = (heat + self._airing * self._outdoors) / (conductance + self._airing)
        return np.asarray(np.minimum(shut, np.maximum(aired, self._airing_from)))


def _levelled(set_points: Floats) -> Floats:
    """Level each week's set points to their mean over the hours that have one."""
    is_set = np.isfinite(set_points)
    total = np.where(is_set, set_points, 0.0).sum(axis=2, keepdims=True)
    return np.where(is_set, total / np.maximum(is_set.sum(axis=2, keepdims=True), 1), set_points)


def balanced_history(
    case: Case, model: Model, loads: Mapping[str, ZoneLoads], sun: Sunshine
) -> History:
    """Estimate each room's monthly temperature and heating from the zones' heat balance.

    The temperature that is returned is the mixture of air and radiation that surfaces feel.
    """
    zones, rooms, outdoors = list(loads), list(case.temperatures), monthly_means(case.climate.air)
    air = _Air(list(loads.values()), outdoor_weeks(case.climate.air))
    envelope = np.array([one.envelope for one in loads.values()]) + _LEAK
    between = np.array([[one.neighbours.get(z, 0.0) for z in zones] for one in loads.values()])
    solar = _SLANTED * np.array(
        [
            sum((area * sun.on(normal) for normal, area in one.sunlit), np.zeros(12))
            for one in loads.values()
        ]
    )
    radiated = np.array([one.radiant_gains.mean(axis=1) for one in loads.values()])
    matrix = np.kron(np.diag(envelope + between.sum(axis=1)) - between, np.eye(12))
    gains = radiated + solar + np.outer(envelope, outdoors)

    places = [zones.index(room) for room in rooms]
    by_month, from_climate = _ground_by_month(case, model)
    unknowns = np.add.outer(12 * np.array(places), range(12)).ravel()
    matrix[np.ix_(unknowns, unknowns)] += by_month
    gains[places] -= from_climate

    felt = _balanced(matrix, gains, air)
    supplied = air.supplied(felt)
    supplied = np.where(np.where(supplied > 0, air.floor_heats, air.floor_cools), supplied, 0.0)
    found = felt[places]
    for row, room in enumerate(rooms):
        # Sun that a floor absorbs acts as a room that is warmer by the flux over its film.
        if area := sum(model.areas.get(in_room(room, name), 0.0) for name in ("floor", "wall")):
            found[row] += _ON_FLOOR * solar[places[row]] / (case.films.floor * area)
    return History(*(dict(zip(rooms, one, strict=True)) for one in (found, supplied[places])))


def _ground_by_month(case: Case, model: Model) -> tuple[Floats, Floats]:
    """Each room's W in each month: for 1 K in each room and month, and from the climate alone."""
    rooms = list(case.temperatures)
    losses = behind_films(model, case.films, rooms, 7).losses
    year = model.driven.typical
    climate = monthly_means(year.hour_end_inputs().T[len(year.host_inputs) :])
    forced = np.einsum("nri,in->rn", losses[..., -len(climate) :], np.fft.rfft(climate))
    answers = np.fft.irfft(losses @ room_columns(model, rooms), axis=0)
    delays = np.subtract.outer(range(12), range(12)) % 12
    return answers[delays].transpose(2, 0, 3, 1).reshape(12 * len(rooms), -1), np.fft.irfft(forced)


def _balanced(matrix: Floats, gains: Floats, air: _Air) -> Floats:
    """Solve the zones' heat balance for the temperatures that surfaces feel, by Newton's method.

    A temperature that turns back has its steps halved, so none can cycle.
    """
    felt, reach = np.full(gains.shape, 20.0), np.full(gains.shape, _FIRST_REACH)
    previous = np.zeros(gains.shape)
    for _ in range(60):
        given = air.to_surfaces(felt)
        slopes = (given - air.to_surfaces(felt + _SETTLED)) / _SETTLED
        surplus = (gains + given).ravel() - matrix @ felt.ravel()
        step = np.linalg.solve(matrix + np.diag(slopes.ravel()), surplus).reshape(gains.shape)
        reach = np.where(step * previous < 0, reach / 2, np.minimum(1.5 * reach, _FIRST_REACH))
        previous = step.clip(-reach, reach)
        felt = felt + previous
        if np.abs(step).max() < _SETTLED:
            break
    return felt
