"""The model's surface ports, each with the faces that stand for it, and the flows that
they lack.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from basesimp.description.case import Case
from basesimp.dynamics.model import Model
from basesimp.dynamics.ports import CLIMATE_INPUTS, HEATING, in_room, quantity_of, room_of
from basesimp.year import HOUR, Complexes, Floats

from ..model.idf_file import Document
from ..model.layers import HostLayer, conduction, share_from_source
from ..seasons import input_harmonics
from .correction import FREQUENCIES, HARMONICS
from .host_construction import HostConstruction, case_columns, host_construction, with_soil
from .zones import CoupledZone

# Heat from a source that varies faster than this (s) never comes near the floor's edge.
_SOURCE_TIME = 3 * HOUR


@dataclass(frozen=True, eq=False)
class SurfacePort:
    """The `wall` or the `floor` of a zone. `scale` multiplies the model's flow into it.

    `guests` are ports of the same room that the zone has no face for, by name, with their layers.
    """

    zone: CoupledZone
    surface: str
    constructions: list[HostConstruction]
    scale: float
    guests: dict[str, list[HostLayer]]

    @property
    def name(self) -> str:
        return in_room(self.zone.room, self.surface)

    @property
    def area(self) -> float:
        return sum(built.face.area for built in self.constructions)

    @property
    def heated(self) -> list[HostConstruction]:
        return [one for one in self.constructions if one.over_source and self.surface == "floor"]


def surface_ports(
    document: Document, case: Case, model: Model, zone: CoupledZone
) -> list[SurfacePort]:
    linear, soil, ports = model.linear, case.soil, []
    present = [name for name in ("floor", "wall") if in_room(zone.room, name) in model.areas]
    faces = {n: [f for f in zone.faces + zone.upper_walls if f.kind == n.upper()] for n in present}
    guests = {
        in_room(zone.room, name): [
            *with_soil(case_columns(case, zone.room, name)[0], soil),
            HostLayer(1.0),
        ]
        for name in present
        if not faces[name]
    }
    surfaces = [column for column, port in enumerate(linear.inputs) if port.flow]
    for name in filter(faces.get, present):
        port, area = in_room(zone.room, name), sum(face.area for face in faces[name])
        scale = area / model.areas[port] if case.rooms else 1.0
        rows = [linear.rows[linear.inputs[linear.columns[one]].flow] for one in (port, *guests)]
        # Sized for all surfaces at one temperature, EnergyPlus's own conduction is near the whole.
        conductance = max(scale * linear.steady[np.ix_(rows, surfaces)].sum() / area, 0.01)
        columns = case_columns(case, zone.room, name)
        constructions = [
            host_construction(document, face, columns, soil).behind(1 / conductance)
            for face in faces[name]
        ]
        ports.append(SurfacePort(zone, name, constructions, scale, guests))
    return ports


class Wanted(NamedTuple):
    """A flow in W: by each of `FREQUENCIES` and each signal, and by harmonic of the year."""

    transfer: Complexes
    forcing: Complexes


class Shortfall:
    """The heat flow that EnergyPlus's own conduction misses, as a function of the signals.

    The signals are each port's temperature, the outdoor air's, and then the W that EnergyPlus
    conducts into each heated floor. The last tell the heat that its source gives, whatever its
    kind.
    """

    def __init__(self, case: Case, model: Model, ports: Sequence[SurfacePort]) -> None:
        self.ports, self._model, self._linear = ports, model, model.driven.typical.linear
        self.heated = [port for port in ports if port.heated]
        self.outdoors = len(ports)
        self._given = input_harmonics(model, case.films, HARMONICS)
        self._transfer = self._linear.transfer(FREQUENCIES)
        self._mean = np.eye(HARMONICS)[0] * case.climate.ground.mean

    def true_flow(self, output: str) -> Wanted:
        """One of the model's outputs. Rooms that are not coupled keep to their history."""
        columns, row = self._linear.columns, self._transfer[:, self._linear.rows[output]]
        transfer = np.zeros((FREQUENCIES.size, self.outdoors + 1 + len(self.heated)), complex)
        followed = [columns[CLIMATE_INPUTS[0].name]]
        transfer[:, self.outdoors], forcing = row[:, followed[0]], np.zeros(HARMONICS, complex)
        for place, port in enumerate(self.ports):
            own = [columns[name] for name in (port.name, *port.guests)]
            transfer[:, place] = row[:, own].sum(axis=1)
            followed += own + self._heating_columns(port)
        for port in self.heated:
            share = row[:, self._heating_columns(port)].mean(axis=1) / self._reaching(port)
            source = self._from_source(port)
            # The part that the floor's edge takes is slow, and the rest is the 1-D construction's.
            whole = -1.0 if output == self._flow_of(port.name) else 0.0
            slow = whole + (share - whole) / (1 + 1j * FREQUENCIES * _SOURCE_TIME)
            transfer += (slow / port.scale)[:, None] * source.transfer
            forcing += (slow / port.scale)[:HARMONICS] * source.forcing
        fixed = [column for column in columns.values() if column not in followed]
        return Wanted(transfer, forcing + (row[:HARMONICS] * self._given)[:, fixed].sum(axis=1))

    def missing(self, port: SurfacePort) -> Wanted:
        """What must leave the port's faces beside their own conduction."""
        flows = [self.true_flow(self._flow_of(name)) for name in (port.name, *port.guests)]
        transfer, forcing = (
            port.scale * np.sum(parts, axis=0) for parts in zip(*flows, strict=True)
        )
        plain, place = self._conducted(port.constructions, port), self.ports.index(port)
        # The faces store heat for their own area, whatever the case's is.
        storage = plain.transfer[:, place] - plain.transfer[0, place]
        transfer[:, place] -= (port.scale * self._model.areas[port.name] / port.area - 1) * storage
        for name, layers in port.guests.items():
            inside = conduction(layers, FREQUENCIES).inside
            transfer[:, place] -= port.scale * self._model.areas[name] * (inside - inside[0])
        transfer, forcing = transfer - plain.transfer, forcing - plain.forcing
        if port.heated:
            source = self._from_source(port)
            transfer, forcing = transfer + source.transfer, forcing + source.forcing
        return Wanted(transfer, forcing)

    def flows_into(self, port: SurfacePort) -> list[tuple[float, str]]:
        """The model's outputs whose weighted sum leaves the port's faces."""
        return [(port.scale, self._flow_of(name)) for name in (port.name, *port.guests)]

    def size(self, port: SurfacePort) -> Floats:
        """Find the W/K of the port's own construction, at each frequency."""
        return np.abs(self._conducted(port.constructions, port).transfer[:, self.ports.index(port)])

    @cached_property
    def history(self) -> Complexes:
        """Each signal's harmonics in the years before the start, by row."""
        names = [*(port.name for port in self.ports), CLIMATE_INPUTS[0].name]
        history = self._given.T[[self._linear.columns[name] for name in names]]
        conducted = []
        for port in self.heated:
            plain = self._conducted(port.heated, port)
            heat = port.scale * self._given[:, self._heating_columns(port)].sum(axis=1)
            flow = (plain.transfer[:HARMONICS, : len(names)] * history.T).sum(
                axis=1
            ) + plain.forcing
            conducted.append(flow - self._reaching(port)[:HARMONICS] * heat)
        return np.vstack([history, *conducted])

    def _flow_of(self, port: str) -> str:
        return self._linear.inputs[self._linear.columns[port]].flow

    def _heating_columns(self, port: SurfacePort) -> list[int]:
        return [
            column
            for name, column in self._linear.columns.items()
            if room_of(name) == port.zone.room and quantity_of(name).startswith(HEATING)
        ]

    def _reaching(self, port: SurfacePort) -> Complexes:
        return share_from_source(port.heated[0].layers, port.heated[0].over_source, FREQUENCIES)

    def _conducted(self, constructions: list[HostConstruction], port: SurfacePort) -> Wanted:
        """Find the heat that EnergyPlus conducts into these faces, without their sources."""
        transfer = np.zeros((FREQUENCIES.size, self.outdoors + 1 + len(self.heated)), complex)
        forcing = np.zeros(HARMONICS, complex)
        for built in constructions:
            inside, through = built.conductances(FREQUENCIES)
            transfer[:, self.ports.index(port)] += inside
            if built.faces_air:
                transfer[:, self.outdoors] -= through
            else:
                forcing -= through[0] * self._mean
        return Wanted(transfer, forcing)

    def _from_source(self, port: SurfacePort) -> Wanted:
        """The source's heat that reaches the face: what it would conduct without, less
        what it does.
        """
        plain = self._conducted(port.heated, port)
        plain.transfer[:, self.outdoors + 1 + self.heated.index(port)] = -1
        return plain
