"""What every kind of law does with shapes, NaN, infinities and the ends of [0, 1]."""

import numpy as np
import pytest

from wold.distributions import Edgeworth, Pearson, davis_jones, log_variance_error

LAWS = [
    log_variance_error(1, ends=True),
    log_variance_error(10**8),
    davis_jones(5),
    davis_jones(256),
    davis_jones(9).saddlepoint(),
    Pearson(1, 2, 0.5, -0.5),
    Pearson(1, 2, 0.5, 3),
    Edgeworth([1, 2]),
    Edgeworth([1, 2, 0.5, 0.3, 0.1]),
]
pytestmark = pytest.mark.parametrize("law", LAWS, ids=repr)


def test_extreme_values(law):
    x = [-np.inf, -1e308, np.nan, 1e308, np.inf]
    np.testing.assert_array_equal(law.cdf(x), [0, 0, np.nan, 1, 1])
    np.testing.assert_array_equal(law.sf(x), [1, 1, np.nan, 0, 0])
    np.testing.assert_array_equal(law.pdf(x), [0, 0, np.nan, 0, 0])


def test_extreme_probabilities(law):
    q, (low, high) = [-0.1, 0, np.nan, 1, np.inf], law.support()
    np.testing.assert_array_equal(law.ppf(q), [np.nan, low, np.nan, high, np.nan])
    np.testing.assert_array_equal(law.isf(q), [np.nan, high, np.nan, low, np.nan])
    assert np.isfinite([law.ppf(5e-324), law.isf(5e-324)]).all()
    assert law.interval(0.5) == pytest.approx(law.ppf([0.25, 0.75]))


def test_shapes_are_kept(law):
    for method in (law.pdf, law.cdf, law.sf, law.ppf, law.isf):
        assert isinstance(method(0.5), float)
        assert method([]).shape == (0,)
        assert method(np.full((2, 3), 0.5, np.float32)).shape == (2, 3)
        assert np.isnan(method(np.ma.array([0.5, 0.5], mask=[0, 1]))).tolist() == [False, True]
