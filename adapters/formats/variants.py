"""A case as a document again, and the variants that changing that document gives."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from basesimp.adapters.files.toml_file import Document
from basesimp.declarations import keys_of
from basesimp.description.case import Case, Settings, check_case
from basesimp.errors import InputError

from .case_file import case_from
from .given_values import GivenValues
from .weather.origin import weather_origin


def with_values(case: Case, values: Mapping[str, Any]) -> Case:
    """Copy a case with other values for some of its keys, as if its file had them.

    Args:
        case: It is not changed.
        values: By each key's path in a case file, such as `soil.conductivity`. Among several
            foundations, rooms or layers, a name or a number from 1 follows, as in
            `foundation.garage.depth`. Plain numbers are SI, and text may give a unit. None takes a
            key out. A number for an insulation sets its RSI and keeps its other keys. Files are
            found from the working folder.

    Example:
        ```python
        with_values(case, {"foundation.construction.interior_insulation": "R-20"})
        ```
    """
    return variant_of(case, values, Path())


def variant_of(case: Case, values: Mapping[str, Any], here: Path) -> Case:
    """Do as `with_values` does, with files that are found from `here`."""
    given = changes_to(case, here)
    # A row of a pandas table will do.
    if not hasattr(values, "items"):
        raise InputError("values must be a dict, such as {'soil.conductivity': 1.5}")
    for path, value in values.items():
        given.set(path, value)
    return case_from(given.document, here, case)


def changes_to(case: Case, here: Path) -> GivenValues:
    check_case(case)
    return GivenValues(document_of(case), here)


def document_of(case: Case, names_files: bool = True) -> Document:
    """List what a case states, but for its systems, under the keys of a case file.

    The values are the case's own, in SI. Without `names_files`, all the weather stands in it.
    """
    origin = weather_origin(case, names_files)
    document = {name: case.stated[name] for name in keys_of(Settings) if name in case.stated}
    # Reading the weather gives these notes again, where they still hold.
    document["notes"] = [note for note in case.notes if note not in origin.notes]
    document |= {"foundation": case.foundations, "room": case.rooms, "climate": origin.climate}
    document["indoor"] = {"temperature": case.indoor} if "indoor" in case.stated else {}
    document["period"] = case.period.stated | (
        {"weather": origin.weather} if origin.weather else {}
    )
    return {name: value for name, value in document.items() if value}
