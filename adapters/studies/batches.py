"""A housing stock: one CSV row for each case file."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import BinaryIO

from basesimp.adapters.engines import engine_named
from basesimp.adapters.files.writing import CSV_TYPES, PathLike, check_output, writing
from basesimp.adapters.formats.case_file import SUFFIXES, case_from, read_document
from basesimp.adapters.formats.case_keys import CASE_FILE, named_files
from basesimp.adapters.formats.key_paths import check_path
from basesimp.adapters.formats.overrides import Overrides, files_named_by
from basesimp.adapters.formats.systems_csv import read_systems
from basesimp.adapters.formats.weather.epw import read_epw
from basesimp.adapters.notebook import shows_progress
from basesimp.adapters.store import package_digest
from basesimp.dynamics.model import Progress, solve_anew
from basesimp.errors import InputError, check_temperature

from .parallel import parallel_map
from .rows import Row, csv_line, row_of


@dataclass(frozen=True)
class Batch:
    """Counts of rows. `resumed` were taken from an interrupted run."""

    path: Path
    ok: int
    errors: int
    resumed: int


@shows_progress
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
    """Refuse what would spoil every row, and make the paths whole."""
    if overrides.engine is not None:
        engine_named(overrides.engine.lower())
    check_temperature("--indoor", overrides.indoor)
    systems = read_systems(*overrides.systems)
    if overrides.system is not None:
        systems[overrides.system]
    for path in overrides.values:
        check_path(CASE_FILE, path)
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
    """Name a run by its options, their files and our code, so that no others' rows are mixed in."""
    files = [(path.absolute(), path.stat().st_mtime_ns) for path in files_named_by(overrides)]
    return hashlib.sha256(package_digest() + ascii((overrides, files)).encode()).hexdigest()[:8]


def _resume(stream: BinaryIO, files: list[str]) -> tuple[int, int]:
    """Keep the whole rows that still match the files, and count them and the good ones."""
    written, header = os.fstat(stream.fileno()).st_mtime_ns, csv_line(Row._fields)
    kept = ok = 0
    end = len(header)
    if stream.readline() == header:
        for file, row in zip(files, stream, strict=False):
            start = csv_line([file]).rstrip(b"\r\n") + b","
            inputs = [Path(file), *named_files(Path(file))]
            is_unchanged = all(p.exists() and p.stat().st_mtime_ns <= written for p in inputs)
            if not (row.startswith(start) and row.endswith(b"\r\n") and is_unchanged):
                break
            kept, ok, end = kept + 1, ok + row.startswith(start + b"ok,"), end + len(row)
    stream.seek(0)
    stream.write(header)
    stream.truncate(stream.seek(end))
    return kept, ok


def _row(folder: Path, overrides: Overrides, file: str) -> tuple[bool, bytes]:
    path = folder / file
    row = row_of(
        file,
        lambda: case_from(read_document(path, overrides, here=folder), path.parent),
        solve_anew,
    )
    return row.status == "ok", csv_line(row.rounded())
