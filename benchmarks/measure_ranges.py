"""The ranges of what is not stated.

Each is the time that `run` spends on the ranges of a one-room case that states no soil, with the
store off.
"""

from dataclasses import replace

from measuring import in_kiva_years, seconds

from basesimp import Soil, Surface
from basesimp.adapters import build_model
from basesimp.adapters.assessing.ranges import WhatIf, assumptions
from tests.helpers.support import FREEZING, SNOW, case_of


def figures():
    snowy = case_of(engine="field", surface=Surface(snow_depth=SNOW))
    cases = {f"`{name}`": case_of(engine=name) for name in ("basesimp", "2d", "3d", "field")}
    cases["`field`, with snow"] = snowy
    cases["`field`, with snow and freezing"] = replace(snowy, soil=Soil(freezing=FREEZING))
    for title, case in cases.items():
        yield in_kiva_years(title, _seconds_for(case), 0.5)


def _seconds_for(case):
    model = build_model(case)
    return seconds(lambda: assumptions(WhatIf(case, model)))
