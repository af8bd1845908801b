import json
import resource
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from basesimp import FloorHeating, Foundation, InputError, Room, SolverOptions, Surface
from basesimp.adapters import build_model, read_case, run
from basesimp.adapters.engines import estimate
from basesimp.adapters.validation.check import rms
from basesimp.adapters.validation.layouts import box, office, on_outline, site
from basesimp.solver.geometry.grid import Grading
from basesimp.solver.linear.engine import linear_model, solve_all
from tests.helpers.support import (
    BARE,
    BASEMENT,
    DAY,
    EXAMPLES,
    SETBACK,
    SLAB,
    YEAR,
    case_of,
    chicago,
    python,
)

COARSE = SolverOptions("coarse")
HALVES = {"west": box(0, 0, 5, 8), "east": box(5, 0, 12, 8)}
BARE_SLAB = Foundation(system="SCN_1", length=12.0, width=8.0)
HOURS = np.arange(8760)
SUN = np.maximum(np.sin(2 * np.pi * (HOURS - 6) / 24), 0)


def unlike_rooms(engine, **settings):
    rooms = Room("west", SETBACK), Room("east", np.roll(SETBACK, 7) - 6)
    case = site(BASEMENT, HALVES, engine=engine, rooms=rooms, climate=chicago(), **settings)
    heated = replace(case.foundations[0], floor_heating=FloorHeating(40.0 * (HOURS % 24 < 5)))
    return replace(case, foundations=(heated, case.foundations[1]))


@pytest.mark.slow
@pytest.mark.parametrize("ports", ["surfaces", "filmless"])
@pytest.mark.parametrize(
    ("dimensions", "grading"), [(2, Grading(0.2, 1.6)), (3, Grading(0.3, 2.5))]
)
def test_the_modes_follow_the_whole_grid_at_every_port(dimensions, grading, ports):
    case, years = unlike_rooms(f"{dimensions}d"), []
    sun = {"west.Q_absorbed_floor": 2000 * SUN, "east.Q_absorbed_wall": 500 * SUN}
    for shifts in ({}, {"shifts": None}):
        solved = solve_all(case, dimensions, grading=grading, ports=ports, **shifts)
        model = linear_model(case, solved, ports)
        years.append(replace(model, schedules=model.schedules | sun).run().hourly)
    ours, exact = years
    for name in (name for name in exact if ".Q_" in name or ".T_" in name):
        scale = rms(exact[name]) if ".Q_" in name else exact[name].std()
        assert rms(ours[name] - exact[name]) <= 0.005 * scale, name


@settings(max_examples=12)
@given(
    st.sampled_from([BARE, BASEMENT, SLAB]),
    st.floats(1, 11),
    st.sampled_from(["2d", "2d", "2d", "3d"]),
    st.sampled_from(["air", "filmless"]),
)
@pytest.mark.slow
def test_no_pattern_of_temperatures_draws_net_heat_from_the_ground(built, cut, engine, ports):
    outlines = {"a": box(0, 0, cut, 8), "b": box(cut, 0, 12, 8)}
    case = site(built, outlines, engine=engine, solver=COARSE)
    linear = build_model(case, ports=ports).linear
    ends = [port for port in linear.inputs if port.flow]
    chosen = np.ix_([linear.rows[p.flow] for p in ends], [linear.columns[p.name] for p in ends])
    assert linear.rates.min() > 0
    for flows in linear.transfer(np.append(0, np.geomspace(1e-9, 1, 30))):
        assert np.linalg.eigvalsh(flows[chosen] + flows[chosen].conj().T).min() > 0


@pytest.mark.parametrize("engine", ["2d", "3d"])
def test_sun_on_the_floor_divides_between_the_air_and_the_ground(engine):
    model = build_model(case_of(SLAB, engine=engine, solver=COARSE), ports="surfaces")
    year = replace(model, schedules={"Q_absorbed_floor": 3000 * SUN}).run().hourly
    to_air = 8 * 11.7 * 7.7 * (year["T_floor"] - 20)
    np.testing.assert_allclose(to_air + year["Q_into_floor"], 3000 * SUN, atol=1e-6)
    np.testing.assert_allclose(year["Q_total"], -to_air, atol=1e-6)


@pytest.mark.parametrize("engine", ["2d", "3d"])
def test_a_film_put_back_on_filmless_ports_gives_the_air_port(engine):
    case, frequencies = (
        case_of(BARE, engine=engine, solver=COARSE),
        2 * np.pi / np.array([YEAR, DAY]),
    )
    air, bare = (build_model(case, ports=ports).linear for ports in ("air", "filmless"))
    films = 8 * np.array([2.5 * 2 * (11.6 + 7.6), 11.6 * 7.6])
    rows = [bare.rows[name] for name in ("Q_into_wall", "Q_into_floor")]
    chosen = np.ix_(rows, [bare.columns["wall"], bare.columns["floor"]])
    for whole, surfaces in zip(air.transfer(frequencies), bare.transfer(frequencies), strict=True):
        in_series = np.linalg.inv(np.linalg.inv(surfaces[chosen]) + np.diag(1 / films)).sum()
        assert in_series == pytest.approx(whole[air.rows["Q_total"], 0], rel=0.01)


def test_the_fields_floor_temperature_agrees_with_its_film():
    year = run(case_of(engine="field", surface=Surface(snow_depth=0.1))).hourly
    np.testing.assert_allclose(year["Q_floor"], 8 * 11.5 * 7.5 * (20 - year["T_floor"]), rtol=1e-3)


@pytest.mark.parametrize("engine", ["2d", "3d"])
def test_a_heated_floors_energy_balances(engine):
    plain = case_of(SLAB, engine=engine, solver=COARSE)
    heated = run(replace(plain, foundations=(replace(SLAB, floor_heating=FloorHeating(10.0)),)))
    supplied, lost = heated.heated_floors.supplied, heated.heated_floors.lost_share
    assert supplied == pytest.approx(10 * 11.7 * 7.7 * YEAR / 1e9)
    assert run(plain).annual.total - heated.annual.total == pytest.approx(supplied * (1 - lost))
    assert 0.01 < lost < 0.1


@pytest.mark.parametrize("engine", ["2d", "3d", "field"])
def test_a_floor_with_no_exposed_edge_loses_heat_straight_down(engine):
    case = case_of(replace(BARE_SLAB, exposed_perimeter=0.0), engine=engine)
    flux = (20 - case.climate.ground.mean) / (1 / 8 + 0.1 / 1.73 + (8 - 0.15) / 0.85)
    assert run(case).annual.total == pytest.approx(96 * flux * YEAR / 1e9, rel=1e-3)


def test_a_courtyard_in_2d_and_3d():
    court = on_outline(BARE_SLAB, box(0, 0, 24, 20), courtyards=(box(7, 6, 17, 14),))
    flat, solid = (estimate(case_of(court, engine=e)).annual.total for e in ("2d", "3d"))
    assert flat == pytest.approx(solid, rel=0.05)
    assert solid > estimate(case_of(replace(court, courtyards=()), engine="3d")).annual.total


@pytest.mark.parametrize(
    ("outlines", "colder", "warns"),
    [
        (HALVES, "west", True),
        ({"south": box(0, 0, 12, 4), "north": box(0, 4, 12, 8)}, "south", True),
        (HALVES, "", False),
        (office(), "south", True),
        (office(), "core", False),
    ],
)
def test_2d_warns_where_it_misses_a_path(outlines, colder, warns):
    rooms = tuple(Room(name, 8.0 if name == colder else 20.0) for name in outlines)
    warnings = estimate(site(BARE_SLAB, outlines, engine="2d", rooms=rooms)).warnings
    assert any("use --engine 3d" in warning for warning in warnings) == warns


def test_the_correlations_sum_rooms_and_say_so():
    result = run(site(BARE_SLAB, HALVES))
    alone = [replace(BARE_SLAB, length=x, exposed_perimeter=2 * x + 8) for x in (5.0, 7.0)]
    expected = [run(case_of(f, climate=site(SLAB, HALVES).climate)).annual.total for f in alone]
    assert [room.annual.total for room in result.rooms] == pytest.approx(expected)
    assert any("pass no heat between rooms" in warning for warning in result.warnings)
    assert any("scales the floor's loss too" in warning for warning in result.warnings)


@pytest.mark.slow
def test_a_garage_beside_a_basement_from_the_command_line(cli, tmp_path):
    path, table = EXAMPLES / "house_and_garage.toml", tmp_path / "hourly.csv"
    status, output, _ = cli("run", path, "--json", "--csv", table)
    result = json.loads(output)
    basement, garage = result["rooms"]
    assert status == 0
    assert (basement["name"], garage["monthly_C"][0]) == ("basement", 2.0)
    total = basement["annual_GJ"]["total"] + garage["annual_GJ"]["total"]
    assert result["annual_GJ"]["total"] == pytest.approx(total)
    year = np.genfromtxt(table, delimiter=",", names=True, deletechars="")
    assert year["garage.E_total"][-1] == pytest.approx(1e9 * garage["annual_GJ"]["total"])
    case = read_case(path)
    alone = replace(case, rooms=case.rooms[1:], foundations=case.foundations[1:])
    assert garage["annual_GJ"]["total"] < estimate(alone).annual.total


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: site(SLAB, HALVES | {"east": box(4, 0, 12, 8)}), "overlap by 8 m²"),
        (lambda: site(SLAB, {"a": ((0, 0), (5, 5), (5, 0), (0, 5))}), "edges 1 and 3 meet"),
        (lambda: site(SLAB, HALVES, rooms=(Room("West"), Room("east"))), "did you mean 'West'"),
        (lambda: site(SLAB, HALVES, rooms=(Room("west"),) * 2), "two rooms are named"),
        (lambda: site(SLAB, HALVES, engine="field"), "the field engine follows one room"),
        (lambda: site(SLAB, {"a": ((0, 0), (9, 0), (7, 6), (0, 6))}, engine="3d"), "right angles"),
    ],
)
def test_plans_that_cannot_be_solved(make, message):
    with pytest.raises(InputError, match=message):
        run(make())


def test_a_grid_too_large_for_the_memory_is_refused_before_it_is_built():
    stairs = [point for n in range(1, 30) for point in ((n, n - 1), (n, n))]
    code = f"""
from basesimp import *
from basesimp.adapters import run
slab = Foundation(system="SCN_1", outline={((0, 0), *stairs, (0, 29))})
try:
    run(Case(foundations=(slab,), climate=Climate.from_monthly([10] * 12, "air"), engine="3d"))
except InputError as error:
    print(error)
"""
    limit = (2 * 10**9, 2 * 10**9)
    output = python("-c", code, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, limit))
    assert "GB is free" in output
