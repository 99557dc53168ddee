"""`ARIMA`, `AutoARIMA` and `AutoForecast`, to use in ``StatsForecast(models=[...])``.

The first two take the place of its own, and all their arguments. A series with no result goes to
the `fallback_model`; without one it gets NaN and a `FitWarning`, and the batch goes on.
"""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

import numpy as np

from wold._arima import ArimaFit, Forecast, auto_arima
from wold._arima.estimate import CRITERIA, MeanRule, fit_orders
from wold._arima.order import read_order
from wold._arima.seasons import read_seasonal_order
from wold._base import arguments
from wold._base.status import holding_warnings
from wold._base.types import Floats
from wold._forecasting import auto_forecast, find_periods
from wold.adapters._normal import Normal
from wold.adapters._selection import choose_model
from wold.adapters._statsforecast.arima import ArimaForecaster, without_fixed_lags
from wold.adapters._statsforecast.failure import OnFailure
from wold.adapters._statsforecast.forecaster import Forecaster, Prediction, Sample

__all__ = ["ARIMA", "AutoARIMA", "AutoForecast"]


@dataclass(repr=False, eq=False)
class ARIMA(ArimaForecaster):
    """An ARIMA model of given orders, fitted by `wold.fit_arima`.

    Parameters
    ----------
    order : (p, d, q), default (0, 0, 0)
        p and q may also be lists of lags.
    season_length : int, default 1
        The period of `seasonal_order`.
    seasonal_order : (P, D, Q), default (0, 0, 0)
        The multiplicative seasonal part.
    include_mean : bool, default True
        Estimate a mean if d + D = 0. A differenced series has none; see `include_drift`.
    include_drift : bool, default False
        Estimate a linear trend, which needs d + D to be 0 or 1.
    include_constant : bool, optional
        True asks for a mean if d + D = 0 and for a drift if d + D = 1. False asks for neither.
    blambda : float or "auto", optional
        The power of a Box-Cox transformation; see `boxcox` in `wold.fit_arima`.
    biasadj : bool, default False
        Under `blambda`, give means as point forecasts and fitted values, in place of medians.
    method : {"CSS-ML", "ML"}
        Either is exact maximum likelihood.
    fixed : dict, optional
        AR and MA coefficients to hold at 0, as in ``{"ar2": 0}``.
    distribution : {"normal"}
        The law of the innovations.
    alias : str, default "ARIMA"
        The name of the model's columns.
    prediction_intervals : statsforecast.utils.ConformalIntervals, optional
        Give conformal intervals in place of Gaussian ones.
    on_failure : {"auto", "raise", "nan"}
        What a series with no result gives: a `ValueError`, which StatsForecast passes to its
        `fallback_model`, or NaN and a `FitWarning`. "auto" raises unless that would end a batch.

    Examples
    --------
    >>> from wold.adapters.statsforecast import ARIMA
    >>> walk = ARIMA(order=(0, 1, 0), include_drift=True)
    >>> walk.forecast([1.0, 2.0, 5.0, 7.0], h=2)
    {'mean': array([ 9., 11.])}
    """

    order: Sequence[Any] = (0, 0, 0)
    season_length: int = 1
    seasonal_order: Sequence[int] = (0, 0, 0)
    include_mean: bool = True
    include_drift: bool = False
    include_constant: bool | None = None
    blambda: float | Literal["auto"] | None = None
    biasadj: bool = False
    method: str | None = "CSS-ML"
    fixed: dict[str, float] | None = None
    distribution: str = "normal"
    alias: str = "ARIMA"
    prediction_intervals: Any = None
    _: KW_ONLY
    on_failure: OnFailure = "auto"

    def __post_init__(self) -> None:
        read_order(self.order)
        if isinstance(self.season_length, float) and self.season_length % 1 == 0:
            self.season_length = int(self.season_length)
        if np.shape(self.seasonal_order) != (3,):
            raise ValueError(
                "seasonal_order must be (P, D, Q), with the period in season_length, "
                f"but is {self.seasonal_order!r}"
            )
        shortest = 2 if any(self.seasonal_order) else 1
        arguments.integer("season_length", self.season_length, least=shortest)
        read_seasonal_order((*self.seasonal_order, self.season_length))
        arguments.flag("include_mean", self.include_mean)
        arguments.flag("include_drift", self.include_drift)
        if self.include_constant is not None:
            arguments.flag("include_constant", self.include_constant)
        if self._differences > 1 and self._has_drift:
            raise ValueError(
                f"include_drift=True needs d + D to be 0 or 1, but it is {self._differences}, "
                "which removes a drift"
            )
        self._check_arguments()

    @property
    def _differences(self) -> int:
        return int(self.order[1] + self.seasonal_order[1])

    @property
    def _has_drift(self) -> bool:
        if self.include_constant is None:
            return self.include_drift
        return self.include_constant and (self.include_drift or self._differences == 1)

    def _estimate(self, series: Floats, exog: Any) -> ArimaFit:
        has_mean = self.include_mean if self.include_constant is None else self.include_constant
        return fit_orders(
            series,
            without_fixed_lags(self.order, self.fixed),
            seasonal_order=(*self.seasonal_order, self.season_length),
            include_mean=self._has_drift if self._differences else has_mean,
            exog=exog,
            boxcox=self.blambda,
            drop_idle=True,
        )

    def _regressors(self, X: Any, start: int, stop: int) -> Any:
        if self._differences or not self._has_drift:
            return X
        trend = np.arange(start + 1.0, stop + 1.0)
        return np.column_stack([trend] if X is None else [trend, X])


@dataclass(repr=False, eq=False)
class AutoARIMA(ArimaForecaster):
    """An ARIMA model chosen for each series by `wold.auto_arima`.

    Parameters
    ----------
    d, D : int, optional
        How often to difference, if that is not to be chosen.
    max_p, max_q, max_P, max_Q : int
        The highest orders to try.
    max_d, max_D : int
        The most differences to choose. wold never chooses more than the defaults, 2 and 1.
    stationary : bool, default False
        Take no differences.
    seasonal : bool, default True
        False tries no seasonal model, whatever `season_length` is.
    ic : {"aicc", "aic", "bic"}
        What to minimise.
    allowdrift, allowmean : bool, default True
        Whether the model may have a drift if d + D = 1, and a mean if d + D = 0.
    method, blambda, biasadj, distribution, on_failure
        As for `ARIMA`.
    season_length : int, default 1
        The length of a season; 1 is none. A fraction is rounded.
    max_order, start_p, start_q, start_P, start_Q, stepwise, nmodels, trace, approximation, truncate
        Ignored: they steer statsforecast's search for the orders, and wold runs its own.
    test, test_kwargs, seasonal_test, seasonal_test_kwargs
        Ignored: wold runs its own tests for the differences.
    alias : str, default "AutoARIMA"
        The name of the model's columns.
    prediction_intervals : statsforecast.utils.ConformalIntervals, optional
        Give conformal intervals in place of Gaussian ones.

    Examples
    --------
    >>> import wold
    >>> from wold.adapters.statsforecast import AutoARIMA
    >>> y = wold.Arima(ar=[0.6], d=1).simulate(2000, rng=0)
    >>> AutoARIMA(ic="bic").fit(y).model_.order
    (1, 1, 0)
    """

    d: int | None = None
    D: int | None = None
    max_p: int = 5
    max_q: int = 5
    max_P: int = 2
    max_Q: int = 2
    max_order: int = 5
    max_d: int = 2
    max_D: int = 1
    start_p: int = 2
    start_q: int = 2
    start_P: int = 1
    start_Q: int = 1
    stationary: bool = False
    seasonal: bool = True
    ic: Literal["aicc", "aic", "bic"] = "aicc"
    stepwise: bool = True
    nmodels: int = 94
    trace: bool = False
    approximation: bool | None = False
    method: str | None = None
    truncate: int | None = None
    test: str = "kpss"
    test_kwargs: Any = None
    seasonal_test: str = "seas"
    seasonal_test_kwargs: Any = None
    allowdrift: bool = True
    allowmean: bool = True
    blambda: float | Literal["auto"] | None = None
    biasadj: bool = False
    season_length: int = 1
    distribution: str = "normal"
    alias: str = "AutoARIMA"
    prediction_intervals: Any = None
    _: KW_ONLY
    on_failure: OnFailure = "auto"

    def __post_init__(self) -> None:
        arguments.choice("ic", self.ic, CRITERIA)
        if isinstance(self.season_length, float) and np.isfinite(self.season_length):
            self.season_length = round(self.season_length)
        arguments.integer("season_length", self.season_length, least=1)
        for name in "seasonal", "allowmean", "allowdrift":
            arguments.flag(name, getattr(self, name))
        if arguments.flag("stationary", self.stationary) and (self.d or self.D):
            raise ValueError(f"stationary=True takes no differences, but d={self.d}, D={self.D}")
        self._check_arguments()

    def _estimate(self, series: Floats, exog: Any) -> ArimaFit:
        return choose_model(
            series,
            exog,
            self,
            period=self.season_length if self.seasonal else 1,
            criterion=self.ic,
            mean=MeanRule.OPTIONAL if self.allowmean else MeanRule.EXCLUDED,
            drift=MeanRule.OPTIONAL if self.allowdrift else MeanRule.EXCLUDED,
            boxcox=self.blambda,
        )


@dataclass(repr=False, eq=False)
class AutoForecast(Forecaster[tuple[float, ...]]):
    """The combination of models that `wold.auto_forecast` makes for each series.

    `fit` settles only the seasons, which are its ``model_``; each forecast fits the members again.
    The combination predicts nothing within the sample, so the fitted values are those of
    `wold.auto_arima` at the shortest whole season.

    Parameters
    ----------
    season_length : float or list of float, optional
        The length of the season, or of each; 1 is none. By default they are found for each series.
    bounds : (lower, upper), optional
        Limits for the forecasts; see `wold.auto_forecast`.
    alias : str, default "AutoForecast"
        The name of the model's columns.
    prediction_intervals, on_failure
        As for `ARIMA`.

    Examples
    --------
    >>> import numpy as np
    >>> from wold.adapters.statsforecast import AutoForecast
    >>> sales = np.tile([100, 80, 90, 160], 15) + np.random.default_rng(0).normal(0, 1, 60)
    >>> model = AutoForecast().fit(sales)
    >>> model.model_, model.predict(4)["mean"].round(-1)
    ((4,), array([100.,  80.,  90., 160.]))
    """

    season_length: float | Sequence[float] | None = None
    _: KW_ONLY
    bounds: tuple[float | None, float | None] | None = None
    alias: str = "AutoForecast"
    prediction_intervals: Any = None
    on_failure: OnFailure = "auto"

    def __post_init__(self) -> None:
        self._check_common_arguments()
        auto_forecast(np.empty((0, 0)), 1, period=self.season_length, bounds=self.bounds)

    def _estimate(self, series: Floats, exog: Any) -> tuple[float, ...]:
        if not np.isfinite(series).any():
            raise ValueError("the series has no result (TOO_SHORT): it has no finite value")
        if self.season_length is None:
            with holding_warnings():  # the forecast gives them too
                return tuple(find_periods(series).periods)
        return tuple(np.atleast_1d(self.season_length).tolist())

    def _forecast(
        self, model: tuple[float, ...], sample: Sample, steps: int, future: Any, is_fitted: bool
    ) -> Forecast:
        series, past = sample
        return auto_forecast(
            series, steps, period=model or 1, exog=past, future_exog=future, bounds=self.bounds
        )

    def _prediction(self, model: tuple[float, ...], forecast: Forecast, skipped: int) -> Prediction:
        return Prediction(forecast.mean[skipped:].copy(), lambda q: forecast.quantile(q)[skipped:])

    def _one_step_prediction(self, model: tuple[float, ...], sample: Sample) -> Prediction:
        series, past = sample
        whole = [int(n) for n in model if n == int(n) and 1 < n <= series.size / 2]
        fit = auto_arima(series, period=min(whole, default=1), exog=past)
        normal = Normal.in_sample(fit, series, past)
        return Prediction(normal.median(), normal.quantile)
