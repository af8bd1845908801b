"""What the true ground takes from each surface, beyond what its 1-D construction conducts.

That difference is slow and small. It is fitted with a few lags that advance each hour and a few
that advance each day, because EnergyPlus's runtime language is slow. The fit knows how each lag
samples and holds its values, and so makes up for their delay.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from basesimp.dynamics.lag_fit import fitted_weights
from basesimp.year import DAY, HOUR, OMEGA, Complexes, Floats

# The mean, and the first two harmonics of the year.
HARMONICS = 3
_DAILY = 2 * np.pi / DAY
FREQUENCIES: Floats = np.concatenate(
    [
        OMEGA * np.arange(HARMONICS),
        _DAILY * np.arange(1, 4),
        np.geomspace(OMEGA / 30, 6 * _DAILY, 60),
    ]
)
# The year's and the day's own harmonics carry most of any real signal.
_EMPHASIS = np.repeat([3.0, 1.0], [HARMONICS + 3, 60])
_HOURLY_TIMES = HOUR * np.array([1.0, 5.0, 24.0])
_SHORTEST_DAILY_TIME, _RATIO = 4 * DAY, 3.5
# A lag is left out where that costs this share of a surface's own conductance, or less.
_NEGLIGIBLE = 1e-3


@dataclass(frozen=True, eq=False)
class Lags:
    """First-order lags, as an Erl program steps them.

    Every `periods` s, each moves `gains` of the way to its input's mean over that time.
    """

    periods: Floats
    gains: Floats

    @classmethod
    def up_to(cls, slowest: float, at_most: float = 6000 * DAY) -> "Lags":
        """Choose the lags that span a ground's time constants.

        `slowest` is the ground's longest time constant, and `at_most` the lags' own, in s.
        """
        longest = np.clip(slowest, 60 * DAY, at_most)
        count = int(np.ceil(np.log(longest / _SHORTEST_DAILY_TIME) / np.log(_RATIO))) + 1
        times = np.append(_HOURLY_TIMES, np.geomspace(_SHORTEST_DAILY_TIME, longest, count))
        periods = np.repeat([HOUR, DAY], [_HOURLY_TIMES.size, count])
        return cls(periods, np.array([float(f"{g:.5g}") for g in -np.expm1(-periods / times)]))

    @property
    def is_daily(self) -> np.typing.NDArray[np.bool_]:
        return np.asarray(self.periods == DAY)

    def responses(self, frequencies: Floats) -> Complexes:
        """Find each lag's response, with a row for each frequency.

        The input is averaged over one period, and the lag is then held through the next.
        """
        angles = np.outer(frequencies, self.periods)
        delay = np.exp(-1j * angles)
        lagged = self.gains * delay / (1 - (1 - self.gains) * delay)
        return np.asarray(np.sinc(angles / (2 * np.pi)) ** 2 * lagged)


def fitted_row(
    lags: Lags, wanted: Complexes, scale: Floats, own: int, near: list[int], far: list[int]
) -> Floats:
    """Fit the weight of each input's lags, with a row for each input.

    `wanted` has a row for each of `FREQUENCIES` and a column for each input. Errors count as a
    share of `scale`. The temperatures `near` are in the same room as `own`. Those `far` act through
    daily lags alone, on their difference from `own`, so rooms that swing together are right at any
    speed. The outdoor air follows these inputs, and any after it are heat flows.
    """
    basis, daily = lags.responses(FREQUENCIES), np.flatnonzero(lags.is_daily).tolist()
    weights, wanted = np.zeros((wanted.shape[1], lags.gains.size)), wanted.copy()
    wanted[:, own] += wanted[:, far].sum(axis=1)
    weights[near] = fitted_weights(basis, wanted[:, near], _EMPHASIS / scale).T
    outdoors, quick = len(near) + len(far), _EMPHASIS / np.hypot(1, FREQUENCIES / _DAILY)
    weights[outdoors + 1 :] = fitted_weights(basis, wanted[:, outdoors + 1 :], quick).T
    choices = [daily, list(range(lags.gains.size))]
    weights[[outdoors]] = _with_fewest_lags(basis, wanted[:, [outdoors]], quick, scale, choices)
    slow = _EMPHASIS / np.hypot(1, FREQUENCIES / (12 * OMEGA))
    choices = [list(some) for size in (1, 2, 3) for some in combinations(daily, size)]
    weights[far] = _with_fewest_lags(basis, wanted[:, far], slow, scale, [*choices, daily])
    weights[own] -= weights[far].sum(axis=0)
    return weights


def _with_fewest_lags(
    basis: Complexes, wanted: Complexes, importance: Floats, scale: Floats, choices: list[list[int]]
) -> Floats:
    """Fit each column of `wanted` with as few lags as will do.

    It takes no lag, or the first choice that is about as good as the last. The time that EnergyPlus
    takes to read a program grows with the square of its terms.
    """

    def fit(chosen: list[int]) -> tuple[Floats, Floats]:
        weights = np.zeros((basis.shape[1], wanted.shape[1]))
        if chosen:
            weights[chosen] = fitted_weights(basis[:, chosen], wanted, importance)
        return weights, np.abs(basis @ weights - wanted) / scale[:, None]

    best, least_errors = fit(choices[-1])
    for weights, errors in map(fit, [*choices[-2::-1], []]):
        will_do = (errors - least_errors).max(axis=0) <= _NEGLIGIBLE
        best[:, will_do] = weights[:, will_do]
    return best.T
