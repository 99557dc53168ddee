"""`WhittleFit`, the result of `fit_whittle`."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Floats
from wold._results import tables
from wold._results.result import ResultWithStatus
from wold.whittle._model import Model

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class KeptSpectrum:
    """The fitted function, for plots. A pickle drops the user's own, which may be a lambda."""

    def __init__(self, model: Model | None) -> None:
        self.model = model

    def __reduce__(self) -> tuple[Any, ...]:
        return KeptSpectrum, (self.model if self.model and self.model.ready else None,)

    def __deepcopy__(self, memo: object) -> "KeptSpectrum":
        return self


class WhittleFit(ResultWithStatus):
    """A spectrum fitted to one series, to each of a batch, or to q series together.

    For a batch, each field has a leading axis of series. ``fit[i]`` picks by position and
    ``fit.sel(name)`` by name. The status is BOUNDARY if an estimate lies on one of its bounds,
    or if a ready spectrum has a root within 1e-4 of the unit circle.

    Examples
    --------
    >>> import wold
    >>> x = wold.Arima().simulate((3, 2000), rng=0)
    >>> fit = wold.fit_whittle(x, wold.whittle.arfima(0, 0))
    >>> fit
    WhittleFit(param_names=('d',), 3 series: 3 OK)
    >>> fit[0].stderr.round(2)
    array([0.02])
    """

    @property
    def param_names(self) -> tuple[str, ...]:
        """Those of a ready spectrum, or else "param0", "param1", ..."""
        names: tuple[str, ...] = self._shared["param_names"]
        return names

    @property
    def params(self) -> Any:
        """The estimates, in the order that the spectrum takes them."""
        return self._field("params")

    @property
    def stderr(self) -> Any:
        """The standard errors of `params`; see `cov`."""
        return self._show(self._stderr)

    @property
    def cov(self) -> Any:
        """The covariance matrix of `params`: the inverse of the information matrix, over `nobs`.

        It is NaN for an estimate on the boundary, and the others then take that one as known. It
        is 0 for a parameter held fixed, and infinite for one that the spectrum's shape does not
        determine, such as a factor in front of it.
        """
        return self._field("cov")

    @property
    def sigma2(self) -> Any:
        """The variance of the innovations; for q series, the q-th root of `total_variance`."""
        return self._show(self._exp("log_sigma2"))

    @property
    def sigma2_stderr(self) -> Any:
        """``sigma2 * sqrt(2 / (q nobs))`` for Gaussian series."""
        return self._show(self._sigma2_stderr)

    @property
    def total_variance(self) -> Any:
        """The determinant of the innovations' covariance matrix: `sigma2` for one series."""
        return self._show(self._exp("log_sigma2", self._shared["dimension"]))

    @property
    def scale(self) -> Any:
        """The factor that makes ``scale * spectrum(freq, params)`` the fitted spectrum."""
        return self._show(self._exp("log_scale"))

    @property
    def nobs(self) -> Any:
        """The length of the series."""
        return self._field("nobs")

    def to_frame(self, *, backend: str | None = None) -> Any:
        """Return a row for each series.

        The columns are series, status, nobs, the parameters, sigma2, scale, and the standard
        errors. `backend` is "pandas", "polars" or "pyarrow"; by default the input's, or any
        installed.
        """
        columns = self._columns()
        for name, column in zip(self.param_names, self._stderr.T, strict=True):
            columns[f"{name}_stderr"] = column.copy()
        columns["sigma2_stderr"] = self._sigma2_stderr
        return tables.to_frame(columns, backend, self._labels.backend)

    def summary(self) -> str:
        """Return a text table: of one fit's estimates, or of a batch's first 20 series."""
        title = f"{self._shared['ready'] or 'A spectrum'} by Whittle's estimator"
        if self._labels.single:
            name = "" if self.names is None else f"{self.names[0]}: "
            estimates = [
                ("", "estimate", "stderr"),
                *zip(self.param_names, self.params, self.stderr, strict=True),
                ("sigma2", self.sigma2, self.sigma2_stderr),
            ]
            figures = [("status", self.status), ("nobs", self.nobs), ("scale", self.scale)]
            blocks = [tables.text_table(estimates), tables.text_table(figures)]
            return tables.Text("\n\n".join([name + title, *blocks]))

        return tables.batch_summary(title, self, WhittleFit._columns)

    def plot(self, x: Any, *, axis: int = -1) -> "Figure":
        """Draw the fitted spectrum over the periodogram of `x`, and return the matplotlib figure.

        A batch shows its first 6 series, and a fit of several series together their smoothed
        `cross_spectrum`. Needs the extra ``plot``.
        """
        from wold import _plots  # noqa: PLC0415 (loads matplotlib)

        return _plots.whittle_fit(self, x, axis=axis)

    def __repr__(self) -> str:
        if not self._labels.single:
            return f"WhittleFit(param_names={self.param_names}, {self._count_statuses()})"
        pairs = [*zip(self.param_names, self.params, strict=True), ("sigma2", self.sigma2)]
        listed = ", ".join(f"{name}={value:.5g}" for name, value in pairs)
        return f"WhittleFit({listed}, status={self.status})"

    def _fitted_spectrum(self, freq: Floats) -> NDArray[Any]:
        """Return ``scale * spectrum(freq, params)`` for the first series."""
        model = self._shared["spectrum"].model
        if model is None:
            raise ValueError(
                "this fit was unpickled, and a pickle does not hold a spectrum of your own; "
                "fit again to plot it"
            )
        with np.errstate(all="ignore"):
            return np.asarray(self._exp("log_scale")[0] * model(freq, self._rows["params"][:1])[0])

    @cached_property
    def _stderr(self) -> Floats:
        stderr: Floats = np.sqrt(self._rows["cov"].diagonal(axis1=1, axis2=2))
        return stderr

    @property
    def _sigma2_stderr(self) -> Floats:
        values = self._shared["dimension"] * np.maximum(self._rows["nobs"], 1)
        stderr: Floats = self._exp("log_sigma2") * np.sqrt(2 / values)
        return stderr

    def _exp(self, name: str, power: int = 1) -> Floats:
        with np.errstate(over="ignore", under="ignore"):
            values: Floats = np.exp(power * self._rows[name])
        return values

    def _columns(self) -> dict[str, Any]:
        return {
            "series": self._series_labels,
            "status": self._status_names,
            "nobs": self._rows["nobs"].copy(),
            **dict(zip(self.param_names, self._rows["params"].T.copy(), strict=True)),
            "sigma2": self._exp("log_sigma2"),
            "scale": self._exp("log_scale"),
        }
