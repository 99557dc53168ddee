"""`ARIMA`, with pmdarima's arguments and methods."""

from collections.abc import Callable, Sequence
from typing import Any, Self

import numpy as np

from wold._arima import ArimaFit
from wold._base import arguments, limits
from wold._base.types import Floats
from wold.adapters import _sarimax
from wold.adapters._normal import Normal
from wold.adapters._pmdarima.results import Results
from wold.adapters._pmdarima.sample import Sample
from wold.adapters._series import over_the_gap, trailing_gap

_SCORES: dict[str, Callable[..., float]] = {
    "mse": lambda actual, predicted: float(np.mean((actual - predicted) ** 2)),
    "mae": lambda actual, predicted: float(np.mean(np.abs(actual - predicted))),
}
_SCORES |= {"mean_squared_error": _SCORES["mse"], "mean_absolute_error": _SCORES["mae"]}


class ARIMA(Results):
    """An ARIMA model of given orders, fitted by `wold.fit_arima`.

    Results have the labels of a pandas series that was fitted, and are otherwise arrays. After
    `fit`, ``fit_`` is the `wold.ArimaFit`.

    Parameters
    ----------
    order : (p, d, q)
        p and q may also be lists of lags.
    seasonal_order : (P, D, Q, m), default (0, 0, 0, 0)
        The multiplicative seasonal part.
    with_intercept : bool, default True
        Give the differenced series a constant, which after one difference is a drift.
    trend : {"c", "n"}, optional
        With or without an intercept, whatever `with_intercept` says.
    suppress_warnings : bool, default False
        Give none of wold's warnings about a fit.
    out_of_sample_size : int, default 0
        Forecast this many last values from a fit to the others, for `oob`. The model is then
        fitted to all.
    scoring : {"mse", "mae"} or callable, default "mse"
        The score of those forecasts: ``scoring(actual, predicted, **scoring_args)``.
    scoring_args : dict, optional
        Further arguments of a callable `scoring`.
    start_params, method, maxiter, **sarimax_kwargs
        Ignored, since wold runs its own search. One that asks for another model raises.

    Examples
    --------
    >>> from wold.adapters.pmdarima import ARIMA
    >>> ARIMA(order=(0, 1, 0)).fit([1.0, 2.0, 5.0, 7.0]).predict(2)
    array([ 9., 11.])
    """

    nobs_: int
    oob_: float
    oob_preds_: Any

    def __init__(
        self,
        order: Sequence[Any],
        seasonal_order: Sequence[int] = _sarimax.NO_SEASON,
        start_params: Any = None,
        method: str = "lbfgs",
        maxiter: int = 50,
        suppress_warnings: bool = False,
        out_of_sample_size: int = 0,
        scoring: Any = "mse",
        scoring_args: Any = None,
        trend: str | None = None,
        with_intercept: bool = True,
        **sarimax_kwargs: Any,
    ) -> None:
        self.order, self.seasonal_order = order, seasonal_order
        self.trend, self.with_intercept = trend, with_intercept
        self.out_of_sample_size = out_of_sample_size
        self.scoring, self.scoring_args = scoring, scoring_args
        self.start_params, self.method, self.maxiter = start_params, method, maxiter
        self.suppress_warnings, self.sarimax_kwargs = suppress_warnings, sarimax_kwargs

    def fit(self, y: Any, X: Any = None, **fit_args: Any) -> Self:
        """Fit the model to one series, in the order of its rows.

        Parameters
        ----------
        y : array_like, shape (n,)
            The series. NaN marks a missing value.
        X : array_like, shape (n, regressors), optional
            The regressors. One that adds nothing is dropped.
        **fit_args
            Ignored, as `sarimax_kwargs` are.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> ARIMA((0, 1, 0)).fit([1.0, 2.0, 5.0, 7.0]).nobs_
        4
        """
        _sarimax.check_options(self.sarimax_kwargs | fit_args)
        vars(self).pop("fit_", None)  # a fit that raises must not leave the last one in place
        sample = Sample.read(y, X)
        adopt(self, _estimate(self, sample), sample)
        return self

    def predict(
        self,
        n_periods: int = 10,
        X: Any = None,
        return_conf_int: bool = False,
        alpha: float = 0.05,
        **kwargs: Any,
    ) -> Any:
        """Forecast the values after the last row.

        Parameters
        ----------
        n_periods : int, default 10
            How many.
        X : array_like, shape (n_periods, regressors), optional
            Their regressors, if the model has any.
        return_conf_int : bool, default False
            Also return the ``1 - alpha`` prediction intervals, shaped (n_periods, 2).
        alpha : float, default 0.05
            The probability outside an interval.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> model = ARIMA((0, 1, 0)).fit([1.0, 2.0, 5.0, 7.0])
        >>> forecasts, intervals = model.predict(1, return_conf_int=True)
        >>> forecasts, intervals.round(1)
        (array([9.]), array([[ 7.4, 10.6]]))
        """
        _sarimax.check_options(kwargs)
        fit, steps = self._fitted(), arguments.integer("n_periods", n_periods, most=limits.STEPS)
        normal = _forecast(fit, self._sample, steps, self._sample.further_rows(X, steps))
        return self._labelled(normal, self.nobs_, return_conf_int, alpha)

    def predict_in_sample(
        self,
        X: Any = None,
        start: Any = None,
        end: Any = None,
        dynamic: bool = False,
        return_conf_int: bool = False,
        alpha: float = 0.05,
        **kwargs: Any,
    ) -> Any:
        """Predict each value of the sample from those before it.

        The model cannot predict the d + D m values that start the differences. Each of those gets
        the value before it, or the first its own, and an infinite interval.

        Parameters
        ----------
        X : array_like, optional
            The regressors of any positions after the sample. The model has kept the others.
        start, end : int or label, optional
            The first and the last position. An integer `end` may lie after the sample.
        dynamic : bool, default False
            Use only the values before `start`.
        return_conf_int, alpha
            As for `predict`.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> ARIMA((0, 1, 0)).fit([1.0, 2.0, 5.0, 7.0]).predict_in_sample(start=1)
        array([3., 4., 7.])
        """
        _sarimax.check_options(kwargs)
        fit, sample, size = self._fitted(), self._sample, self.nobs_
        first, stop = sample.position("start", start, 0), sample.position("end", end, size - 1) + 1
        if not 0 <= first < stop:
            raise ValueError(f"start={start!r} must lie in the sample, and not after end={end!r}")
        known = min(max(first, _first_predicted(fit, sample)), size)
        known = known if arguments.flag("dynamic", dynamic) else size
        centre, stderr = (np.asarray(part)[:known] for part in _one_step(fit, sample)[:2])
        if stop > known:
            future = sample.exog_between(known, stop)
            if future is not None and stop > size:
                future = np.vstack([future, np.asarray(sample.further_rows(X, stop - size))])
            ahead = _forecast(fit, sample.head(known), stop - known, future)
            centre, stderr = np.r_[centre, ahead.centre], np.r_[stderr, ahead.stderr]
        chosen = Normal(centre[first:stop], stderr[first:stop])
        return self._labelled(chosen, first, return_conf_int, alpha)

    def update(self, y: Any, X: Any = None, maxiter: int | None = None, **kwargs: Any) -> Self:
        """Append values, and estimate the same orders again on the whole series.

        Parameters
        ----------
        y : float or array_like
            What follows the last row.
        X : array_like, optional
            Its regressors, if the model has any.
        maxiter, **kwargs
            Ignored: the search runs to its end.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> ARIMA((0, 1, 0)).fit([1.0, 2.0, 5.0, 7.0]).update(13.0).predict(1)
        array([16.])
        """
        _sarimax.check_options(kwargs)
        self._require_fitted("fit_")
        sample = self._sample.extended(y, X)
        self.fit_, self._sample, self.nobs_ = _estimate(self, sample), sample, len(sample.series)
        return self

    def fittedvalues(self) -> Any:
        """Return the one-step predictions of the whole sample; see `predict_in_sample`.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> model = ARIMA((0, 1, 0)).fit([1.0, 2.0, 5.0, 7.0])
        >>> model.fittedvalues()
        array([1., 3., 4., 7.])
        """
        return self.predict_in_sample()

    def resid(self) -> Any:
        """Return the series less its `fittedvalues`.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> model = ARIMA((0, 1, 0)).fit([1.0, 2.0, 5.0, 7.0])
        >>> model.resid()
        array([ 0., -1.,  1.,  0.])
        """
        fitted = _one_step(self._fitted(), self._sample).centre
        return self._sample.over_time(self._sample.series - fitted)

    def oob(self) -> float:
        """Return the score of the last `out_of_sample_size` values' forecasts, or NaN if none.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> model = ARIMA((0, 1, 0), out_of_sample_size=1).fit([1.0, 2.0, 5.0, 9.0])
        >>> round(model.oob(), 6)
        4.0
        """
        self._require_fitted("fit_")
        return float(self.oob_)

    def to_dict(self) -> dict[str, Any]:
        """Return the orders and the results of the main methods, by name.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> model = ARIMA((0, 1, 0)).fit([1.0, 2.0, 5.0, 7.0])
        >>> model.to_dict()["order"]
        (0, 1, 0)
        """
        methods = "pvalues", "resid", "oob", "aic", "aicc", "bic", "bse", "params"
        orders = {"order": self.order, "seasonal_order": self.seasonal_order}
        return orders | {name: getattr(self, name)() for name in methods}

    def __str__(self) -> str:
        *seasonal, period = self.seasonal_order
        orders = "".join(f"({','.join(map(str, part))})" for part in (self.order, seasonal))
        return f" ARIMA{orders}[{period}]{' intercept' if self.with_intercept else ''}"

    def _labelled(self, normal: Normal, start: int, with_intervals: bool, alpha: float) -> Any:
        points = self._sample.over_time(normal.median(), start)
        if not with_intervals:
            return points
        tail = arguments.probability("alpha", alpha) / 2
        return points, np.column_stack([normal.quantile(tail), normal.quantile(1 - tail)])


def adopt(model: ARIMA, fit: ArimaFit, sample: Sample) -> None:
    """Give the model its fit to the whole sample, and score it on the values to be held out."""
    size = len(sample.series)
    kept = size - arguments.integer("out_of_sample_size", model.out_of_sample_size, most=size - 1)
    score, predicted = np.nan, None
    if kept < size:
        scoring = model.scoring
        if not callable(scoring):
            scoring = _SCORES[arguments.choice("scoring", scoring, tuple(_SCORES))]
        head, future = sample.head(kept), sample.exog_between(kept, size)
        points = _forecast(_estimate(model, head), head, size - kept, future).median()
        score = scoring(sample.series[kept:], points, **(model.scoring_args or {}))
        predicted = sample.over_time(points, kept)
    model.fit_, model._sample, model.nobs_ = fit, sample, size
    model.oob_, model.oob_preds_ = score, predicted


def _estimate(model: ARIMA, sample: Sample) -> ArimaFit:
    with _sarimax.warnings_as_asked(model):
        return _sarimax.fit_given(sample.series, sample.exog, model)


def _forecast(fit: ArimaFit, sample: Sample, steps: int, future: Floats | None) -> Normal:
    if np.isnan(sample.series).all():  # with nothing to go by, the stationary law
        centre = np.full(steps, fit.mean) + (0 if future is None else future @ fit.beta)
        return Normal(centre, np.full(steps, np.sqrt(fit.model.acovf(0)[0])))
    skipped = trailing_gap(sample.series)
    forecast = fit.model.forecast(
        sample.series, skipped + steps, exog=sample.exog, future_exog=over_the_gap(future, skipped)
    )
    return Normal.ahead(forecast, None, skipped)


def _first_predicted(fit: ArimaFit, sample: Sample) -> int:
    """Return the first position that has enough values before it to be forecast."""
    model, padding = fit.model, int(np.isnan(sample.series).argmin())
    return padding + int(model.d + model.D * model.period)


def _one_step(fit: ArimaFit, sample: Sample) -> Normal:
    series = sample.series
    centre, stderr, _ = Normal.in_sample(fit, series, sample.exog)
    unpredicted = np.isnan(centre) & ~np.isnan(series)
    previous = np.r_[np.nan, series[:-1]]
    stand_in = np.where(np.isnan(previous), series, previous)
    return Normal(np.where(unpredicted, stand_in, centre), np.where(unpredicted, np.inf, stderr))
