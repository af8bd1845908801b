"""Whole buildings in EnergyPlus.

The office has four perimeter zones and a core on 27.7 × 18.5 m, and the large slab 25 equal zones
on the same plan. Each runs a year at six steps an hour, with ideal loads. The coupling is the one
that the command chooses, with `--outputs monthly`, and Kiva is at its default hourly setting. The
solve is that of `3d`, with the store off. The idle rows have the coupled model's surfaces, sensors
and actuators, but a program that does nothing and no outputs. That is the least that EnergyPlus
charges for any such coupling.

The later rows are differences from Kiva on the two models in `tests/files/energyplus`, with their
own soil and `--ground air`. Plant is sized on design days, on the months of January and July, and
on the whole year. Kiva's slab stands still through each warm-up, so a short period finds it
unsettled. The rows "own July peak" show that: each program's cooling size on July alone, against
the same month's peak in its own year.
"""

import re
from dataclasses import replace

from measuring import Figure, idf_file, in_turns, scratch

from basesimp.adapters import build_model, couple_energyplus_model, read_case
from basesimp.adapters.validation.layouts import chequered, office
from tests.helpers import energyplus_models as models
from tests.helpers.support import FILES


def figures():
    yield from times_beside_kivas()
    yield from beside_kiva()


def times_beside_kivas(repeats=2):
    plans = ("Five zones", office(), 1.5), ("25 zones", chequered(27.7, 18.5, 5, 5), 1.0)
    for title, outlines, target in plans:
        texts = [models.slab_zones(outlines, boundary) for boundary in ("Ground", "Foundation")]
        quiet = (
            text.replace(", Timestep;\n", ", Monthly;\n").replace("8, , , Monthly", "8, , , Hourly")
            for text in texts
        )
        plain, kiva = map(idf_file, quiet)
        coupling = couple_energyplus_model(plain, models.CHICAGO, scratch(), outputs="monthly")
        case = replace(read_case(coupling.case), engine="3d")
        idfs = (plain, kiva, coupling.idf, idf_file(idle(coupling.idf.read_text())))
        solve, base, *times = in_turns(
            lambda case=case: build_model(case, ports="filmless"),
            *(lambda idf=idf: models.simulate(idf) for idf in idfs),
            repeats=repeats,
        )
        kivas, ours, least = (time - base for time in times)
        detail = f"{ours:.1f} s against {kivas:.1f} s, on {base:.1f} s"
        yield Figure(f"{title}: time added, over Kiva's", ours / kivas, "×", 1 / 4, detail)
        yield Figure(f"{title}: the same, idle", least / kivas, "×", detail=f"{least:.1f} s")
        detail = f"{solve:.1f} s to solve, on the {case.solver.resolution} grid"
        yield Figure(
            f"{title}: the same, with the solve", (solve + ours) / kivas, "×", target, detail
        )


def idle(text):
    kinds = r"EnergyManagementSystem:(Program|Subroutine|OutputV)|Output:Variable[^;]*basesimp"
    kept = (one for one in re.sub("!.*", "", text).split(";") if not re.match(kinds, one.strip()))
    return f"""{";".join(kept)}
    EnergyManagementSystem:Program, Idle, RETURN;
    EnergyManagementSystem:ProgramCallingManager, Idle, EndOfZoneTimestepBeforeZoneReporting, Idle;
    """


def beside_kiva():
    for name, zone in (("sunny-slab", "Room"), ("unheated-basement", "Up")):
        for sized_on in ("days", "months", "year"):
            kiva = idf_file(
                models.sized((FILES / "energyplus" / f"{name}.idf").read_text(), zone, sized_on)
            )
            coupled = couple_energyplus_model(kiva, models.CHICAGO, scratch(), ground="air").idf
            runs = {"Kiva": models.simulate(kiva), "basesimp": models.simulate(coupled)}
            theirs, ours = (models.loads(run, zone) for run in runs.values())
            for load in (key for key, value in theirs.items() if value > 100):
                if sized_on == "year" or "size" in load:
                    title = (
                        f"{name.replace('-', ' ').capitalize()}, {load}"
                        + f", on {sized_on}" * ("size" in load)
                    )
                    target = 15 if load == "ground loss" else 10
                    yield Figure(title, 100 * (ours[load] / theirs[load] - 1), "%", target)
            if (name, sized_on) == ("sunny-slab", "months"):
                yield from (beside_own_july(*each) for each in runs.items())


def beside_own_july(program, run):
    cooling = models.outputs(run)["ROOM", "ZONE AIR SYSTEM SENSIBLE COOLING RATE"]
    share = models.loads(run, "Room")["cooling size"] / cooling[181 * 24 : 212 * 24].max()
    return Figure(f"Sunny slab, {program} against its own July peak", 100 * (share - 1), "%")
