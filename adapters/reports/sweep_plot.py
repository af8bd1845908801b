"""A sweep's annual loss against its last key."""

import math
from itertools import product
from numbers import Real
from pathlib import Path
from typing import Any

from matplotlib import colormaps
from matplotlib.figure import Figure

from basesimp.adapters.files.writing import PathLike
from basesimp.adapters.formats.units import Units
from basesimp.adapters.studies.sweeps import SweepTable
from basesimp.fmu.text import printable

from .fonts import drawing_style
from .pictures import write_figure

# More lines than this get a scale of colours, and the legend names only some of them.
_MOST_NAMED = 10


def plot_sweep(table: SweepTable, title: str, path: PathLike, units: Units) -> Path:
    """Draw a line for each combination of the other keys. A variant that failed leaves a gap."""
    *others, last = table.values
    along, lines = table.values[last], list(product(*(table.values[key] for key in others)))
    is_numeric = all(isinstance(one, Real) and not isinstance(one, bool) for one in along)
    places = along if is_numeric else list(range(len(along)))
    order = sorted(range(len(along)), key=places.__getitem__)
    texts = [title, *table.values, *(str(one) for own in table.values.values() for one in own)]
    with drawing_style(texts):
        figure = Figure((7.5, 4.6), layout="constrained")
        axes = figure.add_subplot(title=printable(title)[:60], xlabel=printable(last))
        if is_numeric and table.last_unit:
            axes.set_xlabel(f"{printable(last)}, {table.last_unit}")
        for number, line in enumerate(lines):
            losses = [table.rows[number * len(along) + n].total_GJ for n in order]
            values = [math.nan if gj is None else units.value(gj, "GJ") for gj in losses]
            (drawn,) = axes.plot([places[n] for n in order], values, marker="o", markersize=3)
            if len(lines) > _MOST_NAMED:
                drawn.set_color(colormaps["viridis"](number / len(lines)))
            if number % math.ceil(len(lines) / _MOST_NAMED) == 0:
                # The space keeps matplotlib from hiding a label that starts with _.
                drawn.set_label(" " + ", ".join(map(_label, line)))
        if not is_numeric:
            axes.set_xticks(places, map(_label, along), rotation=30 * (len(along) > 6))
        if others:
            heading = "\n".join(map(printable, others))
            figure.legend(loc="outside right upper", title=heading, frameon=False)
        axes.set_ylabel(f"Heat loss, {units.name('GJ')} a year")
        axes.spines[["top", "right"]].set_visible(False)
        return write_figure(figure, path)


def _label(value: Any) -> str:
    """Shorten a value. Paths differ most in their files' names."""
    text = printable(str(value))
    return "left out" if value in (None, "") else (Path(text).name if text[30:] else text)[:30]
