"""Programs that were written against a release keep working.

Each line of interface.txt names one thing, and then its parts. Add to it with each new name, and
never change or take out a part.
"""

import inspect
import json
from functools import cached_property

import fmpy
import pytest
import typer.main

import basesimp
import basesimp.adapters
from basesimp.adapters.cli import app
from basesimp.fmu.variables import TABLE
from tests.helpers.support import EXAMPLES, FILES

BASEMENT, ROOMS = EXAMPLES / "basement.toml", EXAMPLES / "house_and_garage.toml"
HEATED = """
engine = "2d"
[foundation]
length = 12
width = 8
system = "SCN_1"
floor_heating = { flux = 10 }
[climate]
air = 10
"""
FIELD = """
engine = "field"
[foundation]
length = 12
width = 8
system = "SCN_1"
[solver]
resolution = "coarse"
time_step = 86400
probes = [{ name = "pipe", x = 2, depth = 1 }]
[climate]
air = 10
"""


def promised(*kinds):
    lines = (FILES / "interface.txt").read_text(encoding="utf-8").splitlines()
    return {
        f"{kind} {name}": set(parts)
        for kind, name, *parts in map(str.split, lines)
        if kind in kinds
    }


def arguments(function):
    """`name@place=default`, with no place for an argument that is only a keyword."""
    for place, (name, given) in enumerate(inspect.signature(function).parameters.items()):
        position = "" if given.kind is given.KEYWORD_ONLY else f"@{place}"
        if given.default is given.empty:
            yield name + position
        else:
            yield f"{name}{position}={given.default!r}".replace(" ", "")


def python_names():
    for module in (basesimp, basesimp.adapters):
        for name in module.__all__:
            found, title = getattr(module, name), f"python {module.__name__}.{name}"
            if found is basesimp.InputError:
                yield title, [base.__name__ for base in found.__bases__]
                continue
            yield title, arguments(found)
            for member in dir(found) if inspect.isclass(found) else ():
                if member.startswith("_"):
                    continue
                if isinstance(value := getattr(found, member), property | cached_property):
                    yield f"{title}.{member}", []
                elif inspect.isroutine(value):
                    yield f"{title}.{member}", arguments(value)


def commands():
    for name, command in typer.main.get_command(app).commands.items():
        positional = [one.name for one in command.params if one.opts[0][0] != "-"]
        flags = [
            f"{flag}={option.default!r}"
            for option in command.params
            for flag in (*option.opts, *option.secondary_opts)
            if flag[0] == "-"
        ]
        yield f"command {name}", [*(f"{a}@{n}" for n, a in enumerate(positional)), *flags]


def key_paths(value, path=""):
    if isinstance(value, list):
        return {inner for item in value for inner in key_paths(item, f"{path}[]")} or {path}
    if isinstance(value, dict):
        return {inner for key in value for inner in key_paths(value[key], f"{path}.{key}")}
    # A list of plain values may be empty in one case and not in another.
    return {path.removesuffix("[]")}


def json_keys(cli, folder):
    (folder / "heated.toml").write_text(HEATED)
    (folder / "field.toml").write_text(FIELD)
    for name, words in {
        "run": ("run", BASEMENT),
        "run/rooms": ("run", ROOMS, "--engine=2d"),
        "run/heated": ("run", folder / "heated.toml"),
        "run/field": ("run", folder / "field.toml"),
        "run/period": ("run", EXAMPLES / "northgate.toml"),
        "compare": ("compare", BASEMENT, folder / "heated.toml"),
        "rate": ("rate", BASEMENT, "--no-corner"),
        "systems": ("systems", "BCIN_1"),
        "validate": ("validate", "--suite=ground"),
        "fit": ("fit", BASEMENT, "--name=A", "--points=100", "--jobs=1", "-o", folder / "a.csv"),
    }.items():
        yield f"json {name}", key_paths(json.loads(cli(*words, "--json")[1]))


def fmu_variables(cli, folder):
    yield "fmu table", [f"{variable.name}={variable.reference}" for variable in TABLE]
    (folder / "heated.toml").write_text(HEATED)
    (folder / "field.toml").write_text(FIELD)
    for name, words in {
        "correlations": (BASEMENT,),
        "outdoor-input": (BASEMENT, "--engine=2d", "--outdoor-input"),
        "ground-input": (BASEMENT, "--engine=2d", "--ground-input"),
        "rooms": (ROOMS, "--engine=2d"),
        "one-input": (ROOMS, "--engine=2d", "--inputs=one"),
        "surfaces": (ROOMS, "--engine=2d", "--ports=surfaces"),
        "filmless": (BASEMENT, "--engine=2d", "--ports=filmless"),
        "heated": (folder / "heated.toml",),
        "field": (folder / "field.toml",),
    }.items():
        assert cli("export", *words, "-o", folder / "a.fmu")[0] == 0
        variables = fmpy.read_model_description(str(folder / "a.fmu")).modelVariables
        yield (
            f"fmu {name}",
            [f"{v.name}={v.valueReference},{v.causality},{v.unit}" for v in variables],
        )


def as_sets(lines):
    return {name: set(parts) for name, parts in lines}


def test_functions_classes_and_methods():
    assert as_sets(python_names()) == promised("python")


def test_commands_and_flags():
    assert as_sets(commands()) == promised("command")


@pytest.mark.slow
def test_json_keys(cli, tmp_path):
    assert as_sets(json_keys(cli, tmp_path)) == promised("json")


@pytest.mark.slow
def test_fmu_variables(cli, tmp_path):
    assert as_sets(fmu_variables(cli, tmp_path)) == promised("fmu")
