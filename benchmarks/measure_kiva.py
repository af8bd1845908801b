"""Annual loss beside Kiva's.

The zone is held at 20 °C. For the matched rows, Kiva has our soil, water table and films, and no
sun or long-wave exchange. Our ground follows the air (`ground = "air"`), and our wall top is
adiabatic, as Kiva's is. Much of the remaining difference lies in January, when Kiva has just
started and our ground is already periodic. The two also correct for corners in different ways.

With their defaults the two differ by their boundaries. Kiva's ground absorbs 90 % of the sun and
evaporates nothing, so it is warm. Its inside films are natural convection, and in a zone whose
surfaces are all cool they carry less heat than our 8 W/m²K. In the Kiva model, the wall's
insulation also runs past the floor's edge. Our default ground is a fit to measured temperatures.
"""

from dataclasses import replace

from measuring import Figure, idf_file

from basesimp import Climate, Construction, Foundation, StoreyAbove, WallInsulation
from basesimp.adapters import run
from tests.helpers import energyplus_models as models
from tests.helpers.support import SIZE, case_of, chicago


def kiva_loss(matched):
    """The year and its January, in GJ."""
    text = models.header(matched=matched) + models.kiva(matched)
    idf = idf_file(text + models.basement(boundary="Foundation"))
    hourly = models.supplied(models.outputs(models.simulate(idf))) / 1e9
    return hourly.sum(), hourly[: 31 * 24].sum()


def figures():
    built = Construction(
        wall="concrete", interior_insulation=WallInsulation(2.72), storey_above=StoreyAbove("none")
    )
    climate = Climate.from_hourly(chicago().air, "air")
    matched = case_of(Foundation(construction=built, **SIZE), climate=climate)
    for title, case, engines in (
        ("Matched", matched, ("2d", "3d")),
        ("Defaults", case_of(), ("2d",)),
    ):
        year, january = kiva_loss(case is matched)
        yield Figure(f"{title}: Kiva", year, "GJ", detail=f"January {january:.2f} GJ")
        for engine in engines:
            result = run(replace(case, engine=engine))
            change = 100 * (result.annual.total / year - 1)
            detail = f"January {result.monthly.total[0]:.2f} GJ; year {change:+.1f} %"
            yield Figure(f"{title}: `{engine}`", result.annual.total, "GJ", detail=detail)
