"""The methods that StatsForecast calls on a model."""

from collections.abc import Callable, Sequence
from typing import Any, NoReturn, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from wold._arima import ArimaFit, Forecast
from wold._base import arguments, limits
from wold._base.extras import needs_extra
from wold._base.types import Floats
from wold._panel import Panel
from wold.adapters._fallback import sparing_the_batch

with needs_extra("statsforecast", "wold.adapters.statsforecast"):
    from statsforecast.models import _TS
    from statsforecast.utils import ConformalIntervals

Levels = Sequence[float] | None
Columns = dict[str, Floats]
Forecasts = Callable[[int, Any], Forecast] | None  # from steps and future regressors


class Forecaster(_TS):
    """A statsforecast model. The base class brings `new`, the repr and conformal intervals."""

    uses_exog = True
    alias: str
    prediction_intervals: Any
    model_: ArimaFit | None  # set by fit; None if the series has no result

    def fit(self, y: ArrayLike, X: ArrayLike | None = None) -> Self:
        """Fit to the series `y`, with a row of regressors in `X` for each value.

        The `ArimaFit` is then in ``model_``, which is None if the series has no result.
        """
        vars(self).pop("model_", None)  # a fit that raises must not leave the last one in place
        series = _read_series(y)
        fit = self._try_to_fit(series, X)
        if fit is not None and self.prediction_intervals is not None:
            self._cs = self._scores(series, X)
        self._sample = series.copy(), None if X is None else np.array(X)
        self.model_ = fit
        return self

    def predict(self, h: int, X: ArrayLike | None = None, level: Levels = None) -> Columns:
        """Forecast `h` steps from the fit, with a row of regressors in `X` for each.

        Returns "mean", and "lo-95", "hi-95" and so on for each percentage in `level`.
        """
        fit, levels = self._fitted(), _read_levels(level)
        columns = self._ahead(_from_its_end(fit), self._sample[0], h, X, levels)
        if fit is not None and levels and self.prediction_intervals is not None:
            self._add_predict_conformal_intervals(columns, levels)  # type: ignore[no-untyped-call]
        return columns

    def predict_in_sample(self, level: Levels = None) -> Columns:
        """Return the one-step predictions of the fitted series: "fitted", "fitted-lo-95", ..."""
        return self._in_sample(self._fitted(), *self._sample, _read_levels(level))

    def forecast(
        self,
        y: ArrayLike,
        h: int,
        X: ArrayLike | None = None,
        X_future: ArrayLike | None = None,
        level: Levels = None,
        fitted: bool = False,
    ) -> Columns:
        """Fit and predict, also in sample if `fitted`, and keep nothing."""
        series, levels = _read_series(y), _read_levels(level)
        fit = self._try_to_fit(series, X)
        columns = self._ahead(_from_its_end(fit), series, h, X_future, levels)
        return self._complete(columns, fit, series, X, levels, fitted)

    def forward(
        self,
        y: ArrayLike,
        h: int,
        X: ArrayLike | None = None,
        X_future: ArrayLike | None = None,
        level: Levels = None,
        fitted: bool = False,
    ) -> Columns:
        """Like `forecast`, but with the coefficients that `fit` found."""
        fit, series, levels = self._fitted(), _read_series(y), _read_levels(level)
        past = self._regressors(X, 0, series.size)
        columns = self._ahead(_from_series(fit, series, past), series, h, X_future, levels)
        return self._complete(columns, fit, series, X, levels, fitted)

    def simulate(self, *args: Any, **kwargs: Any) -> NoReturn:
        """Not supported."""
        raise NotImplementedError(
            f"{self.alias} from wold does not simulate future paths; level= gives intervals"
        )

    def _estimate(self, x: Floats, exog: Any) -> ArimaFit:
        raise NotImplementedError

    def _regressors(self, X: Any, start: int, stop: int) -> Any:
        """Return the regressors of the positions from `start` to `stop`, of which `X` is given."""
        return X

    def _check_arguments(self) -> None:
        """Raise now, since in a batch a mistake would pass for a failure of every series."""
        if not isinstance(self.alias, str):
            raise TypeError(f"alias must be text, but is {self.alias!r}")
        if not isinstance(self.prediction_intervals, ConformalIntervals | None):
            raise TypeError(
                "prediction_intervals must be a ConformalIntervals, "
                f"but is {self.prediction_intervals!r}"
            )
        self._estimate(np.empty((0, 0)), None)

    def _scores(self, series: Floats, X: Any) -> Floats:
        """Return the errors behind conformal intervals, with a row for each window with no gap."""
        with sparing_the_batch(self.alias, "a series' intervals"):
            scores = self._conformity_scores(series, X)
            whole: Floats = scores[~np.isnan(scores).any(axis=1)]
            if len(whole) < 2:
                raise ValueError("conformal intervals need two windows without a gap")
            return whole
        return np.full((2, self.prediction_intervals.h), np.nan)

    def _try_to_fit(self, series: Floats, X: Any) -> ArimaFit | None:
        with sparing_the_batch(self.alias):
            return self._estimate(series, self._regressors(X, 0, series.size))
        return None

    def _fitted(self) -> ArimaFit | None:
        if not hasattr(self, "model_"):
            raise ValueError(f"{self.alias} has not been fitted; call fit first, or use forecast")
        return self.model_

    def _ahead(
        self,
        forecast: Forecasts,
        series: Floats,
        h: int,
        X: Any,
        levels: list[float],
    ) -> Columns:
        h = arguments.integer("h", h, most=limits.STEPS)
        mean = stderr = np.full(h, np.nan)
        if forecast is not None:
            # wold counts steps from the last value, and StatsForecast from the last row.
            skipped = int(np.isnan(series[::-1]).argmin()) if series.size else 0
            future = self._regressors(X, series.size, series.size + h)
            if skipped and future is not None:  # a step's forecast uses only its own row
                future = np.insert(future, [0] * skipped, 0, axis=0)
            with sparing_the_batch(self.alias):
                result = forecast(skipped + h, future)
                mean, stderr = result.mean[skipped:].copy(), result.stderr[skipped:]
        return {"mean": mean, **_intervals("", mean, stderr, levels)}

    def _in_sample(
        self, fit: ArimaFit | None, series: Floats, X: Any, levels: list[float]
    ) -> Columns:
        fitted, sigma = np.full(series.size, np.nan), np.nan
        if fit is not None:
            with sparing_the_batch(self.alias):
                fitted = series - fit.residuals(series, exog=self._regressors(X, 0, series.size))
                sigma = np.sqrt(fit.sigma2)
        return {"fitted": fitted, **_intervals("fitted-", fitted, sigma, levels)}

    def _complete(
        self,
        columns: Columns,
        fit: ArimaFit | None,
        series: Floats,
        X: Any,
        levels: list[float],
        fitted: bool,
    ) -> Columns:
        if fit is not None and levels and self.prediction_intervals is not None:
            self._conformal_method(fcst=columns, cs=self._scores(series, X), level=levels)
        return columns | self._in_sample(fit, series, X, levels) if fitted else columns


def _from_its_end(fit: ArimaFit | None) -> Forecasts:
    return None if fit is None else lambda steps, future: fit.forecast(steps, exog=future)


def _from_series(fit: ArimaFit | None, series: Floats, past: Any) -> Forecasts:
    if fit is None:
        return None
    return lambda steps, future: fit.model.forecast(series, steps, exog=past, future_exog=future)


def _read_series(y: Any) -> Floats:
    panel = Panel(y, time=False)  # X and the fitted values line up with the rows as given
    if not panel._single:
        raise ValueError(f"y must be one series, but holds {len(panel):,}")
    return panel.values


def _read_levels(level: Levels) -> list[float]:
    if level is None:
        return []
    levels = arguments.finite_array("level", level)
    if levels.ndim != 1 or ((levels <= 0) | (levels >= 100)).any():
        raise ValueError(f"level must be a list of percentages such as [80, 95], but is {level}")
    return sorted(level)


def _intervals(prefix: str, centre: Floats, stderr: Any, levels: list[float]) -> Columns:
    """StatsForecast takes the columns in this order: the lowest end first, the highest last."""
    margins = {level: -ndtri((1 - level / 100) / 2) * stderr for level in levels}
    lower = {f"{prefix}lo-{level}": centre - margins[level] for level in reversed(levels)}
    return lower | {f"{prefix}hi-{level}": centre + margins[level] for level in levels}
