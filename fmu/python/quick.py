"""Short steps of a small linear model at the least cost in Python: one matrix product each."""

import math
from functools import lru_cache
from itertools import count
from typing import Any

import numpy as np

from basesimp.dynamics.ports import OUTDOOR_AIR, WAVES
from basesimp.dynamics.stepper import Stepper, from_groups, in_groups
from basesimp.year import HOUR, HOURS, OMEGA, YEAR, Floats

# Beyond this many modes, a dense product costs more than the stepper's sparse work.
MOST_MODES = 300
# In s. A longer step is left to the stepper, which takes it at once.
_LONGEST_STEP = 6 * HOUR
# In s. A step that ends this near to the hour's end does not cross it.
_ROUNDING = 1e-6


class Plain:
    """Any stepper, behind the calls that the slave makes."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper, self._outputs = stepper, dict[str, float]()

    def set(self, name: str, value: float) -> None:
        self._stepper.inputs[name], self._outputs = value, {}

    def step(self, time: float, duration: float) -> None:
        self._outputs = {}
        # A step that is shorter than the clocks' difference keeps its own size.
        left = time + duration - self._stepper.time
        self._stepper.step(left if left > 0 else duration)

    def get(self, name: str) -> float:
        self._outputs = self._outputs or self._stepper.outputs()
        return self._outputs[name]

    def save(self) -> dict[str, Any]:
        return self._stepper.save()

    def restore(self, state: dict[str, Any]) -> None:
        self._outputs = {}
        self._stepper.restore(state)


class Quick:
    """A linear stepper behind the slave's calls, with all its state in one vector.

    That holds the modes, the inputs, their slopes, the wave and the energies. Within an hour the
    inputs are held, the carried weather runs straight and the year's wave turns, so all of that
    vector moves by one matrix.
    """

    def __init__(self, stepper: Stepper) -> None:
        self._stepper, self._feed, self._inputs = stepper, stepper.feed, dict(stepper.inputs)
        year = self._year = stepper.feed.year
        linear, self._sines = year.linear, stepper.feed.sines(stepper.inputs)
        modes, weather = linear.rates.size, year.weather.ends
        # The inputs from the first wave on are all sine, and need no place of their own.
        self._slope = modes + linear.columns[WAVES[0].name]
        self._wave = self._slope + weather.shape[1]
        self._energy = self._wave + 3
        self._values = np.zeros(self._energy + len(year.energies))
        self._places = {p.name: modes + column for column, p in enumerate(year.host_inputs)}
        # The sun, where there is one, and the air: their columns, and their values on each hour.
        self._weather = modes + len(year.host_inputs) + np.arange(weather.shape[1])
        years = np.vstack([weather[-1], weather]).T.tolist()
        carried = list(zip(self._weather.tolist(), count(self._slope), years, strict=False))
        self._carried = carried[:-1] if OUTDOOR_AIR.name in stepper.inputs else carried
        each = np.eye(self._values.size)
        self._held = np.zeros((len(linear.inputs), len(each)))
        self._held[: self._slope - modes] = each[modes : self._slope]
        inputs = self._held + self._sines.inputs @ each[self._wave : self._energy]
        rows = linear.weights @ each[:modes] + linear.direct @ inputs
        self._rows = dict(zip(linear.rows, rows, strict=True))
        self._rows |= dict(zip(year.energies, each[self._energy :], strict=True))
        self._rows[OUTDOOR_AIR.name] = inputs[linear.columns[OUTDOOR_AIR.name]]
        self._transition = lru_cache(maxsize=16)(self._new_transition)
        self.restore(stepper.save())

    def set(self, name: str, value: float) -> None:
        self._inputs[name] = value
        if name in self._places:
            self._values[self._places[name]] = value
            return
        for column, held in self._feed.held(self._inputs).items():
            self._values[self._year.linear.rates.size + column] = held

    def get(self, name: str) -> float:
        return float(self._rows[name].dot(self._values))

    def step(self, time: float, duration: float) -> None:
        end = time + duration
        if duration > _LONGEST_STEP:
            self._stepper.restore(self.save())
            self._stepper.step(duration)
            self.restore(self._stepper.save() | {"time": end})
            return
        while end > self._hour_end + _ROUNDING:
            self._values = self._transition(self._hour_end - time).dot(self._values)
            time, duration = self._hour_end, end - self._hour_end
            self._look_up_climate(time)
        self._values, self._time = self._transition(duration).dot(self._values), end
        if end > self._hour_end - _ROUNDING:
            self._look_up_climate(self._hour_end)

    def save(self) -> dict[str, Any]:
        return {
            "time": self._time,
            "inputs": dict(self._inputs),
            "energy": self._values[self._energy :].tolist(),
            **in_groups(self._year, self._values[: self._year.linear.rates.size]),
        }

    def restore(self, state: dict[str, Any]) -> None:
        modes = from_groups(self._year, state)
        self._values[: modes.size], self._values[self._energy :] = modes, state["energy"]
        for name, value in state["inputs"].items():
            self.set(name, value)
        self._time = state["time"]
        self._look_up_climate(self._time)

    def _look_up_climate(self, time: float) -> None:
        values, (hours, elapsed) = self._values, divmod(time, HOUR)
        self._hour_end, angle = (hours + 1) * HOUR, OMEGA * (time % YEAR)
        values[self._wave] = 1.0
        values[self._wave + 1], values[self._wave + 2] = math.cos(angle), math.sin(angle)
        for place, its_slope, year in self._carried:
            start = year[hour := int(hours) % HOURS]
            values[its_slope] = rise = (year[hour + 1] - start) / HOUR
            values[place] = start + rise * elapsed

    def _new_transition(self, duration: float) -> Floats:
        linear, modes = self._year.linear, self._year.linear.rates.size
        wave, weather = slice(self._wave, self._energy), self._weather
        slopes, matrix = np.arange(self._slope, self._wave), np.eye(self._values.size)
        gains = -np.expm1(-linear.rates * duration)
        sin, versine = math.sin(OMEGA * duration), 2 * math.sin(OMEGA * duration / 2) ** 2
        turn = np.array([[0, 0, 0], [0, -versine, -sin], [0, sin, -versine]])
        swept = np.array([[OMEGA * duration, 0, 0], [0, sin, -versine], [0, versine, sin]]) / OMEGA
        change = gains[:, None] * (linear.drives @ self._held - matrix[:modes])
        ramps = duration - gains / linear.rates
        change[:, slopes] = linear.drives[:, weather - modes] * ramps[:, None]
        change[:, wave] = self._sines.states @ turn + gains[:, None] * self._sines.states
        integrals = duration * self._held
        integrals[weather - modes, slopes] = duration**2 / 2
        integrals[:, wave] = self._sines.inputs @ swept
        # The integral of a lag is that of its drive, less Δx/rate.
        rows = list(self._year.energies.values())
        matrix[self._energy :] += linear.steady[rows] @ integrals
        matrix[self._energy :] -= linear.weights[rows] / linear.rates @ change
        matrix[:modes] += change
        matrix[weather, slopes] = duration
        matrix[wave, wave] += turn
        return matrix
