"""A week with a night setback, in FMPy or PyFMI: python any_host.py FILE.fmu [fmpy|pyfmi]"""

import sys

from basesimp.adapters import simulate_fmu

path, host = [*sys.argv[1:], "fmpy"][:2]
day = [16.0] * 6 + [20.0] * 16 + [16.0] * 2
week = simulate_fmu(path, host=host, stop=7 * 86400, inputs={"T_basement": day * 7})
print(f"{week['E_total'][-1] / 1e9:.3f} GJ, peak {week['Q_total'].max():.0f} W")
