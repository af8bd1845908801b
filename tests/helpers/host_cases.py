"""Cases that the tests of several hosts share."""

from dataclasses import replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from basesimp import SolverOptions
from basesimp.adapters import read_case
from tests.helpers.support import CHICAGO, EXAMPLES

COARSE = SolverOptions("coarse")


@cache
def _sunny_basement():
    text = (EXAMPLES / "basement.toml").read_text(encoding="utf-8")
    with TemporaryDirectory() as folder:
        path = Path(folder, "sunny.toml")
        path.write_text(f"{text}\n[surface]\nwall_absorptance = 0.7\n", encoding="utf-8")
        return read_case(path, engine="2d", weather=CHICAGO)


def sunny_case(**settings):
    """The example's basement in Chicago, with sun on its wall."""
    return replace(_sunny_basement(), solver=COARSE, **settings)
