"""Files, hosts and reports. Each command of `basesimp` is one or two of these calls."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .case_file import Overrides, read_case
from .comparison import Alternative, Comparison, compare
from .converting import convert
from .engines import build_model, run
from .epw import Weather, read_epw
from .exporting import Export, export
from .hourly_csv import write_hourly_csv
from .systems_csv import read_systems, write_system

if TYPE_CHECKING:
    from .batches import Batch, batch
    from .energyplus import Coupling, couple_energyplus
    from .fitting import Fit, fit
    from .hosts import Simulation, simulate_fmu
    from .parity_plot import plot_fit
    from .pictures import plot
    from .report import write_comparison, write_report
    from .validation import Check, validate

# These are imported on first use, so that a command starts with no more than it needs.
_HOMES = {
    "Batch": "batches",
    "batch": "batches",
    "write_comparison": "report",
    "write_report": "report",
    "Check": "validation",
    "Coupling": "energyplus",
    "couple_energyplus": "energyplus",
    "Fit": "fitting",
    "fit": "fitting",
    "Simulation": "hosts",
    "simulate_fmu": "hosts",
    "plot": "pictures",
    "plot_fit": "parity_plot",
    "validate": "validation",
}

__all__ = [
    "Alternative",
    "Batch",
    "Check",
    "Comparison",
    "Coupling",
    "Export",
    "Fit",
    "Overrides",
    "Simulation",
    "Weather",
    "batch",
    "build_model",
    "compare",
    "convert",
    "couple_energyplus",
    "export",
    "fit",
    "plot",
    "plot_fit",
    "read_case",
    "read_epw",
    "read_systems",
    "run",
    "simulate_fmu",
    "validate",
    "write_comparison",
    "write_hourly_csv",
    "write_report",
    "write_system",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)
