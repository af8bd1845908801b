"""A sweep: one case with every combination of some keys' values."""

import math
import uuid
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Any

from basesimp.adapters import store
from basesimp.adapters.engines import ENGINES
from basesimp.adapters.formats.variants import changes_to, variant_of
from basesimp.adapters.notebook import shows_progress
from basesimp.declarations.keys import Key, table_in
from basesimp.description.case import Case
from basesimp.dynamics.model import Keep, Progress, solve_anew
from basesimp.errors import InputError, quoted

from .parallel import parallel_map
from .rows import Row, row_of

if TYPE_CHECKING:
    import pandas

MOST_VARIANTS = 1_000_000
# A sweep of more grounds than this would push all else out of the store on disk.
_MOST_STORED = 100
_LOADS_AT_ONCE = 25
# For each of its keys, the place of a variant's value among that key's values.
Choice = tuple[int, ...]


@dataclass(frozen=True)
class SweepTable:
    """The `values` of each key, and a row for each combination, with the last key fastest.

    `last_unit` is that of the last key's plain numbers.
    """

    values: dict[str, list[Any]]
    rows: list[Row]
    last_unit: str

    def columns(self) -> dict[str, list[Any]]:
        """List the keys' columns and then the rows'. A key such as `engine` stands once."""
        keys = zip(self.values, zip(*product(*self.values.values()), strict=True), strict=True)
        found = {name: list(column) for name, column in keys}
        for name, column in zip(Row._fields, zip(*self.rows, strict=True), strict=True):
            found.setdefault(name, list(column))
        return found


@shows_progress
def sweep(
    case: Case,
    values: Mapping[str, Iterable[Any]],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> "pandas.DataFrame":
    """Find the annual loss of a case with every combination of some keys' values.

    Variants that differ only in what acts on the ground, such as the indoor temperature, share one
    solve. A variant that fails is a row with its error.

    Args:
        case: What the variants start from.
        values: A list for each key. Paths and values are as in `with_values`.
        jobs: Processes, from 1 to 4096. By default there is one for each core.
        scheduler: The address of a Dask scheduler to run on.
        progress: Told what is being done and how much of it is finished, from 0 to 1.

    Returns:
        A column for each key, with its values as they were given, and then those of `batch`:
        `status`, `total_GJ`, `message` and others. The last key varies fastest.

    Example:
        ```python
        sweep(case, {"soil.conductivity": [1, 1.5, 2], "foundation.rsi": ["R-10", "R-20"]})
        ```
    """
    import pandas

    table = sweep_table(case, values, jobs, scheduler, progress)
    # pandas would turn a value of None, which takes its key out, into NaN.
    kinds = {key: object for key, own in table.values.items() if any(one is None for one in own)}
    kinds |= {name: float for name in Row._fields if name.endswith("_GJ")}
    columns = table.columns().items()
    return pandas.DataFrame(
        {name: pandas.Series(column, dtype=kinds.get(name)) for name, column in columns}
    )


def sweep_table(
    case: Case,
    values: Mapping[str, Iterable[Any]],
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    file: str = "",
) -> SweepTable:
    """Do as `sweep` does, without pandas. `file` is where the case came from."""
    lists = _lists(values)
    # A path that leads to no key is refused here.
    changes = changes_to(case, Path())
    keys = [changes.set(path, own[0]) for path, own in lists.items()]
    groups = _groups(case, list(lists.values()), keys)
    keep = store.keep if len(groups) <= _MOST_STORED else solve_anew
    # Workers, on a cluster above all, have working folders of their own.
    work = partial(_rows, case, lists, file, Path.cwd(), keep, uuid.uuid4())
    rows, count = dict[Choice, Row](), sum(map(len, groups))
    for group, found in zip(groups, parallel_map(work, groups, jobs, scheduler), strict=True):
        rows.update(zip(group, found, strict=True))
        if progress:
            progress(f"{len(rows)} of {count}", len(rows) / count)
    return SweepTable(lists, [rows[choice] for choice in sorted(rows)], _unit_of(keys[-1][-1]))


def _lists(values: Mapping[str, Iterable[Any]]) -> dict[str, list[Any]]:
    if not isinstance(values, Mapping) or not values:
        raise InputError("give the values of at least one key, as in {'soil.conductivity': [1, 2]}")
    lists = {}
    for key, own in values.items():
        is_list = isinstance(own, Iterable) and not isinstance(own, str | Mapping)
        lists[key] = list(own) if is_list and getattr(own, "shape", None) != () else []
        if not lists[key]:
            raise InputError(f"{key} has {quoted(own)}; give a list of one or more values")
    if (count := math.prod(map(len, lists.values()))) > MOST_VARIANTS:
        raise InputError(f"there are {count:,} variants; the limit is {MOST_VARIANTS:,}")
    return lists


def _unit_of(key: Key) -> str:
    if (table := table_in(key.form)) and table.shorthand:
        key = table.keys[table.shorthand]
    return key.declared.range.unit


def _groups(case: Case, lists: list[list[Any]], paths: list[list[Key]]) -> list[list[Choice]]:
    """Gather the variants that share a ground, from each key's values and the keys on its path."""
    is_load = [any(key.declared.is_load for key in keys) for keys in paths]
    varied = (own for own, keys in zip(lists, paths, strict=True) if keys[0].name == "engine")
    engines = [str(one).strip().lower() for one in next(varied, [case.engine])]
    # The correlations solve nothing, and the field engine's solve depends on all its loads.
    shares = any(one.has_grid and one.is_linear for name, one in ENGINES.items() if name in engines)
    groups: dict[Choice, list[Choice]] = {}
    for choice in product(*(range(len(own)) for own in lists)):
        ground = tuple(n for n, load in zip(choice, is_load, strict=True) if not (load and shares))
        groups.setdefault(ground, []).append(choice)
    first, *others = groups.values()
    if others:
        return [first, *others]
    # The processes solve a lone ground side by side, in the time of one, and then share its loads.
    return [first[start : start + _LOADS_AT_ONCE] for start in range(0, len(first), _LOADS_AT_ONCE)]


def _rows(
    case: Case,
    lists: dict[str, list[Any]],
    file: str,
    here: Path,
    keep: Keep,
    sweep_id: uuid.UUID,
    group: Sequence[Choice],
) -> list[Row]:
    memory, rows = _memory_of(sweep_id), []
    for choice in group:
        values = {key: own[n] for (key, own), n in zip(lists.items(), choice, strict=True)}
        read = partial(variant_of, case, values, here)
        rows.append(row_of(file, read, memory.before(keep)))
    return rows


class _Memory:
    """The solutions of the last variant, such as that of a garage which no key changes."""

    def __init__(self) -> None:
        self._latest: dict[str, Any] = {}

    def before(self, keep: Keep) -> Keep:
        """Start a variant, whose solves look here before they ask `keep`."""
        earlier, latest = self._latest, dict[str, Any]()

        def remembered(kind: type, inputs: object, solve: Callable[[], Any]) -> Any:
            if (name := store.name_of(inputs)) not in latest:
                latest[name] = earlier[name] if name in earlier else keep(kind, inputs, solve)
                # A variant that fails before its first solve leaves the memory as it was.
                self._latest = latest
            return latest[name]

        return remembered


@lru_cache(maxsize=1)
def _memory_of(sweep_id: uuid.UUID) -> _Memory:
    """Give this process's memory for one sweep."""
    return _Memory()
