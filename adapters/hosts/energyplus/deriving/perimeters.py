"""What a model itself says of its floors' exposed edges."""

import numpy as np
import shapely

from ..model.faces import Face, typed_corners
from ..model.idf_file import Document, Entry, named, number_of, objects, text_of
from ..model.layers import F_FACTOR


def stated_exposure(document: Document, floors: list[Face]) -> float | None:
    """Sum the floors' exposed perimeter in m, where the model gives it for every one of them."""
    total = 0.0
    for floor in floors:
        given = _statement(document, floor)
        whole = np.linalg.norm(np.roll(floor.corners, -1, axis=0) - floor.corners, axis=1).sum()
        method = text_of(given, "exposed_perimeter_calculation_method")
        if method == "BYSEGMENT":
            total += whole - sum(line.length for line in sheltered_edges(document, floor))
        elif method == "EXPOSEDPERIMETERFRACTION":
            total += whole * number_of(given, "exposed_perimeter_fraction", 1)
        elif given:
            # EnergyPlus takes no more than the floor's own perimeter.
            total += min(number_of(given, "total_exposed_perimeter"), whole)
        elif rated := named(document, floor.construction, F_FACTOR):
            share = floor.gross_area / (number_of(rated, "area") or floor.gross_area)
            total += share * number_of(rated, "perimeterexposed")
        else:
            return None
    return max(float(total), 0.0)


def sheltered_edges(document: Document, floor: Face) -> list[shapely.LineString]:
    """List the floor's edges that a list by segment does not call exposed."""
    given = _statement(document, floor)
    if not given or text_of(given, "exposed_perimeter_calculation_method") != "BYSEGMENT":
        return []
    flags = [str(next(iter(dict(s).values()), "")) for s in given.data.get("surfaces") or ()]
    corners = typed_corners(document, floor)[:, :2]
    edges = zip(corners, np.roll(corners, -1, axis=0), flags, strict=False)
    return [shapely.LineString([a, b]) for a, b, flag in edges if flag.strip().upper() != "YES"]


def _statement(document: Document, floor: Face) -> Entry | None:
    statements = objects(document, "SurfaceProperty:ExposedFoundationPerimeter")
    return next((s for s in statements if text_of(s, "surface_name") == floor.name.upper()), None)
