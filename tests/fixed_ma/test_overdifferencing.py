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


@pytest.mark.parametrize(("p", "n"), [(0, 40), (1, 150), (2, 70)])
def test_pvalue_is_that_of_replicates_made_and_fitted_one_by_one(p, n):
    def angles(x):
        return np.arcsin(wold.pacf(x, 2)[1 : p + 1])

    def replicate(draws, target):
        own = target
        for _ in range(5):
            partials, ar, x = np.sin(own), np.zeros(0), draws.copy()
            for t in range(1, n):
                if t <= p:
                    ar = np.append(ar - partials[t - 1] * ar[::-1], partials[t - 1])
                x[t] = x[t] * np.prod(np.cos(own[:t])) + ar @ x[t - len(ar) : t][::-1]
            own = own + target - angles(x)
        return x

    w = draw([0.4], n=n, seed=n)
    seed = np.random.default_rng(0).integers(1 << 63)
    rows = [replicate(z, angles(w)) for z in np.random.default_rng(seed).standard_normal((43, n))]
    null, alternative = (
        wold.sufficient_statistic([w, *rows], p, ma).fit(include_mean=True) for ma in ([], [-1])
    )
    gains = alternative.loglik - null.loglik
    found = wold.overdifferencing_test(w, p, rng=0, replicates=43)
    assert found.pvalue == pytest.approx(np.mean(gains >= gains[0]))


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
