"""How sure a result is: its site, what was assumed of that, and a second opinion."""

import copy
from collections.abc import Collection
from dataclasses import replace

from basesimp.adapters.engines import build_model, engine_named
from basesimp.adapters.formats.site_text import assessment_in_words
from basesimp.adapters.notebook import shows_progress
from basesimp.description.case import Case
from basesimp.dynamics.assessment import Assessment
from basesimp.dynamics.model import Model, Progress
from basesimp.dynamics.result import Result
from basesimp.notices import merged

from .cross_checks import groundwater_warnings, period_warnings, solver_warnings
from .ranges import WhatIf, assumptions, water_table_of

__all__ = ["assessed", "assessment_of", "result_of", "run"]


@shows_progress
def run(case: Case, progress: Progress | None = None) -> Result:
    """The case's settled, typical year: monthly losses in GJ, and hourly values in W and °C.

    The result has its `assessment`, and the years of the case's `period` where it gives one.
    `build_model(case).run()` is the same year without those.
    """
    return result_of(case, assessed(case, build_model(case, progress), progress), progress)


def result_of(case: Case, model: Model, progress: Progress | None = None) -> Result:
    """The typical year of the case's model, with the case's period."""
    if progress:
        progress("Running the year", 0)
    result, case = model.run(), engine_named(case.engine).prepared(case)
    warnings = period_warnings(case, model, result)
    period = model.run_period(case, progress) if case.period.is_given else None
    return replace(result, warnings=(*result.warnings, *warnings), period=period)


@shows_progress
def assessed(case: Case, model: Model, progress: Progress | None = None) -> Model:
    """The case's model with its `assessment`, and with the warnings that arise from it."""
    if model.assessment:
        return model
    if progress:
        progress("Weighing the assumptions", 0)
    what_if = WhatIf(case, model)
    found = replace(
        assessment_of(what_if), frost=what_if.engine.design_frost(what_if.case, progress)
    )
    warnings = [*solver_warnings(case, what_if), *groundwater_warnings(what_if, found.assumed)]
    # A copy keeps what the model has already computed, such as the field's periodic year.
    model = copy.copy(model)
    vars(model).update(
        assessment=replace(found, in_words=tuple(assessment_in_words(found))),
        warnings=(*model.warnings, *merged(warnings)),
    )
    return model


def assessment_of(what_if: WhatIf, guessed: Collection[str] = ()) -> Assessment:
    """The keys in `guessed` have a value in the case, but get a range as if they had none."""
    case, assumed = what_if.case, assumptions(what_if, guessed)
    soil = case.soil if what_if.has_soil else None
    return Assessment(soil, water_table_of(what_if), case.surface, case.climate.ground, assumed)
