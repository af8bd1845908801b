"""Thermal properties of what a foundation is made of."""

from dataclasses import dataclass

from ..declarations import Table, key
from ..declarations.keys import one_of
from ..errors import InputError
from .ranges import CONDUCTIVITY, DENSITY, SPECIFIC_HEAT


@dataclass(frozen=True)
class Material:
    """A material, with conductivity in W/mK, density in kg/m³ and specific heat in J/kgK."""

    name: str
    conductivity: float
    density: float
    specific_heat: float

    @property
    def heat_capacity(self) -> float:
        """The heat capacity by volume, in J/m³K."""
        return self.density * self.specific_heat


# Concrete as in Bhardwaj (1984), soil as in the BASESIMP paper, the rest ordinary handbook values.
MATERIALS = {
    material.name: material
    for material in (
        Material("concrete", 1.73, 2243.0, 840.0),
        Material("wood", 0.12, 500.0, 1600.0),
        Material("brick", 0.9, 1920.0, 800.0),
        Material("gypsum", 0.16, 800.0, 1090.0),
        Material("gravel", 0.7, 1800.0, 900.0),
        Material("insulation", 0.035, 30.0, 1400.0),
        Material("soil", 0.85, 1490.0, 1800.0),
    )
}


class Substance(Table, kw_only=True):
    """A named `material`, three properties of your own, or a name with some of them changed."""

    material: str | None = key(f"Of {', '.join(MATERIALS)}.", default=None, takes=one_of(MATERIALS))
    conductivity: float | None = key("Its conductivity.", CONDUCTIVITY, default=None)
    density: float | None = key("Its density.", DENSITY, default=None)
    specific_heat: float | None = key("Its specific heat.", SPECIFIC_HEAT, default=None)

    def _check(self) -> None:
        if self.material is None and None in (self.conductivity, self.density, self.specific_heat):
            raise InputError(
                f"give a material ({', '.join(MATERIALS)}) "
                "or all of conductivity, density and specific_heat"
            )

    @property
    def properties(self) -> Material:
        named = MATERIALS[self.material] if self.material else Material("other", 0, 0, 0)
        return Material(
            named.name,
            self.conductivity or named.conductivity,
            self.density or named.density,
            self.specific_heat or named.specific_heat,
        )
