"""Each field means what the Input Output Reference or EnergyPlus 25.2 makes of it, or is named."""

import re

import pytest

from basesimp.adapters import couple_energyplus_model
from basesimp.adapters.hosts.energyplus.deriving.tables import DerivedCase
from basesimp.adapters.hosts.energyplus.model.attachments import unfollowed
from basesimp.adapters.hosts.energyplus.model.contact import Contact
from basesimp.adapters.hosts.energyplus.model.idf_file import read_model
from basesimp.adapters.hosts.energyplus.notes import is_decision
from basesimp.adapters.validation.layouts import box
from tests.helpers import energyplus_models as models
from tests.helpers.support import CHICAGO

DAYS = "1, 1, , 1, 2, "
SLAB = models.slab_zones({"Room": box(0, 0, 10, 8)}, "Ground", 4, period=DAYS)
KUSUDA = "Site:GroundTemperature:Undisturbed:KusudaAchenbach"


def contact_of(folder, text):
    (folder / "model.idf").write_text(text, encoding="utf-8")
    return Contact.of(read_model(folder / "model.idf"))


def derived(folder, text):
    return DerivedCase.of(contact_of(folder, text), "model", CHICAGO, "2d")


def kiva_slab(fields=""):
    """`fields` follow the name of its Foundation:Kiva."""
    text = models.slab_zones({"Room": box(0, 0, 10, 8)}, "Foundation", 4, period=DAYS)
    return re.sub("Foundation:Kiva.*", "", text) + f"Foundation:Kiva,Kiva,{fields};"


def domain_cellar(zone="Basement", x=0.0, base=10, depth=2.5, insulation="No,,"):
    """A cellar 2.5 m high, with no header, in a ground domain of its own."""
    text = models.basement(zone, x=x)
    for kind in ("Floor", "Wall"):
        boundary = f"OtherSideConditionsModel, {zone} {kind}"
        text = text.replace(f"{kind}, {zone}, , Ground, ", f"{kind}, {zone}, , {boundary}")
        text += f"SurfaceProperty:OtherSideConditionsModel, {zone} {kind}, GroundCoupledSurface;"
    return f"""{text}{KUSUDA}, {zone} far, 1.8, 3200, 836, 10, 12, 17;
    Site:GroundDomain:Basement, {zone} soil, {base}, , , 1.8, 3200, 836, , , {KUSUDA}, {zone} far,
      , {zone} Floor, No, , , , {depth}, {zone} Wall, {insulation};"""


@pytest.mark.parametrize(
    ("fields", "condition", "base"),
    [
        ("", "Autoselect", {"water_table": 0.9}),
        (",,,,,,,,,,,0.2,1.5", "Autoselect", {"water_table": 2.4}),
        (",,,,,,,,,Foam,1.5", "Autoselect", {"water_table": 2.5}),
        (",,,,,,,,,,,0.2,1,,Concrete 200,0.3", "Autoselect", {"water_table": 2.4}),
        (",,,,,,,,,Foam,1.5", "GroundWater,2", {"water_table": 2}),
        (",,,,,,,,,,,0.2,1.5", "GroundWater,2", {"water_table": 2.4}),
        (",,,,,,,,,,,0.2,1.5", "ZeroFlux,2", {"adiabatic_depth": 2.4}),
    ],
)
def test_kivas_base_clears_the_foundation(fields, condition, base, tmp_path):
    """At a site 2 m above the sea. EnergyPlus prints these depths in its warnings."""
    text = kiva_slab(fields).replace("-6, 201;", "-6, 2, Yes;")
    found = derived(tmp_path, f"{text}Foundation:Kiva:Settings,,,,,,,,{condition};")
    assert base.items() <= found.tables["soil"].items()
    assert ("soil.water_table" in found.guessed) == (condition == "Autoselect")
    assert any("is lowered" in note for note in found.notes) == (base != {"water_table": 2})


@pytest.mark.parametrize(("base", "count"), [(10, 0), (5, 1)])
def test_a_second_domains_depth_is_named(base, count, tmp_path):
    found = derived(tmp_path, models.header() + domain_cellar("A") + domain_cellar("B", 30, base))
    assert found.tables["soil"]["water_table"] == 10
    assert sum("depth of Site:GroundDomain:Basement B soil" in w for w in found.warnings) == count


@pytest.mark.skipif(not models.CAN_RUN, reason="EnergyPlus needs libX11")
def test_transfer_functions_overrule_lists_and_groups_of_surfaces(tmp_path):
    """Under finite differences, EnergyPlus drops the correction and the loss is a quarter more."""
    kind = "SurfaceProperty:HeatTransferAlgorithm"
    choices = f"""{kind}:SurfaceList, Some, ConductionFiniteDifference, Room floor;
    {kind}:MultipleSurface, Floors, AllExteriorFloors, ConductionFiniteDifference;"""
    losses = []
    for text in (SLAB, SLAB + choices):
        (model := tmp_path / "model.idf").write_text(text.replace("Timestep, 4", "Timestep, 20"))
        coupling = couple_energyplus_model(model, CHICAGO, tmp_path / "out", engine="2d")
        losses.append(models.ground_loss(models.outputs(models.simulate(coupling.idf))).mean())
    assert losses[1] == pytest.approx(losses[0], rel=0.01)


def test_no_more_than_the_whole_perimeter_is_exposed(tmp_path):
    """EnergyPlus cuts 60 m down to the floor's 36 m, and gives the same loss for both."""
    whole, more = (derived(tmp_path, kiva_slab().replace("36.000", n)) for n in ("36", "60"))
    assert more.tables == whole.tables


def test_stated_perimeters_that_agree_only_in_sum_are_named(tmp_path):
    text = models.slab_zones({"A": box(0, 0, 10, 8), "B": box(10, 0, 20, 8)}, "Foundation")
    assert not any("not as stated" in note for note in derived(tmp_path, text).notes)
    notes = derived(tmp_path, text.replace("28.000", "20", 1).replace("28.000", "36")).notes
    assert any("A (28 m, not 20)" in note and "B (28 m, not 36)" in note for note in notes)


@pytest.mark.parametrize(
    "fields",
    [",,,,,,,,,Film,1", ",Film,0,1", ",,,,,,,,,,,0.2,0.5,Lined", ",,,,,,,,,,,,,,,,Film,1,0.3,0"],
    ids=["upright", "level", "footing wall", "custom block"],
)
def test_a_thin_sheet_in_kiva_keeps_its_resistance(fields, tmp_path):
    film = "Material,Film,Rough,0.001,0.0005,30,1000; Construction,Lined,Film,Concrete 200;"
    (foundation,) = derived(tmp_path, kiva_slab(fields) + film).tables["foundation"]
    block = foundation["construction"]["blocks"][-1]
    thickness = min(high - low for low, high in (block["x"], block["depth"]))
    assert thickness / block["conductivity"] == pytest.approx(2)


def test_a_block_without_a_depth_reaches_the_floor(tmp_path):
    text = models.header() + models.basement(boundary="Foundation")
    found = derived(tmp_path, text + "Foundation:Kiva,Kiva,,,,,,,,,,,,,,,,,Foam,,-0.05;")
    (block,) = found.tables["foundation"][0]["construction"]["blocks"]
    assert (block["x"], block["depth"]) == ([-0.3, -0.25], [-0.2, 2.3])
    assert any("EnergyPlus 25.2 leaves it out" in note for note in found.notes)


def test_a_domains_insulation_goes_on_below_the_wall(tmp_path):
    found = derived(tmp_path, models.header() + domain_cellar(insulation="Yes, Foam, 3.5"))
    skirt = found.tables["foundation"][0]["construction"]["vertical_skirt"]
    assert skirt["length"] == pytest.approx(3.5 - 2.5 - 0.1)


def test_the_c_factor_of_a_bare_wall_is_kept(tmp_path):
    """ASHRAE 90.1's C-1.14."""
    text = models.header() + models.basement().replace("Wall, Basement", "Rated, Basement")
    found = derived(tmp_path, text + "Construction:CfactorUndergroundWall, Rated, 6.473, 2.5;")
    built = found.case.foundations[0].construction
    rsi = built.wall_layers[0].resistance + built.insulation["exterior_insulation"].rsi
    assert 1 / rsi == pytest.approx(6.473, rel=0.01)


@pytest.mark.parametrize(
    ("material", "notes", "rsi"),
    [
        ("Material,Odd,Rough,0.02,0.1,500,1600", [], 0.2),
        ("Material:NoMass,Odd,Rough,0.2", ["Odd has no thickness, and is drawn 0.01 m thick"], 0.2),
        ("Material:AirGap,Odd,0.2", ["Odd has no thickness, and is drawn 0.01 m thick"], 0.2),
        (
            "Material,Odd,Rough,0.02,2000,500,1600",
            ["Odd is given a conductivity of only 500 W/mK"],
            0.02 / 500,
        ),
    ],
    ids=["plain", "no mass", "air gap", "conductor"],
)
@pytest.mark.parametrize("place", ["floor", "wall", "footing wall", "domain's slab"])
def test_a_layer_that_is_changed_gets_one_note(place, material, notes, rsi, tmp_path):
    cellar = models.header() + models.basement()
    domain = f"""SurfaceProperty:OtherSideConditionsModel, Under, GroundCoupledSurface;
    Site:GroundDomain:Slab, Soil, , , , , , , , , {KUSUDA}, Far, , Under, InGrade, Odd;"""
    text = {
        "floor": cellar.replace("Floor, Floor,", "Floor, Mixed,"),
        "wall": cellar.replace("Wall, Wall,", "Wall, Mixed,"),
        "footing wall": kiva_slab(",,,,,,,,,,,0.2,0.5,Mixed"),
        "domain's slab": SLAB.replace("Ground, ,", "OtherSideConditionsModel, Under,") + domain,
    }[place]
    found = derived(tmp_path, f"{text}{material}; Construction, Mixed, Odd, Concrete 100;")
    assert [note.split(": ")[1].rstrip(".") for note in found.notes if "Odd" in note] == notes
    built = found.case.foundations[0].construction
    if place == "footing wall":
        block = built.blocks[-1]
        assert (block.x[1] - block.x[0]) / block.conductivity == pytest.approx(rsi)
    else:
        layers = built.wall_layers if place == "wall" else built.floor_layers
        assert layers[-1].resistance == pytest.approx(rsi)


ON_GRADE = f"""{SLAB.replace("Ground, ,", "OtherSideConditionsModel, Under,")}
Site:GroundDomain:Slab, Soil, , , , , , , , , {KUSUDA}, Far, , Under, OnGrade, , Yes, Foam;"""
CELLAR = models.header() + models.basement()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ON_GRADE, "horizontal insulation of Soil is left out"),
        (models.header() + domain_cellar(depth=4), "lower than the 4 m of Basement soil"),
        (
            CELLAR.replace("Floor, Floor,", "Floor, Rated,")
            + "Construction:FfactorGroundFloor, Rated, 0.5, 88, 38;",
            "Rated is a bare slab",
        ),
        (
            CELLAR.replace("Wall, Wall,", "Wall, Rated,")
            + "Construction:CfactorUndergroundWall, Rated, 0.5, 1.5;",
            "as they are drawn, not by 1.5 m",
        ),
        (
            CELLAR.replace("Floor, Basement, , Ground", "Floor, Basement, , Foundation"),
            "insulation of Basement wall 0",
        ),
        (
            CELLAR.replace(
                "Wall, Basement, , Ground",
                "Wall, Basement, , GroundBasementPreprocessorAverageWall",
            ),
            "insulation of Basement wall 0",
        ),
    ],
    ids=["on grade", "deep domain", "F-factor", "C-factor", "Kiva floor", "preprocessor walls"],
)
def test_details_that_are_not_followed_want_a_decision(text, words, tmp_path):
    assert [is_decision(note) for note in derived(tmp_path, text).notes if words in note] == [True]


def test_a_plain_domain_wants_no_decision(tmp_path):
    notes = derived(tmp_path, models.header() + domain_cellar()).notes
    assert list(filter(is_decision, notes)) == []


@pytest.mark.parametrize(
    "attached",
    [
        "Generator:Photovoltaic, Mine, {surface};",
        "Generator:PVWatts, Mine, 5, 1000, Standard, FixedOpenRack, , Surface, , , {surface};",
        "SolarCollector:FlatPlate:Water, Mine, Panel, {surface};",
        "IndoorLivingWall, Mine, {surface};",
        "ExternalInterface:Actuator, Mine, {surface}, Surface, Construction State;",
        "ExternalInterface:FunctionalMockupUnitImport:To:Actuator, Mine, {surface}, Surface;",
        "ExternalInterface:FunctionalMockupUnitExport:To:Actuator, Mine, {surface}, Surface;",
        "EnergyManagementSystem:Actuator, Mine, {material}, Material;",
        "EnergyManagementSystem:Sensor, Mine, {surface}, Surface Heat Storage Rate;",
        "ExternalInterface:FunctionalMockupUnitImport:From:Variable, {surface}, {flux}, a.fmu;",
        "ExternalInterface:FunctionalMockupUnitExport:From:Variable, {surface}, {flux}, q;",
    ],
    ids=lambda text: text.split(",")[0],
)
def test_an_object_is_named_only_on_a_coupled_surface(attached, tmp_path):
    flux = "Surface Inside Face Conduction Heat Transfer Rate"
    for surface, material, count in (
        ("Basement wall 0", "Foam", 1),
        ("Basement ceiling", "Boards", 0),
    ):
        text = CELLAR + attached.format(surface=surface, material=material, flux=flux)
        contact = contact_of(tmp_path, text)
        warnings = unfollowed(contact.document, contact.zones["Basement"])
        assert [attached.split(",")[0] in warning for warning in warnings] == [True] * count


def test_a_domains_blank_fields_are_named_too(tmp_path):
    """The reference gives each a default, such as soil with 30 % of water."""
    contact = contact_of(tmp_path, models.header() + domain_cellar())
    said = " ".join(unfollowed(contact.document, contact.zones["Basement"]))
    fields = ("aspect ratio", "perimeter offset", "moisture", "evapotranspiration")
    assert [field for field in fields if field not in said] == []
