"""What a coupling will change, before any simulation: the site, its ranges and the year's loss."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

from basesimp.adapters.assessing import assessment_of
from basesimp.adapters.assessing.cross_checks import groundwater_warnings
from basesimp.adapters.assessing.ranges import WhatIf
from basesimp.adapters.formats.site_text import assessment_in_words
from basesimp.description.case import Case
from basesimp.description.ground_temperature import KIVA
from basesimp.dynamics.model import GIGAJOULE, Model
from basesimp.dynamics.ports import HEATING, quantity_of
from basesimp.errors import listed
from basesimp.year import HOUR, YEAR, yearly_mean

from .coupling.unsettled import Unsettled
from .seasons import behind_films, room_columns

_WHY = "Ours is fitted to measured soil. Kiva's is dry and free of snow, so any sun warms it more."


class Ground(NamedTuple):
    """A solved case. Without a `start`, it is settled. `proviso` qualifies its estimate."""

    case: Case
    model: Model
    start: Unsettled | None = None
    proviso: str = ""


def estimate_in_words(
    ground: Ground,
    guessed: Collection[str] = (),
    other: Ground | None = None,
    unsure: Sequence[str] = (),
) -> tuple[list[str], list[str]]:
    """Describe the year's ground loss in sentences, and list the warnings.

    `other` lies under the other of Kiva's surface and ours. The temperatures of the rooms in
    `unsure` are only rough.
    """
    what_if = WhatIf(ground.case, ground.model)
    found = assessment_of(what_if, guessed)
    warnings = groundwater_warnings(what_if, found.assumed)
    supplied = _supplied(ground.model)
    assumed = tuple(
        replace(one, annual=(one.annual[0] + supplied, one.annual[1] + supplied))
        for one in found.assumed
    )
    lines = [f"The year's ground loss is about {_loss(what_if, ground.start)}."]
    if other:
        whose = "Kiva's" if other.case.climate.ground.method == KIVA else "our own"
        loss = _loss(WhatIf(other.case, other.model), other.start)
        lines += [f"Under {whose} ground surface{other.proviso} it is about {loss}.", _WHY]
    if unsure:
        lines.append(
            f"No thermostat holds {listed(list(unsure))}, so that is rough: each K there is worth "
            f"{_energy(_for_each_kelvin(ground, unsure))}."
        )
    return [*lines, *assessment_in_words(replace(found, assumed=assumed))], warnings


def _for_each_kelvin(ground: Ground, rooms: Sequence[str]) -> float:
    """The GJ more that a year loses when these rooms are 1 K warmer."""
    losses = behind_films(ground.model, ground.case.films, list(ground.case.temperatures), 1).losses
    return float(
        (losses[0].real @ room_columns(ground.model, list(rooms))).sum() * YEAR / GIGAJOULE
    )


def _supplied(model: Model) -> float:
    """Sum the year's floor heating, in GJ.

    What a radiant floor is given, and does not pass to its room, goes to the ground.
    """
    years = (
        year for name, year in model.schedules.items() if quantity_of(name).startswith(HEATING)
    )
    return sum(map(yearly_mean, years)) * YEAR / GIGAJOULE


def _loss(what_if: WhatIf, start: Unsettled | None) -> str:
    settled = what_if.annual + _supplied(what_if.model)
    if not start:
        return _energy(settled)
    first = _energy(settled + start.first_year / GIGAJOULE)
    return f"{_energy(settled)} once settled, and {first} in the first year {start.cause}"


def _energy(gigajoules: float) -> str:
    return f"{gigajoules:.1f} GJ ({gigajoules * GIGAJOULE / (1000 * HOUR):,.0f} kWh)"
