"""`--set` gives what an edited case file gives."""

import csv
import json
import shutil

import pytest
import typer.main

from basesimp.adapters import read_case, run
from basesimp.adapters.cli import app
from tests.helpers.support import CHICAGO, EXAMPLES

BASEMENT = EXAMPLES / "basement.toml"


def converted(cli, source, folder, *settings):
    options = [word for one in settings for word in ("--set", one)]
    assert cli("convert", source, "-o", folder / "out.toml", *options)[0] == 0
    return read_case(folder / "out.toml")


def test_every_command_with_a_case_takes_it():
    for command in typer.main.get_command(app).commands.values():
        flags = {flag for one in command.params for flag in one.opts}
        assert ("--set" in flags) == ("--weather" in flags and "--rsi" in flags), command.name


def test_run(cli, tmp_path):
    text = BASEMENT.read_text(encoding="utf-8").replace("conductivity = 0.85", 'kind = "sand"')
    (tmp_path / "sand.toml").write_text(text, encoding="utf-8")
    settings = "--set", "soil.kind=sand", "--set", "soil.conductivity="
    assert cli("run", BASEMENT, "--json", *settings) == cli("run", tmp_path / "sand.toml", "--json")


def test_a_kind_that_a_stated_conductivity_overrules_is_warned_of(cli):
    assert "soil.kind does not set it" in cli("run", BASEMENT, "--set", "soil.kind=sand")[2]


def test_values_are_toml_where_their_key_takes_that(cli, tmp_path):
    case = converted(
        cli,
        BASEMENT,
        tmp_path,
        "name=1.10",
        "solver.corners=false",
        "foundation.rsi=R-10",
        "foundation.depth=1,5",
        "foundation.pony_wall={ height = 0.5, RSI = 2 }",
        f"indoor={[18] * 12}",
    )
    assert (case.name, case.solver.corners, case.indoor) == ("1.10", False, (18,) * 12)
    foundation = case.foundations[0]
    assert (foundation.depth, foundation.pony_wall.rsi) == (1.5, 2)
    assert foundation.rsi == pytest.approx(1.7611, abs=1e-4)


def test_plain_numbers_are_si_in_an_inch_pound_file(cli, tmp_path):
    assert cli("new", "basement", "--units", "ip", "-o", tmp_path / "ip.toml")[0] == 0
    settings = "foundation.length=12", "soil={ conductivity = 2, water_table = '30 ft' }"
    case = converted(cli, tmp_path / "ip.toml", tmp_path, *settings, f"indoor={[18] * 12}")
    assert (case.foundations[0].length, case.soil.conductivity) == (12, 2)
    assert (case.soil.water_table, case.indoor) == (pytest.approx(9.144), (18,) * 12)
    assert 'foundation.length is taken as 12 m; write "12 m" or "12 ft"' in case.notes


def test_files_are_found_from_the_working_folder(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(CHICAGO, "here.epw")
    expected = run(read_case(BASEMENT, weather=CHICAGO)).annual.total
    setting = "--set", "climate.weather=here.epw"
    printed = json.loads(cli("run", BASEMENT, "--json", *setting)[1])
    assert printed["annual_GJ"]["total"] == pytest.approx(expected)
    assert cli("batch", BASEMENT, EXAMPLES / "slab.toml", "--csv", "out.csv", *setting)[0] == 0
    with (tmp_path / "out.csv").open(encoding="utf-8") as file:
        assert float(next(csv.DictReader(file))["total_GJ"]) == pytest.approx(expected, abs=1e-3)


def test_a_file_that_it_names_is_not_written_over(cli, tmp_path):
    (indoor := tmp_path / "indoor.csv").write_text("20\n" * 12)
    status, _, message = cli("run", BASEMENT, "--set", f"indoor={indoor}", "--csv", indoor)
    assert (status, "is also an input" in message) == (2, True)
    assert indoor.read_text() == "20\n" * 12


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["run", BASEMENT, "--set", "soil"], "write it as in soil.kind=sand"),
        (["run", BASEMENT, "--set", "soil.kind=clay", "--set", "soil.kind=sand"], "twice"),
        (["run", BASEMENT, "--rsi", 4, "--set", "foundation.rsi=1"], "set the same thing"),
        (["compare", BASEMENT, "--engine", "basesimp,2d", "--set", "engine=2d"], "the same thing"),
        (["run", BASEMENT, "--set", "units=ip"], "cannot be set"),
        (["run", BASEMENT, "--set", "foundation.depth=deep"], "must be a number"),
        (["batch", BASEMENT, "--set", "soil.knd=sand", "--csv", "a.csv"], "did you mean 'kind'"),
        (["energyplus", "a.idf", "--weather", CHICAGO, "--set", "name=a", "-o", "a"], "a case"),
    ],
)
def test_what_is_refused(cli, words, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, _, said = cli(*words)
    assert (status, message in said) == (2, True), said
