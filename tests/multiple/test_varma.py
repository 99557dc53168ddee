"""Vector ARMA models, against the likelihood written out, dense algebra and statsmodels."""

import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize
from statsmodels.tsa.api import VARMAX

import wold
from wold._multiple import exact, search
from wold._multiple.likelihood import Likelihood

AR, MA = np.array([[0.6, 0.2], [-0.3, 0.4]]), np.array([[0.4, -0.1], [0.2, 0.5]])
SIGMA = np.array([[1, 0.4], [0.4, 2]])


def transfer(ar, ma, freq):
    def polynomial(matrices):
        z = np.exp(-2j * np.pi * np.outer(freq, np.arange(1, len(matrices) + 1)))
        return np.eye(2) + np.einsum("fk,kij->fij", z, matrices)

    return np.linalg.solve(polynomial(-ar), polynomial(ma))


def log_det_sigma(params, x, p):
    matrices, n = params.reshape(-1, 2, 2), x.shape[1]
    psi = transfer(matrices[:p], matrices[p:], np.arange(1, n) / n)
    errors = np.linalg.solve(psi, np.fft.fft(x).T[1:, :, None])[..., 0] / n
    return np.linalg.slogdet((errors.T @ errors.conj()).real)[1]


@pytest.mark.parametrize(("n", "order"), [(300, (1, 1)), (201, (0, 2)), (200, (2, 0))])
def test_whittles_fit_is_a_generic_optimisers_minimum(simulate, n, order):
    x = simulate(n, [AR], [MA], SIGMA)
    fit = wold.fit_varma(x, order, method="whittle")
    best = minimize(log_det_sigma, fit.params[:-2] * 0.8, (x, order[0]), tol=1e-7)
    assert_allclose(fit.log_total_variance, best.fun, rtol=0, atol=1e-10)
    assert_allclose(fit.params[:-2], best.x, atol=1e-5)
    assert fit.status == wold.Status.OK


def test_derivatives_match_differences():
    rng = np.random.default_rng(0)
    ordinates = rng.standard_normal((3, 50)) + 1j * rng.standard_normal((3, 50))
    likelihood = Likelihood(ordinates, np.arange(1, 51) / 101, (2,), (1, 3))
    coefficients = 0.15 * rng.standard_normal((3, 9))
    gradient, hessian, _ = likelihood.derivatives(likelihood.at(coefficients))
    for k, step in enumerate(1e-5 * np.eye(27).reshape(27, 3, 9)):
        up, down = likelihood.at(coefficients + step), likelihood.at(coefficients - step)
        assert_allclose(gradient[k], (up.value - down.value) / 4e-5, atol=1e-8)
        change = likelihood.derivatives(up).gradient - likelihood.derivatives(down).gradient
        assert_allclose(hessian[k], change / 2e-5, atol=1e-7)


def test_recovers_the_coefficients_and_agrees_with_varmax(simulate):
    x = simulate(600, [AR], [MA], SIGMA, rng=1)
    fit, truth = wold.fit_varma(x, (1, 1)), np.ravel([AR, MA])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        model = VARMAX((x.T - x.mean(axis=1)), order=(1, 1), trend="n")
        peer = model.fit([*truth, 1, 0.4, 1.36], disp=False, return_params=True)
    assert (np.abs(fit.params[:8] - truth) < 3 * fit.stderr[:8]).all()
    assert (np.abs(fit.params[:8] - peer[:8]) < fit.stderr[:8]).all()


def test_covariance_is_theorem_9(simulate):
    fit = wold.fit_varma(simulate(500, [AR], [MA], SIGMA) * [[1], [30]], (1, 1))
    freq = np.arange(256) / 256

    def spectrum(params):
        psi = transfer(*params.reshape(2, 1, 2, 2), freq)
        return psi @ fit.sigma @ psi.conj().swapaxes(1, 2)

    at = fit.params[:8]
    assert_allclose(fit.spectrum(freq), spectrum(at))
    slopes = [(spectrum(at + h) - spectrum(at - h)) / 2e-6 for h in 1e-6 * np.eye(8)]
    scores = np.linalg.solve(spectrum(at), slopes)
    information = np.einsum("afij,bfji->ab", scores, scores).real / (2 * len(freq))
    assert_allclose(fit.cov[:8, :8], np.linalg.inv(information) / 500, rtol=1e-5)


@pytest.mark.filterwarnings("ignore::wold.FitWarning")
@pytest.mark.parametrize(
    ("order", "differences"), [((1, 1), 0), ((0, 1), 1), (([2], [1, 3]), 0), ((0, 0), 0)]
)
def test_forecasts_and_residuals_are_the_gaussian_conditional_ones(simulate, order, differences):
    n, steps = 120, 5
    x = np.diff(simulate(n + differences, [AR / 2], [MA / 2], SIGMA), 2 * differences) + 5
    n = x.shape[1]
    fit = wold.fit_varma(x, order)
    acovf = np.fft.ifft(fit.spectrum(np.arange(4096) / 4096), axis=0).real
    times = np.arange(n + steps)
    root = np.linalg.cholesky(
        acovf[times[:, None] - times].swapaxes(1, 2).reshape(2 * len(times), -1)
    )
    shocks = np.linalg.solve(root[: 2 * n, : 2 * n], (x.T - fit.mean).ravel())
    forecast = fit.forecast(steps)
    assert_allclose(
        (forecast.mean.T - fit.mean).ravel(), root[2 * n :, : 2 * n] @ shocks, atol=1e-9
    )
    assert_allclose(forecast.stderr.T.ravel(), np.linalg.norm(root[2 * n :, 2 * n :], axis=1))
    errors = [root[t : t + 2, t : t + 2] @ shocks[t : t + 2] for t in range(0, 2 * n, 2)]
    assert_allclose(fit.residuals(x).T, errors, atol=1e-9)


def test_a_minimum_on_the_boundary_is_reached_from_inside(simulate):
    # Differenced around a circle, so that no leakage from the ends holds the root back from 1.
    e = simulate(200, sigma=SIGMA)
    x = e + np.array([[-1.0, 0.0], [0.3, 0.4]]) @ np.roll(e, 1, axis=1)
    fit = wold.fit_varma(x, (0, 1), method="whittle")

    def room(params):
        return 1 - 2e-5 - np.abs(np.linalg.eigvals(params.reshape(2, 2))).max()

    limit = {"type": "ineq", "fun": room}
    best = minimize(log_det_sigma, 0.95 * fit.ma.ravel(), (x, 0), constraints=limit, tol=1e-12)
    assert fit.status == wold.Status.BOUNDARY
    assert np.abs(np.linalg.eigvals(fit.ma[0])).max() < 1
    assert_allclose(fit.log_total_variance, best.fun, rtol=0, atol=1e-8)
    assert np.isnan(fit.stderr[:4]).all()


@pytest.mark.parametrize("ar", [np.zeros((2, 2)), np.array([[0.7, 0.0], [0.0, 0.0]])])
def test_warns_once_when_the_model_is_not_identified(simulate, ar):
    with pytest.warns(wold.FitWarning, match="not identified") as caught:
        fit = wold.fit_varma(simulate(500, [ar], sigma=SIGMA), (1, 1))
    assert len(caught) == 1
    assert not fit.identified
    assert np.isfinite(fit.forecast(3).mean).all()


@pytest.mark.parametrize(("method", "module"), [("exact", exact), ("whittle", search)])
def test_says_when_the_search_stops_early(simulate, monkeypatch, method, module):
    monkeypatch.setattr(module, "_MOST_STEPS", 0)
    with pytest.warns(wold.FitWarning, match="NOT_CONVERGED"):
        fit = wold.fit_varma(simulate(500, [AR], [MA]), (1, 1), method=method)
    assert fit.status == wold.Status.NOT_CONVERGED
