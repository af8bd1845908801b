"""The editor.

Each is the time from a keystroke in a form until Chromium has loaded the new picture, with the
store off. The case is a starter, and the change is to the width of insulation under its floor.
The figure is the median of nine changes.
"""

import statistics

from measuring import Figure, kiva_adds, scratch

from basesimp.adapters import write_starter
from tests.helpers.browser import CHROMIUM, DRIVER
from tests.helpers.editor_in_browser import Browser, editing

_SHEET = "foundation.construction.below_floor_insulation"
# The page keeps the time itself, so that the driver's own delays do not count.
_CHANGE = """
const [field, value, done] = arguments, start = performance.now();
const loaded = (name) => new Promise((resolve) => {
  const image = document.querySelector(`img[data-shows=${name}]`);
  image.addEventListener("load", () => resolve((performance.now() - start) / 1000), {once: true});
});
const range = document.querySelector("[data-shows=range]");
const rest = (times) =>
  range.innerText.includes("could") ? done(times) : setTimeout(rest, 20, times);
Promise.all([loaded("isotherms"), loaded("section")]).then(rest);
field.value = value;
field.dispatchEvent(new Event("input", {bubbles: true}));
"""


def figures():
    if not (CHROMIUM and DRIVER):
        yield Figure("Not run", None, detail="Chromium and chromedriver are not installed")
        return
    unit, folder = kiva_adds(), scratch()
    with Browser(folder) as page:
        for kind in ("basement", "slab", "walkout"):
            with editing(write_starter(kind, folder / f"{kind}.toml")) as address:
                page.get(address)
                page.until(lambda: page.picture("plan"))
                page.click("Construction")
                page.execute_async_script(_CHANGE, page.field(f"{_SHEET}.rsi"), 2)
                width = page.field(f"{_SHEET}.width")
                times = [page.execute_async_script(_CHANGE, width, n / 10) for n in range(3, 12)]
            first, last = ([pick(pair) for pair in times] for pick in (min, max))
            yield _figure(f"A {kind}: its new isotherms", first, unit, 0.5)
            yield _figure(f"A {kind}: its new section too", last, unit, None)


def _figure(title, times, unit, target):
    median = statistics.median(times)
    return Figure(title, median / unit, "K", target, f"{median:.2f} s, at worst {max(times):.2f} s")
