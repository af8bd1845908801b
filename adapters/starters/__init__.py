"""Short, commented case files to start from."""

import json
import os
from pathlib import Path

from basesimp.adapters.files.writing import PathLike, check_output, relative_path, write_whole
from basesimp.adapters.formats.units import Units
from basesimp.adapters.formats.weather.epw import read_epw
from basesimp.adapters.formats.weather.sample import SAMPLE_AIR, WHERE_TO_GET_WEATHER
from basesimp.errors import InputError, check_choice

KINDS = ("basement", "slab", "crawl-space", "walkout")


def write_starter(
    kind: str, path: PathLike, *, weather: PathLike | None = None, units: str = "si"
) -> Path:
    """Write a commented case file to start from. It never replaces a file.

    Args:
        kind: `basement`, `slab`, `crawl-space` or `walkout`.
        path: The new `.toml` file.
        weather: An EPW, zipped EPW or `.mos` file. Without one, the case has a sample climate,
            and every result warns of that.
        units: `si`, or `ip` for feet, R-values and °F.

    Returns:
        The file that was written.
    """
    # Every command lists the kinds, and Jinja takes a tenth of a command's start.
    from basesimp.fmu.templating import templates

    check_choice("the kind", kind := kind.lower().replace("_", "-"), KINDS)
    shown, path = Units.named(units), Path(path)
    check_output(path, ".toml")
    if os.path.lexists(path):
        raise InputError(f"{path}: exists already; choose another name, or delete it first")
    weather_name = ""
    if weather is not None:
        read_epw(weather)
        weather_name = json.dumps(relative_path(Path(weather), path.parent), ensure_ascii=False)
    template = templates(__package__).get_template(f"{kind}.toml.j2")
    text = template.render(
        ip=shown.is_inch_pound,
        either=lambda si, ip: ip if shown.is_inch_pound else si,
        weather=weather_name,
        sample=", ".join(shown.number(mean, "°C", 1) for mean in SAMPLE_AIR),
        sources=WHERE_TO_GET_WEATHER,
    )
    return write_whole(path, text)
