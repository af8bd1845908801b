"""A linear model through the years of a period, one year at a time to spare memory."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..description.sol_air import Spell
from ..description.timeline import Timeline
from ..year import HOUR, Floats, Indices
from .lags import PeriodicLags
from .periodic import PeriodicSolution, outputs_by_hour
from .ports import AIR_DEPARTURES, OUTDOOR_AIR
from .waves import air_departures

# From some hours' weather to the K that sun and sky add to the air at the wall.
Sunshine = Callable[[Spell], Floats]


class Hours(NamedTuple):
    """Inputs and outputs by name at the end of each hour, and the outputs' means over each hour."""

    inputs: dict[str, Floats]
    ends: dict[str, Floats]
    means: dict[str, Floats]

    @classmethod
    def of(cls, year: PeriodicSolution, inputs: Floats, outputs: tuple[Floats, Floats]) -> "Hours":
        """Name the model's hourly `inputs`, by column, and its `outputs`, by row."""
        columns, rows = year.linear.columns, year.linear.rows
        shown = [*(port.name for port in year.host_inputs), OUTDOOR_AIR.name]
        ends, means = (dict(zip(rows, values, strict=True)) for values in outputs)
        return cls({name: inputs[:, columns[name]] for name in shown}, ends, means)


def linear_years(
    year: PeriodicSolution, timeline: Timeline, states: Floats, sunshine: Sunshine | None
) -> Iterator[Hours]:
    """Each calendar year of a period, from these `states`. The host's inputs are the case's.

    The weather runs straight from one hour's end to the next. Without `sunshine`, the wall has the
    typical year's sun.
    """
    linear, held = year.linear, len(year.host_inputs)
    before = year.hour_end_inputs()[timeline.typical_hours[0] - 1]

    @lru_cache(maxsize=2)
    def decay(count: int) -> Floats:
        return np.exp(-np.outer(HOUR * np.arange(count + 1), linear.rates))

    for _, hours in timeline.calendar_years():
        typical = timeline.typical_hours[hours]
        ends = _driving_inputs(year, typical, timeline.weather_in(year.climate, hours), sunshine)
        starts = np.vstack([before[: ends.shape[1]], ends[:-1]])
        starts[:, :held] = ends[:, :held]
        lags = PeriodicLags(linear.rates, linear.drives[:, : ends.shape[1]], starts, ends)
        # Any solution differs from the periodic one only by what fades.
        by_hour = np.vstack([lags.hour_start_states, lags.hour_start_states[:1]])
        by_hour += decay(typical.size) * (states - by_hour[0])
        times = HOUR * (typical + 1.0)
        inputs, means = year.with_sines(ends, times), year.with_sines(lags.hour_means, times, HOUR)
        yield Hours.of(year, inputs, outputs_by_hour(linear, by_hour, inputs, means))
        states, before = by_hour[-1], inputs[-1]


def _driving_inputs(
    year: PeriodicSolution, typical: Indices, weather: Spell, sunshine: Sunshine | None
) -> Floats:
    """Gather a column for each input that drives modes, at the end of each hour."""
    columns = [year.indoor.ends[typical]]
    if year.has_sun:
        columns.append(sunshine(weather) if sunshine else year.weather.ends[typical, 0])
    columns.append(weather.air)
    if AIR_DEPARTURES[0].name in year.linear.columns:
        columns.append(air_departures(year.climate, weather.air, typical))
    return np.column_stack(columns)
