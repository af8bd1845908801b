"""Heat loss from basements and slabs.

Units are SI and temperatures °C. Heat loss is positive when heat leaves the room. The names
here and in `basesimp.adapters` are the public interface.
"""

import pkgutil

from .correlations.corners import corner_factors
from .correlations.factors import shape_factors
from .correlations.matching import nearest_system
from .description.case import Case, Probe, SolverOptions
from .description.climate import Climate
from .description.construction import (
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
from .description.foundation import FloorHeating, Foundation, FoundationSide, PonyWall, ShapeFactors
from .description.ground_temperature import GroundTemperature
from .description.period import Period, Record
from .description.room import Link, Room
from .description.site import Films, Freezing, Paving, Soil, SoilLayer, Surface
from .description.systems import System, SystemTable, builtin_systems
from .dynamics.assessment import Assessment, Assumption, DesignFrost
from .dynamics.linear_model import LinearModel
from .dynamics.model import Model
from .dynamics.ports import Port
from .dynamics.response import Modes, Response
from .dynamics.result import (
    FoundationSummary,
    HeatedFloors,
    Losses,
    PeriodResult,
    Result,
    RoomResult,
    YearResult,
)
from .dynamics.state_space import StateSpace
from .dynamics.stepper import Stepper
from .errors import InputError
from .version import VERSION

__version__ = VERSION
# Python started in a clone finds this folder first, though the subpackages are installed elsewhere.
__path__ = pkgutil.extend_path(__path__, __name__)

__all__ = [
    "Assessment",
    "Assumption",
    "Block",
    "Case",
    "Climate",
    "Construction",
    "DesignFrost",
    "Films",
    "FloorHeating",
    "FloorInsulation",
    "Footing",
    "Foundation",
    "FoundationSide",
    "FoundationSummary",
    "Freezing",
    "GroundTemperature",
    "HeatedFloors",
    "InputError",
    "Insulation",
    "Layer",
    "LinearModel",
    "Link",
    "Losses",
    "Model",
    "Modes",
    "Paving",
    "Period",
    "PeriodResult",
    "PonyWall",
    "Port",
    "Probe",
    "Record",
    "Response",
    "Result",
    "Room",
    "RoomResult",
    "ShapeFactors",
    "Skirt",
    "Soil",
    "SoilLayer",
    "SolverOptions",
    "StateSpace",
    "Stepper",
    "StoreyAbove",
    "Surface",
    "System",
    "SystemTable",
    "WallInsulation",
    "YearResult",
    "builtin_systems",
    "corner_factors",
    "nearest_system",
    "shape_factors",
]
