"""One section's admittance, shared among foundations by its sectors."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from basesimp.year import OMEGA, Floats

from ..geometry.drawing import FLOOR, GROUND, HEATED_LAYER
from ..geometry.floor_sectors import Sector
from .admittance import SITE, Admittance, Terminal, selection
from .projection import Projection
from .sources import BOUNDARY_KINDS, Sources, Wiring

_MOST_FIELDS = 1500


def shared(
    section: Admittance,
    sectors: Sequence[Sector],
    wiring: Wiring,
    shifts: Sequence[float] | None,
    parts_surfaces: bool,
    most_fields: int = _MOST_FIELDS,
) -> Admittance:
    """Share a section among foundations, whose floors take the place of its bands.

    Each sector is a copy of the section's modes. The copies are projected again, as a grid is, so
    that the number of modes follows the number of ports. With over `most_fields`, the slow and the
    fast modes are projected apart, which takes a third of the time and gives a twelfth more modes.
    """
    keys: dict[Terminal, int] = {}
    rows, columns = [], []
    for number, sector in enumerate(sectors):
        for place, (kind, band) in enumerate(section.terminals):
            stage = band + 1 if kind in (FLOOR, HEATED_LAYER) else 0
            key = Terminal(kind, SITE if band == SITE else sector.owners[stage])
            if kind != HEATED_LAYER or key.owner in wiring.heated:
                rows.append(number * len(section.terminals) + place)
                columns.append(keys.setdefault(key, len(keys)))
    shape = len(sectors) * len(section.terminals), len(keys)
    joins = sparse.csr_matrix((np.ones(len(rows)), (rows, columns)), shape)
    shares = np.array([sector.share for sector in sectors])
    if shifts is None:
        copies = sparse.kron(sparse.diags(np.sqrt(shares)), section.coupling, "csr")
        rates, coupling = np.tile(section.rates, len(sectors)), (copies @ joins).toarray()
    else:
        sources = wiring.sources(tuple(keys), parts_surfaces)
        is_many = sources.basis_size(shifts) > most_fields and len(shifts) > 2
        bands = _slow_and_fast(section, shifts) if is_many else [(section, shifts)]
        exact = [selection(keys, kinds) for kinds in (BOUNDARY_KINDS, [GROUND])]
        modes = [_projection(b, shares, joins, sources, own, exact).modes() for b, own in bands]
        rates, coupling = (np.concatenate(parts) for parts in zip(*modes, strict=True))
    sums = (joins.T @ np.kron(shares, values) for values in (section.instant, section.areas))
    return Admittance(tuple(keys), rates, coupling, *sums)


def _slow_and_fast(
    section: Admittance, shifts: Sequence[float]
) -> list[tuple[Admittance, Sequence[float]]]:
    """Split the modes at the middle shift, each side with the steady state and its shifts."""
    middle = sorted(shifts)[len(shifts) // 2]
    bands = (
        (section.rates <= middle, [shift for shift in shifts if shift <= middle]),
        (section.rates > middle, [shift for shift in shifts if not 0 < shift <= middle]),
    )
    return [
        (replace(section, rates=section.rates[own], coupling=section.coupling[own]), own_shifts)
        for own, own_shifts in bands
        if own.any()
    ]


def _projection(
    section: Admittance,
    shares: Floats,
    joins: sparse.csr_matrix,
    sources: Sources,
    shifts: Sequence[float],
    exact: Sequence[Floats],
) -> Projection:
    """Project onto the fields of all the sectors, without forming them.

    In one sector, the product of two fields is a small matrix between the section's terminals. It
    is the same in every sector, so only the wiring of the sectors has to be summed over.

    `exact` has the patterns of the uniform field and of the surface's annual swing.
    """
    patterns = [joins @ sparse.csr_matrix(sources.at(shift).T) for shift in shifts]
    fields = [section.coupling / (section.rates + shift)[:, None] for shift in shifts]
    uniform, surface = (joins @ sparse.csr_matrix(pattern[:, None]) for pattern in exact)
    swing = section.coupling / (section.rates + 1j * OMEGA)[:, None]
    patterns += [uniform, surface, surface]
    fields += [section.coupling / section.rates[:, None], swing.real, swing.imag]
    ends = np.cumsum([0, *(own.shape[1] for own in patterns)])
    spans = list(map(slice, ends, ends[1:]))
    capacity, conductance = np.empty((2, ends[-1], ends[-1]))
    drives, count = np.empty((ends[-1], joins.shape[1])), len(section.terminals)
    weighted = [(sparse.diags(np.repeat(shares, count)) @ own).T.tocsr() for own in patterns]

    def summed(row: int, in_a_sector: Floats, wired: sparse.csr_matrix) -> Floats:
        blocks = np.broadcast_to(in_a_sector, (shares.size, count, count))
        sectors = sparse.bsr_matrix((blocks, np.arange(shares.size), np.arange(shares.size + 1)))
        return np.asarray((weighted[row] @ sectors.tocsr() @ wired).toarray())

    for row, field in enumerate(fields):
        drives[spans[row]] = summed(row, field.T @ section.coupling, joins)
        for column, other in enumerate(fields[: row + 1]):
            for matrix, weights in ((capacity, 1.0), (conductance, section.rates)):
                block = summed(row, field.T * weights @ other, patterns[column])
                matrix[spans[row], spans[column]], matrix[spans[column], spans[row]] = (
                    block,
                    block.T,
                )
    is_steady = np.repeat(np.equal([*shifts, 0, 0, 0], 0), np.diff(ends))
    return Projection(capacity, conductance, drives, is_steady)
