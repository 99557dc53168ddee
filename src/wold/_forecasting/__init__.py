"""Forecasts that choose their own seasons and models, and the tools that check them."""

from wold._forecasting.auto import auto_forecast
from wold._forecasting.backtesting import backtest
from wold._forecasting.outliers import find_outliers
from wold._forecasting.periods import find_periods

__all__ = ["auto_forecast", "backtest", "find_outliers", "find_periods"]
