import re

import pytest
from support import EXAMPLES, python

from basesimp.adapters import read_case, run


def numbers(output):
    return [float(number) for number in re.findall(r"\d+\.\d+", output)]


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.name)
def test_case_files(path):
    assert 1 < run(read_case(path)).annual.total < 100


def test_night_setback():
    steady, setback, _ = numbers(python(EXAMPLES / "night_setback.py"))
    result = run(read_case(EXAMPLES / "basement.toml"))
    factors = result.foundations[0].shape_factors
    saving = (factors.above_grade + factors.below_grade_average) * 4 * 31 * 8 * 3600e-9
    assert steady == pytest.approx(result.monthly.total[0], abs=1e-3)
    assert steady - setback == pytest.approx(saving, abs=2e-3)


def test_coupled_room():
    basement, slab, coldest = numbers(python(EXAMPLES / "coupled_room.py"))
    assert 15 < coldest < 20
    for loss, name in ((basement, "basement"), (slab, "slab")):
        cold, warm = (
            run(read_case(EXAMPLES / f"{name}.toml", indoor=indoor)).monthly.total[0]
            for indoor in (coldest, 20.0)
        )
        assert cold < loss < warm
