"""`estimate_mean`."""

from typing import Any

import numpy as np

from wold._base import arguments
from wold._base.status import Status
from wold._base.types import Floats, Integers
from wold._panel import as_panel
from wold._results.result import Labels
from wold._results.tabular import Tabular
from wold._second_order.products import durbin, lag_products


class MeanEstimate(Tabular):
    """The sample mean, and its error given the series' correlations; see `estimate_mean`."""

    _HEADLINE = ("mean", "stderr", "long_run_variance")

    @property
    def mean(self) -> Any:
        """The mean of the values observed."""
        return self._field("mean")

    @property
    def stderr(self) -> Any:
        """Its standard error, ``sqrt(long_run_variance / nobs)``."""
        return self._field("stderr")

    @property
    def long_run_variance(self) -> Any:
        """The sum of the autocovariances over all lags, which is the spectrum at frequency 0."""
        return self._field("long_run_variance")

    @property
    def df(self) -> Any:
        """The equivalent degrees of freedom of `long_run_variance`."""
        return self._field("df")

    @property
    def nobs(self) -> Any:
        """How many values were observed."""
        return self._field("nobs")

    def interval(self, level: float = 0.95) -> tuple[Any, Any]:
        """Return the lower and upper ends of Student's interval with this coverage."""
        from scipy.special import stdtrit  # noqa: PLC0415 (loads on first use)

        rows, tail = self._rows, (1 - arguments.probability("level", level)) / 2
        with np.errstate(over="ignore"):
            margin = -stdtrit(rows["df"], tail) * rows["stderr"]
            return self._show(rows["mean"] - margin), self._show(rows["mean"] + margin)

    def _columns(self) -> dict[str, Any]:
        return {name: self._rows[name] for name in ("nobs", *self._HEADLINE, "df")}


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
    rows = {"mean": found.mean, "stderr": stderr, "long_run_variance": long_run_variance, "df": df}
    return MeanEstimate._make(
        Labels.of(panel), {**rows, "nobs": found.observed, "status": found.status}
    )


def _highest_order(n: Any) -> Any:
    return np.minimum(10 * np.log10(n), n // 4)


def _long_run_factor(acf: Floats, n: Integers, workers: int) -> tuple[Floats, Floats]:
    """Return V / acovf[0], and its degrees of freedom."""
    _, pacf, variances = durbin(acf, workers)
    orders = np.arange(acf.shape[1])
    aic = n[:, None] * np.log(variances) + 2 * orders
    aic[(orders > _highest_order(n)[:, None]) | ~(variances > 0)] = np.inf
    order = aic.argmin(axis=1)
    pacf[:, 0] -= 1
    by_order = np.cumprod((1 + pacf) / (1 - pacf), axis=1)
    factor, free = by_order[np.arange(len(n)), order], n - order - 1
    # By the delta method, n var(log V[p]) = 2 + 4 V[p] (1 / V[0] + ... + 1 / V[p - 1]).
    spread = 1 + 2 * factor * np.sum(1 / by_order, axis=1, where=orders < order[:, None])
    return factor * n / free, np.maximum(free / spread, 1)
