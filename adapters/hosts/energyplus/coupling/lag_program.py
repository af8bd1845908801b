"""Sums of lagged inputs, written as Erl that keeps its own hourly and daily clocks.

Each environment starts from the periodic state for its date. Through the warm-up the daily lags are
held there, while the hourly ones settle with the building. Once the warm-up is over, a sum may
also take terms that fade.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from basesimp.year import DAY, HOUR, OMEGA, Complexes, Floats

from ..seasons import annual_frequencies
from .correction import HARMONICS, Lags
from .erl import Erl, Terms, assignment
from .fading import DAILY_SHARES, Date


class Signal(NamedTuple):
    """An Erl variable, with the harmonics of its years before the start."""

    variable: str
    history: Complexes


class LaggedSum(NamedTuple):
    """Sets `variable`. `weights` has a row for each signal, and `forcing` holds harmonics.

    For an environment that begins on one of its dates, `fading` has the first day's terms.
    """

    variable: str
    weights: Floats
    forcing: Complexes
    fading: Mapping[Date, Floats]


def add_lag_program(
    erl: Erl, lags: Lags, signals: Sequence[Signal], sums: Sequence[LaggedSum], each_step: list[str]
) -> None:
    """`each_step` runs first at the end of every step.

    It sets the signals, and may read the sums.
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
    left, unsettle = dict[Date, list[str]](), []
    for date in dict.fromkeys(date for one in sums for date in one.fading):
        left[date] = [erl.variable("left") for _ in DAILY_SHARES]
        begins = f"(Month == {date.month}) && (DayOfMonth == {date.day})"
        for state, share in zip(left[date], DAILY_SHARES, strict=True):
            start.append(f"SET {state} = 0")
            unsettle.append(f"SET {state} = {begins}")
            daily.append(f"SET {state} = {share:.12g} * {state}")
    slow, fast = [], []
    for one, part in zip(sums, slow_parts, strict=True):
        fading = (
            term for date in one.fading for term in zip(one.fading[date], left[date], strict=True)
        )
        slow += assignment(part, [*series(one.forcing), *weighted(one, is_daily=True), *fading])
        fast += assignment(one.variable, [(1, part), *weighted(one, is_daily=False)])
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
        erl.subroutine("hour", hourly),
        "IF Hour == 23",
        "IF WarmupFlag == 0",
        erl.subroutine("day", [*daily, *calendar(0.5), run_slow]),
        "ENDIF",
        erl.subroutine("midnight", midnight),
        "ENDIF",
        run_fast,
        "ENDIF",
    ]
    erl.program("step", "EndOfZoneTimestepBeforeZoneReporting", lines)
