"""A foundation's rating as tables of text, and as EnergyPlus objects."""

from basesimp.adapters.formats.units import Units
from basesimp.adapters.studies.rating import FoundationRating
from basesimp.solver.rating.junction import Junction
from basesimp.year import MONTHS

Table = tuple[list[str], list[list[str]]]


def ground_table(rating: FoundationRating, units: Units) -> Table:
    months = [units.number(value, "°C", 1) for value in rating.plain_floor.monthly_ground]
    return ["", *MONTHS], [[units.name("°C"), *months]]


def plain_floor_in_words(rating: FoundationRating, units: Units) -> str:
    floor = rating.plain_floor
    parts = [("floor", floor.floor_area, floor.floor_rsi)]
    parts += [("buried wall", floor.wall_area, floor.wall_rsi)] if floor.wall_rsi else []
    sizes = " and ".join(
        f"{units.text(area, 'm²', 1)} of {name} at {units.text(rsi, 'm²K/W', 3)}"
        for name, area, rsi in parts
    )
    return f"Ground temperatures behind {sizes}, with the inside film"


def energyplus_objects(rating: FoundationRating, junction: Junction) -> str:
    """The ground temperatures, and surfaces that have just the resistances that they assume."""
    floor, films = rating.plain_floor, junction.part.case.films
    months = ", ".join(f"{value:.3f}" for value in floor.monthly_ground)
    lines = [
        "! These constructions take no long-wave heat, as their film coefficient holds it.",
        f"Site:GroundTemperature:BuildingSurface, {months};",
    ]
    surfaces = [("floor", floor.floor_rsi, films.floor, junction.construction.floor_layers)]
    if floor.wall_rsi:
        surfaces.append(("wall", floor.wall_rsi, films.wall, junction.construction.wall_layers))
    for kind, rsi, film, layers in surfaces:
        name, left, names = f"basesimp {kind}", rsi - 1 / film, list[str]()
        for number, layer in enumerate(layers, 1):
            own = layer.properties
            sizes = (
                f"{layer.thickness:g}, {own.conductivity:g}, {own.density:g}, {own.specific_heat:g}"
            )
            lines.append(f"Material, {name} {number}, MediumRough, {sizes}, 0.0001, 0.6, 0.6;")
            names.insert(0, f"{name} {number}")
            left -= layer.thickness / own.conductivity
        if left > 0.001 or not layers:
            sheet = f"{name} insulation"
            lines.append(
                f"Material:NoMass, {sheet}, Smooth, {max(left, 0.001):.4f}, 0.0001, 0.6, 0.6;"
            )
            built = junction.construction
            is_inside = (
                built.above_floor_insulation if kind == "floor" else built.interior_insulation
            )
            names.insert(len(names) if is_inside else 0, sheet)
        lines.append(f"Construction, {name}, {', '.join(names)};")
        lines.append(
            f"! For each such {kind}: SurfaceProperty:ConvectionCoefficients, NAME, Inside, Value, "
            f"{film:g};"
        )
    return "\n".join(lines) + "\n"
