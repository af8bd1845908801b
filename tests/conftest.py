import os

# Tests run in parallel, where idle BLAS threads would take the other workers' cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from basesimp.adapters import read_epw
from basesimp.adapters.cli import main
from tests.helpers.browser import needs_browser
from tests.helpers.support import CHICAGO

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "reference_data" in item.fixturenames or needs_browser.mark in item.iter_markers():
            item.add_marker("extra")


@pytest.fixture(scope="session", autouse=True)
def store_of_the_tests(tmp_path_factory):
    """The tests share solutions with each other, and never with the user."""
    folder = tmp_path_factory.getbasetemp()
    is_worker = "PYTEST_XDIST_WORKER" in os.environ
    os.environ["BASESIMP_CACHE"] = str((folder.parent if is_worker else folder) / "store")


@pytest.fixture(autouse=True)
def no_store_for_the_solver(request, monkeypatch):
    if {"solver", "validation"} & set(request.path.relative_to(request.config.rootpath).parts):
        monkeypatch.setenv("BASESIMP_CACHE", "off")


@pytest.fixture(scope="session")
def reference_data():
    folder = os.environ.get("BASESIMP_REFERENCE_DATA")
    if not folder:
        pytest.skip("BASESIMP_REFERENCE_DATA does not name the folder of third-party files")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def london(reference_data):
    return next((reference_data / "weather").glob("*London*.epw"))


@pytest.fixture(scope="session")
def chicago_air():
    return read_epw(CHICAGO).hourly["air"]


@pytest.fixture
def cli(capsys):
    """Runs the command and returns its exit status, output and messages."""

    def call(*arguments):
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        return ended.value.code, *capsys.readouterr()

    return call


@pytest.fixture(scope="session")
def scheduler():
    """The address of a Dask cluster on this machine."""
    from distributed import LocalCluster

    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **settings) as cluster:
        yield cluster.scheduler_address
