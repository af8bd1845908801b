"""`basesimp new`."""

import json
import shutil
import tomllib

import pytest

from basesimp.adapters import build_model, read_case, write_starter
from tests.helpers.support import CHICAGO

KINDS = ("basement", "slab", "crawl-space", "walkout")


@pytest.mark.parametrize("kind", KINDS)
def test_both_units_give_about_the_same_house(kind, cli, tmp_path):
    losses = []
    for units in ("si", "ip"):
        path = tmp_path / f"{units}.toml"
        assert cli("new", kind, "--units", units, "-o", path)[0] == 0
        text = path.read_text(encoding="utf-8")
        file = tomllib.loads(text)
        assert (file["engine"], file["soil"]["kind"], file["units"]) == ("2d", "clay", units)
        assert "SAMPLE" in text and "climate.onebuilding.org" in text
        assert len(text.splitlines()) < 45
        model = build_model(read_case(path))
        (warning,) = model.warnings
        assert warning.startswith("the climate is a sample")
        losses.append(model.annual_loss().total)
    # 40 × 28 ft is 8 % more floor than 12 × 8 m.
    assert losses[1] / losses[0] == pytest.approx(1.05, abs=0.07)


def test_the_warning_ends_with_the_sample(cli, tmp_path):
    case = write_starter("slab", tmp_path / "a.toml")
    assert json.loads(cli("run", case, "--weather", CHICAGO, "--json")[1])["warnings"] == []


def test_weather_is_found_from_the_case(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(CHICAGO, name := "Café's #1 & co.epw")
    assert cli("new", "basement", "--weather", name, "-o", "cases/a.toml")[0] == 0
    assert "SAMPLE" not in (tmp_path / "cases/a.toml").read_text(encoding="utf-8")
    assert "Chicago" in read_case("cases/a.toml").climate.station


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("basment", "-o", "a.toml"), "did you mean 'basement'"),
        (("slab", "-o", "mine.toml"), "exists already"),
        (("slab", "-o", "a.txt"), "use .toml"),
        (("slab", "--units", "feet", "-o", "a.toml"), "use one of si, ip"),
        (("slab", "--weather", "none.epw", "-o", "a.toml"), "none.epw: no such file"),
    ],
)
def test_bad_input_writes_nothing(arguments, message, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (mine := tmp_path / "mine.toml").write_text("mine")
    status, _, error = cli("new", *arguments)
    assert status == 2 and message in error
    assert list(tmp_path.iterdir()) == [mine] and mine.read_text() == "mine"
