"""Many rooms on one ground.

The slab is bare and 27.7 × 18.5 m. Its five rooms are four perimeter zones and a core, and larger
numbers are equal rectangles. Memory is that of the whole process. A step sets five temperatures,
steps ten minutes and gets five losses. Kiva's has the same five floors, at six steps an hour.
"""

from measuring import Figure, idf_file, in_kiva_years, in_new_process, scratch, seconds

from basesimp.adapters import export
from basesimp.adapters.validation.layouts import office, site
from tests.helpers import energyplus_models as models
from tests.helpers.c_programs import build_host
from tests.helpers.support import ROOT, SLAB, chicago, execute

STEPS = 6 * 8760
BUILD = """
{settings}
import pyamg
from basesimp.adapters import build_model
from basesimp.adapters.validation.layouts import chequered, office, site
from basesimp.adapters.validation.check import typical
import basesimp.solver.linear.engine, basesimp.solver.linear.grid_solve
case, start = site(typical("SCN_1"), {outlines}, engine="{engine}"), time.perf_counter()
modes = build_model(case).linear.rates.size
print(time.perf_counter() - start, peak(), modes)
"""
FIFTY = "chequered(27.7, 18.5, 10, 5)"
ONE_CORE = "import os; os.environ['OMP_NUM_THREADS'] = '1'"


def built(engine, outlines, settings=""):
    """The s, MB and modes of the quickest of three builds."""
    code = BUILD.format(engine=engine, outlines=outlines, settings=settings)
    return min(in_new_process(code) for _ in range(3))


def figures():
    times = {}
    for engine, count, outlines, target, limit in (
        ("3d", 5, "office()", 1.5, 1000),
        ("3d", 50, FIFTY, 12, 1000),
        ("2d", 25, "chequered(27.7, 18.5, 5, 5)", 2, None),
        ("2d", 250, "chequered(27.7, 18.5, 25, 10)", 5, None),
    ):
        times[count], memory, modes = built(engine, outlines)
        yield in_kiva_years(f"{count} rooms in `{engine}`, built", times[count], target)
        yield Figure(
            f"{count} rooms in `{engine}`, memory", memory, "MB", limit, f"{modes:g} modes"
        )
    alone = built("3d", FIFTY, ONE_CORE)[0]
    title = "50 rooms in `3d`, gain from the further cores"
    yield Figure(title, alone / times[50], "×", detail=f"{alone:.3g} s on one")
    plain, with_kiva = (
        seconds(lambda idf=idf: models.simulate(idf))
        for idf in (idf_file(models.slab_zones(office(), b)) for b in ("Ground", "Foundation"))
    )
    folder, case = scratch(), site(SLAB, office(), engine="3d", climate=chicago())
    fmu = export(case, folder / "five.fmu", runtime="native").path
    host = build_host(ROOT / "benchmarks" / "five_rooms.c", fmu, folder)
    step = seconds(lambda: execute(*host, *references(fmu))) / (10 * STEPS)
    ratio = step / ((with_kiva - plain) / STEPS)
    yield Figure("A native five-room step", ratio, "Kiva steps", 1 / 200, f"{1e9 * step:.0f} ns")


def references(fmu):
    import fmpy

    variables = fmpy.read_model_description(str(fmu)).modelVariables
    return [v.valueReference for end in (".T_air", ".Q_total") for v in variables if end in v.name]
