"""`ArimaFit`, the result of `fit_arima`."""

from functools import cached_property
from typing import Any

import numpy as np

from wold import _tables
from wold._arima.forecast import Forecast, forecast_from_state
from wold._arima.information import inverse_information
from wold._arima.model import AR, MA, Arima, roots_beyond
from wold._arima.order import name_of
from wold._result import ResultWithStatus
from wold._status import Status
from wold._types import Floats

_BOUNDARY_RADIUS = 1 + 1e-4
_MOST_SUMMARY_ROWS = 20
_METHODS = {"exact": "exact maximum likelihood", "whittle": "Whittle's estimator"}


class ArimaFit(ResultWithStatus):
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
        """The orders (p, d, q)."""
        return self._shared["order"]

    @property
    def ar(self) -> Any:
        """The AR coefficients; ``ar[..., k - 1]`` belongs to lag k."""
        return self._field("ar")

    @property
    def ma(self) -> Any:
        """The MA coefficients; ``ma[..., k - 1]`` belongs to lag k."""
        return self._field("ma")

    @property
    def mean(self) -> Any:
        """The mean of the differenced series: a drift when d = 1, and not an intercept."""
        return self._field("mean")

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
        """The length of the differenced series."""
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
        """What was estimated: "ar1", ..., "ma1", ..., and "mean" if it was fitted."""
        p, _, q = self.order
        lags = [f"ar{k + 1}" for k in range(p)] + [f"ma{k + 1}" for k in range(q)]
        return (*lags, "mean") if self._shared["include_mean"] else tuple(lags)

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

        For ar and ma it is the inverse of Whittle's information matrix over `nobs`. It is NaN for
        a polynomial with a root within 1e-4 of the unit circle, and infinite if the two share a
        root. The mean is uncorrelated with them, and has its generalised least squares variance.
        """
        size, lags = len(self.param_names), self._lag_cov.shape[1]
        cov = np.zeros((len(self), size, size))
        cov[:, :lags, :lags] = self._lag_cov
        if size > lags:
            cov[:, -1, -1] = _square(self._rows["mean_stderr"])
        cov[self._rows["status"] >= Status.TOO_SHORT] = np.nan
        return self._show(cov)

    @cached_property
    def model(self) -> Arima:
        """The fitted models as an `Arima`, to apply to other data or to simulate from."""
        status = self._rows["status"]
        rows = {name: self._rows[name] for name in ("ar", "ma", "mean", "sigma")}
        rows.update(sigma2=self._sigma2, status=status * (status >= Status.TOO_SHORT))
        return Arima._make(self._labels, rows, d=self.order[1])

    def forecast(self, steps: int, *, workers: int = 1, progress: bool = False) -> Forecast:
        """Forecast `steps` values past the end of each series, on its original scale."""
        state, status, origin = (self._rows[name] for name in ("state", "status", "origin"))
        return forecast_from_state(
            self._labels, self.model._models, state, status, origin, steps, workers, progress
        )

    def residuals(self, x: Any, *, axis: int = -1, workers: int = 1, progress: bool = False) -> Any:
        """Return the exact one-step prediction errors for `x`; see `Arima.residuals`."""
        return self.model.residuals(x, axis=axis, workers=workers, progress=progress)

    def to_frame(self, *, backend: str | None = None) -> Any:
        """Return a row for each series.

        The columns are series, status, nobs, ar1, ..., ma1, ..., mean, sigma2, loglik, aic, aicc,
        bic, and then ar1_stderr and so on. `backend` is "pandas", "polars" or "pyarrow"; by
        default the input's, or any installed.
        """
        columns = self._columns()
        for k, name in enumerate(self.param_names):
            columns[f"{name}_stderr"] = self._stderr[:, k].copy()
        return _tables.to_frame(columns, backend, self._labels.backend)

    def summary(self) -> str:
        """Return a text table: of one fit's estimates, or of a batch's first 20 series."""
        title = f"{name_of(self.order)} by {_METHODS[self._shared['method']]}"
        if self._labels.single:
            name = "" if self.names is None else f"{self.names[0]}: "
            estimates = zip(self.param_names, self.params, self.stderr, strict=True)
            figures = {"status": self.status, "nobs": self.nobs, "sigma2": self.sigma2}
            figures |= {key: f"{getattr(self, key):.3f}" for key in ("loglik", *self._criteria)}
            tables: list[Any] = [[("", "estimate", "stderr"), *estimates], list(figures.items())]
            return _tables.Text("\n\n".join([name + title, *map(_tables.text_table, tables)]))

        columns = self[:_MOST_SUMMARY_ROWS]._columns()
        del columns["aicc"], columns["bic"]
        table = _tables.text_table([list(columns), *zip(*columns.values(), strict=True)])
        hidden = len(self) - _MOST_SUMMARY_ROWS
        rest = f"\n... and {hidden:,} more; to_frame() has them all" if hidden > 0 else ""
        return _tables.Text(f"{title}, {self._count_statuses()}\n\n{table}{rest}")

    def __repr__(self) -> str:
        if not self._labels.single:
            return f"ArimaFit(order={self.order}, {self._count_statuses()})"
        values = {**dict(zip(self.param_names, self.params, strict=True)), "sigma2": self.sigma2}
        listed = ", ".join(f"{name}={value:.5g}" for name, value in values.items())
        return (
            f"ArimaFit(order={self.order}, {listed}, loglik={self.loglik:.3f}, "
            f"status={self.status})"
        )

    @cached_property
    def _sigma2(self) -> Floats:
        return _square(self._rows["sigma"])

    @cached_property
    def _params(self) -> Floats:
        rows = self._rows
        return np.column_stack([rows["ar"], rows["ma"], rows["mean"]])[:, : len(self.param_names)]

    @cached_property
    def _criteria(self) -> dict[str, Floats]:
        k, nobs = len(self.param_names) + 1, self._rows["nobs"]
        deviance = -2 * self._rows["loglik"]
        aicc = deviance + 2 * k * nobs / np.maximum(nobs - k - 1, 1)
        aicc[(nobs <= k + 1) & np.isfinite(deviance)] = np.inf
        bic = deviance + k * np.log(np.maximum(nobs, 1))
        return {"aic": deviance + 2 * k, "aicc": aicc, "bic": bic}

    @cached_property
    def _lag_cov(self) -> Floats:
        ar, ma, status = self._rows["ar"], self._rows["ma"], self._rows["status"]
        p, _, q = self.order
        fitted = status < Status.CONSTANT
        cov = np.full((len(self), p + q, p + q), np.nan)
        cov[fitted] = inverse_information(ar[fitted], ma[fitted])
        cov /= self._rows["nobs"][:, None, None]
        # Rounding leaves a negative variance only where the information is singular in effect.
        cov[(cov.diagonal(axis1=1, axis2=2) < 0).any(axis=1) & (status == Status.OK)] = np.inf
        for coefficients, sign, part in (ar, AR, slice(p)), (ma, MA, slice(p, None)):
            on_circle = ~roots_beyond(coefficients, sign, _BOUNDARY_RADIUS)
            cov[on_circle, part, :] = cov[on_circle, :, part] = np.nan
        return cov

    @cached_property
    def _stderr(self) -> Floats:
        variances = self._lag_cov.diagonal(axis1=1, axis2=2)
        of_lags = np.sqrt(np.where(variances < 0, np.inf, variances))
        return np.column_stack([of_lags, self._rows["mean_stderr"]])[:, : len(self.param_names)]

    def _columns(self) -> dict[str, Any]:
        lags = np.hstack([self._rows["ar"], self._rows["ma"]]).T
        numbers = {
            "nobs": self._rows["nobs"],
            **dict(zip(self.param_names, lags, strict=False)),
            "mean": self._rows["mean"],
            "sigma2": self._sigma2,
            "loglik": self._rows["loglik"],
            **self._criteria,
        }
        labels = {"series": self._series_labels, "status": self._status_names}
        return labels | {name: column.copy() for name, column in numbers.items()}


def _square(x: Floats) -> Floats:
    """Square; past 1e154 the variance is infinite, though forecasts and intervals still work."""
    with np.errstate(over="ignore", under="ignore"):
        return x * x
