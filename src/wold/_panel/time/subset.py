"""Arithmetic on the sorted stamps of some series of a batch, all at once."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Integers
from wold._panel.ragged import offsets_of, order_within
from wold._panel.time.stamps import Ticks


class Subset:
    """Some of the series, each of two stamps or more."""

    def __init__(self, ticks: Ticks, lengths: Integers, chosen: NDArray[np.bool_]) -> None:
        self.series, self.lengths = np.flatnonzero(chosen), lengths[chosen]
        self.ticks = ticks if chosen.all() else ticks[np.repeat(chosen, lengths)]
        offsets = offsets_of(self.lengths)
        self.first, self.last = offsets[:-1], offsets[1:] - 1

    def repeat(self, each: NDArray[Any]) -> NDArray[Any]:
        return np.repeat(each, self.lengths)

    def reduce(self, function: np.ufunc, rows: NDArray[Any]) -> NDArray[Any]:
        return function.reduceat(rows, self.first)

    def series_of(self, rows: Integers) -> Integers:
        return np.searchsorted(self.last, rows)

    def intervals(self, index: NDArray[Any]) -> NDArray[Any]:
        """Return the distance to the next row. A series' last row repeats the one before."""
        intervals = np.empty_like(index)
        np.subtract(index[1:], index[:-1], out=intervals[:-1])
        intervals[self.last] = intervals[self.last - 1]
        return intervals

    def median(self, rows: NDArray[Any]) -> NDArray[Any]:
        """Return the lower median of each series."""
        order, middle = order_within(rows, self.lengths), (self.first + self.last) // 2
        return rows[middle if order is None else order[middle]]
