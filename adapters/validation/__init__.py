"""The validation suites. Every value is computed afresh."""

from collections.abc import Sequence
from importlib import import_module

from basesimp.adapters.notebook import shows_progress
from basesimp.dynamics.model import Progress
from basesimp.errors import check_choice

from .check import Check

__all__ = ["SUITES", "Check", "validate"]

SUITES = (
    *("bestest", "iso10211", "numerics", "plans", "rooms"),
    *("ground", "following", "climates", "corners", "systems", "field", "frost", "ohio", "rating"),
)


@shows_progress
def validate(suites: Sequence[str] = (), progress: Progress | None = None) -> list[Check]:
    """Run the named suites, or all of them."""
    for suite in suites:
        check_choice("suite", suite, SUITES)
    checks = []
    for done, suite in enumerate(chosen := suites or SUITES):
        for check in import_module(f"{__name__}.{suite}").checks():
            checks.append(check)
            if progress:
                progress(f"{suite}: {check.case}", done / len(chosen))
    return checks
