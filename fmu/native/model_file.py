"""A linear model as the file that the C runtime reads. c/model_file.h has the same order."""

import struct
import zlib
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from basesimp.description.ranges import POSSIBLE
from basesimp.dynamics.boundaries import SHELTERED_LAG
from basesimp.dynamics.feed import departures_for
from basesimp.dynamics.linear_model import LinearModel
from basesimp.dynamics.model import Model
from basesimp.dynamics.periodic import PeriodicSolution
from basesimp.dynamics.ports import AIR_DEPARTURES, AIR_MEAN, GROUND_WAVE, OUTDOOR_AIR
from basesimp.dynamics.waves import usual_sines

from ..variables import Variable

_VERSION = 2
_START = struct.Struct("<8sQQQ")
_GUID_SIZE = 40
# In the order of `Role` and of `Parameter`.
_ROLES = ("input", "parameter", "constant", "output", "energy", "air", "time")
_PARAMETERS = (
    *("calendar_offset", "indoor_history_offset"),
    *("ground_mean", "ground_amplitude", "ground_phase", "building_age", "follows_air"),
    *POSSIBLE,
)


def model_body(
    model: Model, variables: Sequence[Variable], interface: str, correlations: Sequence[float]
) -> bytes:
    """All of the file but its header. Without `correlations`, the geometry is fixed."""
    inputs = [variable.name for variable in variables if variable.causality == "input"]
    year = model.driven.by(departures_for(inputs))
    # The C runtime always has a column for the air's mean.
    linear = year.linear.with_inputs([*dict.fromkeys([*year.linear.inputs, AIR_MEAN])])
    names, records = b"", []
    for variable in variables:
        # Each name is found by its distance from the file's end.
        names = variable.name.encode() + b"\0" + names
        role, index = _role(variable, linear, list(year.energies))
        limits = variable.limits or (0, 0)
        place = variable.reference, _ROLES.index(role), index, len(names)
        records.append([*place, float(variable.start or 0), *limits])
    parts = (
        *_sizes(model, year, inputs, interface),
        *_arrays(year, linear),
        SHELTERED_LAG * model.driven.boundaries.held_back(model.climate),
        [bool(correlations), *correlations],
        [len(variables), max(variable.reference for variable in variables) + 1],
        records,
    )
    numbers = b"".join(np.asarray(part, "<f8").tobytes() for part in parts)
    return numbers + bytes(-len(names) % 8) + names


def model_file(guid: str, body: bytes) -> bytes:
    summed = guid.encode().ljust(_GUID_SIZE, b"\0") + body
    size = _START.size + len(summed)
    return _START.pack(b"basesimp", _VERSION, size, zlib.crc32(summed)) + summed


def _sizes(
    model: Model, year: PeriodicSolution, inputs: list[str], interface: str
) -> Iterator[ArrayLike]:
    yield year.linear.rates.size, len(year.host_inputs), year.has_sun, len(departures_for(inputs))
    yield len(year.linear.outputs), len(year.energies), OUTDOOR_AIR.name in inputs
    yield interface != "me", interface != "cs"
    yield (
        model.driven.boundaries.is_sine,
        model.climate.ground.is_stated,
        year.undisturbed is not None,
    )


def _arrays(year: PeriodicSolution, linear: LinearModel) -> Iterator[ArrayLike]:
    schedules = [hours if np.ptp(hours) else hours[:1] for hours in year.indoor.ends.T]
    yield linear.rates
    yield linear.drives.T[: linear.columns[GROUND_WAVE[0].name]]
    yield linear.weights
    yield linear.direct
    yield linear.steady
    yield year.states_at(0.0)
    yield year.history_gains
    if year.undisturbed is not None:
        yield year.undisturbed_terms
    yield list(year.energies.values())
    yield [len(schedule) for schedule in schedules]
    yield from schedules
    yield year.weather.ends.T
    usual = usual_sines(year.climate)
    yield [usual[port.name] for port in AIR_DEPARTURES]


def _role(variable: Variable, linear: LinearModel, energies: list[str]) -> tuple[str, int]:
    """Where the C core finds the variable's value: a role, and an index that goes with it."""
    name = variable.name
    if variable.causality == "input":
        # The host's ground surface is kept just after the model's own inputs.
        return "input", linear.columns.get(name, len(linear.inputs))
    if variable.causality == "parameter":
        return "parameter", _PARAMETERS.index(name)
    if name in linear.rows:
        return "output", linear.rows[name]
    if name in energies:
        return "energy", energies.index(name)
    if variable.causality == "independent":
        return "time", 0
    return "air" if name == OUTDOOR_AIR.name else "constant", 0
