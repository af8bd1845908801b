"""What a notebook shows of our objects, in a real kernel where that matters."""

import re
from dataclasses import replace

import nbformat
import numpy as np
import pytest
from lxml import html
from matplotlib.figure import Figure
from nbclient import NotebookClient

from basesimp import Foundation, Period
from basesimp.adapters import build_model, compare, plot, rate, read_case, run, with_values
from tests.helpers.support import AWKWARD_NAME, BASEMENT, EXAMPLES, ROOT, case_of


def cells_of(subject):
    rows = html.fromstring(subject._repr_html_()).iter("tr")
    return {first: rest for first, *rest in ([cell.text or "" for cell in row] for row in rows)}


def outputs_of(notebook, folder, on_message=lambda message: None):
    class Client(NotebookClient):
        def process_message(self, message, *rest):
            on_message(message)
            return super().process_message(message, *rest)

    Client(notebook, resources={"metadata": {"path": folder}}, timeout=300).execute()
    return [output for cell in notebook.cells for output in cell.get("outputs", ())]


def test_reprs_are_short_and_users_text_stays_text():
    case = case_of(replace(BASEMENT, name=AWKWARD_NAME), name=AWKWARD_NAME, indoor=[20.0] * 8760)
    result = run(replace(case, period=Period(years=2)))
    comparison = compare([case, with_values(case, {"foundation.rsi": 4})])
    for subject in (case, result, comparison, rate(case, corner=False)):
        assert len(repr(subject)) < 140
        page = html.fromstring(subject._repr_html_())
        assert not page.findall(".//b")
        assert "<b>&" in page.text_content()
    assert max(map(len, map(repr, (result.period, *comparison.alternatives)))) < 140
    assert f"{result.annual.total:.2f} GJ" in repr(result)
    assert cells_of(result)["Year"][-1] == f"{result.annual.total:.2f}"


def test_a_case_shows_what_it_states_under_the_paths_of_with_values():
    cells = cells_of(read_case(EXAMPLES / "house_and_garage.toml"))
    assert cells["foundation.1.depth"] == ["2", "m"]
    assert cells["room.2.name"] == ["garage", ""]
    many = case_of(*[Foundation(system="SCN_1", length=9, width=9)] * 100)
    assert len(cells_of(many)) < 70
    assert "100 foundations" in repr(many)


def test_the_hours_as_a_table():
    result = run(read_case(EXAMPLES / "basement.toml"))
    frame = result.to_frame()
    assert (frame.index.name, list(frame)) == ("time", list(result.hourly))
    assert [str(frame.index[n]) for n in (0, -1)] == ["2001-01-01 01:00:00", "2002-01-01 00:00:00"]
    february = frame.Q_total["2001-02-01 01:00":"2001-03-01 00:00"].sum() * 3600e-9
    assert february == pytest.approx(result.monthly.total[1], rel=1e-3)
    frame.iloc[:, :] = 0.0
    assert result.peak > 0


def test_the_hours_of_a_period_as_a_table():
    result = run(read_case(EXAMPLES / "northgate.toml"))
    frame = result.to_frame()
    assert np.array_equal(frame.index.to_numpy(), result.period.dates)
    assert len(frame.loc["2012"]) == 366 * 24
    assert len(run(case_of(period=Period(years=3))).to_frame()) == 3 * 8760


def test_plot_returns_its_figure_where_no_file_is_named(tmp_path):
    case = case_of(name="$x_$")
    figure = plot(case, build_model(case))
    assert isinstance(figure, Figure)
    assert figure._repr_png_().startswith(b"\x89PNG")
    assert plot(case, build_model(case), tmp_path / "a.svg") == tmp_path / "a.svg"


@pytest.mark.slow
def test_only_a_long_solve_shows_progress_and_the_bar_goes_away(tmp_path, monkeypatch):
    monkeypatch.setenv("BASESIMP_CACHE", "off")
    code = (
        "from basesimp.adapters import read_case, run, notebook\n"
        f"case = read_case({str(EXAMPLES / 'basement.toml')!r}, engine='2d')\n"
        "notebook._QUIET_TIME = {}\n_ = run(case)"
    )
    for quiet_time, has_bar in ((0, True), (1000, False)):
        notebook, messages = nbformat.v4.new_notebook(), []
        notebook.cells = [nbformat.v4.new_code_cell(code.format(quiet_time))]
        outputs = outputs_of(notebook, tmp_path, messages.append)
        assert ("<progress" in str([one["content"] for one in messages])) == has_bar
        assert len(outputs) == has_bar
        assert "<progress" not in str(outputs)


@pytest.mark.slow
def test_the_example_notebook(tmp_path):
    notebook = nbformat.read(EXAMPLES / "sweep.ipynb", 4)
    code = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    assert sum(len(source.splitlines()) for source in code) < 25
    for name in re.findall(r'read_case\("(.*?)"', "".join(code)):
        (tmp_path / name).write_bytes((ROOT / "examples" / name).read_bytes())
    outputs = outputs_of(notebook, tmp_path)
    assert any("image/png" in output.get("data", {}) for output in outputs)
    best = read_case(tmp_path / "best.toml")
    assert (best.soil.conductivity, best.foundations[0].rsi) == (0.85, 5)
    assert (tmp_path / "best.fmu").stat().st_size
