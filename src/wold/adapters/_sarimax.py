"""The arguments that pmdarima passes to statsmodels' SARIMAX, and sktime to pmdarima."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from wold._arima import ArimaFit
from wold._arima.estimate import CRITERIA, MeanRule, fit_orders
from wold._base import arguments
from wold._base.status import FitWarning, has_result, holding_warnings, outcome_of, warn_user
from wold.adapters._selection import choose_model

NO_SEASON = (0, 0, 0, 0)

# These ask for another model at any value but the one given here.
_ONLY_VALUES = {
    "measurement_error": False,
    "mle_regression": True,
    "time_varying_regression": False,
}
# These say how SARIMAX computes or searches, or what it prints.
_IGNORED = {
    *("callback", "concentrate_scale", "cov_kwds", "cov_type", "disp", "enforce_invertibility"),
    *("enforce_stationarity", "full_output", "hamilton_representation", "low_memory", "maxiter"),
    *("method", "optim_complex_step", "optim_hessian", "optim_score", "simple_differencing"),
    *("solver", "start_params", "transparams", "trend_offset", "typ", "use_exact_diffuse"),
    "validate_specification",
}


def keep_arguments(model: object, given: Mapping[str, Any]) -> None:
    """Store a constructor's `locals()` unchanged, as scikit-learn's conventions ask."""
    vars(model).update((name, given[name]) for name in given if name not in ("self", "__class__"))


def check_options(options: Mapping[str, Any]) -> None:
    """Refuse the options that change the model. Unknown ones pass in pmdarima, so only warn."""
    for name, value in options.items():
        if name in ("exogenous", "exog"):
            raise TypeError(f"pass the regressors as X, not as {name}")
        if name in _ONLY_VALUES and value != _ONLY_VALUES[name]:
            raise ValueError(f"{name}={value!r} is not offered: wold has no such model")
        if name not in _ONLY_VALUES and name not in _IGNORED:
            warn_user(f"the argument {name} is unknown, and was ignored", UserWarning)


def model_options(host: Any) -> dict[str, Any]:
    """Return the options that change the model, from a host that has them as attributes."""
    return {name: getattr(host, name) for name in _ONLY_VALUES}


@contextmanager
def warnings_as_asked(host: Any) -> Iterator[None]:
    """Obey suppress_warnings, except about series with no result, where the host would raise."""
    with holding_warnings() as held:
        yield
    for warning in held:
        outcome = outcome_of(warning) if isinstance(warning, FitWarning) else None
        failed = outcome and not all(has_result(count.status) for count in outcome.counts)
        if failed or not host.suppress_warnings:
            warn_user(warning, type(warning))


def intercept_by_trend(trend: Any) -> bool | None:
    """Return whether `trend` asks for an intercept, or None if it leaves that to with_intercept."""
    if trend is None:
        return None
    if not (isinstance(trend, str) and trend in ("n", "c")):
        raise ValueError(
            f'trend={trend!r} is not offered: use "c" or "n", and put a time trend in X'
        )
    return trend == "c"


def fit_given(x: Any, exog: Any, host: Any, workers: int = 1) -> ArimaFit:
    """Fit the orders of the model `host`. SARIMAX's intercept is a mean of the differences."""
    has_mean = intercept_by_trend(host.trend)
    if has_mean is None:
        has_mean = bool(host.with_intercept)
    seasonal: Any = host.seasonal_order
    if np.shape(seasonal) == (4,) and not any(seasonal[:3]):
        seasonal = None
    return fit_orders(
        x, host.order, seasonal, has_mean, exog, None, workers=workers, drop_idle=True
    )


def fit_chosen(
    x: Any, exog: Any, host: Any, period: int, intercept: bool | None, workers: int = 1
) -> ArimaFit:
    """Choose a model within the limits of `host`, and an intercept too if that is None."""
    criterion = arguments.choice("information_criterion", host.information_criterion, CRITERIA)
    if (by_trend := intercept_by_trend(host.trend)) is not None:
        intercept = by_trend
    rules = {None: MeanRule.OPTIONAL, False: MeanRule.EXCLUDED, True: MeanRule.REQUIRED}
    rule = rules[intercept]
    return choose_model(
        x, exog, host, period=period, criterion=criterion, mean=rule, drift=rule, workers=workers
    )


def read_period(name: str, period: Any, seasonal: Any) -> int:
    return arguments.integer(name, period, least=1) if seasonal else 1
