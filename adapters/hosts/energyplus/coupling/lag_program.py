"""Sums of lagged inputs, written as Erl that keeps its own hourly and daily clocks.

Each environment starts from the periodic state for its date. Through the warm-up the daily lags are
held there, while the hourly ones settle with the building. Once the warm-up is over, a sum may
also take the weather of the run, and the flow of an unsettled start.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from basesimp.dynamics.model import Model
from basesimp.year import DAY, HOUR, OMEGA, Complexes, Floats

from ..seasons import annual_frequencies
from .correction import HARMONICS, Lags
from .erl import Erl, Terms, assignment
from .followed_air import FollowedAir
from .unsettled import StartTransient, Unsettled


class Signal(NamedTuple):
    """An Erl variable, with the harmonics of its years before the start."""

    variable: str
    history: Complexes


class LaggedSum(NamedTuple):
    """A weighted sum of lagged signals, which sets `variable`.

    `weights` has a row for each signal, and `forcing` holds harmonics. `outputs` are the factors
    and names of the model's outputs that the sum stands for. It takes what the weather of the run
    and an unsettled start add to those.
    """

    variable: str
    weights: Floats
    forcing: Complexes
    outputs: list[tuple[float, str]]


class Ground(NamedTuple):
    """A model, the Erl sensor of the air that it follows, and its start unless that is settled."""

    model: Model
    outdoors: str
    start: Unsettled | None = None


def add_lag_program(
    erl: Erl,
    lags: Lags,
    signals: Sequence[Signal],
    sums: Sequence[LaggedSum],
    each_step: list[str],
    ground: Ground,
) -> None:
    """Add the Erl program that advances the lags and sets their sums.

    `each_step` runs first at the end of every step. It sets the signals, and may read the sums.
    """
    environment, warming, angle = map(erl.variable, ("environment", "warming", "angle"))
    waves = [(erl.variable("cos"), erl.variable("sin")) for _ in range(1, HARMONICS)]
    states = [[erl.variable("x") for _ in lags.gains] for _ in signals]
    slow_parts = [erl.variable("slow") for _ in sums]
    # Each state is its lag times this, so that it advances with one product and one sum.
    sizes = lags.periods / HOUR / lags.gains

    def series(harmonics: Complexes) -> Terms:
        yield harmonics[0].real, ""
        for value, (cos, sin) in zip(harmonics[1:], waves, strict=True):
            yield from ((value.real, cos), (-value.imag, sin))

    def calendar(days: float) -> list[str]:
        lines = assignment(angle, [(OMEGA * DAY, "DayOfYear"), (OMEGA * DAY * days, "")])
        for order, (cos, sin) in enumerate(waves, 1):
            lines += [
                f"SET {cos} = @Cos ({order} * {angle})",
                f"SET {sin} = @Sin ({order} * {angle})",
            ]
        return lines

    def weighted(one: LaggedSum, is_daily: bool) -> Terms:
        chosen = np.nonzero(one.weights * (lags.is_daily == is_daily))
        factors = one.weights / sizes
        return ((factors[row, lag], states[row][lag]) for row, lag in zip(*chosen, strict=True))

    start, step, hourly, daily, midnight = calendar(-0.5), [], [], list[str](), []
    responses = lags.responses(annual_frequencies(HARMONICS)) * sizes
    for signal, own in zip(signals, states, strict=True):
        hour_sum, day_sum = erl.variable("hour"), erl.variable("day")
        start += [f"SET {hour_sum} = 0", f"SET {day_sum} = 0"]
        step.append(f"SET {hour_sum} = {hour_sum} + {signal.variable}")
        hourly.append(f"SET {hour_sum} = {hour_sum} * ZoneTimeStep")
        for state, gain, is_daily, response in zip(
            own, lags.gains, lags.is_daily, responses.T, strict=True
        ):
            start += assignment(state, series(signal.history * response))
            (daily if is_daily else hourly).append(
                f"SET {state} = {1 - gain:.12g} * {state} + {day_sum if is_daily else hour_sum}"
            )
        hourly += [f"SET {day_sum} = {day_sum} + {hour_sum}", f"SET {hour_sum} = 0"]
        midnight.append(f"SET {day_sum} = 0")
    transient, followed = StartTransient(erl, ground.start), None
    start, daily, unsettle = (
        start + transient.start,
        daily + transient.daily,
        transient.after_warm_up,
    )
    if ground.model.driven.follows_air:
        followed = FollowedAir(erl, ground.model, ground.outdoors, waves[0])
        start, step = start + followed.start, step + followed.step
        hourly, daily = hourly + followed.hourly, daily + followed.daily

    slow, fast = [], []
    for one, part in zip(sums, slow_parts, strict=True):
        by_day, by_hour = followed.terms(one.outputs) if followed else ((), ())
        terms = [*series(one.forcing), *weighted(one, is_daily=True), *by_day]
        slow += assignment(part, [*terms, *transient.terms(one.outputs)])
        fast += assignment(one.variable, [(1, part), *weighted(one, is_daily=False), *by_hour])
    run_slow, run_fast = erl.subroutine("slow_sums", slow), erl.subroutine("fast_sums", fast)
    erl.program("reset", "BeginNewEnvironment", [f"SET {environment} = 0", f"SET {warming} = 0"])
    after_warm_up = []
    if unsettle:
        run_unsettle = erl.subroutine("unsettle", [*unsettle, run_slow, run_fast])
        after_warm_up = [f"IF WarmupFlag < {warming}", run_unsettle, "ENDIF"]
    lines = [
        # Sizing never calls the reset. There a test of an unset variable is false, hence the ELSE.
        f"IF ({environment} == CurrentEnvironment) && (WarmupFlag <= {warming})",
        *after_warm_up,
        f"SET {warming} = WarmupFlag",
        "ELSE",
        f"SET {environment} = CurrentEnvironment",
        f"SET {warming} = WarmupFlag",
        erl.subroutine("start", [*start, run_slow, run_fast]),
        "ENDIF",
        *each_step,
        *step,
        "IF CurrentTime - Hour > 0.999",
        *([erl.subroutine("hour", hourly)] if hourly else []),
        "IF Hour == 23",
        "IF WarmupFlag == 0",
        erl.subroutine("day", [*daily, *calendar(0.5), run_slow]),
        "ENDIF",
        *([erl.subroutine("midnight", midnight)] if midnight else []),
        "ENDIF",
        run_fast,
        "ENDIF",
    ]
    erl.program("step", "EndOfZoneTimestepBeforeZoneReporting", lines)
