"""Reading arrays and lists, and sending frames to their own reader."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wold._panel.contents import Contents, Layout, equal_series, ragged_series, single_series
from wold._panel.floats import array_to_floats, is_missing_type, objects_to_floats
from wold._panel.time import conversion, stamps

_FRAME_LIBRARIES = frozenset({"pandas", "polars", "pyarrow", "narwhals"})
_TEXT = (str, bytes, bytearray)


def read(x: Any, axis: int, what: str = "x", time: Any = None) -> Contents:
    """Read anything that holds series. `what` names it in error messages.

    `time` is the label of a frame's stamps, None to look for some, or False not to.
    """
    if isinstance(x, np.ndarray):
        return _read_array(x, axis, what, time)
    if isinstance(x, memoryview):
        return _read_array(np.asarray(x), axis, what)
    if isinstance(x, Sequence) and not isinstance(x, _TEXT):
        return _read_sequence(x, axis, what, time)
    if type(x).__module__.startswith("xarray."):
        from wold._panel.layout.labelled import read_xarray  # noqa: PLC0415 (loads narwhals)

        if contents := read_xarray(x, axis, what, time):
            return contents
    elif _may_be_frame(type(x)):
        from wold._panel.layout.frames import read_frame_or_column  # noqa: PLC0415 (loads narwhals)

        if contents := read_frame_or_column(x, axis, what, time):
            return contents
    if hasattr(x, "__array__"):
        return _read_array(np.asanyarray(x), axis, what)
    raise TypeError(
        f"{what} must be an array, a list of numbers or of series, a Series or a frame, "
        f"but is of type {type(x).__name__}{_advice_for(x)}"
    )


def read_stamps(time: Any) -> stamps.Stamps:
    """Read a sequence of stamps."""
    if _may_be_frame(type(time)):
        from wold._panel.time.in_frames import read_native  # noqa: PLC0415 (loads narwhals)

        if found := read_native(time):
            return found
    with stamps.naming("time"):
        if isinstance(time, Sequence) and not isinstance(time, range):
            return conversion.from_objects(time)
        array = np.array(time, subok=True)
        if array.ndim != 1:
            raise ValueError(f"it must be 1-D, but has shape {array.shape}")
        return conversion.from_array(array)


def _read_array(array: NDArray[Any], axis: int, what: str, time: Any = False) -> Contents:
    """Read a 1-D or 2-D array, or an object array of series."""
    if array.ndim == 1:
        if array.dtype.kind == "O":
            return _read_sequence(array.tolist(), axis, what, time)
        _check_lone_axis(axis)
        return single_series(array_to_floats(array, what))
    if array.ndim != 2:
        raise ValueError(
            f"{what} must be 1-D (one series) or 2-D (many), but is {array.ndim}-D with shape "
            f"{array.shape}" + ("; reshape it to (series, time)" if array.ndim else "")
        )
    if axis in (0, -2):
        return equal_series(array_to_floats(array.T, what), Layout.TIME_BY_SERIES)
    if axis == -1 and array.shape[0] > 1 and array.shape[1] == 1:
        raise ValueError(
            f"{what} has shape {array.shape}, which is {array.shape[0]} series of one value "
            "each: did you mean axis=0? Pass x.ravel() for a lone series, or axis=1 if each "
            "series really has one value"
        )
    return equal_series(array_to_floats(array, what), Layout.SERIES_BY_TIME)


def _check_lone_axis(axis: int) -> None:
    if axis not in (0, -1):
        raise ValueError(f"axis={axis} was given for a 1-D series; leave it out")


def _read_sequence(items: Sequence[Any], axis: int, what: str, time: Any) -> Contents:
    kinds = set(map(type, items))
    if not any(map(_is_container, kinds)):
        _check_lone_axis(axis)
        return single_series(objects_to_floats(items, what))

    contents = _join_at_once(items, kinds) or _join_one_by_one(items, what, time)
    if axis in (1, -1):
        return contents
    lengths = np.diff(contents.offsets)
    if lengths.min() != lengths.max():
        raise ValueError(
            f"axis={axis} makes each item of {what} a time step, but their lengths run from "
            f"{lengths.min()} to {lengths.max()}; leave axis out if each item is a series"
        )
    return _read_array(contents.values.reshape(len(items), lengths[0]), axis, what)


def _join_at_once(items: Sequence[Any], kinds: set[type]) -> Contents | None:
    """Join plain arrays or lists with no loop in Python, or return None if they need care."""
    with suppress(TypeError, ValueError), np.errstate(over="ignore"):
        if kinds <= {np.ndarray, np.memmap}:
            values = np.concatenate(items, dtype=np.float64, casting="same_kind")
        elif kinds <= {list, tuple, range}:
            values = objects_to_floats(list(chain.from_iterable(items)), "x")
        else:
            return None
        if values.ndim == 1:
            return ragged_series(values, np.fromiter(map(len, items), np.int64, len(items)))
    return None


def _join_one_by_one(items: Sequence[Any], what: str, time: Any) -> Contents:
    parts = [_read_member(item, f"{what}[{i}]", time) for i, item in enumerate(items)]
    lengths = np.array([part.values.size for part in parts])
    contents = ragged_series(np.concatenate([part.values for part in parts]), lengths)
    if found := [part.stamps for part in parts if part.stamps]:
        with stamps.naming(f"the index of the series in {what}"):
            if sum(one.ticks.size for one in found) < contents.values.size:
                raise ValueError("only some of the series have time stamps")
            contents = contents._replace(stamps=stamps.joined(found))
        if any(part.frequencies for part in parts):
            frequencies = tuple(next(iter(part.frequencies), None) for part in parts)
            contents = contents._replace(frequencies=frequencies)
    backends = {part.backend for part in parts}
    return contents._replace(backend=backends.pop() if len(backends) == 1 else None)


def _read_member(item: Any, what: str, time: Any) -> Contents:
    if not _is_container(type(item)) or isinstance(item, Mapping):
        found = f"of type {type(item).__name__}"
    elif getattr(item, "ndim", 1) != 1:
        found = f"{item.ndim}-D"
    elif (contents := read(item, -1, what, time)).layout is not Layout.SINGLE:
        found = "itself a collection of series"
    else:
        return contents
    raise ValueError(
        f"{what} is {found}; a list must hold only numbers (one series) or only 1-D series (many)"
    )


def _is_container(kind: type) -> bool:
    if issubclass(kind, (*_TEXT, np.generic)) or is_missing_type(kind):
        return False
    return hasattr(kind, "__len__")


def _may_be_frame(kind: type) -> bool:
    packages = (base.__module__.partition(".")[0] for base in kind.__mro__)
    return hasattr(kind, "columns") or not _FRAME_LIBRARIES.isdisjoint(packages)


def _advice_for(x: object) -> str:
    if isinstance(x, Mapping):
        return "; use wold.Panel(list(x.values()), names=list(x))"
    if isinstance(x, _TEXT) or hasattr(x, "__fspath__"):
        return "; if it names a file, read the file first"
    if hasattr(x, "toarray"):
        return "; use x.toarray()"
    if isinstance(x, Iterable):
        return "; put its items in a list, in order"
    return ""
