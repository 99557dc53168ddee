"""The methods that StatsForecast calls on a model."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from typing import Any, Generic, NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from wold._arima import Forecast
from wold._base import arguments, limits
from wold._base.extras import needs_extra
from wold._base.types import Floats
from wold.adapters._series import over_the_gap, read_series, trailing_gap
from wold.adapters._statsforecast.failure import POLICIES, OnFailure, nan_on_failure

with needs_extra("statsforecast", "wold.adapters.statsforecast"):
    from statsforecast.models import _TS
    from statsforecast.utils import ConformalIntervals

Levels = Sequence[float] | None
Columns = dict[str, Floats]
Model = TypeVar("Model")


class Sample(NamedTuple):
    series: Floats
    X: Any


class Prediction(NamedTuple):
    point: Floats
    quantile: Callable[[float], Floats]

    @classmethod
    def unknown(cls, size: int) -> Self:
        return cls(np.full(size, np.nan), lambda _: np.full(size, np.nan))


class Forecaster(_TS, Generic[Model]):
    """A statsforecast model. The base class brings `new`, the repr and conformal intervals."""

    uses_exog = True
    alias: str
    prediction_intervals: Any
    on_failure: OnFailure
    model_: Model | None  # set by fit; None if the series has no result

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
            Its ``model_`` is what was estimated, or None if the series has no result.

        Examples
        --------
        >>> from wold.adapters.statsforecast import ARIMA
        >>> walk = ARIMA(order=(0, 1, 0)).fit([1.0, 2.0, 5.0, 7.0])
        >>> walk.model_.nobs
        3
        """
        vars(self).pop("model_", None)  # a fit that raises must not leave the last one in place
        sample = Sample(read_series(y).copy(), None if X is None else np.array(X))
        model = self._try_to_fit(sample)
        if model is not None and self.prediction_intervals is not None:
            self._cs = self._scores(sample)
        self._sample = tuple(sample)
        self.model_ = model
        return self

    def predict(self, h: int, X: ArrayLike | None = None, level: Levels = None) -> Columns:
        """Forecast the series that was given to `fit`.

        Parameters
        ----------
        h : int
            How many steps to forecast after the last row of the series.
        X : array_like, shape (h, regressors), optional
            The regressors of the steps ahead. If it has more rows than `h`, each gets a forecast.
        level : list of float, optional
            The coverage of each interval, as a percentage. At 0 both ends are the median.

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
        (model, sample), levels = self._fitted(), _read_levels(level)
        columns = _columns("mean", "", self._ahead(model, sample, h, X, is_fitted=True), levels)
        if model is not None and levels and self.prediction_intervals is not None:
            self._add_predict_conformal_intervals(columns, levels)  # type: ignore[no-untyped-call]
        return columns

    def predict_in_sample(self, level: Levels = None) -> Columns:
        """Return the one-step predictions of the series that was given to `fit`.

        Parameters
        ----------
        level : list of float, optional
            The coverage of each interval, as a percentage. At 0 both ends are the median.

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
        return self._in_sample(*self._fitted(), _read_levels(level))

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
            The coverage of each interval, as a percentage. At 0 both ends are the median.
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
        sample, levels = Sample(read_series(y), X), _read_levels(level)
        model = self._try_to_fit(sample)
        ahead = self._ahead(model, sample, h, X_future, is_fitted=True)
        return self._all_columns(model, sample, ahead, levels, fitted)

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
        model, sample, levels = self._fitted()[0], Sample(read_series(y), X), _read_levels(level)
        ahead = self._ahead(model, sample, h, X_future, is_fitted=False)
        return self._all_columns(model, sample, ahead, levels, fitted)

    def simulate(
        self,
        h: int,
        n_paths: int,
        y: ArrayLike | None = None,
        X: ArrayLike | None = None,
        X_future: ArrayLike | None = None,
        seed: int | None = None,
        error_distribution: str = "normal",
        error_params: dict[str, float] | None = None,
    ) -> Floats:
        """Draw ways in which a series may continue.

        Parameters
        ----------
        h : int
            How many steps each path has.
        n_paths : int
            How many paths to draw.
        y, X, X_future
            As for `forecast`. Without `y`, the series is the one that was given to `fit`.
        seed : int, optional
            The seed of the random numbers.
        error_distribution : str, default "normal"
            The law of the innovations: any that `statsforecast.simulation.sample_errors` draws
            from, such as "t" or "bootstrap". `AutoForecast` has its own, and takes no other.
        error_params : dict, optional
            The parameters of that law. By default they are estimated from the residuals.

        Returns
        -------
        ndarray, shape (n_paths, h)

        Examples
        --------
        >>> from wold.adapters.statsforecast import ARIMA
        >>> walk = ARIMA(order=(0, 1, 0)).fit([1.0, 2.0, 5.0, 7.0])
        >>> walk.simulate(h=3, n_paths=100, seed=0).shape
        (100, 3)
        """
        h = arguments.integer("h", h, most=limits.STEPS)
        n_paths = arguments.integer("n_paths", n_paths, most=limits.NUMBERS)
        limits.require_room(f"n_paths={n_paths}", n_paths * h)
        arguments.choice("error_distribution", error_distribution, self._error_distributions())
        if y is None:
            model, sample = self._fitted()
        else:
            sample = Sample(read_series(y), X)
            model = self._try_to_fit(sample)
        if model is not None:
            with self._guard():
                forecast = self._past_the_gap(model, sample, h, X_future, is_fitted=True)
                rng = np.random.default_rng(seed)
                if error_distribution == "normal":
                    paths = forecast.simulate(n_paths, rng)
                else:
                    law = {"distribution": error_distribution, "params": error_params, "rng": rng}
                    paths = self._paths_under(law, model, sample, forecast, n_paths)
                return paths[:, trailing_gap(sample.series) :][:, :h]
        return np.full((n_paths, h), np.nan)

    # What each model provides. A ValueError from any of these is a failure of the series.

    def _estimate(self, series: Floats, exog: Any) -> Model:
        raise NotImplementedError

    def _forecast(
        self, model: Model, sample: Sample, steps: int, future: Any, is_fitted: bool
    ) -> Forecast:
        """Forecast from the last value. `is_fitted` says that the model is this sample's own."""
        raise NotImplementedError

    def _prediction(self, model: Model, forecast: Forecast, skipped: int) -> Prediction:
        raise NotImplementedError

    def _one_step_prediction(self, model: Model, sample: Sample) -> Prediction:
        raise NotImplementedError

    def _error_distributions(self) -> tuple[str, ...]:
        return ("normal",)

    def _paths_under(
        self, law: dict[str, Any], model: Model, sample: Sample, forecast: Forecast, paths: int
    ) -> Floats:
        raise NotImplementedError

    def _regressors(self, X: Any, start: int, stop: int) -> Any:
        """Return all the regressors of the positions `start` to `stop`, given the user's in `X`."""
        return X

    def _past(self, sample: Sample) -> Any:
        return self._regressors(sample.X, 0, sample.series.size)

    def _check_common_arguments(self) -> None:
        """Raise for a bad argument now; in a batch it would look like a failure of every series."""
        if not isinstance(self.alias, str):
            raise TypeError(f"alias must be text, but is {self.alias!r}")
        if not isinstance(self.prediction_intervals, ConformalIntervals | None):
            raise TypeError(
                "prediction_intervals must be a ConformalIntervals, "
                f"but is {self.prediction_intervals!r}"
            )
        arguments.choice("on_failure", self.on_failure, POLICIES)

    def _guard(self, lost: str = "a series") -> AbstractContextManager[None]:
        return nan_on_failure(self.on_failure, f"{self.alias} gives NaN for {lost}")

    def _scores(self, sample: Sample) -> Floats:
        """Return the errors behind conformal intervals, with a row for each window with no gap."""
        with self._guard("a series' intervals"):
            scores = self._conformity_scores(*sample)
            whole: Floats = scores[~np.isnan(scores).any(axis=1)]
            if len(whole) < 2:
                raise ValueError("conformal intervals need two windows without a gap")
            return whole
        return np.full((2, self.prediction_intervals.h), np.nan)

    def _try_to_fit(self, sample: Sample) -> Model | None:
        with self._guard():
            return self._estimate(sample.series, self._past(sample))
        return None

    def _fitted(self) -> tuple[Model | None, Sample]:
        if not hasattr(self, "model_"):
            raise ValueError(f"{self.alias} has not been fitted; call fit first, or use forecast")
        return self.model_, Sample(*self._sample)

    def _past_the_gap(
        self, model: Model, sample: Sample, h: int, X: Any, is_fitted: bool
    ) -> Forecast:
        """Forecast over any NaN at the end of the series, and then `h` steps or the rows of X."""
        size, skipped = sample.series.size, trailing_gap(sample.series)
        if X is not None and np.ndim(X):
            h = max(h, len(X))
        future = over_the_gap(self._regressors(X, size, size + h), skipped)
        return self._forecast(model, sample, skipped + h, future, is_fitted)

    def _ahead(
        self, model: Model | None, sample: Sample, h: int, X: Any, is_fitted: bool
    ) -> Prediction:
        h = arguments.integer("h", h, most=limits.STEPS)
        if model is not None:
            with self._guard():
                forecast = self._past_the_gap(model, sample, h, X, is_fitted)
                return self._prediction(model, forecast, trailing_gap(sample.series))
        return Prediction.unknown(h)

    def _in_sample(self, model: Model | None, sample: Sample, levels: list[float]) -> Columns:
        prediction = Prediction.unknown(sample.series.size)
        if model is not None:
            with self._guard():
                prediction = self._one_step_prediction(model, sample)
        return _columns("fitted", "fitted-", prediction, levels)

    def _all_columns(
        self,
        model: Model | None,
        sample: Sample,
        ahead: Prediction,
        levels: list[float],
        fitted: bool,
    ) -> Columns:
        columns = _columns("mean", "", ahead, levels)
        if model is not None and levels and self.prediction_intervals is not None:
            self._conformal_method(fcst=columns, cs=self._scores(sample), level=levels)
        return columns | self._in_sample(model, sample, levels) if fitted else columns


def _read_levels(level: Levels) -> list[float]:
    if level is None:
        return []
    levels = arguments.finite_array("level", level)
    if levels.ndim != 1 or ((levels < 0) | (levels >= 100)).any():
        raise ValueError(f"level must be a list of percentages such as [80, 95], but is {level}")
    return sorted(level)


def _columns(name: str, prefix: str, prediction: Prediction, levels: list[float]) -> Columns:
    """StatsForecast takes the columns in this order: the lowest end first, the highest last."""
    point, quantile = prediction
    lower = {f"{prefix}lo-{level}": quantile(0.5 - level / 200) for level in reversed(levels)}
    upper = {f"{prefix}hi-{level}": quantile(0.5 + level / 200) for level in levels}
    return {name: point} | lower | upper
