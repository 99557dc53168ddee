"""periodogram and smoothed_spectrum, against NumPy's FFT, direct sums and simulations."""

import pickle

import numpy as np
import pytest
import scipy.fft
from numpy.testing import assert_allclose, assert_array_equal
from support.dense import draw

import wold

SHAPES = {
    "bartlett": lambda u: max(1 - u, 0),
    "parzen": lambda u: 2 * max(1 - u, 0) ** 3 - 8 * max(0.5 - u, 0) ** 3,
    "tukey": lambda u: np.cos(np.pi * u / 2) ** 2 * (u < 1),
    "daniell": np.sinc,
}


def test_periodogram_agrees_with_numpy_at_every_length():
    x = draw([0.6], mean=100, n=1_000_003, seed=0)
    lengths = [*range(2, 601), 1024, 9973, 10_000, 65_537, 1_000_003]
    found = wold.periodogram([x[:n] for n in lengths])
    for n, freq, power in zip(lengths, found.freq, found.power, strict=True):
        expected = np.abs(np.fft.rfft(x[:n] - x[:n].mean())) ** 2 / n
        assert np.abs(power - expected).max() <= 1e-12 * expected.max(), n
        assert_array_equal(freq, np.fft.rfftfreq(n))


# Each radix as a first and as a later stage, rows of one strip and of many, the largest prime that
# is a radix and the next, odd and even lengths for Bluestein's method, and strips beyond the cache.
KINDS_OF_LENGTH = [
    *(16 * rows for rows in (36, 60, 64, 81, 98, 100, 121, 250, 256, 625, 127, 131)),
    *(3**8, 5**6, 2 * 7**4, 11 * 13 * 17, 4 * 59 * 61, 8760, 9973, 9974),
    *(2**17, 3**11, 100_000, 40_009, 2 * 40_009),
]


@pytest.mark.parametrize("n", KINDS_OF_LENGTH)
def test_every_ordinate_is_right_to_rounding(n):
    x = np.random.default_rng(n).standard_normal(n)
    precise = x.astype(np.longdouble)
    expected = np.abs(scipy.fft.rfft(precise - precise.mean())) / np.sqrt(n)
    assert np.abs(np.sqrt(wold.periodogram(x).power) - expected).max() < 1e-14


def test_a_periodogram_does_not_depend_on_those_before_it():
    rng = np.random.default_rng(5)
    lengths = rng.permutation([*range(2, 140), *KINDS_OF_LENGTH[:20]]).repeat(2)
    batch = [rng.standard_normal(n) * 10.0 ** rng.integers(-100, 100) for n in lengths]
    for x, power in zip(batch, wold.periodogram(batch).power, strict=True):
        assert_array_equal(power, wold.periodogram(x).power)


@pytest.mark.parametrize("n", [203, 256, 262, 263])
@pytest.mark.parametrize("taper", [0.1, 0.5])
def test_taper(taper, n):
    x = draw([0.9], mean=2, n=n, seed=1)
    rise = int(taper * n)
    bell = (1 - np.cos(np.pi * (np.arange(rise) + 0.5) / rise)) / 2
    h = np.r_[bell, np.ones(n - 2 * rise), bell[::-1]]
    expected = np.abs(np.fft.rfft(h * (x - x.mean()))) ** 2 / (h @ h)
    assert_allclose(wold.periodogram(x, taper=taper).power, expected, rtol=1e-9)


@pytest.mark.parametrize("window", SHAPES)
@pytest.mark.parametrize(("n", "lags"), [(2, 1), (50, 7), (51, 51)])
def test_smoothing_is_the_weighted_sum(window, n, lags):
    x = draw([0.6], mean=1, n=n, seed=2)
    k = np.arange(1 - n, n)
    weights = np.array([SHAPES[window](abs(lag) / lags) for lag in k])
    terms = weights * np.correlate(x - x.mean(), x - x.mean(), "full") / n
    found = wold.smoothed_spectrum(x, window=window, lags=lags)
    assert_allclose(found.power, np.cos(2 * np.pi * np.outer(found.freq, k)) @ terms, atol=1e-12)


@pytest.mark.parametrize(
    ("window", "factor"), [("bartlett", 3), ("parzen", 3.709), ("tukey", 8 / 3), ("daniell", 2)]
)
def test_degrees_of_freedom_and_intervals(window, factor):
    model = wold.Arima(ma=[0.3])
    found = wold.smoothed_spectrum(model.simulate((1000, 1000), rng=3), window, 20)
    assert_allclose(found.df, factor * 1000 / 20, rtol=2e-3)
    assert_allclose(found.bandwidth, factor / 2 / 20, rtol=2e-3)
    truth = model.spectrum(found.freq)
    variances = (found.power / truth).var(axis=0)
    assert variances[50:-50].mean() == pytest.approx(2 / found.df[0], rel=0.06)
    lower, upper = found.interval(0.9)
    covered = ((lower < truth) & (truth < upper)).mean(axis=0)
    assert covered.mean() == pytest.approx(0.9, abs=0.015)
    assert_allclose(covered[[0, -1]], 0.9, atol=0.04)


def test_only_tukeys_estimate_can_be_negative():
    x = np.cos(np.arange(300.0))
    found = wold.smoothed_spectrum(x, "tukey")
    lower, upper = found.interval()
    assert found.power.min() < 0 <= lower.min()
    assert (lower <= upper).all()


@pytest.mark.parametrize("function", [wold.periodogram, wold.smoothed_spectrum])
def test_shapes_follow_the_input(function):
    x = wold.Arima().simulate((5, 40), rng=4)
    x[1], x[2, 5], x[3] = np.nan, np.nan, 1e200 * x[3]
    with pytest.warns(wold.FitWarning, match="3 of 5"):
        matrix = function(x.T, axis=0)
    assert matrix.status.tolist() == [0, 4, 6, 5, 0]
    assert (matrix.freq.shape, matrix.power.shape) == ((21,), (5, 21))
    assert np.isnan(matrix.power[1:4]).all()
    assert_array_equal(matrix[4].power, function(x[4]).power)
    assert len(matrix.to_frame()) == 5 * 21
    assert "55 more rows" in matrix.summary()

    x[0, :10] = np.nan
    with pytest.warns(wold.FitWarning):
        ragged = pickle.loads(pickle.dumps(function(x, workers=2)))
    assert [len(power) for power in ragged.power] == [16, 1, 21, 21, 21]
    assert_array_equal(ragged[[4, 0]].power[1], function(x[0, 10:]).power)
    assert_array_equal(ragged[0].freq, np.fft.rfftfreq(30))
    assert len(ragged.to_frame()) == 80
    assert not ragged.power[0].flags.writeable
    assert function(np.empty((0, 8))).power.shape == (0, 5)


def test_progress(capsys):
    wold.smoothed_spectrum([range(9), range(20)], progress=True)
    assert "2/2 series" in capsys.readouterr().err


def test_mistakes():
    x = np.arange(9.0)
    with pytest.raises(ValueError, match="share of each end"):
        wold.periodogram(x, taper=0.6)
    with pytest.raises(TypeError, match="taper must be a number"):
        wold.periodogram(x, taper="hann")
    with pytest.raises(ValueError, match="'parzen'"):
        wold.smoothed_spectrum(x, window="hann")
    with pytest.raises(ValueError, match="at least 10"):
        wold.smoothed_spectrum(x, lags=10)
