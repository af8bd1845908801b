import csv
import json

import numpy as np
import pytest

from basesimp import InputError
from basesimp.adapters import read_case, read_systems, run
from basesimp.declarations.forms import PYTHON, Number
from tests.helpers.declared_keys import all_keys
from tests.helpers.support import CHICAGO, EXAMPLES, ROOT

TEXT = (EXAMPLES / "basement.toml").read_text(encoding="utf-8").replace("London basement", "Café")
CLEAN = run(read_case(EXAMPLES / "basement.toml")).annual

SAVED_AS = {
    "byte-order mark": TEXT.encode("utf-8-sig"),
    "UTF-16": TEXT.encode("utf-16"),
    "UTF-16 without a mark": TEXT.encode("utf-16-be"),
    "Windows-1252": TEXT.encode("cp1252"),
    "CRLF": TEXT.replace("\n", "\r\n\r\n").encode(),
    "capitals": TEXT.upper().replace("CAFÉ", "Café").encode(),
    "decimal commas": TEXT.replace(", ", "; ").replace(".", ",").encode(),
    "curly quotes": TEXT.replace('"BCIN_1"', "“bcin_1”").encode(),
    "whole numbers": TEXT.replace("12.0", "12").encode(),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_case_files_as_people_save_them(form, tmp_path):
    (tmp_path / "case.TOML").write_bytes(SAVED_AS[form])
    result = run(read_case(tmp_path / "case.TOML"))
    assert (result.name, result.annual) == ("Café", CLEAN)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("length", "lenght", "'foundation.lenght' is unknown; did you mean 'length'?"),
        ("[soil]", "[soils]", "did you mean 'soil'?"),
        ("BCIN_1", "BCIN1", "did you mean 'BCIN_1'?"),
        ("2.72", "-1", "rsi is -1"),
        ("2.72", "nan", "rsi is nan"),
        ("2.72", '"thick"', "foundation.rsi is 'thick'; it must be a number"),
        ("2.72", '"4 in"', "a thermal resistance; use m²·K/W, RSI, h·ft²·°F/Btu or R-10"),
        ("12.0", '"40 yards"', "foundation.length is '40 yards', but it is a length; use m, cm"),
        ("= 20.0", '= "68 ft"', "use °C, °F or K"),
        ("2.72", "true", "foundation.rsi is True"),
        ("2.72", "2,720", "line 10: 2,720 could be 2.720 or 2720"),
        ("2.72", "2.72 m2K/W", "line 10:"),
        ("rsi = 2.72", "", "give its rsi"),
        ("depth = 2.0", "", "needs height and depth"),
        ("width = 8.0", "", "give length and width"),
        ("width = 8.0", "width = 8\nexposed_perimeter = 50", "exposed_perimeter is 50"),
        ("water_table = 8.0", "water_table = 1.5", "below the water table"),
        ("-5.5, ", "", "monthly_air has 11 values"),
        ("temperature = 20.0", "temperature = 293.15", "indoor.temperature is 293.15"),
        ("temperature = 20.0", 'temperature = "room.csv"', "room.csv: no such file"),
        ("[indoor]", 'weather = "a.epw"\n[indoor]', "only one of weather and monthly_air"),
        ('name = "Café"', "version = 2", "this release reads up to 1"),
        ('name = "Café"', 'engine = "2-d"', "did you mean '2d'?"),
        ('name = "Café"', "#" + "x" * 1_000_000, "the limit for this kind is 1 MB"),
        ("[foundation]", "[[foundation]]\n" * 101, "the limit is 100"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_input_gets_one_clear_message(old, new, message, tmp_path, cli):
    (tmp_path / "case.toml").write_text(TEXT.replace(old, new), encoding="utf-8")
    (tmp_path / "out.csv").write_text("kept")
    status, output, error = cli("run", tmp_path / "case.toml", "--csv", tmp_path / "out.csv")
    assert (status, output, error.count("\n")) == (2, "", 1)
    assert "case.toml" in error
    assert message in error
    assert (tmp_path / "out.csv").read_text() == "kept"


def test_run_prints_the_documented_json_and_csv(cli, tmp_path):
    case, table = EXAMPLES / "basement.toml", tmp_path / "hourly.csv"
    options = ("--weather", CHICAGO, "--indoor", 18, "--system", "bcen_2")
    status, output, error = cli("run", case, "--json", "--csv", table, *options)
    assert (status, error) == (0, "")
    result = json.loads(output)
    assert result.keys() >= {"name", "engine", "ground", "peak_W", "warnings"}
    assert result["foundations"][0]["system"] == "BCEN_2"
    assert sum(result["monthly_GJ"]["total"]) == pytest.approx(result["annual_GJ"]["total"])
    hourly = np.genfromtxt(table, delimiter=",", names=True)
    assert set(hourly["T_basement"]) == {18}
    assert hourly["Q_total"].max() == result["peak_W"]
    assert hourly["Q_total"].sum() * 3600e-9 == pytest.approx(result["annual_GJ"]["total"])


def test_the_table_shows_names_as_text(cli, tmp_path):
    (tmp_path / "c.toml").write_text(TEXT.replace("system =", 'name = "[/b]x"\nsystem ='), "utf-8")
    status, output, _ = cli("run", tmp_path / "c.toml")
    assert status == 0
    assert "[/b]x BCIN_1" in output
    assert f"{CLEAN.total:.2f}" in output


def test_an_input_is_never_written_over(cli, tmp_path):
    (tmp_path / "c.toml").write_text(TEXT, "utf-8")
    assert cli("run", tmp_path / "c.toml", "--csv", tmp_path / "c.toml")[0] == 2
    assert (tmp_path / "c.toml").read_text("utf-8") == TEXT


def test_systems_can_be_filtered(cli):
    _, output, _ = cli("systems", "wood basement", "no insulation", "--json")
    assert [system["name"] for system in json.loads(output)] == ["BWNN_1"]
    assert "wall insulated inside over its full height" in cli("systems", "bcin_1")[1]


def own_table(path, delimiter=",", **changes):
    with (ROOT / "basesimp" / "data" / "systems.csv").open() as file:
        row = next(csv.DictReader(file)) | {"name": "MINE", "esp_r_number": ""} | changes
    text = "My systems\n" + delimiter.join(row).upper() + "\n" + delimiter.join(row.values())
    path.write_text(text.replace(".", ",") if delimiter == ";" else text)
    return path


@pytest.mark.parametrize("delimiter", ",;")
def test_more_systems_from_a_file(delimiter, tmp_path):
    table = own_table(tmp_path / "mine.csv", delimiter, j1="0.5")
    result = run(read_case(EXAMPLES / "basement.toml", system="mine", systems=table))
    plain = run(read_case(EXAMPLES / "basement.toml")).foundations[0].shape_factors
    assert result.foundations[0].shape_factors.above_grade == pytest.approx(plain.above_grade + 20)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"a1": "x"}, "line 3: a1 is 'x'"),
        ({"name": "BCIN_1"}, "is taken"),
        ({"uninsulated_twin": "BCNN1"}, "did you mean 'BCNN_1'"),
        ({"corner_placement": "interior"}, "did you mean 'interior_full'"),
    ],
)
def test_unusable_system_tables(change, message, tmp_path):
    with pytest.raises(InputError, match=f"mine.csv: .*{message}"):
        read_systems(own_table(tmp_path / "mine.csv", **change))


def test_no_output_replaces_a_file_that_the_case_names(cli, tmp_path):
    (tmp_path / "indoor.csv").write_text("20\n" * 8760)
    text = (EXAMPLES / "basement.toml").read_text(encoding="utf-8")
    (tmp_path / "a.toml").write_text(text.replace("= 20.0", '= "indoor.csv"'), encoding="utf-8")
    status, _, message = cli("run", tmp_path / "a.toml", "--csv", tmp_path / "indoor.csv")
    assert (status, (tmp_path / "indoor.csv").read_text()) == (2, "20\n" * 8760)
    assert "is also an input" in message


@pytest.mark.parametrize("option", ["--csv", "--report", "--plot"])
def test_a_forgotten_output_name_costs_no_house(cli, tmp_path, option):
    (tmp_path / "house.h2k").write_text("mine")
    assert cli("run", option, tmp_path / "house.h2k", EXAMPLES / "basement.toml")[0] == 2
    assert (tmp_path / "house.h2k").read_text() == "mine"


def test_the_rsi_of_a_system_that_replaces_a_construction():
    slab = EXAMPLES / "slab.toml"
    assert 1.8 < read_case(slab, system="SCB_29").foundations[0].rsi < 2.6
    assert "takes RSI 2.6" in read_case(slab, system="FPSS_1").notes[0]
    assert read_case(slab, system="FPSS_1", rsi=4.0).foundations[0].rsi == 4


@pytest.mark.parametrize(
    ("key", "text", "si"),
    [
        ("height", "8 ft", 2.4384),
        ("outline", "8' 6\"", 2.5908),
        ("thickness", "4in", 0.1016),
        ("area", "1000 sq ft", 92.903),
        ("rsi", "R-10", 1.7611),
        ("rsi", "RSI 2.1", 2.1),
        ("rsi", "2.1 m2K/W", 2.1),
        ("temperature", "68 °F", 20),
        ("temperature", "−40F", -40),
        ("temperature", "293.15 K", 20),
        ("amplitude", "18 °F", 10),
        ("conductivity", "0.75 Btu/(hr·ft·°F)", 1.29805),
        ("conductivity", "1 Btu-in/h-ft2-F", 0.144228),
        ("density", "100 lb/ft3", 1601.85),
        ("specific_heat", "1 Btu/lb F", 4186.8),
        ("films.wall", "1 Btu/h·ft²·°F", 5.67826),
    ],
)
def test_units_against_nist_sp_811(key, text, si):
    declared = next(own.declared for name, own in all_keys() if f".{name}".endswith(f".{key}"))
    assert Number(declared.range).in_si(text, key, PYTHON) == pytest.approx(si, rel=1e-5)


def test_a_case_in_feet_and_fahrenheit(tmp_path):
    text = TEXT.replace("= 20.0", '= "68 °F"').replace("-5.5,", '"22.1 °F",')
    text = text.replace("12.0", f'"{12 / 0.3048} ft"').replace("2.72", '"R-15.44488"')
    (tmp_path / "c.toml").write_text(text, "utf-8")
    assert run(read_case(tmp_path / "c.toml")).annual.total == pytest.approx(CLEAN.total)


@pytest.mark.parametrize(
    ("old", "new"), [("= 20.0", "= 68"), ("18.7, 21.4, 20.5", "65.7, 70.5, 68.9")]
)
def test_a_number_that_looks_like_fahrenheit(tmp_path, old, new):
    (tmp_path / "c.toml").write_text(TEXT.replace(old, new), "utf-8")
    assert "looks like Fahrenheit" in run(read_case(tmp_path / "c.toml")).warnings[0]
