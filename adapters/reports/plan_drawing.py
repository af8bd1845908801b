"""The site plan: each room's outline, and which edges are exposed."""

import math
from typing import Any

import shapely
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from basesimp.adapters.formats.units import SI, Units
from basesimp.description.case import Case
from basesimp.description.site_plan import SitePlan
from basesimp.fmu.text import printable

from .dimensions import length_in_words, mark_lengths

_MOST_NAMED = 40


def draw_plan(axes: Axes, case: Case, plan: SitePlan, units: Units = SI) -> None:
    """Draw the plan to scale, with a colour for each room and each exposed edge's length."""
    rooms = list(case.temperatures)
    for index, floor in plan.floors.items():
        oriented = shapely.geometry.polygon.orient(floor)
        rings = (
            Path(ring.coords, closed=True) for ring in (oriented.exterior, *oriented.interiors)
        )
        fill = colormaps["Pastel1"](rooms.index(case.room_of(index)) % 8)
        axes.add_patch(PathPatch(Path.make_compound_path(*rings), facecolor=fill, linewidth=0))
        if len(plan.floors) <= _MOST_NAMED:
            name = printable(case.room_of(index) or case.foundations[index].name)[:24]
            spot = floor.representative_point()
            axes.text(spot.x, spot.y, name, ha="center", va="center", fontsize=7)
    for label, is_exposed, colour, width in (
        ("not exposed", False, "#888888", 0.7),
        ("exposed edge", True, "black", 2.0),
    ):
        if sides := [(s.start, s.end) for s in plan.sides if s.is_exposed == is_exposed]:
            axes.add_collection(LineCollection(sides, colors=colour, linewidths=width, label=label))
    exposed = [side for side in plan.sides if side.is_exposed]
    for side in exposed if len(exposed) <= _MOST_NAMED else ():
        (x0, y0), (x1, y1) = side.start, side.end
        outwards = 8 * (y1 - y0) / side.length, 8 * (x0 - x1) / side.length
        angle = (math.degrees(math.atan2(y1 - y0, x1 - x0)) + 89) % 180 - 89
        style: Any = {
            "textcoords": "offset points",
            "ha": "center",
            "va": "center",
            "rotation": angle,
        }
        middle = (x0 + x1) / 2, (y0 + y1) / 2
        axes.annotate(length_in_words(side.length, units), middle, outwards, fontsize=7, **style)
    axes.margins(0.12)
    axes.autoscale()
    axes.set(aspect="equal", xlabel=units.name("m"), ylabel=units.name("m"))
    mark_lengths(axes, units)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), frameon=False, ncols=2)
