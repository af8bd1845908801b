import json
from dataclasses import replace

import numpy as np
import pytest

from basesimp import (
    Construction,
    FloorInsulation,
    Foundation,
    InputError,
    Insulation,
    Soil,
    SolverOptions,
    WallInsulation,
)
from basesimp.adapters import rate, run
from basesimp.adapters.reports.rating_text import energyplus_objects
from basesimp.year import monthly_sums
from tests.helpers import energyplus_models as models
from tests.helpers.support import BARE, BASEMENT, EXAMPLES, SIZE, SLAB, case_of

PLAIN_SLAB = Foundation(system="SCN_1", length=12.0, width=8.0)


def rated(foundation, corner=False, **settings):
    return rate(case_of(foundation, **settings), corner=corner).foundations[0]


def slab(**pieces):
    built = Construction(wall="none", slab_above_grade=0.1, **pieces)
    return Foundation(construction=built, length=12.0, width=8.0)


def test_the_conventions_differ_by_the_lengths_between_them():
    one = rated(slab(below_floor_insulation=FloorInsulation(2.0)))
    assert one.psi - one.psi_outside == pytest.approx(0.15 * one.u_value + 0.15 / 3.17)
    one = rated(BASEMENT)
    assert one.psi - one.psi_outside == pytest.approx(0.25 * one.u_value + 0.1 * one.wall_u_value)
    assert (one.area, one.perimeter) == pytest.approx((11.5 * 7.5, 38))
    walls = one.perimeter * (2.0 * one.wall_u_value + one.psi)
    assert one.steady == pytest.approx(one.area * one.u_value + walls)


def test_covering_a_bare_edge_lowers_psi_and_warms_the_corner():
    sheet = FloorInsulation(2.0)
    bare, covered = (
        rated(slab(below_floor_insulation=sheet, thermal_break=edge), corner=True)
        for edge in (None, Insulation(2.0))
    )
    assert covered.psi < bare.psi / 2
    assert 0 < bare.f_rsi_corner < bare.f_rsi < covered.f_rsi < 1
    assert bare.f_rsi_corner < covered.f_rsi_corner < covered.f_rsi


def test_a_bare_wall_high_above_grade_has_the_1d_surface_temperature():
    tall = replace(BARE, height=4.0, depth=1.0)
    assert rated(tall).f_rsi == pytest.approx(1 - 0.25 / (0.25 + 0.2 / 1.73 + 0.04), abs=0.01)


def test_a_flush_slab_has_the_periodic_figures_of_the_formulas():
    built = Construction(wall="none", floor="soil", slab_above_grade=0.0)
    one = rated(Foundation(construction=built, length=12.0, width=8.0), soil=Soil(2.0))
    for key in ("u_value", "steady", "periodic_external"):
        assert getattr(one, key) == pytest.approx(getattr(one.iso13370, key), rel=0.15)
    assert one.lag_months == pytest.approx(one.iso13370.lag_months, abs=0.25)


def test_a_lined_basement_has_a_coldest_spot_that_the_grid_does_not_move():
    normal, fine = (rated(BASEMENT, solver=SolverOptions(name)) for name in ("normal", "fine"))
    assert normal.f_rsi == pytest.approx(fine.f_rsi, abs=0.01)
    assert normal.psi == pytest.approx(fine.psi, abs=0.005)


def test_under_much_insulation_the_wall_formula_is_what_is_off():
    built = Construction(wall="concrete", interior_insulation=WallInsulation(80.0))
    one = rated(Foundation(construction=built, **SIZE))
    assert 0.85 < one.wall_u_value * 80 < 1
    assert one.iso13370.wall_u_value * 80 < 0.75


@pytest.mark.skipif(not models.CAN_RUN, reason="EnergyPlus needs libX11")
@pytest.mark.parametrize("foundation", [PLAIN_SLAB, SLAB], ids=["bare", "insulated"])
def test_energyplus_loses_the_same_over_the_monthly_ground(foundation, tmp_path):
    case = case_of(foundation, engine="2d")
    rating = rate(case, corner=False)
    idf = models.slab_zones({"Room": [(0, 0), (12, 0), (12, 8), (0, 8)]}, "Ground", steps=2)
    idf = idf.replace("Setback, Never", "Steady, Steady").replace(
        "Floor, Floor,", "Floor, basesimp floor,"
    )
    idf = "\n".join(line for line in idf.splitlines() if not line.startswith("Site:GroundTemp"))
    idf += "\n" + energyplus_objects(rating.foundations[0], rating.junctions[0])
    idf += "SurfaceProperty:ConvectionCoefficients, Room floor, Inside, Value, 8;\n"
    idf += (
        "Output:Variable, Room floor, Surface Inside Face Conduction Heat Transfer Energy, Hourly;"
    )
    (tmp_path / "in.idf").write_text(idf)
    series = models.outputs(models.simulate(tmp_path / "in.idf"))
    lost = -monthly_sums(
        series["ROOM FLOOR", "SURFACE INSIDE FACE CONDUCTION HEAT TRANSFER ENERGY"]
    )
    expected = 1e9 * run(case).monthly.total
    np.testing.assert_allclose(lost, expected, atol=0.03 * expected.max())


def test_the_command_in_both_units(cli):
    case = EXAMPLES / "slab.toml"
    (si,) = json.loads(cli("rate", case, "--json", "--units=ip", "--no-corner")[1])["foundations"]
    assert si.keys() >= {"f_factor", "psi", "psi_outside", "u_value", "wall_u_value", "f_rsi"}
    shown = cli("rate", case, "--units=ip", "--no-corner")[1]
    assert f"{si['f_factor'] / 1.730735:.3f}" in shown
    assert f"{si['iso13370']['u_value'] / 5.678263:.4f}" in shown
    assert "Site:GroundTemperature:BuildingSurface" in shown
    year = json.loads(cli("run", case, "--json")[1])
    for command in (["run", case], ["compare", case, case]):
        shown = cli(*command, "--units", "ip")[1]
        assert f"{year['annual_GJ']['total'] / 1.055056:.2f}" in shown
        assert f"{year['peak_W'] * 3.412142:,.0f}" in shown
    assert "use one of si, ip" in cli("run", case, "--units", "metric")[2]


def test_a_floor_without_an_edge_is_not_rated():
    core = replace(PLAIN_SLAB, exposed_perimeter=0)
    assert "no exposed edge" in "".join(rate(case_of(core, SLAB), corner=False).warnings)
    with pytest.raises(InputError, match="no foundation has an exposed edge"):
        rate(case_of(core))
