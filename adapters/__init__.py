"""Files, hosts and reports. Each command of `basesimp` is one or two of these calls."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .assessing import assessed, run
from .engines import build_model
from .formats.case_file import read_case
from .formats.overrides import Overrides
from .formats.systems_csv import read_systems, write_system
from .formats.weather.epw import Weather, read_epw

if TYPE_CHECKING:
    from .formats.hourly_csv import write_hourly_csv
    from .formats.variants import with_values
    from .hosts.energyplus import Coupling, couple_energyplus, couple_energyplus_model
    from .hosts.exporting import Export, export
    from .hosts.simulation import Simulation, simulate_fmu
    from .reports.parity_plot import plot_fit
    from .reports.pictures import plot
    from .reports.rating_report import write_rating
    from .reports.report import write_comparison, write_report
    from .starters import write_starter
    from .studies.batches import Batch, batch
    from .studies.comparison import Alternative, Comparison, compare
    from .studies.converting import convert
    from .studies.fitting import Fit, fit
    from .studies.rating import FoundationRating, Rating, rate
    from .studies.sweeps import sweep
    from .validation import Check, validate

# These are imported on first use, so that a command starts with no more than it needs.
_HOMES = {
    "formats.hourly_csv": ("write_hourly_csv",),
    "formats.variants": ("with_values",),
    "hosts.energyplus": ("Coupling", "couple_energyplus", "couple_energyplus_model"),
    "hosts.exporting": ("Export", "export"),
    "hosts.simulation": ("Simulation", "simulate_fmu"),
    "reports.parity_plot": ("plot_fit",),
    "reports.pictures": ("plot",),
    "reports.rating_report": ("write_rating",),
    "reports.report": ("write_comparison", "write_report"),
    "starters": ("write_starter",),
    "studies.batches": ("Batch", "batch"),
    "studies.comparison": ("Alternative", "Comparison", "compare"),
    "studies.converting": ("convert",),
    "studies.fitting": ("Fit", "fit"),
    "studies.rating": ("FoundationRating", "Rating", "rate"),
    "studies.sweeps": ("sweep",),
    "validation": ("Check", "validate"),
}

__all__ = [
    "Alternative",
    "Batch",
    "Check",
    "Comparison",
    "Coupling",
    "Export",
    "Fit",
    "FoundationRating",
    "Overrides",
    "Rating",
    "Simulation",
    "Weather",
    "assessed",
    "batch",
    "build_model",
    "compare",
    "convert",
    "couple_energyplus",
    "couple_energyplus_model",
    "export",
    "fit",
    "plot",
    "plot_fit",
    "rate",
    "read_case",
    "read_epw",
    "read_systems",
    "run",
    "simulate_fmu",
    "sweep",
    "validate",
    "with_values",
    "write_comparison",
    "write_hourly_csv",
    "write_rating",
    "write_report",
    "write_starter",
    "write_system",
]


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f".{home}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
