"""The field engine.

Each year is hourly, has monthly soil and snow, and includes finding the periodic start.
"""

from measuring import Figure, in_kiva_years, in_new_process, seconds

from basesimp.adapters import run
from tests.helpers.support import snowy_case

TEN_YEARS = """
from tests.helpers.support import snowy_case
from basesimp.adapters import build_model
stepper = build_model(snowy_case(freezes=True)).stepper()
for year in range(10):
    for day in range(365):
        stepper.inputs["snow_depth"] = (day * 7 + year) % 300 / 1000
        stepper.step(86400.0)
        stepper.outputs()
    print(peak())
"""


def figures():
    for title, freezes, target in (("A year", False, 1), ("A year with freezing", True, 10)):
        case = snowy_case(freezes)
        yield in_kiva_years(title, seconds(lambda case=case: run(case)), target)
    first, *_, last = in_new_process(TEN_YEARS)
    yield Figure(
        "Peak memory after ten years, over that after one",
        last / first,
        "×",
        1.05,
        f"{last:.0f} MB",
    )
