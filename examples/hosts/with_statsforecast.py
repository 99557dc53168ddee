"""Airline passengers, forecast in the steps of statsforecast's quick start and ARIMA guide.

The script also runs on statsforecast's own models, if the import names the module in its comment.
"""

import numpy as np
from statsforecast import StatsForecast
from statsforecast.utils import AirPassengersDF

from wold.adapters.statsforecast import ARIMA, AutoARIMA  # statsforecast.models

past, held_out = AirPassengersDF[:-24], AirPassengersDF["y"].to_numpy()[-24:]
models = [
    AutoARIMA(season_length=12, stepwise=True, allowdrift=True),
    ARIMA(order=(0, 1, 1), season_length=12, seasonal_order=(0, 1, 1), alias="Airline"),
]
engine = StatsForecast(models=models, freq="ME")

# Fit, and forecast two years with intervals.
forecasts = engine.fit(past).predict(h=24, level=[95])
print(forecasts.head(3).round(0).to_string(index=False))
percentage_error = 100 * np.mean(np.abs(forecasts["AutoARIMA"] / held_out - 1))
print(f"Mean error {percentage_error:.1f}%")

# Compare the models on three earlier years.
windows = engine.cross_validation(df=past, h=12, step_size=12, n_windows=3)
errors = windows[["AutoARIMA", "Airline"]].sub(windows["y"], axis=0)
print(errors.abs().groupby(windows["cutoff"]).mean().round(1))
