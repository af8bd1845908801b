"""The buttons for long work: the 3-D solve, the report and the FMU."""

import asyncio
from collections.abc import Callable
from functools import partial
from typing import Any

from nicegui import ui

from basesimp.adapters.engines import SOLID
from basesimp.adapters.formats.units import Units
from basesimp.adapters.hosts.host_table import HOSTS
from basesimp.errors import InputError

from . import jobs
from .draft import Draft
from .widgets import button, status


class Actions:
    """The buttons that start jobs. One runs at a time, on the text as it was when started."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._running: asyncio.Task[Any] | None = None
        self._text_at_the_end = draft.text
        button("Run 3d", self._solve)
        button("Download the report", partial(self._download, jobs.report))
        hosts = {name: host.title for name, host in HOSTS.items()}
        self._host = ui.select(hosts, label="Host", value=next(iter(hosts)))
        self._host.props("dense outlined options-dense").classes("host")
        button("Download the FMU", lambda: self._download(jobs.fmu, self._host.value))

    def add_progress(self) -> None:
        """Put the line that tells of the jobs at this place in the page."""
        with ui.row().classes("bar"):
            self._bar = ui.linear_progress(0, show_value=False).classes("progress")
            self._bar.props("instant-feedback aria-label=Progress")
            self._cancel = button("Cancel", self.cancel)
            self._status = status().props("data-shows=job")
        self._show_busy(False)

    def cancel(self) -> None:
        if self._running:
            self._running.cancel()

    def forget_outdated(self) -> None:
        """Clear a job's message once the case has changed, so it stands beside no other."""
        if not self._running and self._text_at_the_end != self._draft.text:
            self._status.text = ""

    async def _solve(self) -> None:
        text = self._draft.text
        if not (done := await self._run(jobs.solved, SOLID.name)):
            return
        figures, units = done
        loss = f"The 3d engine gives {units.text(figures.annual, 'GJ', 1)} a year"
        earlier = "" if text == self._draft.text else " for the case as it was before your changes"
        warnings = jobs.in_sentences(figures.warnings)
        self._status.text = f"{loss}{earlier}.{warnings}"

    async def _download(self, work: Callable[..., jobs.Download], *arguments: str) -> None:
        if done := await self._run(work, self._draft.path.stem, *arguments):
            download, _ = done
            ui.download.content(download.content, download.name)
            self._status.text = f"Downloaded {download.name}. {download.note}"

    async def _run(self, work: Callable[..., Any], *arguments: str) -> tuple[Any, Units] | None:
        """The outcome and the units to show it in, or None if the status says why there is none."""
        if self._running:
            ui.notify("Wait for the work in hand, or cancel it.")
            return None
        try:
            case = self._draft.case_of(self._draft.text)
            self._show_progress("Starting", 0)
            self._show_busy(True)
            job = jobs.in_a_process(partial(work, case, *arguments), self._show_progress)
            self._running = asyncio.create_task(job)
            return await self._running, Units.named(case.units)
        except InputError as error:
            self._status.text = f"Not done: {error}."
        except asyncio.CancelledError:
            self._status.text = "Cancelled."
        finally:
            self._running, self._text_at_the_end = None, self._draft.text
            self._show_busy(False)
        return None

    def _show_progress(self, doing: str, done: float) -> None:
        self._status.text, self._bar.value = f"{doing}…", done

    def _show_busy(self, is_busy: bool) -> None:
        self._bar.set_visibility(is_busy)
        self._cancel.set_visibility(is_busy)
