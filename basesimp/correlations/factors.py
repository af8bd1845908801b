"""BASESIMP's shape factors for one foundation or for arrays of them."""

from dataclasses import replace
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..description.foundation import SLAB_DEPTH, SLAB_HEIGHT, ShapeFactors
from ..description.ranges import POSSIBLE
from ..description.systems import EQUATION_TERMS, Ranges, System, builtin_systems
from ..errors import InputError, check_range
from ..year import Floats, Value
from .corners import corner_factors, corrected_length, overlap_placements
from .equations import EQUATIONS, Parameters

LOWEST_FITTED_RSI = 1.5
# How fast a factor leaves its uninsulated value below that RSI, per m²K/W.
BLEND_RATE = {"basement": 2.29, "slab": 1.77}
# Arrays go through in pieces whose temporaries stay in the processor's cache.
_CHUNK = 32768
_WITH_TERMS = [
    (equation, itemgetter(*terms))
    for equation, terms in zip(EQUATIONS, EQUATION_TERMS, strict=True)
]


def shape_factors(
    system: System | str | int,
    *,
    length: ArrayLike,
    width: ArrayLike,
    height: ArrayLike = SLAB_HEIGHT,
    depth: ArrayLike = SLAB_DEPTH,
    rsi: ArrayLike = 0.0,
    overlap: ArrayLike = 0.0,
    soil_conductivity: ArrayLike = 0.85,
    water_table: ArrayLike = 8.0,
    exposed_share: ArrayLike = 1.0,
) -> ShapeFactors[Any]:
    """Find shape factors by equations 6–8 and 16–19 of Beausoleil-Morrison and Mitalas (1997).

    The ranges below are those of NRCan's fits, and `system.ranges` has each system's own. Values
    outside them are extrapolated, and impossible ones raise `InputError`.

    Args:
        system: A system, its name, or its number in ESP-r.
        length: Outside the wall, from 0.1 to 1000 m. The two sides may come in either order.
        width: Outside the wall. The shorter side was fitted from 5 to 12 m.
        height: From the floor to the top of the wall, from 1 to 2.5 m. A slab needs none.
        depth: Of the floor below grade, from 0.65 to 2.4 m. The default is a slab's.
        rsi: Of the insulation, from 0 to 9 m²K/W.
        overlap: Of inside and outside insulation, from 0 to 30 m.
        soil_conductivity: From 0.85 to 1.9 W/mK.
        water_table: Below grade, from 5 to 15 m, and below the floor.
        exposed_share: The share of the perimeter that is exposed, from 0 to 1.

    Returns:
        Three factors in W/K and a phase in rad. Numbers give floats, and arrays broadcast to
        arrays.
    """
    if not isinstance(system, System):
        system = builtin_systems()[system]
    given = (length, width, height, depth, rsi, overlap, soil_conductivity, water_table)
    if all(isinstance(value, int | float) for value in (*given, exposed_share)):
        numbers: list[float] = np.array((*given, exposed_share), dtype=float).tolist()
        try:
            return ShapeFactors(*map(float, _checked_factors(system, *numbers)))
        except (ZeroDivisionError, OverflowError):
            raise no_answer(system) from None
    arrays = np.broadcast_arrays(*(np.asarray(value, float) for value in (*given, exposed_share)))
    columns = [array.reshape(-1) for array in arrays]
    factors = np.empty((4, columns[0].size))
    with np.errstate(all="ignore"):
        for start in range(0, factors.shape[1], _CHUNK):
            part = slice(start, start + _CHUNK)
            for row, values in enumerate(_checked_factors(system, *(c[part] for c in columns))):
                factors[row, part] = values
    if not np.isfinite(factors).all():
        raise no_answer(system)
    return ShapeFactors(*factors.reshape(4, *arrays[0].shape))


def no_answer(system: System) -> InputError:
    return InputError(
        f"the correlations of {system.name} have no answer this far outside their range; "
        "use --engine 2d"
    )


def _checked_factors(system: System, *values: Any) -> list[Any]:
    """Check the values, which are all floats or all arrays, and find their shape factors."""
    *inputs, share = values
    for name, value in zip(POSSIBLE, inputs, strict=True):
        POSSIBLE[name].check(name, value)
    check_range("exposed_share", share, "", 0, 1)
    check_depth(system, Parameters(*inputs))
    sides = inputs[:2]
    if isinstance(share, float):
        sides = sorted(sides, reverse=True)
    else:
        sides = [np.maximum(*sides), np.minimum(*sides)]
    *conductances, phase = _blended_factors(system, Parameters(*sides, *inputs[2:]))
    return [*(share * conductance for conductance in conductances), phase]


def check_depth(system: System, parameters: Parameters[Value]) -> None:
    if not system.layout.is_slab and _any(parameters.depth > parameters.height):
        raise InputError("height is less than depth; the wall must reach grade")
    if _any(parameters.depth >= parameters.water_table):
        raise InputError("the floor is at or below the water table; water_table must exceed depth")


def _any(condition: bool | np.typing.NDArray[np.bool_]) -> bool:
    return condition if isinstance(condition, bool) else bool(condition.any())


def _blended_factors(system: System, parameters: Parameters[Value]) -> list[Value]:
    """Find a system's shape factors at any RSI.

    Below RSI 1.5 each factor moves from its value there towards the uninsulated twin's. The blend
    does not quite meet the correlation at RSI 1.5. ESP-r has the same jump.
    """
    if system.twin is None:
        return fitted_factors(system, replace(parameters, rsi=0 * parameters.rsi + 1))
    thin = parameters.rsi < LOWEST_FITTED_RSI
    if not _any(thin):
        return fitted_factors(system, parameters)
    rate = BLEND_RATE[system.layout.kind]
    if isinstance(parameters.rsi, float):
        fitted = fitted_factors(system, replace(parameters, rsi=LOWEST_FITTED_RSI))
        bare, weight = (
            _blended_factors(system.twin, parameters),
            float(np.exp(-rate * parameters.rsi)),
        )
        return [own + (twin - own) * weight for own, twin in zip(fitted, bare, strict=True)]
    factors = fitted_factors(
        system, replace(parameters, rsi=np.maximum(parameters.rsi, LOWEST_FITTED_RSI))
    )
    rows = np.flatnonzero(thin)
    few: Parameters[Floats] = Parameters(*(values[rows] for values in vars(parameters).values()))
    weights = np.exp(-rate * few.rsi)
    for own, twin in zip(factors, _blended_factors(system.twin, few), strict=True):
        own[rows] += (twin - own[rows]) * weights
    return factors


def fitted_factors(system: System, parameters: Parameters[Value]) -> list[Value]:
    above, average, variable, phase = [
        equation(terms(system.coefficients), parameters) for equation, terms in _WITH_TERMS
    ]
    average_corner, variable_corner = system_corner_factors(system, parameters)
    return [
        above * 2 * (parameters.length + parameters.width),
        average * corrected_length(parameters.length, parameters.width, average_corner),
        variable * corrected_length(parameters.length, parameters.width, variable_corner),
        phase,
    ]


def system_corner_factors(system: System, parameters: Parameters[Value]) -> tuple[Value, Value]:
    """The average and variable corner factors under the system's `corner_placement`."""

    def factors(placement: str, rsi: Value) -> tuple[Value, Value]:
        return corner_factors(
            placement,
            rsi=rsi,
            soil_conductivity=parameters.soil_conductivity,
            width=parameters.width,
            depth=parameters.depth,
            water_table=parameters.water_table,
        )

    if system.corner_placement == "interior_full_at_rsi_0":
        return factors("interior_full", 0 * parameters.rsi)
    if system.corner_placement != "by_overlap":
        return factors(system.corner_placement, parameters.rsi)
    average = variable = 0 * parameters.rsi
    placements = overlap_placements(parameters.height, parameters.depth, parameters.overlap)
    for name, applies in placements.items():
        if _any(applies):
            own = factors(name, parameters.rsi)
            average, variable = average + applies * own[0], variable + applies * own[1]
    return average, variable


def outside_ranges(parameters: Parameters[float], ranges: Ranges) -> list[str]:
    """One phrase for each parameter outside its range."""
    return [
        f"{name} {getattr(parameters, name):.4g} is outside {low:g}–{high:g} {POSSIBLE[name].unit}"
        for name, (low, high) in ranges.items()
        if not low - 1e-9 <= getattr(parameters, name) <= high + 1e-9
    ]
