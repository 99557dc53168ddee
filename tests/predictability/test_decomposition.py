"""`wold_decomposition` against dense formulas and known models."""

import numpy as np
import pytest

import wold
from wold import Status


@pytest.mark.parametrize("n", [20, 21])
def test_the_cepstrum_and_its_errors_follow_their_definitions(n):
    x = np.random.default_rng(n).standard_normal(n) * 7
    j = np.arange(1, (n + 1) // 2)
    logs = np.log(np.abs(np.fft.fft(x)[j]) ** 2 / n)
    cosines = np.cos(2 * np.pi * np.outer(j, j) / n)
    weights = np.vstack([np.ones(len(j)), cosines - cosines.mean(axis=1, keepdims=True)]) / len(j)
    parts = wold.wold_decomposition(x, len(j), prewhiten=False)
    np.testing.assert_allclose(parts.cepstrum, weights @ (logs + np.euler_gamma), atol=1e-12)
    np.testing.assert_allclose(parts.cepstrum_stderr**2, np.pi**2 / 6 * (weights**2).sum(axis=1))


@pytest.mark.parametrize("prewhiten", [True, False])
def test_a_moving_average_has_its_known_cepstrum_and_spread(prewhiten):
    x = wold.Arima(ma=[-0.5]).simulate((2000, 512), rng=0)
    parts = wold.wold_decomposition(x, 8, prewhiten=prewhiten)
    k = np.arange(1, 9)
    np.testing.assert_allclose(parts.cepstrum.mean(axis=0), [0, *(-(0.5**k) / k)], atol=0.012)
    np.testing.assert_allclose(parts.cepstrum.std(axis=0), parts.cepstrum_stderr[0], rtol=0.06)


def test_weights_and_prediction_variances_match_a_peaked_model():
    model = wold.Arima(ar=[1.6, -0.9], ma=[0.5], sigma2=3)
    x = model.simulate(200_000, rng=1)
    parts = wold.wold_decomposition(x, 10)
    np.testing.assert_allclose(parts.psi, model.psi(10), atol=0.06)
    np.testing.assert_allclose(np.convolve(parts.psi, parts.pi)[:11], np.eye(11)[0], atol=1e-12)
    np.testing.assert_allclose(
        parts.prediction_variance, model.forecast(x, 11).stderr ** 2, rtol=0.04
    )
    estimate = wold.innovation_variance(x)
    assert (parts.cepstrum[0], parts.prediction_variance[0]) == (estimate.log, estimate.value)


def test_a_periodic_series_has_no_prediction_error():
    parts = wold.wold_decomposition(np.tile([0, 1], 20), 2)
    assert parts.status is Status.CONSTANT
    assert parts.prediction_variance.tolist() == [0, 0, 0]
    assert parts.psi.tolist() == [1, 0, 0]


def test_lags_that_would_be_aliased_are_refused():
    with pytest.raises(ValueError, match="nlags=10 needs at least 21"):
        wold.wold_decomposition(np.random.default_rng(0).standard_normal(20), 10)


def test_far_too_many_lags_are_refused_without_computing_them():
    with pytest.raises(ValueError, match="needs at least 200001"):  # 10^10 steps otherwise
        wold.wold_decomposition(np.random.default_rng(0).standard_normal(50), 10**5)


@pytest.mark.parametrize("n", [256, 2000])
@pytest.mark.parametrize("terms", [{}, {"ar": [0.9]}, {"ma": [-0.5]}, {"ar": [1.6, -0.9]}], ids=str)
def test_the_intervals_cover_at_every_step(terms, n):
    model = wold.Arima(**terms, sigma2=3)
    lower, upper = wold.wold_decomposition(model.simulate((2000, n), rng=n), 11).interval(0.9)
    truth = 3 * np.cumsum(model.psi(11) ** 2)
    np.testing.assert_allclose(((lower < truth) & (truth < upper)).mean(axis=0), 0.91, atol=0.035)


def test_the_first_interval_is_that_of_the_innovation_variance():
    x = np.random.default_rng(0).standard_normal(100) + 5 * (np.arange(100) % 7)
    with pytest.warns(wold.FitWarning):
        parts = wold.wold_decomposition([x, np.ones(99), [1, 2]], 45)
    lower, upper = parts.interval(0.8)
    assert (lower[0, 0], upper[0, 0]) == pytest.approx(wold.innovation_variance(x).interval(0.8))
    assert (lower[0] <= parts.prediction_variance[0]).all()
    assert (upper[0] >= parts.prediction_variance[0]).all()
    assert not upper[1].any()
    assert np.isnan(upper[2]).all()
