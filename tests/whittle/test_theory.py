"""The information matrix, cumulants and least variance, against closed forms and dense algebra."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, special
from support.dense import draw
from support.spectra import ar1, arma11, lag, ma1, objective, var1

import wold
from wold.whittle import arfima, information, least_variance, quadratic_form_cumulants


@pytest.mark.parametrize(("ar", "ma"), [(0.5, 0.3), (0, 0.5), (0.9999, -0.9), (-0.99, -0.999)])
@pytest.mark.parametrize("vectorized", [False, True])
def test_information_of_arma(ar, ma, vectorized):
    cross = 1 / (1 + ar * ma)
    expected = [[1 / (1 - ar**2), cross], [cross, 1 / (1 - ma**2)]]
    assert_allclose(information(arma11, [ar, ma], vectorized=vectorized), expected, rtol=1e-6)


def test_information_of_long_memory():
    cross = -np.log(1 - 0.6) / 0.6
    expected = [[np.pi**2 / 6, cross], [cross, 1 / (1 - 0.6**2)]]
    assert_allclose(information(arfima(1, 0), [0.3, 0.6]), expected, rtol=1e-7)
    # Written so, the spectrum is infinite below a frequency of about 1e-9.
    careless = information(lambda f, p: (2 - 2 * np.cos(2 * np.pi * f)) ** -p[0], 0.3)
    assert_allclose(careless, np.pi**2 / 6, rtol=1e-5)


def test_information_ignores_the_factor():
    found = information(lambda f, p: p[1] * ma1(f, p) / ma1(f, p).mean(), [0.5, 7])
    assert_allclose(found, [[1 / 0.75, 0], [0, 0]], atol=1e-8)


def dense_cumulants(form, cov, order):
    values = linalg.eigvals(form @ cov).real
    return np.array([2**r * math.factorial(r) * np.sum(values ** (r + 1)) for r in range(order)])


def test_cumulants_are_what_each_further_value_adds_to_the_exact_ones():
    model = wold.Arima(ar=[0.5], ma=[0.3], sigma2=2)

    def exact(n):
        form = linalg.toeplitz(np.r_[1, -0.7, 0.2, np.zeros(n - 3)])
        return dense_cumulants(form, linalg.toeplitz(model.acovf(n - 1)), 5)

    def symbol(freq):
        return 1 + 2 * (-0.7 * lag(freq) + 0.2 * lag(freq) ** 2).real

    found = quadratic_form_cumulants(symbol, model.spectrum, 40, 5)
    assert_allclose(found, exact(120) - exact(80), rtol=1e-8)


def test_cumulants_of_multiple_series():
    params = np.array([0.5, 0.3, -0.2, 0.4, 0.6, 1.5])
    ar, root = params[:4].reshape(2, 2), np.array([[1, 0], params[4:]])
    variance = linalg.solve_discrete_lyapunov(ar, root @ root.T)
    g0, g1 = np.array([[1, 0.2], [0.2, -0.5]]), np.array([[0.3, 1], [0, 0.1]])

    def block_toeplitz(blocks, n):
        lower = sum(np.kron(np.eye(n, k=-k), block) for k, block in enumerate(blocks))
        return lower + lower.T - np.kron(np.eye(n), blocks[0])

    def exact(n):
        acovf = [np.linalg.matrix_power(ar, k) @ variance for k in range(n)]
        return dense_cumulants(block_toeplitz([g0, g1], n), block_toeplitz(acovf, n), 4)

    def symbol(freq):
        z = lag(freq)[:, None, None]
        return g0 + g1 * z + g1.T / z

    found = quadratic_form_cumulants(symbol, lambda f: var1(f, params), 20, 4)
    assert_allclose(found, exact(80) - exact(60), rtol=1e-8)
    squares = quadratic_form_cumulants(1, lambda f: var1(f, params), 20, 1)
    assert_allclose(squares, 20 * np.trace(variance))


def test_cumulants_with_a_jump_a_pole_and_constants():
    assert_allclose(quadratic_form_cumulants(1, 1, 10, 4), [10, 20, 80, 480])  # chi-squared
    assert_allclose(quadratic_form_cumulants(lambda f: f < 0.1, 1, 10, 2), [2, 4], rtol=1e-7)

    def memory(freq):
        return arfima(0, 0)(freq, [0.4])

    variance = special.gamma(0.2) / special.gamma(0.6) ** 2
    assert_allclose(quadratic_form_cumulants(1, memory, 1, 1), variance, rtol=1e-7)
    with pytest.raises(ValueError, match=r"no finite mean.*near frequency 0\.0000"):
        quadratic_form_cumulants(1, memory, 1, 2)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (([1, 2], 1, 10, 2), TypeError, "symbol must be a function"),
        ((1, -1, 10, 2), ValueError, "cannot be negative"),
        ((1, 1, 0, 2), ValueError, "n must be"),
        ((1, 1, 10, 0), ValueError, "order must be"),
        ((lambda f: np.nan, 1, 10, 1), ValueError, "no finite mean"),
    ],
)
def test_mistakes_in_cumulants(arguments, error, message):
    with pytest.raises(error, match=message):
        quadratic_form_cumulants(*arguments)


def test_least_variance_is_the_minimum_of_the_parabola():
    x, rough, h = draw([0.6], [0.3], n=301, seed=0), np.array([0.5, 0.45]), 1e-4

    def slope(function, at):
        return np.array([(function(at + e) - function(at - e)) / (2 * h) for e in h * np.eye(2)])

    def gradient(at):
        return slope(lambda p: objective(x, arma11, p), at)

    p, q = gradient(rough), slope(gradient, rough)
    expected = objective(x, arma11, rough) - p @ linalg.solve(q, p) / 2
    assert_allclose(least_variance(x, arma11, rough), expected, rtol=1e-7)
    with_factor = least_variance(x, lambda f, p: p[2] * arma11(f, p[:2]), [*rough, 3])
    assert_allclose(with_factor, expected, rtol=1e-7)


def test_least_variance_has_an_error_of_the_third_order():
    x = draw(ma=[0.382], n=150, seed=1)
    fit = wold.fit_whittle(x, ma1, [0])
    errors = least_variance([x, x], ma1, fit.params + np.array([[0.002], [0.001]])) - fit.sigma2
    assert 7 < errors[0] / errors[1] < 9


def test_least_variance_of_awkward_series():
    x = draw([0.5], n=200, seed=0)
    with pytest.warns(wold.FitWarning, match="1 TOO_SHORT"):
        found = least_variance([x, np.ones(9), x[:2], 1e120 * x], ar1, [0.4])
    assert_allclose(found, least_variance(x, ar1, [0.4]) * np.array([1, 0, np.nan, 1e240]))
    with pytest.warns(wold.FitWarning, match="no positive minimum"):
        concave = least_variance(x, lambda f, p: ar1(f, p**2), [0.1])
    assert_allclose(concave, objective(x, ar1, [0.01]))
