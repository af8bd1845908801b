"""TOML as people type it, read into a document: nested tables with lower-case keys."""

import re
import textwrap
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from basesimp.errors import InputError, quoted
from basesimp.fmu.text import printable

from .reading import CASE_LIMIT, read_text

Document = dict[str, Any]

# Strings and comments come first in each pattern, so that nothing inside them is touched.
_TEXT = r'("""[\s\S]*?"""|\'\'\'[\s\S]*?\'\'\'|"(?:\\.|[^"\\\n])*"|\'[^\'\n]*\'|#[^\n]*)'
_DECIMAL_COMMA = re.compile(_TEXT + r"|(?<==)[ \t]*-?\d+,\d+(?=[ \t]*(?:[#,}\n]|\Z))")
_SEMICOLON_LIST = re.compile(_TEXT + r"|\[[-\d\s,.]*;[-\d\s,.;]*\]")
_SPELLING = re.compile(_TEXT + r"|\b(?i:true|false)\b|[\u00a0−]|[“”][^“”\"\n]*[“”]")
_FIGURE = r'(?:[-+\d.e]+|"[-+\d.e]+ [^\s"\\]+")'
_NUMBER_LIST = re.compile(rf"\[\n((?: +(?:{_FIGURE}|\[[-+\d.e, \[\]\"m]*\]),\n)+) *\]")


def read_toml(path: Path) -> Document:
    return parse_toml(read_text(path, CASE_LIMIT))


def parse_toml(text: str) -> Document:
    try:
        try:
            document = tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            document = tomllib.loads(_repaired(text))
        lowered: Document = with_lower_keys(document)
    except tomllib.TOMLDecodeError as error:
        raise InputError(_explained(error, text)) from None
    except RecursionError:
        raise InputError("is nested too deeply") from None
    except ValueError as error:
        raise InputError(str(error)) from None
    return lowered


def toml_text(document: Document, comments: Iterable[str] = ()) -> str:
    """Write TOML, with each list of numbers, and each list of such lists, on one line."""
    import tomli_w

    text = tomli_w.dumps(document)
    for _ in range(3):
        text = _NUMBER_LIST.sub(lambda found: f"[{' '.join(found[1].split()).rstrip(',')}]", text)
    lines = [f"# {line}\n" for one in comments for line in textwrap.wrap(printable(one), 98)]
    return "".join([*lines, "\n", text]) if lines else text


def _repaired(text: str) -> str:
    """Mend what is not TOML but has only one reading."""

    def spelling(match: re.Match[str]) -> str:
        word = match[0]
        if word[0] in "“”":
            return f'"{word[1:-1]}"'
        return match[1] or {"\u00a0": " ", "−": "-"}.get(word, word.lower())

    def decimal(match: re.Match[str]) -> str:
        if not match[1] and re.fullmatch(r"\s*[1-9]\d{0,2},\d{3}", match[0]):
            value, line = match[0].strip(), match.string.count("\n", 0, match.start()) + 1
            raise InputError(
                f"line {line}: {value} could be {value.replace(',', '.')} or "
                f"{value.replace(',', '')}; write the one that you mean"
            )
        return match[1] or match[0].replace(",", ".")

    text = _SPELLING.sub(spelling, text)
    text = _SEMICOLON_LIST.sub(lambda m: m[1] or m[0].replace(",", ".").replace(";", ","), text)
    return _DECIMAL_COMMA.sub(decimal, text)


def _explained(error: tomllib.TOMLDecodeError, text: str) -> str:
    if not (place := re.search(r" \(at line (\d+), column \d+\)", str(error))):
        return f"{error}; is the file cut short?"
    line = text.split("\n")[int(place[1]) - 1].strip()
    hint = 'write key = value, with text in "quotes" and comments after #'
    if "\\" in line:
        hint = "write paths with / or in 'single quotes'"
    return f"line {place[1]}: {str(error)[: place.start()].lower()} in {quoted(line)}; {hint}"


def with_lower_keys(value: Any) -> Any:
    """Copy nested tables and lists, with every key in lower case."""
    if isinstance(value, list | tuple):
        return [with_lower_keys(item) for item in value]
    if not isinstance(value, Mapping):
        return value
    lowered = {}
    for key, item in value.items():
        if (lower := str(key).strip().lower()) in lowered:
            raise InputError(f"the key {quoted(lower)} stands twice, in different letter case")
        lowered[lower] = with_lower_keys(item)
    return lowered
