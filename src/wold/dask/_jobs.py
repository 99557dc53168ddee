"""What a task does with its series, and the columns that Dask is told to expect (its meta)."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np

from wold._arima import ArimaFit, Forecast, auto_arima, fit_arima
from wold._arima.access import mean_stderr, start_for_blocks
from wold._arima.seasons import for_each_season, periods_in, read_period, suffixes
from wold._base.status import has_result, has_variation
from wold._forecasting.auto import auto_forecast
from wold._forecasting.backtesting import backtest
from wold._panel import Panel

Table: TypeAlias = Any  # a pandas frame


@dataclass(frozen=True)
class Fits:
    """A row for each series: by `fit_arima`, or with no order by `auto_arima`."""

    order: Any
    options: dict[str, Any]
    steps = None

    def fit(self, panel: Panel, exog: Any) -> ArimaFit:
        if self.order is None:
            return auto_arima(panel, exog=exog, **self.options)
        return fit_arima(panel, self.order, exog=exog, **self.options)

    def meta(self, empty: Panel, exog: Any, future: Any) -> Table:
        """Return an empty table with the right columns. The empty fit also checks the options."""
        table = self.fit(empty, exog).to_frame(backend="pandas")
        return self._with_every_lag(table) if self.order is None else table

    def table(self, panel: Panel, exog: Any, future: Any, meta: Table) -> Table:
        """Return the fits, with every column of `meta`: 0 for a lag that no model here has."""
        fit = self.fit(panel, exog)
        table = fit.to_frame(backend="pandas")
        if self.order is not None:
            return table
        coefficient = np.where(has_result(fit.status), 0.0, np.nan)
        error = np.where(has_variation(fit.status), 0.0, np.nan)
        columns = {name: error if name.endswith("_stderr") else coefficient for name in meta}
        columns["mean_stderr"] = mean_stderr(fit)
        return type(table)(columns | dict(table.items()))

    def _with_every_lag(self, table: Table) -> Table:
        settings = (auto_arima.__kwdefaults__ or {}) | self.options
        factors = [("ar", "", settings["max_p"]), ("ma", "", settings["max_q"])]
        period = read_period(settings["period"])
        periods = periods_in(period)
        most_P = for_each_season("max_P", settings["max_P"], period)
        most_Q = for_each_season("max_Q", settings["max_Q"], period)
        for length, suffix, P, Q in zip(periods, suffixes(periods), most_P, most_Q, strict=True):
            if length > 1:
                factors += [("sar", suffix, P), ("sma", suffix, Q)]
        lags = [f"{name}{k + 1}{suffix}" for name, suffix, most in factors for k in range(most)]
        columns = list(table.columns)
        mean, end = columns.index("mean"), columns.index("bic") + 1
        errors = [f"{name}_stderr" for name in (*lags, "mean")]
        return table.reindex(
            columns=columns[:mean] + lags + columns[mean:end] + errors + columns[end:]
        )


@dataclass(frozen=True)
class Forecasts:
    """A row for each series and step, from one model for each series as `Fits` has it."""

    order: Any
    options: dict[str, Any]
    steps: int
    level: float

    def forecast(self, panel: Panel, exog: Any, future: Any) -> Forecast:
        return Fits(self.order, self.options).fit(panel, exog).forecast(self.steps, exog=future)

    def meta(self, empty: Panel, exog: Any, future: Any) -> Table:
        """Return an empty table with the right columns. The empty fit also checks the options."""
        return self.table(empty, exog, future, None)

    def table(self, panel: Panel, exog: Any, future: Any, meta: Table) -> Table:
        table = self.forecast(panel, exog, future).to_frame(self.level, backend="pandas")
        if meta is not None and "time" in table.columns:
            table["time"] = _checked_stamps(table["time"], meta["time"].dtype)
        return table


class CombinedForecasts(Forecasts):
    """The same rows, from `auto_forecast`."""

    def forecast(self, panel: Panel, exog: Any, future: Any) -> Forecast:
        return auto_forecast(panel, self.steps, exog=exog, future_exog=future, **self.options)


@dataclass(frozen=True)
class Backtests:
    """A row of scores for each series. Any regressors are those of the panel."""

    window: int
    forecaster: Callable[..., Any]
    options: dict[str, Any]
    steps = None

    def meta(self, empty: Panel, exog: Any, future: Any) -> Table:
        return self.table(empty, exog, future, None)

    def table(self, panel: Panel, exog: Any, future: Any, meta: Table) -> Table:
        scores = backtest(panel, self.window, self.forecaster, **self.options)
        return scores.to_frame(backend="pandas")


# A job's `steps` are those past the end of each series, or None if it looks no further.
Job: TypeAlias = Fits | Forecasts | Backtests


def with_start_for_blocks(job: Job, count: int | None) -> Job:
    """Prepare the option `start` for tasks that each see some of the series.

    `count` is the number of series of an array, and None for a frame.
    """
    if job.options.get("start") is None:
        return job
    start = start_for_blocks(job.options["start"], count)
    return replace(job, options=job.options | {"start": start})


def meta_of(job: Job, empty: Panel, exog: Any, future: Any, *id_types: Any) -> Table:
    """Return the columns and types of every partition, whose first columns are the ids."""
    if "progress" in job.options:
        raise TypeError("wold.dask takes no progress=; use Dask's own progress bar")
    meta = job.meta(empty, exog, future)
    types = dict(zip(meta.columns, id_types, strict=False))
    return meta.astype(types | {"status": "string[pyarrow]"})


def table_of(job: Job, panel: Panel, exog: Any, future: Any, meta: Table) -> Table:
    """Return a partition that agrees with `meta`."""
    table = job.table(panel, exog, future, meta)
    for name, dtype in meta.dtypes[meta.dtypes != table.dtypes].items():
        table[name] = table[name].astype(dtype)
    return table


def _checked_stamps(stamps: Any, dtype: Any) -> Any:
    """Check the forecasts' stamps against the type `dtype` that Dask was told to expect.

    The type of a text or object column does not show what it holds, so for those Dask is told to
    expect dates with no zone.
    """
    if stamps.isna().all():
        return stamps[:0].astype(object).astype(dtype).reindex(stamps.index)
    if dtype_family(stamps.dtype) != dtype_family(dtype):
        raise TypeError(
            f"the time column holds stamps of type {stamps.dtype}, which its own type does not "
            "show; convert it first, as with dask.dataframe.to_datetime(column, utc=True)"
        )
    return stamps


def dtype_family(dtype: Any) -> tuple[str, str]:
    """Return a key that is equal for types that can be converted or joined safely."""
    return "number" if dtype.kind in "iuf" else dtype.kind, str(getattr(dtype, "tz", None))
