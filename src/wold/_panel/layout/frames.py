"""Reading a lone column, or a wide frame with a series in each numeric column."""

import re
import reprlib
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
from wold._panel.time.in_frames import find_date_column, find_in_index, read_column

_NUMERAL = re.compile(r"\s*[-+]?[.,]?\d[\d.,]*([eE][-+]?\d+)?\s*")
_TEXT_SAMPLE = 100
_MOST_LONG_COLUMNS, _FEWEST_LONG_ROWS = 50, 4  # for a frame to pass for a long one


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
    stamps = find_in_index(data) if time is None else None
    if isinstance(data, nw.Series):
        name = getattr(x, "name", None)
        names = None if name is None or (isinstance(name, str) and not name) else (name,)
        contents = single_series(column_to_floats(data, what))._replace(names=names)
    elif time is None or time is False:
        contents = _read_wide(data)
        if time is None and stamps is None and len(contents.names or ()) < len(data.columns):
            series = set(contents.names or ())
            label = find_date_column(data, [c for c in data.columns if c not in series])
            stamps = None if label is None else read_column(data.get_column(label))
            if stamps is None:
                _mention_if_long(data, [c for c in data.columns if c not in series])
    else:
        stamps = read_column(pick(data, "time", time))
        contents = _read_wide(data, data.columns.index(time))
    return contents._replace(backend=backend_of(data), stamps=stamps)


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


def _mention_if_long(frame: Frame, others: list[Any]) -> None:
    """Warn if time starts again where a column of labels first changes.

    A long frame with dates needs no such guess, since its stamps repeat.
    """
    if not 3 <= len(frame.columns) <= _MOST_LONG_COLUMNS or not len(frame):
        return
    for label in others:
        ids = frame.get_column(label)
        if ids.dtype not in (nw.String, nw.Categorical, nw.Enum) or ids.null_count():
            continue
        is_first = (ids == ids[0]).to_numpy()
        length = int(np.count_nonzero(is_first))
        if not (_FEWEST_LONG_ROWS <= length < len(frame) and is_first[:length].all()):
            continue
        for time in frame.columns:
            if time != label and _starts_again(frame.get_column(time)[: length + 1]):
                warn_user(
                    f"the frame seems to hold a series for each {label!r}, but each numeric column "
                    "is taken as one series; if so, use "
                    f"wold.Panel.from_long(x, id={label!r}, time={time!r}, value=)",
                    UserWarning,
                )
                return


def _starts_again(column: Column) -> bool:
    """Tell whether whole numbers rise evenly, or text at all, until a fall in the last row."""
    if column.null_count():
        return False
    if column.dtype.is_integer():
        steps = np.diff(column.to_numpy().astype(np.int64))
        return bool(steps[0] > 0 > steps[-1] and (steps[:-1] == steps[0]).all())
    if column.dtype != nw.String:
        return False
    text = np.asarray(column.to_list(), str)
    return bool(text[-1] < text[-2] and (text[1:-1] > text[:-2]).all())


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
