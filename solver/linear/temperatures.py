"""Temperatures throughout the section, for pictures."""

import cmath
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from basesimp.description.case import Case
from basesimp.description.climate import spell_of
from basesimp.description.ground_base import drawn_soil
from basesimp.description.sol_air import sol_air_excess
from basesimp.dynamics.model import Model
from basesimp.year import HOUR_ENDS, OMEGA, Floats, Indices, held_hourly

from ..geometry.drawing import GROUND, HEATED_LAYER, OUTDOOR, ROOM, STOREY
from ..geometry.grid import nodes
from .drawn_foundation import DrawnFoundation
from .problem import SolidProblem
from .solution import Solution, solutions_of


@dataclass(frozen=True, eq=False)
class Snapshot:
    """A section's °C at `time`, by cell node (`x`, `y`). Cells that are not solid hold NaN."""

    time: float
    x: Floats
    y: Floats
    values: Floats

    @classmethod
    def of(cls, time: float, x: Floats, y: Floats, by_cell: Floats) -> "Snapshot":
        """Make a snapshot from cell edges `x` and `y`. Outer cells reach the adiabatic edges."""
        values = np.pad(by_cell, ((1, 1), (0, 0)), "edge")
        return cls(time, np.concatenate([x[:1], nodes(x), x[-1:]]), nodes(y), values)


# By the place of a foundation in its case: for each kind of its sides, one at each time.
Snapshots = dict[int, list[list[Snapshot]]]


def seasonal_snapshots(
    case: Case, model: Model, indices: Sequence[int], times: Sequence[float]
) -> Snapshots:
    """Find some foundations' sections at `times`, in s from 1 January. No room may float.

    They show the field that the annual mean and first harmonic of each input produce. A section
    that several rooms share is shown with all of it at the foundation's own temperature.
    """
    found: Snapshots = {index: [] for index in indices}
    for solution in solutions_of(model):
        for part in (part for part in solution.problem.kinds if part.index in found):
            if len(found[part.index]) < len(part.kinds):
                found[part.index].append(_snapshots(case, solution, part, times))
    return found


def _snapshots(
    case: Case, solution: Solution, part: DrawnFoundation, times: Sequence[float]
) -> list[Snapshot]:
    problem = solution.problem
    (places, x), y = problem.cut(part.index, part), problem.axes[-1]
    if isinstance(problem, SolidProblem):
        y = y - part.kind.grade
    values = temperatures_at(case, solution, part.index, places, times)
    return [Snapshot.of(time, x, y, own) for time, own in zip(times, values, strict=True)]


def temperatures_at(
    case: Case, solution: Solution, index: int, places: Indices, times: Sequence[float]
) -> list[Floats]:
    """Find the °C of some shown cells of one foundation at each of `times`. No room may float."""
    problem, fields, ground = solution.problem, solution.reduced.fields, case.climate.ground
    assert fields
    years = np.zeros((len(fields.keys), HOUR_ENDS.size))
    for year, (kind, owner) in zip(years, fields.keys, strict=True):
        owner = index if problem.sectors or kind == STOREY else owner
        if kind == HEATED_LAYER:
            heating = case.foundations[owner].floor_heating
            year[:] = held_hourly(heating.flux if heating else 0.0)
        elif kind in (*ROOM, STOREY):
            year[:] = held_hourly(case.temperatures[case.room_of(owner)]) - ground.mean
        elif GROUND not in problem.wiring.outdoor and kind == OUTDOOR:
            sun = sol_air_excess(case.surface, case.films, spell_of(case.climate))
            year[:] = case.climate.air + sun - ground.mean
        elif kind in problem.wiring.outdoor:
            year[:] = case.climate.air - ground.mean
    by_pattern = np.linalg.pinv(fields.patterns.T) @ years
    swings = 2 * by_pattern @ np.exp(-1j * OMEGA * HOUR_ENDS) / HOUR_ENDS.size
    swings = np.append(swings, 0 if GROUND in problem.wiring.outdoor else ground.swing)
    shown = np.searchsorted(fields.places, places)
    assert (fields.places[shown] == places).all()
    steady = ground.mean + (by_pattern.mean(axis=1) @ fields.steady)[shown]
    if ground.film and not case.soil.adiabatic_depth:
        # The water is at the air's mean. Its share is what the other terminals leave, and it fades
        # evenly towards a ground surface that has no field of its own.
        driven = [kind in (*ROOM, STOREY, *problem.wiring.outdoor) for kind, _ in fields.keys]
        share = 1 - (np.linalg.pinv(fields.patterns.T) @ driven @ fields.steady)[shown]
        if GROUND not in problem.wiring.outdoor:
            levels = nodes(problem.axes[-1])
            share *= np.clip(
                -levels[places % levels.size] / drawn_soil(case, index).water_table, 0, 1
            )
        steady += (case.climate.mean_air - ground.mean) * share
    swing = (swings @ fields.annual)[shown]
    return [steady + (swing * cmath.exp(1j * OMEGA * time)).real for time in times]
