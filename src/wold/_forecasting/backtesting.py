"""`backtest`."""

import inspect
import reprlib
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from scipy.special import ndtri

from wold._arima import Forecast
from wold._base import arguments, limits, threads
from wold._base.progress import counting
from wold._base.status import (
    FitWarning,
    Status,
    has_result,
    holding_warnings,
    outcome_of,
    warn_user,
)
from wold._base.types import Codes, Integers
from wold._forecasting.auto import auto_forecast, read_periods
from wold._forecasting.backtest_result import Backtest, BacktestArrays, BacktestSettings
from wold._forecasting.heads import heads
from wold._forecasting.periods import status_of
from wold._forecasting.scores import Bands, root_mean_square, score
from wold._forecasting.whole_periods import whole_periods
from wold._forecasting.yardsticks import known_lengths, least_errors, seasonal_naive
from wold._panel import Panel, as_panel
from wold._panel.buffer import spans
from wold._results.base import Labels, require_same_names

Forecaster = Callable[..., Any]


def backtest(
    x: Any,
    steps: int,
    forecaster: Forecaster = auto_forecast,
    *,
    windows: int = 5,
    stride: int | None = None,
    period: float | Sequence[float] | None = None,
    level: float = 0.95,
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
) -> Backtest:
    """Forecast from earlier origins, refitting at each, and score the forecasts on what came next.

    The scores stand beside those of the seasonal naive forecast, and beside the least error that
    any linear forecaster can expect.

    Parameters
    ----------
    x : array_like, list of array_like, Series, frame or Panel
        One series or many; see `Panel`. The last window ends at each series' last value.
    steps : int
        How many values each window has.
    forecaster : callable, default `auto_forecast`
        ``forecaster(history, steps)`` returns a `Forecast`, or an array of point forecasts shaped
        (series, steps). `history` is a `Panel`, a batch even for one series, with a copy of the
        values up to the origin and nothing of those after it. If `x` has regressors from
        `Panel.from_long`, a forecaster with an argument `future_exog` gets those of the window.
    windows : int, default 5
        How many origins to use.
    stride : int, optional
        The distance between them; by default `steps`.
    period : float or list of float, optional
        The seasons, which `auto_forecast` is given too; 1 is none. The shortest, rounded, is that
        of the naive forecast and of the scaled measures. By default `find_periods` finds that one,
        and `auto_forecast` finds its own in each history.
    level : float, default 0.95
        The coverage of the intervals.
    axis, workers, progress
        As for `fit_arima`. Of the forecasters, only `auto_forecast` is given `workers`.

    Returns
    -------
    Backtest
        With `forecasts` and `actual`, and for each series `mae`, `rmse`, `mase`, `smape`,
        `coverage`, `msis`, `naive_mase` and `least_rmse`.

    Raises
    ------
    ValueError
        If `x` is one series and no window has a forecast.

    Warns
    -----
    FitWarning
        If any series has no forecast in some windows, or in all.

    Examples
    --------
    >>> import wold
    >>> x = wold.Arima(ar=[0.8], mean=20).simulate(500, rng=0)
    >>> result = wold.backtest(x, 6, windows=20)
    >>> result.forecasts.shape, result.mase < result.naive_mase
    ((20, 6), True)
    >>> def by_ar1(history, steps):
    ...     return wold.fit_arima(history, (1, 0, 0)).forecast(steps)
    >>> round(wold.backtest(x, 6, by_ar1, windows=20).coverage, 1)
    0.9
    """
    steps = arguments.integer("steps", steps, 1, limits.STEPS)
    windows = arguments.integer("windows", windows, 1, limits.STEPS)
    stride = steps if stride is None else arguments.integer("stride", stride, 1, limits.STEPS)
    level, given_periods = arguments.probability("level", level), read_periods(period)
    threads.count_threads(workers)
    forecaster = _with_settings(forecaster, period, workers)
    panel = as_panel(x, axis)
    count, status, starts = len(panel), status_of(panel), panel.offsets[:-1]
    shape = count, windows, steps
    limits.require_room(f"windows={windows} of steps={steps}", 12 * count * windows * steps)
    values = np.where(np.isfinite(panel.values), panel.values, np.nan)
    cuts = spans(panel)[1][:, None] - steps - stride * np.arange(windows)[::-1]
    lengths = np.maximum(cuts, 0) * has_result(status)[:, None]

    ours, naive = Bands(*np.full((3, *shape), np.nan)), Bands(*np.full((3, *shape), np.nan))
    outcomes = np.full((count, windows), Status.TOO_SHORT, np.int32)
    scale, z = np.full((count, windows), np.nan), -ndtri((1 - level) / 2)
    season = whole_periods(panel, status, given_periods, workers)[:, 0]
    with holding_warnings() as held, counting(count, 0, progress) as advance:
        for k in np.flatnonzero(lengths.any(axis=0)).tolist():
            into = Bands(*(array[:, k] for array in ours))
            _forecast_window(forecaster, panel, lengths[:, k], level, into, outcomes[:, k])
            mean, stderr, scale[:, k] = seasonal_naive(values, starts, lengths[:, k], season, steps)
            for array, side in zip(naive, (0, -z, z), strict=True):
                array[:, k] = mean + side * stderr if side else mean
            advance(count * (k + 1) // windows - count * k // windows)

    positions = cuts[:, :, None] + np.arange(steps)
    actual = np.full(shape, np.nan)
    actual[positions >= 0] = values[(starts[:, None, None] + positions)[positions >= 0]]
    scored = np.where(np.isnan(ours.mean), np.nan, actual)
    yardstick = score(naive, scored, scale, level)
    least = least_errors(values, panel.offsets, steps, workers)[:, None]
    done = has_result(outcomes).sum(axis=1)
    status = np.where(has_result(status) & (done == 0), outcomes[:, -1], status)
    _report(panel, status, done, windows, steps, held)
    arrays = BacktestArrays(
        status=status,
        origin=cuts - 1,
        forecasts=ours.mean,
        lower=ours.lower,
        upper=ours.upper,
        actual=actual,
        windows=done,
        period=season,
        **score(ours, scored, scale, level)._asdict(),
        naive_mase=yardstick.mase,
        naive_coverage=yardstick.coverage,
        naive_msis=yardstick.msis,
        least_rmse=root_mean_square(np.where(np.isnan(scored), np.nan, least)),
    )
    return Backtest._make(Labels.of(panel), arrays, BacktestSettings(level=level), panel._dating)


def _with_settings(forecaster: Forecaster, period: Any, workers: int) -> Forecaster:
    """Give `auto_forecast`, or a partial of it, the settings that it does not have already."""
    if not callable(forecaster):
        raise TypeError(
            "forecaster must be a function of (history, steps), such as wold.auto_forecast, "
            f"but is {reprlib.repr(forecaster)}"
        )
    own = partial(forecaster)  # which flattens a partial
    if own.func is not auto_forecast:
        return forecaster
    return partial(own, **({"period": period, "workers": workers} | own.keywords))


def _forecast_window(
    forecaster: Forecaster,
    panel: Panel,
    lengths: Integers,
    level: float,
    into: Bands,
    status: Codes,
) -> None:
    """Forecast what follows the first `lengths` values of each series, and fill in the results.

    A history that ends in a gap is forecast from its last value, and so further ahead.
    """
    steps, starts, exog = into.mean.shape[1], panel.offsets[:-1], panel._contents.exog
    known = known_lengths(panel.values, starts, lengths)
    for gap in np.unique((lengths - known)[known > 0]).tolist():
        series = np.flatnonzero((lengths - known == gap) & (known > 0))
        history, options = heads(panel, series, known[series]), {}
        if exog is not None and _takes_future_exog(forecaster):
            rows = (starts + known)[series, None] + np.arange(gap + steps)
            # Where there is no value to score, a regressor may be missing too.
            unneeded = np.isnan(panel.values[rows, None]) & ~np.isfinite(exog[rows])
            options["future_exog"] = np.where(unneeded, 0, exog[rows])
        answer = forecaster(history, gap + steps, **options)
        bands, codes = _read_answer(answer, history, gap + steps, level)
        status[series] = codes
        for array, part in zip(into, bands, strict=True):
            array[series] = np.where(has_result(codes)[:, None], part[:, gap:], np.nan)


def _takes_future_exog(forecaster: Forecaster) -> bool:
    try:
        return "future_exog" in inspect.signature(forecaster).parameters
    except (TypeError, ValueError):
        return False


def _read_answer(answer: Any, history: Panel, steps: int, level: float) -> tuple[Bands, Codes]:
    """Return what a forecaster gave, with a row and a status for each series."""
    shape = len(history), steps
    if isinstance(answer, Forecast):
        mean, status = answer._arrays.mean, answer._arrays.status
    else:
        try:
            mean = np.atleast_2d(answer)
        except ValueError:
            mean = np.array(None)
        if mean.dtype.kind not in "iuf":
            raise TypeError(
                "forecaster must return a Forecast or an array of numbers, but returned "
                f"{reprlib.repr(answer)}"
            )
        status = np.where(np.isfinite(mean).all(axis=1), Status.OK, Status.NON_FINITE)
    if mean.shape != shape:
        raise ValueError(
            f"forecaster must return {steps} steps for each of the {len(history)} series of its "
            f"history, but returned the shape {mean.shape}"
        )
    if not isinstance(answer, Forecast):
        return Bands(mean, *np.full((2, *shape), np.nan)), status
    require_same_names(history.names, answer.names, "the history and the forecaster's result")
    return Bands(mean, *np.reshape(answer.interval(level), (2, *shape))), status


def _report(
    panel: Panel, status: Codes, done: Integers, windows: int, steps: int, held: list[Warning]
) -> None:
    too_short = f"it needs {steps:,} for a window, and enough before them for the forecaster"
    panel._report(status, {Status.TOO_SHORT: too_short})
    if (fewer := np.flatnonzero((done > 0) & (done < windows))).size:
        first = repr(panel.names[fewer[0]]) if panel.names else f"position {fewer[0]}"
        which = f"{fewer.size:,} of {len(panel):,} series (first: {first}) have"
        warn_user(
            f"{'the series has' if len(panel) == 1 else which} forecasts for as few as "
            f"{done[fewer].min()} of the {windows} windows, and the scores are of those; "
            "a series may be too short for the earlier origins",
            FitWarning,
        )
    # The statuses of single windows are told above. Another warning is much the same for each.
    others = [one for one in held if not (isinstance(one, FitWarning) and outcome_of(one))]
    if others:
        warn_user(f"in the forecaster: {others[0]}", type(others[0]))
