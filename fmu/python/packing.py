"""Packs a model, pythonfmu and the part of basesimp that steps it into one FMU."""

import re
from collections.abc import Mapping
from importlib.metadata import distribution
from pathlib import Path

import pythonfmu

from basesimp import errors, solver
from basesimp.description.case import Case
from basesimp.dynamics.model import Model

from ..archive import fingerprint, fmu_archive
from ..binaries import FOLDERS, LAUNCHER, binary
from ..description import Description
from ..templating import templates
from ..toolchain import CompilerError, Target
from ..variables import variables_of
from .codec import to_json
from .contents import Contents, geometry_of
from .slave import CONTENTS_FILE

_FMU = Path(__file__).parents[1]
_SLAVE_MODULES = (
    *("__init__", "variables"),
    *(f"python/{name}" for name in ("__init__", "codec", "contents", "quick", "slave")),
)


def python_fmu(
    model: Model, identifier: str, extra_inputs: Mapping[str, float], case: Case | None = None
) -> bytes:
    """An FMI 2.0 FMU that runs wherever there is a Python with numpy.

    With `case`, the host may set the foundation's geometry, and the correlations follow it.
    """
    geometry = geometry_of(case) if case else {}
    variables = variables_of(model, extra_inputs, geometry)
    contents = to_json(Contents(model, variables, case if geometry else None)).encode()
    code = _own_code(model)
    # Named after its code, so that FMUs of different releases can share a process.
    package = f"basesimp_{fingerprint(*code.values()).hex[:12]}"
    entry = templates(__package__).get_template("entry.py.j2").render(package=package)
    needs = ["numpy"] if model.is_linear else ["numpy", "scipy", "shapely", "pyamg", "psutil"]
    finder = templates(__package__).get_template("find_python.py.j2").render(needs=needs)
    files = {
        "resources/find_python.py": finder.encode(),
        f"resources/{CONTENTS_FILE}": contents,
        "resources/slavemodule.txt": f"{package}_entry".encode(),
        f"resources/{package}_entry.py": entry.encode(),
        **{f"resources/{package}/{name}": _renamed(text, package) for name, text in code.items()},
        **_pythonfmu_files(identifier),
    }
    guid = str(fingerprint(contents, package.encode()))
    description = Description(identifier, model.name, guid, model.engine, variables)
    return fmu_archive(model, description, files, needs)


def without_launcher() -> list[Target]:
    """List the targets for which no launcher was built, so pythonfmu's library stands alone."""
    return [target for target in LAUNCHER.targets if not _launcher(target)]


def _launcher(target: Target) -> bytes:
    try:
        return binary(LAUNCHER, target)
    except CompilerError:
        return b""


def _own_code(model: Model) -> dict[str, bytes]:
    core = Path(errors.__file__).parent
    folders = ("correlations", "declarations", "description", "dynamics")
    patterns = ("*.py", "data/*", *(f"{folder}/*.py" for folder in folders))
    paths = {p.relative_to(core).as_posix(): p for kind in patterns for p in core.glob(kind)}
    paths |= {f"fmu/{name}.py": _FMU / f"{name}.py" for name in _SLAVE_MODULES}
    if not model.is_linear:
        home = Path(solver.__file__).parent
        paths |= {f"solver/{p.relative_to(home).as_posix()}": p for p in home.rglob("*.py")}
    return {name: paths[name].read_bytes() for name in sorted(paths)}


def _renamed(source: bytes, package: str) -> bytes:
    """Point a module's imports at the FMU's own copy of basesimp, never at the host's."""
    return re.sub(rb"(?m)^( *from )basesimp\b", rb"\1" + package.encode(), source)


def _pythonfmu_files(identifier: str) -> dict[str, bytes]:
    home = Path(pythonfmu.__file__).parent
    paths = {f"resources/pythonfmu/{path.name}": path for path in sorted(home.glob("*.py"))}
    launchers = {}
    for target in LAUNCHER.targets:
        folder = FOLDERS[target.system]
        library = next((home / "resources" / "binaries" / folder).glob(f"*{target.suffix}"))
        path = f"binaries/{folder}/{identifier}{target.suffix}"
        if launcher := _launcher(target):
            launchers[path], path = launcher, f"resources/pythonfmu/{library.name}"
        paths[path] = library
    for file in distribution("pythonfmu").files or ():
        if file.name.startswith("LICENSE"):
            paths["documentation/licenses/pythonfmu.txt"] = Path(file.locate())
    return {name: path.read_bytes() for name, path in paths.items()} | launchers
