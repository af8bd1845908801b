"""The best engine that solves a case within about a minute."""

from dataclasses import replace

from basesimp.adapters.engines import SECTION, SOLID
from basesimp.description.case import Case
from basesimp.errors import InputError

# Seconds for each cell of each field that is solved for, on one ordinary core. The choice rests on
# this and not on a clock, so that the same model gives the same case on every machine.
_SECONDS_A_VALUE = 8e-8
_SECONDS_ALLOWED, _BYTES_ALLOWED = 50.0, 4e9


def chosen_engine(case: Case) -> tuple[str, str, str]:
    """The engine, its resolution, and the reason in words."""
    for resolution in ("normal", "coarse"):
        solver = replace(case.solver, resolution=resolution)
        try:
            values, needed = SOLID.effort(replace(case, solver=solver))
        except InputError:
            return SECTION.name, "normal", "since the plan is not right-angled"
        seconds = _SECONDS_A_VALUE * values
        if seconds <= _SECONDS_ALLOWED and needed <= _BYTES_ALLOWED:
            return SOLID.name, resolution, f"on its {resolution} grid"
    cost = f"{max(seconds / 60, 1):.0f} min and {needed / 1e9:.1f} GB"
    return SECTION.name, "normal", f"since 3d would take about {cost}"
