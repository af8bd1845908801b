"""The page: forms, the case's text and the results, each following the others."""

import asyncio
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from nicegui import background_tasks, ui

from basesimp.adapters.formats.units import Units
from basesimp.dynamics.model import Progress
from basesimp.errors import InputError

from .actions import Actions
from .draft import ChangedOnDiskError, Draft
from .forms import Forms
from .preview import Preview, figures_of
from .results import Results
from .widgets import button, status

Outcome = TypeVar("Outcome")

# Matplotlib's settings are global, so all drawing is on one thread.
_WORKER = ThreadPoolExecutor(1)
_DISK_SECONDS = 1.0
_SHORTCUTS = """<script>
addEventListener("keydown", (event) => {
  if ((event.ctrlKey || event.metaKey) && event.key === "s") {
    event.preventDefault();
    emitEvent("save");
  }
});
</script>"""


class _OutdatedError(Exception):
    """The case has changed again, so the work on it stops."""


class Page:
    """The editor's page. The server holds the draft, so a reload loses nothing."""

    def __init__(self, draft: Draft) -> None:
        self._draft, self._changes = draft, 0
        self._half_shown: Preview | None = None
        ui.page_title(f"{draft.path.name} – basesimp")
        ui.colors(primary="#1f5f8b", negative="#b3261e")
        ui.add_css(Path(__file__).with_name("page.css"))
        ui.add_head_html(_SHORTCUTS)
        ui.on("save", lambda: self._save())
        with ui.element("header"):
            ui.label(draft.path.name).props("role=heading aria-level=1").classes("file")
            button("Save", lambda: self._save()).props("title=Ctrl+S", remove="outline")
            self._state = status().props("data-shows=state").classes("state")
            self._actions = Actions(draft)
        with ui.element().classes("columns"):
            with ui.element("section").props("aria-label=Forms"):
                self._forms = Forms(draft, self._show_draft)
            with ui.element("section").props("aria-label=Text").classes("text"):
                self._text = ui.codemirror(
                    draft.text, language="TOML", theme="githubLight", line_wrapping=True
                )
                self._text.on_value_change(self._typed)
                ui.label("To leave the text by keyboard, press Esc and then Tab.").classes("note")
            with ui.element("section").props("aria-label=Results").classes("results"):
                self._actions.add_progress()
                self._results = Results(self._follow)
        self._conflict = self._conflict_dialog()
        ui.timer(_DISK_SECONDS, self._watch)
        ui.context.client.on_delete(self._close)
        self._show_draft()

    def _typed(self, event: Any) -> None:
        if event.value != self._draft.text:
            self._draft.text = event.value
            self._forms.fill()
            self._show_draft()

    def _show_draft(self) -> None:
        self._text.value = self._draft.text
        self._actions.forget_outdated()
        self._show_state()
        self._follow()

    def _show_state(self) -> None:
        if self._draft.has_changed_on_disk():
            self._state.text = "The file has changed on the disk"
        else:
            self._state.text = "Not saved" if self._draft.has_changes else "Saved"

    def _watch(self) -> None:
        """Follow another program's changes while we have none, and those made in another tab."""
        if self._draft.has_changed_on_disk() and not self._draft.has_changes:
            with suppress(InputError):
                self._draft.load()
        if self._text.value != self._draft.text:
            self._forms.fill()
            self._show_draft()
        self._show_state()

    def _follow(self) -> None:
        self._changes += 1
        background_tasks.create(self._refresh(self._changes))

    async def _refresh(self, change: int) -> None:
        """Each part is shown as soon as it is ready, and a newer change stops the rest.

        If that change has an error, the rest is shown after all, so that the parts agree.
        """
        text, view = self._draft.text, self._results.view(self._forms.index)

        def solve(progress: Progress) -> Preview:
            return Preview.of(self._draft.case_of(text), view, progress)

        with self._showing_errors():
            self._half_shown = await self._step(change, solve)
            self._show_error("")
        if self._half_shown and change == self._changes:
            with self._showing_errors():
                await self._show(self._half_shown, change)
                self._half_shown = None

    async def _show(self, preview: Preview, change: int) -> None:
        self._results.show_sections([shown.part.title for shown in preview.sections])
        self._results.show_loss(preview.loss, Units.named(preview.case.units))
        pictures = preview.pictures()
        while picture := await self._step(change, lambda _: next(pictures, None)):
            self._results.show_picture(*picture)
        figures = await self._step(change, partial(figures_of, preview.case, preview.model))
        self._results.show_figures(figures)

    async def _step(self, change: int, work: Callable[[Progress], Outcome]) -> Outcome:
        """Off the server's own thread, and only while `change` is the last one."""

        def check(doing: str = "", done: float = 0.0) -> None:
            if change != self._changes:
                raise _OutdatedError

        def if_still_wanted() -> Outcome:
            check()
            return work(check)

        try:
            return await asyncio.get_running_loop().run_in_executor(_WORKER, if_still_wanted)
        finally:
            check()

    @contextmanager
    def _showing_errors(self) -> Iterator[None]:
        try:
            yield
        except _OutdatedError:
            return
        except InputError as error:
            self._show_error(str(error))
        except Exception:
            self._show_error("basesimp failed on this case, and the terminal has the details")
            raise

    def _show_error(self, message: str) -> None:
        self._forms.show_error(message)
        self._results.show_error(message)

    def _save(self, overwrites: bool = False) -> None:
        self._conflict.close()
        try:
            self._draft.save(overwrites)
        except ChangedOnDiskError:
            self._conflict.open()
        except InputError as error:
            ui.notify(f"Not saved: {error}", type="negative", timeout=0, close_button=True)
        self._show_state()

    def _load(self) -> None:
        self._conflict.close()
        try:
            self._draft.load()
        except InputError as error:
            ui.notify(str(error), type="negative")
        self._watch()

    def _conflict_dialog(self) -> ui.dialog:
        with ui.dialog() as dialog, ui.card():
            ui.label(f"Another program has changed {self._draft.path.name} since it was read.")
            with ui.row():
                button("Go back", dialog.close).props("autofocus")
                button("Replace it with mine", lambda: self._save(overwrites=True))
                button("Load it, and drop my changes", self._load)
        return dialog

    def _close(self) -> None:
        self._changes += 1
        self._actions.cancel()
