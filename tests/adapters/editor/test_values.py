"""A form's change to the text of a case."""

import re
import tomllib

import pytest

from basesimp import InputError
from basesimp.adapters import write_starter
from basesimp.adapters.editor.fields import blamed, groups_of, new_side
from basesimp.adapters.editor.values import as_typed, from_typed, value_at, with_value
from basesimp.adapters.files.toml_file import parse_toml
from tests.helpers.support import EXAMPLES

AT = ("foundation", 0)
BUILT = (*AT, "construction")
TEXT = """\
# Mine.
[foundation]
Length = 12.0    # outside
depth  = 2       # to the floor

[foundation.construction]
wall = "concrete"
interior_insulation = 2  # batts

# The site.
[climate]
air = 5
"""
LAYOUTS = {
    "dotted": '[foundation] # a\nlength = 9\nconstruction.wall = "wood" # b\npony_wall.rsi = 1\n',
    "inline": 'foundation = { length = 9, construction = { wall = "wood" } } # a\n',
    "apart": "[foundation]\nlength = 9 # a\n[soil]\n# b\n[foundation.construction]\nwall = 'wood'",
    "listed": "[foundation]\nsides = [\n  { length = 1 }, # a\n  { length = 2 }, # b\n]\n",
    "one side": "[foundation]\nlength = 9\n[foundation.sides] # a\nlength = 1\n",
    "long": "[foundation]\noutline = [\n  [0, 0], # a\n  [1, 0], # b\n  [1, 1],\n] # c\n",
    "walkout": (EXAMPLES / "walkout_house.toml").read_text(encoding="utf-8"),
    "system": (EXAMPLES / "basement.toml").read_text(encoding="utf-8"),
}


def fields_of(text):
    return [field for group in groups_of(parse_toml(text), 0) for field in group.fields]


def comments(text):
    return set(re.findall(r"#[^#\n]*$", text, re.M))


@pytest.mark.parametrize(
    ("address", "typed", "old", "new"),
    [
        ((*AT, "length"), "40 ft", "12.0", '"40 ft"'),
        ((*AT, "depth"), "", "depth  = 2 ", "# depth  = 2 "),
        ((*BUILT, "wall"), "", 'wall = "concrete"\n', ""),
        ((*BUILT, "interior_insulation", "rsi"), "3.5", "= 2  # b", "= 3.5  # b"),
        (
            (*BUILT, "interior_insulation", "to_depth"),
            "1",
            "2  # b",
            "{ rsi = 2, to_depth = 1 }  # b",
        ),
        ((*BUILT, "thermal_break", "rsi"), "1", "batts\n", "batts\nthermal_break = 1\n"),
        (("soil", "kind"), "wet clay", "air = 5\n", 'air = 5\n\n[soil]\nkind = "wet clay"\n'),
        (("name",), 'a "b" # c', "# Mine.\n", '# Mine.\nname = "a \\"b\\" # c"\n\n'),
        (
            (*AT, "sides", 0),
            "{ length = 3 }",
            "batts\n",
            "batts\n\n[[foundation.sides]]\nlength = 3\n",
        ),
    ],
)
def test_nothing_else_changes(address, typed, old, new):
    assert with_value(TEXT, address, from_typed(typed)) == TEXT.replace(old, new)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_field_can_be_set_and_cleared_in_any_layout(layout):
    text = LAYOUTS[layout]
    fields, before = fields_of(text), parse_toml(text)
    for field in fields:
        for value in (7.5, None):
            changed = with_value(text, field.address, value)
            after = parse_toml(changed)
            assert value_at(after, field.address) == value, changed
            assert comments(text) <= comments(changed)
            moved = [f for f in fields if value_at(after, f.address) != value_at(before, f.address)]
            assert set(moved) <= {field}, changed


@pytest.mark.parametrize("layout", LAYOUTS)
def test_sides_are_added_and_removed(layout):
    text, sides = LAYOUTS[layout], (*AT, "sides")
    address, table = new_side(parse_toml(text), 0)
    added = with_value(text, address, table)
    assert value_at(parse_toml(added), address) == table
    assert value_at(parse_toml(added), (*sides, 0)) == (
        value_at(parse_toml(text), (*sides, 0)) or table
    )
    removed = with_value(added, (*sides, 0), None)
    assert len(value_at(parse_toml(removed), sides) or ()) == address[-1]
    assert comments(text) <= comments(added) and comments(text) <= comments(removed)


@pytest.mark.parametrize("value", [2, 0.25, "8 ft", [0.2, 7], [{"rsi": 1, "width": 2}], None])
def test_a_value_is_typed_as_it_is_shown(value):
    assert from_typed(as_typed(value)) == value


def test_text_that_is_not_toml_is_left_alone():
    with pytest.raises(InputError, match="make this change in the text"):
        with_value(TEXT.replace("12.0", "12,5"), (*AT, "depth"), 1)


def test_an_error_goes_to_the_changed_field_that_it_names(tmp_path):
    text = write_starter("basement", tmp_path / "a.toml").read_text(encoding="utf-8")
    bad = tomllib.loads(text.replace("width = 8", "width = 9").replace("= 1.8", "= 40"))
    error = "foundation: depth is 40; it must be a number from 0 to 30 m"
    assert blamed(fields_of(text), error, bad, tomllib.loads(text)).key == "foundation.depth"
    assert all(field.explanation and field.label(True) for field in fields_of(text))
