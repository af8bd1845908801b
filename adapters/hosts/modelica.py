"""A linear model as one self-contained Modelica component."""

import re
from collections.abc import Iterable
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from basesimp.dynamics.boundaries import SHELTERED_LAG
from basesimp.dynamics.feed import departures_for
from basesimp.dynamics.model import Model
from basesimp.dynamics.periodic import PeriodicSolution
from basesimp.dynamics.ports import (
    AIR_DEPARTURES,
    OUTDOOR_AIR,
    SURFACE_TEMPERATURE,
    WAVES,
    Port,
    air_of,
    in_room,
    quantity_of,
    room_of,
)
from basesimp.fmu.templating import templates
from basesimp.fmu.text import identifier, printable
from basesimp.fmu.variables import FOLLOWS_AIR, NO_CHANGE
from basesimp.year import Floats

# Keywords and built-in names, which cannot name a model.
_RESERVED = re.compile(
    "algorithm|and|annotation|block|break|class|connect|connector|constant|constrainedby|der|"
    "discrete|each|else|elseif|elsewhen|encapsulated|end|enumeration|equation|expandable|extends|"
    "external|false|final|flow|for|function|if|import|impure|in|initial|inner|input|loop|model|not|"
    "operator|or|outer|output|package|parameter|partial|protected|public|pure|record|redeclare|"
    "replaceable|return|stream|then|time|true|type|when|while|within|Real|Integer|Boolean|String|"
    "Modelica"
)
# Built-in functions and types. A model or a port of such a name would hide them.
_BUILT_IN = re.compile(
    "abs|acos|actualStream|array|asin|assert|atan2?|backSample|cardinality|cat|ceil|change|cosh?|"
    "cross|delay|diagonal|div|edge|exp|fill|firstTick|floor|getInstanceName|hold|homotopy|identity|"
    "inStream|integer|interval|linspace|log|log10|matrix|max|min|mod|ndims|noClock|noEvent|ones|"
    "outerProduct|pre|previous|print|product|reinit|rem|rooted|sample|scalar|semiLinear|"
    "shiftSample|sign|sinh?|size|skew|smooth|spatialDistribution|sqrt|subSample|sum|superSample|"
    "symmetric|tanh?|terminal|terminate|transpose|vector|zeros|activeState|initialState|"
    "ticksInState|timeInState|transition|AssertionLevel|Clock|Connections|ExternalObject|"
    "OpenModelica|StateSelect"
)
# What the template itself declares.
_OWN_NAMES = re.compile(
    r"x|i|angle|weather|scheduled|marched|started|begun|following|Tables|HeatPort|RealInput|"
    r"RealOutput|(midnight|elapsed)(_built)?|built|left|held_back|pulse|(u|day|day_built|surplus|wave)_\d+|"
    r"calendar_offset|indoor_history_offset|ground_amplitude|ground_phase|building_age|follows_air"
)


def model_name(file_stem: str) -> str:
    """Name a model after its file, as Modelica tools expect."""
    name = identifier(file_stem)
    return f"{name}_foundation" if _RESERVED.fullmatch(name) or _BUILT_IN.fullmatch(name) else name


def modelica_component(
    model: Model, name: str, outdoor_input: bool, ground_input: bool = False
) -> str:
    """Write the model as a Modelica component.

    Each input temperature that has a flow becomes a heat port, and each other input a connector.
    """
    given = [OUTDOOR_AIR.name] * outdoor_input + [SURFACE_TEMPERATURE.name] * ground_input
    periodic = model.driven.by(departures := departures_for(given))
    linear = periodic.linear
    areas = {f"{port}_area": area for port, area in model.areas.items()}
    names = _names([*linear.columns, *linear.rows, *periodic.energies, *areas])
    inputs = [_Input.of(port, names) for port in periodic.host_inputs]
    outputs = [
        _Output(names[port.name], port, _sum_of(direct, weights))
        for port, direct, weights in zip(linear.outputs, linear.direct, linear.weights, strict=True)
        if quantity_of(port.name) != "T_equivalent" and port.name not in given
    ]
    return (
        templates(__package__)
        .get_template("component.mo.j2")
        .render(
            name=name,
            title=_string(model.name or "Foundation"),
            string=_string,
            model=model,
            outdoor_input=outdoor_input,
            ground_input=ground_input,
            follows_air=FOLLOWS_AIR[model.driven.boundaries.follows_air],
            no_change=NO_CHANGE,
            has_history=model.driven.typical.linear.rates.size > 0,
            columns={name: column + 1 for name, column in linear.columns.items()},
            usual={
                port.name: periodic.usual[linear.columns[port.name]].tolist() for port in departures
            },
            held_back=_pulses(model) if departures == AIR_DEPARTURES else [],
            inputs=inputs,
            outputs=outputs,
            energies={
                names[e]: names[linear.outputs[q].name] for e, q in periodic.energies.items()
            },
            mean_flows=periodic.mean_outputs()[list(periodic.energies.values())].tolist(),
            areas={names[name]: area for name, area in areas.items()},
            rates=linear.rates.tolist(),
            drives=linear.drives[:, : linear.columns[WAVES[0].name]].T.tolist(),
            **_starting_state(periodic),
            weather=[day for year in periodic.weather.ends.T for day in _by_day(year)],
        )
    )


class _Input(NamedTuple):
    """A component's input. `flow` is a heat port's output, and is empty for a connector."""

    name: str
    port: Port
    flow: str

    @classmethod
    def of(cls, port: Port, names: dict[str, str]) -> "_Input":
        return cls(names[port.name], port, names.get(port.flow, ""))


class _Output(NamedTuple):
    name: str
    port: Port
    terms: list[str]


def _sum_of(direct: Floats, weights: Floats) -> list[str]:
    """An output's terms, without those that are 0."""
    sources = [f"u_{n + 1}" for n in range(direct.size)]
    sources += [f"x[{n + 1}]" for n in range(weights.size)]
    factors = [*direct.tolist(), *weights.tolist()]
    pairs = zip(factors, sources, strict=True)
    return [f"{'-' if one < 0 else '+'} {abs(one)}*{source}" for one, source in pairs if one]


def _names(ports: Iterable[str]) -> dict[str, str]:
    """A distinct Modelica name for each port. A room's air is its `port`."""
    names: dict[str, str] = {}
    for port in ports:
        room = room_of(port)
        name = stem = identifier(in_room(room, "port") if port == air_of(room) else port, 200)
        for number in count(2):
            # The template never calls floor(), so that a floor's port can have that name.
            hides = _BUILT_IN.fullmatch(name) and name != "floor"
            is_taken = name in names.values() or _OWN_NAMES.fullmatch(name)
            if not (hides or is_taken or _RESERVED.fullmatch(name)):
                break
            name = f"{stem}_{number}"
        names[port] = name
    return names


def _starting_state(periodic: PeriodicSolution) -> dict[str, Any]:
    """The tables from which each mode starts.

    A mode whose drive is constant starts at that drive, and has no `midnights`. The others march
    from their state at the midnight before the start.
    """
    indoor = periodic.indoor
    is_scheduled = np.ptp(indoor.ends, axis=0) > 0
    states = indoor.hour_start_states[::24] + periodic.weather.hour_start_states[::24]
    steady = indoor.drives[:, ~is_scheduled] @ indoor.ends[0, ~is_scheduled]
    varying = np.flatnonzero(indoor.varies | periodic.weather.varies).tolist()
    return {
        "undisturbed": []
        if periodic.undisturbed is None
        else periodic.undisturbed_terms.T.tolist(),
        "steady": steady.tolist(),
        "history": periodic.history_gains.tolist(),
        "scheduled": (np.flatnonzero(is_scheduled) + 1).tolist(),
        "midnights": {mode + 1: _table(states[:, [mode]]) for mode in varying},
        "schedules": _table(indoor.ends[:, is_scheduled]),
    }


def _pulses(model: Model) -> list[str]:
    """The K·s of the air's departure that start the surface's lag, for 366 midnights."""
    pulses = SHELTERED_LAG * model.driven.boundaries.held_back(model.climate)
    return _table(np.append(pulses, pulses[0])[:, None])


def _table(columns: Floats) -> list[str]:
    """Write a table's numbers one column after another, to seven digits."""
    return [f"{value:.7g}" for value in columns.T.ravel()]


def _by_day(hour_ends: Floats) -> list[list[float]]:
    """Arrange hourly values in a row for each day, from one midnight to the next."""
    days = hour_ends.round(4).reshape(-1, 24)
    return list(np.column_stack([np.roll(days[:, -1], 1), days]).tolist())


def _string(text: str) -> str:
    """The inside of a Modelica string."""
    return printable(text).replace("\\", "\\\\").replace('"', '\\"')
