"""A Kiva model's case under the ground surface that it does not have, for an estimate."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from basesimp.adapters.engines import SECTION, engine_named
from basesimp.adapters.files.writing import PathLike
from basesimp.adapters.formats.weather.epw import read_epw
from basesimp.description.case import Case
from basesimp.description.climate import Climate
from basesimp.description.ground_temperature import KIVA
from basesimp.description.kiva_surface import (
    KIVA_FIELDS,
    SUNLESS_GROUND,
    KivaGround,
    KivaSurface,
    inertia_of,
)
from basesimp.errors import InputError
from basesimp.year import Floats

from ..model.contact import Contact
from .kiva_site import kiva_surface


def under_the_other_surface(case: Case, contact: Contact, weather: PathLike | None) -> Case | None:
    """Put the case under Kiva's ground surface, or under the default if it has Kiva's.

    A solver takes it on a coarse grid.
    """
    if not (floors := contact.kiva_floors):
        return None
    climate = case.climate
    if climate.ground.method == KIVA:
        hourly = {name: year for name, year in climate.hourly.items() if name != SUNLESS_GROUND}
        climate = replace(Climate.from_hourly(climate.air), hourly=hourly)
    elif weather and (hourly := _sun_sky_and_wind(Path(weather))):
        surface = KivaSurface(**kiva_surface(contact.document, floors)[0])
        kiva: Any = KivaGround(surface, inertia_of(case.soil))
        climate = replace(climate, ground=kiva, hourly=climate.hourly | hourly)
    else:
        return None
    if not engine_named(case.engine).has_surfaces:
        return replace(case, climate=climate)
    coarse = replace(case.solver, resolution="coarse")
    return replace(case, climate=climate, engine=SECTION.name, solver=coarse)


def _sun_sky_and_wind(weather: Path) -> dict[str, Floats]:
    try:
        hourly = read_epw(weather, KIVA_FIELDS).hourly
    except InputError:
        return {}
    return {name: hourly[name] for name in KIVA_FIELDS}
