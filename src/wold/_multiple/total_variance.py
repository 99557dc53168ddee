"""The total prediction variance, without a model."""

import math
from typing import Any

import numpy as np

from wold._base import arguments
from wold._base.status import FitWarning, warn_user
from wold._base.types import Floats
from wold._multiple.joint import JointResult, quiet_exp
from wold._multiple.patterns import without_patterns
from wold._multiple.prewhitening import Whitened, prewhitened, unfiltered
from wold._multiple.series import (
    LEAST_SHARE,
    Multiple,
    moments_of,
    read_multiple,
    require_length,
    transform,
)
from wold._results import tables
from wold._results.records import Record

_ORDINATES_PER_SERIES = 4  # the variance is then about 15% above the least possible
_SPARE_ORDINATES = 2  # in a block, since a pattern can take out one altogether


def total_prediction_variance(
    x: Any, *, block: int | None = None, prewhiten: bool = True, axis: int = -1
) -> "TotalPredictionVariance":
    """Estimate the determinant of the one-step prediction errors' covariance, without a model.

    Its logarithm is the mean over frequency of ``log det F``, with F the spectral matrix. One
    periodogram matrix is singular, so F is estimated by the mean of M neighbours. Each log det
    is then freed of its bias, ``sum(digamma(M - i) for i in range(q)) - q log M``.

    Parameters
    ----------
    x : array_like, frame or Panel
        q series of one length, with no gaps.
    block : int, optional
        The least M, which must be at least q; by default 4 q, or all the ordinates if they are
        fewer. Longer blocks give less variance, and more bias where the spectrum is steep.
    prewhiten : bool, default True
        First subtract any fixed seasonal patterns, sinusoids and lines, and filter by
        autoregressions, joint or for each series, that AIC chooses. That flattens the spectrum and
        leaves the total prediction variance as it is. Without it, any steep spectrum gives too
        high an estimate.
    axis : int, default -1
        The axis of a 2-D array along which time runs.

    Returns
    -------
    TotalPredictionVariance

    Warns
    -----
    FitWarning
        If one block takes all the values, so that there are none to spare for prewhitening.

    Examples
    --------
    >>> import numpy as np, wold
    >>> e = np.random.default_rng(0).standard_normal((2, 4001)) * [[1], [2]]
    >>> x = e[:, 1:] + 0.5 * e[::-1, :-1]
    >>> lower, upper = wold.total_prediction_variance(x).interval(0.95)
    >>> lower < 1 * 4 < upper
    True
    """
    from scipy.special import polygamma  # noqa: PLC0415 (loads on first use)

    series = read_multiple(x, axis)
    q = len(series.values)
    least = q if block is None else arguments.integer("block", block, least=q)
    require_length(series, 2 * least + 1, f"a block of {least:,} periodogram ordinates")
    moments = moments_of(series, 0)
    whitened = unfiltered(series._replace(values=moments.standardise(series.values)))
    kept = 1.0  # the share of the degrees of freedom that patterns leave
    if arguments.flag("prewhiten", prewhiten):
        whitened, kept = _flattened(whitened.series, least)
    series, unit = whitened.series, moments_of(whitened.series, 0).unit

    count = (series.values.shape[1] - 1) // 2  # the frequencies 0 and 1/2 follow another law
    ordinates = transform(series)[1 : count + 1] / unit
    if block is None:
        least = _ORDINATES_PER_SERIES * q
    elif kept < 1:
        least += _SPARE_ORDINATES
    blocks = max(count // math.ceil(least / kept), 1)
    size, longer = divmod(count, blocks)
    bias = whitened.bias(size)
    log = 2 * float(np.log([moments.unit, unit]).sum()) + bias
    variance, third = bias / count, 0.0  # what the filters fit by chance varies as a chi-square
    cut = longer * (size + 1)
    for m, part in (size + 1, ordinates[:cut]), (size, ordinates[cut:]):
        # The squared pivots of a block's sum are independent gamma variables of these shapes.
        shapes, weight, many = kept * m - np.arange(q), m / count, len(part) // m
        if many:
            triangles = np.linalg.qr(part.reshape(many, m, q), mode="r")
            pivots = np.abs(triangles).diagonal(axis1=1, axis2=2)
            _require_power(series, pivots)
            log += weight * float((2 * np.log(pivots) - polygamma(0, shapes)).sum())
            variance += many * weight**2 * float(polygamma(1, shapes).sum())
            third += many * weight**3 * float(polygamma(2, shapes).sum())
    estimate = LogVarianceEstimate(log=log, variance=variance, third_cumulant=third)
    return TotalPredictionVariance._of(series.labels, q, estimate)


class LogVarianceEstimate(Record):
    """The estimate of log V, and the second and third cumulants of its error."""

    log: float
    variance: float
    third_cumulant: float


class TotalPredictionVariance(JointResult[LogVarianceEstimate]):
    """A model-free estimate of V, the determinant of the innovations' covariance matrix."""

    @property
    def value(self) -> float:
        """The estimate of V, ``exp(log)``."""
        return quiet_exp(self.log)

    @property
    def log(self) -> float:
        """The estimate of log V, which is unbiased for Gaussian white noise."""
        return float(self._settings.log)

    @property
    def log_stderr(self) -> float:
        """The standard error of `log` for Gaussian series."""
        return math.sqrt(self._settings.variance)

    def interval(self, level: float = 0.95) -> tuple[float, float]:
        """Return a confidence interval for V, from the gamma law with `log`'s three cumulants.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the intervals.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> total = wold.total_prediction_variance(x)
        >>> lower, upper = total.interval(0.99)
        >>> lower < 1 < upper
        True
        """
        from scipy.special import gammainccinv, gammaincinv  # noqa: PLC0415 (loads on first use)

        tail = (1 - arguments.probability("level", level)) / 2
        variance = self._settings.variance
        scale = -self._settings.third_cumulant / (2 * variance)
        shape = variance / scale**2
        lower, upper = (
            quiet_exp(self.log + scale * (float(quantile(shape, tail)) - shape))
            for quantile in (gammaincinv, gammainccinv)
        )
        return lower, upper

    def to_frame(self, level: float = 0.95, *, backend: str | None = None) -> Any:
        """Return one row: value, log, log_stderr, lower and upper.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the intervals.
        backend : {"pandas", "polars", "pyarrow"}, optional
            The library of the frame; by default the input's, or any installed.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> total = wold.total_prediction_variance(x)
        >>> total.to_frame().shape
        (1, 5)
        """
        return tables.to_frame(self._columns(level), backend, self._labels.backend)

    def summary(self, level: float = 0.95) -> str:
        """Return the row of `to_frame` as a text table.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the intervals.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> total = wold.total_prediction_variance(x)
        >>> print(total.summary())
        Total prediction variance of 2 series, 95% interval
        ...
        """
        columns = self._columns(level)
        title = f"Total prediction variance of {len(self):,} series, {100 * level:g}% interval"
        return tables.first_rows(title, columns, 1)

    def __repr__(self) -> str:
        return (
            f"TotalPredictionVariance({len(self):,} series, value={self.value:.5g}, "
            f"log={self.log:.5g}, log_stderr={self.log_stderr:.3g})"
        )

    def _columns(self, level: float) -> dict[str, Any]:
        lower, upper = self.interval(level)
        row = {name: [getattr(self, name)] for name in ("value", "log", "log_stderr")}
        return row | {"lower": [lower], "upper": [upper]}


def _flattened(series: Multiple, block: int) -> tuple[Whitened, float]:
    """Prewhiten standardised series, leaving enough for one block. Also return the share kept."""
    n = series.values.shape[1]
    if n == 2 * block + 1:
        warn_user(
            f"the series are not prewhitened, because a block of {block:,} ordinates takes all "
            f"{n:,} values. The estimate is too high unless they are nearly white noise; use "
            "fewer series or a smaller block",
            FitWarning,
        )
        return unfiltered(series), 1.0
    needed = 2 * (block + _SPARE_ORDINATES) + 1
    values, lost = without_patterns(series.values, min(n // 2, (n - needed) * 2 // 3))
    if lost:
        _require_power(series, values.std(axis=1)[None] ** 2)
    kept = 1 - lost / n
    fewest = math.ceil(needed / kept) if lost else 2 * block + 1
    return prewhitened(series._replace(values=values), fewest, adjusted=lost > 0), kept


def _require_power(series: Multiple, pivots: Floats) -> None:
    least = pivots.min(axis=0)
    if not least.min() > LEAST_SHARE:
        raise ValueError(
            f"{series.call(int(least.argmin()))} has no power of its own in a band of frequencies: "
            "it is deterministic, or collinear with the others there"
        )
