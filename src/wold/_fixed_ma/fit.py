"""The estimates for a fixed moving-average part."""

from functools import cached_property
from typing import Any

from wold._arima import Arima
from wold._arima.records import ArimaSettings, arma_arrays, sigma2_of
from wold._base.types import Floats, Integers
from wold._results.field_types import FloatOrArray, IntOrArray
from wold._results.records import PerSeries
from wold._results.tabular import Tabular


class FixedMaArrays(PerSeries):
    nobs: Integers
    ar: Floats  # (series, p)
    ma: Floats  # (series, q)
    mean: Floats
    sigma: Floats  # the standard deviation of the innovations
    loglik: Floats


class FixedMaFit(Tabular[FixedMaArrays, None]):
    """Exact maximum-likelihood estimates given the MA part; see `sufficient_statistic`.

    The status is BOUNDARY if an AR root is within 1e-4 of the unit circle.
    """

    _REPR_FIELDS = ("ar", "ma", "mean", "sigma2", "loglik")

    @property
    def ar(self) -> Floats:
        """The AR coefficients; ``ar[..., k - 1]`` belongs to lag k. Shape (p,)."""
        return self._show_array(self._arrays.ar)

    @property
    def ma(self) -> Floats:
        """The MA coefficients, as given. Shape (q,)."""
        return self._show_array(self._arrays.ma)

    @property
    def mean(self) -> FloatOrArray:
        """The mean: 0 unless it was estimated, or the series is CONSTANT. One float per series."""
        return self._show_float(self._arrays.mean)

    @property
    def sigma2(self) -> FloatOrArray:
        """The variance of the innovations that maximises the likelihood. One float per series."""
        return self._show_float(self._sigma2)

    @property
    def loglik(self) -> FloatOrArray:
        """The exact Gaussian log-likelihood at the estimates. One float per series."""
        return self._show_float(self._arrays.loglik)

    @property
    def nobs(self) -> IntOrArray:
        """The length of the series, without its padding. One int per series."""
        return self._show_int(self._arrays.nobs)

    @cached_property
    def model(self) -> Arima:
        """The fit as an `Arima`, for forecasts, residuals and simulation."""
        own = self._arrays
        arrays = arma_arrays(own.ar, own.ma, own.mean, own.sigma, own.status)
        settings = ArimaSettings(period=1, differences=(0, 0), exog_names=None)
        return Arima._from_estimates(self._labels, arrays, settings)

    @cached_property
    def _sigma2(self) -> Floats:
        return sigma2_of(self._arrays.sigma)

    def _columns(self) -> dict[str, Any]:
        arrays = self._arrays
        ar = {f"ar{k}": column for k, column in enumerate(arrays.ar.T, 1)}
        rest = {"mean": arrays.mean, "sigma2": self._sigma2, "loglik": arrays.loglik}
        return {"nobs": arrays.nobs, **ar, **rest}
