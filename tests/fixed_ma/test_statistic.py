"""The sufficient statistic, against the full covariance matrix."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import minimize
from support.dense import Dense, draw

import wold
from wold import Status

MODELS = [
    ((), ()),
    ((0.5, 0.2), ()),
    ((), (0.4, 0.3)),
    ((0.5,), (-1,)),
    ((0.5, 0.2, -0.3), (0.4,)),
    ((-0.6,), (-2, 1)),
    ((0.3, 0.4), (0, 0, 0, -1)),
    ((0.3, -0.5), (0.3, 2, 0.5)),
]


@pytest.mark.parametrize(("ar", "ma"), MODELS)
@pytest.mark.parametrize("extra", [1, 2, 5, 120])
def test_likelihood_is_exact(ar, ma, extra):
    x = draw(ar, ma, mean=3, n=len(ar) + extra, seed=0)
    statistic = wold.sufficient_statistic(x, len(ar), ma)
    for mean in 0, 2.5:
        expected = Dense(ar, ma, mean=mean, sigma2=1.7).loglik(x)
        assert statistic.loglik(ar, 1.7, mean=mean) == pytest.approx(expected, rel=1e-9)


def test_likelihood_where_roots_nearly_cancel():
    x, ar = draw(n=60, seed=1), [[1 - 1e-9], [0.999]]
    expected = [Dense(row, (-1,), precise=True).loglik(x) for row in ar]
    assert_allclose(wold.sufficient_statistic(x, 1, [-1]).loglik(ar, 1), expected, rtol=1e-12)


def test_a_long_series_with_a_repeated_unit_root():
    # Second differences of noise hold all of it but a straight line, which gives a closed form.
    n = 50_000
    noise, t = draw(n=n, seed=0), np.arange(n) / n
    squares = np.sum((noise - np.polyval(np.polyfit(t, noise, 1), t)) ** 2)
    expected = -((n - 2) * np.log(2 * np.pi) + squares + np.log(n**2 * (n**2 - 1.0) / 12)) / 2
    found = wold.sufficient_statistic(np.diff(noise, 2), 1, [-2, 1]).loglik([0], 1)
    assert found == pytest.approx(expected, abs=1e-4)


def test_size_does_not_depend_on_the_length():
    model = wold.Arima([0.5, 0.2], [-1], mean=1e6)
    x = model.simulate(200_000, rng=2)
    short, long = (pickle.dumps(wold.sufficient_statistic(v, 2, [-1])) for v in (x[:20], x))
    assert len(short) == len(long)
    found = pickle.loads(long).loglik([0.5, 0.2], 1, mean=1e6)
    assert found == pytest.approx(model.loglik(x), rel=1e-10)


@pytest.mark.parametrize(("ar", "ma"), MODELS)
@pytest.mark.parametrize("include_mean", [False, True])
def test_fit_is_the_peak(ar, ma, include_mean):
    x = draw(ar, ma, mean=4 * include_mean, sigma2=9, n=80, seed=3)
    fit = wold.sufficient_statistic(x, len(ar), ma).fit(include_mean=include_mean)
    peak = ar
    if ar:
        options = {"xatol": 1e-5, "fatol": 1e-7}

        def cost(trial):
            return -Dense(trial, ma).profile(x, include_mean).loglik

        peak = minimize(cost, ar, method="Nelder-Mead", options=options).x
    expected = Dense(peak, ma).profile(x, include_mean)
    assert fit.status is Status.OK
    assert fit.loglik == pytest.approx(expected.loglik, abs=1e-6)
    assert_allclose([*fit.ar, fit.mean, fit.sigma2], [*peak, *expected[1:3]], atol=1e-3)
    assert fit.model.loglik(x) == pytest.approx(fit.loglik)


def test_a_peak_on_the_unit_circle():
    x = draw([0.9], n=200, seed=4)
    fit = wold.sufficient_statistic(x, 1, [-1]).fit()
    assert fit.status is Status.BOUNDARY
    assert fit.loglik == pytest.approx(Dense().profile(x, False).loglik, abs=1e-3)


def test_an_awkward_batch():
    good = draw([0.5], [-1], n=90, seed=5)
    batch = [good, np.r_[np.nan, 1e200 * good], good[:40], [2] * 9, [1], [1, np.nan, 2], [np.inf]]
    with pytest.warns(wold.FitWarning, match="3 of 7"):
        statistic = wold.sufficient_statistic(batch, 1, [-1], workers=2)
    fit = statistic.fit()
    assert fit.status.tolist() == [0, 0, 0, 3, 4, 6, 5]
    assert fit.ar[1] == pytest.approx(fit.ar[0])
    assert fit.ar[2] == pytest.approx(wold.sufficient_statistic(good[:40], 1, [-1]).fit().ar)
    assert (fit.mean[3], fit.sigma2[3]) == (2, 0)
    assert np.isnan(fit.loglik[4:]).all()
    rest = [0, 2, 3, 4, 5, 6]
    again = statistic[rest].loglik(fit.ar[rest], fit.sigma2[rest], mean=fit.mean[rest])
    assert_allclose(again, fit.loglik[rest])
    assert_array_equal(fit.to_frame(backend="pandas").ar1, fit.ar[:, 0])
    assert len(wold.sufficient_statistic(np.empty((0, 9)), 2, [-1]).fit()) == 0


def test_mistakes():
    statistic = wold.sufficient_statistic([[1, 3, 2], [2, 1, 5]], 2, [-1])
    with pytest.raises(ValueError, match="p=2 coefficients"):
        statistic.loglik([0.5], 1)
    with pytest.raises(ValueError, match="not stationary"):
        statistic.loglik([0.5, 0.5], 1)
    with pytest.raises(ValueError, match="3 models for 2 series"):
        statistic.loglik([0.5, 0], [1, 2, 3])
    with pytest.raises(ValueError, match="at least 4"):
        statistic[0].fit(include_mean=True)
    with pytest.raises(ValueError, match=r"shape \(q,\)"):
        wold.sufficient_statistic([1, 3, 2], 1, [[-1]])


@pytest.mark.parametrize(("p", "ma"), [(0, [-1]), (2, []), (2, [0, -0.5])])
def test_the_model_of_a_fit_is_a_whole_arima(p, ma):
    x = draw([0.5], n=60, seed=6)
    with pytest.warns(wold.FitWarning):
        fit = wold.sufficient_statistic([x, [np.inf]], p, ma).fit(include_mean=True)
    expected = wold.Arima(fit.ar[0], ma, mean=fit.mean[0], sigma2=fit.sigma2[0])
    assert repr(fit.model[0]) == repr(expected)
    assert_allclose(fit[0].model.forecast(x, 3).mean, expected.forecast(x, 3).mean)
    assert_allclose(fit.model.loglik([x, x]), [fit.loglik[0], np.nan])
