"""The `basesimp` engine: from a case to a model by NRCan's correlations."""

from contextlib import suppress
from dataclasses import replace

from ..description.case import Case
from ..description.foundation import Foundation, ShapeFactors
from ..description.sides import kinds_of
from ..description.site import Films, annual_mean
from ..description.systems import LEAST_ABOVE_GRADE, POOR_FIT, SLAB_RANGES, System
from ..dynamics.conductances import Conductances
from ..dynamics.estimate import Estimate, annual_loss_of
from ..dynamics.ground_model import always_settled
from ..dynamics.linear_model import side_by_side
from ..dynamics.model import Model
from ..dynamics.ports import air_of
from ..dynamics.result import FoundationSummary, weighted_summary
from ..dynamics.rooms import case_model
from ..dynamics.two_lags import with_two_lags
from ..errors import InputError, located
from ..notices import Notice, merged, placed
from ..year import yearly_mean
from .build_up import built_up
from .caveats import SHELTERED, known_difference, range_note, stand_in_notes
from .equations import Parameters
from .factors import check_depth, no_answer, outside_ranges, shape_factors
from .layers import without_layers
from .matching import nearest_system

# Above this exposed share, scaling the floor with the perimeter errs by about 1 % or less.
_NEARLY_DETACHED = 0.97
_STANDARD_FILMS = Films()


def correlation_model(case: Case) -> Model:
    """Build the case's model by equations 2–8 and 16–19."""
    summaries, warnings = _summaries(case := _apart(case))
    rooms = [
        Conductances.of(summary.shape_factors).linear(case.room_of(n), air_of(case.room_of(n)))
        for n, summary in enumerate(summaries)
    ]
    return case_model(
        case, always_settled(side_by_side(list(map(with_two_lags, rooms)))), summaries, warnings
    )


def correlation_estimate(case: Case) -> Estimate:
    """Sum the year of `correlation_model`, without its matrices where no room floats."""
    if case.has_floating_rooms:
        return Estimate.of(correlation_model(case))
    summaries, warnings = _summaries(case := _apart(case))
    loss = annual_loss_of(case, [summary.shape_factors for summary in summaries])
    return Estimate(tuple(summaries), loss, merged([*case.warnings, *warnings]))


def _apart(case: Case) -> Case:
    """Take the edges that foundations share on a site plan out of their exposed lengths."""
    if not (case.rooms and any(foundation.outline for foundation in case.foundations)):
        return case
    from ..description.site_plan import detached

    return detached(case)


def _summaries(case: Case) -> tuple[list[FoundationSummary], list[str]]:
    summaries, warnings = [], list[str]()
    for index in range(len(case.foundations)):
        with located(case.label(index)):
            summary, notes = _summarise(case, index)
        summaries.append(summary)
        warnings += placed(case.label(index), notes)
    if len(case.rooms) > 1 and sum(bool(f.outline) for f in case.foundations) > 1:
        warnings.append(
            "the correlations sum each room's foundations, and pass no heat between rooms; "
            "use --engine 3d"
        )
    return summaries, warnings


def system_and_parameters(foundation: Foundation, case: Case) -> tuple[System, Parameters[float]]:
    """The foundation as the correlations see it. A construction takes its nearest system."""
    if (construction := foundation.construction) and foundation.system is None:
        height, depth = foundation.height_and_depth(construction.is_slab)
        if not construction.is_slab:
            # No system has its floor above grade, so that floor's wall is all above grade.
            height, depth = height - min(depth, 0.0), max(depth, 0.0)
        match = nearest_system(construction, height, depth)
        system, rsi, overlap = match.system, match.rsi, match.overlap
    else:
        system = case.systems[foundation.system or 0]
        height, depth = foundation.height_and_depth(system.layout.is_slab)
        if foundation.rsi is None and system.layout.is_insulated:
            raise InputError(f"system {system.name} is insulated; give its rsi, in m²K/W")
        rsi, overlap = foundation.rsi or 0.0, foundation.overlap or 0.0
    soil = annual_mean(case.soil.conductivity), case.soil.water_table
    return system, Parameters(*foundation.rectangle, height, depth, rsi, overlap, *soil)


def unused_keys(foundation: Foundation, system: System, parameters: Parameters[float]) -> list[str]:
    """Warnings for what the foundation has no place for."""
    notes = []
    if foundation.rsi and not system.layout.is_insulated:
        notes.append(f"{system.name} has no insulation, so rsi is not used")
    if foundation.overlap and system.layout.interior_insulation != "overlap":
        notes.append(f"{system.name} has no overlapping insulation, so overlap is not used")
    elif foundation.overlap and parameters.overlap > parameters.depth:
        notes.append(f"overlap is {parameters.overlap:g} m, more than the wall has below grade")
    return notes + wall_notes(foundation, system.layout.is_slab)


def wall_notes(foundation: Foundation, is_slab: bool) -> list[str]:
    """Warnings for a wall that is missing, and for insulation that misses the wall."""
    notes, (height, depth) = [], foundation.height_and_depth(is_slab)
    if is_slab and depth > SLAB_RANGES["depth"][1]:
        notes.append(
            f"the slab is {depth:g} m below grade but has no wall, so the loss "
            "through its sides is not counted; describe a wall, or use a basement system"
        )
    if is_slab and foundation.height is not None:
        notes.append("a slab has no wall, so height is not used")
    if foundation.open_share(is_slab) == 1:
        notes.append("the openings leave no wall above grade; the rest of them is not used")
    if foundation.construction:
        absent = foundation.construction.off_the_wall(height, depth)
        notes += [
            f"the depths of {place} cover none of the wall above the floor" for place in absent
        ]
    return notes


def above_grade_with_framing(
    foundation: Foundation, is_slab: bool, solid: float, films: Films = _STANDARD_FILMS
) -> float:
    """Add the pony wall's U·A to the `solid` part's W/K, and take out the openings."""
    framed, kept = 0.0, 1 - foundation.open_share(is_slab)
    if pony := foundation.pony_wall:
        resistance = 1 / films.wall + pony.rsi + 1 / annual_mean(films.outside)
        framed = pony.height * foundation.exposed_length / resistance
    return solid + kept * framed if is_slab else kept * (solid + framed)


def _driving_differences(case: Case, index: int) -> tuple[float, float]:
    """The room's yearly mean over the air's and the ground's, in K, and at least 1."""
    room = yearly_mean(case.temperatures[case.room_of(index)])
    return max(room - case.climate.mean_air, 1.0), max(room - case.climate.ground.mean, 1.0)


def _summarise(case: Case, index: int) -> tuple[FoundationSummary, list[str]]:
    """Summarise a foundation. Each kind of side counts by its share of the exposed edge."""
    foundation = case.foundations[index]
    if not foundation.sides or (foundation.construction and foundation.system is not None):
        return _of_one_kind(foundation, case, index)
    shares, notes = [], []
    for kind in kinds_of(foundation, case.systems):
        site = case
        if kind.grade and "water_table" in case.soil.stated:
            soil = replace(case.soil, water_table=max(case.soil.water_table + kind.grade, 0.1))
            site = replace(case, soil=soil)
        summary, own = _of_one_kind(kind.foundation, site, index)
        shares.append((kind.share, summary))
        notes += own
    return weighted_summary(shares), notes


def _of_one_kind(
    foundation: Foundation, case: Case, index: int
) -> tuple[FoundationSummary, list[str]]:
    if foundation.construction and foundation.system is not None:
        # An unknown system is an error, but one without an answer gives way to the construction.
        case.systems[foundation.system]
        with suppress(InputError):
            return _summary_of(foundation, case, index)
        foundation = replace(foundation, system=None, rsi=None, overlap=None)
    return _summary_of(foundation, case, index)


def _summary_of(
    foundation: Foundation, case: Case, index: int
) -> tuple[FoundationSummary, list[str]]:
    if factors := foundation.shape_factors:
        unused = foundation.given(
            *("length", "width", "area", "perimeter", "outline", "exposed_perimeter"),
            *("height", "depth", "rsi", "overlap", "pony_wall", "openings"),
        )
        notes = [f"shape_factors are used as given, without {', '.join(unused)}"] if unused else []
        return FoundationSummary(foundation.name, "", factors), notes
    system, parameters = system_and_parameters(foundation, case)
    notes, share = unused_keys(foundation, system, parameters), foundation.exposed_share
    if (construction := foundation.construction) and foundation.system is None:
        construction = without_layers(construction)
        check_depth(system, parameters)
        try:
            whole, system, rsi = built_up(
                construction, parameters, _driving_differences(case, index)
            )
        except (ZeroDivisionError, OverflowError):
            raise no_answer(system) from None
        above, average, variable, phase = vars(whole).values()
        factors = ShapeFactors(share * above, share * average, share * variable, phase)
        parameters = replace(parameters, rsi=rsi)
        notes += stand_in_notes(construction, system, parameters)
    else:
        factors = shape_factors(system, **vars(parameters), exposed_share=share)
        if construction:
            text = (
                f"the correlations take {system.name} ({system.layout.in_words()}) at RSI "
                f"{parameters.rsi:.3g}{', without its sides' if foundation.sides else ''}; "
                "--engine 2d solves the construction itself"
            )
            notes.append(Notice("named system", text))
    notes += known_difference(system)
    if min(factors.above_grade, factors.below_grade_average, factors.below_grade_variable) < 0:
        raise InputError(
            f"the correlations of {system.name} give a negative shape factor, because "
            f"{' and '.join(_outside(system, parameters)) or 'this is the edge of their range'}; "
            "use --engine 2d"
        )
    if system.note.startswith(POOR_FIT):
        notes.append(f"{system.name} is a {system.note}")
    if foundation.outline:
        sides = f"{parameters.length:.2f} × {parameters.width:.2f} m"
        text = f"the outline is taken as a {sides} rectangle; --engine 2d follows it"
        notes.append(Notice("outline", text))
    if share < _NEARLY_DETACHED:
        notes.append(Notice(SHELTERED, _sheltered_floor_note(foundation, parameters)))
    if outside := _outside(system, parameters):
        notes.append(range_note(system, parameters, outside))
    above = above_grade_with_framing(foundation, system.layout.is_slab, factors.above_grade)
    factors = ShapeFactors(
        above, factors.below_grade_average, factors.below_grade_variable, factors.phase
    )
    return FoundationSummary.of(foundation, system.name, factors, system.layout.is_slab), notes


def _sheltered_floor_note(foundation: Foundation, parameters: Parameters[float]) -> str:
    """Word a note on the W/K that is left out: a bare floor's sheltered share, straight down."""
    sheltered = (1 - foundation.exposed_share) * foundation.floor_area
    soil = (parameters.water_table - parameters.depth) / parameters.soil_conductivity
    return (
        f"as in HOT2000, the exposed share of {foundation.exposed_share:.0%} scales the floor's "
        f"loss too, which leaves out about {sheltered / (1 / Films.floor + soil):.2g} W/K below "
        "grade; use --engine 2d"
    )


def _outside(system: System, parameters: Parameters[float]) -> list[str]:
    phrases = outside_ranges(parameters, system.ranges)
    if (
        not system.layout.is_slab
        and parameters.height - parameters.depth < LEAST_ABOVE_GRADE - 1e-9
    ):
        phrases.append(f"the height above grade is under {LEAST_ABOVE_GRADE} m")
    return phrases
