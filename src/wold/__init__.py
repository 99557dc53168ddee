"""Exact, fast estimation for very many stationary time series.

Examples
--------
>>> import wold
>>> x = wold.Arima(ar=[0.7], ma=[0.4]).simulate((100, 5000), rng=0)
>>> fit = wold.fit_arima(x, order=(1, 0, 1))
>>> fit.params.mean(axis=0)[:2].round(2)
array([0.7, 0.4])
>>> lower, upper = fit.forecast(48).interval(0.95)
>>> lower.shape
(100, 48)
"""

from importlib import import_module
from typing import TYPE_CHECKING

from wold._arima import Arima, ArimaFit, Forecast, auto_arima, fit_arima, fourier_terms
from wold._base.embedding import get_include, get_library_dir
from wold._base.simd import simd_level
from wold._base.status import FitWarning, Status
from wold._panel import Panel

__all__ = [
    "Arima",
    "ArimaFit",
    "FitWarning",
    "Forecast",
    "Panel",
    "Status",
    "acf",
    "acovf",
    "auto_arima",
    "auto_forecast",
    "auto_var",
    "backtest",
    "bartlett_covariance",
    "ccovf",
    "compare",
    "correlogram",
    "cross_spectrum",
    "distributions",
    "estimate_mean",
    "find_outliers",
    "find_periods",
    "fit_arima",
    "fit_var",
    "fit_varma",
    "fit_whittle",
    "fourier_terms",
    "get_include",
    "get_library_dir",
    "innovation_variance",
    "levinson",
    "linear_predictor",
    "load",
    "overdifferencing_test",
    "pacf",
    "periodogram",
    "prediction_test",
    "simd_level",
    "smoothed_spectrum",
    "sufficient_statistic",
    "theil",
    "total_prediction_variance",
    "unit_root_test",
    "white_noise_test",
    "whittle",
    "wold_decomposition",
]

# These load on first use, so that importing wold costs little more than importing NumPy.
_LAZY = {
    "_arima.loading": ("load",),
    "_second_order": (
        "acf",
        "acovf",
        "bartlett_covariance",
        "correlogram",
        "estimate_mean",
        "levinson",
        "linear_predictor",
        "pacf",
        "periodogram",
        "smoothed_spectrum",
    ),
    "_fixed_ma": ("overdifferencing_test", "sufficient_statistic"),
    "_forecasting": ("auto_forecast", "backtest", "find_outliers", "find_periods"),
    "_unit_roots": ("unit_root_test",),
    "_comparison": ("compare",),
    "whittle": ("fit_whittle",),
    "_predictability": (
        "innovation_variance",
        "prediction_test",
        "theil",
        "white_noise_test",
        "wold_decomposition",
    ),
    "_multiple": (
        "auto_var",
        "ccovf",
        "cross_spectrum",
        "fit_var",
        "fit_varma",
        "total_prediction_variance",
    ),
}

if TYPE_CHECKING:
    from wold import distributions, whittle
    from wold._arima.loading import load
    from wold._comparison import compare
    from wold._fixed_ma import overdifferencing_test, sufficient_statistic
    from wold._forecasting import auto_forecast, backtest, find_outliers, find_periods
    from wold._multiple import (
        auto_var,
        ccovf,
        cross_spectrum,
        fit_var,
        fit_varma,
        total_prediction_variance,
    )
    from wold._predictability import (
        innovation_variance,
        prediction_test,
        theil,
        white_noise_test,
        wold_decomposition,
    )
    from wold._second_order import (
        acf,
        acovf,
        bartlett_covariance,
        correlogram,
        estimate_mean,
        levinson,
        linear_predictor,
        pacf,
        periodogram,
        smoothed_spectrum,
    )
    from wold._unit_roots import unit_root_test
    from wold.whittle import fit_whittle

    __version__: str
else:

    def __getattr__(name):
        if name == "__version__":
            return import_module("importlib.metadata").version("wold")
        if name in ("distributions", "whittle"):
            return import_module(f"wold.{name}")
        for module, names in _LAZY.items():
            if name in names:
                value = globals()[name] = getattr(import_module(f"wold.{module}"), name)
                return value
        raise AttributeError(f"module 'wold' has no attribute {name!r}")

    def __dir__():
        return [*__all__, "__version__"]
