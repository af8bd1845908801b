"""The side of the page that shows the loss, the saving and the pictures."""

from collections.abc import Callable

from nicegui import ui

from basesimp.adapters.formats.units import SI, Units

from .preview import DATES, Figures, Loss, View
from .widgets import button, status

_PICTURES = {
    "isotherms": "Isotherms around the foundation",
    "section": "The section, to scale",
    "plan": "The plan",
}


class Results:
    """The panel of results. Each part keeps what it last showed until it gets something new."""

    def __init__(self, view_changed: Callable[[], None]) -> None:
        self._loss: Loss | None = None
        self._pinned: Loss | None = None
        self._units = SI
        with ui.row().classes("bar"):
            self._headline = status().props("data-shows=loss").classes("loss")
            self._range = ui.label().props("data-shows=range")
        with ui.row().classes("bar"):
            button("Pin this variant", self._pin)
            self._saving = status().props("data-shows=saving")
        self._error = status("alert").props("data-shows=error").classes("error")
        with ui.element().classes("pictures"):
            self._images = {name: _image(name, text) for name, text in _PICTURES.items()}
            with ui.column():
                self._section = ui.select({0: ""}, label="Section", value=0, on_change=view_changed)
                self._date = ui.select(list(DATES), label="Isotherms on", value=View().date)
                self._date.on_value_change(view_changed)
                for choice in (self._section, self._date):
                    choice.props("dense outlined options-dense")
                self._assumed = ui.column().classes("note")
        self._section.set_visibility(False)
        self._warnings = ui.column().props("data-shows=warnings").classes("warnings")

    def view(self, foundation: int) -> View:
        return View(foundation, self._section.value or 0, self._date.value)

    def show_error(self, message: str) -> None:
        stays = " The last good result stays below." if self._loss else ""
        self._error.text = f"{message}.{stays}" if message else ""

    def show_picture(self, name: str, image: str) -> None:
        self._images[name].props["src"] = image
        self._images[name].set_visibility(bool(image))

    def show_sections(self, titles: list[str]) -> None:
        if len(titles) > 1 and (options := dict(enumerate(titles))) != self._section.options:
            self._section.set_options(options, value=min(self._section.value, len(titles) - 1))
        self._section.set_visibility(len(titles) > 1)

    def show_loss(self, loss: Loss, units: Units) -> None:
        """Show the year's loss. Its range is slower, and follows with `show_figures`."""
        self._loss, self._units = loss, units
        self._headline.text = f"{units.text(loss.annual, 'GJ', 1)} a year"
        self._range.text = f"by the {loss.engine} engine."
        self._show_saving()

    def show_figures(self, figures: Figures) -> None:
        units = self._units
        if figures.ends:
            low, high = (units.number(end, "GJ", 1) for end in figures.ends)
            self._range.text += f" It could be {low} to {high}, for what is not stated."
        with self._assumed.clear():
            for key, taken, ends, losses in figures.assumed[1]:
                ui.label(
                    f"{key} is not stated, and is taken as {taken}. If it is {ends}, the year's "
                    f"loss is {losses} {units.name('GJ')}."
                )
        with self._warnings.clear():
            for warning in figures.warnings:
                ui.label(f"Warning: {warning}.")

    def _pin(self) -> None:
        self._pinned = self._loss
        self._show_saving()

    def _show_saving(self) -> None:
        if not (self._pinned and self._loss):
            return
        before, saving = self._pinned.annual, self._pinned.annual - self._loss.annual
        amount = self._units.text(abs(saving), "GJ", 1)
        share = f" ({abs(saving) / before:.0%})" if before > 0 else ""
        change = f"Saves {amount}{share}" if saving >= 0 else f"Loses {amount}{share} more"
        pinned = self._units.text(before, "GJ", 1)
        if self._pinned.engine != self._loss.engine:
            pinned += f", which the {self._pinned.engine} engine gave"
        self._saving.text = f"{change} against the pinned {pinned}"


def _image(name: str, description: str) -> ui.element:
    image = ui.element("img")
    image.props.update({"alt": description, "data-shows": name})
    image.set_visibility(False)
    return image
