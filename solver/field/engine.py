"""From a case to the field engine's model."""

from dataclasses import fields, replace

import numpy as np

from basesimp.description.case import Case
from basesimp.description.ground_base import drawn_soil
from basesimp.description.site_plan import detached
from basesimp.dynamics.boundaries import Boundaries
from basesimp.dynamics.floating import settled
from basesimp.dynamics.model import Keep, Model, Progress, solve_anew
from basesimp.dynamics.ports import LOSSES, SURFACE_LOSSES, standard_port
from basesimp.errors import InputError, located, quoted
from basesimp.year import Floats, held_hourly, yearly_mean

from ..geometry.drawing import FLOOR, ROOM, WALL_BELOW, Earth
from ..geometry.grid import nodes
from ..geometry.mesh import Mesh
from ..linear.engine import linear_model, solve_all, solved_model
from ..linear.flows import flow_model
from ..linear.grid_solve import network_of
from ..linear.outputs import Terms, film_conductances, room_outputs
from ..linear.problem import SweptProblem
from ..linear.solution import Solution
from ..linear.undisturbed import open_ground
from ..numerics.network import Network, assemble
from .conditions import Surroundings
from .conduction import SoilCells
from .correction import FieldSection
from .gauges import Gauges
from .model import FieldModel
from .open_ground import OpenGround


def field_model(
    case: Case, progress: Progress | None = None, keep: Keep = solve_anew
) -> FieldModel:
    if missing := set(case.surface.weather_fields) - set(case.climate.hourly):
        raise InputError(f"the surface needs {', '.join(sorted(missing))} from a weather file")
    case = without_rooms(case)
    # The probes are read from the field itself.
    unprobed = replace(case, solver=replace(case.solver, probes=()))
    solved = solve_all(unprobed, 2, progress, keep=keep)
    films = film_conductances(case, solved)
    has_wall = any(surface.name == "wall" for surface in films)
    by_surface = dict(
        zip(SURFACE_LOSSES, ({WALL_BELOW: 1.0} if has_wall else {}, {FLOOR: 1.0}), strict=True)
    )
    linear = linear_model(case, solved, more_outputs=by_surface)
    # All that the field adds counts as below grade.
    sums: dict[str, Terms] = {LOSSES[0]: {}}
    sums |= room_outputs("", (), "air", films) | by_surface
    to_outputs = np.array([[terms.get(face, 0.0) for face in ROOM] for terms in sums.values()])
    sections = []
    for index, one in enumerate(solved):
        with located(one.problem.parts[0].label):
            sections.append(_section(one, to_outputs, case, has_probes=index == 0))
    model = FieldModel(
        **{field.name: getattr(linear, field.name) for field in fields(Model)},
        surroundings=Surroundings(drawn_soil(case, 0), case.films, case.surface),
        time_step=case.solver.time_step,
        sections=tuple(sections),
        probes=tuple(probe.name for probe in case.solver.probes),
        keep=keep,
    )
    if progress:
        progress("Finding the periodic year", 0.5)
    # Now, so that a failure is reported when the model is built.
    model.field_year  # noqa: B018
    return model


def without_rooms(case: Case) -> Case:
    """A case of one room, or one that hosts drive by one input, as a case without rooms."""
    if not case.rooms:
        return case
    if len(case.rooms) == 1 and case.has_floating_rooms:
        raise InputError("the field engine follows no floating room; use --engine 2d or 3d")
    if len(case.rooms) == 1:
        ((name, indoor),) = case.temperatures.items()
        note = (
            f"the field engine takes room {quoted(name)} as a case without rooms: its variables "
            "have no prefix, and its foundations do not share ground"
        )
        notes = [] if case.inputs == "one" else [note]
    elif case.inputs == "one":
        indoor = _mean_over_floors(case)
        notes = [
            "the field engine follows one room, so all foundations take the rooms' mean "
            f"temperature, {yearly_mean(indoor):.1f} °C, and no ventilation counts; use --engine 2d"
        ]
    else:
        raise InputError(
            f"the field engine follows one room, and the case has {len(case.rooms)}; "
            "use --engine 2d or 3d"
        )
    return replace(detached(case).as_one_room(indoor), notes=(*case.notes, *notes))


def _mean_over_floors(case: Case) -> Floats:
    """The hourly temperature over the foundations, weighted by their areas."""
    case = settled(case, lambda own: solved_model(own, 2).run())
    years = [held_hourly(case.temperatures[case.room_of(n)]) for n in range(len(case.foundations))]
    return np.asarray(np.average(years, axis=0, weights=[f.floor_area for f in case.foundations]))


def cells_of(mesh: Mesh, network: Network) -> SoilCells:
    soils = [fill if isinstance(fill, Earth) else None for fill in mesh.fills]
    kinds = mesh.kinds[network.numbers >= 0]
    layer = np.array([soil.layer if soil else -1 for soil in soils])[kinds]
    density = np.array([soil.density if soil else 0.0 for soil in soils])[kinds]
    return SoilCells(network, layer, density * network.volume)


def _section(solved: Solution, to_outputs: Floats, case: Case, has_probes: bool) -> FieldSection:
    problem, network = solved.problem, network_of(solved.problem, solved.problem.mesh)
    assert isinstance(problem, SweptProblem)
    cells, probes = cells_of(problem.mesh, network), case.solver.probes if has_probes else ()
    flows = flow_model(solved, "air", {}, {})
    absent = (standard_port(face) for face in ROOM if face not in flows.rows)
    flows = flows.with_sums({face: {} for face in absent}).only(ROOM)
    undisturbed = Boundaries.of(case).undisturbed_states(flows)
    gauges = Gauges.of(problem.mesh, cells, probes, problem.section.base)
    return FieldSection(cells, gauges, flows, undisturbed, _far_column(problem, cells), to_outputs)


def _far_column(problem: SweptProblem, section: SoilCells) -> OpenGround:
    mesh = open_ground(problem)
    cells, heights = cells_of(mesh, assemble(mesh)), nodes(mesh.axes[-1])
    own, others = (heights[np.nonzero(one.network.numbers >= 0)[1]] for one in (cells, section))
    # Nothing is read from this column, so its one gauge may stand anywhere.
    return OpenGround(cells, Gauges.of(mesh, cells, (), (0.0, 1.0, own[0])), own, others)
