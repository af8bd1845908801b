"""HPXML homes, against cases that are typed from their numbers."""

import csv
import re
import tomllib

import pytest
import tomli_w

from basesimp import InputError
from basesimp.adapters import Overrides, batch, convert, read_case, run
from basesimp.adapters.engines import estimate
from tests.helpers.support import CHICAGO, FILES

HOME = FILES / "home.xml"
SOIL = {"conductivity": 1.0, "density": 100, "specific_heat": 0.481}
GYPSUM, CONCRETE = {"material": "gypsum", "thickness": "0.5 in"}, {"material": "concrete"}
WALL, SLAB = CONCRETE | {"thickness": "8 in"}, CONCRETE | {"thickness": "4 in"}
PLAN = {"length": 45, "width": 30}
BASEMENT = PLAN | {"height": 8, "depth": 7}
TYPED = {
    "base": {
        "foundation": BASEMENT
        | {"construction": {"wall": [GYPSUM, WALL], "floor": [SLAB], "exterior_insulation": 10}}
    },
    "base-foundation-slab-exterior-horizontal-insulation": {
        "foundation": PLAN
        | {
            "depth": 0,
            "construction": {"wall": "none", "floor": [{"rsi": 1.6}, SLAB], "thermal_break": 5}
            | {"vertical_skirt": {"rsi": 5, "length": "20 in"}}
            | {"horizontal_skirt": {"rsi": 5, "length": 2.5, "depth": 2}},
        }
    },
    "base-foundation-walkout-basement": {
        "foundation": BASEMENT
        | {
            "openings": 20,
            "construction": {"wall": [GYPSUM, WALL], "floor": [SLAB], "exterior_insulation": 8.9},
            "sides": [
                *({"length": 30, "depth": depth} for depth in (3, 1)),
                {"length": 30, "depth": 0, "construction": {"wall": "none"}},
            ],
        }
    },
    "base-foundation-unconditioned-basement": {
        "room": [
            {"name": "house"},
            {"name": "cellar", "temperature": "floating", "air_changes": 0.1}
            | {"links": [{"to": "house", "ua": 1350 / 19.4}, {"to": "outdoors", "ua": 115.6 / 4}]},
        ],
        "foundation": BASEMENT
        | {"room": "cellar", "construction": {"wall": [WALL], "floor": [SLAB]}},
    },
}


@pytest.fixture
def samples(reference_data):
    return reference_data / "hpxml"


def loss(path, **options):
    return estimate(read_case(path, **{"weather": CHICAGO, "engine": "2d"} | options)).annual.total


@pytest.mark.parametrize("name", TYPED)
def test_a_sample_equals_a_case_typed_from_its_numbers(samples, tmp_path, name):
    document = TYPED[name] | {"units": "ip", "soil": SOIL, "indoor": {"temperature": 68}}
    (tmp_path / "typed.toml").write_text(tomli_w.dumps(document), encoding="utf-8")
    assert loss(samples / f"{name}.xml") == pytest.approx(loss(tmp_path / "typed.toml"), rel=0.02)


@pytest.mark.slow
def test_every_sample_with_a_slab_runs(samples, tmp_path):
    paths = [path for path in sorted(samples.glob("*.xml")) if "ambient" not in path.name]
    assert len(paths) == 20
    for path in paths:
        convert(path, copy := tmp_path / "copy.toml", Overrides(weather=CHICAGO))
        copy.write_text(
            copy.read_text(encoding="utf-8") + '[solver]\nresolution = "coarse"', "utf-8"
        )
        solid = loss(copy, engine="3d")
        assert loss(path) == pytest.approx(solid, rel=0.07), path.name
        assert loss(path, engine="basesimp") == pytest.approx(solid, rel=0.3), path.name


def test_a_batch_finds_the_weather_beside_the_files_and_a_house_on_stilts_is_refused(
    samples, tmp_path
):
    batch([samples], tmp_path / "a.csv", jobs=1)
    with (tmp_path / "a.csv").open(encoding="utf-8") as table:
        refused = {
            row["file"]: row["message"] for row in csv.DictReader(table) if row["status"] != "ok"
        }
    assert "no foundation on the ground" in refused.pop(
        str(samples / "base-foundation-ambient.xml")
    )
    assert [message for message in refused.values() if "there is no weather" not in message] == []
    assert len(refused) == 4


def test_defaults_are_listed_and_an_unknown_soil_has_its_range():
    result = run(read_case(HOME, weather=CHICAGO))
    for part in ("Slab Thickness is 4 in", "GapInsulationRValue is 5", "SoilType is unknown"):
        assert any(part in warning for warning in result.warnings)
    assumed = {one.key: one.value for one in result.assessment.assumed}
    assert assumed["soil.conductivity"] == pytest.approx(1.73, abs=0.005)
    assert [room.name for room in result.rooms] == [
        "basement - conditioned",
        "conditioned space",
        "garage",
    ]


def edited(folder, *changes):
    text = HOME.read_text(encoding="utf-8")
    for old, new in changes:
        text, count = re.subn(old, new, text, flags=re.S)
        assert count, old
    (folder / "home.xml").write_text(text, encoding="utf-8")
    return folder / "home.xml"


def test_version_3_keeps_some_sizes_elsewhere(tmp_path):
    older = edited(
        tmp_path,
        ("2023/09", "2019/10"),
        ("conditioned space", "living\n  space"),
        (r"(</?)Floor(s?>)", r"\1FrameFloor\2"),
        (
            r"<InsulationWidth>(\d)</InsulationWidth>(.*?)</Slab>",
            r"\2<UnderSlabInsulationWidth>\1</UnderSlabInsulationWidth></Slab>",
        ),
        (
            r"(<DistanceToBottomOfInsulation>4</.*?>)(.*?)</FoundationWall>",
            r"\2\1</FoundationWall>",
        ),
    )
    assert loss(older) == loss(HOME)
    convert(older, tmp_path / "a.toml")
    built = tomllib.loads((tmp_path / "a.toml").read_text(encoding="utf-8"))["foundation"][0][
        "construction"
    ]
    assert built["interior_insulation"] == {"rsi": 11, "to_depth": 3}


@pytest.mark.parametrize(
    ("soil", "conductivity"),
    [
        ("<SoilType>sand</SoilType><MoistureType>wet</MoistureType>", 1.3865),
        ("<SoilType>clay</SoilType>", 0.6355),
        ("<SoilType>clay</SoilType><Conductivity>0.8</Conductivity>", 0.8),
    ],
)
def test_soils(tmp_path, soil, conductivity):
    site = f"<BuildingSummary><Site><Soil>{soil}</Soil></Site></BuildingSummary><Enclosure>"
    case = read_case(edited(tmp_path, ("<Enclosure>", site)), weather=CHICAGO)
    assert case.soil.conductivity == pytest.approx(1.730735 * conductivity, rel=1e-3)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("<HPXML", '<!DOCTYPE a [<!ENTITY b "c">]><HPXML', "has a DOCTYPE"),
        ("</HPXML>", "", "cut short"),
        ("</HPXML>", "</HPXML>" + " " * 21_000_000, "the limit for this kind is 20 MB"),
        ("2023/09", "2014/6", "HPXML 2"),
        ("<Slabs>.*</Slabs>", "", "no foundation on the ground"),
        ("<Height>8", "<Height>tall", r"line \d+: Height is 'tall'"),
        ("<ExposedPerimeter>114</ExposedPerimeter>", "", "Slab 'Cellar' has no ExposedPerimeter"),
        ("</Building>", "</Building><Building/>", "2 Building elements"),
    ],
    ids=range(8),
)
def test_bad_files(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read_case(edited(tmp_path, (old, new)), weather=CHICAGO)
