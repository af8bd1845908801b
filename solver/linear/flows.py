"""The heat that enters each room's wall and floor, as a linear model of one solved ground."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from basesimp.description.case import Case
from basesimp.dynamics.lag_fit import fitted_weights
from basesimp.dynamics.linear_model import LinearModel, side_by_side
from basesimp.dynamics.ports import (
    GROUND_BASE,
    GROUND_SURFACE,
    HEATING,
    LOSSES,
    OUTDOOR_AIR,
    PROBE,
    SUN,
    UNDISTURBED,
    Ports,
    air_of,
    in_room,
    is_probe,
    standard_port,
)
from basesimp.year import Floats

from ..geometry.drawing import FLOOR, GROUND, HEATED_LAYER, OUTDOOR, ROOM, STOREY, WALLS, WATER
from ..numerics.admittance import Admittance, Terminal
from .drawn_foundation import DrawnFoundation
from .solution import Solution

SURFACES = {"wall": WALLS, "floor": (FLOOR,)}
# In m². A floor with no exposed edge has a wall of less than this.
NO_AREA = 1e-4
# In 1/s and rad/s, for time scales from years down to minutes.
_FITTED_RATES = np.geomspace(2e-8, 4e-3, 12)
_FITTED_FREQUENCIES = np.append(0, np.geomspace(2e-8, 4e-3, 50))


class InsideFace(NamedTuple):
    """The `wall` or the `floor` of a room."""

    room: str
    name: str

    def port(self, prefix: str) -> str:
        return in_room(self.room, prefix + self.name)

    def temperature(self, ports: Ports) -> str:
        """The name of the input that drives it."""
        return self.port("") if ports == "filmless" else air_of(self.room)


def surface_areas(solved: Solution) -> dict[InsideFace, float]:
    """Find the area of each room's wall and floor in m², by inside dimensions."""
    admittance, areas = solved.admittance, {}
    for room, owners in solved.problem.rooms.items():
        for name, kinds in SURFACES.items():
            areas[InsideFace(room, name)] = float(
                admittance.selecting(kinds, owners) @ admittance.areas
            )
    return {surface: area for surface, area in areas.items() if area > NO_AREA}


def heating_input(part: DrawnFoundation) -> str:
    """Name a heated floor's input.

    A room's are `Q_heating`, `Q_heating_2` and so on, in the case's order.
    """
    own, foundations = part.case.foundations_in(part.room), part.case.foundations
    before = [index for index in own if foundations[index].floor_heating].index(part.index)
    return in_room(part.room, f"{HEATING}_{before + 1}" if before else HEATING)


def heated_areas(solved: Sequence[Solution]) -> dict[str, float]:
    """Sum the heated area in m², by the name of each heated floor's input."""
    areas: dict[str, float] = defaultdict(float)
    for one in solved:
        for part in (part for part in one.problem.parts if part.foundation.floor_heating):
            areas[heating_input(part)] += _heated_area(one, part)
    return dict(areas)


def _heated_area(solved: Solution, part: DrawnFoundation) -> float:
    admittance = solved.admittance
    return float(admittance.selecting([HEATED_LAYER], [part.index]) @ admittance.areas)


def flow_model(
    solved: Solution, ports: Ports, films: Mapping[InsideFace, float], heated: Mapping[str, float]
) -> LinearModel:
    """Model the flows into one solution's faces.

    Each room has an output for each kind of face that it has here, and its `Q_above_grade`. Each
    probe has one too. `films` is each surface's film coefficient times its area in the whole case,
    in W/K. Radiation that a surface absorbs acts as air that is warmer by the radiation over that
    product. `heated` has the whole area of each heated floor.
    """
    admittance, rooms, surfaces = (
        solved.admittance,
        solved.problem.rooms,
        list(surface_areas(solved)),
    )
    if ports == "filmless":
        admittance, rooms = _without_films(solved, surfaces)
    feeds: dict[str, Floats] = {}
    gauges: dict[str, dict[str, Floats]] = {}
    for surface in surfaces:
        own, kinds = rooms[surface.room], SURFACES[surface.name]
        name, pattern = surface.temperature(ports), admittance.selecting(kinds, own)
        feeds[name] = feeds.get(name, 0.0) + pattern
        if ports == "surfaces":
            feeds[surface.port("Q_absorbed_")] = pattern / films[surface]
        faces = {in_room(surface.room, k): admittance.selecting([k], own) for k in kinds}
        gauges.setdefault(name, {}).update(faces)
    for part in solved.problem.parts:
        if _heated_area(solved, part):
            layer = admittance.selecting([HEATED_LAYER], [part.index])
            feeds[heating_input(part)] = layer / heated[heating_input(part)]
    case = solved.problem.parts[0].case
    if case.surface.wall_absorptance is not None:
        # The storey's stub follows the outside of the wall until `_own_modes` raises it.
        feeds[SUN.name] = admittance.selecting([OUTDOOR, STOREY])
    feeds[OUTDOOR_AIR.name] = admittance.selecting(solved.problem.wiring.outdoor)
    if GROUND not in solved.problem.wiring.outdoor:
        feeds[GROUND_SURFACE.name] = admittance.selecting([GROUND])
    feeds[GROUND_BASE.name] = admittance.selecting([WATER])
    if probes := _probe_gauges(solved, admittance):
        # The stub of the storey over the first foundation warms them too.
        own_room = [s for s in surfaces if s.room == case.room_of(0)] or surfaces
        gauges[own_room[0].temperature(ports)] |= probes
    every = {name: gauge for own in gauges.values() for name, gauge in own.items()}
    models = [_shared_modes(admittance, feeds, every)]
    for name, room in {s.temperature(ports): s.room for s in surfaces}.items():
        lags = _own_modes(admittance, name, room, gauges[name], is_exact=len(gauges) == 1)
        models.append(sunlit(lags, case))
    return side_by_side(models)


def _probe_gauges(solved: Solution, admittance: Admittance) -> dict[str, Floats]:
    """Select, for each probe's output, the terminals whose flow is its temperature.

    In a shared section that is the mean over the sectors that start at the first foundation's wall,
    or over all of them if it has no wall.
    """
    gauges = {}
    for name in (PROBE + probe.name for probe in solved.problem.probes):
        own = admittance.selecting([name], [0])
        own = own if own.any() else admittance.selecting([name])
        gauges[name] = -own / (own @ admittance.areas)
    return gauges


def sunlit(wall: LinearModel, case: Case) -> LinearModel:
    """Add the sun to the outdoor air of a model that meets that air only at the wall."""
    if case.surface.wall_absorptance is None:
        return wall
    air = [wall.columns[OUTDOOR_AIR.name]]
    return replace(
        wall,
        inputs=(*wall.inputs, SUN),
        drives=np.hstack([wall.drives, wall.drives[:, air]]),
        direct=np.hstack([wall.direct, wall.direct[:, air]]),
    )


def _without_films(
    solved: Solution, surfaces: list[InsideFace]
) -> tuple[Admittance, dict[str, list[int]]]:
    """Make each surface one terminal without a film, owned by its room's first foundation."""
    admittance, rooms, films = (
        solved.admittance,
        solved.problem.rooms,
        solved.problem.parts[0].case.films,
    )
    groups = {
        Terminal(SURFACES[name][-1], rooms[room][0]): admittance.selecting(
            SURFACES[name], rooms[room]
        )
        for room, name in surfaces
    }
    coefficients = [getattr(films, surface.name) for surface in surfaces]
    groups[Terminal(STOREY)] = admittance.selecting([STOREY])
    others = (key for key in admittance.terminals if key.kind not in (*ROOM, STOREY))
    groups |= {key: admittance.selecting([key.kind], [key.owner]) for key in others}
    padded = np.pad(coefficients, (0, len(groups) - len(surfaces)))
    return admittance.merged(groups).without_films(padded), rooms


def _shared_modes(
    admittance: Admittance, feeds: Mapping[str, Floats], gauges: Mapping[str, Floats]
) -> LinearModel:
    """Turn an admittance's modes into a model with named ports.

    `feeds` has the terminals that each input drives, and `gauges` those that an output sums.
    """
    feeding, gauging = np.array(list(feeds.values())).T, np.array(list(gauges.values()))
    starts = {port: admittance.selecting([port.name]) for port in UNDISTURBED}
    starts = {port: admittance.coupling @ own for port, own in starts.items() if own.any()}
    return LinearModel(
        (*map(standard_port, feeds), *starts),
        tuple(map(standard_port, gauges)),
        admittance.rates,
        np.column_stack(
            [admittance.coupling @ feeding / admittance.rates[:, None], *starts.values()]
        ),
        -gauging @ admittance.coupling.T,
        np.pad(gauging * admittance.instant @ feeding, ((0, 0), (0, len(starts)))),
    )


def _own_modes(
    admittance: Admittance,
    temperature: str,
    room: str,
    gauges: Mapping[str, Floats],
    is_exact: bool,
) -> LinearModel:
    """Build the lags of one room temperature less the outdoor air's, for two things.

    The loss above grade is the part that this difference drives through the outside of the wall.
    And the stub of the storey above, whose own flow is the host's, is raised here from the outdoor
    air's temperature to the room's. In the shared modes it would spoil their reciprocity.

    With one temperature in the ground, the lags are its own modes. With more, twelve are fitted.
    """
    rates, coupling = admittance.rates, admittance.coupling
    faces = np.array(list(gauges.values())) @ coupling.T / rates
    storey, outdoor = (coupling @ admittance.selecting([kind]) for kind in (STOREY, OUTDOOR))
    into_faces = faces[[not is_probe(name) for name in gauges]].sum(axis=0)
    weights = np.vstack([-faces * storey, into_faces * outdoor])
    if not is_exact:
        transfers = rates / (rates + 1j * _FITTED_FREQUENCIES[:, None]) @ weights.T
        rates = _FITTED_RATES
        weights = fitted_weights(rates / (rates + 1j * _FITTED_FREQUENCIES[:, None]), transfers).T
    return LinearModel(
        (standard_port(temperature), OUTDOOR_AIR),
        tuple(map(standard_port, (*gauges, in_room(room, LOSSES[0])))),
        rates,
        np.tile([1.0, -1.0], (rates.size, 1)),
        weights,
        np.zeros((len(weights), 2)),
    )
