"""Sun and sky on the exposed wall, as a rise in the temperature of the air outside it."""

from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..year import Floats, Value, hour_means
from .site import Films, Surface, annual_mean

STEFAN_BOLTZMANN = 5.670374e-8
ZERO_CELSIUS = 273.15
# A wall sees half of the sky and half of the ground.
_SKY_SHARE = 0.5


class Spell(NamedTuple):
    """The weather in any number of hours, with the fields of a `Climate`."""

    air: Floats
    hourly: dict[str, Floats]
    reflectance: float


def sky_ratio(air: Value, typical_air: Value) -> Value:
    """The sky's radiation over that of the typical year, where only the air (°C) is known.

    The sky keeps its emissivity. Otherwise a warm spell would have a falsely cold sky.
    """
    return ((air + ZERO_CELSIUS) / (typical_air + ZERO_CELSIUS)) ** 4


def sol_air_excess(surface: Surface, films: Films, climate: Spell) -> Floats:
    """The sol-air temperature less the air's, in K at the end of each hour:

        (absorptance·sun − emissivity·(σ·T_air⁴ − sky)/2) / outside film

    The sun is the mean over all compass directions, under an even sky and with no shade. The
    ground radiates at the air's temperature. Without `wall_absorptance` the excess is 0.
    """
    if surface.wall_absorptance is None:
        return np.zeros(climate.air.size)
    if missing := set(surface.wall_fields) - set(climate.hourly):
        raise InputError(
            f"surface.wall_absorptance needs {', '.join(sorted(missing))} from a weather file"
        )
    beam, diffuse, level, sky = (climate.hourly[name] for name in surface.wall_fields)
    # The level's share of the beam gives the sun's height, so no place or clock is needed.
    sideways = np.sqrt(np.maximum(beam**2 - np.maximum(level - diffuse, 0) ** 2, 0))
    sun = sideways / np.pi + _SKY_SHARE * diffuse + (1 - _SKY_SHARE) * climate.reflectance * level
    emitted = STEFAN_BOLTZMANN * (hour_means(climate.air) + ZERO_CELSIUS) ** 4
    gained = surface.wall_absorptance * sun + surface.wall_emissivity * _SKY_SHARE * (sky - emitted)
    # Radiation is recorded as each hour's mean, so an hour's end lies between two records.
    return np.asarray((gained + np.roll(gained, -1)) / 2 / annual_mean(films.outside))
