"""Daily soil temperature under actual air, against eight US stations in 2017–2023.

Each station's typical year is the mean of its air in 2010–2016. Its whole record of daily air then
drives the `2d` engine on the default soil, and probes stand in open ground 30 m from a small slab.
The errors are pooled over all measured days. Following the air must cut the error at 0.1 m by a
fifth, and must not raise it further down. These stations are among the 77 on which the default sine
and the rule's share were fitted, so this tests the rule and not the sine. The records are those of
NOAA's US Climate Reference Network, in `soil-daily` under `BASESIMP_REFERENCE_DATA`.
"""

import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from basesimp.adapters.engines import build_model
from basesimp.adapters.formats.weather.period_table import Readings
from basesimp.description.case import Case, Probe, SolverOptions
from basesimp.description.climate import Climate
from basesimp.description.period import Period
from basesimp.description.schedule import SeriesFile
from basesimp.description.site import Surface
from basesimp.tables import table_rows
from basesimp.year import Floats

from .check import Check, rms, typical

# By each column of measurements: its depth in m, and the share of the sine's error that may remain.
_DEPTHS = {"soil10_C": (0.1, 0.8), "soil50_C": (0.5, 1.0), "soil100_C": (1.0, 1.0)}
_PROBES = tuple(Probe(name, 30.0, depth) for name, (depth, _) in _DEPTHS.items())
_FIRST_JUDGED = np.datetime64("2017-01-01")


def checks() -> Iterator[Check]:
    folder = os.environ.get("BASESIMP_REFERENCE_DATA")
    if not folder or not (stations := sorted(Path(folder, "soil-daily").glob("*.csv"))):
        return
    errors = [_errors(path) for path in stations]
    for place, (depth, share) in enumerate(_DEPTHS.values()):
        pooled = np.hstack([own[:, place] for own in errors])
        sine, following = (rms(row[~np.isnan(row)]) for row in pooled)
        worst = max(rms(row[~np.isnan(row)]) for row in (own[1, place] for own in errors))
        labels = "following", f"{len(stations)} stations, {depth:g} m down", "RMS error, K"
        note = f"{sine:.2f} under the sine alone; the worst station has {worst:.2f}"
        yield Check.near(labels, following, 0, share * sine, note)


def _errors(path: Path) -> Floats:
    """Find the K too warm on each judged day and depth: under the sine, and following the air."""
    readings = Readings.of((SeriesFile(str(path), "air_C"),), ())
    first = np.count_nonzero(readings.hour_starts < _FIRST_JUDGED)
    past = readings._replace(hourly={"air": readings.hourly["air"][:first]})
    climate = Climate.from_hourly(past.mean_year()["air"])
    case = Case(
        foundations=(typical("SCN_1"),),
        climate=climate,
        engine="2d",
        solver=SolverOptions(far_field=40.0, probes=_PROBES),
        period=Period(readings.record(climate)[0]),
    )
    days = table_rows(path)[first // 24 :]
    measured = np.array([[float(day[name] or "nan") for day in days] for name in _DEPTHS])
    found = []
    for own in (replace(case, surface=Surface(follows_air=False)), case):
        hourly = build_model(own).run_period(own).hourly
        hours = np.array([hourly[f"T_probe_{name}"][first:] for name in _DEPTHS])
        found.append(hours.reshape(len(_DEPTHS), -1, 24).mean(axis=2))
    return np.asarray(np.array(found) - measured)
