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
from wold._results.access import is_single
from wold.adapters._fallback import warn_if_batch_would_end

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
        """Fit the model to one series, and keep the fit.

        Parameters
        ----------
        y : array_like, shape (n,)
            One series. NaN marks a missing value.
        X : array_like, shape (n, regressors), optional
            The regressors of `y`.

        Returns
        -------
        self
            Its ``model_`` is the `wold.ArimaFit`, or None if the series has no result.

        Examples
        --------
        >>> from wold.adapters.statsforecast import ARIMA
        >>> walk = ARIMA(order=(0, 1, 0)).fit([1.0, 2.0, 5.0, 7.0])
        >>> walk.model_.nobs
        3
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
        """Forecast the series that was given to `fit`.

        Parameters
        ----------
        h : int
            How many steps to forecast after the last row of the series.
        X : array_like, shape (h, regressors), optional
            The regressors of the steps ahead.
        level : list of float, optional
            The coverage of each interval, as a percentage.

        Returns
        -------
        dict of ndarray, each of shape (h,)
            "mean", and "lo-95", "hi-95" and so on for each `level`.

        Examples
        --------
        >>> from wold.adapters.statsforecast import ARIMA
        >>> walk = ARIMA(order=(0, 1, 0)).fit([1.0, 2.0, 5.0, 7.0])
        >>> walk.predict(2)
        {'mean': array([7., 7.])}
        >>> list(walk.predict(2, level=[95]))
        ['mean', 'lo-95', 'hi-95']
        """
        fit, levels = self._fitted(), _read_levels(level)
        columns = self._ahead(_forecasts_of_fit(fit), self._sample[0], h, X, levels)
        if fit is not None and levels and self.prediction_intervals is not None:
            self._add_predict_conformal_intervals(columns, levels)  # type: ignore[no-untyped-call]
        return columns

    def predict_in_sample(self, level: Levels = None) -> Columns:
        """Return the one-step predictions of the series that was given to `fit`.

        Parameters
        ----------
        level : list of float, optional
            The coverage of each interval, as a percentage.

        Returns
        -------
        dict of ndarray, each of shape (n,)
            "fitted", and "fitted-lo-95", "fitted-hi-95" and so on for each `level`.

        Examples
        --------
        >>> from wold.adapters.statsforecast import ARIMA
        >>> walk = ARIMA(order=(0, 1, 0)).fit([1.0, 2.0, 5.0, 7.0])
        >>> walk.predict_in_sample()
        {'fitted': array([nan,  1.,  2.,  5.])}
        """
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
        """Fit the model to one series and forecast it, without keeping the fit.

        Parameters
        ----------
        y : array_like, shape (n,)
            One series. NaN marks a missing value.
        h : int
            How many steps to forecast after the last row of the series.
        X : array_like, shape (n, regressors), optional
            The regressors of `y`.
        X_future : array_like, shape (h, regressors), optional
            The regressors of the steps ahead.
        level : list of float, optional
            The coverage of each interval, as a percentage.
        fitted : bool, default False
            Whether to return the one-step predictions of `y` too.

        Returns
        -------
        dict of ndarray
            The entries of `predict`, and with `fitted` those of `predict_in_sample`.

        Examples
        --------
        >>> from wold.adapters.statsforecast import ARIMA
        >>> ARIMA(order=(0, 1, 0)).forecast([1.0, 2.0, 5.0, 7.0], h=2)
        {'mean': array([7., 7.])}
        """
        series, levels = _read_series(y), _read_levels(level)
        fit = self._try_to_fit(series, X)
        columns = self._ahead(_forecasts_of_fit(fit), series, h, X_future, levels)
        return self._with_optional_columns(columns, fit, series, X, levels, fitted)

    def forward(
        self,
        y: ArrayLike,
        h: int,
        X: ArrayLike | None = None,
        X_future: ArrayLike | None = None,
        level: Levels = None,
        fitted: bool = False,
    ) -> Columns:
        """Forecast another series with the coefficients that `fit` found.

        Parameters
        ----------
        y, h, X, X_future, level, fitted
            As for `forecast`.

        Returns
        -------
        dict of ndarray
            As for `forecast`.

        Examples
        --------
        >>> from wold.adapters.statsforecast import ARIMA
        >>> walk = ARIMA(order=(0, 1, 0)).fit([1.0, 2.0, 5.0, 7.0])
        >>> walk.forward([3.0, 4.0], h=2)
        {'mean': array([4., 4.])}
        """
        fit, series, levels = self._fitted(), _read_series(y), _read_levels(level)
        past = self._regressors(X, 0, series.size)
        columns = self._ahead(_forecasts_of_series(fit, series, past), series, h, X_future, levels)
        return self._with_optional_columns(columns, fit, series, X, levels, fitted)

    def simulate(self, *args: Any, **kwargs: Any) -> NoReturn:
        """Refuse to simulate future paths, which these models do not support.

        Raises
        ------
        NotImplementedError
            Always. For intervals, pass `level` to `predict` or `forecast`.

        Examples
        --------
        >>> from wold.adapters.statsforecast import ARIMA
        >>> ARIMA().simulate(h=2)
        Traceback (most recent call last):
        NotImplementedError: ARIMA from wold does not simulate future paths; level= gives intervals
        """
        raise NotImplementedError(
            f"{self.alias} from wold does not simulate future paths; level= gives intervals"
        )

    def _estimate(self, x: Floats, exog: Any) -> ArimaFit:
        raise NotImplementedError

    def _regressors(self, X: ArrayLike | None, start: int, stop: int) -> ArrayLike | None:
        """Return all the regressors of the positions `start` to `stop`, given the user's in `X`."""
        return X

    def _check_arguments(self) -> None:
        """Raise for a bad argument now; in a batch it would look like a failure of every series."""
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
        with warn_if_batch_would_end(self.alias, "a series' intervals"):
            scores = self._conformity_scores(series, X)
            whole: Floats = scores[~np.isnan(scores).any(axis=1)]
            if len(whole) < 2:
                raise ValueError("conformal intervals need two windows without a gap")
            return whole
        return np.full((2, self.prediction_intervals.h), np.nan)

    def _try_to_fit(self, series: Floats, X: Any) -> ArimaFit | None:
        with warn_if_batch_would_end(self.alias):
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
            with warn_if_batch_would_end(self.alias):
                result = forecast(skipped + h, future)
                mean, stderr = result.mean[skipped:].copy(), result.stderr[skipped:]
        return {"mean": mean, **_intervals("", mean, stderr, levels)}

    def _in_sample(
        self, fit: ArimaFit | None, series: Floats, X: Any, levels: list[float]
    ) -> Columns:
        fitted, sigma = np.full(series.size, np.nan), np.nan
        if fit is not None:
            with warn_if_batch_would_end(self.alias):
                fitted = series - fit.residuals(series, exog=self._regressors(X, 0, series.size))
                sigma = np.sqrt(fit.sigma2)
        return {"fitted": fitted, **_intervals("fitted-", fitted, sigma, levels)}

    def _with_optional_columns(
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


def _forecasts_of_fit(fit: ArimaFit | None) -> Forecasts:
    return None if fit is None else lambda steps, future: fit.forecast(steps, exog=future)


def _forecasts_of_series(fit: ArimaFit | None, series: Floats, past: Any) -> Forecasts:
    if fit is None:
        return None
    return lambda steps, future: fit.model.forecast(series, steps, exog=past, future_exog=future)


def _read_series(y: Any) -> Floats:
    panel = Panel(y, time=False)  # X and the fitted values line up with the rows as given
    if not is_single(panel):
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
