"""EnergyPlus's FMU import: the objects that link to it, and the models on which it goes wrong."""

from dataclasses import dataclass
from typing import Self

from basesimp.dynamics.model import Model
from basesimp.dynamics.ports import OUTDOOR_AIR, in_room
from basesimp.errors import InputError

from ..model.idf_file import FMU_IMPORT, Document, first, objects, text_of
from .erl import Erl
from .reporting import TITLES
from .zones import CoupledZone

# What T_equivalent reads while the FMU is not running, as during sizing.
NOT_RUNNING = -999
METERS_ARE_WRONG = (
    "EnergyPlus's FMU import adds the warm-up days to every meter, summary table and daily or "
    "monthly variable, and their peaks can be 200 times too high; sum hourly variables "
    "yourself, or "
    "use --runtime ems"
)


def check_import(document: Document) -> None:
    """Refuses a model that the import would crash on or give wrong figures for."""
    control, periods = first(document, "SimulationControl"), len(objects(document, "RunPeriod"))

    def runs(what: str) -> bool:
        return not control or text_of(control, f"run_simulation_for_{what}") != "NO"

    kinds = {
        text_of(entry, "name_of_external_interface") or text_of(entry, "name")
        for entry in objects(document, "ExternalInterface")
    }
    sizing = (
        f"SizingPeriod:{kind}"
        for kind in ("DesignDay", "WeatherFileDays", "WeatherFileConditionType")
    )
    faults = {
        "uses another ExternalInterface, and EnergyPlus allows only one kind": bool(
            kinds - {"FUNCTIONALMOCKUPUNITIMPORT"}
        ),
        "has no weather run, and EnergyPlus's FMU import stops without one": not (
            periods and runs("weather_file_run_periods")
        ),
        f"has {periods} run periods, and EnergyPlus's FMU import gives the second the wrong season "
        "and crashes on a third": periods > 1,
        "simulates its design days, on which EnergyPlus's FMU import gives a boundary of 0 °C": (
            runs("sizing_periods") and bool(objects(document, *sizing))
        ),
    }
    if found := [fault for fault, is_there in faults.items() if is_there]:
        raise InputError(f"{'; it '.join(found)}. Use --runtime ems")


@dataclass(frozen=True)
class FmuLink:
    """The FMU is the file `name`.fmu, beside the model."""

    name: str

    @classmethod
    def added_to(cls, document: Document, name: str) -> Self:
        if not objects(document, "ExternalInterface"):
            document.add(
                "ExternalInterface", name_of_external_interface="FunctionalMockupUnitImport"
            )
        document.add(FMU_IMPORT, fmu_file_name=f"{name}.fmu", fmu_timeout=0, fmu_loggingon=0)
        document.add(
            f"{FMU_IMPORT}:From:Variable",
            output_variable_index_key_name="Environment",
            output_variable_name="Site Outdoor Air Drybulb Temperature",
            fmu_file_name=f"{name}.fmu",
            fmu_instance_name=name,
            fmu_variable_name=OUTDOOR_AIR.name,
        )
        return cls(name)

    def connect(
        self, erl: Erl, model: Model, zone: CoupledZone, temperature: str
    ) -> dict[str, str]:
        """Wire a zone to the FMU, and return the Erl variable of each of its outputs."""
        link = {"fmu_file_name": f"{self.name}.fmu", "fmu_instance_name": self.name}
        erl.document.add(
            f"{FMU_IMPORT}:From:Variable",
            output_variable_index_key_name=zone.zone,
            output_variable_name="Zone Mean Air Temperature",
            fmu_variable_name=temperature,
            **link,
        )
        available, variables = set(model.stepper().outputs()) - {OUTDOOR_AIR.name}, {}
        for quantity in (name for name in TITLES if in_room(zone.room, name) in available):
            # To:Schedule crashes EnergyPlus 25.2, so each output actuates a schedule instead.
            variables[quantity] = erl.name("fmu")
            erl.document.add(
                f"{FMU_IMPORT}:To:Actuator",
                variables[quantity],
                fmu_variable_name=in_room(zone.room, quantity),
                initial_value=NOT_RUNNING if quantity == "T_equivalent" else 0,
                **erl.schedule(f"{zone.prefix} {quantity}"),
                **link,
            )
        return variables
