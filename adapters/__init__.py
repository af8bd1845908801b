"""Files, hosts and reports. Each command of `basesimp` is one or two of these calls."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .case_file import read_case
from .engines import build_model, run
from .epw import Weather, read_epw
from .exporting import Export, export
from .hosts import Simulation, simulate_fmu
from .hourly_csv import write_hourly_csv
from .systems_csv import read_systems

if TYPE_CHECKING:
    from .energyplus import Coupling, couple_energyplus
    from .pictures import plot
    from .validation import Check, validate

# These need heavy libraries, so they are imported on first use.
_HOMES = {
    "Check": "validation",
    "Coupling": "energyplus",
    "couple_energyplus": "energyplus",
    "plot": "pictures",
    "validate": "validation",
}

__all__ = [
    "Check",
    "Coupling",
    "Export",
    "Simulation",
    "Weather",
    "build_model",
    "couple_energyplus",
    "export",
    "plot",
    "read_case",
    "read_epw",
    "read_systems",
    "run",
    "simulate_fmu",
    "validate",
    "write_hourly_csv",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)
