"""FMUs in their hosts.

A step is one set, one step of ten minutes and one get, with the `3d` model. A Kiva step is the time
that Kiva adds to a year at six steps an hour, divided by the number of steps. Kiva then runs inside
EnergyPlus and our steps do not; [the next section](#whole-buildings-in-energyplus) has both inside.
"""

from itertools import count, islice

from measuring import Figure, kiva_adds, scratch, seconds

from basesimp.adapters import export
from tests.helpers.c_programs import build_host
from tests.helpers.support import EXAMPLES, case_of, execute, running

STEPS = 6 * 8760


def figures():
    case, folder, kiva_step = case_of(engine="3d"), scratch(), kiva_adds(6) / STEPS
    yield Figure("A Kiva step", 1e6 * kiva_step, "µs")
    fmu = export(case, folder / "native.fmu", runtime="native").path
    host = build_host(EXAMPLES / "host.c", fmu, folder)
    step = seconds(lambda: execute(*host, 50, 6)) / (50 * STEPS)
    yield Figure(
        "A native step from C", step / kiva_step, "Kiva steps", 1 / 200, f"{1e9 * step:.0f} ns"
    )
    with running(export(case, folder / "python.fmu").path) as instance:
        fmu, times = instance.fmu, count(0.0, 600.0)

        def steps():
            for time in islice(times, 10_000):
                fmu.setReal([1], [20.0])
                fmu.doStep(time, 600.0)
                fmu.getReal([5])

        step = seconds(steps, 5) / 10_000
    title = "A Python FMU's step from FMPy"
    yield Figure(title, step / kiva_step, "Kiva steps", 1 / 4, f"{1e6 * step:.0f} µs")
