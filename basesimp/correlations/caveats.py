"""Warnings for where the correlations are known to be far from the solver, and for what
they omit.
"""

from ..description.construction import WALL_PLACES, Construction, Skirt, StoreyAbove
from ..description.systems import System
from ..notices import Notice
from ..tables import DATA, table_rows
from .equations import Parameters
from .matching import places_of

# By system: how far the 2d engine lies from it at worst, in %. The `systems` suite checks these.
KNOWN_DIFFERENCES = {
    row["name"]: int(row["percent"]) for row in table_rows(DATA / "differences.csv")
}
# Over this many times the top of its fitted range, a depth or height leaves nothing to trust.
_FAR_BEYOND = 2.0
# In %: nine in ten random constructions with pieces of unlike RSI are this close to the 2d engine.
BUILD_UP_SPREAD = 30
# The kinds of warning after which the solver's figure is worth finding.
SHELTERED, BEYOND, MEANINGLESS = DOUBTS = ("sheltered floor", "beyond the range", "meaningless")


def known_difference(system: System) -> list[str]:
    if (percent := KNOWN_DIFFERENCES.get(system.name)) is None:
        return []
    return [
        f"the 2d engine finds up to {abs(percent)} % {'more' if percent > 0 else 'less'} loss than "
        f"{system.name}'s correlations"
    ]


def range_note(system: System, sizes: Parameters[float], outside: list[str]) -> str:
    is_far = not system.layout.is_slab and any(
        getattr(sizes, name) > _FAR_BEYOND * system.ranges[name][1] for name in ("depth", "height")
    )
    start = "the result is meaningless this far beyond" if is_far else "beyond"
    text = f"{start} the fitted range, {' and '.join(outside)}; use --engine 2d"
    return Notice(MEANINGLESS if is_far else BEYOND, text)


def stand_in_notes(
    construction: Construction, system: System, sizes: Parameters[float]
) -> list[str]:
    """What stands for a described construction, and what of it is ignored."""
    pieces = construction.insulation
    unused = pieces.keys() - places_of(system.layout) if len(pieces) > 1 else ()
    skirts = [piece for piece in pieces.values() if isinstance(piece, Skirt)]
    own = {
        "insulation": pieces and not system.layout.is_insulated,
        "floor's bare soil": construction.floor == "soil",
        "footing": construction.footing,
        "blocks": construction.blocks,
        "slab_above_grade": construction.slab_above_grade,
        "wall_below_floor": construction.wall_below_floor,
        "insulation_lap": construction.insulation_lap,
        "storey_above sizes": construction.storey_above
        != StoreyAbove(construction.storey_above.veneer),
        "skirt's length beyond 0.6 m": any(skirt.length > Skirt.length for skirt in skirts),
        "skirt's depth": any(skirt.depth is not None for skirt in skirts),
        "insulation's thickness": any(piece.thickness for piece in pieces.values()),
    }
    ignored = [name for name, given in own.items() if given]
    if system.layout.is_insulated:
        ignored += sorted(p for p in unused if p not in WALL_PLACES and "floor" not in p)
    text = (
        f"it is taken as {system.name} ({system.layout.in_words()})"
        + (f" at RSI {sizes.rsi:.3g}" if sizes.rsi else "")
        + (f", which ignores the {', '.join(ignored)}" if ignored else "")
        + "; --engine 2d solves the construction itself"
    )
    notes: list[str] = [Notice(f"stand-in that ignores {ignored}", text)]
    if len({piece.rsi for piece in pieces.values()}) > 1:
        notes.append(
            "no system has pieces of unlike RSI; built up from several, the loss is within "
            f"{BUILD_UP_SPREAD} % of the 2d engine's nine times in ten"
        )
    return notes
