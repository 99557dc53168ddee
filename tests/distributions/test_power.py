"""The split-sample test's power against simulation and chapter 6 of Janacek's thesis."""

import numpy as np
import pytest
from scipy import special

import wold
from wold.distributions import split_sample, split_sample_power

LEVELS = np.array([0.01, 0.05, 0.1])


def simulated_power(model, first, second):
    x, a = model.simulate((10_000, first + second), rng=1), (second - 1) / 2
    ordinates = np.abs(np.fft.rfft(x[:, :first])[:, 1 : (first + 1) // 2]) ** 2 / first
    variance = x[:, first:].var(axis=1, ddof=1)
    delta = np.log(ordinates).mean(axis=1) + np.euler_gamma
    statistic = delta - np.log(variance) + special.psi(a) - np.log(a)
    return (statistic[:, None] < split_sample(first, second).ppf(LEVELS)).mean(axis=0)


def assert_within_simulation_error(power, percentages, replications):
    spread = np.sqrt((power * (1 - power) + 1 / replications) / replications)
    np.testing.assert_array_less(np.abs(np.array(percentages) / 100 - power), 3 * spread)


@pytest.mark.parametrize(
    ("segment", "ar", "replications", "percentages"),
    [
        (256, [0.5], 600, [39.0, 62.7, 76.3]),
        (128, [0.2], 400, [3.0, 8.8, 16.5]),
        (128, [0.4], 400, [7.8, 21.8, 35.3]),
        (128, [0.5], 400, [19.2, 38.5, 52.7]),
        (128, [0.8], 400, [93.8, 98.3, 99.5]),
        (128, [0.9], 400, [99.5, 100, 100]),
        (128, [0.8, -0.7], 200, [93.0, 98.0, 98.5]),
        (128, [0.75, -0.5], 200, [61.0, 79.5, 86.5]),
        (32, [0.2], 400, [1.75, 7.0, 12.25]),
        (32, [0.5], 400, [4.75, 14.25, 20.25]),
    ],
)
def test_the_figures_of_the_thesis(segment, ar, replications, percentages):
    power = split_sample_power(wold.Arima(ar=ar), 2 * segment, LEVELS, ratio=1)
    assert_within_simulation_error(power, percentages, replications)


@pytest.mark.parametrize(
    ("model", "first", "second", "error"),
    [
        (wold.Arima(ar=[0.5]), 160, 100, 0.015),
        (wold.Arima(ma=[-0.9], sigma2=7, mean=3), 80, 50, 0.025),
        (wold.Arima(ar=[0.8, -0.7], ma=[0.3]), 64, 40, 0.025),
        (wold.Arima(ar=[0.8]), 32, 32, 0.025),
        (wold.Arima(ar=[0.9]), 32, 32, 0.025),
        (wold.Arima(ar=[-0.9]), 32, 32, 0.06),
    ],
)
def test_against_simulation(model, first, second, error):
    power = split_sample_power(model, first + second, LEVELS, ratio=first / second)
    np.testing.assert_allclose(power, simulated_power(model, first, second), rtol=0, atol=error)


def test_it_is_the_power_of_the_test_with_the_same_options():
    model, options = wold.Arima(ar=[0.6]), {"gap": 30, "ratio": 3}
    test = wold.white_noise_test(model.simulate((10_000, 200), rng=2), "split-sample", **options)
    power = split_sample_power(model, 200, 0.05, **options)
    assert power == pytest.approx((test.pvalue < 0.05).mean(), abs=0.02)


@pytest.mark.parametrize("n", [5, 64, 1001])
def test_white_noise_is_rejected_at_the_level(n):
    np.testing.assert_allclose(split_sample_power(wold.Arima(), n, LEVELS), LEVELS, rtol=1e-10)


def test_a_batch_of_models():
    power = split_sample_power(wold.Arima(ar=[[0.2], [0.5], [0.5]], sigma2=[1, 4, 0]), 99, LEVELS)
    np.testing.assert_allclose(power[1], split_sample_power(wold.Arima(ar=[0.5]), 99, LEVELS))
    assert power.shape == (3, 3)
    assert np.isnan(power[2]).all()


@pytest.mark.parametrize(
    ("model", "arguments", "error", "message"),
    [
        ([0.5], {}, TypeError, "must be an Arima"),
        (wold.Arima(d=1), {}, ValueError, "must be stationary"),
        (wold.Arima(), {"alpha": 5}, ValueError, "did you mean 0.05"),
        (wold.Arima(), {"gap": 62}, ValueError, "too short"),
        (wold.Arima(), {"ratio": 0}, ValueError, "ratio must be a positive"),
    ],
)
def test_mistakes_are_named(model, arguments, error, message):
    with pytest.raises(error, match=message):
        split_sample_power(model, 64, **arguments)
