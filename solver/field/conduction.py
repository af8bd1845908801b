"""Backward Euler steps of the whole field. They are monotone, so no step size makes it ring."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.linalg import lapack

from basesimp.description.site import Freezing
from basesimp.errors import InputError
from basesimp.year import Floats, Indices, date_label

from ..numerics.network import Network
from .conditions import BOUNDARIES, EXPOSED, Conditions
from .enthalpy import Enthalpy

MAX_HALVINGS = 10
# K between the temperatures that were solved for and those that their heat stands for.
_CONVERGED = 1e-4
# Enough for every month, or for one month's winds.
_KEPT_FACTORISATIONS = 32


@dataclass(frozen=True, eq=False)
class SoilCells:
    """A network with each cell's soil layer, or −1, and each cell's mass of soil in kg."""

    network: Network
    layer: Indices
    soil_mass: Floats


@dataclass(frozen=True, eq=False)
class BandedSystem:
    """K as the lower band that LAPACK takes, and each cell's W/K to each of `BOUNDARIES`."""

    band: Floats
    boundaries: Floats
    totals: Floats

    def solver(self, storage: Floats | float) -> Callable[[Floats], Floats]:
        """A function from b to T, where (K + storage)·T = b."""
        band = self.band.copy(order="F")
        band[0] += storage
        factor, failed = lapack.dpbtrf(band, lower=True, overwrite_ab=True)
        if failed:
            raise InputError("the field cannot be solved; look for extreme conductivities")
        return lambda drive: lapack.dpbtrs(factor, drive, lower=True)[0]

    def flows(self, conditions: Conditions, temperatures: Floats) -> Floats:
        """Find the W into the field from each of `BOUNDARIES`."""
        return np.asarray(self.totals * conditions.temperatures - self.boundaries @ temperatures)


class Conduction:
    """Advances the cells' temperatures by one step. The caller keeps the temperatures."""

    def __init__(
        self, cells: SoilCells, freezing: Freezing | None, max_iterations: int = 25
    ) -> None:
        self.cells, self._freezing, self._max_iterations = cells, freezing, max_iterations
        network, self._is_soil = cells.network, cells.layer >= 0
        self.enthalpy = freezing and Enthalpy(
            freezing, network.capacity, network.volume * self._is_soil, cells.soil_mass
        )
        faces = network.faces
        self._boundary = np.array([BOUNDARIES.index(name) for name in faces.names])[faces.kind]
        self._exposed = [faces.named(name) for name in EXPOSED]
        self._within_soil = self._is_soil[network.links.first] & self._is_soil[network.links.second]
        self._reach = network.links.second - network.links.first
        self._thawed = lru_cache(_KEPT_FACTORISATIONS)(self._thawed_system)

    def heat(self, temperatures: Floats) -> Floats:
        """Find the J in each cell, from 0 at 0 °C."""
        if self.enthalpy:
            return self.enthalpy.of(temperatures)
        return self.cells.network.capacity * temperatures

    def temperatures(self, heat: Floats) -> Floats:
        if self.enthalpy:
            return self.enthalpy.temperatures(heat)
        return heat / self.cells.network.capacity

    def step(
        self, start: Floats, conditions: Conditions, time: float, duration: float, halvings: int = 0
    ) -> tuple[Floats, Floats]:
        """The temperatures after the step, and the mean flow (W) from each of `BOUNDARIES`."""
        if not self.enthalpy or start.min(where=self._is_soil, initial=0) >= 0:
            system, solve, storage = self._thawed(*conditions[:2], duration)
            end = solve(storage * start + conditions.temperatures @ system.boundaries)
            if not self.enthalpy or end.min(where=self._is_soil, initial=0) >= 0:
                return end, system.flows(conditions, end)
        if converged := self._freezing_step(self.enthalpy, start, conditions, duration):
            return converged
        if halvings == MAX_HALVINGS:
            raise InputError(
                f"freezing did not converge on {date_label(time)}, even in steps of "
                f"{duration:.3g} s; widen soil.freezing.interval"
            )
        half = duration / 2
        middle, first = self.step(start, conditions, time, half, halvings + 1)
        end, second = self.step(middle, conditions, time + half, half, halvings + 1)
        return end, (first + second) / 2

    def _freezing_step(
        self, enthalpy: Enthalpy, start: Floats, conditions: Conditions, duration: float
    ) -> tuple[Floats, Floats] | None:
        """Take a step with freezing, or give None if it does not converge.

        Newton's method works on heat, not temperature, so that no cell can skip its latent heat.
        Conductivities are those at the start of the step.
        """
        system = self.conductances(*conditions[:2], start)
        drive = conditions.temperatures @ system.boundaries
        before = heat = enthalpy.of(start)
        guess = start
        for _ in range(self._max_iterations):
            capacity = enthalpy.capacity(heat)
            stored = (capacity * guess + before - heat) / duration
            solved = system.solver(capacity / duration)(drive + stored)
            heat = heat + capacity * (solved - guess)
            guess = enthalpy.temperatures(heat)
            if np.abs(guess - solved).max() < _CONVERGED:
                return guess, system.flows(conditions, solved)
        return None

    def _thawed_system(
        self, conductivities: tuple[float, ...], resistances: tuple[float, ...], duration: float
    ) -> tuple[BandedSystem, Callable[[Floats], Floats], Floats]:
        system = self.conductances(conductivities, resistances)
        storage = self.cells.network.capacity / duration
        return system, system.solver(storage), storage

    def conductances(
        self,
        conductivities: tuple[float, ...],
        resistances: tuple[float, ...],
        temperatures: Floats | None = None,
    ) -> BandedSystem:
        """Assemble the conductances. Without `temperatures`, nothing is frozen."""
        network, size = self.cells.network, self.cells.network.size
        conductivity = np.where(
            self._is_soil, np.array(conductivities)[self.cells.layer], network.conductivity
        )
        ends = network.links.first, network.links.second
        halves = [conductivity[end] for end in ends]
        if self._freezing and self.enthalpy and temperatures is not None:
            frozen, own = self._freezing.conductivity, self.enthalpy.frozen_share(temperatures)
            shared = self.enthalpy.mean_frozen_share(*(temperatures[end] for end in ends))
            for half, end in zip(halves, ends, strict=True):
                half += np.where(self._within_soil, shared, own[end]) * (frozen - half)
            conductivity += own * (frozen - conductivity)
        films = network.faces.resistance.copy()
        for faces, resistance in zip(self._exposed, resistances, strict=True):
            films[faces] = resistance
        between = network.links.conductances(*halves)
        outwards = network.faces.conductances(conductivity, films)
        band = np.zeros((self._reach.max() + 1, size), order="F")
        band[0] = network.diagonal(between, outwards)
        band[self._reach, network.links.first] = -between
        places = self._boundary * size + network.faces.cell
        boundaries = np.bincount(places, outwards, len(BOUNDARIES) * size).astype(float, copy=False)
        boundaries = boundaries.reshape(-1, size)
        return BandedSystem(band, boundaries, boundaries.sum(axis=1))
