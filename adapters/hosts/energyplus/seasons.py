"""A solved ground under the slow part of its year: the mean and the first few harmonics."""

from typing import NamedTuple

import numpy as np

from basesimp.description.site import Films
from basesimp.dynamics.model import Model
from basesimp.dynamics.ports import air_of, in_room, quantity_of, room_of
from basesimp.year import HOUR, HOUR_ENDS, OMEGA, Complexes, Floats


class BehindFilms(NamedTuple):
    """A model's inputs and losses as the rooms' air drives them through the films.

    Each matrix has a layer for each harmonic and a column for each of the model's inputs. Where the
    model's inputs are surfaces, the column of each is instead the air in front of it. `inputs`
    turns those into the model's own inputs, and `losses` into W out of each room's air.
    """

    inputs: Complexes
    losses: Complexes


def annual_frequencies(harmonics: int) -> Floats:
    return np.asarray(OMEGA * np.arange(harmonics), float)


def behind_films(model: Model, films: Films, rooms: list[str], harmonics: int) -> BehindFilms:
    linear = model.driven.typical.linear
    transfer = linear.transfer(annual_frequencies(harmonics))
    flows = np.zeros((harmonics, len(linear.inputs), len(linear.inputs)), complex)
    for column, port in enumerate(linear.inputs):
        if port.name in model.areas and port.flow:
            conductance = getattr(films, quantity_of(port.name)) * model.areas[port.name]
            flows[:, column] = transfer[:, linear.rows[port.flow]] / conductance
    inputs = np.linalg.inv(np.eye(len(linear.inputs)) + flows)
    totals = [linear.rows[in_room(room, "Q_total")] for room in rooms]
    return BehindFilms(np.asarray(inputs, complex), transfer[:, totals] @ inputs)


def room_columns(model: Model, rooms: list[str]) -> Floats:
    """Mark with 1 where an input, by row, is a temperature of a room, by column."""
    ports = model.driven.typical.linear.inputs
    return np.array(
        [
            [bool(p.flow) and (p.name == air_of(r) or room_of(p.name) == r) for r in rooms]
            for p in ports
        ],
        dtype=float,
    )


def input_harmonics(model: Model, films: Films, harmonics: int) -> Complexes:
    """Find the harmonics c of each input, Σ Re(c·exp(inωt)), with n by row and inputs by column.

    The case gives the air's temperatures, so a surface's follow from its film.
    """
    orders = np.arange(harmonics)[:, None]
    waves = np.where(orders, 2, 1) * np.exp(-1j * orders * OMEGA * (HOUR_ENDS - HOUR / 2))
    given = waves @ model.driven.typical.hour_end_inputs() / HOUR_ENDS.size
    return np.einsum("nij,nj->ni", behind_films(model, films, [], harmonics).inputs, given)  # type: ignore[no-any-return]
