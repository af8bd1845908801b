"""The case file's JSON Schema, as an independent validator reads it."""

import json
import tomllib

import pytest
from jsonschema import Draft7Validator

from basesimp import InputError
from basesimp.adapters import read_case, write_starter
from basesimp.adapters.formats.json_schema import case_schema
from tests.helpers.support import EXAMPLES, FILES

VALIDATOR = Draft7Validator(case_schema())
SLAB = '[climate]\nair = 5\n[foundation]\nlength = 9\nwidth = "20 ft"\n'
BUILT = 'construction.wall = "none"\n'


def keys_of(schema, prefix=""):
    for form in schema.get("anyOf", [schema]):
        yield from keys_of(form["items"], prefix) if "items" in form else ()
        for name, own in form.get("properties", {}).items():
            yield prefix + name, own
            yield from keys_of(own, f"{prefix}{name}.")


def test_the_command_writes_a_valid_schema(cli, tmp_path):
    assert "#:schema ./a.json" in cli("schema", "-o", tmp_path / "a.json")[1]
    written = json.loads((tmp_path / "a.json").read_text(encoding="utf-8"))
    Draft7Validator.check_schema(written)
    assert written == case_schema()


def test_it_accepts_every_example_and_starter(tmp_path):
    paths = [*EXAMPLES.rglob("*.toml"), *(FILES / "stored").rglob("*.toml")]
    for kind in ("basement", "slab", "crawl-space", "walkout"):
        paths.append(write_starter(kind, tmp_path / f"{kind}.toml", units="ip"))
    for path in paths:
        VALIDATOR.validate(tomllib.loads(path.read_text(encoding="utf-8")))


@pytest.mark.parametrize(
    ("lines", "is_good"),
    [
        (BUILT + 'construction.thermal_break = "R-10"', True),
        (BUILT + "construction.thermal_break = [1, { rsi = 2 }]", True),
        (BUILT + "sides = { length = 3, construction = { thermal_break = 1 } }", True),
        (BUILT + "[indoor]\ntemperature = { mean = 20, cos = [-2] }", True),
        (BUILT + "heigth = 2", False),
        (BUILT + 'height = "tall"', False),
        (BUILT + "pony_wall = { height = 1 }", False),
        (BUILT + '[soil]\nkind = "cheese"', False),
        ('construction.wall = "straw"', False),
    ],
)
def test_it_agrees_with_the_reader(lines, is_good, tmp_path):
    (path := tmp_path / "a.toml").write_text(SLAB + lines)
    assert VALIDATOR.is_valid(tomllib.loads(SLAB + lines)) == is_good
    if is_good:
        read_case(path)
    else:
        with pytest.raises(InputError):
            read_case(path)


def test_every_key_is_explained():
    keys = dict(keys_of(case_schema()))
    assert [key for key, own in keys.items() if not own["description"][:1].strip()] == []
    assert keys["foundation.height"]["description"].endswith("numbers are in ft.")
    assert "0 to 30 m" in keys["foundation.height"]["description"]
