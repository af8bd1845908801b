"""A 12 × 8 m basement and slab that are made for London, Ontario, under other air for 30 years.

The last year's loss is set beside that of a case made for that air. Under London's own air, the
first year is set beside the typical one. The weather files are those under
`BASESIMP_REFERENCE_DATA`.
"""

import os
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import numpy as np

from basesimp.adapters.engines import build_model
from basesimp.adapters.formats.weather.epw import read_epw
from basesimp.description.case import Case
from basesimp.description.climate import Climate
from basesimp.description.period import Period, Record
from basesimp.description.timeline import typical_hours_of
from basesimp.year import Floats

from .check import Check, typical

_TOLERANCES = {"basesimp": 0.05, "2d": 0.02}
_OWN_AIR_TOLERANCE = 0.003


def checks() -> Iterator[Check]:
    folder = os.environ.get("BASESIMP_REFERENCE_DATA")
    files = sorted(Path(folder).glob("*/*.epw")) if folder else []
    cities = ("London", "Vancouver", "Denver")
    airs = {c: read_epw(path).hourly["air"] for c in cities for path in files if c in path.name}
    if len(airs) < len(cities):
        return
    own = airs.pop("London")
    airs["London + 3 K"] = own + 3
    for name, system in (("basement", "BCIN_1"), ("slab", "SCB_25")):
        for engine, tolerance in _TOLERANCES.items():
            case = Case(
                foundations=(typical(system),), climate=Climate.from_hourly(own), engine=engine
            )
            yield _check(f"{name}, `{engine}`, its own air", case, own, 1, _OWN_AIR_TOLERANCE)
            for city, air in airs.items():
                yield _check(f"{name}, `{engine}`, {city}", case, air, 30, tolerance)


def _check(title: str, case: Case, air: Floats, years: int, tolerance: float) -> Check:
    # Neither the first year nor the thirtieth is a leap year.
    hours = np.arange("2001", f"{2001 + years}", dtype="datetime64[h]")
    case = replace(case, period=Period(Record(datetime(2001, 1, 1), air[typical_hours_of(hours)])))
    found = build_model(case).run_period(case).years[-1].annual.total
    made_for_it = build_model(replace(case, climate=Climate.from_hourly(air))).annual_loss().total
    labels, note = ("climates", title, "the year's loss, GJ"), f"{found / made_for_it - 1:+.2%}"
    return Check.near(labels, found, made_for_it, tolerance * made_for_it, note)
