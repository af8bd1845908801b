"""A case of any kind, written as a case file or as ESP-r's shape factors."""

from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

import numpy as np

from basesimp.adapters.engines import engine_named
from basesimp.adapters.files.writing import PathLike, check_output, write_whole
from basesimp.adapters.formats.bsm import bsm_text
from basesimp.adapters.formats.case_file import case_from, check_tables, load_case, read_document
from basesimp.adapters.formats.case_writing import text_in, write_case
from basesimp.adapters.formats.documents import plain
from basesimp.adapters.formats.overrides import Overrides
from basesimp.adapters.notebook import shows_progress
from basesimp.description.case import Case, has_heated_floors
from basesimp.description.foundation import ShapeFactors
from basesimp.description.period import ONLY_RUN_FOLLOWS
from basesimp.dynamics.conductances import Conductances
from basesimp.dynamics.model import GIGAJOULE, Model, Progress
from basesimp.errors import InputError, listed, located
from basesimp.year import YEAR, yearly_mean

# A .bsm file whose annual loss is off by more than this share, and these GJ, gets a warning.
_LEAST_SHARE, _LEAST_GJ = 0.002, 0.005


@shows_progress
def convert(
    source: PathLike | Case,
    target: PathLike,
    overrides: Overrides | None = None,
    progress: Progress | None = None,
) -> tuple[str, ...]:
    """Write a case as a case file, or as ESP-r's shape factors.

    Args:
        source: A `.toml`, `.bsm`, `.h2k` or HPXML file, or a `Case`, whose file reads back equal.
        target: A `.toml` file, or a `.bsm` file of version 99.
        overrides: What to change in a file's case. `with_values` changes a `Case`.
        progress: Told what is being done and how much of it is finished, from 0 to 1.

    Returns:
        The warnings.
    """
    target, overrides = Path(target), overrides or Overrides()
    if not isinstance(source, Case):
        overrides.protect_inputs([target], [Path(source)])
    elif overrides != Overrides():
        raise InputError("overrides change a file; change a Case with with_values")
    if check_output(target, ".toml", ".bsm") == ".bsm":
        case = source if isinstance(source, Case) else load_case(Path(source), overrides)
        with nullcontext() if source is case else located(source):
            text, warnings = _shape_factors(case, progress)
    elif isinstance(source, Case):
        return (*source.notes, *write_case(source, target))
    else:
        text, warnings = _case_file(Path(source), target.parent, overrides)
    write_whole(target, text)
    return warnings


def _case_file(source: Path, folder: Path, overrides: Overrides) -> tuple[str, tuple[str, ...]]:
    with located(source):
        document = read_document(source, overrides)
        warnings = check_tables(document, source.parent)
        if "weather" in document["climate"]:
            warnings = case_from(document, source.parent).notes
    return text_in(plain(document), source.parent, folder), warnings


def _shape_factors(case: Case, progress: Progress | None) -> tuple[str, tuple[str, ...]]:
    engine = engine_named(case.engine)
    if not engine.is_linear:
        raise InputError(
            f"shape factors cannot hold what the {engine.name} engine adds; use --engine 2d"
        )
    found = engine.estimate(case, progress)
    factors = found.shape_factors
    if case.has_floating_rooms:
        factors = _factors_from_above(engine.build(replace(case, inputs="one"), progress))
    warnings = [*found.warnings, *_losses_apart(engine.prepared(case), factors, found.annual.total)]
    if any(np.any(np.asarray(year) != 20) for year in case.temperatures.values()):
        warnings.append("a .bsm file has no indoor temperature; give it again with --indoor")
    if case.period.is_given:
        warnings.append(ONLY_RUN_FOLLOWS)
    if engine.has_grid:
        warnings.append("shape factors keep the ground's wave, but not its memory")
    if len(case.foundations) > 1:
        warnings.append("the shape factors are those of all foundations; the sizes, the first's")
    return bsm_text(case, factors), tuple(warnings)


def _factors_from_above(model: Model) -> ShapeFactors[float]:
    """Find the shape factors that the heated rooms see through the floating ones."""
    *_, outdoors, ground, cos, sin = model.linear.steady[model.linear.rows["Q_total"]].tolist()
    return Conductances(-outdoors, -ground, 1j * sin - cos).shape_factors


def _losses_apart(case: Case, factors: ShapeFactors[float], annual: float) -> list[str]:
    """Warn where the factors, in the case's own weather, do not give its `annual` GJ."""
    floating = {room.name for room in case.rooms if room.floats}
    heated = [yearly_mean(year) for room, year in case.temperatures.items() if room not in floating]
    indoor = heated[0] if heated else yearly_mean(case.indoor)
    watts = factors.above_grade * (indoor - case.climate.mean_air)
    watts += factors.below_grade_average * (indoor - case.climate.ground.mean)
    kept = watts * YEAR / GIGAJOULE
    is_stated = {
        "room.gains": any(room.gains for room in case.rooms),
        "room.temperature": len(set(heated)) > 1,
        "foundation.floor_heating": has_heated_floors(case),
        "surface.wall_absorptance": case.surface.wall_absorptance is not None,
        "surface.boundary": case.surface.coupling != "sine",
        "climate.ground's film": case.climate.ground.film is not None,
    }
    keys = [key for key, stated in is_stated.items() if stated]
    if not keys and abs(kept - annual) <= max(_LEAST_SHARE * abs(annual), _LEAST_GJ):
        return []
    return [
        f"a .bsm file cannot hold {listed(keys) or 'all of this case'}: at {indoor:.1f} °C it "
        f"loses {kept:.1f} GJ a year, where the case loses {annual:.1f} GJ"
    ]
