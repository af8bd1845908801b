"""ESP-r's BASESIMP files: one number a line, with comments after #."""

import re
from dataclasses import asdict
from pathlib import Path

from basesimp.adapters.files.reading import CASE_LIMIT, number, read_text
from basesimp.adapters.files.toml_file import Document
from basesimp.description.case import Case
from basesimp.description.foundation import FACTORS, SLAB_DEPTH, SLAB_HEIGHT, ShapeFactors
from basesimp.description.site import annual_mean
from basesimp.errors import InputError, quoted
from basesimp.notices import note_on
from basesimp.units import to_number

_FOUNDATION = ("height", "depth", "length", "width", "overlap", "rsi")
_SOIL = ("conductivity", "water_table")
_GROUND = ("mean", "amplitude", "phase")
# The groups of numbers in each version. The first has no version line.
_VERSIONS = {
    None: (_FOUNDATION, _SOIL, _GROUND),
    1.0: (_FOUNDATION, _SOIL),
    99.0: (_FOUNDATION, _SOIL, _GROUND, FACTORS),
}


def read_bsm(path: Path, has_system: bool, has_indoor: bool) -> Document:
    """Read a file as a document. The flags say what the user gives, as the file holds neither."""
    version, numbers = _contents(read_text(path, CASE_LIMIT))
    names = [name for group in _VERSIONS[version] for name in group]
    if len(numbers) != len(names):
        kind = f"version {version:g}" if version else "a file without a *FileVersion line"
        raise InputError(f"has {len(numbers)} numbers; {kind} has {len(names)}: {', '.join(names)}")
    values = iter(numbers)
    foundation, soil, *more = ({name: next(values) for name in g} for g in _VERSIONS[version])
    document: Document = {"name": path.stem, "foundation": foundation, "soil": soil}
    document["climate"] = {"ground": more[0] if more else "moore"}
    if version == 99:
        # Sizes only describe such a file, and some leave them at 0.
        known = {key: value for key, value in foundation.items() if value or key == "rsi"}
        document["foundation"] = known | {"shape_factors": more[1]}
        document["soil"] = {key: value for key, value in soil.items() if value}
    elif not has_system:
        raise InputError(
            "does not name its system, which ESP-r keeps in the .cnn file; "
            "give --system with a name or that number"
        )
    if not has_indoor:
        document["notes"] = [
            note_on("a .bsm file has no indoor temperature, so 20 °C is assumed", "indoor")
        ]
    return document


def _contents(text: str) -> tuple[float | None, list[float]]:
    version = None
    numbers: list[float] = []
    for line_number, line in enumerate(text.split("\n"), 1):
        words = line.partition("#")[0].replace(";", " ").replace('"', " ").split()
        words = [word.rstrip(",") for word in words if word.strip(",")]
        if not words:
            continue
        if marked := re.fullmatch(r"\*fileversion(.*)", "".join(words), re.IGNORECASE):
            version = to_number(marked[1])
            if numbers or version is None or version not in _VERSIONS:
                raise InputError(
                    f"line {line_number}: is {quoted(line.strip())}; "
                    "only *FileVersion1.0 or *FileVersion99.0 may stand before the numbers"
                )
            continue
        # Fortran may write an exponent with D.
        first = re.sub(r"(?<=[\d.])[dD](?=[-+]?\d)", "e", words[0])
        if not numbers and to_number(first) is None and not first[0].isdigit():
            continue
        if len(words) > 1 and to_number(words[1]) is not None:
            raise InputError(
                f"line {line_number}: is {quoted(line.strip())}; give one number a line"
            )
        numbers.append(number(f"line {line_number}", first))
    return version, numbers


def bsm_text(case: Case, factors: ShapeFactors[float]) -> str:
    """Write version 99, with the summed shape factors and the sizes of the first foundation."""
    first = case.foundations[0]
    has_plan = not first.shape_factors or (first.length and first.width)
    length, width = first.rectangle if has_plan else (1.0, 1.0)
    height, depth = first.height or SLAB_HEIGHT, first.depth or SLAB_DEPTH
    values = (
        *(height, depth, length, width, first.overlap or 0.0, first.rsi or 0.0),
        *(annual_mean(case.soil.conductivity), case.soil.water_table),
        *(getattr(case.climate.ground, name) for name in _GROUND),
        *asdict(factors).values(),
    )
    names = (*_FOUNDATION, *_SOIL, *(f"ground {name}" for name in _GROUND), *FACTORS)
    lines = (f"{float(value)!r:<25} # {name}\n" for value, name in zip(values, names, strict=True))
    return "*FileVersion99.0\n" + "".join(lines)
