"""Cases from files. Every format becomes a document, the case file's tables, and then a `Case`."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from basesimp.adapters.engines import engine_named
from basesimp.adapters.files.toml_file import Document, parse_toml, read_toml
from basesimp.adapters.files.writing import PathLike
from basesimp.declarations import keys_of
from basesimp.description.case import Case, Settings
from basesimp.description.period import Period
from basesimp.errors import InputError, located, quoted
from basesimp.units import errors_in

from .bsm import read_bsm
from .case_keys import (
    CASE_FILE,
    CaseFile,
    has_inch_pound_units,
)
from .documents import FileSource, file_in
from .given_values import as_document
from .overrides import Overrides, overridden
from .systems_csv import read_systems
from .weather.origin import read_weather

SUFFIXES = (".toml", ".bsm", ".h2k", ".xml")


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
    return case_from(overridden(as_document(path), overrides, Path()), Path())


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
        document = read_bsm(path, overrides.system is not None, overrides.indoor is not None)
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
    return overridden(document, overrides, here)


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
