"""EMS objects, and programs in EnergyPlus's runtime language. No user's text enters a program."""

from collections.abc import Iterable
from itertools import count

from ..model.idf_file import PREFIX, Document, named

# Some versions of EnergyPlus cut a field at 100 characters.
_LONGEST_LINE = 100
_ROUNDING = 1e-11
_ANY_NUMBER = f"{PREFIX}any"
# Each term is a factor and a variable's name, or '' for a constant.
Terms = Iterable[tuple[float, str]]


def assignment(target: str, terms: Terms) -> list[str]:
    """The lines that set `target` to a weighted sum. Only the first term may be `target` itself."""
    lines, line = list[str](), f"SET {target} ="
    for factor, name in ((factor, name) for factor, name in terms if abs(factor) > _ROUNDING):
        size = f"{abs(factor):.7g}"
        product = size if not name else name if size == "1" else f"{size} * {name}"
        if len(line) + len(product) + 3 > _LONGEST_LINE:
            lines, line = [*lines, line], f"SET {target} = {target}"
        plus, minus = ("", "0 - ") if line.endswith("=") else ("+ ", "- ")
        line += f" {plus if factor > 0 else minus}{product}"
    return [*lines, f"{line} 0" if line.endswith("=") else line]


class Erl:
    """Adds the objects of one coupling. Its variables have a stem that no earlier one has."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.number = next(
            n
            for n in count(1)
            if not named(document, f"{PREFIX}{n}_step", "EnergyManagementSystem:Program")
        )
        self._counter = count(1)

    def name(self, role: str) -> str:
        """A new name, for a variable or an object. It is short, since Erl's lines are."""
        return f"bs{self.number}_{role}{next(self._counter)}"

    def variable(self, role: str) -> str:
        """A new variable that all programs share."""
        name = self.name(role)
        self.document.add(
            "EnergyManagementSystem:GlobalVariable", variables=[{"erl_variable_name": name}]
        )
        return name

    def sensor(self, role: str, key: str, variable: str) -> str:
        self.document.add(
            "EnergyManagementSystem:Sensor",
            name := self.name(role),
            output_variable_or_output_meter_index_key_name=key,
            output_variable_or_output_meter_name=variable,
        )
        return name

    def schedule(self, name: str, value: float = 0.0) -> dict[str, str]:
        """Adds a constant schedule, and returns the fields by which an actuator sets it."""
        if not named(self.document, _ANY_NUMBER, "ScheduleTypeLimits"):
            self.document.add("ScheduleTypeLimits", _ANY_NUMBER)
        self.document.add(
            "Schedule:Constant", name, schedule_type_limits_name=_ANY_NUMBER, hourly_value=value
        )
        return {
            "actuated_component_unique_name": name,
            "actuated_component_type": "Schedule:Constant",
            "actuated_component_control_type": "Schedule Value",
        }

    def actuator(self, role: str, schedule: str, value: float = 0.0) -> str:
        """The variable that sets a new schedule."""
        fields = self.schedule(schedule, value)
        self.document.add("EnergyManagementSystem:Actuator", name := self.name(role), **fields)
        return name

    def subroutine(self, title: str, lines: list[str]) -> str:
        """Add a subroutine, and return the line that runs it."""
        name = f"{PREFIX}{self.number}_{title}"
        self.document.add("EnergyManagementSystem:Subroutine", name, lines=_fields(lines))
        return f"RUN {name}"

    def program(self, title: str, calling_point: str, lines: list[str]) -> None:
        name = f"{PREFIX}{self.number}_{title}"
        self.document.add("EnergyManagementSystem:Program", name, lines=_fields(lines))
        self.document.add(
            "EnergyManagementSystem:ProgramCallingManager",
            f"{name}_manager",
            energyplus_model_calling_point=calling_point,
            programs=[{"program_name": name}],
        )


def _fields(lines: list[str]) -> list[dict[str, str]]:
    return [{"program_line": line} for line in lines]
