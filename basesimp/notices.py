"""Warnings that know their kind and place, so that nothing has to read their wording."""

from collections.abc import Iterable
from typing import Self

from .errors import listed

# Of one kind of warning, this many wordings and this many places of each are written out.
_SHOWN = 3
# A kind that does not hold in a host which finds the indoor temperatures itself.
STEPPED_INDOORS = "stepped indoors"


class Notice(str):
    """A string that reads `place: text`. Notices of one `kind` differ only in their figures."""

    kind: str
    text: str
    place: str

    def __new__(cls, kind: str, text: str, place: str = "") -> Self:
        self = super().__new__(cls, f"{place}: {text}" if place else text)
        self.kind, self.text, self.place = kind, text, place
        return self

    def __reduce__(self) -> tuple[type, tuple[str, str, str]]:
        return Notice, (self.kind, self.text, self.place)


def as_notice(warning: str) -> Notice:
    """A plain string is a kind of its own."""
    return warning if isinstance(warning, Notice) else Notice(warning, warning)


def placed(place: str, warnings: Iterable[str]) -> list[Notice]:
    return [Notice(notice.kind, notice.text, place) for notice in map(as_notice, warnings)]


def merged(warnings: Iterable[str]) -> tuple[Notice, ...]:
    """Each text once, with all its places. Where a kind has many texts, the rest are counted."""
    kinds: dict[str, dict[str, list[str]]] = {}
    for notice in map(as_notice, dict.fromkeys(warnings)):
        kinds.setdefault(notice.kind, {}).setdefault(notice.text, []).append(notice.place)
    lines = []
    for kind, places in kinds.items():
        texts = list(places)
        lines += [Notice(kind, text, listed(places[text], _SHOWN)) for text in texts[:_SHOWN]]
        if others := [place for text in texts[_SHOWN:] for place in places[text]]:
            where = listed(list(dict.fromkeys(others)), _SHOWN)
            lines.append(Notice(kind, "likewise, with other figures", where))
    return tuple(lines)


class NoteOnKeys(str):
    """A note on the values of some dotted `keys`. It goes once all of those have been set anew."""

    keys: tuple[str, ...]


def note_on(text: str, *keys: str) -> NoteOnKeys:
    note = NoteOnKeys(text)
    note.keys = keys
    return note
