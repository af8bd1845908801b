"""Sun and sky on the exposed wall, against a sol-air calculation by hand."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from basesimp import Construction, Foundation, InputError, SolverOptions, StoreyAbove, Surface
from basesimp.adapters import build_model, read_case, read_epw
from tests.helpers.support import BARE, CHICAGO, DAY, EXAMPLES, HOUR, YEAR, case_of, chicago

FIELDS = ("beam", "diffuse", "sun", "sky")
# So tall and so wide a wall is nearly all plain.
TALL = Foundation(
    construction=Construction(wall="concrete", storey_above=StoreyAbove("none")),
    **{"length": 60, "width": 60, "height": 20.0, "depth": 0.01},
)


@cache
def sunny_chicago():
    hourly = read_epw(CHICAGO, FIELDS).hourly
    return replace(chicago(), hourly={name: hourly[name] for name in FIELDS})


def excess_by_hand(absorptance):
    """The sun's place comes from Cooper's formula, and the wall faces 36 ways in turn."""
    weather, hours = sunny_chicago().hourly, np.arange(8760) + 0.5
    latitude, angle = np.radians(41.98), np.radians(15 * (hours % 24 - 12) + 90 - 87.92)
    declination = np.radians(23.45) * np.sin(2 * np.pi * (284 + hours / 24) / 365)
    west = np.cos(declination) * np.sin(angle)
    south = np.sin(latitude) * np.cos(declination) * np.cos(angle)
    south -= np.cos(latitude) * np.sin(declination)
    facing = np.radians(np.arange(0, 360, 10))[:, None]
    beam = np.maximum(south * np.cos(facing) + west * np.sin(facing), 0).mean(0) * weather["beam"]
    sun = beam + weather["diffuse"] / 2 + 0.1 * weather["sun"]
    lost = 0.9 / 2 * (5.67e-8 * (chicago().air + 273.15) ** 4 - weather["sky"])
    return (absorptance * sun - lost) / 25


def model_of(foundation, engine, absorptance, boundary=None):
    quick = SolverOptions("coarse", time_step=DAY if engine == "field" else 3 * HOUR)
    surface = Surface(boundary, wall_absorptance=absorptance)
    settings = {"engine": engine, "climate": sunny_chicago(), "solver": quick}
    return build_model(case_of(foundation, surface=surface, **settings))


@pytest.mark.parametrize("boundary", ["sine", "air"])
@pytest.mark.parametrize("engine", ["2d", pytest.param("3d", marks=pytest.mark.slow), "field"])
def test_a_plain_wall(engine, boundary):
    shaded, sunny = (model_of(TALL, engine, a, boundary).run() for a in (None, 0.6))
    conductance = 4 * 59.8 * 20 / (1 / 8 + 0.2 / 1.73 + 1 / 25)
    saved = conductance * excess_by_hand(0.6).mean() * YEAR / 1e9
    assert shaded.annual.total - sunny.annual.total == pytest.approx(saved, rel=0.03)
    assert shaded.annual.above_grade - sunny.annual.above_grade == pytest.approx(saved, rel=0.03)
    gain, by_hand = shaded.hourly["Q_total"] - sunny.hourly["Q_total"], excess_by_hand(0.6)
    # By the admittance method, 0.2 m of concrete delays the day's wave by about five hours.
    peaks = (hourly.reshape(-1, 24).mean(axis=0).argmax() for hourly in (gain, by_hand))
    assert next(peaks) - next(peaks) in (3, 4, 5)


@pytest.mark.parametrize("outdoor_input", [False, True])
@pytest.mark.parametrize("engine", ["2d", "field"])
def test_a_stepper_carries_the_sun(engine, outdoor_input):
    model = model_of(BARE, engine, 0.9)
    year = model.run().hourly
    stepper = model.stepper(180 * DAY, outdoor_input=outdoor_input, follows_air=False)
    assert "sol_air_excess" not in stepper.inputs
    for hour in range(180 * 24, 183 * 24):
        if outdoor_input:
            stepper.inputs["T_outdoor"] = year["T_outdoor"][hour - 1 : hour + 1].mean()
        stepper.step(HOUR)
        slack = 10 if outdoor_input else 1e-3
        assert stepper.outputs()["Q_total"] == pytest.approx(year["Q_total"][hour], abs=slack)


def test_rooms_that_float_get_the_sun_too():
    case = read_case(EXAMPLES / "house_and_garage.toml", engine="2d")
    case = replace(case, climate=sunny_chicago())
    garage = replace(case.rooms[1], temperature="floating", under=case.rooms[0].name, ceiling_rsi=9)
    case = replace(case, rooms=(case.rooms[0], garage))
    shaded, sunny = (
        build_model(replace(case, surface=Surface(wall_absorptance=a))).run() for a in (None, 0.9)
    )
    assert sunny.annual.total < shaded.annual.total
    assert sunny.rooms[1].monthly_temperatures[6] > shaded.rooms[1].monthly_temperatures[6]


def test_it_needs_a_weather_file(cli, tmp_path):
    with pytest.raises(InputError, match="wall_absorptance needs beam"):
        build_model(case_of(engine="2d", surface=Surface(wall_absorptance=0.6)))
    path = tmp_path / "sunny.toml"
    path.write_text((EXAMPLES / "basement.toml").read_text() + "[surface]\nwall_absorptance = 0.6")
    assert "use --weather" in cli("run", path, "--engine=2d")[2]
    assert cli("run", path, "--engine=2d", "--weather", CHICAGO)[0] == 0
    assert "ignores surface.wall_absorptance" in cli("run", path)[2]
