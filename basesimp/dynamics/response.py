"""A `LinearModel` of one room, in the form that programs read from `Model.response`."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from ..description.foundation import ShapeFactors
from ..year import Floats
from .conductances import Conductances
from .linear_model import LinearModel
from .ports import CLIMATE_INPUTS, standard_port


@dataclass(frozen=True, eq=False)
class Modes:
    """First-order lags of one temperature u: each state follows dz/dt = rate·(u − z).

    `rates` (1/s) has one entry a mode, and `weights` one row an output and one column a mode.
    """

    rates: Floats
    weights: Floats

    @classmethod
    def none(cls, outputs: int) -> Self:
        return cls(np.empty(0), np.empty((outputs, 0)))


@dataclass(frozen=True, eq=False)
class Response:
    """A foundation's linear response. Each output, a heat loss in W or a temperature in °C, is

        basement.weights·z_basement + outdoor.weights·z_outdoor
        + direct·(T_basement, T_outdoor, ground mean)
        + Re(harmonic·ground swing·exp(iωt))

    This is the typical year, in which the ground surface keeps to its sine and so needs no states.
    BASESIMP then has none at all.
    """

    outputs: tuple[str, ...]
    basement: Modes
    outdoor: Modes
    direct: Floats
    harmonic: NDArray[np.complex128]

    @classmethod
    def from_shape_factors(cls, factors: ShapeFactors[float]) -> Self:
        """Build the response by equations 2–5 of the BASESIMP paper."""
        return cls.from_linear(Conductances.of(factors).linear("", "T_basement"))

    @classmethod
    def from_linear(cls, linear: LinearModel) -> Self:
        """The same model, whose only inputs are `T_basement` and the climate's."""
        linear = linear.with_inputs((standard_port("T_basement"), *CLIMATE_INPUTS))
        rates, places = np.unique(linear.rates, return_inverse=True)

        def modes(column: int) -> Modes:
            weights = np.zeros((rates.size, len(linear.outputs)))
            np.add.at(weights, places, (linear.weights * linear.drives[:, column]).T)
            return Modes(rates, weights.T)

        harmonic = 1j * linear.direct[:, 4] - linear.direct[:, 3]
        return cls(tuple(linear.rows), modes(0), modes(1), linear.direct[:, :3], harmonic)

    @property
    def linear(self) -> LinearModel:
        """The same response with named ports."""
        counts = self.basement.rates.size, self.outdoor.rates.size
        inputs = (standard_port("T_basement"), *CLIMATE_INPUTS)
        return LinearModel(
            inputs,
            tuple(map(standard_port, self.outputs)),
            np.concatenate([self.basement.rates, self.outdoor.rates]),
            np.repeat(np.eye(2, len(inputs)), counts, axis=0),
            np.hstack([self.basement.weights, self.outdoor.weights]),
            np.column_stack([self.direct, -self.harmonic.real, self.harmonic.imag]),
        )

    @property
    def mode_count(self) -> int:
        return self.basement.rates.size + self.outdoor.rates.size

    @property
    def instant_conductance(self) -> float:
        """How the total loss answers a change in basement temperature at once, in W/K."""
        return float(self.direct[:2, 0].sum())

    @property
    def steady(self) -> Floats:
        """Each output per K of basement, outdoor and ground mean, once the modes have settled."""
        return self.linear.steady[:, :3]

    @property
    def state_groups(self) -> dict[str, int]:
        """The number of states under each key of a saved state."""
        return {"basement": self.basement.rates.size, "outdoor": self.outdoor.rates.size}

    @property
    def shape_factors(self) -> ShapeFactors[float]:
        above, below = self.steady[:2, 0].tolist()
        return Conductances(above, below, complex(self.harmonic[1])).shape_factors

    def mixed(self, outputs: tuple[str, ...], matrix: Floats) -> "Response":
        """New outputs, each a weighted sum of the present ones."""
        return Response(
            outputs,
            Modes(self.basement.rates, matrix @ self.basement.weights),
            Modes(self.outdoor.rates, matrix @ self.outdoor.weights),
            matrix @ self.direct,
            matrix @ self.harmonic,
        )
