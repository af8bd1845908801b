"""Users' text made safe for the files that we write, and the templates that write them."""

import re
import unicodedata
from functools import cache

import jinja2

from ..version import VERSION


def printable(text: str) -> str:
    """One line, without the control characters that XML and terminals cannot hold."""
    return "".join(c if c.isprintable() else " " for c in text)


def identifier(text: str) -> str:
    """A name that C, Modelica, EnergyPlus and any file system accept."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    name = re.sub(r"[^A-Za-z0-9_]+", "_", plain).strip("_")[:60]
    return name if name[:1].isalpha() else f"foundation_{name}".rstrip("_")


@cache
def templates(package: str) -> jinja2.Environment:
    """The `templates` folder of a package. HTML and XML are escaped."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(package),
        autoescape=jinja2.select_autoescape(("html.j2", "xml.j2")),
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: printable(value) if type(value) is str else value,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals["version"] = VERSION
    return environment
