"""Models as JSON, for the Python FMU to carry. Only this package's dataclasses are rebuilt."""

import dataclasses
import importlib
import json
from typing import Any

import numpy as np

from basesimp.declarations import Table, keys_of
from basesimp.dynamics.model import Model

# Inside an FMU the package has a name of its own, so types are named relative to it.
_ROOT = __name__.rsplit(".", 3)[0]


def to_json(value: object) -> str:
    return json.dumps(value, default=_encode)


def from_json(text: str) -> Any:
    return json.loads(text, object_hook=_decode)


def _encode(value: Any) -> dict[str, Any]:
    if isinstance(value, np.ndarray):
        parts = [value.real, value.imag] if np.iscomplexobj(value) else [value]
        flat = [part.ravel().tolist() for part in parts]
        return {"$array": flat, "shape": value.shape, "dtype": value.dtype.name}
    kind = type(value)
    names = (f.name for f in dataclasses.fields(value) if f.metadata.get("is_exported", True))
    values = {name: getattr(value, name) for name in names}
    if isinstance(value, Table):
        # What was derived travels beside what was stated, so that nothing is derived again.
        values = {name: own for name, own in values.items() if own is not value.stated.get(name)}
        values["stated"] = value.stated
    if isinstance(value, Model) and value.ground:
        # The response is only a view of the ground, and is made again from it.
        values["response"] = None
    return {"$type": [kind.__module__.removeprefix(_ROOT), kind.__name__], **values}


def _decode(entry: dict[str, Any]) -> Any:
    if "$array" in entry:
        real, *imaginary = (np.array(part) for part in entry["$array"])
        values = real + 1j * imaginary[0] if imaginary else real
        return values.astype(entry["dtype"]).reshape(entry["shape"])
    if "$type" in entry:
        module, name = entry.pop("$type")
        kind = getattr(importlib.import_module(_ROOT + module), name)
        values = _tuples(entry)
        if not issubclass(kind, Table):
            return kind(**values)
        table = object.__new__(kind)
        stated = values.pop("stated")
        table.__setstate__((dict.fromkeys(keys_of(kind)) | stated | values, {"stated": stated}))
        return table
    return entry


def _tuples(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _tuples(own) for name, own in value.items()}
    return tuple(map(_tuples, value)) if isinstance(value, list) else value
