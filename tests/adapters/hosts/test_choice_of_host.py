import shlex
import sys
import zipfile
from pathlib import Path

import fmpy
import pytest

from tests.helpers.support import EXAMPLES, execute

BASEMENT = EXAMPLES / "basement.toml"


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("fmpy", ("python", "2.0", "cs")),
        ("fmpy --fmi 3", ("native", "3.0", "cs")),
        ("PyFMI", ("python", "2.0", "cs")),
        ("openmodelica", ("native", "2.0", "me")),
        ("dymola", ("native", "2.0", "me cs")),
        ("dymola --fmi 1", ("native", "1.0", "cs")),
        ("simulink", ("native", "2.0", "cs")),
        ("simulink --runtime python", ("python", "2.0", "cs")),
        ("energyplus", ("native", "1.0", "cs")),
    ],
)
def test_it_picks_what_the_host_needs(cli, flags, expected, tmp_path):
    status, printed, _ = cli("export", BASEMENT, "-o", tmp_path / "a.fmu", "--for", *flags.split())
    found = fmpy.read_model_description(tmp_path / "a.fmu")
    is_native = "resources/model.bin" in zipfile.ZipFile(tmp_path / "a.fmu").namelist()
    kinds = {"me": found.modelExchange, "cs": found.coSimulation}
    interfaces = " ".join(name for name, kind in kinds.items() if kind)
    assert ("native" if is_native else "python", found.fmiVersion, interfaces) == expected
    assert (status, "Next, " in printed) == (0, True)
    assert ("have not run" in " ".join(printed.split())) == flags.startswith(("dymola", "simulink"))


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("a.fmu --for energyplus --fmi 2", "EnergyPlus takes --fmi 1, not 2"),
        ("a.fmu --for openmodelica --runtime python", "takes --runtime native"),
        ("a.fmu --for openmodelica --engine field", "use --engine 2d"),
        ("a.mo --for fmpy", "write a .fmu"),
        ("a.fmu --for dimola", "did you mean 'dymola'"),
    ],
)
def test_what_the_host_cannot_take_is_refused(cli, flags, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, _, said = cli("export", BASEMENT, "-o", *flags.split())
    assert (status, message in " ".join(said.split())) == (2, True)
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_the_step_that_it_prints_for_fmpy_runs(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    printed = cli("export", BASEMENT, "-o", "my ground.fmu", "--for", "fmpy")[1]
    program, *arguments = shlex.split(printed.split("Next, run ")[1])
    execute(Path(sys.executable).with_name(program), *arguments)
    assert len(Path("year.csv").read_text(encoding="utf-8").splitlines()) == 8762
