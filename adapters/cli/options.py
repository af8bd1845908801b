"""The argument and options that every command with a case shares."""

import functools
import inspect
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import typer

from basesimp.adapters.files.writing import check_output
from basesimp.adapters.formats.given_values import Typed
from basesimp.adapters.formats.overrides import Overrides
from basesimp.declarations.forms import PYTHON, Number, Range
from basesimp.errors import InputError, quoted

from .terminal import say


def option(usage: str, text: str, example: str, default: Any = None, **more: Any) -> Any:
    """Make an option. `usage` has its flags, and any name for its value: `-o --output FILE`."""
    flags = [word for word in usage.split() if word.startswith("-")]
    value = next((word for word in usage.split() if word not in flags), None)
    return typer.Option(default, *flags, metavar=value, help=f"{text} Example: `{example}`", **more)


def argument(name: str, text: str, example: str, default: Any = ...) -> Any:
    return typer.Argument(default, metavar=name, help=f"{text} Example: `{example}`")


def quantity(usage: str, unit: str, text: str, example: str) -> Any:
    """Make an option that takes a number in this SI `unit`, or one with its own unit."""
    return option(
        usage, text, example, parser=lambda given: si_value(given, unit, usage.split()[0])
    )


def si_value(text: str, unit: str, flag: str) -> float:
    try:
        return Number(Range(unit=unit)).in_si(text, flag, PYTHON)
    except InputError as error:
        # Typer would put its own words in place of those of a ValueError.
        say(f"error: {error}")
        raise typer.Exit(2) from None


CASE_FILE = argument("CASE", "A .toml, .bsm, .h2k or HPXML file.", "basement.toml")
SYSTEMS = option("--systems FILE", "A CSV file of more systems.", "--systems mine.csv")
PLATFORMS = option(
    "--platform NAME",
    "Require native binaries for linux, windows, macos or all. An FMU holds all that were built.",
    "--platform windows",
)
REPORT = option("--report FILE", "Write an HTML page.", "--report report.html")
JOBS = option("--jobs N", "Processes; one a core by default.", "--jobs 2", min=1)
SCHEDULER = option(
    "--scheduler ADDRESS", "Run on a Dask cluster.", "--scheduler tcp://127.0.0.1:8786"
)
UNITS = option(
    "--units si|ip",
    "The units of tables and reports; by default the case's. JSON is always SI.",
    "--units ip",
)
JSON = option("--json", "Print JSON and nothing else.", "--json > out.json", False)


def _overrides(
    *,
    engine: str | None = option("--engine NAME", "basesimp, 2d, 3d or field.", "--engine 3d"),
    weather: Path | None = option(
        "--weather PATH", "An EPW, .zip or .mos file, or a folder of them.", "--weather london.epw"
    ),
    indoor: float | None = quantity(
        "--indoor °C", "°C", "A constant indoor temperature.", '--indoor "68 F"'
    ),
    system: str | None = option(
        "--system NAME",
        "A system, by name or ESP-r number, for every foundation.",
        "--system BCEN_2",
    ),
    systems: list[Path] | None = SYSTEMS,
    rsi: float | None = quantity(
        "--rsi m²K/W", "m²K/W", "The RSI of every foundation's system.", "--rsi R-13"
    ),
    ground: str | None = option(
        "--ground NAME", "The ground surface: stations, moore, air or kiva.", "--ground air"
    ),
    values: list[str] | None = option(
        "--set KEY=VALUE",
        "Any key of the case file. Plain numbers are SI, and an empty value takes the key out.",
        "--set soil.kind=sand",
    ),
) -> None:
    """Declare, as its parameters, the options that change a case."""


def assignments(flag: str, texts: Iterable[str], example: str) -> dict[str, Typed]:
    """Split each `KEY=VALUE` of an option."""
    values: dict[str, Typed] = {}
    for text in texts:
        key, sign, value = (part.strip() for part in text.partition("="))
        if not (key and sign):
            raise InputError(f"{flag} is {quoted(text)}; write it as in {example}")
        if key in values:
            raise InputError(f"{flag} has {key} twice; give it once")
        values[key] = Typed(value)
    return values


def with_overrides(command: Callable[..., None]) -> Callable[..., None]:
    """Show the command's `overrides` parameter as the options that change a case.

    A command that declares one of them itself keeps its own.
    """
    own = inspect.signature(command).parameters
    added = {n: one for n, one in inspect.signature(_overrides).parameters.items() if n not in own}

    @functools.wraps(command)
    def call(**arguments: Any) -> None:
        given = {name: arguments.pop(name) for name in added}
        given["systems"] = given["systems"] or ()
        given["values"] = assignments("--set", given["values"] or (), "soil.kind=sand")
        command(overrides=Overrides(**given), **arguments)

    parameters = [one for name, one in (own | added).items() if name != "overrides"]
    call.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    call.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return call


def check_outputs(
    overrides: Overrides, cases: list[Path], *outputs: tuple[Path | None, tuple[str, ...]]
) -> None:
    """Refuse a bad output before any time goes into it. Each comes with its suffixes."""
    overrides.protect_inputs([path for path, _ in outputs], cases)
    for path, suffixes in outputs:
        if path:
            check_output(path, *suffixes)
