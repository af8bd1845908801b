"""Actual weather and long periods.

Release 5211675 kept the ground to one sine. It is installed from git, and each ratio to it is that
of the best times, taken in turns. A native step is one set, one step of ten minutes and one get,
with the `3d` model. The thirty years are a record of hourly air that is already read, and their
time is that of all of `run`. Memory is the peak that NumPy and Python allocate in `run`.
"""

import os
import sys
import tracemalloc
from dataclasses import replace
from functools import partial

import numpy as np
from measuring import Figure, in_kiva_years, in_turns, scratch, seconds

from basesimp import Period
from basesimp.adapters import export, run
from tests.helpers.c_programs import build_host
from tests.helpers.records import record_of
from tests.helpers.support import ROOT, case_of, chicago, execute, python

RELEASE = "5211675"
START = """
import sys, time
from tests.helpers.support import case_of
from basesimp.adapters import build_model, export
"""
SOLVE = """
times = []
for _ in range(9):
    start = time.perf_counter()
    build_model(case_of(engine=sys.argv[1])).linear
    times.append(time.perf_counter() - start)
print(min(times))
"""
EXPORT = "export(case_of(engine='3d'), sys.argv[1], runtime='native')"
# By the option of `export`: the input's value reference, and the target.
FEEDS = {"": ((), 1.3), "outdoor_input": ((2,), 2.5), "ground_input": ((30,), 2.5)}


def figures():
    folder = scratch()
    source = f"git+{ROOT.as_uri()}@{RELEASE}"
    execute(
        sys.executable, "-m", "pip", "install", "--no-deps", "--target", folder / "release", source
    )
    old = {"env": os.environ | {"PYTHONPATH": str(folder / "release")}, "cwd": folder}
    for engine in ("2d", "3d"):
        runs = [
            [float(python("-c", START + SOLVE, engine, **how)) for how in (old, {"cwd": folder})]
            for _ in range(3)
        ]
        before, now = np.min(runs, axis=0)
        yield Figure(
            f"A `{engine}` solve, over the release's", now / before, "×", 1.3, f"{now:.2g} s"
        )
    python("-c", START + EXPORT, folder / "old.fmu", **old)
    released = stepping(folder / "old.fmu")
    for option, (references, target) in FEEDS.items():
        feed, path = {option: True} if option else {}, folder / f"new_{option}.fmu"
        export(case_of(engine="3d"), path, runtime="native", **feed)
        before, now = in_turns(released, stepping(path, *references), repeats=9)
        title = f" with `--{option.replace('_', '-')}`" if option else ""
        detail = f"{1e9 * now / (20 * 8760 * 6):.0f} ns"
        yield Figure(f"A native step{title}, over the release's", now / before, "×", target, detail)
    yield from thirty_years()


def stepping(fmu, *references):
    (folder := fmu.with_suffix("")).mkdir()
    return partial(execute, *build_host(ROOT / "benchmarks" / "steps.c", fmu, folder), *references)


def thirty_years():
    flat, peaks = case_of(engine="2d"), []
    cases = [
        replace(flat, period=Period(record_of(np.tile(chicago().air + 1, n)))) for n in (10, 30)
    ]
    yield in_kiva_years("Thirty hourly years in `2d`", seconds(lambda: run(cases[1])), 1)
    for case in cases:
        tracemalloc.start()
        period = run(case).period
        kept = sum(own.nbytes for own in (period.dates, period.time, *period.hourly.values()))
        peaks.append((tracemalloc.get_traced_memory()[1], kept))
        tracemalloc.stop()
    more, results = np.subtract(*peaks[::-1])
    detail = f"{more / 1e6:.0f} MB more, for {results / 1e6:.0f} MB of results"
    yield Figure(
        "Memory's growth from 10 to 30 years, over the results'", more / results, "×", 1.5, detail
    )
