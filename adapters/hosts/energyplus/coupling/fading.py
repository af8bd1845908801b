"""A flow that dies away from an environment's first day, as a few terms that shrink each day."""

from typing import NamedTuple

import numpy as np

from basesimp.year import DAY, Floats

_DAYS = np.unique(np.geomspace(1, 50 * 365, 100).round()) - 1
# In s: the middles of days, from the first to the fiftieth year.
FADING_TIMES: Floats = DAY * (_DAYS + 0.5)
# The share of each term that is left after a day. Their time constants run from a day to 40 years.
DAILY_SHARES: Floats = np.exp(-1 / np.geomspace(1, 40 * 365, 14))


class Date(NamedTuple):
    month: int
    day: int


def fading_terms(values: Floats) -> Floats:
    """Each term's size on the first day, so that their sum has `values` at `FADING_TIMES`."""
    # A later value stands for more days, so its error holds more heat.
    importance = np.sqrt(_DAYS + 1)
    basis = importance[:, None] * DAILY_SHARES ** _DAYS[:, None]
    return np.asarray(np.linalg.lstsq(basis, importance * values)[0])
