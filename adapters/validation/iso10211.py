"""The reference cases of ISO 10211, at the standard's tolerances.

Case 2 is a roof edge with an aluminium bridge, in 2-D. Case 3 is two rooms with a balcony, and
case 4 an iron bar through insulation, both in 3-D. They test the assembly and the solves, on grids
of their own. The figures are second-hand, from public test suites. Positions are in mm.
"""

from collections.abc import Iterator

import numpy as np

from basesimp.description.materials import Material
from basesimp.solver.geometry.grid import Grading, graded_axis
from basesimp.solver.geometry.mesh import Mesh, centres, section_mesh
from basesimp.solver.geometry.section import INF, VOID, Boundary, Fill, Region, Section, Space
from basesimp.solver.numerics.network import assemble
from basesimp.solver.numerics.sparse_solver import Solver
from basesimp.tables import table_rows
from basesimp.year import Floats

from .check import DATA, Check

_TEMPERATURES = {
    (0, 47.5): 7.1,
    (500, 47.5): 0.8,
    (0, 41.5): 7.9,
    (15, 41.5): 6.3,
    (500, 41.5): 0.8,
    (0, 36.5): 16.4,
    (15, 36.5): 16.3,
    (0, 0): 16.8,
    (500, 0): 18.3,
}


def checks() -> Iterator[Check]:
    yield from _roof_edge()
    flows, surfaces = _solved_boxes("3", Grading(0.002, 0.3))
    for air, flow in {20: 46.09, 15: 13.89, 0: -59.98}.items():
        labels = ("iso10211", "case 3", f"heat flow from the air at {air} °C, W")
        yield Check.near(labels, flows[air], flow, 0.01 * abs(flow))
    for air, lowest in {20: 11.32, 15: 11.11}.items():
        labels = ("iso10211", "case 3", f"coldest surface of the room at {air} °C, °C")
        yield Check.near(labels, surfaces[air].min(), lowest, 0.1)
    flows, surfaces = _solved_boxes("4", Grading(0.001, 0.25))
    yield Check.near(("iso10211", "case 4", "heat flow, W"), flows[1], 0.54, 0.0054)
    labels = ("iso10211", "case 4", "warmest outside surface, °C")
    yield Check.near(labels, surfaces[0].max(), 0.805, 0.005)


def _solved_boxes(case: str, grading: Grading) -> tuple[dict[int, float], dict[int, Floats]]:
    """Solve a case for the W that leave each body of air and its surfaces' °C, by its own °C."""
    rows = [row for row in table_rows(DATA / "iso10211-boxes.csv") if row["case"] == case]
    spans = np.array([[[float(r[a + end]) / 1000 for end in "01"] for a in "xyz"] for r in rows])
    axes = tuple(
        graded_axis(
            (ends.min(), ends.max()), [(e, ends.min() < e < ends.max()) for e in ends], grading
        )
        for ends in spans.swapaxes(0, 1).reshape(3, -1)
    )
    kinds, fills = np.zeros([axis.size - 1 for axis in axes], dtype=np.intp), list[Fill]([VOID])
    for row, span in zip(rows, spans, strict=True):
        inside = (
            slice(*np.searchsorted(centres(a), ends)) for a, ends in zip(axes, span, strict=True)
        )
        kinds[tuple(inside)] = len(fills)
        if row["kind"] == "air":
            film = Boundary(row["air_C"], float(row["Rs_m2K_W"]))
            fills.append(Space(film, film))
        else:
            fills.append(Material("", float(row["k_W_mK"]), 1, 1))
    network = assemble(Mesh(axes, kinds, tuple(fills), np.zeros(kinds.shape[:2])))
    faces, conductances = network.faces, network.face_conductances()
    air = np.array(faces.names, dtype=float)[faces.kind]
    field = Solver(network).shifted(0, 1e-9)(network.by_cell(conductances * air))
    flows = conductances * (air - field[faces.cell])
    surfaces = air - flows / faces.area * faces.resistance
    bodies = {int(name): faces.named(name) for name in faces.names}
    return (
        {body: float(flows[own].sum()) for body, own in bodies.items()},
        {body: surfaces[own] for body, own in bodies.items()},
    )


def _roof_edge() -> Iterator[Check]:
    def part(x: tuple[float, float], y: tuple[float, float], fill: Fill | float) -> Region:
        if isinstance(fill, float):
            fill = Material("", fill, 1, 1)
        return Region((x[0] / 1000, x[1] / 1000), (y[0] / 1000, y[1] / 1000), fill)

    whole = (0, 500)
    regions = (
        part(whole, (0, 47.5), 0.029),
        part(whole, (41.5, 47.5), 1.15),
        part((0, 15), (36.5, 41.5), 0.12),
        part(whole, (0, 1.5), 230.0),
        part((0, 1.5), (0, 36.5), 230.0),
        part((0, 15), (35, 36.5), 230.0),
        part(whole, (47.5, INF), Space(None, Boundary("cold", 0.06))),
        part(whole, (-INF, 0), Space(Boundary("warm", 0.11), None)),
    )
    mesh = section_mesh(Section((0, 0.5), (-0.001, 0.0485), regions), Grading(2e-5, 0.2))
    network = assemble(mesh)
    field = Solver(network).shifted(0)(20 * network.drive("warm"))
    flow = network.drive("warm") @ (20 - field)
    yield Check.near(("iso10211", "case 2", "heat flow, W/m"), flow, 9.5, 0.1)
    values, conductivity = network.on_mesh(field), network.on_mesh(network.conductivity)
    for point, expected in _TEMPERATURES.items():
        # Each point is a corner of cells 0.02 mm wide. The better conductors set its temperature.
        near = np.ix_(
            *(abs(centres(a) - p / 1000) < 2e-5 for a, p in zip(mesh.axes, point, strict=True))
        )
        value = np.nansum(values[near] * conductivity[near]) / np.nansum(conductivity[near])
        yield Check.near(
            ("iso10211", "case 2", f"temperature at {point}, °C"), value, expected, 0.1
        )
