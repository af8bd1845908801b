"""Charts of heat loss, each drawn on the axes that it is given."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from basesimp.adapters.formats.units import SI, Units
from basesimp.adapters.studies.comparison import Alternative
from basesimp.dynamics.result import PeriodResult, Result
from basesimp.fmu.text import printable
from basesimp.year import MONTHS


def draw_months(axes: Axes, result: Result, units: Units = SI) -> None:
    """Draw each month's loss as a bar. A summer gain hangs below the axis."""
    above, below = (units.value(gj, "GJ") for gj in vars(result.monthly).values())
    axes.bar(MONTHS, below, color="#8c6d46", label="below grade")
    stacked_on = np.where(above * below > 0, below, 0)
    axes.bar(MONTHS, above, bottom=stacked_on, color="#6aa6d8", label="above grade")
    _finish(axes, units, columns=2)


def draw_years(axes: Axes, period: PeriodResult, settled: float, units: Units = SI) -> None:
    """Draw each year's loss beside the `settled` typical year's GJ. A part of a year is paler."""
    years = [one.year for one in period.years]
    losses = [(one.annual.above_grade, one.annual.below_grade) for one in period.years]
    above, below = units.value(np.transpose(losses), "GJ")
    stacked_on = np.where(above * below > 0, below, 0)
    for bars in (
        axes.bar(years, below, color="#8c6d46", label="below grade"),
        axes.bar(years, above, bottom=stacked_on, color="#6aa6d8", label="above grade"),
    ):
        for bar, one in zip(bars, period.years, strict=True):
            bar.set_alpha(1.0 if one.days >= 365 else 0.45)
    for one in (one for one in period.years if one.days < 365):
        top = max(units.value(one.annual.total, "GJ"), 0)
        axes.text(one.year, top, f"{one.days:.0f} days", ha="center", va="bottom", size="small")
    axes.axhline(
        units.value(settled, "GJ"), color="black", linestyle="--", label="settled, typical"
    )
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.ticklabel_format(axis="x", useOffset=False)
    _finish(axes, units, columns=3, span="year")


def draw_comparison(axes: Axes, alternatives: Sequence[Alternative], units: Units = SI) -> None:
    for one in alternatives:
        # The space keeps matplotlib from hiding a label that starts with _.
        label = " " + printable(one.label)[:50]
        axes.plot(
            MONTHS,
            units.value(one.result.monthly.total, "GJ"),
            marker="o",
            markersize=3,
            label=label,
        )
    _finish(axes, units, columns=1)


def _finish(axes: Axes, units: Units, columns: int, span: str = "month") -> None:
    axes.axhline(0, color="black", linewidth=0.6)
    axes.set_ylabel(f"Heat loss, {units.name('GJ')} a {span}")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="upper left", bbox_to_anchor=(0, -0.08), frameon=False, ncols=columns)
