import polars as pl

import wold

values = wold.Arima(ar=[0.7], mean=50).simulate((200, 100), rng=0)
sales = pl.DataFrame({"shop": range(200), "sold": values.tolist(), "day": [list(range(100))] * 200})
sales = sales.explode("day", "sold")

panel = wold.Panel.from_long(sales, id="shop", time="day", value="sold")
forecasts = wold.auto_arima(panel, workers=-1).forecast(7).to_frame()
print(forecasts.group_by("series").agg(pl.col("mean").sum()).sort("series").head())
