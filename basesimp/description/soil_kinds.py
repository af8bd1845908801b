"""Soils by name."""

from ..tables import DATA, table_rows
from .materials import Material

SOIL_KINDS = {row["kind"]: row for row in table_rows(DATA / "soils.csv")}
# Saturated clay, from Bhardwaj (1984).
SATURATED = Material("saturated soil", 2.135, 1650.0, 2062.0)


def soil_named(kind: str) -> tuple[Material, str]:
    """Look up a named soil and the source of its figures."""
    row = SOIL_KINDS[kind]
    properties = (float(row[key]) for key in ("conductivity", "density", "specific_heat"))
    return Material(kind, *properties), row["source"]
