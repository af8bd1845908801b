"""The heat that cells hold as their water freezes and thaws."""

import numpy as np

from basesimp.description.site import Freezing
from basesimp.year import Floats

# J per m³ of water.
LATENT_HEAT = 3.34e8


class Enthalpy:
    """Each cell's heat content in J against its temperature, from 0 at 0 °C.

    It is linear above, within and below the freezing interval. Cells without water have one
    capacity throughout.
    """

    def __init__(
        self, freezing: Freezing, capacity: Floats, soil_volume: Floats, soil_mass: Floats
    ) -> None:
        self.interval, self._is_soil = freezing.interval, soil_volume > 0
        self._thawed = self._frozen = capacity
        if freezing.specific_heat:
            self._frozen = np.where(self._is_soil, soil_mass * freezing.specific_heat, capacity)
        latent = LATENT_HEAT * freezing.water_content * soil_volume
        self._between = (self._thawed + self._frozen) / 2 + latent / self.interval
        self._all_frozen = -self._between * self.interval

    def frozen_share(self, temperatures: Floats) -> Floats:
        return np.asarray(np.clip(temperatures / -self.interval, 0, 1) * self._is_soil)

    def mean_frozen_share(self, first: Floats, second: Floats) -> Floats:
        """Average the frozen share between two cells' temperatures, for an exact steady flow.

        A cell's own share would hold the front back, since its cold side is frozen through.
        """
        low = np.minimum(first, second)
        high = np.maximum(np.maximum(first, second), low + 1e-9)
        start, end = np.clip(low, -self.interval, 0), np.clip(high, -self.interval, 0)
        below = np.maximum(np.minimum(high, -self.interval) - low, 0)
        return np.asarray(
            (below - (end - start) * (start + end) / (2 * self.interval)) / (high - low)
        )

    def of(self, temperatures: Floats) -> Floats:
        within = np.clip(temperatures, -self.interval, 0)
        beyond = temperatures - within
        return np.asarray(
            self._between * within + np.where(beyond > 0, self._thawed, self._frozen) * beyond
        )

    def temperatures(self, heat: Floats) -> Floats:
        within = np.clip(heat, self._all_frozen, 0)
        return np.asarray(within / self._between + (heat - within) / self.capacity(heat))

    def capacity(self, heat: Floats) -> Floats:
        """Find each cell's slope of heat against temperature, in J/K."""
        cold = np.where(heat < self._all_frozen, self._frozen, self._between)
        return np.where(heat >= 0, self._thawed, cold)
