"""`robust=True`, under innovations of variance 1 that are not Gaussian."""

import numpy as np
import pytest
from scipy.signal import lfilter

import wold


def innovations(kind, n, count=2000):
    rng = np.random.default_rng(n)
    if kind == "t":
        return rng.standard_t(6, (count, n)) / np.sqrt(1.5)
    values = rng.standard_normal((n + 200, count))
    if kind == "garch":
        variance = np.ones(count)
        for row in values:
            row[:] *= np.sqrt(variance)
            variance = 0.05 + 0.1 * row**2 + 0.85 * variance
    return values[200:].T


def coverage(estimate):
    lower, upper = estimate.interval()
    return np.mean((lower < 1) & (upper > 1))


@pytest.mark.parametrize("n", [300, 1000])
@pytest.mark.parametrize("kind", ["garch", "t"])
def test_the_interval_covers(kind, n):
    x = lfilter([1], [1, -0.6], innovations(kind, n))
    assert coverage(wold.innovation_variance(x)) < 0.88
    assert 0.9 < coverage(wold.innovation_variance(x, robust=True)) < 0.99


@pytest.mark.parametrize("method", ["V", "U"])
@pytest.mark.parametrize("kind", ["garch", "t"])
def test_a_true_predictor_passes(kind, method):
    e = innovations(kind, 500)
    arguments = lfilter([1], [1, -0.6], e)[:, :300], e[:, 300:]
    plain = wold.prediction_test(*arguments, method=method)
    robust = wold.prediction_test(*arguments, method=method, robust=True)
    assert np.mean(plain.pvalue < 0.05) > 0.1
    assert 0.01 < np.mean(robust.pvalue < 0.05) < 0.08
    np.testing.assert_array_equal(robust.statistic, plain.statistic)


def test_gaussian_series_pay_little():
    e = innovations("gaussian", 500)
    plain, robust = wold.innovation_variance(e), wold.innovation_variance(e, robust=True)
    np.testing.assert_array_equal(robust.value, plain.value)
    ratio = np.subtract(*robust.log_interval()) / np.subtract(*plain.log_interval())
    assert ratio.min() >= 1 - 1e-12
    assert np.median(ratio) < 1.25
    assert (
        np.mean(wold.prediction_test(e[:, :300], 1.5 * e[:, 300:], robust=True).pvalue < 0.05) > 0.9
    )


def test_each_series_of_an_awkward_batch_stands_alone():
    first, second = innovations("garch", 300, count=2)
    gapped = np.where(np.arange(300) % 9 == 4, np.nan, second)
    history = [[1.0, 2], np.r_[np.nan, 1e200 * first], np.ones(40), first, first]
    errors = [second, 1e200 * gapped, second, [], [0.5]]
    with pytest.warns(wold.FitWarning):
        test = wold.prediction_test(history, errors, robust=True)
    alone = wold.prediction_test(first, gapped[~np.isnan(gapped)], robust=True)
    assert test.pvalue[1] == pytest.approx(alone.pvalue)
    assert np.isnan(test.pvalue).tolist() == [True, False, False, True, False]
    with pytest.warns(wold.FitWarning):
        batch = wold.innovation_variance(history, robust=True)
    assert batch[3].interval() == wold.innovation_variance(first, robust=True).interval()
    assert batch[2].interval() == (0, 0)
