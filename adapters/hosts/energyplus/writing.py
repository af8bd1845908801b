"""The coupled copy of a model. Nothing is written before this step, so an error loses nothing."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from basesimp.adapters.engines import build_model, engine_named
from basesimp.adapters.files.writing import write_whole
from basesimp.description.case import Case
from basesimp.dynamics.model import Model
from basesimp.errors import listed, located
from basesimp.notices import STEPPED_INDOORS, as_notice, merged

from .coupling.air import MISSED_BY_AIR, couple_air
from .coupling.fmu_import import METERS_ARE_WRONG, FmuLink
from .coupling.real_surfaces import couple_surfaces
from .coupling.reporting import request_outputs
from .coupling.unsettled import Unsettled
from .coupling.zones import matched_zone
from .model.attachments import unfollowed
from .model.contact import constructions_in_use, remove_constructions, remove_unused_ground_models
from .model.idf_file import companions, model_text
from .notes import is_decision
from .pairing import HostModel, Pairing


@dataclass(frozen=True)
class Coupling:
    """What was written, and in words what differs from the user's model.

    `idf` is the coupled model, in either format. `fmu` and `case` are None where none was written.
    `decisions` are those of the `assumptions` that you should confirm or correct. `estimate` gives
    the year's ground loss, the site, and what each guess about the site is worth.
    """

    idf: Path
    fmu: Path | None
    changes: tuple[str, ...]
    warnings: tuple[str, ...]
    case: Path | None = None
    assumptions: tuple[str, ...] = ()
    decisions: tuple[str, ...] = ()
    estimate: tuple[str, ...] = ()


def write_coupled(
    host: HostModel,
    pairing: Pairing,
    case: Case,
    model: Model,
    doubts: Sequence[str] = (),
    start: Unsettled | None = None,
    notes: Sequence[str] = (),
) -> Coupling:
    """Couple the host's document, which is changed in place, and write it.

    `case` and `model` are the pairing's, with their history. `doubts` are further warnings, and
    `notes` further assumptions. Without a `start`, the ground is settled.
    """
    contact, folder, prefixes = host.contact, host.target.parent, list(pairing.prefixes.values())
    by_air = build_model(case) if pairing.has_surfaces and not case.rooms else model
    warnings = [w for w in model.warnings if as_notice(w).kind != STEPPED_INDOORS]
    warnings, zones = [*warnings, *pairing.warnings, *contact.left, *doubts], []
    for (room, zone), prefix in zip(pairing.zones.items(), prefixes, strict=True):
        coupled, disagreements = matched_zone(case, model, contact, room, zone, prefix)
        zones.append(coupled)
        warnings += disagreements
    with located(host.source):
        copies, changes = companions(document := contact.document, host.source.parent, folder)
        used = constructions_in_use(document)
        faces = [face for zone in zones for face in zone.faces + zone.upper_walls]
        warnings += unfollowed(
            document, faces, starts_as_kiva=bool(start) and case.period.building_age is None
        )
        warnings += model.driven.warnings_for_actual_air
        if pairing.has_surfaces:
            reported = {} if case.rooms else by_air.instant_conductances
            changes += couple_surfaces(document, case, model, zones, reported, start)
        else:
            link = FmuLink.added_to(document, prefixes[0]) if host.uses_fmu else None
            changes += couple_air(document, model, zones, link, start)
            warnings += [MISSED_BY_AIR, METERS_ARE_WRONG] if link else [MISSED_BY_AIR]
        changes += remove_unused_ground_models(document)
        changes += remove_constructions(document, used - constructions_in_use(document))
    changes.append(request_outputs(document, prefixes, pairing.outputs))
    if others := [zone for zone in contact.zones if zone not in pairing.zones.values()]:
        changes.append(f"The ground under {listed(others)} is as it was.")
    warnings += engine_named(case.engine).caveats(case, len(zones))
    if host.target.exists() and not (host.was_coupled or case.rooms):
        warnings.append(f"{host.target} was replaced; to add a second zone, give it as the model")
    text, fmu = model_text(document, host.target), None
    if pairing.write_fmu:
        fmu = write_whole(folder / f"{prefixes[0]}.fmu", pairing.write_fmu(by_air)[0])
    for name, content in copies.items():
        write_whole(folder / name, content)
    said = tuple(changes), tuple(map(str, merged(warnings)))
    notes = [*contact.assumptions, *notes]
    assumed = tuple(map(str, notes)), tuple(map(str, filter(is_decision, notes)))
    return Coupling(write_whole(host.target, text), fmu, *said, None, *assumed)
