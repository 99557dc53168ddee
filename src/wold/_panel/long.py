"""Reading a long frame, which has a row per observation in any order."""

from collections.abc import Hashable
from typing import Any

import narwhals as nw
import numpy as np
from numpy.typing import NDArray

from wold._panel.columns import (
    Column,
    Frame,
    backend_of,
    column_to_floats,
    factorize,
    null_rows,
    wrap,
)
from wold._panel.contents import Contents, ragged_series
from wold._panel.stamps import read_stamps, restore_nulls
from wold._status import Status


def read_long(
    native: Any, id: Hashable, time: Hashable | None, value: Hashable | None, exog: list[Hashable]
) -> Contents:
    """Group the rows by id, and sort each group by time."""
    frame = wrap(native)
    if not isinstance(frame, nw.DataFrame):
        raise TypeError(
            "from_long needs a pandas, polars or Arrow frame, "
            f"but was given an object of type {type(native).__name__}"
        )
    id_column = _pick(frame, "id", id)
    time_column = None if time is None else _pick(frame, "time", time)
    if value is None and not exog:
        raise TypeError("from_long needs value=, the column of observations")
    roles = [id, *(label for label in (time, value) if label is not None), *exog]
    if len(set(roles)) < len(roles):
        raise ValueError(
            f"id={id!r}, time={time!r}{f', exog={exog!r}' if exog else ''} and value={value!r} "
            "must name different columns"
        )

    if value is None:
        values = np.full(len(frame), np.nan)
    else:
        values = column_to_floats(_pick(frame, "value", value), f"value column {value!r}")
    regressors = [
        column_to_floats(_pick(frame, "exog", label), f"exog column {label!r}") for label in exog
    ]
    series, names = _number_series(id_column)
    if time_column is None:
        order, stamps, status = _group(series), None, None
    else:
        order, stamps, status = _sort_by_time(series, len(names), time_column)
    contents = ragged_series(values[order], np.bincount(series, minlength=len(names)))
    if exog:
        rows = np.column_stack(regressors)[order]
        contents = contents._replace(exog=rows, exog_names=tuple(map(str, exog)))
    return contents._replace(names=names, backend=backend_of(frame), time=stamps, status=status)


def _pick(frame: Frame, role: str, label: Any) -> Column:
    labels = frame.columns
    if label in labels:
        return frame.get_column(label)
    index = nw.maybe_get_index(frame)
    in_index = index is not None and label is not None and label in index.names
    raise ValueError(
        f"{role}={label!r} is not a column of the frame, which has "
        + ", ".join(map(repr, labels[:20]))
        + (", ..." if len(labels) > 20 else "")
        + ("; it is in the index, so use frame.reset_index()" if in_index else "")
    )


def _number_series(ids: Column) -> tuple[NDArray[np.intp], tuple[Hashable, ...]]:
    """Return each row's series number, and the ids in sorted order."""
    null = null_rows(ids)
    if null.any():
        raise ValueError(
            f"id column {ids.name!r} is null in {np.count_nonzero(null):,} of {null.size:,} rows, "
            f"first in row {null.argmax()}; give those rows an id, or drop them"
        )
    if ids.dtype.is_nested():
        raise TypeError(f"id column {ids.name!r} has type {ids.dtype}; use text or numbers")
    try:
        codes, labels = factorize(ids)
        by_label = sorted(range(len(labels)), key=labels.__getitem__)
    except TypeError as error:
        raise TypeError(
            f"the ids in column {ids.name!r} cannot be sorted ({error}); "
            "convert them all to text or all to numbers"
        ) from None
    rank = np.empty(len(labels), dtype=np.intp)
    rank[by_label] = np.arange(len(labels))
    return rank[codes], tuple(map(labels.__getitem__, by_label))


def _group(series: NDArray[np.intp]) -> NDArray[np.intp]:
    """Return the stable order of rows by series."""
    rows = np.arange(series.size)
    if (series[1:] >= series[:-1]).all():
        return rows
    # Sorting (series, row) packed in one integer is several times faster than a stable argsort.
    shift = series.size.bit_length()
    if shift + int(series.max()).bit_length() > 63:
        return np.argsort(series, kind="stable")
    packed = series.astype(np.int64) << shift | rows
    packed.sort()
    return (packed & ((1 << shift) - 1)).astype(np.intp, copy=False)


def _sort_by_time(
    series: NDArray[np.intp], count: int, column: Column
) -> tuple[NDArray[np.intp], NDArray[Any], NDArray[np.int32] | None]:
    """Return the order of rows, their stamps in that order, and any BAD_TIME statuses."""
    null = null_rows(column)
    has_nulls = null.any()
    if has_nulls:
        known = read_stamps(column[np.flatnonzero(~null)])
        by_time = np.concatenate([np.flatnonzero(~null)[_argsort(known)], np.flatnonzero(null)])
        stamps = restore_nulls(known, null)
        order = by_time[_group(series[by_time])]
    else:
        stamps = read_stamps(column)
        order = _group(series)

    grouped = series[order]
    continues = grouped[1:] == grouped[:-1]
    ordered = stamps[order]
    if not has_nulls and (continues & (ordered[1:] < ordered[:-1])).any():
        by_time = _argsort(stamps)
        order = by_time[_group(series[by_time])]
        ordered = stamps[order]

    status = np.zeros(count, dtype=np.int32)
    status[series[null]] = Status.BAD_TIME
    status[grouped[1:][continues & (ordered[1:] == ordered[:-1])]] = Status.BAD_TIME
    return order, ordered, status if status.any() else None


def _argsort(stamps: NDArray[Any]) -> NDArray[np.intp]:
    # NumPy has a vectorised sort for integers but not for dates.
    return np.argsort(stamps.view(np.int64) if stamps.dtype.kind in "mM" else stamps)
