"""IDF and epJSON files through idfkit.

In an IDF, objects that are not changed keep their layout.
"""

import json
import re
import tempfile
from pathlib import Path
from typing import Any

import idfkit

from basesimp.adapters.files.reading import TABLE_LIMIT, read_bytes, read_text
from basesimp.errors import InputError, listed, located, quoted

Document = Any
Entry = Any
FMU_IMPORT = "ExternalInterface:FunctionalMockupUnitImport"
# Every object that we add has a name that starts so.
PREFIX = "basesimp_"
_COMMENT = r"![^\n]*"


def is_epjson(path: Path) -> bool:
    return path.suffix.lower() in (".epjson", ".json")


def read_model(path: Path) -> Document:
    if path.suffix.lower() in (".osm", ".imf"):
        raise InputError("is not an IDF or epJSON file; export or expand it to one first")
    text = read_text(path, TABLE_LIMIT)
    _check_version(_json_version(text) if is_epjson(path) else _idf_version(text))
    if not is_epjson(path):
        # idfkit keeps the layout line by line, and would repeat objects that share a line.
        text = re.sub(rf"({_COMMENT})|;[ \t]*(?=[^\s!])", lambda m: m[1] or ";\n", text) + "\n"
    with tempfile.TemporaryDirectory() as folder:
        plain = Path(folder) / path.name
        plain.write_bytes(text.encode())
        try:
            if is_epjson(path):
                return idfkit.parse_epjson(plain)
            return idfkit.parse_idf(plain, encoding="utf-8", preserve_formatting=True)
        except (idfkit.IdfKitError, ValueError, TypeError, AttributeError) as error:
            message = " ".join(str(error).replace(str(plain), path.name).split())
            kind = "epJSON" if is_epjson(path) else "an IDF"
            raise InputError(f"cannot be read as {kind}: {message}") from None


def _idf_version(text: str) -> str:
    found = re.search(r"(?:^|;)\s*version\s*,([^;,]*)", re.sub(_COMMENT, "", text), re.I)
    return found[1].strip() if found else ""


def _json_version(text: str) -> str:
    try:
        return str(next(iter(json.loads(text)["Version"].values()))["version_identifier"])
    except (ValueError, RecursionError) as error:
        raise InputError(f"cannot be read as epJSON: {error}") from None
    except (LookupError, TypeError, AttributeError, StopIteration):
        return ""


def _check_version(version: str) -> None:
    if not version:
        raise InputError("has no Version object; give an EnergyPlus model that names its version")
    known = [f"{major}.{minor}" for major, minor, _ in idfkit.ENERGYPLUS_VERSIONS]
    if ".".join([*version.split("."), "0"][:2]) not in known:
        raise InputError(
            f"is for EnergyPlus {quoted(version)}, and versions {known[0]} to {known[-1]} can be "
            "read; bring an older model up with IDFVersionUpdater, EnergyPlus's transition tool"
        )


def model_text(document: Document, path: Path) -> str:
    return str(idfkit.write_epjson(document) if is_epjson(path) else idfkit.write_idf(document))


def objects(document: Document, *kinds: str) -> list[Entry]:
    return [entry for kind in kinds if kind in document for entry in document[kind]]


def named(document: Document, name: str, *kinds: str) -> Entry | None:
    found = (document[kind].get(name.strip()) for kind in kinds if name and kind in document)
    return next((entry for entry in found if entry is not None), None)


def text_of(entry: Entry | None, field: str) -> str:
    """A field as EnergyPlus compares it: in capitals, and empty where it is absent."""
    if entry is None:
        return ""
    return str(entry.name if field == "name" else entry.data.get(field) or "").strip().upper()


def words_in(entry: Entry, part: str) -> set[str]:
    """Collect, in capitals, the fields that have `part` in their name, in repeated groups too."""
    fields = list(entry.data.items())
    for group in [value for value in entry.data.values() if isinstance(value, list)]:
        fields += [field for member in group for field in dict(member).items()]
    texts = (value for key, value in fields if part in key and isinstance(value, str))
    return {text.strip().upper() for text in texts} - {""}


def number_of(entry: Entry | None, field: str, default: float = 0.0) -> float:
    """Read a number, or `default` for a blank or calculated field or an absent object."""
    value = None if entry is None else entry.data.get(field)
    if isinstance(value, int | float):
        return float(value)
    if entry is not None and value and not str(value).lower().startswith("auto"):
        raise InputError(f"{title_of(entry)}: {field} is {quoted(value)}; it must be a number")
    return default


def first(document: Document, kind: str) -> Entry | None:
    return next(iter(objects(document, kind)), None)


def title_of(entry: Entry) -> str:
    return f"{entry.obj_type} {entry.name or entry.data.get('surface_name', '')}".strip()


def remove(document: Document, entries: list[Entry]) -> list[str]:
    """Remove these objects, and return the changes in words."""
    for entry in entries:
        document.removeidfobject(entry)
    return [f"Removed {listed([title_of(entry) for entry in entries])}."] if entries else []


def companions(document: Document, old: Path, new: Path) -> tuple[dict[str, bytes], list[str]]:
    """Keep the model's other files in reach of its copy: FMUs to copy, and the changes made."""
    copies, changes = {}, []
    if old.resolve() == new.resolve():
        return {}, []
    for entry in objects(document, FMU_IMPORT):
        name = entry.data.get("fmu_file_name") or entry.name
        if Path(name).name == name:
            with located(name):
                copies[name] = read_bytes(old / name, TABLE_LIMIT)
            changes.append(f"Copied {name} beside the new model.")
    for entry in objects(document, "Schedule:File", "Schedule:File:Shading"):
        name = entry.data.get("file_name", "")
        if not Path(name).is_absolute() and (old / name).is_file():
            entry.file_name = str((old / name).resolve())
            changes.append(f"Pointed a schedule at the full path of {name}.")
    return copies, changes
