"""The Modelica component in a zone of the Buildings library.

`examples/BuildingsZone.mo` runs for a year in OpenModelica, with the `2d` ground. Each processor
time is divided by that of the same zone without a ground, with the default solver. Translation is
all that comes before the simulation, with the C compiler's share.
"""

import os
from pathlib import Path

from measuring import Figure, scratch

from basesimp.adapters import export, read_case
from tests.helpers import openmodelica
from tests.helpers.openmodelica import literal, omc, results, simulate
from tests.helpers.support import EXAMPLES, execute

WEATHER = "Buildings*/Resources/weatherdata/USA_IL_Chicago-OHare.Intl.AP.725300_TMY3.mos"
GROUNDS = {"ByAir": ("AirGround", "air"), "BySurfaces": ("SurfaceGround", "surfaces")}


def processor_seconds(action):
    """Of the programs that it runs. OpenModelica compiles on several cores."""
    before = sum(os.times()[2:4])
    action()
    return sum(os.times()[2:4]) - before


def figures():
    libraries = os.environ.get("OPENMODELICALIBRARY")
    if not (openmodelica.IS_INSTALLED and libraries):
        yield Figure(
            "Not run", None, detail="It needs `omc`, and Buildings in `OPENMODELICALIBRARY`"
        )
        return
    folder, weather = scratch(), next(Path(libraries).resolve().glob(WEATHER))
    case = read_case(EXAMPLES / "basement.toml", engine="2d", weather=weather)
    files = [EXAMPLES / "BuildingsZone.mo"]
    for name, ports in GROUNDS.values():
        files.append(export(case, folder / f"{name}.mo", ports=ports, outdoor_input=True).path)

    loading = ["loadModel(Buildings)", *(f"loadFile({literal(path)})" for path in files)]
    loaded = processor_seconds(lambda: omc(folder, *loading))

    def times(model):
        """The s of translation and of simulation."""
        year = f"model Year = BuildingsZone.{model}(weatherFile = {literal(weather)});"
        command = simulate("Year", ["ground.E_total"], stopTime=31536000, numberOfIntervals=8760)
        building = f"loadString({literal(year)})", command.replace("simulate", "buildModel")
        (folder / "Year").unlink(missing_ok=True)
        translation = processor_seconds(lambda: omc(folder, *loading, *building)) - loaded
        return translation, processor_seconds(lambda: execute(folder / "Year", cwd=folder))

    alone = times("Alone")
    for model, (_, ports) in GROUNDS.items():
        coupled, loss = times(model), results(folder, "Year")["ground.E_total"][-1] / 1e9
        for step, target, ours, own in zip(
            ("Translation", "Simulation"), (1.5, 3), coupled, alone, strict=True
        ):
            detail = f"{ours:.1f} s for {own:.1f} s; the year loses {loss:.1f} GJ"
            yield Figure(f"{step}, with `--ports {ports}`", ours / own, "times", target, detail)
