"""What each of an FMU's unknowns depends on, and the states of Model Exchange."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np

from basesimp.dynamics.feed import departures_for
from basesimp.dynamics.model import Model
from basesimp.dynamics.ports import quantity_of

from .variables import ENERGY_NOMINAL, FIRST_DERIVATIVE, FIRST_STATE, Variable, columns_of

# By an unknown's name: the names of what it depends on.
Dependencies = dict[str, list[str]]
_NOT_GEOMETRY = ("calendar_", "indoor_", "ground_", "building_", "follows_")


class States(NamedTuple):
    """The modes and then the energies, each with its derivative and its nominal size.

    `reaching` has the states that each output and each derivative depends on.
    """

    values: list[Variable]
    derivatives: list[Variable]
    nominals: list[float]
    reaching: Dependencies

    @classmethod
    def of(cls, model: Model, variables: Sequence[Variable]) -> Self:
        inputs = [v.name for v in variables if v.causality == "input"]
        year = model.driven.by(departures_for(inputs))
        linear, energies = year.linear, year.energies
        modes = [f"mode_{number}" for number in range(1, linear.rates.size + 1)]
        reaching = {
            name: [modes[mode] for mode in np.flatnonzero(linear.weights[row])]
            for name, row in linear.rows.items()
        }
        values, derivatives = list[Variable](), list[Variable]()

        def add(name: str, units: tuple[str, str], text: str, drives: Sequence[str]) -> None:
            place, slope = len(values), f"der({name})"
            values.append(Variable(FIRST_STATE + place, name, "local", units[0], text))
            rate = Variable(
                FIRST_DERIVATIVE + place, slope, "local", units[1], "Its rate of change"
            )
            derivatives.append(replace(rate, feedthrough=tuple(drives)))

        for name, drives in zip(modes, linear.drives, strict=True):
            own = [source for source in inputs if drives[columns_of(linear, source, inputs)].any()]
            add(name, ("K", "K/s"), "A first-order lag of the inputs", own)
            reaching[f"der({name})"] = [name]
        feedthrough = {variable.name: variable.feedthrough for variable in variables}
        for energy, row in energies.items():
            name, flow = f"{energy}_state", linear.outputs[row].name
            add(name, ("J", "W"), f"The integral of {flow}", feedthrough[flow])
            reaching |= {energy: [name], f"der({name})": reaching[flow]}
        nominals = [1.0] * len(modes) + [ENERGY_NOMINAL] * len(energies)
        return cls(values, derivatives, nominals, reaching)


def structure_of(
    variables: Sequence[Variable], states: States | None, fmi: int
) -> dict[str, Dependencies]:
    """List what the `Output`s, the `Derivative`s and the `InitialUnknown`s depend on.

    FMI 3.0 counts parameters among what an unknown depends on, and FMI 2.0 only at the start.
    """
    parameters = [v.name for v in variables if v.causality == "parameter"]
    geometry = [name for name in parameters if not name.startswith(_NOT_GEOMETRY)]
    time = [v.name for v in variables if v.causality == "independent"]

    def knowns(unknown: Variable, has_parameters: bool) -> list[str]:
        if quantity_of(unknown.name) == "G_instant":
            return geometry if has_parameters else []
        if unknown.name == "T_outdoor":
            return [*time, "calendar_offset"] if has_parameters else time
        return [*unknown.feedthrough, *time, *(parameters if has_parameters else ())]

    def running(unknowns: Sequence[Variable]) -> Dependencies:
        reaching = states.reaching if states else {}
        return {v.name: knowns(v, fmi == 3) + reaching.get(v.name, []) for v in unknowns}

    outputs = [v for v in variables if v.causality == "output"]
    initial = [*outputs, *states.values, *states.derivatives] if states else outputs
    return {
        "Output": running(outputs),
        "Derivative": running(states.derivatives if states else ()),
        "InitialUnknown": {unknown.name: knowns(unknown, True) for unknown in initial},
    }
