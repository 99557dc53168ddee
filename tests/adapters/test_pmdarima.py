"""The pmdarima adapter against statsmodels' SARIMAX, which pmdarima wraps. It needs no pmdarima."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.tsa.statespace.sarimax import SARIMAX

import wold
from wold.adapters.pmdarima import ARIMA, AutoARIMA, auto_arima

N, H = 240, 6
RNG = np.random.default_rng(0)
X = pd.DataFrame(RNG.normal(size=(N + H, 2)), columns=["price", "heat"])
X.index = pd.date_range("2000-01-01", periods=N + H, freq="MS")
NOISE = wold.Arima(ar=[0.6], ma=[0.3], sar=[0.4], period=4, d=1, mean=0.3).simulate(N, rng=1)
Y = pd.Series(NOISE + X[:N].to_numpy() @ [2, -1], X.index[:N])
ORDERS = {"order": (1, 1, 1), "seasonal_order": (1, 0, 0, 4)}


@pytest.fixture(scope="module")
def pair():
    """Return our model, and SARIMAX at our estimates."""
    ours = ARIMA(**ORDERS).fit(Y, X[:N])
    return ours, SARIMAX(Y, X[:N], trend="c", **ORDERS).smooth(ours.params(), cov_type="approx")


def test_the_estimates_are_sarimaxs_peak(pair):
    ours, peer = pair
    assert list(ours.params().index) == peer.param_names
    newton_step = peer.cov_params() @ peer.model.score(ours.params())
    assert_allclose(newton_step / peer.bse, 0, atol=0.01)
    assert_allclose(ours.bse(), peer.bse, rtol=0.15)
    assert_allclose(ours.conf_int(0.2), peer.conf_int(0.2), atol=0.02)
    assert_allclose(ours.pvalues(), peer.pvalues, atol=0.02)
    for name in "aic", "aicc", "bic", "hqic", "df_model", "arparams", "maparams":
        assert_allclose(getattr(ours, name)(), getattr(peer, name), atol=1e-3, err_msg=name)
    for name in "arroots", "maroots":
        got, expected = (
            np.sort_complex(np.round(z, 8)) for z in (getattr(ours, name)(), getattr(peer, name))
        )
        assert_allclose(got, expected, atol=1e-7)


def test_forecasts_are_sarimaxs(pair):
    ours, peer = pair
    points, intervals = ours.predict(H, X[N:][["heat", "price"]], return_conf_int=True, alpha=0.2)
    expected = peer.get_forecast(H, exog=X[N:])
    pd.testing.assert_series_equal(
        points, expected.predicted_mean, check_names=False, check_freq=False
    )
    assert_allclose(intervals, expected.conf_int(alpha=0.2))


@pytest.mark.parametrize("dynamic", [False, True])
@pytest.mark.parametrize(("start", "end"), [(30, None), ("2010-01-01", "2012-03-01"), (230, 245)])
def test_predictions_in_sample_are_sarimaxs(pair, start, end, dynamic):
    ours, peer = pair
    points, intervals = ours.predict_in_sample(X[N:], start, end, dynamic, return_conf_int=True)
    expected = peer.get_prediction(start, end, dynamic, exog=X[N:] if end == 245 else None)
    assert points.index.equals(expected.predicted_mean.index)
    assert_allclose(points, expected.predicted_mean, atol=1e-5)
    assert_allclose(intervals, expected.conf_int(), atol=1e-5)


def test_a_dynamic_prediction_from_the_very_start_uses_no_value():
    y, x = np.diff(NOISE), X[1:N].to_numpy()
    ours = ARIMA((1, 0, 1)).fit(y, x)
    points, intervals = ours.predict_in_sample(dynamic=True, return_conf_int=True)
    peer = SARIMAX(y, x, order=(1, 0, 1), trend="c").filter(ours.params())
    assert_allclose(points, peer.predict(dynamic=True))
    assert_allclose(intervals, peer.get_prediction(dynamic=True).conf_int())


def test_the_values_that_start_the_differences_get_the_value_before():
    model = ARIMA((0, 1, 1), (0, 1, 0, 4)).fit(NOISE)
    points, intervals = model.predict_in_sample(return_conf_int=True)
    assert_array_equal(points[:5], NOISE[[0, 0, 1, 2, 3]])
    assert_array_equal(np.isinf(intervals).all(axis=1), np.arange(N) < 5)
    assert_allclose(model.resid() + model.fittedvalues(), NOISE)
    assert np.isfinite(model.predict_in_sample(dynamic=True)).all()


@pytest.mark.parametrize(
    ("index", "following"),
    [
        (pd.period_range("2000Q1", periods=4, freq="Q"), [pd.Period("2001Q1")]),
        (
            pd.to_datetime(["2000-01-31", "2000-02-29", "2000-03-31", "2000-04-30"]),
            [pd.Timestamp("2000-05-31")],
        ),
        (pd.Index([1990, 1992, 1994, 1996]), [1998]),
        (pd.Index([1, 2, 4, 8]), [4]),
        (pd.Index(list("abcd")), [4]),
    ],
)
def test_forecasts_continue_the_index(index, following):
    y = pd.Series([1.0, 2, 5, 7], index)
    for given in y, y.to_frame():
        model = pickle.loads(pickle.dumps(ARIMA((0, 1, 0)).fit(given)))
        assert list(model.predict(1).index) == following
        assert model.resid().index.equals(index)


def test_an_update_is_a_fit_to_the_whole_series():
    model = ARIMA(**ORDERS).fit(Y[:200], X[:200]).update(Y[200:-1], X[200 : N - 1])
    model.update(Y.iloc[-1], X[N - 1 : N])
    expected = ARIMA(**ORDERS).fit(Y, X[:N]).predict(H, X[N:])
    assert_array_equal(model.predict(H, X[N:]), expected.to_numpy(), strict=True)


@pytest.mark.parametrize(
    "scoring", ["mae", lambda actual, predicted: np.abs(actual - predicted).mean()]
)
def test_held_out_values_are_scored_and_then_fitted(scoring):
    model = ARIMA(**ORDERS, out_of_sample_size=H, scoring=scoring).fit(Y, X[:N])
    ahead = ARIMA(**ORDERS).fit(Y[:-H], X[: N - H]).predict(H, X[N - H : N])
    assert_allclose(model.oob(), (ahead - Y[-H:]).abs().mean())
    assert model.fit_.nobs == N - 1


def test_forecasts_start_after_the_last_row():
    y = np.r_[NOISE[:-2], np.nan, np.nan]
    expected = ARIMA((1, 1, 0)).fit(NOISE[:-2], X[: N - 2]).predict(2 + H, X[N - 2 :])[2:]
    assert_allclose(ARIMA((1, 1, 0)).fit(y, X[:N]).predict(H, X[N:]), expected)


def test_an_idle_regressor_keeps_its_place_among_the_parameters():
    model = ARIMA((0, 1, 0)).fit(Y, X[:N].assign(closed=0.0)[["closed", "price"]])
    assert list(model.params().index) == ["intercept", "closed", "price", "sigma2"]
    assert (model.params()["closed"], model.df_model()) == (0, 3)


@pytest.mark.parametrize(
    ("options", "same"),
    [
        ({}, {}),
        ({"m": 4, "start_p": 0, "test": "adf", "stepwise": False, "disp": 0}, {"period": 4}),
        ({"m": 4, "seasonal": False, "max_p": None}, {"max_p": 10}),
        ({"m": 4, "D": 1, "max_d": 0}, {"period": 4, "D": 1, "d": 0}),
        ({"information_criterion": "bic", "stationary": True}, {"criterion": "bic", "d": 0}),
    ],
)
def test_auto_arima_is_wolds_choice(options, same):
    expected = wold.auto_arima(NOISE, **{"criterion": "aic"} | same)
    for model in auto_arima(NOISE, **options), AutoARIMA(**options).fit(NOISE).model_:
        assert model.order == expected.order
        assert model.seasonal_order == (expected.seasonal_order or (0, 0, 0, 0))
        assert_allclose(model.predict(H), expected.forecast(H).mean)
        assert_allclose(ARIMA(**model.get_params()).fit(NOISE).aic(), model.aic(), atol=0.01)


@pytest.mark.parametrize("d", [0, 1, 2])
@pytest.mark.parametrize(
    ("options", "has_one"),
    [
        ({"with_intercept": True}, True),
        ({"with_intercept": False}, False),
        ({"with_intercept": False, "trend": "c"}, True),
        ({"with_intercept": True, "trend": "n"}, False),
    ],
)
def test_an_intercept_can_be_required_or_forbidden(d, options, has_one):
    for model in auto_arima(NOISE, d=d, **options), ARIMA((1, d, 0), **options).fit(NOISE):
        assert ("mean" in model.fit_.param_names) == has_one


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: auto_arima(Y, information_criterion="hqic"), "information_criterion must be"),
        (lambda: auto_arima(Y, trend="ct"), "trend='ct' is not offered"),
        (lambda: auto_arima(Y, m=0), "m must be at least 1"),
        (lambda: auto_arima(Y, exogenous=X), "pass the regressors as X"),
        (lambda: ARIMA((1, 0, 0), measurement_error=True).fit(Y), "measurement_error=True"),
        (lambda: ARIMA((1, 0, 0)).fit(Y, X), "X needs a row for each value of y"),
        (lambda: ARIMA((1, 0, 0)).fit(Y, X[:N]).predict(H), "needs X for the new periods"),
        (lambda: ARIMA((1, 0, 0)).fit(Y).predict_in_sample(start=9, end=3), "not after end=3"),
        (lambda: ARIMA((3, 0, 3)).fit([1, 2, 4]), "TOO_SHORT"),
        (lambda: ARIMA((1, 0, 0)).aic(), "call fit first"),
        (lambda: AutoARIMA().predict(), "call fit first"),
        (lambda: AutoARIMA().set_params(period=12), "no parameter period"),
    ],
)
def test_mistakes_name_their_cause(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()


def test_warnings():
    with pytest.warns(UserWarning, match="supress_warnings is unknown"):
        auto_arima(NOISE, supress_warnings=True)
    auto_arima(NOISE[:20], m=12)
    with pytest.warns(wold.FitWarning, match="too short for the period"):
        auto_arima(NOISE[:20], m=12, suppress_warnings=False)
