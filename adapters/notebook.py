"""A progress bar for long solves in a notebook."""

import functools
import inspect
import sys
import time
from collections.abc import Callable
from contextvars import ContextVar
from html import escape
from typing import Any, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Outcome = TypeVar("Outcome")

# In s. Work that ends before the first shows no bar, and the second limits the redrawing.
_QUIET_TIME, _REDRAW_TIME = 0.5, 0.1
_IS_WATCHED = ContextVar("is_watched", default=False)


def shows_progress(function: Callable[Arguments, Outcome]) -> Callable[Arguments, Outcome]:
    """In a notebook, give the function a bar as its `progress` where its caller gives none."""

    @functools.wraps(function)
    def call(*values: Arguments.args, **keywords: Arguments.kwargs) -> Outcome:
        if _IS_WATCHED.get() or not _is_in_a_notebook():
            return function(*values, **keywords)
        given, bar = inspect.signature(function).bind(*values, **keywords), _Bar()
        given.arguments["progress"] = given.arguments.get("progress") or bar.update
        token = _IS_WATCHED.set(True)
        try:
            return function(*given.args, **given.kwargs)
        finally:
            _IS_WATCHED.reset(token)
            bar.close()

    return call


def _is_in_a_notebook() -> bool:
    # A kernel has imported IPython already, so nobody else pays for that.
    return "ipykernel" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel")


class _Bar:
    """A bar that needs no widgets, and that goes away when done."""

    def __init__(self) -> None:
        self._next_drawing = time.monotonic() + _QUIET_TIME
        self._shown: Any = None

    def update(self, doing: str, done: float) -> None:
        if time.monotonic() < self._next_drawing:
            return
        self._next_drawing = time.monotonic() + _REDRAW_TIME
        html = f'<progress value="{done:.3f}"></progress> {escape(doing)}'
        content = {"text/html": html, "text/plain": f"{doing}: {done:.0%}"}
        if self._shown:
            self._shown.update(content, raw=True)
        else:
            self._shown = sys.modules["IPython"].display.display(content, raw=True, display_id=True)

    def close(self) -> None:
        if self._shown:
            self._shown.update({"text/plain": ""}, raw=True)
