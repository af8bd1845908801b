"""A case file of any kind, written again as a case file or as ESP-r's shape factors."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from basesimp.adapters.engines import engine_named
from basesimp.adapters.files.toml_file import toml_text
from basesimp.adapters.files.writing import PathLike, check_output, relative_path, write_whole
from basesimp.adapters.formats.bsm import bsm_text
from basesimp.adapters.formats.case_file import (
    FORMAT_VERSION,
    Overrides,
    case_from,
    check_tables,
    file_leaves,
    load_case,
    read_document,
)
from basesimp.adapters.formats.documents import file_in
from basesimp.description.foundation import ShapeFactors
from basesimp.description.period import ONLY_RUN_FOLLOWS
from basesimp.dynamics.conductances import Conductances
from basesimp.dynamics.model import Model, Progress
from basesimp.errors import InputError, located


def convert(
    source: PathLike,
    target: PathLike,
    overrides: Overrides | None = None,
    progress: Progress | None = None,
) -> tuple[str, ...]:
    """Write a case again, as a case file or as ESP-r's shape factors.

    Args:
        source: A `.toml`, `.bsm`, `.h2k` or HPXML file.
        target: A `.toml` file, or a `.bsm` file of version 99.
        overrides: What to change in the case.
        progress: Told what is being done and how much of it is finished, from 0 to 1.

    Returns:
        The warnings.
    """
    source, target, overrides = Path(source), Path(target), overrides or Overrides()
    overrides.protect_inputs([target], [source])
    if check_output(target, ".toml", ".bsm") == ".toml":
        text, warnings = _case_file(source, target.parent, overrides)
    else:
        text, warnings = _shape_factors(source, overrides, progress)
    write_whole(target, text)
    return warnings


def _case_file(source: Path, folder: Path, overrides: Overrides) -> tuple[str, tuple[str, ...]]:
    with located(source):
        document = read_document(source, overrides)
        warnings = check_tables(document, source.parent)
        if "weather" in document["climate"]:
            warnings = case_from(document, source.parent).notes
    for leaf in file_leaves(document):
        # Its name must lead to the same file from the new folder.
        if (path := file_in(source.parent, leaf.value)).exists():
            leaf.holder[leaf.slot] = relative_path(path, folder)
    return toml_text({"version": FORMAT_VERSION} | document), warnings


def _shape_factors(
    source: Path, overrides: Overrides, progress: Progress | None
) -> tuple[str, tuple[str, ...]]:
    case = load_case(source, overrides)
    with located(source):
        engine = engine_named(case.engine)
        if not engine.is_linear:
            raise InputError(
                f"shape factors cannot hold what the {engine.name} engine adds; use --engine 2d"
            )
        found = engine.estimate(case, progress)
        factors = found.shape_factors
        if case.has_floating_rooms:
            factors = _factors_from_above(engine.build(replace(case, inputs="one"), progress))
    warnings = list(found.warnings)
    if any(np.any(np.asarray(year) != 20) for year in case.temperatures.values()):
        warnings.append("a .bsm file has no indoor temperature; give it again with --indoor")
    if case.period.is_given:
        warnings.append(ONLY_RUN_FOLLOWS)
    if engine.has_grid:
        warnings.append("shape factors keep the annual loss and the ground's wave, not its memory")
    if len(case.foundations) > 1:
        warnings.append("the shape factors are those of all foundations; the sizes, the first's")
    return bsm_text(case, factors), tuple(warnings)


def _factors_from_above(model: Model) -> ShapeFactors[float]:
    """As the heated rooms see them, through the ceilings of the floating ones."""
    *_, outdoors, ground, cos, sin = model.linear.steady[model.linear.rows["Q_total"]].tolist()
    return Conductances(-outdoors, -ground, 1j * sin - cos).shape_factors
