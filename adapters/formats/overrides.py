"""What options change in a case's document before it is read."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import Any

from basesimp.adapters.files.toml_file import Document
from basesimp.adapters.files.writing import PathLike
from basesimp.correlations.matching import nearest_system
from basesimp.declarations.keys import TableOf
from basesimp.description.case import check_foundation_count
from basesimp.description.foundation import Foundation
from basesimp.description.systems import is_nrcans
from basesimp.errors import InputError, check_temperature
from basesimp.notices import note_on

from .case_keys import (
    FORMAT_VERSION,
    foundation_tables,
    has_inch_pound_units,
    named_files,
    tables_in,
)
from .documents import FileSource
from .given_values import GivenValues, texts_in

# The option that also sets each of these keys.
_OPTIONS = {"engine": "engine", "climate.ground": "ground"}
_OPTIONS |= {"foundation.system": "system", "foundation.rsi": "rsi"}
_OPTIONS |= dict.fromkeys(("climate.weather", "climate.air", "climate.monthly_air"), "weather")
_OPTIONS |= dict.fromkeys(("indoor", "indoor.temperature"), "indoor")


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


def overridden(document: Document, overrides: Overrides, here: Path) -> Document:
    """Write the overrides into a document. Their files are found from `here`."""
    _check_size(document)
    _override(document, overrides)
    given = GivenValues(document, here, is_typed=True)
    weather = overrides.weather and str(here.absolute() / overrides.weather)
    options = {"engine": overrides.engine, "climate.ground": overrides.ground}
    for path, value in (options | {"climate.weather": weather}).items():
        if value is not None:
            given.set(path, value)
    has_one_foundation = len(foundation_tables(document)) == 1
    for path, value in overrides.values.items():
        key = ".".join(one.name for one in given.set(path, value)[:2])
        if key == "units":
            raise InputError(
                "units says what the file's own numbers mean, so it cannot be set; "
                "--units chooses those of tables and reports"
            )
        # Among several foundations, one may be an exception to an option.
        option = _OPTIONS.get(key) if has_one_foundation or "foundation" not in key else None
        if option and getattr(overrides, option) is not None:
            raise InputError(f"--{option} and --set {path} set the same thing; give one of them")
    return {"climate": {}} | given.document


def _check_size(document: Document) -> None:
    version = document.get("version", FORMAT_VERSION)
    if isinstance(version, int | float) and not 1 <= version <= FORMAT_VERSION:
        raise InputError(f"version is {version}; this release reads up to {FORMAT_VERSION}")
    check_foundation_count(len(foundation_tables(document)), "room" in document)


def _override(document: Document, overrides: Overrides) -> None:
    is_inch_pound = has_inch_pound_units(document)

    def written(value: float, unit: str) -> float | str:
        """Keep an option's number in SI, whatever the file's own units are."""
        return f"{value} {unit}" if is_inch_pound else value

    if overrides.indoor is not None:
        check_temperature("--indoor", overrides.indoor)
        document["indoor"] = {"temperature": written(overrides.indoor, "°C")}
        for room in tables_in(document, "room"):
            if str(room.get("temperature")).strip().lower() != "floating":
                room.pop("temperature", None)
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
            text = (
                f"--system {overrides.system} takes RSI {taken[0]:g} from the construction; "
                "--rsi sets another"
            )
            notes.append(note_on(text, "foundation.rsi"))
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
    for side in tables_in(table, "sides"):
        side.pop("construction", None)
    table["system"] = system
    return taken
