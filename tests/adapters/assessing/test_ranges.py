"""Each end of a printed range is what a run gives with that value typed."""

import json
import tomllib
from dataclasses import replace

import pytest
import tomli_w

from basesimp import Climate, Foundation, ShapeFactors, Soil
from basesimp.adapters import build_model, read_case, run
from tests.helpers.support import BASEMENT, CHICAGO, EXAMPLES, FAULTS, LONDON, SLAB, SNOW, case_of

SIZE = {"length": 12, "width": 8}
CELLAR = {"foundation": SIZE | {"system": "BCIN_1", "rsi": 2.7, "height": 2.5, "depth": 2}}
WET = CELLAR | {"soil": {"water_table": 3.5}}
BARE_SLAB = {"foundation": SIZE | {"system": "SCN_1"}}
SNOWY = BARE_SLAB | {"surface": {"snow_depth": list(SNOW)}}
ROOMS = tomllib.loads((EXAMPLES / "house_and_garage.toml").read_text(encoding="utf-8"))


def written(folder, document):
    (path := folder / "case.toml").write_text(tomli_w.dumps(document), encoding="utf-8")
    return path


@pytest.mark.parametrize(
    ("engine", "document"),
    [
        *(
            (engine, one)
            for engine in ("basesimp", "2d")
            for one in (CELLAR, WET, BARE_SLAB, ROOMS)
        ),
        *(pytest.param("3d", one, marks=pytest.mark.slow) for one in (CELLAR, WET)),
        *(pytest.param("field", one, marks=pytest.mark.slow) for one in (WET, SNOWY)),
    ],
)
def test_each_end(cli, tmp_path, engine, document):
    document = document | {"engine": engine, "climate": {"monthly_air": list(LONDON)}}
    if engine in ("3d", "field"):
        document["solver"] = {"resolution": "coarse", "time_step": 86400}
    assumed = json.loads(cli("run", written(tmp_path, document), "--json")[1])["assumed"]
    spreads = [abs(high - low) for low, high in (one["annual_GJ"] for one in assumed)]
    assert spreads == sorted(spreads, reverse=True)
    stated = {f"soil.{key}" for key in document.get("soil", ())}
    wanted = {"soil.conductivity", "soil.water_table", "climate.ground"}
    assert {one["key"] for one in assumed} - {"soil.groundwater"} == wanted - stated
    for one in assumed:
        table, key = one["key"].split(".")
        for end, annual in zip(one["range"], one["annual_GJ"], strict=True):
            typed = document | {table: document.get(table, {}) | {key: end}}
            found = build_model(read_case(written(tmp_path, typed))).annual_loss().total
            assert annual == pytest.approx(found, rel=0.03), (key, end)


def test_what_is_stated_is_not_listed():
    climate = Climate.from_monthly(LONDON, "stations")
    for soil in (Soil(0.85, 8.0), Soil(kind="clay", water_table=8.0)):
        assert run(case_of(soil=soil, climate=climate)).assessment.assumed == ()
    factors = run(case_of(Foundation(shape_factors=ShapeFactors(5, 40, 10, 2.7)))).assessment
    assert (factors.soil, [one.key for one in factors.assumed]) == (None, ["climate.ground"])


def test_the_site_is_named_wherever_a_result_is(cli, tmp_path):
    case = FAULTS / "site" / "warehouse-slab.toml"
    shown = cli("run", case, "--report", tmp_path / "a.html")[1]
    for text in (shown, (tmp_path / "a.html").read_text(encoding="utf-8")):
        for part in ("Soil: 0.85 W/mK (assumed)", "holds at 48.0 m", "0.85 to 2.00 W/mK"):
            assert part in text
    assert "0.49 to 1.16 Btu/h·ft·°F" in cli("run", case, "--units=ip")[1]


def test_compare_gives_the_range_of_the_saving(cli, tmp_path):
    document = CELLAR | {"engine": "2d", "climate": {"weather": str(CHICAGO)}}
    words = "compare", written(tmp_path, document), "--system=BCNN_2,BCIN_1"
    assert "Then the year's saving" in cli(*words)[1]
    ranges = json.loads(cli(*words, "--json")[1])["cases"][1]["saving_ranges"]
    assert len(ranges) == 3
    for one in ranges:
        table, key = one["key"].split(".")
        written(tmp_path, document | {table: document.get(table, {}) | {key: one["range"][1]}})
        typed = json.loads(cli(*words, "--json")[1])["cases"][1]["saving_GJ"]["annual"]
        assert one["annual_GJ"][1] == pytest.approx(typed)


def test_the_correlations_get_a_second_opinion_where_it_differs():
    attached = case_of(replace(SLAB, exposed_perimeter=8))
    ours, solved = (run(replace(attached, engine=e)).annual.total for e in ("basesimp", "2d"))
    assert solved > 1.15 * ours
    assert (
        f"give {ours:.1f} GJ a year, but the 2d engine gives {solved:.1f}"
        in run(attached).warnings[-1]
    )
    assert run(case_of(BASEMENT)).warnings == ()
