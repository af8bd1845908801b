"""EnergyPlus's models of outside convection, as it applies them to Kiva's ground and wall.

The equations are those of its Engineering Reference. Coefficients are in W/m²K, `excess` is the K
that the surface has over the air, `wind` is the m/s at the surface, and `roughness` is Walton's
multiplier.
"""

from typing import Literal

import numpy as np

from ..year import Floats

Algorithm = Literal["doe-2", "mowitt", "tarp", "simple", "adaptive"]

# For each roughness multiplier, the terms of a quadratic in the wind.
_SIMPLE = {
    1.0: (8.23, 3.33, -0.036),
    1.11: (10.22, 3.1, 0.0),
    1.13: (8.23, 4.0, -0.057),
    1.52: (10.79, 4.192, 0.0),
    1.67: (12.49, 4.065, 0.028),
    2.17: (11.58, 5.894, 0.0),
}
# In 1/m: the perimeter over the area of a long wall that stands 0.2 m above grade.
_WALL_SHAPE = 10.0


def on_the_ground(algorithm: Algorithm, excess: Floats, wind: Floats, roughness: float) -> Floats:
    """The ground is so wide that TARP finds no forced convection on it."""
    root = np.cbrt(np.abs(excess))
    natural = np.where(excess > 0, 9.482 / 6.238, 1.810 / 2.382) * root
    if algorithm == "tarp":
        return natural
    if algorithm == "adaptive":
        # This is Clear's roof, 3 km wide. EnergyPlus gives it kelvin for °C, so its air is thin.
        return np.asarray(natural + 0.98 * root + 0.72 * roughness * wind**0.8)
    return _at_any_size(algorithm, root, natural, wind, _windward(wind), roughness)


def on_the_wall(algorithm: Algorithm, excess: Floats, wind: Floats, roughness: float) -> Floats:
    """The mean of the windward and the leeward side."""
    root = np.cbrt(np.abs(excess))
    natural = 1.31 * root
    if algorithm in ("tarp", "adaptive"):
        return np.asarray(natural + 0.75 * 2.537 * roughness * np.sqrt(_WALL_SHAPE * wind))
    forced = (_windward(wind) + 3.55 * wind**0.617) / 2
    return _at_any_size(algorithm, root, natural, wind, forced, roughness)


def _at_any_size(
    algorithm: Algorithm,
    root: Floats,
    natural: Floats,
    wind: Floats,
    forced: Floats,
    roughness: float,
) -> Floats:
    """The models that know nothing of the surface's size. `forced` is that on glass."""
    if algorithm == "simple":
        terms = _SIMPLE[min(_SIMPLE, key=lambda listed: abs(listed - roughness))]
        return np.asarray(np.polynomial.polynomial.polyval(wind, terms))
    if algorithm == "mowitt":
        return np.asarray(np.hypot(0.84 * root, forced))
    return np.asarray(natural + roughness * (np.hypot(natural, forced) - natural))


def _windward(wind: Floats) -> Floats:
    return np.asarray(3.26 * wind**0.89)
