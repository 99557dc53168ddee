"""Predictions that are normal after a Box-Cox transformation, or with none."""

from typing import Any, NamedTuple, Self

import numpy as np
from scipy.special import ndtri

from wold._arima import ArimaFit, Forecast
from wold._arima.access import gaussian_moments
from wold._arima.boxcox import restored, transform
from wold._base.types import Floats

# Enough for 8 digits of a lognormal mean, while the logarithm's standard deviation is under 4.
_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(24)


class Normal(NamedTuple):
    """The predictions of one series."""

    centre: Floats
    stderr: Floats | float
    power: float | None = None

    @classmethod
    def ahead(cls, forecast: Forecast, power: float | None, skipped: int = 0) -> Self:
        """Take a forecast on either scale, without its first `skipped` steps."""
        centre, stderr = gaussian_moments(forecast)
        return cls(centre[0, skipped:], stderr[0, skipped:], power)

    @classmethod
    def in_sample(cls, fit: ArimaFit, series: Floats, exog: Any) -> Self:
        """Predict each value from those before it, with the innovations' standard deviation."""
        centre = on_scale_of(fit, series) - fit.residuals(series, exog=exog)
        return cls(centre, np.sqrt(fit.sigma2), fit.boxcox)

    def quantile(self, probability: float) -> Floats:
        return self.after_errors(ndtri(probability) * self.stderr)

    def median(self) -> Floats:
        return self.after_errors(0.0)

    def mean(self) -> Floats:
        """Integrate by Gauss-Hermite quadrature. There is no mean if the power is negative."""
        if self.power is None:
            return self.median()
        values = self.after_errors(_NODES[:, None] * self.stderr)
        return np.asarray(np.average(values, axis=0, weights=_WEIGHTS))

    def after_errors(self, errors: Floats | float) -> Floats:
        """Return the values that would have these errors on the transformed scale."""
        values = self.centre + errors
        return values if self.power is None else restored(values, np.array(self.power))


def on_scale_of(fit: ArimaFit, series: Floats) -> Floats:
    """Return the series as `fit.model` describes it."""
    return series if fit.boxcox is None else transform(series, np.array(fit.boxcox))
