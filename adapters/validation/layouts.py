"""Plans and rooms that the suites, the tests and the benchmarks share. Lengths are in m."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise, product
from typing import Any

import numpy as np

from basesimp.description.case import Case
from basesimp.description.foundation import Foundation
from basesimp.description.plan import Outline, edges_of
from basesimp.description.room import Room

from .check import london

L_PLAN: Outline = ((0, 0), (12, 0), (12, 5), (6, 5), (6, 10), (0, 10))
U_PLAN: Outline = ((0, 0), (14, 0), (14, 10), (10, 10), (10, 5), (4, 5), (4, 10), (0, 10))


def box(left: float, bottom: float, right: float, top: float) -> Outline:
    return (left, bottom), (right, bottom), (right, top), (left, top)


def turned(outline: Outline, degrees: float) -> Outline:
    points = np.array(outline) @ (1, 1j) * np.exp(1j * np.radians(degrees))
    return tuple((point.real, point.imag) for point in points.tolist())


def chequered(length: float, width: float, columns: int, rows: int) -> dict[str, Outline]:
    """A rectangle cut into equal rooms, by their names."""
    spans = (
        pairwise(np.linspace(0, size, count + 1).tolist())
        for size, count in ((length, columns), (width, rows))
    )
    return {
        f"room {number}": box(left, bottom, right, top)
        for number, ((left, right), (bottom, top)) in enumerate(product(*spans), 1)
    }


def office(length: float = 27.7, width: float = 18.5, depth: float = 5.0) -> dict[str, Outline]:
    """Lay out four perimeter zones `depth` deep, which meet on the diagonals, around a core."""
    core = box(depth, depth, length - depth, width - depth)
    sides = zip(edges_of(box(0, 0, length, width)), edges_of(core), strict=True)
    zones = [(*outer, *inner[::-1]) for outer, inner in sides]
    return dict(zip(("south", "east", "north", "west"), zones, strict=True)) | {"core": core}


def on_outline(foundation: Foundation, outline: Outline, **changes: Any) -> Foundation:
    return replace(foundation, length=None, width=None, outline=outline, **changes)


def site(foundation: Foundation, outlines: Mapping[str, Outline], **settings: Any) -> Case:
    """A room on each outline, all built like `foundation`, in London's monthly climate."""
    parts = tuple(on_outline(foundation, outline, room=name) for name, outline in outlines.items())
    defaults: dict[str, Any] = {"climate": london(), "rooms": tuple(map(Room, outlines))}
    return Case(foundations=parts, **defaults | settings)
