"""`Outliers`, the result of `find_outliers`."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Floats, Integers
from wold._panel.time.grid import ticks_at
from wold._panel.time.stamps import Stamps
from wold._results import tables
from wold._results.base import ResultWithStatus
from wold._results.field_types import IntOrArray
from wold._results.records import PerSeries

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_SUMMARY_ROWS = 50


class OutlierArrays(PerSeries):
    """Each but `count` is shaped (series, the highest count), with padding after a series' own."""

    count: Integers
    position: Integers
    is_shift: NDArray[np.bool_]
    value: Floats
    expected: Floats
    score: Floats


class Outliers(ResultWithStatus[OutlierArrays, None]):
    """The spikes and shifts of level that `find_outliers` found. `to_frame` lists them."""

    @property
    def count(self) -> IntOrArray:
        """How many each series has; 0 if it has no result."""
        return self._show_int(self._arrays.count)

    def to_frame(self, *, backend: str | None = None) -> Any:
        """Return a table with a row for each outlier, in order of series and time.

        Parameters
        ----------
        backend : {"pandas", "polars", "pyarrow"}, optional
            The library of the frame. By default that of the input, or else any that is installed.

        Returns
        -------
        frame
            The columns are series, position, time, kind, value, expected and score. The kind is
            "spike", or "shift" at the first value of a new level. `expected` is what the value
            would have been without it, and `score` the difference over its standard error. The
            time is NaN for series with no stamps.

        Examples
        --------
        >>> import wold
        >>> found = wold.find_outliers([5, 5, 5, 5, 5, 9, 5, 5, 5, 5, 5, 5])
        >>> found.to_frame(backend="pandas")[["position", "kind", "value", "expected"]]
           position   kind  value  expected
        0         5  spike    9.0       5.0
        """
        return tables.to_frame(self._columns(), backend, self._labels)

    def summary(self) -> str:
        """Return the first 50 outliers as a text table.

        Examples
        --------
        >>> import wold
        >>> found = wold.find_outliers([5, 5, 5, 5, 5, 9, 5, 5, 5, 5, 5, 5])
        >>> found.summary().splitlines()[0]
        '1 spike and 0 shifts in 1 series: 1 OK'
        """
        columns = self._columns()
        if isinstance(stamps := columns["time"], Stamps):
            columns["time"] = stamps.clock.spell(stamps.ticks[:_MOST_SUMMARY_ROWS])
        else:
            del columns["time"]
        shown = {name: column[:_MOST_SUMMARY_ROWS] for name, column in columns.items()}
        return tables.first_rows(self._headline, shown, int(self._arrays.count.sum()))

    def plot(self, x: Any, *, axis: int = -1) -> "Figure":
        """Draw the series with their outliers marked. Needs the extra "plot".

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
        >>> x = [5, 5, 5, 5, 5, 9, 5, 5, 5, 5, 5, 5]
        >>> figure = wold.find_outliers(x).plot(x)
        """
        from wold import _plots  # noqa: PLC0415 (loads matplotlib)

        return _plots.outliers(self, x, axis=axis)

    def __repr__(self) -> str:
        return f"Outliers({self._headline})"

    @property
    def _headline(self) -> str:
        return f"{count_kinds(self._arrays)} in {self._count_statuses()}"

    def _columns(self) -> dict[str, Any]:
        arrays, dating = self._arrays, self._dating
        listed = np.arange(arrays.position.shape[1]) < arrays.count[:, None]
        series, position = np.nonzero(listed)[0], arrays.position[listed]
        time: Stamps | Floats = np.full(len(series), np.nan)
        if dating:
            ticks = ticks_at(dating.grids[series], position[:, None], dating.clock)
            time = Stamps(ticks[:, 0], dating.clock)
        return {
            "series": series if self.names is None else [self.names[i] for i in series.tolist()],
            "position": position,
            "time": time,
            "kind": np.where(arrays.is_shift[listed], "shift", "spike"),
            "value": arrays.value[listed],
            "expected": arrays.expected[listed],
            "score": arrays.score[listed],
        }


def count_kinds(arrays: OutlierArrays) -> str:
    """Return a phrase such as "2 spikes and 1 shift"."""
    shifts = int(arrays.is_shift.sum())
    counts = {"spike": int(arrays.count.sum()) - shifts, "shift": shifts}
    return " and ".join(f"{n:,} {kind}{'s' * (n != 1)}" for kind, n in counts.items())
