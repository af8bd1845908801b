"""Two FMUs, a basement and a slab, under one room with a heater that is too small.

python examples/coupled_room.py
"""

import tempfile
from pathlib import Path

import fmpy

from basesimp.adapters import export, read_case

STEP = 900.0  # s
CAPACITY = 8e6  # J/K
ENVELOPE = 120.0  # W/K, to outdoor air
HEATER = 3800.0  # W
SET_POINT = 20.0  # °C


class Foundation:
    def __init__(self, name, folder):
        case = read_case(Path(__file__).with_name(f"{name}.toml"))
        unzipped = fmpy.extract(export(case, folder / f"{name}.fmu").path, folder / name)
        description = fmpy.read_model_description(unzipped)
        self.references = {v.name: v.valueReference for v in description.modelVariables}
        self.fmu = fmpy.instantiate_fmu(unzipped, description)
        self.fmu.setupExperiment(startTime=0)
        self.fmu.enterInitializationMode()
        self.fmu.exitInitializationMode()

    def __getitem__(self, name):
        return self.fmu.getReal([self.references[name]])[0]

    def step(self, time, room):
        self.fmu.setReal([self.references["T_basement"]], [room])
        self.fmu.doStep(time, STEP)


with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
    foundations = {name: Foundation(name, Path(folder)) for name in ("basement", "slab")}
    room = coldest = SET_POINT
    for step in range(int(31 * 86400 / STEP)):
        # The room solves G_instant·(T − T_equivalent) implicitly, so any step is stable.
        paths = [(f["G_instant"], f["T_equivalent"]) for f in foundations.values()]
        paths += [(ENVELOPE, foundations["slab"]["T_outdoor"]), (CAPACITY / STEP, room)]
        heated = (HEATER + sum(g * t for g, t in paths)) / sum(g for g, _ in paths)
        room = min(heated, SET_POINT)
        coldest = min(coldest, room)
        for foundation in foundations.values():
            foundation.step(step * STEP, room)

    for name, foundation in foundations.items():
        print(f"January loss through the {name}: {foundation['E_total'] / 1e9:.2f} GJ")
        foundation.fmu.terminate()
        foundation.fmu.freeInstance()
    print(f"Coldest room temperature: {coldest:.1f} °C")
