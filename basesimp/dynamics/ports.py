"""The named inputs and outputs of a linear model.

A port that belongs to one of several rooms starts with the room's name and a dot, as in
`kitchen.Q_total`. The ports of a case without rooms have no such prefix.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from ..errors import HEAT_FLOWS, SNOW_DEPTHS, TEMPERATURES, InputError, check_choice, quoted

# The lowest and highest value that a host may give an input, by its unit.
LIMITS = {"degC": TEMPERATURES, "K": (-180, 180), "W": HEAT_FLOWS, "m": SNOW_DEPTHS}


@dataclass(frozen=True)
class Port:
    """One input or output. `unit` is `degC`, `K` for a difference, `W` or `m`.

    An input temperature names in `flow` the output that is the heat which enters the model at that
    temperature. Together the two become a heat port in Modelica.
    """

    name: str
    unit: str
    description: str = ""
    flow: str = ""

    def __post_init__(self) -> None:
        if not self.name or not self.name.isprintable():
            raise InputError(f"a port's name is {quoted(self.name)}; give one line of text")
        check_choice(f"the unit of {self.name}", self.unit, LIMITS)


_STANDARD = {
    port.name: port
    for port in (
        Port("T_basement", "degC", "Temperature of the room", "Q_total"),
        Port("T_air", "degC", "Temperature of the room", "Q_total"),
        Port("sol_air_excess", "K", "How much warmer sun and sky make the air at the exposed wall"),
        Port("T_outdoor", "degC", "Outdoor air temperature"),
        Port("ground_mean", "degC", "Ground surface's annual mean"),
        Port("ground_cos", "K", "Ground amplitude times cos(omega*t - ground phase)"),
        Port("ground_sin", "K", "Ground amplitude times sin(omega*t - ground phase)"),
        Port("T_ground_surface", "degC", "Ground surface's temperature, at any speed of change"),
        Port("snow_depth", "m", "Snow on the ground"),
        Port("Q_above_grade", "W", "Heat loss to outdoor air"),
        Port("Q_below_grade", "W", "Heat loss to the ground"),
        Port("Q_total", "W", "Heat that leaves the room"),
        Port("T_equivalent", "degC", "The room's temperature less Q_total/G_instant"),
        Port("T_wall", "degC", "Mean inside surface temperature of the wall"),
        Port("T_floor", "degC", "Mean inside surface temperature of the floor"),
        Port("Q_wall", "W", "Heat through the wall's inside face below grade"),
        Port("Q_floor", "W", "Heat through the floor's inside face"),
        Port("Q_absorbed_wall", "W", "Sun and long-wave heat that the wall absorbs"),
        Port("Q_absorbed_floor", "W", "Sun and long-wave heat that the floor absorbs"),
        Port("Q_into_wall", "W", "Heat conducted into the wall, above and below grade"),
        Port("Q_into_floor", "W", "Heat conducted into the floor"),
        Port("Q_heating", "W", "Heat put into the floor's heated layer"),
        Port("Q_gains", "W", "Heat given off in a floating room"),
        Port("wall", "degC", "Mean inside surface of the wall, without a film", "Q_into_wall"),
        Port("floor", "degC", "Mean inside surface of the floor, without a film", "Q_into_floor"),
    )
}
OUTDOOR_AIR = _STANDARD["T_outdoor"]
# The ground surface is at ground_mean − ground_cos.
GROUND_WAVE = tuple(_STANDARD[f"ground_{part}"] for part in ("mean", "cos", "sin"))
GROUND_SURFACE = _STANDARD["T_ground_surface"]
# The inputs that a climate supplies to every model.
CLIMATE_INPUTS = (OUTDOOR_AIR, *GROUND_WAVE)
# Where a case asks for sun on its wall, this comes just before those. A host supplies all the rest.
SUN = _STANDARD["sol_air_excess"]

LOSSES = ("Q_above_grade", "Q_below_grade")
SURFACE_TEMPERATURES = ("T_wall", "T_floor")
SURFACE_LOSSES = ("Q_wall", "Q_floor")
HEATING = "Q_heating"

# How a room meets its ground. With `air` it gives its air temperature. With `surfaces` it also
# gives the radiation that its floor and wall absorb. With `filmless` it gives their temperatures.
Ports = Literal["air", "surfaces", "filmless"]


def in_room(room: str, quantity: str) -> str:
    """The port's full name. The one room of a case without rooms is named ''."""
    return f"{room}.{quantity}" if room else quantity


def room_of(name: str) -> str:
    return name.rpartition(".")[0]


def quantity_of(name: str) -> str:
    return name.rpartition(".")[2]


def air_of(room: str) -> str:
    """The name of the room's air temperature."""
    return in_room(room, "T_air") if room else "T_basement"


def standard_port(name: str) -> Port:
    """The port of this name. An unknown one is a temperature if it starts with T_, or else heat."""
    quantity = quantity_of(name)
    port = _STANDARD.get(quantity) or Port(name, "degC" if quantity.startswith("T_") else "W")
    return replace(port, name=name, flow=port.flow and in_room(room_of(name), port.flow))


def of_the_host(inputs: Iterable[Port]) -> list[Port]:
    """Those that the weather does not supply."""
    carried = {port.name for port in (SUN, *CLIMATE_INPUTS)}
    return [port for port in inputs if port.name not in carried]


def of_the_weather(inputs: Iterable[Port]) -> list[Port]:
    """The inputs that follow the host's, in their order."""
    return [*(port for port in inputs if port.name == SUN.name), *CLIMATE_INPUTS]
