"""How near the first January's ground loss is to the fifth's, with and without --settle.

Name the models to run: files of tests/files/faults/energyplus without their suffix, or DOE's
buildings as in doe_buildings.py. By default it runs all that docs/hosts/energyplus.md lists, and
prints that page's rows. Both Januaries are those of 2017, so that their weekdays are the same.
"""

import re
import sys
import tempfile
from pathlib import Path

from basesimp.adapters import couple_energyplus_model, read_case
from tests.helpers import energyplus_models as models

DOE = ("ASHRAE901_Warehouse_STD2019_Denver", "ASHRAE901_SchoolSecondary_STD2019_Denver")
FIRST, FIFTH = "1,1,2017,1,31,2017", "1,1,2013,1,31,2017"


def january(coupled, weather, period):
    """The last one's mean W."""
    coupled.write_text(models.with_period(coupled.read_text(encoding="utf-8"), period), "utf-8")
    return models.ground_loss(models.outputs(models.simulate(coupled, weather)))[-1]


def row(name, path, weather):
    with tempfile.TemporaryDirectory() as scratch:
        model, folder = Path(scratch) / "model.idf", Path(scratch) / "coupled"
        text = re.sub("!.*", "", path.read_text(errors="replace"))
        model.write_text(re.sub(r"(?mi)^\s*Output:[^;]*;", "", text), encoding="utf-8")
        firsts = []
        for settle in (False, True):
            coupling = couple_energyplus_model(
                model, weather, folder, engine="2d", outputs="monthly", settle=settle
            )
            firsts.append(january(coupling.idf, weather, FIRST))
        fifth = january(coupling.idf, weather, FIFTH)
        area = sum(one.floor_area for one in read_case(coupling.case).foundations)
    cells = (f"{100 * (w / fifth - 1):+.1f} %, {(w - fifth) / area:+.2f} W/m²" for w in firsts)
    return f"| {name} | {fifth / area:.2f} | {' | '.join(cells)} |"


if __name__ == "__main__":
    faults = {path.stem: (path, models.CHICAGO) for path in sorted(models.FAULTS.glob("*.idf"))}
    known = faults | models.doe_models()
    for name in sys.argv[1:] or [name for name in (*faults, *DOE) if name in known]:
        print(row(name, *known[name]), flush=True)
