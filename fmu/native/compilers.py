"""Which of the runtime's binaries a native FMU gets, and the folders that they go in."""

import struct
from collections.abc import Iterable

from basesimp.errors import InputError, check_choice

from ..binaries import FOLDERS, GET_ZIG, RUNTIMES, binary, is_built
from ..toolchain import TARGETS, THIS_TARGET, CompilerError, Target, can_compile

# By the name that users give: FMI 3.0's name of the system.
PLATFORMS = {"linux": "linux", "windows": "windows", "macos": "darwin"}


def platform_names(words: Iterable[str]) -> list[str]:
    """Read platforms' names, and also `all`, FMI's folder names, and lists with commas."""
    aliases = {
        alias: name
        for name, system in PLATFORMS.items()
        for alias in (name, system, FOLDERS[system], *map(str, _targets_of(name)))
    }
    names = []
    for word in ",".join(words).lower().replace(",", " ").split():
        if word not in aliases:
            check_choice("platform", word, (*PLATFORMS, "all"))
        names += list(PLATFORMS) if word == "all" else [aliases[word]]
    return list(dict.fromkeys(names))


def has_compiler() -> bool:
    """Whether a native FMU can be written: its binary came with the package, or can be built."""
    return any(is_built(RUNTIMES[2], target) for target in TARGETS) or can_compile(THIS_TARGET)


def targets_for(fmi: int, platforms: Iterable[str]) -> list[Target]:
    """List the targets that a native FMU gets a binary for.

    They are all that came with the package, and those of this machine and `platforms`, to be
    compiled. An error says what to install, before any time goes into solving.
    """
    found = {target for target in TARGETS if is_built(RUNTIMES[fmi], target)}
    if THIS_TARGET in TARGETS and can_compile(THIS_TARGET):
        found.add(THIS_TARGET)
    for name in platforms:
        found.update(filter(can_compile, _targets_of(name)))
    if not found:
        raise InputError(
            "basesimp was installed without the binaries of a native FMU, and there is no C "
            "compiler to build them. Install one (apt install gcc, xcode-select --install), name "
            f"it in the CC variable, or {GET_ZIG}"
        )
    if lacking := [name for name in platforms if found.isdisjoint(_targets_of(name))]:
        raise InputError(
            f"basesimp was installed without the binaries for {' and '.join(lacking)}; to build "
            f"them, {GET_ZIG}"
        )
    return [target for target in TARGETS if target in found]


def in_words(targets: list[Target]) -> str:
    """The platforms that an FMU has, and what it lacks."""
    has = [name for name in PLATFORMS if set(targets) & set(_targets_of(name))]
    if not (lacking := [str(target) for target in TARGETS if target not in targets]):
        return ", ".join(has)
    return (
        f"{', '.join(has)}. basesimp was installed without the binaries for {', '.join(lacking)}; "
        f"for those, {GET_ZIG} and add --platform all"
    )


def binaries(identifier: str, fmi: int, platforms: Iterable[str]) -> dict[str, bytes]:
    """The libraries by their path in the FMU."""
    by_path: dict[str, list[bytes]] = {}
    for target in targets_for(fmi, platforms):
        # Linux's older folder means x86-64, so ARM keeps the name that FMI 3.0 gave it.
        is_older = fmi < 3 and target != Target("aarch64", "linux")
        path = f"binaries/{FOLDERS[target.system] if is_older else target}/{identifier}"
        try:
            by_path.setdefault(path + target.suffix, []).append(binary(RUNTIMES[fmi], target))
        except CompilerError as error:
            raise InputError(
                f"the C compiler failed; name another in the CC variable, or {GET_ZIG}\n{error}"
            ) from None
    return {path: _as_one_file(libraries) for path, libraries in by_path.items()}


def _targets_of(platform: str) -> list[Target]:
    return [target for target in TARGETS if target.system == PLATFORMS[platform]]


def _as_one_file(libraries: list[bytes]) -> bytes:
    """Join Intel and Apple libraries in a universal binary: before FMI 3.0 they share a folder."""
    if len(libraries) == 1:
        return libraries[0]
    page_bits, body = 14, b""
    page = 1 << page_bits
    header = struct.pack(">II", 0xCAFEBABE, len(libraries))
    for library in libraries:
        processor = struct.unpack_from("<II", library, 4)
        header += struct.pack(">5I", *processor, page + len(body), len(library), page_bits)
        body += library + bytes(-len(library) % page)
    return header.ljust(page, b"\0") + body
