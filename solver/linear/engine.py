"""The `2d` and `3d` engines: from a case to a model."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from basesimp.description.case import Case
from basesimp.description.foundation import ShapeFactors
from basesimp.description.ground_base import base_lag
from basesimp.dynamics.conductances import Conductances
from basesimp.dynamics.estimate import Estimate
from basesimp.dynamics.ground_model import always_settled
from basesimp.dynamics.linear_model import LinearModel, side_by_side
from basesimp.dynamics.model import Keep, Model, Progress, solve_anew
from basesimp.dynamics.ports import LOSSES, UNDISTURBED, Ports, in_room, is_probe, standard_port
from basesimp.dynamics.rooms import case_model
from basesimp.dynamics.two_lags import with_two_lags
from basesimp.errors import located
from basesimp.notices import STEPPED_INDOORS, Notice

from ..geometry.grid import Grading
from ..numerics.sources import SHIFTS, STEADY, with_slower_shifts
from .drawn_foundation import DrawnFoundation
from .flows import InsideFace, flow_model, heated_areas, heating_input, sunlit
from .outputs import BYPASS, Terms, film_conductances, room_outputs
from .problem import problems_of, with_probes
from .solution import Solution, solutions_of, solve
from .totals import foundation_totals, solutions_by_foundation

# In W/m²K. A film of this coefficient is as good as none.
_NO_FILM = 1e6


def solved_model(
    case: Case,
    dimensions: int,
    progress: Progress | None = None,
    ports: Ports = "air",
    keep: Keep = solve_anew,
) -> Model:
    """The case on a grid of two or three dimensions, reduced to its dominant modes."""
    return linear_model(case, solve_all(case, dimensions, progress, ports=ports, keep=keep), ports)


def with_air_ports(model: Model) -> Model:
    """Build a model with air ports from the solutions of one that has other ports."""
    solved = [replace(one, ports="air") for one in solutions_of(model)]
    return linear_model(solved[0].problem.parts[0].case, solved)


def solved_estimate(
    case: Case,
    dimensions: int,
    progress: Progress | None = None,
    grading: Grading | None = None,
    keep: Keep = solve_anew,
) -> Estimate:
    """Estimate the year by steady solves and one periodic solve, several times quicker."""
    solved = solve_all(case, dimensions, progress, grading, STEADY, keep=keep)
    return Estimate.of(linear_model(case, solved))


def solved_shape_factors(case: Case, grading: Grading | None = None) -> ShapeFactors[float]:
    """Solve for the shape factors of a case's one foundation, from its swept section alone."""
    each = (one.admittance.conductances(0) for one in solve_all(case, 2, None, grading, STEADY))
    return reduce(Conductances.plus, each).shape_factors


def solve_all(
    case: Case,
    dimensions: int,
    progress: Progress | None = None,
    grading: Grading | None = None,
    shifts: Sequence[float] | None = SHIFTS,
    ports: Ports = "air",
    keep: Keep = solve_anew,
) -> list[Solution]:
    problems, solved = problems_of(case, dimensions, grading), []
    if shifts != STEADY:
        problems = with_probes(problems, case.solver.probes)
        shifts = shifts and with_slower_shifts(shifts, base_lag(case))
    for number, problem in enumerate(problems):
        title = problem.parts[0].label if len(problem.parts) == 1 else "the site"

        def report(done: float, number: int = number, title: str = title) -> None:
            if progress:
                progress(f"Solving {title}", (number + done) / len(problems))

        with located(title):
            solved.append(solve(problem, ports, shifts, report, keep))
    return solved


def linear_model(
    case: Case,
    solved: Sequence[Solution],
    ports: Ports = "air",
    more_outputs: Mapping[str, Terms] | None = None,
) -> Model:
    """Build a case's model from its solutions.

    `more_outputs` gives further sums of the flows into the faces.
    """
    films, warnings = film_conductances(case, solved), list[str]()
    if any(np.size(year) == 12 and np.ptp(year) for year in case.temperatures.values()):
        text = "monthly indoor temperatures change in steps, which may set the peak"
        warnings.append(Notice(STEPPED_INDOORS, text))
    areas = heated_areas(solved)
    heating = {
        heating_input(part): np.asarray(heated.flux) * areas[heating_input(part)]
        for one in solved
        for part in one.problem.parts
        if (heated := part.foundation.floor_heating)
    }
    models = [flow_model(one, ports, films, areas) for one in solved]
    if ports == "filmless":
        areas |= {
            s.temperature(ports): film / getattr(case.films, s.name) for s, film in films.items()
        }
    summaries = []
    inside = replace(case.films, wall=_NO_FILM) if ports == "filmless" else case.films
    for grids in solutions_by_foundation(solved):
        found = foundation_totals(grids, inside)
        summaries.append(found.summary)
        warnings += found.notes
        if any(found.bypass):
            models.append(_bypass_model(found.bypass, grids[0][1], films, ports))
    warnings += [note for one in solved for note in one.problem.notes]
    flows, names = side_by_side(models), []
    sums: dict[str, Terms] = {}
    for room in case.grounded_rooms:
        sums |= (own := room_outputs(room, flows.rows, ports, films))
        names += [in_room(room, LOSSES[0]), *own]
    sums |= (more := more_outputs or {})
    response = flows.with_sums({standard_port(name): terms for name, terms in sums.items()})
    response = response.only([*names, *more, *filter(is_probe, flows.rows)])
    if UNDISTURBED[-1].name not in response.columns:
        # A steady solve has no start, though the lags of its bypass would offer one.
        response = always_settled(response)
    model = case_model(case, response, summaries, warnings, heating)
    return replace(model, areas=areas, solutions=tuple(solved))


def _bypass_model(
    bypass: Conductances, part: DrawnFoundation, films: Mapping[InsideFace, float], ports: Ports
) -> LinearModel:
    """Model the paths that pass no face of the grid, from the wall or else from the floor."""
    wall = InsideFace(part.room, "wall")
    surface = wall if wall in films else InsideFace(part.room, "floor")
    paths = sunlit(with_two_lags(bypass.linear(part.room, surface.temperature(ports))), part.case)
    above, below, both = (in_room(part.room, name) for name in (*LOSSES, BYPASS))
    return paths.with_sums({standard_port(both): {above: 1.0, below: 1.0}}).only([above, both])
