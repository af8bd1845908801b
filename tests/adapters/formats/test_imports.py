"""HOT2000 and ESP-r files."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest

from basesimp import (
    Climate,
    Construction,
    FloorInsulation,
    Foundation,
    GroundTemperature,
    InputError,
    Insulation,
    PonyWall,
    Skirt,
    Soil,
    WallInsulation,
)
from basesimp.adapters import Overrides, convert, read_case, run
from tests.helpers.support import CHICAGO, EXAMPLES, case_of

HOUSE = (EXAMPLES / "house.h2k").read_text(encoding="utf-8")
BSM = (EXAMPLES / "basement.bsm").read_text(encoding="utf-8")


def read(folder, content, suffix=".h2k", **settings):
    path = folder / f"a{suffix}"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_case(path, **{"weather": CHICAGO} | settings)


def without(text, *tags):
    for tag in tags:
        text = re.sub(rf"<{tag}\b[^>]*[^/]>.*?</{tag}>|<{tag}>.*?</{tag}>", "", text, flags=re.S)
    return text


def test_a_house_is_read_whole(tmp_path):
    case = read(tmp_path, HOUSE)
    cellar, porch, crawl_space = case.foundations
    inside = cellar.construction.interior_insulation.rsi
    # Between the mean of the sections' conductances and that of their RSI.
    assert 2.0 < inside < 2.5
    built = Construction(
        wall="concrete",
        interior_insulation=WallInsulation(inside),
        exterior_insulation=WallInsulation(0.9),
        below_floor_insulation=FloorInsulation(1.2),
        thermal_break=Insulation(inside),
    )
    sizes = {"area": 96, "perimeter": 40, "exposed_perimeter": 30, "height": 2.5, "depth": 1.4}
    framing = {"pony_wall": PonyWall(0.8, 2.33), "openings": 2 * 0.6 * 1.2 + 1.8}
    assert cellar == Foundation(
        name="Cellar", room="Cellar", construction=built, **sizes, **framing
    )
    built = Construction(wall="none", thermal_break=Insulation(0.9), vertical_skirt=Skirt(1.8))
    assert porch == Foundation(name="Porch", room="Porch", construction=built, length=6, width=5)
    assert crawl_space.pony_wall == PonyWall(0.9, 0.83)
    assert case.temperatures == {"Cellar": 22, "Porch": 22, "Crawlspace": 12}
    assert (case.name, case.indoor, case.soil) == ("Maison d'essai é", 22, Soil(1.275, 6.0))
    notes = "\n".join(case.notes)
    assert "floor heating" in notes
    assert "the weather is for" not in notes


@pytest.mark.parametrize(
    ("old", "new", "temperature", "note"),
    [
        ('separateThermostat="false"', 'separateThermostat="true"', 18, "own set point"),
        ('<Basement heated="true"', '<Basement heated="false"', 22, "its temperature floats"),
        ('heatingSetPoint="12"', 'heatingSetPoint="-17.8"', 22, "is not believed"),
        ("<English>CHICAGO OHARE", "<English>LONDON", 22, "the building is in 'LONDON'"),
        ('type="BCCB"', 'type="XYZ"', 22, "'XYZ_4' is unknown"),
        ('ponyWallHeight="0.8"', 'ponyWallHeight="2"', 22, "cut to the 1.1 m above grade"),
        ('rsi="0.9" />', 'rsi="0" nominalRsi="1.1" />', 22, "its nominal one, 1.1"),
        ("<PonyWallType>", "<PonyWallType><Description>000000</Description>", 22, "no layers"),
        ('Perimeter="30"', 'Perimeter="50"', 22, "cut to the whole"),
        ('perimeter="40"', 'perimeter="38"', 22, "a square"),
        ('length="6" width="5"', 'length="12" width="0.08"', 22, "left out as a sliver"),
    ],
)
def test_assumptions_are_stated(tmp_path, old, new, temperature, note):
    case = read(tmp_path, HOUSE.replace(old, new))
    assert case.indoor == temperature
    assert note in "\n".join(run(case).warnings)


def test_optional_elements_may_be_absent_and_the_file_french(tmp_path):
    bare = without(HOUSE, "Specifications", "Temperatures", "English", "File", "Construction")
    case = read(tmp_path, bare.replace('xml:lang="en"', 'xml:lang="fr"'), weather=CHICAGO.parent)
    assert (case.name, case.indoor, case.soil) == ("a", 21, Soil(0.85, 8.5))
    assert "Chicago" in case.climate.station
    assert not case.foundations[0].construction.insulation


def test_a_walkout_is_a_basement_at_its_mean_depth(tmp_path):
    walkout = """<Walkout><Configuration type="BCNN" subtype="2"/><Wall hasPonyWall="true"/>
        <Measurements height="2.5" d1="2" d2="2" d3="0.8" d4="0" l1="8" l2="11"/></Walkout>"""
    text = f"<HouseFile><House><Components>{walkout}</Components></House></HouseFile>"
    (foundation,) = read(tmp_path, text).foundations
    assert foundation.rectangle == (11, 8)
    assert foundation.height_and_depth(is_slab=False) == pytest.approx((1.4, 1.2))


def test_the_solver_takes_a_walkouts_sides(tmp_path):
    def loss(back, front):
        text = f"""<HouseFile><House><Components><Walkout><Configuration type="BCNN" subtype="2"/>
            <Wall hasPonyWall="false"/><Measurements height="2.5" l1="8" l2="11"
            d1="{back}" d2="{back}" d3="{front}" d4="{front}"/></Walkout></Components></House>
            </HouseFile>"""
        return run(read(tmp_path, text, engine="2d")).annual.total

    # Each further metre of depth adds less loss below grade, so the mean depth overstates it.
    assert loss(2.2, 2.2) < loss(2.2, 0.2) < loss(1.2, 1.2) < loss(0.2, 0.2)


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("cp1252"),
        lambda text: "\r\n\r\n" + text.replace("\n", "\r\n"),
        lambda text: re.sub(r'(?<!version=")(?<![\d.])(\d+)\.(\d+)', r"\1,\2", text),
    ],
)
@pytest.mark.parametrize(("suffix", "text"), [(".H2K", HOUSE), (".BSM", BSM)], ids=["h2k", "bsm"])
def test_files_as_people_save_them(tmp_path, saved, suffix, text):
    system = "BCIN_1" if text is BSM else None
    clean, other = (read(tmp_path, each, suffix, system=system) for each in (text, saved(text)))
    assert (other.name, other.foundations, other.soil) == (
        clean.name,
        clean.foundations,
        clean.soil,
    )


LAUGHS = '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY a "ha"><!ENTITY b "&a;&a;">]><a>&b;</a>'


@pytest.mark.parametrize(
    ("suffix", "content", "message"),
    [
        (".h2k", HOUSE[:-30], "cut short"),
        (".h2k", HOUSE[:-6], "cut short"),
        (".h2k", HOUSE.replace("<HouseFile", "<!DOCTYPE a><HouseFile"), "DOCTYPE"),
        (".h2k", LAUGHS, "DOCTYPE"),
        (".h2k", LAUGHS.encode("utf-16"), "DOCTYPE"),
        (".h2k", HOUSE + " " * 20_000_000, "the limit for this kind is 20 MB"),
        (".h2k", "<gbXML/>", "no House"),
        (".h2k", without(HOUSE, "Slab", "Crawlspace", "Basement"), "has no foundation"),
        (
            ".h2k",
            HOUSE.replace('"1.4"', '"deep"'),
            "'Cellar': line 42: Measurements depth is 'deep'",
        ),
        (".h2k", HOUSE.replace('rsi="3"', 'rsi="-3"'), "rsi is -3"),
        (".h2k", HOUSE.replace('code="2"', 'code="7"'), "SoilCondition has the code '7'"),
        (".bsm", BSM, "give --system"),
        (".bsm", BSM[:-30], "has 10 numbers"),
        (".bsm", BSM.replace("7.5", "7.5x"), "line 5 is '7.5x'"),
        (".bsm", "*FileVersion2.0\n" + BSM, "only *FileVersion1.0"),
        (".bsm", BSM + " " * 1_000_000, "1 MB"),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)
def test_errors(tmp_path, suffix, content, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(tmp_path, content, suffix)


def test_a_bsm_file_is_the_case_that_it_describes(tmp_path):
    sizes = {"length": 11, "width": 7.5, "height": 2.4, "depth": 1.8, "rsi": 2.1}
    by_hand = case_of(Foundation(system="BCIN_1", **sizes), soil=Soil(1.275, 9.0))
    by_hand = replace(by_hand, climate=Climate.from_hourly(by_hand.climate.air, "moore"))
    moore = read(tmp_path, "*FileVersion1.0\n" + BSM.split("9.5")[0], ".bsm", system="1")
    assert run(moore).annual == run(by_hand).annual
    climate = Climate.from_hourly(by_hand.climate.air, GroundTemperature(9.5, 12.25, 0.41))
    result = run(read(tmp_path, BSM, ".bsm", system="BCIN_1"))
    assert result.peak == run(replace(by_hand, climate=climate)).peak
    assert "20 °C is assumed" in result.warnings[0]


@pytest.mark.parametrize("engine", ["basesimp", "2d"])
@pytest.mark.parametrize(
    "source", [EXAMPLES / "house.h2k", EXAMPLES / "basement.bsm", EXAMPLES / "slab.toml"], ids=str
)
def test_convert_and_then_run(cli, tmp_path, source, engine):
    options = ["--engine", engine, "--weather", CHICAGO]
    options += ["--system", "BCIN_1"] * (source.suffix == ".bsm")
    original = json.loads(cli("run", source, "--json", *options)[1])
    assert cli("convert", source, "-o", tmp_path / "a b" / "a.toml", *options)[0] == 0
    assert json.loads(cli("run", tmp_path / "a b" / "a.toml", "--json")[1]) == original


@pytest.mark.parametrize("heated", ["true", "false"])
def test_solver_factors_for_esp_r(tmp_path, heated):
    house = HOUSE.replace('<Crawlspace heated="true"', f'<Crawlspace heated="{heated}"')
    solved = run(read(tmp_path, house, engine="2d", indoor=22))
    convert(tmp_path / "a.h2k", tmp_path / "a.bsm", Overrides("2d", CHICAGO))
    stored = run(read_case(tmp_path / "a.bsm", weather=CHICAGO, indoor=22))
    assert stored.annual.total == pytest.approx(solved.annual.total, rel=1e-7)
    assert stored.monthly.total == pytest.approx(solved.monthly.total, abs=0.1)
    with pytest.raises(InputError, match="is also an input"):
        convert(tmp_path / "a.bsm", tmp_path / "a.bsm")


@pytest.mark.parametrize("engine", ["basesimp", "2d"])
@pytest.mark.slow
def test_every_real_file(reference_data, london, engine):
    systems = {"ccht": "BCIN_1", "fileMax": "BCIN_1", "ccht_slab_MooreModel": "SCN_1"}
    paths = [*reference_data.glob("hot2000/*/*"), *reference_data.glob("esp-r/*.bsm")]
    paths += reference_data.glob("houses/*/*")
    refused = {}
    for path in paths:
        try:
            case = read_case(path, engine=engine, weather=london, system=systems.get(path.stem))
            assert np.isfinite(run(case).hourly["Q_total"]).all()
        except InputError as error:
            refused[path.stem] = str(error)
    assert len(paths) == 170
    assert "has no foundation" in refused.pop("ERS-EX-18772")
    assert engine == "basesimp" or "only shape factors" in refused.pop("gc80")
    assert refused == {}


def test_gc80(reference_data):
    result = run(read_case(reference_data / "esp-r" / "gc80.bsm", indoor=30))
    assert result.annual.below_grade / 3.6e-3 == pytest.approx(8635, abs=0.5)
