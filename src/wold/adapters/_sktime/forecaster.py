"""The methods that sktime's `BaseForecaster` calls on a forecaster."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, Self

import numpy as np
from scipy.special import ndtri

from wold._arima import ArimaFit, Forecast
from wold._base.extras import needs_extra
from wold._base.types import Floats, Integers
from wold.adapters import _sarimax
from wold.adapters._pmdarima.parameters import parameters_of

with needs_extra("sktime", "wold.adapters.sktime"):
    from sktime.forecasting.base import BaseForecaster

    from wold.adapters._sktime.history import History

Batches = Iterator[tuple[Integers, Forecast]]

_FRAMES = ["pd.DataFrame", "pd-multiindex", "pd_multiindex_hier"]


class Quantity(NamedTuple):
    """Something to predict. Each function returns a list, with an array for each of its kinds."""

    ahead: Callable[[Forecast], Any]
    in_sample: Callable[[Floats, Floats], Any]  # from the predictions and their variances


class Forecaster(BaseForecaster):  # type: ignore[misc]
    """Takes panels, hierarchies and several columns whole, so sktime does not loop over them."""

    _tags = {  # noqa: RUF012 (sktime's form)
        "authors": "wold",
        "maintainers": "wold",
        "y_inner_mtype": _FRAMES,
        "X_inner_mtype": _FRAMES,
        "requires-fh-in-fit": False,
        "capability:multivariate": True,
        "capability:exogenous": True,
        "capability:categorical_in_X": False,
        "capability:missing_values": True,
        "capability:pred_int": True,
        "capability:update": True,
    }

    def _fit(self, y: Any, X: Any, fh: Any) -> Self:
        self._history = History.read(y, X)
        self._estimate(self._history)
        return self

    def _update(self, y: Any, X: Any = None, update_params: bool = True) -> Self:
        history = self._history.updated(y, X)
        if update_params:
            self._estimate(history)
        elif history.count != self._history.count:
            raise ValueError("y has new instances, which have no model; pass update_params=True")
        self._history = history
        return self

    def _predict(self, fh: Any, X: Any) -> Any:
        points = Quantity(lambda forecast: [forecast.mean], lambda centre, _: [centre])
        return self._table(points, fh, X, self._history.y.columns)

    def _predict_var(self, fh: Any, X: Any = None, cov: bool = False) -> Any:
        variances = Quantity(lambda forecast: [forecast.stderr**2], lambda _, variance: [variance])
        return self._table(variances, fh, X, self._get_columns(method="predict_var"))

    def _predict_quantiles(self, fh: Any, X: Any, alpha: list[float]) -> Any:
        quantiles = Quantity(
            lambda forecast: forecast.quantile(alpha),
            lambda centre, variance: centre + ndtri(alpha)[:, None, None] * np.sqrt(variance),
        )
        columns = self._get_columns(method="predict_quantiles", alpha=alpha)
        return self._table(quantiles, fh, X, columns)

    def _table(self, quantity: Quantity, fh: Any, X: Any, columns: Any) -> Any:
        history = self._history
        horizon = history.horizon(fh)
        steps = history.for_each_series(horizon.steps)
        values = np.full((len(columns) // history.y.shape[1], *steps.shape), np.nan)
        if (steps <= 0).any():
            if (steps <= -history.for_each_series(history.lengths)[:, None]).any():
                raise ValueError("fh reaches back before the first row of y")
            centre, variance = self._one_step(history)
            rows = history.last_rows[:, None] + np.minimum(steps, 0)
            values[:] = quantity.in_sample(centre[rows], variance[:, None] + np.zeros(rows.shape))
        if (steps > 0).any():
            places = np.maximum(steps - 1, 0) + history.trailing_gaps[:, None]
            sizes = places.max(axis=1) + 1
            future = history.future(X, horizon, int(sizes.max()))
            for chosen, forecast in self._forecasts(history, sizes, future):
                ahead = np.reshape(quantity.ahead(forecast), (len(values), len(chosen), -1))
                ahead = np.take_along_axis(ahead, places[None, chosen], axis=2)
                values[:, chosen] = np.where(steps[chosen] > 0, ahead, values[:, chosen])
        return history.table(horizon, values, columns)

    def _estimate(self, history: History) -> None:
        raise NotImplementedError

    def _forecasts(self, history: History, sizes: Integers, future: Floats | None) -> Batches:
        """Forecast at least `sizes[i]` steps of series i. Yield batches, after their positions."""
        raise NotImplementedError

    def _one_step(self, history: History) -> tuple[Floats, Floats]:
        """Return a prediction for each of the history's values, and each series' variance."""
        raise NotImplementedError(f"{type(self).__name__} predicts nothing within the sample")


class ArimaForecaster(Forecaster):
    fit_: ArimaFit

    def summary(self) -> str:
        """Return the table of `wold.ArimaFit.summary`.

        Examples
        --------
        >>> import numpy as np
        >>> from wold.adapters.sktime import ARIMA
        >>> ARIMA(order=(0, 1, 0)).fit(np.array([1.0, 2, 5, 7])).summary().splitlines()[0]
        'ARIMA(0,1,0) by exact maximum likelihood'
        """
        self.check_is_fitted()
        return self.fit_.summary()

    def _fit_batch(self, x: Any, exog: Any) -> ArimaFit:
        raise NotImplementedError

    def _estimate(self, history: History) -> None:
        _sarimax.check_options(_sarimax.model_options(self))
        with _sarimax.warnings_as_asked(self):
            self.fit_ = self._fit_batch(history.panel(), history.past())

    def _forecasts(self, history: History, sizes: Integers, future: Floats | None) -> Batches:
        forecast = self.fit_.model.forecast(
            history.panel(),
            int(sizes.max()),
            exog=history.past(),
            future_exog=future,
            workers=self.workers,
        )
        yield np.arange(history.count), forecast

    def _one_step(self, history: History) -> tuple[Floats, Floats]:
        fitted = self.fit_.fitted(history.panel(), exog=history.past(), workers=self.workers)
        return np.hstack(fitted), np.atleast_1d(self.fit_.sigma2)

    def _get_fitted_params(self) -> dict[str, Any]:
        """For one series these have the names that sktime's own forecasters give them."""
        fit, exog = self.fit_, self._history.exog
        fitted: dict[str, Any] = {"fit": fit}
        if self._history.count == 1:
            names, values, _ = parameters_of(fit, None if exog is None else tuple(exog.columns))
            fitted |= dict(zip(names, values, strict=True))
        fitted |= {name: getattr(fit, name) for name in ("aic", "aicc", "bic", "order")}
        seasonal = _sarimax.NO_SEASON if fit.seasonal_order is None else fit.seasonal_order
        return fitted | {"seasonal_order": seasonal}
