"""Text files as people really save them."""

import codecs
from pathlib import Path

from basesimp.errors import InputError, quoted, suggestion
from basesimp.units import to_number

MEGABYTE = 1_000_000
CASE_LIMIT = 1 * MEGABYTE
XML_LIMIT = 20 * MEGABYTE
TABLE_LIMIT = 200 * MEGABYTE

# UTF-32 comes first because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_bytes(path: Path, limit: int) -> bytes:
    """The file's bytes. Errors do not name the file: callers do, through `located`."""
    try:
        if not path.is_file():
            raise InputError("is not a plain file" if path.exists() else _missing(path))
        if (size := path.stat().st_size) > limit:
            raise InputError(
                f"is {size / MEGABYTE:.1f} MB; the limit for this kind is {limit // MEGABYTE} MB"
            )
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None


def _missing(path: Path) -> str:
    others = [other.name for other in path.parent.iterdir()] if path.parent.is_dir() else []
    hint = suggestion(path.name, others)
    return "no such file" + (f"; {hint}" if hint.endswith("?") else "")


def decode(data: bytes) -> str:
    """By the byte-order mark, or else as UTF-16, UTF-8 or Windows-1252, whichever it can be."""
    if data.startswith(b"PK\x03\x04"):
        raise InputError("is a zip archive or a workbook; unpack it, or save it as plain text")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data[:2]:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"is cut short or is not the {encoding} that it starts as") from None
        text = data.decode("cp1252", "replace")
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError("is not a text file")
    if not text or text.isspace():
        raise InputError("is empty")
    return text


def read_text(path: Path, limit: int) -> str:
    """The file's text, with plain line ends."""
    return decode(read_bytes(path, limit)).replace("\r\n", "\n").replace("\r", "\n")


def number(name: str, text: str) -> float:
    value = to_number(text)
    if value is None:
        raise InputError(f"{name} is {quoted(text)}; it must be a number")
    return value
