"""Fonts for users' names, which may be in any script."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib as mpl
from matplotlib import font_manager

from basesimp.errors import quoted
from basesimp.fmu.text import printable

_USUAL = "DejaVu Sans"
# A name with $ in it is not a formula, and the same figure gives the same file. An SVG keeps its
# text as text, so that the reader's own fonts draw it.
_STYLE = {
    "text.parse_math": False,
    "svg.hashsalt": "basesimp",
    "svg.fonttype": "none",
    "font.size": 9,
}


@contextmanager
def drawing_style(names: Iterable[str] = ()) -> Iterator[None]:
    """Set the drawings' style, with whichever of this machine's fonts the names need."""
    families = (_family_with(letter) for name in names for letter in printable(name))
    style: Any = _STYLE | {"font.family": [*dict.fromkeys(filter(None, families)), "sans-serif"]}
    with mpl.rc_context(style), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        warnings.filterwarnings("ignore", "Matplotlib currently does not support")
        yield


def undrawn(names: Iterable[str]) -> list[str]:
    """Give one warning where no font has a name's letters."""
    for name in names:
        if not all(map(_family_with, printable(name))):
            return [
                f"no font on this machine can draw {quoted(name)}; install one, or plot an .svg"
            ]
    return []


@cache
def _family_with(letter: str) -> str | None:
    fonts = sorted(font_manager.fontManager.ttflist, key=lambda font: font.name != _USUAL)
    for font in (font for font in fonts if "Last Resort" not in font.name):
        try:
            if font_manager.get_font(font.fname).get_char_index(ord(letter)):
                return font.name
        except (OSError, RuntimeError):
            continue
    return None
