"""The corner correction of Beausoleil-Morrison, Mitalas and Chin (1995)."""

from typing import Any

import numpy as np

from ..description.systems import PLACEMENTS
from ..errors import check_choice
from ..tables import DATA, table_rows
from ..year import Value

CORNER_RANGES = {
    "width": (3.0, 10.0),
    "depth": (0.0, 2.0),
    "rsi": (0.0, 5.0),
    "soil_conductivity": (0.85, 1.9),
    "water_table": (5.0, 15.0),
}

_TERMS = {
    (placement, component): [float(term) for term in terms]
    for placement, component, *terms in map(dict.values, table_rows(DATA / "corner-factors.csv"))
}


def at_most(value: Value, cap: float) -> Value:
    """Keeps a number a Python float, with which the correlations run several times faster."""
    return min(value, cap) if isinstance(value, float) else np.minimum(value, cap)


def corner_factors(
    placement: str,
    *,
    rsi: Value,
    soil_conductivity: Value,
    width: Value,
    depth: Value,
    water_table: Value,
) -> tuple[Value, Value]:
    """Find the loss per metre in a corner zone over that in the central zone.

    From Beausoleil-Morrison, Mitalas and Chin (1995). The ranges below are those of their fit. RSI,
    width and depth are capped at the top of theirs, and all else is extrapolated.

    Args:
        placement: Where the insulation lies: `none`, `interior_to_0.6_below_grade`,
            `interior_full`, `exterior_below_grade`, `exterior_full`, `interior_full_slab_above`,
            `interior_full_slab_below` or `exterior_full_slab_below`.
        rsi: Of the insulation, from 0 to 5 m²K/W.
        soil_conductivity: From 0.85 to 1.9 W/mK.
        width: The plan's shorter side, from 3 to 10 m.
        depth: Of the floor below grade, from 0 to 2 m.
        water_table: Below grade, from 5 to 15 m.

    Returns:
        The ratio for the average loss, and that for the variable loss.
    """
    check_choice("placement", placement, PLACEMENTS)
    R = at_most(rsi, CORNER_RANGES["rsi"][1])
    W = at_most(width, CORNER_RANGES["width"][1]) / 2
    D = at_most(depth, CORNER_RANGES["depth"][1])
    K, V = soil_conductivity, water_table

    def polynomial(component: str) -> Value:
        a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s = _TERMS[placement, component]  # noqa: E741
        return (
            a
            + R * (b + g * R + h * K + i * W + l * D + p * V)
            + K * (c + j * W + m * D + q * V)
            + W * (d + k * W + n * D + r * V)
            + D * (e + o * D + s * V)
            + V * f
        )

    return polynomial("average"), polynomial("variable")


def corrected_length(length: Value, width: Value, corner_factor: Value) -> Value:
    """The metres of central zone that lose as much as the whole plan: equations 7 and 8."""
    return 2 * (length - width) + 4 * width * corner_factor


def overlap_placements(height: Value, depth: Value, overlap: Value) -> dict[str, Any]:
    """Where each placement stands in for interior and exterior insulation that overlap."""
    outside, inside = depth + 0.1, height - depth + overlap
    return {
        "exterior_below_grade": overlap < 0.6,
        "exterior_full": (overlap >= 0.6) & (outside > inside),
        "interior_full": (overlap >= 0.6) & (outside <= inside),
    }
