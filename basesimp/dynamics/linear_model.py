"""The one linear model that every runtime steps, whatever its number of ports."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..errors import InputError
from ..year import Complexes, Flags, Floats, Indices
from .ports import Port

# Two lags in series have no modes apart if their rates are equal, so rates keep this ratio.
_LEAST_RATIO = 1 + 1e-4


@dataclass(frozen=True, eq=False)
class LinearModel:
    """Named inputs u and outputs y over one shared set of states x:

        dx/dt = rates·(drives·u − x)
        y     = weights·x + direct·u

    Each state is a first-order lag, or mode, with a positive rate in 1/s. `drives` has a row for
    each mode, and `weights` and `direct` have a row for each output. Values are in the ports'
    units.
    """

    inputs: tuple[Port, ...]
    outputs: tuple[Port, ...]
    rates: Floats
    drives: Floats
    weights: Floats
    direct: Floats

    def __post_init__(self) -> None:
        inputs, outputs, modes = len(self.inputs), len(self.outputs), self.rates.size
        shapes = {
            "rates": (modes,),
            "drives": (modes, inputs),
            "weights": (outputs, modes),
            "direct": (outputs, inputs),
        }
        for name, shape in shapes.items():
            values = getattr(self, name)
            if values.shape != shape or not np.isfinite(values).all():
                raise InputError(f"{name} has the shape {values.shape}; give {shape} finite values")
        if (self.rates <= 0).any():
            raise InputError(f"a rate is {self.rates.min():g}; each must be positive, in 1/s")
        if len(self.columns | self.rows) < inputs + outputs:
            names = Counter(port.name for port in (*self.inputs, *self.outputs))
            raise InputError(f"two ports are named {names.most_common(1)[0][0]}")

    @cached_property
    def columns(self) -> dict[str, int]:
        """Each input's place in u, by its name."""
        return {port.name: column for column, port in enumerate(self.inputs)}

    @cached_property
    def rows(self) -> dict[str, int]:
        """Each output's place in y, by its name."""
        return {port.name: row for row, port in enumerate(self.outputs)}

    @cached_property
    def steady(self) -> Floats:
        """Each output per unit of each input, once the modes have settled."""
        return self.direct + self.weights @ self.drives

    @property
    def linear(self) -> "LinearModel":
        """The model itself. With `state_groups`, it is all that `Model` asks of a response."""
        return self

    @property
    def state_groups(self) -> dict[str, int]:
        return {"states": self.rates.size}

    def at_once(self, output: str, source: str) -> float:
        """How `output` answers a unit step in the input `source` before any mode has moved."""
        return float(self.direct[self.rows[output], self.columns[source]])

    def transfer(self, frequencies: Floats) -> Complexes:
        """Each output per unit of each input, for a sine of each angular frequency (rad/s)."""
        lags = self.rates / (self.rates + 1j * frequencies[:, None])
        return np.array([self.direct + (self.weights * lag) @ self.drives for lag in lags])

    def with_inputs(self, inputs: Sequence[Port]) -> "LinearModel":
        """The same model with these inputs, in this order.

        A new one does nothing, and one that is left out is held at 0.
        """
        places = [self.columns.get(port.name, -1) for port in inputs]
        drives, direct = (
            np.hstack([matrix, np.zeros((len(matrix), 1))])[:, places]
            for matrix in (self.drives, self.direct)
        )
        return replace(self, inputs=tuple(inputs), drives=drives, direct=direct)

    def with_sums(self, sums: Mapping[Port, Mapping[str, float]]) -> "LinearModel":
        """Add outputs, each a weighted sum of present outputs and inputs, by name."""
        of_outputs = np.zeros((len(sums), len(self.outputs)))
        of_inputs = np.zeros((len(sums), len(self.inputs)))
        for row, terms in enumerate(sums.values()):
            for name, factor in terms.items():
                if name in self.rows:
                    of_outputs[row, self.rows[name]] = factor
                else:
                    of_inputs[row, self.columns[name]] = factor
        return replace(
            self,
            outputs=(*self.outputs, *sums),
            weights=np.vstack([self.weights, of_outputs @ self.weights]),
            direct=np.vstack([self.direct, of_outputs @ self.direct + of_inputs]),
        )

    def only(self, outputs: Iterable[str]) -> "LinearModel":
        """Keep these outputs alone, in this order."""
        rows = [self.rows[name] for name in outputs]
        return replace(
            self,
            outputs=tuple(self.outputs[row] for row in rows),
            weights=self.weights[rows],
            direct=self.direct[rows],
        )


def side_by_side(models: Sequence[LinearModel]) -> LinearModel:
    """Models that share their inputs by name. Outputs of the same name are summed."""
    inputs = tuple({port.name: port for model in models for port in model.inputs}.values())
    outputs = tuple({port.name: port for model in models for port in model.outputs}.values())
    rows = {port.name: row for row, port in enumerate(outputs)}
    rates = np.concatenate([model.rates for model in models])
    drives, weights = np.zeros((rates.size, len(inputs))), np.zeros((len(outputs), rates.size))
    direct, first = np.zeros((len(outputs), len(inputs))), 0
    for model in (model.with_inputs(inputs) for model in models):
        own, modes = [rows[name] for name in model.rows], slice(first, first + model.rates.size)
        drives[modes], weights[own, modes], first = model.drives, model.weights, modes.stop
        direct[own] += model.direct
    return LinearModel(inputs, outputs, rates, drives, weights, direct)


def with_modes(model: LinearModel, kept: Flags | Indices) -> LinearModel:
    """The model with only some of its modes."""
    return replace(
        model, rates=model.rates[kept], drives=model.drives[kept], weights=model.weights[:, kept]
    )


def weighted_sums(sums: Mapping[Port, Mapping[Port, float]]) -> LinearModel:
    """A model without modes, each of whose outputs is a weighted sum of inputs."""
    inputs = tuple(dict.fromkeys(port for terms in sums.values() for port in terms))
    direct = np.array([[terms.get(port, 0.0) for port in inputs] for terms in sums.values()])
    no_modes = np.empty(0), np.empty((0, len(inputs))), np.empty((len(sums), 0))
    return LinearModel(inputs, tuple(sums), *no_modes, direct)


def one_lag(output: Port, terms: Mapping[Port, float], time_constant: float) -> LinearModel:
    """A model whose output lags a weighted sum of inputs by `time_constant` s."""
    rates, drives = np.array([1 / time_constant]), np.array([list(terms.values())])
    return LinearModel(tuple(terms), (output,), rates, drives, np.ones((1, 1)), 0 * drives)


def in_series(source: LinearModel, target: LinearModel) -> LinearModel:
    """The model of `target` with the outputs of `source` wired to its inputs of the same names.

    The target's modes come first. By partial fractions they stay first-order lags: each gives up
    the part of itself that moves with a mode of the source, and that mode's weights take it over.
    """
    own = [port for port in target.inputs if port.name not in source.rows]
    inputs = tuple({port.name: port for port in (*own, *source.inputs)}.values())
    wired, rest = target.with_inputs(source.outputs), target.with_inputs(own).with_inputs(inputs)
    source, rates = source.with_inputs(inputs), target.rates
    for rate in source.rates:
        is_near = (rate / _LEAST_RATIO < rates) & (rates < rate * _LEAST_RATIO)
        rates = np.where(is_near, rate * _LEAST_RATIO, rates)
    coupling = wired.drives @ source.weights / (rates[:, None] - source.rates)
    drives = rest.drives + wired.drives @ source.direct - coupling * source.rates @ source.drives
    taken_over = target.weights @ (coupling * rates[:, None]) + wired.direct @ source.weights
    return LinearModel(
        inputs,
        target.outputs,
        np.append(rates, source.rates),
        np.vstack([drives, source.drives]),
        np.hstack([target.weights, taken_over]),
        rest.direct + wired.direct @ source.direct,
    )
