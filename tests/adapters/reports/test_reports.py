import base64
import json
import re

import lxml.html
import numpy as np
import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.select import Select
from shapely import Polygon

from basesimp import SolverOptions
from basesimp.adapters import build_model, read_case, run
from basesimp.adapters.formats.units import SI
from basesimp.adapters.reports.scene import scene_of
from tests.helpers.browser import Chromium, needs_browser
from tests.helpers.support import BASEMENT, CHICAGO, DAY, EXAMPLES, FAULTS, case_of

MARKUP = "<script>document.title='x'</script> & $a^$"
EXAMPLE = EXAMPLES / "basement.toml"
COMMANDS = ["run", "rate --no-corner", "compare --engine=basesimp"]


@pytest.fixture
def page(cli, tmp_path, request):
    house = (EXAMPLES / "house.h2k").read_text(encoding="utf-8")
    for name in ("Maison d'essai é", "Cellar"):
        house = house.replace(name, f"<![CDATA[{MARKUP}]]>")
    (tmp_path / "a.h2k").write_text(house, encoding="utf-8")
    options = ("--weather", CHICAGO, "--engine", "2d", "--report", tmp_path / "a.html")
    command = getattr(request, "param", "run").split()
    assert cli(*command, tmp_path / "a.h2k", *options)[0] == 0
    return tmp_path / "a.html"


@pytest.mark.slow
def test_a_report_is_whole_and_names_stay_text(page):
    tree = lxml.html.parse(page).getroot()
    total = run(read_case(page.with_suffix(".h2k"), weather=CHICAGO, engine="2d")).annual.total
    assert tree.findtext(".//h1") == MARKUP
    assert len(tree.xpath("//script")) == 1
    assert not tree.xpath("//link | //*[@href]")
    assert {source[:5] for source in tree.xpath("//@src")} == {"data:"}
    text = tree.text_content()
    order = (
        f"{total:.1f} GJ",
        "rests on",
        "floor heating",
        "Insulation outside the wall",
        "Bhardwaj",
    )
    places = [text.index(part) for part in order]
    assert places[:4] == sorted(places[:4])


@pytest.mark.slow
@pytest.mark.parametrize("command", COMMANDS)
def test_inch_pound_throughout(cli, tmp_path, command):
    words = *command.split(), EXAMPLE, "--engine=2d", "--units=ip", "--report", tmp_path / "a.html"
    assert cli(*words)[0] == 0
    tree = lxml.html.parse(tmp_path / "a.html").getroot()
    tree.xpath("//script")[0].drop_tree()
    drawings = [
        lxml.html.fromstring(base64.b64decode(src.partition(",")[2]))
        for src in tree.xpath("//@src")
    ]
    text = " ".join(piece for own in (tree.body, *drawings) for piece in own.itertext())
    assert re.findall(r"\b(?:GJ|W|mm?|K)\b|°C|m²", text) == []
    assert "8.2 ft" in text


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    with Chromium(tmp_path_factory.mktemp("downloads")) as driver:
        driver.set_network_conditions(offline=True, latency=0, throughput=0)
        yield driver


@pytest.mark.parametrize("page", COMMANDS, indirect=True)
@pytest.mark.slow
@needs_browser
def test_in_a_browser_it_fits_turns_and_prints(browser, page):
    def needed_width(width, media=""):
        metrics = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False}
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": media})
        return browser.execute_script("return document.documentElement.scrollWidth")

    browser.get(page.as_uri())
    assert browser.title in (MARKUP, "Comparison")
    assert browser.execute_script("return [...document.images].every(i => i.naturalWidth > 0)")
    # Within its margins, A4 is 680 pixels wide, and Letter a little wider.
    assert [
        needed_width(360) <= 360,
        needed_width(680, "print") <= 680,
        needed_width(1400) <= 1400,
    ] == [True] * 3
    canvas, views = browser.find_element("tag name", "canvas"), set()
    browser.execute_script("arguments[0].scrollIntoView()", canvas)
    for action in (
        lambda: None,
        ActionChains(browser, 0).drag_and_drop_by_offset(canvas, 60, 20).perform,
        lambda: canvas.send_keys(Keys.ARROW_RIGHT),
        lambda: Select(browser.find_element("tag name", "select")).select_by_value("temperature"),
    ):
        action()
        views.add(browser.execute_script("return arguments[0].toDataURL()", canvas))
    assert len(views) == 4
    for width, height in ((8.27, 11.69), (8.5, 11)):
        paper = {"paperWidth": width, "paperHeight": height}
        printed = base64.b64decode(browser.execute_cdp_cmd("Page.printToPDF", paper)["data"])
        assert 3 <= len(re.findall(rb"/Type /Page\b", printed)) <= 14
    assert browser.get_log("browser") == []


@pytest.mark.parametrize("engine", ["2d", pytest.param("3d", marks=pytest.mark.slow), "field"])
def test_the_floors_colours_add_up_to_its_loss(engine):
    case = case_of(BASEMENT, engine=engine, solver=SolverOptions("coarse", time_step=DAY))
    model = build_model(case)
    scene, year = scene_of(case, model, 31.5 * DAY, SI), model.run().hourly
    areas = np.array([Polygon(tile).area for tile in scene["tiles"]])
    fluxes, temperatures = (np.array(scene[key], float) for key in ("flux", "temperature"))
    assert areas.sum() == pytest.approx(96)
    floor = year["T_floor"][24 * 24 : 39 * 24].mean()
    assert np.nansum(areas * fluxes) == pytest.approx(8 * 11.5 * 7.5 * (20 - floor), rel=0.1)
    np.testing.assert_allclose(temperatures, 20 - fluxes / 8, atol=0.01)


def test_a_name_in_another_script_is_drawn_or_gets_one_warning(cli, tmp_path, recwarn):
    case = FAULTS / "ratings" / "chinese-name.toml"
    status, _, said = cli("run", case, "--plot", tmp_path / "a.png")
    assert (status, recwarn.list) == (0, [])
    assert said in (
        "",
        "warning: no font on this machine can draw '地下室'; install one, or plot an .svg\n",
    )
    assert cli("run", case, "--plot", tmp_path / "a.svg")[2] == ""
    assert "地下室" in (tmp_path / "a.svg").read_text(encoding="utf-8")


def test_shape_factors_alone_get_a_report_without_a_drawing(cli, tmp_path):
    cli("convert", EXAMPLE, "-o", tmp_path / "a.bsm")
    assert cli("run", tmp_path / "a.bsm", "--report", tmp_path / "a.html")[0] == 0
    assert "No drawing" in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_compare(cli, tmp_path):
    systems = ("--system", "BCIN_1", "--system", "BCIB_4", "--report", tmp_path / "a.html")
    _, output, _ = cli("compare", EXAMPLE, *systems, "--json")
    first, second = (run(read_case(EXAMPLE, system=name)) for name in systems[1:4:2])
    savings = [case["saving_GJ"]["annual"] for case in json.loads(output)["cases"]]
    assert savings == pytest.approx([0, first.annual.total - second.annual.total])
    assert f"{savings[1]:.2f}" in (tmp_path / "a.html").read_text(encoding="utf-8")
    status, output, warnings = cli("compare", EXAMPLE, "--engine", "basesimp,2d")
    assert (status, output.split("\n\n")[0].count("basement.toml")) == (0, 2)
    assert "differ in engine" in warnings
    assert cli("compare", EXAMPLE)[0] == 2
