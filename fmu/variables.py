"""The one table behind every model description, the Python slave and the C runtime's file."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import count
from typing import Literal

import numpy as np

from basesimp.description.ranges import POSSIBLE
from basesimp.dynamics.feed import departures_for, reached_by
from basesimp.dynamics.linear_model import LinearModel
from basesimp.dynamics.model import Model
from basesimp.dynamics.ports import AIR_DEPARTURES, LIMITS, is_probe, quantity_of
from basesimp.dynamics.stepper import MAX_TIME
from basesimp.errors import (
    AMPLITUDES,
    ANGLES,
    BUILDING_AGES,
    HISTORY_OFFSETS,
    SETTLED_AGE,
    SNOW_DEPTHS,
    TEMPERATURES,
)
from basesimp.year import YEAR

# A host's clock may drift from the sum of its steps by this much, in s.
CLOCK_TOLERANCE = 1e-2

Causality = Literal["input", "output", "parameter", "local", "independent"]


@dataclass(frozen=True)
class Variable:
    """One variable of an FMU.

    `unit` is None for the one string. `feedthrough` names the inputs that act at once.
    """

    reference: int
    name: str
    causality: Causality
    unit: str | None
    description: str
    limits: tuple[float, float] | None = None
    start: float | str | None = None
    feedthrough: tuple[str, ...] = ()


def _geometry(reference: int, name: str, description: str) -> Variable:
    low, high, unit, _ = POSSIBLE[name]
    unit = {"m²K/W": "m2.K/W", "W/mK": "W/(m.K)"}.get(unit, unit)
    return Variable(reference, name, "parameter", unit, description, (low, high))


# References start at 1 because EnergyPlus reads 0 as "not found". Hosts store them: never renumber.
_LISTED_FIRST = (
    Variable(1, "T_basement", "input", "degC", "Temperature of the room", TEMPERATURES),
    Variable(2, "T_outdoor", "output", "degC", "Outdoor air temperature", TEMPERATURES),
    Variable(3, "Q_above_grade", "output", "W", "Heat loss to outdoor air"),
    Variable(4, "Q_below_grade", "output", "W", "Heat loss to the ground"),
    Variable(5, "Q_total", "output", "W", "Heat that leaves the room"),
    Variable(6, "E_total", "output", "J", "Q_total integrated since the start"),
    Variable(7, "T_equivalent", "output", "degC", "Q_total = G_instant*(T_basement-T_equivalent)"),
    Variable(8, "G_instant", "output", "W/K", "Conductance that acts at once"),
    Variable(9, "T_wall", "output", "degC", "Mean inside surface temperature of the wall"),
    Variable(10, "T_floor", "output", "degC", "Mean inside surface temperature of the floor"),
    Variable(
        11, "calendar_offset", "parameter", "s", "Time 0 is 1 January 00:00 plus this",
        (-MAX_TIME / 10, MAX_TIME / 10),
    ),
    Variable(
        12, "indoor_history_offset", "parameter", "K",
        "Added to the indoor temperature of the years before the start", HISTORY_OFFSETS,
    ),
    Variable(13, "ground_mean", "parameter", "degC", "Ground surface's annual mean", TEMPERATURES),
    Variable(14, "ground_amplitude", "parameter", "K", "Its annual amplitude", AMPLITUDES),
    Variable(
        15, "ground_phase", "parameter", "rad", "Angle from 1 January to its coldest day",
        ANGLES,
    ),
    Variable(16, "system", "parameter", None, "BASESIMP system, by name or ESP-r number"),
    _geometry(17, "length", "Outside length"),
    _geometry(18, "width", "Outside width"),
    _geometry(19, "height", "From the floor to the top of the wall"),
    _geometry(20, "depth", "Floor below grade"),
    _geometry(21, "rsi", "Thermal resistance of the insulation"),
    _geometry(22, "overlap", "Overlap of interior and exterior insulation"),
    _geometry(23, "soil_conductivity", "Thermal conductivity of the soil"),
    _geometry(24, "water_table", "Water table below grade"),
    Variable(25, "snow_depth", "input", "m", "Snow on the ground", SNOW_DEPTHS),
    Variable(26, "Q_wall", "output", "W", "Heat through the wall's inside face below grade"),
    Variable(27, "Q_floor", "output", "W", "Heat through the floor's inside face"),
    Variable(28, "frost_depth", "output", "m", "Deepest frozen soil, below grade"),
    Variable(29, "T_under_footing", "output", "degC", "Coldest point under the wall or footing"),
)  # fmt: skip
# These are listed after all others, so that a host's older columns keep their places.
_LISTED_LAST = (
    Variable(
        30, "T_ground_surface", "output", "degC", "Temperature that acts on the ground's surface",
        TEMPERATURES,
    ),
    Variable(
        31, "building_age", "parameter", "a",
        "Years that the building has stood at the start; 1000 is settled", BUILDING_AGES,
    ),
    Variable(
        32, "follows_air", "parameter", "1",
        "Whether the ground follows T_outdoor: 1 yes, 0 no, -1 unless it is stated or changed",
        (-1, 1),
    ),
)  # fmt: skip
TABLE: tuple[Variable, ...] = (*_LISTED_FIRST, *_LISTED_LAST)
# The parameter `follows_air`, by the case's key.
FOLLOWS_AIR = {None: -1.0, False: 0.0, True: 1.0}
# A parameter of the ground's sine that moves by less than this has not been changed.
NO_CHANGE = 1e-6
TIME = Variable(1000, "time", "independent", "s", "The host's time")
_FIRST_PROBE = 1001
# Rooms and other named ports are numbered from here, in the model's order.
_FIRST_PORT = 2001
# Model Exchange numbers its states and their derivatives from these.
FIRST_STATE, FIRST_DERIVATIVE = 100_000, 200_000
# In J. A host scales its tolerance by it.
ENERGY_NOMINAL = 1e6
# A direct term this small is only rounding.
_ROUNDING = 1e-12

# Exponents of the SI base units, and the offset from them.
UNITS: dict[str, dict[str, float]] = {
    "degC": {"K": 1, "offset": 273.15},
    "K": {"K": 1},
    "W": {"kg": 1, "m": 2, "s": -3},
    "J": {"kg": 1, "m": 2, "s": -2},
    "W/K": {"kg": 1, "m": 2, "s": -3, "K": -1},
    "K/s": {"K": 1, "s": -1},
    "s": {"s": 1},
    "a": {"s": 1, "factor": YEAR},
    "1": {},
    "rad": {"rad": 1},
    "m": {"m": 1},
    "m2.K/W": {"kg": -1, "s": 3, "K": 1},
    "W/(m.K)": {"kg": 1, "m": 1, "s": -3, "K": -1},
}


def variables_of(
    model: Model, extra_inputs: Mapping[str, float], geometry: Mapping[str, float | str]
) -> tuple[Variable, ...]:
    """The variables that this model has, with start values and dependencies.

    `extra_inputs` are those that the host gives in place of the case, with their start values.
    """
    departures, ground = departures_for(extra_inputs), model.climate.ground
    periodic = model.driven.by(departures)
    linear = periodic.linear
    first_hour = periodic.indoor.starts[0].tolist()
    inputs = dict(zip((p.name for p in periodic.host_inputs), first_hour, strict=True))
    inputs |= extra_inputs
    parameters: dict[str, float | str] = {"calendar_offset": 0.0, **geometry}
    if model.driven.typical.linear.rates.size:
        parameters["indoor_history_offset"] = 0.0
    if periodic.undisturbed is not None:
        parameters["building_age"] = model.building_age
    if departures == AIR_DEPARTURES:
        parameters["follows_air"] = FOLLOWS_AIR[model.driven.boundaries.follows_air]
    parameters |= {
        f"ground_{name}": getattr(ground, name) for name in ("mean", "amplitude", "phase")
    }
    # The constants come last, where their value references have always been.
    settled = model.stepper(building_age=SETTLED_AGE).outputs()
    outputs = dict(sorted(settled.items(), key=lambda one: _is_constant(one[0])))

    def acting_at_once(output: str) -> tuple[str, ...]:
        if output not in linear.rows:
            return ()
        acts = np.abs(linear.direct[linear.rows[output]]) > _ROUNDING
        return tuple(name for name in inputs if acts[columns_of(linear, name, inputs)].any())

    variables = []
    for variable in _rows_for(model, dict.fromkeys([*inputs, *outputs])):
        name = variable.name
        if name in inputs:
            variables.append(replace(variable, causality="input", start=inputs[name]))
        elif name in parameters:
            variables.append(replace(variable, start=parameters[name]))
        elif name in outputs and _is_constant(name):
            variables.append(replace(variable, start=outputs[name]))
        elif name in outputs:
            variables.append(replace(variable, feedthrough=acting_at_once(name), limits=None))
    return tuple(variables)


def columns_of(linear: LinearModel, name: str, inputs: Collection[str]) -> list[int]:
    """The model's columns that one of an FMU's `inputs` moves."""
    return [linear.columns[own] for own in reached_by(name, inputs) if own in linear.columns]


def _is_constant(name: str) -> bool:
    return quantity_of(name) == "G_instant"


def _rows_for(model: Model, names: Iterable[str]) -> list[Variable]:
    """List `TABLE`, and a row with a value reference of its own for each other name."""
    ports = {port.name: port for port in (*model.linear.inputs, *model.linear.outputs)}
    known = {variable.name: variable for variable in TABLE}
    probes, others = count(_FIRST_PROBE), count(_FIRST_PORT)
    rows = list(_LISTED_FIRST)
    for name in names:
        if name in known:
            continue
        if is_probe(name):
            rows.append(Variable(next(probes), name, "output", "degC", "Temperature at a probe"))
        elif port := ports.get(name):
            limits = LIMITS[port.unit]
            rows.append(Variable(next(others), name, "output", port.unit, port.description, limits))
        else:
            rows.append(replace(known[quantity_of(name)], reference=next(others), name=name))
    return [*rows, *_LISTED_LAST]
