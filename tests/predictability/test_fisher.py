"""Fisher's test against rational arithmetic and seeded simulations."""

import math
from fractions import Fraction

import numpy as np
import pytest

import wold
from wold import Status
from wold.distributions._fisher import fisher_sf


def exact_sf(g, m):
    terms = (
        math.comb(m, j) * (-1) ** (j - 1) * max(1 - j * g, 0) ** (m - 1) for j in range(1, m + 1)
    )
    return float(sum(terms))


@pytest.mark.parametrize("m", [2, 3, 10, 60, 400])
def test_the_tail_is_exact(m):
    shares = [Fraction(g).limit_denominator(10_000) for g in np.geomspace(1 / m, 1, 40)]
    found = fisher_sf(np.array(shares, float), np.full(40, m))
    np.testing.assert_allclose(found, [exact_sf(g, m) for g in shares], rtol=1e-6, atol=1e-300)


@pytest.mark.parametrize("n", [5, 20, 501])
def test_the_p_value_is_uniform_for_white_noise(n):
    x = np.random.default_rng(n).standard_normal((10_000, n))
    test = wold.white_noise_test(x, "fisher")
    power = np.abs(np.fft.rfft(x)[:, 1 : (n + 1) // 2]) ** 2
    np.testing.assert_allclose(test.statistic, power.max(axis=1) / power.sum(axis=1))
    for level in 0.01, 0.05, 0.5, 0.95:
        error = math.sqrt(level * (1 - level) / len(x))
        assert np.mean(test.pvalue < level) == pytest.approx(level, abs=3.5 * error)


def test_it_finds_a_wave_that_the_other_tests_miss():
    x = np.random.default_rng(0).standard_normal((500, 1000)) + 0.3 * np.sin(0.9 * np.arange(1000))
    assert np.mean(wold.white_noise_test(x, "fisher").pvalue < 0.05) > 0.95
    assert np.mean(wold.white_noise_test(x).pvalue < 0.05) < 0.3


def test_zero_ordinates():
    wave = np.sin(2 * np.pi * np.arange(48) / 12)
    with pytest.warns(wold.FitWarning, match="CONSTANT"):
        test = wold.white_noise_test([wave, np.tile([0, 1], 24), np.full(48, 0.1)], "fisher")
    assert test.status.tolist() == [Status.OK, Status.CONSTANT, Status.CONSTANT]
    np.testing.assert_allclose(
        [test.statistic, test.pvalue], [[1, 1, np.nan], [0, 0, np.nan]], atol=1e-12
    )
