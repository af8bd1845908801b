"""Cases from files. Every format becomes a document, the case file's tables, and then a `Case`."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

from basesimp.adapters.engines import engine_named
from basesimp.adapters.files.toml_file import Document, parse_toml, read_toml
from basesimp.adapters.files.writing import PathLike
from basesimp.correlations.matching import nearest_system
from basesimp.declarations import Table, key, keys_of
from basesimp.declarations.forms import PYTHON
from basesimp.declarations.keys import TableOf
from basesimp.description import case as meanings
from basesimp.description.case import Case, Settings, check_foundation_count
from basesimp.description.foundation import Foundation
from basesimp.description.period import Period
from basesimp.description.ranges import TEMPERATURE
from basesimp.description.room import Room
from basesimp.description.schedule import File, Temperatures
from basesimp.description.systems import is_nrcans
from basesimp.errors import InputError, check_temperature, located, quoted
from basesimp.units import errors_in

from .bsm import read_bsm
from .documents import FileSource, Leaf, file_in, leaves
from .given_values import as_document, prepared, texts_in
from .key_paths import Changes
from .systems_csv import read_systems
from .weather.climate_table import ClimateTable
from .weather.origin import read_weather
from .weather.period_table import PeriodTable

FORMAT_VERSION = 1
SUFFIXES = (".toml", ".bsm", ".h2k", ".xml")


class Indoor(Table):
    """The rooms that have no temperature of their own."""

    _shorthand = "temperature"

    temperature: Temperatures = key(meanings.INDOOR_MEANING, TEMPERATURE, default=Case.indoor)


class CaseFile(Settings, kw_only=True):
    """The top level of a case file."""

    foundation: tuple[Foundation, ...] = key(meanings.FOUNDATIONS_MEANING)
    version: int = key("Of the format. Later releases read every earlier one.", default=1)
    systems: File | tuple[File, ...] = key("CSV files with more BASESIMP systems.", default=())
    room: tuple[Room, ...] = key(meanings.ROOMS_MEANING, default=(), is_load=True)
    climate: ClimateTable = key(meanings.CLIMATE_MEANING, default=ClimateTable(), is_load=True)
    indoor: Indoor = key(meanings.INDOOR_MEANING, default=Indoor(), is_load=True)
    period: PeriodTable = key(meanings.PERIOD_MEANING, default=PeriodTable(), is_load=True)


CASE_FILE = TableOf(CaseFile)


@dataclass(frozen=True)
class Overrides:
    """What the command line's options change in a case. Paths count from the working folder.

    The fields are the keywords of `read_case`, with the same units and ranges. `values` are those
    of `with_values`, and are set last.
    """

    engine: str | None = None
    weather: PathLike | None = None
    indoor: float | None = None
    system: str | None = None
    systems: Sequence[PathLike] = ()
    rsi: float | None = None
    ground: str | None = None
    values: Mapping[str, Any] = field(default_factory=dict, hash=False)

    def protect_inputs(self, outputs: Iterable[Path | None], cases: Iterable[Path]) -> None:
        """Refuse to write over a case, a file that it names, or a file that is named here."""
        # Unlike `Path.is_file`, this leaves a name that is too long to the check of outputs.
        if not (existing := [path for path in outputs if path and os.path.isfile(path)]):  # noqa: PTH113
            return
        named = (path for case in cases for path in (case, *named_files(case)))
        for path in chain(named, files_named_by(self)):
            if path.exists() and any(output.samefile(path) for output in existing):
                raise InputError(f"{path}: is also an input; choose another name for the output")


def files_named_by(overrides: Overrides) -> list[Path]:
    """List the files and folders that the overrides name."""
    names = [overrides.weather, *overrides.systems, *texts_in(list(overrides.values.values()))]
    # Unlike `Path.exists`, this takes any text.
    return [Path(name) for name in names if name and os.path.exists(name)]  # noqa: PTH110


def read_case(
    path: PathLike | Mapping[str, Any],
    *,
    engine: str | None = None,
    weather: PathLike | None = None,
    indoor: float | None = None,
    system: str | None = None,
    systems: PathLike | Sequence[PathLike] = (),
    rsi: float | None = None,
    ground: str | None = None,
) -> Case:
    """Read a case. The keywords replace what its file says.

    Args:
        path: A `.toml`, `.bsm`, `.h2k` or HPXML file. Or a dict of a case file's tables, whose
            files are found from the working folder.
        engine: `basesimp`, `2d`, `3d` or `field`.
        weather: An EPW, zipped EPW or `.mos` file, or a folder of them.
        indoor: A constant temperature for every room that does not float, from −90 to 90 °C.
        system: The name or ESP-r number of a system, for every foundation.
        systems: CSV files with more systems.
        rsi: Of each foundation's system, from 0 to 100 m²K/W.
        ground: The method for the ground surface's temperature: `stations`, `moore`, `air` or
            `kiva`.

    Returns:
        The case, in SI units whatever the file's own are.
    """
    tables = systems if isinstance(systems, list | tuple) else [systems]
    overrides = Overrides(engine, weather, indoor, system, tables, rsi, ground)  # type: ignore[arg-type]
    if isinstance(path, str | os.PathLike):
        return load_case(Path(path), overrides)
    if not isinstance(path, Mapping):
        raise InputError(f"the case is of type {type(path).__name__}; give a file's path or a dict")
    return case_from(_overridden(as_document(path), overrides, Path()), Path())


def load_case(path: Path, overrides: Overrides, needs_weather: bool = True) -> Case:
    """Read a case from its file. A fit needs no weather, as shape factors depend on none."""
    with located(path):
        document = read_document(path, overrides)
        if not needs_weather:
            document |= {"climate": {"air": 10.0, "ground": "air"}, "period": {}}
        return case_from(document, path.parent)


def read_document(
    path: Path, overrides: Overrides, text: str | None = None, here: Path = Path()
) -> Document:
    """Read a file's tables and write the overrides in, whose files are found from `here`.

    `text` stands in for a TOML file's own.
    """
    suffix = path.suffix.lower()
    if suffix == ".toml":
        document = read_toml(path) if text is None else parse_toml(text)
    elif suffix == ".bsm":
        is_set = any(key.strip().lower().startswith("indoor") for key in overrides.values)
        has_indoor = is_set or overrides.indoor is not None
        document = read_bsm(path, overrides.system is not None, has_indoor)
    elif suffix == ".h2k":
        from .h2k import read_h2k

        document = read_h2k(path, overrides.indoor is not None)
    elif suffix == ".xml":
        from .hpxml import read_hpxml

        document = read_hpxml(path, overrides.indoor is not None)
    else:
        raise InputError(
            f"the file type is {quoted(suffix)}; a case is a .toml, .bsm, .h2k or HPXML .xml file"
        )
    if suffix != ".toml":
        document.setdefault("units", "si")
    return _overridden(document, overrides, here)


def _overridden(document: Document, overrides: Overrides, here: Path) -> Document:
    _check_size(document)
    _override(document, overrides)
    prepare = partial(prepared, here=here, names_units=has_inch_pound_units(document))
    changes = Changes(CASE_FILE, document, prepare)
    for path, value in overrides.values.items():
        if changes.set(path, value)[0].name == "units":
            raise InputError(
                "units says what the file's own numbers mean, so it cannot be set; "
                "--units chooses those of tables and reports"
            )
    return {"climate": {}} | changes.document


def case_from(document: Document, folder: Path, base: Case | None = None) -> Case:
    """Build the case of a document whose files are found from `folder`.

    A document that was made from a `base` case is in SI, and has that case's systems.
    """
    file, notes = _built(document, folder) if base is None else _rebuilt(document, folder)
    engine = engine_named(file.engine)
    fields = file.surface.weather_fields if "weather" in engine.boundaries else ()
    if engine.has_grid:
        fields = tuple(dict.fromkeys(fields + file.surface.wall_fields))
    tables = (file.systems,) if isinstance(file.systems, str) else file.systems
    settings = {name: getattr(file, name) for name in keys_of(Settings)}
    with errors_in(file.units):
        climate, origin = read_weather(file.climate, file.period, folder, fields, file.soil, base)
        settings["notes"] = (*file.notes, *notes, *origin.notes)
        if base is None or tables:
            settings["systems"] = read_systems(*(file_in(folder, table) for table in tables))
        else:
            settings["systems"] = base.systems
        return Case(
            **settings,
            foundations=file.foundation,
            climate=climate,
            indoor=file.indoor.temperature,
            rooms=file.room,
            period=Period(origin.record, file.period.years, file.period.building_age),
        )


def check_tables(document: Document, folder: Path) -> tuple[str, ...]:
    """Check all that can be checked without weather, and return the document's notes."""
    return _built(document, folder)[0].notes


def _built(document: Document, folder: Path) -> tuple[CaseFile, list[str]]:
    source, has_units = FileSource(folder, has_inch_pound_units(document)), "units" in document
    try:
        with errors_in("ip" if source.is_inch_pound else ""):
            file = CASE_FILE.read(document, "", source)
    except InputError as error:
        if has_units or not source.doubts:
            raise
        raise InputError(f"{error}. Note that {source.advice_on_units}") from None
    is_sure = has_units or not source.doubts
    return file, source.notes if is_sure else [source.advice_on_units, *source.notes]


def _rebuilt(document: Document, folder: Path) -> tuple[CaseFile, list[str]]:
    source = FileSource(folder)
    with errors_in("ip" if has_inch_pound_units(document) else ""):
        return CASE_FILE.read(document, "", source), source.notes


def has_inch_pound_units(document: Document) -> bool:
    return str(document.get("units")).strip().lower() == "ip"


def file_leaves(document: Document) -> Iterator[Leaf]:
    """Find all the text that reading the document could take for the name of a file."""
    return (leaf for leaf in leaves(CASE_FILE, [document], 0, PYTHON) if leaf.may_name_a_file)


def named_files(case: Path) -> list[Path]:
    """List the files that a case names. One that cannot be read names none."""
    try:
        document = read_toml(case) if case.suffix.lower() == ".toml" else {}
        return [file_in(case.parent, leaf.value) for leaf in file_leaves(document)]
    except InputError:
        return []


def foundation_tables(document: Document) -> list[Document]:
    return _tables_in(document, "foundation")


def _tables_in(document: Document, name: str) -> list[Document]:
    tables = document.get(name, [])
    return [t for t in (tables if isinstance(tables, list) else [tables]) if isinstance(t, dict)]


def _check_size(document: Document) -> None:
    version = document.get("version", FORMAT_VERSION)
    if isinstance(version, int) and not 1 <= version <= FORMAT_VERSION:
        raise InputError(f"version is {version}; this release reads up to {FORMAT_VERSION}")
    check_foundation_count(len(foundation_tables(document)), "room" in document)


def _override(document: Document, overrides: Overrides) -> None:
    is_inch_pound = has_inch_pound_units(document)

    def written(value: float, unit: str) -> float | str:
        """Keep an option's number in SI, whatever the file's own units are."""
        return f"{value} {unit}" if is_inch_pound else value

    if overrides.engine is not None:
        document["engine"] = overrides.engine
    if overrides.indoor is not None:
        check_temperature("--indoor", overrides.indoor)
        document["indoor"] = {"temperature": written(overrides.indoor, "°C")}
        for room in _tables_in(document, "room"):
            if str(room.get("temperature")).strip().lower() != "floating":
                room.pop("temperature", None)
    climate = document.setdefault("climate", {})
    if overrides.weather is not None and isinstance(climate, dict):
        for name in ("monthly_air", "air", "degree_days"):
            climate.pop(name, None)
        climate["weather"] = str(Path(overrides.weather).absolute())
    if overrides.ground is not None and isinstance(climate, dict):
        climate["ground"] = overrides.ground
    if overrides.systems:
        own = document.get("systems", [])
        extra = [str(Path(path).absolute()) for path in overrides.systems]
        document["systems"] = [*(own if isinstance(own, list) else [own]), *extra]
    notes = []
    for table in foundation_tables(document):
        taken = None
        if overrides.system is not None:
            taken = _replace_system(table, overrides.system, is_inch_pound)
        if taken:
            table |= {"rsi": written(taken[0], "m²·K/W"), "overlap": written(taken[1], "m")}
        if overrides.rsi is not None:
            table["rsi"] = written(overrides.rsi, "m²·K/W")
        elif taken:
            notes.append(
                f"--system {overrides.system} takes RSI {taken[0]:g} from the construction; "
                "--rsi sets another"
            )
    if notes and isinstance(document.setdefault("notes", []), list):
        document["notes"] += notes


def _replace_system(
    table: Document, system: str, is_inch_pound: bool
) -> tuple[float, float] | None:
    """Put the system in place of a construction, and return the RSI and overlap that this had.

    The RSI is the mean for NRCan's systems, and the best piece's for fitted ones.
    """
    taken = None
    described = (
        TableOf(Foundation).read(table, "foundation", FileSource(Path(), is_inch_pound))
        if "construction" in table
        else None
    )
    if described and (built := described.construction) and built.insulation:
        match = nearest_system(built, *described.height_and_depth(built.is_slab))
        best = max(piece.rsi for piece in built.insulation.values())
        rsi = round(match.rsi, 4) if is_nrcans(system) and match.rsi else best
        taken = rsi, match.overlap
    for name in ("construction", "shape_factors"):
        table.pop(name, None)
    for side in _tables_in(table, "sides"):
        side.pop("construction", None)
    table["system"] = system
    return taken
