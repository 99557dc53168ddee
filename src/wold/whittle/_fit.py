"""`WhittleFit`, the result of `fit_whittle`."""

from functools import cached_property
from itertools import compress
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Floats, Integers
from wold._comparison.evidence import (
    Comparable,
    Evidence,
    common_labels,
    extra_parameters,
    require_same_samples,
    whittle_statistic,
)
from wold._results import tables
from wold._results.base import ResultWithStatus
from wold._results.field_types import FloatOrArray, IntOrArray
from wold._results.records import PerSeries, Record
from wold.whittle._leakage import variance_inflation
from wold.whittle._model import Model
from wold.whittle._spectra import ReadySpectrum

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FINGERPRINT_TOLERANCE = 1e-9  # two fits of one sample differ by less, from rounding alone


class KeptSpectrum:
    """The fitted function, for plots. A pickle drops the user's own, which may be a lambda."""

    def __init__(self, model: Model | None) -> None:
        self.model = model

    def __reduce__(self) -> tuple[Any, ...]:
        return KeptSpectrum, (self.model if self.model and self.model.ready else None,)

    def __deepcopy__(self, memo: object) -> "KeptSpectrum":
        return self


class WhittleArrays(PerSeries):
    nobs: Integers
    params: Floats  # (series, parameters)
    cov: Floats  # (series, parameters, parameters)
    log_sigma2: Floats
    log_scale: Floats
    fingerprint: Floats  # (series, 2): `compare` checks by it that two fits share a sample


class WhittleSettings(Record):
    param_names: tuple[str, ...]
    free: tuple[bool, ...]  # whether each parameter is estimated, and not held fixed
    dimension: int  # how many series the spectrum describes together
    taper: float = 0.0  # a pickle from before tapers has none
    ready: ReadySpectrum | None  # None for a function of the user's own
    spectrum: KeptSpectrum


class WhittleFit(ResultWithStatus[WhittleArrays, WhittleSettings], Comparable):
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
        return self._settings.param_names

    @property
    def params(self) -> Floats:
        """The estimates, in the order that the spectrum takes them. Shape (parameters,)."""
        return self._show_array(self._arrays.params)

    @property
    def stderr(self) -> Floats:
        """The standard errors of `params`; see `cov`. Shape (parameters,)."""
        return self._show_array(self._stderr)

    @property
    def cov(self) -> Floats:
        """The covariance matrix of `params`: the inverse of the information matrix, over `nobs`.

        Shape (parameters, parameters). It is NaN for an estimate on the boundary, and the others
        then take that one as known. It is 0 for a parameter held fixed, and infinite for one that
        the spectrum's shape does not determine, such as a factor in front of it. A taper h
        multiplies it by ``n sum(h^4) / sum(h^2)^2``.
        """
        return self._show_array(self._arrays.cov)

    @property
    def sigma2(self) -> FloatOrArray:
        """The variance of the innovations; for q series, the q-th root of `total_variance`.

        One float per series.
        """
        return self._show_float(_exp(self._arrays.log_sigma2))

    @property
    def sigma2_stderr(self) -> FloatOrArray:
        """``sigma2 * sqrt(2 / (q nobs))`` for Gaussian series, and more with a taper; see `cov`.

        One float per series.
        """
        return self._show_float(self._sigma2_stderr)

    @property
    def total_variance(self) -> FloatOrArray:
        """The determinant of the innovations' covariance matrix: `sigma2` for one series.

        One float per series.
        """
        return self._show_float(_exp(self._arrays.log_sigma2, self._settings.dimension))

    @property
    def scale(self) -> FloatOrArray:
        """The factor that makes ``scale * spectrum(freq, params)`` the fitted spectrum.

        One float per series.
        """
        return self._show_float(_exp(self._arrays.log_scale))

    @property
    def nobs(self) -> IntOrArray:
        """The length of the series. One int per series."""
        return self._show_int(self._arrays.nobs)

    def to_frame(self, *, backend: str | None = None) -> Any:
        """Return a row for each series.

        The columns are series, status, nobs, the parameters, sigma2, scale, and the standard
        errors.

        Parameters
        ----------
        backend : {"pandas", "polars", "pyarrow"}, optional
            The library of the frame; by default the input's, or any installed.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima().simulate(2000, rng=0)
        >>> fit = wold.fit_whittle(x, wold.whittle.arfima(0, 0))
        >>> list(fit.to_frame(backend="pandas").columns)
        ['series', 'status', 'nobs', 'd', 'sigma2', 'scale', 'd_stderr', 'sigma2_stderr']
        """
        columns = self._columns()
        for name, column in zip(self.param_names, self._stderr.T, strict=True):
            columns[f"{name}_stderr"] = column.copy()
        columns["sigma2_stderr"] = self._sigma2_stderr
        return tables.to_frame(columns, backend, self._labels)

    def summary(self) -> str:
        """Return a text table: of one fit's estimates, or of a batch's first 20 series.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima().simulate(2000, rng=0)
        >>> fit = wold.fit_whittle(x, wold.whittle.arfima(0, 0))
        >>> print(fit.summary())
        arfima(0, 0) by Whittle's estimator
        ...
        """
        title = f"{self._settings.ready or 'A spectrum'} by Whittle's estimator"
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

        Parameters
        ----------
        x : array_like, list of array_like, Series, frame or Panel
            The series that were fitted, since a fit keeps no data.
        axis : int, default -1
            The axis of a 2-D array along which time runs.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima().simulate(2000, rng=0)
        >>> fit = wold.fit_whittle(x, wold.whittle.arfima(0, 0))
        >>> figure = fit.plot(x)
        """
        from wold import _plots  # noqa: PLC0415 (loads matplotlib)

        return _plots.whittle_fit(self, x, axis=axis)

    def __repr__(self) -> str:
        if not self._labels.single:
            return f"WhittleFit(param_names={self.param_names}, {self._count_statuses()})"
        pairs = [*zip(self.param_names, self.params, strict=True), ("sigma2", self.sigma2)]
        listed = ", ".join(f"{name}={value:.5g}" for name, value in pairs)
        return f"WhittleFit({listed}, status={self.status})"

    def _evidence_against(self, restricted: object) -> Evidence | None:
        if not isinstance(restricted, WhittleFit):
            return None
        labels = common_labels(restricted, self)
        if restricted._settings.taper != self._settings.taper:
            raise ValueError(
                f"the fits have the tapers {restricted._settings.taper:g} and "
                f"{self._settings.taper:g}; give both the same"
            )
        small, large, q = restricted._arrays, self._arrays, self._settings.dimension
        with np.errstate(invalid="ignore"):  # a constant series has a log_sigma2 of -inf
            distance = np.abs(small.fingerprint - large.fingerprint)
            log_ratio = q * (small.log_sigma2 - large.log_sigma2)
        differ = np.asarray((distance > _FINGERPRINT_TOLERANCE).any(axis=1))
        require_same_samples(restricted, self, differ | (restricted._settings.dimension != q))
        few, many = restricted._estimated_names, self._estimated_names
        df = extra_parameters(len(few), len(many))
        spectra = restricted._settings.ready, self._settings.ready
        if spectra[0] is not None and type(spectra[0]) is type(spectra[1]) and few - many:
            raise ValueError(
                f"the fits are not nested: only the restricted one estimates {sorted(few - many)}"
            )
        statistic = whittle_statistic(log_ratio, large.nobs, len(many), q) / self._inflation
        return Evidence(labels, statistic, df)

    @property
    def _estimated_names(self) -> set[str]:
        return set(compress(self.param_names, self._settings.free))

    @property
    def _inflation(self) -> Floats:
        return variance_inflation(self._arrays.nobs, self._settings.taper)

    @cached_property
    def _stderr(self) -> Floats:
        stderr: Floats = np.sqrt(self._arrays.cov.diagonal(axis1=1, axis2=2))
        return stderr

    @property
    def _sigma2_stderr(self) -> Floats:
        values = self._settings.dimension * np.maximum(self._arrays.nobs, 1)
        stderr: Floats = _exp(self._arrays.log_sigma2) * np.sqrt(2 * self._inflation / values)
        return stderr

    def _columns(self) -> dict[str, Any]:
        return {
            "series": self._series_labels,
            "status": self._status_names,
            "nobs": self._arrays.nobs.copy(),
            **dict(zip(self.param_names, self._arrays.params.T.copy(), strict=True)),
            "sigma2": _exp(self._arrays.log_sigma2),
            "scale": _exp(self._arrays.log_scale),
        }


def fitted_spectrum(fit: WhittleFit, freq: Floats) -> NDArray[Any]:
    """Return ``scale * spectrum(freq, params)`` for the fit's first series."""
    arrays, model = fit._arrays, fit._settings.spectrum.model
    if model is None:
        raise ValueError(
            "this fit was unpickled, and a pickle does not hold a spectrum of your own; "
            "fit again to plot it"
        )
    with np.errstate(all="ignore"):
        return np.asarray(_exp(arrays.log_scale)[0] * model(freq, arrays.params[:1])[0])


def _exp(logs: Floats, power: int = 1) -> Floats:
    """Return ``exp(logs) ** power``, with no warning if that leaves the range of floats."""
    with np.errstate(over="ignore", under="ignore"):
        return np.exp(power * logs)
