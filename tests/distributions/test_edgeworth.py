"""Edgeworth and Cornish-Fisher series against the textbook terms and the gamma law."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from wold.distributions import Edgeworth

Z = np.linspace(-2, 2, 21)


def gamma_series(shape, count):
    return Edgeworth([shape * float(math.factorial(r)) for r in range(count)])


def test_two_cumulants_are_the_normal_law():
    law, normal, x = Edgeworth([3, 4]), stats.norm(3, 2), np.linspace(-60, 60, 41)
    for method in ("pdf", "cdf", "sf"):
        np.testing.assert_allclose(getattr(law, method)(x), getattr(normal, method)(x), rtol=1e-12)
    assert law.isf(1e-100) == pytest.approx(normal.isf(1e-100))
    assert law.negative_intervals().shape == (0, 2)


def test_four_cumulants_give_the_textbook_terms():
    g, k = 0.3, 0.2
    law = Edgeworth([1, 4, 8 * g, 16 * k])
    terms = g / 6 * (Z**2 - 1) + k / 24 * (Z**3 - 3 * Z) + g**2 / 72 * (Z**5 - 10 * Z**3 + 15 * Z)
    np.testing.assert_allclose(law.cdf(1 + 2 * Z), stats.norm.cdf(Z) - stats.norm.pdf(Z) * terms)
    w = Z + g / 6 * (Z**2 - 1) + k / 24 * (Z**3 - 3 * Z) - g**2 / 36 * (2 * Z**3 - 5 * Z)
    np.testing.assert_allclose(law.ppf(stats.norm.cdf(Z)), 1 + 2 * w)
    np.testing.assert_allclose(law.isf(stats.norm.sf(Z)), 1 + 2 * w)


@pytest.mark.parametrize("count", range(2, 10))
def test_each_cumulant_gains_an_order(count):
    def errors(shape):
        law, exact = gamma_series(shape, count), stats.gamma(shape)
        x, std = shape + exact.std() * Z, exact.std()
        gaps = [law.cdf(x) - exact.cdf(x), (law.pdf(x) - exact.pdf(x)) * std]
        return np.abs([*gaps, (law.ppf(exact.cdf(x)) - x) / std]).max(axis=1)

    # A missing or wrong term would leave the order at most count - 2.
    assert np.log2(errors(25) / errors(100)).min() > count - 1.1


@pytest.mark.parametrize("count", [20, 30])
def test_a_high_order_converges(count):
    law, exact = gamma_series(50, count), stats.gamma(50)
    x = 50 + 7 * Z
    np.testing.assert_allclose(law.cdf(x), exact.cdf(x), rtol=1e-11)
    np.testing.assert_allclose(law.ppf(exact.cdf(x)), x, rtol=1e-11)


@pytest.mark.parametrize(
    "cumulants", [[0, 1, 0.5], [1, 4, -8, 20], [0, 1, 0, 4.001], [0, 1, 0, -1, 0.3, 2]]
)
def test_where_the_density_is_negative(cumulants):
    law, x = Edgeworth(cumulants), np.linspace(-25, 25, 50_001)
    start, end = law.negative_intervals().T
    inside = ((start < x[:, None]) & (x[:, None] < end)).any(axis=1)
    assert inside.any()
    np.testing.assert_array_equal(law.pdf(x) < 0, inside)
    assert integrate.simpson(law.pdf(x), x=x) == pytest.approx(1)
    assert min(law.cdf(x).min(), law.sf(x).min()) >= 0


def test_a_symmetric_series_is_positive_up_to_a_kurtosis_of_four():
    assert not len(Edgeworth([0, 1, 0, 3.999]).negative_intervals())


@pytest.mark.parametrize("cumulants", [[1], [0, 0], [[0, 1]], [0, 1, np.inf], [0, 1e-300, 1]])
def test_mistakes_are_refused(cumulants):
    with pytest.raises(ValueError, match=r"cumulants must|overflows"):
        Edgeworth(cumulants)
