"""Models that were once misread, in EnergyPlus. Figures are kWh.

The references are Kiva's own results, or those of the same building in another run.
"""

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
YEAR, JANUARY = "1,1,2013,12,31,2013", "1,1,2013,1,31,2013"


def simulated(folder, name, period, **options):
    """Each month's ground loss, and all the series."""
    (model := folder / "model.idf").write_text(models.with_period(models.fault(name), period))
    options = {"engine": "2d", "outputs": "monthly"} | options
    coupling = couple_energyplus_model(model, CHICAGO, folder / "out", **options)
    assert not [warning for warning in coupling.warnings if "m² of" in warning]
    series = models.outputs(models.simulate(coupling.idf))
    watts = models.ground_loss(series)
    return watts * MONTH_DAYS[: watts.size] * 24 / 1000, series


@pytest.mark.parametrize(
    ("name", "ground", "loss", "tolerance"),
    [
        ("cellar-drawn-from-minus-0.3", None, 6939, 0.05),
        ("slab-with-bank-wall", None, 6008, 0.1),
        ("kiva-zero-flux", "air", 14_370, 0.1),
    ],
)
def test_the_years_ground_loss(name, ground, loss, tolerance, tmp_path):
    months, _ = simulated(tmp_path, name, YEAR, ground=ground)
    assert months.sum() == pytest.approx(loss, rel=tolerance)


def test_a_radiant_floor_and_not_the_frost_thermostat_gives_the_past(tmp_path):
    _, series = simulated(tmp_path, "radiant-with-frost-thermostat", JANUARY)
    heat = series["MAT", "ZONE RADIANT HVAC HEATING ENERGY"][0] / 3.6e6
    assert heat == pytest.approx(2286, rel=0.1)


@pytest.mark.parametrize(("settle", "tolerance"), [(False, 0.1), (True, 0.05)])
def test_a_vented_crawl_space_starts_as_its_fifth_year_does(settle, tolerance, tmp_path):
    months, _ = simulated(tmp_path, "vented-crawl-space", JANUARY, settle=settle)
    np.testing.assert_allclose(months, [-241], rtol=tolerance)


@pytest.mark.parametrize("name", ["kiva-defaults-slab", "radiant-with-frost-thermostat"])
def test_no_new_warning(name, tmp_path):
    text = models.with_period(models.fault(name), "1,1,,1,1,")
    (model := tmp_path / "model.idf").write_text(text)
    coupling = couple_energyplus_model(model, CHICAGO, tmp_path / "out", engine="2d")
    before, after = (models.simulate(idf) for idf in (model, coupling.idf))
    assert models.messages(after) <= models.messages(before)
    logs = ((run / "eplusout.err").read_text() for run in (before, after))
    unused = [int(re.search(r"(\d+) nominally unused", log)[1]) for log in logs]
    assert unused[1] <= unused[0]
