"""Scripts for a real OpenModelica. Benchmarks use them too."""

import json
import re
import shutil
from pathlib import Path

import numpy as np

from tests.helpers.support import execute

IS_INSTALLED = shutil.which("omc") is not None
ABSENT = "omc is not on the PATH; OpenModelica comes from conda-forge, as omcompiler"


def literal(text):
    return json.dumps(str(text), ensure_ascii=False)


def omc(folder, *commands):
    """All that OpenModelica prints for the commands, with its messages."""
    script = "".join(f"{command};\ngetErrorString();\n" for command in commands)
    Path(folder, "script.mos").write_text(script, encoding="utf-8")
    return execute("omc", "script.mos", cwd=folder)


def simulate(model, variables, **options):
    """The command. Its results go into a CSV file for `results`."""
    settings = {"outputFormat": "csv", "variableFilter": "|".join(variables)} | options
    words = (f"{k}={literal(v) if isinstance(v, str) else v}" for k, v in settings.items())
    return f"simulate({model}, {', '.join(words)})"


def results(folder, model):
    """By variable. Of two rows at one time, which an event gives, the later is kept."""
    path = Path(folder, f"{model}_res.csv")
    names = re.findall(r'"([^"]*)"', path.read_text(encoding="utf-8").partition("\n")[0])
    rows = np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2)
    rows = rows[np.append(np.diff(rows[:, 0]) > 0, True)]
    return dict(zip(names, rows.T, strict=True))
