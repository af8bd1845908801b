"""The patterns in which a ground's terminals are driven, and the frequencies to solve them at."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from basesimp.year import Floats

from ..geometry.drawing import FLOOR, GROUND, HEATED_LAYER, OUTDOOR, ROOM, STOREY, WALLS, WATER
from .admittance import Terminal, selection

# 1/s: the steady state, and time scales from eight months down to four minutes.
SHIFTS = (0.0, *np.geomspace(5e-8, 4e-3, 11).tolist())
# 1/s: for the modes of decades and centuries that a deep ground has.
_SLOWER = (1.6e-11, 8e-11, 4e-10, 2e-9, 1e-8)
# All that shape factors and annual sums need.
STEADY = (0.0,)
# The kinds of terminal that have a temperature.
BOUNDARY_KINDS = (*ROOM, STOREY, OUTDOOR, GROUND, WATER)


def with_slower_shifts(shifts: Sequence[float], base_lag: float) -> tuple[float, ...]:
    """The shifts down to about the slowest mode of a ground with this depth²/diffusivity, in s."""
    return tuple(sorted({*shifts, *(shift for shift in _SLOWER if shift * base_lag > 5)}))


class Sources(NamedTuple):
    """The patterns in which terminals are driven, with a row for each pattern.

    Those in `settled` are so weak that their steady field is enough. Over decades all the rooms act
    as one, so at the slowest shifts only the patterns in `together` are solved.
    """

    changing: Floats
    settled: Floats
    together: Floats = np.empty((0, 0))

    def at(self, shift: float) -> Floats:
        if shift in _SLOWER:
            return self.together
        return self.changing if shift else np.vstack([self.changing, self.settled])

    def beyond(self, other: "Sources") -> "Sources":
        """The patterns that follow those of `other`."""
        return Sources(*(own[len(known) :] for own, known in zip(self, other, strict=True)))

    def basis_size(self, shifts: Sequence[float]) -> int:
        return sum(len(self.at(shift)) for shift in shifts)


class Wiring(NamedTuple):
    """The foundations of each room, the heated ones, and the kinds that outdoor air drives.

    By reciprocity, a room's own fields give its flow under any change of the ground's surface and
    base. A probe has no fields of its own, so a ground that `is_probed` needs theirs.
    """

    rooms: list[list[int]]
    heated: list[int]
    outdoor: tuple[str, ...]
    is_probed: bool = False

    def sources(self, keys: Sequence[Terminal], parts_surfaces: bool = False) -> Sources:
        """List the patterns in which the terminals are driven.

        With `parts_surfaces`, the last patterns drive each floor apart from its walls.
        """
        patterns = [selection(keys, ROOM, owners) for owners in self.rooms]
        patterns += [selection(keys, [HEATED_LAYER], [owner]) for owner in self.heated]
        patterns.append(selection(keys, self.outdoor))
        if self.is_probed:
            patterns += [selection(keys, [k]) for k in (GROUND, WATER) if k not in self.outdoor]
        if parts_surfaces:
            walled = (owners for owners in self.rooms if selection(keys, WALLS, owners).any())
            patterns += [selection(keys, [FLOOR], owners) for owners in walled]
        # Each foundation's own shape factors need these steady fields apart.
        settled = np.array([selection(keys, [kind]) for kind in (OUTDOOR, STOREY)])
        is_alone = sum(map(len, self.rooms)) == 1
        changing = np.array([pattern for pattern in patterns if pattern.any()])
        return Sources(changing, settled[:0] if is_alone else settled, selection(keys, ROOM)[None])
