"""Grouping the rows of a long frame by their ids."""

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import narwhals as nw
import numpy as np
from numpy.typing import NDArray

from wold._base.types import Integers
from wold._panel.columns import Column, factorize, null_rows
from wold._panel.ragged import offsets_of, ranges, stable_order

_SAMPLE = 10_000  # rows that show whether equal ids are adjacent
_TILE = 256  # time steps to transpose at once


class Groups(NamedTuple):
    """The ids in sorted order, and their rows."""

    names: tuple[Hashable, ...]
    lengths: Integers
    gather: Callable[[NDArray[Any]], NDArray[Any]]  # a column's rows by id, in their order


def group_by_all(columns: list[Column]) -> Groups:
    """Group the rows by one column, or by several, whose names are then tuples."""
    if len(columns) == 1:
        return group(columns[0])
    series, numbered = np.zeros(len(columns[0]), np.int64), []
    for column in columns:
        _check(column)
        codes, labels = _number_series(column)
        numbered.append((codes, labels))
        if int(series.max(initial=0) + 1) * len(labels) >= 2**62:
            series = np.unique(series, return_inverse=True)[1]
        series = series * len(labels) + codes
    order = stable_order(series)
    starts = np.flatnonzero(np.diff(series[order], prepend=-1))
    parts = [map(labels.__getitem__, codes[order[starts]].tolist()) for codes, labels in numbered]
    names = tuple(zip(*parts, strict=True))
    return Groups(names, np.diff(starts, append=order.size), lambda rows: rows.take(order))


def group(ids: Column) -> Groups:
    """Group the rows. Most frames are sorted by id or by time, and need no hashing of each id."""
    _check(ids)
    if len(ids) > _SAMPLE and (differ := _comparison(ids)):
        if np.count_nonzero(differ(1, _SAMPLE)) < _SAMPLE // 2:
            if ids.implementation.is_polars():
                sizes = ids.to_native().rle().struct[0].to_numpy()
                return _group_adjacent(ids, offsets_of(sizes)[:-1])
            return _group_adjacent(ids, np.flatnonzero(np.append(True, differ(1, len(ids)))))
        if groups := _group_interleaved(ids, differ):
            return groups
    series, names = _number_series(ids)
    order = stable_order(series)
    return Groups(names, np.bincount(series, minlength=len(names)), lambda rows: rows.take(order))


def _check(ids: Column) -> None:
    if (ids.null_count() or ids.dtype.is_float()) and (null := null_rows(ids)).any():
        raise ValueError(
            f"id column {ids.name!r} is null in {np.count_nonzero(null):,} of {null.size:,} rows, "
            f"first in row {null.argmax()}; give those rows an id, or drop them"
        )
    if ids.dtype.is_nested():
        raise TypeError(f"id column {ids.name!r} has type {ids.dtype}; use text or numbers")


def _comparison(ids: Column) -> Callable[[int, int], NDArray[np.bool_]] | None:
    """Return a function that compares the first n ids with those `lag` rows before them."""
    if ids.implementation.is_polars() and ids.dtype != nw.Object:
        column = ids.to_native()
        return lambda lag, n: np.asarray((column[lag:n] != column[: n - lag]).to_numpy())
    if ids.dtype.is_integer():
        array = ids.to_numpy()
        return lambda lag, n: array[lag:n] != array[: n - lag]
    return None


def _group_adjacent(ids: Column, starts: Integers) -> Groups:
    series, names = _number_series(ids[starts])
    sizes = np.diff(starts, append=len(ids))
    lengths = np.bincount(series, sizes, len(names)).astype(np.int64)
    if (series[1:] >= series[:-1]).all():
        return Groups(names, lengths, lambda rows: rows)
    order = stable_order(series)
    if (sizes == sizes[0]).all():
        return Groups(names, lengths, lambda rows: rows.reshape(order.size, -1)[order].ravel())
    picked = ranges(starts[order], sizes[order])
    return Groups(names, lengths, lambda rows: rows[picked])


def _group_interleaved(
    ids: Column, differ: Callable[[int, int], NDArray[np.bool_]]
) -> Groups | None:
    """Group a frame that lists the same ids in the same order at every time."""
    again = np.flatnonzero((ids == ids.item(0)).to_numpy())
    count = int(again[1]) if again.size > 1 else 0
    if not count or again.size * count != len(ids) or differ(count, len(ids)).any():
        return None
    series, names = _number_series(ids[:count])
    if len(names) < count:
        return None

    def gather(rows: NDArray[Any]) -> NDArray[Any]:
        by_time, by_series = rows.reshape(-1, count), np.empty((count, again.size), rows.dtype)
        tile = max(_TILE, _TILE**2 // count)
        for start in range(0, again.size, tile):
            by_series[series, start : start + tile] = by_time[start : start + tile].T
        return by_series.ravel()

    return Groups(names, np.full(count, again.size), gather)


def _number_series(ids: Column) -> tuple[NDArray[np.integer], tuple[Hashable, ...]]:
    """Return each row's series number, and the ids in sorted order."""
    try:
        codes, labels = factorize(ids)
        by_label = sorted(range(len(labels)), key=labels.__getitem__)
    except TypeError as error:
        raise TypeError(
            f"the ids in column {ids.name!r} cannot be sorted ({error}); "
            "convert them all to text or all to numbers"
        ) from None
    rank = np.empty(len(labels), dtype=np.min_scalar_type(len(labels)))
    rank[by_label] = np.arange(len(labels))
    return rank[codes], tuple(map(labels.__getitem__, by_label))
