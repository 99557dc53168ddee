"""wold's forecasters under sktime's own checks, and against wold's numbers and sktime's ARIMA."""

import inspect

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pandas.testing import assert_frame_equal

import wold

pytest.importorskip("sktime")

from sktime.forecasting import arima as theirs
from sktime.forecasting.base import ForecastingHorizon
from sktime.utils import check_estimator

from wold.adapters import _sarimax
from wold.adapters.sktime import ARIMA, AutoARIMA, AutoForecaster

KINDS = [ARIMA, AutoARIMA, AutoForecaster]
LENGTHS, FH = {"north": 90, "east": 120, "west": 105}, [1, 2, 5]
TIMES = {
    "integers": pd.RangeIndex(5, 205),
    "periods": pd.period_range("2000-01", periods=200, freq="M"),
    "dates": pd.date_range("2000-01-01", periods=200, freq="D"),
}

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")


def panel(columns, times=TIMES["periods"], extra=0, seed=0):
    """Return series of unequal lengths, which end at different times."""
    frames = {}
    for name, length in LENGTHS.items():
        values = wold.Arima(ar=[0.6], mean=20).simulate((len(columns), 200), rng=length + seed)
        frames[name] = pd.DataFrame(values.T, times, columns)[: length + extra]
    return pd.concat(frames, names=["shop", "time"])


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("kind", KINDS)
def test_sktimes_own_checks(kind):
    results = check_estimator(kind, verbose=False)
    assert len(results) > 300
    assert not {name: result for name, result in results.items() if result != "PASSED"}


@pytest.mark.parametrize("ours", [ARIMA, AutoARIMA])
def test_arguments_have_sktimes_defaults_and_positions(ours):
    got, expected = (
        [(p.name, p.default) for p in inspect.signature(kind).parameters.values()]
        for kind in (ours, getattr(theirs, ours.__name__))
    )
    assert got == [*expected, ("workers", 1)]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("times", TIMES)
def test_a_panel_agrees_with_sktimes_arima(times):
    pytest.importorskip("pmdarima")
    y, X = panel(["a", "b"], TIMES[times]), panel(["u"], TIMES[times], extra=3, seed=1) - 20
    future = X.drop(y.index)
    ours, peer = (kind((1, 0, 0)).fit(y, X.loc[y.index]) for kind in (ARIMA, theirs.ARIMA))
    for method in "predict", "predict_interval", "predict_quantiles", "predict_var":
        got, expected = (getattr(one, method)([1, 2, 3], future) for one in (ours, peer))
        assert_frame_equal(got, expected.astype(float), atol=0.02, check_like=True)


@pytest.mark.parametrize("kind", KINDS)
def test_a_hierarchy_gives_what_each_series_gives_alone(kind):
    y, X = panel(["a", "b"]), panel(["u", "v"], extra=5, seed=1)
    y.iloc[[3, 88, 89], 0] = np.nan
    y, X = (pd.concat({"old": one, "new": 2 * one}, names=["chain"]) for one in (y, X))
    got = kind().fit(y, X).predict_quantiles(FH, X, alpha=[0.1, 0.7])
    for instance in y.index.droplevel(-1).unique():
        for column in y:
            own_X = X.xs(instance[0]).xs(instance[1])
            alone = kind().fit(y.xs(instance[0]).xs(instance[1])[column], own_X)
            expected = alone.predict_quantiles(FH, own_X, alpha=[0.1, 0.7])
            assert_frame_equal(got.xs(instance[0]).xs(instance[1])[[column]], expected)


def test_the_numbers_are_wolds_own():
    y = panel(["a"])
    series = [y.loc[name, "a"].to_numpy() for name in LENGTHS]
    for forecaster, forecast in [
        (ARIMA((1, 1, 1)), wold.fit_arima(series, (1, 1, 1), include_mean=True).forecast(5)),
        (
            AutoARIMA(sp=4, workers=2),
            wold.auto_arima(series, period=4, criterion="aic").forecast(5),
        ),
        (AutoForecaster(bounds=(0, 21)), wold.auto_forecast(series, 5, bounds=(0, 21))),
    ]:
        assert_allclose(forecaster.fit(y).predict(FH)["a"], forecast.mean[:, [0, 1, 4]].ravel())
        upper = forecaster.predict_interval(FH, coverage=0.8)["a", 0.8, "upper"]
        assert_allclose(upper, forecast.interval(0.8)[1][:, [0, 1, 4]].ravel())


def test_a_panel_is_fitted_in_one_call(monkeypatch):
    calls, fit_orders = [], _sarimax.fit_orders

    def counted(x, *args, **kwargs):
        calls.append(len(x))
        return fit_orders(x, *args, **kwargs)

    monkeypatch.setattr(_sarimax, "fit_orders", counted)
    assert ARIMA().fit(panel(["a", "b"])).fit_.names[3] == ("north", "b")
    assert calls == [6]


def test_an_absolute_horizon_may_be_ahead_for_one_series_and_within_another():
    y, month = panel(["a"]), TIMES["periods"][[99]]
    forecaster = ARIMA().fit(y)
    got, fit = (
        forecaster.predict(ForecastingHorizon(month, is_relative=False))["a"],
        forecaster.fit_,
    )
    assert_allclose(got["north"], fit.sel("north").forecast(10).mean[-1])
    assert_allclose(got["east"], fit.sel("east").fitted(y.loc["east", "a"].to_numpy())[99])


def test_forecasts_start_after_the_last_row():
    y, X = panel(["a"]).loc["east", "a"], panel(["u"], extra=5, seed=1).loc["east"]
    expected = ARIMA().fit(y[:-2], X).predict([3, 4, 7], X)
    y.iloc[-2:] = np.nan
    assert_allclose(ARIMA().fit(y, X).predict(FH, X), expected)


@pytest.mark.parametrize("times", TIMES)
@pytest.mark.parametrize("update_params", [False, True])
def test_an_update_of_some_instances(times, update_params):
    y, longer = (panel(["a"], TIMES[times], extra) for extra in (0, 1))
    new = longer.drop(y.index).loc[["west", "north"]]
    forecaster = ARIMA().fit(y)
    series = [(y if name == "east" else longer).loc[name, "a"].to_numpy() for name in LENGTHS]
    model = (wold.fit_arima(series, (1, 0, 0)) if update_params else forecaster.fit_).model
    got = forecaster.update(new, update_params=update_params).predict([1])
    assert_allclose(got["a"], model.forecast(series, 1).mean[:, 0])
    assert list(got.index.get_level_values(-1)) == list(TIMES[times][[91, 120, 106]])


@pytest.mark.parametrize("kind", KINDS)
def test_a_bad_series_gets_nan_and_is_named(kind):
    y = panel(["a"])
    y.loc["east"] = np.nan
    options = {} if kind is AutoForecaster else {"suppress_warnings": True}
    with pytest.warns(wold.FitWarning, match="1 of 3 series gave no result[^$]*'east'") as caught:
        got = kind(**options).fit(y).predict([1])
    assert len(caught) == 1
    assert_array_equal(got["a"].isna(), [False, True, False])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda y, X: ARIMA(measurement_error=True).fit(y), "measurement_error=True"),
        (lambda y, X: AutoARIMA(sp=0).fit(y), "sp must be at least 1"),
        (lambda y, X: AutoARIMA(update_pdq=False).fit(y).update(y), "update_pdq=False"),
        (lambda y, X: AutoForecaster(bounds=(1, 0)).fit(y), "bounds must"),
        (lambda y, X: ARIMA().fit(y, X).predict(FH), "needs X to predict"),
        (lambda y, X: ARIMA().fit(y, X).predict(FH, X), "has none for .'north'"),
        (lambda y, X: ARIMA().fit(y).predict([-90]), "before the first row"),
        (lambda y, X: ARIMA((3, 0, 3)).fit(y.loc["east"][:4]), "TOO_SHORT"),
        (
            lambda y, X: ARIMA().fit(y.drop("east")).update(y, update_params=False),
            "new instances",
        ),
    ],
)
def test_mistakes_name_their_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call(panel(["a"]), panel(["u"], seed=1))
