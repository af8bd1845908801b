"""Loss beside HOT2000's.

Differences from the results stored in 45 audited houses in London, Ontario, with London's CWEC2020
weather. Below grade is October–April. Above grade is the year, with pony walls; ours includes the
area of windows and doors as wall. `3d` is at `coarse`. [Imports](imports.md) explains the largest.
The houses are NRCan's Housing Archetypes, under the Open Government Licence – Canada.
"""

import numpy as np
from hot2000_results import differences
from measuring import NO_DATA, Figure, reference_data


def figures():
    if not (data := reference_data()):
        yield NO_DATA
        return
    weather = next(data.glob("weather/*.epw"))
    for engine in ("basesimp", "2d", "3d", "field"):
        resolution = "coarse" if engine == "3d" else "normal"
        parts = differences(data / "hot2000" / "london", weather, engine, resolution)
        for part, found in zip(("below", "above"), parts, strict=True):
            median, ninth = np.percentile(np.abs(found), [50, 90])
            targets = (
                (8, 18)
                if (part, engine) in [("below", "basesimp"), ("below", "2d")]
                else (None, None)
            )
            title, bias = f"`{engine}`, {part} grade", f"bias {np.median(found):+.1f} %"
            yield Figure(f"{title}, median", median, "%", targets[0], bias)
            yield Figure(f"{title}, nine in ten", ninth, "%", targets[1])
