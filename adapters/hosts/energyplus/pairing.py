"""A user's model, and the rooms of a case paired with its zones."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from basesimp.adapters.engines import build_model, engine_named
from basesimp.adapters.files.writing import PathLike, check_output
from basesimp.adapters.hosts.exporting import (
    Writer,
    native_writer,
    require_linear,
    without_a_record,
)
from basesimp.description.case import Case
from basesimp.description.foundation import FloorHeating
from basesimp.dynamics.model import Model, Progress
from basesimp.dynamics.one_input import main_room
from basesimp.dynamics.ports import OUTDOOR_AIR
from basesimp.errors import InputError, check_choice, located, quoted
from basesimp.fmu.native.compilers import has_compiler
from basesimp.notices import placed

from .coupling.fmu_import import check_import
from .coupling.reporting import FREQUENCIES, free_prefixes
from .deriving.details import source_depth
from .model.contact import Contact, is_coupled
from .model.idf_file import is_epjson, read_model


@dataclass(frozen=True, eq=False)
class HostModel:
    """The model that was read from `source`, and whose coupled copy will be `target`."""

    source: Path
    target: Path
    contact: Contact
    uses_fmu: bool
    was_coupled: bool
    needs_floors: bool

    @classmethod
    def read(cls, idf: PathLike, folder: PathLike, runtime: str, needs_floors: bool = True) -> Self:
        check_choice("runtime", runtime := runtime.lower(), ("ems", "fmu"))
        source = Path(idf)
        check_output(target := Path(folder) / ("in.epJSON" if is_epjson(source) else "in.idf"))
        with located(source):
            contact = Contact.of(read_model(source), needs_floors)
            was_coupled = any(map(is_coupled, contact.faces))
            if target.resolve() == source.resolve() and not was_coupled:
                raise InputError("would be written over; choose another folder for the output")
            if runtime == "fmu":
                check_import(contact.document)
        return cls(source, target, contact, runtime == "fmu", was_coupled, needs_floors)


@dataclass(frozen=True, eq=False)
class Pairing:
    """A case whose rooms are paired with a model's zones.

    `zones`, and the `prefixes` of their new objects' names, are by room. Rooms that a host drives
    by one input stay `behind_air`, in the air of the one zone of `case`. `outputs` says how often
    their variables are reported.
    """

    case: Case
    behind_air: Case | None
    zones: dict[str, str]
    prefixes: dict[str, str]
    has_surfaces: bool
    write_fmu: Writer | None
    warnings: list[str]
    outputs: str

    def solved(self, progress: Progress | None) -> Model:
        case = self.behind_air or self.case
        model = build_model(case, progress, ports="filmless" if self.has_surfaces else "air")
        if progress:
            progress("Coupling the model", 0)
        return model


def paired(
    host: HostModel, case: Case, names: Sequence[str], platforms: Sequence[str], outputs: str
) -> Pairing:
    """Pair the case's rooms with all the model's zones, or only with those that are named."""
    check_choice("outputs", outputs := outputs.strip().lower(), FREQUENCIES)
    require_linear(case, "a coupling to EnergyPlus")
    case, warnings = without_a_record(case, "EnergyPlus runs with its own weather file")
    behind_air = case if case.inputs == "one" and len(case.rooms) > 1 else None
    if case.inputs == "one" and case.rooms:
        case = case.as_one_room(case.temperatures[main_room(case)])
    elif case.has_floating_rooms:
        case = engine_named(case.engine).settled(case)
        warnings.append("EnergyPlus finds the floating rooms' temperatures itself")
    zones = _zones_by_room(host, case, names)
    by_zone = free_prefixes(host.contact.document, zones.values())
    prefixes = {room: by_zone[zone] for room, zone in zones.items()}
    has_surfaces = engine_named(case.engine).has_surfaces and not (host.uses_fmu or behind_air)
    if has_surfaces:
        case, unheated = _with_heat_sources(case, host.contact, zones)
        warnings += unheated
    if host.uses_fmu and len(zones) < len(case.temperatures):
        raise InputError("--runtime fmu couples every room; leave out --zone, or use --runtime ems")
    write_fmu = None
    if host.uses_fmu or (not case.rooms and (platforms or has_compiler())):
        inputs = {OUTDOOR_AIR.name: case.climate.air.item(-1)} if host.uses_fmu else {}
        write_fmu = native_writer(case, next(iter(prefixes.values())), 1, inputs, platforms)
    elif platforms:
        raise InputError("--platform is for --runtime fmu; the EMS program runs on any platform")
    return Pairing(case, behind_air, zones, prefixes, has_surfaces, write_fmu, warnings, outputs)


def _zones_by_room(host: HostModel, case: Case, names: Sequence[str]) -> dict[str, str]:
    if not case.rooms and len(names) != 1:
        raise InputError("the case has no rooms, so name its one zone with --zone")
    with located(host.source):
        wanted = [host.contact.zone_named(name) for name in names or case.temperatures]
    rooms = {name.strip().upper(): name for name in case.temperatures}
    if len(case.temperatures) == len(wanted) == 1:
        rooms = {wanted[0].upper(): next(iter(case.temperatures))}
    if missing := [zone for zone in wanted if zone.upper() not in rooms]:
        raise InputError(f"the case has no room named as the zone {quoted(missing[0])}")
    return {rooms[zone.upper()]: zone for zone in wanted}


def _with_heat_sources(
    case: Case, contact: Contact, zones: dict[str, str]
) -> tuple[Case, list[str]]:
    """Heat just those floors that have a source in the model, since the model gives the heat."""
    foundations, warnings = list(case.foundations), list[str]()
    for room, zone in zones.items():
        floors = (face for face in contact.zones[zone] if face.kind == "FLOOR")
        depth = max((source_depth(contact.document, floor) for floor in floors), default=0)
        own = case.foundations_in(room)
        is_heated = any(foundations[index].floor_heating for index in own)
        if is_heated and not depth:
            text = "it has no radiant floor, so floor_heating is not used"
            warnings += placed(f"zone {quoted(zone)}", [text])
        if is_heated != bool(depth):
            heating = FloorHeating(depth=depth) if depth else None
            for index in own:
                foundations[index] = replace(foundations[index], floor_heating=heating)
    return replace(case, foundations=tuple(foundations)), warnings
