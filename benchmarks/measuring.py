"""Figures, clocks, and Kiva as the unit of time."""

import atexit
import os
import shutil
import tempfile
import time
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from tests.helpers import energyplus_models as models
from tests.helpers.support import python

# A solve is timed only if it is done. The benchmark of the store names a folder of its own.
os.environ["BASESIMP_CACHE"] = "off"


@dataclass(frozen=True)
class Figure:
    """`target` is the most that the value may be, and either way for one in %."""

    title: str
    value: float | None
    unit: str = ""
    target: float | None = None
    detail: str = ""

    @property
    def misses(self):
        if self.target is None:
            return False
        return not (abs(self.value) if self.unit == "%" else self.value) <= self.target

    @property
    def row(self):
        value = "" if self.value is None else f"{float(f'{self.value:.3g}'):g} {self.unit}".strip()
        target = "" if self.target is None else f"≤ {float(f'{self.target:.3g}'):g}"
        return (
            f"| {self.title} | {value} | {target}{', **missed**' * self.misses} | {self.detail} |"
        )


def seconds(action, repeats=3):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return min(times)


def in_turns(*actions, repeats):
    """The best s of each, taken in turns so that a busy spell slows them alike."""
    rounds = [[seconds(action, 1) for action in actions] for _ in range(repeats)]
    return [min(times) for times in zip(*rounds, strict=True)]


def scratch():
    folder = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


def reference_data():
    folder = os.environ.get("BASESIMP_REFERENCE_DATA")
    return Path(folder).resolve() if folder else None


NO_DATA = Figure("Not run", None, detail="`BASESIMP_REFERENCE_DATA` is not set")


def idf_file(text):
    (path := scratch() / "in.idf").write_text(text, encoding="utf-8")
    return path


@cache
def plain_year(steps):
    """The model without Kiva or an FMU, and the s that its year takes."""
    idf = idf_file(models.header(steps) + models.basement())
    return idf, seconds(lambda: models.simulate(idf), 5)


@cache
def kiva_adds(steps=1):
    idf = idf_file(models.header(steps) + models.kiva() + models.basement(boundary="Foundation"))
    return seconds(lambda: models.simulate(idf)) - plain_year(steps)[1]


def in_kiva_years(title, duration, target):
    return Figure(title, duration / kiva_adds(), "K", target, f"{duration:.3g} s")


# Not getrusage, whose peak a new process inherits from its parent.
_PEAK = (
    "def peak(): return int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]) / 1e3"
)


def in_new_process(code):
    """The numbers that `code` prints. It has `peak()`, which gives Linux's peak MB."""
    start = f"import sys, time\n{_PEAK}\n"
    return [float(word) for word in python("-c", start + code, cwd=scratch()).split()]
