"""The default ground surface against soil measured at 5 cm under 77 US stations, 2010–2023.

The default is an empirical fit to these stations, so each is predicted from a fit to the other 76,
and from monthly air temperatures alone. Warm stations have under 2,500 degree-days. The records are
those of NOAA's US Climate Reference Network. They are open rural ground without permafrost. Where
`BASESIMP_REFERENCE_DATA` has `ground-world.csv`, the mean is also set beside the modelled values of
Xing (2014).
"""

import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from basesimp.description.ground_temperature import (
    STATIONS,
    StationFit,
    air_harmonic,
    station_ground,
)
from basesimp.tables import table_rows
from basesimp.year import HOUR_ENDS, MONTH_DAYS, OMEGA, Floats, monthly_means

from .check import DATA, Check, rms

_PARTS = ("mean", "amp", "phase")


def checks() -> Iterator[Check]:
    rows = table_rows(DATA / "ground-measured.csv")
    air, soil = (
        np.array([[float(r[f"{at}_{p}"]) for p in _PARTS] for r in rows]) for at in ("air", "soil5")
    )
    months = np.array([monthly_air(*station) for station in air])
    errors = np.empty((len(rows), 3))
    for left_out in range(len(rows)):
        fit = _fitted(np.delete(months, left_out, axis=0), np.delete(soil, left_out, axis=0))
        found = station_ground(months[left_out], fit)
        errors[left_out] = (found.mean, found.amplitude, found.phase) - soil[left_out]
    is_warm = np.array([float(row["degree_days"]) < 2500 for row in rows])
    for column, (name, limit) in enumerate((("mean", 1.3), ("amplitude", 1.9))):
        own, labels = errors[:, column], ("ground", f"left-out stations, {name}")
        yield Check.near(
            (*labels, "RMS error, K"), rms(own), 0, limit, f"worst {max(own, key=abs):+.1f}"
        )
        yield Check.near((*labels, "bias at warm stations, K"), own[is_warm].mean(), 0, 0.5)
    yield from _elsewhere()
    apart = np.abs(np.subtract(_fitted(months, soil), STATIONS)).max()
    yield Check.near(
        ("ground", "all stations", "largest change of a constant on refitting"), apart, 0, 0.001
    )


def _elsewhere() -> Iterator[Check]:
    path = Path(os.environ.get("BASESIMP_REFERENCE_DATA", "")) / "ground-world.csv"
    if "BASESIMP_REFERENCE_DATA" not in os.environ or not path.is_file():
        return
    errors = [
        station_ground(monthly_air(float(row["air_mean"]), float(row["air_amp"]), 0.3)).mean
        - float(row["xing_mean"])
        for row in table_rows(path)
    ]
    labels = ("ground", f"{len(errors)} sites on six continents, mean", "RMS difference, K")
    yield Check.near(labels, rms(errors), 0, 1.3, f"worst {max(errors, key=abs):+.1f}")


def monthly_air(mean: float, amplitude: float, phase: float) -> Floats:
    return monthly_means(mean - amplitude * np.cos(OMEGA * HOUR_ENDS - phase))


def _fitted(months: Floats, soil: Floats) -> StationFit:
    _, amplitude, phase, frost = np.array([air_harmonic(year) for year in months]).T
    mean = np.average(months, axis=1, weights=MONTH_DAYS)
    swing = np.linalg.lstsq(np.column_stack([amplitude, -frost]), soil[:, 1])[0]
    lag = np.linalg.lstsq(np.column_stack([np.ones_like(frost), frost]), soil[:, 2] - phase)[0]
    return StationFit(float(np.mean(soil[:, 0] - mean)), *swing, *lag)
