import duckdb

import wold

db = duckdb.connect()
db.sql("""
    CREATE TABLE sales AS
    SELECT shop, DATE '2024-01-01' + t::INT AS day, 50 + shop + hash(shop, t) % 9 AS sold
    FROM range(200) shops(shop), range(100) days(t)
""")

sales = db.sql("SELECT shop, day, sold::DOUBLE AS sold FROM sales").to_arrow_table()
panel = wold.Panel.from_long(sales, id="shop", time="day", value="sold")
forecasts = wold.auto_arima(panel, workers=-1).forecast(7).to_frame()
print(db.sql("SELECT time, sum(mean) FROM forecasts GROUP BY time ORDER BY time"))
