"""The errors of a joint forecast, which are correlated across its series."""

from typing import Self

import numpy as np
from numpy.typing import NDArray

from wold._arima.forecast_errors import ForecastErrors
from wold._base import limits
from wold._base.types import Codes, Floats
from wold._multiple.estimate import Estimate


class JointErrors(ForecastErrors):
    estimate: Estimate  # of the standardised series
    unit: Floats
    state_factor: Floats  # (lags, series, rank): a root of the covariance of the MA part's carry
    positions: NDArray[np.intp]  # of the series that the forecast still holds

    def take(self, positions: NDArray[np.intp]) -> Self:
        return self.replace(positions=self.positions[positions])

    def describe(self) -> str:
        p, q = (max(one.lags, default=0) for one in self.estimate.polynomials())
        return f"VARMA({p},{q})" if q else f"VAR({p})"

    def draw(self, status: Codes, paths: int, steps: int, rng: "np.random.Generator") -> Floats:
        ar, ma = self.estimate.polynomials()
        limits.require_room(f"paths={paths}, with their draws,", 3 * len(self.unit) * paths * steps)
        root, carry = np.linalg.cholesky(self.estimate.sigma), self.state_factor[:steps]
        shocks = root @ rng.standard_normal((steps, len(root), paths))
        inputs = shocks.copy()
        for lag, matrix in zip(ma.lags, ma.matrices, strict=True):
            inputs[lag:] -= matrix @ shocks[:-lag]
        inputs[: len(carry)] += carry @ rng.standard_normal((carry.shape[2], paths))
        errors: Floats = ar.solve(inputs, steps).transpose(1, 2, 0) * self.unit[:, None, None]
        return errors[self.positions]
