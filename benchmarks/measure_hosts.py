"""FMUs in their hosts.

A step is one set, one step of ten minutes and one get, with the `3d` model. A Kiva step is the time
that Kiva adds to a year at six steps an hour, over the number of steps.
"""

import energyplus_models as models
from c_programs import build_host
from measuring import Figure, kiva_adds, plain_year, scratch, seconds
from support import EXAMPLES, case_of, execute, running

from basesimp.adapters import couple_energyplus, export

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

        def steps():
            for _ in range(2000):
                instance.step(600.0, T_basement=20.0)
                instance["Q_total"]

        step = seconds(steps) / 2000
    yield Figure(
        "A pythonfmu step from FMPy", step / kiva_step, "Kiva steps", None, f"{1e6 * step:.0f} µs"
    )
    idf, plain = plain_year(6)
    coupled = couple_energyplus(case, idf, "Basement", folder / "coupled").idf
    added = seconds(lambda: models.simulate(coupled), 5) - plain
    title = "Time added to a year in EnergyPlus, over Kiva's"
    yield Figure(title, added / kiva_adds(6), "×", 1 / 4, f"{added:.2f} s")
