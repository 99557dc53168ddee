"""Fits, forecasts and backtests on Dask, for panels that outgrow one machine.

Each function takes a Dask array or a long Dask frame and returns a lazy Dask frame. Nothing is
computed until that frame is, and no series passes through the client.
"""

from wold._base.extras import needs_extra

with needs_extra("dask", "wold.dask"):
    import dask.dataframe  # noqa: F401

from wold.dask._functions import auto_arima, auto_forecast, backtest, fit_arima, forecast

__all__ = ["auto_arima", "auto_forecast", "backtest", "fit_arima", "forecast"]
