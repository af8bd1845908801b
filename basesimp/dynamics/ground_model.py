"""An engine's model of the ground, wired to the weather that drives it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from ..description.climate import Climate
from ..errors import InputError
from ..year import OMEGA, Floats
from .boundaries import Boundaries
from .linear_model import (
    LinearModel,
    in_series,
    one_lag,
    side_by_side,
    weighted_sums,
    with_modes,
)
from .ports import (
    AIR_MEAN,
    AIR_WAVE,
    CLIMATE_INPUTS,
    DEPARTURES,
    GROUND_WAVE,
    OUTDOOR_AIR,
    SURFACE_DEPARTURE,
    SURFACE_TEMPERATURE,
    UNDISTURBED,
    WAVES,
    Port,
    air_of,
    of_the_host,
    of_the_site,
)
from .response import Response
from .two_lags import with_two_lags

# In s: a thousand years. A lag of the air that is this slow stands still at the air's mean.
_STANDING_STILL = 3e10


class Wired(NamedTuple):
    """A model for a runtime to step, and its states on undisturbed ground.

    No sine of the typical year drives a mode: each state is counted from the sine that they would
    give it. `undisturbed` has a row for each mode and a column for each of `WAVES`. It is None
    for an engine that cannot start a new building.
    """

    linear: LinearModel
    undisturbed: Floats | None

    def taking(self, departures: Sequence[Port]) -> "Wired":
        """Keep only these of `DEPARTURES`, and drop the modes that then do nothing.

        Modes that only a start can move come last, so a runtime can leave them out.
        """
        inputs = [p for p in self.linear.inputs if p in departures or p not in DEPARTURES]
        linear = self.linear.with_inputs(inputs)
        is_seen, is_driven = linear.weights.any(axis=0), linear.drives.any(axis=1)
        driven = with_modes(linear, np.flatnonzero(is_seen & is_driven))
        if self.undisturbed is None:
            return Wired(driven, None)
        models, states = [driven], [self.undisturbed[is_seen & is_driven]]
        is_idle = is_seen & ~is_driven & self.undisturbed.any(axis=1)
        for rate in np.unique(linear.rates[is_idle]):
            # Modes of one rate fade alike, so one for each wave that starts them is enough.
            alike = np.flatnonzero(is_idle & (linear.rates == rate))
            weights, own = linear.weights[:, alike], self.undisturbed[alike]
            if alike.size > (waves := np.flatnonzero(own.any(axis=0))).size:
                alike, weights = alike[: waves.size], weights @ own[:, waves]
                own = np.eye(len(WAVES))[waves]
            models.append(
                replace(with_modes(linear, alike), weights=weights, direct=0 * linear.direct)
            )
            states.append(own)
        return Wired(side_by_side(models), np.vstack(states))


@dataclass(frozen=True, eq=False)
class GroundModel:
    """What an engine gives: conduction between the host's inputs and the site's boundaries.

    Beside the host's inputs, `conduction` takes outdoor air, `ground_surface`, `ground_base` and
    any sun on the wall. Where it has the inputs `UNDISTURBED`, it can start a new building.
    """

    conduction: LinearModel
    boundaries: Boundaries

    @classmethod
    def of_response(cls, response: Response | LinearModel, climate: Climate) -> Self:
        """Wrap a model that was made by hand, and knows the ground only by its sine."""
        linear = response.linear
        if linear.with_inputs(GROUND_WAVE).drives.any():
            name = next(p.name for p in GROUND_WAVE if linear.with_inputs([p]).drives.any())
            raise InputError(f"{name} drives a state; give its whole effect in direct")
        boundaries = Boundaries(has_film=bool(climate.ground.film))
        return cls(always_settled(with_two_lags(linear)), boundaries)

    @cached_property
    def wired(self) -> Wired:
        """The model with all of `DEPARTURES`. Its last output is `T_ground_surface`."""
        conduction, boundaries = self.conduction, self.boundaries
        linear = conduction
        # A model that was made by hand may have a port of that name already.
        if SURFACE_TEMPERATURE.name not in linear.columns | linear.rows:
            linear = side_by_side([linear, boundaries.surface_output()])
        linear = in_series(boundaries.temperatures(), always_settled(linear))
        site = of_the_site([*linear.inputs, *GROUND_WAVE])
        linear, sines = _counted_from_sines(
            linear.with_inputs([*of_the_host(linear.inputs), *site])
        )
        if UNDISTURBED[0].name not in conduction.columns:
            return Wired(linear, None)
        states = boundaries.undisturbed_states(conduction)
        return Wired(linear, np.pad(states, ((0, len(sines) - len(states)), (0, 0))) - sines)

    @cached_property
    def response(self) -> Response | LinearModel:
        """The model under the typical year, as programs read it from `Model.response`."""
        linear = with_climate_inputs(self.wired.taking(()).linear).only(self.conduction.rows)
        is_plain = list(linear.columns)[: -len(CLIMATE_INPUTS)] == [air_of("")]
        return Response.from_linear(linear) if is_plain else linear


def always_settled(conduction: LinearModel) -> LinearModel:
    """The model without its start on undisturbed ground."""
    return conduction.with_inputs([p for p in conduction.inputs if p not in UNDISTURBED])


def with_climate_inputs(linear: LinearModel) -> LinearModel:
    """A typical year's model whose last inputs are `CLIMATE_INPUTS`, as the matrices promise.

    Those hold no constant, so a base at the air's mean becomes a lag that stands still.
    """
    if AIR_MEAN.name not in linear.columns:
        return linear
    if not linear.with_inputs([AIR_MEAN]).direct.any():
        return linear.with_inputs([port for port in linear.inputs if port != AIR_MEAN])
    return in_series(one_lag(AIR_MEAN, {OUTDOOR_AIR: 1.0}, _STANDING_STILL), linear)


def with_surface_input(linear: LinearModel) -> LinearModel:
    """The model with `T_ground_surface` as its last input, in place of the surface's departure."""
    mean, cos, _ = GROUND_WAVE
    departure = {SURFACE_TEMPERATURE: 1.0, mean: -1.0, cos: 1.0}
    outputs = [name for name in linear.rows if name != SURFACE_TEMPERATURE.name]
    return in_series(weighted_sums({SURFACE_DEPARTURE: departure}), linear.only(outputs))


def _counted_from_sines(linear: LinearModel) -> tuple[LinearModel, Floats]:
    """The same model, in states that no input of `WAVES` drives.

    A mode that follows a sine settles on a sine. That part of it moves into the direct terms, and
    is returned too, with a column for each of `WAVES`.
    """
    lags = linear.rates / (linear.rates + 1j * OMEGA)
    columns = []
    for wave in (GROUND_WAVE, AIR_WAVE):
        mean, cos, sin = linear.with_inputs(wave).drives.T
        swing = lags * (cos - 1j * sin)
        columns += [mean, swing.real, -swing.imag]
    sines, drives, direct = np.column_stack(columns), linear.drives.copy(), linear.direct.copy()
    for port, sine in zip(WAVES, sines.T, strict=True):
        if (column := linear.columns.get(port.name)) is not None:
            direct[:, column] += linear.weights @ sine
            drives[:, column] = 0.0
    return replace(linear, drives=drives, direct=direct), sines
