"""The `[period]` table: its files, and what `run` makes of them."""

import csv
import json
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
import pytest

from basesimp import Climate, InputError, Period, Record, SolverOptions, Surface
from basesimp.adapters import build_model, compare, convert, read_case, run
from tests.helpers.host_cases import COARSE
from tests.helpers.records import record_of, write_epw
from tests.helpers.support import CHICAGO, SETBACK, SNOW, case_of, chicago

FOUNDATION = '[foundation]\nlength = 12\nwidth = 8\nsystem = "SCN_1"\n'
TYPICAL = f"[climate]\nweather = {json.dumps(str(CHICAGO))}\n"


@pytest.fixture
def case_file(tmp_path):
    def write(period, climate=TYPICAL, more=""):
        (path := tmp_path / "case.toml").write_text(
            f"{FOUNDATION}{climate}[period]\n{period}\n{more}"
        )
        return path

    return write


def write_csv(path, start, step, values, form="%Y-%m-%d %H:%M", header="date,air_C", mark=","):
    rows = (f"{(start + n * step).strftime(form)}{mark}{value}" for n, value in enumerate(values))
    path.write_text("\n".join([header, *rows]) + "\n")


@pytest.mark.parametrize("engine", ["basesimp", "2d", "field"])
def test_typical_years_repeat_the_settled_one(engine):
    surface = Surface(snow_depth=SNOW) if engine == "field" else Surface()
    solver = SolverOptions("coarse", time_step=86400)
    settings = {"solver": solver, "surface": surface, "indoor": SETBACK}
    result = run(case_of(engine=engine, period=Period(years=2), **settings))
    assert [(year.year, year.days) for year in result.period.years] == [(1, 365), (2, 365)]
    assert list(result.period.hourly) == list(result.hourly)
    for name in ("Q_total", "T_ground_surface"):
        close = 1.0 if engine == "field" else 1e-6
        assert result.period.hourly[name][8760:] == pytest.approx(result.hourly[name], abs=close)
    assert result.period.hourly["E_total"][-1] == pytest.approx(2e9 * result.annual.total, rel=1e-3)


def test_a_record_equals_short_steps_of_its_air():
    air = chicago().air[2000:2400] - 6
    case = case_of(engine="2d", solver=COARSE, period=Period(Record(datetime(2023, 3, 25, 8), air)))
    stepper = build_model(case).stepper(2000 * 3600, outdoor_input=True)
    ends = np.append(chicago().air[1999], air)
    for value in np.interp(np.arange(0.025, 400, 0.05), range(401), ends):
        stepper.inputs["T_outdoor"] = value
        stepper.step(180)
    period = run(case).period
    assert period.hourly["E_total"][-1] == pytest.approx(stepper.outputs()["E_total"], rel=1e-4)
    assert (period.time[0], str(period.dates[0])) == (2001 * 3600, "2023-03-25T09")


def test_epw_files_give_each_year_and_each_hour(cli, case_file, tmp_path):
    write_epw(tmp_path / "a.epw", datetime(2019, 7, 1), 2020)
    write_epw(tmp_path / "b.epw", 2020, 2022, warmer=3)
    path = case_file('weather = ["a.epw", "b.epw"]')
    outputs = (
        "--csv",
        tmp_path / "h.csv",
        "--plot",
        tmp_path / "p.svg",
        "--report",
        tmp_path / "r.html",
    )
    summary = json.loads(cli("run", path, "--json", *outputs)[1])
    years = summary["years"]
    assert [(year["year"], year["days"]) for year in years] == [
        (2019, 184),
        (2020, 366),
        (2021, 365),
    ]
    assert summary["warnings"] == list(run(replace(read_case(path), period=Period())).warnings)
    assert years[2]["annual_GJ"]["total"] < 0.85 * summary["annual_GJ"]["total"]
    with (tmp_path / "h.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 24 * (184 + 366 + 365)
    assert (rows[0]["date"], rows[-1]["date"]) == ("2019-07-01 01:00", "2022-01-01 00:00")
    assert sum(row["date"].startswith("2020-02-29") for row in rows) == 24
    total = sum(year["annual_GJ"]["total"] for year in years)
    assert float(rows[-1]["E_total"]) == pytest.approx(1e9 * total)
    assert "2021" in (tmp_path / "p.svg").read_text(encoding="utf-8")
    assert "Year 2020" in (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "Year 2020" in cli("run", path)[1]


def test_typical_years_have_dates_without_a_leap_day(cli, case_file, tmp_path):
    cli("run", case_file("years = 4"), "--csv", tmp_path / "h.csv")
    dates = [line[:16] for line in (tmp_path / "h.csv").read_text().splitlines()[1:]]
    assert (len(dates), dates[0], dates[-1]) == (4 * 8760, "0001-01-01 01:00", "0005-01-01 00:00")
    assert not any("02-29" in date for date in dates)


@pytest.mark.parametrize(
    ("step", "form", "header", "mark"),
    [
        (timedelta(days=1), "%Y-%m-%d", "date,air_C", ","),
        (timedelta(days=1), "%d.%m.%Y", "Datum;Temperatur", ";"),
        (timedelta(days=1), "%m/%d/%y", "Date,Outdoor temperature", ","),
        (timedelta(days=1), "%Y%m%d", "DATE,TAVG", ","),
        (timedelta(hours=1), "%Y%m%d%H", "date,air", ","),
        (timedelta(minutes=30), "%Y%m%d%H%M", "TIMESTAMP_START,air", ","),
        (timedelta(hours=1), "%Y%m%d,%H", "date,hour,air", ","),
        (timedelta(hours=3), "%Y,%m,%d,%H", "year,month,day,hour,temperature", ","),
        (timedelta(hours=1), "%Y-%m-%dT%H:%M:%S", "time\tT", "\t"),
        (timedelta(minutes=20), "%d/%m/%Y %H:%M", "time,dry bulb", ","),
    ],
)
def test_a_dated_table_at_any_step(step, form, header, mark, case_file, tmp_path):
    days, start = np.arange(70.0) % 17, datetime(2024, 1, 25)
    write_csv(
        tmp_path / "a.csv", start, step, days.repeat(timedelta(days=1) // step), form, header, mark
    )
    case = read_case(case_file('weather = "a.csv"'))
    assert (case.period.weather.start, case.notes) == (start, ())
    assert case.period.weather.air == pytest.approx(days.repeat(24))


def test_short_gaps_are_bridged_and_long_ones_take_the_typical_year(case_file, tmp_path):
    def missing(hour):
        return ((hour.month, hour.day) == (3, 1) and 2 <= hour.hour < 8) or hour.month == 6

    write_epw(tmp_path / "a.epw", 2021, warmer=5, without=missing)
    write_epw(tmp_path / "b.epw", 2023, warmer=5)
    case = read_case(case_file('weather = ["a.epw", "b.epw"]'))
    air, typical, march = case.period.weather.air, chicago().air, 59 * 24
    assert air[march + 1 : march + 9] == pytest.approx(np.linspace(*air[[march + 1, march + 8]], 8))
    assert air[151 * 24 : 181 * 24] == pytest.approx(typical[151 * 24 : 181 * 24])
    assert air[8760:] == pytest.approx(np.append(typical, typical + 5))
    assert "a.epw: bridged 6 h" in case.notes[0]
    assert "for 395 days" in case.notes[1]
    assert "365 days from 2022-01-01 00:00" in case.notes[1]


def test_a_typical_file_follows_the_one_before_it(case_file, tmp_path):
    write_epw(tmp_path / "a.epw", 2021)
    case = read_case(case_file(f'weather = ["a.epw", {json.dumps(str(CHICAGO))}]'))
    assert case.period.weather.air == pytest.approx(np.tile(chicago().air, 2))
    assert "is taken as 2022" in case.notes[0]


def test_without_a_climate_the_records_mean_year_serves(case_file, tmp_path):
    write_epw(tmp_path / "a.epw", 2021, warmer=-1)
    write_epw(tmp_path / "b.epw", 2022, warmer=3)
    path = case_file('weather = ["a.epw", "b.epw"]', climate="")
    assert read_case(path).climate.air == pytest.approx(chicago().air + 1)
    assert read_case(path, ground="kiva").climate.ground.film
    replaced = read_case(path, weather=CHICAGO)
    assert replaced.climate.air == pytest.approx(chicago().air)
    assert replaced.period.weather.air.size == 2 * 8760


@pytest.mark.slow
def test_a_record_brings_its_own_sun(case_file, tmp_path):
    """The typical year is Chicago's either way, so only the record's sun differs."""
    text = write_epw(tmp_path / "bright.epw", 2021).read_text(encoding="latin-1").splitlines()
    dark = [
        ",".join([*row[:13], "0", "0", "0", *row[16:]])
        for row in (line.split(",") for line in text[8:])
    ]
    (tmp_path / "dark.epw").write_text("\n".join(text[:8] + dark), encoding="latin-1")
    tables = '[solver]\nresolution = "coarse"\ntime_step = 86400\n[surface]\n'
    for engine, surface in (("2d", "wall_absorptance = 0.9"), ("field", 'boundary = "weather"')):
        files = (
            case_file(f'weather = "{name}.epw"', more=tables + surface)
            for name in ("bright", "dark")
        )
        bright, sunless = (run(read_case(path, engine=engine)) for path in files)
        assert bright.period.years[0].annual.total == pytest.approx(bright.annual.total, rel=0.003)
        years = (result.period.years[0].annual for result in (sunless, bright))
        darker, brighter = (year.total if engine == "field" else year.above_grade for year in years)
        assert darker > 1.1 * brighter


@pytest.mark.parametrize(
    ("period", "message"),
    [
        (
            'weather = ["b.epw", "a.epw"]',
            "out of order: b.epw runs from 2022.*a.epw runs from 2021",
        ),
        ('weather = ["a.epw", "a.epw"]', "overlap: a.epw runs from 2021"),
        ('weather = ["a.epw", "days.csv"]', "overlap: a.epw .* days.csv runs from 2021-12-20"),
        ('weather = "weeks.csv"', "7 days apart"),
        ('weather = "undated.csv"', "undated.csv: has no dates with their years"),
        ('weather = "twice.csv"', "line 22: its time repeats or goes back"),
        ('weather = "absent.epw"', "absent.epw: no such file"),
        ("weather = []", "name at least one file"),
        ('weather = "a.epw"\nyears = 2', "weather or years, not both"),
        ("years = 0", "from 1 to 1000"),
        ("years = 1.5", "whole number"),
        ("building_age = -1", "from 0 to 1000 years"),
    ],
)
def test_what_is_refused(period, message, case_file, tmp_path):
    write_epw(tmp_path / "a.epw", datetime(2021, 12, 1))
    write_epw(tmp_path / "b.epw", 2022, datetime(2022, 2, 1))
    day, start = timedelta(days=1), datetime(2021, 12, 20)
    write_csv(tmp_path / "days.csv", start, day, [1.5] * 20)
    write_csv(tmp_path / "weeks.csv", start, 7 * day, [1.5] * 20)
    write_csv(tmp_path / "undated.csv", start, day, [1.5] * 20, "%m/%d %H:%M")
    lines = (tmp_path / "days.csv").read_text().splitlines()
    (tmp_path / "twice.csv").write_text("\n".join(lines + lines[15:]))
    with pytest.raises(InputError, match=message):
        read_case(case_file(period))


def test_a_part_of_a_year_gives_no_typical_one(case_file, tmp_path):
    write_epw(tmp_path / "a.epw", 2021, datetime(2021, 3, 1))
    with pytest.raises(InputError, match=r"for 1 Mar 00:00 in any year.*add climate\.weather"):
        read_case(case_file('weather = "a.epw"', climate=""))


def test_twelve_days_are_not_read_as_twelve_months(case_file, tmp_path):
    write_csv(tmp_path / "a.csv", datetime(2021, 1, 1), timedelta(days=1), [1.5] * 12, "%d/%m/%Y")
    assert read_case(case_file('weather = "a.csv"')).period.weather.air.size == 12 * 24


def test_elapsed_hours_are_no_dates(case_file, tmp_path):
    (tmp_path / "a.csv").write_text("hours,air\n" + "".join(f"{26280 + n},1\n" for n in range(99)))
    with pytest.raises(InputError, match="has no dates"):
        read_case(case_file('weather = "a.csv"'))


@pytest.mark.parametrize("days", [90, 365])
def test_a_record_in_unmarked_fahrenheit_gets_a_warning(days):
    air = chicago().air[: 24 * days].clip(max=30)
    plain, hot = (run(case_of(period=Period(record_of(own)))) for own in (air, 1.8 * air + 32))
    assert ["Fahrenheit" in " ".join(one.warnings) for one in (plain, hot)] == [False, True]


def test_kivas_ground_says_that_it_keeps_its_sun(case_file, tmp_path):
    write_epw(tmp_path / "a.epw", 2021)
    result = run(read_case(case_file('weather = "a.epw"', TYPICAL + 'ground = "kiva"\n')))
    assert "keeps the typical year's sun" in result.warnings[-1]


def test_a_record_of_air_alone_keeps_the_skys_emissivity(case_file):
    more = '[surface]\nboundary = "weather"\n[solver]\nresolution = "coarse"\n'
    case = read_case(case_file("", more=more), engine="field")
    air, sky = case.climate.air, case.climate.hourly["sky"]
    warmer = record_of(air[:1500] + 5)
    whole = replace(warmer, hourly={"sky": (sky * (1 + 5 / (air + 273.15)) ** 4)[:1500]})
    model = build_model(case)
    alone, both = (model.run_period(replace(case, period=Period(one))) for one in (warmer, whole))
    assert alone.hourly["Q_total"] == pytest.approx(both.hourly["Q_total"])


def test_each_year_of_a_field_has_its_own_frost(cli, case_file, tmp_path):
    winters = [-15.0] * 20 + [5.0] * 31
    write_csv(tmp_path / "a.csv", datetime(2020, 12, 1), timedelta(days=1), winters)
    more = '[surface]\nboundary = "air"\n[solver]\nresolution = "coarse"\n'
    options = case_file('weather = "a.csv"', more=more), "--engine", "field"
    first, second = json.loads(cli("run", *options, "--json")[1])["years"]
    assert first["peak_W"] > second["peak_W"]
    assert first["deepest_frost_m"] > 0.5
    assert "All else is the settled, typical year" in cli("run", *options)[1]


def test_a_stated_ground_says_that_it_ignores_the_record(case_file, tmp_path):
    write_epw(tmp_path / "a.epw", 2021, warmer=3)
    climate = TYPICAL + "ground = { mean = 11, amplitude = 11, phase = 0.4 }\n"
    result = run(read_case(case_file('weather = "a.epw"', climate)))
    assert result.period.years[0].annual.below_grade == pytest.approx(result.annual.below_grade)
    assert "keeps that sine" in result.warnings[-1]


def test_moores_ground_says_how_far_it_settles_from_its_own_fit():
    def case(air, period):
        return case_of(climate=Climate.from_hourly(air, "moore"), period=period)

    warmer = chicago().air + 3
    result = run(case(chicago().air, Period(record_of(np.tile(warmer, 19)))))
    gap = result.period.years[-2].annual.total / run(case(warmer, Period())).annual.total - 1
    assert gap == pytest.approx(-0.1, abs=0.03)
    assert "about 10 % below" in result.warnings[-1]


def test_other_commands_keep_the_record_or_say_that_they_leave_it(cli, case_file, tmp_path):
    record = tmp_path / "a.txt"
    write_csv(record, datetime(2021, 1, 1), timedelta(days=1), [1.5] * 20)
    path = case_file('weather = ["a.txt"]')
    assert cli("run", path, "--csv", record)[0] == 2
    convert(path, tmp_path / "elsewhere" / "copy.toml")
    assert read_case(tmp_path / "elsewhere" / "copy.toml").period.weather.air.size == 480
    cases = [case_of(), case_of(period=Period(record_of([1.0])))]
    assert "only run follows [period]" in compare(cases).warnings[-1]
