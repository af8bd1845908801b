"""The whole case that a model implies, as the tables of a case file."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

from basesimp.adapters.engines import engine_named
from basesimp.adapters.formats.case_file import case_from
from basesimp.adapters.formats.case_keys import FORMAT_VERSION
from basesimp.adapters.formats.weather.epw import read_epw
from basesimp.description.case import Case
from basesimp.description.ground_temperature import KIVA
from basesimp.description.kiva_surface import KivaSurface
from basesimp.description.site import Surface
from basesimp.errors import InputError

from ..model.contact import Contact
from ..model.layers import Finish
from ..notes import decision
from .details import Table
from .engine_choice import chosen_engine
from .foundations import foundations_of
from .kiva_site import kiva_far_field, kiva_surface
from .soil import soil_of

# In W/m²K: radiation of 5, with the natural convection of a cool wall and a cool floor.
_NATURAL_FILMS = {"wall": 7.0, "floor": 6.0}


@dataclass(frozen=True, eq=False)
class DerivedCase:
    """A case derived from a model. `guessed` has the keys whose values nobody typed."""

    tables: Table
    case: Case
    guessed: set[str]
    notes: list[str]
    warnings: list[str]

    @classmethod
    def of(
        cls,
        contact: Contact,
        name: str,
        weather: Path,
        engine: str | None = None,
        soil_conductivity: float | None = None,
        ground: str | None = None,
    ) -> Self:
        """Derive a case from a model. The last three arguments replace what would be chosen."""
        if not contact.zones:
            reasons = "".join(f"; {reason}" for reason in contact.left[:3])
            raise InputError(f"has no floor on the ground that is left to couple{reasons}")
        document, found = contact.document, foundations_of(contact)
        soil = soil_of(contact, weather, found.deepest, soil_conductivity)
        notes, warnings = [*found.notes, *soil.notes], list(soil.warnings)
        climate: Table = {"weather": str(weather.absolute())}
        solver = Table()
        if ground:
            climate["ground"] = ground
        if floors := contact.kiva_floors:
            climate[KIVA], unfollowed = kiva_surface(document, floors)
            solver = kiva_far_field(document)
            if str(ground).strip().lower() == KIVA:
                warnings += unfollowed
            else:
                text = "The ground's surface is not Kiva's. To get Kiva's loss first, use --ground"
                notes.append(decision(f"{text} {KIVA}."))
        surface, films = Table(), dict(_NATURAL_FILMS)
        if found.finish and engine_named((engine or "2d").strip().lower()).has_grid:
            try:
                surface, films = _in_the_open(found.finish, weather, contact, films)
            except InputError as error:
                warnings.append(f"the concrete above grade gets no sun, since {error}")
        tables: Table = {
            "version": FORMAT_VERSION,
            "name": name,
            "units": "si",
            "engine": engine or "2d",
            "climate": climate,
            "soil": soil.table,
            "surface": surface,
            "films": films,
            "solver": solver,
            "room": [{"name": zone} for zone in contact.zones],
            "foundation": found.tables,
        }
        if not engine:
            tables["engine"], solver["resolution"], reason = chosen_engine(
                case_from(tables, Path())
            )
            notes.append(f"The engine is {tables['engine']}, {reason}.")
        tables = {key: value for key, value in tables.items() if value}
        return cls(tables, case_from(tables, Path()), soil.guessed, notes, warnings)


def _in_the_open(
    finish: Finish, weather: Path, contact: Contact, films: Table
) -> tuple[Table, Table]:
    """The `[surface]` and `[films]` for concrete above grade. Kiva's wall has a film of its own."""
    fields = Surface(wall_absorptance=finish.absorptance).wall_fields
    hourly = read_epw(weather, (*fields, "wind") if contact.on_kiva else fields).hourly
    if contact.on_kiva:
        walls = [face for face in contact.on_kiva if face.kind == "WALL"]
        kiva = KivaSurface(**kiva_surface(contact.document, walls or contact.on_kiva)[0])
        film = kiva.wall_film(hourly["air"], hourly["wind"], finish.emissivity, is_slab=not walls)
        films = films | {"outside": round(film, 1)}
    return {"wall_absorptance": finish.absorptance, "wall_emissivity": finish.emissivity}, films
