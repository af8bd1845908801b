"""The section as built and its isotherms, drawn with matplotlib."""

import io
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import MaxNLocator

from basesimp.adapters.engines import engine_named
from basesimp.adapters.files.writing import PICTURE_TYPES, PathLike, check_output, write_whole
from basesimp.adapters.formats.units import SI, Units
from basesimp.description.case import Case
from basesimp.description.materials import Material
from basesimp.dynamics.model import Model
from basesimp.dynamics.result import PeriodResult
from basesimp.errors import InputError
from basesimp.fmu.text import printable
from basesimp.solver.geometry.drawing import WATER
from basesimp.solver.geometry.section import Fill, Section
from basesimp.solver.linear.drawn_foundation import DrawnFoundation
from basesimp.solver.linear.temperatures import Snapshot
from basesimp.year import date_label

from .charts import draw_years
from .dimensions import draw_dimensions, mark_lengths
from .fonts import drawing_style
from .sections import shown_sections

_COLOURS = {
    "soil": "#d9c7a5",
    "concrete": "#9a9a9a",
    "wood": "#b9803f",
    "insulation": "#ef7fa8",
    "framed wall": "#f2dc7e",
    "brick": "#b5523b",
    "paving": "#404040",
    "gravel": "#c3bcae",
    "gypsum": "#e9e9e2",
    WATER: "#a9cdee",
}
_DEEPER_SOILS = ("#c4b08a", "#ad9a78")
_OTHER = "#6fa58f"


class ShownFigure(Figure):
    """A figure that a notebook shows without pyplot, and that is always drawn in our style."""

    def _repr_png_(self) -> bytes:
        with drawing_style():
            return rendered(self, ".png")


def plot(
    case: Case,
    model: Model,
    path: PathLike | None = None,
    times: Sequence[float] = (),
    units: str | None = None,
    *,
    period: PeriodResult | None = None,
) -> Any:
    """Draw each foundation's section, and its isotherms at `times` (s from 1 January).

    It writes the `path` and returns it. Where no file is named, it returns matplotlib's figure.
    `units` is `si` or `ip`, and by default the case's. With a result's `period`, a chart of its
    years stands below.
    """
    shown_in = Units.named(units or case.units)
    if path is not None:
        check_output(path, *PICTURE_TYPES)
    engine = engine_named(case.engine)
    if times and not engine.has_grid:
        raise InputError(f"the {engine.name} engine has no temperature field; use --engine 2d")
    # Shape factors alone give no section, but their years can still be drawn.
    drawn = [n for n, one in enumerate(case.foundations) if not (period and one.shape_factors)]
    shown = list(shown_sections(case, model, drawn, times))
    with drawing_style(names_in(case)):
        columns = min(panels := 1 + len(times), 3)
        rows_each = -(-panels // columns)
        rows = rows_each * len(shown) + bool(period)
        figure = ShownFigure((5.2 * columns, 4.2 * rows), layout="constrained")
        if period:
            chart = figure.add_subplot(rows, columns, ((rows - 1) * columns + 1, rows * columns))
            draw_years(chart, period, model.annual_loss().total, shown_in)
        for number, (part, fields) in enumerate(shown):
            section, first = part.section(), number * rows_each * columns + 1
            axes = [figure.add_subplot(rows, columns, first + n) for n in range(panels)]
            draw_section(axes[0], section, part.title or case.name, shown_in)
            draw_dimensions(axes[0], part.shape, shown_in)
            for panel, snapshot in zip(axes[1:], fields, strict=True):
                draw_isotherms(panel, section, snapshot, fields, shown_in)
        return figure if path is None else write_figure(figure, path)


def names_in(case: Case) -> list[str]:
    return [case.name, *(one.name for one in case.foundations), *(room.name for room in case.rooms)]


def draw_part(axes: Axes, part: DrawnFoundation, units: Units = SI) -> None:
    """Draw a foundation's section, with its dimensions."""
    draw_section(axes, part.section(), "", units)
    draw_dimensions(axes, part.shape, units)


def panel(draw: Callable[..., None], *subject: Any) -> bytes:
    """Render as SVG what `draw` makes of one set of axes and the subject."""
    with drawing_style():
        figure = Figure((5.2, 3.9), layout="constrained")
        draw(figure.add_subplot(), *subject)
        return rendered(figure, ".svg")


def write_figure(figure: Figure, path: PathLike) -> Path:
    return write_whole(path, rendered(figure, check_output(path, *PICTURE_TYPES)))


def rendered(figure: Figure, suffix: str) -> bytes:
    buffer = io.BytesIO()
    metadata = {".svg": {"Date": None, "Creator": None, "Format": None, "Type": None}}
    figure.savefig(buffer, format=suffix[1:], dpi=130, metadata=metadata.get(suffix))
    return buffer.getvalue()


def draw_section(axes: Axes, section: Section, title: str, units: Units = SI) -> None:
    """Draw the section to scale, close around the construction."""
    shown = {}
    left, right, bottom = _frame(axes, section, 0.8, units)
    for region in section.regions:
        name, colour = _appearance(region.fill)
        (x0, x1), (y0, y1) = np.clip(region.x, left, right), np.clip(region.y, bottom, section.y[1])
        if x0 < x1 and y0 < y1:
            axes.add_patch(Rectangle((x0, y0), x1 - x0, y1 - y0, facecolor=colour, linewidth=0))
            if name:
                shown[name] = Patch(facecolor=colour, label=name)
    axes.legend(handles=list(shown.values()), loc="lower right", fontsize=8, framealpha=0.85)
    axes.set_title(printable(title)[:60])


def draw_isotherms(
    axes: Axes,
    section: Section,
    snapshot: Snapshot,
    scale_to: Sequence[Snapshot],
    units: Units = SI,
) -> None:
    """Draw a snapshot's isotherms and frost line, on the colour scale of all of `scale_to`."""
    low = units.value(min(np.nanmin(field.values) for field in scale_to), "°C")
    high = units.value(max(np.nanmax(field.values) for field in scale_to), "°C")
    levels = MaxNLocator(16, steps=[1, 2, 5, 10]).tick_values(low - 0.01, high + 0.01)
    field = (snapshot.x, snapshot.y, np.ma.masked_invalid(units.value(snapshot.values.T, "°C")))
    filled = axes.contourf(*field, levels=levels, cmap="RdYlBu_r")
    axes.contour(*field, levels=levels, colors="black", linewidths=0.3, linestyles="solid")
    buried = np.ma.masked_invalid(snapshot.values.T)[snapshot.y < 0]
    if buried.min() < 0 < buried.max():
        axes.contour(field[0], field[1][snapshot.y < 0], buried, [0], colors="navy", linewidths=1.8)
        axes.plot([], [], color="navy", linewidth=1.8, label="frost line")
        axes.legend(loc="lower right", fontsize=8)
    for region in section.regions:
        if region.detailed and isinstance(region.fill, Material):
            (x0, x1), (y0, y1) = np.clip(region.x, *section.x), np.clip(region.y, *section.y)
            axes.add_patch(Rectangle((x0, y0), x1 - x0, y1 - y0, fill=False, linewidth=0.5))
    _frame(axes, section, 3.0, units)
    axes.figure.colorbar(filled, ax=axes, label=units.name("°C"), shrink=0.7)
    axes.set_title(date_label(snapshot.time)[:-6])


def _frame(axes: Axes, section: Section, margin: float, units: Units) -> tuple[float, float, float]:
    """Set the view to the details and `margin` m more; returns its left, right and bottom."""
    x, y = ([position for position, detailed in section.lines(a).items() if detailed] for a in "xy")
    left = max(section.x[0], min(*x, -1.2) - margin)
    right = min(section.x[1], max(*x, 1.2) + margin)
    bottom = max(section.y[0], min(*y, -0.8) - margin)
    axes.set(xlim=(left, right), ylim=(bottom, section.y[1]), aspect="equal")
    unit = units.name("m")
    axes.set(xlabel=f"{unit} from the wall's outer face", ylabel=f"{unit} below grade")
    mark_lengths(axes, units, y_sign=-1)
    return left, right, bottom


def _appearance(fill: Fill) -> tuple[str, str]:
    if not isinstance(fill, Material):
        is_water = fill.sides is not None and fill.sides.name == WATER
        return (WATER, _COLOURS[WATER]) if is_water else ("", "white")
    if fill.name.startswith("soil "):
        return fill.name, _DEEPER_SOILS[int(fill.name[5:]) % 2]
    return fill.name, _COLOURS.get(fill.name, _OTHER)
