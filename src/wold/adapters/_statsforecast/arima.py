"""What `ARIMA` and `AutoARIMA` share: forecasts and paths from an `ArimaFit`."""

import numbers
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from wold._arima import ArimaFit, Forecast
from wold._arima.order import read_order
from wold._base import arguments
from wold._base.types import Floats
from wold._forecasting.rowwise import convolved
from wold.adapters._normal import Normal, on_scale_of
from wold.adapters._statsforecast.forecaster import Forecaster, Prediction, Sample


class ArimaForecaster(Forecaster[ArimaFit]):
    blambda: Any
    biasadj: bool
    method: str | None
    distribution: str

    def _check_arguments(self) -> None:
        self._check_common_arguments()
        if self.method not in (None, "CSS-ML", "ML"):
            raise ValueError(
                f"method={self.method!r} is not offered: wold maximises the exact likelihood, "
                'as "ML" and "CSS-ML" do, so leave method out'
            )
        if self.distribution != "normal":
            raise ValueError(
                f"distribution={self.distribution!r} is not offered: wold's likelihood is normal"
            )
        is_number = isinstance(self.blambda, numbers.Real) and not isinstance(self.blambda, bool)
        if not (np.isfinite(self.blambda) if is_number else self.blambda in (None, "auto")):
            raise ValueError(f'blambda must be a number or "auto", but is {self.blambda!r}')
        if arguments.flag("biasadj", self.biasadj) and is_number and self.blambda < 0:
            raise ValueError(
                f"biasadj=True asks for means, but under blambda={self.blambda} they are infinite"
            )
        self._estimate(np.empty((0, 0)), None)

    def _forecast(
        self, model: ArimaFit, sample: Sample, steps: int, future: Any, is_fitted: bool
    ) -> Forecast:
        if is_fitted:
            return model.forecast(steps, exog=future)
        series = on_scale_of(model, sample.series)
        return model.model.forecast(series, steps, exog=self._past(sample), future_exog=future)

    def _prediction(self, model: ArimaFit, forecast: Forecast, skipped: int) -> Prediction:
        return self._with_point(Normal.ahead(forecast, model.boxcox, skipped))

    def _one_step_prediction(self, model: ArimaFit, sample: Sample) -> Prediction:
        return self._with_point(Normal.in_sample(model, sample.series, self._past(sample)))

    def _with_point(self, normal: Normal) -> Prediction:
        return Prediction(normal.mean() if self.biasadj else normal.median(), normal.quantile)

    def _error_distributions(self) -> tuple[str, ...]:
        try:
            from statsforecast.simulation import SUPPORTED_DISTRIBUTIONS  # noqa: PLC0415
        except ImportError:  # before version 2.1
            return super()._error_distributions()
        return tuple(sorted(SUPPORTED_DISTRIBUTIONS))

    def _paths_under(
        self, law: dict[str, Any], model: ArimaFit, sample: Sample, forecast: Forecast, paths: int
    ) -> Floats:
        """Pass statsforecast's draws of the innovations through the moving-average form."""
        from statsforecast.simulation import sample_errors  # noqa: PLC0415 (new in 2.1)

        shape, normal = (paths, forecast.mean.size), Normal.ahead(forecast, model.boxcox)
        if not (model.sigma2 and all(shape)):
            return normal.after_errors(np.zeros(shape))
        residuals = model.residuals(sample.series, exog=self._past(sample))
        innovations = sample_errors(shape, np.sqrt(model.sigma2), residuals=residuals, **law)
        return normal.after_errors(convolved(innovations, model.model.psi(shape[1] - 1)))


def without_fixed_lags(order: Sequence[Any], fixed: Any) -> Sequence[Any]:
    """Return the order with lists of lags that leave out those that `fixed` holds at 0."""
    if fixed is None:
        return order
    if not isinstance(fixed, Mapping):
        raise TypeError(f'fixed must be a dict such as {{"ar2": 0}}, but is {fixed!r}')
    p, d, q = read_order(order)
    lags = {
        kind: list(part if isinstance(part, tuple) else range(1, part + 1))
        for kind, part in (("ar", p), ("ma", q))
    }
    held = {name: value for name, value in fixed.items() if not np.isnan(value)}  # NaN is free
    for name, value in held.items():
        found = re.fullmatch(r"(ar|ma)(\d+)", name)
        if value != 0 or not found or int(found[2]) not in lags[found[1]]:
            raise ValueError(
                f"fixed={{{name!r}: {value}}} is not offered: wold can hold only the AR and MA "
                "coefficients of order, and only at 0"
            )
        lags[found[1]].remove(int(found[2]))
    return (lags["ar"] or 0, d, lags["ma"] or 0) if held else order
