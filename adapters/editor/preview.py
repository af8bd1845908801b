"""What the page shows of a case: its figures and pictures, from the engines and the reports."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from basesimp.adapters.assessing import assessed
from basesimp.adapters.engines import SECTION, build_model, engine_named
from basesimp.adapters.formats.site_text import Table, assumed_table
from basesimp.adapters.formats.units import Units
from basesimp.adapters.reports.page import image
from basesimp.adapters.reports.pictures import draw_isotherms, draw_part
from basesimp.adapters.reports.plan_drawing import draw_plan
from basesimp.adapters.reports.scene import plans_of
from basesimp.adapters.reports.sections import Shown, shown_sections
from basesimp.description.case import Case
from basesimp.dynamics.model import Model, Progress
from basesimp.year import DAY

# In s from 1 January, at noon.
DATES = {"1 February": 31.5 * DAY, "1 August": 212.5 * DAY}
_MOST_NUMBERED = 40
_BADGE = {"boxstyle": "circle", "facecolor": "white"}


class View(NamedTuple):
    """Which foundation is drawn, which of its sections, and on which of the `DATES`."""

    foundation: int = 0
    section: int = 0
    date: str = next(iter(DATES))


class Loss(NamedTuple):
    """A year's loss in GJ, and the engine that found it."""

    engine: str
    annual: float


class Figures(NamedTuple):
    """The figures that the preview shows.

    `annual` is the year's loss in GJ. `ends` is its range over the keys that are not stated.
    """

    annual: float
    ends: tuple[float, float] | None
    assumed: Table
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Preview:
    """A case solved by an engine that is quick enough to follow the typing."""

    case: Case
    model: Model
    view: View
    sections: list[Shown]

    @classmethod
    def of(cls, case: Case, view: View, progress: Progress | None = None) -> "Preview":
        """Solve the case for a preview, with `2d` in place of the slower solvers."""
        case = replace(case, engine=engine_named(case.engine).stand_in.name)
        view = view._replace(foundation=min(view.foundation, len(case.foundations) - 1))
        model = build_model(case, progress)
        return cls(case, model, view, _sections(case, model, view))

    @property
    def loss(self) -> Loss:
        return Loss(self.case.engine, self.model.annual_loss().total)

    def pictures(self) -> Iterator[tuple[str, str]]:
        """Yield each picture's name and image when ready. One that cannot be drawn is empty."""
        if not self.sections:
            yield from dict.fromkeys(("isotherms", "section", "plan"), "").items()
            return
        part, fields = self.sections[min(self.view.section, len(self.sections) - 1)]
        units = Units.named(self.case.units)
        yield "isotherms", image(draw_isotherms, part.section(), fields[0], fields, units)
        yield "section", image(draw_part, part, units)
        yield "plan", image(self._draw_plan, units)

    def _draw_plan(self, axes: Axes, units: Units) -> None:
        """Draw the plan, with the numbers by which a side names the foundation's edges."""
        index = self.view.foundation
        plan = next(plan for plan in plans_of(self.case) if index in plan.floors)
        draw_plan(axes, self.case, plan, units)
        for number, edge in enumerate(self.case.foundations[index].edges[:_MOST_NUMBERED], 1):
            x, y = np.average(edge, axis=0, weights=(4, 1))
            axes.text(x, y, str(number), ha="center", va="center", fontsize=8, bbox=_BADGE)


def _sections(case: Case, model: Model, view: View) -> list[Shown]:
    """List the sections of the foundation on show.

    Shape factors alone have none. The correlations have no isotherms, so `2d` gives them.
    """
    if any(foundation.shape_factors for foundation in case.foundations):
        return []
    solved = replace(case, engine=SECTION.name)
    return list(shown_sections(solved, model, [view.foundation], [DATES[view.date]]))


def figures_of(case: Case, model: Model, progress: Progress | None = None) -> Figures:
    model = assessed(case, model, progress)
    assert model.assessment
    annual = model.annual_loss().total
    ends = [loss for one in model.assessment.assumed for loss in one.annual]
    return Figures(
        annual,
        (min(annual, *ends), max(annual, *ends)) if ends else None,
        assumed_table(model.assessment, Units.named(case.units)),
        tuple(map(str, model.warnings)),
    )
