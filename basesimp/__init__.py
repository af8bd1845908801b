"""Heat loss from basements and slabs.

Units are SI and temperatures °C. Heat loss is positive when heat leaves the room. The names
here and in `basesimp.adapters` are the public interface.
"""

import pkgutil

from .case import Case, Probe, SolverOptions
from .climate import Climate, GroundTemperature
from .construction import (
    Block,
    Construction,
    FloorInsulation,
    Footing,
    Insulation,
    Layer,
    Skirt,
    StoreyAbove,
    WallInsulation,
)
from .corners import corner_factors
from .correlations import shape_factors
from .errors import InputError
from .foundation import Foundation, PonyWall, ShapeFactors
from .matching import nearest_system
from .model import Model
from .response import Modes, Response
from .result import FoundationSummary, Losses, Result
from .site import Films, Freezing, Paving, Soil, SoilLayer, Surface
from .stepper import Stepper
from .systems import System, SystemTable, builtin_systems
from .version import VERSION

__version__ = VERSION
# Python started in a clone finds this folder first, though the subpackages are installed elsewhere.
__path__ = pkgutil.extend_path(__path__, __name__)

__all__ = [
    "Block",
    "Case",
    "Climate",
    "Construction",
    "Films",
    "FloorInsulation",
    "Footing",
    "Foundation",
    "FoundationSummary",
    "Freezing",
    "GroundTemperature",
    "InputError",
    "Insulation",
    "Layer",
    "Losses",
    "Model",
    "Modes",
    "Paving",
    "PonyWall",
    "Probe",
    "Response",
    "Result",
    "ShapeFactors",
    "Skirt",
    "Soil",
    "SoilLayer",
    "SolverOptions",
    "Stepper",
    "StoreyAbove",
    "Surface",
    "System",
    "SystemTable",
    "WallInsulation",
    "builtin_systems",
    "corner_factors",
    "nearest_system",
    "shape_factors",
]
