"""What surrounds a foundation: the soil, its surface and the air films."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from ..errors import InputError, check_choice, check_range
from ..year import MONTH_DAYS
from .foundation import check_possible
from .materials import MATERIALS, check_properties
from .schedule import Temperatures, check_temperatures
from .soil_kinds import soil_named
from .unstated import UnstatedNumber, is_stated

# One value for the year, or twelve from January.
Monthly = float | tuple[float, ...]

_SOIL = MATERIALS["soil"]
_CONDUCTIVITY, _DENSITY, _SPECIFIC_HEAT, _WATER_TABLE = map(
    UnstatedNumber, (_SOIL.conductivity, _SOIL.density, _SOIL.specific_heat, 8.0)
)


def check_monthly(name: str, value: Monthly | None) -> None:
    if isinstance(value, tuple) and len(value) != 12:
        raise InputError(f"{name} has {len(value)} values; give one, or 12 from January")


def annual_mean(value: Monthly) -> float:
    return float(np.average(value, weights=MONTH_DAYS) if isinstance(value, tuple) else value)


@dataclass(frozen=True)
class SoilLayer:
    """Soil down to the next layer or the water table. What is left out is as at the top.

    Args:
        from_depth: Where it starts below grade, from 0 to 1000 m.
        conductivity: From 0.01 to 20 W/mK: one value, or 12 from January.
        density: From 1 to 20,000 kg/m³.
        specific_heat: From 50 to 10,000 J/kgK.
    """

    from_depth: float
    conductivity: Monthly
    density: float | None = None
    specific_heat: float | None = None

    def __post_init__(self) -> None:
        check_range("from_depth", self.from_depth, "m", 0, 1000)
        check_monthly("conductivity", self.conductivity)
        check_possible("soil_conductivity", self.conductivity)
        check_properties(None, self.density, self.specific_heat)


@dataclass(frozen=True)
class Freezing:
    """Water in the soil that freezes, for the `field` engine.

    Args:
        water_content: From 0 to 1 m³ in each m³ of soil.
        conductivity: Of frozen soil, from 0.01 to 20 W/mK.
        specific_heat: Of frozen soil, from 50 to 10,000 J/kgK. By default it is the unfrozen
            soil's.
        interval: The water freezes evenly over this range below 0 °C, from 0.01 to 10 K.
    """

    water_content: float
    conductivity: float
    specific_heat: float | None = None
    interval: float = 0.5

    def __post_init__(self) -> None:
        check_range("water_content", self.water_content, "m³/m³", 0, 1)
        check_possible("soil_conductivity", self.conductivity)
        check_properties(None, None, self.specific_heat)
        check_range("interval", self.interval, "K", 0.01, 10)


@dataclass(frozen=True)
class Soil:
    """The ground and its water.

    Args:
        conductivity: From 0.01 to 20 W/mK: one value, or 12 from January. Without a `kind`, the
            default is 0.85 W/mK.
        water_table: Below grade, from 0.1 to 1000 m. The default is 8 m, and the solver engines put
            it deeper under a large plan.
        density: From 1 to 20,000 kg/m³.
        specific_heat: From 50 to 10,000 J/kgK.
        layers: Other soils, from the top down.
        neighbour_distance: The gap to a like foundation on every exposed side, from 0.2 to 1000 m.
        water_table_temperature: From −90 to 90 °C, for `field`. By default it is the ground
            surface's mean.
        freezing: Water that freezes, for `field`.
        kind: A named soil, such as `clay`. It fills those of the three properties that are not
            given.
        groundwater: `flowing` water, the default, holds its temperature. `still` water is only
            saturated soil.
        adiabatic_depth: Below grade, from 0.1 to 1000 m. With it there is no water, and no heat
            passes that depth.
    """

    conductivity: Monthly = _CONDUCTIVITY
    water_table: float = _WATER_TABLE
    density: float = _DENSITY
    specific_heat: float = _SPECIFIC_HEAT
    layers: tuple[SoilLayer, ...] = ()
    neighbour_distance: float | None = None
    water_table_temperature: Temperatures | None = None
    freezing: Freezing | None = None
    kind: str | None = None
    groundwater: Literal["flowing", "still"] | None = None
    adiabatic_depth: float | None = None

    def __post_init__(self) -> None:
        named = _SOIL if self.kind is None else soil_named(self.kind)[0]
        for key in ("conductivity", "density", "specific_heat"):
            if not is_stated(getattr(self, key)):
                object.__setattr__(self, key, UnstatedNumber(getattr(named, key)))
        if self.groundwater is not None:
            check_choice("groundwater", self.groundwater, ("flowing", "still"))
        if self.groundwater == "still" and self.water_table_temperature is not None:
            raise InputError(
                'only flowing groundwater holds a water_table_temperature, not "still"'
            )
        check_monthly("conductivity", self.conductivity)
        check_possible("soil_conductivity", self.conductivity)
        check_possible("water_table", self.water_table)
        check_properties(None, self.density, self.specific_heat)
        check_range("neighbour_distance", self.neighbour_distance, "m", 0.2, 1000)
        check_temperatures("water_table_temperature", self.water_table_temperature)
        self._check_base()

    def _check_base(self) -> None:
        check_range("adiabatic_depth", self.adiabatic_depth, "m", 0.1, 1000)
        water = (self.water_table, self.groundwater, self.water_table_temperature)
        if self.adiabatic_depth and any(map(is_stated, water)):
            raise InputError("adiabatic_depth is a base with no water; give it or the water's keys")
        base = self.adiabatic_depth or self.water_table
        depths = [*(layer.from_depth for layer in self.layers), base]
        if any(upper >= lower for upper, lower in pairwise(depths)):
            raise InputError(
                f"layers start at {depths[:-1]} m; list them from the top down, "
                f"all above the {'base' if self.adiabatic_depth else 'water table'} ({base:g} m)"
            )


@dataclass(frozen=True)
class Films:
    """Heat transfer coefficients, of convection and radiation together.

    Args:
        wall: Inside the wall, from 0.1 to 1e6 W/m²K, and 8 W/m²K by default.
        floor: On the floor, from 0.1 to 1e6 W/m²K, and 8 W/m²K by default.
        outside: From 0.1 to 1e6 W/m²K, and 25 W/m²K by default: one value, or 12 from January.
    """

    wall: float = 8.0
    floor: float = 8.0
    outside: Monthly = 25.0

    def __post_init__(self) -> None:
        check_monthly("outside", self.outside)
        for name in ("wall", "floor", "outside"):
            check_range(name, getattr(self, name), "W/m²K", 0.1, 1e6)


@dataclass(frozen=True)
class Paving:
    """A pavement, which is cleared of snow. The defaults are asphalt's, from Bhardwaj (1984).

    Args:
        thickness: From 0.005 to 1 m.
        width: Out from the wall, from 0.05 to 1000 m. By default it covers all the ground.
        conductivity: From 1e-6 to 500 W/mK.
        density: From 1 to 20,000 kg/m³.
        specific_heat: From 50 to 10,000 J/kgK.
        absorptance: Of the weather file's sun, from 0 to 1.
        sol_air: In place of that sun, the temperature that it sees, from −90 to 90 °C.
    """

    thickness: float = 0.1
    width: float | None = None
    conductivity: float = 0.74
    density: float = 2110.0
    specific_heat: float = 920.0
    absorptance: float = 0.9
    sol_air: Temperatures | None = None

    def __post_init__(self) -> None:
        check_range("thickness", self.thickness, "m", 0.005, 1)
        check_range("width", self.width, "m", 0.05, 1000)
        check_properties(self.conductivity, self.density, self.specific_heat)
        check_range("absorptance", self.absorptance, "", 0, 1)
        check_temperatures("sol_air", self.sol_air)


@dataclass(frozen=True)
class Surface:
    """The ground surface. `2d` and `3d` follow `sine` and `air`, and `field` all of it.

    Args:
        boundary: `sine` imposes the climate's ground temperature, `air` couples the surface to the
            air through the outside film, and `weather` adds the weather file's sun, long-wave
            exchange and wind.
        snow_depth: From 0 to 5 m: one value, 12 from January, or `weather` for the file's.
        snow_conductivity: From 0.01 to 3 W/mK.
        absorptance: Of the sun on the ground, from 0 to 1.
        emissivity: Of the ground, from 0 to 1.
        evaporation: The share of absorbed sun that leaves as vapour, from 0 to 1.
        paving: A pavement around the foundation.
        wall_absorptance: From 0 to 1. With it, every solver engine puts sun and sky on the exposed
            wall.
        wall_emissivity: Of that sunlit wall, from 0 to 1.
        follows_air: Whether a `sine` surface follows actual air, from a record or a host. By
            default it does where the ground is derived from the air, and not where it is stated.
    """

    boundary: Literal["sine", "air", "weather"] | None = None
    snow_depth: Monthly | Literal["weather"] = 0.0
    snow_conductivity: float = 0.173
    absorptance: float = 0.75
    emissivity: float = 0.95
    evaporation: float = 0.4
    paving: Paving | None = None
    wall_absorptance: float | None = None
    wall_emissivity: float = 0.9
    follows_air: bool | None = None

    def __post_init__(self) -> None:
        check_choice("boundary", self.coupling, ("sine", "air", "weather"))
        if self.snow_depth != "weather":
            check_monthly("snow_depth", self.snow_depth)
            check_range("snow_depth", self.snow_depth, "m", 0, 5)
        check_range("snow_conductivity", self.snow_conductivity, "W/mK", 0.01, 3)
        for name in ("absorptance", "emissivity", "evaporation"):
            check_range(name, getattr(self, name), "", 0, 1)
        check_range("wall_absorptance", self.wall_absorptance, "", 0, 1)
        check_range("wall_emissivity", self.wall_emissivity, "", 0, 1)
        if self.boundary == "sine" and self.is_covered:
            raise InputError('snow and paving need boundary = "air" or "weather", not "sine"')

    @property
    def is_covered(self) -> bool:
        return self.snow_depth != 0 or self.paving is not None

    @property
    def coupling(self) -> str:
        """The boundary in force: by default `sine`, or `air` under snow or paving."""
        return self.boundary or ("air" if self.is_covered else "sine")

    @property
    def weather_fields(self) -> tuple[str, ...]:
        """What it needs from a weather file, beyond the air temperature."""
        fields = ["snow_depth"] if self.snow_depth == "weather" else []
        if self.coupling == "weather":
            fields += ["sun", "sky", "wind"]
        elif self.paving and self.paving.sol_air is None:
            fields.append("sun")
        return tuple(fields)

    @property
    def wall_fields(self) -> tuple[str, ...]:
        """What the exposed wall needs from a weather file."""
        return () if self.wall_absorptance is None else ("beam", "diffuse", "sun", "sky")
