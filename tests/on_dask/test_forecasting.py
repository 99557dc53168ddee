"""`wold.dask.auto_forecast` and `backtest` against the in-process functions."""

import numpy as np
import pytest

import wold

pytest.importorskip("dask.dataframe")

import dask
import dask.array as da
import dask.dataframe as dd
import pandas as pd
from support.clusters import assert_same_rows

import wold.dask

pytestmark = pytest.mark.filterwarnings("ignore::wold.FitWarning")

PRICE = np.random.default_rng(1).normal(size=(4, 51))
X = wold.Arima(ar=[0.5], mean=20).simulate((4, 48), rng=0) + np.tile([0, 5, 9, 1], 12)
X += 3 * PRICE[:, :48]
X[2] = np.nan
ALL_ROWS = pd.DataFrame(
    {
        "id": np.repeat(list("abcd"), 51),
        "t": np.tile(pd.date_range("2010", periods=51, freq="QS"), 4),
        "y": np.pad(X, [(0, 0), (0, 3)], constant_values=np.nan).ravel(),
        "price": PRICE.ravel(),
    }
)
ROWS, FUTURE = ALL_ROWS[ALL_ROWS.t < "2022"], ALL_ROWS[ALL_ROWS.t >= "2022"].drop(columns="y")
COLUMNS = {"id": "id", "time": "t", "value": "y", "exog": ["price"]}


def computed(frame):
    partitions = dask.compute(*frame.to_delayed(), scheduler="sync")
    for partition in partitions:
        pd.testing.assert_series_equal(partition.dtypes, frame.dtypes)
    return pd.concat(partitions)


def test_an_array():
    x = da.from_array(X, chunks=(3, 20))
    options = {"period": 4, "bounds": (0, 25), "exog": PRICE[:, :48, None]}
    options["future_exog"] = PRICE[:, 48:, None]
    expected = wold.auto_forecast(X, 3, **options).to_frame(0.8, backend="pandas")
    assert_same_rows(computed(wold.dask.auto_forecast(x, 3, level=0.8, **options)), expected)
    for forecaster in wold.auto_forecast, lambda h, n: wold.auto_arima(h).forecast(n):
        expected = wold.backtest(X, 3, forecaster, windows=2).to_frame(backend="pandas")
        assert_same_rows(computed(wold.dask.backtest(x, 3, forecaster, windows=2)), expected)


def test_a_long_frame_with_regressors():
    frame = dd.from_pandas(ROWS.sample(frac=1, random_state=0), npartitions=3, sort=False)
    panel = wold.Panel.from_long(ROWS, **COLUMNS)
    expected = wold.auto_forecast(panel, 3, future_exog=PRICE[:, 48:, None]).to_frame()
    got = wold.dask.auto_forecast(frame, 3, future_exog=FUTURE, **COLUMNS)
    assert_same_rows(computed(got), expected)
    got = wold.dask.backtest(frame, 3, windows=2, **COLUMNS)
    assert_same_rows(computed(got), wold.backtest(panel, 3, windows=2).to_frame())


@pytest.mark.parametrize(
    ("function", "options", "message"),
    [
        ("auto_forecast", {"period": 0}, "period"),
        ("auto_forecast", {"order": (1, 0, 0)}, "order"),
        ("auto_forecast", {"exog": PRICE[0, :48]}, "future_exog"),
        ("backtest", {"windows": 0}, "windows"),
        ("backtest", {"progress": True}, "progress"),
        ("backtest", {"exog": PRICE[0, :48]}, "columns of a frame"),
    ],
)
def test_mistakes_raise_at_once(function, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        getattr(wold.dask, function)(da.from_array(X), 3, **options)
