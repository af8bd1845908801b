"""The monthly mean sun on a surface of any orientation."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np

from basesimp.adapters.formats.weather.epw import read_epw
from basesimp.description.climate import GROUND_REFLECTANCE
from basesimp.errors import InputError
from basesimp.year import HOUR, HOUR_ENDS, HOURS, OMEGA, Floats, monthly_means

from ..model.idf_file import Document, first, number_of, text_of


@dataclass(frozen=True, eq=False)
class Sunshine:
    """Hourly W/m² of sun: a beam vector in the building's frame, the sky's, and on the level."""

    beam: Floats
    diffuse: Floats
    level: Floats

    @classmethod
    def of(cls, weather: Path, document: Document) -> Self:
        """Read the sun, or none if the file has none. Clock time is taken as solar time."""
        try:
            year = read_epw(weather, ("beam", "diffuse", "sun"))
        except InputError:
            return cls(np.zeros((HOURS, 3)), np.zeros(HOURS), np.zeros(HOURS))
        rules, middles = first(document, "GlobalGeometryRules"), HOUR_ENDS - HOUR / 2
        is_world = rules and text_of(rules, "coordinate_system") in ("WORLD", "ABSOLUTE")
        north = 0.0 if is_world else number_of(first(document, "Building"), "north_axis")
        latitude, hour_angle = np.radians(year.latitude), 365 * OMEGA * middles - np.pi
        declination = np.radians(-23.45) * np.cos(OMEGA * (middles + 240 * HOUR))
        across, along = np.cos(declination) * np.cos(hour_angle), np.sin(declination)
        east = -np.cos(declination) * np.sin(hour_angle)
        plan = east + 1j * (along * np.cos(latitude) - across * np.sin(latitude))
        plan *= np.exp(1j * np.radians(north))
        up = along * np.sin(latitude) + across * np.cos(latitude)
        beam = np.column_stack([plan.real, plan.imag, up]) * year.hourly["beam"][:, None]
        return cls(beam, year.hourly["diffuse"], year.hourly["sun"])

    def on(self, normal: Floats) -> Floats:
        """Find the monthly mean W/m² on a face, under an even sky and with no shade."""
        sky = (1 + normal[2]) / 2
        scattered = sky * self.diffuse + (1 - sky) * GROUND_REFLECTANCE * self.level
        return monthly_means(np.maximum(self.beam @ normal, 0) + scattered)
