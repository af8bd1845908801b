"""The details of a floor's edge, from whichever ground model it lies on."""

from basesimp.errors import listed

from ..model.contact import domain_of
from ..model.faces import SAME_LEVEL, Face
from ..model.idf_file import Document, named, number_of, title_of
from ..model.layers import C_FACTOR, F_FACTOR, FACTOR_CONCRETE, HostLayer, finish_of, layers_of
from ..notes import decision
from .details import Details, source_depth
from .domains import from_domain, from_preprocessor
from .f_factors import from_f_factor
from .kiva import from_kiva
from .walls import Stretch


def details_of(document: Document, floor: Face, wall: Stretch | None = None) -> Details:
    """Derive how a floor's edge is built.

    Without a `wall`, the edge is open: the ground outside is about level with the floor.
    """
    finish = finish_of(document, wall.constructions[0] if wall else floor.construction)
    details, layers = (
        Details({"depth": 0.0}, finish=finish),
        layers_of(document, floor.construction),
    )
    details.built = {"wall": "none", "floor": [details.drawn(layer) for layer in layers]}
    if depth := source_depth(document, floor):
        details.keys["floor_heating"] = {"depth": depth}
    if wall:
        _add_wall(details, document, wall)
    if floor.boundary == "FOUNDATION":
        from_kiva(details, document, named(document, floor.boundary_object, "Foundation:Kiva"))
    elif domain := domain_of(document, floor):
        from_domain(details, document, domain)
    elif "PREPROCESSOR" in floor.boundary:
        from_preprocessor(details, document)
    elif rated := named(document, floor.construction, F_FACTOR):
        if wall:
            text = f"along buried walls, {rated.name} is a bare slab whatever its F-factor"
            details.notes.append(decision(text))
        else:
            from_f_factor(details, number_of(rated, "f_factor"))
    elif not wall:
        details.notes.append(decision("the slab's top is at grade, with no edge insulation"))
    return details


def unlike_grounds(document: Document, floor: Face, walls: list[Face]) -> list[str]:
    """A note on the walls whose ground model is not the floor's, since only that one is read."""
    own = _ground_model(document, floor)
    names = [wall.name for wall in walls if _ground_model(document, wall) != own]
    text = f"the ground model of {floor.name} gives the grade and insulation of {listed(names)} too"
    return [decision(f"{text}, in place of their own")] if names else []


def _ground_model(document: Document, face: Face) -> str:
    """Name the face's ground model, or give an empty name for one that holds no details."""
    if domain := domain_of(document, face):
        return title_of(domain)
    return next((kind for kind in ("FOUNDATION", "PREPROCESSOR") if kind in face.boundary), "")


def _add_wall(details: Details, document: Document, wall: Stretch) -> None:
    """Add a wall to the details, all of it buried, as EnergyPlus has it.

    Kiva's objects then say how much is not.
    """
    construction, *others = wall.constructions
    layers = layers_of(document, construction)
    details.built["wall"] = [details.drawn(layer) for layer in layers]
    details.keys |= {"height": wall.height, "depth": wall.height}
    if unlike := [other for other in others if not _is_alike(layers, layers_of(document, other))]:
        details.notes.append(
            decision(f"{listed(unlike)} stands in one wall with {construction}, and is taken as it")
        )
    if rated := named(document, construction, C_FACTOR):
        if abs((height := number_of(rated, "height", wall.height)) - wall.height) > SAME_LEVEL:
            text = f"the walls of {rated.name} are buried as they are drawn, not by {height:g} m"
            details.notes.append(decision(text))
        c_factor = max(number_of(rated, "c_factor"), 0.02)
        if (rsi := round(1 / c_factor - FACTOR_CONCRETE.resistance, 3)) > 0:
            details.built["exterior_insulation"] = rsi
            details.notes.append(f"C = {c_factor:.3g} W/m²K is concrete with RSI {rsi:g} outside")


def _is_alike(first: list[HostLayer], second: list[HostLayer]) -> bool:
    return len(first) == len(second) and all(map(HostLayer.is_like, first, second))
