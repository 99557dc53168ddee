"""The pictures behind every ``plot()``. Importing this package loads matplotlib."""

from wold._base.extras import needs_extra

with needs_extra("plot", "plot()"):
    import matplotlib.pyplot  # noqa: F401

from wold._plots.backtests import backtest
from wold._plots.correlations import correlogram
from wold._plots.cross import cross_spectrum
from wold._plots.forecasts import forecast
from wold._plots.horizon import prediction_variance
from wold._plots.laws import law
from wold._plots.outliers import outliers
from wold._plots.periods import periods
from wold._plots.residuals import diagnostics
from wold._plots.responses import impulse_response
from wold._plots.spectra import spectrum
from wold._plots.whittle import whittle_fit

__all__ = [
    "backtest",
    "correlogram",
    "cross_spectrum",
    "diagnostics",
    "forecast",
    "impulse_response",
    "law",
    "outliers",
    "periods",
    "prediction_variance",
    "spectrum",
    "whittle_fit",
]
