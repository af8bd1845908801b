"""`basesimp convert`."""

from pathlib import Path

from basesimp import adapters
from basesimp.adapters import Overrides

from . import options
from .options import option
from .terminal import progress_bar, show, warn


@options.with_overrides
def command(
    overrides: Overrides,
    case_file: Path = options.CASE_FILE,
    output: Path = option("-o --output FILE", "A .toml or .bsm file.", "-o house.toml", ...),
) -> None:
    """Write the equivalent case file, or the shape factors as a .bsm file for ESP-r."""
    with progress_bar(f"Reading {case_file}") as progress:
        warnings = adapters.convert(case_file, output, overrides, progress)
    show(f"Wrote {output}.")
    warn(warnings)
