"""What must hold for every generated case. To check many, in two processes:

python -m tests.helpers.generated_checks 0 2000
"""

import os
import sys
import tempfile
import traceback
import warnings
from collections import Counter
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from basesimp import InputError
from basesimp.adapters import build_model, convert, export, read_case, run, with_values
from basesimp.adapters.studies.parallel import parallel_map
from basesimp.declarations import keys_of
from basesimp.description.schedule import FourierSeries
from tests.helpers.generated_cases import Generator, with_key
from tests.helpers.support import DAY, HOUR, running

# Of the year's monthly losses, summed without their signs.
FMU_TOLERANCE = 1e-3
CHANGES_PER_CASE = 2


def check(seed, folder):
    """Return `ran`, or the one line with which the case was refused."""
    generator = Generator(seed)
    try:
        document = generator.document()
        case = replace(read_case(document), units=generator.random.choice(["si", "ip"]))
        result = run(case)
    except InputError as error:
        assert "\n" not in str(error) and " nan" not in str(error), error
        return str(error)
    assert all(np.isfinite(values).all() for values in result.hourly.values())
    for units in ("si", "ip"):
        convert(written := with_values(case, {"units": units}), folder / "case.toml")
        assert read_case(folder / "case.toml") == written
    _check_fmus(case, result, folder)
    for _ in range(CHANGES_PER_CASE):
        _check_a_change(document, case, *generator.change(document))
    return "ran"


def _check_fmus(case, result, folder):
    if case.inputs == "one" and case.rooms:
        # The FMU's one input gives all the heated rooms the temperature of the first.
        heated = [n for n, room in enumerate(case.rooms, 1) if not room.floats]
        first = case.temperatures[case.rooms[heated[0] - 1].name]
        result = run(case := with_values(case, {f"room.{n}.temperature": first for n in heated}))
    expected = result.annual.total
    if "building_age" in case.period.stated:
        # An FMU starts at the building's age, and has the typical year in place of a record.
        case = with_values(case, {"period.weather": None, "period.years": None})
        period = run(case).period
        expected = period.years[0].annual.total if period else expected
    for runtime in ("python",) if case.engine == "field" else ("python", "native"):
        path = export(case, folder / f"{runtime}.fmu", runtime=runtime).path
        found, gross = _year_in(path, result.hourly), np.abs(result.monthly.total).sum()
        assert abs(found - expected) <= FMU_TOLERANCE * gross + 1e-6, (runtime, found, expected)


def _year_in(path, hourly):
    """Feed the FMU the inputs that `run` had, in steps of up to five days."""
    import fmpy

    variables = fmpy.read_model_description(str(path)).modelVariables
    fed = {one.name: hourly[one.name] for one in variables if one.causality == "input"}
    changes = np.flatnonzero(np.diff(np.array([np.zeros(8760), *fed.values()])).any(axis=0)) + 1
    hours = sorted({*changes.tolist(), *range(0, 8761, round(5 * DAY / HOUR))})
    with running(path, **{name: values[0] for name, values in fed.items()}) as fmu:
        for start, end in pairwise(hours):
            fmu.step((end - start) * HOUR, **{name: own[start] for name, own in fed.items()})
        return fmu["E_total"] / 1e9


def _check_a_change(document, case, path, value):
    """The changed case is that of the changed file, and the store gives it a true solve."""
    try:
        expected = read_case(with_key(document, path, value))
        with _store("off"):
            fresh = build_model(expected).run()
    except InputError:
        return
    # A case holds a Fourier series as its hours, so a term is set with the rest of its series.
    if path.rpartition(".")[2] in keys_of(FourierSeries) and "ground" not in path:
        path, value = path.rpartition(".")[0], with_key(document, path, value)
        for step in path.split("."):
            value = value[int(step) - 1 if step.isdigit() else step]
    changed = with_values(case, {path: value, "units": None})
    assert changed == expected, path
    kept = build_model(changed).run()
    for name, values in fresh.hourly.items():
        np.testing.assert_allclose(
            kept.hourly[name], values, 1e-6, 1e-6 * np.ptp(values), True, path
        )


@contextmanager
def _store(setting):
    before, os.environ["BASESIMP_CACHE"] = os.environ["BASESIMP_CACHE"], str(setting)
    try:
        yield
    finally:
        os.environ["BASESIMP_CACHE"] = before


def _outcome(seed):
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        os.environ["BASESIMP_CACHE"] = folder
        warnings.simplefilter("error", RuntimeWarning)
        try:
            return check(seed, Path(folder))
        except Exception:
            return f"FAILED\n{traceback.format_exc(-4)}"


if __name__ == "__main__":
    from tests.helpers.generated_checks import _outcome as outcome_of

    seeds, counts = range(*map(int, sys.argv[1:])), Counter()
    for seed, outcome in zip(seeds, parallel_map(outcome_of, seeds, 2), strict=True):
        counts[kind if (kind := outcome.split("\n")[0]) in ("ran", "FAILED") else "refused"] += 1
        print(seed, outcome, flush=True)
    print(dict(counts))
    sys.exit(bool(counts["FAILED"]))
