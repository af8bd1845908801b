"""The unsettled ground that a coupled run may start from."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from basesimp.description.case import Case
from basesimp.description.kiva_surface import SUNLESS_GROUND
from basesimp.dynamics.model import Model
from basesimp.dynamics.ports import GROUND_SURFACE, GROUND_WAVE, OUTDOOR_AIR, quantity_of, room_of
from basesimp.dynamics.start import Start
from basesimp.dynamics.waves import wave_at
from basesimp.year import DAY, HOUR, HOURS, Complexes, Floats

from ..model.contact import Contact
from ..model.idf_file import named, number_of, text_of
from ..model.set_points import SetPoints, thermostats
from ..model.weeks import WeekReader
from ..seasons import annual_frequencies, behind_films, input_harmonics
from .correction import HARMONICS
from .unsettled import Date, Unsettled, first_days

_KIVAS_STEP = 30 * DAY
# The last hours of Kiva's four days, counted from the start of the run period.
_MIDNIGHTS = -24 * np.array([121, 91, 61, 31]) + 23
# In °C: what Kiva takes for a zone that nothing holds.
_FLOATING = 22.0
# In °C outdoors. Kiva takes the heating set point below the first, and the cooling one above the
# second.
_BALANCE_POINTS = (10.0, 15.0)
# A building's past is stepped in this many implicit steps.
_PAST_STEPS = 200


def new_building(contact: Contact, case: Case, model: Model) -> Unsettled | None:
    """The start of a building of the case's age."""
    start, year = Start(model.building_age), model.driven.typical
    if start.is_settled or not (dates := first_days(contact.document)):
        return None
    linear = year.linear
    settled = linear.drives @ input_harmonics(model, case.films, HARMONICS).T
    offsets = {}
    for date in dates:
        built = date.time - start.age
        lacking = year.undisturbed_sines @ wave_at(built) - _periodic(linear.rates, settled, built)
        offsets[date] = _faded_behind_films(case, model, lacking, start.age)
    change = (
        f"Each run period starts with the building {start.building_age:g} years old. That holds "
        "for their present first days, so couple again if you change those."
    )
    return Unsettled(linear, offsets, f"at a building_age of {start.building_age:g}", change)


def _faded_behind_films(case: Case, model: Model, offsets: Floats, duration: float) -> Floats:
    """What is left of the modes' offsets after `duration` s, with the rooms' air as it is settled.

    A surface that draws more heat is cooler behind its film, which feeds back into the modes.
    """
    linear = model.driven.typical.linear
    surfaces = [port for port in linear.inputs if port.flow and port.name in model.areas]
    if not surfaces:
        return np.asarray(np.exp(-linear.rates * duration) * offsets)
    flows = linear.with_inputs(surfaces).only(port.flow for port in surfaces)
    films = [getattr(case.films, quantity_of(p.name)) * model.areas[p.name] for p in surfaces]
    kept = 1 / (1 + linear.rates * duration / _PAST_STEPS)
    driven = (1 - kept)[:, None] * flows.drives
    cooling = np.linalg.solve(np.diag(films) + flows.direct + flows.weights @ driven, flows.weights)
    for _ in range(_PAST_STEPS):
        offsets = kept * offsets - driven @ (cooling @ (kept * offsets))
    return offsets


def as_kiva_starts(
    contact: Contact, folder: Path, case: Case, model: Model, zones: Mapping[str, str]
) -> Unsettled | None:
    """The start of a model on Kiva whose case has Kiva's surface, so that it repeats Kiva's years.

    Kiva takes the steady state of one midnight, 121 days before a run period. It then takes three
    implicit steps of 30 days, each under a midnight's weather. That ground has never had any sun.

    `model` has filmless ports, and the past that the settled ground would have had. `folder` holds
    the model's schedule files, and `zones` are by room.
    """
    if not (contact.on_kiva and SUNLESS_GROUND in case.climate.hourly and model.ground):
        return None
    ground = model.ground.conduction
    surfaces = [port for port in ground.inputs if port.flow]
    drives, rates = ground.with_inputs([*surfaces, GROUND_SURFACE]).drives, ground.rates
    settled = drives @ _settled_past(case, model, [port.name for port in surfaces])
    set_points, offsets = thermostats(WeekReader(contact.document, contact.faces, folder)), {}
    for date in first_days(contact.document):
        midnights = (round(date.time / HOUR) + _MIDNIGHTS) % HOURS
        indoors = [
            _indoors(contact, zone, set_points[zone], date, case.climate.air[midnights])
            for zone in (zones.get(room, room) for room in (room_of(p.name) for p in surfaces))
        ]
        nights = case.climate.hourly[SUNLESS_GROUND][midnights]
        past = np.vstack([_behind_the_films(case, model, np.array(indoors), nights[0]), nights])
        offsets[date] = _as_kiva_steps(rates, drives @ past) - _periodic(rates, settled, date.time)
    change = (
        "Each run period starts from unsettled ground, as on Kiva. With --settle it starts settled."
    )
    return Unsettled(ground, offsets, "from Kiva's start", change) if offsets else None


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
    year = model.driven.typical
    linear = year.linear
    surfaces = [column for column, port in enumerate(linear.inputs) if port.flow]
    given = year.sines[:, 0].copy()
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
    """Step each mode's state as Kiva does, towards a column of `targets` for each midnight."""
    states = targets[:, 0]
    for target in targets.T[1:]:
        states = (states + rates * _KIVAS_STEP * target) / (1 + rates * _KIVAS_STEP)
    return states


def _periodic(rates: Floats, targets: Complexes, time: float) -> Floats:
    """Find each mode's periodic state at `time` s.

    `targets` has a column for each harmonic of the year.
    """
    frequencies = annual_frequencies(HARMONICS)
    lags = rates[:, None] / (rates[:, None] + 1j * frequencies)
    return np.asarray((lags * targets @ np.exp(1j * frequencies * time)).real)
