"""The ground surface that Kiva has in EnergyPlus: dark and dry, with no snow and little wind."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import get_args

import numpy as np

from ..errors import InputError, check_choice, check_range
from ..year import HOURS, OMEGA, Complexes, Floats, hour_means, monthly_means
from .climate import KIVA, Climate, GroundTemperature
from .convection import Algorithm, Flow, by_the_floors_model, by_the_walls_model
from .site import Soil, annual_mean
from .sol_air import STEFAN_BOLTZMANN, ZERO_CELSIUS

KIVA_FIELDS = ("sun", "sky", "wind")
# The key in a climate's `hourly` of the °C at which the ground's surface would rest without sun.
SUNLESS_GROUND = "sunless_ground"
# In W/m²K. Each round takes the film as at least this, and as at least the true one, to converge.
_TRIAL_FILM = 40.0
# In K. The film depends only on the cube root of this.
_WALL_OVER_AIR = 5.0
_MOST_ROUNDS, _SETTLED = 1000, 1e-3


@dataclass(frozen=True)
class KivaSurface:
    """Kiva's balance of the ground's surface. The defaults are Kiva's, in a suburb.

    Args:
        absorptance: Of the sun on the ground, from 0 to 1.
        emissivity: Of the ground, from 0 to 1.
        wind_share: The wind at the ground over the weather file's, from 0 to 2.
        roughness_factor: EnergyPlus's multiplier of forced convection, from 1 for glass to 3.
            Stucco has 2.17.
        convection: One of EnergyPlus's algorithms: `doe-2`, the default, `mowitt`, `tarp`, `simple`
            or `adaptive`. Or a fixed coefficient, from 0.1 to 1000 W/m²K.
    """

    absorptance: float = 0.9
    emissivity: float = 0.9
    wind_share: float = 0.42
    roughness_factor: float = 1.52
    convection: Algorithm | float | None = None

    def __post_init__(self) -> None:
        check_range("absorptance", self.absorptance, "", 0, 1)
        check_range("emissivity", self.emissivity, "", 0, 1)
        check_range("wind_share", self.wind_share, "", 0, 2)
        check_range("roughness_factor", self.roughness_factor, "", 1, 3)
        if isinstance(self.convection, str):
            check_choice("convection", self.convection, get_args(Algorithm))
        else:
            check_range("convection", self.convection, "W/m²K", 0.1, 1000)

    def ground(self, climate: Climate, soil: Soil | None = None) -> GroundTemperature:
        """The sine that, behind the year's mean film, gives the open ground its temperature.

        A heavier `soil` damps the day's swing, so its surface sheds less heat and is warmer.
        """
        if missing := set(KIVA_FIELDS) - set(climate.hourly):
            needed = ", ".join(sorted(missing))
            raise InputError(f'ground = "{KIVA}" needs {needed} from a weather file')
        admittance = _admittance(soil or Soil())
        temperatures, films = self._open_ground(climate, admittance)
        film = float(films.mean())
        flux = np.fft.irfft(admittance * np.fft.rfft(temperatures), HOURS)
        sine = GroundTemperature.from_monthly(monthly_means(temperatures + flux / film))
        return replace(sine, method=KIVA, film=film)

    def wall_film(
        self, air: Floats, wind: Floats, emissivity: float, is_slab: bool = False
    ) -> float:
        """The year's mean W/m²K at the foot of a wall, from hourly °C and m/s at the station."""
        excess = np.full(HOURS, _WALL_OVER_AIR)
        flow = Flow.along_a_wall(excess, self.wind_share * wind, self.roughness_factor)
        convective = self._convection(by_the_floors_model if is_slab else by_the_walls_model, flow)
        return float(
            (convective + 4 * emissivity * STEFAN_BOLTZMANN * (air + ZERO_CELSIUS) ** 3).mean()
        )

    def _open_ground(self, climate: Climate, admittance: Complexes) -> tuple[Floats, Floats]:
        """Each hour's °C and W/m²K, from the surface's heat balance over such soil."""
        air, (sun, sky, wind) = hour_means(climate.air), map(climate.hourly.get, KIVA_FIELDS)
        assert sun is not None and sky is not None and wind is not None
        sky_temperature = (sky / STEFAN_BOLTZMANN) ** 0.25
        temperatures = air
        for _ in range(_MOST_ROUNDS):
            kelvin = temperatures + ZERO_CELSIUS
            radiative = (kelvin**2 + sky_temperature**2) * (kelvin + sky_temperature)
            radiative *= self.emissivity * STEFAN_BOLTZMANN
            excess = temperatures - air
            flow = Flow.over_the_ground(excess, self.wind_share * wind, self.roughness_factor)
            convective = self._convection(by_the_floors_model, flow)
            gained = self.absorptance * sun - convective * excess
            gained += radiative * (sky_temperature - kelvin)
            trial = max(_TRIAL_FILM, float((convective + radiative).max()))
            change = np.fft.rfft(gained) - admittance * np.fft.rfft(temperatures)
            step = np.fft.irfft(change / (admittance + trial), HOURS)
            temperatures = temperatures + step
            if np.abs(step).max() < _SETTLED:
                break
        return temperatures, convective + radiative

    def _convection(self, model: Callable[[Algorithm, Flow], Floats], flow: Flow) -> Floats:
        if isinstance(self.convection, int | float):
            return np.full(HOURS, float(self.convection))
        return model(self.convection or "doe-2", flow)


def under_kivas_surface(climate: Climate, surface: KivaSurface, soil: Soil) -> Climate:
    """With that surface's temperature and reflectance, and with its `SUNLESS_GROUND`."""
    ground, no_soil = surface.ground(climate, soil), np.zeros(HOURS // 2 + 1, complex)
    sunless = replace(surface, absorptance=0.0)._open_ground(climate, no_soil)[0]
    hourly = climate.hourly | {SUNLESS_GROUND: sunless}
    return replace(climate, ground=ground, hourly=hourly, reflectance=1 - surface.absorptance)


def _admittance(soil: Soil) -> Complexes:
    """W/m²K at each harmonic of the year."""
    inertia = annual_mean(soil.conductivity) * soil.density * soil.specific_heat
    return np.asarray(np.sqrt(1j * OMEGA * np.arange(HOURS // 2 + 1) * inertia))
