"""`auto_forecast`."""

import numbers
import reprlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from wold._arima.horizon import SeriesEnds
from wold._arima.regressors import RegressorColumns, Regressors, for_panel, future_regressors
from wold._base import arguments, limits
from wold._base.errors import ArgumentError
from wold._base.status import Status, has_result, warn_user
from wold._base.types import Floats
from wold._forecasting import rowwise
from wold._forecasting.blocks import Block, blocks_of, work_through
from wold._forecasting.combination import Combination
from wold._forecasting.members import NAMES
from wold._forecasting.periods import LONGEST_HISTORY, NO_VALUE, as_tuple, periods_of, status_of
from wold._forecasting.pipeline import forecast_rows
from wold._forecasting.rare_events import without_chance_seasons
from wold._forecasting.result import CombinedArrays, CombinedForecast
from wold._panel import Panel, as_panel
from wold._panel.buffer import spans
from wold._panel.ragged import ranges
from wold._results.base import Labels

_UNKNOWN_FUTURE = "or future_exog has a missing value"


def auto_forecast(
    x: Any,
    steps: int,
    *,
    period: float | Sequence[float] | None = None,
    exog: Any = None,
    future_exog: Any = None,
    bounds: tuple[float | None, float | None] | None = None,
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
) -> CombinedForecast:
    """Forecast each series by a combination of ARIMA models, with nothing to choose.

    It finds the seasons, sets spikes aside, and fits several models to the series and to its
    logarithm. The forecast is the mean of the middle half of theirs, weighted by how each did from
    earlier origins. Its intervals allow for the errors of the coefficients and for how much the
    models disagree.

    Parameters
    ----------
    x : array_like, list of array_like, Series, frame or Panel
        One series or many; see `Panel`. NaN at either end is padding, and inside it is a gap.
    steps : int
        How many values to forecast after the last one of each series.
    period : float or list of float, optional
        The length of the season in steps, or of each, as in ``(7, 365.25)``; 1 is none. By default
        those that `find_periods` finds. A given period is used where the series is longer than it
        by a quarter, and by four values; in a series of mostly zeros, only if the rest follow it.
    exog, future_exog : array_like, frame or list, optional
        Regressors, with a row for each time step of `x` and for each step ahead; see `fit_arima`.
    bounds : (lower, upper), optional
        Limits for the forecasts, their intervals and their paths. None for either is no limit. By
        default a series that never goes below 0 has the lower limit 0.
    axis, workers, progress
        As for `fit_arima`.

    Returns
    -------
    CombinedForecast
        A `Forecast` that also has `periods`, `member_names` and `weights`.

    Raises
    ------
    ValueError
        If `x` is one series and it has no finite value, stamps that cannot be used, or a missing
        value in `future_exog`.

    Warns
    -----
    FitWarning
        Once, if any series has no result.
    UserWarning
        If `x` has infinities, which count as gaps, or `exog` lacks a value that is needed.

    Examples
    --------
    >>> import numpy as np, wold
    >>> noise = np.random.default_rng(0).normal(0, 1, 60)
    >>> sales = np.tile([100, 80, 90, 160], 15) + noise
    >>> forecast = wold.auto_forecast(sales, 4)
    >>> forecast.periods
    (4,)
    >>> forecast.mean.round(-1)
    array([100.,  80.,  90., 160.])
    """
    steps = arguments.integer("steps", steps, most=limits.UNSETTLED_STEPS)
    given_periods, given_bounds = read_periods(period), _read_bounds(bounds)
    panel = as_panel(x, axis)
    count, status, (first, end) = len(panel), status_of(panel), spans(panel)
    limits.require_room(f"steps={steps} for {count:,} series", 5 * count * steps)
    origin = np.where(end > first, end - 1, -1)
    past = for_panel(exog, panel)
    ends = SeriesEnds(status, origin, np.empty(0), panel._dating)
    columns = RegressorColumns(past.number, past.names)
    if future_exog is not None and not past.number:
        raise ValueError("future_exog was given without exog, the regressors of the past")
    future = future_regressors("future_exog", future_exog, ends, steps, panel.names, columns)

    if future is not None:
        unknown = ~np.isfinite(future.matrix[future.starts[:, None] + np.arange(steps)])
        status[unknown.any(axis=(1, 2)) & has_result(status)] = Status.NON_FINITE
    _warn_of_unusable_values(panel, past, future)

    if given_periods is None:
        periods = periods_of(panel, status, workers, False)[0]
    else:
        lengths = np.minimum(end - first, LONGEST_HISTORY)[:, None]
        repeated = np.clip(given_periods / 4, np.minimum(given_periods, 4), None)
        periods = np.where(lengths >= given_periods + repeated, given_periods, np.nan)
        periods = without_chance_seasons(panel, periods)
    kinds = np.unique(rowwise.zero_filled(periods), axis=0, return_inverse=True)[1].ravel()

    def job(block: Block) -> Combination:
        rows = block.rows(panel.values, panel.offsets)
        regressors = None
        if future is not None and steps:
            ahead = future.matrix[future.starts[block.positions, None] + np.arange(steps)]
            regressors = np.concatenate([block.rows(past.matrix, past.starts), ahead], axis=1)
        return forecast_rows(rows, as_tuple(periods[block.positions[0]]), max(steps, 1), regressors)

    whole = Combination.empty(count, max(steps, 1), len(NAMES))
    blocks = blocks_of(panel, has_result(status), kinds, LONGEST_HISTORY, steps)
    for block, combination in work_through(blocks, job, workers, progress):
        for array, part in zip(whole, combination, strict=True):
            array[block.positions] = part

    limit = _natural_bounds(panel) if given_bounds is None else np.tile(given_bounds, (count, 1))
    arrays = CombinedArrays.of(whole, steps, status, origin, limit, periods)
    details = {Status.TOO_SHORT: NO_VALUE, Status.NON_FINITE: _UNKNOWN_FUTURE}
    panel._report(arrays.status, details)
    return CombinedForecast._make(Labels.of(panel), arrays, None, panel._dating)


def read_periods(period: Any) -> Floats | None:
    """Return the periods above 1 in rising order, padded with NaN so that there is one at least."""
    if period is None:
        return None
    if isinstance(period, bool):
        raise TypeError(f"period must be a number or a list of numbers, but is {period}")
    periods = np.atleast_1d(arguments.finite_array("period", period))
    if periods.ndim != 1 or ((periods < 2) & (periods != 1)).any():
        raise ArgumentError(
            "period", f"must be 1 for no season, or else at least 2, but is {reprlib.repr(period)}"
        )
    periods = np.unique(periods[periods > 1])
    arguments.integer("the number of periods", len(periods), most=limits.SEASONS)
    return np.append(periods, np.nan)


def _read_bounds(bounds: Any) -> Floats | None:
    if bounds is None:
        return None
    is_pair = isinstance(bounds, (tuple, list, np.ndarray)) and len(bounds) == 2
    if not (is_pair and all(b is None or isinstance(b, numbers.Real) for b in bounds)):
        raise TypeError(
            "bounds must be (lower, upper), each a number or None, such as (0, 100), "
            f"but is {reprlib.repr(bounds)}"
        )
    lower = -np.inf if bounds[0] is None else float(bounds[0])
    upper = np.inf if bounds[1] is None else float(bounds[1])
    if not lower < upper:
        raise ArgumentError("bounds", f"must have lower below upper, but is {tuple(bounds)}")
    return np.array([lower, upper])


def _warn_of_unusable_values(panel: Panel, past: Regressors, future: Regressors | None) -> None:
    if infinite := np.count_nonzero(np.isinf(panel.values)):
        warn_user(f"x has infinite values ({infinite:,}), which were taken as gaps", UserWarning)
    if future is None:
        return
    lengths = np.diff(panel.offsets)
    unknown = ~np.isfinite(past.matrix[ranges(past.starts, lengths)]).all(axis=1)
    if count := np.count_nonzero(unknown & np.isfinite(panel.values)):
        warn_user(
            f"exog is missing or infinite beside some values of x ({count:,}); the regressor's "
            "mean stands in",
            UserWarning,
        )


def _natural_bounds(panel: Panel) -> Floats:
    """A series that has never been negative is taken to be unable to."""
    negative = np.concatenate([[0], np.cumsum((panel.values < 0) & np.isfinite(panel.values))])
    lower = np.where(np.diff(negative[panel.offsets]) > 0, -np.inf, 0.0)
    return np.column_stack([lower, np.full(len(panel), np.inf)])
