"""`acovf`, `acf` and `pacf`."""

from typing import Any

import numpy as np

from wold._base import arguments, limits
from wold._base.status import Status
from wold._base.types import Floats
from wold._panel import Panel, as_panel
from wold._panel.buffer import spans
from wold._second_order.gaps import Gaps
from wold._second_order.products import Products, durbin, lag_products


def acovf(
    x: Any,
    nlags: int,
    *,
    adjusted: bool = False,
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
) -> Floats:
    """Estimate the autocovariances at lags 0 to `nlags`.

    ::

        acovf[k] = sum((x[t] - mean) * (x[t + k] - mean)) / n

    With gaps, the sum over the pairs that exist is scaled up for those that do not. If that
    leaves a sequence that is not positive semi-definite, as it can when `nlags` is large, the
    scaling fades with the lag until it is.

    Parameters
    ----------
    x : array_like, list of array_like, Series, frame or Panel
        One series or many; see `Panel`. NaN at either end is padding, and inside is a gap.
    nlags : int
        The highest lag. A series needs more values than this, or it is TOO_SHORT.
    adjusted : bool, default False
        Divide by the number of pairs, which is n - k without gaps. That is less biased, but need
        not be positive semi-definite.
    axis, workers, progress
        As for `fit_arima`.

    Returns
    -------
    ndarray, shape (nlags + 1,) or (series, nlags + 1)
        In a batch, a series with no result has NaN, and one `FitWarning` says why.

    Examples
    --------
    >>> import wold
    >>> wold.acovf([1, 2, 3, 4], 2)
    array([ 1.25  ,  0.3125, -0.375 ])
    """
    panel = as_panel(x, axis)
    found, gaps = products_up_to(panel, nlags, limits.LAGS, workers, progress, adjusted)
    if gaps and not adjusted:
        found.sums[gaps.rows] = gaps.definite_sums(workers)
    covariances, scale = found.sums, found.scale[:, None]
    with np.errstate(over="ignore", under="ignore"):
        covariances *= scale / found.observed[:, None]
        covariances *= scale
    if np.count_nonzero(overflowed := np.isinf(covariances)):
        found.reject(overflowed.sum(axis=1) > 0, Status.NON_FINITE)
    panel._report(found.status, too_short(nlags))
    return covariances[0] if panel._single else covariances


def acf(
    x: Any,
    nlags: int,
    *,
    adjusted: bool = False,
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
) -> Floats:
    """Estimate the autocorrelations, ``acovf[k] / acovf[0]``, at lags 0 to `nlags`.

    The arguments and the result's shape are those of `acovf`, but the units of `x` cannot make
    this overflow. A constant series has no autocorrelations: it gives NaN and a `FitWarning`.

    With gaps, each lag is corrected in full, and stays within -1 and 1; the sequence need not be
    positive semi-definite, as that of `acovf` is. A lag with no pair gives 0.

    Examples
    --------
    >>> import wold
    >>> wold.acf([1, 2, 3, 4], 2)
    array([ 1.  ,  0.25, -0.3 ])
    """
    panel = as_panel(x, axis)
    found, gaps = products_up_to(panel, nlags, limits.LAGS, workers, progress, adjusted)
    if gaps and not adjusted:
        found.sums[gaps.rows] = gaps.restored_sums()
    panel._report(found.status, too_short(nlags), undefined="the acf")
    correlations = found.correlations()
    return correlations[0] if panel._single else correlations


def pacf(x: Any, nlags: int, *, axis: int = -1, workers: int = 1, progress: bool = False) -> Floats:
    """Estimate the partial autocorrelations at lags 0 to `nlags`.

    ``pacf[k]`` is the last coefficient of the Yule-Walker autoregression of order k, and
    ``pacf[0]`` is 1. They come from `acovf` with ``adjusted=False``, which keeps them within
    -1 and 1. With gaps, the early lags come from `acovf` with fewer lags, which is less biased.
    The arguments, the result's shape and constant series are as for `acf`.

    Examples
    --------
    >>> import wold
    >>> x = wold.Arima(ar=[0.3, 0.4]).simulate(100_000, rng=0)
    >>> abs(wold.pacf(x, 3)).round(1)
    array([1. , 0.5, 0.4, 0. ])
    """
    panel = as_panel(x, axis)
    found, gaps = products_up_to(panel, nlags, limits.RECURSION, workers, progress)
    panel._report(found.status, too_short(nlags), undefined="the pacf")
    partial = durbin(found.correlations(), workers).pacf
    if gaps:
        partial[gaps.rows] = gaps.pacf(gaps.restored_sums(), workers)
    return partial[0] if panel._single else partial


def products_up_to(
    panel: Panel, nlags: int, most: int, workers: int, progress: bool, adjusted: bool = False
) -> tuple[Products, Gaps | None]:
    """Check a user's arguments, and reject the series that do not reach the last lag."""
    nlags = arguments.integer("nlags", nlags, most=most)
    adjusted = arguments.flag("adjusted", adjusted)
    # A mistaken nlags is refused before any memory is allocated for it.
    if panel._single and nlags >= panel.values.size:
        lone = lag_products(panel, 0, workers)
        lone.reject(lone.observed <= nlags, Status.TOO_SHORT)
        panel._report(lone.status, too_short(nlags))
    found = lag_products(panel, nlags, workers, progress)
    short = found.observed <= nlags
    if np.count_nonzero(short):
        first, end = spans(panel)
        found.reject(short if adjusted else end - first <= nlags, Status.TOO_SHORT)
    gaps = Gaps.of(panel, found)
    if adjusted:
        observed = found.observed[:, None]
        pairs = observed - np.arange(nlags + 1.0)
        if gaps:
            pairs[gaps.rows] = gaps.pairs
        found.sums[:] *= observed / np.maximum(pairs, 1)
    return found, gaps


def too_short(nlags: int) -> dict[Status, str]:
    return {Status.TOO_SHORT: f"nlags={nlags} needs at least {nlags + 1}"}
