"""Loss beside HOT2000's.

Differences from the results stored in audited houses, for October–April with the weather of London,
Ontario, or Vancouver. For basements, the loss below grade is compared over those months, and the
loss above grade, with pony walls, over the year. `3d` is at `coarse`, and the rest at the defaults.
The import rules were chosen with these houses in view.
[Imports](imports.md#where-we-differ-from-hot2000) explains the largest differences. The houses are
NRCan's Housing Archetypes, under the Open Government Licence – Canada.
"""

import numpy as np
from measuring import NO_DATA, Figure, reference_data

from tests.helpers.hot2000_results import differences


def median(title, found, target=None):
    note = f"bias {np.median(found):+.1f} %, worst {max(found, key=abs):+.0f} %"
    return Figure(f"{title}, median", np.median(np.abs(found)), "%", target, note)


def far_off(title, found, target):
    return Figure(f"{title}, over 25 % off", 100 * np.mean(np.abs(found) > 25), "%", target)


def figures():
    if not (data := reference_data()):
        yield NO_DATA
        return
    vancouver, london = sorted(data.glob("weather/*.epw"))
    for engine in ("basesimp", "2d", "3d"):
        resolution = "coarse" if engine == "3d" else "normal"
        found = differences(data / "hot2000" / "london", london, engine, resolution)
        title, is_default = f"45 London basements, `{engine}`", engine == "basesimp"
        yield median(f"{title}, below grade", found.season, None if engine == "3d" else 8)
        yield median(f"{title}, above grade", found.above_grade, 10 if is_default else None)
        yield far_off(title, found.season, 2 if is_default else None)
    houses = data / "houses"
    yield median("20 slabs", differences(houses / "slabs", vancouver, kind="Slab").season, 8)
    found = differences(houses / "crawl-spaces", london, kind="Crawlspace")
    yield median("20 crawl spaces", found.season, 20)
    found = differences(houses / "vancouver-basements", vancouver)
    yield far_off("30 Vancouver basements", found.season, 10)
    plain = found.season[~found.is_radiant]
    yield median(f"The {plain.size} of them without radiant floors", plain)
    yield far_off(f"The {plain.size} of them without radiant floors", plain, None)
