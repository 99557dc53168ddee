"""Converting arrays, Python objects and ISO 8601 text to `Stamps`."""

import re
from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta
from itertools import compress, filterfalse
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wold._panel.floats import is_missing_type, is_number_type
from wold._panel.time import spellings, zones
from wold._panel.time.stamps import TICKS_PER_DAY, Clock, Stamps, with_nulls

_NANOSECOND_RANGE = 2**63 // 10**9  # seconds from 1970: the years 1677 to 2262
_ISO_LOCAL = re.compile(r"\d{4}-\d\d(-\d\d([T ]\d\d(:\d\d(:\d\d(\.\d{1,9})?)?)?)?)?")
_ISO_ZONED = re.compile(r"\d{4}-\d\d-\d\d[T ][\d:.]+(Z|[-+]\d\d(:?\d\d)?)")


def from_array(array: NDArray[Any], zone: str | None = None) -> Stamps:
    """Read a 1-D array, without a copy if it holds 64-bit stamps."""
    kind = array.dtype.kind
    if isinstance(array, np.ma.MaskedArray):
        return with_nulls(from_array(array.compressed()), np.ma.getmaskarray(array))
    if kind in "mM":
        unit = np.datetime_data(array.dtype)[0]
        if kind == "m" and unit in ("Y", "M"):
            return from_array(array.astype(np.int64))
        if unit not in TICKS_PER_DAY:
            unit = "D" if unit in ("Y", "M", "W", "generic") else "s" if unit in "hm" else "ns"
        array = array.astype(f"{kind}8[{unit}]", copy=False)
        return Stamps(array.view(np.int64), Clock(str(array.dtype), zone))
    if kind == "f":
        return Stamps(array.astype(np.float64, copy=False).view(), Clock("float64"))
    if kind == "u" and array.max(initial=0) >= 2**63:
        raise ValueError(f"the stamp {array.max()} is too large")
    if kind in "iu":
        return Stamps(array.astype(np.int64, copy=False).view(), Clock("int64"))
    return from_objects(array.tolist())


def from_objects(items: Sequence[Any]) -> Stamps:
    """Read numbers, dates, durations, pandas periods or ISO 8601 text."""
    null = np.array([is_missing_type(type(item)) or item != item for item in items], np.bool_)
    if null.any():
        return with_nulls(from_objects(list(compress(items, ~null))), null)
    kinds = set(map(type, items))
    if all(is_number_type(kind) and kind not in (bool, np.bool_) for kind in kinds):
        numbers = np.array(items)
        return from_array(numbers.astype(np.float64) if numbers.dtype.kind == "O" else numbers)
    if all(issubclass(kind, str) for kind in kinds):
        return _parse_iso(items)
    if all(issubclass(kind, (date, np.datetime64)) for kind in kinds):
        return _from_dates(items)
    if all(issubclass(kind, (timedelta, np.timedelta64)) for kind in kinds):
        return from_array(np.array(items, dtype="timedelta64"))
    if all(hasattr(kind, "to_timestamp") for kind in kinds):
        return _from_dates([_start_of(period) for period in items])
    names = " and ".join(sorted(kind.__name__ for kind in kinds))
    raise TypeError(f"it holds values of type {names}")


def from_periods(periods: Any) -> Stamps:
    """Read a pandas array of periods, none null, as their starts."""
    seconds = periods.asfreq("s", "start").asi8
    if np.abs(seconds).max(initial=0) < _NANOSECOND_RANGE:
        return from_array(np.asarray(periods.to_timestamp()))
    return from_array(seconds.view("M8[s]"))


def _start_of(period: Any) -> Any:
    seconds = period.asfreq("s", "start").ordinal
    return (
        period.to_timestamp() if abs(seconds) < _NANOSECOND_RANGE else np.datetime64(seconds, "s")
    )


def _parse_iso(texts: Sequence[str]) -> Stamps:
    """Parse ISO 8601, and the other spellings that leave no doubt about day and month."""
    if not all(map(_ISO_LOCAL.fullmatch, texts)):
        texts = [text if _is_iso(text) else spellings.as_iso(text) for text in texts]
        for text in filterfalse(_is_iso, texts):
            raise ValueError(f"the text {text!r} is not an ISO 8601 date such as '2024-01-31'")
        if any(map(_ISO_ZONED.fullmatch, texts)):
            return _from_dates(list(map(datetime.fromisoformat, texts)))
    return from_array(np.array(texts, dtype="datetime64"))


def _is_iso(text: str) -> bool:
    return bool(_ISO_ZONED.fullmatch(text) or _ISO_LOCAL.fullmatch(text))


def _from_dates(dates: Sequence[Any]) -> Stamps:
    infos = [getattr(stamp, "tzinfo", None) for stamp in dates]
    if not any(infos):
        return from_array(np.array(dates, dtype="datetime64"))
    if not all(infos):
        raise ValueError("only some of its stamps have a time zone")
    names = set(map(zones.name_of, set(map(str, infos))))
    if len(names) > 1 and len({stamp.time() for stamp in dates}) == 1:
        # Offsets that follow daylight saving name no zone, but the wall clock is regular.
        return _from_dates([stamp.replace(tzinfo=None) for stamp in dates])
    utc = [stamp.astimezone(UTC).replace(tzinfo=None) for stamp in dates]
    return from_array(np.array(utc, dtype="datetime64"), names.pop() if len(names) == 1 else "UTC")
