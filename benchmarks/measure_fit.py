"""Fitting systems.

The last four rows repeat the BASESIMP paper's test against our `2d` solver, and their targets are
its results. They are October–April errors in a climate of 5,700 degree-days, over the three fitted
systems that come with basesimp and new default fits to `BCIN_1`, `BCEN_2` and `SCB_25`.
`tests/helpers/paper_trial.py` lists the similar systems that are paired.
"""

import sys
from pathlib import Path

from measuring import Figure, in_kiva_years, scratch, seconds

from basesimp.adapters import fit
from tests.helpers import paper_trial
from tests.helpers.support import EXAMPLES, case_of, execute


def figures():
    command = (Path(sys.executable).with_name("basesimp"), "fit", EXAMPLES / "basement.toml")
    options = ("--name", "NEW", "-o", scratch() / "new.csv", "--jobs", 2)
    yield in_kiva_years(
        "`basesimp fit` on two cores", seconds(lambda: execute(*command, *options), 2), 20
    )
    whole = seconds(lambda: fit(case_of(), "NEW", points=33_000, jobs=2), 1)
    yield Figure(
        "33,000 runs and their fit, on two cores", whole, "s", detail="1.5 CPU-years in 1997"
    )
    constructions = paper_trial.shipped() | paper_trial.refitted(points=1080)
    errors = paper_trial.load_errors(constructions)
    yield Figure("228 random foundations, mean error", errors.mean(), "GJ", 0.55)
    yield Figure("228 random foundations, worst error", errors.max(), "GJ", 3.4)
    thicker, moved = paper_trial.saving_errors(constructions)
    yield Figure("Saving from RSI 1.5 to 3.5, worst error", thicker, "GJ", 0.8)
    yield Figure("Saving from moving the insulation, worst error", moved, "GJ", 1.1)
