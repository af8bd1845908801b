"""`basesimp edit` as a user starts it, and a real browser on its page."""

import os
import signal
import subprocess
from contextlib import contextmanager

from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

from tests.helpers.browser import Chromium
from tests.helpers.support import BASESIMP

LAPTOP = (1366, 768)
_PATIENCE = 120


@contextmanager
def editing(case, *options, **settings):
    """The address that the command prints. Ctrl+C must end it without a complaint."""
    command = [BASESIMP, "edit", case, "--no-browser", *options]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    # Under this name, NiceGUI takes itself to be run by its own test plugin.
    names = {name: value for name, value in os.environ.items() if name != "PYTEST_CURRENT_TEST"}
    with subprocess.Popen(command, env=names, **pipes, **settings) as process:
        try:
            address = process.stdout.readline().strip()
            assert address, process.stderr.read()
            yield address
            process.send_signal(signal.SIGINT)
            messages = process.communicate(timeout=_PATIENCE)[1]
            assert process.returncode == 0 and "Traceback" not in messages, messages
        finally:
            process.kill()


class Browser(Chromium):
    """With a laptop's screen, and what a user does on the editor's page."""

    def __init__(self, folder):
        super().__init__(folder)
        screen = {"width": LAPTOP[0], "height": LAPTOP[1], "deviceScaleFactor": 1, "mobile": False}
        self.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)

    def until(self, condition):
        ignored = [StaleElementReferenceException]
        return WebDriverWait(self, _PATIENCE, 0.05, ignored).until(lambda _: condition())

    def find(self, selector):
        return self.until(lambda: self.find_element(By.CSS_SELECTOR, selector))

    def shown(self, name):
        return self.find(f"[data-shows={name}]").text

    def picture(self, name):
        return self.find(f"img[data-shows={name}]").get_attribute("src")

    def field(self, key):
        return self.find(f'input[name="{key}"]')

    def press(self, *keys):
        """On whatever has the focus."""
        self.switch_to.active_element.send_keys(*keys)

    def tab_to(self, name):
        """Press Tab until the focus is on the field with this key, or the thing with this text."""
        describe = (
            "const one = document.activeElement;"
            "return [one.name || one.innerText.trim(), one.matches('.cm-content')]"
        )
        for _ in range(80):
            found, is_in_text = self.execute_script(describe)
            if found == name:
                return
            keys = [Keys.ESCAPE, Keys.TAB] if is_in_text else [Keys.TAB]
            webdriver.ActionChains(self, duration=0).send_keys(*keys).perform()
        raise AssertionError(f"Tab never reaches {name}")

    def retype(self, text):
        self.press(Keys.CONTROL, "a")
        self.press(Keys.BACKSPACE, text)

    def click(self, text):
        path = f"//*[self::button or @role='tab'][.//*[text()='{text}']]"
        self.until(lambda: next(filter(_is_seen, self.find_elements(By.XPATH, path)), None)).click()


def _is_seen(element):
    return element.is_displayed()
