from pyspark.sql import SparkSession
from pyspark.sql import functions as F

import wold


def forecast_bucket(rows):
    panel = wold.Panel.from_long(rows, id="shop", time="day", value="sold")
    return wold.auto_arima(panel).forecast(7).to_frame()[["series", "time", "mean", "status"]]


with SparkSession.builder.master("local[2]").getOrCreate() as spark:
    sales = spark.sql("""
        SELECT shop, day, DOUBLE(50 + shop + (shop + day) * (shop + day) % 23) AS sold
        FROM range(200) shops(shop), range(100) days(day)
    """)
    buckets = sales.withColumn("bucket", F.pmod(F.hash("shop"), 4)).groupBy("bucket")
    schema = "series long, time long, mean double, status string"
    forecasts = buckets.applyInPandas(forecast_bucket, schema).toPandas()
print(forecasts.head())
