"""A sweep's rows are those of its variants, each run on its own."""

import csv
from itertools import product

import numpy as np
import pytest

from basesimp import InputError
from basesimp.adapters import read_case, run, sweep, with_values
from basesimp.solver.linear import grid_solve
from tests.helpers.support import CHICAGO, EXAMPLES, LONDON, SIZE, python

BASEMENT = EXAMPLES / "basement.toml"
BATCH_COLUMNS = ["file", "status", "above_grade_GJ", "below_grade_GJ", "total_GJ", "message"]
BATCH_COLUMNS += ["name", "engine", "systems"]


def rows_in(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def solves(monkeypatch):
    """Counts the solves of this process, with the store off."""
    calls, reduce = [], grid_solve.reduce
    monkeypatch.setenv("BASESIMP_CACHE", "off")
    monkeypatch.setattr(grid_solve, "reduce", lambda *given: calls.append(1) or reduce(*given))
    return calls


@pytest.mark.parametrize("engine", ["basesimp", pytest.param("2d", marks=pytest.mark.slow)])
def test_the_rows_are_the_variants_with_the_last_key_fastest(engine):
    case = read_case(BASEMENT, engine=engine)
    values = {"indoor": range(18, 20), "soil.conductivity": np.array([1, 1.5])}
    values["foundation.rsi"] = ["R-10", 4]
    table = sweep(case, values)
    assert list(table) == [*values, *BATCH_COLUMNS]
    combinations = list(product(*values.values()))
    assert list(table[list(values)].itertuples(index=False)) == combinations
    alone = [run(with_values(case, dict(zip(values, own, strict=True)))) for own in combinations]
    assert list(table.total_GJ) == pytest.approx([one.annual.total for one in alone], rel=1e-3)


def test_a_variant_that_fails_is_a_row():
    table = sweep(read_case(BASEMENT), {"foundation.depth": [1.5, 9, None, "deep"]}, jobs=1)
    assert list(table.status) == ["ok", "error", "error", "error"]
    assert list(table["foundation.depth"]) == [1.5, 9, None, "deep"]
    assert list(table.total_GJ.isna()) == [False, True, True, True]
    assert "the wall must reach grade" in table.message[1]


def test_each_distinct_ground_is_solved_once(solves):
    values = {"indoor": [18, 20], "soil.conductivity": [1, 2], "climate.ground": ["air", "moore"]}
    table = sweep(read_case(BASEMENT, engine="2d"), values, jobs=1)
    assert (len(solves), table.total_GJ.nunique()) == (2, 8)


def test_many_loads_on_one_ground_show_progress(solves):
    case, told = read_case(BASEMENT, engine="2d"), []
    sweep(case, {"indoor": range(30)}, jobs=1, progress=lambda doing, _: told.append(doing))
    assert (len(solves), told) == (1, ["25 of 30", "30 of 30"])


def test_a_foundation_that_no_key_changes_is_solved_once(solves):
    foundations = [{"system": "BCNN_2", **SIZE}, {"system": "SCN_1", "length": 6, "width": 5}]
    case = read_case({"foundation": foundations, "climate": {"air": LONDON}}, engine="2d")
    sweep(case, {"foundation.1.depth": [1, 99, 1.5, 2]}, jobs=1)
    assert len(solves) == 3 + 1


def test_a_key_that_is_also_a_column_stands_once():
    table = sweep(read_case(BASEMENT), {"engine": ["basesimp", "2d"]}, jobs=1)
    assert list(table).count("engine") == 1
    assert table.total_GJ.nunique() == 2


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({}, "at least one key"),
        ({"soil.kind": "sand"}, "give a list"),
        ({"soil.conductivity": 2}, "give a list"),
        ({"soil.conductivity": []}, "give a list"),
        ({"soil.conductivty": [1]}, "did you mean"),
        ({"indoor": range(2000), "soil.density": range(2000)}, "the limit is"),
    ],
)
def test_what_would_spoil_every_row_is_refused(values, message):
    with pytest.raises(InputError, match=message):
        sweep(read_case(BASEMENT), values)


@pytest.mark.slow
def test_on_a_cluster_with_progress(scheduler):
    case, values, told = read_case(BASEMENT), {"soil.conductivity": [1, 1.5, 2]}, []
    table = sweep(case, values, scheduler=scheduler, progress=lambda _, done: told.append(done))
    assert table.equals(sweep(case, values, jobs=1))
    assert told == pytest.approx([1 / 3, 2 / 3, 1])


def test_the_command(cli, tmp_path):
    status, printed, said = cli(
        *("sweep", BASEMENT, "--set", "name==1+1", "--jobs", 1),
        *("--vary", "foundation.pony_wall={ height = 0.3, rsi = 2 },"),
        *("--vary", "indoor=-5,68 F,1000"),
        *("--csv", tmp_path / "out.csv", "--plot", tmp_path / "out.svg"),
    )
    assert (status, "4 ok and 2 with an error" in printed, "1000" in said) == (0, True, True)
    rows = rows_in(tmp_path / "out.csv")
    assert list(rows[0]) == ["foundation.pony_wall", "indoor", *BATCH_COLUMNS]
    assert [row["indoor"] for row in rows] == ["-5", "68 F", "1000"] * 2
    assert float(rows[4]["total_GJ"]) == pytest.approx(run(read_case(BASEMENT)).annual.total)
    assert (rows[4]["file"], rows[4]["name"]) == (str(BASEMENT), "'=1+1")
    picture = (tmp_path / "out.svg").read_text(encoding="utf-8")
    assert all(text in picture for text in ("68 F", "left out", "GJ a year"))


def test_the_command_fails_where_every_variant_does(cli, tmp_path):
    words = "--vary", "foundation.rsi=1:5", "--csv", tmp_path / "out.csv"
    status, _, said = cli("sweep", BASEMENT, *words)
    assert (status, "every variant fails" in said) == (2, True)


def test_a_varied_key_may_be_one_that_the_case_lacks(cli, tmp_path):
    house = EXAMPLES / "house.h2k"
    words = "--vary", f"climate.weather={CHICAGO},absent.epw", "--csv", tmp_path / "out.csv"
    assert cli("sweep", house, *words, "--jobs", 1)[0] == 0
    good, bad = rows_in(tmp_path / "out.csv")
    expected = run(read_case(house, weather=CHICAGO)).annual.total
    assert (float(good["total_GJ"]), bad["status"]) == (pytest.approx(expected, 1e-3), "error")


def test_no_command_imports_pandas(tmp_path):
    script = (
        "import atexit, sys; from basesimp.adapters.cli import main\n"
        "atexit.register(lambda: print('pandas' in sys.modules)); main(sys.argv[1:])"
    )
    for words in (["run"], ["sweep", "--vary", "indoor=18", "--csv", tmp_path / "out.csv"]):
        assert python("-c", script, *words, BASEMENT).endswith("False\n")
