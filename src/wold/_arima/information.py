"""Whittle's information matrix of an ARMA model, and its inverse, for a batch.

The scores of the AR and MA coefficients are lags of e / phi(B) and e / theta(B). Both are filters
of z = e / (phi(B) theta(B)), so the information is S G S', where G is the covariance matrix of
p + q values of z and S is the Sylvester matrix of theta and phi.
"""

import numpy as np

from wold._types import Floats


def polynomials(ar: Floats, ma: Floats) -> tuple[Floats, Floats]:
    """Return the coefficients of phi and of theta, from lag 0."""
    ones = np.ones((len(ar), 1))
    return np.hstack([ones, -ar]), np.hstack([ones, ma])


def product(phi: Floats, theta: Floats) -> Floats:
    result = np.zeros((len(phi), phi.shape[1] + theta.shape[1] - 1))
    for lag in range(theta.shape[1]):
        result[:, lag : lag + phi.shape[1]] += phi * theta[:, lag, None]
    return result


def sylvester(phi: Floats, theta: Floats) -> Floats:
    p, q = phi.shape[1] - 1, theta.shape[1] - 1
    return np.concatenate([_shifted(theta, p, p + q), _shifted(phi, q, p + q)], axis=1)


def inverse_information(ar: Floats, ma: Floats) -> Floats:
    """Return the inverse, or infinity where phi and theta share a root.

    The inverse of G is a polynomial in the coefficients (Gohberg and Semencul), so this stays
    accurate up to the unit circle.
    """
    size = ar.shape[1] + ma.shape[1]
    phi, theta = polynomials(ar, ma)
    both = product(phi, theta)
    matrix = sylvester(phi, theta)
    singular = np.linalg.slogdet(matrix).logabsdet == -np.inf
    matrix[singular] = np.eye(size)
    inverse = np.linalg.inv(matrix)
    with np.errstate(over="ignore", invalid="ignore"):
        forward = _shifted(both, size, size) @ inverse
        backward = _shifted(both[:, ::-1], size, size) @ inverse
        cov: Floats = forward.swapaxes(1, 2) @ forward - backward.swapaxes(1, 2) @ backward
    cov[singular | np.isnan(cov).any(axis=(1, 2))] = np.inf
    return cov


def _shifted(coefficients: Floats, rows: int, columns: int) -> Floats:
    """Return matrices whose row i is `coefficients`, moved i places to the right."""
    result = np.zeros((len(coefficients), rows, columns))
    for i in range(rows):
        result[:, i, i : i + coefficients.shape[1]] = coefficients[:, : columns - i]
    return result
