"""How the split-sample test divides a series. The test and its power must agree on it."""

import numbers
import reprlib
import sys
from typing import Any, NamedTuple

import numpy as np

from wold._base import arguments, limits
from wold._base.types import Integers

DEFAULT_RATIO = 1.6
FEWEST_FOR_SPECTRUM, FEWEST_FOR_VARIANCE = 3, 2
NEEDS = f"{FEWEST_FOR_SPECTRUM} values before the gap and {FEWEST_FOR_VARIANCE} after it"


class Split(NamedTuple):
    """The user's choice of segments."""

    gap: int
    ratio: float

    def lengths(self, n: "Integers | int") -> tuple[Any, Any, Any]:
        """Return the lengths of the first and second segments, and whether either is too short."""
        used = np.maximum(n - self.gap, 0)
        first = np.rint(used * (self.ratio / (1 + self.ratio))).astype(np.int64)
        second = used - first
        return first, second, (first < FEWEST_FOR_SPECTRUM) | (second < FEWEST_FOR_VARIANCE)


def read_split(gap: Any, ratio: Any) -> Split:
    if isinstance(ratio, bool) or not isinstance(ratio, numbers.Real):
        raise TypeError(f"ratio must be a positive number, but is {reprlib.repr(ratio)}")
    number = ratio if isinstance(ratio, int) else float(ratio)  # an int may not fit a float
    if not 0 < number <= sys.float_info.max:
        raise ValueError(f"ratio must be a positive, finite number, but is {reprlib.repr(ratio)}")
    return Split(arguments.integer("gap", gap, most=limits.LAW_LENGTH), float(number))
