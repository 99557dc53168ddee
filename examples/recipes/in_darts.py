from darts import TimeSeries
from darts.models import StatsForecastModel
from statsforecast.utils import AirPassengersDF

from wold.adapters.statsforecast import AutoARIMA

passengers = TimeSeries.from_dataframe(AirPassengersDF, time_col="ds", value_cols="y")
model = StatsForecastModel(AutoARIMA(season_length=12, blambda=0), quantiles=[0.1, 0.5, 0.9])
forecasts = model.fit(passengers).predict(12, predict_likelihood_parameters=True)
print(forecasts.to_dataframe().head())
