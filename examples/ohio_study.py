"""The Ohio basement of Bhardwaj (1984): its wall beside the measurements and the ASHRAE hand
method, and then the thesis's parametric study.
"""

from pathlib import Path

import numpy as np

from basesimp.adapters import read_case, run, validate

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
HOURS = 24 * np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MEASURED = (16.03, 17.13, 17.51, 17.32, 11.29, 5.46, 8.42, 5.08, 4.13, 5.08, 11.86, 17.7)

case = read_case(Path(__file__).with_name("ohio.toml"))
foundation, result = case.foundations[0], run(case)


def monthly(hourly):
    return np.add.reduceat(hourly, HOURS.cumsum() - HOURS) / HOURS


def boileau_latta():
    """W/m²K. Heat from depth z takes a quarter circle to the surface, in the steady state."""
    (wall,) = foundation.construction.wall
    soil, outside = np.array(case.soil.conductivity), np.array(case.films.outside)
    resistance = 1 / case.films.wall + wall.thickness / wall.conductivity + 1 / outside
    deepest = np.pi * foundation.depth / (2 * soil)
    return np.log(1 + deepest / resistance) / deepest


field = monthly(result.hourly["Q_wall"]) / (foundation.depth * foundation.whole_perimeter)
by_hand = boileau_latta() * monthly(result.hourly["T_basement"] - result.hourly["T_outdoor"])
print("Wall, W/m²  measured  field  Boileau–Latta")
for row in zip(MONTHS, MEASURED, field, by_hand, strict=True):
    print("{:10} {:9.1f} {:6.1f} {:14.1f}".format(*row))

print("\nChange in October–April loss")
for check in validate(["ohio"]):
    if check.case != "measured":
        wall = f"wall {check.value:+.0f} %; thesis {check.reference:+.0f} %"
        print(f"{check.case:32} {wall:26} {check.note}")
