"""Cross-covariances and cross-spectra, against their definitions and SciPy."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

import wold


def noise(n):
    return np.random.default_rng(0).standard_normal((3, n)) * [[1], [50], [0.1]] + 7


def covariances(x, nlags):
    x, n = x - x.mean(axis=1, keepdims=True), x.shape[1]
    return np.array([x[:, k:] @ x[:, : n - k].T for k in range(nlags + 1)]) / n


def test_ccovf():
    x = noise(60)
    x[2] = 0.1
    expected = covariances(x, 59)
    assert_allclose(wold.ccovf(x, 59), expected, atol=1e-11)
    adjusted = expected * (60 / np.arange(60, 0, -1))[:, None, None]
    assert_allclose(wold.ccovf(x.T, 59, adjusted=True, axis=0), adjusted, atol=1e-10)


@pytest.mark.parametrize("n", [64, 101])
def test_periodogram_matrix(n):
    x, count = noise(n), n // 2 + 1
    spectrum = wold.cross_spectrum(x)
    _, expected = signal.csd(x[None], x[:, None], window="boxcar", nperseg=n, return_onesided=False)
    assert_allclose(spectrum.freq, np.fft.rfftfreq(n))
    assert_allclose(spectrum.power, expected.transpose(2, 0, 1)[:count], atol=1e-10)
    assert_allclose(spectrum.coherence[1:], 1)
    assert not spectrum.coherence[0].any()
    assert len(spectrum.to_frame()) == 9 * count


@pytest.mark.parametrize(("n", "lags"), [(80, 12), (31, 50), (1200, 1100)])
def test_smoothing_is_the_weighted_sum_of_covariances(n, lags):
    x = noise(n)
    spectrum = wold.cross_spectrum(x, window="bartlett", lags=lags)
    c = covariances(x, min(lags, n - 1))
    k = np.arange(1 - len(c), len(c))
    terms = (1 - abs(k) / lags) * np.exp(-2j * np.pi * np.outer(spectrum.freq, k))
    expected = np.tensordot(terms, np.concatenate([c[:0:-1].swapaxes(1, 2), c]), 1)
    assert_allclose(spectrum.power, expected, rtol=1e-8, atol=1e-11)


def test_diagonal_is_each_series_own_spectrum():
    x = noise(200)
    own = wold.cross_spectrum(x, window="parzen").power.diagonal(0, 1, 2).T
    assert_allclose(own, wold.smoothed_spectrum(x).power)


def test_coherence_and_phase_of_a_noisy_delayed_copy():
    a, b = np.random.default_rng(0).standard_normal((2, 50_002))
    spectrum = wold.cross_spectrum([a[2:], a[:-2] + b[2:]], lags=30)
    assert_allclose(spectrum.coherence[:, 0, 1], 0.5, atol=0.06)
    assert_allclose(spectrum.phase[:10_000, 1, 0], -4 * np.pi * spectrum.freq[:10_000], atol=0.06)
