"""`ArimaFit`, the result of `fit_arima`."""

import os
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wold._arima import information
from wold._arima.coefficients import Coefficients
from wold._arima.forecast import Forecast, forecast_from_state, read_steps
from wold._arima.model import Arima
from wold._arima.order import describe
from wold._arima.regressors import Exog, for_future
from wold._arima.rows import (
    FACTORS,
    MODEL_ROWS,
    ORDER_COLUMNS,
    erase_failures,
    sigma2_of,
    widened_states,
)
from wold._base import threads
from wold._base.status import Status
from wold._base.types import Floats
from wold._binding import core
from wold._panel import Panel, as_panel, as_rows, as_sequel
from wold._panel.buffer import initial_status
from wold._results import tables
from wold._results.result import ResultWithStatus

_METHODS = {"exact": "exact maximum likelihood", "whittle": "Whittle's estimator"}


class ArimaFit(Coefficients, ResultWithStatus):
    """ARIMA models fitted to one series or a batch.

    For a batch, each field has a leading axis of series. ``fit[i]`` picks by position and
    ``fit.sel(name)`` by name. A fit keeps the end state that forecasts need, not the data.

    Examples
    --------
    >>> import wold
    >>> x = wold.Arima(ar=[0.6]).simulate((3, 2000), rng=0)
    >>> fit = wold.fit_arima(wold.Panel(x, names=["a", "b", "c"]), (1, 0, 0))
    >>> fit
    ArimaFit(order=(1, 0, 0), 3 series: 3 OK)
    >>> fit.stderr.shape
    (3, 2)
    >>> fit.sel("b").forecast(12).mean.shape
    (12,)
    """

    @property
    def order(self) -> Any:
        """The orders (p, d, q); from `auto_arima` on a batch, a row for each series."""
        if self._shared["order"] is not None:
            return self._shared["order"]
        orders = self._rows["orders"][:, :3]
        return tuple(orders[0].tolist()) if self._labels.single else orders

    @property
    def seasonal_order(self) -> Any:
        """The seasonal orders (P, D, Q, period), likewise; None if there is no season."""
        if self._period == 1:
            return None
        if self._shared["order"] is not None:
            return self._shared["seasonal_order"]
        orders = np.column_stack([self._rows["orders"][:, 3:], np.full(len(self), self._period)])
        return tuple(orders[0].tolist()) if self._labels.single else self._show(orders)

    @property
    def sigma2(self) -> Any:
        """The variance of the innovations that maximises the likelihood."""
        return self._show(self._sigma2)

    @property
    def loglik(self) -> Any:
        """The exact Gaussian log-likelihood of the differenced series; infinite if CONSTANT."""
        return self._field("loglik")

    @property
    def nobs(self) -> Any:
        """How many values the likelihood is of: those observed, less those lost to differencing."""
        return self._field("nobs")

    @property
    def aic(self) -> Any:
        """``-2 loglik + 2 k``, where k counts `params` and `sigma2`."""
        return self._show(self._criteria["aic"])

    @property
    def aicc(self) -> Any:
        """``aic + 2 k (k + 1) / (nobs - k - 1)``; infinite unless ``nobs > k + 1``."""
        return self._show(self._criteria["aicc"])

    @property
    def bic(self) -> Any:
        """``-2 loglik + k log(nobs)``."""
        return self._show(self._criteria["bic"])

    @property
    def param_names(self) -> tuple[str, ...]:
        """What was estimated, of "ar1", ..., "ma1", ..., "sar1", ..., "mean" and the regressors.

        After `auto_arima`, a series whose model lacks one of them has 0 for it and for its error.
        """
        return tuple(name for name, used in zip(self._all_names, self._used, strict=True) if used)

    @property
    def params(self) -> Any:
        """The estimates that `param_names` lists."""
        return self._show(self._params)

    @property
    def stderr(self) -> Any:
        """The standard errors of `params`; see `cov`."""
        return self._show(self._stderr)

    @cached_property
    def cov(self) -> Any:
        """The covariance matrix of `params`.

        For the lags it is the inverse of Whittle's information matrix over `nobs`. It is NaN for
        a polynomial with a root within 1e-4 of the unit circle, and infinite if two share a
        root. The mean and beta are uncorrelated with them, and have their generalised least squares
        covariances.
        """
        errors, lags = self._rows["errors"], self._lag_cov.shape[1]
        cov = np.zeros((len(self), lags + errors.shape[1], lags + errors.shape[1]))
        cov[:, :lags, :lags] = self._lag_cov
        correlations = self._rows["correlations"]
        with np.errstate(over="ignore", under="ignore", invalid="ignore"):
            linear = errors[:, :, None] * correlations * errors[:, None, :]
        absent = (correlations == 0) | (errors[:, :, None] == 0) | (errors[:, None, :] == 0)
        cov[:, lags:, lags:] = np.where(absent, 0, linear)  # also beside an infinite error
        cov[self._rows["status"] >= Status.TOO_SHORT] = np.nan
        return self._show(cov[:, self._used][:, :, self._used])

    @cached_property
    def model(self) -> Arima:
        """The fitted models as an `Arima`, to apply to other data or to simulate from."""
        status, order, seasonal = (
            self._rows["status"],
            self._shared["order"],
            self._shared["seasonal_order"],
        )
        rows = {name: self._rows[name] for name in MODEL_ROWS}
        rows.update(sigma2=self._sigma2, status=status * (status >= Status.TOO_SHORT))
        differences = order and (order[1], seasonal[1] if seasonal else 0)
        return Arima._make(
            self._labels,
            rows,
            period=self._period,
            differences=differences,
            exog_names=self._shared["exog_names"],
        )

    def forecast(
        self, steps: int, *, exog: Any = None, workers: int = 1, progress: bool = False
    ) -> Forecast:
        """Forecast `steps` values past the end of each series, on its original scale.

        A fit with regressors needs their future values: `exog` has a row for each step.
        """
        rows, dating = self._rows, self._dating
        steps = read_steps(steps, len(self), rows, self._period)
        wanted = Exog(rows["beta"].shape[1], self._shared["exog_names"])
        future = for_future("exog", exog, rows, dating, steps, self.names, wanted)
        models = core.Models(rows, self._period)
        return forecast_from_state(
            self._labels, models, future, rows, dating, steps, workers, progress
        )

    def residuals(
        self, x: Any, *, exog: Any = None, axis: int = -1, workers: int = 1, progress: bool = False
    ) -> Any:
        """Return the exact one-step prediction errors for `x`; see `Arima.residuals`."""
        return self.model.residuals(x, exog=exog, axis=axis, workers=workers, progress=progress)

    def update(
        self,
        new: Any,
        *,
        exog: Any = None,
        axis: int = -1,
        workers: int = 1,
        progress: bool = False,
    ) -> "ArimaFit":
        """Return this fit advanced over new values, at a cost that depends only on their number.

        The coefficients stay as they are, and so do `loglik`, `nobs` and the other figures of the
        sample that they were estimated on.

        Parameters
        ----------
        new : array_like, list of array_like, Series, frame or Panel
            What follows each series' last value, in the order of the fit. Every NaN is a gap, also
            at the ends. A batch takes one new value a series as an array of shape (series, 1).
            If the fit and `new` both have time stamps, the new ones must continue the fit's grid:
            holes become gaps, and a stamp that is off the grid or not new gives BAD_TIME.
        exog : array_like, optional
            The regressors, lined up with `new`.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.6]).simulate(500, rng=0)
        >>> fit = wold.fit_arima(x[:400], (1, 0, 0)).update(x[400:])
        >>> fit.forecast(1).origin
        499
        """
        if axis == -1 and isinstance(new, np.ndarray) and new.shape == (len(self), 1):
            axis = 1
        if isinstance(new, np.ndarray) and new.ndim == 0:
            new = new.reshape(1)
        new, dating = [new] if np.isscalar(new) else new, self._dating
        given = as_rows(new, axis) if dating else None
        panel = Panel._of(given) if given else as_panel(new, axis)
        if len(panel) != len(self):
            raise ValueError(
                f"the fit is of {len(self)} series but new holds {len(panel)}; "
                f"one new value for each has the shape ({len(self)}, 1)"
            )
        model, rows = self.model, dict(self._rows)
        status = model._status_for(panel, "new")
        if dating and given:
            given = given._replace(names=given.names or self.names)
            panel = as_sequel(given, dating, rows["origin"], status != Status.OK)
            status = np.maximum(status, initial_status(panel))
        series, regressors, models = model._inputs(panel, exog)
        rows["state"] = widened_states(rows["state"], series)
        task = core.Update(status, series, regressors, models, self._rows["state"], rows["state"])
        threads.run(task, workers, progress)
        rows["origin"] = rows["origin"] + np.diff(panel.offsets)
        if model._report(panel, status, 0):
            rows = {name: array.copy() for name, array in rows.items()}
            rows["status"] = np.maximum(status, rows["status"])
            erase_failures(rows)
        return self._make(self._labels, rows, **self._shared)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the whole fit to one file, which `wold.load` reads.

        The file holds no pickle and no data, and replaces an earlier one only once it is complete.
        """
        from wold._arima.storage import save  # noqa: PLC0415 (imports this module)

        save(self, path)

    def to_frame(self, *, backend: str | None = None) -> Any:
        """Return a row for each series.

        The columns are series, status, nobs, ar1, ..., ma1, ..., sar1, ..., sma1, ..., mean, the
        regressors, sigma2, loglik, aic, aicc, bic, and then ar1_stderr and so on. After
        `auto_arima` the orders come before ar1. `backend` is "pandas", "polars" or "pyarrow"; by
        default the input's, or any installed.
        """
        columns = self._columns()
        for k, name in enumerate(self.param_names):
            columns[f"{name}_stderr"] = self._stderr[:, k].copy()
        return tables.to_frame(columns, backend, self._labels.backend)

    def summary(self) -> str:
        """Return a text table: of one fit's estimates, or of a batch's first 20 series."""
        title = f"{self._description} by {_METHODS[self._shared['method']]}"
        if self._labels.single:
            name = "" if self.names is None else f"{self.names[0]}: "
            estimates = zip(self.param_names, self.params, self.stderr, strict=True)
            figures = {"status": self.status, "nobs": self.nobs, "sigma2": self.sigma2}
            figures |= {key: f"{getattr(self, key):.3f}" for key in ("loglik", *self._criteria)}
            blocks: list[Any] = [[("", "estimate", "stderr"), *estimates], list(figures.items())]
            return tables.Text("\n\n".join([name + title, *map(tables.text_table, blocks)]))

        return tables.batch_summary(
            title,
            self,
            lambda fit: {k: v for k, v in fit._columns().items() if k not in ("aicc", "bic")},
        )

    def plot(self, x: Any, *, exog: Any = None, axis: int = -1) -> Any:
        """Return a matplotlib figure of diagnostics for the residuals of the series `x`.

        A fit keeps no data, so it takes `x` and `exog` again. Needs the extra "plot".
        """
        from wold import _plots  # noqa: PLC0415 (loads matplotlib)

        return _plots.diagnostics(self, x, exog=exog, axis=axis)

    def __repr__(self) -> str:
        if self._shared["order"] is None and not self._labels.single:
            orders = "automatic orders"
        else:
            orders = f"order={self.order}"
            orders += f", seasonal_order={self.seasonal_order}" if self._period > 1 else ""
        if not self._labels.single:
            return f"ArimaFit({orders}, {self._count_statuses()})"
        values = {**dict(zip(self.param_names, self.params, strict=True)), "sigma2": self.sigma2}
        listed = ", ".join(f"{name}={value:.5g}" for name, value in values.items())
        return f"ArimaFit({orders}, {listed}, loglik={self.loglik:.3f}, status={self.status})"

    @property
    def _period(self) -> int:
        return int(self._shared["period"])

    @property
    def _description(self) -> str:
        if self._shared["order"] is None and not self._labels.single:
            return "ARIMA with automatic orders"
        return describe([*self.order, *(self.seasonal_order or (0, 0, 0))[:3]], self._period)

    @cached_property
    def _sigma2(self) -> Floats:
        return sigma2_of(self._rows["sigma"])

    @cached_property
    def _all_names(self) -> list[str]:
        """Every coefficient that has a place in the arrays, estimated or not."""
        lags = [f"{name}{k + 1}" for name in FACTORS for k in range(self._rows[name].shape[1])]
        unnamed = [f"beta{k + 1}" for k in range(self._rows["beta"].shape[1])]
        return [*lags, "mean", *(self._shared["exog_names"] or unnamed)]

    @cached_property
    def _all_values(self) -> Floats:
        return np.column_stack([self._rows[name] for name in (*FACTORS, "mean", "beta")])

    @cached_property
    def _free(self) -> NDArray[np.bool_]:
        """Which of those each series' model estimates."""
        return self._free_under(self._rows["orders"], self._rows["has_mean"] > 0)

    @cached_property
    def _used(self) -> NDArray[np.bool_]:
        """Which of them any series' model estimates; with no series, which any would."""
        free = self._free
        if len(self) == 0:
            unlimited = np.full((1, 6), np.iinfo(np.int32).max)
            free = self._free_under(unlimited, np.array([bool(self._shared["include_mean"])]))
        return np.asarray(free.any(axis=0))

    def _free_under(self, orders: NDArray[Any], has_mean: NDArray[np.bool_]) -> NDArray[np.bool_]:
        order, parts = self._shared["order"], []
        for name, column in ORDER_COLUMNS.items():
            lags = np.arange(1, self._rows[name].shape[1] + 1)
            listed = order and column < 3 and isinstance(order[column], tuple)
            parts.append(
                (lags <= orders[:, column, None])
                & (np.isin(lags, order[column]) if listed else True)
            )
        regressors = np.ones((len(orders), self._rows["beta"].shape[1]), bool)
        return np.column_stack([*parts, has_mean, regressors])

    @cached_property
    def _params(self) -> Floats:
        return self._all_values[:, self._used]

    @cached_property
    def _criteria(self) -> dict[str, Floats]:
        k, nobs = self._free.sum(axis=1) + 1, self._rows["nobs"]
        deviance = -2 * self._rows["loglik"]
        aicc = deviance + 2 * k * nobs / np.maximum(nobs - k - 1, 1)
        aicc[(nobs <= k + 1) & np.isfinite(deviance)] = np.inf
        bic = deviance + k * np.log(np.maximum(nobs, 1))
        return {"aic": deviance + 2 * k, "aicc": aicc, "bic": bic}

    @cached_property
    def _lag_cov(self) -> Floats:
        fitted = self._rows["status"] < Status.CONSTANT
        factors = [self._rows[name][fitted] for name in FACTORS]
        lags = sum(factor.shape[1] for factor in factors)
        inverse = information.covariance(factors, self._free[fitted, :lags], self._period)
        cov = np.full((len(self), lags, lags), np.nan)
        cov[fitted] = inverse / self._rows["nobs"][fitted, None, None]
        return cov

    @cached_property
    def _stderr(self) -> Floats:
        of_lags = np.sqrt(self._lag_cov.diagonal(axis1=1, axis2=2))
        return np.column_stack([of_lags, self._rows["errors"]])[:, self._used]

    def _columns(self) -> dict[str, Any]:
        numbers = {"nobs": self._rows["nobs"]}
        if self._shared["order"] is None:
            numbers |= zip(
                "pdqPDQ" if self._period > 1 else "pdq", self._rows["orders"].T, strict=False
            )
        for name, values, used in zip(self._all_names, self._all_values.T, self._used, strict=True):
            if used or name == "mean":
                numbers[name] = values
        numbers |= {"sigma2": self._sigma2, "loglik": self._rows["loglik"], **self._criteria}
        labels = {"series": self._series_labels, "status": self._status_names}
        return labels | {name: column.copy() for name, column in numbers.items()}
