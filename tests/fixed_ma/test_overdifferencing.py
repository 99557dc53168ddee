"""The size and power of the over-differencing test, by simulation."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.optimize import minimize_scalar
from support.dense import Dense, draw

import wold


@pytest.mark.parametrize(("ar", "n"), [([0.5], 200), ([0.4, 0.3], 200), ([], 60)])
def test_size_is_nominal(ar, n):
    # The series of a call share their draws, so many calls are needed.
    rng, model = np.random.default_rng(0), wold.Arima(ar, mean=3)
    pvalues = [
        wold.overdifferencing_test(
            model.simulate((20, n), rng), len(ar), rng=rng, replicates=19
        ).pvalue
        for _ in range(40)
    ]
    assert np.mean(np.less_equal(pvalues, 0.05)) == pytest.approx(0.05, abs=0.025)
    assert np.mean(pvalues) == pytest.approx(0.525, abs=0.04)


@pytest.mark.parametrize("slope", [0, 2])
def test_power(slope):
    x = wold.Arima([0.5]).simulate((100, 201), rng=1) + slope * np.arange(201)
    found = wold.overdifferencing_test(np.diff(x), 1, rng=2, replicates=39)
    assert np.mean(found.pvalue <= 0.05) >= 0.9


def test_seasonal_differences():
    x = draw([0.5], n=204, seed=3)
    w = x[4:] - x[:-4]
    assert wold.overdifferencing_test(w, 1, [0, 0, 0, -1], rng=0, replicates=99).pvalue == 0.01


@pytest.mark.parametrize("include_mean", [False, True])
def test_statistic_is_the_likelihood_ratio(include_mean):
    w = np.diff(draw([0.5], n=80, seed=4))
    null, alternative = (
        minimize_scalar(
            lambda ar, ma=ma: -Dense((ar,), ma).profile(w, include_mean).loglik,
            bounds=(-0.99, 0.99),
        ).fun
        for ma in ((), (-1,))
    )
    found = wold.overdifferencing_test(w, 1, include_mean=include_mean, replicates=1)
    assert found.statistic == pytest.approx(2 * (null - alternative), abs=1e-6)


def test_a_result_does_not_depend_on_the_batch():
    good = draw([0.3], n=70, seed=5)
    batch = [good[:50], good[::-1], good, 1e200 * good, [4] * 20, [1, 2], np.r_[good, np.nan, 1]]
    with pytest.warns(wold.FitWarning, match="undefined") as caught:
        found = wold.overdifferencing_test(batch, 1, rng=6, workers=2)
    assert len(caught) == 1
    assert found.status.tolist() == [0, 0, 0, 0, 3, 4, 6]
    assert_array_equal(found.pvalue[2:4], wold.overdifferencing_test(good, 1, rng=6).pvalue)
    assert np.isnan([found.pvalue[4:], found.statistic[4:]]).all()
    assert "pvalue" in found.summary()


def test_mistakes():
    with pytest.raises(ValueError, match="two models the same"):
        wold.overdifferencing_test(range(9), 1, ma=[])
    with pytest.raises(ValueError, match="at least 7"):
        wold.overdifferencing_test(range(6), 2)
    with pytest.raises(ValueError, match="replicates must be at least 1"):
        wold.overdifferencing_test(range(9), 1, replicates=0)
