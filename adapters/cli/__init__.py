"""The `basesimp` command."""

import errno
import os
import sys

import typer

from basesimp.errors import InputError
from basesimp.version import VERSION

from . import (
    batch,
    compare,
    convert,
    edit,
    energyplus,
    export,
    fit,
    new,
    rate,
    run,
    schema,
    sweep,
    systems,
    validate,
)
from .options import option
from .terminal import say

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode="markdown",
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command("new")(new.command)
app.command("edit")(edit.command)
app.command("run")(run.command)
app.command("export")(export.command)
app.command("energyplus")(energyplus.command)
app.command("compare")(compare.command)
app.command("rate")(rate.command)
app.command("convert")(convert.command)
app.command("batch")(batch.command)
app.command("sweep")(sweep.command)
app.command("fit")(fit.command)
app.command("systems")(systems.command)
app.command("schema")(schema.command)
app.command("validate")(validate.command)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"basesimp {VERSION}")
        raise typer.Exit


@app.callback()
def _overview(
    version: bool = option(
        "--version", "Print the release.", "basesimp --version", False, callback=_show_version
    ),
) -> None:
    """Heat loss from basements and slabs. Start with `basesimp new basement -o house.toml`."""


def main(arguments: list[str] | None = None) -> None:
    """Run the command. Bad input, or output that cannot be written, ends with exit status 2."""
    for stream in (sys.stdout, sys.stderr):
        # A console in a legacy code page cannot show every name.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        try:
            app(arguments, prog_name="basesimp")
        finally:
            if sys.stdout:
                sys.stdout.flush()
    except InputError as error:
        say(f"error: {error}")
        sys.exit(2)
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EPIPE):
            raise
        # Python flushes standard output once more as it ends, which would fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if error.errno == errno.EPIPE:
            sys.exit(1)
        say(f"error: {error.filename or 'the output'} cannot be written: {error.strerror}")
        sys.exit(2)
