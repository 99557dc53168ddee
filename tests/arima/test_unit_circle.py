"""MA roots on and next to the unit circle, against a banded factorisation in 40 digits."""

from decimal import Decimal, localcontext

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.dense import Dense, draw, profile_from_innovations

from wold import Arima, fit_arima

PAIR = [np.exp(1j), np.exp(-1j)]
LENGTHS = [5, 13, 100, 131, 257, 600, 3000]  # on both sides of the filter's first block
# Inverse roots.
ROOTS = {
    "1": [1],
    "just outside": [1 - 1e-6, -0.5],
    "just inside": [-1 - 1e-6, 0.5],
    "double 1": [1, 1],
    "double -1, q = 4": [-1, -1, 0.5j, -0.5j],
    "pair, q = 5": [*PAIR, 0.4, -0.6, 0.2],
    **{f"all {q}": np.exp(2j * np.pi * np.arange(q) / q) for q in (3, 6, 7, 12)},
    # Here the impulse response of 1 / theta(B) grows large.
    "double pair": PAIR * 2,
    "1, 0.9, 0.9": [1, 0.9, 0.9],
    "1, 0.9, 0.9, 0.9": [1, 0.9, 0.9, 0.9],
    "0.99 to 0.6": [0.99, 0.9, 0.8, 0.7, 0.6],
    "-1 and seven of -0.5": [-1] + [-0.5] * 7,
}


def innovations(ma, *columns):
    """Return each column's one-step errors under a moving average, and then their variances."""
    with localcontext(prec=40):
        theta = np.array([Decimal(c) for c in (1.0, *ma)])
        gamma = np.correlate(theta, theta, "full")[len(ma) :]
        lags = np.arange(len(theta))
        window = toeplitz = gamma[abs(lags - lags[:, None])]
        errors = np.array([[Decimal(value) for value in (*x, *[0] * len(ma))] for x in columns])
        variances = []
        for t in range(len(columns[0])):
            variances.append(window[0, 0])
            weights = window[0, 1:] / window[0, 0]
            errors[:, t + 1 : t + len(theta)] -= np.outer(errors[:, t], weights)
            rest = window[1:, 1:] - np.outer(window[0, 1:], weights)
            window = toeplitz.copy()
            window[:-1, :-1] = rest
    return *errors[:, : len(variances)].astype(float), np.array(variances, float)


def loglik(ma, x):
    errors, variances = innovations(ma, x)
    return -0.5 * np.sum(np.log(2 * np.pi * variances) + errors**2 / variances)


def test_the_banded_computation_is_the_dense_one():
    ma, x = (-0.7, 0.2, 0.4), draw(n=30, seed=0)
    assert loglik(ma, x) == pytest.approx(Dense(ma=ma).loglik(x), abs=1e-10)


@pytest.mark.parametrize("roots", ROOTS.values(), ids=ROOTS)
def test_loglik(roots):
    ma = np.poly(roots).real[1:]
    x = draw(ma=ma, mean=3, n=max(LENGTHS), seed=0)
    errors, variances = innovations(ma, x - 3)
    expected = -0.5 * np.cumsum(np.log(2 * np.pi * variances) + errors**2 / variances)
    found = Arima(ma=ma, mean=3).loglik([x[:n] for n in LENGTHS])
    assert_allclose(found, expected[np.subtract(LENGTHS, 1)], rtol=0, atol=1e-6)


@pytest.mark.parametrize("include_mean", [False, True])
@pytest.mark.parametrize(
    ("name", "n"),
    [("1", 3000), ("double 1", 30), ("double 1", 1500), ("pair, q = 5", 257), ("all 7", 257)],
)
def test_a_fit_reports_the_profile_of_its_coefficients(name, n, include_mean):
    ma = np.poly(ROOTS[name]).real[1:]
    x = draw(ma=ma, mean=3 * include_mean, n=n, seed=n)
    fit = fit_arima(x, (0, 0, len(ma)), include_mean=include_mean)
    expected = profile_from_innovations(*innovations(fit.ma, x, np.ones(n)), include_mean)
    assert fit.loglik == pytest.approx(expected.loglik, abs=1e-6)
    assert fit.mean == pytest.approx(expected.mean, abs=1e-6 * expected.mean_stderr)
    assert fit.loglik >= loglik(ma, x - 3 * include_mean)
