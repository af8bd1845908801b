"""Exact solutions of first-order lags, dx/dt = rate·(drives·u − x), under hourly inputs."""

import math
from typing import NamedTuple

import numpy as np

from ..year import HOUR, Floats


class Sample(NamedTuple):
    """The inputs and states at one time, and the inputs' integrals over the seconds since 0."""

    inputs: Floats
    states: Floats
    integrals: Floats


class PeriodicLags:
    """Lags that have followed the same hours, such as a year's, over and over for ever.

    `starts` and `ends` have a row for each hour and a column for each input. Through the hour, an
    input runs straight from its start to its end.
    """

    def __init__(self, rates: Floats, drives: Floats, starts: Floats, ends: Floats) -> None:
        self.rates, self.drives, self.starts, self.ends = rates, drives, starts, ends
        self.hour_means = (starts + ends) / 2
        self._sums = np.pad(np.cumsum(self.hour_means, axis=0), ((1, 0), (0, 0)))
        changes = (np.ptp(ends, axis=0) > 0) | (starts != ends).any(axis=0)
        self.varies = drives[:, changes].any(axis=1)
        self.hour_start_states = np.broadcast_to(drives @ ends[0], (len(ends), rates.size))
        if self.varies.any():
            self.hour_start_states = self.hour_start_states.copy()
            self.hour_start_states[:, self.varies] = self._periodic_states()

    def _periodic_states(self) -> Floats:
        """Solve the hourly recurrence whole by an FFT, since it is a circular convolution."""
        decay, drives = self.rates[self.varies] * HOUR, self.drives[self.varies]
        gain = -np.expm1(-decay)
        ramp = 1 - gain / decay
        advance = np.expm1(2j * np.pi * np.fft.rfftfreq(len(self.ends)))[:, None]
        level, rise = (np.fft.rfft(u, axis=0) for u in (self.starts, self.ends - self.starts))
        driven = level @ (gain * drives.T) + rise @ (ramp * drives.T)
        return np.fft.irfft(driven / (advance + gain), len(self.ends), axis=0)

    def sample(self, time: float) -> Sample:
        """Sample the lags at `time`, in s from 1 January 00:00 of any year."""
        hours = math.floor(time / HOUR)
        years, hour = divmod(hours, len(self.ends))
        elapsed = time - hours * HOUR
        start, states = self.starts[hour], self.hour_start_states[hour]
        integrals = HOUR * (years * self._sums[-1] + self._sums[hour])
        if not elapsed:
            return Sample(start, states, integrals)
        slope, gain = (self.ends[hour] - start) / HOUR, -np.expm1(-self.rates * elapsed)
        states = states + gain * (self.drives @ start - states)
        states += self.drives @ slope * (elapsed - gain / self.rates)
        now = start + slope * elapsed
        return Sample(now, states, integrals + elapsed * (start + now) / 2)
