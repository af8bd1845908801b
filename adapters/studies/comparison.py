"""Several results side by side, with what each saves against the first."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from basesimp.adapters.assessing import assessed
from basesimp.adapters.assessing.ranges import WhatIf
from basesimp.adapters.engines import build_model
from basesimp.adapters.formats.site_text import range_in_words
from basesimp.adapters.formats.summary import result_as_dict
from basesimp.adapters.formats.units import SI, Units
from basesimp.adapters.notebook import shows_progress
from basesimp.description.case import Case, check_case
from basesimp.description.period import ONLY_RUN_FOLLOWS
from basesimp.description.site import annual_mean
from basesimp.display import counted, html_table, one_line
from basesimp.dynamics.assessment import Assumption, Setting
from basesimp.dynamics.model import Model, Progress
from basesimp.dynamics.result import Result
from basesimp.errors import InputError, listed, located
from basesimp.notices import merged, placed
from basesimp.year import MONTHS, held_hourly


@dataclass(frozen=True, eq=False)
class Alternative:
    """One case of a comparison. Its savings are in GJ, and positive if it beats the first case.

    `saving_ranges` has each key that both cases leave unsaid, with the saving at its two ends.
    """

    label: str
    case: Case
    model: Model
    result: Result
    annual_saving: float
    heating_season_saving: float
    saving_ranges: tuple[Assumption, ...] = ()

    def __repr__(self) -> str:
        text = f"loses {self.result.annual.total:.2f} GJ a year, and saves {self.annual_saving:.2f}"
        return one_line("Alternative", self.label, text)


@dataclass(frozen=True, eq=False)
class Comparison:
    """Cases side by side. Each of the `alternatives` has its saving against the first."""

    alternatives: tuple[Alternative, ...]
    warnings: tuple[str, ...]

    def __repr__(self) -> str:
        losses = listed([f"{one.result.annual.total:.2f}" for one in self.alternatives])
        text = f"{counted(self.alternatives, 'case')} that lose {losses} GJ a year"
        return one_line("Comparison", "", text, self.warnings)

    def _repr_html_(self) -> str:
        units = Units.named(self.alternatives[0].case.units)
        own = [w for one in self.alternatives for w in placed(one.label, one.result.warnings)]
        warnings = units.warnings([*self.warnings, *merged(own)])
        return html_table("Heat loss and savings", *self.table(units), warnings)

    def as_dict(self) -> dict[str, Any]:
        """Give what `compare --json` prints."""
        cases = [
            {
                "label": one.label,
                "saving_GJ": {
                    "annual": one.annual_saving,
                    "heating_season": one.heating_season_saving,
                },
                "saving_ranges": [
                    {"key": own.key, "range": list(own.range), "annual_GJ": list(own.annual)}
                    for own in one.saving_ranges
                ],
                **result_as_dict(one.result),
            }
            for one in self.alternatives
        ]
        return {"cases": cases, "warnings": list(self.warnings)}

    def table(self, units: Units = SI) -> tuple[list[str], list[list[str]]]:
        """The header, and as text a row for each alternative."""
        months = self.alternatives[0].result.ground.heating_months
        span = f"{MONTHS[months[0]]}–{MONTHS[months[-1]]}"
        header = [units.name("GJ"), "Above", "Below", "Year", "Saving", span, "Saving", "%"]
        header.append(f"Peak, {units.name('W')}")
        first, rows = self.alternatives[0].result.heating_season.total, []
        for one in self.alternatives:
            year, season = one.result.annual, one.result.heating_season.total
            energies = (year.above_grade, year.below_grade, year.total, one.annual_saving)
            texts = [
                units.number(gj, "GJ", 2) for gj in (*energies, season, one.heating_season_saving)
            ]
            share = f"{100 * one.heating_season_saving / first:z.1f}" if first > 0 else ""
            rows.append([one.label, *texts, share, units.number(one.result.peak, "W", 0)])
        return header, rows

    def range_table(self, units: Units = SI) -> tuple[list[str], list[list[str]]]:
        """The header, and as text a row for each alternative and each key that is not stated."""
        header = ["Case", "Not stated", "Could be", f"Then the year's saving, {units.name('GJ')}"]
        return header, [
            [
                one.label,
                own.key,
                range_in_words(own.key, own.range, units),
                " to ".join(units.number(gj, "GJ", 1) for gj in own.annual),
            ]
            for one in self.alternatives
            for own in one.saving_ranges
        ]


@shows_progress
def compare(
    cases: Sequence[Case], labels: Sequence[str] = (), progress: Progress | None = None
) -> Comparison:
    """Run several cases, and find what each saves against the first.

    Args:
        cases: One or more.
        labels: One for each case. By default it is the case's name and engine.
        progress: Told what is being done and how much of it is finished, from 0 to 1.
    """
    if not cases or len(labels) not in (0, len(cases)):
        raise InputError("give at least one case, and one label for each or none")
    labels = labels or _labels_of(cases)
    alternatives: list[Alternative] = []
    for label, case in zip(labels, cases, strict=True):
        with located(label):
            model = assessed(case, build_model(case, progress), progress)
        result = model.run()
        first = alternatives[0].result if alternatives else result
        year = first.annual.total - result.annual.total
        season = first.heating_season.total - result.heating_season.total
        ranges = _saving_ranges(alternatives[0], case, model) if alternatives else ()
        alternatives.append(Alternative(label, case, model, result, year, season, ranges))
    unused = [ONLY_RUN_FOLLOWS] if any(case.period.is_given for case in cases) else []
    return Comparison(tuple(alternatives), (*_unlike(cases), *unused))


def _labels_of(cases: Sequence[Case]) -> list[str]:
    """Label each case by its name and engine. Variants that have both alike are numbered."""
    for case in cases:
        check_case(case)
    labels = [f"{case.name or n} ({case.engine})" for n, case in enumerate(cases, 1)]
    return [f"{n}: {own}" if labels.count(own) > 1 else own for n, own in enumerate(labels, 1)]


def _saving_ranges(first: Alternative, case: Case, model: Model) -> tuple[Assumption, ...]:
    """Find the saving at both ends of each assumption. The ends lie within both cases' ranges."""
    assert first.model.assessment and model.assessment
    theirs, found = {one.key: one for one in first.model.assessment.assumed}, []
    for own in (one for one in model.assessment.assumed if one.key in theirs):
        other = theirs[own.key]
        ends = max(own.range[0], other.range[0]), min(own.range[1], other.range[1])
        try:
            before, after = (
                _losses(first.case, first.model, other, ends),
                _losses(case, model, own, ends),
            )
        except InputError:
            continue
        found.append(replace(own, range=ends, annual=(before[0] - after[0], before[1] - after[1])))
    return tuple(sorted(found, key=lambda one: -abs(one.annual[1] - one.annual[0])))


def _losses(case: Case, model: Model, known: Assumption, ends: Sequence[Setting]) -> list[float]:
    losses = dict(zip(known.range, known.annual, strict=True))
    return [
        losses[end] if end in losses else WhatIf(case, model).at(known.key, end) for end in ends
    ]


def _unlike(cases: Sequence[Case]) -> list[str]:
    """Warn of differences that would be mistaken for a saving."""
    first, *others = cases
    differences = {
        "engine": any(case.engine != first.engine for case in others),
        "climate": any(
            case.climate.ground != first.climate.ground
            or not np.array_equal(case.climate.air, first.climate.air)
            for case in others
        ),
        "surface.boundary": any(c.surface.coupling != first.surface.coupling for c in others),
        "soil": any(_soil(case) != _soil(first) for case in others),
        "indoor temperature": any(_years(case) != _years(first) for case in others),
    }
    return [
        f"the cases differ in {what}, which counts in the savings"
        for what, differs in differences.items()
        if differs
    ]


def _years(case: Case) -> set[bytes]:
    return {held_hourly(year).tobytes() for year in case.temperatures.values()}


def _soil(case: Case) -> tuple[float, float]:
    return annual_mean(case.soil.conductivity), case.soil.water_table
