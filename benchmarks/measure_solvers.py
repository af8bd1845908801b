"""The 2d and 3d engines.

Memory is that of the whole process, Python and its libraries included. Cells are those that are
solved for, after merging. The kernel's rate is that of multigrid cycles on one core, on a grid too
large for the cache, and counts each array once for each pass over it. The memory's bandwidth is
that of adding one large array to another, on one core too.
"""

from dataclasses import replace

import numpy as np
from measuring import Figure, in_kiva_years, in_new_process, in_turns, kiva_adds, seconds

from basesimp import SolverOptions
from basesimp.adapters import build_model, read_case, run
from basesimp.solver.geometry.cells import Cells
from basesimp.solver.geometry.drawing import ROOM
from basesimp.solver.geometry.grid import GRADINGS
from basesimp.solver.linear.engine import solved_shape_factors
from basesimp.solver.linear.grid_solve import cells_of
from basesimp.solver.linear.problem import problems_of
from basesimp.solver.numerics.kernel import LANES, kernels
from basesimp.solver.numerics.multigrid import hierarchy
from basesimp.solver.numerics.network import assemble
from basesimp.solver.numerics.sparse_solver import Solver
from tests.helpers.support import EXAMPLES, case_of

BUILD = """
import pyamg
from basesimp.solver.linear.grid_solve import cells_of
from tests.helpers.support import case_of
from basesimp.solver.linear.engine import solve_all
from basesimp.solver.geometry.grid import GRADINGS
case, start = case_of(engine="{engine}"), time.perf_counter()
(solved,) = solve_all(case, int("{engine}"[0]), grading=GRADINGS["normal"].refined({factor}))
took, memory = time.perf_counter() - start, peak()
print(took, memory, cells_of(solved.problem, solved.problem.mesh).count)
"""


def figures():
    yield Figure("K", kiva_adds(), "s")
    flat, solid = case_of(engine="2d"), case_of(engine="3d")
    section = seconds(lambda: solved_shape_factors(flat), 9)
    yield in_kiva_years("Shape factors of a section", section, 1 / 30)
    yield in_kiva_years(
        "`2d`, built and run for an hourly year", seconds(lambda: run(flat), 9), 1 / 4
    )
    yield in_kiva_years("`3d`, built", seconds(lambda: build_model(solid)), 0.5)
    for engine, refinement in (("2d", 3.45), ("3d", 2.3)):
        yield from with_more_cells(engine, refinement)
    garage = read_case(EXAMPLES / "house_and_garage.toml")
    (problem,) = problems_of(replace(garage, solver=SolverOptions("normal")), 3)
    yield from merging(problem)
    (problem,) = problems_of(garage, 3, GRADINGS["normal"].refined(1.8))
    yield bandwidth(problem)


def with_more_cells(engine, refinement):
    codes = (BUILD.format(engine=engine, factor=factor) for factor in (1, refinement))
    normal, finer = (min(in_new_process(code) for _ in range(3)) for code in codes)
    (took, memory, cells), is_solid = normal, engine == "3d"
    yield Figure(
        f"`{engine}`, memory", memory, "MB", 1000 if is_solid else None, f"{cells:,.0f} cells"
    )
    title = f"`{engine}`, time for each cell with {finer[2] / cells:.1f} times the cells"
    ratio, detail = finer[0] / took * cells / finer[2], f"{finer[0]:.2g} s, {finer[1]:.0f} MB"
    yield Figure(title, ratio, "×", 1 if is_solid else None, detail)


def merging(problem):
    mesh = problem.mesh
    whole, merged = Cells.of(mesh), cells_of(problem, mesh)
    title, detail = "Cells of `house_and_garage.toml` at `normal`", f"{merged.count:,} of "
    yield Figure(title, merged.count / whole.count, "×", 0.5, detail + f"{whole.count:,}")
    before, after = (steady_losses(assemble(mesh, cells)) for cells in (whole, merged))
    change = 100 * max(after / before - 1, key=abs)
    yield Figure("The most that merging changes a room's steady loss there", change, "%", 0.3)


def steady_losses(network):
    """Of each foundation, with all their faces 1 K warmer than the ground and the air."""
    faces = network.faces
    inside = network.face_conductances() * faces.named(*ROOM)
    field = Solver(network).shifted(0, 1e-8)(network.by_cell(inside))
    return np.bincount(faces.owner, inside * (1 - field[faces.cell]))


def bandwidth(problem):
    mesh = problem.mesh
    network = assemble(mesh, cells_of(problem, mesh))
    levels = hierarchy(network.matrix(), network.capacity)
    name, kernel = next(iter(kernels().items()))
    operator = kernel(levels)(np.zeros(LANES))
    drive, field = operator.block(), operator.block()
    drive[:] = 1
    first, second = np.ones((2, 40_000_000))
    cycle, adding = in_turns(
        lambda: operator.cycle(drive, field), lambda: np.add(first, second, out=first), repeats=9
    )
    rate, most = sum(map(bytes_moved, levels)) / cycle / 1e9, 3 * first.nbytes / adding / 1e9
    detail = f"{rate:.1f} of {most:.1f} GB/s; the `{name}` kernel, on {network.size:,} cells"
    return Figure(
        "The kernel's share of the memory bandwidth", 100 * rate / most, "%", None, detail
    )


def bytes_moved(level):
    """By one cycle. Its four passes read or write a block eight times, and eleven short arrays.

    They go twice through the links and the interpolation, whose entries have 8 bytes.
    """
    cells = level.capacity.size
    entries = level.conductance.nnz - cells + level.interpolation.nnz
    return cells * (8 * 4 * LANES + 11 * 4) + 2 * 8 * entries
