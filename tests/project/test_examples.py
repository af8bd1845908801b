import re

import numpy as np
import pytest

from basesimp.adapters import read_case, run
from tests.helpers.support import EXAMPLES, ROOT, python


def numbers(output):
    return [float(number) for number in re.findall(r"\d+\.\d+", output)]


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.name)
@pytest.mark.slow
def test_case_files(path):
    assert 1 < run(read_case(path)).annual.total < 100


@pytest.mark.slow
def test_night_setback():
    steady, setback, _ = numbers(python(EXAMPLES / "night_setback.py"))
    result = run(read_case(EXAMPLES / "basement.toml"))
    factors = result.foundations[0].shape_factors
    saving = (factors.above_grade + factors.below_grade_average) * 4 * 31 * 8 * 3600e-9
    assert steady == pytest.approx(result.monthly.total[0], abs=1e-3)
    assert steady - setback == pytest.approx(saving, abs=2e-3)


@pytest.mark.slow
def test_two_winters(tmp_path):
    printed = python(EXAMPLES / "two_winters.py", tmp_path / "winters.png")
    period = run(read_case(EXAMPLES / "northgate.toml")).period
    energy = dict(zip(period.dates.astype(str), period.hourly["E_total"] / 1e9, strict=True))
    expected = [energy[f"{y + 1}-05-01T00"] - energy[f"{y}-10-01T00"] for y in (2011, 2013)]
    assert numbers(printed) == pytest.approx(expected, rel=0.01)
    assert expected[1] > 1.1 * expected[0]
    assert (tmp_path / "winters.png").stat().st_size


@pytest.mark.slow
def test_coupled_room():
    basement, slab, coldest = numbers(python(EXAMPLES / "coupled_room.py"))
    assert 15 < coldest < 20
    for loss, name in ((basement, "basement"), (slab, "slab")):
        cold, warm = (
            run(read_case(EXAMPLES / f"{name}.toml", indoor=indoor)).monthly.total[0]
            for indoor in (coldest, 20.0)
        )
        assert cold < loss < warm


@pytest.mark.slow
def test_ohio_study():
    packaged = ROOT / "adapters" / "validation" / "data" / "ohio.toml"
    assert packaged.read_bytes() == (EXAMPLES / "ohio.toml").read_bytes()
    output = python(EXAMPLES / "ohio_study.py")
    measured, _, by_hand = numbers(output)[:3]
    # The thesis finds the hand method 32.9 % high in January.
    assert by_hand / measured == pytest.approx(1.329, abs=0.04)
    assert output.count("wall") == 11


@pytest.mark.slow
def test_ottawa_groundwater():
    """The thesis: Model 2's wall is low, and Model 3 changes the floor far more than the wall."""
    (dry, flowing, wet) = np.reshape(numbers(python(EXAMPLES / "ottawa_groundwater.py")), (3, 2))
    assert flowing[0] < 0.9 * dry[0]
    assert wet[0] == pytest.approx(dry[0], rel=0.1)
    assert wet[1] > 1.3 * dry[1]


@pytest.mark.slow
def test_wired_room():
    output = python(EXAMPLES / "wired_room.py")
    loss, room = numbers(output[output.index("January") :])[:2]
    cold, warm = (
        run(read_case(EXAMPLES / "basement.toml", engine="2d", indoor=indoor)).monthly.total[0]
        for indoor in (room - 1, 20.0)
    )
    # By hand: the radiator against 30 W/K of envelope and about 800 W to the ground.
    assert room == pytest.approx((3500 - 30 * 5 - 800) / 130, abs=1.5)
    assert cold < loss < 1.1 * warm


@pytest.mark.slow
def test_predictive_slab():
    flat, tariff = np.reshape(numbers(python(EXAMPLES / "predictive_slab.py")), (2, 3))
    assert tariff[0] < 0.7 * flat[0]
    assert 19.5 < tariff[1] < tariff[2] <= 23.1
