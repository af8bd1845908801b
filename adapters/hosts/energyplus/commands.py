"""The two ways to couple a model: with a case of the user's, or with one derived from the model."""

import copy
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from basesimp.adapters.engines import build_model
from basesimp.adapters.files.toml_file import toml_text
from basesimp.adapters.files.writing import PathLike, relative_path, write_whole
from basesimp.adapters.notebook import shows_progress
from basesimp.description.case import Case
from basesimp.description.ranges import SOIL_CONDUCTIVITY
from basesimp.dynamics.model import Model, Progress
from basesimp.errors import InputError, listed, located
from basesimp.year import Floats

from .coupling.starts import as_kiva_starts, new_building
from .coupling.unsettled import Unsettled
from .deriving.balance import balanced_history, outdoor_weeks
from .deriving.history import measured_history, overheated, with_history
from .deriving.other_surface import under_the_other_surface
from .deriving.sunshine import Sunshine
from .deriving.tables import DerivedCase
from .estimate import Ground, estimate_in_words
from .model.results import monthly_outputs
from .model.weeks import WeekReader
from .model.zone_loads import zone_loads
from .notes import decision
from .pairing import HostModel, Pairing, paired
from .settling import Settler
from .writing import Coupling, write_coupled

Announce = Callable[[Sequence[str]], None]


@shows_progress
def couple_energyplus(
    case: Case,
    idf: PathLike,
    zone: str | Sequence[str] | None,
    folder: PathLike,
    *,
    platforms: Sequence[str] = (),
    progress: Progress | None = None,
    runtime: str = "ems",
    history: PathLike | None = None,
    outputs: str = "hourly",
    settle: bool = False,
    energyplus: PathLike | None = None,
    weather: PathLike | None = None,
    announce: Announce | None = None,
) -> Coupling:
    """Write `folder`/in.idf, a copy of `idf` that loses its heat through the case.

    A case without rooms is coupled to the one `zone`. A case with rooms is coupled to the zones of
    their names: all of them, or those in `zone`. `runtime` is `ems` or `fmu`, and `platforms` is as
    in `export`. Our variables are reported as `outputs` says: `hourly`, `monthly` or `none`.

    `history` is the .eso file of an earlier coupled year, which then gives the rooms' temperatures
    before the start. With `settle`, such a year is run here, on the EPW file `weather`.
    `energyplus` is the program or its folder, and by default it is looked for. `announce` is given
    the site and the estimate of the year's loss, before any simulation. For a model on Kiva,
    `weather` also lets that be given under both ground surfaces.
    """
    zones = [zone] if isinstance(zone, str) else list(zone or ())
    host = HostModel.read(idf, folder, runtime, bool(case.rooms) and case.inputs != "one")
    pairing = paired(host, case, zones, platforms, outputs)
    settler = _settler(host, pairing, weather, settle, energyplus)
    case, model = _with_results(pairing, pairing.case, pairing.solved(progress), history)
    start = _start(host, pairing, case, model, bool(settle or history))
    ground = Ground(pairing.behind_air or case, model, start)
    other = _other_ground(host, pairing, ground.case, weather)
    estimate, warnings = estimate_in_words(ground, other=other)
    if announce:
        announce(estimate)
    if settler:
        case, model = _settled(settler, host, pairing, case, model, progress)
        start = _start(host, pairing, case, model, is_settled=True)
    written = write_coupled(host, pairing, case, model, warnings, start)
    return replace(written, estimate=tuple(estimate))


@shows_progress
def couple_energyplus_model(
    idf: PathLike,
    weather: PathLike,
    folder: PathLike,
    *,
    zones: Sequence[str] = (),
    engine: str | None = None,
    soil_conductivity: float | None = None,
    ground: str | None = None,
    platforms: Sequence[str] = (),
    progress: Progress | None = None,
    runtime: str = "ems",
    history: PathLike | None = None,
    outputs: str = "hourly",
    settle: bool = False,
    energyplus: PathLike | None = None,
    announce: Announce | None = None,
) -> Coupling:
    """Derive a case from an IDF or epJSON model, write it as `folder`/case.toml, and couple it.

    `weather` is the EPW file that the model will run with. All zones on the ground share it, and
    all are coupled unless `zones` names some. `soil_conductivity` (W/mK), `ground` and `engine`
    replace what would be chosen. The other arguments are those of `couple_energyplus`.
    """
    SOIL_CONDUCTIVITY.check("soil_conductivity", soil_conductivity)
    host, weather = HostModel.read(idf, folder, runtime), Path(weather)
    contact = host.contact
    with located(idf):
        derived = DerivedCase.of(
            contact, Path(idf).stem, weather, engine, soil_conductivity, ground
        )
        reader = WeekReader(contact.document, contact.faces, Path(idf).parent)
        loads = zone_loads(reader, outdoor_weeks(derived.case.climate.air))
    sun = Sunshine.of(weather, contact.document)
    pairing = paired(host, derived.case, zones, platforms, outputs)
    settler = _settler(host, pairing, weather, settle, energyplus)

    def rebalanced(case: Case, model: Model) -> tuple[Case, Model]:
        return with_history(case, model, balanced_history(case, model, loads, sun))

    case, model = rebalanced(pairing.case, pairing.solved(progress))
    case, model = _with_results(pairing, case, model, history)
    other = _other_ground(host, pairing, case, weather, rebalanced)
    start = _start(host, pairing, case, model, bool(settle or history))
    floating = [] if history else [zone for zone in contact.zones if loads[zone].floats]
    estimate, warnings = estimate_in_words(
        Ground(case, model, start), derived.guessed, other, floating
    )
    if announce:
        announce(estimate)
    past = "The zones' temperatures before the start"
    notes = list(derived.notes)
    if settler:
        case, model = _settled(settler, host, pairing, case, model, progress)
        notes.append(f"{past} are those of a year in EnergyPlus.")
    elif history:
        notes.append(f"{past} are those in {history}.")
    else:
        notes.append(f"{past} come from their set points and a monthly heat balance.")
        if reader.unread:
            notes.append(f"That takes usual values for the schedules {listed(reader.unread)}.")
        heated = {case.room_of(n) for n, one in enumerate(case.foundations) if one.floor_heating}
        if unsure := [zone for zone in contact.zones if zone in floating or zone in heated]:
            text = f"That past is only a rough one for {listed(unsure)}; --settle finds it."
            notes.append(decision(text))
    notes += overheated(case)
    doubts = [*derived.warnings, *warnings]
    written = write_coupled(host, pairing, case, model, doubts, start, notes)
    text = _case_text(derived, case, Path(folder), list(written.assumptions))
    path = write_whole(Path(folder) / "case.toml", text)
    return replace(written, case=path, estimate=tuple(estimate))


def _case_text(derived: DerivedCase, case: Case, folder: Path, notes: list[str]) -> str:
    """Write the derived case as TOML, with the past temperatures and heating of `case`."""
    tables = copy.deepcopy(derived.tables)
    for table, room in zip(tables["room"], case.rooms, strict=True):
        table["temperature"] = room.temperature
    for table, foundation in zip(tables["foundation"], case.foundations, strict=True):
        if heating := foundation.floor_heating:
            table["floor_heating"] = {"depth": heating.depth, "flux": heating.flux}
    tables["climate"]["weather"] = relative_path(Path(tables["climate"]["weather"]), folder)
    return toml_text(tables, notes)


def _other_ground(
    host: HostModel,
    pairing: Pairing,
    case: Case,
    weather: PathLike | None,
    with_its_past: Callable[[Case, Model], tuple[Case, Model]] | None = None,
) -> Ground | None:
    """Solve a Kiva model's case under the other ground surface: Kiva's or the default.

    Without `with_its_past`, the rooms keep the temperatures of `case`.
    """
    if not (other := under_the_other_surface(case, host.contact, weather)):
        return None
    model = build_model(other, ports="filmless" if pairing.has_surfaces else "air")
    if with_its_past:
        other, model = with_its_past(other, model)
    proviso = "" if with_its_past else ", if the rooms keep the case's temperatures,"
    return Ground(other, model, _start(host, pairing, other, model), proviso)


def _start(
    host: HostModel, pairing: Pairing, case: Case, model: Model, is_settled: bool = False
) -> Unsettled | None:
    """Find how the ground starts, at the building's age.

    Without an age, a model on Kiva starts as Kiva does, unless `is_settled`.
    """
    with located(host.source):
        if case.period.building_age is not None:
            return new_building(host.contact, case, model)
        if is_settled or not pairing.has_surfaces:
            return None
        return as_kiva_starts(host.contact, host.source.parent, case, model, pairing.zones)


def _settler(
    host: HostModel,
    pairing: Pairing,
    weather: PathLike | None,
    settle: bool,
    energyplus: PathLike | None,
) -> Settler | None:
    """Find EnergyPlus for `--settle`, before the solve, so that its absence costs no time."""
    if not settle:
        if energyplus:
            raise InputError("--energyplus is used only with --settle; give both, or neither")
        return None
    if not pairing.has_surfaces:
        raise InputError("--settle needs the surfaces of --engine 2d or 3d, with --runtime ems")
    return Settler.found(host.contact.document, weather, energyplus)


def _settled(
    settler: Settler,
    host: HostModel,
    pairing: Pairing,
    case: Case,
    model: Model,
    progress: Progress | None,
) -> tuple[Case, Model]:
    if progress:
        progress("Running a year in EnergyPlus", 0)
    with tempfile.TemporaryDirectory() as scratch:
        trial = HostModel.read(host.source, scratch, "ems", host.needs_floors)
        quiet = replace(pairing, outputs="monthly", write_fmu=None)
        outputs = settler.year_of(write_coupled(trial, quiet, case, model).idf)
    return _with_outputs(pairing, case, model, outputs)


def _with_results(
    pairing: Pairing, case: Case, model: Model, results: PathLike | None
) -> tuple[Case, Model]:
    """Give the case and its model the past of an earlier coupled year, where there is one."""
    if not results:
        return case, model
    with located(results):
        return _with_outputs(pairing, case, model, monthly_outputs(Path(results)))


def _with_outputs(
    pairing: Pairing, case: Case, model: Model, outputs: Mapping[str, Floats]
) -> tuple[Case, Model]:
    return with_history(case, model, measured_history(case, model, outputs, pairing.prefixes))
