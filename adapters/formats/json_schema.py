"""The case file's JSON Schema, made from the declarations of its keys.

The schema knows the form of each value. Ranges, and the rules between keys, are checked when the
case is read.
"""

from functools import cache
from typing import Any

from basesimp.declarations.forms import FileName, Flag, Form, Instance, ListOf, Number, Words
from basesimp.declarations.keys import Key, TableOf
from basesimp.units import DIMENSIONS

from .case_keys import CASE_FILE

Schema = dict[str, Any]

# A number with its unit, such as "8 ft" or "R-10".
_QUANTITY = {"type": "string", "pattern": "[0-9]"}


@cache
def case_schema() -> Schema:
    """Make the schema, in draft 7, which TOML editors know. Callers must not change it."""
    head = {"$schema": "http://json-schema.org/draft-07/schema#", "title": "A basesimp case"}
    return head | _any_of(_schemas(CASE_FILE))


def explanation(key: Key) -> str:
    """Explain a key to someone who writes it in a file."""
    if not (dimension := DIMENSIONS.get(key.declared.range.unit)):
        return key.explanation
    return f'{key.explanation} With units = "ip", numbers are in {dimension.inch_pound}.'


def _property(key: Key) -> Schema:
    schema = _any_of(_schemas(key.form)) | {"description": explanation(key)}
    # A number's default is left to its description, since it depends on the file's units.
    has_default = isinstance(key.default, bool | str) and key.default
    return schema | {"default": key.default} if has_default else schema


def _schemas(form: Form) -> list[Schema]:
    """List a schema for each form that the value may take."""
    match form:
        case Number(is_whole=True):
            return [{"type": "integer"}]
        case Number():
            return [{"type": "number"}, *([_QUANTITY] if form.dimension else [])]
        case Words():
            return [{"enum": list(form.choices)}]
        case Flag():
            return [{"type": "boolean"}]
        case Instance() | FileName():
            return [{"type": "object" if getattr(form, "kind", str) is dict else "string"}]
        case ListOf():
            items = _schemas(form.item)
            sizes = (
                {"minItems": min(form.counts), "maxItems": max(form.counts)} if form.counts else {}
            )
            tables = [one for one in items if one.get("type") == "object"]
            return [*tables, {"type": "array", "items": _any_of(items), **sizes}]
        case TableOf(keys=keys):
            table = {
                "type": "object",
                "properties": {name: _property(key) for name, key in keys.items()},
                "required": [
                    n for n, key in keys.items() if key.is_required and not form.is_partial
                ],
                "additionalProperties": False,
            }
            return [table, *(_schemas(keys[form.shorthand].form) if form.shorthand else ())]
    return [schema for option in form.options() for schema in _schemas(option)]


def _any_of(forms: list[Schema]) -> Schema:
    distinct = [form for place, form in enumerate(forms) if form not in forms[:place]]
    return dict(distinct[0]) if len(distinct) == 1 else {"anyOf": distinct}
