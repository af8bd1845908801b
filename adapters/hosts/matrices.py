"""A model's matrices as a file for NumPy or MATLAB."""

import io
from dataclasses import asdict
from typing import Any

import numpy as np

from basesimp.dynamics.model import Model


def _entries(model: Model, ground_input: bool) -> dict[str, Any]:
    """Gather the matrices and their names for a file.

    `site` says in words what ground the matrices stand for, and what was assumed of it.
    """
    sentences = model.assessment.in_words if model.assessment else ()
    return asdict(model.state_space(ground_input=ground_input)) | {"site": "\n".join(sentences)}


def npz_bytes(model: Model, ground_input: bool) -> bytes:
    """Pack the matrices as `.npz`. Names are arrays of text, so it loads without pickle."""
    buffer = io.BytesIO()
    np.savez_compressed(buffer, **_entries(model, ground_input))
    return buffer.getvalue()


def mat_bytes(model: Model, ground_input: bool) -> bytes:
    """Pack the matrices as a MATLAB file.

    Names are cell arrays and vectors are columns, as MATLAB's `ss` and `lsim` take them.
    """
    from scipy.io import savemat

    entries = {
        name: np.array(value, dtype=object) if isinstance(value, tuple) else value
        for name, value in _entries(model, ground_input).items()
    }
    buffer = io.BytesIO()
    savemat(buffer, entries, do_compression=True, oned_as="column")
    return buffer.getvalue()
