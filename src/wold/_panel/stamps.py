"""Time stamps as NumPy values whose order is the order of time."""

import re
from datetime import UTC, date, datetime, timedelta
from typing import Any

import narwhals as nw
import numpy as np
from numpy.typing import NDArray

from wold._panel.columns import Column, factorize
from wold._panel.floats import is_number_type

_ISO_LOCAL = re.compile(r"\d{4}-\d\d(-\d\d([T ]\d\d(:\d\d(:\d\d(\.\d{1,9})?)?)?)?)?")
_ISO_ZONED = re.compile(r"\d{4}-\d\d-\d\d[T ][\d:.]+(Z|[-+]\d\d(:?\d\d)?)")
_LARGEST_EXACT_FLOAT = 2**53


def read_stamps(column: Column) -> NDArray[Any]:
    """Convert a column without nulls to numbers, datetime64 (UTC if zoned) or timedelta64."""
    dtype = column.dtype
    numpy_has_type = dtype.is_integer() or dtype.is_float() or dtype in (nw.Datetime, nw.Duration)
    if numpy_has_type and dtype not in (nw.Int128, nw.UInt128):
        stamps = column.to_numpy()
        if stamps.dtype.kind != "O":
            return stamps
    codes, labels = factorize(column)
    try:
        return _convert_labels(labels)[codes]
    except (TypeError, ValueError) as error:
        raise type(error)(
            f"time column {column.name!r} cannot be put in order: {error}; convert it to dates "
            "or numbers, or leave out time= to use the order of the rows"
        ) from None


def restore_nulls(stamps: NDArray[Any], null: NDArray[np.bool_]) -> NDArray[Any]:
    """Spread `stamps` over the rows that are not null, with NaT or NaN in the others."""
    if stamps.dtype.kind in "mM":
        spread = np.full(null.size, "NaT", dtype=stamps.dtype)
    elif stamps.dtype.kind in "iu" and (np.abs(stamps) > _LARGEST_EXACT_FLOAT).any():
        spread = np.full(null.size, np.nan, dtype=object)
    else:
        spread = np.full(null.size, np.nan)
    spread[~null] = stamps
    return spread


def _convert_labels(labels: list[Any]) -> NDArray[Any]:
    kinds = set(map(type, labels))
    if all(is_number_type(kind) and kind is not bool for kind in kinds):
        numbers = np.array(labels)
        return numbers.astype(np.float64) if numbers.dtype.kind == "O" else numbers
    if all(issubclass(kind, str) for kind in kinds):
        return _parse_iso(labels)
    if all(issubclass(kind, (date, np.datetime64)) for kind in kinds):
        return _convert_dates(labels)
    if all(issubclass(kind, (timedelta, np.timedelta64)) for kind in kinds):
        return np.array(labels, dtype="timedelta64")
    if all(hasattr(kind, "to_timestamp") for kind in kinds):  # pandas periods
        return _convert_dates([period.to_timestamp() for period in labels])
    names = " and ".join(sorted(kind.__name__ for kind in kinds))
    raise TypeError(f"it holds values of type {names}")


def _parse_iso(texts: list[str]) -> NDArray[Any]:
    """Parse ISO 8601, the one spelling that leaves no doubt about day and month."""
    if all(map(_ISO_LOCAL.fullmatch, texts)):
        return np.array(texts, dtype="datetime64")
    for text in texts:
        if not (_ISO_ZONED.fullmatch(text) or _ISO_LOCAL.fullmatch(text)):
            raise ValueError(f"the text {text!r} is not an ISO 8601 date such as '2024-01-31'")
    return _convert_dates(list(map(datetime.fromisoformat, texts)))


def _convert_dates(dates: list[Any]) -> NDArray[Any]:
    zoned = [getattr(stamp, "tzinfo", None) is not None for stamp in dates]
    if any(zoned):
        if not all(zoned):
            raise ValueError("only some of its stamps have a time zone")
        dates = [stamp.astimezone(UTC).replace(tzinfo=None) for stamp in dates]
    return np.array(dates, dtype="datetime64")
