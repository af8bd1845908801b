"""`basesimp batch`."""

from pathlib import Path
from typing import Annotated

import typer

from basesimp.adapters import Overrides

from . import options
from .terminal import progress_bar, say, show


@options.with_overrides
def command(
    overrides: Overrides,
    paths: Annotated[
        list[Path],
        typer.Argument(metavar="PATH...", help="Case files, or folders of them. Example: `houses`"),
    ],
    csv: Annotated[
        Path, typer.Option(metavar="FILE", help="One row a file. Example: `--csv stock.csv`")
    ],
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
) -> None:
    """Annual heat loss for many files. After an interruption, the same command goes on."""
    from basesimp.adapters import batch

    try:
        with progress_bar() as progress:
            done = batch(paths, csv, overrides, jobs=jobs, scheduler=scheduler, progress=progress)
    except KeyboardInterrupt:
        say(f"Stopped. The finished rows are in {csv}.*.partial; the same command goes on.")
        raise typer.Exit(130) from None
    resumed = f", {done.resumed} of them from an earlier run" if done.resumed else ""
    show(f"Wrote {done.path}: {done.ok} ok and {done.errors} with an error{resumed}.")
