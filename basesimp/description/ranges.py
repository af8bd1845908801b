"""The ranges that several keys share, and those of the correlations' parameters."""

from ..declarations import Range
from ..errors import TEMPERATURES

MAX_RSI = 100.0
# From these values on, a plain number was probably not meant as SI.
LIKE_A_DEPTH_IN_FEET, LIKE_INCHES, LIKE_AN_R_VALUE = (5, "feet"), (1, "inches"), (10, "an R-value")

SIZE = Range(0.1, 1000.0, "m")
HEIGHT = Range(0.0, 30.0, "m", (6, "feet"))
DEPTH = Range(0.0, 30.0, "m", LIKE_A_DEPTH_IN_FEET)
RSI = Range(0.0, MAX_RSI, "m²K/W", LIKE_AN_R_VALUE)
OVERLAP = Range(0.0, 30.0, "m")
BASE_DEPTH = Range(0.1, 1000.0, "m")
TEMPERATURE = Range(*TEMPERATURES, "°C")
SHARE = Range(0, 1)
FILM = Range(0.1, 1e6, "W/m²K")
SOIL_CONDUCTIVITY = Range(0.01, 20.0, "W/mK")
# These refuse what no building material has, which also catches kJ given for J.
CONDUCTIVITY = Range(1e-6, 500, "W/mK")
DENSITY = Range(1, 20_000, "kg/m³")
SPECIFIC_HEAT = Range(50, 10_000, "J/kgK")

# What can be built at all, in the order in which the correlations take their parameters.
POSSIBLE = {
    "length": SIZE,
    "width": SIZE,
    "height": HEIGHT,
    "depth": DEPTH,
    "rsi": RSI,
    "overlap": OVERLAP,
    "soil_conductivity": SOIL_CONDUCTIVITY,
    "water_table": BASE_DEPTH,
}
