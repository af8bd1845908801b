"""The ground's answer to the weather of the run, as Erl on the lag program's clocks.

The ground begins to follow at an environment's first midnight after the warm-up. A design day ends
there, so it keeps the typical ground of its date.
"""

import numpy as np

from basesimp.dynamics.boundaries import SHELTERED_LAG, THAWED_SHARE
from basesimp.dynamics.lag_fit import fitted_weights
from basesimp.dynamics.model import Model
from basesimp.dynamics.ports import AIR_DEPARTURES, DEPARTURES, SURFACE_DEPARTURE
from basesimp.dynamics.waves import usual_sines
from basesimp.year import DAY, HOUR, OMEGA, YEAR, Floats

from .correction import Lags
from .erl import Erl, Terms, assignment
from .unsettled import first_days

# In s: the time constant that the daily lags reach at most.
_LONGEST = 100 * YEAR
_DAILY = 2 * np.pi / DAY
# In rad/s: a lasting change, the year, the day, and then from centuries down to hours.
_FREQUENCIES: Floats = np.append([0, OMEGA, _DAILY], np.geomspace(OMEGA / 300, 3 * _DAILY, 80))
_IMPORTANCE = np.repeat([3.0, 1.0], [3, 80]) / np.hypot(1, _FREQUENCIES / (52 * OMEGA)) ** 0.5
# A flow that passes less than this share of its steady gain at the day's frequency needs no hourly
# lags, which cost EnergyPlus most of the time.
_QUICK_SHARE = 0.01


class FollowedAir:
    """Lags of the surface's departure from its sine, by the rule of the model's `Boundaries`.

    `outdoors` is the sensor of the air, and `wave` holds cos ωt and sin ωt at the day's noon. The
    lines in `start`, `step`, `hourly` and `daily` run when their names say.
    """

    def __init__(self, erl: Erl, model: Model, outdoors: str, wave: tuple[str, str]) -> None:
        linear = model.driven.by(DEPARTURES).linear.with_inputs([SURFACE_DEPARTURE])
        self._rows, self._transfer = linear.rows, linear.transfer(_FREQUENCIES)[..., 0]
        slowest = 1 / linear.rates[linear.drives[:, 0] != 0].min(initial=1 / YEAR)
        self._lags = Lags.up_to(2 * slowest, _LONGEST)
        self._states = [erl.variable("ground") for _ in self._lags.gains]
        roles = ("begun", "air", "thaw", "late", "surface", "today")
        begun, air, thaw, late, surface, today = map(erl.variable, roles)
        self.start = [f"SET {name} = 0" for name in (begun, air, late, today, *self._states)]
        held_back = model.driven.boundaries.held_back(model.climate)
        for date in first_days(erl.document):
            first = [(held_back[int(date.time // DAY) % held_back.size], "")]
            self.start += [f"IF {date.is_today}", *assignment(late, first), "ENDIF"]
        self.step = [f"SET {air} = {air} + {outdoors}"]
        usual = [
            list(zip(-usual_sines(model.climate)[port.name], ("", *wave), strict=True))
            for port in AIR_DEPARTURES
        ]
        rule = assignment(surface, [(1, air), *usual[0]])
        if model.driven.boundaries.is_sheltered:
            gain = -np.expm1(-HOUR / SHELTERED_LAG)
            rule += [f"SET {thaw} = @Max {air} 0", *assignment(thaw, [(1, thaw), *usual[1]])]
            at_once = f"{THAWED_SHARE} * {thaw}"
            rule.append(f"SET {late} = {late} + {gain:.12g} * ({surface} - {at_once} - {late})")
            rule.append(f"SET {surface} = {at_once} + {late}")
        rule.append(f"SET {today} = {today} + {surface} / 24")
        self.daily = [f"SET {begun} = 1"]
        for state, gain, is_daily in zip(
            self._states, self._lags.gains, self._lags.is_daily, strict=True
        ):
            lines, source = (self.daily, today) if is_daily else (rule, surface)
            lines.append(f"SET {state} = {state} + {gain:.12g} * ({source} - {state})")
        self.daily.append(f"SET {today} = 0")
        self.hourly = [f"IF {begun}", f"SET {air} = {air} * ZoneTimeStep", *rule, "ENDIF"]
        self.hourly.append(f"SET {air} = 0")

    def terms(self, outputs: list[tuple[float, str]]) -> tuple[Terms, Terms]:
        """The daily and the hourly terms that the weather adds to a weighted sum of outputs."""
        wanted = np.sum([f * self._transfer[:, self._rows[name]] for f, name in outputs], axis=0)
        is_daily, weights = self._lags.is_daily, np.zeros(len(self._states))
        used = is_daily | (abs(wanted[2]) > _QUICK_SHARE * abs(wanted[0]))
        basis = self._lags.responses(_FREQUENCIES)[:, used]
        weights[used] = fitted_weights(basis, wanted[:, None], _IMPORTANCE)[:, 0]
        daily, hourly = (
            zip(weights * chosen, self._states, strict=True) for chosen in (is_daily, ~is_daily)
        )
        return daily, hourly
