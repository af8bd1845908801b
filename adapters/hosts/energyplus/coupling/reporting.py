"""The output variables of a coupled zone."""

from collections.abc import Iterable
from itertools import count

from basesimp.errors import listed
from basesimp.fmu.text import identifier

from ..model.idf_file import PREFIX, Document, objects, text_of

# By the FMU's variable: the output's title and unit.
TITLES = {
    "T_equivalent": ("Equivalent Temperature", "C"),
    "T_outdoor": ("Outdoor Temperature", "C"),
    "Q_total": ("Heat Loss Rate", "W"),
    "Q_above_grade": ("Above Grade Heat Loss Rate", "W"),
    "Q_below_grade": ("Below Grade Heat Loss Rate", "W"),
    "E_total": ("Cumulative Heat Loss", "J"),
    "T_wall": ("Wall Surface Temperature", "C"),
    "T_floor": ("Floor Surface Temperature", "C"),
}
FREQUENCIES = ("hourly", "monthly", "none")
_OUTPUT = "EnergyManagementSystem:OutputVariable"


def free_prefixes(document: Document, zones: Iterable[str]) -> dict[str, str]:
    """Choose a prefix for each zone's new objects' names. It is a valid C and file name too."""
    taken, prefixes = {text_of(one, "name").split(" ")[0] for one in objects(document, _OUTPUT)}, {}
    for zone in zones:
        stem = PREFIX + identifier(zone)[:30].lower()
        names = (f"{stem}_{number}" if number > 1 else stem for number in count(1))
        prefixes[zone] = next(name for name in names if name.upper() not in taken)
        taken.add(prefixes[zone].upper())
    return prefixes


def report(document: Document, prefix: str, variables: dict[str, str]) -> None:
    """Add an output for each quantity of `TITLES` in `variables`, from its Erl variable."""
    for quantity, variable in variables.items():
        title, unit = TITLES[quantity]
        document.add(
            _OUTPUT,
            f"{prefix} {title}",
            ems_variable_name=variable,
            type_of_data_in_variable="Averaged",
            update_frequency="ZoneTimestep",
            units=unit,
        )


def request_outputs(document: Document, prefixes: list[str], frequency: str) -> str:
    """Request every output that these zones report. Returns the change in words."""
    names = f"whose names start with {listed(prefixes, 3)}"
    if frequency == "none":
        return f"Added output variables {names}, but asked for none of them."
    for output in objects(document, _OUTPUT):
        if output.name.split(" ")[0] in prefixes:
            document.add(
                "Output:Variable",
                key_value="*",
                variable_name=output.name,
                reporting_frequency=frequency.title(),
            )
    return f"Added {frequency} outputs {names}."


def running_total(energy: str, rate: str) -> list[str]:
    """Write the Erl that sums a rate (W) into J, from the end of the warm-up."""
    return [
        "IF WarmupFlag",
        f"SET {energy} = 0",
        "ELSE",
        f"SET {energy} = {energy} + 3600 * ZoneTimeStep * {rate}",
        "ENDIF",
    ]
