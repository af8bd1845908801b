"""A typical year: the outdoor air, and the ground surface temperature that follows from it."""

import copy
from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from ..declarations import Range, Table, key, keys_of
from ..declarations.forms import Instance
from ..errors import LIKELY_FAHRENHEIT, SNOW_DEPTHS, InputError
from ..year import HOURS, MONTH_DAYS, Floats, monthly_means, smooth_hourly
from .ground_temperature import KIVA, GroundTemperature, ground_temperature, station_ground
from .kiva_surface import KivaGround
from .ranges import SHARE, TEMPERATURE
from .schedule import Months, OutdoorTemperatures, WeatherFields
from .sol_air import Spell

DEGREE_DAY_BASE = 18.2
GROUND_REFLECTANCE = 0.2
DEGREE_DAYS = Range(0, 30_000, "K·d")
HOURLY_FIELDS = dict.fromkeys(("sun", "diffuse", "beam"), Range(0, 2000, "W/m²"))
HOURLY_FIELDS |= {"sky": Range(40, 2000, "W/m²"), "wind": Range(0, 100, "m/s")}
HOURLY_FIELDS |= {"snow_depth": Range(*SNOW_DEPTHS, "m")}
# In K. Moore's amplitude is absurd when it is this far above that of the stations.
_ABSURD = 5.0

Ground = Literal["stations", "moore", "air", "kiva"] | GroundTemperature | Months
GROUND_MEANING = "The ground surface's temperature: a method, a sine, or twelve monthly means."
HOURLY_MEANING = (
    "Any of `sun`, `diffuse` and `sky` (W/m² of all sunlight, diffuse sunlight and long-wave "
    "radiation on the horizontal), `beam` (W/m² normal to the sun), `wind` (m/s at 10 m) and "
    "`snow_depth` (m), each with a value for every hour."
)
REFLECTANCE_MEANING = "The share of the sun that the ground throws back."


class Climate(Table):
    """A year of weather. Build one with `from_hourly` or `from_monthly`.

    A ground and degree-days that follow from the air are derived again in a copy with other air.
    """

    _advice = '; make one with Climate.from_hourly, or set "climate.weather" with with_values'

    air: Floats = key(
        "It is kept as 8,760 temperatures, stamped at the end of each hour and linear between.",
        TEMPERATURE,
        takes=OutdoorTemperatures,
    )
    ground: GroundTemperature = key(
        f"{GROUND_MEANING} None takes `stations`.",
        TEMPERATURE,
        takes=Ground | Annotated[KivaGround, lambda _: Instance(KivaGround)],
        is_assumed=True,
    )
    degree_days: float = key("At base 18.2 °C. None takes the air's.", DEGREE_DAYS, is_assumed=True)
    station: str = key("Where the weather is from, for reports to say.", default="", compare=False)
    hourly: WeatherFields = key(HOURLY_MEANING, default_factory=dict)
    reflectance: float = key(REFLECTANCE_MEANING, SHARE, default=GROUND_REFLECTANCE)

    def _derived(self, original: Self | None) -> dict[str, Any]:
        def kept(*names: str) -> Self | None:
            given = original.stated if original else {}
            return original if all(self.stated.get(n) is given.get(n) for n in names) else None

        air, degree_days = _hourly_air(self.air)
        air = same.air if (same := kept("air")) else air
        check_hours(self.hourly, HOURS)
        found: dict[str, Any] = {"air": air, "hourly": self.hourly}
        found["degree_days"] = degree_days = self.stated.get("degree_days", degree_days)
        given = self.stated.get("ground", "stations")
        if given == KIVA or isinstance(given, KivaGround):
            self.stated["ground"] = kiva = KivaGround() if given == KIVA else given
            if same := kept("air", "hourly", "ground"):
                found |= {"ground": same.ground, "hourly": same.hourly}
            else:
                found["ground"], found["hourly"] = kiva.derive(air, found["hourly"])
            return found | {"reflectance": self.stated.get("reflectance", kiva.reflectance)}
        if isinstance(given, str):
            return found | {"ground": ground_temperature(monthly_means(air), degree_days, given)}
        is_sine = isinstance(given, GroundTemperature)
        return found | {"ground": given if is_sine else GroundTemperature.from_monthly(given)}

    @cached_property
    def mean_air(self) -> float:
        return float(self.air.mean())

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        if (warmest := monthly_means(self.air).max()) > LIKELY_FAHRENHEIT:
            return (
                f"the warmest month is at {warmest:.0f} °C, which looks like Fahrenheit; "
                f'if so, write each as "{warmest:.0f} °F", or that unit in the header of its file',
            )
        if self.ground.method != "moore":
            return ()
        found, likely = self.ground.amplitude, station_ground(monthly_means(self.air)).amplitude
        if likely / 2 <= found <= likely + _ABSURD:
            return ()
        return (
            f"Moore's fit swings the ground surface by {found:.1f} K in this climate, where "
            f"measured soils suggest {likely:.1f} K; use --ground stations",
        )

    @classmethod
    def from_hourly(
        cls,
        air: ArrayLike,
        ground: GroundTemperature | str | None = None,
        degree_days: float | None = None,
        station: str = "",
    ) -> Self:
        """Make a climate of 8,760 air temperatures, in °C.

        Degree-days default to those of each day's (max + min)/2, base 18.2 °C.
        """
        if np.shape(air) != (HOURS,):
            raise InputError(f"air has {np.size(air)} values; a year needs {HOURS}")
        given: Any = air if hasattr(air, "__array__") else np.asarray(air)
        return cls(given, ground, degree_days, station)  # type: ignore[arg-type]

    @classmethod
    def from_monthly(
        cls,
        monthly_air: ArrayLike,
        ground: GroundTemperature | str | None = None,
        degree_days: float | None = None,
    ) -> Self:
        """Make a climate of twelve monthly means of the air, in °C from January.

        Degree-days default to those of the twelve means, which run a few per cent low.
        """
        if np.shape(monthly_air) != (12,):
            raise InputError(
                f"monthly_air has {np.size(monthly_air)} values; give 12, January first"
            )
        return cls(monthly_air, ground, degree_days)  # type: ignore[arg-type]


def _hourly_air(given: ArrayLike) -> tuple[Floats, float]:
    """Spread 1, 12 or 8,760 temperatures over the hours, and count their heating degree-days."""
    if np.size(given) < HOURS:
        means = np.broadcast_to(given, 12)
        return smooth_hourly(means), float(np.maximum(DEGREE_DAY_BASE - means, 0) @ MONTH_DAYS)
    days = (air := np.asarray(given, dtype=float)).reshape(-1, 24)
    midrange = (days.max(axis=1) + days.min(axis=1)) / 2
    return air, float(np.maximum(DEGREE_DAY_BASE - midrange, 0).sum())


def check_hours(hourly: Mapping[str, Floats], count: int) -> None:
    """Require `count` values in each of the weather's fields."""
    for name, values in hourly.items():
        if values.shape != (count,):
            raise InputError(f"{name} has {values.size} values; give {count}")


def spell_of(climate: Climate) -> Spell:
    return Spell(climate.air, climate.hourly, climate.reflectance)


def with_ground_held(climate: Climate) -> Climate:
    """Fix Kiva's ground as it stands, so that a case with another soil does not derive it again."""
    if not isinstance(climate.stated.get("ground"), KivaGround):
        return climate
    return Climate(**{name: getattr(climate, name) for name in keys_of(Climate)})


def with_origin(climate: Climate, origin: object) -> Climate:
    """Copy the climate with a record of the files that it was read from. `replace` drops that."""
    vars(marked := copy.copy(climate))["_origin"] = origin
    return marked


def origin_of(climate: Climate) -> Any:
    return vars(climate).get("_origin")
