"""A case as a file that other programs can simulate."""

from dataclasses import dataclass
from pathlib import Path

from basesimp.case import Case
from basesimp.errors import InputError, quoted
from basesimp.files import PathLike, write_whole
from basesimp.model import Model, Progress

from .engines import build_model


@dataclass(frozen=True)
class Export:
    """What was written, and in words which hosts it suits."""

    path: Path
    model: Model
    hosts: str


def export(
    case: Case, path: PathLike, *, outdoor_input: bool = False, progress: Progress | None = None
) -> Export:
    """Write an FMI 2.0 co-simulation FMU."""
    from basesimp.fmu.python_runtime import python_fmu
    from basesimp.fmu.text import identifier

    path = Path(path)
    if path.suffix.lower() != ".fmu":
        raise InputError(f"{path}: the file type is {quoted(path.suffix)}; use .fmu")
    model = build_model(case, progress)
    inputs = {"T_outdoor": float(case.climate.air[-1])} if outdoor_input else {}
    write_whole(path, python_fmu(case, model, identifier(path.stem), inputs))
    return Export(path, model, "FMPy and PyFMI, on Linux and Windows")
