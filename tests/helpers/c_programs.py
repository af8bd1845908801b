"""C programs built against an exported FMU. Benchmarks use them too."""

import os
from pathlib import Path

import fmpy

from tests.helpers.support import execute

HEADERS = Path(fmpy.__file__).parent / "c-code"
SANITIZERS = ("-g", "-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all")
# A folder whose name has broken FMUs: an accent, a space and brackets.
AWKWARD_FOLDER = "Montréal (1)"


def build_host(source, fmu, folder, sanitized=False):
    """The command that runs it: with the FMU's binary or, if `sanitized`, with its sources."""
    unpacked = Path(fmpy.extract(fmu, folder / "unpacked"))
    description = fmpy.read_model_description(str(fmu))
    flags = ["-std=c99", f"-DFMI={description.fmiVersion[0]}", f"-I{HEADERS}"]
    if sanitized:
        parts = ["-O0", *SANITIZERS, *unpacked.glob("sources/*.c"), f"-DNAME={Path(fmu).stem}"]
    else:
        identifier = (description.coSimulation or description.modelExchange).modelIdentifier
        parts = ["-O2", own_binary(unpacked), f"-DNAME={identifier}"]
    execute("cc", *flags, source, *parts, "-lm", "-o", folder / "host")
    return folder / "host", description.guid


def own_binary(unpacked):
    """The one for this machine."""
    folders = (unpacked / "binaries" / name for name in (fmpy.platform_tuple, fmpy.platform))
    return next(path for folder in folders for path in folder.glob("*"))


def wine_environment(folder):
    quiet = {"WINEDEBUG": "-all", "WINEDLLOVERRIDES": "mscoree,mshtml=", "LC_ALL": "C.UTF-8"}
    return os.environ | quiet | {"WINEPREFIX": str(folder / "wine")}
