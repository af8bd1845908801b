"""The parts that both runtimes share: identity, documentation and the zip file."""

import hashlib
import io
import uuid
import zipfile
from collections.abc import Mapping, Sequence

from basesimp.dynamics.model import Model

from .description import Description
from .templating import templates


def fingerprint(*parts: bytes) -> uuid.UUID:
    """Make a UUID that is always the same for the same content."""
    return uuid.UUID(bytes=hashlib.sha256(b"\0".join(parts)).digest()[:16])


def fmu_archive(
    model: Model, description: Description, files: Mapping[str, bytes], needs: Sequence[str] = ()
) -> bytes:
    """Zip an FMU with its documentation. `needs` are the packages that a Python FMU imports."""
    page = templates(__package__).get_template("documentation.html.j2")
    documentation = page.render(model=model, description=description, needs=needs)
    main_page = "_main.html" if description.fmi == 1 else "index.html"
    members = {
        "modelDescription.xml": description.xml(),
        f"documentation/{main_page}": documentation.encode(),
        **files,
    }
    if needs:
        page = templates(__package__).get_template("dependencies.html.j2")
        text = page.render(model=model, description=description, needs=needs)
        members["documentation/externalDependencies.html"] = text.encode()
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o100644 << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
