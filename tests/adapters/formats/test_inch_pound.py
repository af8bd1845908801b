"""Inch-pound files, flags and CSV headers, and plain numbers that look inch-pound."""

import json

import numpy as np
import pytest
import tomli_w

from basesimp import InputError
from basesimp.adapters import build_model, convert, read_case
from basesimp.adapters.formats.units import Units
from basesimp.declarations.forms import Number
from tests.helpers.declared_keys import all_keys
from tests.helpers.support import EXAMPLES, FAULTS, LONDON

CASES = FAULTS / "cases"
# The size of each inch-pound unit in SI, from NIST's Special Publication 811, in full.
FT, BTU_H = 0.3048, 1055.05585262 / 3600
R = FT**2 / 1.8 / BTU_H


def document(is_ip):
    def sized(size):
        return lambda value: (np.array(value) * (1 if is_ip else size)).tolist()

    def degrees(value):
        return value if is_ip else ((np.array(value) - 32) / 1.8).tolist()

    ft, r, k, ua = sized(FT), sized(R), sized(FT / R), sized(BTU_H * 1.8)
    flux = sized(BTU_H / FT**2)
    mass = {"density": sized(0.45359237 / FT**3)(110), "specific_heat": sized(4186.8)(0.3)}
    built = {
        "wall": [{"thickness": ft(0.7), "conductivity": k(1.1), **mass}],
        "floor": [{"rsi": r(2)}, {"thickness": "4 in", "material": "concrete"}],
        "interior_insulation": r(13),
        "below_floor_insulation": [r(5), {"rsi": "R-5", "width": ft(4), "inset": ft(0.5)}],
        "footing": {"width": ft(1.5), "thickness": ft(0.7)},
        "wall_below_floor": ft(1),
    }
    side = {"edges": [1], "depth": ft([5, 7]), "construction": {"exterior_insulation": r(10)}}
    links = [{"to": "house", "ua": ua(20)}, {"to": "outdoors", "ua": ua(90)}]
    return {
        "units": "ip" if is_ip else "si",
        "engine": "2d",
        "room": [
            {"name": "house", "temperature": {"mean": degrees(68), "cos": sized(1 / 1.8)([3])}},
            {"name": "garage", "temperature": "floating", "links": links, "air_changes": 2}
            | {"volume": sized(FT**3)(4000), "gains": sized(BTU_H)(300)},
        ],
        "foundation": [
            {"room": "house", "outline": ft([[0, 0], [40, 0], [40, 28], [0, 28]]), "sides": [side]}
            | {"height": ft(8), "depth": ft(7), "openings": sized(FT**2)(12), "construction": built}
            | {"floor_heating": {"flux": {"mean": flux(3), "cos": flux([2])}}},
            {"room": "garage", "system": "SCB_25", "rsi": r(8), "area": sized(FT**2)(400)}
            | {"perimeter": ft(82), "exposed_perimeter": ft(60)},
        ],
        "soil": {"conductivity": k(0.8), "water_table": ft(30), **mass},
        "films": {"wall": sized(1 / R)(1.46)},
        "solver": {"resolution": "coarse", "far_field": ft(60)},
        "climate": {"monthly_air": degrees([32 + 1.8 * month for month in LONDON])}
        | {"ground": "moore", "degree_days": sized(1 / 1.8)(7000)},
    }


@pytest.mark.parametrize(
    "options", [{}, {"indoor": 19.0, "system": "BCIN_1"}, {"engine": "basesimp"}]
)
def test_a_case_equals_its_si_twin(tmp_path, options):
    years = []
    for is_ip in (True, False):
        own = document(is_ip)
        if "system" in options:
            own["foundation"][1] |= dict.fromkeys(("height", "depth"), 4 if is_ip else 4 * FT)
        (path := tmp_path / "case.toml").write_text(tomli_w.dumps(own), encoding="utf-8")
        years.append(build_model(read_case(path, **options)).run().hourly["Q_total"])
    # The twins differ in their last digits, and a solve's nearly alike fields magnify that.
    np.testing.assert_allclose(*years, rtol=0, atol=1e-6 * np.abs(years[1]).max())


def test_every_key_that_takes_a_number_has_a_unit_or_is_a_count():
    plain = {
        key.name for _, key in all_keys() if takes_numbers(key) and not key.declared.range.unit
    }
    shares = {key.name for _, key in all_keys() if key.declared.range[:2] == (0, 1)}
    counts = {"version", "system", "edges", "unexposed_edges", "years"}
    assert plain - shares == counts | {"wind_share", "roughness_factor"}


def takes_numbers(key):
    forms = (getattr(form, "item", form) for form in key.form.options())
    return any(isinstance(form, Number) for form in forms)


def test_tables_follow_the_file_and_json_stays_si(cli, tmp_path):
    words = "run", EXAMPLES / "walkout_house.toml", "--engine=basesimp"
    assert "MMBtu" in cli(*words)[1]
    assert "MMBtu" not in cli(*words, "--units=si")[1]
    found = json.loads(cli(*words, "--json")[1])
    assert found["rooms"][0]["monthly_C"][0] == pytest.approx(20)
    convert(words[1], tmp_path / "copy.toml")
    assert json.loads(cli("run", tmp_path / "copy.toml", words[2], "--json")[1]) == found


def test_warnings_give_both_systems(cli):
    words = "run", EXAMPLES / "walkout_house.toml", "--engine=basesimp"
    warnings = cli(*words)[2]
    assert "12.19 × 8.53 m (40 × 28 ft)" in warnings
    assert "RSI 2.29 (R-13)" in warnings
    assert " ft" not in cli(*words, "--units=si")[2]
    assert Units(True).warnings(["the soil's '3 m' is at -10 °C, or 1,000 W"]) == [
        "the soil's '3 m' is at -10 °C (14 °F), or 1,000 W (3,410 Btu/h)"
    ]


def test_flags_take_units(cli):
    def loss(*flags):
        return json.loads(cli("run", EXAMPLES / "basement.toml", "--json", *flags)[1])["annual_GJ"]

    assert loss("--rsi=R-13", "--indoor=68 F") == pytest.approx(
        loss(f"--rsi={13 * R}", "--indoor=20")
    )
    status, _, message = cli("run", EXAMPLES / "basement.toml", "--rsi=3 ft")
    assert (status, "--rsi is '3 ft', but it is a thermal resistance" in message) == (2, True)


def test_feet_typed_as_metres(tmp_path):
    (warning,) = read_case(CASES / "feet-as-metres.toml").warnings
    assert "looks like feet" in warning
    assert "looks like an R-value" in warning
    text, path = (CASES / "feet-as-metres.toml").read_text(), tmp_path / "case.toml"
    path.write_text('units = "si"\n' + text)
    assert read_case(path).warnings == []
    path.write_text(text.replace('"concrete"', '[{ thickness = 8, material = "concrete" }]'))
    with pytest.raises(InputError, match="thickness = 8 looks like inches"):
        read_case(path)


def series(folder, text, key="indoor"):
    (folder / "a.csv").write_text(text, encoding="utf-8")
    table = {"length": "12", "width": " 8,0", "system": "SCN_1"}
    own = {"indoor": {"temperature": "a.csv"}} if key == "indoor" else {}
    table |= {} if own else {"floor_heating": {"flux": "a.csv"}}
    (folder / "a.toml").write_text(
        tomli_w.dumps({"foundation": table, "climate": {"air": 5}} | own)
    )
    case = read_case(folder / "a.toml")
    assert case.foundations[0].floor_area == 96
    return case.indoor if own else case.foundations[0].floor_heating.flux, "".join(case.notes)


def months(title, labels=range(1, 13)):
    return "\n".join([f"Month,{title}", *(f"{m},{n + 10}" for n, m in enumerate(labels))])


@pytest.mark.parametrize(
    ("title", "size"),
    [
        *((title, 3.15459) for title in ("Heat (Btu/h-ft2)", "q [BTU/hr/ft²]", "Heat Btuh/sq ft")),
        *(("Heat (Btu/(h·ft²))", 3.15459), ("Heat (W/ft2)", 10.7639), ("Heat (zone 2) (W/m2)", 1)),
        ("Heat (north)", 1),
    ],
)
def test_a_header_gives_the_unit_of_a_flux(tmp_path, title, size):
    assert series(tmp_path, months(title), "flux")[0][0] == pytest.approx(10 * size, rel=1e-5)


@pytest.mark.parametrize(
    ("title", "key"),
    [
        ("Heat (W)", "flux"),
        ("Heat [Btu/h]", "flux"),
        ("Heat (kJ/m2d)", "flux"),
        ("T (ft)", "indoor"),
    ],
)
def test_a_unit_of_the_wrong_kind(tmp_path, title, key):
    with pytest.raises(InputError, match="but it must be a"):
        series(tmp_path, months(title), key)


def test_monthly_tables_as_spreadsheets_have_them(tmp_path):
    names = "Jan Feb March Apr May Jun Jul Aug Sept Oct Nov Dec".split()  # noqa: SIM905
    first_days = [f"01/{month:02}/2023" for month in range(1, 13)]
    for text in (months("Temp (min)"), months("T", names), months("T", first_days)):
        for last in ("", "\nTotal,186", "\nAverage,15.5"):
            year, notes = series(tmp_path, text + last)
            assert year[[0, 743, 744, 4400, 8759]].tolist() == [10, 10, 11, 16, 21]
            assert ("is left out" in notes) == bool(last)


def test_a_spreadsheets_fault_is_a_missing_value(tmp_path):
    year, notes = series(tmp_path, "\n".join(["T", *["18"] * 100, "#DIV/0!", *["20"] * 8659]))
    assert (year[100], "bridged 1 h" in notes) == (19, True)


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ("height = 150", "height is 150; it must be a number from 0 to 98.425 ft"),
        (
            "height = 8\n[indoor]\ntemperature = 293",
            "is 293; it must be a number from -130 to 194 °F",
        ),
        ("height = 5", "height is 5 ft, less than depth (6 ft)"),
    ],
)
def test_errors_are_in_the_files_own_units(wrong, message, cli, tmp_path):
    (case := tmp_path / "case.toml").write_text(
        'units = "ip"\nclimate = { air = 50 }\n[[foundation]]\nsystem = "BCNN_1"\n'
        f"length = 40\nwidth = 28\ndepth = 6\n{wrong}\n"
    )
    status, _, error = cli("run", case)
    assert status == 2 and message in " ".join(error.split())
