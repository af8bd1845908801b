"""The argument and options that every command with a case shares."""

from pathlib import Path
from typing import Annotated

import typer

from basesimp.errors import InputError

CaseFile = Annotated[
    Path,
    typer.Argument(metavar="CASE", help="A .toml, .bsm or .h2k file. Example: `basement.toml`"),
]
Engine = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="basesimp, 2d, 3d or field. Example: `--engine 3d`"),
]
Weather = Annotated[
    Path | None,
    typer.Option(
        metavar="PATH",
        help="An EPW file, or a folder of them. Example: `--weather london.epw`",
    ),
]
Indoor = Annotated[
    float | None,
    typer.Option(metavar="°C", help="A constant indoor temperature. Example: `--indoor 19`"),
]
System = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="A system, by name or ESP-r number, for every foundation. Example: `--system BCEN_2`",
    ),
]
Systems = Annotated[
    list[Path] | None,
    typer.Option(metavar="FILE", help="A CSV file of more systems. Example: `--systems mine.csv`"),
]
Platforms = Annotated[
    list[str] | None,
    typer.Option(
        metavar="NAME",
        help="Add native binaries for linux, windows, macos or all. Example: `--platform windows`",
    ),
]
Json = Annotated[
    bool, typer.Option("--json", help="Print JSON and nothing else. Example: `--json > out.json`")
]


def keep_inputs(outputs: list[Path | None], inputs: list[Path | None]) -> None:
    """Refuse to write over a file that the command reads."""
    for output in filter(None, outputs):
        if output.resolve() in {path.resolve() for path in inputs if path}:
            raise InputError(f"{output}: is also an input; choose another name for the output")
