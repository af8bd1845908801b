"""The frost depth that `run` gives for bare ground, against the modified Berggren formula.

The formula (Aldrich and Paynter, at second hand) is λ·√(2·k·F/L). F is the air's freezing index, L
the soil's latent heat, and k the mean of its frozen and thawed conductivities. λ is the exact value
from Neumann's solution, for soil that starts at the air's mean. The n-factor is 1. The soil
conducts 1.5 W/mK thawed and 2.0 frozen, and holds 20 % of water.
"""

import math
from collections.abc import Iterator

from scipy.optimize import brentq

from basesimp.description.climate import Climate
from basesimp.description.site import Films, Freezing, Soil, Surface
from basesimp.solver.field.conditions import Surroundings
from basesimp.solver.field.frost import open_ground_frost
from basesimp.year import HOUR

from .check import LONDON_AIR, Check

_THAWED, _FROZEN, _WATER = 1.5, 2.0, 0.2
_SOIL = Soil(_THAWED, freezing=Freezing(_WATER, _FROZEN))
# In J/m³.
_LATENT = 334e6 * _WATER
_CLIMATES = {
    "London, Ontario": LONDON_AIR,
    "a cold winter": (-10.0, -8.0, -2.0, 6.0, 13.5, 18.5, 21.0, 20.0, 15.0, 8.0, 1.5, -6.0),
    "a prairie winter": (-16.5, -13.0, -6.0, 4.5, 11.5, 17.0, 19.5, 19.0, 12.5, 5.0, -5.0, -13.0),
}


def checks() -> Iterator[Check]:
    for name, monthly_air in _CLIMATES.items():
        climate = Climate.from_monthly(monthly_air)
        ours = open_ground_frost(Surroundings(_SOIL, Films(), Surface("air")), climate)
        formula, index = _berggren(climate)
        note = f"{ours / formula - 1:+.0%}, at {index:,.0f} K·days"
        yield Check.near(("frost", name, "frost depth, m"), ours, formula, 0.2 * formula, note)


def _berggren(climate: Climate) -> tuple[float, float]:
    """Find the modified Berggren frost depth in m, and the freezing index in K·days."""
    frost = -climate.air[climate.air < 0]
    thermal_ratio = climate.mean_air / frost.mean()
    fusion = _SOIL.density * _SOIL.specific_heat * frost.mean() / _LATENT

    def balance(root: float) -> float:
        flows = 1 / math.erf(root) - thermal_ratio / math.erfc(root)
        return float(fusion * math.exp(-(root**2)) * flows - root * math.sqrt(math.pi))

    correction = brentq(balance, 1e-3, 3) * math.sqrt(2 / fusion)
    stefan = math.sqrt((_THAWED + _FROZEN) * frost.sum() * HOUR / _LATENT)
    return float(correction * stefan), float(frost.sum() / 24)
