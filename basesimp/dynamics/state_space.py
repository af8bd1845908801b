"""A model as the four matrices that control and optimisation tools take."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..errors import SETTLED_AGE
from ..year import HOUR_ENDS, Floats
from .ground_model import with_surface_input
from .linear_model import with_modes
from .periodic import PeriodicSolution
from .ports import SURFACE_DEPARTURE, SURFACE_TEMPERATURE
from .start import Start


@dataclass(frozen=True, eq=False)
class StateSpace:
    """A model's matrices: dx/dt = A·x + B·u and y = C·x + D·u, with time in s.

    A is diagonal and stable. `inputs` and `outputs` name the entries of u and y, in the units
    `degC`, `K` and `W`. `x0` is the state on 1 January at 00:00. `u` is the case's own year, with a
    row for each time in `t`: every whole hour from 0 to the year's end. The climate's inputs run
    straight from row to row, and the others are held until the next row.
    """

    A: Floats
    B: Floats
    C: Floats
    D: Floats
    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    input_units: tuple[str, ...]
    output_units: tuple[str, ...]
    x0: Floats
    t: Floats
    u: Floats

    @classmethod
    def of(cls, periodic: PeriodicSolution, *, building_age: float = SETTLED_AGE) -> Self:
        """The matrices of a model's typical year, for a building of this age in years."""
        linear, held = periodic.linear, len(periodic.host_inputs)
        years = dict(zip(linear.columns, periodic.hour_end_inputs().T, strict=True))
        if SURFACE_DEPARTURE.name in linear.columns:
            linear = with_surface_input(linear)
            years[SURFACE_TEMPERATURE.name] = periodic.climate.ground.at(HOUR_ENDS)
        ends = np.column_stack([years[name] for name in linear.columns])
        starts = np.hstack([ends[:, :held], np.roll(ends[:, held:], 1, axis=0)])
        first = Start(building_age).states(periodic, 0.0)
        moves = linear.drives.any(axis=1) | (first != 0)
        linear = with_modes(linear, moves)
        return cls(
            np.diag(-linear.rates),
            linear.rates[:, None] * linear.drives,
            linear.weights,
            linear.direct,
            tuple(linear.columns),
            tuple(linear.rows),
            tuple(port.unit for port in linear.inputs),
            tuple(port.unit for port in linear.outputs),
            first[moves],
            np.append(0.0, HOUR_ENDS),
            np.vstack([starts, starts[:1]]),
        )
