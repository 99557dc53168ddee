"""Real numbers of any type as float64, with NaN for whatever is missing."""

import reprlib
import sys
from collections.abc import Sequence
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

REAL_KINDS = "biuf"

_FLOAT64 = np.dtype(np.float64)
# By name, so that neither pandas nor numpy.ma has to be imported.
_MISSING_TYPES = frozenset({"NoneType", "NAType", "NaTType", "MaskedConstant"})
_ADVICE_BY_KIND = {
    "c": "take the real part or the modulus",
    **dict.fromkeys("SUT", "convert the text to numbers first"),
    "M": "pass the values observed, not their dates",
    "m": "divide the durations by a unit such as numpy.timedelta64(1, 's')",
    "V": "pick one field of the records",
}


def is_number_type(kind: type) -> bool:
    """Tell whether instances are real numbers. NumPy counts timedelta64 as an integer."""
    decimal = getattr(sys.modules.get("decimal"), "Decimal", Real)  # slow to import
    return kind is not np.timedelta64 and issubclass(kind, (Real, decimal, np.bool_))


def is_missing_type(kind: type) -> bool:
    """Tell whether instances stand for a missing value."""
    return kind.__name__ in _MISSING_TYPES


def array_to_floats(array: NDArray[Any], what: str) -> NDArray[np.float64]:
    """Return an aligned, C-ordered float64 array, copying only if `array` is not one.

    `what` names the input in error messages.
    """
    if type(array) is not np.ndarray:
        if isinstance(array, np.ma.MaskedArray) and array.dtype.kind in REAL_KINDS + "O":
            present = ~np.ma.getmaskarray(array)
            if not present.all():
                floats = np.full(array.shape, np.nan)
                floats[present] = array_to_floats(np.asarray(array)[present], what)
                return floats
        array = np.asarray(array)

    if array.dtype == _FLOAT64 and array.flags.c_contiguous and array.flags.aligned:
        return array
    if array.dtype.kind in REAL_KINDS:
        with np.errstate(over="ignore"):  # the infinity is reported as NON_FINITE
            return array.astype(np.float64, order="C")
    if array.dtype.kind == "O":
        return objects_to_floats(array.ravel().tolist(), what).reshape(array.shape)
    advice = _ADVICE_BY_KIND.get(array.dtype.kind, "convert it to float64 first")
    raise TypeError(f"{what} must hold real numbers, but has dtype {array.dtype}; {advice}")


def objects_to_floats(items: Sequence[Any], what: str) -> NDArray[np.float64]:
    """Convert Python objects. Text is refused, although NumPy would parse it."""
    kinds = set(map(type, items))
    missing = set(filter(is_missing_type, kinds))
    if foreign := {kind for kind in kinds - missing if not is_number_type(kind)}:
        position, item = next(pair for pair in enumerate(items) if type(pair[1]) in foreign)
        raise TypeError(
            f"{what} must hold real numbers, but has the {type(item).__name__} "
            f"{reprlib.repr(item)} at position {position}; "
            "convert it to a number, or to NaN or None if it is missing"
        )
    if missing - {type(None)}:  # NumPy itself reads None as NaN
        items = [None if type(item) in missing else item for item in items]
    try:
        with np.errstate(over="ignore"):
            return np.array(items, dtype=np.float64)
    except OverflowError:
        raise ValueError(f"{what} holds a number too large for float64; rescale it") from None


def are_amounts(values: NDArray[np.float64]) -> bool:
    """Tell whether these may be counts or money: whole cents, of which few are refunds."""
    cents = values[np.abs(values) < 1e15] * 100
    is_whole = np.allclose(cents, np.rint(cents), rtol=1e-7)
    return bool(is_whole and np.count_nonzero(cents < 0) <= cents.size // 10)
