"""The one error that bad input raises, and the checks that word it."""

import difflib
import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import numpy as np
from numpy.typing import ArrayLike

from .units import shown

# Lowest and highest values, which the FMUs declare too: in °C, K, K, rad, m, W, W/m².
TEMPERATURES = (-90, 90)
AMPLITUDES = (0, 90)
HISTORY_OFFSETS = (-100, 100)
ANGLES = (-2 * math.pi, 2 * math.pi)
SNOW_DEPTHS = (0, 20)
HEAT_FLOWS = (-1e9, 1e9)
FLUXES = (-1000, 1000)
# In years. A building of this age stands on settled ground.
SETTLED_AGE = 1000.0
BUILDING_AGES = (0, SETTLED_AGE)
# In °C. No month outdoors and no year indoors is warmer than this.
LIKELY_FAHRENHEIT = 40


class InputError(ValueError):
    """Input that cannot be used. The message says where, what was found and what would do."""


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put a file, line or key in front of any `InputError` raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def check_range(
    name: str, value: ArrayLike | None, unit: str, low: float, high: float = math.inf
) -> None:
    """Require a finite number, or an array of them, from `low` to `high`. None passes."""
    if value is None or (isinstance(value, float) and low <= value <= high and value < math.inf):
        return
    try:
        values = np.asarray(value, dtype=float)
    except OverflowError:
        values = np.array(math.inf)
    if not values.size or (low <= values.min() and values.max() <= min(high, 1e300)):
        return
    found = values[~((values >= low) & (values <= min(high, 1e300)))].flat[0]
    name_of_unit, (given, least, most) = shown(unit, found, low, high)
    wanted = f"from {least} to {most}" if high < math.inf else f"of at least {least}"
    hint = ", not in kelvin or Fahrenheit" if name_of_unit == "°C" else ""
    raise InputError(
        f"{name} is {given}; it must be a number {wanted} {name_of_unit}{hint}".strip()
    )


def check_temperature(name: str, value: ArrayLike | None) -> None:
    """Require °C. The limits also catch kelvin and missing-value codes."""
    check_range(name, value, "°C", *TEMPERATURES)


def check_choice(name: str, value: str, choices: Iterable[str]) -> None:
    """Require one of a few words."""
    if value not in choices:
        raise InputError(f"{name} is {quoted(value)}; {suggestion(value, choices)}")


def suggestion(found: str, choices: Iterable[str]) -> str:
    """What to write in place of an unknown word."""
    by_lower = {choice.lower(): choice for choice in choices}
    if close := difflib.get_close_matches(found.lower()[:100], by_lower, n=1, cutoff=0.7):
        return f"did you mean {by_lower[close[0]]!r}?"
    names = list(by_lower.values())
    return "use one of " + ", ".join(names[:20]) + (", …" if len(names) > 20 else "")


def quoted(value: object) -> str:
    """A user's value, cut short enough for a message."""
    text = repr(value)
    return text if len(text) <= 80 else text[:77] + "…"


def listed(names: list[str], most: int = 6) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if names[most:] else "")
