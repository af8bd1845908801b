"""C sources into shared libraries: through Zig for every target, or else for this machine alone.

The package's build hook imports this file, so it needs nothing but the standard library.
"""

import importlib.util
import os
import platform
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple


class CompilerError(Exception):
    """There is no compiler for a target, or it failed."""


class Target(NamedTuple):
    """A platform to compile for. `system` is `linux`, `windows` or `darwin`, as in FMI 3.0."""

    processor: str
    system: str

    def __str__(self) -> str:
        return f"{self.processor}-{self.system}"

    @property
    def suffix(self) -> str:
        return {"linux": ".so", "windows": ".dll", "darwin": ".dylib"}[self.system]

    @property
    def for_zig(self) -> str:
        """Zig's name for the target, with the oldest glibc or macOS that it should load on."""
        systems = {"linux": "linux-gnu.2.17", "windows": "windows-gnu", "darwin": "macos.11.0"}
        return f"{self.processor}-{systems[self.system]}"


TARGETS = (
    Target("x86_64", "linux"),
    Target("aarch64", "linux"),
    Target("x86_64", "windows"),
    Target("x86_64", "darwin"),
    Target("aarch64", "darwin"),
)
_SYSTEM = "windows" if sys.platform == "win32" else sys.platform
_PROCESSOR = platform.machine().lower().replace("amd64", "x86_64").replace("arm64", "aarch64")
# Windows on ARM runs the libraries of x86-64.
THIS_TARGET = Target("x86_64" if _SYSTEM == "windows" else _PROCESSOR, _SYSTEM)


@dataclass(frozen=True, eq=False)
class Library:
    """One C file, and the `headers` that it includes by name. `flags` go to the compiler.

    `windows_imports` names each function that it calls on Windows, by the DLL that has it. Zig
    would otherwise spend five minutes on building MinGW's runtime.
    """

    name: str
    source: Path
    headers: Sequence[Path] = ()
    flags: Sequence[str] = ()
    windows_imports: Mapping[str, Sequence[str]] = field(default_factory=dict)
    targets: Sequence[Target] = TARGETS


def can_compile(target: Target) -> bool:
    return bool(_zig() or (target == THIS_TARGET and _system_compiler()))


def compiled(library: Library, target: Target) -> bytes:
    """Compile a library by Zig if installed, or else for this machine by its own compiler."""
    failure = CompilerError(f"there is no C compiler for {target}")
    with tempfile.TemporaryDirectory() as scratch:
        output = Path(scratch, library.name + target.suffix)
        # Built from copies in one folder, a library holds no path of this machine.
        for path in (library.source, *library.headers):
            shutil.copyfile(path, output.with_name(path.name))
        flags = ["-std=c99", "-O2", "-fvisibility=hidden", *library.flags]
        for commands in (_by_zig, _by_system):
            try:
                if steps := commands(library, target, flags, output):
                    for step in steps:
                        _run(step, output.parent)
                    return output.read_bytes()
            except CompilerError as error:
                failure = error
    raise failure


def _by_zig(library: Library, target: Target, flags: list[str], output: Path) -> list[list[str]]:
    """List Zig's commands, without its runtime libraries, which build far slower than ours."""
    if not (zig := _zig()):
        return []
    build = ["-target", target.for_zig, "-OReleaseFast", "-fstrip", "-fno-compiler-rt", "-lc"]
    build += ["-cflags", *flags, "--", library.source.name]
    if target.system != "windows":
        # Without a name of its own, a library can be renamed for each FMU.
        name = ["-fno-soname", "-z", "defs"] if target.system == "linux" else []
        return [[*zig, "build-lib", "-dynamic", *name, *build, f"-femit-bin={output.name}"]]
    steps = [[*zig, "build-obj", *build, "-femit-bin=code.obj"]]
    for dll, functions in library.windows_imports.items():
        listing = "\n".join([f"LIBRARY {dll}", "EXPORTS", *functions, ""])
        output.with_name(f"{dll}.def").write_text(listing, encoding="ascii")
        steps.append([*zig, "dlltool", "-m", "i386:x86-64", "-d", f"{dll}.def", "-l", f"{dll}.lib"])
    link = ["-dll", "-noentry", "-nodefaultlib", "-Brepro", f"-out:{output.name}", "code.obj"]
    return [*steps, [*zig, "lld-link", *link, *(f"{dll}.lib" for dll in library.windows_imports)]]


def _by_system(library: Library, target: Target, flags: list[str], output: Path) -> list[list[str]]:
    if target != THIS_TARGET or not (compiler := _system_compiler()):
        return []
    links = ["-lm", "-ldl"] if target.system == "linux" else []
    source = library.source.name
    return [[*compiler, *flags, "-shared", "-fPIC", source, "-o", output.name, *links]]


def _system_compiler() -> list[str]:
    named = shlex.split(os.environ.get("CC", ""), posix=os.name == "posix")
    candidates = [named] if named else [["cc"], ["gcc"], ["clang"]]
    return next((command for command in candidates if shutil.which(command[0])), [])


def _zig() -> list[str]:
    package = importlib.util.find_spec("ziglang")
    program = shutil.which("zig", path=Path(package.origin or "").parent) if package else None
    return [program] if program else []


def _run(command: list[str], folder: Path) -> None:
    # The user's own cache may be read-only, as in many containers. The variables override this.
    caches = {f"ZIG_{kind}_CACHE_DIR": str(folder / "cache") for kind in ("GLOBAL", "LOCAL")}
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            env=caches | dict(os.environ),
            capture_output=True,
            text=True,
            errors="replace",
        )
    except OSError as error:
        raise CompilerError(f"{command[0]}: {error.strerror}") from None
    if done.returncode:
        raise CompilerError(f"{shlex.join(command)}\n{done.stderr[-2000:]}")
