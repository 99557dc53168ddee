"""The regressors of ARIMA models."""

from wold._arima.regressors.alignment import for_future, for_panel, future_regressors
from wold._arima.regressors.reading import RegressorColumns, Regressors

__all__ = ["RegressorColumns", "Regressors", "for_future", "for_panel", "future_regressors"]
