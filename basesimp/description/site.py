"""What surrounds a foundation: the soil, its surface and the air films."""

from itertools import pairwise
from typing import Any, Literal, Self

import numpy as np

from ..declarations import Range, Table, key
from ..declarations.keys import one_of
from ..errors import InputError
from ..units import amount
from ..year import MONTH_DAYS
from .materials import MATERIALS
from .ranges import (
    BASE_DEPTH,
    CONDUCTIVITY,
    DENSITY,
    FILM,
    LIKE_INCHES,
    SHARE,
    SOIL_CONDUCTIVITY,
    SPECIFIC_HEAT,
    TEMPERATURE,
)
from .schedule import Monthly, OutdoorTemperatures, Temperatures
from .soil_kinds import SOIL_KINDS, soil_named

_SOIL = MATERIALS["soil"]
_OR_BY_KIND = "A `kind` has its own default."


def annual_mean(value: Monthly) -> float:
    return float(np.average(value, weights=MONTH_DAYS) if isinstance(value, tuple) else value)


class SoilLayer(Table):
    """Soil down to the next layer or the water table. What is left out is as at the top."""

    from_depth: float = key("Where it starts below grade.", Range(0, 1000, "m"))
    conductivity: Monthly = key("Its conductivity.", SOIL_CONDUCTIVITY)
    density: float | None = key("Its density.", DENSITY, default=None)
    specific_heat: float | None = key("Its specific heat.", SPECIFIC_HEAT, default=None)


class Freezing(Table):
    """Water in the soil that freezes, for the `field` engine."""

    water_content: float = key("Its share of the soil's volume.", Range(0, 1, "m³/m³"))
    conductivity: float = key("Of frozen soil.", SOIL_CONDUCTIVITY)
    specific_heat: float | None = key(
        "Of frozen soil. By default it is the unfrozen soil's.", SPECIFIC_HEAT, default=None
    )
    interval: float = key(
        "The water freezes evenly over this range below 0 °C.", Range(0.01, 10, "K"), default=0.5
    )


class Soil(Table):
    """The ground and its water."""

    conductivity: Monthly = key(
        _OR_BY_KIND, SOIL_CONDUCTIVITY, default=_SOIL.conductivity, is_assumed=True
    )
    water_table: float = key(
        "Below grade. Where it is left out, the solver engines put it deeper under a large plan.",
        BASE_DEPTH,
        default=8.0,
        is_assumed=True,
    )
    density: float = key(_OR_BY_KIND, DENSITY, default=_SOIL.density, is_assumed=True, needs="grid")
    specific_heat: float = key(
        _OR_BY_KIND, SPECIFIC_HEAT, default=_SOIL.specific_heat, is_assumed=True, needs="grid"
    )
    layers: tuple[SoilLayer, ...] = key("Other soils, from the top down.", default=(), needs="grid")
    neighbour_distance: float | None = key(
        "The gap to a like foundation on every exposed side.",
        Range(0.2, 1000, "m"),
        default=None,
        needs="grid",
    )
    water_table_temperature: Temperatures | None = key(
        "By default it is the ground surface's mean.", TEMPERATURE, default=None, needs="seasons"
    )
    freezing: Freezing | None = key("Water that freezes.", default=None, needs="seasons")
    kind: str | None = key(
        "A named soil, such as `clay`. It fills those of the three properties that are not given.",
        default=None,
        takes=one_of(SOIL_KINDS),
    )
    groundwater: Literal["flowing", "still"] | None = key(
        "`flowing` water, the default, holds its temperature. `still` water is saturated soil.",
        default=None,
        needs="grid",
    )
    adiabatic_depth: float | None = key(
        "Below grade. With it there is no water, and no heat passes that depth.",
        BASE_DEPTH,
        default=None,
        needs="grid",
        instead_of=["water_table", "groundwater", "water_table_temperature"],
    )

    def _derived(self, original: Self | None) -> dict[str, Any]:
        named = _SOIL if self.kind is None else soil_named(self.kind)[0]
        unstated = {"conductivity", "density", "specific_heat"} - self.stated.keys()
        return {name: getattr(named, name) for name in unstated if self.kind}

    def _check(self) -> None:
        if self.groundwater == "still" and self.water_table_temperature is not None:
            raise InputError(
                'only flowing groundwater holds a water_table_temperature, not "still"'
            )
        water = {"water_table", "groundwater", "water_table_temperature"}
        if self.adiabatic_depth and water & self.stated.keys():
            raise InputError("adiabatic_depth is a base with no water; give it or the water's keys")
        depths = [
            *(layer.from_depth for layer in self.layers),
            self.adiabatic_depth or self.water_table,
        ]
        if any(upper >= lower for upper, lower in pairwise(depths)):
            *starts, base = (amount(depth, "m") for depth in depths)
            raise InputError(
                f"layers start at {', '.join(starts)}; list them from the top down, "
                f"all above the {'base' if self.adiabatic_depth else 'water table'} ({base})"
            )


class Films(Table):
    """Heat transfer coefficients, of convection and radiation together."""

    wall: float = key("Inside the wall.", FILM, default=8.0, needs="grid")
    floor: float = key("On the floor.", FILM, default=8.0, needs="grid")
    outside: Monthly = key("Outdoors.", FILM, default=25.0, needs="grid")


class Paving(Table):
    """A pavement, which is cleared of snow. The defaults are asphalt's, from Bhardwaj (1984)."""

    thickness: float = key("Its thickness.", Range(0.005, 1, "m", LIKE_INCHES), default=0.1)
    width: float | None = key(
        "Out from the wall. By default it covers the ground.", Range(0.05, 1000, "m"), default=None
    )
    conductivity: float = key("Its conductivity.", CONDUCTIVITY, default=0.74)
    density: float = key("Its density.", DENSITY, default=2110.0)
    specific_heat: float = key("Its specific heat.", SPECIFIC_HEAT, default=920.0)
    absorptance: float = key("Of the weather file's sun.", SHARE, default=0.9)
    sol_air: OutdoorTemperatures | None = key(
        "In place of that sun, the temperature that it sees.", TEMPERATURE, default=None
    )


class Surface(Table):
    """The ground surface. `2d` and `3d` follow `sine` and `air`, and `field` all of it."""

    boundary: Literal["sine", "air", "weather"] | None = key(
        "`sine` imposes the climate's ground temperature, `air` couples the surface to the air "
        "through the outside film, and `weather` adds the weather file's sun, sky and wind.",
        default=None,
    )
    snow_depth: Monthly | Literal["weather"] = key(
        "`weather` takes the file's.", Range(0, 5, "m"), default=0.0, needs="seasons"
    )
    snow_conductivity: float = key(
        "Of that snow.", Range(0.01, 3, "W/mK"), default=0.173, needs="seasons"
    )
    absorptance: float = key("Of the sun on the ground.", SHARE, default=0.75, needs="seasons")
    emissivity: float = key("Of the ground.", SHARE, default=0.95, needs="seasons")
    evaporation: float = key(
        "The share of absorbed sun that leaves as vapour.", SHARE, default=0.4, needs="seasons"
    )
    paving: Paving | None = key("A pavement around the foundation.", default=None, needs="seasons")
    wall_absorptance: float | None = key(
        "With it, sun and sky act on the exposed wall.", SHARE, default=None, needs="grid"
    )
    wall_emissivity: float = key("Of that sunlit wall.", SHARE, default=0.9, needs="grid")
    follows_air: bool | None = key(
        "Whether a `sine` surface follows actual air, from a record or a host. By default it does "
        "where the ground is derived from the air, and not where it is stated.",
        default=None,
        is_load=True,
    )

    def _check(self) -> None:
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
