"""`auto_arima` and `AutoARIMA`, with pmdarima's arguments."""

from types import SimpleNamespace
from typing import Any, Literal, Self

from wold._base import arguments
from wold.adapters import _sarimax
from wold.adapters._pmdarima.arima import ARIMA, adopt
from wold.adapters._pmdarima.estimator import Estimator
from wold.adapters._pmdarima.sample import Sample

_PASSED_ON = (
    "method",
    "maxiter",
    "suppress_warnings",
    "out_of_sample_size",
    "scoring",
    "scoring_args",
)


def auto_arima(
    y: Any,
    X: Any = None,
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
    m: int = 1,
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
    suppress_warnings: bool = True,
    error_action: str | None = "trace",
    trace: bool | int = False,
    random: bool = False,
    random_state: Any = None,
    n_fits: int = 10,
    return_valid_fits: bool = False,
    out_of_sample_size: int = 0,
    scoring: Any = "mse",
    scoring_args: Any = None,
    with_intercept: bool | Literal["auto"] = "auto",
    sarimax_kwargs: dict[str, Any] | None = None,
    **fit_args: Any,
) -> Any:
    """Choose and fit a model for one series, by `wold.auto_arima`.

    Parameters
    ----------
    y, X
        As for `ARIMA.fit`.
    m : int, default 1
        The length of a season; 1 is none.
    seasonal : bool, default True
        False tries no seasonal model, whatever `m` is.
    d, D : int, optional
        How often to difference, if that is not to be chosen.
    max_d, max_D : int
        The most differences to choose. wold never chooses more than the defaults, 2 and 1.
    stationary : bool, default False
        Take no differences.
    max_p, max_q, max_P, max_Q : int or None
        The highest orders to try. None stands for 10.
    information_criterion : {"aic", "aicc", "bic"}
        What to minimise.
    with_intercept : "auto" or bool
        Whether the model has an intercept. "auto" lets the search decide, if d + D is 0 or 1.
    trend, suppress_warnings, out_of_sample_size, scoring, scoring_args
        As for `ARIMA`.
    trace : bool, default False
        Print the model that was chosen.
    return_valid_fits : bool, default False
        Return a tuple, which holds the chosen model alone.
    start_p, start_q, start_P, start_Q, max_order, stepwise, random, random_state, n_fits, n_jobs
        Ignored: they steer pmdarima's search for the orders, and wold runs its own.
    alpha, test, seasonal_test, offset_test_args, seasonal_test_args
        Ignored: wold runs its own tests for the differences.
    start_params, method, maxiter, error_action, sarimax_kwargs, **fit_args
        Ignored, but one that asks for another model raises.

    Returns
    -------
    ARIMA
        Fitted, with the chosen `order`, `seasonal_order` and `with_intercept`.

    Examples
    --------
    >>> import wold
    >>> from wold.adapters.pmdarima import auto_arima
    >>> y = wold.Arima(ar=[0.6], d=1).simulate(2000, rng=0)
    >>> auto_arima(y, information_criterion="bic").order
    (1, 1, 0)
    """
    given = SimpleNamespace(**locals())
    _sarimax.check_options((sarimax_kwargs or {}) | fit_args)
    period, sample = _sarimax.read_period("m", m, seasonal), Sample.read(y, X)
    asked = None if with_intercept == "auto" else arguments.flag("with_intercept", with_intercept)
    if trend is not None:
        asked = _sarimax.intercept_by_trend(trend)
    with _sarimax.warnings_as_asked(given):
        fit = _sarimax.fit_chosen(sample.series, sample.exog, given, period, asked)
    has_mean = "mean" in fit.param_names
    model = ARIMA(
        fit.order,
        fit.seasonal_order or _sarimax.NO_SEASON,
        with_intercept=has_mean or bool(asked),
        **{name: getattr(given, name) for name in _PASSED_ON},
    )
    if asked and not has_mean:  # the search has no intercept after two differences
        model.fit(y, X)
    else:
        adopt(model, fit, sample)
    if trace:
        print(f"Best model: {model}")
    return (model,) if return_valid_fits else model


class AutoARIMA(Estimator):
    """`auto_arima` as an estimator, for pipelines and cross-validation.

    It takes the arguments of `auto_arima`. After `fit`, ``model_`` is the chosen `ARIMA`.

    Examples
    --------
    >>> from wold.adapters.pmdarima import AutoARIMA
    >>> AutoARIMA().fit(range(20)).predict(2)
    array([20., 21.])
    """

    model_: ARIMA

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
        m: int = 1,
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
        suppress_warnings: bool = True,
        error_action: str | None = "trace",
        trace: bool | int = False,
        random: bool = False,
        random_state: Any = None,
        n_fits: int = 10,
        out_of_sample_size: int = 0,
        scoring: Any = "mse",
        scoring_args: Any = None,
        with_intercept: bool | Literal["auto"] = "auto",
        **kwargs: Any,
    ) -> None:
        _sarimax.keep_arguments(self, locals())

    def fit(self, y: Any, X: Any = None, **fit_args: Any) -> Self:
        """Choose and fit a model; see `ARIMA.fit`.

        Examples
        --------
        >>> from wold.adapters.pmdarima import AutoARIMA
        >>> model = AutoARIMA().fit(range(20))
        >>> model.model_.order
        (0, 1, 0)
        """
        vars(self).pop("model_", None)  # a fit that raises must not leave the last one in place
        self.model_ = auto_arima(y, X, **self.get_params() | fit_args)
        return self

    def predict(
        self, n_periods: int = 10, X: Any = None, return_conf_int: bool = False, alpha: float = 0.05
    ) -> Any:
        """Forecast; see `ARIMA.predict`.

        Examples
        --------
        >>> from wold.adapters.pmdarima import AutoARIMA
        >>> model = AutoARIMA().fit(range(20))
        >>> model.predict(1)
        array([20.])
        """
        return self._chosen().predict(n_periods, X, return_conf_int, alpha)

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
        """Predict the sample; see `ARIMA.predict_in_sample`.

        Examples
        --------
        >>> from wold.adapters.pmdarima import AutoARIMA
        >>> model = AutoARIMA().fit(range(20))
        >>> model.predict_in_sample(start=18)
        array([18., 19.])
        """
        return self._chosen().predict_in_sample(
            X, start, end, dynamic, return_conf_int, alpha, **kwargs
        )

    def update(self, y: Any, X: Any = None, maxiter: int | None = None, **kwargs: Any) -> ARIMA:
        """Append values and keep the orders; see `ARIMA.update`. This returns ``model_``.

        Examples
        --------
        >>> from wold.adapters.pmdarima import AutoARIMA
        >>> model = AutoARIMA().fit(range(20))
        >>> model.update([20, 21]).predict(1)
        array([22.])
        """
        return self._chosen().update(y, X, maxiter, **kwargs)

    def summary(self) -> str:
        """Return the chosen model's table; see `ARIMA.summary`.

        Examples
        --------
        >>> from wold.adapters.pmdarima import AutoARIMA
        >>> model = AutoARIMA().fit(range(20))
        >>> model.summary().splitlines()[0]
        'ARIMA(0,1,0) by exact maximum likelihood'
        """
        return self._chosen().summary()

    def _chosen(self) -> ARIMA:
        self._require_fitted("model_")
        return self.model_
