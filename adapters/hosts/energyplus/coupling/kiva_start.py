"""The ground as Kiva starts it, so that a coupled run repeats a run on Kiva year by year.

Kiva takes the steady state of one midnight, 121 days before a run period. It then takes three
implicit steps of 30 days, each under a midnight's weather. That ground has never had any sun. It
differs from the settled ground by a little in each of its modes, and each difference fades.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np

from basesimp.adapters.engines import engine_named
from basesimp.description.case import Case
from basesimp.description.kiva_surface import SUNLESS_GROUND
from basesimp.dynamics.linear_model import LinearModel, side_by_side
from basesimp.dynamics.model import Model
from basesimp.dynamics.ports import GROUND_SURFACE, GROUND_WAVE, OUTDOOR_AIR, room_of
from basesimp.errors import InputError
from basesimp.year import DAY, HOUR, HOURS, MONTH_FIRST_HOUR, YEAR, Complexes, Floats

from ..model.contact import Contact
from ..model.idf_file import named, number_of, objects, text_of, title_of
from ..model.set_points import SetPoints, thermostats
from ..model.weeks import WeekReader
from ..seasons import annual_frequencies, behind_films, input_harmonics
from .correction import HARMONICS
from .fading import Date

_STEP = 30 * DAY
# The last hours of the four days, counted from the start of the run period.
_MIDNIGHTS = -24 * np.array([121, 91, 61, 31]) + 23
# In °C: what Kiva takes for a zone that nothing holds.
_FLOATING = 22.0
# In °C outdoors. Kiva takes the heating set point below the first, and the cooling one above the
# second.
_BALANCE_POINTS = (10.0, 15.0)


@dataclass(frozen=True, eq=False)
class KivaStart:
    """`offsets` has, for each run period's first day, how far each mode of `ground` starts off."""

    ground: LinearModel
    offsets: dict[Date, Floats]

    @classmethod
    def of(
        cls, contact: Contact, folder: Path, case: Case, model: Model, zones: Mapping[str, str]
    ) -> Self | None:
        """For a model on Kiva whose case has Kiva's surface. `zones` are by room.

        `model` has filmless ports, and the past that the settled ground would have had. `folder`
        holds the model's schedule files.
        """
        from_surface = engine_named(case.engine).from_ground_surface
        if not (contact.on_kiva and SUNLESS_GROUND in case.climate.hourly and from_surface):
            return None
        ground = side_by_side([model.linear, from_surface(model)])
        surfaces = [port.name for port in model.linear.inputs if port.flow]
        columns = [ground.columns[name] for name in (*surfaces, GROUND_SURFACE.name)]
        settled = _settled_past(case, model, surfaces)
        set_points, offsets = thermostats(WeekReader(contact.document, contact.faces, folder)), {}
        for date in _first_days(contact):
            start = MONTH_FIRST_HOUR[date.month - 1] + 24 * (date.day - 1)
            midnights = (start + _MIDNIGHTS) % HOURS
            indoors = [
                _indoors(contact, zone, set_points[zone], date, case.climate.air[midnights])
                for zone in (zones.get(room, room) for room in map(room_of, surfaces))
            ]
            nights = case.climate.hourly[SUNLESS_GROUND][midnights]
            past = np.vstack([_behind_the_films(case, model, np.array(indoors), nights[0]), nights])
            drives, rates = ground.drives[:, columns], ground.rates
            offsets[date] = _as_kiva_steps(rates, drives @ past)
            offsets[date] -= _periodic(rates, drives @ settled, start * HOUR)
        return cls(ground, offsets) if offsets else None

    def flow(self, output: str, date: Date, times: Floats) -> Floats:
        """The W that an output has beyond the settled ground's, at these s from the start."""
        sizes = self.ground.weights[self.ground.rows[output]] * self.offsets[date]
        return np.asarray(np.exp(-np.outer(times, self.ground.rates)) @ sizes)

    @property
    def first_year(self) -> float:
        """The J that the first run period's first year loses beyond the settled ground's."""
        rows = [self.ground.rows[port.flow] for port in self.ground.inputs if port.flow]
        sizes = self.ground.weights[rows].sum(axis=0) * next(iter(self.offsets.values()))
        return float(sizes @ (-np.expm1(-self.ground.rates * YEAR) / self.ground.rates))


def _first_days(contact: Contact) -> list[Date]:
    dates = []
    for period in objects(contact.document, "RunPeriod"):
        month, day = (
            int(number_of(period, f"begin_{key}", 1)) for key in ("month", "day_of_month")
        )
        if not (1 <= month <= 12 and 1 <= day <= 31):
            raise InputError(f"{title_of(period)} begins on day {day} of month {month}")
        dates.append(Date(month, day))
    return list(dict.fromkeys(dates))


def _indoors(contact: Contact, zone: str, held: SetPoints, date: Date, outdoors: Floats) -> Floats:
    """The °C that Kiva takes for a zone's air. It reads the thermostat on the first day's night."""
    for face in (face for face in contact.on_kiva if face.zone == zone):
        kiva = named(contact.document, face.boundary_object, "Foundation:Kiva")
        if text_of(kiva, key := "initial_indoor_air_temperature"):
            return np.full(outdoors.size, number_of(kiva, key))
    given = [side[date.month - 1, 23] for side in (held.heating, held.cooling)]
    given = [point for point in given if np.isfinite(point)] or [_FLOATING]
    return np.asarray(np.interp(outdoors, _BALANCE_POINTS, (given[0], given[-1])))


def _behind_the_films(case: Case, model: Model, air: Floats, ground_surface: float) -> Floats:
    """Each surface's °C, by row. Its film keeps the drop that it has in the first, steady state."""
    linear = model.linear
    surfaces = [column for column, port in enumerate(linear.inputs) if port.flow]
    given = np.zeros(len(linear.inputs))
    given[surfaces] = air[:, 0]
    given[linear.columns[OUTDOOR_AIR.name]] = case.climate.mean_air
    given[linear.columns[GROUND_WAVE[0].name]] = ground_surface
    steady = behind_films(model, case.films, [], 1).inputs[0].real @ given
    return np.asarray(air + (steady - given)[surfaces, None])


def _settled_past(case: Case, model: Model, surfaces: list[str]) -> Complexes:
    """The harmonics of each surface by row, and last those of the ground's surface."""
    given = input_harmonics(model, case.films, HARMONICS).T
    outdoors = np.zeros(HARMONICS, complex)
    outdoors[:2] = case.climate.ground.mean, case.climate.ground.swing
    return np.vstack([given[[model.linear.columns[name] for name in surfaces]], outdoors])


def _as_kiva_steps(rates: Floats, targets: Floats) -> Floats:
    """Each mode's state. `targets` has a column with what they tend to at each midnight."""
    states = targets[:, 0]
    for target in targets.T[1:]:
        states = (states + rates * _STEP * target) / (1 + rates * _STEP)
    return states


def _periodic(rates: Floats, targets: Complexes, time: float) -> Floats:
    """Each mode's state at `time` s. `targets` has a column for each harmonic of the year."""
    frequencies = annual_frequencies(HARMONICS)
    lags = rates[:, None] / (rates[:, None] + 1j * frequencies)
    return np.asarray((lags * targets @ np.exp(1j * frequencies * time)).real)
