"""What a night setback saves, with the basement as an FMU in FMPy.

python examples/night_setback.py [ENGINE]
"""

import sys
import tempfile
from pathlib import Path

import fmpy
import numpy as np

from basesimp.adapters import export, read_case

HOUR = 3600
engine = sys.argv[1] if len(sys.argv) > 1 else "basesimp"
case = read_case(Path(__file__).with_name("basement.toml"), engine=engine)


def january_loss(fmu, night_temperature):
    """GJ, at 20 °C from 06:00 to 22:00."""
    hours = np.arange(31 * 24)
    temperatures = np.where((hours % 24 >= 6) & (hours % 24 < 22), 20.0, night_temperature)
    # FMPy interpolates its inputs. Two rows at one time make a step.
    signal = np.zeros(2 * hours.size, dtype=[("time", float), ("T_basement", float)])
    signal["time"] = HOUR * np.column_stack([hours, hours + 1]).ravel()
    signal["T_basement"] = temperatures.repeat(2)
    result = fmpy.simulate_fmu(fmu, stop_time=hours.size * HOUR, output_interval=HOUR, input=signal)
    return result["E_total"][-1] / 1e9


with tempfile.TemporaryDirectory() as folder:
    fmu = str(export(case, Path(folder) / "basement.fmu").path)
    steady, setback = january_loss(fmu, 20.0), january_loss(fmu, 16.0)

print(f"January at 20 °C: {steady:.3f} GJ")
print(f"With 16 °C at night: {setback:.3f} GJ, {1 - setback / steady:.1%} less")
