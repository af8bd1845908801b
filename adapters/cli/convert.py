"""`basesimp convert`."""

from pathlib import Path
from typing import Annotated

import typer

from basesimp.adapters import Overrides, convert

from . import options
from .terminal import progress_bar, show, warn


@options.with_overrides
def command(
    overrides: Overrides,
    case_file: options.CaseFile,
    output: Annotated[
        Path,
        typer.Option(
            "-o", "--output", metavar="FILE", help="A .toml or .bsm file. Example: `-o house.toml`"
        ),
    ],
) -> None:
    """Write the equivalent case file, or the shape factors as a .bsm file for ESP-r."""
    with progress_bar() as progress:
        warnings = convert(case_file, output, overrides, progress)
    show(f"Wrote {output}.")
    warn(warnings)
