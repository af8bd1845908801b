"""Dimension lines and scales, on drawings whose own coordinates are in m."""

import math
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from basesimp.adapters.formats.units import Units
from basesimp.description.construction import FLOOR_PLACES
from basesimp.description.plan import Point
from basesimp.solver.geometry.shape import Shape

_LABEL: dict[str, Any] = {
    "textcoords": "offset points",
    "ha": "center",
    "va": "center",
    "fontsize": 8,
}


def length_in_words(length: float, units: Units) -> str:
    """Write a length in the reader's units, and a short one in mm or inches."""
    if length >= 0.9:
        return f"{round(units.value(length, 'm'), 2):g} {units.name('m')}"
    return f"{round(units.value(1000 * length, 'mm'), units.is_inch_pound):g} {units.name('mm')}"


def mark_lengths(axes: Axes, units: Units, y_sign: int = 1) -> None:
    """Put ticks at round lengths in the reader's unit. Call it once the limits are set."""
    scale = units.value(1.0, "m")
    for axis, sign in ((axes.xaxis, 1), (axes.yaxis, y_sign)):
        low, high = (scale * end for end in axis.get_view_interval())
        ticks = [
            t
            for t in MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(low, high)
            if low <= t <= high
        ]
        labels = [f"{sign * tick:zg}".replace("-", "−") for tick in ticks]
        axis.set_ticks([tick / scale for tick in ticks], labels)


def dimension(axes: Axes, start: Point, end: Point, offset: Point, units: Units) -> None:
    """Draw a dimension line. `offset` moves the label from the line's middle, in points."""
    if (length := math.dist(start, end)) > 0.001:
        x, y = zip(start, end, strict=True)
        axes.plot(
            x, y, color="black", linewidth=0.7, marker="+", markersize=5, scalex=False, scaley=False
        )
        axes.annotate(length_in_words(length, units), (sum(x) / 2, sum(y) / 2), offset, **_LABEL)


def draw_dimensions(axes: Axes, shape: Shape, units: Units) -> None:
    """Dimension the wall, the floor, the grade, and each piece that covers only a part."""
    built, inside = shape.construction, shape.inside_face
    lining = inside - shape.thickness("interior_insulation")
    clear = shape.thickness("exterior_insulation") + shape.thickness("thermal_break") + 0.25
    level = (max(shape.wall_top, 0) + shape.top) / 2
    dimension(axes, (inside, level), (0, level), (-34, 0), units)
    dimension(axes, (inside - 1.1, shape.floor_top), (inside - 1.1, shape.foot), (0, 16), units)
    dimension(axes, (clear, 0), (clear, shape.floor_top), (22, 6), units)
    if not built.is_slab:
        tall = lining - 0.2
        dimension(axes, (tall, shape.floor_top), (tall, shape.wall_top), (-20, 0), units)
    for bottom, top in shape.spans("vertical_skirt"):
        dimension(axes, (clear, bottom), (clear, top), (22, 0), units)
    for left, right in shape.spans("horizontal_skirt"):
        dimension(axes, (left, level), (right, level), (0, 8), units)
    strips = (
        span for place in FLOOR_PLACES for span in shape.spans(place) if math.isfinite(span[0])
    )
    for number, (left, right) in enumerate(strips, 1):
        under = shape.foot - 0.25 * number
        dimension(axes, (left, under), (right, under), (0, -8), units)
