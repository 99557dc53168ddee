"""`white_noise_test`."""

import itertools
from typing import Any, Literal

import numpy as np

from wold._base import arguments, limits, threads
from wold._base.status import Status
from wold._base.types import Integers
from wold._binding import core
from wold._panel import Panel, as_panel
from wold._panel.buffer import initial_status, series_of, spans
from wold._panel.lengths import by_length
from wold._predictability.log_periodogram import ROUNDING, log_periodogram, log_ratio_of_squares
from wold._predictability.panels import cut
from wold._predictability.results import TestArrays, TestResult, TestSettings
from wold._results.field_types import IntOrArray, MaybeNone
from wold._second_order.products import Products, lag_products
from wold.distributions import davis_jones, split_sample
from wold.distributions._fisher import fisher_sf
from wold.distributions._segments import DEFAULT_RATIO, NEEDS, Split, read_split

_OPTIONS = {
    "davis-jones": (),
    "split-sample": ("gap", "ratio"),
    "ljung-box": ("lags", "model_df"),
    "box-pierce": ("lags", "model_df"),
    "von-neumann": (),
    "fisher": (),
}
_DEFAULTS = {"lags": None, "model_df": 0, "gap": 0, "ratio": DEFAULT_RATIO}
_MOST_DEFAULT_DF = 10


class WhiteNoiseTest(TestResult):
    """A test of white noise. A small `pvalue` says that the series can be predicted."""

    @property
    def df(self) -> IntOrArray | MaybeNone:
        """The degrees of freedom of Ljung-Box or Box-Pierce; None for the other methods.

        One int per series.
        """
        df = self._arrays.df
        return None if df is None else self._show_int(df)


def white_noise_test(
    x: Any,
    method: Literal[
        "davis-jones", "split-sample", "ljung-box", "box-pierce", "von-neumann", "fisher"
    ] = "davis-jones",
    *,
    lags: int | None = None,
    model_df: int = 0,
    gap: int = 0,
    ratio: float = DEFAULT_RATIO,
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
) -> WhiteNoiseTest:
    """Test whether each series is white noise about an unknown mean.

    With I the periodogram between the frequencies 0 and 1/2, and r the autocorrelations::

        davis-jones    log(mean(I)) - mean(log I)                        rejects when large
        split-sample   mean(log I) of a first part - log(variance) of
                       the rest, each less its bias                      small
        ljung-box      n (n + 2) sum(r[k]^2 / (n - k)),  k = 1..lags     large
        box-pierce     n sum(r[k]^2)                                     large
        von-neumann    mean(diff(x)^2) / mean((x - mean(x))^2)           far from 2
        fisher         max(I) / sum(I)                                   large

    Parameters
    ----------
    x : array_like, list of array_like, Series, frame or Panel
        One series or many; see `Panel`. NaN at either end is padding, and a gap is MISSING,
        except that Ljung-Box and Box-Pierce use the pairs that exist.
    method : {"davis-jones", "split-sample", "ljung-box", "box-pierce", "von-neumann", "fisher"}
        The first two and the last have exact p-values for Gaussian noise of any length. Fisher's
        is the test for one periodicity at an unknown frequency.
    lags : int, optional
        For Ljung-Box and Box-Pierce: the highest lag. By default ``model_df + min(10, n // 5)``.
    model_df : int, default 0
        For the same two, when `x` holds residuals: how many AR and MA coefficients were fitted.
        The degrees of freedom are ``lags - model_df``, less any lags at which gaps leave no pair.
    gap : int, default 0
        For the split sample: how many values to leave out between the two parts.
    ratio : float, default 1.6
        For the split sample: the length of the first part over that of the second.
    axis, workers, progress
        As for `fit_arima`.

    Returns
    -------
    WhiteNoiseTest
        With `statistic` and `pvalue`. A constant series cannot be tested: it has status CONSTANT,
        NaN for both, and a `FitWarning`. In the first two methods any other zero ordinate has that
        status too, with an infinite statistic and a p-value of 0. If only the split sample's
        second part is constant, the status is the same and the p-value is 1.

    Raises
    ------
    ValueError
        If `x` is one series and it has no result, or an option belongs to another method.

    Examples
    --------
    >>> import wold
    >>> x = wold.Arima(ar=[0.6]).simulate(1000, rng=0)
    >>> wold.white_noise_test(x).pvalue < 1e-6
    True
    >>> residuals = wold.fit_arima(x, (1, 0, 0)).residuals(x)
    >>> test = wold.white_noise_test(residuals, "ljung-box", lags=12, model_df=1)
    >>> test.df, test.pvalue > 0.05
    (11, True)
    """
    arguments.choice("method", method, tuple(_OPTIONS))
    model_df = arguments.integer("model_df", model_df, most=limits.LAGS)
    lags = None if lags is None else arguments.integer("lags", lags, 1, limits.LAGS)
    split = read_split(gap, ratio)
    for name, value in {"lags": lags, "model_df": model_df, **split._asdict()}.items():
        if name not in _OPTIONS[method] and value != _DEFAULTS[name]:
            takers = " or ".join(repr(other) for other in _OPTIONS if name in _OPTIONS[other])
            raise ValueError(f"{name}={value} is for method={takers}, but method is {method!r}")
    if lags is not None and lags <= model_df:
        raise ValueError(f"lags must exceed model_df={model_df}, but is {lags}")
    panel = as_panel(x, axis)

    if method == "davis-jones":
        arrays, needs = _davis_jones(panel, workers, progress)
    elif method == "split-sample":
        arrays, needs = _split_sample(panel, split, workers, progress)
    elif method == "fisher":
        arrays, needs = _fisher(panel, workers, progress)
    elif method == "von-neumann":
        arrays, needs = _von_neumann(panel, workers, progress)
    else:
        arrays, needs = _portmanteau(
            panel, method == "ljung-box", lags, model_df, workers, progress
        )
    too_short = f"{method} needs at least {needs}"
    return WhiteNoiseTest._finish(panel, arrays, TestSettings(method=method), too_short)


def _davis_jones(panel: Panel, workers: int, progress: bool) -> tuple[TestArrays, int | str]:
    fewest = 5  # for two ordinates to compare
    found = log_periodogram(panel, workers, progress, fewest=fewest)
    with np.errstate(divide="ignore", invalid="ignore"):
        statistic = np.maximum(np.log(found.mean_ordinate) - found.mean_log, 0)
    pvalue = np.zeros(len(panel))
    for n, rows in by_length(found.n, found.status == Status.OK):
        pvalue[rows] = davis_jones(n).sf(statistic[rows])
    zero = found.status == Status.CONSTANT
    constant = zero & (np.maximum(found.mean_ordinate, found.last) <= ROUNDING**2)
    statistic[zero] = np.inf
    statistic[constant] = pvalue[constant] = np.nan
    return TestArrays(status=found.status, nobs=found.n, statistic=statistic, pvalue=pvalue), fewest


def _fisher(panel: Panel, workers: int, progress: bool) -> tuple[TestArrays, int | str]:
    fewest = 5  # for two ordinates to compare
    found = log_periodogram(panel, workers, progress, fewest=fewest)
    status, m = found.status, (found.n - 1) // 2
    # A zero ordinate does no harm here, unless all are zero.
    varies = found.mean_ordinate > ROUNDING**2 * np.maximum(found.last, 1)
    status[varies] = Status.OK
    statistic, pvalue = np.full((2, len(panel)), np.nan)
    statistic[varies] = np.minimum(found.largest[varies] / (m * found.mean_ordinate)[varies], 1)
    pvalue[varies] = fisher_sf(statistic[varies], m[varies])
    alternating = ~varies & (found.last > ROUNDING**2 * found.n)
    statistic[alternating], pvalue[alternating] = 1, 0
    return TestArrays(status=status, nobs=found.n, statistic=statistic, pvalue=pvalue), fewest


def _split_sample(
    panel: Panel, split: Split, workers: int, progress: bool
) -> tuple[TestArrays, int | str]:
    from scipy.special import digamma  # noqa: PLC0415 (loads on first use)

    whole, begin, n = _products_without_gaps(panel, 0, workers, False)
    n_spectrum, n_variance, too_short = split.lengths(n)
    whole.reject(too_short, Status.TOO_SHORT)
    status = whole.status
    constant = status == Status.CONSTANT
    first = log_periodogram(cut(panel, begin, n_spectrum), workers, progress)
    second = lag_products(cut(panel, begin + n - n_variance, n_variance), 0, workers)

    # The variance is the sum of squares / (2 shape), and the mean of a log gamma is the digamma.
    shape = (n_variance - 1) / 2
    with np.errstate(divide="ignore", invalid="ignore"):
        statistic = first.log_variance - np.log(second.sums[:, 0] / 2) + digamma(shape)
        statistic += log_ratio_of_squares(first.scale, second.scale)
    statistic[first.status == Status.CONSTANT] = -np.inf
    status[(status == Status.OK) & np.isinf(statistic)] = Status.CONSTANT
    pvalue = np.where(statistic > 0, 1.0, 0.0)
    for _, rows in by_length(n, status == Status.OK):
        law = split_sample(int(n_spectrum[rows[0]]), int(n_variance[rows[0]]))
        pvalue[rows] = law.cdf(statistic[rows])
    statistic[constant] = pvalue[constant] = np.nan
    return TestArrays(status=status, nobs=n, statistic=statistic, pvalue=pvalue), NEEDS


def _portmanteau(
    panel: Panel, weighted: bool, lags: int | None, model_df: int, workers: int, progress: bool
) -> tuple[TestArrays, int | str]:
    from scipy.special import chdtrc  # noqa: PLC0415 (loads on first use)

    status, statistic = initial_status(panel), np.full(len(panel), np.nan)
    counts = np.zeros((2, len(panel)), np.int64)
    task = core.Portmanteau(
        status, series_of(panel), weighted, lags or 0, model_df, statistic, counts
    )
    threads.run(task, workers, progress)
    nobs, df = counts
    pvalue = chdtrc(df, statistic)
    arrays = TestArrays(status=status, nobs=nobs, statistic=statistic, pvalue=pvalue, df=df)
    if lags is not None:
        return arrays, lags + 1
    lengths = itertools.count(model_df + 2)
    return arrays, next(n for n in lengths if n > model_df + min(n // 5, _MOST_DEFAULT_DF))


def _von_neumann(panel: Panel, workers: int, progress: bool) -> tuple[TestArrays, int | str]:
    from scipy.special import betainc  # noqa: PLC0415 (loads on first use)

    fewest = 3
    found, begin, n = _products_without_gaps(panel, 1, workers, progress)
    found.reject(n < fewest, Status.TOO_SHORT)
    ok = found.status == Status.OK
    length, scale, products = n[ok].astype(float), found.scale[ok], found.sums[ok]
    start = (panel.offsets[:-1] + begin)[ok]
    ends = panel.values[np.stack([start, start + n[ok] - 1])] / scale - found.mean[ok] / scale
    # The sum of squared differences is 2 (1 - serial) times the sum of squares.
    serial = (products[:, 1] + (ends**2).sum(axis=0) / 2) / products[:, 0]

    # A symmetric beta law with the exact range and variance of `serial`.
    bound = np.cos(np.pi / length)
    shape = (bound**2 * (length**2 - 1) / (length - 2) - 1) / 2
    tail = betainc(shape, shape, np.maximum(1 - np.abs(serial) / bound, 0) / 2)
    statistic, pvalue = np.full((2, len(panel)), np.nan)
    statistic[ok] = 2 * (1 - np.clip(serial, -bound, bound)) * length / (length - 1)
    pvalue[ok] = np.minimum(2 * tail, 1)
    return TestArrays(status=found.status, nobs=n, statistic=statistic, pvalue=pvalue), fewest


def _products_without_gaps(
    panel: Panel, nlags: int, workers: int, progress: bool
) -> tuple[Products, Integers, Integers]:
    """Return the moments, with MISSING for a gap, and each series' first position and length."""
    found = lag_products(panel, nlags, workers, progress)
    begin, end = spans(panel)
    n = end - begin
    found.reject(found.observed < n, Status.MISSING)
    return found, begin, n
