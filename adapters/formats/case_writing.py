"""A `Case` as the text of a case file that reads back equal."""

from pathlib import Path

from basesimp.adapters.files.reading import CASE_LIMIT
from basesimp.adapters.files.toml_file import Document, parse_toml, toml_text
from basesimp.adapters.files.writing import relative_path, write_whole
from basesimp.declarations.forms import PYTHON
from basesimp.description.case import Case
from basesimp.description.systems import builtin_systems
from basesimp.errors import InputError

from .case_file import case_from
from .case_keys import CASE_FILE, FORMAT_VERSION, file_leaves
from .documents import file_in, leaves, number_in, plain
from .systems_csv import read_systems, systems_text
from .variants import document_of


def write_case(case: Case, target: Path) -> list[str]:
    """Write the case in its own units, and return the warnings.

    It names the weather files that it was read from, where they still give that weather. Systems
    of the user's own go into a table beside it.
    """
    systems, warnings = _write_systems(case, target)
    for names_files in (True, False):
        document = _document(case, names_files) | systems
        text = text_in(document, Path(), target.parent)
        if not names_files or _has_weather_of(case, text, target.parent):
            break
    if (size := len(text.encode())) > CASE_LIMIT:
        raise InputError(
            f"{target}: the hourly values make it {size / 1e6:.1f} MB, which is too large for a "
            "case file; keep them in an EPW or CSV file, and name that with with_values"
        )
    write_whole(target, text)
    return warnings


def text_in(document: Document, source: Path, folder: Path) -> str:
    """Write a document from the `source` folder as the text of a case file in another `folder`."""
    for leaf in file_leaves(document):
        if (path := file_in(source, leaf.value)).exists():
            leaf.holder[leaf.slot] = relative_path(path, folder)
    return toml_text({"version": FORMAT_VERSION} | document)


def _document(case: Case, names_files: bool) -> Document:
    document: Document = {"units": case.units} | plain(document_of(case, names_files))
    for side in (side for one in case.foundations for side in one.sides):
        for name in (name for name, value in (side.construction or {}).items() if value is None):
            raise InputError(
                f"a case file cannot take {name} away from one side; give it to the other sides"
            )
    if len(document["foundation"]) == 1:
        document["foundation"] = document["foundation"][0]
    if case.units == "ip":
        _to_inch_pound(document)
    return document


def _to_inch_pound(document: Document) -> None:
    """Convert the SI numbers. One that would come back changed names its unit, as does its list."""
    found, inexact_lists = [], set()
    for leaf in leaves(CASE_FILE, [document], 0, PYTHON):
        if (number := number_in(leaf)) and (dimension := number.dimension):
            short = float(f"{dimension.from_si(leaf.value, dimension.inch_pound):.10g}")
            is_exact = dimension.to_si(short, dimension.inch_pound) == leaf.value
            found.append((leaf, short if is_exact else None, f"{leaf.value!r} {number.range.unit}"))
            if not is_exact and isinstance(leaf.holder, list):
                inexact_lists.add(id(leaf.holder))
    for leaf, converted, with_unit in found:
        is_plain = converted is not None and id(leaf.holder) not in inexact_lists
        leaf.holder[leaf.slot] = converted if is_plain else with_unit


def _has_weather_of(case: Case, text: str, folder: Path) -> bool:
    try:
        # The folder need not exist yet, and then no path leads out of it.
        document = parse_toml(text)
        for leaf in file_leaves(document):
            if leaf.names_a_file(PYTHON):
                leaf.holder[leaf.slot] = str(file_in(folder, leaf.value).resolve())
        again = case_from(document, folder)
    except InputError:
        return False
    return (again.climate, again.period) == (case.climate, case.period)


def _write_systems(case: Case, target: Path) -> tuple[Document, list[str]]:
    builtin = builtin_systems().by_name
    own = [
        one
        for name, one in case.systems.by_name.items()
        if name not in builtin or one.coefficients != builtin[name].coefficients
    ]
    if not own:
        return {}, []
    table = target.with_name(f"{target.stem}-systems.csv")
    if not table.exists():
        write_whole(table, systems_text(own))
    elif read_systems(table) != case.systems:
        raise InputError(
            f"{table}: has other systems than the case; move it, or choose another name"
        )
    return {"systems": str(table.absolute())}, [f"the case's own systems are in {table}"]
