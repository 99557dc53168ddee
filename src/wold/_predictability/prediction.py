"""`prediction_test`."""

from typing import Any, Literal

import numpy as np

from wold._base import arguments
from wold._base.status import Status
from wold._base.types import Floats
from wold._panel import Panel
from wold._panel.lengths import by_length
from wold._predictability.excess_variance import (
    Spread,
    StudentError,
    robust_error,
    spread_of_residuals,
    spread_of_squares,
)
from wold._predictability.log_periodogram import (
    burg_order,
    fewest_values,
    log_periodogram,
    log_ratio_of_squares,
)
from wold._predictability.panels import read_pair
from wold._predictability.results import TestArrays, TestResult, TestSettings
from wold._results.field_types import IntOrArray
from wold._second_order.products import Products, lag_products
from wold.distributions._gamma_sum import GammaSum
from wold.distributions._statistics import mean_log_term, split_sample


class PredictionTest(TestResult):
    """A forecaster's errors, set against what the history says is possible."""

    @property
    def nobs(self) -> IntOrArray:
        """How many errors there were. One int per series."""
        return self._show_int(self._arrays.nobs)


def prediction_test(
    history: Any,
    errors: Any,
    *,
    method: Literal["V", "U"] = "V",
    prewhiten: bool | int = True,
    robust: bool = False,
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
) -> PredictionTest:
    """Test whether a forecaster is as good as a linear one can be.

    With ``D(x) = innovation_variance(x).log``, the statistics of Janacek (1973) are::

        V = D(history) - log(mean(errors^2))     rejects when small
        U = D(history) - D(errors)               rejects when far from 0

    ``exp(V)`` estimates the least possible mean square error over the one achieved. The errors
    are not centred, so a bias counts against the forecaster.

    Parameters
    ----------
    history : array_like, list of array_like, Series, frame or Panel
        One series or many; see `Panel`. NaN at either end is padding, and a gap is MISSING.
    errors : array_like, list of array_like, Series, frame or Panel
        For each series, one-step forecast errors from after its history. V allows gaps in them.
    method : {"V", "U"}
        U cannot detect a poor linear forecaster, whose errors are a filtered copy of the series
        with the same innovation variance. It detects a change in the process.
    prewhiten : bool or int, default True
        As in `innovation_variance`.
    robust : bool, default False
        Allow for innovations with heavy tails or changing volatility. The statistic stays as it
        is, and the p-value can only rise.
    axis, workers, progress
        As for `fit_arima`.

    Returns
    -------
    PredictionTest
        With `statistic` and `pvalue`. If a variance is 0 the status is CONSTANT, and the statistic
        is infinite, or 0 if both are.

    Raises
    ------
    ValueError
        If the two do not hold the same series, or there is one series and it has no result.

    Examples
    --------
    >>> import wold
    >>> x = wold.Arima(ar=[0.8]).simulate(1000, rng=0)
    >>> history, later = x[:600], x[600:]
    >>> wold.prediction_test(history, later - 0.8 * x[599:-1]).pvalue > 0.05
    True
    >>> wold.prediction_test(history, later - history.mean()).pvalue < 1e-6
    True
    """
    arguments.choice("method", method, ("V", "U"))
    order = burg_order(prewhiten)
    robust = arguments.flag("robust", robust)
    history, errors = read_pair(history, errors, ("history", "errors"), axis)

    past = log_periodogram(history, workers, progress, order=order, keep_residuals=robust)
    if method == "V":
        found = lag_products(errors, 0, workers)
        status, n, scale = found.status, found.observed, found.scale
        with np.errstate(divide="ignore", invalid="ignore"):
            log = np.log(found.sums[:, 0] / n + (found.mean / scale) ** 2)
        status[(status == Status.CONSTANT) & (log > -np.inf)] = Status.OK  # a pure bias
        count, spread = n, _spread_of_errors(errors, found) if robust else None
    else:
        later = log_periodogram(errors, workers, False, order=order, keep_residuals=robust)
        status, n, scale, log = later.status, later.n, later.scale, later.log_variance
        count, spread = later.residual_count, spread_of_residuals(errors, later) if robust else None
    status = np.maximum(status, past.status)

    with np.errstate(invalid="ignore"):
        statistic = past.log_variance - log + log_ratio_of_squares(past.scale, scale)
    statistic[np.isnan(statistic)] = 0  # both variances are 0
    pvalue = np.where(statistic >= 0 if method == "V" else statistic == 0, 1.0, 0.0)
    past_spread = spread_of_residuals(history, past) if robust else None
    null_law = _law_of_v if method == "V" else _law_of_u
    pairs = past.residual_count * (count.max(initial=0) + 1) + count
    for _, rows in by_length(pairs, status == Status.OK):
        law, mean = null_law(int(past.residual_count[rows[0]]), int(count[rows[0]]))
        centred = statistic[rows] - mean
        pvalue[rows] = _pvalue(law, centred, method)
        if past_spread is not None and spread is not None:
            error = robust_error(law.var(), past_spread.at(rows), spread.at(rows))
            pvalue[rows] = np.maximum(pvalue[rows], _pvalue(error, centred, method))

    arrays = TestArrays(status=status, nobs=n, statistic=statistic, pvalue=pvalue)
    fewest = fewest_values(order)
    too_short = f"history needs at least {fewest}, and errors {1 if method == 'V' else fewest}"
    named = errors if history.names is None and errors.names is not None else history
    return PredictionTest._finish(named, arrays, TestSettings(method=method), too_short)


def _spread_of_errors(errors: Panel, found: Products) -> Spread:
    """Estimate the spread of the errors' squares, passing over their gaps."""
    observed = ~np.isnan(errors.values)
    before = np.concatenate([[0], np.cumsum(observed)])[errors.offsets]
    return spread_of_squares(errors.values[observed], before[:-1], np.diff(before), found.scale)


def _law_of_v(n_history: int, n_errors: int) -> tuple[GammaSum, float]:
    """Return the law of the statistic less its mean, and that mean."""
    from scipy.special import digamma  # noqa: PLC0415 (loads on first use)

    # A mean square has the degrees of freedom of a variance of one more value.
    shape = n_errors / 2
    return split_sample(n_history, n_errors + 1), float(np.log(shape) - digamma(shape))


def _law_of_u(n_history: int, n_errors: int) -> tuple[GammaSum, float]:
    count, weight, shape = mean_log_term(n_errors)
    return GammaSum([mean_log_term(n_history), (count, -weight, shape)]), 0.0


def _pvalue(law: GammaSum | StudentError, centred: Floats, method: str) -> Floats:
    lower: Floats = law.cdf(centred)
    return lower if method == "V" else np.minimum(2 * np.minimum(lower, law.sf(centred)), 1)
