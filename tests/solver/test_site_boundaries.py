"""An adiabatic base, and a ground surface behind a film."""

from dataclasses import replace

import numpy as np
import pytest

from basesimp import (
    Climate,
    Construction,
    Foundation,
    GroundTemperature,
    InputError,
    Soil,
    SolverOptions,
    Surface,
)
from basesimp.adapters import build_model, read_case
from basesimp.adapters.engines import SECTION, estimate
from basesimp.description.kiva_surface import KivaGround, KivaSurface
from basesimp.description.site import SoilLayer
from basesimp.year import HOURS
from tests.helpers.support import BASEMENT, CHICAGO, EXAMPLES, LONDON, case_of


def loss(*foundations, **settings):
    return estimate(case_of(*foundations, **{"engine": "2d"} | settings)).annual.total


def test_an_adiabatic_base_is_a_layer_that_does_not_conduct():
    insulator = Soil(2.0, 1000.0, layers=(SoilLayer(4.0, 0.01),))
    assert loss(soil=Soil(2.0, adiabatic_depth=4.0)) == pytest.approx(
        loss(soil=insulator), rel=0.01
    )
    with pytest.raises(InputError, match="no water"):
        Soil(water_table=3.0, adiabatic_depth=4.0)
    with pytest.raises(InputError, match="below the floor"):
        loss(soil=Soil(adiabatic_depth=1.0))


def test_a_sine_behind_a_film_is_air_that_follows_that_sine():
    ground = GroundTemperature(8.0, 12.0, 0.3)
    air = Climate.from_hourly(ground.at(3600.0 * np.arange(1, HOURS + 1)), ground)
    filmed = replace(air, ground=replace(ground, film=25.0))
    years = [
        build_model(case_of(engine="2d", soil=Soil(adiabatic_depth=8.0), **keys))
        .run()
        .monthly.total
        for keys in ({"climate": air, "surface": Surface("air")}, {"climate": filmed})
    ]
    np.testing.assert_allclose(*years, rtol=0.005)


@pytest.mark.parametrize("engine", ["2d", "field"])
def test_the_water_under_a_film_stays_at_the_airs_mean(engine):
    """Under a floor with no edge, the loss is that of one dimension."""
    core = Foundation(
        construction=Construction(wall="none"),
        area=100.0,
        perimeter=40.0,
        exposed_perimeter=0.0,
        depth=0.0,
    )
    climate = Climate.from_monthly(LONDON, GroundTemperature(18.0, 15.0, 0.2, film=10.0))
    case = case_of(core, engine=engine, climate=climate, soil=Soil(2.0, 4.1), indoor=20.0)
    watts = 100 * (20 - climate.mean_air) / (1 / 8 + 0.1 / 1.73 + 4 / 2)
    assert build_model(case).run().annual.total == pytest.approx(watts * HOURS * 3600e-9, rel=0.01)


def test_a_picture_shows_that_water_at_the_airs_mean():
    climate = Climate.from_monthly(LONDON, GroundTemperature(18.0, 0.0, 0.2, film=10.0))
    case = case_of(engine="2d", climate=climate, solver=SolverOptions("coarse"))
    ((picture,),) = SECTION.snapshots(case, build_model(case), [0], [0.0])[0]
    far = picture.values[-1]
    depths = -picture.y[np.isfinite(far)]
    expected = 18 + (climate.mean_air - 18) * (depths + 0.85 / 10) / (8 + 0.85 / 10)
    np.testing.assert_allclose(far[np.isfinite(far)], expected, atol=0.2)


def test_kivas_surface_in_steady_weather_is_the_sol_air_temperature():
    hourly = {"sun": 200.0, "sky": 300.0, "wind": 0.0}
    steady = Climate.from_hourly(np.full(HOURS, 10.0), "air")
    steady = replace(steady, hourly={name: np.full(HOURS, value) for name, value in hourly.items()})
    ground = replace(steady, ground=KivaGround(KivaSurface(0.5, 0.0, convection=20.0))).ground
    assert (ground.mean, ground.amplitude, ground.film) == pytest.approx((15, 0, 20), abs=0.01)


def test_kivas_surface_needs_a_weather_file():
    case = read_case(EXAMPLES / "basement.toml", weather=CHICAGO, ground="kiva")
    assert case.climate.ground.mean > case.climate.mean_air + 4
    with pytest.raises(InputError, match="needs sky, sun, wind"):
        case_of(BASEMENT, climate=Climate.from_monthly(LONDON, "kiva"))
