"""Writing files whole or not at all."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from basesimp.errors import InputError

PathLike = str | os.PathLike[str]


@contextmanager
def writing(path: PathLike) -> Iterator[None]:
    """Report what the system refuses inside as an `InputError` about `path`."""
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def write_whole(path: PathLike, content: str | bytes) -> Path:
    """Replace `path` in one move, so that a failure leaves what was there."""
    target = Path(path).resolve()
    draft = target.parent / f".basesimp-{uuid.uuid4().hex}.tmp"
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    with writing(path):
        if target.exists() and not target.is_file():
            raise InputError(f"{path}: cannot be written; it exists and is not a plain file")
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(data)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    return Path(path)
