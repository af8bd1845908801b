"""In real EnergyPlus, the ground follows the weather of the run and the building's age."""

from dataclasses import replace

import numpy as np
import pytest

from basesimp import Foundation, Period, Surface
from basesimp.adapters import couple_energyplus, read_epw, run
from tests.helpers import energyplus_models as models
from tests.helpers.energyplus_models import CHICAGO
from tests.helpers.records import record_of
from tests.helpers.support import BASEMENT, WEATHER, case_of

pytestmark = [pytest.mark.skipif(not models.CAN_RUN, reason="libX11 is absent"), pytest.mark.slow]
MILD = next(WEATHER.glob("*San.Francisco*.epw"))
SLAB = Foundation(system="SCN_1", length=12.0, width=8.0)


def model(foundation, years):
    """A zone at 20 °C whose surfaces meet its air through the case's own films."""
    period = f"1, 1, 2021, 12, 31, {2020 + years}"
    if foundation is SLAB:
        outline = [(0, 0), (12, 0), (12, 8), (0, 8)]
        text = models.slab_zones({"Basement": outline}, "Ground", 1, period=period, matched=True)
        text, faces = text.replace("points, Setback, Never", "points, Steady, Steady"), ["floor"]
    else:
        text = models.header(period=period, matched=True) + models.basement()
        text = text.replace("Wall, Concrete 200;", "Wall, Concrete 200, Foam;")
        faces = ["floor", *(f"wall {n}" for n in range(4))]
    films = (
        f"SurfaceProperty:ConvectionCoefficients, Basement {n}, Inside, Value, 8;" for n in faces
    )
    return text + "\n".join(films)


def coupled_series(case, text, folder, weather, **options):
    (idf := folder / "model.idf").write_text(text)
    coupled = couple_energyplus(case, idf, "Basement", folder / "out", **options)
    return models.outputs(models.simulate(coupled.idf, weather))


def years_in_energyplus(case, years, folder, weather, **options):
    """In GJ. A weather file without 29 February gives years of 365 days."""
    series = coupled_series(case, model(case.foundations[0], years), folder, weather, **options)
    return models.ours(series).reshape(years, 8760).sum(axis=1) * 3600 / 1e9


def years_by_run(case, years, weather):
    air = np.tile(read_epw(weather).hourly["air"], years)
    # Three years from 2021 have no leap day, and the tolerance allows for later ones.
    period = run(replace(case, period=replace(case.period, weather=record_of(air)))).period
    return np.diff(np.append(0, period.hourly["E_total"][8759::8760])) / 1e9


@pytest.mark.parametrize("age", [0.0, 0.5])
def test_ten_years_under_a_new_slab(age, tmp_path):
    case = case_of(SLAB, engine="2d", period=Period(building_age=age))
    found = years_in_energyplus(case, 10, tmp_path, CHICAGO)
    assert found == pytest.approx(years_by_run(case, 10, CHICAGO), rel=0.01)
    assert found[0] > 1.02 * found[-1]


@pytest.mark.parametrize(
    ("foundation", "engine", "runtime", "years"),
    [
        (SLAB, "2d", "ems", 10),
        (BASEMENT, "2d", "ems", 3),
        (BASEMENT, "basesimp", "ems", 3),
        (BASEMENT, "2d", "fmu", 2),
    ],
)
def test_a_run_in_another_climate(foundation, engine, runtime, years, tmp_path):
    case = case_of(foundation, engine=engine)
    found = years_in_energyplus(case, years, tmp_path, MILD, runtime=runtime)
    assert found == pytest.approx(years_by_run(case, years, MILD), rel=0.011)
    kept = years_by_run(replace(case, surface=Surface(follows_air=False)), years, MILD)
    assert found[-1] < 0.9 * kept[-1]


@pytest.mark.parametrize("engine", ["basesimp", "2d"])
def test_design_days_keep_the_typical_settled_ground(engine, tmp_path):
    """The run period starts on the winter design day's own date."""
    text = model(BASEMENT, 1).replace("1, 1, 2021, 12, 31, 2021", "1, 21, , 1, 30, ")
    text = text.replace("No, No, No, No, Yes;", "No, No, No, Yes, Yes;")
    typical = case_of(engine=engine, surface=Surface(follows_air=False))
    new = case_of(engine=engine, period=Period(building_age=0))
    first, second = (models.ours(coupled_series(c, text, tmp_path, MILD)) for c in (typical, new))
    assert second[:48] == pytest.approx(first[:48], rel=1e-6)
    assert second[48:].mean() != pytest.approx(first[48:].mean(), rel=0.02)
