"""`innovation_variance`."""

import math
import reprlib
from typing import Any, Literal

import numpy as np

from wold._base import arguments
from wold._base.status import Status
from wold._base.types import Floats, Integers
from wold._panel import Panel, as_panel
from wold._panel.lengths import by_length
from wold._predictability import lag_window_form
from wold._predictability.excess_variance import Spread, robust_error, spread_of_residuals
from wold._predictability.log_periodogram import (
    ROUNDING,
    LogPeriodogram,
    burg_order,
    fewest_values,
    in_own_units,
    log_periodogram,
    rescale,
)
from wold._predictability.results import SampleArrays, SampleResult
from wold._results.field_types import FloatOrArray
from wold._results.records import Record
from wold.distributions import log_variance_error


class InnovationArrays(SampleArrays):
    value: Floats
    log: Floats
    variance: Floats
    predictability: Floats
    residual_count: Integers
    spread: Floats | None  # this and the next are the fields of a Spread, if robust
    excess: Floats | None


class InnovationSettings(Record):
    ends: bool
    smoothing: lag_window_form.Smoothing | None


class InnovationVariance(SampleResult[InnovationArrays, InnovationSettings]):
    """The least mean square error that a linear forecast of the next value can have."""

    _REPR_FIELDS = ("value", "log", "variance", "predictability")

    @property
    def value(self) -> FloatOrArray:
        """The innovation variance, ``exp(log)``. It is 0 with status CONSTANT.

        One float per series.
        """
        return self._show_float(self._arrays.value)

    @property
    def log(self) -> FloatOrArray:
        """The estimate of its logarithm, which is the unbiased one of the two.

        One float per series.
        """
        return self._show_float(self._arrays.log)

    @property
    def variance(self) -> FloatOrArray:
        """The series' mean square about its mean. One float per series."""
        return self._show_float(self._arrays.variance)

    @property
    def predictability(self) -> FloatOrArray:
        """``1 - value / variance``. Chance puts it below 0 for about half of all white noise.

        One float per series.
        """
        return self._show_float(self._arrays.predictability)

    def interval(self, level: float = 0.95) -> tuple[FloatOrArray, FloatOrArray]:
        """Return the lower and upper ends of the equal-tailed interval for the variance.

        They are the exponentials of the ends of `log_interval`.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the intervals.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate(2000, rng=0)
        >>> lower, upper = wold.innovation_variance(x).interval(0.99)
        >>> lower < 1 < upper
        True
        """
        with np.errstate(over="ignore", under="ignore"):
            lower, upper = self._arrays.value * np.exp(self._log_margins(level))
        return self._show_float(lower), self._show_float(upper)

    def log_interval(self, level: float = 0.95) -> tuple[FloatOrArray, FloatOrArray]:
        """Return the ends of the equal-tailed interval for the logarithm of the variance.

        They are `log` less the quantiles of its error for Gaussian white noise. With
        ``robust=True`` they are widened for the tails and volatility that the residuals show.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the intervals.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate(2000, rng=0)
        >>> lower, upper = wold.innovation_variance(x).log_interval(0.99)
        >>> lower < 0 < upper
        True
        """
        lower, upper = self._arrays.log + self._log_margins(level)
        return self._show_float(lower), self._show_float(upper)

    def _columns(self) -> dict[str, Any]:
        arrays = self._arrays
        return {
            "nobs": arrays.nobs,
            "value": arrays.value,
            "log": arrays.log,
            "variance": arrays.variance,
            "predictability": arrays.predictability,
        }

    def _log_margins(self, level: float) -> Floats:
        tail = (1 - arguments.probability("level", level)) / 2
        arrays, smoothing = self._arrays, self._settings.smoothing
        margins = np.zeros((2, len(self)))
        for n, rows in by_length(arrays.residual_count, arrays.status == Status.OK):
            if smoothing is None:
                law = log_variance_error(n, ends=self._settings.ends)
            else:
                law = lag_window_form.error_law(smoothing, n)
            margins[:, rows] = [[-law.isf(tail)], [-law.ppf(tail)]]
            if arrays.spread is not None and arrays.excess is not None:
                error = robust_error(law.var(), Spread(arrays.spread, arrays.excess).at(rows))
                margins[0, rows] = np.minimum(margins[0, rows], -error.ppf(1 - tail))
                margins[1, rows] = np.maximum(margins[1, rows], -error.ppf(tail))
        return margins


def innovation_variance(
    x: Any,
    *,
    prewhiten: bool | int = True,
    ends: bool = False,
    mean: Any = None,
    window: Literal["parzen", "bartlett"] | None = None,
    lags: int | None = None,
    robust: bool = False,
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
) -> InnovationVariance:
    """Estimate how small a one-step forecast error can be, without a model.

    By Kolmogorov's formula, the log of the innovation variance is the mean of the log spectrum.
    With I the periodogram at the ``(n - 1) // 2`` frequencies between 0 and 1/2::

        log = mean(log I) + Euler's constant

    Parameters
    ----------
    x : array_like, list of array_like, Series, frame or Panel
        One series or many; see `Panel`. NaN at either end is padding, and a gap is MISSING.
    prewhiten : bool or int, default True
        First filter each series by an autoregression and, if it has a season of any period, by a
        seasonal filter, both chosen from the data. That leaves the innovation variance as it is,
        and stops the leakage that inflates the estimate for a peaked spectrum. An integer asks
        for Burg's autoregression of that order and nothing else.
    ends : bool, default False
        Average over all n ordinates, with those at 0 and 1/2. This needs `mean`.
    mean : float or array_like, optional
        The known mean of all the series, or of each in their order. By default, the sample mean.
    window : {"parzen", "bartlett"}, optional
        Average the log of a lag-window spectrum instead, at frequencies a bandwidth apart. This
        is the weaker form: smoothing fills in troughs, which biases it upwards, and its intervals
        are approximate.
    lags : int, optional
        Where `window` reaches 0: at most half the length, and by default about ``2 sqrt(n)``.
    robust : bool, default False
        Widen the intervals for innovations with heavy tails or changing volatility. The estimate
        stays as it is.
    axis, workers, progress
        As for `fit_arima`.

    Returns
    -------
    InnovationVariance
        With `value`, `log`, `variance`, `predictability`, ``interval(level)`` and
        ``log_interval(level)``. Unless `robust`, the intervals come from the exact law for
        Gaussian white noise. A zero ordinate, as in a constant or exactly periodic series, gives
        CONSTANT and 0.

    Raises
    ------
    ValueError
        If `x` is one series and it has no result.

    Examples
    --------
    >>> import wold
    >>> x = wold.Arima(ar=[0.8], sigma2=4).simulate(100_000, rng=0)
    >>> best = wold.innovation_variance(x)
    >>> round(best.value, 1), round(best.predictability, 1)
    (4.0, 0.6)
    >>> lower, upper = best.interval(0.99)
    >>> lower < 4 < upper
    True
    """
    order = burg_order(prewhiten)
    ends = arguments.flag("ends", ends)
    robust = arguments.flag("robust", robust)
    smoothing = lag_window_form.read_smoothing(window, lags)
    if ends and smoothing:
        raise ValueError("the lag-window form has no end ordinates; leave out ends or window")
    if ends and mean is None:
        raise ValueError(
            "ends=True needs the known mean, as in mean=0: "
            "removing the sample mean makes the ordinate at frequency 0 vanish"
        )
    panel = as_panel(x, axis)
    fewest = max(fewest_values(order), smoothing.fewest_values if smoothing else 0)
    found = log_periodogram(
        panel,
        workers,
        progress,
        order=order,
        mean=None if mean is None else _read_mean(mean, panel),
        fewest=fewest,
        keep_ordinates=smoothing is not None,
        keep_residuals=robust,
    )

    if smoothing:
        log = lag_window_form.log_variance(smoothing, found, centred=mean is None)
    else:
        log = _with_ends(found) if ends else found.log_variance
    constant = log == -np.inf
    found.status[constant] = Status.CONSTANT
    value, log_value = in_own_units(log, found.scale)
    spread, excess = spread_of_residuals(panel, found) if robust else (None, None)
    arrays = InnovationArrays(
        status=found.status,
        nobs=found.n,
        value=value,
        log=log_value,
        variance=rescale(found.variance, found.scale),
        predictability=1 - np.exp(log) / np.where(constant, 1, found.variance),
        residual_count=found.residual_count,
        spread=spread,
        excess=excess,
    )
    settings = InnovationSettings(ends=ends, smoothing=smoothing)
    too_short = f"with these options it needs at least {fewest}"
    return InnovationVariance._finish(panel, arrays, settings, too_short)


def _read_mean(mean: Any, panel: Panel) -> Floats:
    means, count = arguments.finite_array("mean", mean), len(panel)
    if means.shape not in ((), (1,), (count,)):
        raise ValueError(
            f"mean must be a number, or one for each of the {count:,} series, "
            f"but has shape {means.shape}"
        )
    if panel.names and means.shape == (count,) and hasattr(mean, "keys"):  # a pandas Series
        names = set(panel.names)
        for name, label in zip(panel.names, mean.keys(), strict=True):
            if label != name and label in names:
                raise ValueError(
                    f"mean must be in the order of the series, but that of {reprlib.repr(label)} "
                    f"is paired with {reprlib.repr(name)}; reorder it, as in mean[x.columns]"
                )
    return np.full(count, means)


def _with_ends(found: LogPeriodogram) -> Floats:
    n = np.maximum(found.n, 1)
    zero = n * ROUNDING**2 * found.variance  # n variance bounds the largest ordinate

    def unbiased_log(ordinate: Floats) -> Floats:
        # An end ordinate is chi-squared on 1 degree of freedom, not on 2.
        with np.errstate(divide="ignore"):
            log: Floats = np.log(np.where(ordinate <= zero, 0, ordinate))
        return log + np.euler_gamma + math.log(2)

    interior = 2 * ((n - 1) // 2) * found.log_variance
    total = interior + unbiased_log(found.first) + np.where(n % 2, 0, unbiased_log(found.last))
    return np.asarray(total / n)
