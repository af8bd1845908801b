import csv
import shutil
import sys
import time
from pathlib import Path

import psutil
import pytest

from basesimp import InputError
from basesimp.adapters import Overrides, batch, read_case, run
from tests.helpers.support import CHICAGO, EXAMPLES, WEATHER

HOUSE = (EXAMPLES / "house.h2k").read_text(encoding="utf-8")


@pytest.fixture
def stock(tmp_path):
    folder = tmp_path / "my houses"
    (folder / "street").mkdir(parents=True)
    for number in range(12):
        text = HOUSE.replace('"1.4"', f'"1.{number + 10}"').replace("Maison d'essai é", "=1+2")
        (folder / "street" / f"{number:02}.H2K").write_text(text, encoding="utf-8")
    (folder / "broken.h2k").write_text(HOUSE[:500], encoding="utf-8")
    (folder / "notes.txt").write_text("not a case")
    return folder


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("engine", ["basesimp", "2d"])
def test_each_row_is_the_files_own_run(cli, stock, tmp_path, engine):
    options = ("--csv", tmp_path / "a.csv", "--weather", WEATHER, "--engine", engine)
    status, output, _ = cli("batch", stock, tmp_path / "absent.bsm", *options)
    broken, *good, absent = rows(tmp_path / "a.csv")
    assert (status, len(good)) == (0, 12)
    assert "12 ok and 2 with an error" in output
    assert ",".join(broken).startswith("file,status,above_grade_GJ,below_grade_GJ,total_GJ,message")
    assert (broken["status"], absent["message"]) == ("error", "no such file")
    for row in good[::5]:
        annual = run(read_case(row["file"], weather=CHICAGO, engine=engine)).annual
        assert (row["status"], row["name"]) == ("ok", "'=1+2")
        assert float(row["above_grade_GJ"]) == pytest.approx(annual.above_grade, abs=1e-6)
        assert float(row["total_GJ"]) == pytest.approx(annual.total, abs=1e-6)


def test_an_interrupted_run_goes_on(stock, tmp_path):
    def interrupt(doing, done):
        if doing == "6 of 13":
            raise KeyboardInterrupt

    target, chicago = tmp_path / "a.csv", Overrides(weather=CHICAGO)
    whole = batch([stock], target, chicago, jobs=1).path.read_bytes()
    with pytest.raises(KeyboardInterrupt):
        batch([stock], target, chicago, jobs=1, progress=interrupt)
    (journal,) = tmp_path.glob("a.csv.*.partial")
    assert (len(rows(journal)), target.read_bytes()) == (6, whole)
    assert batch([stock], target, Overrides(weather=CHICAGO, indoor=5.0), jobs=1).resumed == 0
    # As after a power cut in the middle of a row.
    journal.write_bytes(journal.read_bytes()[:-9])
    done = batch([stock], target, chicago, jobs=2)
    assert (done.resumed, done.ok, done.errors) == (5, 12, 1)
    assert target.read_bytes() == whole
    assert not journal.exists()


def test_it_starts_again_after_an_upgrade(stock, tmp_path, monkeypatch):
    def interrupt(doing, done):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        batch([stock], tmp_path / "a.csv", jobs=1, progress=interrupt)
    monkeypatch.setattr("basesimp.adapters.studies.batches.package_digest", lambda: b"newer")
    assert batch([stock], tmp_path / "a.csv", jobs=1).resumed == 0


@pytest.mark.slow
def test_a_dask_cluster_gives_the_same_file(stock, tmp_path, scheduler):
    chicago = Overrides(weather=CHICAGO)
    local = batch([stock], tmp_path / "local.csv", chicago, jobs=1)
    cluster = batch([stock], tmp_path / "cluster.csv", chicago, scheduler=scheduler)
    assert cluster.path.read_bytes() == local.path.read_bytes()


def test_what_would_spoil_every_row_is_refused(stock, tmp_path):
    case = shutil.copy(EXAMPLES / "basement.toml", tmp_path)
    with pytest.raises(InputError, match="no such file"):
        batch([stock], tmp_path / "a.csv", Overrides(weather=tmp_path / "absent.epw"))
    with pytest.raises(InputError, match="the file type is"):
        batch([case], case)
    with pytest.raises(InputError, match="did you mean 'BCIN_1'"):
        batch([stock], tmp_path / "a.csv", Overrides(system="BCIN1"))
    assert not list(tmp_path.glob("a.csv*"))


@pytest.mark.slow
def test_a_terminated_batch_leaves_no_worker(tmp_path):
    for number in range(300):
        shutil.copy(EXAMPLES / "basement.toml", tmp_path / f"{number}.toml")
    command = ["batch", tmp_path, "--engine=3d", "--jobs=2", "--csv", tmp_path / "a.csv"]
    process = psutil.Popen([Path(sys.executable).with_name("basesimp"), *command])
    while not any(len(path.read_bytes().splitlines()) > 1 for path in tmp_path.glob("*.partial")):
        assert process.poll() is None
        time.sleep(0.1)
    workers = process.children(recursive=True)
    process.terminate()
    process.wait()
    alive = psutil.wait_procs(workers, timeout=10)[1]
    assert len(workers) >= 2
    assert [worker for worker in alive if worker.status() != psutil.STATUS_ZOMBIE] == []
