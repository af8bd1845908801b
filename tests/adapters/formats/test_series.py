"""Temperature files as loggers, spreadsheets and simulations save them."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from basesimp import InputError
from basesimp.adapters import convert, read_case, run, write_hourly_csv
from tests.helpers.support import EXAMPLES

CASE = (EXAMPLES / "basement.toml").read_text(encoding="utf-8")
# Unlike in every hour of a day and every day of the year, so that a shift shows.
YEAR = np.round(
    18.25 + np.arange(8760) % 24 / 8 - 3 * np.cos(np.arange(8760) / 8760 * 2 * np.pi), 2
)
JULY = datetime(2022, 7, 1)
PLAIN = "".join(f"{value}\n" for value in YEAR)
NUMBERED = "hour,temperature\n" + "".join(f"{n},{t}\n" for n, t in enumerate(YEAR, 1))


def logged(header, row, start=datetime(2023, 1, 1), minutes=60, hours=8760, late=0):
    """`row` makes a line of the time, the temperature and the row's number."""
    lines = []
    for number in range(hours * 60 // minutes):
        time = start + timedelta(minutes=minutes * number)
        is_leap_day = (time.month, time.day) == (2, 29)
        hour = 0 if is_leap_day else (time.replace(year=2023) - datetime(2023, 1, 1))
        value = 35.0 if is_leap_day else YEAR[hour // timedelta(hours=1)]
        lines.append(row(time + timedelta(minutes=late), value, number + 1))
    return "\n".join([header, *lines]) + "\n"


def iso(time, value, _):
    return f"{time:%Y-%m-%d %H:%M},{value}"


def fahrenheit(time, value, _):
    return f"{time:%m/%d/%y %I:%M:%S %p},{value * 1.8 + 32:.3f}"


def newest_first(text):
    header, *lines = text.splitlines()
    return "\n".join([header, *reversed(lines)])


FORMS = {
    "bare": lambda: PLAIN,
    "bare, decimal commas": lambda: PLAIN.replace(".", ","),
    "header, decimal commas": lambda: "Température\n" + PLAIN.replace(".", ","),
    "numbered": lambda: NUMBERED,
    "numbered, no header": lambda: NUMBERED.split("\n", 1)[1],
    "title": lambda: "My room, 2024\n\n" + NUMBERED.replace(",", ";").replace(".", ","),
    "tabs in UTF-16": lambda: NUMBERED.replace(",", "\t").encode("utf-16"),
    "one date": lambda: "".join(f"2023-01-01 {n % 24}:00,{t}\r\n" for n, t in enumerate(YEAR)),
    "two temperatures": lambda: "T_outdoor,T_basement\n" + "".join(f"-5,{t}\n" for t in YEAR),
    "leap year": lambda: "".join(f"{t}\n" for t in np.insert(YEAR, 59 * 24, [30] * 24)),
    "humidity": lambda: logged("Date,Temperature (°C),Indoor RH (%)", lambda *a: iso(*a) + ",45"),
    "cellar": lambda: logged("Date,Outdoor temperature,Cellar", lambda d, t, _: f"{d},-3,{t}"),
    "°F": lambda: logged('Date Time,"Temp, °F (S/N: 20)"', fahrenheit),
    "[F]": lambda: logged("Date,Cellar [F]", fahrenheit),
    "row of units": lambda: logged("Date,Temperature\n,°F", fahrenheit),
    "units in the cells": lambda: logged("Date,T", lambda *a: fahrenheit(*a) + " °F"),
    "NumPy": lambda: "# temp_F\n" + "".join(f"{1.8 * t + 32:.3f}\n" for t in YEAR),
    "from July, numbered": lambda: logged(
        "No,Date,T", lambda d, t, n: f"{n},{d},{t}", datetime(2022, 7, 9, 13)
    ),
    "header after #": lambda: logged("#,Date,Cellar (°F)", lambda *a: f"{a[2]},{fahrenheit(*a)}"),
    "day first, leap": lambda: logged(
        "Date;Time;T", lambda d, t, _: f"{d:%d.%m.%Y;%H:%M};{t}", datetime(2023, 7, 1), hours=8784
    ),
    "month names": lambda: logged("Date,T", lambda d, t, _: f"{d:%a %d-%b-%Y %H:%M},{t}"),
    "ten minutes": lambda: logged("Date,T", iso, minutes=10),
    "8,761 rows": lambda: logged("Date,T", iso, hours=8761),
    "8,761 bare rows": lambda: PLAIN + "20\n",
    "newest first": lambda: newest_first(logged("Date,T", iso)),
    "hour ending": lambda: logged("Date,T", iso, late=60),
    "EnergyPlus": lambda: logged(
        "Date/Time,Environment:Site Outdoor Air Drybulb Temperature [C],B:Zone Air Temperature [C]",
        lambda d, t, _: f" {d:%m/%d}  {d.hour + 1:02}:00:00,0,{t}",
    ),
    "calendar columns": lambda: logged(
        "Month,Day,Hour,T", lambda d, t, _: f"{d.month},{d.day},{d.hour},{t}", datetime(2022, 5, 1)
    ),
    "PVGIS": lambda: logged("time(UTC),T2m", lambda d, t, _: f"{d:%Y%m%d:%H%M},{t}", JULY),
    "DWD": lambda: logged("MESS_DATUM;TT_TU", lambda d, t, _: f"{d:%Y%m%d%H};{t}", JULY),
    "German columns": lambda: logged(
        "Jahr;Monat;Tag;Stunde;T", lambda d, t, _: f"{d:%Y;%m;%d;%H};{t}", JULY
    ),
    "day of the year": lambda: logged("YEAR,DOY,HR,T", lambda d, t, _: f"{d:%Y,%j,%H},{t}", JULY),
    "quoted tabs": lambda: logged('"Date"\t"T"', lambda d, t, _: f'"{d}"\t"{t}"', JULY),
    "Unix time": lambda: logged(
        "timestamp,T",
        lambda d, t, _: f"{(d - datetime(1970, 1, 1)).total_seconds():.0f},{t}",
        datetime(2022, 5, 1),
    ),
}


def read(folder, content, key='"room.csv"'):
    (folder / "room.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    (folder / "case.toml").write_text(CASE.replace("20.0", key), encoding="utf-8")
    return read_case(folder / "case.toml")


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.slow
def test_forms(form, tmp_path):
    np.testing.assert_allclose(read(tmp_path, FORMS[form]()).indoor, YEAR, atol=1e-9)


def test_times_that_cannot_be_read_are_warned_of(tmp_path):
    content = logged("Date;T", lambda d, t, _: f"{d:%d}-août-22 à {d.hour}h;{t}", JULY)
    assert "cannot be read as a time" in str(read(tmp_path, content).notes)


def test_daily_rows_are_held(tmp_path):
    days = logged("Date,T", lambda d, t, _: f"{d:%d/%m/%Y},{t}", datetime(2022, 3, 5), minutes=1440)
    np.testing.assert_array_equal(read(tmp_path, days).indoor, np.repeat(YEAR[::24], 24))


@pytest.mark.parametrize(
    ("content", "hours"),
    [
        (lambda: logged("Date,T", lambda d, t, n: "" if 100 < n <= 105 else iso(d, t, n)), 5),
        (lambda: logged("Date,T", lambda d, t, n: iso(d, "" if n == 1 else t, n)), 1),
        (lambda: NUMBERED.replace(f"\n9,{YEAR[8]}", "\n9,NaN"), 1),
        (lambda: "Temperature\n\n" + PLAIN.split("\n", 1)[1], 1),
    ],
)
def test_short_gaps_are_bridged_with_a_warning(content, hours, tmp_path):
    case = read(tmp_path, content())
    assert np.count_nonzero(np.abs(case.indoor - YEAR) > 0.02) <= hours
    assert f"room.csv: bridged {hours} h without a temperature" in run(case).warnings


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: "\n".join(PLAIN.split()[:1000]), "has 1000 rows of values, .*; give 8760"),
        (lambda: logged("Date,T", iso, minutes=10, hours=1464), "covers 61 days"),
        (lambda: NUMBERED.replace(",", " "), "part its columns by commas or tabs"),
        (lambda: "a,b\n" + "19.5,20.5\n" * 8760, "2 columns could be the temperature"),
        (lambda: "Kitchen temp,Garage\n" + "19.5,20.5\n" * 8760, "2 columns could be"),
        (lambda: logged("Date,RH (%)", iso), "no columns could be the temperature"),
        (lambda: NUMBERED.replace(f"\n9,{YEAR[8]}", "\n9,warm"), "line 10: .* is 'warm'"),
        (lambda: logged("Date,T", lambda d, t, n: iso(d, "faulty" if n == 1 else t, n)), "line 2"),
        (lambda: "".join(f"{n},20\n" for n in range(8760, 0, -1)), "must run forwards"),
        (lambda: logged("Date,T", lambda d, t, n: "" if d.month == 6 else iso(d, t, n)), "1 Jun"),
    ],
)
def test_unusable_files(content, message, tmp_path):
    with pytest.raises(InputError, match=f"room.csv: .*{message}"):
        read(tmp_path, content())


def test_a_named_column_survives_convert(tmp_path):
    content = logged("Date,Kitchen (°C),Garage (°C)", lambda d, t, _: f"{d},5,{t}")
    read(tmp_path, content, '{ file = "room.csv", column = "garage" }')
    convert(tmp_path / "case.toml", tmp_path / "moved" / "case.toml")
    np.testing.assert_array_equal(read_case(tmp_path / "moved" / "case.toml").indoor, YEAR)
    with pytest.raises(InputError, match="has no column 'Garrage"):
        read(tmp_path, content, '{ file = "room.csv", column = "Garrage" }')


def test_our_own_results_are_read_back(tmp_path):
    written = write_hourly_csv(run(read(tmp_path, PLAIN)), tmp_path / "out.csv")
    np.testing.assert_array_equal(read(tmp_path, written.read_bytes()).indoor, YEAR)
