"""Series too long for dense matrices, against the innovations algorithm of statsmodels."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.innovations.arma_innovations import arma_innovations
from support.dense import draw, profile_from_innovations

from wold import Arima, Panel, Status, fit_arima

AUTOMATIC, SUMMARY, FILTER, INNOVATIONS = range(4)

# An MA root of 0.97 needs over 1,000 lag products, which come from the FFT.
MODELS = {
    "short memory": ([0.5, -0.3], [0.4]),
    "MA root 0.97": ([0.5], [-0.97]),
    "MA pair 0.97": ([0.6, -0.2], [0.97, 0.97**2]),
    "q = 6, roots 0.97": ([-0.4], [0, 0, 0, 0, 0, 0.97**6]),
}
each_model = pytest.mark.parametrize(("ar", "ma"), MODELS.values(), ids=MODELS)


def innovations(x, ar, ma):
    return arma_innovations(x, np.array(ar), np.array(ma))  # it needs writable arrays


def profile(x, ar, ma):
    of_series, variances = innovations(x, ar, ma)
    of_ones, _ = innovations(np.ones(len(x)), ar, ma)
    return profile_from_innovations(of_series, of_ones, variances, include_mean=True)


@each_model
@pytest.mark.parametrize("n", [5000, 6007, 8192, 8193, 12_289, 30_000])
def test_loglik_on_each_path_and_residuals(ar, ma, n):
    x = draw(ar, ma, mean=4, n=n, seed=n)
    errors, variances = innovations(x - 4, ar, ma)
    expected = -0.5 * np.sum(np.log(2 * np.pi * variances) + errors**2 / variances)
    model = Arima(ar, ma, mean=4)
    path = np.array([AUTOMATIC, SUMMARY, FILTER, INNOVATIONS], np.int32)
    loglik = model._loglik(Panel([x] * 4), path, 1, False)
    assert path[1:].tolist() == [SUMMARY, FILTER, INNOVATIONS]
    assert_allclose(loglik, expected, rtol=0, atol=1e-6)
    assert_allclose(model.residuals(x), errors, rtol=0, atol=1e-8)


def test_automatic_path_follows_the_model():
    models = Arima([0.5], [[0.4], [-1.0], [2.0]])
    path = np.full(3, AUTOMATIC, np.int32)
    models._loglik(Panel(models.simulate(10_000, rng=0)), path, 1, False)
    assert path[0] == SUMMARY
    assert path[1] in (FILTER, INNOVATIONS)
    assert path[2] == INNOVATIONS


@each_model
@pytest.mark.parametrize("n", [5000, 12_000])
def test_fit_is_a_local_maximum_of_the_profile(ar, ma, n):
    x, p = draw(ar, ma, mean=4, n=n, seed=n), len(ar)
    fit = fit_arima(x, (p, 0, len(ma)))
    expected = profile(x, fit.ar, fit.ma)
    assert fit.status is Status.OK
    assert fit.loglik == pytest.approx(expected.loglik, abs=1e-6)
    assert_allclose([fit.mean, fit.sigma2, fit.stderr[-1]], expected[1:], rtol=1e-8)
    assert fit.loglik >= profile(x, ar, ma).loglik
    steps = np.diag(fit.stderr[:-1] / 20)
    for point in fit.params[:-1] + np.vstack([steps, -steps]):
        assert profile(x, point[:p], point[p:]).loglik <= fit.loglik + 1e-6


@each_model
def test_forecast_is_the_value_that_would_leave_no_residual(ar, ma):
    x = draw(ar, ma, mean=4, n=9000, seed=0)
    fit = fit_arima(x, (len(ar), 0, len(ma)))
    errors, _ = innovations(np.r_[x, fit.forecast(10).mean] - fit.mean, fit.ar, fit.ma)
    assert_allclose(errors[-10:], 0, atol=1e-8)
