"""A result as plain data: what `run --json` prints."""

from dataclasses import asdict
from typing import Any

import numpy as np

from basesimp.result import Losses, Result


def result_as_dict(result: Result) -> dict[str, Any]:
    return {
        "name": result.name,
        "engine": result.engine,
        "foundations": [
            {"name": f.name, "system": f.system, "shape_factors": asdict(f.shape_factors)}
            for f in result.foundations
        ],
        "ground": asdict(result.ground),
        "annual_GJ": _losses(result.annual),
        "heating_season_GJ": _losses(result.heating_season),
        "monthly_GJ": _losses(result.monthly),
        "peak_W": result.peak,
        "warnings": list(result.warnings),
    }


def _losses(losses: Losses[Any]) -> dict[str, Any]:
    parts = ("above_grade", "below_grade", "total")
    return {part: np.asarray(getattr(losses, part)).tolist() for part in parts}
