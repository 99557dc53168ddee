"""`unit_root_test`."""

from typing import Any, Literal

import numpy as np

from wold._base import arguments, limits, threads
from wold._base.status import Status
from wold._base.types import Floats, Integers
from wold._binding import core
from wold._panel import as_panel
from wold._panel.buffer import initial_status, series_of
from wold._results.base import Labels
from wold._results.field_types import FloatOrArray, IntOrArray
from wold._results.records import PerSeries, Record
from wold._results.tabular import Tabular
from wold._unit_roots.laws import dickey_fuller_pvalue, kpss_pvalue


class UnitRootArrays(PerSeries):
    nobs: Integers
    lags: Integers
    statistic: Floats
    pvalue: Floats


class UnitRootSettings(Record):
    method: str


class UnitRootTest(Tabular[UnitRootArrays, UnitRootSettings]):
    """A test about a unit root. A small `pvalue` speaks against one in "adf", for one in "kpss"."""

    _REPR_FIELDS = ("method", "statistic", "pvalue", "lags")

    @property
    def method(self) -> str:
        """The name of the test."""
        return self._settings.method

    @property
    def statistic(self) -> FloatOrArray:
        """The test statistic. One float per series."""
        return self._show_float(self._arrays.statistic)

    @property
    def pvalue(self) -> FloatOrArray:
        """The probability of a statistic so extreme under the null hypothesis, in large samples.

        One float per series.
        """
        return self._show_float(self._arrays.pvalue)

    @property
    def lags(self) -> IntOrArray:
        """The lagged differences in ADF's regression, or the lags in KPSS's long-run variance.

        One int per series.
        """
        return self._show_int(self._arrays.lags)

    @property
    def nobs(self) -> IntOrArray:
        """The rows of ADF's regression, or the values that KPSS used. One int per series."""
        return self._show_int(self._arrays.nobs)

    def _columns(self) -> dict[str, Any]:
        names = "nobs", "lags", "statistic", "pvalue"
        return {name: getattr(self._arrays, name) for name in names}


def unit_root_test(
    x: Any,
    method: Literal["adf", "kpss"] = "adf",
    *,
    trend: Literal["constant", "linear"] = "constant",
    lags: int | None = None,
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
) -> UnitRootTest:
    """Test whether each series has a unit root, or whether it is stationary.

    The two tests have opposite null hypotheses::

        method  null          statistic                                          rejects when
        adf     a unit root   the t ratio of b in diff(x)[t] = trend + b x[t-1]  negative
                              + `lags` earlier differences + e[t]
        kpss    stationary    sum(cumsum(u)^2) / (n^2 long-run variance of u),   large
                              where u is x less its trend

    Parameters
    ----------
    x : array_like, list of array_like, Series, frame or Panel
        One series or many; see `Panel`. NaN at either end is padding. ADF leaves out the rows of
        its regression that a gap touches, and KPSS sums over the values that exist.
    method : {"adf", "kpss"}
        The augmented Dickey-Fuller test, or that of Kwiatkowski, Phillips, Schmidt and Shin.
    trend : {"constant", "linear"}
        Whether a stationary series varies about a level or about a line.
    lags : int, optional
        By default ADF chooses them by AIC, up to ``12 (n / 100)^(1/4)``, and KPSS takes
        ``3 sqrt(n) / 13``, as `auto_arima` does. That is too few for a stationary series that is
        persistent, which KPSS then rejects too often.
    axis, workers, progress
        As for `fit_arima`.

    Returns
    -------
    UnitRootTest
        With `statistic`, `pvalue` and `lags`. A series that is no more than its trend, or for ADF
        a straight line, has status CONSTANT, NaN for both numbers, and a `FitWarning`.

    Raises
    ------
    ValueError
        If `x` is one series and it has no result.

    Examples
    --------
    >>> import wold
    >>> x = wold.Arima(ar=[0.3]).simulate(1000, rng=0)
    >>> walk = x.cumsum()
    >>> wold.unit_root_test([x, walk]).pvalue < 0.01
    array([ True, False])
    >>> wold.unit_root_test([x, walk], "kpss").pvalue < 0.01
    array([False,  True])
    """
    is_kpss = arguments.choice("method", method, ("adf", "kpss")) == "kpss"
    linear = arguments.choice("trend", trend, ("constant", "linear")) == "linear"
    most = limits.RECURSION if is_kpss else limits.DICKEY_FULLER_LAGS
    given = -1 if lags is None else arguments.integer("lags", lags, most=most)
    panel = as_panel(x, axis)
    status, statistic = initial_status(panel), np.full(len(panel), np.nan)
    counts = np.zeros((2, len(panel)), np.int64)
    task = core.UnitRoot(status, series_of(panel), is_kpss, linear, given, statistic, counts)
    threads.run(task, workers, progress)
    if np.count_nonzero(status):
        fewest = max(given + 1, 4) if is_kpss else 2 * max(given, 0) + 4 + linear
        details = {
            Status.TOO_SHORT: f"{method} needs at least {fewest}",
            Status.MISSING: "too few are consecutive for the regression",
            Status.COLLINEAR: "the series follows exactly from its past, so there is no error",
        }
        panel._report(status, details, undefined="the test")
    pvalue = (kpss_pvalue if is_kpss else dickey_fuller_pvalue)(statistic, trend)
    arrays = UnitRootArrays(
        status=status, nobs=counts[1], lags=counts[0], statistic=statistic, pvalue=pvalue
    )
    return UnitRootTest._make(Labels.of(panel), arrays, UnitRootSettings(method=method))
