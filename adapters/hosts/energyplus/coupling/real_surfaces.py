"""The coupling that keeps a zone's surfaces real, and corrects them by a heat source on each."""

from collections.abc import Mapping, Sequence

import numpy as np

from basesimp.description.case import Case
from basesimp.dynamics.model import Model
from basesimp.dynamics.ports import in_room
from basesimp.errors import InputError, listed, quoted
from basesimp.year import Floats

from ..model.faces import as_detailed
from ..model.idf_file import PREFIX, Document, first, number_of, objects, remove, text_of
from ..model.layers import HostLayer
from .correction import Lags, fitted_row
from .erl import Erl, assignment
from .host_construction import ALGORITHM, has_other_algorithms, set_boundary, write_construction
from .lag_program import Ground, LaggedSum, Signal, add_lag_program
from .ports import Shortfall, SurfacePort, Wanted, surface_ports
from .reporting import report, running_total
from .unsettled import Unsettled
from .zones import CoupledZone

# The added soil can need more days to settle than a model allows.
_WARM_UP_DAYS = 60
_FILMS = "SurfaceProperty:ConvectionCoefficients"


def couple_surfaces(
    document: Document,
    case: Case,
    model: Model,
    zones: Sequence[CoupledZone],
    instant_conductances: Mapping[str, float],
    start: Unsettled | None,
) -> list[str]:
    """Couple the model to the zones' walls and floors, and return the changes in words.

    `model` has filmless ports. Rooms in `instant_conductances` (W/K) report all that an FMU does.
    Without a `start`, the ground is settled.
    """
    ports = [port for zone in zones for port in surface_ports(document, case, model, zone)]
    for zone in zones:
        if not any(port.zone is zone for port in ports):
            raise InputError(
                f"zone {quoted(zone.zone)} has no floor on the ground, and the case no wall"
            )
    erl, shortfall = Erl(document), Shortfall(case, model, ports)
    writer = _ProgramWriter(erl, shortfall, Lags.up_to(1 / model.driven.typical.linear.rates.min()))
    for zone in zones:
        writer.report_zone(zone, instant_conductances.get(zone.room))
    writer.finish(model, start)
    ground = f"{PREFIX}{erl.number} ground"
    document.add(
        "SurfaceProperty:OtherSideCoefficients",
        ground,
        combined_convective_radiative_film_coefficient=0,
        constant_temperature=round(case.climate.ground.mean, 5),
    )
    changes = [change for port in ports for change in _write_port(document, port, ground)]
    coupled = {built.face for port in ports for built in port.constructions}
    for face in (face for zone in zones for face in zone.faces if face not in coupled):
        set_boundary(as_detailed(document, face), "Adiabatic")
        changes.append(f"{face.name} is now adiabatic, since the case has no wall there.")
    return [
        "Put some soil, or just a resistance, behind "
        f"{listed(sorted(f.name for f in coupled), 3)}.",
        *changes,
        "Added an EMS program that gives each the rest of the ground's response, as a heat source.",
        *([start.change] if start else []),
        *_drop_outside_films(document, [face.name for face in coupled]),
        *_use_transfer_functions(document, [face.name for face in coupled]),
    ]


def _write_port(document: Document, port: SurfacePort, ground: str) -> list[str]:
    written: dict[tuple[str, tuple[HostLayer, ...]], str] = {}
    for built in port.constructions:
        key = built.face.construction.upper(), tuple(built.layers)
        name = written.setdefault(key, f"{port.zone.prefix} {port.surface} {len(written) + 1}")
        write_construction(document, built, name, ground)
        document.add(
            "SurfaceProperty:HeatBalanceSourceTerm",
            surface_name=built.face.name,
            inside_face_heat_source_term_schedule_name=_source_schedule(port),
        )
    rebuilt = [built.face.name for built in port.constructions if built.is_rebuilt]
    return [f"{listed(rebuilt)} now have the case's layers, which differ."] if rebuilt else []


def _source_schedule(port: SurfacePort) -> str:
    return f"{port.zone.prefix} {port.surface} source"


def _drop_outside_films(document: Document, names: list[str]) -> list[str]:
    """Remove the outside films, which EnergyPlus refuses beside other-side coefficients."""
    keys, changes = {name.upper() for name in names}, []
    for entry in objects(document, _FILMS):
        sides = {text_of(entry, f"convection_coefficient_{n}_location"): n for n in (1, 2)}
        if text_of(entry, "surface_name") in keys and "OUTSIDE" in sides:
            inside = f"_{sides.get('INSIDE')}"
            kept = {
                k.replace(inside, "_1"): v for k, v in entry.data.items() if inside in k and v != ""
            }
            document.removeidfobject(entry)
            if kept:
                document.add(_FILMS, surface_name=entry.data["surface_name"], **kept)
            changes = ["Removed the coupled surfaces' outside convection coefficients."]
    return changes


def _use_transfer_functions(document: Document, names: list[str]) -> list[str]:
    """Put these surfaces on conduction transfer functions, with time to settle in the warm-up.

    No other algorithm takes the heat source.
    """
    keys, own = {name.upper() for name in names}, objects(document, ALGORITHM)
    changes = remove(document, [one for one in own if text_of(one, "surface_name") in keys])
    if has_other_algorithms(document):
        changes.append("The coupled surfaces use conduction transfer functions.")
    building = first(document, "Building")
    if building and number_of(building, "maximum_number_of_warmup_days", 25) < _WARM_UP_DAYS:
        building.maximum_number_of_warmup_days = _WARM_UP_DAYS
        changes.append(f"The warm-up may take up to {_WARM_UP_DAYS} days.")
    return changes


class _ProgramWriter:
    """Gathers the sensors, the lines of each step and the lagged sums."""

    def __init__(self, erl: Erl, shortfall: Shortfall, lags: Lags) -> None:
        self._erl, self._shortfall, self._lags = erl, shortfall, lags
        self._lines: list[str] = []
        self._sums: list[LaggedSum] = []
        self._outdoors = erl.sensor("air", "Environment", "Site Outdoor Air Drybulb Temperature")
        ports = shortfall.ports
        # EnergyPlus counts conduction as positive towards the room.
        self._gains = {
            built: erl.sensor(
                "q", built.face.name, "Surface Inside Face Conduction Heat Transfer Rate"
            )
            for port in ports
            for built in port.constructions
        }
        self._temperatures = {port: self._mean_temperature(port) for port in ports}
        self._conducted = [
            self._set("in", [(-1, self._gains[b]) for b in p.heated]) for p in shortfall.heated
        ]
        self._sources = {port: erl.actuator("source", _source_schedule(port)) for port in ports}
        for port, source in self._sources.items():
            wanted, scale = shortfall.missing(port), shortfall.size(port)
            self._add_sum(source, wanted, -1 / port.area, port, scale, shortfall.flows_into(port))

    def report_zone(self, zone: CoupledZone, instant_conductance: float | None) -> None:
        ports = [port for port in self._shortfall.ports if port.zone is zone]
        terms = [(-1.0, self._gains[built]) for port in ports for built in port.constructions]
        loss = self._set("loss", terms + [(-port.area, self._sources[port]) for port in ports])
        variables = {f"T_{port.surface}": self._temperatures[port] for port in ports}
        if instant_conductance:
            erl, above = self._erl, self._erl.variable("above")
            wanted = self._shortfall.true_flow(output := in_room(zone.room, "Q_above_grade"))
            self._add_sum(
                above, wanted, 1.0, ports[-1], np.ones(len(wanted.transfer)), [(1.0, output)]
            )
            # The sum moves on at the hour's end, before this step is reported.
            above = self._set("held", [(1, above)])
            room = erl.sensor("room", zone.zone, "Zone Mean Air Temperature")
            variables = (
                dict.fromkeys(("T_wall", "T_floor"), self._temperatures[ports[0]]) | variables
            )
            variables |= {
                "T_outdoor": self._outdoors,
                "Q_above_grade": above,
                "Q_below_grade": self._set("below", [(1, loss), (-1, above)]),
                "T_equivalent": self._set("equal", [(1, room), (-1 / instant_conductance, loss)]),
                "E_total": erl.variable("energy"),
            }
            self._lines += running_total(variables["E_total"], loss)
        report(self._erl.document, zone.prefix, {"Q_total": loss} | variables)

    def finish(self, model: Model, start: Unsettled | None) -> None:
        variables = [*self._temperatures.values(), self._outdoors, *self._conducted]
        signals = [Signal(*pair) for pair in zip(variables, self._shortfall.history, strict=True)]
        add_lag_program(
            self._erl,
            self._lags,
            signals,
            self._sums,
            self._lines,
            Ground(model, self._outdoors, start),
        )

    def _set(self, role: str, terms: list[tuple[float, str]]) -> str:
        variable = self._erl.variable(role)
        self._lines += assignment(variable, terms)
        return variable

    def _mean_temperature(self, port: SurfacePort) -> str:
        terms = [
            (
                b.face.area / port.area,
                self._erl.sensor("t", b.face.name, "Surface Inside Face Temperature"),
            )
            for b in port.constructions
        ]
        return self._set("t", terms) if len(terms) > 1 else terms[0][1]

    def _add_sum(
        self,
        variable: str,
        wanted: Wanted,
        factor: float,
        port: SurfacePort,
        scale: Floats,
        outputs: list[tuple[float, str]],
    ) -> None:
        ports = self._shortfall.ports
        near = [place for place, other in enumerate(ports) if other.zone is port.zone]
        far = [place for place in range(len(ports)) if place not in near]
        weights = fitted_row(self._lags, wanted.transfer, scale, ports.index(port), near, far)
        outputs = [(factor * own, name) for own, name in outputs]
        self._sums.append(LaggedSum(variable, factor * weights, factor * wanted.forcing, outputs))
