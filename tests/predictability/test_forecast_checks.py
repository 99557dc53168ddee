"""`prediction_test` and `theil`."""

import numpy as np
import pytest
from scipy import stats

import wold
from wold import Status

X = wold.Arima(ar=[0.8]).simulate((4000, 500), rng=0)
HISTORY, LATER = X[:, :300], X[:, 300:]
BEST = LATER - 0.8 * X[:, 299:-1]


def rejections(errors, **options):
    return np.mean(wold.prediction_test(HISTORY, errors, **options).pvalue < 0.05)


def test_v_accepts_only_the_true_predictor():
    assert 0.04 < rejections(BEST) < 0.065
    assert rejections(LATER - HISTORY.mean(axis=1, keepdims=True)) > 0.98
    assert rejections(BEST + 1) > 0.98


def test_u_sees_a_changed_process_but_not_a_poor_forecaster():
    assert 0.04 < rejections(BEST, method="U") < 0.065
    assert 0.04 < rejections(LATER, method="U") < 0.065
    assert rejections(2 * BEST, method="U") > 0.99
    assert rejections(BEST / 2, method="U") > 0.99


@pytest.mark.parametrize(("method", "count"), [("V", 1), ("V", 6), ("U", 6)])
def test_p_values_are_exact_for_short_white_noise(method, count):
    x = np.random.default_rng(count).standard_normal((20_000, 9 + count))
    test = wold.prediction_test(x[:, :9], x[:, 9:], method=method, prewhiten=False, axis=1)
    assert stats.kstest(test.pvalue, "uniform").pvalue > 0.001


def test_the_statistics_follow_their_definitions():
    history, errors = HISTORY[0], 30 * BEST[0] + 5
    least = wold.innovation_variance(history).log
    u = wold.prediction_test(history, errors, method="U")
    assert u.statistic == pytest.approx(least - wold.innovation_variance(errors).log)
    errors[7] = np.nan
    v = wold.prediction_test(history, errors)
    assert v.statistic == pytest.approx(least - np.log(np.nanmean(errors**2)))
    assert v.nobs == 199


def test_zero_variances_give_a_verdict():
    flat, noise = np.ones(300), HISTORY[0]
    test = wold.prediction_test([flat, flat, noise, noise], [BEST[0], [0, 0], [0, 0], [9] * 20])
    assert test.status.tolist() == [Status.CONSTANT] * 3 + [Status.OK]
    assert test.pvalue == pytest.approx([0, 1, 1, 0])


def textbook_theil(actual, forecast):
    s_a, s_f, r = actual.std(), forecast.std(), np.corrcoef(actual, forecast)[0, 1]
    mse = np.mean((actual - forecast) ** 2)
    terms = {
        "bias": (forecast.mean() - actual.mean()) ** 2,
        "variance": (s_f - s_a) ** 2,
        "covariance": 2 * (1 - r) * s_f * s_a,
        "regression": (s_f - r * s_a) ** 2,
        "disturbance": (1 - r**2) * s_a**2,
    }
    return {"mse": mse} | {name: term / mse for name, term in terms.items()}


@pytest.mark.parametrize("shrink", [1, 1e-9])
def test_theil_follows_the_textbook_over_the_complete_pairs(shrink):
    actual, forecast = X[0, 1:] + 0.3, shrink * X[0, :-1]
    actual[5] = forecast[[0, 9]] = np.nan
    complete = ~np.isnan(actual + forecast)
    shares = wold.theil(actual, forecast)
    assert shares.nobs == 496
    for name, expected in textbook_theil(actual[complete], forecast[complete]).items():
        assert getattr(shares, name) == pytest.approx(expected, abs=1e-12)


def test_theil_keeps_its_digits_for_nearly_perfect_forecasts():
    forecast = X[0]
    actual = forecast + 1e-9 * X[1]
    explained = np.corrcoef(forecast, actual - forecast)[0, 1] ** 2
    shares = wold.theil(actual, forecast)
    assert shares.regression / (1 - shares.bias) == pytest.approx(explained)


def test_theil_of_constant_and_of_perfect_forecasts():
    shares = wold.theil([[1, 2, 6], [1, 2, 6], [4, 4, 4]], [[3, 3, 3], [1, 2, 6], [5, 5, 5]])
    assert shares.status.tolist() == [Status.OK, Status.CONSTANT, Status.OK]
    assert shares.mse == pytest.approx([14 / 3, 0, 1])
    assert shares.variance == pytest.approx([1, 0, 0])
    assert shares.disturbance == pytest.approx([1, 0, 0])
    assert shares.bias == pytest.approx([0, 0, 1])


@pytest.mark.parametrize("check", [wold.prediction_test, wold.theil])
def test_series_must_pair_up(check):
    with pytest.raises(ValueError, match="hold 2 and 3"):
        check(X[:2], X[:3])
    with pytest.raises(ValueError, match="'a' is paired with 'b'"):
        check(wold.Panel(X[:2], names=["a", "b"]), wold.Panel(X[:2], names=["b", "a"]))
    assert check(X[:2], wold.Panel(X[2:4], names=["b", "a"])).names == ("b", "a")


def test_theil_refuses_unequal_lengths():
    with pytest.raises(ValueError, match="have 3 and 2 values"):
        wold.theil([1, 2, 3], [1, 2])


def test_an_unreadable_argument_is_named():
    with pytest.raises(TypeError, match=r"in errors: .*real numbers"):
        wold.prediction_test(HISTORY[0], ["a"])
    with pytest.raises(ValueError, match=r"in actual: .*axis=0"):
        wold.theil(np.ones((30, 1)), np.ones(30))
