"""From a case to its model or its year, by the engine that it names."""

from collections.abc import Callable

from basesimp.case import Case
from basesimp.correlation_engine import correlation_model
from basesimp.model import Model
from basesimp.result import Result

# Told what is being done and how much of it is finished, from 0 to 1.
Progress = Callable[[str, float], None]


def build_model(case: Case, progress: Progress | None = None) -> Model:
    """Solve the case once, for stepping or export."""
    return correlation_model(case)


def run(case: Case, progress: Progress | None = None) -> Result:
    """The case's periodic year."""
    return build_model(case, progress).run()
