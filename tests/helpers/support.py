"""What several test files share."""

import subprocess
import sys
import tempfile
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path

import numpy as np

from basesimp import Case, Climate, Foundation, Freezing, Soil, Surface
from basesimp.adapters import read_epw
from basesimp.adapters.hosts.simulation import FmpySlave
from tests.helpers.energyplus_models import CHICAGO

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
FILES = ROOT / "tests" / "files"
FAULTS = FILES / "faults"
BASESIMP = Path(sys.executable).with_name("basesimp")
WEATHER = CHICAGO.parent
AWKWARD_NAME = 'Café "A", <b>&; */ 100%s\n\\'
HOUR, DAY, YEAR = 3600.0, 86400.0, 365 * 86400.0

LONDON = (-5.5, -3.6, 0.5, 8.2, 14.0, 18.7, 21.4, 20.5, 16.7, 10.2, 5.0, -0.8)
SIZE = {"length": 12.0, "width": 8.0, "height": 2.5, "depth": 2.0}
BASEMENT = Foundation(system="BCIN_1", rsi=2.72, **SIZE)
BARE = Foundation(system="BCNN_2", **SIZE)
SLAB = Foundation(system="SCB_25", rsi=2.0, length=12.0, width=8.0)
SETBACK = np.tile(np.where((np.arange(24) >= 6) & (np.arange(24) < 22), 20.0, 16.0), 365)
SNOW = (0.2, 0.25, 0.1, 0, 0, 0, 0, 0, 0, 0, 0, 0.1)
SEASONAL = (1.5, 1.5, 1.5, 1.1, 0.85, 0.85, 0.85, 0.85, 0.85, 1.1, 1.5, 1.5)
FREEZING = Freezing(water_content=0.25, conductivity=1.8)


@cache
def chicago():
    return Climate.from_hourly(read_epw(CHICAGO).hourly["air"])


def case_of(*foundations, **settings):
    return Case(foundations=foundations or (BASEMENT,), **{"climate": chicago()} | settings)


def snowy_case(freezes):
    soil = Soil(SEASONAL, freezing=FREEZING if freezes else None)
    return case_of(engine="field", soil=soil, surface=Surface(snow_depth=SNOW))


def python(*arguments, **options):
    return execute(sys.executable, *arguments, **options)


def execute(*command, **options):
    """Runs a program, requires exit status 0 and returns what it printed."""
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


class Instance(FmpySlave):
    """An FMU in FMPy that keeps its own clock."""

    def step(self, duration, **values):
        for name, value in values.items():
            self[name] = value
        self.advance(self.time, duration)
        self.time += duration

    def __getitem__(self, name):
        return self.get([name])[0]

    __setitem__ = FmpySlave.set


@contextmanager
def running(path, time=0.0, **values):
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        closing(Instance(path, folder)) as instance,
    ):
        for name, value in values.items():
            instance[name] = value
        instance.start(time)
        instance.time = time
        yield instance
