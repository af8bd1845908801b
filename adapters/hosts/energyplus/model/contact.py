"""Which of the model's surfaces touch the ground, and why some of them cannot be coupled."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Self

import shapely

from basesimp.errors import InputError, listed, quoted, suggestion

from ..notes import decision
from .faces import SAME_LEVEL, Face, faces_of
from .idf_file import PREFIX, Document, Entry, named, objects, remove, text_of, words_in
from .layers import C_FACTOR, F_FACTOR, HEAT_SOURCE, layers_of

DOMAINS = ("Site:GroundDomain:Slab", "Site:GroundDomain:Basement")
_CONSTRUCTIONS = ("Construction", F_FACTOR, C_FACTOR)
_ADDITIONS = (HEAT_SOURCE, "SurfaceProperty:HeatTransferAlgorithm:Construction")
# Floors this close (m) on the plan are parts of one slab.
_ADJOINING = 0.5
# In m². Some programs give a zone a token surface.
_LEAST_AREA = 0.2


@dataclass(frozen=True, eq=False)
class Contact:
    """The faces of a model that touch the ground.

    `zones` holds those that can be coupled, by zone. `left` has a warning for each other.
    `touching` has both.
    """

    document: Document
    faces: list[Face]
    touching: list[Face]
    zones: dict[str, list[Face]] = field(default_factory=dict)
    assumptions: list[str] = field(default_factory=list)
    left: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, document: Document, needs_floors: bool = True) -> Self:
        """Find the model's faces on the ground.

        Without `needs_floors`, a zone that has only walls on the ground can be coupled too.
        """
        faces = faces_of(document)
        grade = _lowest_open_air(faces)
        touching = [face for face in faces if _touches_ground(document, face, grade)]
        self = cls(document, faces, touching)
        given = [f for f in faces if f.boundary == "OTHERSIDECOEFFICIENTS" and not is_coupled(f)]
        for verb, names in (
            ("stand", [face.name for face in given if face in touching]),
            ("are taken not to stand", [face.name for face in given if face not in touching]),
        ):
            if names:
                text = f"Other-side coefficients {verb} for the ground: {listed(names)}."
                self.assumptions.append(decision(text))
        if hidden := _adiabatic_ground_floors(self.faces, touching):
            text = (
                f"These adiabatic floors lie on the ground too: {listed([f.name for f in hidden])}."
            )
            self.assumptions.append(decision(text))
        reasons = {face: _obstacle(document, face) for face in touching + hidden}
        floored = {face.zone for face, why in reasons.items() if face.kind == "FLOOR" and not why}
        # Kiva solves a floor and its walls together, so they are coupled or left together.
        stuck = {(f.zone, f.boundary_object) for f, why in reasons.items() if why}
        left: dict[str, list[str]] = {}
        for face, reason in reasons.items():
            if face.boundary == "FOUNDATION" and (face.zone, face.boundary_object) in stuck:
                reason = reason or "it shares a Kiva foundation with a surface that is left"
            if needs_floors and face.zone not in floored:
                reason = reason or "its zone has no floor on the ground"
            if reason:
                left.setdefault(reason, []).append(quoted(face.name))
            else:
                self.zones.setdefault(face.zone, []).append(face)
        for reason, names in left.items():
            self.left.append(f"surface {listed(names)} is left as it was, since {reason}")
        return self

    @property
    def on_kiva(self) -> list[Face]:
        """The faces on Kiva that can be coupled."""
        return [f for own in self.zones.values() for f in own if f.boundary == "FOUNDATION"]

    @property
    def kiva_floors(self) -> list[Face]:
        return [face for face in self.on_kiva if face.kind == "FLOOR"]

    def zone_named(self, name: str) -> str:
        """The zone's name as the model spells it. It must have something to couple."""
        zones = {text_of(zone, "name"): str(zone.name) for zone in objects(self.document, "Zone")}
        if (zone := zones.get(name.strip().upper())) is None:
            raise InputError(f"has no zone {quoted(name)}; {suggestion(name, zones.values())}")
        if any(face.zone == zone and is_coupled(face) for face in self.faces):
            raise InputError(f"zone {quoted(name)} is coupled already; start from the original")
        if zone not in self.zones:
            raise InputError(
                f"zone {quoted(name)} has no wall or floor with a Ground, Foundation or other "
                "ground boundary" + "".join(f"; {reason}" for reason in self.left[:3])
            )
        return zone


def is_coupled(face: Face) -> bool:
    return face.construction.upper().startswith(PREFIX.upper())


def domain_of(document: Document, face: Face, *kinds: str) -> Entry | None:
    """The ground domain that gives the face its boundary."""
    if face.boundary != "OTHERSIDECONDITIONSMODEL":
        return None
    domains = objects(document, *kinds or DOMAINS)
    return next((one for one in domains if face.boundary_object in _boundary_models(one)), None)


def remove_unused_ground_models(document: Document) -> list[str]:
    """Remove the ground models that no surface uses, and return the changes in words.

    EnergyPlus refuses some of them.
    """
    faces = faces_of(document)
    used, boundaries = {f.boundary_object for f in faces}, " ".join({f.boundary for f in faces})
    on_kiva = {text_of(face.entry, "name") for face in faces if face.boundary == "FOUNDATION"}
    unused = [k for k in objects(document, "Foundation:Kiva") if text_of(k, "name") not in used]
    if not on_kiva:
        unused += objects(document, "Foundation:Kiva:Settings")
    perimeters = objects(document, "SurfaceProperty:ExposedFoundationPerimeter")
    unused += [one for one in perimeters if text_of(one, "surface_name") not in on_kiva]
    unused += [one for one in objects(document, *DOMAINS) if not _boundary_models(one) & used]
    for kind in list(document.keys()):
        family = kind.upper().split(":")
        if family[0] == "GROUNDHEATTRANSFER":
            part = "" if family[1] == "CONTROL" else family[1]
            if f"{part}PREPROCESSOR" not in boundaries:
                unused += objects(document, kind)
    return remove(document, unused)


def constructions_in_use(document: Document) -> set[str]:
    """Name the constructions in use, in capitals.

    An object that only adds to a construction does not use it.
    """
    entries = objects(document, *(kind for kind in list(document.keys()) if kind not in _ADDITIONS))
    words = {word for entry in entries for word in words_in(entry, "construction")}
    return {text_of(one, "name") for one in objects(document, *_CONSTRUCTIONS)} & words


def remove_constructions(document: Document, names: set[str]) -> list[str]:
    """Remove these constructions and what adds to them, and return the changes in words.

    EnergyPlus warns of any that is unused.
    """
    entries = [named(document, name, *_CONSTRUCTIONS) for name in sorted(names)]
    entries += [
        e for e in objects(document, *_ADDITIONS) if text_of(e, "construction_name") in names
    ]
    return remove(document, entries)


def _boundary_models(domain: Entry) -> set[str]:
    return {text_of(domain, key) for key in domain.data if "boundary_condition_model" in key} - {""}


def _lowest_open_air(faces: list[Face]) -> float:
    """The z down to which outdoor walls reach. Without any, all of the model may be buried."""
    feet = [face.bottom for face in faces if face.kind == "WALL" and face.boundary == "OUTDOORS"]
    return min(feet, default=max((face.top for face in faces), default=0.0) - 2 * SAME_LEVEL)


def _touches_ground(document: Document, face: Face, grade: float) -> bool:
    if is_coupled(face):
        return False
    # The Slab and Basement preprocessors hand over their results as other-side coefficients.
    if face.boundary == "OTHERSIDECOEFFICIENTS":
        return face.bottom < grade + (SAME_LEVEL if face.kind == "FLOOR" else -SAME_LEVEL)
    domain = domain_of(document, face, *DOMAINS, "PipingSystem:Underground:Domain")
    return face.boundary.startswith("GROUND") or face.boundary == "FOUNDATION" or bool(domain)


def _adiabatic_ground_floors(faces: list[Face], touching: list[Face]) -> list[Face]:
    """List the adiabatic floors that continue a ground floor or lie at a buried wall's foot."""
    floors = [face for face in faces if face.kind == "FLOOR"]
    waiting, found = defaultdict(list), list[Face]()
    for floor in (
        floor for floor in floors if floor.boundary == "ADIABATIC" and floor.area >= _LEAST_AREA
    ):
        middle = floor.footprint.representative_point()
        lower = (other for other in floors if other.top < floor.bottom - SAME_LEVEL)
        if not is_coupled(floor) and not any(other.footprint.intersects(middle) for other in lower):
            waiting[floor.zone].append(floor)
    reached = list(touching)
    for known in reached:
        for own in waiting.values():
            for floor in [floor for floor in own if _continues(floor, known)]:
                own.remove(floor)
                reached.append(floor)
                found.append(floor)
    return found


def _continues(floor: Face, known: Face) -> bool:
    return (
        abs(floor.bottom - known.bottom) <= SAME_LEVEL
        and (known.kind == "FLOOR" or known.zone == floor.zone)
        and bool(shapely.dwithin(floor.footprint, known.footprint, _ADJOINING))
        and floor.footprint.intersection(known.footprint).area < floor.area / 2
    )


def _obstacle(document: Document, face: Face) -> str:
    if face.kind == "ROOF":
        return "a roof under earth is not modelled"
    if face.level_share < 0.95 if face.kind == "FLOOR" else face.level_share > 0.3:
        return "it slopes"
    if face.area < _LEAST_AREA:
        return "it has next to no area"
    if domain_of(document, face, "PipingSystem:Underground:Domain"):
        return "its soil holds a pipe circuit"
    sources = objects(document, "SurfaceProperty:HeatBalanceSourceTerm")
    if any(text_of(source, "surface_name") == face.name.upper() for source in sources):
        return "it has a SurfaceProperty:HeatBalanceSourceTerm already"
    pools = objects(document, "SwimmingPool:Indoor")
    if any(text_of(pool, "surface_name") == face.name.upper() for pool in pools):
        return "it is the floor of a swimming pool"
    try:
        layers_of(document, face.construction)
    except InputError as error:
        return str(error)
    return ""
