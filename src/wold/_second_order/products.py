"""Sums of lagged products, and the Levinson-Durbin recursion on them.

These functions set statuses but never raise or warn for them; their callers do.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._base import limits, threads
from wold._base.status import Status, has_result
from wold._base.types import Codes, Floats, Integers
from wold._binding import core
from wold._panel import Panel
from wold._panel.buffer import initial_status, series_of


class Products(NamedTuple):
    """``sums[i, k]`` adds ``(x[t] - mean) (x[t + k] - mean) / scale^2`` over the pairs that exist.

    A CONSTANT series has sums of 0. One with no result has NaN for its sums, mean and scale.
    """

    sums: Floats
    mean: Floats
    scale: Floats
    observed: Integers
    status: Codes

    def reject(self, which: NDArray[np.bool_], status: Status) -> None:
        """Give these series a status with no result, unless they have one."""
        if np.count_nonzero(which):
            self.status[which & has_result(self.status)] = status
            self.sums[which] = self.mean[which] = self.scale[which] = np.nan

    def correlations(self) -> Floats:
        """Return the autocorrelations, which are NaN for a CONSTANT series."""
        squares = self.sums[:, :1]
        if np.count_nonzero(self.status):
            squares = np.where(squares > 0, squares, np.nan)
        return self.sums / squares


def lag_products(panel: Panel, nlags: int, workers: int = 1, progress: bool = False) -> Products:
    count = len(panel)
    limits.require_room(f"{nlags:,} lags of {count:,} series", count * (nlags + 1))
    found = Products(
        np.empty((count, nlags + 1)),
        np.empty(count),
        np.empty(count),
        np.zeros(count, np.int64),
        initial_status(panel),
    )
    threads.run(core.Products(found.status, series_of(panel), *found[:4]), workers, progress)
    if np.count_nonzero(found.status):
        failed = ~has_result(found.status)
        found.sums[failed] = found.mean[failed] = found.scale[failed] = np.nan
    return found


class Recursion(NamedTuple):
    """`pacf` and `variances` begin at order 0, and `ar` belongs to the highest order."""

    ar: Floats
    pacf: Floats
    variances: Floats


def durbin(
    acf: Floats, workers: int = 1, progress: bool = False, status: Codes | None = None
) -> Recursion:
    """Run the recursion on each row, and complete `status` with what is singular or impossible.

    A row that begins with NaN gives NaN throughout.
    """
    count, size = acf.shape
    ar, partial = np.empty((2, count, size - 1))
    variances = np.empty((count, size))
    status = np.zeros(count, np.int32) if status is None else status
    task = core.Levinson(status, acf, ar, partial, variances)
    threads.run(task, workers, progress)
    pacf = np.concatenate([acf[:, :1], partial], axis=1)
    undefined = np.isnan(acf[:, 0])
    if np.count_nonzero(undefined):
        ar[undefined] = pacf[undefined] = variances[undefined] = np.nan
    return Recursion(ar, pacf, variances)
