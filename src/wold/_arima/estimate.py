"""`fit_arima` and `auto_arima`."""

from collections.abc import Sequence
from enum import IntEnum
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wold._arima.boxcox import (
    Likelihood,
    choose_powers,
    read_powers,
    transformed,
    warn_of_lost_digits,
)
from wold._arima.fit import ArimaFit
from wold._arima.leakage import find_leaks
from wold._arima.model import UNKNOWN_START, Arima, other_non_finite_causes
from wold._arima.order import COLUMN, Orders, describe, free_lags, read_order
from wold._arima.records import FitArrays, FitSettings
from wold._arima.regressors import Regressors, for_panel
from wold._arima.seasons import (
    Period,
    check_seasons,
    for_each_season,
    is_list,
    period_of,
    periods_in,
    read_period,
    read_seasonal_differences,
    read_seasonal_order,
)
from wold._arima.start import copy_start
from wold._arima.states import empty_states
from wold._base import arguments, limits, threads
from wold._base.errors import Hint, HintedText
from wold._base.leakage import report_with_leakage
from wold._base.status import Details, FitWarning, Status, has_result, has_variation, warn_user
from wold._base.types import Codes, Floats
from wold._binding import core
from wold._panel import Panel, as_panel
from wold._panel.buffer import initial_status, series_of
from wold._results.base import Labels

CRITERIA = ("aicc", "aic", "bic")  # in the order of wold_criterion
CHOSEN = -1  # as d or D, this asks the C code to choose it


class MeanRule(IntEnum):
    """Whether a chosen model has a mean. The values are those of wold_mean_rule."""

    OPTIONAL = 0
    EXCLUDED = 1
    REQUIRED = 2


class Restrictions(NamedTuple):
    """Limits on the choice of a model that other libraries offer, for the adapters."""

    most_d: int = 2
    mean: MeanRule = MeanRule.OPTIONAL  # of a model with no difference
    drift: MeanRule = MeanRule.OPTIONAL  # of a model with one


def fit_arima(
    x: Any,
    order: Sequence[int | Sequence[int]],
    *,
    seasonal_order: Sequence[int] | Sequence[Sequence[int]] | None = None,
    include_mean: bool | None = None,
    exog: Any = None,
    boxcox: Literal["auto"] | ArrayLike | None = None,
    method: Literal["exact", "whittle"] = "exact",
    search: Literal["full", "quick", "thorough"] = "full",
    start: ArimaFit | Arima | None = None,
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
) -> ArimaFit:
    """Fit an ARIMA model to one series or many, by exact maximum likelihood.

    With s the period and ``w = (1 - B)^d (1 - B^s)^D (x - exog @ beta)``, the model is::

        (1 - ar[0] B - ...) (1 - sar[0] B^s - ...) (w - mean)
            = (1 + ma[0] B + ...) (1 + sma[0] B^s + ...) e,   var(e) = sigma2

    With several seasons, each has such a difference and two such factors, and all are multiplied.
    The estimates are stationary, and their MA roots lie on or outside the unit circle.

    Parameters
    ----------
    x : array_like, list of array_like, Series, frame or Panel
        One series or many; see `Panel`. NaN at either end is padding. Inside it is a gap, and the
        likelihood is that of what was observed.
    order : (p, d, q)
        p and q are orders, or lists of the lags to estimate, as in ``([1, 22], 0, 0)``.
    seasonal_order : (P, D, Q, period) or list of those, optional
        The multiplicative seasonal part, or one for each season, as in
        ``[(1, 0, 1, 24), (0, 1, 1, 168)]``. A list gives the fit's `sar`, `sma` and
        `seasonal_order` an axis of seasons, in the order given.
    include_mean : bool, optional
        Whether to estimate the mean of w, which is a drift when d = 1. By default, if nothing
        is differenced.
    exog : array_like, frame or list, optional
        Regressors, with a row for each time step of `x`: shape (n, k) for all series, or
        (series, n, k) or a list for one each. By default those of `Panel.from_long`.
    boxcox : float, array_like or "auto", optional
        Fit the model to ``(x**boxcox - 1) / boxcox``, or for 0 to ``log(x)``. Forecasts, fitted
        values and updates stay on the scale of `x`. "auto" takes for each series the power from 0
        to 1 that maximises the likelihood, and 1 for a series that is not positive. An array has
        a power for each series, or NaN to have it chosen.
    method : {"exact", "whittle"}
        With "whittle", ar and ma minimise the mean of periodogram / spectrum over the nonzero
        Fourier frequencies. The mean, `sigma2` and `loglik` are still the exact ones, given those.
        It takes no seasons, lists of lags, regressors or gaps, and warns if leakage from the ends
        of a series has biased its fit.
    search : {"full", "quick", "thorough"}
        Real likelihoods have several peaks. "full" runs a local search from several starts, and
        "quick" from one. "thorough" also fits every model with lower orders or no mean and starts
        from those, so it never ends below one of them. It needs ``method="exact"``.
    start : ArimaFit or Arima, optional
        An earlier fit, whose AR and MA coefficients become the one start of the search. It needs
        the same differences and no higher orders; lower ones are padded with zeros. Series are
        matched by name if both have names, and else by position; one model serves all. A series
        for which it has no model gets the search that `search` says. A thorough search takes it
        as one more start.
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
        Once, if any series has no result or did not converge. Also if a list of seasons has a lag
        that is longer than a series.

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
    settings = boxcox, method, search, start, axis, workers, progress
    return fit_orders(x, order, seasonal_order, include_mean, exog, *settings)


def fit_orders(
    x: Any,
    order: Sequence[int | Sequence[int]],
    seasonal_order: Sequence[int] | Sequence[Sequence[int]] | None,
    include_mean: bool | None,
    exog: Any,
    boxcox: Literal["auto"] | ArrayLike | None,
    method: str = "exact",
    search: str = "full",
    start: ArimaFit | Arima | None = None,
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
    *,
    drop_idle: bool = False,
) -> ArimaFit:
    """Do as `fit_arima`. With `drop_idle`, a regressor that adds nothing to a series is dropped."""
    p, _, q = order = read_order(order)
    seasonal_order = read_seasonal_order(seasonal_order)
    orders, period = Orders.of(order, seasonal_order), period_of(seasonal_order)
    lost = orders.multiplied_out()[1]
    include_mean = (
        lost == 0 if include_mean is None else arguments.flag("include_mean", include_mean)
    )
    whittle = arguments.choice("method", method, ("exact", "whittle")) == "whittle"
    search_name = arguments.choice("search", search, ("full", "quick", "thorough"))
    if whittle and search_name == "thorough":
        raise ValueError('search="thorough" compares exact likelihoods; use method="exact"')
    panel = as_panel(x, axis)
    regressors = for_panel(exog, panel)
    ar_free, ma_free = free_lags(p), free_lags(q)
    if whittle and (
        any(P + D + Q for P, D, Q, _ in orders.seasons)
        or regressors.number
        or ar_free is not None
        or ma_free is not None
    ):
        raise ValueError(
            'method="whittle" takes no seasons, lists of lags or regressors; use method="exact"'
        )

    powers = read_powers(boxcox, len(panel))
    if powers is not None:
        pilot = partial(
            _exact_loglik,
            orders=orders,
            include_mean=include_mean or lost == 0,
            regressors=regressors,
            workers=workers,
            ar_free=ar_free,
            ma_free=ma_free,
            drop_idle=drop_idle,
        )
        panel, powers = _transform(panel, powers, [(pilot, lost)])

    series, collinear_column = series_of(panel), np.zeros(len(panel), np.int32)
    arrays = _empty_fits(panel, series, orders, regressors.number, powers)
    arrays.has_mean.fill(include_mean)
    warm = None if start is None else copy_start(start, panel.names, order, orders.seasons, arrays)
    task = core.Fit(
        series,
        regressors.for_core,
        arrays,
        periods_in(period),
        collinear_column,
        quick=search_name == "quick",
        thorough=search_name == "thorough",
        whittle=whittle,
        ar_free=ar_free,
        ma_free=ma_free,
        warm=warm,
        drop_idle=drop_idle,
    )
    threads.run(task, workers, progress)

    leaked = None
    if whittle:
        leaked = find_leaks(
            panel, arrays, order[1], lambda some: _exact_loglik(some, orders, include_mean)
        )
    if np.count_nonzero(arrays.status) or leaked is not None:
        lags = sum(len(part) if isinstance(part, tuple) else part for part in (p, q))
        lags += sum(P + Q for P, _, Q, _ in orders.seasons)
        fewest = lags + lost + include_mean + regressors.number + 1
        model = describe(order, orders.seasons) + (" with a mean" if include_mean else "")
        details = {Status.TOO_SHORT: f"{model} needs at least {fewest}"}
        if whittle:
            details[Status.MISSING] = 'method="exact" takes gaps into account'
        _report(panel, arrays, regressors, collinear_column, details, leaked)
    if orders.seasons:
        _warn_of_unseen_lags(series, arrays, orders)
    settings = FitSettings(
        order=order,
        seasonal_order=seasonal_order,
        period=period,
        include_mean=include_mean,
        method=method,
        exog_names=regressors.names,
    )
    return ArimaFit._make(Labels.of(panel), arrays, settings, panel._dating)


def auto_arima(
    x: Any,
    *,
    period: int | Sequence[int] = 1,
    exog: Any = None,
    boxcox: Literal["auto"] | ArrayLike | None = None,
    criterion: Literal["aicc", "aic", "bic"] = "aicc",
    d: int | None = None,
    D: int | Sequence[int | None] | None = None,
    max_p: int = 5,
    max_q: int = 5,
    max_P: int | Sequence[int] = 2,
    max_Q: int | Sequence[int] = 2,
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
) -> ArimaFit:
    """Choose and fit an ARIMA model for each series.

    D is 1 if the season is strong, and among several seasons for one at most. d is how often the
    KPSS test rejects a constant level, up to twice. A stepwise search then picks the orders, and
    whether there is a mean or a drift, by `criterion` on the exact likelihood. It passes over
    models with a root within 0.1% of the unit circle. A series that is not differenced keeps its
    mean unless it lies around 0 or has died out there.

    A regressor that adds nothing to a constant and those before it, or that the differences remove,
    is dropped for that series; see `ArimaFit.exog_dropped`.

    Parameters
    ----------
    x, exog, boxcox, axis, workers, progress
        As for `fit_arima`.
    period : int or list of int, default 1
        The length of a season, or of each, as in ``(24, 168)``; 1 is none. A list gives the fit's
        `sar`, `sma` and `seasonal_order` an axis of seasons, in the order given.
    criterion : {"aicc", "aic", "bic"}
        What to minimise.
    d, D : int, optional
        How often to difference, if that is not to be chosen.
    max_p, max_q, max_P, max_Q : int
        The highest orders to try. With several seasons, each of `D`, `max_P` and `max_Q` is one
        number for all or a list with one for each. A None in `D` leaves that one to be chosen.

    Returns
    -------
    ArimaFit
        For a batch, `order` has a row for each series, and coefficients are padded with zeros up to
        the highest order chosen.

    Warns
    -----
    FitWarning
        Once, if any series has no result or did not converge. Also if a series has fewer than two
        cycles of a period, unless D is given as 1 or more.

    Examples
    --------
    >>> import wold
    >>> x = wold.Arima(ar=[0.6], d=1).simulate(2000, rng=0)
    >>> wold.auto_arima(x, criterion="bic").order
    (1, 1, 0)
    """
    bounds = d, D, max_p, max_q, max_P, max_Q
    return choose_orders(
        x, Restrictions(), period, exog, boxcox, criterion, *bounds, axis, workers, progress
    )


def choose_orders(
    x: Any,
    restrictions: Restrictions,
    period: int | Sequence[int],
    exog: Any,
    boxcox: Literal["auto"] | ArrayLike | None,
    criterion: str,
    d: int | None,
    D: int | Sequence[int | None] | None,
    max_p: int,
    max_q: int,
    max_P: int | Sequence[int],
    max_Q: int | Sequence[int],
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
) -> ArimaFit:
    """Do as `auto_arima`, within the restrictions."""
    criterion_code = CRITERIA.index(arguments.choice("criterion", criterion, CRITERIA))
    p = arguments.integer("max_p", max_p, most=limits.AUTOMATIC_ORDER)
    q = arguments.integer("max_q", max_q, most=limits.AUTOMATIC_ORDER)
    most_d = 2 if d is None else arguments.integer("d", d, most=limits.DIFFERENCES)
    period = read_period(period)
    periods, each_D = periods_in(period), read_seasonal_differences(D, period, optional=True)
    seasons = zip(
        _read_highest("max_P", max_P, period),
        [int(length > 1) if n is None else n for n, length in zip(each_D, periods, strict=True)],
        _read_highest("max_Q", max_Q, period),
        periods,
        strict=True,
    )
    highest = Orders(p, most_d, q, tuple(seasons))
    check_seasons(highest.seasons)
    panel = as_panel(x, axis)
    regressors = for_panel(exog, panel)
    powers = read_powers(boxcox, len(panel))
    if powers is not None:
        panel, powers = _transform(panel, powers, general_pilots(periods, regressors, workers))

    series, collinear_column = series_of(panel), np.zeros(len(panel), np.int32)
    arrays = _empty_fits(panel, series, highest, regressors.number, powers)
    if d is None:
        arrays.orders[:, COLUMN.d] = CHOSEN
    for s, length in enumerate(periods):
        if each_D[s] is None and length > 1:
            arrays.orders[:, COLUMN.D][:, s] = CHOSEN
    task = core.Fit(
        series,
        regressors.for_core,
        arrays,
        periods,
        collinear_column,
        criterion=criterion_code,
        restrictions=restrictions,
    )
    threads.run(task, workers, progress)

    arrays.orders[~has_result(arrays.status)] = 0
    arrays = _without_unused_lags(arrays, periods)
    lost = 0 if d is None else most_d
    lost += sum(length * (n or 0) for n, length in zip(each_D, periods, strict=True))
    too_short = f"the smallest model needs at least {lost + regressors.number + 1}"
    _report(panel, arrays, regressors, collinear_column, {Status.TOO_SHORT: too_short})
    to_judge = [length for length, n in zip(periods, each_D, strict=True) if not n]
    _warn_of_few_cycles(series, arrays, max(to_judge, default=1))
    settings = FitSettings(
        order=None,
        seasonal_order=None,
        period=period,
        include_mean=None,
        method="exact",
        exog_names=regressors.names,
    )
    return ArimaFit._make(Labels.of(panel), arrays, settings, panel._dating)


def _read_highest(name: str, value: Any, period: Period) -> list[int]:
    """Return max_P or max_Q for each season."""
    given = value if is_list(value) else [value]
    checked = [arguments.integer(name, n, most=limits.AUTOMATIC_ORDER) for n in given]
    each = for_each_season(name, checked if is_list(value) else checked[0], period)
    return [n if length > 1 else 0 for n, length in zip(each, periods_in(period), strict=True)]


def _transform(
    panel: Panel, powers: Floats, pilots: list[tuple[Likelihood, int]]
) -> tuple[Panel, Floats]:
    """Return the transformed series and their powers, once those that are NaN are chosen."""
    powers = choose_powers(panel, powers, pilots)
    warn_of_lost_digits(panel, powers)
    return transformed(panel, powers), powers


def general_pilots(
    periods: Sequence[int], regressors: Regressors, workers: int
) -> list[tuple[Likelihood, int]]:
    """Return models that suit most series, by which to choose a power before the orders.

    The second is for series that are too short for the season, or have idle regressors.
    """
    seasons = tuple((0, 1, 1, period) for period in sorted(set(periods) - {1})[:1])
    pilots = (Orders(1, 1, 1, seasons), regressors), (Orders(1, 1, 1), None)
    return [
        (
            partial(_exact_loglik, orders=one, include_mean=True, regressors=own, workers=workers),
            one.multiplied_out()[1],
        )
        for one, own in pilots
    ]


def _empty_fits(
    panel: Panel, series: core.Series, orders: Orders, regressors: int, powers: Floats | None = None
) -> FitArrays:
    """Allocate the arrays that `core.Fit` fills, for models up to these orders."""
    count, seasons = len(panel), len(orders.seasons)
    P, Q = orders.seasonal_widths()
    limits.require_room("the covariances of the regressors' coefficients", count * regressors**2)
    return FitArrays(
        status=initial_status(panel),
        orders=orders.for_each(count),
        ar=np.zeros((count, orders.p)),
        ma=np.zeros((count, orders.q)),
        sar=np.zeros((count, seasons, P)),
        sma=np.zeros((count, seasons, Q)),
        mean=np.zeros(count),
        beta=np.zeros((count, regressors)),
        sigma=np.zeros(count),
        has_mean=np.zeros(count, np.int32),
        loglik=np.zeros(count),
        nobs=np.zeros(count, np.int64),
        sample_sum=np.zeros(count),
        fingerprint=np.zeros(count, np.uint64),
        regression_stderr=np.zeros((count, 1 + regressors)),
        regression_correlations=np.zeros((count, 1 + regressors, 1 + regressors)),
        state=empty_states(orders, series, count),
        origin=np.array([-1], np.int64).repeat(count),  # quicker than np.full for one series
        boxcox=powers,
    )


def _without_unused_lags(arrays: FitArrays, periods: Sequence[int]) -> FitArrays:
    """Cut each factor's coefficients to the highest order that any series has."""
    highest = Orders.highest_in(arrays.orders, periods)
    P, Q = highest.seasonal_widths()
    return arrays.replace(
        ar=arrays.ar[:, : highest.p].copy(),
        ma=arrays.ma[:, : highest.q].copy(),
        sar=arrays.sar[:, :, :P].copy(),
        sma=arrays.sma[:, :, :Q].copy(),
    )


def _warn_of_unseen_lags(series: core.Series, arrays: FitArrays, orders: Orders) -> None:
    """Warn if no two differenced values of a series are as far apart as a seasonal lag."""
    lag, period = max(((n * max(P, Q), n) for P, _, Q, n in orders.seasons), default=(0, 1))
    if not (arrays.nobs <= lag).any():
        return
    fewest = orders.multiplied_out()[1] + lag + 1
    if which := _which_are_shorter(series, arrays, fewest):
        warn_user(
            f"{which} too short for the season {period}, whose lag {lag} needs {fewest:,} values, "
            "so its coefficient is arbitrary; lower that season's P and Q",
            FitWarning,
        )


def _exact_loglik(
    panel: Panel,
    orders: Orders,
    include_mean: bool,
    regressors: Regressors | None = None,
    workers: int = 1,
    **options: Any,
) -> Floats:
    """Return the log-likelihoods of quick exact fits."""
    series, collinear_column = series_of(panel), np.zeros(len(panel), np.int32)
    arrays = _empty_fits(panel, series, orders, regressors.number if regressors else 0)
    arrays.has_mean.fill(include_mean)
    periods = tuple(season[3] for season in orders.seasons)
    exog = regressors.for_core if regressors else None
    task = core.Fit(series, exog, arrays, periods, collinear_column, quick=True, **options)
    threads.run(task, workers)
    arrays.erase_failures()
    return arrays.loglik


def _warn_of_few_cycles(series: core.Series, arrays: FitArrays, period: int) -> None:
    """Warn if a series is too short for `auto_arima` to judge its season of this period."""
    fewest = 2 * period
    if period == 1 or not (arrays.nobs < fewest).any():
        return
    if which := _which_are_shorter(series, arrays, fewest):
        warn_user(
            f"{which} too short for the period {period}, which needs two cycles, or {fewest:,} "
            "values; the season is left out unless the values that do repeat leave no doubt of it",
            FitWarning,
        )


def _which_are_shorter(series: core.Series, arrays: FitArrays, fewest: int) -> str:
    """Return a sentence's subject and verb for the series that vary and are shorter, or ""."""
    first, end = np.empty((2, len(arrays.nobs)), np.int64)
    series.trim(first, end)
    count = np.count_nonzero((end - first < fewest) & has_variation(arrays.status))
    if not count:
        return ""
    return "the series is" if len(first) == 1 else f"{count:,} of {len(first):,} series are"


def _report(
    panel: Panel,
    arrays: FitArrays,
    regressors: Regressors,
    collinear_column: Codes,
    given_details: Details,
    leaked: NDArray[np.bool_] | None = None,
) -> None:
    """Erase the numbers of the series that have no result, and tell the user why."""
    arrays.erase_failures()
    status = arrays.status
    details: dict[Status, str | HintedText] = {Status.MISSING: UNKNOWN_START, **given_details}
    details |= other_non_finite_causes(regressors.number > 0, arrays.boxcox is not None)
    mean_length = panel.values.size / max(len(panel), 1)
    if len(panel) > mean_length > 1 and (status == Status.TOO_SHORT).all():
        needed = details.get(Status.TOO_SHORT, "")
        details[Status.TOO_SHORT] = HintedText(f"{needed} (", Hint.MAYBE_TRANSPOSED, ")")
    collinear = status == Status.COLLINEAR
    if collinear.any():
        regressor = regressors.describe(collinear_column[collinear.argmax()])
        details[Status.COLLINEAR] = (
            f"{regressor} adds nothing to the mean and the regressors before it, or differencing "
            "removes it"
        )
        if regressors.shared and not has_result(status).any():
            raise ValueError(f"COLLINEAR: {details[Status.COLLINEAR]}; leave it out")
    if leaked is None:
        panel._report(status, details)
    else:
        report_with_leakage(
            status,
            leaked,
            'use method="exact"',
            single=panel._single,
            names=panel.names,
            details=details,
            explain_time=panel._explain_time,
        )
