"""The outputs that users read, as sums of the flows into each room's faces."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

from basesimp.description.case import Case
from basesimp.dynamics.ports import LOSSES, Ports, air_of, in_room

from .flows import SURFACES, InsideFace, surface_areas
from .solution import Solution

# The factor of each flow or input in a sum, by its name.
Terms = dict[str, float]
# The loss by paths that pass no face of the grid.
BYPASS = "bypass"


def film_conductances(case: Case, solved: Sequence[Solution]) -> dict[InsideFace, float]:
    """Each surface's film coefficient times its area, in W/K."""
    films: dict[InsideFace, float] = defaultdict(float)
    for one in solved:
        for surface, area in surface_areas(one).items():
            films[surface] += getattr(case.films, surface.name) * area
    return dict(films)


def room_outputs(
    room: str, flows: Collection[str], ports: Ports, films: Mapping[InsideFace, float]
) -> dict[str, Terms]:
    """Define each of a room's outputs as a sum, but for `Q_above_grade`, which is a flow.

    Without a wall, `T_wall` is the floor's.
    """
    own = [surface for name in SURFACES if (surface := InsideFace(room, name)) in films]
    conducted = {
        surface: {in_room(room, kind): 1.0 for kind in SURFACES[surface.name]} for surface in own
    }
    below = {name: 1.0 for terms in conducted.values() for name in terms}
    below[in_room(room, LOSSES[0])] = -1.0
    if (bypass := in_room(room, BYPASS)) in flows:
        below[bypass] = 1.0
    outputs = {in_room(room, LOSSES[1]): below}
    if ports == "filmless":
        if bypass in flows:
            conducted[own[0]][bypass] = 1.0
    else:
        for name, surface in zip(SURFACES, (own[0], own[-1]), strict=True):
            terms = dict.fromkeys(conducted[surface], -1 / films[surface]) | {air_of(room): 1.0}
            if ports == "surfaces":
                terms[surface.port("Q_absorbed_")] = 1 / films[surface]
                below[surface.port("Q_absorbed_")] = -1.0
            outputs[in_room(room, f"T_{name}")] = terms
    if ports != "air":
        outputs |= {surface.port("Q_into_"): terms for surface, terms in conducted.items()}
    return outputs
