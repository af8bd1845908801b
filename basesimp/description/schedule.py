"""Values through the year, in the forms that a case takes."""

from collections.abc import Sequence
from functools import partial
from numbers import Real
from typing import Annotated, Any

import numpy as np

from ..declarations import Range, Table, key
from ..declarations.forms import Converted, FileName, Form, Instance, ListOf, Number, OneOf, Source
from ..declarations.keys import TableOf
from ..errors import InputError
from ..year import DAY, HOUR_ENDS, HOURS, OMEGA, Floats

File = Annotated[str, lambda _: FileName()]
_COSINES, _SINES = "The cosine terms, from n = 1.", "The sine terms, from n = 1."


class SeriesFile(Table):
    """Values in a table."""

    file: File = key("A CSV file, found from the case's folder.")
    column: str | None = key("The header of the column, where there is a choice.", default=None)


class FourierSeries(Table):
    """A year as a Fourier series.

    It is mean + Σ cos[n]·cos(nZ) + sin[n]·sin(nZ), with Z = 2π(days since 1 January + shift)/365.
    """

    mean: float = key("The year's mean.", Range(-100, 100, "°C"))
    cos: tuple[float, ...] = key(_COSINES, Range(-100, 100, "K"), default=())
    sin: tuple[float, ...] = key(_SINES, Range(-100, 100, "K"), default=())
    shift_days: float = key("How far it runs ahead.", Range(-365, 365, "days"), default=0.0)

    def hourly(self) -> Floats:
        angle = OMEGA * (HOUR_ENDS + self.shift_days * DAY)
        values = np.full(angle.size, self.mean)
        for wave, terms in ((np.cos, self.cos), (np.sin, self.sin)):
            for order, term in enumerate(terms, 1):
                values += term * wave(order * angle)
        return values


class FluxSeries(FourierSeries):
    """A Fourier series of a heat flux."""

    mean: float = key("The year's mean.", Range(-100, 100, "W/m²"))
    cos: tuple[float, ...] = key(_COSINES, Range(-100, 100, "W/m²"), default=())
    sin: tuple[float, ...] = key(_SINES, Range(-100, 100, "W/m²"), default=())


def _year(quantity: str, series: type[FourierSeries], range: Range) -> Form:
    """Make the form of a year: a number, a list, a Fourier series, or a CSV file of `quantity`."""

    def hourly(given: Any, place: str, source: Source) -> Floats:
        if isinstance(given, FourierSeries):
            range.check(place, values := given.hourly())
            return values
        named = SeriesFile(given) if isinstance(given, str) else given
        return source.read_year(place, named.file, named.column, quantity)

    advice = f"1, 12 or {HOURS} values, a Fourier series or a CSV file"
    values = ListOf(Number(range), (12, HOURS), advice, keeps_arrays=True)
    tables = OneOf([TableOf(series), TableOf(SeriesFile), FileName()])
    return OneOf([Number(range), values, Converted(tables, hourly)])


def _months(range: Range) -> Form:
    return OneOf([Number(range), ListOf(Number(range), (12,), "one value, or 12 from January")])


def _as_arrays(fields: dict[str, Any], place: str, source: Source) -> dict[str, Floats]:
    for name, values in fields.items():
        is_flat = hasattr(values, "__array__") or (
            isinstance(values, Sequence) and all(isinstance(one, Real) for one in values)
        )
        if not (is_flat and np.asarray(values).dtype.kind in "fiu" and np.isfinite(values).all()):
            raise InputError(f"{place}.{name} must have a number for each hour")
    return {name: np.asarray(values, dtype=float) for name, values in fields.items()}


# One value, twelve monthly ones or 8,760 hourly ones, each held over its period.
_Year = float | tuple[float, ...] | Floats
Temperatures = Annotated[_Year, partial(_year, "indoor", FourierSeries)]
OutdoorTemperatures = Annotated[_Year, partial(_year, "outdoor", FourierSeries)]
Fluxes = Annotated[_Year, partial(_year, "flux", FluxSeries)]
Monthly = Annotated[float | tuple[float, ...], _months]
Months = Annotated[tuple[float, ...], lambda own: ListOf(Number(own), (12,), "12, January first")]
WeatherFields = Annotated[
    dict[str, Floats], lambda _: Converted(Instance(dict, "a table of lists"), _as_arrays)
]
