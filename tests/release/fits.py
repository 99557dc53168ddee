"""The fits that the release saved, and what is recorded of each."""

import warnings

import numpy as np
import pandas as pd

import wold

FIELDS = (
    *("order", "seasonal_order", "param_names", "status", "nobs", "ar", "ma", "sar", "sma"),
    *("mean", "beta", "sigma2", "loglik", "aic", "aicc", "bic", "params", "stderr", "cov"),
)

_NOISE = np.random.RandomState(0).standard_normal((6, 84))  # NumPy never changes this stream
_X = 10 + _NOISE[:3, 4:] + 0.6 * _NOISE[:3, 3:-1] + 0.5 * _NOISE[:3, :-4]
_GAPS = np.where(np.isin(np.arange(80), [0, 30, 31, 77, 79]), np.nan, _X)
_EXOG = pd.DataFrame({"price": _NOISE[3], "heat": _NOISE[4]})
_DAYS = pd.date_range("2024-01-10", periods=80, tz="Europe/Paris", unit="us")
_FAILURES = [_X[0], _X[1, :2], np.append(_X[2], np.inf), np.ones(20)]

FITS = {
    "plain": lambda: wold.fit_arima(_X[0], (1, 0, 1)),
    "whittle": lambda: wold.fit_arima(_X, (1, 0, 1), method="whittle"),
    "seasonal": lambda: wold.fit_arima(_X.cumsum(1), (1, 1, 0), seasonal_order=(1, 0, 1, 4)),
    "listed_lags": lambda: wold.fit_arima(_X, ([1, 4], 0, [2])),
    "regressors": lambda: wold.fit_arima(_X, (1, 0, 0), exog=_EXOG[:80]),
    "gaps": lambda: wold.fit_arima(_GAPS, (1, 0, 1), seasonal_order=(0, 1, 0, 12)),
    "dated": lambda: wold.fit_arima(wold.Panel(_X, time=_DAYS), (1, 0, 0)),
    "automatic": lambda: wold.auto_arima([_X[0], _X[1].cumsum()], period=4),
    "failures": lambda: wold.fit_arima(
        wold.Panel(_FAILURES, names=["sound", 2, ("not", "finite"), None]), (2, 0, 1)
    ),
}


def fit_afresh(name):
    with warnings.catch_warnings(action="ignore", category=wold.FitWarning):
        return FITS[name]()


def results_of(fit):
    """Return the fit's fields and forecasts, and its forecasts after an update, as plain lists."""
    exog = _EXOG[80:] if fit.beta.size else None
    updated = fit.update(np.tile([10.5, np.nan, 9.0, 11.0], (len(fit), 1)), exog=exog)
    results = {name: getattr(fit, name) for name in FIELDS}
    for name in "order", "names":  # these may be ragged
        results[name] = repr(getattr(fit, name)).replace(", dtype=int32", "")
    for label, source in ("forecast", fit), ("updated", updated):
        forecast = source.forecast(4, exog=exog)
        for name in "mean", "stderr", "origin", "status":
            results[f"{label}.{name}"] = getattr(forecast, name)
        results[f"{label}.time"] = None if forecast.time is None else forecast.time.astype(str)
    return {name: np.asarray(value).tolist() for name, value in results.items()}
