"""`backtest`, against loops that follow the definitions."""

import pickle
import warnings
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wold
from wold import FitWarning, Status, backtest

MODEL = wold.Arima(ar=[0.6], sar=[0.7], period=4, mean=20)
X = MODEL.simulate((3, 80), rng=0)
MEASURES = "mae", "rmse", "mase", "smape", "coverage", "msis", "naive_mase", "naive_msis"


def by_ar1(history, steps):
    return wold.fit_arima(history, (1, 0, 0)).forecast(steps)


def test_the_measures_follow_their_definitions():
    x, steps, origins = X[0], 6, [68, 71, 74]
    result = backtest(x, steps, by_ar1, windows=3, stride=3, period=(4, 12), level=0.6)
    forecasts = [by_ar1(x[:n], steps) for n in origins]
    mean, actual = np.array([f.mean for f in forecasts]), np.array([x[n : n + 6] for n in origins])
    changes = [x[4:n] - x[: n - 4] for n in origins]
    scale = np.array([[abs(c).mean()] for c in changes])
    naive = np.array([np.resize(x[n - 4 : n], steps) for n in origins])
    margin = 0.8416212 * np.sqrt([(c**2).mean() * np.array([1, 1, 1, 1, 2, 2]) for c in changes])
    lower, upper = np.swapaxes([f.interval(0.6) for f in forecasts], 0, 1)

    def msis(low, high):
        misses = (low - actual) * (actual < low) + (actual - high) * (actual > high)
        return np.mean((high - low + 2 / 0.4 * misses) / scale)

    errors = abs(actual - mean)
    assert_array_equal([result.forecasts, result.actual], [mean, actual])
    assert_array_equal(result.origin + 1, origins)
    expected = {
        "mae": errors.mean(),
        "rmse": np.sqrt(np.mean(errors**2)),
        "mase": np.mean(errors / scale),
        "smape": np.mean(200 * errors / (abs(actual) + abs(mean))),
        "coverage": np.mean((lower <= actual) & (actual <= upper)),
        "msis": msis(lower, upper),
        "naive_mase": np.mean(abs(actual - naive) / scale),
        "naive_coverage": np.mean(abs(actual - naive) <= margin),
        "naive_msis": msis(naive - margin, naive + margin),
    }
    assert {name: getattr(result, name) for name in expected} == pytest.approx(expected)
    assert 0 < result.coverage < 1


def test_nothing_after_an_origin_reaches_its_forecast():
    changed = X.copy()
    changed[:, 70:] = -1000 * changed[:, 70:]
    one, other = (backtest(x, 5, windows=3).forecasts for x in (X, changed))
    assert_array_equal(one[:, :2], other[:, :2])
    assert (one[:, 2] != other[:, 2]).all()
    assert_array_equal(one[:, 1], wold.auto_forecast(X[:, :70], 5).mean)


def test_a_history_holds_nothing_later():
    days = np.delete(np.arange("2024-01-01", "2024-03-22", dtype="datetime64[D]"), 10)
    with pytest.warns(UserWarning, match="gap"):
        panel = wold.Panel(X[:, ::-1], names=["a", "b", "c"], time=days[::-1])
    seen = []

    def spy(history, steps):
        seen.append(history)
        return by_ar1(history, steps)

    backtest(panel, 5, spy, windows=2, period=1)
    first = seen[0]
    assert first.names == panel.names
    assert_array_equal(first[1], panel[1][:71])
    assert_array_equal(first.time[:71], panel.time[:71])
    assert not np.shares_memory(first.values, panel.values)
    assert X[0, 70].tobytes() not in pickle.dumps(first)
    assert by_ar1(first, 1).time[2, 0] == days[70]


def test_a_gap_at_an_origin_does_not_move_the_window():
    x = np.array([np.arange(40.0), np.arange(40.0)])
    x[0, [27, 28, 29, 33]] = np.nan
    line = wold.Arima(d=1, mean=1).forecast
    result = backtest(x, 5, line, windows=2, period=4)
    assert_allclose(result.forecasts, [np.arange(30, 40).reshape(2, 5)] * 2)
    assert_allclose(result.mae, 0, atol=1e-12)
    # From 30, the last season is 26, 23, 24, 25; from 35, it is 31, 32, 25, 34.
    assert_allclose(result.naive_mase[0], np.mean([4, 8, 8, 8, 4, 4, 12, 4, 8]) / 4)


def test_each_series_is_scored_as_if_alone():
    x = [np.r_[np.nan, X[0], np.nan], X[1, :14], X[2, :4], [], np.full(30, 2.0), X[2] * 1e200]
    with pytest.warns(FitWarning) as caught:
        batch = backtest(x, 5, by_ar1, windows=3, period=4)
    assert ["gave no result" in str(one.message) for one in caught] == [True, False]
    assert "as few as 2 of the 3 windows" in str(caught[1].message)
    assert_array_equal(batch.windows, [3, 2, 0, 0, 3, 3])
    assert_array_equal(batch.status[2:4], Status.TOO_SHORT)
    assert (batch.mae[4], batch.coverage[4], np.isnan(batch.mase[4])) == (0, 1, True)
    with warnings.catch_warnings(action="ignore", category=FitWarning):
        for i, values, unit in (0, X[0], 1), (1, x[1], 1), (5, X[2], 1e200):
            alone = backtest(values, 5, by_ar1, windows=3, period=4)
            for name in (*MEASURES, "least_rmse"):
                size = unit if name.endswith(("mae", "rmse")) else 1
                assert_allclose(getattr(batch[i], name) / size, getattr(alone, name), rtol=1e-5)
    with pytest.raises(ValueError, match=r"TOO_SHORT.*needs 5 for a window"):
        backtest(x[2], 5)
    assert len(backtest(np.empty((0, 9)), 2).to_frame(backend="pandas")) == 0


@pytest.mark.parametrize("model", [wold.Arima(ar=[0.8]), wold.Arima(ma=[-0.5], d=1)])
def test_the_true_model_reaches_the_least_error(model):
    x = model.simulate((20, 1500), rng=1)
    x[:, 100] = np.nan
    result = backtest(x, 6, model.forecast, windows=30, period=1)
    least = np.sqrt(np.cumsum(model.psi(5) ** 2).mean())
    assert_allclose([result.least_rmse.mean(), result.rmse.mean()], least, rtol=0.04)
    assert result.coverage.mean() == pytest.approx(0.95, abs=0.02)


def test_the_period_reaches_auto_forecast():
    assert_array_equal(backtest(X + np.tile([0, 9, 30, 5], 20), 2, windows=1).period, 4)
    bounded = partial(wold.auto_forecast, bounds=(0, 20))
    expected = bounded(X[:, :-2], 2, period=1).mean
    assert_array_equal(backtest(X, 2, bounded, windows=1, period=1).forecasts[:, 0], expected)


def test_regressors_of_a_long_frame_are_known_ahead():
    pd = pytest.importorskip("pandas")
    price = np.random.default_rng(2).normal(0, 10, 80)
    rows = pd.DataFrame({"id": "a", "t": np.arange(80), "y": X[0] + 3 * price, "price": price})
    with pytest.warns(UserWarning, match="gap"):
        panel = wold.Panel.from_long(
            rows.drop([74, 77]), id="id", time="t", value="y", exog=["price"]
        )
    result = backtest(panel, 5, windows=2)
    assert result.mase[0] < 0.2 < result.naive_mase[0]


def test_any_function_of_the_history_will_do():
    result = backtest(X, 3, lambda history, steps: [[h[-1]] * steps for h in history], period=1)
    assert_allclose(result.mase, result.naive_mase)
    assert np.isnan([result.coverage, result.msis]).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"windows": 0}, "windows must be at least 1"),
        ({"stride": 0}, "stride must be at least 1"),
        ({"level": 95}, "did you mean 0.95"),
        ({"period": 0}, "period must be"),
        ({"forecaster": "arima"}, "forecaster must be a function"),
        ({"forecaster": lambda h, _: wold.auto_arima(h)}, "must return a Forecast|must return 3"),
        ({"forecaster": lambda h, _: by_ar1(h, 2)}, r"must return 3 steps.*\(3, 2\)"),
    ],
)
def test_mistakes_are_named(options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        backtest(X, 3, **options)
