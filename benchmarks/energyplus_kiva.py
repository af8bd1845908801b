"""`--ground kiva` beside Kiva itself, and both ground surfaces beside measured soil.

With no arguments it prints the rows of docs/hosts/energyplus.md that need no other files. For more
models, give each one's IDF and then its EPW file. Each runs for YEARS years, on Kiva and
coupled.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

from basesimp.adapters import couple_energyplus_model, read_case
from basesimp.adapters.hosts.energyplus.model.contact import Contact
from basesimp.adapters.hosts.energyplus.model.idf_file import read_model
from basesimp.adapters.validation.check import DATA, rms
from basesimp.tables import table_rows
from basesimp.year import MONTH_DAYS
from tests.helpers import energyplus_models as models

YEARS = 3
HEATING = "Zone Air System Sensible Heating Energy"
CONDUCTION = "Surface Inside Face Conduction Heat Transfer Energy"
# In km: how far a station may be from the weather file that stands for it.
NEAR = 200


def yearly(series, title):
    """Each year's kWh."""
    months = sum(values for (_, name), values in series.items() if name == title.upper())
    return months.reshape(YEARS, 12).sum(axis=1) / 3.6e6


def beside_kiva(path, weather):
    text = path.read_text(errors="replace") + f"\nOutput:Variable,*,{HEATING},Monthly;\n"
    faces = Contact.of(read_model(path)).on_kiva
    asked = "".join(f"Output:Variable,{face.name},{CONDUCTION},Monthly;\n" for face in faces)
    with tempfile.TemporaryDirectory() as scratch:
        model = Path(scratch) / "in.idf"
        text = models.with_period(text, f"1,1,2013,12,31,{2012 + YEARS}")
        model.write_text(text + asked)
        theirs = models.outputs(models.simulate(model, weather))
        model.write_text(text)
        coupling = couple_energyplus_model(
            model, weather, model.with_name("out"), ground="kiva", outputs="monthly"
        )
        ours = models.outputs(models.simulate(coupling.idf, weather))
    lost = models.ground_loss(ours).reshape(YEARS, 12) @ MONTH_DAYS * 24 / 1000
    losses = list(zip(-yearly(theirs, CONDUCTION), lost, strict=True))
    pairs = losses[0], losses[-1], (yearly(theirs, HEATING)[-1], yearly(ours, HEATING)[-1])
    cells = (f"{a:,.0f} | {100 * (b / a - 1):+.0f} %" for a, b in pairs)
    return f"| {path.stem} | {' | '.join(cells)} |"


def beside_stations():
    """How much warmer than the air each surface is, less the same at the nearest station."""
    rows = table_rows(DATA / "ground-measured.csv")
    places = np.radians([[float(row["lat"]), float(row["lon"])] for row in rows])
    folders = {models.CHICAGO.parent, *(own.parent for _, own in models.doe_models().values())}
    files = {path.name: path for folder in folders for path in folder.glob("*.epw")}
    errors = {"stations": [], "kiva": []}
    for path in files.values():
        north, east = np.radians(np.array(path.read_text("latin-1")[:300].split(",")[6:8], float))
        distances = 6371 * np.hypot(places[:, 0] - north, (places[:, 1] - east) * np.cos(north))
        station = rows[distances.argmin()]
        for ground, found in errors.items() if distances.min() <= NEAR else ():
            example = Path(__file__).parents[1] / "examples" / "basement.toml"
            climate = read_case(example, weather=path, ground=ground).climate
            measured = float(station["soil5_mean"]) - float(station["air_mean"])
            found.append(climate.ground.mean - climate.mean_air - measured)
    for ground, own in errors.items():
        figures = f"{np.mean(own):+.1f} | {rms(own):.1f} | {max(own, key=abs):+.1f}"
        yield f"| {ground}, {len(own)} sites | {figures} |"


if __name__ == "__main__":
    given = list(map(Path, sys.argv[1:]))
    faults = [(path, models.CHICAGO) for path in sorted(models.FAULTS.glob("kiva-defaults-*"))]
    for pair in list(zip(given[::2], given[1::2], strict=True)) or faults:
        print(beside_kiva(*pair), flush=True)
    if not given:
        print(*beside_stations(), sep="\n")
