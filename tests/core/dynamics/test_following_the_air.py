"""The ground under actual air, from a host."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from basesimp import (
    Climate,
    Foundation,
    GroundTemperature,
    InputError,
    Period,
    Probe,
    ShapeFactors,
    SolverOptions,
    Surface,
    builtin_systems,
    shape_factors,
)
from basesimp.adapters import build_model, read_epw
from basesimp.dynamics.two_lags import SLOW_LAG, two_lags
from tests.helpers.host_cases import COARSE
from tests.helpers.support import BASEMENT, DAY, HOUR, LONDON, SLAB, WEATHER, YEAR, case_of, chicago
from tests.helpers.whole_grid import WholeGrid

OMEGA = 2 * np.pi / YEAR
HOUR_ENDS = HOUR * np.arange(1, 8761)
SMOOTH = Climate.from_monthly(LONDON)


def last_year(model, air, years=30, **options):
    """The GJ of the last year, for a host that gives each day's mean."""
    stepper, days = model.stepper(outdoor_input=True, **options), air.reshape(365, 24).mean(axis=1)
    for _ in range(years):
        before = stepper.outputs()["E_total"]
        for day in days:
            stepper.inputs["T_outdoor"] = day
            stepper.step(DAY)
    return (stepper.outputs()["E_total"] - before) / 1e9


def sine_through(hourly):
    """The mean and first harmonic, as a function of time."""
    swing = 2 * np.mean(hourly * np.exp(-1j * OMEGA * HOUR_ENDS))
    mean = hourly.mean()
    return lambda time: mean + (swing * np.exp(1j * OMEGA * time)).real


def by_the_rule(climate, air, end, base_lag):
    """The method's equations by an ODE solver: the surface and the base, as functions of time."""
    usual, thawed = sine_through(climate.air), sine_through(np.maximum(climate.air, 0))

    def at_once(time):
        return 0.74 * (max(air(time), 0) - thawed(time))

    def slopes(time, lags):
        late = (air(time) - usual(time) - at_once(time) - lags[0]) / (90 * DAY)
        return [late, (at_once(time) + lags[0] - lags[1]) / base_lag]

    # The lag starts as the typical year's air leaves it: the weighted mean of what came before.
    late = climate.air - usual(HOUR_ENDS) - 0.74 * (np.maximum(climate.air, 0) - thawed(HOUR_ENDS))
    late = (late + np.roll(late, 1)) / 2
    first = [np.average(late, weights=np.exp(HOUR_ENDS / (90 * DAY))), 0]
    lags = solve_ivp(slopes, (0, end), first, max_step=DAY / 4, rtol=1e-8, dense_output=True).sol
    return (
        lambda time: climate.ground.at(time) + at_once(time) + lags(time)[0],
        lambda time: climate.ground.mean + lags(time)[1],
    )


@pytest.mark.parametrize("air", [-12.0, 9.0])
def test_the_surface_follows_the_methods_rule(air):
    stepper = build_model(case_of()).stepper(outdoor_input=True)
    stepper.inputs["T_outdoor"] = air
    stepper.step(100 * DAY)
    surface, _ = by_the_rule(chicago(), lambda time: air, 100 * DAY, YEAR)
    assert stepper.outputs()["T_ground_surface"] == pytest.approx(surface(100 * DAY), abs=1e-5)


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["2d", "3d"])
def test_flows_and_probes_agree_with_stepping_the_whole_grid(engine):
    """A shallow base, so that its lag shows within two years. The probes lie in open ground."""
    probes = (Probe("top", 6.0, 0.1), Probe("deep", 6.0, 2.0))
    solver = SolverOptions("coarse", probes=probes)
    case = case_of(
        SLAB, engine=engine, climate=SMOOTH, solver=solver, period=Period(building_age=0)
    )
    case = replace(case, soil=replace(case.soil, water_table=3.0))
    days, usual = 730, sine_through(SMOOTH.air)

    def air(time):
        return usual(time) + 3 + 6 * np.sin(2 * np.pi * time / (23 * DAY))

    surface, base = by_the_rule(SMOOTH, air, days * DAY, 9 * 1490 * 1800 / 0.85)
    grid, stepper = WholeGrid(case), build_model(case).stepper(outdoor_input=True)
    outside = lambda time: (air(time), surface(time), base(time))  # noqa: E731
    field, expected = grid.march(grid.undisturbed(0), 0, DAY / 2, 2 * days, outside)
    energies = [0.0]
    for hour in range(0, 24 * days, 3):
        stepper.inputs["T_outdoor"] = air((hour + 1.5) * HOUR)
        stepper.step(3 * HOUR)
        energies += [stepper.outputs()["E_total"]] if hour % 120 == 117 else []
    expected = expected.reshape(-1, 10).sum(axis=1)
    assert np.diff(energies)[1:] == pytest.approx(expected[1:], 0.005, 0.005 * expected.mean())
    for probe in probes:
        found = stepper.outputs()[f"T_probe_{probe.name}"]
        assert found == pytest.approx(grid.temperature(field, probe), abs=0.1)


@pytest.mark.slow
@pytest.mark.parametrize("foundation", [BASEMENT, SLAB], ids=["basement", "slab"])
@pytest.mark.parametrize(("engine", "within"), [("basesimp", 0.05), ("2d", 0.02)])
def test_another_climate_settles_on_that_climates_case(foundation, engine, within):
    model = build_model(case_of(foundation, engine=engine))
    air = read_epw(next(WEATHER.glob("*San.Francisco*.epw"))).hourly["air"]
    own = build_model(case_of(foundation, engine=engine, climate=Climate.from_hourly(air)))
    assert last_year(model, air) == pytest.approx(own.annual_loss().total, rel=within)


@pytest.mark.parametrize("foundation", [BASEMENT, SLAB], ids=["basement", "slab"])
@pytest.mark.parametrize("engine", ["basesimp", "2d"])
def test_londons_own_air_hardly_moves_even_the_first_year(foundation, engine, london):
    climate = Climate.from_hourly(read_epw(london).hourly["air"])
    model = build_model(case_of(foundation, engine=engine, climate=climate))
    for years in (1, 3):
        found = last_year(model, climate.air, years)
        assert found == pytest.approx(model.annual_loss().total, rel=0.003)


@pytest.mark.slow
@pytest.mark.parametrize("foundation", [BASEMENT, SLAB], ids=["basement", "slab"])
def test_the_field_follows_as_2d_does(foundation):
    case, air = case_of(foundation, solver=COARSE), chicago().air + 3
    field, flat = (last_year(build_model(replace(case, engine=e)), air, 2) for e in ("field", "2d"))
    assert field == pytest.approx(flat, rel=0.005)


STATED = replace(chicago(), ground=GroundTemperature(11.0, 11.0, 0.4))


@pytest.mark.parametrize(
    ("climate", "key", "follows"),
    [
        (STATED, None, False),
        (STATED, True, True),
        (chicago(), None, True),
        (chicago(), False, False),
    ],
)
def test_who_decides_whether_the_surface_follows(climate, key, follows):
    model = build_model(case_of(climate=climate, surface=Surface(follows_air=key)))
    for choice, expected in ((None, follows), (not follows, not follows)):
        stepper = model.stepper(outdoor_input=True, follows_air=choice)
        stepper.inputs["T_outdoor"] = 30.0
        stepper.step(30 * DAY)
        departure = stepper.outputs()["T_ground_surface"] - climate.ground.at(30 * DAY)
        assert departure > 20 if expected else departure == pytest.approx(0, abs=1e-9)


def test_kivas_surface_takes_the_airs_departure_in_full():
    ground = GroundTemperature(16.0, 15.0, 0.3, "kiva", film=12.0)
    model = build_model(case_of(engine="2d", solver=COARSE, climate=replace(SMOOTH, ground=ground)))
    stepper = model.stepper(outdoor_input=True)
    stepper.inputs["T_outdoor"] = -20.0
    departure = -20 - sine_through(SMOOTH.air)(0)
    assert stepper.outputs()["T_ground_surface"] == pytest.approx(ground.at(0) + departure)
    warmer = Climate(SMOOTH.air + 3, replace(ground, mean=19.0), 0.0)
    expected = build_model(case_of(engine="2d", solver=COARSE, climate=warmer)).annual_loss().total
    assert last_year(model, warmer.air, 40) == pytest.approx(expected, rel=0.005)


def test_a_hosts_own_surface_replaces_the_rule():
    model = build_model(case_of(engine="2d", solver=COARSE, climate=SMOOTH))
    stepper = model.stepper(ground_input=True, outdoor_input=True)
    assert stepper.inputs["T_ground_surface"] == pytest.approx(SMOOTH.ground.at(0))
    stepper.inputs |= {"T_basement": 20.0, "T_outdoor": 0.0, "T_ground_surface": 5.0}
    stepper.step(200 * YEAR)
    before = stepper.outputs()["E_total"]
    stepper.step(YEAR)
    factors = model.foundations[0].shape_factors
    steady = 20 * factors.above_grade + 15 * factors.below_grade_average
    assert (stepper.outputs()["E_total"] - before) / YEAR == pytest.approx(steady, rel=1e-6)
    assert stepper.outputs()["T_ground_surface"] == pytest.approx(5.0)
    with pytest.raises(InputError, match="takes no T_ground_surface"):
        build_model(case_of(engine="2d", surface=Surface("air"))).stepper(ground_input=True)


@pytest.mark.parametrize("engine", ["basesimp", "2d", "field"])
def test_one_long_step_equals_many(engine):
    model = build_model(case_of(engine=engine, solver=COARSE))
    once, often = (model.stepper(1000.0, outdoor_input=True) for _ in range(2))
    once.inputs["T_outdoor"] = often.inputs["T_outdoor"] = 4.0
    once.step(20 * DAY)
    for _ in range(100):
        often.step(DAY / 5)
    assert once.outputs() == pytest.approx(often.outputs(), rel=1e-8)


def test_every_system_has_two_lags_and_nothing_that_acts_at_once():
    for system in builtin_systems():
        depth = 0.05 if system.layout.is_slab else 2.0
        sizes = {
            "length": 12,
            "width": 8,
            "height": 2.5,
            "depth": depth,
            "rsi": 2.5,
            "overlap": 0.3,
        }
        factors = shape_factors(system, **sizes, soil_conductivity=0.85, water_table=8)
        gain = factors.below_grade_variable * np.exp(1j * factors.phase)
        time, slow, fast = two_lags(np.array([-factors.below_grade_average]), np.array([gain]))
        assert slow + fast == pytest.approx(-factors.below_grade_average)
        assert slow / (1 + 1j * OMEGA * SLOW_LAG) + fast / (1 + 1j * OMEGA * time) == pytest.approx(
            gain
        )


@pytest.mark.parametrize("phase", [0.0, 1.0, np.pi, 5.0])
def test_any_shape_factors_keep_their_typical_year_and_their_steady_gain(phase):
    foundation = Foundation(shape_factors=ShapeFactors(0.0, 40.0, 20.0, phase))
    model = build_model(case_of(foundation, climate=SMOOTH))
    assert model.response.mode_count == 0
    assert model.response.harmonic[1] == pytest.approx(20 * np.exp(1j * phase))
    expected = model.annual_loss().total - 40 * 3 * YEAR / 1e9
    assert last_year(model, SMOOTH.air + 3, 20) == pytest.approx(expected, rel=0.005)
