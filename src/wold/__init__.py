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

from typing import TYPE_CHECKING

from wold._arima import Arima, ArimaFit, Forecast, fit_arima
from wold._panel import Panel
from wold._simd import simd_level
from wold._status import FitWarning, Status

__all__ = [
    "Arima",
    "ArimaFit",
    "FitWarning",
    "Forecast",
    "Panel",
    "Status",
    "fit_arima",
    "simd_level",
]

if TYPE_CHECKING:
    __version__: str
else:

    def __getattr__(name: str) -> str:
        if name != "__version__":
            raise AttributeError(f"module 'wold' has no attribute {name!r}")
        from importlib.metadata import version  # noqa: PLC0415 (slow to import)

        return version("wold")
