"""Rating a foundation.

`rate` on the basement, once its modules are loaded.
"""

from measuring import in_kiva_years, seconds

from basesimp.adapters import rate
from tests.helpers.support import case_of


def figures():
    case = case_of()
    yield in_kiva_years("The section", seconds(lambda: rate(case, corner=False)), 1 / 4)
    yield in_kiva_years("With the 3-D corner", seconds(lambda: rate(case)), None)
