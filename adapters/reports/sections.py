"""The sections that pictures show: one for each kind of side of each foundation."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from basesimp.adapters.engines import engine_named
from basesimp.description.case import Case
from basesimp.description.site_plan import detached
from basesimp.dynamics.model import Model
from basesimp.solver.linear.drawn_foundation import DrawnFoundation, drawn_kinds
from basesimp.solver.linear.temperatures import Snapshot


class Shown(NamedTuple):
    part: DrawnFoundation
    isotherms: list[Snapshot]


def shown_sections(
    case: Case, model: Model, indices: Sequence[int], times: Sequence[float]
) -> Iterator[Shown]:
    """Yield some foundations' sections, with temperatures at `times` if the engine has them."""
    engine = engine_named(case.engine)
    case = engine.prepared(case)
    isotherms, measured = (
        engine.snapshots(case, model, indices, times) if times else {},
        detached(case),
    )
    for index in indices:
        for number, part in enumerate(drawn_kinds(measured, index)):
            yield Shown(part, isotherms[index][number] if isotherms else [])
