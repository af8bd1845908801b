"""A new BASESIMP system from a case's construction."""

from collections.abc import Mapping
from dataclasses import astuple, dataclass, replace

import numpy as np

from basesimp.adapters.engines import SECTION, engine_named
from basesimp.adapters.notebook import shows_progress
from basesimp.correlations.equations import Parameters
from basesimp.correlations.factors import shape_factors
from basesimp.description.case import Case
from basesimp.description.foundation import FACTORS, ShapeFactors
from basesimp.description.systems import POOR_FIT, System, check_system_name, is_nrcans
from basesimp.dynamics.model import Progress
from basesimp.errors import InputError, check_range
from basesimp.solver.fitting.regression import Errors, fitted_system
from basesimp.solver.fitting.sweep import FitDesign
from basesimp.year import Floats

from .parallel import parallel_map

_HELD_OUT_SHARE = 0.2
_POINTS_A_TASK = 20
# The most that a good fit's errors may be, RMS and at worst, in % of a point's conductance.
_GOOD_RMS, _GOOD_WORST = 5.0, 20.0


@dataclass(frozen=True, eq=False)
class Fit:
    """`solved`, `fitted` and `errors` are for the points that were kept out of the fit.

    `faults` says why the fit is poor, and is empty for a good one.
    """

    system: System
    solved: ShapeFactors[Floats]
    fitted: ShapeFactors[Floats]
    errors: dict[str, Errors]
    faults: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def is_good(self) -> bool:
        return not self.faults


@shows_progress
def fit(
    case: Case,
    name: str,
    *,
    ranges: Mapping[str, tuple[float, float]] | None = None,
    points: int = 1080,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Fit:
    """Fit a new BASESIMP system to 2-D solutions of the case's construction.

    The system's RSI is that of the best-insulated piece, and the other pieces keep their ratio to
    it.

    Args:
        case: Its foundation has the construction.
        name: Of the new system: a letter, then letters, digits, _ or -. It may not be one of
            NRCan's.
        ranges: The lowest and highest of any of `height`, `depth`, `width` and `water_table` (m),
            `rsi` (m²K/W) and `soil_conductivity` (W/mK).
        points: How many sections to solve, from 100 to 1,000,000. Four fifths are fitted, and the
            rest test the fit.
        jobs: Processes, from 1 to 4096. By default there is one for each core.
        scheduler: The address of a Dask scheduler to run on.
        progress: Told what is being done and how much of it is finished, from 0 to 1.
    """
    check_system_name(name)
    if is_nrcans(name):
        raise InputError(f"the name {name} is one of NRCan's; choose another")
    check_range("points", points, "", 100, 1e6)
    sweep = FitDesign.of(SECTION.prepared(case), ranges or {})
    parameters = np.column_stack(astuple(sweep.points(points)))
    tasks, parts = np.array_split(parameters, points // _POINTS_A_TASK), []
    for part in parallel_map(sweep.solve, tasks, jobs, scheduler):
        parts.append(part)
        if progress:
            progress("Solving sections", len(parts) / len(tasks))
    if progress:
        progress("Fitting the equations", 0)
    solved, used = np.concatenate(parts), round(points * (1 - _HELD_OUT_SHARE))
    twin = (sweep.nearest.twin or sweep.nearest) if sweep.layout.is_insulated else None
    start = replace(sweep.nearest, layout=sweep.layout, twin=twin, ranges=sweep.ranges)
    system = fitted_system(start, Parameters(*parameters[:used].T), solved[:used])
    wanted = ShapeFactors(*solved[used:].T)
    fitted = shape_factors(system, **vars(Parameters(*parameters[used:].T)))
    errors = {n: Errors.between(getattr(fitted, n), getattr(wanted, n)) for n in FACTORS}
    faults = _faults(wanted, fitted)
    note = f"{POOR_FIT}: {'; '.join(faults)}" if faults else case.name
    system = replace(system, name=name, source="basesimp fit", esp_r_number=None, note=note)
    return Fit(system, wanted, fitted, errors, faults, _warnings(case, sweep))


def _faults(solved: ShapeFactors[Floats], fitted: ShapeFactors[Floats]) -> tuple[str, ...]:
    """An error counts by the heat that it misplaces: one in phase, times the variable factor."""
    faults, conductance = [], solved.above_grade + solved.below_grade_average
    for name in FACTORS:
        weight = solved.below_grade_variable if name == "phase" else 1.0
        shares = 100 * weight * np.abs(getattr(fitted, name) - getattr(solved, name)) / conductance
        rms, worst = np.sqrt(np.mean(shares**2)), shares.max()
        if not (rms <= _GOOD_RMS and worst <= _GOOD_WORST):
            faults.append(
                f"{name} is off by {rms:.1f} % of the steady conductance RMS and {worst:.0f} % at "
                f"worst, where {_GOOD_RMS:g} and {_GOOD_WORST:g} % are allowed"
            )
        if getattr(fitted, name).min() < 0:
            faults.append(f"{name} turns negative")
    return tuple(faults)


def _warnings(case: Case, sweep: FitDesign) -> tuple[str, ...]:
    warnings = SECTION.unhonoured_keys(case)
    if engine_named(case.engine).stand_in.name != case.engine or not case.solver.corners:
        warnings.append("a fit always uses the 2d engine with its corner correction")
    if not sweep.layout.is_insulated:
        warnings.append("the construction has no piece of insulation, so rsi is not swept")
    return tuple(warnings)
