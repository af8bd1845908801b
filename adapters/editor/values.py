"""One value of a case, read from its tables or changed in its text.

A change touches no other line, and no comment is ever lost.
"""

import difflib
import re
import tomllib
from collections.abc import Iterator
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, InlineTable, Item, Table

from basesimp.description.construction import INSULATION_PLACES
from basesimp.errors import InputError

# Keys, and places in lists of tables. As in a case file, one table stands for a list of one, and
# a plain number for a sheet of insulation with that `rsi`.
Address = tuple[str | int, ...]

_COMMENT = re.compile(r"""(?:"(?:\\.|[^"\\])*"|'[^']*'|[^"'#])*(#.*)""")


def value_at(document: Any, address: Address) -> Any:
    """Look up the value at an address, or None where the case has none."""
    value = document
    for step in address:
        if isinstance(step, int):
            items = value if isinstance(value, list) else [value]
            value = items[step] if step < len(items) else None
        elif isinstance(value, dict):
            value = value.get(step)
        elif step != "rsi" or not _is_in_sheet(address):
            return None
    return value


def as_typed(value: Any) -> str:
    """How a form shows a value: as TOML, but text without its quotes."""
    if value is None:
        return ""
    return value if isinstance(value, str) else _inline(value)


def from_typed(text: str) -> Any:
    """The TOML value that was typed, or else the text itself. None if nothing was."""
    if not text.strip():
        return None
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (tomllib.TOMLDecodeError, RecursionError):
        return text.strip()


def with_value(text: str, address: Address, value: Any) -> str:
    """Set the value at an address in a case's text, and return the new text.

    None removes the key or table. An address just past the end of a list adds to the list.
    """
    if _is_in_sheet(address) and address[-1] == "rsi" and value is None:
        address = address[:-1]
    try:
        document = tomlkit.parse(text if text.endswith("\n") else text + "\n")
        _put(document, address, value, "")
        changed = _with_comments_of(text, document.as_string())
        tomllib.loads(changed)
    except (TOMLKitError, tomllib.TOMLDecodeError):
        raise InputError(
            "the forms can change only standard TOML; make this change in the text"
        ) from None
    return changed


def _is_in_sheet(address: Address) -> bool:
    return len(address) > 1 and address[-2] in INSULATION_PLACES


def _put(parent: Any, address: Address, value: Any, heading: str) -> None:
    """Go down as far as the text has the address, and rewrite only what stands there."""
    step, rest = address[0], address[1:]
    key = step if isinstance(step, int) else _as_spelt(parent, step)
    heading = heading if isinstance(step, int) else f"{heading}.{key}".lstrip(".")
    child = _child(parent, key)
    if rest[:1] == (0,) and isinstance(child, dict):
        rest = rest[1:]
    if rest and _is_changed_inside(child, rest, value):
        _put(child, rest, value, heading)
    elif isinstance(child, AoT) and rest == (len(child),):
        _write_after(child, _section(f"[[{heading}]]", value))
    elif (new := _merged(_plain(child), (step, *rest), value)) is None:
        if child is not None:
            del parent[key]
    elif child is not None:
        parent[key] = tomlkit.value(_inline(new))
    elif isinstance(parent, tomlkit.TOMLDocument) and rest:
        _write_after(parent, _section(f"[{heading}]", new))
    elif rest == (0,):
        _write_after(parent, _section(f"[[{heading}]]", value))
    else:
        _add_line(parent, str(key), new)


def _is_changed_inside(child: Any, rest: Address, value: Any) -> bool:
    """Tell whether the change can be made inside `child`, without writing it anew.

    An inline table that gains or loses a key is written anew, to keep its spacing regular.
    """
    if isinstance(child, list):
        is_emptied = value is None and len(rest) == len(child) == 1
        return isinstance(rest[0], int) and rest[0] < len(child) and not is_emptied
    if not isinstance(child, dict) or isinstance(rest[0], int):
        return False
    is_kept = _as_spelt(child, rest[0]) in child and value is not None
    return is_kept or not isinstance(child, InlineTable)


def _merged(old: Any, address: Address, value: Any) -> Any:
    """Return `old`, which stands at the address's first step, with the change made in it."""
    if len(address) == 1:
        return value
    step = address[1]
    if isinstance(step, int):
        if step == 0 and isinstance(old, dict):
            return _merged(old, address[1:], value)
        items = list(old) if isinstance(old, list) else [old] if old else []
        new = _merged(items[step] if step < len(items) else None, address[1:], value)
        items[step : step + 1] = [] if new is None else [new]
        return items or None
    is_sheet = address[0] in INSULATION_PLACES
    table = dict(old) if isinstance(old, dict) else {"rsi": old} if is_sheet else {}
    key = _as_spelt(table, step)
    table[key] = _merged(table.get(key), address[1:], value)
    table = {name: own for name, own in table.items() if own is not None}
    if is_sheet and list(table) == ["rsi"]:
        return table["rsi"]
    # An emptied table in a list stays, so that those after it keep their places.
    return table if table or isinstance(address[0], int) else None


def _child(parent: Any, key: str | int) -> Any:
    return parent[key] if isinstance(key, int) else parent.get(key)


def _plain(item: Any) -> Any:
    return item.unwrap() if hasattr(item, "unwrap") else item


def _as_spelt(table: Any, key: str) -> str:
    return str(next((own for own in table if own.strip().lower() == key), key))


def _add_line(table: Any, key: str, value: Any) -> None:
    """Add a key right after the table's last one.

    tomlkit would put it after the next table's comments.
    """
    body = _body(table)
    lines = [item for name, item in body if name and not isinstance(item, Table | AoT)]
    is_dotted = isinstance(table, Table) and table.is_super_table()
    if lines and not is_dotted:
        lines[-1].trivia.trail += f"{lines[-1].trivia.indent}{key} = {_inline(value)}\n"
    else:
        table[key] = tomlkit.value(_inline(value))


def _write_after(table: Any, lines: str) -> None:
    """Add lines after the last key of the table and of the tables in it."""
    if not (keys := list(_keys_in(table))):
        raise InputError("there is no foundation yet; write one in the text")
    keys[-1].trivia.trail += lines


def _keys_in(table: Any) -> Iterator[Item]:
    for name, item in _body(table):
        if isinstance(item, Table | AoT):
            yield from _keys_in(item)
        elif name:
            yield item


def _body(table: Any) -> list[tuple[Any, Any]]:
    if isinstance(table, AoT):
        return [(None, one) for one in table]
    if isinstance(table, Table | tomlkit.TOMLDocument):
        return list((table.value if isinstance(table, Table) else table).body)
    # This table's parts stand apart in the file.
    return [(name, item) for name, item in table.items() if isinstance(item, Table | AoT)]


def _section(heading: str, table: dict[str, Any]) -> str:
    return f"\n{heading}\n" + "".join(f"{key} = {_inline(own)}\n" for key, own in table.items())


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        pairs = (f"{tomlkit.key(key).as_string()} = {_inline(own)}" for key, own in value.items())
        return f"{{ {', '.join(pairs)} }}" if value else "{}"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return str(tomlkit.item(value).as_string())


def _with_comments_of(before: str, after: str) -> str:
    """Put back, as a comment, each removed line that took a comment with it."""
    old, new = before.splitlines(keepends=True), after.splitlines(keepends=True)
    lines = []
    for _, start, end, new_start, new_end in difflib.SequenceMatcher(None, old, new).get_opcodes():
        kept = new[new_start:new_end]
        comments = set(map(_comment_of, kept))
        for line in old[start:end]:
            if (comment := _comment_of(line)) and comment not in comments:
                lines.append(
                    f"{line.rstrip()}\n" if line.strip() == comment else f"# {line.strip()}\n"
                )
        lines += kept
    return "".join(lines)


def _comment_of(line: str) -> str:
    found = _COMMENT.match(line)
    return found[1].strip() if found else ""
