"""Each foundation's shape factors, from the grids that hold it and the paths that pass them by."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

from basesimp.correlations.engine import above_grade_with_framing
from basesimp.description.site import Films
from basesimp.dynamics.conductances import Conductances
from basesimp.dynamics.result import FoundationSummary, weighted_summary
from basesimp.notices import Notice, placed

from .basecalc import basecalc_conductances
from .drawn_foundation import DrawnFoundation
from .solution import Solution


class Totals(NamedTuple):
    """One foundation's summary and notes from its solutions.

    `bypass` is what no face of a grid passes: a pony wall, openings and BASECALC's corners.
    """

    summary: FoundationSummary
    bypass: Conductances
    notes: list[Notice]


def solutions_by_foundation(
    solved: Sequence[Solution],
) -> list[list[tuple[Solution, DrawnFoundation]]]:
    """Group the solutions by foundation, in the case's order.

    In 2-D, a foundation has a solution for each kind of its sides.
    """
    found: dict[int, list[tuple[Solution, DrawnFoundation]]] = {}
    for one in solved:
        for part in one.problem.parts:
            found.setdefault(part.index, []).append((one, part))
    return [found[index] for index in sorted(found)]


def foundation_totals(own: list[tuple[Solution, DrawnFoundation]], films: Films) -> Totals:
    first = own[0][1]
    gridded = reduce(
        Conductances.plus, (one.admittance.conductances(first.index) for one, _ in own)
    )
    kinds, bypass = first.kinds, Conductances(0.0)
    notes = [note for kind in kinds for note in kind.notes]
    if first.case.solver.corners == "basecalc":
        bypass = bypass.plus(gridded, -1)
        for kind in kinds:
            published, outside = basecalc_conductances(kind)
            bypass, notes = bypass.plus(published, kind.kind.share), notes + outside
    solid, shares = gridded.above_grade + bypass.above_grade, []
    for kind in kinds:
        foundation, is_slab = kind.foundation, kind.construction.is_slab
        framed = above_grade_with_framing(foundation, is_slab, solid, films)
        bypass = bypass.plus(Conductances(framed - solid), kind.kind.share)
        summary = FoundationSummary.of(foundation, kind.system, gridded.shape_factors, is_slab)
        shares.append((kind.kind.share, summary))
    summary = replace(weighted_summary(shares), shape_factors=gridded.plus(bypass).shape_factors)
    return Totals(summary, bypass, placed(first.label, notes))
