"""Forecasters for sktime: `ARIMA` and `AutoARIMA` in place of its own, and `AutoForecaster`.

Each fits all the instances and columns of a panel or a hierarchy in one batch. In a batch, a series
with no result gets NaN and a `FitWarning`; a lone one raises `ValueError`.
"""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np

from wold._arima import ArimaFit, Forecast
from wold._base.types import Floats, Integers
from wold._forecasting import auto_forecast
from wold.adapters import _sarimax
from wold.adapters._sktime.forecaster import ArimaForecaster, Batches, Forecaster
from wold.adapters._sktime.history import History

__all__ = ["ARIMA", "AutoARIMA", "AutoForecaster"]


class ARIMA(ArimaForecaster):
    """An ARIMA model of given orders for each series, fitted by `wold.fit_arima`.

    After `fit`, ``fit_`` is the `wold.ArimaFit` of all the series.

    Parameters
    ----------
    order : (p, d, q), default (1, 0, 0)
        p and q may also be lists of lags.
    seasonal_order : (P, D, Q, sp), default (0, 0, 0, 0)
        The multiplicative seasonal part.
    with_intercept : bool, default True
        Give the differenced series a constant, which after one difference is a drift.
    trend : {"c", "n"}, optional
        With or without an intercept, whatever `with_intercept` says.
    suppress_warnings : bool, default False
        Give none of wold's warnings about a fit, but that some series have no result.
    workers : int, default 1
        Threads to use; -1 is every core.
    time_varying_regression, measurement_error, mle_regression
        Only the defaults are offered.
    start_params, method, maxiter, out_of_sample_size, scoring, scoring_args, simple_differencing
        Ignored: wold runs its own search.
    enforce_stationarity, enforce_invertibility, hamilton_representation, concentrate_scale
        Ignored too. The estimates are always stationary.

    Examples
    --------
    >>> import pandas as pd
    >>> from wold.adapters.sktime import ARIMA
    >>> ARIMA(order=(0, 1, 0)).fit(pd.Series([1.0, 2, 5, 7])).predict(fh=[1, 3]).to_dict()
    {4: 9.0, 6: 13.0}
    """

    def __init__(
        self,
        order: Sequence[Any] = (1, 0, 0),
        seasonal_order: Sequence[int] = (0, 0, 0, 0),
        start_params: Any = None,
        method: str = "lbfgs",
        maxiter: int = 50,
        suppress_warnings: bool = False,
        out_of_sample_size: int = 0,
        scoring: Any = "mse",
        scoring_args: Any = None,
        trend: str | None = None,
        with_intercept: bool = True,
        time_varying_regression: bool = False,
        enforce_stationarity: bool = True,
        enforce_invertibility: bool = True,
        simple_differencing: bool = False,
        measurement_error: bool = False,
        mle_regression: bool = True,
        hamilton_representation: bool = False,
        concentrate_scale: bool = False,
        workers: int = 1,
    ) -> None:
        _sarimax.keep_arguments(self, locals())
        super().__init__()

    @classmethod
    def get_test_params(cls, parameter_set: str = "default") -> list[dict[str, Any]]:
        """Return the settings under which sktime's `check_estimator` tests the class.

        Examples
        --------
        >>> from wold.adapters.sktime import ARIMA
        >>> len(ARIMA.get_test_params())
        2
        """
        return [{}, {"order": (0, 0, 1), "seasonal_order": (1, 0, 0, 2), "with_intercept": False}]

    def _fit_batch(self, x: Any, exog: Any) -> ArimaFit:
        return _sarimax.fit_given(x, exog, self, self.workers)


class AutoARIMA(ArimaForecaster):
    """An ARIMA model chosen for each series by `wold.auto_arima`.

    It takes the arguments of `wold.adapters.pmdarima.auto_arima`, with these differences, and the
    options of `ARIMA`. After `fit`, ``fit_`` is the `wold.ArimaFit` of all the series.

    Parameters
    ----------
    sp : int, default 1
        The length of a season; 1 is none.
    with_intercept : bool, default True
        Whether the search may include an intercept, if d + D is 0 or 1. ``trend="c"`` makes it.
    update_pdq : bool, default True
        `update` with ``update_params=True`` chooses the orders again, and refuses to if this is
        False.
    trace, out_of_sample_size, scoring, scoring_args
        Ignored.

    Examples
    --------
    >>> from sktime.datasets import load_airline
    >>> from wold.adapters.sktime import AutoARIMA
    >>> AutoARIMA(sp=12).fit(load_airline()).get_fitted_params()["seasonal_order"][1]
    1
    """

    _tags = {"capability:random_state": True}  # noqa: RUF012 (sktime's form)

    def __init__(
        self,
        start_p: int = 2,
        d: int | None = None,
        start_q: int = 2,
        max_p: int | None = 5,
        max_d: int = 2,
        max_q: int | None = 5,
        start_P: int = 1,
        D: int | None = None,
        start_Q: int = 1,
        max_P: int | None = 2,
        max_D: int = 1,
        max_Q: int | None = 2,
        max_order: int | None = 5,
        sp: int = 1,
        seasonal: bool = True,
        stationary: bool = False,
        information_criterion: str = "aic",
        alpha: float = 0.05,
        test: str = "kpss",
        seasonal_test: str = "ocsb",
        stepwise: bool = True,
        n_jobs: int = 1,
        start_params: Any = None,
        trend: str | None = None,
        method: str = "lbfgs",
        maxiter: int = 50,
        offset_test_args: Any = None,
        seasonal_test_args: Any = None,
        suppress_warnings: bool = False,
        error_action: str | None = "warn",
        trace: bool | int = False,
        random: bool = False,
        random_state: Any = None,
        n_fits: int = 10,
        out_of_sample_size: int = 0,
        scoring: Any = "mse",
        scoring_args: Any = None,
        with_intercept: bool = True,
        update_pdq: bool = True,
        time_varying_regression: bool = False,
        enforce_stationarity: bool = True,
        enforce_invertibility: bool = True,
        simple_differencing: bool = False,
        measurement_error: bool = False,
        mle_regression: bool = True,
        hamilton_representation: bool = False,
        concentrate_scale: bool = False,
        workers: int = 1,
    ) -> None:
        _sarimax.keep_arguments(self, locals())
        super().__init__()

    @classmethod
    def get_test_params(cls, parameter_set: str = "default") -> list[dict[str, Any]]:
        """Return the settings under which sktime's `check_estimator` tests the class.

        Examples
        --------
        >>> from wold.adapters.sktime import AutoARIMA
        >>> len(AutoARIMA.get_test_params())
        2
        """
        return [{"d": 0}, {"sp": 2, "stationary": True, "information_criterion": "bic"}]

    def _fit_batch(self, x: Any, exog: Any) -> ArimaFit:
        period = _sarimax.read_period("sp", self.sp, self.seasonal)
        intercept = None if self.with_intercept else False
        return _sarimax.fit_chosen(x, exog, self, period, intercept, self.workers)

    def _update(self, y: Any, X: Any = None, update_params: bool = True) -> Self:
        if update_params and not self.update_pdq:
            raise ValueError(
                "update_pdq=False is not offered with update_params=True: keep the coefficients "
                "with update_params=False, or give the orders to ARIMA"
            )
        return super()._update(y, X, update_params)


class AutoForecaster(Forecaster):
    """The combination of models that `wold.auto_forecast` makes for each series.

    The combination depends on the horizon, so `fit` and `update` only keep the data, and each
    prediction fits the members. It predicts nothing within the sample.

    Parameters
    ----------
    sp : float or list of float, optional
        The length of the season, or of each; 1 is none. By default they are found for each series.
    bounds : (lower, upper), optional
        Limits for the forecasts; see `wold.auto_forecast`.
    workers : int, default 1
        Threads to use; -1 is every core.

    Examples
    --------
    >>> import numpy as np, pandas as pd
    >>> from wold.adapters.sktime import AutoForecaster
    >>> sales = np.tile([100, 80, 90, 160], 15) + np.random.default_rng(0).normal(0, 1, 60)
    >>> AutoForecaster().fit(pd.Series(sales)).predict(fh=[1, 2, 3, 4]).round(-1).tolist()
    [100.0, 80.0, 90.0, 160.0]
    """

    _tags = {  # noqa: RUF012 (sktime's form)
        "capability:insample": False,
        "capability:pred_int:insample": False,
    }

    def __init__(
        self,
        sp: float | Sequence[float] | None = None,
        bounds: tuple[float | None, float | None] | None = None,
        workers: int = 1,
    ) -> None:
        self.sp, self.bounds, self.workers = sp, bounds, workers
        super().__init__()

    @classmethod
    def get_test_params(cls, parameter_set: str = "default") -> list[dict[str, Any]]:
        """Return the settings under which sktime's `check_estimator` tests the class.

        Examples
        --------
        >>> from wold.adapters.sktime import AutoForecaster
        >>> len(AutoForecaster.get_test_params())
        2
        """
        return [{}, {"sp": 4, "bounds": (-1000, None)}]

    def _estimate(self, history: History) -> None:
        self._auto_forecast(np.empty((0, 0)), 1)  # checks the arguments

    def _forecasts(self, history: History, sizes: Integers, future: Floats | None) -> Batches:
        # The weights depend on the horizon, so no series may be given another's longer one.
        for size in np.unique(sizes).tolist():
            chosen = np.flatnonzero(sizes == size)
            ahead = None if future is None else future[chosen, :size]
            x, past = history.panel(chosen), history.past(chosen)
            yield chosen, self._auto_forecast(x, size, exog=past, future_exog=ahead)

    def _auto_forecast(self, x: Any, steps: int, **regressors: Any) -> Forecast:
        return auto_forecast(
            x, steps, period=self.sp, bounds=self.bounds, workers=self.workers, **regressors
        )
