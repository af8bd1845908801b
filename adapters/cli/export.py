"""`basesimp export`."""

from pathlib import Path

from basesimp.adapters import export
from basesimp.adapters.formats.case_file import load_case
from basesimp.adapters.formats.overrides import Overrides
from basesimp.adapters.hosts.exporting import EXPORT_TYPES
from basesimp.adapters.hosts.host_table import HOSTS
from basesimp.errors import located
from basesimp.units import errors_in

from . import options
from .options import option
from .terminal import progress_bar, show, warn


@options.with_overrides
def command(
    overrides: Overrides,
    case_file: Path = options.CASE_FILE,
    output: Path = option(
        "-o --output FILE", "A .fmu, .mo, .npz or .mat file.", "-o basement.fmu", ...
    ),
    host: str | None = option(
        "--for HOST", f"Pick what this host needs: {', '.join(HOSTS)}.", "--for openmodelica"
    ),
    runtime: str | None = option(
        "--runtime NAME",
        "python (the default) needs a Python with numpy, and native needs nothing.",
        "--runtime native",
    ),
    fmi: int | None = option(
        "--fmi 1|2|3", "The FMI version, 2 by default.", "--runtime native --fmi 3"
    ),
    platform: list[str] | None = options.PLATFORMS,
    snow_input: bool = option(
        "--snow-input", "Take snow_depth from the host.", "--engine field --snow-input", False
    ),
    outdoor_input: bool = option(
        "--outdoor-input",
        "Take T_outdoor from the host, and let the ground follow it.",
        "-o basement.fmu --outdoor-input",
        False,
    ),
    ground_input: bool = option(
        "--ground-input",
        "Take T_ground_surface from the host.",
        "-o basement.fmu --ground-input",
        False,
    ),
    ports: str = option(
        "--ports KIND",
        "air, or surfaces for each room's floor and wall apart, or filmless.",
        "--engine 2d --ports surfaces",
        "air",
    ),
    interface: str | None = option(
        "--interface cs|me|both",
        "Co-simulation (the default), or native Model Exchange.",
        "--interface me",
    ),
    inputs: str | None = option(
        "--inputs KIND",
        "by_room, or one temperature for all rooms, which is the default for .h2k files.",
        "--inputs by_room",
    ),
) -> None:
    """Write an FMU, a Modelica component or the model's state-space matrices."""
    options.check_outputs(overrides, [case_file], (output, EXPORT_TYPES))
    with progress_bar(f"Reading {case_file}") as progress:
        case = load_case(case_file, overrides)
        with located(case_file), errors_in(case.units):
            written = export(
                case,
                output,
                runtime=runtime,
                fmi=fmi,
                platforms=platform or (),
                outdoor_input=outdoor_input,
                snow_input=snow_input,
                progress=progress,
                ports=ports,
                inputs=inputs,
                interface=interface,
                host=host,
                ground_input=ground_input,
            )
    show(f"Wrote {written.path}. It suits {written.hosts}.")
    if written.next_step:
        show(f"Next, {written.next_step}")
    warn(written.model.warnings)
