"""A mild winter and a cold one, fed day by day to one FMU in FMPy.

python examples/two_winters.py [PICTURE]
"""

import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

import fmpy
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.dates import DateFormatter

from basesimp.adapters import export, read_case

DAY = 86400
# By the year in which each begins. A winter runs from October to April.
WINTERS = {2011: "mild", 2013: "cold"}
WINTER_DAYS = 212

case = read_case(Path(__file__).with_name("northgate.toml"))
record = case.period.weather
air = record.air.reshape(-1, 24).mean(axis=1)

# FMPy interpolates its inputs. Two rows at one time make a step.
signal = np.zeros(2 * air.size, dtype=[("time", float), ("T_outdoor", float)])
signal["time"] = DAY * (np.arange(1, signal.size + 1) // 2)
signal["T_outdoor"] = air.repeat(2)
with tempfile.TemporaryDirectory() as folder:
    fmu = export(case, Path(folder) / "basement.fmu", runtime="native", outdoor_input=True).path
    # The whole record runs, so that each winter finds the ground as the years before left it.
    result = fmpy.simulate_fmu(fmu, stop_time=air.size * DAY, output_interval=DAY, input=signal)

figure, (temperatures, losses) = plt.subplots(2, figsize=(8, 6), sharex=True, layout="constrained")
dates = [datetime(2001, 10, 1) + timedelta(days) for days in range(WINTER_DAYS)]
for (year, kind), colour in zip(WINTERS.items(), ("tab:orange", "tab:blue"), strict=True):
    first = (datetime(year, 10, 1) - record.start).days
    winter, name = result[first : first + WINTER_DAYS + 1], f"{year}–{(year + 1) % 100}, {kind}"
    temperatures.plot(dates, air[first:][:WINTER_DAYS], colour, alpha=0.3, label=f"air, {name}")
    temperatures.plot(dates, winter["T_ground_surface"][1:], colour, label="ground surface")
    losses.plot(dates, np.diff(winter["E_total"]) / DAY, colour, label=name)
    print(f"{name}: {np.ptp(winter['E_total']) / 1e9:.2f} GJ from October to April")
temperatures.set_ylabel("°C")
temperatures.legend(ncols=2, frameon=False)
losses.set_ylabel("The basement's heat loss, W")
losses.legend(frameon=False)
losses.xaxis.set_major_formatter(DateFormatter("%b"))
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "two_winters.png", dpi=110)
