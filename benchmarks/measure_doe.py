"""DOE's buildings in 3d.

Each of the [32 buildings](hosts/doe-buildings.md) gets the case, the engine and the grid that
`basesimp energyplus` chooses for it, and is built once. Memory is that of the whole process.
"""

import pickle
from contextlib import suppress
from unittest import mock

from measuring import Figure, in_new_process, kiva_adds, scratch

from basesimp.adapters import couple_energyplus_model
from basesimp.adapters.hosts.energyplus.deriving import tables
from basesimp.adapters.hosts.energyplus.deriving.engine_choice import chosen_engine
from tests.helpers import energyplus_models as models

BUILD = """
from dataclasses import replace
import pickle, pyamg
import basesimp.solver.linear.engine, basesimp.solver.linear.grid_solve
from basesimp.adapters import build_model
case, start = replace(pickle.load(open({path!r}, "rb")), engine="3d"), time.perf_counter()
build_model(case)
print(time.perf_counter() - start, peak())
"""


def derived_case(model, weather):
    """The command is stopped where it chooses the engine. The rest takes longer than a solve."""
    stop = mock.patch.object(tables, "chosen_engine", side_effect=InterruptedError)
    with stop as choice, suppress(InterruptedError):
        couple_energyplus_model(model, weather, scratch())
    return choice.call_args.args[0]


def figures():
    if not (buildings := models.doe_models()):
        yield Figure("Not run", None, detail="`BASESIMP_DOE_MODELS` is not set")
        return
    times, memories, others = {}, {}, []
    for name, (model, weather) in buildings.items():
        if chosen_engine(case := derived_case(model, weather))[:2] == ("3d", "normal"):
            (path := scratch() / "case.pickle").write_bytes(pickle.dumps(case))
            times[name], memories[name] = in_new_process(BUILD.format(path=str(path)))
        else:
            others.append(name)
    detail = ", ".join(others) or f"all {len(times)} are"
    yield Figure("Buildings that are not in `3d` at `normal`", len(others), "", 0, detail)
    slowest, largest = (max(own, key=own.get) for own in (times, memories))
    middle = sorted(times.values())[len(times) // 2]
    yield Figure("The median, built", middle / kiva_adds(), "K", detail=f"{middle:.3g} s")
    detail = f"{times[slowest]:.3g} s, {slowest}"
    yield Figure("The slowest, built", times[slowest] / kiva_adds(), "K", 30, detail)
    yield Figure("The largest, memory", memories[largest], "MB", 4000, largest)
