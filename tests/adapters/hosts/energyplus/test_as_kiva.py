"""`--ground kiva` beside Kiva itself, in EnergyPlus. Figures are kWh."""

import re

import numpy as np
import pytest

from basesimp.adapters import couple_energyplus_model
from basesimp.year import MONTH_DAYS
from tests.helpers import energyplus_models as models
from tests.helpers.support import CHICAGO

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not models.CAN_RUN, reason="EnergyPlus needs libX11"),
]
SLAB = models.fault("kiva-defaults-slab")
CONDUCTION = "Surface Inside Face Conduction Heat Transfer Energy"


def coupled(folder, text, **options):
    (model := folder / "model.idf").write_text(text)
    options |= {"engine": "2d", "outputs": "monthly", "ground": "kiva"}
    coupling = couple_energyplus_model(model, CHICAGO, folder / "out", **options)
    return coupling, models.outputs(models.simulate(coupling.idf))


def on_kiva(folder, text):
    """Each month's loss through the slab."""
    (model := folder / "kiva.idf").write_text(f"{text}Output:Variable,*,{CONDUCTION},Monthly;")
    series = models.outputs(models.simulate(model))
    (joules,) = (v for (key, name), v in series.items() if "FLOOR" in key and "CONDUCTION" in name)
    return -joules / 3.6e6


@pytest.mark.parametrize(
    ("name", "zone", "losses", "heating"),
    [("slab", "ROOM", (3169, 2959, 2822), 8310), ("cellar", "CELLAR", (6302, 6206, 6008), 9860)],
)
def test_it_gives_kivas_first_three_years(name, zone, losses, heating, tmp_path):
    text = models.with_period(models.fault(f"kiva-defaults-{name}"), "1,1,2013,12,31,2015")
    coupling, series = coupled(tmp_path, text)
    years = models.ground_loss(series).reshape(3, 12) @ MONTH_DAYS * 24 / 1000
    np.testing.assert_allclose(years, losses, rtol=0.15)
    assert years[0] - years[2] == pytest.approx(losses[0] - losses[2], abs=0.05 * losses[0])
    heated = series[zone, "ZONE AIR SYSTEM SENSIBLE HEATING ENERGY"][-12:].sum() / 3.6e6
    assert heated == pytest.approx(heating, rel=0.07)
    said = re.search(r"([\d,]+) kWh\) in the first year", coupling.estimate[0])[1]
    assert float(said.replace(",", "")) == pytest.approx(losses[0], rel=0.15)


@pytest.mark.parametrize("indoors", ["", "5"])
def test_each_run_period_starts_as_kivas_does(indoors, tmp_path):
    text = re.sub("Foundation:Kiva,Base[^;]*", f"Foundation:Kiva,Base,{indoors}", SLAB)
    text = models.with_period(text, "4,1,2013,4,30,2013") + "RunPeriod,Autumn,11,1,2013,11,30,2013;"
    _, series = coupled(tmp_path, text)
    ours = models.ground_loss(series) * 30 * 24 / 1000
    np.testing.assert_allclose(ours, on_kiva(tmp_path, text), rtol=0.15)


def test_with_settle_the_first_january_is_the_second(tmp_path):
    coupling, series = coupled(
        tmp_path, models.with_period(SLAB, "1,1,2017,1,31,2018"), settle=True
    )
    januaries = models.ground_loss(series)[::12]
    assert januaries[0] == pytest.approx(januaries[1], rel=0.02)
    assert "first year" not in coupling.estimate[0]


@pytest.mark.parametrize(
    ("algorithm", "tolerance"),
    [
        ("MoWiTT", 0.15),
        ("SimpleCombined", 0.15),
        ("AdaptiveConvectionAlgorithm", 0.15),
        ("TARP", 0.2),
    ],
)
def test_the_ground_takes_the_models_outside_convection(algorithm, tolerance, tmp_path):
    """TARP has no wind on the ground, so one film for the whole year suits it least."""
    text = models.with_period(SLAB, "1,1,2013,9,30,2013")
    text += f"SurfaceConvectionAlgorithm:Outside,{algorithm};"
    _, series = coupled(tmp_path, text)
    ours = models.ground_loss(series) @ MONTH_DAYS[:9] * 24 / 1000
    assert ours == pytest.approx(on_kiva(tmp_path, text).sum(), rel=tolerance)
