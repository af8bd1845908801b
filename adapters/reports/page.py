"""What the three reports share: one file, with its pictures and its one script inside."""

import base64
import hashlib
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from markupsafe import Markup

from basesimp.adapters.files.writing import PathLike, write_whole
from basesimp.fmu.templating import templates

from .pictures import panel

_SCRIPT = Path(__file__).parent / "templates" / "view.js"


def write_page(path: PathLike, template: str, **content: Any) -> Path:
    """Write an HTML page, whose policy lets it run its own script alone and load nothing."""
    script = _SCRIPT.read_text(encoding="utf-8")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    page = templates(__package__).get_template(template)
    return write_whole(path, page.render(script=Markup(script), digest=digest, **content))


def image(draw: Callable[..., None], *subject: Any) -> str:
    """What `draw` makes of the subject, as an address that holds it."""
    return "data:image/svg+xml;base64," + base64.b64encode(panel(draw, *subject)).decode()


def packed(scene: dict[str, Any]) -> str:
    return json.dumps(scene, separators=(",", ":"))
