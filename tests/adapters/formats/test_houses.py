"""Whole HOT2000 houses: their rooms in every host, and their losses beside HOT2000's own."""

import numpy as np
import pytest

from basesimp.adapters import build_model, export, read_case, run, write_report
from basesimp.adapters.engines import estimate
from tests.helpers.hot2000_results import differences
from tests.helpers.support import CHICAGO, EXAMPLES, FILES, running

HOUSE = (EXAMPLES / "house.h2k").read_text(encoding="utf-8")
UNHEATED = HOUSE.replace('<Crawlspace heated="true"', '<Crawlspace heated="false"')


def house(folder, text, **settings):
    (folder / "a.h2k").write_text(text, encoding="utf-8")
    return read_case(folder / "a.h2k", **{"weather": CHICAGO} | settings)


def stored(name):
    return (FILES / "hot2000" / f"{name}.h2k").read_text(encoding="utf-8")


@pytest.mark.parametrize("engine", ["basesimp", "2d"])
def test_a_partly_bare_wall_loses_its_parts_heat(tmp_path, engine):
    text = stored("partly-insulated-wall")
    mixed, covered, bare = (
        estimate(house(tmp_path, each, engine=engine)).annual.total
        for each in (text, text.replace('rsi="0"', 'rsi="2.1"'), text.replace("2.1", "0"))
    )
    assert mixed == pytest.approx(0.9 * covered + 0.1 * bare, rel=0.05)


def test_the_odd_houses_in_london(london):
    results = {p.stem: run(read_case(p, weather=london)) for p in (FILES / "hot2000").iterdir()}
    assert results["partly-insulated-wall"].annual.total == pytest.approx(24, rel=0.02)
    assert results["stale-pony-wall"].annual.above_grade == pytest.approx(9.8, rel=0.02)
    assert "is stale" in "".join(results["stale-pony-wall"].warnings)
    assert "sliver" in "".join(results["sliver"].warnings)
    crawl_space = results["cold-crawl-space"].rooms[-1].monthly_temperatures
    assert -5.5 < crawl_space.min() < crawl_space.max() < 21.4


@pytest.mark.parametrize("engine", ["basesimp", "2d"])
def test_openings_come_out_of_the_wall(tmp_path, engine):
    solid = HOUSE.replace('number="2"', 'number="0"').replace('height="2" ', 'height="0" ')
    whole, cut = (run(house(tmp_path, t, engine=engine)).rooms[0].annual for t in (solid, HOUSE))
    assert cut.above_grade / whole.above_grade == pytest.approx(1 - 3.24 / (30 * 1.1))
    assert cut.below_grade == pytest.approx(whole.below_grade)


@pytest.mark.parametrize("runtime", ["python", "native"])
@pytest.mark.parametrize("engine", ["basesimp", "2d"])
@pytest.mark.slow
def test_one_input_drives_all_heated_rooms(tmp_path, engine, runtime):
    case = house(tmp_path, UNHEATED, engine=engine, indoor=19)
    year = run(case).hourly
    with running(export(case, tmp_path / "a.fmu", runtime=runtime).path) as fmu:
        inputs = [v.name for v in fmu.description.modelVariables if v.causality == "input"]
        fmu.step(3600, T_basement=19.0)
        assert inputs == ["T_basement"]
        for name in ("Q_total", "Q_below_grade", "Crawlspace.T_air"):
            assert fmu[name] == pytest.approx(year[name][0], rel=1e-6)
    with running(export(case, tmp_path / "b.fmu", runtime=runtime, inputs="by_room").path) as fmu:
        assert {"Cellar.T_air", "Porch.T_air", "Main floor.T_air"} <= fmu.names.keys()


def test_a_house_of_one_foundation_keeps_its_geometry_parameters(tmp_path):
    case = house(tmp_path, stored("stale-pony-wall"))
    longer = house(
        tmp_path, stored("stale-pony-wall").replace('"12"', '"15"').replace('"40"', '"46"')
    )
    with running(export(case, tmp_path / "a.fmu").path, length=15.0) as fmu:
        assert fmu["Q_total"] == pytest.approx(run(longer).hourly["Q_total"][-1])


@pytest.mark.parametrize("engine", ["basesimp", "2d", "3d", "field"])
@pytest.mark.slow
def test_every_engine_reports_a_house_with_a_floating_room(tmp_path, engine):
    case = house(tmp_path, UNHEATED, engine=engine)
    model = build_model(case)
    expected = estimate(house(tmp_path, UNHEATED)).annual.total
    assert model.run().annual.total == pytest.approx(expected, rel=0.3)
    assert "Not heated" in write_report(case, model, tmp_path / "a.html").read_text("utf-8")


@pytest.mark.parametrize("engine", ["basesimp", "2d"])
@pytest.mark.slow
def test_london_basements(reference_data, london, engine):
    found = differences(reference_data / "hot2000" / "london", london, engine)
    assert found.season.size == 45
    assert np.median(np.abs(found.season)) <= 8
    assert np.mean(np.abs(found.season) <= 18) >= 0.9
    if engine == "basesimp":
        assert np.mean(np.abs(found.season) > 25) <= 0.02
        assert np.median(np.abs(found.above_grade)) <= 10


def test_slabs_crawl_spaces_and_patchy_walls(reference_data, london):
    houses, vancouver = reference_data / "houses", next(reference_data.glob("weather/*Vanc*"))
    slabs = differences(houses / "slabs", vancouver, kind="Slab")
    crawl_spaces = differences(houses / "crawl-spaces", london, kind="Crawlspace")
    assert np.median(np.abs(slabs.season)) <= 8
    assert np.median(np.abs(crawl_spaces.season)) <= 20
    assert np.abs(differences(houses / "london-outliers", london).season).max() <= 25
    basements = differences(houses / "vancouver-basements", vancouver)
    assert np.abs(basements.season[~basements.is_radiant]).max() <= 30
