"""A ground reduced to its modes, as seen from its terminals."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from basesimp.dynamics.conductances import Conductances
from basesimp.year import OMEGA, Complexes, Floats, Indices

from ..geometry.drawing import GROUND, OUTDOOR, ROOM, STOREY

# The owner of the terminals that belong to no foundation.
SITE = -1


class Terminal(NamedTuple):
    """A kind of surface in one foundation, or a heated layer. The layer takes W/m², not K.

    A terminal that is named after a probe or an `UNDISTURBED` port passes no heat. The coupling of
    the first reads a temperature, and that of the second is the state z on undisturbed ground.
    """

    kind: str
    owner: int = SITE


@dataclass(frozen=True, eq=False)
class Admittance:
    """The ground as its terminals see it. With them at T, the heat that enters through them is

        q = instant·T − couplingᵀ·z
        dz/dt = −rates·z + coupling·T

    in W. `coupling` has a row for each mode and a column for each terminal. It appears on both
    sides, so the model is reciprocal. `areas` are in m².
    """

    terminals: tuple[Terminal, ...]
    rates: Floats
    coupling: Floats
    instant: Floats
    areas: Floats

    def selecting(self, kinds: Collection[str], owners: Collection[int] | None = None) -> Floats:
        return selection(self.terminals, kinds, owners)

    def steady(self, gauge: Floats, source: Floats) -> float:
        """Find the W through `gauge`'s terminals, with those of `source` 1 K warmer for ever."""
        stored = (self.coupling @ gauge) @ (self.coupling @ source / self.rates)
        return float(gauge @ (self.instant * source) - stored)

    @property
    def harmonic(self) -> Complexes:
        """The W through each terminal, for each K of the ground surface's annual swing."""
        surface = self.coupling @ self.selecting([GROUND])
        return np.asarray(-(surface / (self.rates + 1j * OMEGA)) @ self.coupling)

    def conductances(self, foundation: int) -> Conductances:
        """Find one foundation's conductances, with every room at the same temperature."""
        own = self.selecting(ROOM, [foundation])
        above = -self.steady(own, self.selecting([OUTDOOR]))
        total = self.steady(own, self.selecting([*ROOM, STOREY]))
        return Conductances(above, total - above, complex(own @ self.harmonic))

    def times(self, copies: float) -> "Admittance":
        return replace(
            self,
            coupling=np.sqrt(copies) * self.coupling,
            instant=copies * self.instant,
            areas=copies * self.areas,
        )

    def merged(self, groups: Mapping[Terminal, Floats]) -> "Admittance":
        """Merge the terminals into new ones, each of which selects some of the present ones."""
        matrix = np.array(list(groups.values())).T
        sums = (values @ matrix for values in (self.instant, self.areas))
        return Admittance(tuple(groups), self.rates, self.coupling @ matrix, *sums)

    def without_films(self, films: Floats) -> "Admittance":
        """Each terminal with a film (W/m²K) above 0 now takes its surface's mean temperature.

        Behind its film H, a terminal is warmer than its surface by q/H. That feeds the flow back
        into the modes, and keeps the surface's own spread of temperature, which a uniform
        temperature would lose.
        """
        bare = np.flatnonzero(films)
        film, own = (films * self.areas)[bare], self.coupling[:, bare]
        gains, gap = np.ones(films.size), film - self.instant[bare]
        gains[bare] = film / gap
        rates, shapes = np.linalg.eigh(np.diag(self.rates) + own / gap @ own.T)
        coupling = shapes.T @ self.coupling * gains
        return replace(self, rates=rates, coupling=coupling, instant=self.instant * gains)


def selection(
    terminals: Iterable[Terminal], kinds: Collection[str], owners: Collection[int] | None = None
) -> Floats:
    """Mark each terminal of these kinds and owners with 1, and the others with 0."""
    chosen = [t.kind in kinds and (owners is None or t.owner in owners) for t in terminals]
    return np.array(chosen, dtype=float)


class SeasonalFields(NamedTuple):
    """The temperatures that each of `patterns` gives, when it is steady and as an annual sine.

    `patterns` has a column for each of `keys`. `steady` and `annual` have a column for each of
    `places` in the flattened mesh. The last row of `annual` is for the ground surface's swing.
    """

    keys: tuple[Terminal, ...]
    patterns: Floats
    places: Indices
    steady: NDArray[Any]
    annual: NDArray[Any]


class Reduced(NamedTuple):
    """What is stored of a solve. Without walls to set apart from floors, `by_surface` is None."""

    by_air: Admittance
    by_surface: Admittance | None = None
    fields: SeasonalFields | None = None
