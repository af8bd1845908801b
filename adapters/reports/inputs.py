"""A case's inputs as labelled tables, for a reader who has never seen its file."""

from collections.abc import Iterator

import numpy as np

from basesimp.adapters.formats.site_text import Table
from basesimp.adapters.formats.units import Units
from basesimp.description.case import Case
from basesimp.description.construction import (
    INSULATION_PLACES,
    FloorInsulation,
    Insulation,
    Layer,
    Skirt,
    WallInsulation,
)
from basesimp.description.materials import MATERIALS, Substance
from basesimp.description.room import Room
from basesimp.description.schedule import Temperatures
from basesimp.description.site import annual_mean
from basesimp.solver.geometry.shape import BRICK_THICKNESS, Shape, drawn_thickness
from basesimp.solver.linear.drawn_foundation import DrawnFoundation
from basesimp.year import held_hourly, monthly_means

from .dimensions import length_in_words

_PLACES = {
    "interior_insulation": "Insulation inside the wall",
    "exterior_insulation": "Insulation outside the wall",
    "above_floor_insulation": "Insulation on the floor",
    "below_floor_insulation": "Insulation under the floor",
    "thermal_break": "Insulation at the floor's edge",
    "vertical_skirt": "Upright skirt",
    "horizontal_skirt": "Level skirt",
}
_BUILT_IN = {"concrete": "Built in, from Bhardwaj (1984)", "soil": "Built in, from BASESIMP"}
_HANDBOOK = "Built in, a handbook value"


def size_table(part: DrawnFoundation, units: Units) -> Table:
    own, built = part.foundation, part.construction
    rows = {
        "Room": part.room,
        "BASESIMP system": part.system
        and f"{part.system}: {part.case.systems[part.system].layout.in_words()}",
        "Floor area, outside the wall": units.text(part.kind.share * own.floor_area, "m²", 1),
        "Exposed edge": units.text(part.kind.share * own.exposed_length, "m", 2),
        "Floor below grade"
        if part.level - part.kind.grade <= 0
        else "Floor above grade": length_in_words(abs(part.level - part.kind.grade), units),
        "Solid wall, from the floor up": ""
        if built.is_slab
        else length_in_words(part.height, units),
        "Windows and doors, whose loss is not counted": own.openings
        and units.text(part.kind.share * own.openings, "m²", 1),
    }
    if pony := own.pony_wall:
        rows["Framed wall on top"] = (
            f"{length_in_words(pony.height, units)} at {units.text(pony.rsi, 'm²K/W', 2)}"
        )
    if own.floor_heating:
        rows["Floor heating"] = _year(own.floor_heating.flux, "W/m²", units)
    return ["Size", "Value"], [[title, str(text)] for title, text in rows.items() if text]


def material_table(shape: Shape, units: Units) -> Table:
    header = ["Part", "Material", "Thickness", f"Conductivity, {units.name('W/mK')}"]
    return [*header, f"Resistance, {units.name('m²K/W')}", "Conductivity from"], [
        [
            title,
            name,
            length_in_words(thickness, units),
            units.number(conductivity, "W/mK", 3),
            units.number(thickness / conductivity, "m²K/W", 2),
            source,
        ]
        for title, name, thickness, conductivity, source in _materials(shape, units)
    ]


_Row = tuple[str, str, float, float, str]


def _materials(shape: Shape, units: Units) -> Iterator[_Row]:
    built, storey = shape.construction, shape.construction.storey_above
    for title, layers in (
        ("Wall", built.wall_layers),
        ("Floor", built.floor_layers),
        ("Wall above", storey.layers),
    ):
        for number, layer in enumerate(layers, 1):
            yield _solid(
                f"{title}, layer {number}" if len(layers) > 1 else title, layer, layer.thickness
            )
    if footing := built.footing:
        title = f"Footing, {length_in_words(footing.width, units)} wide"
        yield _solid(title, Substance(material="concrete"), footing.thickness)
    for place in INSULATION_PLACES:
        for sheet in (sheet for sheet in built.sheets(place) if drawn_thickness(sheet)):
            thickness, title = drawn_thickness(sheet), _PLACES[place] + _extent(sheet, units)
            yield title, "insulation", thickness, thickness / sheet.rsi, "Its given resistance"
    if storey.veneer != "none" and not storey.layers:
        source = "Its given resistance" if "rsi" in storey.stated else "An assumed resistance"
        thickness = storey.overhang - shape.bearing - shape.storey_face
        yield "Wall above", "framed wall", thickness, thickness / storey.rsi, source
    if storey.veneer == "brick":
        yield _solid("Veneer", Substance(material="brick"), BRICK_THICKNESS)
    for number, block in enumerate(built.blocks, 1):
        sizes = sorted((block.x[1] - block.x[0], block.depth[1] - block.depth[0]))
        yield _solid(f"Block {number}, {length_in_words(sizes[1], units)} long", block, sizes[0])


def _solid(title: str, substance: Substance, thickness: float) -> _Row:
    own, source = substance.properties, "Given"
    if isinstance(substance, Layer) and substance.rsi:
        source = "Its given resistance"
    elif substance.conductivity is None:
        source = _BUILT_IN.get(own.name, _HANDBOOK)
    name = own.name if substance.material and own.name in MATERIALS else "not named"
    return title, name, thickness, own.conductivity, source


def _extent(sheet: Insulation, units: Units) -> str:
    def level(depth: float) -> str:
        side = "below" if depth > 0 else "above"
        return f"{length_in_words(abs(depth), units)} {side} grade" if depth else "grade"

    words = []
    if isinstance(sheet, WallInsulation):
        ends = {"from": sheet.from_depth, "to": sheet.to_depth}
        words += [f"{word} {level(depth)}" for word, depth in ends.items() if depth is not None]
        if sheet.floor_gap:
            words.append(f"to {length_in_words(sheet.floor_gap, units)} above the floor")
    elif isinstance(sheet, FloorInsulation):
        sizes = {"wide": sheet.width, "in from the edge": sheet.inset}
        words += [f"{length_in_words(size, units)} {word}" for word, size in sizes.items() if size]
    elif isinstance(sheet, Skirt):
        words.append(f"{length_in_words(sheet.length, units)} long")
        if sheet.depth is not None:
            words.append(f"at {level(sheet.depth)}")
    return "".join(f", {text}" for text in words)


def condition_table(case: Case, has_films: bool, units: Units) -> Table:
    """Tabulate the rooms, the weather, and what the site's own lines leave out."""
    climate, soil, surface, rooms = (
        case.climate,
        case.soil,
        case.surface,
        {r.name: r for r in case.rooms},
    )
    rows = {
        f"Room: {name}" if name else "Indoor temperature": (
            _floating(rooms[name], units)
            if name and rooms[name].floats
            else _year(year, "°C", units)
        )
        for name, year in case.temperatures.items()
    }
    rows["Weather"] = climate.station or "As given"
    rows["Outdoor air"] = _year(climate.air, "°C", units)
    rows["Heating degree-days"] = units.text(climate.degree_days, "K·d", 0)
    if has_films:
        films = {"Film on the wall": case.films.wall, "Film on the floor": case.films.floor}
        films["Film outside"] = annual_mean(case.films.outside)
        rows |= {title: units.text(film, "W/m²K", 1) for title, film in films.items()}
        rows["Grid"] = case.solver.resolution
    for layer in soil.layers:
        title = f"Soil from {length_in_words(layer.from_depth, units)} down"
        rows[title] = _year(layer.conductivity, "W/mK", units, 2)
    if soil.neighbour_distance:
        rows["Distance to the neighbours"] = units.text(soil.neighbour_distance, "m", 1)
    if soil.water_table_temperature is not None:
        rows["Groundwater"] = _year(soil.water_table_temperature, "°C", units)
    if freezing := soil.freezing:
        frozen = units.text(freezing.conductivity, "W/mK", 2)
        rows["Freezing"] = f"{freezing.water_content:.0%} water by volume, and {frozen} when frozen"
    if isinstance(snow := surface.snow_depth, str) or np.any(snow):
        rows["Snow"] = "From the weather" if isinstance(snow, str) else _year(snow, "m", units, 2)
    if paving := surface.paving:
        reach = f"{length_in_words(paving.width, units)} wide" if paving.width else "all over"
        rows["Paving"] = f"{length_in_words(paving.thickness, units)} thick, {reach}"
    return ["Condition", "Value"], [list(row) for row in rows.items()]


def _floating(room: Room, units: Units) -> str:
    parts = [f"{units.text(link.ua, 'W/K', 1)} to {link.to}" for link in room.links]
    if room.under:
        parts.append(
            f"under {room.under}, behind {units.text(room.ceiling_rsi or 0.0, 'm²K/W', 2)}"
        )
    if room.air_changes:
        parts.append(f"{room.air_changes:g} air changes an hour")
    if room.gains:
        parts.append(f"{units.text(room.gains, 'W', 0)} of gains")
    return f"Not heated: {'; '.join(parts)}"


def _year(values: Temperatures, unit: str, units: Units, decimals: int = 1) -> str:
    hourly = held_hourly(values)
    if not np.ptp(hourly):
        return units.text(float(hourly[0]), unit, decimals)
    months = monthly_means(hourly)
    low, high, mean = (
        units.number(float(v), unit, decimals) for v in (months.min(), months.max(), hourly.mean())
    )
    return f"{mean} {units.name(unit)} on average, with months from {low} to {high}"
