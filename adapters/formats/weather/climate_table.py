"""The `[climate]` table of a case, and the weather file that it leads to."""

import stat
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any, Self

import numpy as np

from basesimp.declarations import Table, key
from basesimp.description.climate import (
    DEGREE_DAYS,
    GROUND_MEANING,
    HOURLY_FIELDS,
    HOURLY_MEANING,
    REFLECTANCE_MEANING,
    Climate,
    Ground,
)
from basesimp.description.ground_temperature import KIVA, GroundTemperature
from basesimp.description.kiva_surface import KIVA_FIELDS, KivaGround, KivaSurface, inertia_of
from basesimp.description.ranges import SHARE, TEMPERATURE
from basesimp.description.schedule import File, Months, OutdoorTemperatures, WeatherFields
from basesimp.description.site import Soil
from basesimp.errors import InputError, quoted
from basesimp.year import HOUR_ENDS, MONTHS, Floats, monthly_means

from ..documents import file_in
from .epw import Place, place_of, read_epw
from .sample import sample_warnings
from .stations import is_at, pick

# In K.
_NEAR_A_SINE = 2.0


class ClimateTable(Table):
    """The typical year. Give one of `weather`, `monthly_air` and `air`."""

    weather: File | None = key(
        "An EPW file, a `.zip` that holds one, a Modelica `.mos` table, or a folder of them.",
        default=None,
        instead_of=["monthly_air", "air", "hourly"],
        outdates=["degree_days"],
    )
    monthly_air: Months | None = key(
        "The means of the outdoor air.", TEMPERATURE, default=None, instead_of=["air"]
    )
    air: OutdoorTemperatures | None = key("The outdoor air.", TEMPERATURE, default=None)
    degree_days: float | None = key(
        "For `moore`, at base 18.2 °C. By default they are the air's.", DEGREE_DAYS, default=None
    )
    ground: Ground | None = key(GROUND_MEANING, TEMPERATURE, default=None)
    location: str = key(
        "The station's name, which checks the weather or picks it from a folder.", default=""
    )
    region: str = key("The station's province, state or country.", default="")
    kiva: KivaSurface | None = key(
        'The settings for `ground = "kiva"`. They may stand ready beside another.', default=None
    )
    hourly: WeatherFields = key(
        f"In place of a weather file's other fields, always in SI. {HOURLY_MEANING}",
        default_factory=dict,
    )
    reflectance: float | None = key(
        f"{REFLECTANCE_MEANING} By default it is 0.2, or what Kiva's ground does not absorb.",
        SHARE,
        default=None,
    )

    @classmethod
    def of(cls, climate: Climate) -> Self:
        """Make the table that holds all of a climate, and names no file."""
        stated = {name: value for name, value in climate.stated.items() if name != "station"}
        if isinstance(kiva := stated.get("ground"), KivaGround):
            stated |= {"ground": KIVA, "kiva": kiva.surface if kiva.surface.stated else None}
        return cls(**stated)

    def _check(self) -> None:
        given = [name for name in ("weather", "monthly_air", "air") if name in self.stated]
        if len(given) > 1:
            raise InputError(f"give only one of {' and '.join(given)}")
        if self.hourly and given not in (["monthly_air"], ["air"]):
            raise InputError("hourly goes with air or monthly_air")
        for name in (name for name in HOURLY_FIELDS if name in self.hourly):
            HOURLY_FIELDS[name].check(f"hourly.{name}", self.hourly[name])

    @property
    def has_air(self) -> bool:
        return not (self.weather is None and self.monthly_air is None and self.air is None)

    def needs(self, extra_fields: tuple[str, ...]) -> tuple[str, ...]:
        """List the fields beside the air to read, where the case needs `extra_fields`."""
        return tuple(dict.fromkeys(extra_fields + KIVA_FIELDS * (self.ground == KIVA)))

    def climate(
        self,
        folder: Path,
        extra_fields: tuple[str, ...],
        soil: Soil,
        mean_year: dict[str, Floats] | None = None,
    ) -> tuple[Climate, list[str]]:
        """Make the climate and any warnings. A record's `mean_year` stands in for its own air."""
        ground: Any = self.ground
        if ground == KIVA:
            ground = KivaGround(self.kiva or KivaSurface(), inertia_of(soil))
        fields, warnings = self.needs(extra_fields), self._sine_warnings()
        if self.weather is not None:
            path, stamp = self._weather_file(file_in(folder, self.weather))
            climate, place, notes = _weather_climate(path, stamp, fields, ground, self.degree_days)
            warnings += [*notes, *self._place_warnings(place)]
        else:
            hourly = self.hourly
            if mean_year:
                hourly = {name: mean_year[name] for name in fields if name in mean_year}
            _check_fields(extra_fields, hourly)
            air = mean_year["air"] if mean_year else self._typed_air(warnings)
            climate = Climate(air, ground, self.degree_days, hourly=hourly)  # type: ignore[arg-type]
        if self.reflectance is not None:
            climate = replace(climate, reflectance=self.reflectance)
        warnings += sample_warnings(self.monthly_air)
        if self.degree_days is not None and self.ground != "moore":
            warnings.append('climate.degree_days is used only with ground = "moore"')
        return climate, warnings

    def _sine_warnings(self) -> list[str]:
        if not isinstance(self.ground, tuple):
            return []
        sine = GroundTemperature.from_monthly(self.ground)
        misses = np.abs(monthly_means(sine.at(HOUR_ENDS)) - self.ground)
        if misses.max() <= _NEAR_A_SINE:
            return []
        return [
            "the ground surface follows the sine that is nearest to climate.ground, which misses "
            f"{MONTHS[misses.argmax()]} by {misses.max():.1f} K"
        ]

    def _typed_air(self, warnings: list[str]) -> Any:
        if self.has_air:
            return self.monthly_air if self.air is None else self.air
        if not isinstance(ground := self.ground, GroundTemperature | tuple):
            raise InputError("there is no weather; use --weather FILE.epw, or give monthly_air")
        warnings.append(
            "there is no weather, so outdoor air is taken to be as warm as the ground surface; "
            "use --weather for the above-grade loss"
        )
        sine = GroundTemperature.from_monthly(ground) if isinstance(ground, tuple) else ground
        return sine.at(HOUR_ENDS)

    def _weather_file(self, path: Path) -> tuple[Path, int]:
        """Pick the station's file if this is a folder, and give the time of its last change."""
        try:
            if stat.S_ISDIR((status := path.stat()).st_mode):
                status = (path := pick(path, self.location, self.region)).stat()
        except OSError:
            return path, 0
        return path, status.st_mtime_ns

    def _place_warnings(self, place: Place) -> list[str]:
        if is_at(place, self.location, self.region):
            return []
        station = ", ".join(filter(None, place[:3] if self.region else place[:1]))
        site = ", ".join(filter(None, (self.location, self.region)))
        return [f"the weather is for {quoted(station)}, but the building is in {quoted(site)}"]


def _check_fields(needed: tuple[str, ...], hourly: dict[str, Floats]) -> None:
    if set(needed) - set(hourly):
        hint = "; paving may take sol_air instead" if needed == ("sun",) else ""
        if "beam" in needed:
            hint = "; use --weather FILE.epw, or leave out surface.wall_absorptance"
        raise InputError(f"the surface needs {', '.join(needed)} from a weather file{hint}")


# A batch reads the same weather for thousands of houses. `stamp` notices a changed file.
@lru_cache(maxsize=128)
def _weather_climate(
    path: Path, stamp: int, fields: tuple[str, ...], ground: Any, degree_days: Any
) -> tuple[Climate, Place, tuple[str, ...]]:
    weather = read_epw(path, fields)
    hourly = {name: weather.hourly[name] for name in fields}
    climate = Climate(weather.hourly["air"], ground, degree_days, weather.station, hourly)
    return climate, place_of(path), weather.warnings
