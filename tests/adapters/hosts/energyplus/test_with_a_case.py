import shutil
from dataclasses import replace

import numpy as np
import pytest
from fmpy.validation import validate_fmu

from basesimp import (
    Climate,
    Construction,
    Foundation,
    InputError,
    Room,
    SolverOptions,
    StoreyAbove,
    WallInsulation,
)
from basesimp.adapters import couple_energyplus, read_case, run
from basesimp.year import monthly_means
from tests.helpers import energyplus_models as models
from tests.helpers.support import (
    AWKWARD_NAME,
    BARE,
    BASEMENT,
    EXAMPLES,
    SETBACK,
    SIZE,
    SLAB,
    case_of,
)

pytestmark = [
    pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler"),
    pytest.mark.skipif(not models.CAN_RUN, reason="EnergyPlus needs libX11"),
]
COARSE = SolverOptions("coarse")
JANUARY = "1, 1, , 1, 31, "


def coupled_run(folder, case, idf, zone="Basement", **options):
    source = folder / "my house.idf"
    source.write_text(idf, encoding="utf-8")
    coupling = couple_energyplus(case, source, zone, folder / "coupled run", **options)
    assert source.read_text(encoding="utf-8") == idf
    return coupling, models.outputs(models.simulate(coupling.idf))


@pytest.mark.parametrize(
    ("engine", "runtime"), [("basesimp", "ems"), ("basesimp", "fmu"), ("2d", "fmu"), ("3d", "fmu")]
)
@pytest.mark.slow
def test_a_year_at_20_degrees_through_the_air(engine, runtime, tmp_path):
    case = case_of(engine=engine, name=AWKWARD_NAME, solver=COARSE)
    idf = models.header() + models.basement()
    coupling, series = coupled_run(tmp_path, case, idf, runtime=runtime)
    lost = models.supplied(series).sum()
    assert lost == pytest.approx(models.ours(series, "Cumulative Heat Loss")[-1], rel=0.01)
    assert lost == pytest.approx(1e9 * run(case).annual.total, rel=0.03)
    assert not [warning for warning in coupling.warnings if "m²" in warning]
    assert any("take no sun" in warning for warning in coupling.warnings)
    assert any("warm-up days" in warning for warning in coupling.warnings) == (runtime == "fmu")


@pytest.mark.slow
def test_real_surfaces_with_the_cases_films_lose_what_run_gives(tmp_path):
    case = case_of(engine="2d", indoor=SETBACK, solver=COARSE)
    idf = models.header(6, matched=True).replace("Wall, Concrete 200", "Wall, Concrete 200, Foam")
    idf += models.basement(heating="Setback").replace("Setback, Never", "Setback, Setback")
    for name in ["floor", *(f"wall {n}" for n in range(4))]:
        idf += f"SurfaceProperty:ConvectionCoefficients, Basement {name}, Inside, Value, 8;\n"
    coupling, series = coupled_run(tmp_path, case, idf)
    year, total = run(case), models.ours(series, "Cumulative Heat Loss")[-1]
    assert models.supplied(series).sum() == pytest.approx(total, rel=0.02)
    assert total == pytest.approx(1e9 * year.annual.total, rel=0.02)
    above, below = (
        models.ours(series, f"{part} Grade Heat Loss Rate") for part in ("Above", "Below")
    )
    assert 3600e-9 * above.sum() == pytest.approx(year.annual.above_grade, rel=0.02)
    np.testing.assert_allclose(above + below, models.ours(series), atol=1e-6)
    for title in ("Wall Surface", "Floor Surface", "Outdoor", "Equivalent"):
        assert 9 < models.ours(series, f"{title} Temperature").mean() < 19
    assert validate_fmu(str(coupling.fmu)) == []


@pytest.mark.parametrize("steps", [1, 6])
@pytest.mark.slow
def test_night_setback_through_the_fmu_is_stable_and_balances(steps, tmp_path):
    case = case_of(engine="2d", indoor=SETBACK)
    idf = models.header(steps) + models.basement(heating="Setback")
    _, series = coupled_run(tmp_path, case, idf, runtime="fmu")
    air, total = (
        series["BASEMENT", "ZONE MEAN AIR TEMPERATURE"],
        models.ours(series, "Cumulative Heat Loss"),
    )
    assert 15.9 < air.min() < air.max() < 23
    assert models.supplied(series).sum() == pytest.approx(total[-1], rel=0.01)


@pytest.mark.parametrize("steps", [1, 6])
@pytest.mark.parametrize("engine", ["basesimp", "2d"])
@pytest.mark.slow
def test_unheated_bare_concrete_is_stable(engine, steps, tmp_path):
    case = case_of(BARE, engine=engine, indoor=10.0)
    idf = models.header(steps) + models.basement(heating=None)
    _, series = coupled_run(tmp_path, case, idf)
    air = series["BASEMENT", "ZONE MEAN AIR TEMPERATURE"]
    assert case.climate.air.min() < air.min() < 8 < 12 < air.max() < case.climate.air.max()
    # An oscillation would turn at every step. The weather turns a few times a day.
    assert np.count_nonzero(np.diff(np.sign(np.diff(air[::steps])))) < 6 * 365
    assert np.abs(np.diff(air, 2)).mean() < 0.05


@pytest.mark.slow
def test_october_to_april_from_a_kiva_model_with_walls_above_grade(tmp_path):
    case = case_of()
    idf = models.header(period="10, 1, 2017, 4, 30, 2018") + models.kiva()
    idf += models.basement(boundary="Foundation", split=True)
    coupling, series = coupled_run(tmp_path, case, idf)
    lost = models.supplied(series).sum()
    assert lost == pytest.approx(1e9 * run(case).heating_season.total, rel=0.03)
    assert any("Removed Foundation:Kiva" in change for change in coupling.changes)


SIZING = """
Sizing:Zone, Basement, SupplyAirTemperature, 13, , SupplyAirTemperature, 50, , 0.008, 0.008;
Output:Variable, *, Zone Ideal Loads Zone Sensible Heating Rate, Timestep;
"""


@pytest.mark.parametrize(("engine", "runtime"), [("basesimp", "ems"), ("2d", "fmu")])
def test_an_autosized_heater_includes_the_foundation(engine, runtime, tmp_path):
    case = case_of(engine=engine)
    idf = models.header(4, JANUARY, sizing=True) + SIZING
    idf += models.basement().replace("NoLimit, , , NoLimit", "LimitCapacity, , autosize, NoLimit")
    coupling, _ = coupled_run(tmp_path, case, idf, runtime=runtime)
    lines = (coupling.idf.parent / "eplusout.eio").read_text().splitlines()
    size = next(float(line.split(",")[-1]) for line in lines if "Sensible Heating Capacity" in line)
    result = run(case)
    above = result.foundations[0].shape_factors.above_grade * (20 - -20)
    assert size == pytest.approx(above + result.hourly["Q_below_grade"][21 * 24], rel=0.05)


@pytest.mark.slow
def test_a_second_zone_with_an_awkward_name(tmp_path):
    other = "Cave d'été */ <2>"
    idf = models.header(period=JANUARY) + models.basement() + models.basement(other, x=20)
    first, _ = coupled_run(tmp_path, case_of(BASEMENT), idf)
    second = couple_energyplus(case_of(BARE), first.idf, other.lower(), tmp_path / "both")
    series = models.outputs(models.simulate(second.idf))
    heaters = [v.sum() for (_, name), v in series.items() if "SENSIBLE HEATING ENERGY" in name]
    expected = [1e9 * run(case_of(f)).monthly.total[0] for f in (BASEMENT, BARE)]
    assert sorted(heaters) == pytest.approx(expected, rel=0.03)
    with pytest.raises(InputError, match="coupled already"):
        couple_energyplus(case_of(), second.idf, "Basement", tmp_path / "again")


def test_simple_surfaces_and_a_size_that_disagrees(tmp_path):
    idf = models.header(period=JANUARY) + "Zone, Basement;\n" + models.heater("Basement", "Steady")
    idf += "Floor:GroundContact, Slab, Floor, Basement, , 0, 180, 0, 0, -2, 6, 5;\n"
    idf += "Wall:Underground, South, Wall, Basement, , 180, 90, 0, 0, -2, 6, 2;\n"
    coupling, series = coupled_run(tmp_path, case_of(SLAB), idf)
    assert any("96.0 m² of floor, but the zone has 30.0" in w for w in coupling.warnings)
    january = 1e9 * run(case_of(SLAB)).monthly.total[0]
    assert models.supplied(series).sum() == pytest.approx(january, rel=0.03)


@pytest.mark.parametrize(
    ("idf", "zone", "message"),
    [
        (models.basement(), "Basment", "did you mean 'Basement'"),
        (models.basement(boundary="Adiabatic"), "Basement", "has no wall or floor with a Ground"),
        ("Zoen, Basement;", "Basement", "cannot be read as an IDF"),
    ],
)
def test_errors_write_nothing(idf, zone, message, tmp_path):
    (tmp_path / "a.idf").write_text(models.header() + idf)
    with pytest.raises(InputError, match=message):
        couple_energyplus(case_of(), tmp_path / "a.idf", zone, tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.slow
def test_kiva_agrees_once_its_boundaries_are_ours(tmp_path):
    idf = models.header(matched=True) + models.kiva(matched=True)
    (tmp_path / "in.idf").write_text(idf + models.basement(boundary="Foundation"))
    kiva = models.supplied(models.outputs(models.simulate(tmp_path / "in.idf"))).sum() / 1e9
    case = case_of(engine="2d", climate=Climate.from_hourly(case_of().climate.air, "air"))
    built = Construction(
        wall="concrete", interior_insulation=WallInsulation(2.72), storey_above=StoreyAbove("none")
    )
    case = replace(case, engine="3d", foundations=(Foundation(construction=built, **SIZE),))
    assert run(case).annual.total == pytest.approx(kiva, rel=0.05)


@pytest.mark.parametrize(
    ("header", "message"),
    [
        (models.header() + "RunPeriod, Again, 7, 1, , 7, 9;", "has 2 run periods"),
        (models.header().replace("No, No, Yes;", "No, Yes, No;"), "has no weather run"),
        (models.header().replace("No, No, Yes;", "No, Yes, Yes;"), "simulates its design days"),
        (models.header() + "ExternalInterface, PtolemyServer;", "another ExternalInterface"),
    ],
    ids=["periods", "no weather", "design days", "interface"],
)
def test_the_fmu_is_refused_where_the_import_goes_wrong(header, message, tmp_path):
    (tmp_path / "a.idf").write_text(header + models.basement())
    with pytest.raises(InputError, match=message):
        couple_energyplus(
            case_of(), tmp_path / "a.idf", "Basement", tmp_path / "out", runtime="fmu"
        )


@pytest.mark.parametrize(("foundation", "walls"), [(SLAB, "Ground"), (BASEMENT, "Adiabatic")])
@pytest.mark.slow
def test_a_case_and_a_zone_that_disagree_about_walls(foundation, walls, tmp_path):
    idf = models.header(6) + models.basement().replace(
        "Wall, Basement, , Ground", f"Wall, Basement, , {walls}"
    )
    case = case_of(foundation, engine="2d")
    coupling, series = coupled_run(tmp_path, case, idf)
    assert any("m² of wall" in warning for warning in coupling.warnings)
    lost = models.supplied(series).sum()
    assert lost == pytest.approx(models.ours(series, "Cumulative Heat Loss")[-1], rel=0.01)
    assert 0.6 < lost / (1e9 * run(case).annual.total) < 1


@pytest.mark.parametrize(("leaks", "kind"), [(0.1, "Mean Air"), (0.5, "Operative")])
@pytest.mark.slow
def test_a_floating_basement_is_as_warm_as_energyplus_finds_it(leaks, kind, tmp_path):
    """We have one temperature. In EnergyPlus a draught makes the air colder than the surfaces."""
    cellar = Room("Basement", "floating", under="house", ceiling_rsi=0.02 / 0.12, air_changes=leaks)
    rooms = Room("house"), cellar
    case = case_of(replace(BASEMENT, room="Basement"), rooms=rooms, engine="2d")
    idf = models.header(4) + models.basement(heating="")
    idf = idf.replace(", Adiabatic, ,", ", OtherSideCoefficients, Upstairs,")
    idf += "SurfaceProperty:OtherSideCoefficients, Upstairs, 5.88, 20, 1, 0, 0, 0, 0;\n"
    idf += "Schedule:Constant, On, Any, 1;\n"
    idf += (
        f"ZoneInfiltration:DesignFlowRate, Leaks, Basement, On, AirChanges/Hour, , , , {leaks};\n"
    )
    idf += "Output:Variable, *, Zone Operative Temperature, Timestep;\n"
    _, series = coupled_run(tmp_path, case, idf, zone=None)
    hourly = series["BASEMENT", f"ZONE {kind.upper()} TEMPERATURE"].reshape(-1, 4).mean(axis=1)
    ours = run(case).rooms[1].monthly_temperatures
    np.testing.assert_allclose(ours, monthly_means(hourly), atol=1)
    assert ours.min() < 17.5


@pytest.mark.parametrize("engine", ["basesimp", "2d"])
@pytest.mark.slow
def test_a_hot2000_house_couples_to_one_zone(engine, tmp_path):
    text = (
        (EXAMPLES / "house.h2k").read_text("utf-8").replace('space heated="true', 'space heated="0')
    )
    (tmp_path / "a.h2k").write_text(text, "utf-8")
    case = read_case(tmp_path / "a.h2k", weather=models.CHICAGO, indoor=20, engine=engine)
    _, series = coupled_run(tmp_path, case, models.header(period=JANUARY) + models.basement())
    assert models.supplied(series).sum() == pytest.approx(
        1e9 * run(case).monthly.total[0], rel=0.03
    )
