"""Matrix-valued spectra, on a double autoregression whose theory is known."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, optimize, stats
from support.dense import draw
from support.spectra import ar1, draw_var1, objective, var1

from wold import Status, compare, fit_whittle
from wold.whittle import information, least_variance

TRUE = np.array([0.5, 0.3, -0.2, 0.4, 0.6, 1.5])
START = np.array([0, 0, 0, 0, 0, 1.0])
X = draw_var1(TRUE, 301, np.random.default_rng(0))


@pytest.mark.parametrize("n", [100, 101])
def test_equals_a_direct_minimisation(n):
    x = X[:, :n]
    direct = optimize.minimize(
        lambda p: np.log(objective(x, var1, p)), TRUE, jac="3-point", tol=1e-9
    )
    fit = fit_whittle(x.T, var1, START, axis=0)
    assert fit.status is Status.OK
    assert_allclose(fit.params, direct.x, atol=2e-6)
    assert_allclose([fit.sigma2, fit.total_variance], np.exp([direct.fun, 2 * direct.fun]), 1e-10)
    assert_allclose(least_variance(x, var1, fit.params + 0.01), fit.sigma2, rtol=1e-5)


def test_agrees_with_least_squares():
    x = draw_var1(TRUE, 3000, np.random.default_rng(1))
    x -= x.mean(axis=1, keepdims=True)
    ar = np.linalg.lstsq(x[:, :-1].T, x[:, 1:].T, rcond=None)[0].T
    fit = fit_whittle(x, var1, START)
    assert_allclose(fit.params[:4], ar.ravel(), atol=2e-3)
    assert_allclose(fit.total_variance, linalg.det(np.cov(x[:, 1:] - ar @ x[:, :-1])), rtol=5e-3)


def test_information_is_that_of_a_regression_on_the_past():
    root = np.array([[1, 0], TRUE[4:]])
    sigma = root @ root.T
    past = linalg.solve_discrete_lyapunov(TRUE[:4].reshape(2, 2), sigma)
    matrix = information(var1, TRUE)
    assert_allclose(matrix[:4, :4], np.kron(linalg.inv(sigma), past), rtol=1e-7)
    assert_allclose(matrix[:4, 4:], 0, atol=1e-8)
    fit = fit_whittle(X, var1, START)
    assert_allclose(fit.stderr**2, linalg.inv(information(var1, fit.params)).diagonal() / 301, 0.03)


def test_standard_errors_and_the_size_of_the_test():
    def lower_triangular(freq, params):
        """`var1` with only its [1, 0] coefficient, as (that, root[1, 1])."""
        c = params[0] * np.exp(-2j * np.pi * freq)
        return np.moveaxis([[c**0, c.conj()], [c, abs(c) ** 2 + params[1] ** 2]], 2, 0)

    count, n = 100, 128
    draws = np.random.default_rng(0).standard_normal((count, 2, n)) * [[1], [1.5]]
    full = [fit_whittle(x, lower_triangular, [0, 1.5]) for x in draws]
    held = [fit_whittle(x, lower_triangular, [0, 1.5], bounds=[(0, 0), (0, None)]) for x in draws]
    estimates = [[*fit.params, fit.sigma2] for fit in full]
    errors = [[*fit.stderr, fit.sigma2_stderr] for fit in full]
    assert_allclose(np.std(estimates, axis=0), np.mean(errors, axis=0), rtol=3 / np.sqrt(2 * count))
    pvalues = [test.pvalue for test in map(compare, held, full)]
    assert stats.kstest(pvalues, "uniform").pvalue > 0.01


def test_units_that_differ_by_1e12():
    fit = fit_whittle(X, var1, START)
    units = np.array([1, 1e-12, 1e12, 1, 1e12, 1e12])
    rescaled = fit_whittle(X * [[1], [1e12]], var1, START * units)
    assert_allclose(rescaled.params / units, fit.params, atol=1e-5)
    assert_allclose(rescaled.stderr / units, fit.stderr, rtol=1e-4)


def test_a_free_covariance_matrix_leaves_the_coefficients_alone():
    fit = fit_whittle(X, var1, START)
    free = fit_whittle(X, lambda f, p: p[6] * var1(f, p), [*START, 1])
    assert_allclose([free.params[:6], free.stderr[:6]], [fit.params, fit.stderr], atol=1e-5)
    assert free.stderr[6] == np.inf


def test_vectorized_and_one_by_one_matrices():
    stacked = fit_whittle(X, lambda f, rows: [var1(f, p) for p in rows], START, vectorized=True)
    assert_allclose(stacked.params, fit_whittle(X, var1, START).params)
    x = draw([0.5], n=100, seed=0)
    matrix, number = (
        fit_whittle(x, lambda f, p: ar1(f, p)[:, None, None], 0),
        fit_whittle(x, ar1, 0),
    )
    assert_allclose([matrix.params, matrix.stderr], [number.params, number.stderr], rtol=1e-6)


@pytest.mark.parametrize(
    ("x", "spectrum", "message"),
    [
        (X.T, var1, "must hold 2 series.*axis=0"),
        ([X[0], X[1, :-1]], var1, "unequal lengths"),
        ([X[0], 2 * X[0]], var1, "series 1 is a duplicate"),
        ([X[0], 0 * X[0]], var1, "series 1 is constant"),
        (X[:, :6], var1, "TOO_SHORT"),
        (X, lambda f, p: var1(f, p) + np.array([[0, 0.1], [0, 0]]), "Hermitian"),
        (X, lambda f, p: np.ones((len(f), 2, 2)), "positive definite"),
        (X, lambda f, p: np.ones((2, 2, len(f))), "returned shape"),
    ],
)
def test_mistakes_are_named(x, spectrum, message):
    with pytest.raises(ValueError, match=message):
        fit_whittle(x, spectrum, START)
