"""The estimates for a fixed moving-average part."""

from functools import cached_property
from typing import Any

from wold._arima import Arima
from wold._arima.records import ArimaSettings, arma_arrays, sigma2_of
from wold._base.types import Floats
from wold._results.tabular import Tabular


class FixedMaFit(Tabular):
    """Exact maximum-likelihood estimates given the MA part; see `sufficient_statistic`.

    The status is BOUNDARY if an AR root is within 1e-4 of the unit circle.
    """

    _HEADLINE = ("ar", "ma", "mean", "sigma2", "loglik")

    @property
    def ar(self) -> Any:
        """The AR coefficients; ``ar[..., k - 1]`` belongs to lag k."""
        return self._field("ar")

    @property
    def ma(self) -> Any:
        """The MA coefficients, as given."""
        return self._field("ma")

    @property
    def mean(self) -> Any:
        """The mean: 0 unless it was estimated, or the series is CONSTANT."""
        return self._field("mean")

    @property
    def sigma2(self) -> Any:
        """The variance of the innovations that maximises the likelihood."""
        return self._show(self._sigma2)

    @property
    def loglik(self) -> Any:
        """The exact Gaussian log-likelihood at the estimates."""
        return self._field("loglik")

    @property
    def nobs(self) -> Any:
        """The length of the series, without its padding."""
        return self._field("nobs")

    @cached_property
    def model(self) -> Arima:
        """The fit as an `Arima`, for forecasts, residuals and simulation."""
        arrays = arma_arrays(*(self._rows[n] for n in ("ar", "ma", "mean", "sigma", "status")))
        settings = ArimaSettings(period=1, differences=(0, 0), exog_names=None)
        return Arima._from_estimates(self._labels, arrays, settings)

    @cached_property
    def _sigma2(self) -> Floats:
        return sigma2_of(self._rows["sigma"])

    def _columns(self) -> dict[str, Any]:
        rows = self._rows
        ar = {f"ar{k}": column for k, column in enumerate(rows["ar"].T, 1)}
        rest = {"mean": rows["mean"], "sigma2": self._sigma2, "loglik": rows["loglik"]}
        return {"nobs": rows["nobs"], **ar, **rest}
