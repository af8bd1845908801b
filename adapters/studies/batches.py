"""A housing stock: one CSV row for each case file."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import BinaryIO

from basesimp.adapters.engines import engine_named
from basesimp.adapters.files.tables import csv_text
from basesimp.adapters.files.writing import CSV_TYPES, PathLike, check_output, writing
from basesimp.adapters.formats.case_file import (
    SUFFIXES,
    Overrides,
    case_from,
    named_files,
    read_document,
)
from basesimp.adapters.formats.systems_csv import read_systems
from basesimp.adapters.formats.weather.epw import read_epw
from basesimp.description.period import ONLY_RUN_FOLLOWS
from basesimp.dynamics.model import Progress, solve_anew
from basesimp.errors import InputError, check_temperature
from basesimp.version import VERSION

from .parallel import parallel_map

COLUMNS = (
    *("file", "status", "above_grade_GJ", "below_grade_GJ", "total_GJ", "message"),
    *("name", "engine", "systems"),
)


@dataclass(frozen=True)
class Batch:
    """Counts of rows. `resumed` were taken from an interrupted run."""

    path: Path
    ok: int
    errors: int
    resumed: int


def batch(
    paths: Sequence[PathLike],
    csv: PathLike,
    overrides: Overrides | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Batch:
    """Run many case files, and write a row for each with its annual loss in GJ or its error.

    Rows gather in a `.partial` file beside `csv`, which replaces it at the end. The same call after
    an interruption goes on from there.

    Args:
        paths: Case files, and folders to search with their subfolders.
        csv: The `.csv` or `.txt` file to write.
        overrides: What to change in every case.
        jobs: Processes, from 1 to 4096. By default there is one for each core.
        scheduler: The address of a Dask scheduler to run on.
        progress: Told what is being done and how much of it is finished, from 0 to 1.
    """
    overrides, target = _checked(overrides or Overrides()), Path(csv)
    check_output(target, *CSV_TYPES)
    files = list(dict.fromkeys(_case_files(paths)))
    overrides.protect_inputs([target], map(Path, files))
    if not files:
        raise InputError(f"there is no {', '.join(SUFFIXES)} file in {', '.join(map(str, paths))}")
    journal = target.with_name(f"{target.name}.{_fingerprint(overrides)}.partial")
    with writing(target):
        target.parent.mkdir(parents=True, exist_ok=True)
        stream = journal.open("r+b" if journal.exists() else "w+b")
    with stream:
        resumed, ok = _resume(stream, files)
        # Workers, on a cluster above all, have working folders of their own.
        work = partial(_row, Path.cwd(), overrides)
        for done, (is_ok, row) in enumerate(parallel_map(work, files[resumed:], jobs, scheduler)):
            with writing(target):
                stream.write(row)
                stream.flush()
            ok += is_ok
            if progress:
                progress(f"{resumed + done + 1} of {len(files)}", (resumed + done + 1) / len(files))
    with writing(target):
        journal.replace(target)
    return Batch(target, ok, len(files) - ok, resumed)


def _checked(overrides: Overrides) -> Overrides:
    """What would spoil every row stops the batch before it starts."""
    if overrides.engine is not None:
        engine_named(overrides.engine.lower())
    check_temperature("--indoor", overrides.indoor)
    systems = read_systems(*overrides.systems)
    if overrides.system is not None:
        systems[overrides.system]
    weather = overrides.weather and Path(overrides.weather).absolute()
    if weather and not Path(weather).is_dir():
        read_epw(weather)
    return replace(
        overrides, weather=weather, systems=[Path(p).absolute() for p in overrides.systems]
    )


def _case_files(paths: Sequence[PathLike]) -> Iterator[str]:
    for path in [os.fspath(path) for path in paths]:
        if not Path(path).is_dir():
            yield path
        for folder, subfolders, names in os.walk(path):
            subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
            for name in sorted(names):
                if name.lower().endswith(SUFFIXES) and not name.startswith("."):
                    yield os.path.join(folder, name)  # noqa: PTH118


def _fingerprint(overrides: Overrides) -> str:
    """Rows made with other options, weather or code are never mixed in."""
    changed = [Path(p).stat().st_mtime_ns for p in (overrides.weather, *overrides.systems) if p]
    return hashlib.sha256(ascii((VERSION, overrides, changed)).encode()).hexdigest()[:8]


def _resume(stream: BinaryIO, files: list[str]) -> tuple[int, int]:
    """Keep the whole rows that still match the files, and count them and the good ones."""
    written, header = os.fstat(stream.fileno()).st_mtime_ns, _line(COLUMNS)
    kept = ok = 0
    end = len(header)
    if stream.readline() == header:
        for file, row in zip(files, stream, strict=False):
            start = _line([file]).rstrip(b"\r\n") + b","
            inputs = [Path(file), *named_files(Path(file))]
            is_unchanged = all(p.exists() and p.stat().st_mtime_ns <= written for p in inputs)
            if not (row.startswith(start) and row.endswith(b"\r\n") and is_unchanged):
                break
            kept, ok, end = kept + 1, ok + row.startswith(start + b"ok,"), end + len(row)
    stream.seek(0)
    stream.write(header)
    stream.truncate(stream.seek(end))
    return kept, ok


def _line(cells: Sequence[object]) -> bytes:
    flat = [" ".join(cell.splitlines()) if isinstance(cell, str) else cell for cell in cells]
    return csv_text([flat]).encode("utf-8", "replace")


def _row(folder: Path, overrides: Overrides, file: str) -> tuple[bool, bytes]:
    path = folder / file
    try:
        case = case_from(read_document(path, overrides), path.parent)
        found = engine_named(case.engine).estimate(case, keep=solve_anew)
    # Even a fault of ours must cost only its own row.
    except Exception as error:
        message = str(error) if isinstance(error, InputError) else f"internal error: {error!r}"
        return False, _line([file, "error", "", "", "", message, "", "", ""])
    loss = found.annual
    energies = (round(gj, 6) for gj in (loss.above_grade, loss.below_grade, loss.total))
    systems = " ".join(filter(None, (summary.system for summary in found.foundations)))
    message = " | ".join([*found.warnings, *([ONLY_RUN_FOLLOWS] if case.period.is_given else [])])
    return True, _line([file, "ok", *energies, message, case.name, case.engine, systems])
