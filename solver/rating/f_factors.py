"""F-factors: what is lost for each metre of exposed edge, less the walls' own U·A, in W/mK."""

import math
from typing import NamedTuple

import numpy as np

from basesimp.description.ground_temperature import air_harmonic
from basesimp.year import HEATING_SEASON, monthly_means, yearly_mean

from . import rated_conditions as rated
from .figures import Figures, figures_of
from .junction import Junction


class SiteFactors(NamedTuple):
    steady: float
    in_season: float


def site_f_factors(junction: Junction, figures: Figures) -> SiteFactors:
    """Find the F-factors on the case's own plan and soil, and in its own climate."""
    case = junction.part.case
    mean, amplitude, *_ = air_harmonic(monthly_means(case.climate.air))
    difference = max(yearly_mean(case.temperatures[junction.part.room]) - mean, 0.0)
    return SiteFactors(
        _steady(junction, figures), _in_season(junction, figures, difference, amplitude)
    )


def rated_f_factor(junction: Junction) -> float:
    """Find the F-factor under the rated conditions, so it belongs to the construction alone."""
    standard = junction.on_plan(rated.LENGTH, rated.WIDTH).in_soil(rated.SOIL)
    return _in_season(standard, figures_of(standard), rated.MEAN_DIFFERENCE, rated.AMPLITUDE)


def _steady(junction: Junction, figures: Figures) -> float:
    return figures.to_ground - (figures.steady.wall_u_value or 0.0) * junction.depth


def _in_season(junction: Junction, figures: Figures, difference: float, amplitude: float) -> float:
    """Find the F-factor for each K between indoors and outdoors in the seven coldest months.

    It is below the steady value, since the ground passes on only a part of the winter's cold.
    """
    periodic, winter = figures.periodic, amplitude * float(np.sinc(len(HEATING_SEASON) / 12))
    if difference + winter <= 0.01:
        return _steady(junction, figures)
    in_phase = periodic.external * math.cos(math.pi / 6 * (periodic.lag_months or 0.0))
    passed = in_phase / (junction.perimeter * figures.to_ground)
    return _steady(junction, figures) * (difference + passed * winter) / (difference + winter)
