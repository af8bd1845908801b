"""Rerun the benchmarks: python benchmarks/run.py [NAME …]

Each rewrites its section of docs/performance.md. Without names, all of them run, which takes about
an hour on two cores. The exit status is 1 if a figure misses its target.
"""

import os
import platform
import sys
from importlib import import_module
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs" / "performance.md"
NAMES = (
    "correlations",
    "solvers",
    "store",
    "ranges",
    "editor",
    "rooms",
    "doe",
    "hosts",
    "weather",
    "buildings",
    "energyplus",
    "field",
    "batch",
    "sweep",
    "fit",
    "rating",
    "kiva",
    "hot2000",
    "hpxml",
)


def machine():
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    processor = models[0] if models else platform.processor()
    software = f"{platform.system()}, Python {platform.python_version()}"
    return f"{os.cpu_count()} cores of {processor}, {software}"


def write(title, section):
    """Put one section into the page, in the place of the old one or at the end."""
    head = [
        "# Performance",
        "",
        "Written by `python benchmarks/run.py`, which needs the `test` extra and a C compiler.",
        f"Measured on {machine()}.",
        "",
        "Times are the best of several runs. Each ratio's two parts come from the same run. The",
        "basement is 12 × 8 m, insulated inside (`BCIN_1`), in Chicago's weather. **K** is the",
        "time that Kiva adds to an hourly year of it in EnergyPlus 25.2.",
    ]
    old = PAGE.read_text(encoding="utf-8").rstrip().split("\n\n## ")[1:]
    sections = {text.partition("\n")[0]: text for text in old} | {title: section}
    PAGE.write_text("\n\n## ".join(["\n".join(head), *sections.values()]) + "\n", encoding="utf-8")


def main(names):
    if unknown := set(names) - set(NAMES):
        sys.exit(f"unknown: {', '.join(unknown)}; use {', '.join(NAMES)}")
    has_missed = False
    for name in names or NAMES:
        module = import_module(f"measure_{name}")
        title, _, method = module.__doc__.strip().partition("\n")
        lines = [title.rstrip("."), *method.splitlines(), ""]
        lines += ["| Measure | Result | Target | Detail |", "|---|--:|--:|---|"]
        for figure in module.figures():
            lines.append(figure.row)
            has_missed |= figure.misses
        print("\n##", "\n".join(lines), flush=True)
        write(lines[0], "\n".join(lines))
    sys.exit(has_missed)


if __name__ == "__main__":
    main(sys.argv[1:])
