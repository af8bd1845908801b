"""The site and what was assumed of it, as plain data and as text."""

from collections.abc import Iterator
from typing import Any

from basesimp.description.ground_temperature import GroundTemperature
from basesimp.description.site import Soil, annual_mean
from basesimp.description.soil_kinds import soil_named
from basesimp.dynamics.assessment import Assessment, Setting

from .units import SI, Units

Table = tuple[list[str], list[list[str]]]
# By key: the SI unit of a number, and its decimals.
_NUMBERS = {"soil.conductivity": ("W/mK", 2), "soil.water_table": ("m", 1)}
_BOUNDARIES = {
    "air": "follows the outdoor air through a film, over deep ground at",
    "weather": "follows the air, sun, sky and wind, over deep ground at",
}


def assessment_as_dict(assessment: Assessment) -> dict[str, Any]:
    site: dict[str, Any] = {"boundary": assessment.surface.coupling}
    if soil := assessment.soil:
        site |= {
            "conductivity": annual_mean(soil.conductivity),
            "density": float(soil.density),
            "specific_heat": float(soil.specific_heat),
            "water_table": assessment.water_table,
            "groundwater": "none" if soil.adiabatic_depth else soil.groundwater or "flowing",
        }
    assumed = [
        {
            "key": one.key,
            "value": one.value,
            "range": list(one.range),
            "annual_GJ": list(one.annual),
        }
        for one in assessment.assumed
    ]
    summary: dict[str, Any] = {"site": site, "assumed": assumed}
    if frost := assessment.frost:
        summary |= {"design_frost_depth_m": frost.depth, "lowest_under_corner_C": frost.corner}
    return summary


def site_lines(assessment: Assessment, units: Units = SI) -> dict[str, str]:
    """By their titles."""
    lines, surface, ground = {}, assessment.surface, assessment.ground
    if soil := assessment.soil:
        is_guess = any(one.key == "soil.conductivity" for one in assessment.assumed)
        lines["Soil"] = _soil_in_words(soil, units, is_guess)
        lines["Water table"] = _water_in_words(soil, units.text(assessment.water_table, "m", 1))
    lines["Ground surface"] = ground_in_words(ground, units)
    if start := _BOUNDARIES.get(surface.coupling):
        lines["Ground surface"] = f"{start} {units.text(ground.mean, '°C', 2)} ({ground.method})"
    if surface.wall_absorptance is not None:
        lines["Exposed wall"] = (
            f"sees the sky, and absorbs {surface.wall_absorptance:.0%} of the sun"
        )
    return lines


def ground_in_words(ground: GroundTemperature, units: Units = SI) -> str:
    film = f", behind a film of {units.text(ground.film, 'W/m²K', 1)}" if ground.film else ""
    return (
        f"mean {units.text(ground.mean, '°C', 2)}, "
        f"amplitude {units.text(ground.amplitude, 'K', 2)}, "
        f"phase {ground.phase:.3f} rad{film} ({ground.method})"
    )


def assumed_table(assessment: Assessment, units: Units = SI) -> Table:
    """The header, and as text a row for each key that the case leaves unsaid."""
    header = ["Not stated", "Taken as", "Could be", f"Then the year's loss, {units.name('GJ')}"]
    return header, [
        [
            one.key,
            setting_in_words(one.key, one.value, units),
            range_in_words(one.key, one.range, units),
            " to ".join(units.number(gj, "GJ", 1) for gj in one.annual),
        ]
        for one in assessment.assumed
    ]


def setting_in_words(key: str, value: Setting, units: Units) -> str:
    return value if isinstance(value, str) else units.text(value, *_NUMBERS[key])


def range_in_words(key: str, ends: tuple[Setting, Setting], units: Units) -> str:
    first, last = ends
    if isinstance(first, str):
        return f"{first} or {last}"
    return f"{units.number(first, *_NUMBERS[key])} to {setting_in_words(key, last, units)}"


def frost_lines(assessment: Assessment, units: Units = SI) -> dict[str, str]:
    """The figures to design by, by their titles."""
    if not (frost := assessment.frost):
        return {}
    cover = "under the given snow" if frost.is_under_snow else "in bare ground"
    lines = {f"Frost depth {cover}": units.text(frost.depth, "m", 2)}
    if frost.corner is not None:
        lines["Lowest under the footing at an outside corner"] = units.text(frost.corner, "°C", 1)
    return lines


def assessment_in_words(assessment: Assessment, units: Units = SI) -> Iterator[str]:
    for title, text in (site_lines(assessment, units) | frost_lines(assessment, units)).items():
        yield f"{title}: {text}."
    for key, taken, ends, losses in assumed_table(assessment, units)[1]:
        yield (
            f"{key} is not stated, and is taken as {taken}. It could be {ends}, and then the "
            f"year's loss is {losses} {units.name('GJ')}."
        )


def _soil_in_words(soil: Soil, units: Units, is_guess: bool) -> str:
    properties = (
        units.text(annual_mean(soil.conductivity), "W/mK", 2),
        units.text(soil.density, "kg/m³", 0),
        units.text(soil.specific_heat, "J/kgK", 0),
    )
    origin = "as given" if "conductivity" in soil.stated and not is_guess else "assumed"
    if soil.kind:
        named, source = soil_named(soil.kind)
        origin = f"{source}'s {named.name}"
        if {"conductivity", "density", "specific_heat"} & soil.stated.keys():
            origin += ", but for what is given"
    depths = [units.text(layer.from_depth, "m", 1) for layer in soil.layers]
    layers = f", with other soil from {' and '.join(depths)} down" if depths else ""
    conductivity, density, specific_heat = properties
    return f"{conductivity} ({origin}), {density}, {specific_heat}{layers}"


def _water_in_words(soil: Soil, depth: str) -> str:
    if soil.adiabatic_depth:
        return f"none, and no heat passes a depth of {depth}"
    if soil.groundwater == "still":
        return f"still water from {depth} down" + (
            "" if "water_table" in soil.stated else " (assumed)"
        )
    if "water_table" not in soil.stated:
        return f"none given, so the ground's mean temperature holds at {depth} (assumed)"
    return f"flowing water at {depth}, which holds its temperature"
