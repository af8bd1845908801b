"""A model is read as EnergyPlus reads it, wherever it is drawn. These need no simulation."""

import math
import random
import re
import tomllib
from dataclasses import replace

import numpy as np
import pytest

from basesimp import InputError, SolverOptions
from basesimp.adapters import couple_energyplus_model, read_case
from basesimp.adapters.engines import estimate
from basesimp.adapters.hosts.energyplus.deriving.tables import DerivedCase
from basesimp.adapters.hosts.energyplus.model.contact import Contact
from basesimp.adapters.hosts.energyplus.model.idf_file import read_model
from basesimp.adapters.validation.layouts import box
from tests.helpers import energyplus_models as models
from tests.helpers.support import CHICAGO, WEATHER

GOLDEN = next(WEATHER.glob("*Golden*.epw"))
SLAB, CELLAR = (models.fault(f"kiva-defaults-{name}") for name in ("slab", "cellar"))
BURIED, BANK = models.fault("cellar-drawn-from-minus-2.3"), models.fault("slab-with-bank-wall")


def unsolved(folder, text, weather=CHICAGO):
    (folder / "model.idf").write_text(text, encoding="utf-8")
    return DerivedCase.of(Contact.of(read_model(folder / "model.idf")), "model", weather, "2d")


def derived(folder, text, **options):
    (folder / "model.idf").write_text(text, encoding="utf-8")
    options = {"engine": "2d"} | options
    coupling = couple_energyplus_model(folder / "model.idf", CHICAGO, folder / "out", **options)
    return coupling, tomllib.loads(coupling.case.read_text(encoding="utf-8"))


def walkout(boundary):
    """The north wall is buried, the south one is open, and the ground slopes between them."""
    text = models.header() + "Zone, Low;\n" + models.heater("Low", "Steady")
    text += models.surface(
        "Floor", "Floor", "Low", boundary, [(*p, 0) for p in box(0, 0, 9, 8)[::-1]]
    )
    walls = {
        "north": (boundary, [(9, 8, 2.4), (9, 8, 0), (0, 8, 0), (0, 8, 2.4)]),
        "east": (boundary, [(9, 0, 0), (9, 8, 0), (9, 8, 2.4)]),
        "west": (boundary, [(0, 8, 2.4), (0, 8, 0), (0, 0, 0)]),
        "upper east": ("Outdoors", [(9, 0, 2.4), (9, 0, 0), (9, 8, 2.4)]),
        "upper west": ("Outdoors", [(0, 8, 2.4), (0, 0, 0), (0, 0, 2.4)]),
        "south": ("Outdoors", [(0, 0, 2.4), (0, 0, 0), (9, 0, 0), (9, 0, 2.4)]),
    }
    text += "".join(models.surface(n, "Wall", "Low", *wall) for n, wall in walls.items())
    if boundary == "Foundation":
        text += "Foundation:Kiva, Kiva;\n"
        text += "SurfaceProperty:ExposedFoundationPerimeter, Floor, ExposedPerimeterFraction;\n"
    return text


def house_and_garage():
    garage = box(models.LENGTH, 0, models.LENGTH + 5, 6)
    text = models.slab_zones({"Garage": garage}, "Ground") + models.basement(split=True)
    return text.replace(
        "Garage wall 3, Wall, Wall, Garage, , Outdoors", "Party, Wall, Wall, Garage, , Adiabatic"
    )


def moved(text, seed):
    """Shifted, lifted and turned, with its objects in another order."""
    chance = random.Random(seed)
    east, north, up = chance.uniform(-500, 500), chance.uniform(-500, 500), chance.uniform(-30, 30)
    cos, sin = math.cos(angle := chance.uniform(0, math.tau)), math.sin(angle)
    entries = [one.strip().split(",") for one in re.sub("!.*", "", text).split(";") if one.strip()]
    for fields in (one for one in entries if one[0] == "BuildingSurface:Detailed"):
        for place in range(12, len(fields), 3):
            x, y, z = map(float, fields[place : place + 3])
            point = east + cos * x - sin * y, north + sin * x + cos * y, up + z
            fields[place : place + 3] = [f"{value:.4f}" for value in point]
    chance.shuffle(entries)
    return "".join(f"{','.join(fields)};\n" for fields in entries)


@pytest.mark.parametrize(
    "text",
    [
        *(BURIED, BANK, CELLAR, walkout("Ground"), house_and_garage()),
        BURIED.replace(",Ground,,", ",OtherSideCoefficients,Soil,")
        + "SurfaceProperty:OtherSideCoefficients,Soil,0,10;",
    ],
    ids=["cellar", "bank", "kiva", "walkout", "garage", "other side"],
)
@pytest.mark.slow
def test_the_loss_is_the_same_wherever_a_model_is_drawn(text, tmp_path):
    """No case has a compass, and at one indoor temperature the sun in the zones is left out."""
    losses = []
    for variant in (text, moved(text, f"1 {text}"), moved(text, f"2 {text}")):
        case = unsolved(tmp_path, variant).case
        losses.append(estimate(replace(case, solver=SolverOptions("coarse"))).annual.total)
    assert losses[1:] == pytest.approx([losses[0]] * 2, rel=0.01)


@pytest.mark.parametrize(("boundary", "above"), [("Ground", 0.0), ("Foundation", 0.2)])
def test_a_walkout_has_sides_that_step_with_its_walls(boundary, above, tmp_path):
    (foundation,) = unsolved(tmp_path, walkout(boundary)).tables["foundation"]
    walls = {
        one["height"]: one["depth"] for one in (foundation, *foundation["sides"]) if "height" in one
    }
    assert walls == pytest.approx({h: h - above for h in (0.3, 0.9, 1.5, 2.1, 2.4)})


def test_unlike_walls_are_sides(tmp_path):
    text = (
        BURIED.replace("wall 0,Wall,Cellar wall", "wall 0,Wall,Lined")
        + "Construction,Lined,Cast,Foam;"
    )
    (foundation,) = unsolved(tmp_path, text).tables["foundation"]
    (side,) = foundation["sides"]
    assert [layer["thickness"] for layer in side["construction"]["wall"]] == [0.08, 0.22]
    first, last = (foundation["outline"][(side["edges"][0] - n) % 4] for n in (0, 1))
    assert first[1] == last[1] < 0


@pytest.mark.parametrize(
    ("more", "weather", "base"),
    [
        ("", CHICAGO, {"water_table": 0.1022 * 201}),
        ("", GOLDEN, {"adiabatic_depth": 40}),
        ("Foundation:Kiva:Settings,,,,,,,,Autoselect,5;", CHICAGO, {"water_table": 0.1022 * 201}),
        ("Foundation:Kiva:Settings,,,,,,,,ZeroFlux,5;", CHICAGO, {"adiabatic_depth": 5}),
    ],
    ids=["low site", "high site", "unused depth", "zero flux"],
)
def test_kivas_soil_and_base(more, weather, base, tmp_path):
    """EnergyPlus gives the same results for a blank soil as for this one."""
    soil = unsolved(tmp_path, SLAB + more, weather).tables["soil"]
    soil.pop("groundwater", None)
    blank = {"conductivity": 0.864, "density": 1510, "specific_heat": 1260}
    assert soil == pytest.approx(blank | base, abs=0.01)


def test_kivas_fields(tmp_path):
    kiva = "Foundation:Kiva,Base,18,,,,,,Foam,0.3,1,,,0.2,0.5,Cellar wall;"
    text = re.sub("Foundation:Kiva,.*", kiva, SLAB)
    text = text.replace("TotalExposedPerimeter,40", "BySegment,,,No,Yes,Yes,Yes")
    text += "Foundation:Kiva:Settings,,,,0.5,0.8,10,6;SurfaceConvectionAlgorithm:Outside,TARP;"
    coupling, tables = derived(tmp_path, text, ground="kiva")
    (foundation,) = tables["foundation"]
    assert foundation["construction"]["blocks"][-1]["depth"] == [0.3, 0.38]
    (edge,) = foundation["unexposed_edges"]
    assert [foundation["outline"][(edge - n) % 4][1] for n in (0, 1)] == [8, 8]
    # EnergyPlus's wind at 10 m in a suburb is 0.717 of the station's.
    assert tables["climate"]["kiva"] == pytest.approx(
        {
            "absorptance": 0.5,
            "emissivity": 0.8,
            "wind_share": 0.717,
            "roughness_factor": 1.52,
            "convection": "tarp",
        },
        abs=0.001,
    )
    assert (tables["surface"]["wall_absorptance"], tables["solver"]["far_field"]) == (0.6, 6)
    assert not any("initial indoor air" in warning for warning in coupling.warnings)
    settled, _ = derived(tmp_path, text)
    assert any("initial indoor air" in warning for warning in settled.warnings)


def test_what_is_attached_and_not_followed_is_named(tmp_path):
    attached = {
        "MaterialProperty:PhaseChange Screed": "MaterialProperty:PhaseChange,Screed,0,0,0,20,9000;",
        "MovableInsulation": "SurfaceControl:MovableInsulation,Inside,Cellar floor,Foam,Always;",
        "LocalEnvironment Yard": "SurfaceProperty:LocalEnvironment,Yard,Cellar wall 1;",
        "Pipes": "ConstructionProperty:InternalHeatSource,Pipes,Cellar wall,1,1,1,0.15;",
        "Sensor flux": "EnergyManagementSystem:Sensor,flux,Cellar floor,"
        "Surface Inside Face Conduction Heat Transfer Rate;",
    }
    elsewhere = "MaterialProperty:PhaseChange,Wool,0,0,0,20,9000;"
    coupling, _ = derived(tmp_path, CELLAR + "\n".join([*attached.values(), elsewhere]))
    said = " ".join(warning for warning in coupling.warnings if "not followed" in warning)
    assert [title for title in attached if title not in said] == []
    assert "Wool" not in said


def _with_equipment(watts, radiant):
    return f"ElectricEquipment,Dryer,Room,Always,EquipmentLevel,{watts},,,0,{radiant},0;"


def test_only_a_gains_radiant_share_warms_the_floor_of_a_held_zone(tmp_path):
    held = models.header() + models.basement("Room") + "Schedule:Constant,Always,Any,1;"
    pasts = [
        np.mean(derived(tmp_path, held + more)[1]["room"][0]["temperature"])
        for more in ("", _with_equipment(2000, 0), _with_equipment(2000, 0.5))
    ]
    assert pasts[1] == pytest.approx(pasts[0], abs=0.01) and pasts[2] > pasts[0] + 1


def test_a_zone_that_the_model_overheats_is_named(tmp_path):
    text = (
        models.header() + models.basement("Room", heating=None) + "Schedule:Constant,Always,Any,1;"
    )
    mild, hot = (derived(tmp_path, text + _with_equipment(w, 0.2))[0] for w in (500, 40_000))
    assert "overheats" not in " ".join(mild.decisions)
    assert "overheats Room (90 °C)" in " ".join(hot.decisions)


def test_kivas_start_needs_a_real_date(tmp_path):
    with pytest.raises(InputError, match="day 40 of month 13"):
        derived(tmp_path, models.with_period(SLAB, "13,40,,12,31,"), ground="kiva")


def test_the_estimate_says_what_an_unheated_zones_temperature_is_worth(tmp_path):
    coupling, _ = derived(tmp_path, models.header() + models.basement(heating=None))
    said = re.search(r"No thermostat holds Basement.*? ([\d.]+) GJ", " ".join(coupling.estimate))
    years = (estimate(read_case(coupling.case, indoor=indoor)).annual.total for indoor in (21, 20))
    assert float(said[1]) == pytest.approx(next(years) - next(years), abs=0.1)


def test_the_command_says_what_to_expect_and_what_to_decide(cli, tmp_path):
    model = models.FAULTS / "kiva-defaults-cellar.idf"
    options = "--weather", CHICAGO, "--engine", "2d", "-o", tmp_path
    status, output, _ = cli("energyplus", model, *options, "--outputs", "none")
    expect, decide, record = re.split("For you to decide:|For the record:", output)
    ours, settled, kivas = (int(n.replace(",", "")) for n in re.findall(r"([\d,]+) kWh", expect))
    assert status == 0
    assert settled == pytest.approx(6008, rel=0.2) and ours > 1.25 * settled
    # That is Kiva's own first year.
    assert kivas == pytest.approx(6302, rel=0.15)
    again = cli("energyplus", tmp_path / "case.toml", model, "-o", tmp_path / "again")[1]
    held = estimate(read_case(tmp_path / "case.toml", ground="kiva")).annual.total
    said = re.search(r"Kiva's ground surface, if the rooms keep .*? ([\d.]+) GJ", again)[1]
    assert float(said) == pytest.approx(held, rel=0.03)
    assert "soil.water_table is not stated" in expect
    assert "--ground kiva" in decide and "96 m²" in record
    assert not re.search(r"Output:Variable,[^;]*basesimp", (tmp_path / "in.idf").read_text())
    for wrong, message in (
        (["--outputs", "weekly"], "use one of hourly, monthly, none"),
        (["--settle", "--energyplus", tmp_path], "neither EnergyPlus nor its folder"),
        (["--energyplus", tmp_path], "only with --settle"),
        (["--settle", "--engine", "basesimp"], "--settle needs the surfaces"),
    ):
        status, _, error = cli("energyplus", model, *options, *wrong)
        assert status == 2 and message in error
