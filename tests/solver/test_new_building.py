"""A building that starts on undisturbed ground."""

from dataclasses import replace

import numpy as np
import pytest

from basesimp import (
    Climate,
    Foundation,
    InputError,
    Period,
    Probe,
    Room,
    SolverOptions,
    Surface,
)
from basesimp.adapters import build_model, run
from basesimp.adapters.validation.layouts import box, site
from tests.helpers.host_cases import COARSE
from tests.helpers.support import BASEMENT, DAY, HOUR, LONDON, SLAB, SNOW, YEAR, case_of
from tests.helpers.whole_grid import WholeGrid

CLIMATE = Climate.from_monthly(LONDON)
WAREHOUSE = Foundation(system="SCN_1", length=60.0, width=40.0)
DEPOT = replace(WAREHOUSE, length=200.0, width=150.0)
NEW = Period(building_age=0)


def years_of(case):
    return np.array([year.annual.total for year in run(case).period.years])


def stepped(case, years):
    """The GJ of the first month and of each year."""
    grid = WholeGrid(case)
    field, day = grid.march(grid.undisturbed(0), 0, HOUR / 2, 48)
    field, month = grid.march(field, DAY, DAY / 2, 60)
    field, rest = grid.march(field, 31 * DAY, 2 * DAY, 167)
    later = grid.march(field, YEAR, 5 * DAY, 73 * (years - 1))[1].reshape(-1, 73).sum(axis=1)
    first = day.sum() + month.sum()
    return first / 1e9, np.append(first + rest.sum(), later) / 1e9


@pytest.mark.slow
@pytest.mark.parametrize(
    ("foundation", "engine"),
    [(BASEMENT, "2d"), (BASEMENT, "3d"), (WAREHOUSE, "2d"), (WAREHOUSE, "3d"), (DEPOT, "2d")],
)
def test_it_agrees_with_stepping_the_whole_grid(foundation, engine):
    # A direct solve of the normal 3-D grid is too slow to repeat so often.
    solver = SolverOptions("coarse" if engine == "3d" else "normal")
    period = Period(years=30, building_age=0)
    case = case_of(foundation, engine=engine, climate=CLIMATE, solver=solver, period=period)
    month, years = stepped(case, 30)
    found = run(case).period
    assert found.hourly["E_total"][31 * 24 - 1] / 1e9 == pytest.approx(month, rel=0.006)
    assert [year.annual.total for year in found.years] == pytest.approx(years, rel=0.006)


@pytest.mark.parametrize("engine", ["2d", "field"])
def test_an_age_is_the_same_as_the_years_before_it(engine):
    surface = Surface(snow_depth=SNOW) if engine == "field" else Surface()
    solver = SolverOptions("coarse", time_step=DAY)
    case = case_of(SLAB, engine=engine, solver=solver, surface=surface)
    third = years_of(replace(case, period=Period(years=3, building_age=0)))[-1]
    assert years_of(replace(case, period=Period(building_age=2))) == pytest.approx(third, rel=1e-3)
    model = build_model(case)
    young = model.stepper(-0.4 * YEAR, building_age=0)
    young.step(0.6 * YEAR)
    older = model.stepper(0.2 * YEAR, building_age=0.6)
    assert older.outputs()["Q_total"] == pytest.approx(young.outputs()["Q_total"], rel=2e-3)


def test_the_history_offset_acts_over_the_age_alone():
    model = build_model(case_of(engine="2d", solver=COARSE))
    lived = model.stepper(0.0, building_age=0)
    lived.inputs["T_basement"] = 15.0
    lived.step(1.5 * YEAR)
    told = model.stepper(1.5 * YEAR, building_age=1.5, indoor_history_offset=-5)
    told.inputs["T_basement"] = 15.0
    assert told.outputs()["Q_total"] == pytest.approx(lived.outputs()["Q_total"], rel=1e-9)


def test_a_plain_field_starts_as_2d_does():
    case = case_of(WAREHOUSE, climate=CLIMATE, solver=COARSE, period=Period(None, 2, 0))
    field, flat = (years_of(replace(case, engine=engine)) for engine in ("field", "2d"))
    assert field == pytest.approx(flat, rel=0.005)


@pytest.mark.parametrize("engine", ["2d", "3d"])
def test_rooms_at_one_temperature_start_as_one_room(engine):
    settings = {"engine": engine, "solver": COARSE, "climate": CLIMATE, "period": NEW}
    rooms = site(SLAB, {"west": box(0, 0, 5, 8), "east": box(5, 0, 12, 8)}, **settings)
    assert years_of(rooms) == pytest.approx(years_of(case_of(SLAB, **settings)), rel=0.01)


def test_a_new_floating_room_keeps_its_heat_balance():
    """Given the temperatures that it found, the same ground takes what reaches that room."""
    plan = {"house": box(0, 0, 8, 8), "garage": box(8, 0, 14, 8)}
    held = site(SLAB, plan, engine="2d", solver=COARSE, climate=CLIMATE, period=NEW)
    garage = Room("garage", "floating", under="house", ceiling_rsi=0.66)
    floating = build_model(replace(held, rooms=(held.rooms[0], garage))).stepper()
    given, reached = build_model(held).stepper(), 0.0
    for step in np.diff(np.append(0, np.geomspace(10, 60 * DAY, 400))):
        floating.step(step / 2)
        given.inputs["garage.T_air"] = air = floating.outputs()["garage.T_air"]
        floating.step(step / 2)
        given.step(step)
        reached += 48 * (20 - air) * step
    assert given.outputs()["garage.E_total"] == pytest.approx(reached, rel=0.01)


@pytest.mark.parametrize("engine", ["2d", "3d", "field"])
def test_a_probe_under_the_new_floor_starts_at_the_undisturbed_soil(engine):
    solver = SolverOptions("coarse", probes=(Probe("under", -3.0, 1.5),))
    case = case_of(SLAB, engine=engine, solver=solver, climate=CLIMATE)
    ground, damping = CLIMATE.ground, np.sqrt(np.pi / YEAR * 1490 * 1800 / 0.85) * 1.5
    angle = 2 * np.pi * 100 / 365 - ground.phase - damping
    expected = ground.mean - ground.amplitude * np.exp(-damping) * np.cos(angle)
    found = build_model(case).stepper(100 * DAY, building_age=0).outputs()["T_probe_under"]
    assert found == pytest.approx(expected, abs=0.15)


@pytest.mark.parametrize("unexposed", [(1,), (1, 2)])
def test_a_probe_lies_off_the_first_exposed_edge(unexposed):
    square = ((0, 0), (10, 0), (10, 10), (0, 10))
    slab = Foundation(system="SCN_1", outline=square, unexposed_edges=unexposed)
    solver = SolverOptions("coarse", probes=(Probe("out", 1.0, 1.0),))
    flat, solid = (
        run(case_of(slab, engine=engine, solver=solver)).hourly["T_probe_out"]
        for engine in ("2d", "3d")
    )
    assert solid == pytest.approx(flat, abs=0.3)


def test_a_model_runs_the_age_of_the_case_that_it_is_given():
    new = case_of(SLAB, engine="2d", solver=COARSE, period=Period(building_age=0))
    (year,) = build_model(replace(new, period=Period())).run_period(new).years
    assert year.annual.total == pytest.approx(years_of(new)[0])


def test_the_correlations_say_that_they_ignore_an_age():
    result = run(case_of(period=Period(years=2, building_age=0)))
    assert "the basesimp engine ignores period.building_age; use --engine 2d" in result.warnings
    assert [year.annual.total for year in result.period.years] == pytest.approx(
        [result.annual.total] * 2
    )
    with pytest.raises(InputError, match="no building_age"):
        build_model(case_of()).stepper(building_age=0)


def test_run_warns_where_a_first_year_would_lose_much_more():
    def said(case):
        return [text for text in run(case).warnings if "building_age" in text]

    large = case_of(WAREHOUSE, engine="2d", solver=COARSE)
    (warning,) = said(large)
    assert f"about {years_of(replace(large, period=NEW))[0]:.1f} GJ in its first" in warning
    assert said(replace(large, period=NEW)) == said(case_of(engine="2d", solver=COARSE)) == []
