"""Checks as text, for the terminal and the manual."""

from collections.abc import Sequence
from importlib import import_module

from .check import Check


def cells(check: Check) -> list[str]:
    """Write a check's case, quantity, value, reference, tolerance and verdict as text."""
    numbers = (check.value, check.reference, check.tolerance)
    texts = ["" if n is None else f"{n:.0f}" if abs(n) >= 1000 else f"{n:.4g}" for n in numbers]
    verdict = "MISS" if not check.passed else "sign only" if check.tolerance is None else "pass"
    return [check.case, check.quantity, *texts, verdict]


def markdown_page(checks: Sequence[Check]) -> str:
    """Write the text of docs/validation.md. Each suite is introduced by its own docstring."""
    lines = [
        "# Validation",
        "",
        "Written by `basesimp validate --markdown docs/validation.md`.",
    ]
    for suite in dict.fromkeys(check.suite for check in checks):
        lines += ["", f"## {suite}", "", str(import_module(f"{__package__}.{suite}").__doc__)]
        lines += ["| Case | Quantity | Value | Reference | Tolerance | Verdict | Note |"]
        lines += ["|---|---|--:|--:|--:|---|---|"]
        lines += [f"| {' | '.join([*cells(c), c.note])} |" for c in checks if c.suite == suite]
    return "\n".join(lines) + "\n"
