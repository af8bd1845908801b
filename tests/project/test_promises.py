"""What users stored with a release opens whole."""

import csv
import tomllib
from dataclasses import replace

import numpy as np
import pytest

from basesimp import Surface
from basesimp.adapters import build_model, read_case, run
from tests.helpers.support import CHICAGO, EXAMPLES, FILES

STORED = FILES / "stored"


def assert_holds(built, table):
    """Every value of the file is in the object, under its key."""
    if isinstance(built, np.ndarray):
        assert built.mean() == pytest.approx(table["mean"])
    elif isinstance(table, dict):
        for key, value in table.items():
            assert_holds(getattr(built, key), value)
    elif isinstance(table, list):
        for item, value in zip(built, table, strict=True):
            assert_holds(item, value)
    else:
        assert getattr(built, "rsi", built) == table


def test_a_stored_case_opens_whole():
    path = STORED / "version1" / "case.toml"
    file, case = tomllib.loads(path.read_text(encoding="utf-8")), read_case(path)
    assert_holds(case.foundations, file["foundation"])
    assert_holds(case.indoor, file["indoor"]["temperature"])
    assert_holds(case.climate, {key: file["climate"][key] for key in ("ground", "degree_days")})
    keys = ("name", "engine", "soil", "films", "surface", "solver")
    assert_holds(case, {key: file[key] for key in keys})
    assert set(file["notes"]) <= set(case.notes)
    with path.with_name("systems.csv").open(encoding="utf-8") as table:
        (row,) = csv.DictReader(table)
    system = case.systems["STORED_1"]
    assert system.coefficients == {term: float(row[term]) for term in system.coefficients}
    assert (system.ranges["rsi"], system.note) == ((1.5, 4.5), row["note"])
    assert run(case).annual.total > 0
    steady = run(read_case(path.with_name("shape_factors.toml")))
    assert steady.peak == pytest.approx((5 + 40) * (20 - 4))


@pytest.mark.parametrize(
    ("name", "ground", "boundary", "year", "january", "july"),
    [
        ("basement", None, None, 15.30886, 2.04609, 0.58214),
        ("basement", "kiva", None, 12.23686, 1.98959, 0.12252),
        ("basement", None, "air", 17.18335, 2.25510, 0.74340),
        ("walkout_house", None, None, 22.77491, 3.67414, 0.25696),
    ],
)
def test_the_typical_year_is_the_releases(name, ground, boundary, year, january, july):
    """The figures are the GJ that the release gives. Months are judged against their mean."""
    case = read_case(EXAMPLES / f"{name}.toml", weather=CHICAGO, engine="2d", ground=ground)
    result = build_model(replace(case, surface=Surface(boundary)) if boundary else case).run()
    assert result.annual.total == pytest.approx(year, rel=1e-3)
    assert result.monthly.total[[0, 6]] == pytest.approx([january, july], abs=1e-3 * year / 12)
