"""The validation suites. Every value is computed afresh."""

from collections.abc import Sequence
from importlib import import_module

from basesimp.errors import check_choice
from basesimp.model import Progress

from .check import Check

__all__ = ["SUITES", "Check", "cells", "markdown_page", "validate"]

SUITES = ("bestest", "iso10211", "numerics", "corners", "systems", "field", "ohio")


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


def cells(check: Check) -> list[str]:
    """Case, quantity, value, reference, tolerance and verdict, as text."""
    numbers = (check.value, check.reference, check.tolerance)
    texts = ["" if n is None else f"{n:.0f}" if abs(n) >= 1000 else f"{n:.4g}" for n in numbers]
    return [check.case, check.quantity, *texts, "pass" if check.passed else "MISS"]


def markdown_page(checks: Sequence[Check]) -> str:
    """docs/validation.md. Each suite is introduced by its own docstring."""
    lines = [
        "# Validation",
        "",
        "Written by `basesimp validate --markdown docs/validation.md`.",
    ]
    for suite in dict.fromkeys(check.suite for check in checks):
        lines += ["", f"## {suite}", "", str(import_module(f"{__name__}.{suite}").__doc__)]
        lines += ["| Case | Quantity | Value | Reference | Tolerance | Verdict | Note |"]
        lines += ["|---|---|--:|--:|--:|---|---|"]
        lines += [f"| {' | '.join([*cells(c), c.note])} |" for c in checks if c.suite == suite]
    return "\n".join(lines) + "\n"
