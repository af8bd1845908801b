"""`basesimp energyplus`."""

from pathlib import Path
from typing import Annotated

import typer

from basesimp.adapters import read_case

from . import options
from .terminal import progress_bar, show, warn


def command(
    case_file: options.CaseFile,
    model: Annotated[
        Path, typer.Argument(metavar="MODEL.idf", help="It is not changed. Example: `house.idf`")
    ],
    zone: Annotated[
        str,
        typer.Option(metavar="NAME", help="The zone on the ground. Example: `--zone Basement`"),
    ],
    output: Annotated[
        Path,
        typer.Option(
            "-o", "--output", metavar="DIR", help="For in.idf and its FMU. Example: `-o coupled`"
        ),
    ],
    platform: options.Platforms = None,
    engine: options.Engine = None,
    weather: options.Weather = None,
    indoor: options.Indoor = None,
    system: options.System = None,
    systems: options.Systems = None,
) -> None:
    """Write a copy of an EnergyPlus model with one zone coupled to the case."""
    from basesimp.adapters import couple_energyplus

    case = read_case(
        case_file,
        engine=engine,
        weather=weather,
        indoor=indoor,
        system=system,
        systems=systems or (),
    )
    with progress_bar() as progress:
        coupling = couple_energyplus(
            case, model, zone, output, platforms=platform or (), progress=progress
        )
    for change in coupling.changes:
        show(f"- {change}")
    show(f"Wrote {coupling.idf} and {coupling.fmu}.")
    show("In that folder, run: energyplus -w WEATHER.epw in.idf, with the case's own weather.")
    warn(coupling.warnings)
