"""A site plan whose exposed sides are cut wherever their grade or their construction changes."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np

from basesimp.description.foundation import Foundation, FoundationSide
from basesimp.description.sides import SOLID_RISE, level_stretches
from basesimp.description.site_plan import TOUCHING, Side, SitePlan, along_edge

from ..geometry.section import Section
from .drawn_foundation import DrawnFoundation

# A stretch of the plan, the foundation's side that it belongs to, and the shares of that side at
# which it starts and ends.
_Placed = tuple[Side, FoundationSide | None, tuple[float, float]]


def with_variants(
    plan: SitePlan,
    parts: Mapping[int, DrawnFoundation],
    typed: tuple[Foundation, ...],
    width: float | None,
) -> tuple[SitePlan, tuple[Section, ...]]:
    """The plan, and the sections that its sides point to, at the site's levels."""
    sides, variants = [], dict[Section, int]()
    for side, part, slopes in level_sides(plan, parts, typed):
        own = parts[side.foundation]
        if part is not own and (section := part.site_section(width)) != own.section(width):
            # A slope has many steps, and refining the grid at each would double its cells.
            section = replace(section, refines_levels=not slopes)
            side = replace(side, variant=variants.setdefault(section, len(variants)))
        sides.append(side)
    return SitePlan(plan.floors, tuple(sides)), tuple(variants)


def level_sides(
    plan: SitePlan, parts: Mapping[int, DrawnFoundation], typed: tuple[Foundation, ...]
) -> Iterator[tuple[Side, DrawnFoundation, bool]]:
    """Each stretch, how it is built, and whether it is a step of a slope.

    `typed` has the case's foundations with their edges still numbered.
    """
    for side in plan.sides:
        if not (side.is_exposed and typed[side.foundation].sides):
            yield side, parts[side.foundation], False
    for index in (index for index in parts if typed[index].sides):
        part, foundation = parts[index], typed[index]
        place = _by_edges if foundation.sides[0].edges else _by_lengths
        for stretch, own, span in place(foundation, plan.exposed(index)):
            if own is None:
                yield stretch, part, False
                continue
            kinds = level_stretches(foundation, own, part.case.systems, SOLID_RISE)
            for piece, number in _cut(stretch, span, len(kinds)):
                yield piece, DrawnFoundation.of(part.case, index, kinds[number]), len(kinds) > 1


def _by_edges(foundation: Foundation, exposed: list[Side]) -> Iterator[_Placed]:
    by_edge = {number: own for own in foundation.sides for number in own.edges}
    for stretch in exposed:
        yield stretch, by_edge.get(stretch.edge), along_edge(foundation, stretch)


def _by_lengths(foundation: Foundation, exposed: list[Side]) -> Iterator[_Placed]:
    """Lay the sides in turn round the plan, from an edge that is as long as the first."""
    lengths = [own.length or 0.0 for own in foundation.sides]
    exposed = sorted(exposed, key=lambda stretch: stretch.edge)
    first = next((n for n, s in enumerate(exposed) if abs(s.length - lengths[0]) < TOUCHING), 0)
    ends, reached = np.cumsum(lengths), 0.0
    for stretch in exposed[first:] + exposed[:first]:
        for start, end in _spans(reached, reached + stretch.length, ends.tolist()):
            piece = _part_of(
                stretch, (start - reached) / stretch.length, (end - reached) / stretch.length
            )
            if (number := int(np.searchsorted(ends, (start + end) / 2))) == len(ends):
                yield piece, None, (0.0, 1.0)
            else:
                left = (ends[number] - np.array([start, end])) / lengths[number]
                yield piece, foundation.sides[number], (1 - left[0], 1 - left[1])
        reached += stretch.length


def _cut(stretch: Side, span: tuple[float, float], count: int) -> Iterator[tuple[Side, int]]:
    """The stretch's pieces, each with its place among its side's `count` equal parts."""
    first, last = span
    limits = (np.arange(1, count) / count - first) / (last - first) * stretch.length
    for start, end in _spans(0.0, stretch.length, sorted(limits.tolist())):
        share = first + (last - first) * (start + end) / 2 / stretch.length
        piece = _part_of(stretch, start / stretch.length, end / stretch.length)
        yield piece, min(max(int(share * count), 0), count - 1)


def _spans(start: float, end: float, cuts: list[float]) -> Iterator[tuple[float, float]]:
    """Split a span at `cuts`, except where that would leave a sliver."""
    kept = [start]
    for cut in cuts:
        if kept[-1] + 3 * TOUCHING < cut < end - 3 * TOUCHING:
            kept.append(cut)
    return pairwise([*kept, end])


def _part_of(side: Side, start: float, end: float) -> Side:
    (x0, y0), (x1, y1) = side.start, side.end
    first, last = ((x0 + share * (x1 - x0), y0 + share * (y1 - y0)) for share in (start, end))
    return replace(side, start=first, end=last)
