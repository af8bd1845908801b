"""The `field` engine against the basement that McBride measured in Columbus, Ohio, and against
the parametric study of it by Bhardwaj (1984). The case is `examples/ohio.toml`.

Our wall loses more than was measured in early winter and less in summer. The thesis, from the
same stated inputs, is within 0.9 W/m² RMS of the measurements. Neither a misprinted sign in its
Fourier series nor its short warm-up explains the gap. Our error falls to about 2 W/m² if the top
0.3 m of the wall, where the swing is largest, is left out: McBride derived his losses from a few
probes on the wall, and the thesis does not say how it averaged. Its hand estimate for February also
implies a temperature difference of 18 K, where its printed series give 15 K.

A variant's figure is its change in October–April loss. Only its sign is checked against
the thesis's. The floor's loss is a small difference of large flows, and is shown in the note.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from basesimp.adapters.engines import build_model
from basesimp.adapters.formats.case_file import read_case
from basesimp.description.case import Case
from basesimp.description.construction import WallInsulation
from basesimp.description.schedule import FourierSeries
from basesimp.description.site import Paving, Surface
from basesimp.year import HEATING_SEASON, monthly_means

from .check import DATA, Check, rms

# W/m² of wall below grade, from January: the thesis's Table 2.
MEASURED = np.array([16.03, 17.13, 17.51, 17.32, 11.29, 5.46, 8.42, 5.08, 4.13, 5.08, 11.86, 17.7])
_SNOW_INCHES = (5.746, 5.714, 2.069, 0, 0, 0, 0, 0, 0, 0, 0.102, 0.523)
_ASPHALT_SOL_AIR = FourierSeries(16.3224, (16.7181, 1.401, 0.6967), (3.3961, 0.1725, -1.1878), 183)
_FOAM_THICKNESS, _FOAM_CONDUCTIVITY = 0.0508, 0.0274


def checks() -> Iterator[Check]:
    case = read_case(DATA / "ohio.toml")
    foundation, base = case.foundations[0], build_model(case).run()
    _, depth = foundation.height_and_depth(is_slab=False)
    wall = monthly_means(base.hourly["Q_wall"]) / (depth * foundation.whole_perimeter)
    labels = ("ohio", "measured", "yearly wall loss, W/m²")
    yield Check.near(labels, wall.mean(), MEASURED.mean(), 0.05 * MEASURED.mean())
    shares = wall / MEASURED - 1
    months = f"months from {shares.min():+.0%} to {shares.max():+.0%}"
    labels = ("ohio", "measured", "monthly RMS error, W/m²")
    yield Check.near(labels, rms(wall - MEASURED), 0, 3, months)
    for name, (variant, thesis_wall, thesis_floor) in _variants(case).items():
        changed = build_model(variant).run().monthly_by_surface
        wall_change, floor_change = (
            100 * float(changed[name][HEATING_SEASON].sum() / before[HEATING_SEASON].sum() - 1)
            for name, before in base.monthly_by_surface.items()
        )
        note = f"floor {floor_change:+.0f} %; thesis {thesis_floor:+.0f} %"
        agrees = wall_change * thesis_wall > 0
        yield Check("ohio", name, "wall, %", wall_change, thesis_wall, None, agrees, note)


def _variants(case: Case) -> dict[str, tuple[Case, float, float]]:
    """Each with the thesis's change in wall and floor loss, in %."""
    foundation = case.foundations[0]
    height, depth = foundation.height_and_depth(is_slab=False)

    def soil(**changes: Any) -> Case:
        return replace(case, soil=replace(case.soil, **changes))

    def covered(**cover: Any) -> Case:
        return replace(case, surface=Surface(**cover))

    def insulated(to_depth: float | None) -> Case:
        foam = WallInsulation(_FOAM_THICKNESS / _FOAM_CONDUCTIVITY, _FOAM_THICKNESS, None, to_depth)
        built = foundation.construction and replace(
            foundation.construction, exterior_insulation=foam
        )
        return replace(case, foundations=(replace(foundation, construction=built),))

    snow = tuple(0.0254 * inches for inches in _SNOW_INCHES)
    asphalt = Paving(thickness=0.1016, sol_air=_ASPHALT_SOL_AIR.hourly())
    return {
        "conductivity 0.69": (soil(conductivity=0.69), -24, -54),
        "conductivity 2.42": (soil(conductivity=2.42), 6, 62),
        "neighbour at 6 m": (soil(neighbour_distance=6.0), -3, -20),
        "neighbour at 3 m": (soil(neighbour_distance=3.0), -8, -42),
        "water table 4 m below the floor": (soil(water_table=depth + 0.203 + 4), 1, 19),
        "water table 1 m below the floor": (soil(water_table=depth + 0.203 + 1), 6, 150),
        "snow": (covered(snow_depth=snow, snow_conductivity=0.598), -11, -2),
        "asphalt": (covered(paving=asphalt), -19, -9),
        "exterior insulation, full": (insulated(None), -75, 5),
        "exterior insulation, top half": (insulated(depth - height / 2), -56, 0),
        "basement held at 22 °C": (replace(case, indoor=22.0), 11, 27),
    }
