"""The table of BASESIMP systems: each one's layout, coefficients and fitted range."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache

from ..errors import InputError, check_choice, check_range, located, quoted, suggestion
from ..tables import DATA, table_rows
from .layout import LAYOUT_COLUMNS, WORDS, Layout

NRCAN = "NRCan"
OWN_FITS = "basesimp's own fits to its 2d solver"
_BUILTIN_ROWS = {
    NRCAN: table_rows(DATA / "systems.csv"),
    OWN_FITS: table_rows(DATA / "fitted-systems.csv"),
}
# How the note of a system starts when its fit was poor.
POOR_FIT = "poor fit"

# The placements of insulation for which the corner paper gives factors.
PLACEMENTS = (
    "none",
    "interior_to_0.6_below_grade",
    "interior_full",
    "exterior_below_grade",
    "exterior_full",
    "interior_full_slab_above",
    "interior_full_slab_below",
    "exterior_full_slab_below",
)

# The coefficients of equations 16, 17, 18 and 19, named as in the paper.
EQUATION_TERMS = (
    ("a1", "b1", "c1", "d1", "e1", "f1", "g1", "h1", "i1", "j1"),
    ("q2", "r2", "u2", "v2", "w2", "x2", "s2", "t2", "y2",
     "a2", "b2", "c2", "d2", "e2", "f2", "g2", "h2"),
    ("a3", "b3", "c3", "e3", "f3", "g3", "h3", "i3"),
    ("a4", "b4", "c4"),
)  # fmt: skip
TERMS = tuple(term for terms in EQUATION_TERMS for term in terms)
REQUIRED_COLUMNS = ("name", *LAYOUT_COLUMNS, "corner_placement", "uninsulated_twin", *TERMS)

Ranges = dict[str, tuple[float, float]]
BASEMENT_RANGES: Ranges = {
    "height": (1.0, 2.5),
    "depth": (0.65, 2.4),
    "width": (5.0, 12.0),
    "rsi": (0.0, 9.0),
    "soil_conductivity": (0.85, 1.9),
    "water_table": (5.0, 15.0),
}
# A basement is fitted with at least this much wall above grade, in m.
LEAST_ABOVE_GRADE = 0.1
SLAB_RANGES: Ranges = BASEMENT_RANGES | {"height": (0.0, 30.0), "depth": (0.0, 0.1)}
RANGE_COLUMNS = tuple(f"{name}_{end}" for name in BASEMENT_RANGES for end in ("min", "max"))
OPTIONAL_COLUMNS = ("esp_r_number", "source", "note", *RANGE_COLUMNS)


@dataclass(frozen=True, eq=False)
class System:
    """One row of the table of BASESIMP constructions.

    Args:
        name: Such as `BCIN_1`.
        layout: Its materials, and where its insulation lies.
        coefficients: Of equations 16–19 of Beausoleil-Morrison and Mitalas (1997), by their names
            there. They are for m, m²K/W and W/mK.
        corner_placement: Which of the published corner factors it takes.
        twin: The uninsulated system that it tends to below RSI 1.5.
        ranges: The lowest and highest value that each parameter was fitted for, in SI units.
        source: Who made the coefficients.
        esp_r_number: Its number in ESP-r, if it has one.
        note: A remark, such as that its fit is poor.
    """

    name: str
    layout: Layout
    coefficients: dict[str, float]
    corner_placement: str
    twin: "System | None"
    ranges: Ranges
    source: str
    esp_r_number: int | None = None
    note: str = ""


@dataclass(frozen=True, eq=False)
class SystemTable:
    """Systems by name, in any letter case, or by their number in ESP-r."""

    by_name: dict[str, System]

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, SystemTable) and self._rows() == other._rows())

    def __hash__(self) -> int:
        return hash(tuple(self.by_name))

    def __repr__(self) -> str:
        return f"<SystemTable of {len(self)} systems>"

    def _rows(self) -> list[dict[str, object]]:
        """List what each system computes with, leaving out its credit."""
        return [vars(one) | {"twin": one.twin and one.twin.name, "source": ""} for one in self]

    def __iter__(self) -> Iterator[System]:
        return iter(self.by_name.values())

    def __len__(self) -> int:
        return len(self.by_name)

    def __getitem__(self, key: str | int) -> System:
        name = str(key).strip().upper()
        if name in self.by_name:
            return self.by_name[name]
        for system in self:
            if system.esp_r_number is not None and str(system.esp_r_number) == name:
                return system
        hint = suggestion(name, self.by_name)
        raise InputError(
            f"system {quoted(key)} is unknown; "
            + (hint if hint.endswith("?") else "`basesimp systems` lists the names and numbers")
        )

    def extended(self, rows: Iterable[tuple[int, Mapping[str, str]]], source: str) -> "SystemTable":
        """This table and more rows, each with its line number. `source` is their default credit."""
        table = SystemTable(dict(self.by_name))
        # Twins come first, so that the rows which name them find them.
        ordered = list(rows)
        for line, row in sorted(ordered, key=lambda entry: bool(entry[1]["uninsulated_twin"])):
            with located(f"line {line}"):
                system = _system_from(row, table, source)
                taken = table.by_name.get(system.name.upper())
                # A user's row may shadow one of ours that is not NRCan's: later releases add some.
                if taken and (taken.source == NRCAN or taken not in self):
                    raise InputError(f"the name {system.name} is taken; choose another")
                table.by_name[system.name.upper()] = system
        names = [*self.by_name, *(row["name"].upper() for _, row in ordered)]
        return SystemTable({name: table.by_name[name] for name in names})


def check_system_name(name: str) -> None:
    if not (name.isascii() and name.replace("-", "_").isidentifier() and name[0].isalpha()):
        raise InputError(
            f"name is {quoted(name)}; start with a letter, then use letters, digits, _ or -"
        )


def _system_from(row: Mapping[str, str], table: SystemTable, source: str) -> System:
    check_system_name(row["name"])
    extent = row["floor_insulation_extent"].lower()
    layout = Layout(
        floor_insulation_extent=(
            None if extent in ("", "full") else _number(row, "floor_insulation_extent")
        ),
        under_footing=_flag(row, "under_footing"),
        thermal_break=_flag(row, "thermal_break"),
        **{column: row[column].lower() for column in WORDS},
    )
    placement = row["corner_placement"].lower()
    check_choice(
        "corner_placement", placement, (*PLACEMENTS, "interior_full_at_rsi_0", "by_overlap")
    )
    twin = table[row["uninsulated_twin"]] if row["uninsulated_twin"] else None
    if twin and twin.twin:
        raise InputError(f"uninsulated_twin is {twin.name}, which is insulated")
    ranges = {
        name: (_number(row, f"{name}_min", low), _number(row, f"{name}_max", high))
        for name, (low, high) in (SLAB_RANGES if layout.is_slab else BASEMENT_RANGES).items()
    }
    return System(
        name=row["name"],
        layout=layout,
        coefficients={term: _number(row, term) for term in TERMS},
        corner_placement=placement,
        twin=twin,
        ranges=ranges,
        source=row.get("source") or source,
        esp_r_number=int(_number(row, "esp_r_number", 0)) or None,
        note=row.get("note", ""),
    )


def _number(row: Mapping[str, str], column: str, default: float | None = None) -> float:
    text = row.get(column, "")
    if not text and default is not None:
        return default
    try:
        number = float(text)
    except ValueError:
        raise InputError(f"{column} is {quoted(text)}; it must be a number") from None
    check_range(column, number, "", -1e12, 1e12)
    return number


def _flag(row: Mapping[str, str], column: str) -> bool:
    check_choice(column, row[column].lower(), ("0", "1", "false", "true"))
    return row[column].lower() in ("1", "true")


@cache
def builtin_systems() -> SystemTable:
    """The systems that come with basesimp."""
    table = SystemTable({})
    for source, rows in _BUILTIN_ROWS.items():
        table = table.extended(enumerate(rows, 2), source)
    return table


def is_nrcans(name: str) -> bool:
    """Whether this is the name of one of NRCan's systems, or an ESP-r number."""
    system = builtin_systems().by_name.get(name.strip().upper())
    return name.strip().isdigit() or (system is not None and system.source == NRCAN)
