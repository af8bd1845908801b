"""Solutions kept on disk, so that one command need not solve what another has solved.

An entry is named by a hash of all that its solve depends on: the inputs, our own code and the
numerical libraries. It holds a checksum and then MessagePack, so reading one can run no code. The
store is only ever a help, and any trouble with it ends in a fresh solve.
"""

import hashlib
import io
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import msgspec
import numpy as np
from platformdirs import user_cache_path

from basesimp import year
from basesimp.errors import InputError, check_range

from .files.reading import MEGABYTE, number
from .files.writing import write_whole

_USUAL_MEGABYTES = "1000"
# A small entry counts as this many bytes, which keeps the folder quick to list.
_LEAST_SIZE = MEGABYTE
_CHECKSUM_SIZE = hashlib.sha256().digest_size
# The folder may be one that a user has other files in. Only these are ever removed.
_OUR_FILES = ("?" * 64 + ".solution", ".basesimp-*.tmp")


def keep(kind: type, inputs: object, solve: Callable[[], Any]) -> Any:
    """Return the stored `kind` for these `inputs`, or else solve and store it.

    `BASESIMP_CACHE` names the folder, or is `off`. `BASESIMP_CACHE_MB` limits its size.
    """
    setting = os.environ.get("BASESIMP_CACHE", "").strip()
    if setting.lower() == "off":
        return solve()
    limit = number("BASESIMP_CACHE_MB", os.environ.get("BASESIMP_CACHE_MB") or _USUAL_MEGABYTES)
    check_range("BASESIMP_CACHE_MB", limit, "MB", 0)
    folder = Path(os.path.expanduser(setting)) if setting else user_cache_path("basesimp")  # noqa: PTH111
    path = folder / f"{name_of(inputs)}.solution"
    if (stored := _read(path, kind)) is not None:
        return stored
    content = _packed(solved := solve())
    if len(content) <= limit * MEGABYTE:
        with suppress(InputError, OSError):
            write_whole(path, _checksum(path, content) + content)
            _trim(folder, limit * MEGABYTE)
    return solved


def name_of(inputs: object) -> str:
    """Name a solve by a hash of its inputs and of the code that it runs."""
    return hashlib.sha256(_solver_digest() + _packed(inputs)).hexdigest()


def _read(path: Path, kind: type) -> Any:
    try:
        data = path.read_bytes()
    except OSError:
        return None
    content = data[_CHECKSUM_SIZE:]
    if data[:_CHECKSUM_SIZE] != _checksum(path, content):
        return None
    # Its time tells `_trim` when it was last used.
    with suppress(OSError):
        os.utime(path)
    return msgspec.msgpack.decode(
        content, type=kind, dec_hook=lambda _, array: np.load(io.BytesIO(array), allow_pickle=False)
    )


def _checksum(path: Path, content: bytes) -> bytes:
    """Hash an entry with its name, so that one that was copied over another is not believed."""
    return hashlib.sha256(path.name.encode() + content).digest()


def _trim(folder: Path, limit: float) -> None:
    """Remove the entries that were used longest ago. Another process may be doing the same."""
    entries = []
    for path in (path for pattern in _OUR_FILES for path in folder.glob(pattern)):
        with suppress(FileNotFoundError):
            status = path.stat()
            entries.append((status.st_mtime_ns, max(status.st_size, _LEAST_SIZE), path))
    for _, size, path in sorted(entries, reverse=True):
        if (limit := limit - size) < 0:
            path.unlink(missing_ok=True)


def _packed(value: object) -> bytes:
    return msgspec.msgpack.encode(value, enc_hook=_plain)


def _plain(value: Any) -> Any:
    """Encode what MessagePack lacks: arrays, NumPy's numbers, and shapely's shapes."""
    if isinstance(value, np.ndarray):
        np.save(buffer := io.BytesIO(), value, allow_pickle=False)
        return buffer.getvalue()
    if isinstance(value, np.generic):
        return value.item()
    return value.wkb


def package_digest() -> bytes:
    """Hash all of our code and tables, which change where the version's number does not."""
    return _digest_of("*.py", "*/**/*.py", "solver/**/*.c", "data/*.csv")


def _solver_digest() -> bytes:
    """Hash the solver, and the parts of the core that it calls while it solves."""
    return _digest_of(
        "solver/**/*.py", "solver/**/*.c", "declarations/*.py", "description/*.py", "year.py"
    )


@cache
def _digest_of(*patterns: str) -> bytes:
    package = Path(year.__file__).parent
    files = [file for pattern in patterns for file in sorted(package.glob(pattern))]
    libraries = [version(name) for name in ("numpy", "scipy", "pyamg", "shapely", "msgspec")]
    return hashlib.sha256(_packed([libraries, [file.read_bytes() for file in files]])).digest()
