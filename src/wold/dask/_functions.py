"""The public functions."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from datetime import timedelta
from typing import Any, Literal

import dask.array as da
import dask.dataframe as dd

from wold._base import arguments, limits
from wold._forecasting import auto
from wold._panel.time.resampling import Resampling
from wold.dask._array import map_array
from wold.dask._jobs import (
    Backtests,
    CombinedForecasts,
    Fits,
    Forecasts,
    Job,
    with_start_for_blocks,
)
from wold.dask._long import Roles, map_long


def fit_arima(
    x: da.Array | dd.DataFrame,
    order: Sequence[int | Sequence[int]],
    *,
    id: Hashable | list[Hashable] | None = None,
    time: Hashable | None = None,
    value: Hashable | None = None,
    exog: Any = None,
    every: str | int | timedelta | None = None,
    aggregate: Literal["sum", "mean", "last"] | None = None,
    absent: Literal["gap", "zero"] = "gap",
    axis: int = -1,
    **options: Any,
) -> dd.DataFrame:
    """Fit an ARIMA model to each series, lazily.

    Parameters
    ----------
    x : dask.array.Array or dask.dataframe.DataFrame
        An array of series by time, in any chunks. Or a frame with a row for each observation, in
        any order and any partitions.
    order : (p, d, q)
        As for `wold.fit_arima`.
    id, time, value : column names
        For a frame, as for `wold.Panel.from_long`. Without `time`, each series keeps the order of
        its rows, partition after partition.
    exog : list of column names, or array_like, optional
        Regressors. For a frame, its columns. For an array, a NumPy or Dask array of shape (n, k)
        for all series, or (series, n, k).
    every, aggregate, absent
        For a frame, as for `wold.Panel.from_long`. Zeros run to the last stamp of the whole frame.
    axis : int, default -1
        The axis of an array along which time runs.
    **options
        `seasonal_order`, `include_mean`, `method`, `search`, `start` and `workers`, as for
        `wold.fit_arima`. A batch in `start` is matched with an array by position, and with a frame
        by name.

    Returns
    -------
    dask.dataframe.DataFrame
        A row for each series, with the columns of `wold.ArimaFit.to_frame`. "series" holds its id,
        or its position in the array. Several id columns take its place.

    Examples
    --------
    >>> import dask.array as da
    >>> import wold.dask
    >>> x = da.from_array(wold.Arima(ar=[0.6]).simulate((4, 5000), rng=0), chunks=(2, 1000))
    >>> fits = wold.dask.fit_arima(x, (1, 0, 0))
    >>> fits.ar1.compute().round(1).tolist()
    [0.6, 0.6, 0.6, 0.6]
    """
    if order is None:
        raise TypeError("order must be (p, d, q), but is None; auto_arima chooses one")
    rules = Resampling.checked(every, aggregate, absent)
    return _map(Fits(order, options), x, id, time, value, exog, None, rules, axis)


def auto_arima(
    x: da.Array | dd.DataFrame,
    *,
    id: Hashable | list[Hashable] | None = None,
    time: Hashable | None = None,
    value: Hashable | None = None,
    exog: Any = None,
    every: str | int | timedelta | None = None,
    aggregate: Literal["sum", "mean", "last"] | None = None,
    absent: Literal["gap", "zero"] = "gap",
    axis: int = -1,
    **options: Any,
) -> dd.DataFrame:
    """Choose and fit an ARIMA model for each series, lazily.

    Parameters
    ----------
    x, id, time, value, exog, every, aggregate, absent, axis
        As for `wold.dask.fit_arima`.
    **options
        `period`, `criterion`, `d`, `D`, `max_p`, `max_q`, `max_P`, `max_Q` and `workers`, as for
        `wold.auto_arima`.

    Returns
    -------
    dask.dataframe.DataFrame
        A row for each series, with the columns of `wold.ArimaFit.to_frame`. Every lag up to the
        highest allowed has a column, with 0 where a series' model lacks it.

    Examples
    --------
    >>> import dask.array as da
    >>> import wold.dask
    >>> x = da.from_array(wold.Arima(ar=[0.6], d=1).simulate((1, 2000), rng=0))
    >>> wold.dask.auto_arima(x, criterion="bic")[["series", "p", "d", "q"]].compute()
       series  p  d  q
    0       0  1  1  0
    """
    rules = Resampling.checked(every, aggregate, absent)
    return _map(Fits(None, options), x, id, time, value, exog, None, rules, axis)


def forecast(
    x: da.Array | dd.DataFrame,
    steps: int,
    order: Sequence[int | Sequence[int]] | None = None,
    *,
    level: float = 0.95,
    id: Hashable | list[Hashable] | None = None,
    time: Hashable | None = None,
    value: Hashable | None = None,
    exog: Any = None,
    future_exog: Any = None,
    every: str | int | timedelta | None = None,
    aggregate: Literal["sum", "mean", "last"] | None = None,
    absent: Literal["gap", "zero"] = "gap",
    axis: int = -1,
    **options: Any,
) -> dd.DataFrame:
    """Fit a model to each series and forecast from it, lazily and in one pass.

    Parameters
    ----------
    x, id, time, value, exog, every, aggregate, absent, axis
        As for `wold.dask.fit_arima`.
    steps : int
        How many values to forecast past each series' last.
    order : (p, d, q), optional
        By default `wold.auto_arima` chooses one for each series.
    level : float, default 0.95
        The coverage of the intervals.
    future_exog : frame or array_like, optional
        The regressors of the steps ahead. For a frame `x`, a Dask or pandas frame with the columns
        `id`, `time` and `exog`. For an array, shaped like `exog` with a row for each step.
    **options
        Those of `wold.dask.fit_arima`, or without `order` those of `wold.dask.auto_arima`.

    Returns
    -------
    dask.dataframe.DataFrame
        A row for each series and step, with the columns of `wold.Forecast.to_frame`.

    Examples
    --------
    >>> import dask.dataframe as dd
    >>> import wold.dask
    >>> rows = {"shop": list("abababab"), "sold": [1, 9, 2, 7, 5, 8, 7, 6]}
    >>> frame = dd.from_dict(rows, npartitions=2)
    >>> table = wold.dask.forecast(frame, 1, (0, 1, 0), include_mean=True, id="shop", value="sold")
    >>> table.compute().set_index("series")["mean"].sort_index().to_dict()
    {'a': 9.0, 'b': 5.0}
    """
    steps, level = (
        arguments.integer("steps", steps, most=limits.STEPS),
        arguments.probability("level", level),
    )
    job = Forecasts(order, options, steps, level)
    rules = Resampling.checked(every, aggregate, absent)
    return _map(job, x, id, time, value, exog, future_exog, rules, axis)


def auto_forecast(
    x: da.Array | dd.DataFrame,
    steps: int,
    *,
    level: float = 0.95,
    id: Hashable | list[Hashable] | None = None,
    time: Hashable | None = None,
    value: Hashable | None = None,
    exog: Any = None,
    future_exog: Any = None,
    every: str | int | timedelta | None = None,
    aggregate: Literal["sum", "mean", "last"] | None = None,
    absent: Literal["gap", "zero"] = "gap",
    axis: int = -1,
    **options: Any,
) -> dd.DataFrame:
    """Forecast each series by a combination of ARIMA models, lazily.

    Parameters
    ----------
    x, steps, level, id, time, value, exog, future_exog, every, aggregate, absent, axis
        As for `wold.dask.forecast`.
    **options
        `period`, `bounds` and `workers`, as for `wold.auto_forecast`.

    Returns
    -------
    dask.dataframe.DataFrame
        A row for each series and step, with the columns of `wold.Forecast.to_frame`.

    Examples
    --------
    >>> import dask.array as da
    >>> import numpy as np, wold.dask
    >>> sales = np.tile([100, 80, 90, 160], 15) + np.random.default_rng(0).normal(0, 1, 60)
    >>> wold.dask.auto_forecast(da.from_array(sales), 4)["mean"].compute().round(-1).tolist()
    [100.0, 80.0, 90.0, 160.0]
    """
    steps = arguments.integer("steps", steps, most=limits.UNSETTLED_STEPS)
    job = CombinedForecasts(None, options, steps, arguments.probability("level", level))
    rules = Resampling.checked(every, aggregate, absent)
    return _map(job, x, id, time, value, exog, future_exog, rules, axis)


def backtest(
    x: da.Array | dd.DataFrame,
    steps: int,
    forecaster: Callable[..., Any] = auto.auto_forecast,
    *,
    id: Hashable | list[Hashable] | None = None,
    time: Hashable | None = None,
    value: Hashable | None = None,
    exog: Any = None,
    every: str | int | timedelta | None = None,
    aggregate: Literal["sum", "mean", "last"] | None = None,
    absent: Literal["gap", "zero"] = "gap",
    axis: int = -1,
    **options: Any,
) -> dd.DataFrame:
    """Forecast each series from earlier origins and score the forecasts, lazily.

    Parameters
    ----------
    x, id, time, value, every, aggregate, absent, axis
        As for `wold.dask.fit_arima`.
    steps : int
        How many values each window has.
    forecaster : callable, default `wold.auto_forecast`
        As for `wold.backtest`. It runs on the workers, and sees one partition's series at a time.
    exog : list of column names, optional
        A frame's regressors, which are taken as known ahead.
    **options
        `windows`, `stride`, `period`, `level` and `workers`, as for `wold.backtest`.

    Returns
    -------
    dask.dataframe.DataFrame
        A row for each series, with the columns of ``wold.backtest(...).to_frame()``.

    Examples
    --------
    >>> import dask.array as da
    >>> import wold.dask
    >>> x = da.from_array(wold.Arima(ar=[0.3], mean=20).simulate((2, 200), rng=0), chunks=(1, 200))
    >>> scores = wold.dask.backtest(x, 6, windows=10).compute()
    >>> (scores.mase < scores.naive_mase).tolist()
    [True, True]
    """
    if isinstance(x, da.Array) and exog is not None:
        raise TypeError("a backtest takes regressors as columns of a frame, but x is an array")
    if forecaster is auto_forecast:  # a task's series are in memory
        forecaster = auto.auto_forecast
    rules = Resampling.checked(every, aggregate, absent)
    return _map(Backtests(steps, forecaster, options), x, id, time, value, exog, None, rules, axis)


def _map(
    job: Job,
    x: Any,
    id: Any,
    time: Hashable | None,
    value: Hashable | None,
    exog: Any,
    future_exog: Any,
    rules: Resampling,
    axis: int,
) -> dd.DataFrame:
    time = None if time is False else time
    if isinstance(x, da.Array):
        if rules.arguments:
            raise TypeError(f"{rules.arguments[0]}= needs a frame's time stamps, but x is an array")
        if any(label is not None for label in (id, time, value)):
            raise TypeError("id=, time= and value= name columns of a frame, but x is an array")
        _check_future(job, exog is not None, future_exog)
        return map_array(job, x, axis, exog, future_exog)
    if not isinstance(x, dd.DataFrame):
        raise TypeError(
            f"x must be a Dask array or a long Dask frame, but is of type {type(x).__name__}; "
            "for data in memory, use wold.fit_arima, wold.auto_forecast and so on, with workers="
        )
    if id is None or value is None:
        raise TypeError(
            "a frame needs id= and value=, the columns that say which series a row belongs to and "
            "what was observed; for a column a series, pass frame.to_dask_array(lengths=True) "
            "with axis=0"
        )
    if axis != -1:
        raise ValueError(f"axis={axis} was given, but a long frame has no axis; leave it out")
    is_several = isinstance(id, list) or (isinstance(id, tuple) and id not in list(x.columns))
    roles = Roles(tuple(id) if is_several else (id,), time, value, _column_names(exog), rules)
    _check_future(job, bool(roles.exog), future_exog)
    return map_long(with_start_for_blocks(job, None), x, roles, future_exog)


def _column_names(exog: Any) -> tuple[Hashable, ...]:
    if exog is None or isinstance(exog, str):
        return () if exog is None else (exog,)
    if not isinstance(exog, Iterable) or getattr(exog, "ndim", 1) != 1 or hasattr(exog, "dask"):
        raise TypeError(
            f"for a frame, exog must be a list of its columns, but is of type {type(exog).__name__}"
        )
    return tuple(exog)


def _check_future(job: Job, has_exog: bool, future_exog: Any) -> None:
    if future_exog is not None and not has_exog:
        raise ValueError("future_exog was given without exog, the regressors to fit on")
    if future_exog is None and has_exog and job.steps is not None:
        raise ValueError("forecasts with exog need future_exog=, the regressors of the steps ahead")
