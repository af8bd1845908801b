"""Whether a grid fits in the memory at hand."""

import sys
from pathlib import Path

from basesimp.errors import InputError

# Measured peaks. A cell of the mesh costs most while it is painted and merged. A cell that is
# solved for has its network, its multigrid levels and one thread's blocks, and then its fields.
_BYTES_A_MESH_CELL, _BYTES_A_CELL, _BYTES_A_FIELD_VALUE = 100, 1400, 4
BYTES_A_CELL_IN_A_THREAD = 500
# For each pair of fields, in the projection and its eigenproblem.
_BYTES_A_PAIR = 64
# For each temperature of each pattern that the pictures keep, with its copies.
_BYTES_A_SHOWN_VALUE = 24
_CONTAINER_LIMITS = (
    Path("/sys/fs/cgroup/memory.max"),
    Path("/sys/fs/cgroup/memory/memory.limit_in_bytes"),
)


def needed_bytes(cells: int, fields: int, mesh_cells: int = 0, shown: int = 0) -> int:
    """Estimate a solve's memory.

    Its `cells` are merged from `mesh_cells`, and it keeps `shown` temperatures for the pictures.
    """
    solving = cells * (_BYTES_A_CELL + _BYTES_A_FIELD_VALUE * fields) + _BYTES_A_PAIR * fields**2
    return solving + _BYTES_A_MESH_CELL * mesh_cells + _BYTES_A_SHOWN_VALUE * shown


def available_bytes() -> int:
    """Find the least free memory that the machine, a container and the process's limit leave."""
    import psutil

    used, free = psutil.Process().memory_info(), [psutil.virtual_memory().available]
    for path in _CONTAINER_LIMITS:
        if path.is_file() and (limit := path.read_text().strip()).isdigit():
            free.append(int(limit) - used.rss)
    if sys.platform != "win32":
        import resource

        if (address_space := resource.getrlimit(resource.RLIMIT_AS)[0]) != resource.RLIM_INFINITY:
            free.append(address_space - used.vms)
    return min(free)


def check_memory(cells: int, fields: int, mesh_cells: int = 0, shown: int = 0) -> None:
    """Refuse a solve that would not fit in memory. The arguments are those of `needed_bytes`."""
    needed = needed_bytes(cells, fields, mesh_cells, shown)
    if needed > (available := available_bytes()):
        raise InputError(
            f"the grid would have {cells or mesh_cells:,} cells and need "
            f"{'about' if cells else 'over'} {needed / 1e9:.1f} GB, but "
            f"{max(available, 0) / 1e9:.1f} GB is free; use a coarser solver.resolution, or the "
            "2d engine"
        )
