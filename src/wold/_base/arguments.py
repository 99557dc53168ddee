"""Checks of plain arguments, with messages that say what was given and what would work."""

import numbers
import operator
import reprlib
from typing import Any

import numpy as np

from wold._base import limits
from wold._base.errors import ArgumentError
from wold._base.types import Floats


def integer(name: str, value: Any, least: int = 0, most: int | None = None) -> int:
    try:
        if isinstance(value, bool):
            raise TypeError
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, but is {reprlib.repr(value)}") from None
    if number < least or (most is not None and number > most):
        allowed = f"at least {least}" if number < least else f"from {least} to {most:,}"
        raise ArgumentError(name, f"must be {allowed}, but is {number}")
    return number


def flag(name: str, value: Any) -> bool:
    if not isinstance(value, (bool, np.bool_)):
        raise TypeError(f"{name} must be True or False, but is {reprlib.repr(value)}")
    return bool(value)


def choice(name: str, value: Any, options: tuple[str, ...]) -> str:
    if not isinstance(value, str) or value not in options:
        listed = ", ".join(map(repr, options))
        raise ArgumentError(name, f"must be one of {listed}, but is {reprlib.repr(value)}")
    return value


def probability(name: str, value: Any) -> float:
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number between 0 and 1, but is {reprlib.repr(value)}")
    number = float(value)
    if not 0 < number < 1:
        hint = f"; did you mean {number / 100:g}?" if 1 < number < 100 else ""
        raise ArgumentError(name, f"must lie between 0 and 1, but is {value}{hint}")
    return number


def finite_array(name: str, value: Any) -> Floats:
    """Return a C-ordered float64 copy."""
    if isinstance(value, range):
        limits.require_room(name, (value.stop - value.start) // value.step)
    try:
        array = np.asarray(value)
    except ValueError:
        array = None
    if array is None or array.dtype.kind not in "iuf":
        raise TypeError(f"{name} must be an array of real numbers, but is {reprlib.repr(value)}")
    if np.any(getattr(value, "_mask", False)) or not np.isfinite(array).all():
        raise ArgumentError(name, f"must be finite, but is {reprlib.repr(value)}")
    return np.array(array, dtype=np.float64, order="C")
