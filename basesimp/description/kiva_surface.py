"""The ground surface that Kiva has in EnergyPlus: dark and dry, with no snow and little wind."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ..declarations import Range, Table, key
from ..errors import InputError
from ..year import HOURS, OMEGA, Complexes, Floats, hour_means, monthly_means
from .convection import Algorithm, Flow, by_the_floors_model, by_the_walls_model
from .ground_temperature import KIVA, GroundTemperature
from .ranges import SHARE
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


class KivaSurface(Table):
    """Kiva's balance of the ground's surface. The defaults are Kiva's, in a suburb."""

    absorptance: float = key("Of the sun on the ground.", SHARE, default=0.9)
    emissivity: float = key("Of the ground.", SHARE, default=0.9)
    wind_share: float = key("The wind at the ground over the file's.", Range(0, 2), default=0.42)
    roughness_factor: float = key(
        "EnergyPlus's multiplier of forced convection: 1 for glass, and 2.17 for stucco.",
        Range(1, 3),
        default=1.52,
    )
    convection: Algorithm | float | None = key(
        "One of EnergyPlus's algorithms: `doe-2`, the default, `mowitt`, `tarp`, `simple` or "
        "`adaptive`. Or a fixed coefficient.",
        Range(0.1, 1000, "W/m²K"),
        default=None,
    )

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

    def open_ground(
        self, air: Floats, hourly: Mapping[str, Floats], admittance: Complexes
    ) -> tuple[Floats, Floats]:
        """Solve the surface's heat balance over such soil, for each hour's °C and W/m²K."""
        air, (sun, sky, wind) = hour_means(air), (hourly[name] for name in KIVA_FIELDS)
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


def inertia_of(soil: Soil) -> float:
    """Multiply the soil's conductivity by its heat capacity, in W·J/m⁴K²."""
    return annual_mean(soil.conductivity) * soil.density * soil.specific_heat


@dataclass(frozen=True)
class KivaGround:
    """How a climate derives Kiva's ground: under this surface, over soil of this inertia.

    A heavier soil damps the day's swing, so its surface sheds less heat and is warmer.
    """

    surface: KivaSurface = field(default_factory=KivaSurface)
    inertia: float = inertia_of(Soil())

    @property
    def reflectance(self) -> float:
        return 1 - self.surface.absorptance

    def derive(
        self, air: Floats, hourly: dict[str, Floats]
    ) -> tuple[GroundTemperature, dict[str, Floats]]:
        """Find the sine that, behind the year's mean film, gives the open ground its temperature.

        The hourly fields come back with the `SUNLESS_GROUND`.
        """
        if needed := ", ".join(sorted(set(KIVA_FIELDS) - set(hourly))):
            raise InputError(f'ground = "{KIVA}" needs {needed} from a weather file')
        admittance = np.sqrt(1j * OMEGA * np.arange(HOURS // 2 + 1) * self.inertia)
        temperatures, films = self.surface.open_ground(air, hourly, admittance)
        film = float(films.mean())
        flux = np.fft.irfft(admittance * np.fft.rfft(temperatures), HOURS)
        sine = GroundTemperature.from_monthly(monthly_means(temperatures + flux / film))
        sunless = replace(self.surface, absorptance=0.0).open_ground(air, hourly, 0 * admittance)
        return replace(sine, method=KIVA, film=film), hourly | {SUNLESS_GROUND: sunless[0]}
