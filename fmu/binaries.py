"""The C libraries that FMUs hold, as they were built with the package.

The package's build hook imports this file, so it needs nothing but the standard library.
"""

import hashlib
import os
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

from .toolchain import TARGETS, CompilerError, Library, Target, compiled

BUILT = Path(__file__).parent / "built"
# By system: its folder of binaries in FMI 1.0 and 2.0.
FOLDERS = {"linux": "linux64", "windows": "win64", "darwin": "darwin64"}
GET_ZIG = 'install the cross extra, as in pip install ".[cross]" (it brings the ziglang package)'
RUNTIME_SOURCES = Path(__file__).parent / "native" / "c"
_HEADERS = sorted(RUNTIME_SOURCES.glob("*.h"))
_LAUNCHER_SOURCES = Path(__file__).parent / "python" / "c"
_WINDOWS_IMPORTS = {
    "ucrtbase.dll": (
        *("calloc", "malloc", "free", "memchr", "memcmp", "memcpy", "memmove", "memset"),
        *("strchr", "strcmp", "strcpy", "strcspn", "strlen", "strncmp", "strspn", "setlocale"),
        *("cos", "exp", "expm1", "floor", "fmax", "fmin", "pow", "sin", "sqrt"),
        *("_wfopen", "_wputenv_s", "fclose", "fread", "fseek", "ftell", "__stdio_common_vsprintf"),
    ),
    "kernel32.dll": (
        *("GetModuleFileNameW", "GetModuleHandleExW", "GetProcAddress", "GetShortPathNameW"),
        *("LoadLibraryExW", "FreeLibrary", "MultiByteToWideChar", "WideCharToMultiByte"),
        *("CreatePipe", "CreateProcessW", "ReadFile", "CloseHandle", "WaitForSingleObject"),
        *("GetEnvironmentVariableW", "GetFullPathNameW", "CreateMutexW", "ReleaseMutex"),
    ),
    "ntdll.dll": ("___chkstk_ms == __chkstk",),
}

# The native runtime, by FMI version.
RUNTIMES = {
    fmi: Library(
        f"fmi{fmi}",
        RUNTIME_SOURCES / f"fmi{fmi}.c",
        _HEADERS,
        ["-DMODEL_IN_RESOURCES"],
        _WINDOWS_IMPORTS,
    )
    for fmi in (1, 2, 3)
}
# It stands before pythonfmu's library, which exists for these two targets alone.
LAUNCHER = Library(
    "launcher",
    _LAUNCHER_SOURCES / "launcher.c",
    [*sorted(_LAUNCHER_SOURCES.glob("*.h")), *_HEADERS],
    windows_imports=_WINDOWS_IMPORTS,
    targets=[Target("x86_64", "linux"), Target("x86_64", "windows")],
)
LIBRARIES = (*RUNTIMES.values(), LAUNCHER)


@cache
def file_name(library: Library, target: Target) -> str:
    """Name a binary with a digest of its sources, so that a checkout never uses a stale one."""
    sources = b"".join(path.read_bytes() for path in (library.source, *library.headers))
    return f"{library.name}-{target}-{hashlib.sha256(sources).hexdigest()[:12]}{target.suffix}"


def is_built(library: Library, target: Target) -> bool:
    return (BUILT / file_name(library, target)).is_file()


@cache
def binary(library: Library, target: Target) -> bytes:
    """Read a library that came with the package, or compile it now, or raise `CompilerError`."""
    if is_built(library, target):
        return (BUILT / file_name(library, target)).read_bytes()
    return compiled(library, target)


def build_into(folder: Path, libraries: Iterable[Library] = LIBRARIES) -> list[str]:
    """Builds all that can be built, and returns a line on each library that could not."""

    def build(library: Library, target: Target) -> str:
        try:
            (folder / file_name(library, target)).write_bytes(compiled(library, target))
        except CompilerError as error:
            return f"{library.name} was not built for {target}: {error}"
        return ""

    folder.mkdir(exist_ok=True)
    jobs = [(one, target) for one in libraries for target in TARGETS if target in one.targets]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return [failure for failure in pool.map(build, *zip(*jobs, strict=True)) if failure]
