"""Shape factors by the correlations for a described construction.

A system has one layout and one RSI. A construction is at least as well insulated as many systems,
each at the RSI that the construction's pieces are worth in that layout, and it takes the one that
loses least. So its loss is continuous, and never rises with more insulation. A construction that is
one of NRCan's layouts gets that system's factors, unless a lesser layout's correlations are lower.
"""

import math
import operator
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from ..description.construction import WALL_PLACES, Construction
from ..description.foundation import ShapeFactors
from ..description.systems import NRCAN, System, builtin_systems
from .coverage import Coverage, Piece, pieces_of
from .equations import Parameters
from .factors import BLEND_RATE, LOWEST_FITTED_RSI, fitted_factors
from .matching import materials_of

Factors = list[float]
# Systems whose losses are within about this share are blended, so that no factor jumps.
_BLEND = 0.003
# In m. The corner correlation changes at an overlap of 0.6, so these stay under it.
_OVERLAPS = (0.0, 0.3, 0.59)
# In m²K/W. The correlations were fitted to 9, and beyond this they are held.
_HIGHEST_RSI = 12.0


@dataclass(frozen=True, eq=False)
class Standard:
    """A system with its construction at RSI 1."""

    system: System
    overlap: float
    built: Construction


class BuiltUp(NamedTuple):
    """A construction's shape factors, as built up from systems.

    `system` is the one that counts most, and `rsi` (m²K/W) that of its main pieces.
    """

    factors: ShapeFactors[float]
    system: System
    rsi: float


def built_up(
    construction: Construction, sizes: Parameters[float], weights: tuple[float, float]
) -> BuiltUp:
    """Build up a construction's shape factors from like systems, for a fully exposed plan.

    `weights` are the K that drive the loss above and below grade.
    """
    rivals = _rivals(construction.is_slab, *materials_of(construction))
    losses, coverage = _Losses(rivals.bare, sizes), Coverage(construction, sizes)
    worth = [min(coverage.equivalent_rsi(piece), _HIGHEST_RSI) for piece in rivals.pieces]
    absent = {number for number, rsi in enumerate(worth) if not rsi}
    options = [(losses.bare, rivals.bare, 0.0)]
    for base, whole, main, further in rivals.pairs:
        if not (absent.isdisjoint(main) and absent.isdisjoint(further)):
            continue
        rsi = min([worth[number] for number in main])
        factors = losses.of(base, rsi)
        if further:
            own = min([worth[number] for number in further])
            found = _with_further(factors, rsi, losses.of(base, own), losses.of(whole, own))
            alike = _with_further(factors, rsi, factors, losses.of(whole, rsi))
            # Two fits differ by their noise too, so a saving can shrink as its RSI grows.
            # Thinner pieces may not beat those at the main RSI, nor thicker ones lose to them.
            factors = [*map(max if own < rsi else min, found[:3], alike[:3]), found[3]]
        if min(factors[:3]) >= 0:
            options.append((factors, whole.system, rsi))
    totals = [weights[0] * factors[0] + weights[1] * factors[1] for factors, _, _ in options]
    least = min(totals)
    shares = [math.exp((least - total) / (_BLEND * abs(least))) for total in totals]
    columns = zip(*(factors for factors, _, _ in options), strict=True)
    blended = (sum(map(operator.mul, shares, column)) / sum(shares) for column in columns)
    return BuiltUp(ShapeFactors(*blended), *options[totals.index(least)][1:])


def _with_further(main: Factors, rsi: float, without: Factors, having: Factors) -> Factors:
    """Add the saving of further pieces to the factors of the main ones.

    They save what they do at their own RSI, or a like share where less is left. NRCan has no system
    that has them alone, so their saving fades with the main pieces' RSI.
    """
    steady, before = main[0] + main[1], without[0] + without[1]
    share = min(steady / before, 1.0) * min(rsi / LOWEST_FITTED_RSI, 1.0) ** 0.5
    return [own + share * (new - old) for own, old, new in zip(main, without, having, strict=True)]


class _Losses:
    """The factors of systems at one size. Below RSI 1.5 they meet the bare ones without a jump."""

    def __init__(self, bare: System, sizes: Parameters[float]) -> None:
        # The overlapping systems divide by the wall's height above grade.
        self._sizes = replace(sizes, height=max(sizes.height, sizes.depth + 1e-3))
        self._rate = BLEND_RATE[bare.layout.kind]
        self.bare = fitted_factors(bare, self._sizes.insulated(1.0, 0.0))
        self._known: dict[tuple[Standard, float], Factors] = {}

    def of(self, standard: Standard, rsi: float) -> Factors:
        if (key := (standard, rsi)) not in self._known:
            self._known[key] = self._found(standard, rsi)
        return self._known[key]

    def _found(self, standard: Standard, rsi: float) -> Factors:
        if rsi >= LOWEST_FITTED_RSI:
            return fitted_factors(standard.system, self._sizes.insulated(rsi, standard.overlap))
        share = math.expm1(-self._rate * rsi) / math.expm1(-self._rate * LOWEST_FITTED_RSI)
        fitted = self.of(standard, LOWEST_FITTED_RSI)
        return [old + share * (new - old) for old, new in zip(self.bare, fitted, strict=True)]


class _Pair(NamedTuple):
    """Two systems: `base` has the `main` pieces, `whole` the `further` ones too, by number."""

    base: Standard
    whole: Standard
    main: list[int]
    further: list[int]


class _Rivals(NamedTuple):
    """What a construction may take. Many systems share a piece, so each is listed only once."""

    bare: System
    pairs: list[_Pair]
    pieces: list[Piece]


@cache
def _rivals(is_slab: bool, wall: str, floor: str, veneer: str) -> _Rivals:
    standards = list(_like_systems(is_slab, wall, floor if wall == "wood" else "concrete", veneer))
    pieces = list(dict.fromkeys(p for one in standards for p in pieces_of(one.built).values()))
    pairs = []
    for whole in standards:
        numbers = {place: pieces.index(own) for place, own in pieces_of(whole.built).items()}
        for base in (base for base in standards if _is_main_part(base, whole)):
            main = [numbers[place] for place in base.built.insulation]
            pairs.append(_Pair(base, whole, main, [n for n in numbers.values() if n not in main]))
    bare = (standard.system for standard in standards if not standard.built.insulation)
    first = standards[0].system
    return _Rivals(next(bare, None) or first.twin or first, pairs, pieces)


def _is_main_part(base: Standard, whole: Standard) -> bool:
    """Tell whether `base` is the main part of `whole`: of a basement, all or just the wall's."""
    main, every = base.built.insulation, whole.built.insulation
    if not (main and main.items() <= every.items() and base.overlap == whole.overlap):
        return False
    return base is whole or base.built.is_slab or set(main) == set(every) & set(WALL_PLACES)


def _like_systems(is_slab: bool, wall: str, floor: str, veneer: str) -> Iterator[Standard]:
    """Yield the systems of these materials, one for each layout.

    Brick is a bridge, so a system with it may stand for one without.
    """
    # Only NRCan's rows compete, so that adding systems never changes a stored case's result.
    systems = (system for system in builtin_systems() if system.source == NRCAN)
    seen = set()
    for system in sorted(systems, key=lambda system: system.layout.veneer not in (veneer, "any")):
        layout = system.layout
        is_too_good = (veneer, layout.veneer, wall) in (
            ("brick", "non_brick", "concrete"),
            ("brick", "non_brick", ""),
        )
        if (layout.is_slab, layout.wall, layout.floor) != (is_slab, wall, floor) or is_too_good:
            continue
        if (plain := replace(layout, veneer="any")) not in seen:
            seen.add(plain)
            for overlap in _OVERLAPS if layout.interior_insulation == "overlap" else (0.0,):
                yield Standard(system, overlap, layout.construction(1.0, overlap))
