"""With default arguments the innovation variance is a floor, whatever the season."""

import numpy as np
import pytest
from support.shared_data import m4, needs_shared

import wold
from wold import Status


def noise(count, n, seed=0):
    return np.random.default_rng(seed).standard_normal((count, n))


def pattern(count, n, period, seed=1):
    return noise(count, period, seed)[:, np.arange(n) % period]


def assert_is_one(x, coverage=0.9, **options):
    estimate = wold.innovation_variance(x, **options)
    lower, upper = estimate.interval()
    assert np.mean((lower < 1) & (upper > 1)) >= coverage
    assert np.median(estimate.value) == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize(
    ("period", "n"),
    [
        (7, 30),
        (7, 300),
        (7, 1001),
        (4, 200),
        (12, 60),
        (52, 120),
        (168, 400),
        (168, 960),
        (365, 730),
    ],
)
def test_noise_on_a_sawtooth(period, n):
    assert_is_one(noise(400, n) + 5 * (np.arange(n) % period))


@pytest.mark.parametrize(
    ("period", "n"), [(4, 40), (12, 54), (24, 500), (168, 400), (365, 1200), (1440, 5000)]
)
def test_noise_on_any_pattern(period, n):
    assert_is_one(noise(300, n) + 10 * pattern(300, n, period), coverage=0.88)


def test_two_and_a_half_years_of_months_are_enough():
    lower, upper = wold.innovation_variance(noise(1000, 30) + 10 * pattern(1000, 30, 12)).interval()
    assert np.mean((lower < 1) & (upper > 1)) > 0.9


SIGNALS = {
    "line": lambda t: t,
    "weak pattern": lambda t: 0.5 * pattern(1, len(t), 24),
    "smooth season": lambda t: 50 * np.exp(np.sin(2 * np.pi * t / 168)),
    "one spike a cycle": lambda t: 50.0 * (t % 100 == 3),
    "days and weeks": lambda t: 10 * pattern(1, len(t), 24) + 2 * pattern(1, len(t), 168),
    "weeks and years": lambda t: 10 * pattern(1, len(t), 7) + 5 * pattern(1, len(t), 365),
}


@pytest.mark.parametrize("signal", SIGNALS)
def test_noise_on_other_signals(signal):
    x = noise(100, 2000) + SIGNALS[signal](np.arange(2000))
    assert np.median(wold.innovation_variance(x).value) == pytest.approx(1, abs=0.06)


def test_noise_on_a_short_line():
    assert_is_one(noise(1000, 32) + np.arange(32))


@pytest.mark.parametrize(("period", "n"), [(12, 240), (168, 960)])
@pytest.mark.parametrize(
    "terms",
    [{"sar": [0.5]}, {"sar": [0.95]}, {"ma": [-0.4], "sma": [-0.6], "d": 1, "D": 1}],
    ids=["weak", "strong", "airline"],
)
def test_seasons_that_drift(terms, period, n):
    assert_is_one(wold.Arima(**terms, period=period).simulate((500, n), rng=0), coverage=0.88)


def test_a_pattern_on_a_random_walk_with_drift():
    assert_is_one(noise(500, 600).cumsum(axis=1) + np.arange(600) + 10 * pattern(500, 600, 12))


@pytest.mark.parametrize("options", [{"ends": True, "mean": 15}, {"window": "parzen"}])
def test_the_other_forms_share_the_filter(options):
    assert_is_one(noise(500, 350) + 5 * (np.arange(350) % 7), **options)


@pytest.mark.parametrize("n", [16, 24, 50, 128, 129, 500])
def test_choosing_the_filter_keeps_the_coverage_for_white_noise(n):
    lower, upper = wold.innovation_variance(noise(5000, n, seed=n)).interval()
    assert np.mean((lower < 1) & (upper > 1)) == pytest.approx(0.95, abs=0.02 if n < 20 else 0.012)


@pytest.mark.parametrize("n", [40, 300])
@pytest.mark.parametrize("method", ["V", "U"])
@pytest.mark.parametrize("height", [0, 5])
def test_the_prediction_test_keeps_its_size(n, method, height):
    history = noise(4000, n) + height * (np.arange(n) % 7)
    pvalue = wold.prediction_test(history, noise(4000, n, seed=1), method=method).pvalue
    assert np.mean(pvalue < 0.05) == pytest.approx(0.05, abs=0.015)


def test_the_seasonal_naive_forecast_is_found_wanting():
    x = noise(200, 700) + 5 * (np.arange(700) % 7)
    test = wold.prediction_test(x[:, :400], x[:, 400:] - x[:, 393:-7])
    assert np.mean(test.pvalue < 0.05) > 0.95


def test_a_pattern_adds_nothing_to_the_errors_further_ahead():
    parts = wold.wold_decomposition(noise(50, 2000) + 5 * (np.arange(2000) % 7), 15)
    np.testing.assert_allclose(np.median(parts.prediction_variance, axis=0), 1, atol=0.05)


def test_the_weights_include_the_seasonal_filter():
    model = wold.Arima(ma=[-0.4], sma=[-0.6], d=1, D=1, period=12)
    psi = wold.wold_decomposition(model.simulate((50, 3000), rng=0), 30).psi
    np.testing.assert_allclose(psi.mean(axis=0), model.psi(30), atol=0.05)


def test_an_outlier_does_not_lift_the_floor_above_the_variance():
    x = noise(200, 200)
    x[:, 77] += 100
    assert (wold.innovation_variance(x).interval()[0] < x.var(axis=1)).all()


def test_two_equal_spikes_are_not_a_season():
    x = np.zeros((30, 100))
    x[:, 20] = x[np.arange(30), np.arange(40, 70)] = 1
    estimate = wold.innovation_variance(x)
    assert (estimate.status == Status.OK).all()
    assert (estimate.value > wold.innovation_variance(x, prewhiten=4).value / 2).all()


def test_a_pattern_without_noise_need_not_end_with_its_cycle():
    estimate = wold.innovation_variance(np.resize([3.0, 1, 4, 1, 5, 9, 2], 100))
    assert (estimate.status, estimate.value) == (Status.CONSTANT, 0)


@needs_shared
def test_the_floor_lies_under_the_airline_model_on_hourly_series():
    series = list(m4("Hourly-train").values())[1::4]
    fit = wold.fit_arima(series, (1, 1, 1), seasonal_order=(0, 1, 1, 24))
    assert np.mean(wold.innovation_variance(series).interval()[0] > fit.sigma2) < 0.05
