"""The year that repeats itself, found without running dozens of warm-up years."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from basesimp.errors import InputError
from basesimp.units import amount
from basesimp.year import DAY, YEAR, Floats

from .conditions import BOUNDARIES, Schedule
from .conduction import Conduction
from .gauges import Gauges

# Every allowed clock has a tick at each multiple of this.
CHECKPOINT = 5 * DAY
# The year repeats when the field ends within this of its start: RMS by heat capacity, in K.
TOLERANCE = 0.005
# Checkpoints before 1 January from which a finer clock takes over, so that the top soil adapts.
_LEAD_IN = 4
_REMEMBERED_YEARS = 6


@dataclass(frozen=True, eq=False)
class PeriodicYear:
    """The field at each checkpoint and at the year's end, and for each step the flows (W) from
    `BOUNDARIES` and the gauges' readings at its end.
    """

    checkpoints: list[Floats]
    flows: Floats
    readings: Floats


def march(conduction: Conduction, schedule: Schedule, field: Floats, steps: range) -> Floats:
    for n in steps:
        field, _ = conduction.step(field, schedule.conditions(n), n * schedule.step, schedule.step)
    return field


def field_at(conduction: Conduction, schedule: Schedule, year: PeriodicYear, tick: int) -> Floats:
    """The temperatures after `tick` steps of the periodic year."""
    checkpoint, further = divmod(tick, round(CHECKPOINT / schedule.step))
    return march(conduction, schedule, year.checkpoints[checkpoint], range(tick - further, tick))


def periodic_year(
    conduction: Conduction,
    gauges: Gauges,
    schedule_for: Callable[[float], Schedule],
    step: float,
    max_years: int = 60,
) -> PeriodicYear:
    """Converge the year on a five-day clock, then a daily one, and last on that of `step` s."""
    start, remaining = _accelerator(conduction, schedule_for(CHECKPOINT))
    clocks = sorted({CHECKPOINT, max(DAY, step), step}, reverse=True)
    handovers: list[Floats] = []
    for clock in clocks:
        schedule = schedule_for(clock)
        if handovers:
            heat = handovers[-1]
            if len(handovers) == 2:
                # Backward Euler's error is proportional to the step.
                heat = heat + (heat - handovers[0]) * (clocks[1] - clock) / (clocks[0] - clocks[1])
            steps = range(schedule.count - round(_LEAD_IN * CHECKPOINT / clock), schedule.count)
            start = march(conduction, schedule, conduction.temperatures(heat), steps)
        year = _converged(conduction, gauges, schedule, start, remaining, max_years)
        handovers.append(conduction.heat(year.checkpoints[-1 - _LEAD_IN]))
    return year


def _converged(
    conduction: Conduction,
    gauges: Gauges,
    schedule: Schedule,
    start: Floats,
    remaining: Callable[[Floats], Floats],
    max_years: int,
) -> PeriodicYear:
    """Repeat the year until the field no longer drifts.

    Anderson mixing makes up for what `remaining` does not know of, such as latent heat.
    """
    capacity = conduction.cells.network.capacity
    to_rms = 1 / np.sqrt(capacity * capacity.sum())
    proposals: deque[Floats] = deque(maxlen=_REMEMBERED_YEARS)
    drifts: deque[Floats] = deque(maxlen=_REMEMBERED_YEARS)
    for _ in range(max_years):
        year = _one_year(conduction, gauges, schedule, start)
        end = conduction.heat(year.checkpoints[-1])
        gained = end - conduction.heat(start)
        drifts.append(to_rms * gained)
        if (drift := np.linalg.norm(drifts[-1])) < TOLERANCE:
            return year
        proposals.append(end + remaining(gained))
        mixture = np.linalg.lstsq(np.diff(drifts, axis=0).T, drifts[-1], rcond=1e-3)[0]
        start = conduction.temperatures(proposals[-1] - mixture @ np.diff(proposals, axis=0))
    raise InputError(
        f"the ground still drifts by {amount(float(drift), 'K')} a year after {max_years} years, "
        "so no periodic start was found"
    )


def _accelerator(
    conduction: Conduction, schedule: Schedule
) -> tuple[Floats, Callable[[Floats], Floats]]:
    """The steady field under mean conditions, and a function from the heat that each cell gained
    in one year to what it will gain in all later ones.

    A mode that decays by exp(−z) in a year has 1/(exp(z) − 1) of that year's change still to
    come. 1/(z·(1 + z/6)³) is within 0.05 of it, and takes four solves.
    """
    year = [schedule.conditions(n) for n in range(schedule.count)]
    conductivities, resistances, temperatures, _ = (np.mean(v, 0) for v in zip(*year, strict=True))
    system = conduction.conductances(tuple(conductivities), tuple(resistances))
    capacity = conduction.cells.network.capacity
    steady, damped = system.solver(0.0), system.solver(6 * capacity / YEAR)

    def remaining(gained: Floats) -> Floats:
        change = steady(gained / YEAR)
        for _ in range(3):
            change = damped(6 * capacity / YEAR * change)
        return capacity * change

    return steady(temperatures @ system.boundaries), remaining


def _one_year(
    conduction: Conduction, gauges: Gauges, schedule: Schedule, field: Floats
) -> PeriodicYear:
    between = round(CHECKPOINT / schedule.step)
    checkpoints, readings = [field], []
    flows, fields = np.empty((schedule.count, len(BOUNDARIES))), np.empty((between, field.size))
    for n in range(schedule.count):
        field, flows[n] = conduction.step(
            field, schedule.conditions(n), n * schedule.step, schedule.step
        )
        fields[n % between] = field
        if (n + 1) % between == 0:
            checkpoints.append(field)
            readings.append(gauges.read(conduction, fields))
    return PeriodicYear(checkpoints, flows, np.concatenate(readings))
