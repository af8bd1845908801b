"""A case with rooms, offered to hosts through the one input `T_basement`."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from ..description.case import Case
from ..errors import InputError, quoted
from ..year import Floats
from .linear_model import LinearModel
from .model import Model, Progress
from .ports import (
    LOSSES,
    SURFACE_TEMPERATURE,
    SURFACE_TEMPERATURES,
    air_of,
    in_room,
    is_probe,
    quantity_of,
    room_of,
    standard_port,
)
from .result import Losses, PeriodResult, Result


@dataclass(frozen=True, eq=False)
class OneInputModel(Model):
    """A model in which a host's `T_basement` drives every room that has a set temperature.

    A year on its own comes from `by_room`, where each room keeps its own. Its `T_basement` is
    that of `main_room`.
    """

    by_room: Model = field(kw_only=True)
    main_room: str = field(kw_only=True)

    def annual_loss(self) -> Losses[float]:
        return self.by_room.annual_loss()

    def run(self) -> Result:
        result, warnings = self.by_room.run(), tuple(map(str, self.warnings))
        hourly = self._as_one_room(result.hourly)
        return replace(result, hourly=hourly, warnings=warnings, assessment=self.assessment)

    def run_period(self, case: Case, progress: Progress | None = None) -> PeriodResult:
        result = self.by_room.run_period(case, progress)
        return replace(result, hourly=self._as_one_room(result.hourly))

    def _as_one_room(self, hourly: dict[str, Floats]) -> dict[str, Floats]:
        """The variables of a case without rooms, and then each room's own."""
        new = {n for n in hourly if is_probe(n) or n == SURFACE_TEMPERATURE.name}
        plain = {air_of(""): hourly[air_of(self.main_room)]}
        plain |= {n: values for n, values in hourly.items() if n == quantity_of(n) and n not in new}
        plain |= {n: hourly[source] for n, source in _surface_sources(self.by_room.linear).items()}
        return plain | hourly


def one_input_warnings(model: Model) -> list[str]:
    """Warn where the one input gives a host another year than the rooms' own temperatures do."""
    if not isinstance(model, OneInputModel):
        return []
    own, merged = model.annual_loss().total, Model.annual_loss(model).total
    if math.isclose(own, merged, rel_tol=1e-3):
        return []
    return [
        "T_basement drives all rooms that do not float. At the temperature of "
        f"{quoted(model.main_room)} they lose {merged:.1f} GJ a year, and at their own "
        f"{own:.1f} GJ; use --inputs by-room"
    ]


def main_room(case: Case) -> str:
    """Name the first room whose temperature is set."""
    if not (names := [room.name for room in case.rooms if not room.floats]):
        raise InputError('every room floats, so there is no temperature for inputs = "one" to set')
    return names[0]


def with_one_input(case: Case, by_room: Model) -> OneInputModel:
    assert by_room.ground
    linear, years = by_room.ground.conduction, case.temperatures
    main = main_room(case)
    airs = {air_of(room.name) for room in case.rooms if not room.floats}
    inputs = (standard_port(air_of("")), *(p for p in linear.inputs if p.name not in airs))
    sources = [air_of("") if name in airs else name for name in linear.columns]
    merging = np.equal.outer(sources, [port.name for port in inputs]).astype(float)
    outputs = dict(zip(LOSSES, LOSSES, strict=True)) | _surface_sources(linear)
    outputs |= {air_of(room.name): air_of(room.name) for room in case.rooms if room.floats}
    outputs |= {name: name for name in linear.rows if is_probe(name)}
    rows = [linear.rows[source] for source in outputs.values()]
    merged = LinearModel(
        inputs,
        tuple(replace(standard_port(name), flow="") for name in outputs),
        linear.rates,
        linear.drives @ merging,
        linear.weights[rows],
        linear.direct[rows] @ merging,
    )
    others = {name: year for name, year in by_room.schedules.items() if name not in airs}
    ground = replace(by_room.ground, conduction=merged)
    return OneInputModel(
        by_room.name,
        by_room.engine,
        by_room.foundations,
        ground.response,
        by_room.climate,
        years[main],
        by_room.warnings,
        schedules=others,
        areas=by_room.areas,
        solutions=by_room.solutions,
        building_age=by_room.building_age,
        ground=ground,
        by_room=by_room,
        main_room=main,
    )


def _surface_sources(linear: LinearModel) -> dict[str, str]:
    """Name the outputs behind `T_wall` and `T_floor`: those of the first room that has them."""
    rooms = [room_of(name) for name in linear.rows if quantity_of(name) == "T_floor"]
    return {name: in_room(rooms[0], name) for name in SURFACE_TEMPERATURES if rooms}
