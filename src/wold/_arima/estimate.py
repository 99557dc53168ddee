"""`fit_arima` and `auto_arima`."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np

from wold._arima.fit import ArimaFit
from wold._arima.model import BAD_REGRESSOR, UNKNOWN_START
from wold._arima.order import (
    describe,
    free_lags,
    highest,
    read_order,
    read_period,
    read_seasonal_order,
)
from wold._arima.regressors import Regressors, for_panel
from wold._arima.rows import ORDER_COLUMNS, empty_fits, erase_failures
from wold._base import arguments, limits, threads
from wold._base.errors import Hint, HintedText
from wold._base.status import Details, Status
from wold._base.types import Codes
from wold._binding import core
from wold._panel import Panel, as_panel
from wold._panel.buffer import series_of
from wold._results.result import Labels

_CRITERIA = ("aicc", "aic", "bic")  # in the order of wold_criterion


def fit_arima(
    x: Any,
    order: Sequence[int | Sequence[int]],
    *,
    seasonal_order: Sequence[int] | None = None,
    include_mean: bool | None = None,
    exog: Any = None,
    method: Literal["exact", "whittle"] = "exact",
    search: Literal["full", "quick"] = "full",
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
) -> ArimaFit:
    """Fit an ARIMA model to one series or many, by exact maximum likelihood.

    With s the period and ``w = (1 - B)^d (1 - B^s)^D (x - exog @ beta)``, the model is::

        (1 - ar[0] B - ...) (1 - sar[0] B^s - ...) (w - mean)
            = (1 + ma[0] B + ...) (1 + sma[0] B^s + ...) e,   var(e) = sigma2

    The estimates are stationary, and their MA roots lie on or outside the unit circle.

    Parameters
    ----------
    x : array_like, list of array_like, Series, frame or Panel
        One series or many; see `Panel`. NaN at either end is padding. Inside it is a gap, and the
        likelihood is that of what was observed.
    order : (p, d, q)
        p and q are orders, or lists of the lags to estimate, as in ``([1, 22], 0, 0)``.
    seasonal_order : (P, D, Q, period), optional
        The multiplicative seasonal part.
    include_mean : bool, optional
        Whether to estimate the mean of w, which is a drift when d = 1. By default, if d + D = 0.
    exog : array_like, frame or list, optional
        Regressors, with a row for each time step of `x`: shape (n, k) for all series, or
        (series, n, k) or a list for one each. By default those of `Panel.from_long`.
    method : {"exact", "whittle"}
        With "whittle", ar and ma minimise the mean of periodogram / spectrum over the nonzero
        Fourier frequencies. The mean, `sigma2` and `loglik` are still the exact ones, given those.
        It takes no seasons, lists of lags, regressors or gaps.
    search : {"full", "quick"}
        Real likelihoods have several peaks. "full" climbs from several starts, "quick" from one.
    axis : int, default -1
        The axis of a 2-D array along which time runs.
    workers : int, default 1
        Threads to use; -1 is every core. The results do not depend on it.
    progress : bool, default False
        Show a progress bar on standard error.

    Returns
    -------
    ArimaFit
        For a batch, a series with no result has NaN for its numbers, and `status` says why.

    Raises
    ------
    ValueError
        If `x` is one series and it has no result.

    Warns
    -----
    FitWarning
        Once, if any series has no result or did not converge.

    Examples
    --------
    >>> import wold
    >>> x = wold.Arima(ar=[0.8], ma=[0.4], mean=10).simulate(100_000, rng=0)
    >>> fit = wold.fit_arima(x, (1, 0, 1))
    >>> fit.param_names
    ('ar1', 'ma1', 'mean')
    >>> fit.params.round(1)
    array([ 0.8,  0.4, 10. ])
    >>> print(fit.status)
    OK
    """
    p, d, q = order = read_order(order)
    seasonal_order = read_seasonal_order(seasonal_order)
    P, D, Q, period = seasonal_order or (0, 0, 0, 1)
    include_mean = (
        d + D == 0 if include_mean is None else arguments.flag("include_mean", include_mean)
    )
    whittle = arguments.choice("method", method, ("exact", "whittle")) == "whittle"
    quick = arguments.choice("search", search, ("full", "quick")) == "quick"
    panel = as_panel(x, axis)
    regressors = for_panel(exog, panel)
    ar_free, ma_free = free_lags(p), free_lags(q)
    if whittle and (P + D + Q + regressors.number or ar_free is not None or ma_free is not None):
        raise ValueError(
            'method="whittle" takes no seasons, lists of lags or regressors; use method="exact"'
        )

    series, culprit = series_of(panel), np.zeros(len(panel), np.int32)
    rows = empty_fits(
        panel, series, (highest(p), d, highest(q), P, D, Q), period, regressors.number
    )
    rows["has_mean"].fill(include_mean)
    task = core.Fit(
        series,
        regressors.for_core,
        rows,
        period,
        culprit,
        quick=quick,
        whittle=whittle,
        ar_free=ar_free,
        ma_free=ma_free,
    )
    threads.run(task, workers, progress)

    if np.count_nonzero(rows["status"]):
        lags = sum(len(part) if isinstance(part, tuple) else part for part in (p, q, P, Q))
        fewest = lags + d + period * D + include_mean + regressors.number + 1
        model = describe([p, d, q, P, D, Q], period) + (" with a mean" if include_mean else "")
        details = {Status.TOO_SHORT: f"{model} needs at least {fewest}"}
        if whittle:
            details[Status.MISSING] = 'method="exact" takes gaps into account'
        _report(panel, rows, regressors, culprit, details)
    return ArimaFit._make_dated(
        Labels.of(panel),
        rows,
        panel._dating,
        order=order,
        seasonal_order=seasonal_order,
        period=period,
        include_mean=include_mean,
        method=method,
        exog_names=regressors.names,
    )


def auto_arima(
    x: Any,
    *,
    period: int = 1,
    exog: Any = None,
    criterion: Literal["aicc", "aic", "bic"] = "aicc",
    d: int | None = None,
    D: int | None = None,
    max_p: int = 5,
    max_q: int = 5,
    max_P: int = 2,
    max_Q: int = 2,
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
) -> ArimaFit:
    """Choose and fit an ARIMA model for each series.

    D is 1 if the season is strong, and d is how often the KPSS test rejects a constant level, up to
    twice. A stepwise search then picks the orders, and whether there is a mean or a drift, by
    `criterion` on the exact likelihood. It passes over models with a root within 0.1% of the unit
    circle.

    Parameters
    ----------
    x, exog, axis, workers, progress
        As for `fit_arima`.
    period : int, default 1
        The length of a season; 1 is none.
    criterion : {"aicc", "aic", "bic"}
        What to minimise.
    d, D : int, optional
        How often to difference, if that is not to be chosen.
    max_p, max_q, max_P, max_Q : int
        The highest orders to try.

    Returns
    -------
    ArimaFit
        For a batch, `order` has a row for each series, and coefficients are padded with zeros up to
        the highest order chosen.

    Examples
    --------
    >>> import wold
    >>> x = wold.Arima(ar=[0.6], d=1).simulate(2000, rng=0)
    >>> wold.auto_arima(x, criterion="bic").order
    (1, 1, 0)
    """
    which = _CRITERIA.index(arguments.choice("criterion", criterion, _CRITERIA))
    given = {"max_p": max_p, "max_q": max_q, "max_P": max_P, "max_Q": max_Q}
    p, q, P, Q = (
        arguments.integer(name, n, most=limits.AUTOMATIC_ORDER) for name, n in given.items()
    )
    most_d = 2 if d is None else arguments.integer("d", d, most=limits.DIFFERENCES)
    period = read_period(period, 0, 0, 0)
    most_D = (
        int(period > 1)
        if D is None
        else arguments.integer("D", D, most=limits.SEASONAL_DIFFERENCES)
    )
    if most_D and period == 1:
        raise ValueError(f"D={most_D} takes seasonal differences, so it needs period=, such as 12")
    P, Q = (P, Q) if period > 1 else (0, 0)
    read_period(period, P, most_D, Q)
    panel = as_panel(x, axis)
    regressors = for_panel(exog, panel)

    series, culprit = series_of(panel), np.zeros(len(panel), np.int32)
    rows = empty_fits(panel, series, (p, most_d, q, P, most_D, Q), period, regressors.number)
    orders = rows["orders"]
    orders[:, 1], orders[:, 4] = -1 if d is None else most_d, -1 if D is None else most_D
    task = core.Fit(series, regressors.for_core, rows, period, culprit, criterion=which)
    threads.run(task, workers, progress)

    orders[rows["status"] >= Status.TOO_SHORT] = 0
    for name, column in ORDER_COLUMNS.items():
        rows[name] = rows[name][:, : orders[:, column].max(initial=0)].copy()
    lost = (0 if d is None else most_d) + (0 if D is None else period * most_D)
    too_short = f"the smallest model needs at least {lost + regressors.number + 1}"
    _report(panel, rows, regressors, culprit, {Status.TOO_SHORT: too_short})
    return ArimaFit._make_dated(
        Labels.of(panel),
        rows,
        panel._dating,
        order=None,
        seasonal_order=None,
        period=period,
        include_mean=None,
        method="exact",
        exog_names=regressors.names,
    )


def _report(
    panel: Panel,
    rows: dict[str, Any],
    regressors: Regressors,
    culprit: Codes,
    given_details: Details,
) -> None:
    erase_failures(rows)
    status = rows["status"]
    details: dict[Status, str | HintedText] = {Status.MISSING: UNKNOWN_START, **given_details}
    if regressors.number:
        details[Status.NON_FINITE] = BAD_REGRESSOR
    if (status == Status.TOO_SHORT).all() and len(panel) > panel.values.size / max(
        len(panel), 1
    ) > 1:
        needed = details.get(Status.TOO_SHORT, "")
        details[Status.TOO_SHORT] = HintedText(f"{needed} (", Hint.MAYBE_TRANSPOSED, ")")
    collinear = status == Status.COLLINEAR
    if collinear.any():
        details[Status.COLLINEAR] = (
            f"{regressors.describe(culprit[collinear.argmax()])} adds nothing to the mean and the "
            "regressors before it, or differencing removes it"
        )
        if regressors.shared and (status >= Status.TOO_SHORT).all():
            raise ValueError(f"COLLINEAR: {details[Status.COLLINEAR]}; leave it out")
    panel._report(status, details)
