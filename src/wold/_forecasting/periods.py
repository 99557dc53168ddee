"""`find_periods`."""

from typing import TYPE_CHECKING, Any

import numpy as np

from wold._base.status import Status, has_result
from wold._base.types import Codes, Floats
from wold._forecasting import rowwise
from wold._forecasting.blocks import Block, blocks_of, work_through
from wold._forecasting.calendar import calendar_periods
from wold._forecasting.period_search import MOST_SEASONS, search
from wold._panel import Panel, as_panel
from wold._panel.buffer import initial_status
from wold._results import tables
from wold._results.base import Labels, ResultWithStatus
from wold._results.records import PerSeries

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LONGEST_HISTORY = 2**16  # values; over three years of half-hours


class PeriodArrays(PerSeries):
    periods: Floats  # (series, seasons), padded with NaN
    pvalues: Floats


class Periods(ResultWithStatus[PeriodArrays, None]):
    """The seasons that `find_periods` found in one series or a batch."""

    @property
    def periods(self) -> tuple[Any, ...]:
        """The length of each season in steps, rising; for a batch, such a tuple for each series."""
        each = as_tuples(self._arrays.periods)
        return each[0] if self._labels.single else each

    @property
    def pvalues(self) -> tuple[Any, ...]:
        """For each of `periods`, the chance that a search of noise finds a season as clear."""
        rows = self._arrays.pvalues
        each = tuple(tuple(row[~np.isnan(row)].tolist()) for row in rows)
        return each[0] if self._labels.single else each

    def to_frame(self, *, backend: str | None = None) -> Any:
        """Return a table with a row for each season, and one with no period if a series has none.

        Parameters
        ----------
        backend : {"pandas", "polars", "pyarrow"}, optional
            The library of the frame. By default that of the input, or else any that is installed.

        Returns
        -------
        frame
            The columns are series, period, pvalue and status.

        Examples
        --------
        >>> import wold
        >>> found = wold.find_periods([5, 3, 4, 9] * 10)
        >>> found.to_frame(backend="pandas")[["series", "period"]]
           series  period
        0       0     4.0
        """
        return tables.to_frame(self._columns(), backend, self._labels)

    def summary(self) -> str:
        """Return the seasons of the first series as a text table.

        Examples
        --------
        >>> import wold
        >>> wold.find_periods([5, 3, 4, 9] * 10).summary().splitlines()[0]
        'Seasons, 1 series: 1 OK'
        """
        rows = int(np.maximum(rowwise.count(self._arrays.periods), 1).sum())
        return tables.batch_summary("Seasons", self, Periods._columns, rows)

    def plot(self, x: Any, *, axis: int = -1) -> "Figure":
        """Mark the seasons on each series' periodogram. Needs the extra "plot".

        Parameters
        ----------
        x : array_like, list of array_like, Series, frame or Panel
            The series, which the result does not keep.
        axis : int, default -1
            The axis of a 2-D `x` along which time runs.

        Returns
        -------
        matplotlib.figure.Figure

        Examples
        --------
        >>> import wold
        >>> x = [5, 3, 4, 9] * 10
        >>> figure = wold.find_periods(x).plot(x)
        """
        from wold import _plots  # noqa: PLC0415 (loads matplotlib)

        return _plots.periods(self, x, axis=axis)

    def __repr__(self) -> str:
        if self._labels.single:
            return f"Periods({self.periods})"
        seasonal = np.count_nonzero(~np.isnan(self._arrays.periods[:, 0]))
        return f"Periods({self._count_statuses()}; {seasonal:,} with a season)"

    def _columns(self) -> dict[str, Any]:
        arrays, labels = self._arrays, self._series_labels
        listed = ~np.isnan(arrays.periods)
        listed[:, 0] = True
        series = np.nonzero(listed)[0]
        return {
            "series": series if self.names is None else [labels[i] for i in series],
            "period": arrays.periods[listed],
            "pvalue": arrays.pvalues[listed],
            "status": self._status_names[series],
        }


def find_periods(x: Any, *, axis: int = -1, workers: int = 1, progress: bool = False) -> Periods:
    """Find the lengths of the seasons in each series.

    A period is tested by comparing the periodogram at its harmonics with the ordinates beside
    them, so trends and autocorrelation are not taken for seasons. The candidates are the hour, day,
    week and year of the time stamps, the usual periods such as 12 and 7, and those that the peaks
    of the spectrum suggest. A series with no season is given one less than 5% of the time.

    Parameters
    ----------
    x : array_like, list of array_like, Series, frame or Panel
        One series or many; see `Panel`. Gaps are allowed, and an infinity counts as one. The last
        65,536 values are used.
    axis, workers, progress
        As for `fit_arima`.

    Returns
    -------
    Periods
        With the fields `periods` and `pvalues`. A period need not be whole. It is found only if
        the series has two cycles of it, or four if it is neither usual nor in the calendar.

    Examples
    --------
    >>> import numpy as np, wold
    >>> hours = np.arange(2000)
    >>> load = np.sin(2 * np.pi * hours / 24) - (hours % 168 >= 120)
    >>> load += np.random.default_rng(0).normal(0, 0.3, 2000)
    >>> wold.find_periods(load).periods
    (24, 168)
    """
    panel = as_panel(x, axis)
    status = status_of(panel)
    periods, pvalues = periods_of(panel, status, workers, progress)
    panel._report(status, {Status.TOO_SHORT: NO_VALUE})
    arrays = PeriodArrays(status=status, periods=periods, pvalues=pvalues)
    return Periods._make(Labels.of(panel), arrays, None)


NO_VALUE = "it needs one that is finite"


def status_of(panel: Panel) -> Codes:
    """Return what the panel knows of each series, or TOO_SHORT if it has no finite value."""
    status = initial_status(panel)
    finite = np.concatenate([[0], np.cumsum(np.isfinite(panel.values))])
    status[(np.diff(finite[panel.offsets]) == 0) & has_result(status)] = Status.TOO_SHORT
    return status


def periods_of(panel: Panel, status: Codes, workers: int, progress: bool) -> tuple[Floats, Floats]:
    """Return each series' periods and their p-values, in rows padded with NaN."""
    calendar = calendar_periods(panel)

    def job(block: Block) -> tuple[Floats, Floats]:
        rows = rowwise.in_own_units(block.rows(panel.values, panel.offsets))[0]
        return search(rows, calendar[block.positions])

    periods, pvalues = np.full((2, len(panel), MOST_SEASONS), np.nan)
    blocks = blocks_of(panel, has_result(status), np.zeros(len(panel), np.int64), LONGEST_HISTORY)
    for block, found in work_through(blocks, job, workers, progress):
        periods[block.positions], pvalues[block.positions] = found
    return periods, pvalues


def as_tuple(periods: Floats) -> tuple[float, ...]:
    """Drop the padding, and make whole periods integers."""
    return tuple(int(p) if p % 1 == 0 else p for p in periods[~np.isnan(periods)].tolist())


def as_tuples(periods: Floats) -> tuple[tuple[float, ...], ...]:
    return tuple(map(as_tuple, periods))
