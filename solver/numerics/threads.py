"""Independent pieces of one solve, on the cores that this process may use."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from typing import Any, TypeVar

from .memory import available_bytes

Outcome = TypeVar("Outcome")


def core_count() -> int:
    """Count the cores that this process may use.

    joblib and Dask give each worker its share in `OMP_NUM_THREADS`, as a user may.
    """
    share = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    if share.isdecimal() and int(share):
        return min(int(share), cores or 1)
    return cores or 1


def in_threads(tasks: Sequence[Callable[[], Outcome]], bytes_each: int) -> Iterator[Outcome]:
    """Run tasks in threads, and yield the outcomes in the tasks' order.

    Further threads take at most a quarter of free memory.
    """
    if (count := min(core_count(), len(tasks))) > 1:
        count = min(count, 1 + max(available_bytes(), 0) // (4 * bytes_each))
    if count <= 1:
        yield from (task() for task in tasks)
        return
    with ThreadPoolExecutor(count) as pool:
        yield from pool.map(lambda task: task(), tasks)


def one_blas_thread() -> AbstractContextManager[Any]:
    """Limit BLAS to one thread.

    BLAS's threads spin while they wait, so on a busy machine they slow a solve severalfold.
    """
    from threadpoolctl import threadpool_limits

    limits: AbstractContextManager[Any] = threadpool_limits(1, "blas")
    return limits
