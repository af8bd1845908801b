"""Rooms that find their own temperature, closed into the linear model of their ground.

The air of a floating room stores no heat, so at every instant

    Σ link·(T_other − T) + gains = loss through its foundations + outdoors·(T − T_outdoor)

Solving that for T leaves a linear model of the other inputs.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..description.case import Case
from ..description.room import Room
from ..year import OMEGA, Floats
from .lag_fit import fitted_weights
from .linear_model import LinearModel
from .links import Links
from .ports import (
    LOSSES,
    OUTDOOR_AIR,
    UNDISTURBED,
    air_of,
    in_room,
    of_the_host,
    of_the_site,
    standard_port,
)
from .result import Result

_LAGS_A_DECADE = 2.5
# The year's own frequency counts this many times over, which makes the fit exact there.
_ANNUAL_IMPORTANCE = 1e4


def gains_of(room: str) -> str:
    """The name of the input that is a floating room's gains, in W."""
    return in_room(room, "Q_gains")


def with_floating_rooms(case: Case, linear: LinearModel) -> LinearModel:
    """Turn the floating rooms' air temperatures from inputs of `linear` into outputs.

    `linear` takes every room's. A floating room's above-grade loss gains what it passes to outdoor
    air. What other rooms lose to it is split between above and below grade as it loses that.
    """
    links, gaining = Links.of(case), rooms_with_gains(case)
    involved = dict.fromkeys(n for name, others in links.rooms.items() for n in (name, *others))
    own = [*of_the_host(linear.inputs), *(standard_port(air_of(name)) for name in involved)]
    own += [standard_port(gains_of(name)) for name in gaining]
    linear = linear.with_inputs([*dict.fromkeys(own), *of_the_site(linear.inputs)])
    missing = (in_room(name, loss) for name in involved for loss in LOSSES)
    linear = linear.with_sums({standard_port(n): {} for n in missing if n not in linear.rows})
    balances = {}
    for name, others in links.rooms.items():
        air, outdoors = air_of(name), links.outdoors[name]
        to_air, to_ground = (in_room(name, loss) for loss in LOSSES)
        linear = _plus(linear, to_air, {air: outdoors, OUTDOOR_AIR.name: -outdoors})
        left = {air_of(other): conductance for other, conductance in others.items()}
        left |= {air: -sum(others.values()), to_air: -1.0, to_ground: -1.0}
        gains = {gains_of(name): 1.0} if name in gaining else {}
        balances[standard_port(in_room(name, "Q_left"))] = left | gains
    for group in links.groups():
        heaters = links.heaters(group)
        for heater, conductance in heaters.items():
            share = conductance / sum(heaters.values())
            above = {in_room(name, LOSSES[0]): share for name in group}
            rest = {air_of(name): -links.rooms[name].get(heater, 0.0) for name in group}
            rest |= {air_of(heater): conductance} | dict.fromkeys(above, -share)
            linear = _plus(linear, in_room(heater, LOSSES[0]), above)
            linear = _plus(linear, in_room(heater, LOSSES[1]), rest)
    return _closed(linear.with_sums(balances), [air_of(name) for name in links.rooms])


def rooms_with_gains(case: Case) -> dict[str, float]:
    """Give the gains in W of each room that has an input for them.

    Where every room floats, each has that input, so that a host has something to give.
    """
    is_unheated = all(room.floats for room in case.rooms)
    return {room.name: room.gains for room in case.rooms if room.gains or is_unheated}


def settled(case: Case, year: Callable[[Case], Result]) -> Case:
    """Hold each floating room at its monthly means. `year` runs the case, if any room floats."""
    if not case.has_floating_rooms:
        return case
    means = {room.name: tuple(room.monthly_temperatures.tolist()) for room in year(case).rooms}
    rooms = (Room(r.name, means[r.name]) if r.floats else r for r in case.rooms)
    grounded = case.grounded_rooms
    return replace(case, rooms=tuple(room for room in rooms if room.name in grounded))


def _plus(linear: LinearModel, output: str, terms: dict[str, float]) -> LinearModel:
    """Add a sum of outputs and inputs to one output."""
    added = linear.with_sums({standard_port("added"): terms})
    weights, direct, row = linear.weights.copy(), linear.direct.copy(), linear.rows[output]
    weights[row] += added.weights[-1]
    direct[row] += added.direct[-1]
    return replace(linear, weights=weights, direct=direct)


def _closed(linear: LinearModel, unknowns: list[str]) -> LinearModel:
    """Solve for the inputs `unknowns` that make the last outputs 0, and output them instead.

    The closed loop's own modes need not be real, so it is solved by frequency and fitted with lags.
    The fit is linear, so every balance between the outputs stays exact.
    """
    count, found = len(unknowns), [linear.columns[name] for name in unknowns]
    kept = [column for column in range(len(linear.inputs)) if column not in found]

    def solved(transfer: NDArray[Any], given: NDArray[Any]) -> NDArray[Any]:
        """Close the loop on `given`, the open loop's answer, with a column for each drive."""
        temperatures = -np.linalg.solve(transfer[..., -count:, found], given[..., -count:, :])
        outputs = given[..., :-count, :] + transfer[..., :-count, found] @ temperatures
        return np.concatenate([outputs, temperatures], axis=-2)

    inputs = tuple(linear.inputs[column] for column in kept)
    outputs = (*linear.outputs[:-count], *(replace(linear.inputs[c], flow="") for c in found))
    direct = solved(linear.direct, linear.direct[:, kept])
    if not linear.drives[:, found].any():
        # Under the correlations no mode follows a room, so there is no loop through the modes.
        weights = solved(linear.direct, linear.weights)
        return LinearModel(inputs, outputs, linear.rates, linear.drives[:, kept], weights, direct)
    rates, frequencies = _spread(linear.rates)
    transfer = linear.transfer(frequencies)
    lagging = solved(transfer, transfer[..., kept]) - direct
    # A start is no input that goes on acting. From states x an output fades as Σ w·x·exp(−rate·t).
    # Its transform times s, which is what passes the loop, is its first value less the transfer.
    is_start = np.array([port in UNDISTURBED for port in inputs])
    given = transfer[..., kept][..., is_start]
    first = solved(linear.direct, given[0].real)
    lagging[..., is_start] = first - solved(transfer, given[0] - given)
    lags = np.asarray(rates / (rates + 1j * frequencies[:, None]), dtype=complex)
    importance = np.where(frequencies == OMEGA, _ANNUAL_IMPORTANCE, 1.0)
    weights = fitted_weights(lags, lagging.reshape(len(lags), -1), importance)
    return LinearModel(
        inputs,
        outputs,
        np.tile(rates, len(kept)),
        np.repeat(np.eye(len(kept)), rates.size, axis=0),
        weights.T.reshape(len(direct), -1),
        direct,
    )


def _spread(open_rates: Floats) -> tuple[Floats, Floats]:
    """The lags' rates, and the frequencies to fit them at. A room left to float is slower."""
    # They are rounded, so that the last digits of the open loop's rates do not move the fit.
    low, high = np.log10([open_rates.min() / 4, open_rates.max()]).round(1)
    count = round(_LAGS_A_DECADE * (high - low)) + 1
    frequencies = np.append([0, OMEGA], np.logspace(low - 1, high + 1, 4 * count))
    return np.logspace(low, high, count), frequencies
