"""`theil`."""

from typing import Any

import numpy as np

from wold._base.status import Status
from wold._base.types import Floats
from wold._panel import Panel
from wold._predictability.log_periodogram import rescale
from wold._predictability.panels import read_matched
from wold._predictability.results import SampleArrays, SampleResult
from wold._results.field_types import FloatOrArray, IntOrArray
from wold._second_order.products import Products, lag_products


class TheilArrays(SampleArrays):
    mse: Floats
    bias: Floats
    variance: Floats
    covariance: Floats
    regression: Floats
    disturbance: Floats


class TheilShares(SampleResult[TheilArrays, None]):
    """The mean square error of forecasts, split into shares in two ways.

    ``bias + variance + covariance`` is 1, and so is ``bias + regression + disturbance``.
    """

    _REPR_FIELDS = ("mse", "bias", "variance", "covariance", "regression", "disturbance")

    @property
    def nobs(self) -> IntOrArray:
        """How many forecasts had an actual value. One int per series."""
        return self._show_int(self._arrays.nobs)

    @property
    def mse(self) -> FloatOrArray:
        """The mean square error. One float per series."""
        return self._show_float(self._arrays.mse)

    @property
    def bias(self) -> FloatOrArray:
        """The share from unequal means, U^M. One float per series."""
        return self._show_float(self._arrays.bias)

    @property
    def variance(self) -> FloatOrArray:
        """The share from unequal standard deviations, U^S. Even the best forecasts have some.

        One float per series.
        """
        return self._show_float(self._arrays.variance)

    @property
    def covariance(self) -> FloatOrArray:
        """The share from imperfect correlation, U^C. One float per series."""
        return self._show_float(self._arrays.covariance)

    @property
    def regression(self) -> FloatOrArray:
        """The share that rescaling the forecasts would remove, U^R. One float per series."""
        return self._show_float(self._arrays.regression)

    @property
    def disturbance(self) -> FloatOrArray:
        """The share that no linear correction would remove, U^D. The best forecasts have 1.

        One float per series.
        """
        return self._show_float(self._arrays.disturbance)

    def _columns(self) -> dict[str, Any]:
        arrays = self._arrays
        return {
            "nobs": arrays.nobs,
            "mse": arrays.mse,
            "bias": arrays.bias,
            "variance": arrays.variance,
            "covariance": arrays.covariance,
            "regression": arrays.regression,
            "disturbance": arrays.disturbance,
        }


def theil(
    actual: Any, forecast: Any, *, axis: int = -1, workers: int = 1, progress: bool = False
) -> TheilShares:
    """Split the mean square error of forecasts in Theil's two ways.

    With means m, standard deviations s (dividing by n) and correlation r::

        mse = (m_f - m_a)^2 + (s_f - s_a)^2   + 2 (1 - r) s_f s_a    bias, variance, covariance
            = (m_f - m_a)^2 + (s_f - r s_a)^2 + (1 - r^2) s_a^2      bias, regression, disturbance

    Judge a forecaster by the second: for the best one, its first two shares tend to 0.

    Parameters
    ----------
    actual, forecast : array_like, list of array_like, Series, frame or Panel
        One series or many; see `Panel`. Values are paired by their time stamps if both have
        some, and otherwise in the order given. A pair with a NaN is left out.
    axis, workers, progress
        As for `fit_arima`.

    Returns
    -------
    TheilShares
        With `mse` and the five terms as shares of it. Forecasts with no error at all have
        status CONSTANT, and every share is 0.

    Raises
    ------
    ValueError
        If the two differ in shape or in stamps, or there is one series and it has no result.

    Examples
    --------
    >>> import wold
    >>> shares = wold.theil([1, 2, 3, 4], [2, 4, 6, 8])
    >>> round(shares.mse, 3), round(shares.bias, 3), round(shares.regression, 3)
    (7.5, 0.833, 0.167)
    """
    actual, forecast = read_matched(actual, forecast, ("actual", "forecast"), axis)
    unpaired = np.isnan(actual.values) | np.isnan(forecast.values)
    if unpaired.any():
        actual, forecast = (
            panel._refilled(np.where(unpaired, np.nan, panel.values))
            for panel in (actual, forecast)
        )
    with np.errstate(over="ignore", invalid="ignore"):
        errors = actual._refilled(forecast.values - actual.values)
    a, f = lag_products(actual, 0, workers), lag_products(forecast, 0, workers)
    e = lag_products(errors, 0, workers, progress)
    status = np.maximum.reduce([a.status, f.status, e.status])
    status[status == Status.CONSTANT] = Status.OK

    # The terms are computed from the errors, because 1 - r loses its digits for good forecasts.
    with np.errstate(divide="ignore", invalid="ignore", over="ignore", under="ignore"):
        bias, error_variance = (e.mean / e.scale) ** 2, _deviation(e) ** 2
        unequal = (_deviation(f) * f.scale - _deviation(a) * a.scale) / e.scale
        variance = np.minimum(unequal**2, error_variance)
        total = lag_products(
            actual._refilled(_standardise(forecast, f) + _standardise(errors, e)), 0, workers, False
        )
        correlation = (_deviation(total) * total.scale) ** 2 / 2 - 1
        regression = (
            np.where(f.status == Status.OK, np.minimum(correlation**2, 1), 0) * error_variance
        )
    mse = bias + error_variance
    status[(status == Status.OK) & (mse == 0)] = Status.CONSTANT

    divisor = np.where(mse == 0, 1, mse)
    arrays = TheilArrays(
        status=status,
        nobs=e.observed,
        mse=rescale(mse, e.scale),
        bias=bias / divisor,
        variance=variance / divisor,
        covariance=(error_variance - variance) / divisor,
        regression=regression / divisor,
        disturbance=(error_variance - regression) / divisor,
    )
    named = forecast if actual.names is None and forecast.names is not None else actual
    return TheilShares._finish(named, arrays, None, "no forecast has an actual value")


def _deviation(found: Products) -> Floats:
    """Return the standard deviation, in units of the scale."""
    return np.asarray(np.sqrt(found.sums[:, 0] / found.observed))


def _standardise(panel: Panel, found: Products) -> Floats:
    lengths = np.diff(panel.offsets)
    deviation = np.where(found.status == Status.OK, _deviation(found), np.inf)
    centred = (panel.values - np.repeat(found.mean, lengths)) / np.repeat(found.scale, lengths)
    return np.asarray(centred / np.repeat(deviation, lengths))
