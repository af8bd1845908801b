"""A room FMU and a basement FMU, wired together in libcosim with no constant copied between them.

The room takes the basement's G_instant and T_equivalent, and solves that path with its own heat
balance, so the coupling is stable at any step. It needs libcosimpy and a C compiler.

python examples/wired_room.py
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import fmpy
from libcosimpy.CosimExecution import CosimExecution
from libcosimpy.CosimObserver import CosimObserver
from libcosimpy.CosimSlave import CosimLocalSlave

from basesimp.adapters import export, read_case

STEP = 900  # s
HERE = Path(__file__).parent
WIRES = [
    (("room", "T_air"), ("basement", "T_basement")),
    (("basement", "G_instant"), ("room", "G_ground")),
    (("basement", "T_equivalent"), ("room", "T_ground")),
    (("basement", "T_outdoor"), ("room", "T_outdoor")),
]

with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
    folder = Path(scratch)
    case = read_case(HERE / "basement.toml", engine="2d")
    paths = {"basement": export(case, folder / "basement.fmu", runtime="native").path}
    build = [
        sys.executable,
        "-m",
        "pythonfmu",
        "build",
        "-f",
        shutil.copy(HERE / "room_fmu.py", folder),
    ]
    subprocess.run(build, cwd=folder, check=True)
    paths["room"] = folder / "Room.fmu"

    execution = CosimExecution.from_step_size(STEP * 10**9)
    slaves = {name: CosimLocalSlave(str(path), name) for name, path in paths.items()}
    places = {}
    for name, path in paths.items():
        index = execution.add_local_slave(slaves[name])
        for variable in fmpy.read_model_description(path).modelVariables:
            places[name, variable.name] = index, variable.valueReference
    for source, target in WIRES:
        execution.connect_real_variables(*places[source], *places[target])
    observer = CosimObserver.create_last_value()
    execution.add_observer(observer)
    execution.step(31 * 86400 // STEP)

    def last(*variable):
        index, reference = places[variable]
        return observer.last_real_values(index, [reference])[0]

    print(f"January loss through the basement: {last('basement', 'E_total') / 1e9:.2f} GJ")
    print(f"The room ends at {last('room', 'T_air'):.1f} °C")
    # This lets libcosim remove the files that it unpacked.
    observer = execution = slaves = None

# The room's library, from pythonfmu 0.7, frees an object twice at a normal exit and may then crash.
sys.stdout.flush()
os._exit(0)
