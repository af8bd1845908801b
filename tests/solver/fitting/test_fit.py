import json
import shlex
import shutil
from dataclasses import astuple, replace

import numpy as np
import pytest

from basesimp import InputError, builtin_systems, shape_factors
from basesimp.adapters import export, fit, read_case, read_systems, run
from basesimp.solver.fitting.regression import Errors, fitted_system
from basesimp.solver.fitting.sweep import FitDesign
from tests.helpers import paper_trial
from tests.helpers.support import BASEMENT, EXAMPLES, SLAB, case_of, running

CASE = EXAMPLES / "basement.toml"


def test_the_six_error_measures():
    errors = Errors.between(np.array([13.0, 16.0]), np.array([10.0, 20.0]))
    assert astuple(errors) == pytest.approx((3.5, 4, 12.5**0.5, 0.25, 0.3, 0.065**0.5))


def test_the_regression_finds_nrcans_correlation_again():
    system, at = builtin_systems()["BCEN_2"], FitDesign.of(case_of(), {}).points(400)
    exact = np.array(astuple(shape_factors(system, **vars(at))))
    found = fitted_system(builtin_systems()["BCIN_1"], at, exact.T)
    assert found.corner_placement == system.corner_placement
    np.testing.assert_allclose(astuple(shape_factors(found, **vars(at))), exact, rtol=0.02)


@pytest.mark.slow
def test_a_new_row_works_at_once(cli, tmp_path):
    table, quick = tmp_path / "mine.csv", ("--points", 150, "--jobs", 1)
    assert cli("fit", EXAMPLES / "slab.toml", "--name", "OLD", "-o", table, *quick)[0] == 0
    before = read_systems(table)["OLD"].coefficients
    status, output, _ = cli(
        "fit", CASE, "--name", "NEW", "-o", table, "--range=rsi=2:4", *quick, "--json"
    )
    assert (status, json.loads(output)["good"]) == (0, True)
    assert (tmp_path / "mine-NEW.png").read_bytes().startswith(b"\x89PNG")
    assert read_systems(table)["OLD"].coefficients == before
    case = read_case(CASE, system="NEW", systems=table)
    result = run(case)
    assert result.annual.total == pytest.approx(
        run(read_case(CASE, engine="2d")).annual.total, 0.03
    )
    for runtime in ["python", *["native"] * bool(shutil.which("cc"))]:
        with running(export(case, tmp_path / "a.fmu", runtime=runtime).path) as instance:
            assert instance["Q_total"] == pytest.approx(result.hourly["Q_total"][-1])
    thick = replace(case, foundations=(replace(case.foundations[0], rsi=5.0),))
    assert "rsi 5 is outside 2–4" in run(thick).warnings[0]


@pytest.mark.slow
def test_results_do_not_depend_on_jobs_or_the_scheduler(scheduler):
    ways = ({"jobs": 1}, {"jobs": 2}, {"scheduler": scheduler})
    first, *others = (fit(case_of(), "A", points=100, **way).system.coefficients for way in ways)
    assert others == [first, first]


@pytest.mark.slow
def test_a_poor_fit_does_not_pass_as_good(cli, tmp_path):
    wide = (
        "--range=soil_conductivity=0.02:15",
        "--range=width=1:200",
        "--range=water_table=2.5:300",
    )
    command = ("fit", CASE, "--name", "WIDE", "-o", tmp_path / "a.csv", "--points", 100, *wide)
    status, _, message = cli(*command)
    assert (status, (tmp_path / "a.csv").exists()) == (1, False)
    assert "the fit is poor" in message
    assert cli(*command, "--keep-poor")[0] == 1
    assert read_systems(tmp_path / "a.csv")["WIDE"].note.startswith("poor fit")
    assert "poor fit" in cli("run", CASE, "--system=WIDE", "--systems", tmp_path / "a.csv")[2]


@pytest.mark.parametrize(
    ("foundations", "name", "ranges", "message"),
    [
        ([BASEMENT], "BCIN_1", {}, "one of NRCan's"),
        ([BASEMENT], "=A", {}, "start with a letter"),
        ([BASEMENT, SLAB], "A", {}, "exactly one foundation"),
        ([BASEMENT], "A", {"dept": (1, 2)}, "did you mean 'depth'"),
        ([BASEMENT], "A", {"rsi": (0.5, 2)}, "rsi must start at 1.5"),
        ([BASEMENT], "A", {"depth": (1, 3)}, "height must reach 3.1"),
        ([BASEMENT], "A", {"width": (9, 6)}, "the top of width is 6"),
        ([BASEMENT], "A", {"width": (0.1, 0.3)}, "at height .* leaves no room"),
    ],
)
def test_errors(foundations, name, ranges, message):
    with pytest.raises(InputError, match=message):
        fit(case_of(*foundations), name, ranges=ranges, jobs=1)


@pytest.mark.slow
def test_a_shipped_system_regenerates_from_its_case(cli, tmp_path, monkeypatch):
    """The paper's test, below, sets all three beside the solver."""
    name = "FPSS_1"
    text = (EXAMPLES / "systems" / f"{name}.toml").read_text(encoding="utf-8")
    (tmp_path / f"{name}.toml").write_text(text, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    assert cli(*shlex.split(text.splitlines()[0])[2:], "--jobs", 1)[0] == 0
    fresh, shipped = read_systems("fitted.csv")[name], builtin_systems()[name]
    assert (fresh.layout, fresh.ranges) == (shipped.layout, shipped.ranges)
    at = vars(FitDesign.of(read_case(f"{name}.toml"), {"rsi": shipped.ranges["rsi"]}).points(50))
    factors = [astuple(shape_factors(system, **at)) for system in (fresh, shipped)]
    np.testing.assert_allclose(*factors, rtol=0.005)


@pytest.mark.slow
def test_the_papers_own_test():
    constructions = paper_trial.shipped() | paper_trial.refitted(points=300)
    errors = paper_trial.load_errors(constructions)
    assert errors.size == 228
    assert errors.mean() <= 0.55
    assert errors.max() <= 3.4
    thicker, moved = paper_trial.saving_errors(constructions)
    assert thicker <= 0.8
    assert moved <= 1.1
