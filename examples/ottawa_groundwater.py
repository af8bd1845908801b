"""Three ways to model groundwater 0.5 m under a floor, from Bhardwaj (1984), Chapter V.

ottawa.toml says which dimensions are assumed.
"""

from dataclasses import replace
from pathlib import Path

import numpy as np

from basesimp import SoilLayer
from basesimp.adapters import read_case, run

case = read_case(Path(__file__).with_name("ottawa.toml"))
foundation = case.foundations[0]
under_floor = foundation.depth + 0.1
moist = SoilLayer(under_floor, conductivity=1.56, density=1400, specific_heat=1756)
saturated = SoilLayer(under_floor + 0.5, conductivity=2.135, density=1650, specific_heat=2062)

# Measured 0.5 m under the middle of the floor.
angles = np.outer(2 * np.pi * (np.arange(1, 8761) / 24 + 169) / 365, [1, 2, 3])
measured = 18.61 + np.cos(angles) @ [0.3175, -0.1003, 0.461]
measured += np.sin(angles) @ [0.9095, 0.1329, -0.1063]

soils = {
    "1: no groundwater": case.soil,
    "2: flowing, at the measured temperature": replace(
        case.soil, layers=(moist,), water_table=under_floor + 0.5, water_table_temperature=measured
    ),
    "3: still, as wet soil": replace(case.soil, layers=(moist, saturated)),
}
print(f"{'Yearly mean loss, W/m²':40} wall  floor")
for name, soil in soils.items():
    hourly = run(replace(case, soil=soil)).hourly
    wall = hourly["Q_wall"].mean() / (foundation.depth * foundation.whole_perimeter)
    # Without corners the section's floor, from its centre to the wall, runs all round.
    floor = hourly["Q_floor"].mean() / ((foundation.width / 2 - 0.265) * foundation.whole_perimeter)
    print(f"{name:40} {wall:4.1f} {floor:6.1f}")
