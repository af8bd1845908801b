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
        Port("air_mean", "degC", "Outdoor air's mean in the typical year"),
        Port("air_cos", "K", "As ground_cos, for the typical year's outdoor air"),
        Port("air_sin", "K", "As ground_sin, for the typical year's outdoor air"),
        Port("air_departure", "K", "Actual outdoor air, less its typical sine"),
        Port("thaw_departure", "K", "The same for the air's part above 0 degC"),
        Port("surface_departure", "K", "The ground surface, less its typical sine"),
        Port("ground_surface", "degC", "Temperature that acts on the ground's surface"),
        Port("ground_base", "degC", "Temperature of the water table"),
        Port("undisturbed_surface", "degC", "Mean of the surface before the building stood"),
        Port("undisturbed_cos", "K", "As ground_cos, before the building stood"),
        Port("undisturbed_sin", "K", "As ground_sin, before the building stood"),
        Port("undisturbed_base", "degC", "The water table before the building stood"),
        Port("T_ground_surface", "degC", "Temperature that acts on the ground's surface"),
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
SUN = _STANDARD["sol_air_excess"]
SNOW = _STANDARD["snow_depth"]
# What a host reads of the ground's surface, or gives in its place.
SURFACE_TEMPERATURE = _STANDARD["T_ground_surface"]

# An engine's model takes the ground's two boundaries, which may change in any way.
GROUND_SURFACE, GROUND_BASE = _STANDARD["ground_surface"], _STANDARD["ground_base"]
# These act only at the start. A mode's `drives` for them give its state on undisturbed ground.
UNDISTURBED = tuple(_STANDARD[f"undisturbed_{n}"] for n in ("surface", "cos", "sin", "base"))

# A runtime's model takes each boundary as a sine of the typical year, mean − cos, and a departure.
GROUND_WAVE = tuple(_STANDARD[f"ground_{part}"] for part in ("mean", "cos", "sin"))
AIR_WAVE = tuple(_STANDARD[f"air_{part}"] for part in ("mean", "cos", "sin"))
AIR_MEAN = AIR_WAVE[0]
WAVES = (*GROUND_WAVE, *AIR_WAVE)
AIR_DEPARTURES = (_STANDARD["air_departure"], _STANDARD["thaw_departure"])
SURFACE_DEPARTURE = _STANDARD["surface_departure"]
DEPARTURES = (*AIR_DEPARTURES, SURFACE_DEPARTURE)
# The last inputs of `Model.linear` and of the matrices.
CLIMATE_INPUTS = (OUTDOOR_AIR, *GROUND_WAVE)
# All that are not the host's own, in the order in which they follow those.
_SITE_INPUTS = (
    *(SUN, OUTDOOR_AIR, *DEPARTURES, *WAVES),
    *(GROUND_SURFACE, GROUND_BASE, *UNDISTURBED),
)

LOSSES = ("Q_above_grade", "Q_below_grade")
SURFACE_TEMPERATURES = ("T_wall", "T_floor")
SURFACE_LOSSES = ("Q_wall", "Q_floor")
HEATING = "Q_heating"
PROBE = "T_probe_"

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
    if is_probe(name):
        return Port(name, "degC", "Temperature at a probe")
    quantity = quantity_of(name)
    port = _STANDARD.get(quantity) or Port(name, "degC" if quantity.startswith("T_") else "W")
    return replace(port, name=name, flow=port.flow and in_room(room_of(name), port.flow))


def is_probe(name: str) -> bool:
    return name.startswith(PROBE) and not room_of(name)


def of_the_host(inputs: Iterable[Port]) -> list[Port]:
    """The inputs that the site does not supply."""
    supplied = {port.name for port in _SITE_INPUTS}
    return [port for port in inputs if port.name not in supplied]


def of_the_site(inputs: Iterable[Port]) -> list[Port]:
    """The inputs that the site supplies, in their order. Outdoor air is always among them."""
    names = {OUTDOOR_AIR.name, *(port.name for port in inputs)}
    return [port for port in _SITE_INPUTS if port.name in names]
