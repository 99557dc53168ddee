"""`estimate_mean`."""

from typing import Any

import numpy as np

from wold._base import arguments
from wold._base.status import Status
from wold._base.types import Floats, Integers
from wold._panel import as_panel
from wold._results.base import Labels
from wold._results.field_types import FloatOrArray, IntOrArray
from wold._results.records import PerSeries
from wold._results.tabular import Tabular
from wold._second_order.products import durbin, lag_products


class MeanArrays(PerSeries):
    nobs: Integers
    mean: Floats
    stderr: Floats
    long_run_variance: Floats
    df: Floats


class MeanEstimate(Tabular[MeanArrays, None]):
    """The sample mean, and its error given the series' correlations; see `estimate_mean`."""

    _REPR_FIELDS = ("mean", "stderr", "long_run_variance")

    @property
    def mean(self) -> FloatOrArray:
        """The mean of the values observed. One float per series."""
        return self._show_float(self._arrays.mean)

    @property
    def stderr(self) -> FloatOrArray:
        """Its standard error, ``sqrt(long_run_variance / nobs)``. One float per series."""
        return self._show_float(self._arrays.stderr)

    @property
    def long_run_variance(self) -> FloatOrArray:
        """The sum of the autocovariances over all lags, which is the spectrum at frequency 0.

        One float per series.
        """
        return self._show_float(self._arrays.long_run_variance)

    @property
    def df(self) -> FloatOrArray:
        """The equivalent degrees of freedom of `long_run_variance`. One float per series."""
        return self._show_float(self._arrays.df)

    @property
    def nobs(self) -> IntOrArray:
        """How many values were observed. One int per series."""
        return self._show_int(self._arrays.nobs)

    def interval(self, level: float = 0.95) -> tuple[FloatOrArray, FloatOrArray]:
        """Return the lower and upper ends of Student's interval for the mean.

        They are ``mean -+ t * stderr``, with t the quantile on `df` degrees of freedom.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the intervals.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate(2000, rng=0)
        >>> lower, upper = wold.estimate_mean(x).interval(0.99)
        >>> lower < 0 < upper
        True
        """
        from scipy.special import stdtrit  # noqa: PLC0415 (loads on first use)

        arrays, tail = self._arrays, (1 - arguments.probability("level", level)) / 2
        with np.errstate(over="ignore"):
            margin = -stdtrit(arrays.df, tail) * arrays.stderr
            return self._show_float(arrays.mean - margin), self._show_float(arrays.mean + margin)

    def _columns(self) -> dict[str, Any]:
        arrays = self._arrays
        return {
            "nobs": arrays.nobs,
            "mean": arrays.mean,
            "stderr": arrays.stderr,
            "long_run_variance": arrays.long_run_variance,
            "df": arrays.df,
        }


def estimate_mean(
    x: Any, *, axis: int = -1, workers: int = 1, progress: bool = False
) -> MeanEstimate:
    """Estimate the mean, with a standard error that allows for autocorrelation.

    The sample mean has variance V / n in large samples, where V is the sum of the autocovariances
    over all lags. V is taken from the Yule-Walker autoregression whose order p has the least AIC::

        V = acovf[0] * prod((1 + pacf[k]) / (1 - pacf[k]) for k in 1..p) * n / (n - p - 1)

    If p is 0, the standard error and interval are the usual ones for independent values.

    Parameters
    ----------
    x : array_like, list of array_like, Series, frame or Panel
        One series or many, of two values or more; see `Panel`. With gaps, V is still n times the
        variance of the mean of the n values observed.
    axis, workers, progress
        As for `fit_arima`.

    Returns
    -------
    MeanEstimate
        With `mean`, `stderr`, `long_run_variance`, `df`, `nobs`, `status` and `interval(level)`.

    Examples
    --------
    >>> import wold
    >>> x = wold.Arima(ar=[0.5], mean=10).simulate(100_000, rng=0)
    >>> estimate = wold.estimate_mean(x)
    >>> round(estimate.mean, 1), round(estimate.long_run_variance)
    (10.0, 4)
    """
    panel = as_panel(x, axis)
    longest = np.diff(panel.offsets).max(initial=1)
    found = lag_products(panel, int(_highest_order(longest)), workers, progress)
    found.reject(found.observed < 2, Status.TOO_SHORT)
    details = {Status.TOO_SHORT: "a standard error needs at least 2"}
    panel._report(found.status, details)

    acf, n = found.correlations(), np.maximum(found.observed, 2)
    acf[found.status == Status.CONSTANT] = np.eye(1, acf.shape[1])
    with np.errstate(all="ignore"):
        inflation, df = _long_run_factor(acf, n, workers)
        stderr = np.sqrt(found.sums[:, 0] * inflation) / n * found.scale
        long_run_variance = n * stderr**2
    arrays = MeanArrays(
        status=found.status,
        nobs=found.observed,
        mean=found.mean,
        stderr=stderr,
        long_run_variance=long_run_variance,
        df=df,
    )
    return MeanEstimate._make(Labels.of(panel), arrays, None)


def _highest_order(n: Integers) -> Floats:
    order: Floats = np.minimum(10 * np.log10(n), n // 4)
    return order


def _long_run_factor(acf: Floats, n: Integers, workers: int) -> tuple[Floats, Floats]:
    """Return V / acovf[0], and its degrees of freedom."""
    _, pacf, variances = durbin(acf, workers)
    orders = np.arange(acf.shape[1])
    aic = n[:, None] * np.log(variances) + 2 * orders
    aic[(orders > _highest_order(n)[:, None]) | ~(variances > 0)] = np.inf
    order = aic.argmin(axis=1)
    pacf[:, 0] -= 1
    by_order = np.cumprod((1 + pacf) / (1 - pacf), axis=1)
    factor, residual_df = by_order[np.arange(len(n)), order], n - order - 1
    # By the delta method, n var(log V[p]) = 2 + 4 V[p] (1 / V[0] + ... + 1 / V[p - 1]).
    variance_ratio = 1 + 2 * factor * np.sum(1 / by_order, axis=1, where=orders < order[:, None])
    return factor * n / residual_df, np.maximum(residual_df / variance_ratio, 1)
