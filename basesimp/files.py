"""Writing files whole or not at all."""

import os
import uuid
from pathlib import Path

from .errors import InputError

PathLike = str | os.PathLike[str]


def write_whole(path: PathLike, content: str | bytes) -> Path:
    """Replace `path` in one move, so that a failure leaves what was there."""
    target = Path(path).resolve()
    draft = target.parent / f".basesimp-{uuid.uuid4().hex}.tmp"
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    try:
        if target.exists() and not target.is_file():
            raise InputError(f"{path}: cannot be written; it exists and is not a plain file")
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(data)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    return Path(path)
