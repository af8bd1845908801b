"""The ground far from the building, with its snow and frost, from which a new building starts."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from basesimp.description.site import Freezing
from basesimp.year import Floats

from .conditions import Schedule
from .conduction import Conduction, SoilCells
from .gauges import Gauges
from .periodic import field_at, periodic_year


@dataclass(frozen=True, eq=False)
class OpenGround:
    """A column of `cells` at the heights `levels`. The section's are at `section_levels`."""

    cells: SoilCells
    gauges: Gauges
    levels: Floats
    section_levels: Floats

    def year(
        self, freezing: Freezing | None, schedule_for: Callable[[float], Schedule], step: float
    ) -> Callable[[float], Floats]:
        """A function from a time to the section's temperatures, were there no building.

        The structure is as warm as the soil at its own depth.
        """
        conduction, schedule = Conduction(self.cells, freezing), schedule_for(step)
        year = periodic_year(conduction, self.gauges, schedule_for, step)

        def at(time: float) -> Floats:
            column = field_at(conduction, schedule, year, round(time / step) % schedule.count)
            return np.interp(self.section_levels, self.levels, column)

        return at
