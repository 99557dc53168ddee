"""Airline passengers, forecast in the steps of sktime's forecasting tutorial.

The script also runs on sktime's own forecasters, if the import names the module in its comment.
"""

import pandas as pd
from sktime.datasets import load_airline
from sktime.forecasting.model_evaluation import evaluate
from sktime.performance_metrics.forecasting import mean_absolute_percentage_error
from sktime.split import ExpandingWindowSplitter, temporal_train_test_split
from sktime.transformations.series.boxcox import LogTransformer

from wold.adapters.sktime import ARIMA, AutoARIMA  # sktime.forecasting.arima

passengers = load_airline()
past, held_out = temporal_train_test_split(passengers, test_size=24)

# Choose a monthly model, and forecast two years with intervals.
forecaster = AutoARIMA(sp=12, suppress_warnings=True).fit(past)
forecasts = forecaster.predict(fh=range(1, 25))
percentage_error = 100 * mean_absolute_percentage_error(held_out, forecasts)
print(f"Mean error {percentage_error:.1f}%")
print(forecaster.predict_interval(fh=[1, 12], coverage=0.9).round())

# A pipeline, scored from several origins.
airline = ARIMA((0, 1, 1), (0, 1, 1, 12), with_intercept=False, suppress_warnings=True)
windows = ExpandingWindowSplitter(fh=range(1, 13), initial_window=72, step_length=12)
scores = evaluate(LogTransformer() * airline, windows, passengers, error_score="raise")
print(scores.filter(like="test_").round(3))

# A panel: each route is forecast by a model of its own.
routes = pd.concat({route: passengers * route for route in range(1, 11)}, names=["route", "month"])
print(airline.fit(routes.to_frame()).predict(fh=[1]).round().head(3))
