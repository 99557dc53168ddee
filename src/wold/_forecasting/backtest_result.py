"""`Backtest`, the result of `backtest`."""

from typing import TYPE_CHECKING, Any

import numpy as np

from wold._base.types import Floats, Integers
from wold._results.field_types import FloatOrArray, IntOrArray
from wold._results.records import PerSeries, Record
from wold._results.tabular import Tabular

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COLUMNS = (
    *("windows", "period", "mae", "rmse", "least_rmse", "smape", "mase", "naive_mase"),
    *("coverage", "naive_coverage", "msis", "naive_msis"),
)


class BacktestArrays(PerSeries):
    origin: Integers  # (series, windows)
    forecasts: Floats  # (series, windows, steps), as are the next three
    lower: Floats
    upper: Floats
    actual: Floats
    windows: Integers
    period: Integers
    mae: Floats
    rmse: Floats
    mase: Floats
    smape: Floats
    coverage: Floats
    msis: Floats
    naive_mase: Floats
    naive_coverage: Floats
    naive_msis: Floats
    least_rmse: Floats


class BacktestSettings(Record):
    level: float


class Backtest(Tabular[BacktestArrays, BacktestSettings]):
    """How forecasts from earlier origins fared.

    Each measure has one value per series, over all steps of all windows that have both a forecast
    and an observed value. `to_frame` has a row for each series.
    """

    _REPR_FIELDS = ("mase", "naive_mase", "rmse", "least_rmse", "coverage")

    @property
    def forecasts(self) -> Floats:
        """The point forecasts, shaped (windows, steps) or (series, windows, steps); earliest first.

        A window for which the forecaster gave no result is NaN.
        """
        return self._show_array(self._arrays.forecasts)

    @property
    def actual(self) -> Floats:
        """The values that came, shaped like `forecasts`; NaN for a gap or an infinity."""
        return self._show_array(self._arrays.actual)

    @property
    def origin(self) -> Integers:
        """The position before each window, shaped (windows,) or (series, windows)."""
        return self._show_array(self._arrays.origin)

    @property
    def windows(self) -> IntOrArray:
        """How many windows have a forecast; a short series may have none for the earliest."""
        return self._show_int(self._arrays.windows)

    @property
    def period(self) -> IntOrArray:
        """The season of the naive forecast and of the scaled measures; 1 if there is none."""
        return self._show_int(self._arrays.period)

    @property
    def mae(self) -> FloatOrArray:
        """The mean absolute error."""
        return self._show_float(self._arrays.mae)

    @property
    def rmse(self) -> FloatOrArray:
        """The root mean square error."""
        return self._show_float(self._arrays.rmse)

    @property
    def mase(self) -> FloatOrArray:
        """The mean of each absolute error over its history's mean absolute change in a `period`.

        A window whose history never changes is left out.
        """
        return self._show_float(self._arrays.mase)

    @property
    def smape(self) -> FloatOrArray:
        """The mean of ``200 |error| / (|actual| + |forecast|)``: a percentage from 0 to 200."""
        return self._show_float(self._arrays.smape)

    @property
    def coverage(self) -> FloatOrArray:
        """The share of the values that fell inside their intervals."""
        return self._show_float(self._arrays.coverage)

    @property
    def msis(self) -> FloatOrArray:
        """The mean interval score, scaled as `mase` is; lower is better.

        The score is an interval's width, plus ``2 / (1 - level)`` times how far a value is outside.
        """
        return self._show_float(self._arrays.msis)

    @property
    def naive_mase(self) -> FloatOrArray:
        """`mase` for the forecast that repeats the last season, on the same values."""
        return self._show_float(self._arrays.naive_mase)

    @property
    def naive_coverage(self) -> FloatOrArray:
        """`coverage` for that forecast, with the intervals of a seasonal random walk."""
        return self._show_float(self._arrays.naive_coverage)

    @property
    def naive_msis(self) -> FloatOrArray:
        """`msis` for that forecast."""
        return self._show_float(self._arrays.naive_msis)

    @property
    def least_rmse(self) -> FloatOrArray:
        """The least `rmse` that a linear forecast from the series' own past can expect.

        It is Janacek's estimate from the spectrum, with no model; see `wold_decomposition`. It uses
        the longest stretch without a gap, and is NaN unless that is twice as long as a window.
        """
        return self._show_float(self._arrays.least_rmse)

    def plot(self, x: Any = None, *, axis: int = -1) -> "Figure":
        """Draw each window's forecasts and intervals over what came. Needs the extra "plot".

        Parameters
        ----------
        x : array_like, list of array_like, Series, frame or Panel, optional
            The series. If given, some values before the first window are drawn too.
        axis : int, default -1
            The axis of a 2-D `x` along which time runs.

        Returns
        -------
        matplotlib.figure.Figure

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.8]).simulate(200, rng=0)
        >>> figure = wold.backtest(x, 6).plot(x)
        """
        from wold import _plots  # noqa: PLC0415 (loads matplotlib)

        return _plots.backtest(self, x, axis=axis)

    def _columns(self) -> dict[str, Any]:
        return {name: np.asarray(getattr(self._arrays, name)) for name in _COLUMNS}
