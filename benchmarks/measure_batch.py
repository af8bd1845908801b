"""A housing stock.

The files are links to 45 real HOT2000 houses of about 90 kB, and to 20 HPXML samples of about
20 kB. The bare parsing is lxml's, of whole files, in the same pool of processes. The batch
uses lxml too, and stops at the end of a HOT2000 house. Reading alone gives the tables of a
case, with no checks and no loss. Memory is that of a run with `--jobs 1`.
"""

from itertools import cycle
from pathlib import Path

from lxml import etree
from measuring import NO_DATA, Figure, in_new_process, in_turns, reference_data, scratch

from basesimp.adapters import Overrides, batch
from basesimp.adapters.formats.case_file import read_document
from basesimp.adapters.studies.parallel import parallel_map

MEMORY = """
from basesimp.adapters import Overrides, batch
batch([{folder!r}], "out.csv", Overrides(weather={weather!r}), jobs=1)
print(peak())
"""


def parse(path):
    return len(etree.parse(path).getroot())


def read(path):
    return len(read_document(Path(path), Overrides()))


def stock(houses, count):
    folder = scratch()
    for number, house in zip(range(count), cycle(houses)):
        (folder / f"{number:04}{house.suffix}").symlink_to(house)
    return folder


def figures():
    if not (data := reference_data()):
        yield NO_DATA
        return
    weather = next(data.glob("weather/*.epw"))
    yield from _figures("`.h2k`", sorted(data.glob("hot2000/london/*")), weather)
    homes = [path for path in sorted(data.glob("hpxml/*.xml")) if "ambient" not in path.name]
    yield from _figures("HPXML", homes, weather)


def _figures(kind, houses, weather):
    small, large = stock(houses, 500), stock(houses, 5000)
    files = sorted(map(str, large.iterdir()))
    bare, reading, ours = in_turns(
        lambda: sum(parallel_map(parse, files)),
        lambda: sum(parallel_map(read, files)),
        lambda: batch([large], scratch() / "out.csv", Overrides(weather=weather)),
        repeats=3,
    )
    yield Figure(f"5,000 {kind} files, over parsing them", ours / bare, "×", 2, f"{ours:.1f} s")
    yield Figure(
        "The same, reading alone", reading / bare, "×", detail=f"parsing takes {bare:.2f} s"
    )
    (few,), (many,) = (
        in_new_process(MEMORY.format(folder=str(folder), weather=str(weather)))
        for folder in (small, large)
    )
    yield Figure(
        f"Peak memory at 5,000 {kind} files, over that at 500",
        many / few,
        "×",
        1.05,
        f"{many:.0f} MB",
    )
