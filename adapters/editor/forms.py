"""The forms. The case's text is the only state: they show it, and they change it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from nicegui import ui

from basesimp.adapters.files.toml_file import Document, parse_toml
from basesimp.adapters.formats.case_keys import has_inch_pound_units
from basesimp.errors import InputError

from .draft import Draft
from .fields import TABS, Field, Group, blamed, foundation_names, groups_of, new_side
from .values import Address, as_typed, from_typed, value_at, with_value
from .widgets import button


class Forms:
    """The forms that edit the draft.

    `changed` is called when a form has changed the draft's text or the foundation on show.
    """

    def __init__(self, draft: Draft, changed: Callable[[], None]) -> None:
        self._draft, self._changed = draft, changed
        self._document: Document = {}
        self._last_good: Document = {}
        self._layout: object = None
        self._inputs: dict[Field, ui.input] = {}
        self._is_filling = False
        # The field being typed in, and the text before and after that typing.
        self._typing: tuple[Field, str, str] | None = None
        self._foundation = ui.select({0: ""}, label="Foundation", value=0, on_change=self._choose)
        self._foundation.props("dense outlined options-dense")
        with ui.tabs().props("dense no-caps narrow-indicator") as self._tabs:
            for tab in TABS:
                ui.tab(tab)
        with ui.tab_panels(self._tabs, value=TABS[0], animated=False):
            self._panels = {tab: ui.tab_panel(tab).classes("form") for tab in TABS}
        self.fill()

    @property
    def index(self) -> int:
        """The index of the foundation on show."""
        return int(self._foundation.value or 0)

    def fill(self, keeps: Field | None = None) -> None:
        """Show the draft's text. While that is not TOML, the forms stay as they were."""
        with suppress(InputError):
            self._document = parse_toml(self._draft.text)
        names = dict(enumerate(foundation_names(self._document))) or {0: ""}
        with self._filling():
            if names != self._foundation.options:
                self._foundation.set_options(names, value=min(self.index, len(names) - 1))
            self._foundation.set_visibility(len(names) > 1)
            layout = groups_of(self._document, self.index), has_inch_pound_units(self._document)
            if layout != self._layout and keeps is None:
                self._layout = layout
                self._build(*layout)
            for field, element in self._inputs.items():
                if field != keeps:
                    element.value = as_typed(value_at(self._document, field.address))

    def show_error(self, message: str) -> None:
        """Show an error at its field. An empty message marks the document as good."""
        culprit = blamed(self._inputs, message, self._document, self._last_good)
        if not message:
            self._last_good = self._document
        elif self._typing and self._typing[2] == self._draft.text:
            culprit = culprit or self._typing[0]
        for field, element in self._inputs.items():
            element.error = message if message and field == culprit else None

    @contextmanager
    def _filling(self) -> Iterator[None]:
        self._is_filling = True
        try:
            yield
        finally:
            self._is_filling = False

    def _build(self, groups: list[Group], is_inch_pound: bool) -> None:
        self._inputs = {}
        for panel in self._panels.values():
            panel.clear()
        for group in groups:
            with self._panels[group.tab]:
                if group.heading:
                    with ui.row().classes("heading wide"):
                        ui.label(group.heading).props("role=heading aria-level=2")
                        if group.side:
                            remove = partial(self._restructure, group.side, None)
                            button(f"Remove {group.heading.lower()}", remove).props("flat size=sm")
                for field in group.fields:
                    self._inputs[field] = self._input(field, is_inch_pound)
        with self._panels["Sides"]:
            ui.label(
                "A side has its own grade or wall. Two depths, such as [0.2, 2], make it slope."
            ).classes("wide note")
            button("Add a side", lambda: self._restructure(*new_side(self._document, self.index)))

    def _input(self, field: Field, is_inch_pound: bool) -> ui.input:
        element = ui.input(field.label(is_inch_pound), on_change=partial(self._typed, field))
        # NiceGUI's own validation would clear our error at each keystroke.
        element.without_auto_validation()
        element.props("dense outlined stack-label hide-bottom-space no-error-icon spellcheck=false")
        element.props.update(title=field.explanation, name=field.key)
        if field.choices:
            # The browser's own list offers the words, and still lets a number or a table be typed.
            with ui.element("datalist") as choices:
                for word in field.choices:
                    ui.element("option").props["value"] = word
            element.props["list"] = choices.html_id
        return element.classes("wide" if field.is_wide else "")

    def _typed(self, field: Field, event: Any) -> None:
        if self._is_filling:
            return
        # Each keystroke starts from the same text, so a key that is cleared and typed again keeps
        # its place and its comment.
        text = self._draft.text
        if self._typing and self._typing[0] == field and self._typing[2] == text:
            text = self._typing[1]
        typed = event.value or ""
        value = (typed.strip() or None) if field.takes_only_text else from_typed(typed)
        try:
            self._draft.text = with_value(text, field.address, value)
        except InputError as error:
            self._inputs[field].error = str(error)
            return
        self._typing = field, text, self._draft.text
        self.fill(keeps=field)
        self._changed()

    def _restructure(self, address: Address, table: Document | None) -> None:
        try:
            self._draft.text = with_value(self._draft.text, address, table)
        except InputError as error:
            ui.notify(str(error), type="negative")
            return
        # The button that has the focus is about to go.
        self._tabs.client.run_javascript("document.querySelector('.q-tab--active').focus()")
        self.fill()
        self._changed()

    def _choose(self) -> None:
        if not self._is_filling:
            self.fill()
            self._changed()
