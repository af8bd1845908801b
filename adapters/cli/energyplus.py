"""`basesimp energyplus`."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from basesimp.adapters.formats.case_file import SUFFIXES, load_case, read_document
from basesimp.adapters.formats.documents import file_in
from basesimp.adapters.formats.overrides import Overrides
from basesimp.errors import InputError

from . import options
from .options import argument, option
from .terminal import progress_bar, show, warn


@options.with_overrides
def command(
    overrides: Overrides,
    files: list[Path] = argument(
        "[CASE] MODEL",
        "An IDF or epJSON model, which is not changed. Without a case before it, one is derived.",
        "office.idf",
    ),
    output: Path = option("-o --output DIR", "For the copy.", "-o coupled", ...),
    zone: list[str] | None = option(
        "--zone NAME",
        "Couple only this zone, or these. A case without rooms needs one.",
        "--zone Basement",
    ),
    soil_conductivity: float | None = options.quantity(
        "--soil-conductivity W/mK",
        "W/mK",
        "In place of the model's.",
        "--soil-conductivity 1.9",
    ),
    history: Path | None = option(
        "--history FILE",
        "The results of a coupled year, for the zones' past temperatures.",
        "--history coupled/eplusout.eso",
    ),
    settle: bool = option(
        "--settle", "Run a year in EnergyPlus first, for those temperatures.", "--settle", False
    ),
    energyplus: Path | None = option(
        "--energyplus PATH",
        "The program that --settle runs, or its folder.",
        "--energyplus EnergyPlus-25-2-0",
    ),
    outputs: str = option(
        "--outputs NAME",
        "How often our variables are reported: hourly, monthly or none.",
        "--outputs monthly",
        "hourly",
    ),
    runtime: str = option(
        "--runtime NAME", "ems, or fmu for EnergyPlus's FMU import.", "--runtime fmu", "ems"
    ),
    platform: list[str] | None = options.PLATFORMS,
) -> None:
    """Write a copy of an EnergyPlus model whose floors and buried walls lie on our ground."""
    from basesimp.adapters import couple_energyplus, couple_energyplus_model

    if len(files) > 2:
        raise InputError("give a model, or a case and a model; repeat --zone for each zone")
    with progress_bar(f"Reading {files[-1]}") as progress:
        shared: dict[str, Any] = {
            "platforms": platform or (),
            "runtime": runtime,
            "history": history,
            "outputs": outputs,
            "settle": settle,
            "energyplus": energyplus,
            "progress": progress,
            "announce": lambda lines: _show_list("What to expect", lines),
        }
        if len(files) == 2:
            case = load_case(files[0], overrides)
            if soil_conductivity is not None:
                case = replace(case, soil=replace(case.soil, conductivity=soil_conductivity))
            weather = _weather_of(files[0], overrides)
            coupling = couple_energyplus(case, files[1], zone, output, weather=weather, **shared)
        else:
            _check_without_case(files[0], overrides)
            coupling = couple_energyplus_model(
                files[0],
                overrides.weather or "",
                output,
                zones=zone or (),
                engine=overrides.engine,
                soil_conductivity=soil_conductivity,
                ground=overrides.ground,
                **shared,
            )
    facts = [line for line in coupling.assumptions if line not in coupling.decisions]
    _show_list("For you to decide", coupling.decisions)
    _show_list("For the record", [*facts, *coupling.changes])
    show(f"Wrote {' and '.join(str(p) for p in (coupling.idf, coupling.case, coupling.fmu) if p)}.")
    show(
        f"In that folder, run: energyplus -w WEATHER.epw {coupling.idf.name}, with the same "
        "weather."
    )
    warn(coupling.warnings)


def _show_list(title: str, lines: Sequence[str]) -> None:
    if lines:
        show("\n".join([f"{title}:", *(f"- {line}" for line in lines), ""]))
        # A year in EnergyPlus may follow, and a pipe would hold these lines back until its end.
        sys.stdout.flush()


def _weather_of(case: Path, overrides: Overrides) -> Path | None:
    name = read_document(case, overrides)["climate"].get("weather")
    return file_in(case.parent, name) if name else None


def _check_without_case(model: Path, overrides: Overrides) -> None:
    if model.suffix.lower() in SUFFIXES:
        raise InputError(f"{model}: is a case; give the EnergyPlus model after it")
    if not overrides.weather:
        raise InputError("the ground's temperature comes from the weather; give --weather FILE.epw")
    has_numbers = (overrides.indoor, overrides.rsi) != (None, None)
    if overrides.system or overrides.systems or overrides.values or has_numbers:
        raise InputError(
            "--set, --system, --systems, --rsi and --indoor change a case; "
            "give one before the model, such as the case.toml that a first run writes"
        )
