"""A sweep.

The basement in `2d`, over 40 soils and 25 insulation values, so that each variant has a ground of
its own. The store is off, and the time includes starting the workers. Memory is one process's.
"""

import numpy as np
from measuring import Figure, in_kiva_years, in_new_process, seconds

from basesimp.adapters import read_case, sweep
from tests.helpers.support import CHICAGO, EXAMPLES

MEMORY = """
import numpy as np
from basesimp.adapters import read_case, sweep
case = read_case({case!r}, engine="2d")
soils, sheets = np.linspace(0.5, 2.5, {soils}), np.linspace(1, 7, 25)
sweep(case, {{"soil.conductivity": soils, "foundation.rsi": sheets}}, jobs=1)
print(peak())
"""


def figures():
    path = EXAMPLES / "basement.toml"
    case = read_case(path, engine="2d", weather=CHICAGO)
    soils, sheets = np.linspace(0.5, 2.5, 40), np.linspace(1, 7, 25)

    def swept(values):
        assert (sweep(case, values, jobs=2).status == "ok").all()

    grounds = seconds(lambda: swept({"soil.conductivity": soils, "foundation.rsi": sheets}), 1)
    yield in_kiva_years("1,000 grounds on two cores", grounds, 20)
    loads = seconds(lambda: swept({"soil.conductivity": soils, "indoor": 15 + sheets}), 1)
    yield in_kiva_years("40 grounds, each under 25 indoor temperatures", loads, None)
    (few,), (many,) = (in_new_process(MEMORY.format(case=str(path), soils=n)) for n in (4, 40))
    title = "Peak memory at 1,000 variants, over that at 100"
    yield Figure(title, many / few, "×", 1.05, f"{many:.0f} MB")
