"""What a command checks before it solves, and what it shows while it works."""

import os
import pickle
import subprocess
import sys

import pytest

from basesimp.adapters import build_model, run
from basesimp.adapters.validation.layouts import chequered, site
from tests.helpers.support import BASESIMP, CHICAGO, EXAMPLES, SLAB

CASE = (EXAMPLES / "basement.toml", "--engine=2d")
MODEL = (EXAMPLES / "house.idf", "--zone=Basement", "--weather", CHICAGO)
COMMANDS = {
    "csv": ("run", *CASE, "--csv"),
    "png": ("run", *CASE, "--plot"),
    "html": ("run", *CASE, "--report"),
    "htm": ("compare", *CASE, "--engine=basesimp", "--report"),
    "HTML": ("rate", *CASE, "--report"),
    "fmu": ("export", *CASE, "-o"),
    "bsm": ("convert", *CASE, "-o"),
}


@pytest.mark.parametrize("suffix", COMMANDS)
def test_a_bad_output_is_refused_before_any_solve(cli, tmp_path, monkeypatch, suffix):
    monkeypatch.setenv("BASESIMP_CACHE", str(tmp_path / "store"))
    (tmp_path / "file").touch()
    (tmp_path / f"folder.{suffix}").mkdir()
    for name, reason in {
        "a.doc": "the file type is '.doc'",
        f"file/a.{suffix}": "one of its folders is a file",
        f"folder.{suffix}": "is not a plain file",
        f"{'a' * 300}.{suffix}": "cannot be written",
    }.items():
        status, _, message = cli(*COMMANDS[suffix], tmp_path / name)
        assert (status, reason in message) == (2, True)
    assert cli("energyplus", *CASE, *MODEL, "-o", tmp_path / "file")[0] == 2
    assert {path.name for path in tmp_path.iterdir()} == {"file", f"folder.{suffix}"}


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="it needs a pseudo-terminal")
def test_a_terminal_shows_reading_and_drawing(tmp_path):
    screen, terminal = os.openpty()
    command = [BASESIMP, "run", *CASE, "--report", "a.html"]
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "200"}
    options = {"stdout": subprocess.DEVNULL, "cwd": tmp_path, "env": environment}
    with subprocess.Popen(command, stderr=terminal, **options):
        os.close(terminal)
        shown = b""
        with pytest.raises(OSError, match="Input/output"):
            while True:
                shown += os.read(screen, 4096)
    assert b"Reading " in shown
    assert b"Drawing a.html" in shown


@pytest.mark.slow
def test_500_like_rooms_warn_in_a_few_lines():
    warnings = run(site(SLAB, chequered(100, 60, 25, 20))).warnings
    assert len(warnings) <= 9
    assert {type(warning) for warning in warnings} == {str}
    assert any("and 497 more: the outline is taken as a 4.00 × 3.00" in w for w in warnings)


def test_unlike_rooms_are_counted_and_a_model_still_pickles():
    outlines = {
        f"{n}": ((10 * n, 0), (11 * n + 5, 0), (11 * n + 5, 6), (10 * n, 6)) for n in range(5)
    }
    model = pickle.loads(pickle.dumps(build_model(site(SLAB, outlines))))
    assert [w.place for w in model.warnings if w.kind == "outline"] == [
        *("foundation 1", "foundation 2", "foundation 3"),
        "foundation 4, foundation 5",
    ]
