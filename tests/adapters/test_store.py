"""The store of solutions. An entry that is written is a solve that was done."""

import json
import os
import pickletools
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import basesimp
from basesimp import Climate, Films, InputError, Soil, SolverOptions, Surface
from basesimp.adapters import build_model
from tests.helpers.support import (
    BASEMENT,
    BASESIMP,
    CHICAGO,
    DAY,
    EXAMPLES,
    LONDON,
    SETBACK,
    case_of,
    python,
)

QUICK = SolverOptions("coarse", time_step=DAY)
SOLVERS = ["2d", pytest.param("3d", marks=pytest.mark.slow)]


def run(case):
    """Without the ranges, which are solves of their own."""
    return build_model(case).run()


@pytest.fixture
def store(tmp_path, monkeypatch):
    monkeypatch.setenv("BASESIMP_CACHE", str(tmp_path / "store"))
    return tmp_path / "store"


def entries(store):
    """A file that is written again has a new inode."""
    return {path.name: path.stat().st_ino for path in store.glob("*.solution")}


def solved_afresh(case):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BASESIMP_CACHE", "off")
        return run(case).hourly["Q_total"]


def is_solved(case, **options):
    steps = []
    build_model(case, lambda doing, done: steps.append(doing), **options)
    return any(step.startswith("Solving") for step in steps)


@pytest.mark.parametrize("engine", SOLVERS)
def test_what_the_solve_depends_on_misses_the_store(store, engine):
    case = case_of(engine=engine, solver=QUICK)
    changed = [
        replace(case, foundations=(replace(BASEMENT, depth=1.9),)),
        replace(case, foundations=(replace(BASEMENT, length=12.1),)),
        replace(case, foundations=(replace(BASEMENT, rsi=2.73),)),
        replace(case, soil=Soil(0.86)),
        replace(case, soil=Soil(density=1500.0)),
        replace(case, films=Films(wall=7.0)),
        replace(case, surface=Surface("air")),
    ]
    assert all(is_solved(one) for one in (case, *changed))
    assert not any(is_solved(one) for one in (case, *changed))
    assert len(entries(store)) == 1 + len(changed)


@pytest.mark.parametrize("engine", ["basesimp", *SOLVERS, "field"])
def test_weather_and_indoor_temperature_give_the_right_new_result(store, engine):
    case = case_of(engine=engine, solver=QUICK)
    first, before = run(case).hourly["Q_total"], entries(store)
    for other in (
        replace(case, climate=Climate.from_monthly(LONDON)),
        replace(case, climate=Climate.from_hourly(case.climate.air, "moore")),
        replace(case, indoor=SETBACK, name="another name"),
    ):
        found = run(other).hourly["Q_total"]
        np.testing.assert_array_equal(found, solved_afresh(other))
        assert np.abs(found - first).max() > 10
    # Only the field's periodic year depends on them.
    assert len(entries(store).items() - before.items()) == (3 if engine == "field" else 0)
    before = entries(store)
    np.testing.assert_array_equal(run(case).hourly["Q_total"], first)
    assert entries(store) == before


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["2d", "3d"])
def test_run_then_export_then_energyplus_solve_once(store, cli, tmp_path, engine):
    case = (EXAMPLES / "basement.toml", "--engine", engine, "--weather", CHICAGO)
    assert cli("run", *case)[0] == 0
    before = entries(store)
    for command in (
        ("run", *case, "--plot", tmp_path / "a.png", "--report", tmp_path / "a.html"),
        ("export", *case, "-o", tmp_path / "a.fmu"),
        ("export", *case, "-o", tmp_path / "a.mo", "--ports", "surfaces"),
        ("energyplus", *case, EXAMPLES / "house.idf", "--zone", "Basement", "-o", tmp_path / "e"),
    ):
        assert cli(*command)[0] == 0
    assert entries(store) == before != {}


@pytest.mark.slow
def test_changed_solver_code_misses_and_other_code_does_not(store, tmp_path):
    home = Path(basesimp.__file__).parent
    copy = shutil.copytree(home, tmp_path / "basesimp")
    code = (
        "from basesimp.adapters import build_model, read_case;"
        f"build_model(read_case({str(EXAMPLES / 'basement.toml')!r}, engine='2d'))"
    )
    counts = []
    for edited in ("adapters/reports/charts.py", "adapters/cli/run.py", "solver/geometry/grid.py"):
        with (copy / edited).open("a") as file:
            file.write("# An edit.\n")
        python("-c", code, cwd=tmp_path)
        counts.append(len(entries(store)))
    assert counts == [1, 1, 2]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: data[:-900] + bytes([data[-900] ^ 1]) + data[-899:],
        lambda data: b"not ours",
    ],
)
def test_a_damaged_entry_is_solved_again(store, damage):
    case = case_of(engine="2d", solver=QUICK)
    first = run(case).hourly["Q_total"]
    (entry,) = store.iterdir()
    whole = entry.read_bytes()
    entry.write_bytes(damage(whole))
    assert is_solved(case)
    assert entry.read_bytes() == whole
    np.testing.assert_array_equal(run(case).hourly["Q_total"], first)


def test_an_entry_is_no_pickle_and_serves_only_its_own_key(store):
    case, other = (case_of(engine="2d", solver=QUICK, soil=Soil(k)) for k in (1.0, 2.0))
    run(case)
    (entry,) = store.iterdir()
    with pytest.raises(ValueError, match=r"."):
        pickletools.dis(entry.read_bytes()[32:])
    run(other)
    shutil.copy(entry, next(path for path in store.iterdir() if path != entry))
    assert is_solved(other)


def test_the_least_recently_used_go_first_and_other_files_stay(store, monkeypatch):
    monkeypatch.setenv("BASESIMP_CACHE_MB", "2")
    first, second, third = (case_of(engine="2d", solver=QUICK, soil=Soil(k)) for k in (1, 2, 3))
    run(first)
    run(second)
    (store / "mine.solution").write_text("a user's file")
    for path in store.iterdir():
        os.utime(path, (0, 0))
    assert not is_solved(first)
    run(third)
    assert [is_solved(case) for case in (first, third, second)] == [False, False, True]
    assert (store / "mine.solution").exists()
    monkeypatch.setenv("BASESIMP_CACHE_MB", "lots")
    with pytest.raises(InputError, match="BASESIMP_CACHE_MB is 'lots'"):
        run(first)


def test_a_folder_that_cannot_be_written_costs_only_time(store, tmp_path, monkeypatch):
    case, other = (case_of(engine="2d", solver=QUICK, soil=Soil(k)) for k in (1.0, 2.0))
    run(case)
    store.chmod(0o555)
    assert not is_solved(case)
    # Root may write anywhere but in these.
    (tmp_path / "file").touch()
    for folder in (store, "/proc/basesimp", tmp_path / "file" / "store"):
        monkeypatch.setenv("BASESIMP_CACHE", str(folder))
        np.testing.assert_array_equal(run(other).hourly["Q_total"], solved_afresh(other))


def test_off_writes_nothing_and_the_default_is_the_users_cache(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("XDG_CACHE_HOME", "HOME"):
        monkeypatch.setenv(name, str(tmp_path))
    for setting, count in (("OFF", 0), ("", 1)):
        monkeypatch.setenv("BASESIMP_CACHE", setting)
        run(case_of(engine="2d", solver=QUICK))
        assert len(list(tmp_path.rglob("*.solution"))) == count


@pytest.mark.slow
def test_processes_at_once(store):
    command = [BASESIMP, "run", EXAMPLES / "basement.toml", "--engine=2d", "--json"]
    environment = os.environ | {"BASESIMP_CACHE_MB": "1"}
    running = [subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) for _ in range(4)]
    losses = {json.loads(one.communicate()[0])["annual_GJ"]["total"] for one in running}
    assert len(losses) == 1
    assert len(list(store.iterdir())) <= 1
