"""Files, hosts and reports. Each command of `basesimp` is one or two of these calls."""

from .case_file import read_case
from .engines import build_model, run
from .epw import Weather, read_epw
from .exporting import Export, export
from .hourly_csv import write_hourly_csv
from .systems_csv import read_systems

__all__ = [
    "Export",
    "Weather",
    "build_model",
    "export",
    "read_case",
    "read_epw",
    "read_systems",
    "run",
    "write_hourly_csv",
]
