"""A ground that is known only by its steady and annual gains, extended to any surface temperature.

The correlations are such a ground. A slow lag and a fast one match both gains and the phase. That
is our own extension of the BASESIMP paper, and changes nothing under the typical year's sine.
"""

import numpy as np

from ..year import DAY, OMEGA, YEAR, Complexes, Floats
from .linear_model import LinearModel, side_by_side
from .ports import GROUND_SURFACE, GROUND_WAVE, UNDISTURBED

# In s. The native runtime solves for the same lags, in correlations.h.
SLOW_LAG = 3 * YEAR
FAST_LAG_LIMITS = (0.5 * DAY, 80 * DAY)


def two_lags(steady: Floats, annual: Complexes) -> tuple[Floats, Floats, Floats]:
    """The fast lag's time constant in s, and the weights of the slow and the fast lag.

    With L = 1/(1 + iω·time constant), the weights w and a rest that acts at once solve

        steady = w_slow + w_fast + rest
        annual = w_slow·L_slow + w_fast·L_fast + rest

    The fast lag is the one that leaves no rest, as far as `FAST_LAG_LIMITS` allow.
    """
    slow = 1 / (1 + 1j * OMEGA * SLOW_LAG)
    angle = -np.angle((annual - steady * slow) / (1j * slow) * np.where(steady < 0, -1, 1))
    time = np.tan(np.clip(angle, *np.arctan(OMEGA * np.array(FAST_LAG_LIMITS)))) / OMEGA
    first, second, wanted = slow - 1, 1 / (1 + 1j * OMEGA * time) - 1, annual - steady
    determinant = (first * second.conj()).imag
    weights = (wanted * second.conj()).imag, (first * wanted.conj()).imag
    return time, weights[0] / determinant, weights[1] / determinant


def with_two_lags(linear: LinearModel) -> LinearModel:
    """The model with `ground_surface` in place of the inputs of `GROUND_WAVE`.

    Each output that those reach gets two lags. On undisturbed ground the lags are already settled.
    """
    mean, cos, sin = linear.with_inputs(GROUND_WAVE).direct.T
    rows = np.flatnonzero((mean != 0) | (cos != 0) | (sin != 0))
    time, *pair = two_lags(mean[rows], 1j * sin[rows] - cos[rows])
    rates = 1 / np.append(np.full(rows.size, SLOW_LAG), time)
    weights = np.zeros((len(linear.outputs), rates.size))
    weights[np.tile(rows, 2), range(rates.size)] = np.concatenate(pair)
    lags, ones = rates / (rates + 1j * OMEGA), np.ones(rates.size)
    drives = np.column_stack([ones, ones, -lags.real, lags.imag])
    direct = np.pad((mean - weights.sum(axis=1))[:, None], ((0, 0), (0, 3)))
    inputs = GROUND_SURFACE, *UNDISTURBED[:3]
    waves = {port.name for port in GROUND_WAVE}
    others = linear.with_inputs([port for port in linear.inputs if port.name not in waves])
    return side_by_side(
        [others, LinearModel(inputs, linear.outputs, rates, drives, weights, direct)]
    )
