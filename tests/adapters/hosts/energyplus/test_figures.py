"""The figures that EnergyPlus reports for a coupled model, against outside references."""

import re

import numpy as np
import pytest

from basesimp.adapters import build_model, couple_energyplus_model, read_case
from basesimp.adapters.validation.check import rms
from basesimp.adapters.validation.layouts import office
from basesimp.year import monthly_means, monthly_sums
from tests.helpers import energyplus_models as models
from tests.helpers.support import CHICAGO, FILES

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not models.CAN_RUN, reason="EnergyPlus needs libX11"),
]
SUNNY, UNHEATED = (
    (FILES / "energyplus" / f"{name}.idf").read_text()
    for name in ("sunny-slab", "unheated-basement")
)
YEAR = "RunPeriod,Year,1,1,,12,31,,,No,No,No,No,No;"
FIVE_YEARS = "RunPeriod,Years,1,1,2021,12,31,2025,,No,No,No,No,No;"
EACH_STEP = "Output:Variable,*,Surface Inside Face Temperature,Timestep;\n"


def radiant_slab():
    text = re.sub(r"^(Thermostat|ZoneControl|ZoneHVAC).*\n", "", SUNNY, flags=re.M)
    text = text.replace("Floor,Slab,Room,,Foundation,Kiva", "Floor,Heated,Room,,Ground,")
    text = re.sub(r"^(Foundation|SurfaceProperty).*\n", "", text, flags=re.M)
    schedule = (
        "Schedule:Compact,Setback,Any,Through: 12/31,For: AllDays,Until: 6:00,17,Until: 24:00,21;"
    )
    heated = models.radiant_floor("Room").replace("Concrete 100", "Concrete")
    return text + schedule + heated.replace("Rate, Hourly", "Rate, Timestep")


def coupled(folder, text, **options):
    (folder / "model.idf").write_text(text)
    options = {"engine": "2d", "ground": "air"} | options
    coupling = couple_energyplus_model(folder / "model.idf", CHICAGO, folder / "out", **options)
    series = models.outputs(models.simulate(coupling.idf))
    assert models.severe_errors(folder / "out") == []
    return coupling, series


@pytest.mark.parametrize(
    ("kind", "steps"),
    [("slab", 6), ("lined basement", 6), ("radiant slab", 6), ("office", 2), ("lined basement", 1)],
)
def test_the_booked_heat_is_that_of_the_python_model(kind, steps, tmp_path):
    text, zone = {
        "slab": (SUNNY, "Room"),
        "lined basement": (models.header(4) + models.basement(heating="Setback"), "Basement"),
        "radiant slab": (radiant_slab(), "Room"),
        "office": (
            models.slab_zones(office(), "Ground", 4).replace("Setback, Never", "Steady, Never", 1),
            "east",
        ),
    }[kind]
    text = re.sub(r"Timestep, ?4;", f"Timestep,{steps};", text)
    text = text.replace("Output:Variable,*,Surface Inside Face Temperature,Hourly;", "") + EACH_STEP
    coupling, series = coupled(tmp_path, text)
    if kind == "office":
        coupling, series = coupled(tmp_path, text, history=tmp_path / "out" / "eplusout.eso")
    model = build_model(read_case(coupling.case), ports="filmless")
    given = {}
    for name in (port.name for port in model.periodic.host_inputs):
        room, quantity = name.upper().split(".")
        if quantity == "Q_HEATING":
            given[name] = series[f"{room} WIRES", "ZONE RADIANT HVAC HEATING RATE"]
            continue
        own = sorted(
            k for k in series if k[0].startswith(f"{room} {quantity}") and "FACE TEMP" in k[1]
        )
        lengths = [models.LENGTH, models.WIDTH] * 2
        given[name] = np.average([series[key] for key in own], axis=0, weights=lengths[: len(own)])
    hourly = {name: values.reshape(8760, steps).mean(axis=1) for name, values in given.items()}
    stepper = model.stepper(outdoor_input=True)
    hours = np.arange(1, 8760 * steps + 1) / steps
    given["T_outdoor"] = np.interp(hours, np.arange(1, 8761), model.climate.air)
    # EnergyPlus's temperatures run straight from step to step, and its flows are those at the ends.
    flows, substeps = [], 12 // steps
    for step in range(8760 * steps):
        for part in np.arange(1, substeps + 1) / substeps:
            for name, values in given.items():
                share = 1 if "heating" in name else part - 0.5 / substeps
                stepper.inputs[name] = share * values[step] + (1 - share) * values[max(step - 1, 0)]
            stepper.step(3600 / steps / substeps)
        stepper.inputs |= {name: values[step] for name, values in given.items()}
        flows.append(stepper.outputs()[f"{zone}.Q_total"])
    expected, booked = np.reshape(flows, (8760, steps)).mean(axis=1), models.ours(series, zone=zone)
    # EnergyPlus's slab starts from its warm-up, and Python's from the case's history.
    expected, booked = expected[168:], booked[168:]
    source = sum(values[168:].sum() for name, values in hourly.items() if "heating" in name)
    assert booked.sum() + source == pytest.approx(expected.sum() + source, rel=0.02)
    assert rms(booked - expected) < (0.06 if steps == 6 else 0.2) * expected.std()


@pytest.mark.parametrize(
    ("text", "zone"), [(SUNNY, "Room"), (UNHEATED, "Up")], ids=["slab", "basement"]
)
def test_loads_beside_kivas(text, zone, tmp_path):
    """Kiva's slab is unsettled in a short sizing period, so the plant is sized on the year."""
    coupled(tmp_path, models.sized(text, zone, "year"), engine=None)
    ours, theirs = (
        models.loads(run, zone)
        for run in (tmp_path / "out", models.simulate(tmp_path / "model.idf"))
    )
    assert ours.pop("ground loss") == pytest.approx(theirs.pop("ground loss"), rel=0.15)
    assert {key: ours[key] for key in theirs} == pytest.approx(theirs, rel=0.1, abs=1)


def test_meters_and_tables_equal_the_sum_of_the_hours(tmp_path):
    extra = """
    Output:Meter, Heating:EnergyTransfer, Monthly;
    Output:Variable, *, basesimp_room Heat Loss Rate, RunPeriod;
    Output:Table:SummaryReports, AnnualBuildingUtilityPerformanceSummary;
    OutputControl:Table:Style, Comma;"""
    _, series = coupled(tmp_path, SUNNY + extra)
    hours = 3600 * series["ROOM", "ZONE AIR SYSTEM SENSIBLE HEATING RATE"]
    lines = (tmp_path / "out" / "eplusout.mtr").read_text().splitlines()
    meter = next(line.split(",")[0] for line in lines if "Heating:EnergyTransfer" in line)
    months = [float(line.split(",")[1]) for line in lines if line.startswith(f"{meter},")][1:]
    np.testing.assert_allclose(months, monthly_sums(hours), atol=1e5)
    table = (tmp_path / "out" / "eplustbl.csv").read_text().splitlines()
    row = next(line for line in table if line.startswith(",Heating,")).split(",")[2:]
    assert sum(map(float, row[:-1])) == pytest.approx(hours.sum() / 1e9, abs=0.02)


def test_each_environment_equals_itself_alone(tmp_path):
    periods = [f"RunPeriod,P{month},{month},1,,{month},28,,,No,No,No,No,No;" for month in (1, 7, 4)]
    text = SUNNY.replace("SimulationControl,No,No,No,No", "SimulationControl,No,No,No,Yes")
    together = models.ours(
        coupled(tmp_path, text.replace(YEAR, "\n".join(periods)))[1], zone="Room"
    )
    year = models.ours(coupled(tmp_path, SUNNY)[1], zone="Room")
    winter, summer = together[:48].reshape(2, 24).mean(axis=1)
    assert 0 < summer < year[:744].mean() * 1.5 and 0 < winter < year[:744].mean() * 1.5
    for period, hours in zip(periods, together[48:].reshape(3, -1), strict=True):
        alone = models.ours(coupled(tmp_path, SUNNY.replace(YEAR, period))[1], zone="Room")
        assert hours.sum() == pytest.approx(alone.sum(), rel=0.002)


def test_a_leap_year(tmp_path):
    lines = CHICAGO.read_text().splitlines()
    lines[4] = lines[4].replace(",No,", ",Yes,")
    leap_day = [line.replace(",2,28,", ",2,29,", 1) for line in lines if line[4:10] == ",2,28,"]
    place = 8 + 59 * 24
    (weather := tmp_path / "leap.epw").write_text(
        "\n".join(lines[:place] + leap_day + lines[place:]) + "\n"
    )
    coupling, plain = coupled(tmp_path, SUNNY.replace("1,1,,12,31,,", "1,1,2024,12,31,2024,"))
    leap = models.ours(models.outputs(models.simulate(coupling.idf, weather)), zone="Room")
    assert leap.size == 8784
    months = monthly_means(np.delete(leap, np.s_[59 * 24 : 60 * 24]))
    expected = monthly_means(models.ours(plain, zone="Room"))
    np.testing.assert_allclose(months, expected, atol=0.03 * expected.max())


@pytest.mark.parametrize(
    ("text", "zone"),
    [
        (SUNNY.replace(YEAR, FIVE_YEARS).replace("Room h,Any,20", "Room h,Any,10"), "Room"),
        (
            models.header(2, "1, 1, 2021, 12, 31, 2025") + models.basement(heating="Setback"),
            "Basement",
        ),
    ],
    ids=["slab at 10", "basement with a setback"],
)
def test_a_heated_zones_first_year_is_like_its_fifth(text, zone, tmp_path):
    hours = models.ours(coupled(tmp_path, text)[1], zone=zone)
    assert hours[:8760].sum() == pytest.approx(hours[-8760:].sum(), rel=0.02)


def test_an_unheated_zone_after_a_second_pass(tmp_path):
    coupled(tmp_path, UNHEATED)
    history = (tmp_path / "out" / "eplusout.eso").rename(tmp_path / "first.eso")
    _, series = coupled(tmp_path, UNHEATED.replace(YEAR, FIVE_YEARS), history=history)
    air = series["ROOM", "ZONE MEAN AIR TEMPERATURE"]
    np.testing.assert_allclose(monthly_means(air[:8760]), monthly_means(air[-8760:]), atol=0.5)
