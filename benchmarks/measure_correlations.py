"""The correlations."""

import compileall
import sys
from pathlib import Path

import numpy as np
from measuring import Figure, seconds
from support import CHICAGO, EXAMPLES, ROOT, execute, python

from basesimp import builtin_systems, shape_factors


def figures():
    random, ranges = np.random.default_rng(0), builtin_systems()["BCIN_1"].ranges
    ranges = ranges | {"length": (5, 20), "height": (2.4, 2.5), "depth": (0.65, 2.3)}
    at = {name: random.uniform(*span, 10**6) for name, span in ranges.items()}
    bases, exponents = random.uniform(0.5, 9, (2, 12 * 10**6))
    powers = seconds(lambda: np.power(bases, exponents), 7)
    ours = seconds(lambda: shape_factors("BCIN_1", **at), 7)
    title = "A million foundations, over 12 million numpy `power`s"
    yield Figure(title, ours / powers, "×", 3, f"{ours:.3f} s")
    command = (Path(sys.executable).with_name("basesimp"), "run", EXAMPLES / "basement.toml")
    # As pip does on installing. An editable install may have no bytecode.
    for folder in ("basesimp", "adapters"):
        compileall.compile_dir(ROOT / folder, quiet=1)
    numpy = seconds(lambda: python("-c", "import numpy"), 7)
    ours = seconds(lambda: execute(*command, "--weather", CHICAGO), 7)
    yield Figure(
        "`basesimp run` on an EPW, over `import numpy`", ours / numpy, "×", 5, f"{ours:.2f} s"
    )
