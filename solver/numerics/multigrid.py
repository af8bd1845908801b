"""One Ruge–Stüben hierarchy that serves K + s·C at every shift s.

The levels are chosen for K alone. Each has its own lumped C, so a shift changes only diagonals.
"""

from typing import NamedTuple

from scipy import sparse

from basesimp.year import Floats

# A link is strong if it has this share of the conductance of its cell's strongest.
_STRONG = 0.25


class Level(NamedTuple):
    """One level of the multigrid hierarchy.

    `interpolation` leads from the next level to this one. On the last it has no columns.
    """

    conductance: sparse.csr_matrix
    capacity: Floats
    interpolation: sparse.csr_matrix


def hierarchy(conductance: sparse.csr_matrix, capacity: Floats) -> list[Level]:
    """Coarsen from the grid itself down to cells that have no links, which one sweep solves."""
    from pyamg.classical.interpolate import direct_interpolation
    from pyamg.classical.split import RS
    from pyamg.strength import classical_strength_of_connection

    levels: list[Level] = []
    while True:
        strong = classical_strength_of_connection(conductance, theta=_STRONG, norm="min")
        is_coarse = RS(strong)
        if is_coarse.all() or not is_coarse.any():
            return [*levels, Level(conductance, capacity, sparse.csr_matrix((capacity.size, 0)))]
        weights = sparse.csr_matrix(direct_interpolation(conductance, strong, is_coarse))
        levels.append(Level(conductance, capacity, weights))
        restriction = weights.T.tocsr()
        conductance = restriction @ (conductance @ weights)
        conductance.sort_indices()
        capacity = abs(restriction) @ capacity
