"""The exact likelihood of a vector ARMA model, against dense algebra and statsmodels."""

import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from scipy.optimize import minimize
from statsmodels.datasets import macrodata
from statsmodels.tsa.api import VARMAX

import wold

AR, MA = np.array([[0.6, 0.2], [-0.3, 0.4]]), np.array([[0.4, -0.1], [0.2, 0.5]])
SIGMA = np.array([[1, 0.4], [0.4, 2]])
ORDERS = [(0, 0), (2, 0), (0, 2), (1, 1), ([2], [1, 3])]

pytestmark = pytest.mark.filterwarnings("ignore:the model is not identified")


def dense_loglik(x, ar, ma, sigma, mean):
    """The density of all the values together, with their covariances from the spectrum."""
    q, n = x.shape

    def polynomial(matrices):
        return np.fft.fft(np.concatenate([np.eye(q)[None], matrices]), 4096, axis=0)

    psi = np.linalg.solve(polynomial(-ar), polynomial(ma))
    acovf = np.fft.ifft(psi @ sigma @ psi.conj().swapaxes(1, 2), axis=0).real
    times = np.arange(n)
    root = np.linalg.cholesky(acovf[times[:, None] - times].swapaxes(1, 2).reshape(n * q, -1))
    shocks = np.linalg.solve(root, (x.T - mean).ravel())
    return stats.norm.logpdf(shocks).sum() - np.log(root.diagonal()).sum()


@pytest.mark.parametrize("method", ["exact", "whittle"])
@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("n", [70, 300])
def test_loglik_is_the_dense_one(simulate, n, order, method):
    x = simulate(n, [AR], [MA], SIGMA) * [[1], [300]] + 50
    fit = wold.fit_varma(x, order, method=method)
    assert_allclose(fit.loglik, dense_loglik(x, fit.ar, fit.ma, fit.sigma, fit.mean), rtol=1e-10)
    assert f"{fit.loglik:.3f}" in fit.summary()


@pytest.mark.parametrize("order", ORDERS)
def test_the_dense_likelihood_is_level_in_every_parameter(simulate, order):
    x = simulate(150, [AR], [MA], SIGMA, rng=2) + 5
    fit = wold.fit_varma(x, order)
    assert fit.status is wold.Status.OK
    parts = [fit.ar, fit.ma, fit.sigma, fit.mean]
    rng = np.random.default_rng(0)
    for k, part in enumerate(parts):
        step = 1e-5 * rng.standard_normal(part.shape) * (part != 0)
        step = step + step.T if part is fit.sigma else step
        up, down = (dense_loglik(x, *parts[:k], part + s, *parts[k + 1 :]) for s in (step, -step))
        assert abs(up - down) / 2e-5 < 5e-3


def test_persistent_series_reach_the_peak():
    frame = macrodata.load_pandas().data[["unemp", "infl", "tbilrate"]]
    fit = wold.fit_varma(frame, (1, 1))
    root = np.linalg.cholesky(fit.sigma)[np.tril_indices(3)]
    params = np.r_[fit.mean - fit.ar[0] @ fit.mean, fit.ar.ravel(), fit.ma.ravel(), root]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        peer = VARMAX(frame.to_numpy(), order=(1, 1))
        further = peer.loglike(peer.fit(params, maxiter=3, disp=False, return_params=True))
    assert fit.status is wold.Status.OK
    assert fit.sigma[0, 0] == pytest.approx(0.065, abs=0.003)
    assert fit.loglik == pytest.approx(peer.loglike(params), abs=1e-6)
    assert further < fit.loglik + 1e-4
    assert fit.loglik > -692.9  # where statsmodels 0.15 stops, from its own start
    assert wold.fit_varma(frame, (1, 1), method="whittle").loglik < fit.loglik - 20


def test_a_peak_on_the_unit_circle(simulate):
    x = np.diff(simulate(41, sigma=SIGMA))
    fit = wold.fit_varma(x, (0, 1))

    def cost(params):  # it needs no limits, since a root and its reflection fit alike
        root = np.array([[params[4], 0], params[5:7]])
        return -dense_loglik(x, fit.ar, params[:4].reshape(1, 2, 2), root @ root.T, params[7:])

    start = np.r_[fit.ma.ravel(), np.linalg.cholesky(fit.sigma)[np.tril_indices(2)], fit.mean]
    assert fit.status is wold.Status.BOUNDARY
    assert np.abs(np.linalg.eigvals(fit.ma[0])).max() < 1
    assert -minimize(cost, start, options={"maxiter": 5}).fun == pytest.approx(fit.loglik, abs=1e-4)


@pytest.mark.parametrize("ar", [0.5, 0.995])
def test_one_series_gives_the_fit_of_fit_arima(ar):
    x = wold.Arima([ar], [0.4], mean=3).simulate(300, rng=0)
    fit, expected = wold.fit_varma(x[None], (1, 1)), wold.fit_arima(x, (1, 0, 1))
    assert fit.loglik == pytest.approx(expected.loglik, abs=1e-6)
    assert_allclose(fit.params, expected.params, atol=1e-3)


def test_compare_and_the_criteria_use_the_likelihood(simulate):
    x = simulate(200, [AR], [MA])
    small, large = wold.fit_varma(x, (1, 0)), wold.fit_varma(x, (1, 1))
    assert wold.compare(small, large).statistic == pytest.approx(2 * (large.loglik - small.loglik))
    assert large.aic == pytest.approx(2 * (8 + 2 + 3) - 2 * large.loglik)

    small, large = (wold.fit_varma(x, order, method="whittle") for order in [(1, 0), (1, 1)])
    ratio = small.total_variance / large.total_variance
    assert wold.compare(small, large).statistic == pytest.approx((200 - 4) * np.log(ratio))


def test_an_unknown_method(simulate):
    with pytest.raises(ValueError, match="method must be"):
        wold.fit_varma(simulate(50, [AR]), (1, 0), method="css")
