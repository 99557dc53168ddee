"""The scripts of docs/recipes.md run, and give the numbers of wold called directly."""

import runpy
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import wold

# The hosts' own warnings are not ours to mend.
pytestmark = pytest.mark.filterwarnings("ignore", "error::wold.FitWarning")


def run(host):
    pytest.importorskip(host)
    script = Path(__file__).parents[2] / "examples" / "recipes" / f"in_{host}.py"
    return runpy.run_path(script, run_name="__main__")


def test_polars():
    script = run("polars")
    expected = wold.auto_arima(script["values"]).forecast(7).mean
    assert_allclose(script["forecasts"].sort("series", "time")["mean"], expected.ravel())


def test_duckdb():
    script = run("duckdb")
    sold = script["db"].sql("SELECT sold::DOUBLE AS y FROM sales ORDER BY shop, day").fetchnumpy()
    expected = wold.auto_arima(sold["y"].reshape(200, 100)).forecast(7).mean
    got = script["forecasts"].sort_by([("series", "ascending"), ("time", "ascending")])
    assert_allclose(got["mean"], expected.ravel())
    assert str(got["time"][0]) == "2024-04-10"


def test_pyspark(monkeypatch):
    monkeypatch.setenv("PYSPARK_PYTHON", sys.executable)
    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    got = run("pyspark")["forecasts"].sort_values(["series", "time"])
    shop, day = np.ogrid[:200, :100]
    expected = wold.auto_arima(50.0 + shop + (shop + day) ** 2 % 23).forecast(7).mean
    assert_allclose(got["mean"], expected.ravel())


def test_darts():
    script = run("darts")
    fit = wold.auto_arima(script["passengers"].values()[:, 0], period=12, boxcox=0)
    assert_allclose(script["forecasts"].values().T, fit.forecast(12).quantile([0.1, 0.5, 0.9]))


def test_hierarchicalforecast():
    script = run("hierarchicalforecast")
    forecasts, series = (script[name].set_index("unique_id") for name in ("forecasts", "series"))
    expected = wold.auto_arima(series.loc["all", "y"].to_numpy(), period=7).forecast(7).mean
    assert_allclose(forecasts.loc["all", "AutoARIMA"], expected)
    reconciled = forecasts.iloc[:, -1]
    shops = reconciled.drop("all").to_numpy().reshape(6, 7)
    assert_allclose(reconciled["all"], shops.sum(axis=0))
    assert_allclose(reconciled["all"], expected, rtol=0.05)
