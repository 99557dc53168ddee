"""`innovation_variance` against dense formulas and seeded simulations."""

import numpy as np
import pytest
from scipy.special import digamma

import wold
from wold import Status

PROCESSES = {
    "white noise": [],
    "AR(1)": [0.99],
    "random walk": [1.0],
    "AR(4)": [2.7607, -3.8106, 2.6535, -0.9238],
}


def simulate(ar, count, n, seed):
    model = wold.Arima(d=1) if ar == [1] else wold.Arima(ar=ar)
    return model.simulate((count, n), rng=seed)


def coverage(estimate):
    lower, upper = estimate.interval(0.95)
    return np.mean((lower < 1) & (upper > 1))


@pytest.mark.parametrize("n", [3, 4, 51, 64])
def test_without_prewhitening_it_is_the_mean_log_periodogram(n):
    x = np.random.default_rng(n).standard_normal(n) + 3
    power = np.abs(np.fft.fft(x - 3)) ** 2 / n
    interior = np.log(power[1 : (n + 1) // 2]).mean() + np.euler_gamma
    plain = wold.innovation_variance(x, prewhiten=False)
    assert plain.log == pytest.approx(interior, abs=1e-12)
    assert plain.value == pytest.approx(np.exp(interior))
    assert plain.predictability == pytest.approx(1 - plain.value / x.var())

    shapes = np.where(2 * np.arange(n) % n == 0, 0.5, 1)
    every = np.mean(np.log(power) - digamma(shapes) + np.log(shapes))
    with_ends = wold.innovation_variance(x, prewhiten=False, ends=True, mean=3)
    assert with_ends.log == pytest.approx(every, abs=1e-12)


@pytest.mark.parametrize(("n", "count"), [(256, 6000), (4096, 2000)])
@pytest.mark.parametrize("process", PROCESSES)
def test_the_interval_covers(process, n, count):
    x = simulate(PROCESSES[process], count, n, seed=n)
    assert 0.93 <= coverage(wold.innovation_variance(x)) <= 0.97


def test_a_given_order_is_used_as_it_is():
    x = simulate([0] * 11 + [0.95], 2000, 512, seed=1)
    assert coverage(wold.innovation_variance(x, prewhiten=4)) < 0.5
    assert 0.93 <= coverage(wold.innovation_variance(x, prewhiten=14)) <= 0.97


def test_leakage_ruins_the_plain_estimate():
    x = simulate(PROCESSES["AR(4)"], 500, 256, seed=1)
    assert coverage(wold.innovation_variance(x, prewhiten=False)) < 0.1


@pytest.mark.parametrize("n", [3, 8, 9])
@pytest.mark.parametrize("ends", [False, True])
def test_each_tail_is_exact_for_short_white_noise(n, ends):
    x = np.random.default_rng(n).standard_normal((40_000, n))
    estimate = wold.innovation_variance(x, prewhiten=False, ends=ends, mean=0)
    lower, upper = estimate.log_interval(0.9)
    assert [np.mean(lower > 0), np.mean(upper < 0)] == pytest.approx([0.05, 0.05], abs=0.004)
    np.testing.assert_allclose(estimate.interval(0.9), np.exp([lower, upper]))


def test_each_series_may_have_its_own_mean():
    x = np.random.default_rng(2).standard_normal((3, 100))
    means = np.array([5.0, -2.0, 0.0])
    shifted = wold.innovation_variance(x + means[:, None], ends=True, mean=means)
    np.testing.assert_allclose(shifted.log, wold.innovation_variance(x, ends=True, mean=0).log)


def test_the_lag_window_form_is_the_mean_log_of_a_smoothed_spectrum():
    n, lags = 101, 12
    x = simulate([0.5], 1, n, seed=3)[0]
    k = np.arange(1 - lags, lags)
    weights = 1 - np.abs(k) / lags
    circular = np.array([x @ np.roll(x, lag) / n for lag in k])
    count, shape = int((weights @ weights) / 2), n / (weights @ weights)
    freq = (np.arange(count) + 0.5) / (2 * count)
    spectrum = np.cos(2 * np.pi * np.outer(freq, k)) @ (weights * circular)
    expected = np.log(spectrum).mean() + np.log(shape) - digamma(shape)
    found = wold.innovation_variance(x, prewhiten=False, mean=0, window="bartlett", lags=lags)
    assert found.log == pytest.approx(expected, abs=1e-12)


def test_the_lag_window_form_suits_only_a_smooth_spectrum():
    options = {"window": "parzen", "prewhiten": False}
    assert 0.93 < coverage(wold.innovation_variance(simulate([], 2000, 256, 4), **options)) < 0.97
    peaked = simulate(PROCESSES["AR(4)"], 100, 256, 4)
    assert wold.innovation_variance(peaked, **options).log.mean() > 1


@pytest.mark.parametrize("prewhiten", [True, False])
@pytest.mark.parametrize(
    "x",
    [
        np.zeros(50),
        np.full(51, 0.1),
        np.tile([0, 1], 50),
        np.tile([3, 1, 4, 1, 5, 9, 2], 11) / 10 + 1e6,
        np.tile(np.arange(24.0) ** 2, 2),
        np.r_[np.nan, np.sin(2 * np.pi * np.arange(1200) / 12)],
    ],
    ids=["zeros", "constant", "alternating", "weekly", "two cycles", "sine"],
)
def test_a_zero_ordinate_gives_a_variance_of_zero(x, prewhiten):
    estimate = wold.innovation_variance(x, prewhiten=prewhiten)
    assert estimate.status is Status.CONSTANT
    assert (estimate.value, estimate.log, estimate.predictability) == (0, -np.inf, 1)
    assert estimate.interval() == (0, 0)


def test_one_changed_value_breaks_a_repetition():
    x = np.tile([3.0, 1, 4, 1, 5, 9, 2], 12)
    x[-1] += 1e-3
    assert wold.innovation_variance(x).status is Status.OK


def test_a_zero_end_ordinate_counts_only_with_ends():
    x = [2, -1, 4, -7, 2]
    assert wold.innovation_variance(x, prewhiten=False, mean=0).status is Status.OK
    assert wold.innovation_variance(x, prewhiten=False, mean=0, ends=True).value == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"ends": True}, "needs the known mean"),
        ({"mean": [0, 1]}, "one for each of the 3 series"),
        ({"mean": np.nan}, "finite"),
        ({"prewhiten": -1}, "prewhiten, if not True or False, must be at least 0"),
        ({"lags": 5}, "add window="),
        ({"window": "tukey"}, "'parzen', 'bartlett'"),
        ({"window": "parzen", "ends": True, "mean": 0}, "no end ordinates"),
    ],
)
def test_mistakes_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        wold.innovation_variance(np.ones((3, 20)), **options)


def test_labelled_means_are_not_paired_with_the_wrong_series():
    pd = pytest.importorskip("pandas")
    frame = pd.DataFrame(simulate([], 2, 64, 0).T + np.array([0, 100]), columns=["a", "b"])
    means = pd.Series({"b": 100, "a": 0})
    with pytest.raises(ValueError, match="that of 'b' is paired with 'a'"):
        wold.innovation_variance(frame, mean=means)
    expected = wold.innovation_variance(frame, mean=[0, 100]).value
    for mean in (means[frame.columns], pd.Series([0, 100])):
        np.testing.assert_array_equal(wold.innovation_variance(frame, mean=mean).value, expected)


def test_the_interval_is_too_narrow_for_the_shortest_prewhitened_series():
    lower, upper = wold.innovation_variance(simulate([], 20_000, 11, 0)).interval()
    assert np.mean((lower < 1) & (upper > 1)) == pytest.approx(0.89, abs=0.01)
