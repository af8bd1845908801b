"""The Python FMU in a host that is not Python."""

import os
import shutil
import subprocess
import sys
import venv
from dataclasses import replace
from pathlib import Path

import fmpy
import pytest

from basesimp.adapters import export
from tests.helpers.c_programs import AWKWARD_FOLDER, HEADERS, build_host, own_binary
from tests.helpers.host_cases import COARSE
from tests.helpers.support import EXAMPLES, FILES, SETBACK, YEAR, case_of, execute, snowy_case

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="the host is written for Linux"),
    pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler"),
    pytest.mark.slow,
]


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    path = tmp_path_factory.mktemp("host") / "host"
    execute("cc", f"-I{HEADERS}", FILES / "year_host.c", "-ldl", "-o", path)
    return path


@pytest.fixture(scope="module")
def bare_python(tmp_path_factory):
    venv.create(folder := tmp_path_factory.mktemp("bare"), symlinks=True)
    return folder / "bin"


def command(host, path, step):
    folder = Path(fmpy.extract(path, path.parent / AWKWARD_FOLDER))
    guid = fmpy.read_model_description(path).guid
    return host, own_binary(folder), "2", guid, str(step), (folder / "resources").as_uri()


def test_the_example_c_host_takes_the_first_python_that_will_do(bare_python, tmp_path):
    exported = export(case_of(indoor=SETBACK), tmp_path / "basement.fmu")
    program = build_host(EXAMPLES / "host.c", exported.path, tmp_path / AWKWARD_FOLDER)
    printed = execute(*program, env={"PATH": f"{bare_python}:{Path(sys.executable).parent}"})
    result = exported.model.run()
    assert printed == f"{result.annual.total:.6f} GJ, peak {result.peak:.3f} W\n"


def test_the_field_runs_and_exits_cleanly(host, tmp_path):
    case = replace(snowy_case(False), solver=replace(COARSE, time_step=5 * 86400))
    exported = export(case, tmp_path / "field.fmu")
    environment = {"BASESIMP_PYTHON": sys.executable, "OPENBLAS_NUM_THREADS": "1"}
    printed = execute(*command(host, exported.path, YEAR / 73), env=environment)
    stepper = exported.model.stepper()
    stepper.step(YEAR)
    assert float(printed.split()[2]) == pytest.approx(stepper.outputs()["E_total"])


def test_without_a_python_that_will_do_the_log_says_what_to_do(host, bare_python, tmp_path):
    program = command(host, export(case_of(), tmp_path / "a.fmu").path, YEAR)
    for environment, reason in (
        ({"PATH": str(tmp_path)}, "there is no Python on the PATH"),
        ({"PATH": str(bare_python)}, "pip install numpy"),
        ({"BASESIMP_PYTHON": os.devnull}, "BASESIMP_PYTHON names no Python"),
    ):
        done = subprocess.run(program, env=environment, capture_output=True, text=True)
        assert done.returncode == 3
        assert reason in done.stderr
        assert "--runtime native" in done.stderr
