"""Packs a model, pythonfmu and the part of basesimp that steps it into one FMU."""

from collections.abc import Mapping
from importlib.metadata import distribution
from pathlib import Path

import pythonfmu

from ..case import Case
from ..model import Model
from .archive import fingerprint, fmu_archive
from .codec import to_json
from .contents import Contents, geometry_of
from .description import Description
from .slave import CONTENTS_FILE
from .templating import templates
from .variables import variables_of

_HERE = Path(__file__).parent
_SLAVE_MODULES = ("__init__", "codec", "contents", "slave", "variables")


def python_fmu(
    case: Case, model: Model, identifier: str, extra_inputs: Mapping[str, float]
) -> bytes:
    """An FMI 2.0 FMU for hosts that run in Python and have numpy."""
    geometry = geometry_of(case)
    variables = variables_of(model, extra_inputs, geometry)
    contents = to_json(Contents(model, variables, case if geometry else None)).encode()
    code = _own_code(model)
    # Named after its code, so that FMUs of different releases can share a process.
    package = f"basesimp_{fingerprint(*code.values()).hex[:12]}"
    entry = templates(__package__).get_template("entry.py.j2").render(package=package)
    files = {
        f"resources/{CONTENTS_FILE}": contents,
        "resources/slavemodule.txt": f"{package}_entry".encode(),
        f"resources/{package}_entry.py": entry.encode(),
        **{f"resources/{package}/{name}": source for name, source in code.items()},
        **_pythonfmu_files(identifier),
    }
    guid = str(fingerprint(contents, package.encode()))
    return fmu_archive(
        model, Description(identifier, model.name, guid, model.engine, variables), files
    )


def _own_code(model: Model) -> dict[str, bytes]:
    from .. import model as core_module

    core = Path(core_module.__file__).parent
    paths = {path.name: path for path in core.glob("*.py")}
    paths |= {f"data/{path.name}": path for path in (core / "data").iterdir()}
    paths |= {f"fmu/{name}.py": _HERE / f"{name}.py" for name in _SLAVE_MODULES}
    if model.engine == "field":
        from .. import solver

        home = Path(solver.__file__).parent
        paths |= {f"solver/{p.relative_to(home).as_posix()}": p for p in home.rglob("*.py")}
    return {name: paths[name].read_bytes() for name in sorted(paths)}


def _pythonfmu_files(identifier: str) -> dict[str, bytes]:
    home = Path(pythonfmu.__file__).parent
    paths = {f"resources/pythonfmu/{path.name}": path for path in sorted(home.glob("*.py"))}
    for binary in sorted((home / "resources" / "binaries").glob("*/*")):
        paths[f"binaries/{binary.parent.name}/{identifier}{binary.suffix}"] = binary
    for file in distribution("pythonfmu").files or ():
        if file.name.startswith("LICENSE"):
            paths["documentation/licenses/pythonfmu.txt"] = Path(file.locate())
    return {name: path.read_bytes() for name, path in paths.items()}
