from hierarchicalforecast.core import HierarchicalReconciliation
from hierarchicalforecast.methods import MinTrace
from hierarchicalforecast.utils import aggregate
from statsforecast import StatsForecast
from statsforecast.utils import generate_series

from wold.adapters.statsforecast import AutoARIMA

sales = generate_series(6, equal_ends=True, min_length=100, max_length=100)
sales = sales.rename(columns={"unique_id": "shop"}).astype({"shop": str}).assign(chain="all")
series, sums, levels = aggregate(sales, [["chain"], ["chain", "shop"]])

engine = StatsForecast(models=[AutoARIMA(season_length=7)], freq="D")
base = engine.forecast(df=series, h=7, fitted=True)
forecasts = HierarchicalReconciliation([MinTrace("mint_shrink")]).reconcile(
    Y_hat_df=base, Y_df=engine.forecast_fitted_values(), S_df=sums, tags=levels
)
print(forecasts.head())
