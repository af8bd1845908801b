"""The `[climate]` table of a case, and the weather file that it leads to."""

import stat
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Literal

import numpy as np

from basesimp.description.climate import KIVA, Climate, GroundTemperature
from basesimp.description.kiva_surface import KIVA_FIELDS, KivaSurface, under_kivas_surface
from basesimp.description.schedule import Temperatures, check_temperatures
from basesimp.description.site import Soil
from basesimp.errors import InputError, quoted
from basesimp.year import HOUR_ENDS, MONTHS, Floats, monthly_means

from ..schema import file_in
from .epw import Place, place_of, read_epw
from .sample import sample_warnings
from .stations import is_at, pick

Ground = GroundTemperature | str | None
# In K.
_NEAR_A_SINE = 2.0


@dataclass(frozen=True)
class ClimateTable:
    """Give one of `weather`, `monthly_air` and `air`.

    Args:
        weather: An EPW file, a `.zip` that holds one, a Modelica `.mos` table, or a folder of them.
        monthly_air: Twelve means of the outdoor air from January, from −90 to 90 °C.
        air: The outdoor air in °C: one value, 12, a Fourier series or a CSV file.
        degree_days: For `moore`, in K·d at base 18.2 °C. By default they come from the air.
        ground: The ground surface's temperature: a method, a sine, or twelve monthly means in °C.
        location: The station's name, which checks the weather or picks it from a folder.
        region: The station's province, state or country.
        kiva: The settings that `ground = "kiva"` takes. It may stand ready beside another ground.
    """

    weather: str | None = None
    monthly_air: tuple[float, ...] | None = None
    air: Temperatures | None = None
    degree_days: float | None = None
    ground: (
        Literal["stations", "moore", "air", "kiva"] | GroundTemperature | tuple[float, ...] | None
    ) = None
    location: str = ""
    region: str = ""
    kiva: KivaSurface | None = None

    def __post_init__(self) -> None:
        check_temperatures("air", self.air)
        given = [key for key in ("weather", "monthly_air", "air") if getattr(self, key) is not None]
        if len(given) > 1:
            raise InputError(f"give only one of {' and '.join(given)}")

    @property
    def has_air(self) -> bool:
        return not (self.weather is None and self.monthly_air is None and self.air is None)

    def needs(self, extra_fields: tuple[str, ...]) -> tuple[str, ...]:
        """The weather's fields beside the air that it takes, in a case that needs these."""
        return tuple(dict.fromkeys(extra_fields + KIVA_FIELDS * (self.ground == KIVA)))

    def climate(
        self,
        folder: Path,
        extra_fields: tuple[str, ...],
        soil: Soil,
        mean_year: dict[str, Floats] | None = None,
    ) -> tuple[Climate, list[str]]:
        """The climate and any warnings. A record's `mean_year` stands in for its own air."""
        ground, warnings = self._ground()
        has_fields = self.weather is not None or set(KIVA_FIELDS) <= set(mean_year or ())
        if ground == KIVA and has_fields:
            climate, more = self._climate(folder, self.needs(extra_fields), "air", mean_year)
            climate = under_kivas_surface(climate, self.kiva or KivaSurface(), soil)
        else:
            climate, more = self._climate(folder, extra_fields, ground, mean_year)
        warnings += more + sample_warnings(self.monthly_air)
        if self.degree_days is not None and self.ground != "moore":
            warnings.append('climate.degree_days is used only with ground = "moore"')
        return climate, warnings

    def _ground(self) -> tuple[Ground, list[str]]:
        if not isinstance(self.ground, tuple):
            return self.ground, []
        sine = GroundTemperature.from_monthly(self.ground)
        misses = np.abs(monthly_means(sine.at(HOUR_ENDS)) - self.ground)
        if misses.max() <= _NEAR_A_SINE:
            return sine, []
        return sine, [
            "the ground surface follows the sine that is nearest to climate.ground, which misses "
            f"{MONTHS[misses.argmax()]} by {misses.max():.1f} K"
        ]

    def _climate(
        self,
        folder: Path,
        extra_fields: tuple[str, ...],
        ground: Ground,
        mean_year: dict[str, Floats] | None,
    ) -> tuple[Climate, list[str]]:
        if mean_year and set(extra_fields) <= set(mean_year):
            climate = Climate.from_hourly(mean_year["air"], ground, self.degree_days)
            return replace(climate, hourly={name: mean_year[name] for name in extra_fields}), []
        if self.weather is not None:
            return self._from_weather(file_in(folder, self.weather), extra_fields, ground)
        if extra_fields:
            hint = "; paving may take sol_air instead" if extra_fields == ("sun",) else ""
            if "beam" in extra_fields:
                hint = "; use --weather FILE.epw, or leave out surface.wall_absorptance"
            needed = ", ".join(extra_fields)
            raise InputError(f"the surface needs {needed} from a weather file{hint}")
        if np.size(self.air) > 12:  # type: ignore[arg-type]
            return Climate.from_hourly(np.asarray(self.air), ground, self.degree_days), []
        means = self.monthly_air if self.air is None else np.broadcast_to(self.air, 12)
        if means is not None:
            return Climate.from_monthly(means, ground, self.degree_days), []
        if not isinstance(ground, GroundTemperature):
            raise InputError("there is no weather; use --weather FILE.epw, or give monthly_air")
        return Climate.from_hourly(ground.at(HOUR_ENDS), ground, self.degree_days), [
            "there is no weather, so outdoor air is taken to be as warm as the ground surface; "
            "use --weather for the above-grade loss"
        ]

    def _from_weather(
        self, path: Path, fields: tuple[str, ...], ground: Ground
    ) -> tuple[Climate, list[str]]:
        try:
            if stat.S_ISDIR((status := path.stat()).st_mode):
                status = (path := pick(path, self.location, self.region)).stat()
            stamp = status.st_mtime_ns
        except OSError:
            stamp = 0
        climate, place, notes = _weather_climate(path, stamp, fields, ground, self.degree_days)
        warnings = list(notes)
        if not is_at(place, self.location, self.region):
            station = ", ".join(filter(None, place[:3] if self.region else place[:1]))
            site = ", ".join(filter(None, (self.location, self.region)))
            warnings.append(
                f"the weather is for {quoted(station)}, but the building is in {quoted(site)}"
            )
        return climate, warnings


# A batch reads the same weather for thousands of houses. `stamp` notices a changed file.
@lru_cache(maxsize=128)
def _weather_climate(
    path: Path, stamp: int, fields: tuple[str, ...], ground: Ground, degree_days: float | None
) -> tuple[Climate, Place, tuple[str, ...]]:
    weather = read_epw(path, fields)
    climate = Climate.from_hourly(weather.hourly["air"], ground, degree_days, weather.station)
    climate = replace(climate, hourly={f: weather.hourly[f] for f in fields})
    return climate, place_of(path), weather.warnings
