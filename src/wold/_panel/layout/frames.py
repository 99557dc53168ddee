"""Reading a lone column, or a wide frame with a series in each numeric column."""

import re
import reprlib
import warnings
from itertools import compress
from typing import Any

import narwhals as nw
import numpy as np
from numpy.typing import NDArray

from wold._base.status import warn_user
from wold._panel.columns import (
    Column,
    Frame,
    backend_of,
    column_to_floats,
    is_numeric,
    is_untyped,
    null_rows,
    pick,
    wrap,
)
from wold._panel.contents import Contents, Layout, equal_series, single_series
from wold._panel.floats import REAL_KINDS, array_to_floats, is_missing_type, is_number_type
from wold._panel.layout import doubts
from wold._panel.layout.levels import Levels, by_id, split_levels
from wold._panel.ragged import order_within
from wold._panel.time.frequencies import frequency_of
from wold._panel.time.in_frames import find_in_columns, find_in_index, read_column

_NUMERAL = re.compile(r"\s*[-+]?[.,]?\d[\d.,]*([eE][-+]?\d+)?\s*")
_TEXT_SAMPLE = 100


def read_frame_or_column(x: Any, axis: int, what: str, time: Any) -> Contents | None:
    """Read a frame or a column, as `read` does. Return None if `x` is neither."""
    data = wrap(x)
    if data is None:
        return None
    if axis not in (0, -1):
        raise ValueError(
            f"axis={axis} was given, but time runs down the rows of a frame or a Series; "
            "leave axis out, or pass a NumPy array if each row is a series"
        )
    index = nw.maybe_get_index(data)
    levels = split_levels(index, time) if index is not None and index.nlevels > 1 else None
    contents, others = _read_rows(data, None if levels and levels.is_named else time, what)
    if time is None:
        contents = _with_found_stamps(contents, data, others, levels)
    elif levels and time is not False and contents.stamps is None:
        contents = contents._replace(stamps=levels.stamps())
    contents = contents._replace(backend=backend_of(data))
    return by_id(contents, levels) if levels and levels.ids else contents


def read_as_regressors(x: Any, what: str) -> Contents | None:
    """Read the columns as the regressors of each id in a MultiIndex. None if it has no ids."""
    levels = split_levels(x.index, None)
    if not levels.ids:
        return None
    frame = x if hasattr(x, "columns") else x.to_frame()
    refuse_other_columns(frame, what)
    columns = _read_wide(nw.from_native(frame, eager_only=True))
    rows = single_series(np.arange(len(x), dtype=np.float64))._replace(stamps=levels.stamps())
    contents = by_id(rows, levels)
    order = contents.values.astype(np.intp)
    if (
        contents.stamps
        and (by_time := order_within(contents.stamps.ticks, np.diff(contents.offsets))) is not None
    ):
        order = order[by_time]
        contents = contents._replace(
            stamps=contents.stamps._replace(ticks=contents.stamps.ticks[by_time])
        )
    exog = np.ascontiguousarray(columns.values.reshape(columns.shape).T[order])
    return contents._replace(exog=exog, exog_names=tuple(map(str, frame.columns)))


def refuse_other_columns(x: Any, what: str) -> None:
    """Raise for a column of a frame that is neither numbers nor the frame's time stamps."""
    if not isinstance(frame := wrap(x), nw.DataFrame):
        return
    columns = map(frame.get_column, compress(frame.columns, ~_numpy_backed(frame)))
    others = [
        c.name for c in columns if not is_numeric(c) and not (is_untyped(c) and _holds_numbers(c))
    ]
    with warnings.catch_warnings(action="ignore"):
        if others and not find_in_index(frame) and (found := find_in_columns(frame, others)):
            others.remove(found[0])
    if others:
        raise ValueError(
            f"{what} must be a table of numbers alone, but its column {others[0]!r} has type "
            f"{frame.get_column(others[0]).dtype}; turn it into numbers, such as a column of 0 "
            "and 1 for each category, or drop it"
        )


def _read_rows(data: Frame | Column, time: Any, what: str) -> tuple[Contents, list[Any]]:
    """Return the series with the stamps that `time` names, and the columns that are no series."""
    if isinstance(data, nw.Series):
        if time is not None and time is not False:
            raise ValueError(f"time={time!r} is not a level of the Series' index")
        name = getattr(data.to_native(), "name", None)
        names = None if name is None or (isinstance(name, str) and not name) else (name,)
        return single_series(
            column_to_floats(data, f"{what} ({name!r})" if names else what)
        )._replace(names=names), []
    if time is not None and time is not False:
        stamps = read_column(pick(data, "time", time))
        position = data.columns.index(time) if time in data.columns else None
        return _read_wide(data, position)._replace(stamps=stamps), []
    contents = _read_wide(data)
    series = set(contents.names or ())
    return contents, [label for label in data.columns if label not in series]


def _with_found_stamps(
    contents: Contents, data: Frame | Column, others: list[Any], levels: Levels | None
) -> Contents:
    """Look for stamps in the index, and then among the `others` of the columns."""
    if levels and levels.is_dated:
        return contents._replace(stamps=levels.stamps())
    if stamps := find_in_index(data):
        frequency = frequency_of(nw.maybe_get_index(data))
        return contents._replace(stamps=stamps, frequencies=(frequency,) if frequency else ())
    if isinstance(data, nw.DataFrame) and others:
        if found := find_in_columns(data, others):
            return contents._replace(stamps=found[1])
        doubts.mention_if_long(data, others)
    if isinstance(data, nw.DataFrame):
        doubts.mention_if_transposed(data)
    if not levels:
        doubts.mention_if_backwards(data)
    return contents._replace(stamps=levels and levels.stamps())


def _read_wide(frame: Frame, time_position: int | None = None) -> Contents:
    labels = frame.columns
    plain = _numpy_backed(frame)
    if time_position is not None:
        plain[time_position] = False
    converted = {
        position: floats
        for position in np.flatnonzero(~plain).tolist()
        if position != time_position
        and (floats := _series_in(frame.get_column(labels[position]))) is not None
    }
    kept = plain.copy()
    kept[list(converted)] = True
    if not kept.any():
        raise ValueError(
            f"the frame has no numeric column among {reprlib.repr(labels)}; "
            "convert the columns that are series to numbers"
        )

    if converted:
        rows = np.empty((np.count_nonzero(kept), len(frame)))
        if plain.any():
            rows[plain[kept]] = _pandas_block(frame, plain)
        for row, floats in zip(np.flatnonzero(~plain[kept]), converted.values(), strict=True):
            rows[row] = floats
    else:
        rows = _pandas_block(frame, plain)
    return equal_series(rows, Layout.SERIES_BY_TIME)._replace(names=tuple(compress(labels, kept)))


def _numpy_backed(frame: Frame) -> NDArray[np.bool_]:
    """Mark the columns that pandas can hand over in one block."""
    if not frame.implementation.is_pandas_like():
        return np.zeros(len(frame.columns), dtype=np.bool_)
    dtypes = frame.to_native().dtypes
    return np.array([isinstance(t, np.dtype) and t.kind in REAL_KINDS for t in dtypes], np.bool_)


def _pandas_block(frame: Frame, chosen: NDArray[np.bool_]) -> NDArray[np.float64]:
    block = frame.to_native() if chosen.all() else frame.to_native().iloc[:, chosen]
    return array_to_floats(block.to_numpy(dtype=np.float64).T, "the frame")


def _series_in(column: Column) -> NDArray[np.float64] | None:
    """Convert a column of a wide frame, or return None if it is not a series."""
    if is_numeric(column) or (is_untyped(column) and _holds_numbers(column)):
        return column_to_floats(column, f"column {column.name!r}")
    if column.dtype in (nw.String, nw.Object) and _looks_numeric(column):
        warn_user(
            f"column {column.name!r} holds numbers written as text and is not taken as a series; "
            "convert it to numbers, or drop it",
            UserWarning,
        )
    return None


def _holds_numbers(column: Column) -> bool:
    """Tell whether an untyped column holds any number, or nothing at all.

    One number is enough, so that a stray word among numbers is an error and not a lost series.
    """
    array = np.asarray(column.to_native())
    if array.dtype.kind != "O":
        return array.dtype.kind in REAL_KINDS + "c"
    present = array[~null_rows(column)]
    kinds = [kind for kind in set(map(type, present)) if not is_missing_type(kind)]
    if not kinds:
        return array.size > 0
    return any(is_number_type(kind) or issubclass(kind, complex) for kind in kinds)


def _looks_numeric(column: Column) -> bool:
    sample = column.drop_nulls().head(_TEXT_SAMPLE).to_list()
    numerals = sum(isinstance(cell, str) and bool(_NUMERAL.fullmatch(cell)) for cell in sample)
    return 2 * numerals > len(sample)
