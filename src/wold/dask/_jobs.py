"""What a task does with its series, and the columns that it promises beforehand."""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from wold._arima import ArimaFit, auto_arima, fit_arima
from wold._base.status import Status
from wold._panel import Panel

Table: TypeAlias = Any  # a pandas frame


@dataclass(frozen=True)
class Fits:
    """A row for each series: by `fit_arima`, or with no order by `auto_arima`."""

    order: Any
    options: dict[str, Any]
    steps = None

    def __post_init__(self) -> None:
        if "progress" in self.options:
            raise TypeError("wold.dask takes no progress=; use Dask's own progress bar")

    def fit(self, panel: Panel, exog: Any) -> ArimaFit:
        if self.order is None:
            return auto_arima(panel, exog=exog, **self.options)
        return fit_arima(panel, self.order, exog=exog, **self.options)

    def meta(self, empty: Panel, exog: Any, future: Any) -> Table:
        """Return the table of no series. Running on them also checks the arguments."""
        table = self.fit(empty, exog).to_frame(backend="pandas")
        return self._with_every_lag(table) if self.order is None else table

    def table(self, fit: ArimaFit, future: Any, meta: Table) -> Table:
        """Fill in the coefficients that none of these series' models has."""
        table = fit.to_frame(backend="pandas")
        if self.order is not None:
            return table
        coefficient = np.where(fit.status < Status.TOO_SHORT, 0.0, np.nan)
        error = np.where(fit.status < Status.CONSTANT, 0.0, np.nan)
        columns = {name: error if name.endswith("_stderr") else coefficient for name in meta}
        columns["mean_stderr"] = fit._rows["errors"][:, 0]
        return type(table)(columns | dict(table.items()))

    def _with_every_lag(self, table: Table) -> Table:
        settings = (auto_arima.__kwdefaults__ or {}) | self.options
        limits = {"ar": "max_p", "ma": "max_q"}
        if settings["period"] > 1:
            limits |= {"sar": "max_P", "sma": "max_Q"}
        lags = [f"{name}{k + 1}" for name, most in limits.items() for k in range(settings[most])]
        columns = list(table.columns)
        mean, end = columns.index("mean"), columns.index("bic") + 1
        errors = [f"{name}_stderr" for name in (*lags, "mean")]
        return table.reindex(
            columns=columns[:mean] + lags + columns[mean:end] + errors + columns[end:]
        )


@dataclass(frozen=True)
class Forecasts:
    """A row for each series and step."""

    fits: Fits
    steps: int
    level: float

    def fit(self, panel: Panel, exog: Any) -> ArimaFit:
        return self.fits.fit(panel, exog)

    def meta(self, empty: Panel, exog: Any, future: Any) -> Table:
        """Return the table of no series. Running on them also checks the arguments."""
        return self.table(self.fit(empty, exog), future, None)

    def table(self, fit: ArimaFit, future: Any, meta: Table) -> Table:
        table = fit.forecast(self.steps, exog=future).to_frame(self.level, backend="pandas")
        if meta is not None and "time" in table.columns:
            table["time"] = _as_promised(table["time"], meta["time"].dtype)
        return table


Job: TypeAlias = Fits | Forecasts


def meta_of(job: Job, empty: Panel, exog: Any, future: Any, series: Any) -> Table:
    """Return the columns and types of every partition. `series` is the type of the labels."""
    return job.meta(empty, exog, future).astype({"series": series, "status": "string[pyarrow]"})


def table_of(job: Job, fit: ArimaFit, future: Any, meta: Table) -> Table:
    """Return a partition that agrees with `meta`."""
    table = job.table(fit, future, meta)
    for name, dtype in meta.dtypes[meta.dtypes != table.dtypes].items():
        table[name] = table[name].astype(dtype)
    return table


def _as_promised(stamps: Any, dtype: Any) -> Any:
    """Text and objects are promised as dates with no zone, since their type does not tell."""
    if stamps.isna().all():
        return stamps[:0].astype(object).astype(dtype).reindex(stamps.index)
    if family(stamps.dtype) != family(dtype):
        raise TypeError(
            f"the time column holds stamps of type {stamps.dtype}, which its own type does not "
            "show; convert it first, as with dask.dataframe.to_datetime(column, utc=True)"
        )
    return stamps


def family(dtype: Any) -> tuple[str, str]:
    """Columns of one family keep their meaning when converted or joined."""
    return "number" if dtype.kind in "iuf" else dtype.kind, str(getattr(dtype, "tz", None))
