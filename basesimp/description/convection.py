"""EnergyPlus's models of outside convection, as it applies them to Kiva's ground and wall.

The equations are those of its Engineering Reference. Coefficients are in W/m²K, `excess` is the K
that the surface has over the air, `wind` is the m/s at the surface, and `roughness` is Walton's
multiplier.
"""

from typing import Literal, NamedTuple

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


class Flow(NamedTuple):
    """The air at a surface. `natural` is Walton's coefficient, `root` the excess's cube root."""

    natural: Floats
    root: Floats
    wind: Floats
    roughness: float

    @classmethod
    def over_the_ground(cls, excess: Floats, wind: Floats, roughness: float) -> "Flow":
        root = np.cbrt(np.abs(excess))
        return cls(np.where(excess > 0, 9.482 / 6.238, 1.810 / 2.382) * root, root, wind, roughness)

    @classmethod
    def along_a_wall(cls, excess: Floats, wind: Floats, roughness: float) -> "Flow":
        root = np.cbrt(np.abs(excess))
        return cls(1.31 * root, root, wind, roughness)


def by_the_floors_model(algorithm: Algorithm, flow: Flow) -> Floats:
    """Find the convection coefficient of the ground, or of a slab's edge.

    The surface is so wide that TARP finds no forced convection.
    """
    if algorithm == "tarp":
        return flow.natural
    if algorithm == "adaptive":
        # This is Clear's roof, 3 km wide. EnergyPlus gives it kelvin for °C, so its air is thin.
        return np.asarray(flow.natural + 0.98 * flow.root + 0.72 * flow.roughness * flow.wind**0.8)
    return _at_any_size(algorithm, flow, _windward(flow.wind))


def by_the_walls_model(algorithm: Algorithm, flow: Flow) -> Floats:
    """Find a wall's convection coefficient, as the mean of its windward and leeward sides."""
    if algorithm in ("tarp", "adaptive"):
        forced = 0.75 * 2.537 * flow.roughness * np.sqrt(_WALL_SHAPE * flow.wind)
        return np.asarray(flow.natural + forced)
    return _at_any_size(algorithm, flow, (_windward(flow.wind) + 3.55 * flow.wind**0.617) / 2)


def _at_any_size(algorithm: Algorithm, flow: Flow, on_glass: Floats) -> Floats:
    """The models that know nothing of the surface's size. `on_glass` is the forced part there."""
    if algorithm == "simple":
        terms = _SIMPLE[min(_SIMPLE, key=lambda listed: abs(listed - flow.roughness))]
        return np.asarray(np.polynomial.polynomial.polyval(flow.wind, terms))
    if algorithm == "mowitt":
        return np.asarray(np.hypot(0.84 * flow.root, on_glass))
    forced = flow.roughness * (np.hypot(flow.natural, on_glass) - flow.natural)
    return np.asarray(flow.natural + forced)


def _windward(wind: Floats) -> Floats:
    return np.asarray(3.26 * wind**0.89)
