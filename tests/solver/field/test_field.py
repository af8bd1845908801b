import json
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from fmpy.validation import validate_fmu

from basesimp import InputError, Paving, Probe, Soil, SolverOptions, Surface
from basesimp.adapters import build_model, export, read_case, read_epw, run
from basesimp.solver.field import conduction, periodic
from basesimp.solver.field.conditions import Conditions, Schedule
from tests.helpers.support import (
    BASEMENT,
    CHICAGO,
    DAY,
    EXAMPLES,
    FREEZING,
    HOUR,
    SEASONAL,
    SETBACK,
    SLAB,
    SNOW,
    case_of,
    running,
)

QUICK = SolverOptions("coarse", time_step=DAY)


def field_case(*foundations, **settings):
    return case_of(*foundations, **{"engine": "field", "solver": QUICK} | settings)


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    case = field_case(
        BASEMENT,
        SLAB,
        soil=Soil(SEASONAL, freezing=FREEZING),
        surface=Surface(snow_depth=SNOW),
        indoor=SETBACK,
        solver=replace(QUICK, time_step=12 * HOUR, probes=(Probe("deep", 1.0, 2.0),)),
    )
    return export(case, tmp_path_factory.mktemp("field") / "field.fmu")


@pytest.mark.slow
def test_the_fmu_follows_run_from_any_date_without_warming_up(exported):
    assert validate_fmu(str(exported.path)) == []
    result, first = exported.model.run(), 330 * 24 + 5
    with running(exported.path, first * HOUR) as instance:
        for hour in np.arange(first, first + 70 * 24) % 8760:
            instance.step(1000.0, T_basement=SETBACK[hour])
            instance.step(HOUR - 1000)
            assert abs(instance["Q_total"] - result.hourly["Q_total"][hour]) < 1e-3 * result.peak
        for name in ("Q_wall", "Q_floor", "frost_depth", "T_under_footing", "T_probe_deep"):
            assert instance[name] == pytest.approx(result.hourly[name][hour], rel=0.01), name
        energies = np.diff(result.hourly["E_total"], prepend=0)
        expected = np.roll(energies, -first)[: 70 * 24].sum()
        assert instance["E_total"] == pytest.approx(expected, rel=1e-3)


def test_the_whole_field_is_saved_and_restored(exported):
    with running(exported.path) as first, running(exported.path) as second:
        first.step(20 * DAY + 100, T_basement=5.0)
        state = first.fmu.serializeFMUState(first.fmu.getFMUState())
        second.fmu.setFMUState(second.fmu.deserializeFMUState(state))
        second.time = first.time
        for instance in (first, second):
            instance.step(9 * DAY, T_basement=20.0)
        assert first.get(first.outputs) == second.get(second.outputs)


def test_snow_from_the_host_is_snow_from_the_case(tmp_path):
    bare = field_case(surface=Surface("air"), solver=replace(QUICK, corners=False))
    covered = run(replace(bare, surface=Surface(snow_depth=0.3))).hourly["Q_total"][-1]
    with running(export(bare, tmp_path / "s.fmu", snow_input=True).path) as instance:
        assert instance["Q_total"] > 1.1 * covered
        instance.step(8 * 365 * DAY, snow_depth=0.3)
        assert instance["Q_total"] == pytest.approx(covered, rel=0.002)


@pytest.mark.parametrize("step", [60.0, HOUR, 5 * DAY])
@pytest.mark.parametrize("freezing", [None, FREEZING])
def test_a_sudden_frost_only_ever_cools(step, freezing):
    cells = build_model(field_case()).sections[0].cells
    stepped, field = conduction.Conduction(cells, freezing), np.full(cells.network.size, 5.0)
    cold = Conditions((0.85,), (0.04, 0.0, 0.0), (-15.0,) * 8)
    for n in range(60):
        before, (field, _) = field, stepped.step(field, cold, n * step, step)
        assert -15.001 <= field.min() <= field.max() <= 5.001
        assert stepped.heat(field).sum() < stepped.heat(before).sum()
        # Freezing raises the conductivity, which may warm a cell beside the front.
        assert freezing or (field <= before + 1e-9).all()


def test_a_step_that_does_not_converge_is_halved_or_reported():
    cells = build_model(field_case()).sections[0].cells
    stepped, warm = conduction.Conduction(cells, FREEZING), np.full(cells.network.size, 2.0)
    cold = Conditions((0.85,), (0.04, 0.0, 0.0), (-15.0,) * 8)
    whole, _ = stepped.step(warm, cold, 40 * DAY, 5 * DAY)
    stepped = conduction.Conduction(cells, FREEZING, max_iterations=4)
    halved, flows = stepped.step(warm, cold, 40 * DAY, 5 * DAY)
    assert not np.allclose(halved, whole)
    gained = (stepped.heat(halved) - stepped.heat(warm)).sum()
    assert gained == pytest.approx(flows.sum() * 5 * DAY, rel=1e-9)
    stepped = conduction.Conduction(cells, FREEZING, max_iterations=1)
    with pytest.raises(InputError, match="did not converge on 10 Feb"):
        stepped.step(warm, cold, 40 * DAY, 5 * DAY)


def test_a_year_that_does_not_repeat_is_reported():
    model = build_model(field_case())
    (section,) = model.sections
    stepped = conduction.Conduction(section.cells, None)
    schedule_for = partial(Schedule, model.surroundings, model.climate, model.indoor)
    with pytest.raises(InputError, match="no periodic start"):
        periodic.periodic_year(stepped, section.gauges, schedule_for, DAY, max_years=1)


def test_a_probe_far_from_the_house_reads_the_analytical_wave():
    solver = SolverOptions(far_field=40.0, probes=(Probe("far", 39.0, 1.0),))
    case = field_case(soil=Soil(water_table=25.0), solver=solver)
    surface, omega = case.climate.ground, 2 * np.pi / (365 * DAY)
    damping = np.sqrt(omega * 1490 * 1800 / (2 * 0.85))
    angles = omega * HOUR * np.arange(1, 8761) - surface.phase - damping
    exact = surface.mean - surface.amplitude * np.exp(-damping) * np.cos(angles)
    assert np.abs(run(case).hourly["T_probe_far"] - exact).max() < 0.02 * surface.amplitude


def test_latent_heat_and_snow_hold_the_frost_back_and_a_skirt_warms_the_footing():
    def hourly(foundation=SLAB, **settings):
        return run(field_case(foundation, **{"surface": Surface("air")} | settings)).hourly

    dry, wet = hourly(), hourly(soil=Soil(freezing=replace(FREEZING, conductivity=0.85)))
    snowy = hourly(surface=Surface(snow_depth=0.3))
    assert snowy["frost_depth"].max() < wet["frost_depth"].max() < dry["frost_depth"].max()
    assert dry["frost_depth"][200 * 24] == 0
    skirted = hourly(replace(SLAB, system="SCB_37"))
    assert skirted["T_under_footing"].min() > dry["T_under_footing"].min() + 2


def test_sun_on_paving_acts_as_its_sol_air_temperature(tmp_path):
    text = (EXAMPLES / "basement.toml").read_text(encoding="utf-8")
    (tmp_path / "a.toml").write_text(text + "[surface.paving]\nabsorptance = 0.8", encoding="utf-8")
    case = replace(read_case(tmp_path / "a.toml", engine="field", weather=CHICAGO), solver=QUICK)
    weather = read_epw(CHICAGO, ("sun",)).hourly
    paving = Paving(sol_air=weather["air"] + 0.8 * weather["sun"] / 25)
    by_hand = run(replace(case, surface=Surface(paving=paving))).annual.total
    assert run(case).annual.total == pytest.approx(by_hand, rel=0.001)


def test_the_weather_surface_settles_at_its_radiation_balance():
    """Under steady weather, far from the house, over ground that takes no heat."""
    steady = {"sun": 150.0, "sky": 300.0, "wind": 4.0}
    absorbed = 0.75 * 0.6 * 150 + 0.95 * 300
    surface = np.linspace(0, 20, 20001)
    lost = 0.95 * 5.670374e-8 * (surface + 273.15) ** 4 + (4 + 4 * 0.748 * 4) * (surface - 10)
    expected = np.interp(absorbed, lost, surface)
    climate = case_of().climate.from_hourly(np.full(8760, 10.0), "air")
    case = field_case(
        climate=replace(climate, hourly={name: np.full(8760, v) for name, v in steady.items()}),
        surface=Surface("weather"),
        soil=Soil(water_table_temperature=expected),
        solver=replace(QUICK, probes=(Probe("top", 14.0, 0.0),)),
    )
    assert run(case).hourly["T_probe_top"].mean() == pytest.approx(expected, abs=0.02)


def test_the_commands(cli, tmp_path):
    ottawa = EXAMPLES / "ottawa.toml"
    dates = ("--date", "02-15", "--date", "08-15")
    status, output, _ = cli("run", ottawa, "--json", "--plot", tmp_path / "a.svg", *dates)
    result = json.loads(output)
    assert status == 0
    assert 0 < result["lowest_under_footing_C"] < 21
    assert len(result["monthly_probes_C"]["beside_wall"]) == 12
    assert min(result["monthly_GJ_by_surface"]["floor"]) > 0
    assert (tmp_path / "a.svg").read_text(encoding="utf-8").count("frost line") == 1
    status, _, message = cli("export", ottawa, "-o", tmp_path / "a.fmu", "--runtime", "native")
    assert status == 2
    assert "--engine 2d" in message
