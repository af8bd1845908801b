"""The editor as `basesimp edit` serves it: its guards, and its page in a real browser."""

import json
import re
import socket
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import psutil
import pytest
from fmpy import simulate_fmu
from selenium.webdriver.common.keys import Keys

from basesimp.adapters import read_case, run
from basesimp.adapters.cli import main
from tests.helpers.browser import needs_browser
from tests.helpers.editor_in_browser import Browser, editing
from tests.helpers.support import DAY, YEAR

pytestmark = pytest.mark.slow
SOCKET = "_nicegui_ws/socket.io/?EIO=4&transport="
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "MDEyMzQ1Njc4OWFiY2RlZg==",
}


@pytest.fixture(scope="module")
def case(tmp_path_factory):
    path = tmp_path_factory.mktemp("house") / "my.toml"
    with pytest.raises(SystemExit, match="0"):
        main(["new", "basement", "-o", str(path)])
    return path


@pytest.fixture(scope="module")
def address(case):
    with editing(case.name, cwd=case.parent) as printed:
        yield urlsplit(printed)


def answer(address, path, headers):
    with closing(HTTPConnection(address.hostname, address.port, timeout=60)) as connection:
        connection.request("GET", path, headers=headers)
        return connection.getresponse().status


def test_it_listens_on_the_loopback_alone(address):
    (server,) = (one for one in psutil.Process().children() if "edit" in one.cmdline())
    listening = [tuple(one.laddr) for one in server.net_connections() if one.status == "LISTEN"]
    assert listening == [("127.0.0.1", address.port)]


def test_each_guard_refuses_at_each_door(address):
    assert re.fullmatch("/[0-9a-f]{32}/", address.path)
    own = {"Origin": f"http://{address.netloc}"}
    doors = [("", {}, 200), (f"{SOCKET}polling", {}, 200), (f"{SOCKET}websocket", UPGRADE, 101)]
    for path, headers, welcome in doors:
        assert answer(address, address.path + path, headers | own) == welcome
        for token in ("/", f"/{'0' * 32}/", f"{address.path[:-2]}/", "/%C3%A9/"):
            assert answer(address, token + path, headers | own) == 403
        for foreign in (
            {"Host": f"other.test:{address.port}"},
            {"Host": "other.test", "Origin": "http://other.test"},
            {"Origin": "http://other.test"},
            {"Origin": f"http://127.0.0.1:{address.port + 1}"},
            {"Origin": "null"},
        ):
            assert answer(address, address.path + path, headers | foreign) == 403


def test_a_port_that_is_taken(case, cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, error = cli("edit", case, "--no-browser", "--port", taken.getsockname()[1])
    assert status == 2 and "leave it out for a free port" in error


@needs_browser
def test_from_a_starter_to_an_fmu(case, address, tmp_path):
    starter = case.read_text(encoding="utf-8")
    with Browser(tmp_path) as page:
        page.get(address.geturl())
        page.until(lambda: page.picture("plan"))
        loss = add_insulation_by_keyboard(page)
        make_and_mend_an_error(page)

        page.press(Keys.CONTROL, "s")
        page.until(lambda: page.shown("state") == "Saved")
        saved = starter.replace("whole wall\n", "whole wall\nexterior_insulation = 2\n")
        assert case.read_text(encoding="utf-8") == saved
        assert loss == pytest.approx(run(read_case(case)).annual.total, abs=0.05)

        page.click("Run 3d")
        page.click("Cancel")
        page.until(lambda: page.shown("job") == "Cancelled.")
        page.click("Download the FMU")
        page.until((tmp_path / "my.fmu").exists)
        assert "fmpy simulate my.fmu" in page.until(lambda: page.shown("job"))
        meet_another_programs_change(page, case)

        fetched = page.execute_script("return performance.getEntriesByType('resource')")
        assert {urlsplit(one["name"]).netloc for one in fetched} == {address.netloc}
        assert page.execute_script("return document.documentElement.scrollWidth <= innerWidth")
        assert page.get_log("browser") == []
    assert list(case.parent.iterdir()) == [case]
    year = simulate_fmu(tmp_path / "my.fmu", stop_time=YEAR, output_interval=5 * DAY)
    assert year["E_total"][-1] / 1e9 == pytest.approx(loss, abs=0.06)


def loss_on(page):
    return float(page.shown("loss").split()[0])


def add_insulation_by_keyboard(page):
    before, picture = loss_on(page), page.picture("section")
    page.tab_to("Plan")
    page.press(Keys.ARROW_RIGHT)
    page.press(Keys.ARROW_RIGHT)
    page.press(Keys.ENTER)
    page.field("foundation.construction.wall")
    page.tab_to("foundation.construction.exterior_insulation.rsi")
    field = page.switch_to.active_element
    page.tab_to("Pin this variant")
    page.press(Keys.ENTER)
    page.until(lambda: page.shown("saving"))
    field.send_keys("2")
    page.until(lambda: page.picture("section") != picture)
    after = loss_on(page)
    assert after < 0.9 * before
    saving = re.match(r"Saves ([\d.]+) GJ", page.shown("saving"))
    assert float(saving[1]) == pytest.approx(before - after, abs=0.11)
    assert "exterior_insulation = 2" in page.find(".cm-content").text
    return after


def make_and_mend_an_error(page):
    page.until(lambda: "could be" in page.shown("range"))
    good = loss_on(page), page.picture("isotherms")
    page.click("Plan")
    page.field("foundation.depth").click()
    page.retype("-1")
    page.until(lambda: "depth is -1" in page.shown("error"))
    page.until(lambda: "depth is -1" in page.find('.q-field:has([name="foundation.depth"])').text)
    assert (loss_on(page), page.picture("isotherms")) == good
    # An error that follows a good change at once must not leave that one half shown.
    section = page.picture("section")
    page.retype("1")
    page.until(lambda: loss_on(page) != good[0])
    page.press("x")
    page.until(lambda: "'1x'" in page.shown("error") and "could be" in page.shown("range"))
    assert page.picture("section") != section
    page.retype("1.8")
    page.until(lambda: not page.shown("error") and loss_on(page) == good[0])


def meet_another_programs_change(page, case):
    page.find(".cm-content").click()
    page.press(Keys.CONTROL, Keys.END)
    page.press("# mine")
    page.until(lambda: page.shown("state") == "Not saved")
    name = "<b>Theirs</b>"
    theirs = case.read_text(encoding="utf-8").replace('"My basement"', json.dumps(name))
    case.write_text(theirs, encoding="utf-8")
    page.click("Save")
    page.click("Load it, and drop my changes")
    page.until(lambda: page.field("name").get_attribute("value") == name)
    assert case.read_text(encoding="utf-8") == theirs
