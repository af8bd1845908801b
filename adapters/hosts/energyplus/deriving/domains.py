"""A foundation's insulation, from a ground domain or from a preprocessor's objects."""

from ..model.faces import SAME_LEVEL
from ..model.idf_file import Document, Entry, first, number_of, text_of
from ..model.layers import material_layer
from ..notes import decision
from .details import Details, Table, layer_table, thickness_of


def from_domain(details: Details, document: Document, domain: Entry) -> None:
    built, is_in_grade = details.built, text_of(domain, "slab_location") == "INGRADE"
    if is_in_grade and text_of(domain, "slab_material_name"):
        slab = material_layer(document, text_of(domain, "slab_material_name"))
        built["floor"].append(details.drawn(slab))
    if text_of(domain, "slab_location") == "ONGRADE" and details.is_slab:
        details.set_depth(-thickness_of(built["floor"]))
    if not details.is_slab and (depth := number_of(domain, "basement_wall_depth")):
        if depth > details.depth + SAME_LEVEL:
            text = f"the walls are lower than the {depth:g} m of {domain.name}"
            details.notes.append(decision(f"{text}; their top is taken as the grade"))
        details.set_depth(min(depth, details.depth))
    sheet = _sheet(document, domain, "horizontal_insulation_material_name")
    is_on_grade = text_of(domain, "slab_location") == "ONGRADE"
    is_insulated = sheet and text_of(domain, "horizontal_insulation") == "YES"
    if is_insulated and is_on_grade:
        text = (
            f"the horizontal insulation of {domain.name} is left out, as EnergyPlus does on grade"
        )
        details.notes.append(decision(text))
    elif is_insulated:
        strip = number_of(domain, "perimeter_insulation_width")
        strip = strip or number_of(domain, "perimeter_horizontal_insulation_width")
        is_strip = strip and text_of(domain, "horizontal_insulation_extents") == "PERIMETER"
        built["below_floor_insulation"] = sheet | ({"width": strip} if is_strip else {})
    sheet = _sheet(document, domain, "vertical_insulation_material_name")
    sheet = sheet or _sheet(document, domain, "basement_wall_vertical_insulation_material_name")
    if sheet and text_of(domain, "vertical_insulation") == "YES":
        details.add_outside(sheet, number_of(domain, "vertical_insulation_depth"))
    details.notes.append(f"its insulation is that of {domain.name}")


def from_preprocessor(details: Details, document: Document) -> None:
    if details.is_slab:
        given = first(document, "GroundHeatTransfer:Slab:Insulation")
        rsi = number_of(given, "rins_r_value_of_under_slab_insulation")
        if rsi and (width := number_of(given, "dins_width_of_strip_of_under_slab_insulation")):
            details.built["below_floor_insulation"] = {"rsi": rsi, "width": width}
        rsi = number_of(given, "rvins_r_value_of_vertical_insulation")
        if rsi and number_of(given, "ivins_flag_is_there_vertical_insulation"):
            details.add_outside(
                {"rsi": rsi}, number_of(given, "zvins_depth_of_vertical_insulation")
            )
    elif given := first(document, "GroundHeatTransfer:Basement:Insulation"):
        is_full = text_of(given, "insfull_flag_is_the_wall_fully_insulated_") == "TRUE"
        if (rsi := number_of(given, "rext_r_value_of_any_exterior_insulation")) > 0.01:
            details.add_outside({"rsi": rsi}, details.depth * (1 if is_full else 0.5))
    details.notes.append("its insulation is that of the GroundHeatTransfer objects")


def _sheet(document: Document, entry: Entry, key: str) -> Table:
    """The insulation that a field names, or an empty table."""
    if not text_of(entry, key):
        return {}
    layer = material_layer(document, text_of(entry, key))
    return {
        "rsi": round(min(layer.resistance, 100), 4),
        "thickness": min(layer_table(layer)["thickness"], 1),
    }
