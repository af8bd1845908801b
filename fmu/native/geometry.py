"""What the C runtime needs to run the correlations itself: `Correlations` in model_file.h."""

from basesimp.correlations.corners import CORNER_RANGES
from basesimp.correlations.engine import system_and_parameters
from basesimp.correlations.factors import BLEND_RATE, LOWEST_FITTED_RSI
from basesimp.description.case import Case
from basesimp.description.foundation import SLAB_HEIGHT
from basesimp.description.ranges import POSSIBLE
from basesimp.description.site import Films, annual_mean
from basesimp.description.systems import LEAST_ABOVE_GRADE, TERMS, System
from basesimp.dynamics.two_lags import FAST_LAG_LIMITS
from basesimp.tables import DATA, table_rows

# What stands in for a short overlap, for a long one that lies mostly outside, and for any other.
_BY_OVERLAP = ("exterior_below_grade", "exterior_full", "interior_full")


def correlation_numbers(case: Case) -> list[float]:
    """List the numbers that the C correlations need for the case's one foundation."""
    foundation, films = case.foundations[0], Films()
    system = system_and_parameters(foundation, case)[0]
    pony_height = pony_conductance = 0.0
    if pony := foundation.pony_wall:
        resistance = 1 / films.wall + pony.rsi + 1 / annual_mean(films.outside)
        pony_height, pony_conductance = pony.height, pony.height / resistance
    return [
        *(system.layout.is_slab, system.twin is not None, foundation.system is None),
        *(foundation.exposed_share, pony_height, pony_conductance, foundation.openings or 0.0),
        *(SLAB_HEIGHT, LOWEST_FITTED_RSI, BLEND_RATE[system.layout.kind], LEAST_ABOVE_GRADE),
        *FAST_LAG_LIMITS,
        *(CORNER_RANGES[name][1] for name in ("rsi", "width", "depth")),
        *(end for name in POSSIBLE for end in system.ranges.get(name, POSSIBLE[name][:2])),
        *_system_numbers(system),
        *_system_numbers(system.twin or system),
    ]


def _system_numbers(system: System) -> list[float]:
    corners = {
        (placement, component): [float(term) for term in terms]
        for placement, component, *terms in map(
            dict.values, table_rows(DATA / "corner-factors.csv")
        )
    }
    placement = system.corner_placement.removesuffix("_at_rsi_0")
    numbers = [system.coefficients[term] for term in TERMS]
    for row in _BY_OVERLAP if placement == "by_overlap" else [placement] * len(_BY_OVERLAP):
        numbers += corners[row, "average"] + corners[row, "variable"]
    return [*numbers, placement == system.corner_placement]
