import numpy as np
import pytest

from basesimp import Climate, InputError
from basesimp.adapters import read_epw, run
from basesimp.year import monthly_means
from tests.helpers.support import CHICAGO, case_of

LONDON = [-5.5, -3.6, 0.5, 8.2, 14.0, 18.7, 21.4, 20.5, 16.7, 10.2, 5.0, -0.8]
LINES = CHICAGO.read_text().splitlines()
HEADER, ROWS = LINES[:8], [line.split(",") for line in LINES[8:]]


def test_london_ground_temperatures(london):
    climate = Climate.from_hourly(read_epw(london).hourly["air"], "moore")
    assert climate.degree_days == pytest.approx(3687.5, abs=0.05)
    assert climate.ground.method == "moore"
    assert climate.ground.mean == pytest.approx(10.733, abs=5e-4)
    assert climate.ground.amplitude == pytest.approx(12.392, abs=5e-4)
    assert climate.ground.phase == pytest.approx(0.4008, abs=5e-5)
    np.testing.assert_allclose(monthly_means(climate.air), LONDON, atol=0.05)


def test_monthly_means_are_kept_and_give_degree_days():
    climate = Climate.from_monthly(LONDON)
    np.testing.assert_allclose(monthly_means(climate.air), LONDON, atol=1e-12)
    assert climate.degree_days == pytest.approx(3600, abs=5)


@pytest.mark.parametrize("phase", [0.4, -2.8])
def test_the_air_method_recovers_a_sine_in_either_hemisphere(phase):
    means = 15 - 6 * np.cos(2 * np.pi * (np.arange(12) + 0.5) / 12 - phase)
    ground = Climate.from_monthly(means, "air").ground
    assert ground.method == "air"
    assert (ground.mean, ground.amplitude, ground.phase) == pytest.approx((15, 6, phase))


def test_weather_shifted_by_six_months(chicago_air):
    shifted = case_of(climate=Climate.from_hourly(np.roll(chicago_air, 4380)))
    assert run(shifted).annual.total == pytest.approx(run(case_of()).annual.total, rel=0.01)


def text_of(rows, header=HEADER):
    return "\n".join([*header, *map(",".join, rows)]) + "\n"


def changed(row, column, value):
    return [*row[:column], str(value), *row[column + 1 :]]


def with_leap_day():
    extra = [changed(changed(row, 2, 29), 6, 30.0) for row in ROWS[58 * 24 : 59 * 24]]
    return text_of(ROWS[: 59 * 24] + extra + ROWS[59 * 24 :])


def quarter_hours():
    rows = []
    for before, row in zip(ROWS[-1:] + ROWS, ROWS, strict=False):
        for minute in (15, 30, 45, 60):
            air = float(row[6]) + (float(before[6]) - float(row[6])) * (60 - minute) / 60
            rows.append(changed(changed(row, 4, minute), 6, air))
    return text_of(rows, [*HEADER[:7], HEADER[7].replace("1,1,", "1,4,")])


ACCENTED = text_of(ROWS).replace("Chicago", "Montréal")
SAVED_AS = {
    "byte-order mark": lambda: ACCENTED.encode("utf-8-sig"),
    "UTF-16": lambda: ACCENTED.encode("utf-16"),
    "Windows-1252": lambda: ACCENTED.encode("cp1252"),
    "CRLF and blank lines": lambda: ACCENTED.replace("\n", "\r\n\r\n").encode(),
    "decimal commas": lambda: ACCENTED.replace(",", ";").replace(".", ",").encode(),
    "leap year": lambda: with_leap_day().encode(),
    "15-minute rows": lambda: quarter_hours().encode(),
    "minute 60": lambda: text_of(changed(row, 4, 60) for row in ROWS).encode(),
    "minute 0": lambda: text_of(changed(row, 4, 0) for row in ROWS).encode(),
    "mixed years": lambda: text_of(changed(r, 0, 2020 - int(r[1])) for r in ROWS).encode(),
    "July first": lambda: text_of(ROWS[4344:] + ROWS[:4344]).encode(),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_epw_files_as_people_have_them(form, tmp_path):
    (tmp_path / "w.epw").write_bytes(SAVED_AS[form]())
    weather = read_epw(tmp_path / "w.epw")
    np.testing.assert_array_equal(weather.hourly["air"], [float(row[6]) for row in ROWS])
    assert not weather.warnings


def with_gap(hours):
    return [changed(row, 6, 99.9) if 240 <= n < 240 + hours else row for n, row in enumerate(ROWS)]


def test_a_short_gap_is_bridged_with_a_warning(tmp_path, chicago_air):
    (tmp_path / "w.epw").write_text(text_of(with_gap(3)))
    weather = read_epw(tmp_path / "w.epw")
    straight = np.linspace(chicago_air[239], chicago_air[243], 5)
    np.testing.assert_allclose(weather.hourly["air"][239:244], straight)
    assert weather.warnings == ("w.epw: bridged 3 h without dry-bulb temperature",)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (with_gap(48), "missing for 48 hours from 11 Jan 00:00"),
        (ROWS[:4344], "from 1 Jul 00:00; a whole year is needed"),
        (ROWS + ROWS, "line 8769: repeats the time of line 9"),
        ([*ROWS[:-1], ROWS[-1][:7]], "line 8768: .* cut short"),
        ([changed(ROWS[0], 6, "cold"), *ROWS[1:]], "line 9: dry-bulb temperature is 'cold'"),
        ([], "no weather rows"),
    ],
)
def test_unusable_weather(rows, message, tmp_path):
    (tmp_path / "w.epw").write_text(text_of(rows))
    with pytest.raises(InputError, match=f"w.epw: .*{message}"):
        read_epw(tmp_path / "w.epw")
