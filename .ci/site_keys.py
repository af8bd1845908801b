"""Shows each declared key in the site's reference, as `help` does: as an argument of its class."""

import inspect
import re
from dataclasses import is_dataclass

import griffe

import basesimp
from basesimp.declarations import keys_of


class DeclaredKeys(griffe.Extension):
    def on_package(self, *, pkg: griffe.Module, **unused: object) -> None:
        for name in basesimp.__all__:
            kind = getattr(basesimp, name)
            if is_dataclass(kind) and keys_of(kind):
                _show_keys(pkg[name].final_target, kind)


def _show_keys(shown: griffe.Class, kind: type) -> None:
    parameters = griffe.Parameters(griffe.Parameter("self"))
    for name, given in inspect.signature(kind).parameters.items():
        annotation = inspect.formatannotation(given.annotation)
        # The type is shown without its module, and without the maker of its form.
        annotation = re.sub(r"\b(?:\w+\.)+(?=\w)", "", annotation)
        annotation = re.sub(
            r"Annotated\[(.*?), (?:partial\(<.*?\)|<function .*?\w>)\]", r"\1", annotation
        )
        default = None if given.default is given.empty else repr(given.default)
        place = griffe.ParameterKind[given.kind.name.lower()]
        parameters.add(griffe.Parameter(name, annotation=annotation, kind=place, default=default))
        shown.members.pop(name, None)
    shown.set_member("__init__", griffe.Function("__init__", parameters=parameters))
    shown.docstring.value = kind.__doc__
