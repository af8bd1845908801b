"""The correlations."""

import compileall
import sys
from pathlib import Path

import numpy as np
from measuring import Figure, in_turns

from basesimp import builtin_systems, shape_factors
from tests.helpers.support import CHICAGO, EXAMPLES, ROOT, execute, python


def figures():
    random, ranges = np.random.default_rng(0), builtin_systems()["BCIN_1"].ranges
    ranges = ranges | {"length": (5, 20), "height": (2.4, 2.5), "depth": (0.65, 2.3)}
    at = {name: random.uniform(*span, 10**6) for name, span in ranges.items()}
    bases, exponents = random.uniform(0.5, 9, (2, 12 * 10**6))
    powers, ours = in_turns(
        lambda: np.power(bases, exponents), lambda: shape_factors("BCIN_1", **at), repeats=9
    )
    title = "A million foundations, over 12 million numpy `power`s"
    yield Figure(title, ours / powers, "×", 3, f"{ours:.3f} s")
    command = (Path(sys.executable).with_name("basesimp"), "run", EXAMPLES / "basement.toml")
    # As pip does on installing. An editable install may have no bytecode.
    for folder in ("basesimp", "adapters"):
        compileall.compile_dir(ROOT / folder, quiet=1)
    numpy, ours = in_turns(
        lambda: python("-c", "import numpy"),
        lambda: execute(*command, "--weather", CHICAGO),
        repeats=15,
    )
    yield Figure(
        "`basesimp run` on an EPW, over `import numpy`", ours / numpy, "×", 5, f"{ours:.2f} s"
    )
